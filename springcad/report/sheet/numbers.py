"""Which figures the text, the drawing and the charts show, and to how many digits. They must agree."""

import math
import re
from typing import Literal

from springcad.core.units import Dimension, show, show_number
from springcad.mechanics import tolerances
from springcad.rules import Report, WorkingPoint

Rounding = Literal["nearest", "up", "down"]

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


def specified_tolerance(report: Report, point: WorkingPoint) -> float | None:
    """The one asked for, or else the makers': on the required load, which the spring may miss."""
    if point.required is None:
        return point.tolerance
    grade = tolerances.grade_of(report.requirements)
    return point.required.tolerance or tolerances.load_tolerance(report.spring, point.required.force, grade)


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
