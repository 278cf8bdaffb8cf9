"""A table as rows of keys, in mm, N and MPa."""

import math
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import Key
from springcad.core.messages import Message, quote, sentences
from springcad.core.plain import Json
from springcad.core.quantities import parse_units
from springcad.core.unit_slips import warn_of_unit_slips
from springcad.core.units import FORCE, LENGTH, RATE, STRESS, TEMPERATURE, Units, is_inch_unit, showing_units
from springcad.files.table.cells import MAX_ROWS, Cell, is_blank, is_figure, text_of, too_large
from springcad.files.table.columns import OTHER, Column, ColumnError, require_settled
from springcad.files.table.layout import LABEL_KEYS, TableLayout
from springcad.files.table.meanings import names_a_size, unit_in
from springcad.files.table.values import CellReader, cell_at, has_two_sides, is_bare
from springcad.files.text import AnyPath

COLUMN_AGREEMENT = 0.02  # by which two columns that say the same may differ

_BY_UNIT_SYSTEM = (LENGTH, FORCE, RATE, STRESS, TEMPERATURE)
# A table can do without these, so a strange unit leaves the column unused instead of refusing the table.
_DISPENSABLE = ("pitch", "min_length", "max_deflection")
_MOST_COLUMNS_NAMED = 40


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
    `encoding` overrules the one that is detected.
    """

    def __init__(
        self,
        path: AnyPath,
        keys: Mapping[str, Key],
        units: Units | None = None,
        columns: Mapping[str, str] | None = None,
        encoding: str | None = None,
    ) -> None:
        self._path = path
        self._layout = layout = TableLayout(path, keys, columns, encoding)
        self._meanings, self.columns = layout.headers.meanings, layout.used
        used = {column.index for column in self.columns}
        if len(layout.columns) < 2 and layout.header.known < 2:
            raise ColumnError(Message("table.no-header", path=path))
        lines, passed = layout.spring_lines()
        self._numbers, self._rows = [number for number, _ in lines], [cells for _, cells in lines]
        self._unused = [
            Column(i, text or str(i + 1), "")
            for i, text in enumerate(layout.header.texts)
            if i not in used and (text or any(cells[i:][:1] not in ([], [""]) for cells in self._rows))
        ]
        self._require_clear_headers()
        if not lines:
            raise SpringError(Message("table.no-rows", path=path))
        if len(lines) > MAX_ROWS:
            raise too_large(path, MAX_ROWS, "rows")
        self._width = max(len(layout.header.texts), Counter(map(len, self._rows)).most_common(1)[0][0])
        self._reader = CellReader(self._meanings, self.columns, self._rows)
        # Catalogues repeat themselves, so each column keeps what it has read.
        self._figures: list[tuple[Column, dict[tuple[Cell, Units], Json]]] = [
            (column, {}) for column in self.columns if column.key not in LABEL_KEYS
        ]
        self._labels = [column for column in reversed(self.columns) if column.key in LABEL_KEYS]
        for note in (*layout.notes, *self._doubts()):
            self._warn(note)
        if passed:
            self._warn(Message("table.passed-over", rows=some(passed)))
        self.units: Units = units or ("in" if any(is_inch_unit(c.unit) for c in self.columns) else "mm")
        if units is None:
            self._check_units()

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[TableRow]:
        return map(self._row, self._numbers, self._rows)

    def has(self, *keys: str) -> bool:
        return any(column.key in keys for column in self.columns)

    def lacking(self, code: str, keys: Sequence[object], key: str) -> ColumnError:
        """The error for columns that are missing, of which `key` is the first."""
        return ColumnError(
            sentences(Message(code, path=self._path, keys=keys, key=key), self.not_used()), key
        )

    def not_used(self) -> Message | None:
        headers = [quote(column.header) for column in self._unused]
        return Message("table.not-used", headers=some(headers, _MOST_COLUMNS_NAMED)) if headers else None

    def _require_clear_headers(self) -> None:
        try:
            for column in self._unused:
                meaning = None if column.index in self._layout.left_out else self._meanings.of(column.header)
                key = meaning.key if meaning and meaning.doubt else ""
                if meaning and key in self._meanings.keys and key not in _DISPENSABLE and not self.has(key):
                    problem = Message(
                        "table.unknown-unit", header=column.header, remark=meaning.doubt, key=key
                    )
                    raise ColumnError(problem, key)
            require_settled(self._layout.columns)
        except ColumnError as error:
            raise ColumnError(
                Message("table.in-file", path=self._path, problem=error.message), error.key
            ) from None

    def _doubts(self) -> Iterator[Message]:
        """About unused columns that may matter, and about wire sizes that do not say which side is which."""
        sizes = []
        for column in self._unused:
            meaning = self._meanings.of(column.header)
            if column.index in self._layout.left_out or (meaning and meaning.key == OTHER):
                continue
            if (key := self._layout.headers.resembles(column.header)) and not self.has(key):
                yield Message("table.misspelt", header=column.header, key=key)
            elif (not meaning or meaning.doubt) and self._holds_sizes(column):
                sizes.append(column.header)
        if sizes:
            yield Message("table.size-not-used", headers=some(list(map(quote, sizes))), header=sizes[0])
        for column in self.columns:
            cells = {cell_at(row, column) for row in self._rows} if column.key == "wire_diameter" else ()
            if any(has_two_sides(column, cell) for cell in cells):
                yield Message("table.two-sides", header=column.header)

    def _holds_sizes(self, column: Column) -> bool:
        figures = [text_of(cell) for cells in self._rows[:100] if is_figure(cell := cell_at(cells, column))]
        return bool(figures) and (names_a_size(column.header) or names_a_size(figures[0]))

    def _check_units(self) -> None:
        system = next((column for column in self.columns if column.key == "units"), None)
        rows = [cells for cells in self._rows if not system or is_blank(cell_at(cells, system))]
        sized = [
            c for c in self.columns if self._meanings.dimension(c.key) in _BY_UNIT_SYSTEM or c.key == "loads"
        ]
        unitless = [column for column in sized if not column.unit]
        bare = [quote(c.header) for c in unitless if any(is_bare(cell_at(cells, c)) for cells in rows)]
        first = [text_of(cell_at(cells, c)) for cells in rows[:1] for c in unitless if c.key != "loads"]
        if bare and (self.units == "in" or any(is_inch_unit(unit_in(text)) for text in first)):
            raise ColumnError(Message("table.no-unit-among-inches", path=self._path, headers=some(bare)))
        if bare:
            self._warn(Message("table.no-unit", headers=some(bare)))
        elif self.units == "mm":  # these hold several figures in a cell, as in "10 @ 1.5in"
            for column in [c for c in self.columns if c.key in ("loads", "pitch_zones") and not c.unit]:
                for text in {text_of(cell_at(cells, column)) for cells in rows}:
                    warn_of_unit_slips({column.key: text}, self._meanings.keys, None)

    def _row(self, number: int, cells: list[Cell]) -> TableRow:
        labels = {c.key: text_of(cell_at(cells, c)) for c in self._labels}
        name, part, units = labels.get("name", ""), labels.get("part", ""), self.units
        headed = len(self._layout.header.texts)
        try:
            if not is_blank(labels.get("units", "")):
                units = parse_units(labels["units"])
            if self._layout.sheet.delimiter == "," and (len(cells) > self._width or any(cells[headed:])):
                raise SpringError(Message("table.too-wide", cells=len(cells), headers=headed))
            with showing_units(units):
                return TableRow(number, name, part, self._values(cells, units), units)
        except SpringError as error:
            return TableRow(number, name, part, {}, units, error.message)

    def _values(self, cells: list[Cell], units: Units) -> Json:
        values: Json = {}
        for column, known in self._figures:
            cell = cell_at(cells, column)
            if (read := known.get((cell, units))) is None:
                read = known[cell, units] = self._reader.read(column, cell, units)
            for key, value in read.items():
                first = values.setdefault(key, value)
                if first is not value and not _agree(first, value):
                    raise SpringError(
                        Message("table.contradiction", header=column.header, value=cell, key=key)
                    )
        return values

    def _warn(self, problem: Message) -> None:
        warnings.warn(SpringWarning(Message("table.in-file", path=self._path, problem=problem)), stacklevel=4)


def some(items: Sequence[object], most: int = 6) -> Message | list[object]:
    """A list for a message, cut short."""
    if len(items) > most:
        return Message("table.and-more", items=list(items[:most]), count=len(items) - most)
    return list(items)


def _agree(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=COLUMN_AGREEMENT)
    return first == second
