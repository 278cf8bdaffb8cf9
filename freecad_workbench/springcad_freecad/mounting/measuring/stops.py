"""Where a part that moves with the top seat comes down on one that does not."""

from collections.abc import Sequence
from typing import NamedTuple

from springcad_freecad.mounting.measuring.bearing import Bearing
from springcad_freecad.mounting.measuring.cells import MARGIN
from springcad_freecad.mounting.measuring.obstacles import PartName


class Ledge(NamedTuple):
    """A face that is square to the spring's axis, at rest."""

    part: PartName
    is_with_top: bool
    height: float
    bearing: Bearing


class Stop(NamedTuple):
    """The `moving` part meets the `still` one after so much travel from rest."""

    travel: float
    moving: PartName
    still: PartName


def first_stop(ledges: Sequence[Ledge]) -> Stop | None:
    """Return the first meeting of two such faces, or None. Parts that touch at rest may be joined."""
    meetings = [
        Stop(upper.height - lower.height, upper.part, lower.part)
        for upper in ledges
        if upper.is_with_top
        for lower in ledges
        if not lower.is_with_top
        and upper.height > lower.height - MARGIN
        and upper.bearing.meets(lower.bearing)
    ]
    touching = {(stop.moving, stop.still) for stop in meetings if stop.travel <= MARGIN}
    return min((stop for stop in meetings if (stop.moving, stop.still) not in touching), default=None)
