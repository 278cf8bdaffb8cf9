"""The one error and the one warning that users see."""

import difflib
from collections.abc import Iterable


class SpringError(ValueError):
    """Bad input. The message names the key, the value, the cause and a way out.

    `key` is the spring-file key at fault, where there is one.
    """

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class SpringWarning(UserWarning):
    """The result is usable, but is not quite what was asked for."""


def quote(value: object) -> str:
    """A user's value, short and printable enough for a message."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # a huge integer or a deeply nested list
        return "(too long to show)"
    return text if len(text) <= 60 else text[:57] + "..."


def suggest(word: object, choices: Iterable[str], otherwise: str = "") -> str:
    """A sentence that offers the choice nearest to a misspelt word, or else all of them."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    typed = word[:100].lower() if isinstance(word, str) else ""
    close = difflib.get_close_matches(typed, by_lower_case, n=1)
    if close:
        return f"Did you mean '{by_lower_case[close[0]]}'?"
    return otherwise or f"Use one of: {', '.join(by_lower_case.values())}."
