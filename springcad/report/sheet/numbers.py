"""Which figures the text, the drawing and the charts show, and to how many digits. They must agree."""

import math
import re
import unicodedata

from springcad.core.units import (
    Dimension,
    Rounding,
    show,
    show_number,
)

_TYPED_DIGITS = 6
_DERIVED_DIGITS = 4


def number(value: float, dimension: Dimension, rounding: Rounding = "nearest") -> str:
    """Return a figure without its unit. A typed one keeps its digits, and any other gets four.

    >>> from springcad.core.units import LENGTH
    >>> number(26.1875, LENGTH), number(100 / 3, LENGTH)
    ('26.1875', '33.33')
    """
    return show_number(dimension.to_unit(value, dimension.unit()), _digits(value, dimension), rounding)


def quantity(value: float, dimension: Dimension, rounding: Rounding = "nearest") -> str:
    """Return what `number` does, with the unit."""
    return show(value, dimension, _digits(value, dimension), rounding)


def _digits(value: float, dimension: Dimension) -> int:
    shown = dimension.to_unit(value, dimension.unit())
    typed = math.isclose(float(f"{shown:.{_TYPED_DIGITS}g}"), shown, rel_tol=1e-10)
    return _TYPED_DIGITS if typed else _DERIVED_DIGITS


def grouped(text: str) -> str:
    """Return the text with long whole numbers in threes.

    >>> grouped("11500000 psi, 0.1234567").split()
    ['11', '500', '000', 'psi,', '0.1234567']
    """
    return re.sub(r"(?<![\d.])\d{6,}", lambda whole: f"{int(whole[0]):,}".replace(",", "\xa0"), text)


def plain_text(text: str) -> str:
    """Return the text with spaces for the characters that neither XML nor a font can hold."""
    letters = text.replace("\r\n", "\n")
    return "".join(letter if _can_be_shown(letter) else " " for letter in letters).strip()


def _can_be_shown(letter: str) -> bool:
    is_control = unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") or letter in "\ufffe\uffff"
    return letter == "\n" or not is_control
