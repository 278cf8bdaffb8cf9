"""One thread for linear algebra. Our matrices are small, and on a busy machine more threads only wait."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import cache, partial

_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_limiting = threading.Lock()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limits the threads for the time of a calculation, also as a decorator.

    Without threadpoolctl it does nothing.
    """
    with ExitStack() as stack:
        # The setting belongs to the whole process: only the caller that made it may put the old one back.
        if _limiting.acquire(blocking=False):
            stack.callback(_limiting.release)
            stack.enter_context(_limiter()())
        yield


@contextmanager
def one_blas_thread_from_the_start() -> Iterator[None]:
    """Limits the threads of a numpy that is still to be imported, here or in a child process.

    The user's own settings stay.
    """
    added: tuple[str, ...] = _SETTINGS
    if any(name in os.environ for name in _SETTINGS):
        added = ()
    os.environ.update(dict.fromkeys(added, "1"))
    try:
        yield
    finally:
        for name in added:
            os.environ.pop(name, None)


@cache
def _limiter() -> Callable[[], AbstractContextManager[object]]:
    try:
        from threadpoolctl import ThreadpoolController
    except ImportError:  # FreeCAD does not bundle it
        return nullcontext
    return partial(ThreadpoolController().limit, limits=1, user_api="blas")
