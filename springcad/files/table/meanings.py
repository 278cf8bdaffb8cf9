"""What one header means, from its words, its formula symbol and its unit. The data is in headers.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from springcad.core.gauges import GAUGES
from springcad.core.keys import Key
from springcad.core.languages import meaning_of, squeeze, tokens, translations
from springcad.core.quantities import PLUS_MINUS, normalize_unit
from springcad.core.units import DIMENSIONS, LENGTH, NUMBER, Dimension
from springcad.files.table.columns import OTHER, SOME_COILS, VAGUE

LONGEST_HEADER = 80

Words = frozenset[str]

_BRACKETS = re.compile(r"[(\[{【]([^()\[\]{}【】]*)[)\]}】]")
_SECOND_UNIT = re.compile(r"\s*\{([^{}]*)\}")  # as in the Japanese "N{kgf}"
_BOUNDARY = re.compile(r"(?<=[^\W_])(?=[\W_])|(?<=[a-z])(?=[A-Z])|(?<=[^\0-\x7f])(?=[a-zA-Z])")
_PER_TENTH = re.compile(r'(?:(?<!\d)1/10|(?<!\d)0?\.1) ?(?:in\b|inch|")', re.IGNORECASE)
_STATED_TOLERANCE = re.compile(r"\(?± ?\d[\d.,]* ?%?\)?")  # "Rate ±10%" is the rate
_PART_NUMBER = re.compile(r"\S*\d{3}\S*")
_UNKNOWN_WORDS = 3  # in a header: those of a unit, or of a key's own name
_MARK = re.compile(r"[a-z]?\d?")  # a letter of the maker's drawing
_SIZE_WORDS = {"diameter", "length", "height", "width", "thickness"}
_MOST_READ = 2000  # four rows of the widest table; it bounds the time that a wrong file takes
_LONGEST_SYMBOL = 3  # tokens, as in "L_0 tol"


class Meaning(NamedTuple):
    """`doubt` is a remark that is no known unit, as in "Wire (gauge)". `mark` is the A of "OD (A)"."""

    key: str
    unit: str = ""
    doubt: str = ""
    mark: str = ""


class _Data(NamedTuple):
    phrases: dict[Words, list[str]]
    symbols: dict[str, list[Words]]
    symbols_with_unit: dict[str, list[Words]]


class Meanings:
    """Reads headers as these `keys`, as vague ones that other columns settle, or as OTHER."""

    def __init__(self, keys: Mapping[str, Key]) -> None:
        self.keys = keys
        self._by_name = {squeeze(name): name for name in keys}
        self._budget = _MOST_READ
        self._read: dict[str, Meaning | None] = {}

    def of(self, header: str) -> Meaning | None:
        """
        >>> from springcad.model.spring_keys import SPRING_KEYS
        >>> Meanings(SPRING_KEYS).of("De[mm] Äußerer Windungsdurchmesser")[:2]
        ('outside_diameter', 'mm')
        """
        if header not in self._read:
            worth_reading = self._budget > 0 and len(header) <= LONGEST_HEADER and _may_be_a_header(header)
            if worth_reading:
                self._budget -= 1
            self._read[header] = self._recognise(_plain(header)) if worth_reading else None
        return self._read[header]

    def dimension(self, key: str) -> Dimension | None:
        if key == "pitch_zones" or (key in VAGUE and key != SOME_COILS):
            return LENGTH
        dimension = self.keys[key].dimension if key in self.keys else None
        return None if dimension is NUMBER else dimension

    def unit_for(self, header: str, key: str) -> str:
        """The unit in a header that suits this key, or ""."""
        return next((unit for _, unit in _unit_splits(_plain(header)) if self._suits(unit, key)), "")

    def _recognise(self, text: str) -> Meaning | None:
        if _PER_TENTH.search(text) and re.search("load|lb|pound", text, re.IGNORECASE):
            return Meaning("rate", "lbf/0.1in")  # die springs list the load at 1/10 in of deflection
        if meaning := self._with_unit(text):
            return meaning
        for remark in _BRACKETS.finditer(text):
            if meaning := self._with_unit(f"{text[: remark.start()]} {text[remark.end() :]}"):
                return meaning._replace(doubt=remark[1]) if self.dimension(meaning.key) else meaning
        return None

    def _with_unit(self, text: str) -> Meaning | None:
        splits = () if squeeze(text) in _data().symbols else _unit_splits(text)  # D_m is not D in metres
        for rest, unit in (*splits, (text, None)):
            for key, mark in self._candidates(tokens(rest), bool(unit)):
                if key == "gauge":
                    return Meaning("wire_diameter", unit) if unit else Meaning("wire_diameter", doubt=key)
                if key not in self.keys and key not in VAGUE:
                    return Meaning(OTHER)
                if self._suits(unit, key) if unit else unit is None or not self.dimension(key):
                    return Meaning(key, unit or "", mark=mark)
        return None

    def _candidates(self, parts: list[str], has_unit: bool) -> list[tuple[str, str]]:
        """Keys, each with the drawing's mark beside it. Words outrank a symbol, which only sharpens them."""
        data, whole = _data(), "".join(parts)
        symbols = data.symbols | data.symbols_with_unit if has_unit else data.symbols
        found = [(self._by_name[whole], "")] if whole in self._by_name else []
        found += [(key, "") for words in symbols.get(whole, ()) for key in self._keys_of([words])]
        found += [(key, "") for key in self._keys_of(_readings(" ".join(parts)))]
        for symbol, rest in _symbol_splits(parts):
            meanings = data.symbols.get(symbol, [])
            if meanings or _MARK.fullmatch(symbol) or symbol in data.symbols_with_unit:
                readings = list(_readings(" ".join(rest)))
                readings += symbols.get("".join(rest), []) if symbol.isdigit() else []
                joined = self._keys_of(words | more for words in readings for more in meanings)
                alone = self._keys_of(readings)
                # "Load F2" is the second load, but "Free length L1" is still the free length.
                found += [(key, "") for key in joined] + [(key, symbol) for key in alone]
        marks = {key: mark for key, mark in reversed(found) if mark}
        return [(key, marks.get(key, "")) for key, _ in sorted(found, key=lambda entry: entry[0] in VAGUE)]

    def _keys_of(self, readings: Iterable[Words]) -> list[str]:
        """Of the keys that a phrase may mean, those of this table; or else one that it does not take."""
        keys = []
        for words in readings:
            meant = _data().phrases.get(words, [])
            keys += [key for key in meant if key in self.keys] or meant
        return keys

    def _suits(self, unit: str, key: str) -> bool:
        dimension = self.dimension(key)
        if unit == "%":
            return "tolerance" in key and dimension is not LENGTH
        return key == "wire_diameter" if unit in GAUGES else bool(dimension and unit in dimension.factors)


def unit_in(header: str) -> str:
    """The first unit of any kind in a header, or ""."""
    return next((unit for _, unit in _unit_splits(_plain(header)) if unit), "")


def names_a_size(header: str) -> bool:
    """Whether one of its words or its unit is that of a length, other than a tolerance or a fatigue limit."""
    words = {word for part in re.split(r"[\W_]+", header) for word in next(translations(part, "headers"), [])}
    is_size = unit_in(header) in LENGTH.factors or words & _SIZE_WORDS
    return bool(is_size) and not words & {"tolerance", "dynamic"}


def _may_be_a_header(text: str) -> bool:
    """A quick test that spares most cells the search: figures, and prose with several unknown words."""
    if not re.search(r"[^\W\d_]|[⌀∅]", text) or _PART_NUMBER.fullmatch(text):
        return False
    words = re.findall(r"[a-zA-Z]{4,}", _BRACKETS.sub(" ", text)) if text.isascii() and " " in text else []
    return len([word for word in words if not _is_known(word)]) <= _UNKNOWN_WORDS


@lru_cache(maxsize=10_000)
def _is_known(word: str) -> bool:
    return next(translations(word, "headers"), None) is not None


def _plain(header: str) -> str:
    text = re.sub("[″“”]|''", '"', header[:LONGEST_HEADER])
    text = " ".join(unicodedata.normalize("NFKC", re.sub("(?<=[nN])º", "°", text)).split())
    text = _SECOND_UNIT.sub(lambda braces: "" if unit_in(text[: braces.start()] + ")") else braces[0], text)
    return _STATED_TOLERANCE.sub("", PLUS_MINUS.sub("±", text)).rstrip(" :*†")


def _readings(text: str) -> Iterator[Words]:
    return iter(dict.fromkeys(frozenset(words) for words in translations(text, "headers")))


def _symbol_splits(parts: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each run of tokens at the end or the start that could be a symbol, and the other tokens."""
    for count in range(min(_LONGEST_SYMBOL, len(parts) - 1), 0, -1):
        yield "".join(parts[-count:]), parts[:-count]
        yield "".join(parts[:count]), parts[count:]


def _unit_splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to take a unit out: in brackets, at the end, or between words. That of a count is ""."""
    spans = [brackets.span() for brackets in _BRACKETS.finditer(text)]
    spans += [(boundary.start(), len(text)) for boundary in _BOUNDARY.finditer(text)]
    spans += [
        word.span() for word in re.finditer(r"(?<![^ _])[^ _]{2,}(?= |_)", text) if word[0].lower() != "in"
    ]
    for start, end in spans:
        if (unit := _as_unit(text[start:end])) is not None:
            yield f"{text[:start]} {text[end:]}", unit


def _as_unit(text: str) -> str | None:
    """Of a text such as "[N/mm]", "_lbf_per_in" or "in mm"."""
    inner = re.sub(r"[()\[\]{}【】]", " ", text).lstrip(". ").strip(" _,-/:").lower()
    if not inner or meaning_of(inner, "units") == "":
        return "" if _BRACKETS.fullmatch(text.strip()) or inner else None
    words = re.split(r"[\s_/]+", inner)
    for start in (0, 1) if words[0] in ("in", "en") else (0,):
        rest = [word for word in words[start:] if word != "per"]
        for unit in map(normalize_unit, ("/".join(rest), "".join(rest))):
            if unit in ("%", *GAUGES) or (unit and any(unit in kind.factors for kind in DIMENSIONS.values())):
                return unit
    return None


@cache
def _data() -> _Data:
    file = tomllib.loads(Path(__file__).with_name("headers.toml").read_text(encoding="utf-8"))
    data = _Data({}, {}, {})
    for key, phrases in file["phrases"].items():
        for phrase in phrases:
            slots = [slot.rstrip("?").split("|") + [""] * slot.count("?") for slot in phrase.split()]
            for words in product(*slots):
                data.phrases.setdefault(frozenset(words) - {""}, []).append(key)
    for section in ("symbols", "symbols_with_unit"):
        for meaning, symbols in file[section].items():
            for symbol in symbols.split(","):
                getattr(data, section).setdefault(squeeze(symbol), []).append(frozenset(meaning.split()))
    return data
