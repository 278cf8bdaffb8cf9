"""How a dialog reads and writes numbers. It holds for as long as the dialog is open.

FreeCAD's own setting changes with the active document, which would turn a typed 45 mm into 45 in.
"""

import math
import re
from typing import NamedTuple

from springcad.core.keys import Key
from springcad.core.units import LENGTH, NUMBER, Dimension, Units, show_number
from springcad_freecad.gui.sums import worked_out
from springcad_freecad.number_marks import Marks

_NAMES_A_UNIT = re.compile(r"(?![eE][-+]?\d|[Øø¼-¾⅐-⅞])[^\W\d_]|[\"″%']")
_GROUPED_BY_POINTS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:\.\d{3})+(?![\d.])")
_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(\d*),(\d+)(?![\d.,])")


class Notation(NamedTuple):
    """`length_unit` may be cm or m, which the core's two systems of `units` lack."""

    units: Units = "mm"
    length_unit: str = "mm"
    marks: Marks = Marks()

    def unit(self, dimension: Dimension) -> str:
        return self.length_unit if dimension is LENGTH else dimension.unit(self.units)

    def to_shown(self, value: float, dimension: Dimension) -> float:
        return dimension.to_unit(value, self.unit(dimension))

    def from_shown(self, number: float, dimension: Dimension) -> float:
        return dimension.from_unit(number, self.unit(dimension))

    def number(self, value: float, dimension: Dimension = NUMBER, digits: int = 4) -> str:
        return self.marks.write(show_number(self.to_shown(value, dimension), digits))

    def quantity(self, value: float, dimension: Dimension, digits: int = 4) -> str:
        return self._with_unit(self.number(value, dimension, digits), dimension)

    def in_full(self, values: tuple[float, ...], dimension: Dimension) -> str:
        """A number that someone typed has an end; one from a conversion is cut at six digits."""
        texts = []
        for value in values:
            number = self.to_shown(value, dimension)
            is_exact = math.isclose(float(show_number(number, 10)), number, rel_tol=1e-13)
            texts.append(self.number(value, dimension, 10 if is_exact else 6))
        return self._with_unit(" : ".join(texts), dimension)

    def read(self, text: str, key: Key) -> object:
        """What the core's reader makes of a text, after the user's decimal mark, sums and unit."""
        if key.dimension:
            entries = self._with_decimal_points(text).split(":")
            text = ":".join(worked_out(entry, key.dimension, self.unit(key.dimension)) for entry in entries)
            if self.unit(key.dimension) != key.dimension.unit(self.units) and not _NAMES_A_UNIT.search(text):
                text = f"{text} {self.length_unit}"
        return key.parse(text, key.name, self.units)

    def _with_unit(self, text: str, dimension: Dimension) -> str:
        unit = self.unit(dimension)
        return text + unit if unit in ("", "°") else f"{text} {unit}"

    def _with_decimal_points(self, text: str) -> str:
        """The user's language settles `1,250` and `1.250`, which the core alone cannot."""
        if self.marks.decimal != ",":
            return text
        if self.marks.group == ".":
            text = _GROUPED_BY_POINTS.sub(lambda number: number[0].replace(".", ""), text)
        return _DECIMAL_COMMA.sub(r"\1.\2", text)
