"""The one error and the one warning that users see."""

import difflib
from collections.abc import Iterable

from springcad.core.messages import Message


class SpringError(ValueError):
    """Bad input. The message names the key, the value, the cause and a way out.

    `key` is the spring-file key at fault, where there is one.
    """

    def __init__(self, message: Message | str, key: str | None = None) -> None:
        super().__init__(str(message))
        self.message = message
        self.key = key

    def __str__(self) -> str:
        return str(self.message)


class SpringWarning(UserWarning):
    """The result is usable, but is not quite what was asked for."""


def suggest(word: object, choices: Iterable[str], otherwise: Message | None = None) -> Message:
    """Returns a sentence that offers the choice nearest to a misspelt word, or else all of them."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    typed = word[:100].lower() if isinstance(word, str) else ""
    close = difflib.get_close_matches(typed, by_lower_case, n=1)
    if close:
        return Message("common.did-you-mean", choice=by_lower_case[close[0]])
    return otherwise or Message("common.use-one-of", choices=list(by_lower_case.values()))
