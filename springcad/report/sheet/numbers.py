"""Which figures the text, the drawing and the charts show, and to how many digits. They must agree."""

import math
import re
import unicodedata

from springcad.compression.rules.report import Report, WorkingPoint
from springcad.core.units import (
    Dimension,
    Rounding,
    show,
    show_number,
)

_TYPED_DIGITS, _DERIVED_DIGITS = 6, 4


def number(value: float, dimension: Dimension, rounding: Rounding = "nearest") -> str:
    """Without its unit. What was typed keeps its digits; what is converted or derived gets four.

    >>> from springcad.core.units import LENGTH
    >>> number(26.1875, LENGTH), number(100 / 3, LENGTH)
    ('26.1875', '33.33')
    """
    return show_number(dimension.to_unit(value, dimension.unit()), _digits(value, dimension), rounding)


def quantity(value: float, dimension: Dimension, rounding: Rounding = "nearest") -> str:
    """As `number`, with the unit."""
    return show(value, dimension, _digits(value, dimension), rounding)


def _digits(value: float, dimension: Dimension) -> int:
    shown = dimension.to_unit(value, dimension.unit())
    typed = math.isclose(float(f"{shown:.{_TYPED_DIGITS}g}"), shown, rel_tol=1e-10)
    return _TYPED_DIGITS if typed else _DERIVED_DIGITS


def grouped(text: str) -> str:
    """With long whole numbers in threes.

    >>> grouped("11500000 psi, 0.1234567").split()
    ['11', '500', '000', 'psi,', '0.1234567']
    """
    return re.sub(r"(?<![\d.])\d{6,}", lambda whole: f"{int(whole[0]):,}".replace(",", "\xa0"), text)


def reached_points(report: Report) -> dict[int, WorkingPoint]:
    """By their numbers. A required length beyond free or solid has no place in a drawing."""

    def is_reached(point: WorkingPoint) -> bool:
        if point.required is None:
            return True
        length = point.required.length_on(report.spring.free_length)
        if length is None:
            return math.isclose(point.required.force, point.load, rel_tol=1e-6, abs_tol=1e-9)
        return math.isclose(length, point.length, rel_tol=1e-6)

    return {count: point for count, point in enumerate(report.working_points, 1) if is_reached(point)}


def plain_text(text: str) -> str:
    """With spaces for the characters that neither XML nor a font can hold."""
    return "".join(
        " "
        if (unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") and c != "\n") or c in "\ufffe\uffff"
        else c
        for c in text.replace("\r\n", "\n")
    ).strip()
