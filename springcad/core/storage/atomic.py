"""Writing files so that an existing one is only ever replaced by a complete one."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.storage.text import AnyPath

_REFUSALS = {
    errno.ENOSPC: "writing.disk-full",
    errno.EFBIG: "writing.too-large",
    errno.ENAMETOOLONG: "writing.name-too-long",
    errno.EACCES: "writing.denied",
}


def check_writable(path: AnyPath) -> Path:
    """Returns the file that a path leads to, if it can be written. Call it before long work."""
    with _explained(path):
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise SpringError(Message("writing.no-folder", path=path, folder=Path(path).parent))
        if target.exists() and not target.is_file():
            raise SpringError(Message("writing.not-a-file", path=path))
        if target.exists() and not os.access(target, os.W_OK):
            raise SpringError(Message("writing.read-only", path=path))
    return target


@contextmanager
def replacing(path: AnyPath) -> Iterator[Path]:
    """Yields a temporary file to write, which becomes `path` only if the block ends without error."""
    target = check_writable(path)
    temporary = target.with_name(f".springcad-{secrets.token_hex(6)}{target.suffix[:10]}")
    try:
        with _explained(path):
            temporary.touch(exist_ok=False)
            yield temporary
            with temporary.open("rb+") as file:  # a full disk may only show now
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_bytes(path: AnyPath, data: bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(data)


def keep_copy(path: AnyPath) -> Path:
    """Copies `a.toml`, and returns the copy: `a.old.toml`, or else `a.old-2.toml` and so on: the first name
    that is free.
    """
    path = Path(path)
    marks = ("old" if number == 1 else f"old-{number}" for number in count(1))
    while True:
        copy = path.with_name(f"{path.stem}.{next(marks)}{path.suffix}")
        with _explained(copy), suppress(FileExistsError):
            copy.touch(exist_ok=False)
            break
    try:
        with _explained(copy):
            shutil.copy2(path, copy)
    except BaseException:
        copy.unlink()
        raise
    return copy


@contextmanager
def _explained(path: AnyPath) -> Iterator[None]:
    if "\0" in os.fspath(path):
        raise SpringError(Message("writing.null-in-name", path=os.fspath(path)))
    try:
        yield
    except OSError as error:
        code = _REFUSALS.get(error.errno or 0, "writing.failed")
        raise SpringError(Message(code, path=path, cause=error.strerror or str(error))) from None
