"""Collecting the core's warnings, for each thread apart.

`warnings.catch_warnings` swaps the state of the whole process, so the window and the dialog's search would
take each other's warnings, or lose them.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from springcad.core.errors import SpringWarning
from springcad.core.messages import Message

Notes = list[Message | str]

_notes: ContextVar[Notes | None] = ContextVar("notes", default=None)


@contextmanager
def collecting_notes() -> Iterator[Notes]:
    """Yield a list that gets the message of each SpringWarning in this block and this thread, once."""
    if not isinstance(warnings.showwarning, _Collector):
        warnings.showwarning = _Collector()
    warnings.simplefilter("always", SpringWarning)
    notes: Notes = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)


class _Collector:
    """Stands in for `warnings.showwarning`, and passes on all that is not being collected."""

    def __init__(self) -> None:
        self._show = warnings.showwarning

    def __call__(self, message: Warning | str, *details: Any, **named_details: Any) -> None:
        notes = _notes.get()
        if notes is None or not isinstance(message, SpringWarning):
            self._show(message, *details, **named_details)
        elif message.args[0] not in notes:
            notes.append(message.args[0])
