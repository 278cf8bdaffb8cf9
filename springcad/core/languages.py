"""Reading words in any of the languages of `springcad/languages`, whose README describes the files."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import accumulate
from pathlib import Path

LANGUAGES = Path(__file__).parents[1] / "languages"

Vocabulary = Mapping[str, str]  # from a spelling, as `squeeze` gives it, to its meaning

_LONGEST_TEXT = 100
_LONGEST_WORD = 32
_SHORTEST_IN_COMPOUND = 3  # Latin letters; shorter words would turn up inside any other
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_DIAMETER_SIGNS = str.maketrans(dict.fromkeys("⌀∅φϕф", "ø"))
_TOKEN = re.compile(r'[a-z]+|[0-9]+|[^\W_]|[#±@%+"〃]')


def tokens(text: str) -> list[str]:
    """Runs of Latin letters or of digits, and single other characters, without case or accents.

    >>> tokens("ÄußererØ (L0)"), tokens("外径OD")
    (['ausserer', 'ø', 'l', '0'], ['外', '径', 'od'])
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub("(?<=[nN])[.]?[°º]", "o ", text))
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced).casefold())
    return _TOKEN.findall(unicodedata.normalize("NFC", plain).translate(_DIAMETER_SIGNS))


def squeeze(text: str) -> str:
    return "".join(tokens(text))


def vocabulary_of(entries: Mapping[str, str]) -> dict[str, str]:
    """From `meaning = "spelling, spelling"`."""
    return {
        squeeze(form): meaning
        for meaning, spellings in entries.items()
        for spelling in spellings.split(",")
        for form in (spelling, spelling.lower().translate(_UMLAUTS))
    }


@cache
def languages() -> dict[str, dict[str, dict[str, str]]]:
    """Each file by its code, English first."""
    paths = sorted(LANGUAGES.glob("*.toml"), key=lambda path: (path.stem != "en", path.stem))
    return {path.stem: tomllib.loads(path.read_text(encoding="utf-8")) for path in paths}


@cache
def vocabularies(section: str) -> tuple[Vocabulary, ...]:
    """English, each other language together with English, and last all of them together."""
    english, *others = (vocabulary_of(language.get(section, {})) for language in languages().values())
    mixed = {spelling: meaning for other in others for spelling, meaning in other.items()}
    return (english, *(english | other for other in others), mixed | english)


def meaning_of(text: str, section: str) -> str | None:
    """Of a text that is one entry, in any language.

    >>> meaning_of("Not Rated", "cells"), meaning_of("合計", "cells")
    ('blank', 'total')
    """
    return vocabularies(section)[-1].get(squeeze(text)) if len(text) <= _LONGEST_WORD else None


def translations(text: str, section: str) -> Iterator[list[str]]:
    """The text as English words, by each language that knows all of it.

    >>> next(translations("Äußerer Windungsdurchmesser", "headers"))
    ['outside', 'coil', 'diameter']
    """
    parts = tokens(text[: _LONGEST_TEXT + 1])
    for vocabulary in vocabularies(section) if len(text) <= _LONGEST_TEXT else ():
        if (meanings := segment(parts, vocabulary)) is not None:
            yield " ".join(meanings).split()


def segment(parts: list[str], vocabulary: Vocabulary) -> list[str] | None:
    """The meanings of the words that `tokens` make up, longest first; None if anything is left over.

    A word may span tokens, and a long one may be part of a token. A number is never cut.
    """
    text, edges = "".join(parts), {0, *accumulate(map(len, parts))}

    @cache
    def from_(start: int) -> tuple[str, ...] | None:
        if start == len(text):
            return ()
        for end in range(min(len(text), start + _LONGEST_WORD), start, -1):
            if (meaning := vocabulary.get(text[start:end])) is None:
                continue
            in_compound = end - start >= _SHORTEST_IN_COMPOUND and (end in edges or text[end].isalpha())
            if (in_compound or {start, end} <= edges) and (rest := from_(end)) is not None:
                return (meaning, *rest)
        return None

    return None if (meanings := from_(0)) is None else list(meanings)
