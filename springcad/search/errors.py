"""The error for requirements that no spring meets."""

from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message


class Remedy(NamedTuple):
    """New values for some keys, in mm, N and MPa, with which a design exists. None removes a key."""

    changes: Given
    message: str


class Change(NamedTuple):
    """A remedy that is yet to be tried, and to be worded."""

    values: Given
    message: Message


class NoDesignError(SpringError):
    """No spring meets the requirements. The message says which conflict, and how far one must move.

    Each of `remedies` is enough by itself. `statement` is the message without them.
    """

    def __init__(
        self,
        message: Message | str,
        key: str | None = None,
        remedies: tuple[Remedy, ...] = (),
        statement: Message | None = None,
    ) -> None:
        super().__init__(message, key)
        self.remedies, self.statement = remedies, statement or message
