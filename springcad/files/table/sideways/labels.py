"""Whether a sheet has its headers down the side, and in which columns."""

from springcad.files.table.cells import (
    HEADER_WITHIN,
    MAX_COLUMNS,
    Cell,
    Line,
    Worksheet,
    cell_in,
    filled,
    is_figure,
    label_apart,
    text_of,
)
from springcad.files.table.headers import FEWEST_KNOWN, Headers
from springcad.files.table.kind import Rows

_LABELS_WITHIN = 12  # columns
FEWEST_LABELS = 3


def count_headers(rows: Rows, headers: Headers) -> int:
    """Return how many headers these rows have, along a row or down the side."""
    return max(_count_along(rows, headers), _count_down(rows, headers))


def is_sideways(sheet: Worksheet, headers: Headers) -> bool:
    rows = [line.cells for line in sheet.lines[:HEADER_WITHIN]]
    down = _count_down(rows, headers)
    return down >= FEWEST_LABELS and down > _count_along(rows, headers) and len(sheet.lines) <= MAX_COLUMNS


def label_columns(rows: Rows, headers: Headers) -> list[int]:
    """Return the index of each column of labels. Two count as one unless values stand between them."""
    last_figures = [max((i for i, cell in enumerate(cells) if is_figure(cell)), default=0) for cells in rows]
    counts = []
    for index in range(_LABELS_WITHIN):
        with_values = [cells for cells, last in zip(rows, last_figures, strict=True) if last > index]
        counts.append(headers.count_known(column_of(with_values, index)))
    runs: list[list[int]] = [[]]
    for index, count in enumerate(counts):
        if count >= FEWEST_KNOWN:
            runs[-1].append(index)
        elif runs[-1] and any(map(is_figure, column_of(rows, index))):
            runs.append([])
    # Of a column of names beside one of symbols, the names are the labels.
    return [max(run, key=lambda index: counts[index] - index) for run in runs if run] or [0]


def key_and_unit(line: Line, label: int, headers: Headers) -> tuple[str, str, str] | None:
    """Return the key, the unit and the place of a line that gives a figure, or None for any other line."""
    meaning = headers.meanings.of(text_of(cell_in(line.cells, label)))
    if meaning and headers.meanings.is_numeric(meaning.key) and filled(line.cells[label + 1 :]):
        return meaning.key, meaning.unit, meaning.at
    return None


def column_of(rows: Rows, index: int) -> list[Cell]:
    return [cell_in(cells, index) for cells in rows]


def _count_along(rows: Rows, headers: Headers) -> int:
    return max(map(headers.count_known, rows), default=0)


def _count_down(rows: Rows, headers: Headers) -> int:
    rows = list(map(label_apart, rows))
    return sum(headers.count_known(column_of(rows, index)) for index in label_columns(rows, headers))
