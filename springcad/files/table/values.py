"""From a table's cells to the values of keys, in mm, N and MPa."""

import re
from collections.abc import Iterator

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.quantities import split_quantity, split_tolerance
from springcad.core.units import LENGTH, Units
from springcad.files.table.cells import TIMES, Cell, LostValue, is_blank, text_of
from springcad.files.table.columns import Column
from springcad.files.table.meanings import Meanings
from springcad.model.loads import sharing_unit

_BARE = re.compile(r"[-+−±\d\s.,'’/⁄:;@x×*~≈øØ⌀φΦ(){}¼-¾⅐-⅞]*(?:[eE][-+]?\d+)?")
_NUMBER = re.compile(r"[\d.,]+")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"\d*([.,])\d+")
_BARE_CONVERSION = re.compile(r"(?<=\d)\s*[(\[{][\d.,\s]+[)\]}]$")  # the kgf of "9.8 {1.0}"
_FOOTNOTE = re.compile(r"\s*[*†‡※]+$")


class CellReader:
    """Reads the cells of these `columns`. All `rows` are needed to tell the decimal mark."""

    def __init__(self, meanings: Meanings, columns: list[Column], rows: list[list[Cell]]) -> None:
        self._meanings, self._keys = meanings, meanings.keys
        numeric = [column for column in columns if self._is_numeric(column) and column.key != "cycles"]
        self._marks = {column: set(_decimal_marks(column, rows)) for column in numeric}
        self._all_marks = set().union(*self._marks.values())

    def read(self, column: Column, cell: Cell, units: Units) -> Json:
        """One key, or more: a figure with its tolerance, or the two sides of a wire."""
        typed = {} if is_blank(cell) else self._typed(column, cell)
        values = {key: self._keys[key].parse(value, key, units) for key, value in typed.items()}
        if "wire_width" in values and column.key == "wire_diameter":
            return dict(zip(values, sorted(values.values(), reverse=True), strict=True))
        return values

    def _typed(self, column: Column, cell: Cell) -> dict[str, object]:
        """As they would be typed in a spring file."""
        key = column.key
        if isinstance(cell, LostValue):
            raise SpringError(Message(cell.code, key=key))
        if not self._is_numeric(column):
            return {key: cell if key == "material" else text_of(cell)}
        if isinstance(cell, float) and not column.unit:
            return {key: cell}
        text = _BARE_CONVERSION.sub("", _FOOTNOTE.sub("", text_of(cell)))
        if isinstance(cell, str) and column in self._marks:
            text = _NUMBER.sub(lambda number: self._without_ambiguity(number[0], column), text)
        if key == "pitch_zones":
            return {key: re.sub(r"(@[\d\s.,/]+)(?=[:;]|$)", lambda pitch: pitch[1] + column.unit, text)}
        if has_two_sides(column, text):
            texts = dict(
                zip(("wire_width", "wire_thickness"), sharing_unit(TIMES.split(text), key), strict=True)
            )
        else:
            figure, tolerance = split_tolerance(text)
            own = key.replace("load", "tolerance") if key.startswith("load_") else f"{key}_tolerance"
            texts = {key: figure, own: tolerance} if tolerance and own in self._keys else {key: figure}
        return {
            name: f"{part} {column.unit}" if column.unit and is_bare(part) else part
            for name, part in texts.items()
        }

    def _is_numeric(self, column: Column) -> bool:
        return bool(self._keys[column.key].dimension or self._meanings.dimension(column.key))

    def _without_ambiguity(self, number: str, column: Column) -> str:
        """Read 1,250 and 1.250 by the decimal mark of the table's other numbers.

        Inch sizes keep their point even among decimal commas, so a length goes by its own column.
        """
        if not _EITHER_WAY.fullmatch(number):
            return number
        mark, other = (".", ",") if "." in number else (",", ".")
        if self._all_marks == {mark}:
            return number.replace(",", ".")
        is_length = self._meanings.dimension(column.key) is LENGTH
        if self._all_marks == {other} and (mark == "," or self._marks[column] or not is_length):
            return number.replace(mark, "")
        if mark == "." and "," in self._all_marks and self._marks[column] != {"."}:
            large = number.replace(".", "")
            raise SpringError(
                Message("table.point", key=column.key, value=number, small=f"{number}0", large=large)
            )
        return number  # a comma is then refused as everywhere else


def cell_at(cells: list[Cell], column: Column) -> Cell:
    cell = cells[column.index] if column.index < len(cells) else ""
    if column.pieces == 1 or isinstance(cell, LostValue) or is_blank(cell):
        return cell
    pieces = TIMES.split(text_of(cell))
    if len(pieces) != column.pieces:
        return LostValue("table.pieces")
    piece = pieces[column.piece]
    try:
        return f"{piece} {split_quantity(pieces[-1], column.key)[1]}".strip() if is_bare(piece) else piece
    except SpringError:  # it is reported for the last piece itself
        return piece


def has_two_sides(column: Column, cell: Cell) -> bool:
    """Whether a wire size is that of a rectangle, as in "0.061 x 0.094"."""
    return column.key == "wire_diameter" and isinstance(cell, str) and len(TIMES.split(cell)) == 2


def is_bare(cell: Cell) -> bool:
    """Whether it is a figure without a unit."""
    return isinstance(cell, float) or (
        isinstance(cell, str) and bool(_BARE.fullmatch(cell)) and not is_blank(cell)
    )


def _decimal_marks(column: Column, rows: list[list[Cell]]) -> Iterator[str]:
    """The marks in this column that cannot be grouping thousands."""
    texts = " ".join({cell for cells in rows if isinstance(cell := cell_at(cells, column), str)})
    for number in set(_NUMBER.findall(texts)):
        if not _EITHER_WAY.fullmatch(number) and (decimal := _DECIMAL.fullmatch(number)):
            yield decimal[1]
