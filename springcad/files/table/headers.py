"""Which key each column of a table holds, and in what unit, from headers as people write them."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import partial

from springcad.core.errors import suggest
from springcad.core.keys import Key, key_name
from springcad.core.messages import Message
from springcad.core.quantities import normalize_unit
from springcad.core.units import LENGTH, NUMBER, Dimension
from springcad.files.table.cells import Cell
from springcad.files.table.columns import SOME_COILS, SOME_DIAMETER, SOME_LENGTH, Column, ColumnError, settle
from springcad.model.spring_keys import DIAMETER_KEYS

_LONGEST_HEADER = 80
_WORDS = {
    spelling: word
    for word, spellings in {
        "diameter": "dia diam ø",
        "outside": "outer external",
        "inside": "inner internal",
        "length": "len lg lgth height",
        "coils": "coil turns",
        "max": "maximum",
        "min": "minimum",
        "number": "no nr num #",
        "load": "force",
        "tolerance": "tol",
        "": "of the",
    }.items()
    for spelling in spellings.split()
}
_SYNONYMS = {
    "wire_diameter": "wire, wire size, diameter of wire, wd, dw, drahtdurchmesser",
    "wire_width": "radial width",
    "wire_thickness": "axial thickness",
    "outside_diameter": "od, de, da, do, outside coil diameter, coil od, od free, außendurchmesser",
    "mean_diameter": "dm, md, mean coil diameter, mittlerer durchmesser",
    "inside_diameter": "id, di, inside coil diameter, coil id, innendurchmesser",
    "free_length": "l0, lo, lf, fl, l free, unloaded length, overall length, ungespannte länge",
    "active_coils": "n, na, number of active coils, coils active, federnde windungen",
    "total_coils": "nt, total number of coils, number of total coils, coils total, coils t, gesamtwindungen",
    "ends": "end, end type, ends type, type of ends, end style",
    "hand": "direction, helix direction, winding direction, direction of helix, wind",
    "material": "material type, wire material, matl, mat, werkstoff",
    "rate": "k, r, spring rate, spring constant, stiffness, federrate",
    "name": "spring name, part name, bezeichnung",
    "part": "part number, pn, item number, article, article number, stock number, catalog number, "
    "catalogue number, order number, sku, artikelnummer",
    "units": "unit",
    "solid_length": "lc, ls, block length, blocklänge",
    "max_load": "fn, fn static, f max, suggested max load, sugg max load",
    "hole_diameter": "hole, bore, bore diameter",
    "rod_diameter": "rod, shaft diameter",
    "max_outside_diameter": "max od",
    "min_inside_diameter": "min id",
    "load_1": "f1, p1, load",
    "load_2": "f2, p2",
    "length_1": "l1, working length",
    "length_2": "l2",
    "tolerance_1": "load tolerance, load tolerance 1, load 1 tolerance",
    "tolerance_2": "load tolerance 2, load 2 tolerance",
}
_VAGUE = {
    SOME_DIAMETER: "d, diameter, coil diameter",
    SOME_COILS: "coils, number of coils",
    SOME_LENGTH: "l, length",
}
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_NO_NAME = re.compile(r'["%±+]|[(\[{][^)\]}]*$')  # signs that mean something, or an open bracket
_BOUNDARY = re.compile(r"(?<=[^\W_])(?=[\W_])|(?<=[a-z])(?=[A-Z])|\Z")


class Headers:
    """Recognises the headers of these `keys`. `by_hand` maps a header to a key, or to "" to ignore it."""

    def __init__(self, keys: Mapping[str, Key], by_hand: Mapping[str, str]) -> None:
        self.keys = keys
        listed = {name: f"{name}, {_SYNONYMS.get(name, name)}" for name in keys} | _VAGUE
        self._by_stem = {_stem(word): name for name, words in listed.items() for word in words.split(", ")}
        self._by_hand = {header.strip(): self._target(header, target) for header, target in by_hand.items()}

    def count_known(self, cells: list[Cell]) -> int:
        by_hand = {header.casefold() for header in self._by_hand}
        texts = {cell for cell in cells if isinstance(cell, str) and cell}
        return sum(text.casefold() in by_hand or self._recognise(0, text) is not None for text in texts)

    def columns(self, headers: list[str]) -> list[Column]:
        """The columns that are used."""
        chosen = {self._find(typed, headers): target for typed, target in self._by_hand.items()}
        by_hand = [
            Column(i, headers[i], key, unit or self._last_unit(headers[i], key))
            for i, (key, unit) in chosen.items()
            if key
        ]
        found = [self._recognise(i, header) for i, header in enumerate(headers) if i not in chosen]
        taken = {column.key for column in by_hand}
        columns = by_hand + [column for column in found if column and column.key not in taken]
        sure = [column for column in columns if not column.doubt]
        for column in columns:
            if column.key in self.keys and all(other.key != column.key for other in sure):
                problem = Message(
                    "table.unknown-unit", header=column.header, remark=column.doubt, key=column.key
                )
                raise ColumnError(problem, column.key)
        sure.sort(key=lambda column: column.index)
        if 0 not in chosen and _stem(headers[0]) == "id" and any(c.key in DIAMETER_KEYS for c in sure[1:]):
            sure[0] = replace(sure[0], key="name")  # an identifier
        return [column for column in settle(sure, "max_load" in self.keys) if column.key in self.keys]

    def resembles(self, header: str) -> str | None:
        """The key that an unknown header may be a misspelling of."""
        plain = _BRACKETS.sub("", header[:_LONGEST_HEADER])
        stems = [_stem(plain), _stem(re.sub(r"[\W_](mm|in)\s*$", "", plain, flags=re.IGNORECASE))]
        close = [match for stem in stems for match in get_close_matches(stem, self._by_stem, 1, 0.85)]
        return next((self._by_stem[stem] for stem in close if self._by_stem[stem] in self.keys), None)

    def unit_in(self, text: str, key: str) -> str | None:
        """The unit that a text such as "[N/mm]", "_lbf_per_in" or "in mm" names, if it suits the key."""
        dimension = self.dimension(key)
        words = re.split(r"[\s_/]+", _BRACKETS.sub(r" \1 ", text).strip(" _,-/:").lower())
        if words[-1] == "%" and len(words) == 1 and "tolerance" in key and dimension is not LENGTH:
            return "%"
        for start in (0, 1) if words[0] == "in" else (0,):
            rest = [word for word in words[start:] if word != "per"]
            for unit in map(normalize_unit, ("/".join(rest), "".join(rest))):
                if unit and dimension and unit in dimension.factors:
                    return unit
        return None

    def dimension(self, key: str) -> Dimension | None:
        if key in (SOME_DIAMETER, SOME_LENGTH, "pitch_zones"):
            return LENGTH
        dimension = self.keys[key].dimension if key in self.keys else None
        return None if dimension is NUMBER else dimension

    def _recognise(self, index: int, header: str) -> Column | None:
        if len(header) > _LONGEST_HEADER:
            return None
        text = unicodedata.normalize("NFKC", re.sub("[″“”]|''", '"', header))
        doubtful = None
        for split in reversed([boundary.start() for boundary in _BOUNDARY.finditer(text)]):
            key, rest = self._key_of(text[:split]), text[split:].lstrip(".").rstrip(" :*")
            if key is None or _NO_NAME.search(text[:split]):
                continue
            rest = _BRACKETS.sub(partial(self._without_symbol, key), rest).strip()
            unit = self.unit_in(rest, key)
            remark = _BRACKETS.fullmatch(rest.strip(" _"))
            if unit or not rest.strip(" )]") or (remark and not self.dimension(key)):
                return Column(index, header, key, unit or "")
            if remark:
                doubtful = doubtful or Column(index, header, key, doubt=remark[1])
        return doubtful

    def _key_of(self, text: str) -> str | None:
        """Also of a name with its symbol, as in "Free length L0"."""
        if key := self._by_stem.get(_stem(text)):
            return key
        words = re.split(r"[\s,_]+", text.strip())
        for symbol, name in ((words[-1], words[:-1]), (words[0], words[1:])):
            if (key := self._by_stem.get(_stem(" ".join(name)))) and self._is_symbol(symbol, key):
                return key
        return None

    def _without_symbol(self, key: str, brackets: re.Match[str]) -> str:
        return "" if self._is_symbol(brackets[1], key) else brackets[0]

    def _is_symbol(self, text: str, key: str) -> bool:
        meaning = self._by_stem.get(_stem(text), "")
        return key in self.keys and (meaning == key or (meaning in _VAGUE and key.endswith(meaning[:-1])))

    def _last_unit(self, header: str, key: str) -> str:
        text = header[:_LONGEST_HEADER]
        units = (self.unit_in(text[boundary.start() :], key) for boundary in _BOUNDARY.finditer(text))
        return next(filter(None, units), "")

    def _target(self, header: str, target: str) -> tuple[str, str]:
        if not target.strip():
            return "", ""
        column = self._recognise(0, target.strip())
        if column is None or column.key not in self.keys or column.doubt:
            hint = suggest(key_name(target), self.keys)
            raise ColumnError(Message("table.bad-target", header=header, target=target, hint=hint))
        return column.key, column.unit

    def _find(self, typed: str, headers: list[str]) -> int:
        for fold in (str, str.casefold):
            if len(found := [i for i, header in enumerate(headers) if fold(header) == fold(typed)]) == 1:
                return found[0]
        if re.fullmatch("[0-9]{1,4}", typed) and 1 <= int(typed) <= len(headers):
            return int(typed) - 1
        code = "table.several-columns" if found else "table.no-such-column"
        raise ColumnError(Message(code, header=typed, headers=list(filter(None, headers[:30]))))


def _stem(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().replace("⌀", "ø")
    return "".join(_WORDS.get(word, word) for word in re.findall(r"ø|#|[^\W_ø]+", spaced))
