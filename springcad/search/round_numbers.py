"""Dimensions as a drawing would have them."""

from collections.abc import Callable
from typing import SupportsFloat

import numpy as np

from springcad.core.arrays import Array, Indices, Real
from springcad.core.units import LENGTH, Units


def rounded(
    length: Real, digits: int | Indices, units: Units, how: Callable[[Array], Array] = np.round
) -> Array:
    """A length that has so many significant digits in these units."""
    unit = LENGTH.from_unit(1, LENGTH.unit(units))
    magnitude = np.floor(np.log10(np.maximum(length, 1e-9) / unit))
    step = unit * 10 ** (magnitude + 1 - digits)
    return how(np.round(length / step, 6)) * step


def tidy(number: SupportsFloat) -> float:
    """The number without the noise in a float's last digits."""
    return float(f"{float(number):.12g}")
