"""How closely one coil can lie on the next, and the hair of air that is left between them."""

import numpy as np

from springcad.core.arrays import Array, Real
from springcad.core.keys import length_key
from springcad.wire.section import Wire

LEAST_CLEARANCE = 0.002  # of the wire's size, between coils; surfaces are fitted well within this
DEFAULT_CLEARANCE = 0.01
_MOST_CLEARANCE = 0.25
_MEASURING_ERROR = 0.1  # of the least clearance; the faces are fitted closely enough to allow it


def clearing_rise(wire: Wire, offset: Real, radius: Array, slope: Real, clearance: float = 0.0) -> Array:
    """Returns the rise between two turns that leaves `clearance`, at the wire's lead and spiral angles.

    `offset` is the difference of their radii, and `slope` the change of radius in a turn. `radius` is
    the free one, at which the wire took its keystone. The lead angle depends on the rise, but so
    weakly that three passes settle it well within the clearance.
    """
    around = 2 * np.pi * radius
    thickness = wire.inner_thickness(2 * radius) + clearance
    spiral = slope / around
    # Square edges touch on the inside, where the helix is steeper.
    steeper = radius / (radius - wire.width / 2 + wire.corner_radius)
    rise = thickness
    for _ in range(3):
        lead = np.minimum(rise, 2 * thickness) / around
        rise = thickness * (1 + lead**2 * steeper) / np.hypot(1, lead) + wire.width * lead * spiral
    wider = wire.width * (np.hypot(1, spiral) - 1) + thickness * lead * spiral
    return wire.stack_height(offset, 2 * radius, wider + clearance, rise - thickness + clearance)


def closed_pitch(wire: Wire, radius: float, gap: float) -> float:
    """Returns the pitch that leaves `gap` mm between the coils of a cylinder of this mean radius."""
    return float(clearing_rise(wire, 0.0, np.array([radius]), 0.0, gap)[0])


def is_clear(gap: float, wire: Wire) -> bool:
    """Returns whether a measured gap is the least clearance, within the error of measuring it."""
    return gap >= (1 - _MEASURING_ERROR) * LEAST_CLEARANCE * wire.size


def parse_closed_gap(wire: Wire, closed_gap: object) -> float:
    """Returns the air between closed coils in mm: what was asked for, or else the usual."""
    if closed_gap is None:
        return DEFAULT_CLEARANCE * wire.size
    key = length_key("closed_gap", "", LEAST_CLEARANCE * wire.size, _MOST_CLEARANCE * wire.size)
    return float(key.parse(closed_gap, key.name, "mm"))
