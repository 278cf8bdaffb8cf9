"""A table as rows of keys, in mm, N and MPa."""

import math
import re
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import Key, by_name, text_key
from springcad.core.messages import Message, quote, sentences
from springcad.core.plain import Json
from springcad.core.quantities import parse_units
from springcad.core.units import FORCE, LENGTH, RATE, STRESS, TEMPERATURE, Units, is_inch_unit, showing_units
from springcad.files.table.cells import HEADER_WITHIN, MAX_ROWS, Cell, Line, LostValue, Worksheet, too_large
from springcad.files.table.columns import Column, ColumnError
from springcad.files.table.headers import Headers
from springcad.files.table.worksheets import read_sheets
from springcad.files.text import AnyPath

COLUMN_AGREEMENT = 0.02  # by which two columns that say the same may differ

_OWN_KEYS = by_name(
    text_key("name", "What the row is called."),
    text_key("part", "Its part number."),
    Key("units", "Units of the row's bare numbers.", lambda value, key, units: parse_units(value)),
)
_BLANKS = {"", "-", "--", "–", "—", "n/a", "N/A", "n.a."}
_BY_UNIT_SYSTEM = (LENGTH, FORCE, RATE, STRESS, TEMPERATURE)
_BARE = re.compile(r"[-+−\d\s.,'’/⁄:;@¼-¾⅐-⅞]*(?:[eE][-+]?\d+)?")
_NUMBER = re.compile(r"[\d.,]+")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"\d*([.,])\d+")


@dataclass(frozen=True)
class TableRow:
    """`number` is as a spreadsheet shows it. A row with an `error` has no values."""

    number: int
    name: str
    part: str
    values: Json
    units: Units
    error: Message | str | None = None


class Table:
    """The rows of a file, parsed as they are asked for.

    `units` is that of numbers which have none in cell, header or row; without it, they are read as mm with
    a warning. `columns` maps headers to keys by hand, as in {"D": "mean_diameter (in)", "Rate": ""}.
    """

    def __init__(
        self,
        path: AnyPath,
        keys: Mapping[str, Key],
        units: Units | None = None,
        columns: Mapping[str, str] | None = None,
    ) -> None:
        self._path = path
        self._headers = Headers(_OWN_KEYS | dict(keys), columns or {})
        self._sheet, start = self._find_header(read_sheets(path, self._headers.count_known))
        header = self._sheet.lines[start][1]
        try:
            self.columns = self._headers.columns([_text(cell) for cell in header])
        except ColumnError as error:
            raise ColumnError(Message("table.in-file", path=path, problem=error.message), error.key) from None
        self._lines = self._figure_lines(header, self._take_unit_row(self._sheet.lines[start + 1 :]))
        if not self._lines:
            raise SpringError(Message("table.no-rows", path=path))
        if len(self._lines) > MAX_ROWS:
            raise too_large(path, MAX_ROWS, "rows")
        self._width = max(len(header), Counter(len(cells) for _, cells in self._lines).most_common(1)[0][0])
        self._header_width = len(header)
        self._marks = {column: self._decimal_marks(column) for column in self.columns}
        self._all_marks = set().union(*self._marks.values())
        self._parsed: dict[tuple[int, Cell, Units], object] = {}
        used = {column.index for column in self.columns}
        self.unused = [_text(cell) for i, cell in enumerate(header) if i not in used and _text(cell)]
        self._warn_of_misspellings(columns or {})
        self.units: Units = units or ("in" if any(is_inch_unit(c.unit) for c in self.columns) else "mm")
        if units is None:
            self._check_units()

    def __len__(self) -> int:
        return len(self._lines)

    def __iter__(self) -> Iterator[TableRow]:
        return (self._row(number, cells) for number, cells in self._lines)

    def has(self, *keys: str) -> bool:
        return any(column.key in keys for column in self.columns)

    def lacking(self, code: str, keys: Sequence[object], key: str) -> ColumnError:
        """The error for columns that are missing, of which `key` is the first."""
        return ColumnError(
            sentences(Message(code, path=self._path, keys=keys, key=key), self.not_used()), key
        )

    def not_used(self) -> Message | None:
        return (
            Message("table.not-used", headers=some(list(map(quote, self.unused)), 12))
            if self.unused
            else None
        )

    def _find_header(self, sheets: list[Worksheet]) -> tuple[Worksheet, int]:
        found = []
        for sheet in sheets:
            scores = [self._headers.count_known(cells) for _, cells in sheet.lines[:HEADER_WITHIN]]
            if max(scores, default=0) >= 2:
                found.append((max(scores), sheet, scores.index(max(scores))))
        if not found:
            code = "table.no-header" if any(sheet.lines for sheet in sheets) else "table.empty"
            raise ColumnError(Message(code, path=self._path))
        _, sheet, start = max(found, key=lambda entry: min(entry[0], 4))
        if len(found) > 1:
            self._warn("table.one-sheet", title=sheet.title)
        return sheet, start

    def _take_unit_row(self, lines: list[Line]) -> list[Line]:
        """Units may stand in a row of their own under the header."""
        cells = lines[0][1] if lines else []
        texts = {c: _text(_at(cells, c)) for c in self.columns if self._headers.dimension(c.key)}
        units = {c: self._headers.unit_in(text, c.key) for c, text in texts.items() if text not in _BLANKS}
        if not units or not all(units.values()):
            return lines
        self.columns = [replace(c, unit=units.get(c) or c.unit) for c in self.columns]
        return lines[1:]

    def _figure_lines(self, header: list[Cell], lines: list[Line]) -> list[Line]:
        """Without repeats of the header, and without notes: lone cells, or none but under a name."""
        kept, notes = [], []
        figures = [column for column in self.columns if column.key not in _OWN_KEYS]
        for number, cells in lines:
            first = _text(next(cell for cell in cells if cell != ""))
            lone = sum(cell != "" for cell in cells) < 2 or first.startswith("# ")
            if lone or all(_at(cells, column) in _BLANKS for column in figures):
                notes.append(Message("table.row-and-text", row=number, text=first))
            elif cells != header:
                kept.append((number, cells))
        if notes and kept:
            self._warn("table.passed-over", rows=some(notes))
        return kept

    def _decimal_marks(self, column: Column) -> set[str]:
        """The marks in this column that cannot be grouping thousands."""
        if not self._is_numeric(column):
            return set()
        texts = " ".join({cell for _, cells in self._lines if isinstance(cell := _at(cells, column), str)})
        plain = (_DECIMAL.fullmatch(n) for n in set(_NUMBER.findall(texts)) if not _EITHER_WAY.fullmatch(n))
        return {number[1] for number in plain if number}

    def _is_numeric(self, column: Column) -> bool:
        return bool(self._headers.keys[column.key].dimension or self._headers.dimension(column.key))

    def _warn_of_misspellings(self, by_hand: Mapping[str, str]) -> None:
        for header in self.unused:
            key = self._headers.resembles(header)
            if key and not self.has(key) and header not in by_hand:
                self._warn("table.misspelt", header=header, key=key)

    def _check_units(self) -> None:
        system = next((column for column in self.columns if column.key == "units"), None)
        lines = [cells for _, cells in self._lines if not system or _at(cells, system) in _BLANKS]
        bare = [
            quote(column.header)
            for column in self.columns
            if not column.unit
            and (self._headers.dimension(column.key) in _BY_UNIT_SYSTEM or column.key == "loads")
            and any(_is_bare(_at(cells, column)) for cells in lines)
        ]
        if bare and self.units == "in":
            raise ColumnError(Message("table.no-unit-among-inches", path=self._path, headers=some(bare)))
        if bare:
            self._warn("table.no-unit", headers=some(bare))

    def _row(self, number: int, cells: list[Cell]) -> TableRow:
        own = {c.key: _at(cells, c) for c in reversed(self.columns) if c.key in _OWN_KEYS}
        name, part = _text(own.get("name", "")), _text(own.get("part", ""))
        units = self.units
        try:
            if own.get("units", "") not in _BLANKS:
                units = parse_units(own["units"])
            if self._sheet.delimiter == "," and (
                len(cells) > self._width or any(cells[self._header_width :])
            ):
                raise SpringError(Message("table.too-wide", cells=len(cells), headers=self._header_width))
            with showing_units(units):
                return TableRow(number, name, part, self._values(cells, units), units)
        except SpringError as error:
            return TableRow(number, name, part, {}, units, error.message)

    def _values(self, cells: list[Cell], units: Units) -> Json:
        values: Json = {}
        for column in self.columns:
            cell = _at(cells, column)
            if column.key in _OWN_KEYS or cell in _BLANKS:
                continue
            if (
                value := self._parsed.get((column.index, cell, units))
            ) is None:  # catalogues repeat themselves
                value = self._parsed[column.index, cell, units] = self._parse(column, cell, units)
            first = values.setdefault(column.key, value)
            if first is not value and not _agree(first, value):
                raise SpringError(
                    Message("table.contradiction", header=column.header, value=cell, key=column.key)
                )
        return values

    def _parse(self, column: Column, cell: Cell, units: Units) -> object:
        if isinstance(cell, LostValue):
            raise SpringError(Message(cell.code, key=column.key))
        if isinstance(cell, str) and self._is_numeric(column):
            cell = _NUMBER.sub(lambda number: self._without_ambiguity(number[0], column), cell)
        if column.unit and column.key == "pitch_zones":
            cell = re.sub(r"(@[\d\s.,/]+)(?=[:;]|$)", lambda pitch: pitch[1] + column.unit, _text(cell))
        elif column.unit and _is_bare(cell):
            cell = f"{_text(cell)} {column.unit}"
        elif not self._is_numeric(column) and column.key != "material":
            cell = _text(cell)
        return self._headers.keys[column.key].parse(cell, column.key, units)

    def _without_ambiguity(self, number: str, column: Column) -> str:
        """Read 1,250 and 1.250 by the decimal mark of the table's other numbers."""
        if not _EITHER_WAY.fullmatch(number):
            return number
        mark, other = (".", ",") if "." in number else (",", ".")
        if self._all_marks == {mark}:
            return number.replace(",", ".")
        if self._all_marks == self._marks[column] == {other}:
            return number.replace(mark, "")
        if mark == "." and "," in self._all_marks and self._marks[column] != {"."}:
            large = number.replace(".", "")
            raise SpringError(
                Message("table.point", key=column.key, value=number, small=f"{number}0", large=large)
            )
        return number  # a comma is then refused as everywhere else

    def _warn(self, code: str, **figures: object) -> None:
        warnings.warn(SpringWarning(Message(code, path=self._path, **figures)), stacklevel=4)


def some(items: Sequence[object], most: int = 6) -> Message | list[object]:
    """A list for a message, cut short."""
    return (
        Message("table.and-more", items=list(items[:most]), count=len(items) - most)
        if items[most:]
        else list(items)
    )


def _at(cells: list[Cell], column: Column) -> Cell:
    return cells[column.index] if column.index < len(cells) else ""


def _text(cell: Cell) -> str:
    return "" if isinstance(cell, LostValue) else cell if isinstance(cell, str) else f"{cell:.15g}"


def _is_bare(cell: Cell) -> bool:
    return isinstance(cell, float) or (
        isinstance(cell, str) and cell not in _BLANKS and bool(_BARE.fullmatch(cell))
    )


def _agree(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=COLUMN_AGREEMENT)
    return first == second
