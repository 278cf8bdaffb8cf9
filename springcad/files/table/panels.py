"""The parts of a sheet that are read one after the other, each with one spring on a line."""

from itertools import pairwise
from typing import NamedTuple

from springcad.files.table.cells import Line, Worksheet, filled, text_of
from springcad.files.table.headers import Headers

_FEWEST_REPEATED = 3  # headers that make the columns to the right a table of their own


class Unused(NamedTuple):
    """A row of the sheet, or a column, that gave nothing. `text` is its first cell."""

    number: int
    text: str
    is_column: bool = False


class Panel(NamedTuple):
    """If it is `sideways`, the lines under its header are the sheet's columns.

    `hidden` has the numbers of the lines that are hidden, and `hidden_cells` the indices within a line.
    """

    lines: list[Line]
    hidden: frozenset[int]
    hidden_cells: frozenset[int]
    sideways: bool = False
    passed_over: tuple[Unused, ...] = ()


def unused(line: Line, is_column: bool = False) -> Unused:
    return Unused(line.number, text_of(filled(line.cells)[0]), is_column)


def upright_panels(sheet: Worksheet, headers: Headers) -> list[Panel]:
    """Return the sheet as one panel, or as several if its header stands again to the right."""
    header = headers.find(sheet.lines)
    starts = _starts_of_tables(header.texts, headers)
    hidden_cells = frozenset(number - 1 for number in sheet.hidden_columns)
    if len(starts) == 1:
        return [Panel(sheet.lines, sheet.hidden_rows, hidden_cells)]
    above = sheet.lines[: header.start]
    panels = []
    for start, stop in pairwise([*starts, None]):
        assert start is not None
        lines = [Line(line.number, line.cells[start:stop]) for line in above]
        # A title that stands alone on its row is that of all the tables.
        lines = [
            whole if len(filled(whole.cells)) == 1 else own for own, whole in zip(lines, above, strict=True)
        ]
        lines += [Line(line.number, line.cells[start:stop]) for line in sheet.lines[header.start :]]
        shifted = frozenset(index - start for index in hidden_cells)
        panels.append(Panel([line for line in lines if filled(line.cells)], sheet.hidden_rows, shifted))
    return panels


def _starts_of_tables(texts: list[str], headers: Headers) -> list[int]:
    """Return the index of the first column of each table, of which all have the same header."""
    first = next((index for index, text in enumerate(texts) if text), 0)
    starts = [index for index, text in enumerate(texts) if text == texts[first]]
    if len(starts) < 2:
        return [0]
    pieces = {tuple(filter(None, texts[start:stop])) for start, stop in pairwise([*starts, len(texts)])}
    if len(pieces) == 1 and headers.count_known(pieces.pop()) >= _FEWEST_REPEATED:
        return [0, *starts[1:]]
    return [0]
