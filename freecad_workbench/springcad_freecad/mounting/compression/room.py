"""The room that the parts leave a spring in one place: its walls, and what its ends can stand on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from springcad.core.arrays import Array, Indices, Mask
from springcad.geometry.coil_sweep import CoilSweep
from springcad_freecad.mounting.measuring.bearing import Bearing, overlap
from springcad_freecad.mounting.measuring.cells import MARGIN, Cells, Ring, free_rings
from springcad_freecad.mounting.measuring.obstacles import PartName
from springcad_freecad.mounting.measuring.stops import Stop

_DIGITS = 5  # of a mm, so that a bore of 22 is not one of 21.9999999
_SAME_WALL = 0.05  # a round face whose diameter is within this share of the tightest one guides too


@dataclass(frozen=True, eq=False)
class Room:
    """All is in mm, from the spring's bottom end and its axis, and was measured out to `reach`.

    `owners` has each cell's index in `parts`, and `is_with_top` whether it moves with the top seat.
    `radius` is that of the spring's bottom coil, or 0 for a spring that is yet to be made.
    """

    gap: float
    reach: float
    radius: float
    cells: Cells
    owners: Indices
    parts: tuple[PartName, ...]
    is_with_top: Mask
    bearings: tuple[Bearing, Bearing]
    unmeasured: tuple[PartName, ...]
    stop: Stop | None
    is_shim_assumed: bool  # the bottom bearing is the seat under a shim that the model lacks
    is_bent: bool = False  # then it holds only the walls at both ends, each about its own axis

    @cached_property
    def air(self) -> Ring | None:
        """The free ring from seat to seat that the spring is meant for, or None if there is none."""
        rings = free_rings(self.cells, self.reach)
        seated = [ring for ring in rings if self._seat_width(ring) > 0]
        around_spring = [ring for ring in seated or rings if ring[0] < self.radius < ring[1]]
        if around_spring:
            return around_spring[0]
        return max(seated, key=lambda ring: (self._is_centred(ring), self._seat_width(ring)), default=None)

    @cached_property
    def faces(self) -> tuple[Ring | None, Ring | None]:
        """The rings of the bottom and the top seat on which a coil in the air stands firm."""
        bottom, top = (bearing.ring_within(self.air or (0, math.inf)) for bearing in self.bearings)
        return bottom, top

    def around(self, radius: float) -> "Room":
        """Return this room for a spring whose bottom coil has this radius."""
        if radius == self.radius or (self.air and self.air[0] < radius < self.air[1]):
            return self
        return replace(self, radius=radius)

    def cells_at(self, gap: float) -> Cells:
        """Return the cells when the top seat has come to this gap. Some then lie beyond the seats."""
        return self.cells.raised(np.where(self.is_with_top, gap - self.gap, 0.0))

    def wall(self, outer: bool) -> Mask:
        """Return which cells lie around the air, or which inside it."""
        inside, outside = self.air or (-math.inf, math.inf)
        return self.cells.near >= outside if outer else self.cells.far <= inside

    @lru_cache(maxsize=1000)  # noqa: B019
    def diameter(
        self, outer: bool, sweep: CoilSweep | None = None, with_corners: bool = False
    ) -> float | None:
        """Return the diameter of the bore or the rod, or None if there is none.

        For a `sweep`, only the wall beside its widest or its narrowest coil counts. Corners are the fillets
        and chamfers at the seats.
        """
        cells = self.cells
        chosen = self.wall(outer)
        if not with_corners:
            at_a_seat = (cells.face_low < MARGIN) | (cells.face_high > self.gap - MARGIN)
            chosen &= ~(cells.leans & at_a_seat)
        if sweep:
            chosen &= _is_beside_extreme_coil(cells, sweep, outer)
        if not chosen.any():
            return None
        radius = cells.near[chosen].min() if outer else cells.far[chosen].max()
        return round(2 * float(radius), _DIGITS)

    @lru_cache(maxsize=1000)  # noqa: B019
    def guides(self, outer: bool) -> bool:
        """Return whether a round wall leaves at most half the gap bare. A short pocket does not."""
        diameter = self.diameter(outer)
        if diameter is None:
            return False
        radii = self.cells.near if outer else self.cells.far
        is_close = np.isclose(2 * radii, diameter, rtol=_SAME_WALL)
        cells = self.cells.where(self.wall(outer) & self.cells.is_round & is_close)
        order = cells.low.argsort()
        covered_to = np.maximum.accumulate(np.append(0.0, cells.high[order]))
        bare = np.append(cells.low[order], self.gap) - covered_to
        return bool(bare.max() <= self.gap / 2 + MARGIN)

    def _seat_width(self, ring: Ring) -> float:
        """Return how much of the narrower seat lies in a ring."""
        faces = [bearing.ring_within(ring) for bearing in self.bearings]
        return min(overlap(face, ring) if face else 0.0 for face in faces)

    def _is_centred(self, ring: Ring) -> bool:
        """Return False for a ring that passes round parts which only stand nearby."""
        inside = self.cells.where(self.cells.far <= ring[0])
        return not len(inside.near) or inside.near.min() == 0 or bool(inside.is_round.any())


@lru_cache(maxsize=64)
def centreline_of(sweep: CoilSweep) -> tuple[Array, Array]:
    """Return the height and the radius of the wire's centre, from tip to tip."""
    turn = np.linspace(0, sweep.turns, round(8 * sweep.turns) + 2)
    return sweep.height(turn), sweep.radius(turn)


def _is_beside_extreme_coil(cells: Cells, sweep: CoilSweep, outer: bool) -> Mask:
    height, radius = centreline_of(sweep)
    extreme = radius.max() if outer else radius.min()
    is_extreme = abs(radius - extreme) < sweep.wire.width / 2
    if is_extreme.all():
        return np.ones(len(cells.low), bool)
    beside = height[is_extreme]
    half_wire = sweep.wire.thickness / 2
    return np.searchsorted(beside, cells.high + half_wire) > np.searchsorted(beside, cells.low - half_wire)
