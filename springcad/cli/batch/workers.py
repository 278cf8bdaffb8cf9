"""Worker processes that can crash or be stopped at any moment.

The standard pools cannot say which job killed a worker, and then fail every other job too.
"""

import gc
import itertools
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import NamedTuple, TypeVar, cast

from springcad.core.threads import one_blas_thread_from_the_start

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

_MOST_WORKERS = 60  # Windows waits on 63 handles at most


class Crash(NamedTuple):
    exit_code: int | None


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_in_workers(
    function: Callable[[Job], Outcome], jobs: Iterable[Job], workers: int
) -> Generator[tuple[Job, Outcome | Crash], None, None]:
    """Yield each job with its outcome, as they finish. Closing the generator ends the workers at once."""
    processes: dict[Connection, BaseProcess] = {}
    busy: dict[Connection, Job] = {}

    def collect() -> Iterator[tuple[Job, Outcome | Crash]]:
        connection = cast(Connection, wait(list(busy))[0])
        try:
            outcome = connection.recv()
        except (EOFError, OSError):
            outcome = Crash(_end(connection, processes.pop(connection), patience=5))
        yield busy.pop(connection), outcome

    try:
        for job in jobs:
            if len(busy) >= min(workers, _MOST_WORKERS):
                yield from collect()
            idle = [connection for connection in processes if connection not in busy]
            connection = idle[0] if idle else _start(function, processes)
            busy[connection] = job
            with suppress(OSError):  # a dead worker shows when its answer is read
                connection.send(job)
        while busy:
            yield from collect()
    finally:
        with uninterrupted():
            for connection, process in processes.items():
                _end(connection, process)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C until the block has ended."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if pressed:
        signal.raise_signal(signal.SIGINT)


@contextmanager
def _blocking_ctrl_c() -> Iterator[None]:
    """A process started meanwhile inherits the block, except on Windows, and so gets through its imports."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # starting it lifts the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(function: Callable[[Job], Outcome], processes: dict[Connection, BaseProcess]) -> Connection:
    context = multiprocessing.get_context("spawn")  # as on Windows, and safe beside threads
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(function, theirs), daemon=True)
    # The workers fill the cores already, so each gets one thread.
    with uninterrupted(), _blocking_ctrl_c(), theirs, one_blas_thread_from_the_start():
        process.start()
        processes[ours] = process
    return ours


def _end(connection: Connection, process: BaseProcess, patience: float = 0) -> int | None:
    process.join(patience)
    process.kill()
    process.join()
    connection.close()
    return process.exitcode


def _serve(function: Callable[[Job], Outcome], connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    with suppress(EOFError, OSError):  # the parent has gone
        for count in itertools.count():
            connection.send(function(connection.recv()))
            gc.collect()  # meshes refer to themselves, and would pile up
            if count == 0:
                gc.freeze()  # the libraries are loaded now, and need not be searched again
