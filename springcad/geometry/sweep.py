"""The true surface of any spring in one state: its section, carried along its centreline.

A *place* says where along the wire something is. It runs from 0 to `end`, in a unit that suits the
centreline: turns along a `CoilSweep`, and mm along a `PathSweep`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Mask
from springcad.geometry.section import Section
from springcad.geometry.tips import Tip
from springcad.wire.section import Wire

TIGHTEST_BEND = 0.9  # the most that `Sweep.tightest_bend` may be
FACE_TURNS = 0.75  # about what one polynomial of degree 8 can follow

# Given places (n,) and those one turn further on, it returns where a print joins the two.
Fusing = Callable[[Array, Array], Mask]


class Bending(NamedTuple):
    """The centreline at sample places (n,), with the frames and the keystone rise there."""

    places: Array
    frames: Array
    rise: Array
    speed: Array  # mm of wire for each unit of place
    curvature: Array  # (n, 2): towards outward and towards up, in 1/mm


class Sweep(ABC):
    """What the patches, the solid and the mesh need to know of a spring."""

    wire: Wire
    section: Section
    left_hand: bool  # whether outward, crossed with up, points along the wire and not against it
    clearance: float  # the least gap between coils, mm
    fusing: Fusing | None

    @property
    @abstractmethod
    def tips(self) -> tuple[Tip, Tip]:
        """The bottom tip and the top one."""

    @property
    @abstractmethod
    def bending(self) -> Bending:
        """Samples from tip to tip, close enough to show every change of the centreline."""

    @property
    @abstractmethod
    def tip_heights(self) -> tuple[float, float]:
        """The lowest and the highest z of the plane faces at the two ends, in mm."""

    @abstractmethod
    def frames(self, places: Array) -> tuple[Array, Array]:
        """Returns the origin, the outward and the up direction as rows (n, 3, 3), and the keystone rise."""

    @abstractmethod
    def even_places(self, a_turn: int) -> Array:
        """Returns places from tip to tip, about so many for each full turn of the wire's direction."""

    @property
    @abstractmethod
    def face_breaks(self) -> list[float]:
        """The places at which the solid's curved faces start, meet and end."""

    @abstractmethod
    def mesh_samples(self) -> Array:
        """Returns places from tip to tip at which to judge how fine a mesh must be."""

    @abstractmethod
    def mesh_stations(self, outline: Array) -> Array:
        """Returns the places at which a mesh with these points of the section (m, 2, 2) needs a ring."""

    @property
    def end(self) -> float:
        """The place of the top tip."""
        return self.tips[1].place

    @property
    def flat_reach(self) -> tuple[float, float]:
        """How far along the wire the ground face reaches from each tip; 0 for an end that is not ground."""
        return 0.0, 0.0

    def place(self, places: Array, points: Array) -> Array:
        """Returns points (m, 2, 2) of the section at each place (n,): (n, m, 3)."""
        frames, rise = self.frames(places)
        placed = self.section.at_rise(points, rise) @ frames[:, 1:]
        placed += frames[:, :1]
        return placed

    def centreline(self, points_a_turn: int = 24) -> Array:
        """Returns points (n, 3) of the centreline from tip to tip."""
        frames, _ = self.frames(self.even_places(points_a_turn))
        return frames[:, 0]

    @property
    def tightest_bend(self) -> float:
        """The section's reach towards the centre of curvature, over that distance. At 1 the surface folds."""
        return float((self.bending.curvature @ self.section.polygon(0.3)[:, 1].T).max())

    @cached_property
    def volume(self) -> float:
        """The volume from the section's area and moments, with no reference to patches or mesh."""
        places, frames, rise, speed, curvature = self.bending
        outline = self.section.polygon(0.12, line_parts=8)
        points = self.section.at_rise(outline, rise)
        x = points[..., 0]
        y = self._ground_down(points, frames)
        next_y = np.roll(y, -1, 1)
        mid_x = (x + np.roll(x, -1, 1)) / 2
        mid_y = (y + next_y) / 2
        slices = mid_x * (next_y - y)
        swept = speed * (slices * (1 - curvature[:, :1] * mid_x / 2 - curvature[:, 1:] * mid_y)).sum(1)
        # What the polygon cuts off the arcs is judged at the largest coil, whose section is no blend of two.
        across, up = outline[:, 0].T
        polygon_area = (across + np.roll(across, -1)) @ (np.roll(up, -1) - up) / 2
        true_area = self.wire.coiled_area(self.section.rises[0])
        return float((swept[1:] + swept[:-1]) @ np.diff(places) / 2 * true_area / polygon_area)

    def _ground_down(self, points: Array, frames: Array) -> Array:
        """Returns the up coordinate of the section's points (n, m, 2), cut back to the seats."""
        up = points[..., 1]
        for tip in self.tips:
            if tip.ground:
                slant = (frames[:, 2] @ tip.normal)[:, None]
                room = tip.clearance(frames[:, :1]) / slant
                up = tip.inwards * np.maximum(tip.inwards * up, -room)
        return up
