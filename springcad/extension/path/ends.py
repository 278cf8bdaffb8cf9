"""The kinds of end, and their dimensions. The report, the solid and the sheet all take their ends from here.

A loop's height runs from the body's face to the inside of the loop. Radii are to the wire's centre.
"""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from springcad.core.arrays import Real

# In wire diameters.
TIGHTEST_BEND = 0.75  # at a half, the inside of the bend would be a sharp fold
USUAL_BEND = 2.0  # ODOP's, where the radius is not known
_LOOP_OPENING = 0.5  # an end whose opening is over one wire counts as a hook
_HALF_LOOP_OPENING = 1.0
_ROOM_BESIDE_COIL = 0.1
_LOWEST_CROSSING = 1.75  # with a tighter rise, a cross-loop would touch the last coil
_SMALLEST_RING = 1.5
DOUBLE_LOOP_OFFSET = 0.75  # from the plane between a double loop's rings to where the first one starts

PRINTED_GAP = 0.6  # mm between coils, which no usual printer fuses
_LEAST_INDEX = 2.5
_LEAST_INDEX_TO_PASS = 3.5  # for a loop that passes through the inside of the last coil
_HOOK_RETURN = 0.25  # of the inside diameter: how far a hook's tip reaches back past its centre
_SHORTEST_TIP = math.radians(30)  # past the top of the loop; a shorter one would slip off its pin


class Ends(StrEnum):
    """How one end of an extension spring is made."""

    FULL_LOOP = "full-loop"
    HALF_LOOP = "half-loop"
    DOUBLE_LOOP = "double-loop"
    CROSS_LOOP = "cross-loop"
    HOOK = "hook"
    SIDE_LOOP = "side-loop"
    PLAIN = "plain"

    @property
    def has_loop(self) -> bool:
        return self is not Ends.PLAIN

    @property
    def has_bend(self) -> bool:
        """Whether a bend leads into the loop. A side loop is a ring that runs straight on from the coil."""
        return self not in (Ends.PLAIN, Ends.SIDE_LOOP)


DEFAULT_ENDS = Ends.FULL_LOOP

# Heights over the inside diameter. The ranges are those of EN 13906-2, as Gutekunst and Inventor give them.
_USUAL_HEIGHTS = {
    Ends.FULL_LOOP: 1.0,
    Ends.HALF_LOOP: 0.7,
    Ends.DOUBLE_LOOP: 1.0,
    Ends.CROSS_LOOP: 1.1,
    Ends.HOOK: 1.5,
    Ends.SIDE_LOOP: 1.0,
    Ends.PLAIN: 0.0,
}
_HEIGHT_RANGES = {
    Ends.FULL_LOOP: (0.8, 1.1),
    Ends.HALF_LOOP: (0.55, 0.8),
    Ends.DOUBLE_LOOP: (0.8, 1.1),
    Ends.CROSS_LOOP: (1.05, 1.2),
    Ends.HOOK: (1.2, 1.2),
    Ends.SIDE_LOOP: (0.8, 1.1),
    Ends.PLAIN: (0.0, 0.0),
}
_TALLEST_HOOK = 30.0  # wire diameters (Inventor)
# In degrees the way of the winding, from a full loop's opening to that of this kind on the same coils.
_OPENING_OFFSETS = {Ends.CROSS_LOOP: 180.0, Ends.SIDE_LOOP: 90.0}


def least_index(kind: Ends) -> float:
    """Returns the least index of a coil from which a loop of this kind can be bent."""
    if kind in (Ends.CROSS_LOOP, Ends.DOUBLE_LOOP):
        return _LEAST_INDEX_TO_PASS
    return _LEAST_INDEX


def lowest_height(kind: Ends, wire: Real, mean_diameter: Real) -> Real:
    """Returns the least height at which the wire can be led into a loop of this kind."""
    radius = mean_diameter / 2
    if kind is Ends.PLAIN:
        return 0.0 * wire
    if kind is Ends.SIDE_LOOP:
        return _SMALLEST_RING * wire
    if kind is Ends.CROSS_LOOP:
        rise = _LOWEST_CROSSING * wire
    elif kind is Ends.DOUBLE_LOOP:  # its rings dip into the body, and must pass the last coil
        rise = np.sqrt(2 * radius * wire + wire**2) - wire / 2 + _ROOM_BESIDE_COIL * wire
    else:
        rise = TIGHTEST_BEND * wire
    return rise + radius - wire


def usual_height(kind: Ends, wire: Real, mean_diameter: Real) -> Real:
    """Returns the height that a loop of this kind has unless it is given, or follows from the lengths."""
    height = _USUAL_HEIGHTS[kind] * (mean_diameter - wire)
    return np.maximum(height, lowest_height(kind, wire, mean_diameter))


def height_range(kind: Ends, wire: Real, mean_diameter: Real) -> tuple[Real, Real]:
    """Returns the least and the greatest height that makers usually give a loop of this kind."""
    least, most = _HEIGHT_RANGES[kind]
    inside = mean_diameter - wire
    usual = usual_height(kind, wire, mean_diameter)
    lowest = np.maximum(least * inside, lowest_height(kind, wire, mean_diameter))
    highest = np.maximum(most * inside, usual)
    if kind is Ends.HOOK:
        highest = np.maximum(highest, _TALLEST_HOOK * wire)
    return lowest, highest


def height_of_hook(opening: Real, inside_diameter: Real) -> Real:
    """Returns the height of a hook whose usual opening is this wide."""
    return opening + (0.5 + _HOOK_RETURN) * inside_diameter


@dataclass(frozen=True)
class End:
    """One end, in mm: of one spring, or with arrays of a grid. What is not stated is the usual."""

    kind: Ends
    wire: Real
    mean_diameter: Real
    height: Real
    stated_opening: float | None = None
    stated_bend: Real | None = None
    plug_coils: float = 0.0

    @property
    def radius(self) -> Real:
        """The loop's radius. It is the coil's, but that a side loop is a ring as wide as it is high."""
        if self.kind is Ends.SIDE_LOOP:
            return (self.height + self.wire) / 2
        radius = self.mean_diameter / 2
        if self.kind is Ends.DOUBLE_LOOP:  # its rings lie beside the axis, and still within the coil
            return np.sqrt(radius**2 - (DOUBLE_LOOP_OFFSET * self.wire) ** 2)
        return radius

    @property
    def inside_diameter(self) -> Real:
        return 2 * self.radius - self.wire

    @property
    def room_for_pin(self) -> Real:
        """The thickest pin that lies in the loop, and clear of the body's face."""
        return np.minimum(self.inside_diameter, self.height)

    @property
    def centre_height(self) -> Real:
        """The height of the loop's centre over the body's face."""
        return self.height - self.inside_diameter / 2

    @property
    def rise(self) -> Real:
        """The height of the loop's centre over the centre of the last coil's wire."""
        return self.centre_height + self.wire / 2

    @property
    def reach_on_axis(self) -> Real:
        """How far into the body the end reaches where it crosses the axis. Most ends do not."""
        if self.kind is Ends.DOUBLE_LOOP:
            return np.maximum(self.inside_diameter + self.wire - self.height, 0.0)
        if self.kind is Ends.CROSS_LOOP:
            return self.wire
        return 0.0

    @property
    def widest_opening(self) -> Real:
        return self.centre_height + self.inside_diameter / 2 * math.cos(_SHORTEST_TIP)

    @property
    def opening(self) -> Real:
        """The gap along the axis from the body's face to the loop's tip."""
        if self.stated_opening is not None:
            return self.stated_opening
        if self.kind is Ends.HOOK:
            usual = np.maximum(self.centre_height - _HOOK_RETURN * self.inside_diameter, self.wire)
        elif self.kind is Ends.HALF_LOOP:
            usual = _HALF_LOOP_OPENING * self.wire
        else:
            usual = _LOOP_OPENING * self.wire
        return np.minimum(usual, self.widest_opening)

    @property
    def widest_bend(self) -> Real:
        """The greatest bend radius that there is room for. A cross-loop must turn towards the axis."""
        if self.kind is Ends.CROSS_LOOP:
            return self.mean_diameter / 4
        return np.minimum(self.rise, self.mean_diameter / 2)

    @property
    def bend_radius(self) -> Real:
        if self.stated_bend is not None:
            return self.stated_bend
        return np.minimum(USUAL_BEND * self.wire, self.widest_bend)

    @property
    def widest_possible_bend(self) -> Real:
        """The bend radius if all that is not known turns out in the spring's favour."""
        if self.stated_bend is not None:
            return self.stated_bend
        return self.widest_bend


EndPair = tuple[End, End]  # bottom, top


def angle_of_whole_coils(bottom: Ends, top: Ends) -> float:
    """Returns the angle between the openings on a whole number of coils, in degrees. Like ends have 0."""
    if bottom is top:
        return 0.0
    return _OPENING_OFFSETS.get(bottom, 0.0) + _OPENING_OFFSETS.get(top, 0.0)


def loop_angle(body_coils: Real, bottom: Ends, top: Ends) -> Real:
    """Returns the angle from the bottom loop's opening to the top one's, in degrees the way of the winding.

    >>> float(loop_angle(28.75, Ends.FULL_LOOP, Ends.FULL_LOOP))
    270.0
    """
    return np.round(360 * body_coils + angle_of_whole_coils(bottom, top), 6) % 360
