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
    """Returns the runs of Latin letters or of digits, and single other characters, without case or accents.

    >>> tokens("ÄußererØ (L0)"), tokens("外径OD")
    (['ausserer', 'ø', 'l', '0'], ['外', '径', 'od'])
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub("(?<=[nN])[.]?[°º]", "o ", text))
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced).casefold())
    return _TOKEN.findall(unicodedata.normalize("NFC", plain).translate(_DIAMETER_SIGNS))


def squeeze(text: str) -> str:
    return "".join(tokens(text))


def vocabulary_of(entries: Mapping[str, str]) -> dict[str, str]:
    """Returns the meaning of each spelling, from `meaning = "spelling, spelling"`."""
    return {
        squeeze(form): meaning
        for meaning, spellings in entries.items()
        for spelling in spellings.split(",")
        for form in (spelling, spelling.lower().translate(_UMLAUTS))
    }


@cache
def languages() -> dict[str, dict[str, dict[str, str]]]:
    """Returns each file by its code, English first."""
    paths = sorted(LANGUAGES.glob("*.toml"), key=lambda path: (path.stem != "en", path.stem))
    return {path.stem: tomllib.loads(path.read_text(encoding="utf-8")) for path in paths}


@cache
def vocabularies(section: str) -> tuple[Vocabulary, ...]:
    """Returns English, each other language together with English, and last all of them together."""
    english, *others = (vocabulary_of(language.get(section, {})) for language in languages().values())
    mixed = {spelling: meaning for other in others for spelling, meaning in other.items()}
    return (english, *(english | other for other in others), mixed | english)


def meaning_of(text: str, section: str) -> str | None:
    """Returns the meaning of a text that is one entry, in any language.

    >>> meaning_of("Not Rated", "cells"), meaning_of("合計", "cells")
    ('blank', 'total')
    """
    if len(text) <= _LONGEST_WORD:
        return vocabularies(section)[-1].get(squeeze(text))
    return None


def translations(text: str, section: str) -> Iterator[list[str]]:
    """Yields the text as English words, by each language that knows all of it.

    >>> next(translations("Äußerer Windungsdurchmesser", "headers"))
    ['outside', 'coil', 'diameter']
    """
    parts = tokens(text[: _LONGEST_TEXT + 1])
    if len(text) > _LONGEST_TEXT:
        return
    for vocabulary in vocabularies(section):
        meanings = segment(parts, vocabulary)
        if meanings is not None:
            yield " ".join(meanings).split()


def segment(parts: list[str], vocabulary: Vocabulary) -> list[str] | None:
    """Returns the meanings of the words that `tokens` make up, longest first; None if anything is left over.

    A word may span tokens, and a long one may be part of a token. A number is never cut.
    """
    text = "".join(parts)
    edges = {0, *accumulate(map(len, parts))}

    @cache
    def from_(start: int) -> tuple[str, ...] | None:
        if start == len(text):
            return ()
        for end in range(min(len(text), start + _LONGEST_WORD), start, -1):
            meaning = vocabulary.get(text[start:end])
            if meaning is None:
                continue
            in_compound = end - start >= _SHORTEST_IN_COMPOUND and (end in edges or text[end].isalpha())
            if in_compound or {start, end} <= edges:
                rest = from_(end)
                if rest is not None:
                    return (meaning, *rest)
        return None

    meanings = from_(0)
    if meanings is None:
        return None
    return list(meanings)
