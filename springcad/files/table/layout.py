"""A table before its values are read: its header, what each column means, and the lines that hold springs."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.core.keys import Key, by_name, text_key
from springcad.core.messages import Message
from springcad.core.quantities import parse_units, split_quantity
from springcad.files.table.cells import Cell, Line, cell_word, is_blank, is_figure, text_of
from springcad.files.table.columns import Column, ColumnError, settle
from springcad.files.table.headers import Headers
from springcad.files.table.meanings import unit_in
from springcad.files.table.values import cell_at
from springcad.files.table.worksheets import read_sheets
from springcad.files.text import AnyPath

LABEL_KEYS = by_name(
    text_key("name", "What the row is called."),
    text_key("part", "Its part number."),
    Key("units", "Units of the row's bare numbers.", lambda value, key, units: parse_units(value)),
)
_ENOUGH_COLUMNS = 4  # to describe a spring: the first sheet that has them is the table
_SAMPLES = 3


class ColumnPreview(NamedTuple):
    """`number` counts from 1. `key` is "" if the column is unused, and "a x b" if its cells hold several."""

    number: int
    header: str
    key: str
    unit: str
    samples: tuple[str, ...]


class Preview(NamedTuple):
    """`encoding` is "" for a workbook."""

    encoding: str
    columns: list[ColumnPreview]


class TableLayout:
    """It refuses only a file that cannot be read, so that any other can be shown and mapped by hand.

    `columns` may still hold vague ones. `notes` say what was inferred or left out.
    """

    def __init__(
        self, path: AnyPath, keys: Mapping[str, Key], by_hand: Mapping[str, str] | None, encoding: str | None
    ) -> None:
        self.headers = Headers(LABEL_KEYS | dict(keys), by_hand or {})
        sheets = [sheet for sheet in read_sheets(path, self.headers.count_known, encoding) if sheet.lines]
        if not sheets:
            raise SpringError(Message("table.empty", path=path))
        found = [(sheet, self.headers.find(sheet.lines)) for sheet in sheets]
        self.sheet, self.header = max(found, key=lambda entry: min(entry[1].known, _ENOUGH_COLUMNS))
        try:
            columns, self.left_out = self.headers.columns(self.header, self.sheet.lines)
        except ColumnError as error:
            raise ColumnError(Message("table.in-file", path=path, problem=error.message)) from None
        self.columns, self.notes = settle(columns)
        if len([header for _, header in found if header.known >= 2]) > 1:
            self.notes.append(Message("table.one-sheet", title=self.sheet.title))
        self.used = [column for column in self.columns if column.key in self.headers.keys]

    def preview(self) -> Preview:
        columns, rows = [], [cells for _, cells in self.sheet.lines[self.header.stop :][: 10 * _SAMPLES]]
        for index, header in enumerate(self.header.texts):
            own = [column for column in self.used if column.index == index]
            key, unit = " x ".join(column.key for column in own), own[0].unit if own else ""
            samples = [text for cells in rows if (text := text_of(cell_at(cells, Column(index, header, ""))))]
            columns.append(ColumnPreview(index + 1, header, key, unit, tuple(samples[:_SAMPLES])))
        return Preview(self.sheet.encoding, columns)

    def spring_lines(self) -> tuple[list[Line], list[Message]]:
        """Without repeats of the header. Notes and totals are passed over, and each is named."""
        header = [cells for _, cells in self.sheet.lines[self.header.start : self.header.stop]]
        figures = [column for column in self.used if column.key not in LABEL_KEYS]
        fewest_cells = 1 if any(column.pieces > 1 for column in figures) else 2
        kept: list[Line] = []
        passed = []
        for number, cells in self.sheet.lines[self.header.stop :]:
            if cells in header or self._repeats_units(cells):
                continue
            first = text_of(next(cell for cell in cells if cell != ""))
            is_note = (len(cells) - cells.count("") < fewest_cells) or first.startswith("# ")
            is_total = cell_word(first) == "total" or self._adds_up(cells, kept, figures)
            if is_note or is_total or all(is_blank(cell_at(cells, column)) for column in figures):
                passed.append(Message("table.row-and-text", row=number, text=first))
            else:
                kept.append((number, _with_dittos(cells, kept[-1][1]) if kept else cells))
        return kept, passed

    def _repeats_units(self, cells: list[Cell]) -> bool:
        if any(map(is_figure, cells)):
            return False
        texts = {column: text_of(cell_at(cells, column)) for column in self.used if column.unit}
        same = [unit_in(f"({text})") == column.unit for column, text in texts.items() if not is_blank(text)]
        return bool(same) and all(same)

    def _adds_up(self, cells: list[Cell], above: list[Line], figures: list[Column]) -> bool:
        """Whether the last line is a total without a label: each of its figures is the sum of its column."""
        if cells is not self.sheet.lines[-1][1] or len(above) < 2:
            return False
        labels = [column for column in self.used if column.key in LABEL_KEYS]
        if not labels or not all(is_blank(cell_at(cells, column)) for column in labels):
            return False
        try:
            return all(
                math.isclose(_number(cells, column), sum(_number(row, column) for _, row in above))
                for column in figures
                if _number(cells, column)
            )
        except SpringError:
            return False


def _number(cells: list[Cell], column: Column) -> float:
    cell = cell_at(cells, column)
    return 0.0 if is_blank(cell) else split_quantity(text_of(cell), column.key)[0]


def _with_dittos(cells: list[Cell], above: list[Cell]) -> list[Cell]:
    dittos = {i for i, word in enumerate(map(cell_word, cells[: len(above)])) if word == "ditto"}
    return [above[i] if i in dittos else cell for i, cell in enumerate(cells)] if dittos else cells
