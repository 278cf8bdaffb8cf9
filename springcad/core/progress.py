"""Long work says how far it has come, and the front end, if it listens, shows that."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[float], None] | None] = ContextVar("progress", default=None)


def report_progress(done: float, total: float = 1.0) -> None:
    """Tells the listener, if any. It is cheap enough to call at every step."""
    listener = _listener.get()
    if listener:
        listener(done / total if total else 1.0)


@contextmanager
def watching_progress(listener: Callable[[float], None]) -> Iterator[None]:
    """Within this block, `listener` gets the share that is done, from 0 to 1."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
