"""The error for requirements that no spring meets."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from springcad.core.errors import SpringError


class Remedy(NamedTuple):
    """New values for some keys, in mm, N and MPa, with which a design exists. None removes a key."""

    changes: Mapping[str, Any]
    message: str


class NoDesignError(SpringError):
    """No spring meets the requirements. The message says which conflict, and how far one must move.

    Each of `remedies` is enough by itself.
    """

    def __init__(self, message: str, key: str | None = None, remedies: tuple[Remedy, ...] = ()) -> None:
        super().__init__(message, key)
        self.remedies = remedies
