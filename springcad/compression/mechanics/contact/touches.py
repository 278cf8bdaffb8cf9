"""Every place where the wire may come to touch a seat or itself, and the welds of a printed spring."""

import math
from typing import NamedTuple

import numpy as np

from springcad.compression.mechanics.contact.rod import Forces, Rod
from springcad.compression.mechanics.contact.stations import Stations
from springcad.compression.path.centreline import Centreline
from springcad.compression.path.fusing import is_fused
from springcad.compression.spring import Spring
from springcad.core.arrays import Array, Indices
from springcad.geometry.stacking import clearing_rise

# Of the wire's thickness. Coils that lean on each other can sink this far, and then meet something else.
_SINKING = 0.7
_WELDS_A_TURN = 6
_WELD_SAMPLES = 48  # a turn


class Touches(NamedTuple):
    """One entry a place. At a seat, `end` is infinite."""

    start: Array
    end: Array
    wrench: Array  # (n, 6): of a unit force square to the surfaces
    gap: Array  # when free, in mm
    closing: Array  # 1 at the top seat, which moves, and else 0
    incline: Array  # of the surfaces, as a sine

    @property
    def forces(self) -> Forces:
        return Forces(self.start, self.end, self.wrench)


class TouchFinder:
    """Arrays with one entry a station that is probed, column by column from the bottom up."""

    def __init__(self, spring: Spring, line: Centreline, stations: Stations, rod: Rod) -> None:
        self.wire = spring.wire
        self.line = line
        self.rod = rod
        probed = stations.probed
        radius = line.radius(stations.turn)
        slope = abs(line.radius.derivative()(stations.turn))
        self.turn = stations.turn[probed]
        self.radius = radius[probed]
        self.slope = slope[probed]
        self.column = np.nonzero(probed)[0]
        self.height = line.height(self.turn)
        # Half the width of the wire's flat faces, and how much further apart the keystone sets them in a mm.
        self.flat = self.wire.width / 2 - self.wire.corner_radius
        self.taper = self.wire.keystone_rise(2 * self.radius) / self.wire.width

        # The height of each station in its column when that is stacked. Coils that nest break the stack.
        rise = self._rise(radius[:, :-1], radius[:, 1:], np.maximum(slope[:, :-1], slope[:, 1:]))
        links = np.where(rise > 0, rise, -2 * line.length) * stations.on_wire[:, 1:]
        stacked = np.cumsum(np.pad(links, ((0, 0), (1, 0))), axis=1)
        self.below = stacked[probed]
        self.above = (stacked[:, -1:] - stacked)[probed]

    def find(self) -> Touches:
        parts = [*self._at_seats(), *self._between_coils()]
        return Touches(*(np.concatenate(values) for values in zip(*parts, strict=True)))

    def _rise(self, lower: Array, upper: Array, slope: Array) -> Array:
        return clearing_rise(self.wire, abs(upper - lower), np.minimum(lower, upper), slope)

    def _at_seats(self) -> list[Touches]:
        lead = self.line.height.derivative()(self.turn) / (2 * np.pi * self.radius)
        half = self.wire.half_height(2 * self.radius) / np.hypot(1, lead)
        seats = ((1.0, self.height, self.below), (-1.0, self.line.length - self.height, self.above))
        parts = []
        for upward, distance, stacked in seats:
            # A ground tip lets the coil on it come up to a thickness nearer.
            at = np.flatnonzero(stacked < (1 + _SINKING) * self.wire.thickness)
            turn = self.turn[at]
            none = np.zeros(len(at))
            for outward in sorted({-self.flat, self.flat}):
                gap = np.maximum(distance - half + self.taper * (outward + self.flat), 0.0)[at]
                wrench = _wrench(self.rod.points(turn, self.radius[at] + outward), none, none + upward)
                parts.append(Touches(turn, none + np.inf, wrench, gap, none + (1 - upward) / 2, none))
        return parts

    def _pairs(self) -> tuple[Indices, Indices, Array, Array]:
        """Return lower and upper stations, the rise at which they touch, and how many coils touch in that."""
        low, high = np.nonzero(np.triu(self.column[:, None] == self.column, 1))
        direct = self._rise(
            self.radius[low], self.radius[high], np.maximum(self.slope[low], self.slope[high])
        )
        stacked = self.below[high] - self.below[low]
        # Stations that are several turns apart touch through the coils between them.
        through = (high == low + 1) & (self.turn[high] - self.turn[low] > 1.5) & (stacked > direct)
        rise = np.where(through, stacked, direct)
        coils = np.where(through, self.turn[high] - self.turn[low], 1.0)
        can_touch = rise > np.maximum(stacked - _SINKING * self.wire.thickness, 0.0)
        return low[can_touch], high[can_touch], rise[can_touch], coils[can_touch]

    def _between_coils(self) -> list[Touches]:
        low, high, rise, coils = self._pairs()
        offset = self.radius[high] - self.radius[low]
        corners = 2 * self.wire.corner_radius
        incline = np.zeros_like(rise)
        if corners:
            incline = np.clip((abs(offset) / coils - 2 * self.flat) / corners, 0.0, 0.999)
        sin = np.where(coils > 1, 0.0, np.sign(offset) * incline)
        start = self.turn[low]
        end = self.turn[high]
        cos = np.sqrt(1 - sin**2)
        middle = (self.radius[low] + self.radius[high]) / 2
        overlap = np.maximum(self.flat - abs(offset) / coils / 2, 0.0)
        gap = self.height[high] - self.height[low] - rise
        parts = []
        for outward, wanted in ((-overlap, slice(None)), (overlap, overlap > 0)):
            point = (self.rod.points(start, middle + outward) + self.rod.points(end, middle + outward)) / 2
            normal_gap = np.maximum(gap + 2 * coils * self.taper[low] * (outward + overlap), 0.0) * cos
            touches = Touches(start, end, _wrench(point, -sin, -cos), normal_gap, 0 * gap, incline)
            parts.append(Touches(*(values[wanted] for values in touches)))
        return parts


def _wrench(point: Array, outward: Array, upward: Array) -> Array:
    """Return the wrenches (n, 6) of forces at points (n, 3) that lie in a plane with the axis."""
    radial = point[:, :2] / np.hypot(*point[:, :2].T)[:, None]
    force = np.column_stack([radial * outward[:, None], upward])
    return np.concatenate([force, np.cross(point, force)], axis=1)


def weld_turns(spring: Spring, line: Centreline) -> Array:
    """Return the turns at which a printed spring is taken as joined to the turn above.

    A long fused run is welded for a turn from each of its ends. Between those, its coils bear on each other.
    """
    low = np.linspace(0, line.turns - 1, max(math.ceil(_WELD_SAMPLES * (line.turns - 1)), -1) + 1)
    fused = np.pad(is_fused(spring.wire, spring.end_pair, line, low, low + 1), 1)
    turns = [np.empty(0)]
    for first, after in np.flatnonzero(np.diff(fused)).reshape(-1, 2):
        start = low[first]
        end = low[after - 1]
        run = np.linspace(start, end, math.ceil(_WELDS_A_TURN * (end - start)) + 1)
        turns.append(run[np.minimum(run - start, end - run) <= 1])
    return np.concatenate(turns)


def weld_forces(turn: Array, line: Centreline, rod: Rod, arm: float) -> Forces:
    """Return three forces and three couples at each weld. A couple is of unit forces `arm` mm apart."""
    point = (rod.points(turn, line.radius(turn)) + rod.points(turn + 1, line.radius(turn + 1))) / 2
    wrench = np.tile(np.diag([1, 1, 1, arm, arm, arm]), (len(turn), 1, 1)).astype(float)
    wrench[:, :3, 3:] = np.cross(point[:, None], np.eye(3))
    return Forces(np.repeat(turn, 6), np.repeat(turn + 1, 6), wrench.reshape(-1, 6))
