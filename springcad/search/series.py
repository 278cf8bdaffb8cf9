"""What the keys of a design problem say about the wire: its series of sizes, or its very size."""

from collections.abc import Iterable, Mapping

import numpy as np

from springcad.core.errors import SpringError
from springcad.core.keys import Given, Key
from springcad.core.messages import Message
from springcad.core.units import LENGTH
from springcad.wire.keys import DIAMETER_KEYS, WIDTHS_OVER_MEAN
from springcad.wire.resolving import as_tuple, resolve_diameters
from springcad.wire.section import Wire
from springcad.wire.sizes import is_round_in_inches
from springcad.wire.standards import WireSeries


def likely_series(
    given: Given, keys: Mapping[str, Key], other_lengths: Iterable[float], us_loads: Iterable[float]
) -> WireSeries:
    """Returns US sizes for a problem that is posed in inches or pounds, whatever the units of the report.

    `other_lengths` are in mm, and `us_loads` are the loads in their US unit.
    """
    lengths = [*other_lengths, *(value for key, value in given.items() if keys[key].dimension is LENGTH)]
    thousandths = np.array([1000 * load for load in us_loads if load])
    is_round = thousandths.size > 0 and np.allclose(thousandths, thousandths.round(), rtol=1e-9, atol=0)
    if is_round_in_inches(np.hstack([[], *lengths]), in_doubt=is_round):
        return WireSeries.US
    return WireSeries.METRIC


def width_between_diameters(fixed: Given) -> float | None:
    """Returns the wire's width if two diameters are fixed, or else None."""
    given = [key for key in DIAMETER_KEYS if key in fixed]
    if len(given) < 2:
        return None
    outer_key, inner_key = given[:2]
    outer = as_tuple(fixed[outer_key])[0]
    inner = as_tuple(fixed[inner_key])[0]
    if outer <= inner:
        message = Message(
            "design.no-room", inner_key=inner_key, inner=inner, outer_key=outer_key, outer=outer
        )
        raise SpringError(message, inner_key)
    width = (outer - inner) / (WIDTHS_OVER_MEAN[outer_key] - WIDTHS_OVER_MEAN[inner_key])
    resolve_diameters({**fixed, "wire_diameter": width}, Wire(width, width))
    return width
