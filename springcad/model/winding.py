"""The wire's path as smooth functions of the turn, and the tightest pitch at which it clears itself.

Radius and pitch are cubic B-splines on one set of knots, so any step in their coefficients comes
out eased. Adding to the tightest pitch only moves coils apart, so every model built on it is clear.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from springcad.core.arrays import Array, Indices, Mask
from springcad.core.bspline import Spline, clamped_knots, greville, local_basis

if TYPE_CHECKING:
    from springcad.model.spring import Spring

Tips = tuple[float, float]  # thickness of the bottom and the top tip, if ground

GROUND_TIP = 0.25  # of the wire's thickness; it makes a closed end bear over 270 degrees
LEAST_AIR = 0.002  # of the wire's size, between coils; surfaces are fitted well within this
_DEGREE = 3
_CELLS_PER_TURN = 8
_SAMPLES_PER_TURN = 32
_REPAIR_SHARES = (0.3, 0.3, 0.4, 0.5, 0.7, 1.0, 1.0, 1.0)


class Winding:
    """Arrays with one entry a coefficient. Turns count from the bottom tip."""

    def __init__(self, spring: "Spring") -> None:
        self.spring, self.wire, self.turns = spring, spring.wire, spring.total_coils
        self.is_cylinder = len(spring.diameters) == 1
        self.active_from, self.active_to = (
            spring.ends.inactive_coils,
            self.turns - spring.top_ends.inactive_coils,
        )
        legs = max(len(spring.diameters) - 1, 1)
        cells_a_leg = max(math.ceil(_CELLS_PER_TURN * max(spring.active_coils, 1) / legs), 4)
        below = round(_CELLS_PER_TURN * spring.ends.inactive_coils)
        above = round(_CELLS_PER_TURN * spring.top_ends.inactive_coils)
        breaks = np.concatenate(
            [
                np.arange(below) / _CELLS_PER_TURN,
                np.linspace(self.active_from, self.active_to, cells_a_leg * legs + 1),
                self.turns - np.arange(above)[::-1] / _CELLS_PER_TURN,
            ]
        )
        self.knots = clamped_knots(breaks, _DEGREE)
        self.at = greville(self.knots, _DEGREE)
        self._starts, self._ends = self.knots[: -_DEGREE - 1], self.knots[_DEGREE + 1 :]
        self.weights = (self._ends - self._starts) / (_DEGREE + 1)
        self.in_closed_end = self._near_ends(spring.ends.closed, spring.top_ends.closed, 1 - 1e-9)
        self.radius = self._eased_radius(corners=below + 1 + cells_a_leg * np.arange(1, legs))

    def spline(self, coefficients: Array) -> Spline:
        return Spline(self.knots, coefficients)

    def _near_ends(self, bottom: bool, top: bool, turns: float) -> Mask:
        return (bottom & (self._starts < turns)) | (top & (self._ends > self.turns - turns))

    def _eased_radius(self, corners: Indices) -> Array:
        radii = np.array(self.spring.diameters) / 2
        radius = np.interp(self.at, np.linspace(self.active_from, self.active_to, len(radii)), radii)
        # Easing would cut the belly off a barrel; three equal coefficients reach it exactly.
        for corner, before, here, after in zip(corners, radii, radii[1:], radii[2:], strict=False):
            if (here - before) * (after - here) < 0:
                radius[corner - 1 : corner + 2] = here
        return radius

    def spread(self, edges: Array, values: Array) -> Array:
        """Coefficients for values that are constant between `edges` over the active coils."""
        half = (self.at[2:] - self.at[:-2]).max() / 4
        low = np.clip(self.at - self.active_from - half, 0, edges[-1] - 1e-6)
        high = np.clip(self.at - self.active_from + half, 1e-6, edges[-1])
        running = np.concatenate([[0.0], np.cumsum(values * np.diff(edges))])
        return (np.interp(high, edges, running) - np.interp(low, edges, running)) / (high - low)

    def widened(self, free_pitch: Array, pitch: Array) -> Array:
        """The radius at which each turn holds as much wire as it did when free."""
        return np.sqrt(self.radius**2 + (free_pitch**2 - pitch**2) / (2 * np.pi) ** 2)

    def seat_offsets(self, radius: Array, pitch: Array, tips: Tips) -> tuple[float, float]:
        """From the bottom seat up to the centreline's start, and from its end up to the top seat."""
        offsets = []
        spiral = np.diff(radius) / np.diff(self.at)
        level = np.hypot(2 * np.pi * radius, np.append(spiral, spiral[-1]))
        halves = self.wire.half_height(2 * self.radius) / np.hypot(1, pitch / level)
        for ends, tip, step in zip((self.spring.ends, self.spring.top_ends), tips, (1, -1), strict=True):
            half = halves[::step]
            if ends.ground:
                offsets.append(float((2 * tip - 1) * half[0]))
            else:  # in a flat cone, a later and thicker coil can be the lowest
                risen = np.concatenate([[0.0], np.cumsum((pitch * self.weights)[::step])[:-1]])
                offsets.append(float((half - risen).max()))
        return offsets[0], offsets[1]

    def length(self, radius: Array, pitch: Array, tips: Tips = (GROUND_TIP, GROUND_TIP)) -> float:
        return float(self.weights @ pitch) + sum(self.seat_offsets(radius, pitch, tips))

    def tightest_pitch(self, radius: Array, air: float) -> Array:
        """The least pitch that keeps `air` (mm) between coils and lifts the wire off the ground faces."""
        stacked = self._clearing_rise(0.0, self.radius, 0.0, air)
        if self.is_cylinder:  # widening only moves a cylinder's coils apart
            return stacked
        slope = abs(self.spline(radius).derivative()(self.at))
        under_flat = self._near_ends(self.spring.ends.ground, self.spring.top_ends.ground, 0.8)
        nested = np.minimum(self._clearing_rise(slope, self.radius, slope, air), stacked)
        pitch = np.where(self.in_closed_end | under_flat, stacked, nested)

        # Where the slope changes, a coil meets others than that rule knows of. Raising the pitch by
        # part of what is lacking, several times, ends lower than raising it by all at once.
        pairs = self._pairs(radius, air)
        for share in _REPAIR_SHARES:
            lacking = self._lacking_pitch(pairs, pitch, pitch < stacked)
            pitch = np.minimum(pitch + share * lacking, stacked)
        return pitch + self._lacking_pitch(pairs, pitch, np.ones(len(pitch), dtype=bool))

    def _clearing_rise(self, offset: Array | float, radius: Array, slope: Array | float, air: float) -> Array:
        """The rise between two turns that leaves `air`, allowing for the wire's lead and spiral angles.

        `radius` is the free one, at which the wire took its keystone.
        """
        wire, around = self.wire, 2 * np.pi * radius
        thickness = wire.inner_thickness(2 * radius) + air
        spiral = slope / around
        # Square edges touch on the inside, where the helix is steeper.
        steeper = radius / (radius - wire.width / 2 + wire.corner_radius)
        rise = thickness
        for _ in range(3):
            lead = np.minimum(rise, 2 * thickness) / around
            rise = thickness * (1 + lead**2 * steeper) / np.hypot(1, lead) + wire.width * lead * spiral
        wider = wire.width * (np.hypot(1, spiral) - 1) + thickness * lead * spiral
        return wire.stack_height(offset, 2 * radius, wider + air, rise - thickness + air)

    def _pairs(self, radius: Array, air: float) -> "_Pairs":
        # The second column of samples counts from the top tip, so that both tips meet their neighbours.
        upwards = np.arange(math.floor(self.turns * _SAMPLES_PER_TURN) + 1) / _SAMPLES_PER_TURN
        turn = np.stack([upwards, self.turns - upwards[::-1]], axis=1)
        r, slope = self.spline(radius)(turn), abs(self.spline(radius).derivative()(turn))
        free_radius = np.interp(turn, self.at, self.radius)

        @cache
        def needed_rise(apart: int) -> Array:
            return self._clearing_rise(
                _least_nearby(r[apart:] - r[:-apart]),
                np.minimum(free_radius[apart:], free_radius[:-apart]),
                np.maximum(slope[apart:], slope[:-apart]),
                air,
            )

        outer_knots = self.spline(radius).integral().knots
        return _Pairs(turn, local_basis(outer_knots, _DEGREE + 1, turn.ravel()), needed_rise)

    def _lacking_pitch(self, pairs: "_Pairs", pitch: Array, may_rise: Mask) -> Array:
        """What to add to each coefficient that `may_rise` for every sampled turn to clear all above it."""
        turn, (indices, values) = pairs.turn, pairs.integral_basis
        z, rising = (
            (self.spline(slope).integral().poles[indices] * values).sum(axis=0).reshape(turn.shape)
            for slope in (pitch, may_rise.astype(float))
        )
        lacking = np.zeros(len(pitch))
        for apart in range(_SAMPLES_PER_TURN, len(turn), _SAMPLES_PER_TURN):
            rise = z[apart:] - z[:-apart]
            if rise.min() > 1.8 * self.wire.thickness:
                break
            # A pair with next to nothing between it that may rise has to wait for the last pass.
            turns = rising[apart:] - rising[:-apart]
            short = (pairs.needed_rise(apart) - rise) * (turns > 0.01) / np.maximum(turns, 0.01)
            if short.max() > 0:
                # Each coefficient answers for the worst of the pairs that have it between them.
                first = np.searchsorted(turn[apart:].ravel(), self._starts, side="right")
                last = np.searchsorted(turn[:-apart].ravel(), self._ends, side="left")
                worst = np.maximum.reduceat(np.append(short, 0.0), np.stack([first, last], 1).ravel())[::2]
                np.maximum(lacking, np.where(first < last, worst, 0.0), out=lacking)
        return lacking


class _Pairs(NamedTuple):
    """Sample turns, and the rise that is needed between those a given number of samples apart."""

    turn: Array
    integral_basis: tuple[Indices, Array]
    needed_rise: Callable[[int], Array]


def _least_nearby(offset: Array) -> Array:
    """The least size of a sampled offset up to the next sample either way: square edges meet abruptly."""
    between = np.where(offset[1:] * offset[:-1] > 0, np.minimum(abs(offset[1:]), abs(offset[:-1])), 0.0)
    return np.minimum(np.concatenate([between, abs(offset[-1:])]), np.concatenate([abs(offset[:1]), between]))
