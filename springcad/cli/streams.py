"""Standard output and error that never stop the work, and the line that shows its progress."""

import errno
import io
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, TextIO

from springcad.core.messages import Message
from springcad.core.progress import watching_progress

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_PATIENCE = 1.0  # seconds before progress is shown
_TICK = 0.2  # seconds between its updates
_READER_LEFT = (errno.EPIPE, errno.EINVAL)  # the second is Windows'


class _ProgressLine:
    """The last line of the terminal. It gives way to all other output."""

    def __init__(self, terminal: TextIO) -> None:
        self.lock = threading.RLock()
        self.finished = threading.Event()
        self.at_line_start = True
        self._terminal = terminal
        self._shown = 0
        self._started = time.monotonic()
        self._share: float | None = None

    def report(self, share: float) -> None:
        first = self._share is None
        self._share = share
        if first:  # at once, since loading the CAD kernel holds up every thread
            self._draw()

    def keep_drawing(self) -> None:
        self.finished.wait(_PATIENCE - _TICK)
        while not self.finished.wait(_TICK):
            self._draw()

    def show(self, text: str) -> None:
        with self.lock, suppress(OSError):
            if text or self._shown:
                self._terminal.write(f"\r{text.ljust(self._shown)}\r")
                self._terminal.flush()
            self._shown = len(text)

    def _draw(self) -> None:
        seconds = time.monotonic() - self._started
        message = Message(
            "cli.progress" if self._share else "cli.working",
            share=round(self._share or 0, 2),
            seconds=seconds,
        )
        with self.lock:
            if self.at_line_start and not self.finished.is_set():
                self.show(str(message))


class Outlet(io.RawIOBase):
    """Passes bytes on. Once that fails it drops them, and `failure` says why, unless the reader just left."""

    def __init__(self, stream: TextIO, progress: _ProgressLine) -> None:
        self._stream = stream
        self._progress = progress
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno()

    def write(self, data: "ReadableBuffer") -> int:
        chunk = bytes(data)
        with self._progress.lock:
            self._progress.show("")
            self._progress.at_line_start = chunk.endswith(b"\n") or not chunk
            try:
                self._stream.buffer.write(chunk)
                self._stream.buffer.flush()
            except OSError as error:
                self.failure = None if error.errno in _READER_LEFT else error
                # Python flushes the stream once more when it ends.
                os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
        return len(chunk)


@contextmanager
def guarded_streams() -> Iterator[Outlet]:
    """Yields the outlet of standard output."""
    with ExitStack() as stack:
        progress = _ProgressLine(sys.stderr)
        if sys.stderr and sys.stderr.isatty():
            stack.enter_context(watching_progress(progress.report))
            threading.Thread(target=progress.keep_drawing, daemon=True).start()
        stack.callback(progress.show, "")
        stack.callback(progress.finished.set)
        outlets = {name: Outlet(getattr(sys, name), progress) for name in ("stdout", "stderr")}
        for name, outlet in outlets.items():
            stream = getattr(sys, name)
            if isinstance(stream, io.TextIOWrapper):
                stack.callback(setattr, sys, name, stream)
                # A Windows pipe or console may lack some letters.
                buffer = io.BufferedWriter(outlet)
                guarded = io.TextIOWrapper(buffer, stream.encoding, "replace", line_buffering=True)
                setattr(sys, name, guarded)
                stack.callback(guarded.flush)
        yield outlets["stdout"]
