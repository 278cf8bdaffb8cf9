"""The diameters in which spring wire is sold."""

import math
from bisect import bisect_left
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from springcad.core.arrays import Mask
from springcad.core.units import INCH
from springcad.wire.materials import Material, builtin_materials
from springcad.wire.standards import WireSeries
from springcad.wire.traits import read_data

_SAME_SIZE = 0.002  # so that 3.18 mm counts as 0.125 in
_UNITS = {WireSeries.METRIC: 1.0, WireSeries.US: INCH}


def made_sizes(material: Material) -> tuple[float, float] | None:
    """Return the thinnest and the thickest wire that is made, in mm, or None if neither is known.

    The range is widened by the rounding between inches and mm.
    """
    thinnest = material.service.min_wire_diameter
    thickest = material.service.max_wire_diameter
    if thinnest is None and thickest is None:
        return None
    return (thinnest or 0.0) * (1 - _SAME_SIZE), (thickest or math.inf) * (1 + _SAME_SIZE)


@cache
def standard_sizes(series: WireSeries, material: str | None = None) -> tuple[float, ...]:
    """Return them in mm, rising. US sizes are the built-in `material`'s, continued by the general list."""
    if series is WireSeries.METRIC:
        return tuple(map(float, read_data("wire_sizes.toml")["metric"]["preferred"]))
    us = read_data("wire_sizes.toml")["us"]
    own = us[builtin_materials()[material].traits.us_sizes if material else "general"]
    beyond = [size for size in us["general"] if not own[0] <= size <= own[-1] * 1.02]
    return tuple(round(size * INCH, 9) for size in sorted(own + beyond))


@cache
def every_size(series: WireSeries | None = None) -> tuple[float, ...]:
    """Return the preferred sizes and the rarer ones of any material, in both series unless one is named."""
    found: set[float] = set()
    for name, unit in _UNITS.items():
        if series in (None, name):
            for sizes in read_data("wire_sizes.toml")[name].values():
                found.update(round(size * unit, 9) for size in sizes)
    return tuple(sorted(found))


def is_standard_size(diameter: float) -> bool:
    """Return whether wire of this diameter is sold in either series."""
    sizes = every_size()
    above = bisect_left(sizes, diameter * (1 - _SAME_SIZE))
    return above < len(sizes) and sizes[above] <= diameter * (1 + _SAME_SIZE)


def is_round_in_inches(lengths: ArrayLike, in_doubt: bool = False) -> bool:
    """Return whether lengths in mm were given in inches, or `in_doubt` if they are whole mm too."""

    def whole(parts: float) -> Mask:
        counts = np.multiply(lengths, parts)
        return abs(counts - counts.round()) < 1e-6

    if not np.all(whole(10_000 / INCH) | whole(64 / INCH)):
        return False
    return in_doubt or not np.all(whole(1))


def neighbouring_sizes(diameter: float, series: WireSeries | None, material: str | None) -> tuple[float, ...]:
    """Return the next standard size below and above, by default in the series that the diameter suits."""
    if series is None:
        series = WireSeries.US if is_round_in_inches([diameter]) else WireSeries.METRIC
    sizes = standard_sizes(series, material)
    above = bisect_left(sizes, diameter)
    return sizes[max(above - 1, 0) : above + 1]
