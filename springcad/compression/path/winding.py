"""The wire's path as smooth functions of the turn, and the tightest pitch at which it clears itself.

Radius and pitch are cubic B-splines on one set of knots, so any step in their coefficients comes
out eased. Adding to the tightest pitch only moves coils apart, so every model built on it is clear.

How the tightest pitch is found. Two places on the wire can only touch if they are a whole number of turns
apart, and the rise that they need follows from the difference in their radii (`clearing_rise`). On a
cylinder or an even cone, that rise is the pitch. Where the taper changes, a coil also meets coils of
another taper, or several turns away. So the wire is sampled, every pair of samples above one another is
measured, and what a pair lacks is shared out over the pitch between them (`_lacking_pitch`). That is
repeated a fixed number of times, and a last pass adds all that still lacks: the result is always clear,
though it is not proven to be the very lowest.
"""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from springcad.compression.path.layout import Layout
from springcad.core.arrays import Array, Indices, Mask
from springcad.core.bspline import Spline, clamped_knots, greville, local_basis
from springcad.geometry.stacking import LEAST_CLEARANCE, clearing_rise

Tips = tuple[float, float]  # thickness of the bottom and the top tip, if ground

GROUND_TIP = 0.25  # of the wire's thickness; it makes a closed end bear over 270 degrees
_DEGREE = 3
_CELLS_PER_TURN = 8  # a cubic spans four cells, so a step in pitch or taper is eased over half a turn
_SAMPLES_PER_TURN = 32  # four a cell
# The share of what lacks that each pass adds. Overlapping pairs ask for the same rise, so adding it all
# at once would add it twice. Any shares give a clear result; small ones first give a lower one.
_REPAIR_SHARES = (0.3, 0.3, 0.4, 0.5, 0.7, 1.0, 1.0, 1.0)
_FLAT_TURNS = 0.8  # a ground face reaches 0.75 turns (see GROUND_TIP), and the wire must rise off it
_CLEAR_RISE = 1.8  # wire thicknesses; keystone and slope never make a coil as tall as this
_ROUNDING = 1e-9  # relative; what is equal but for the last digits must not decide which coils rise
_LEAST_TURNS = 0.01  # of wire that may rise between a pair, below which the share would be boundless


def closed_cylinder_length(layout: Layout) -> float:
    """Returns what `Winding.length` gives for a cylinder at its tightest pitch, without the splines."""
    wire = layout.wire
    radius = np.array(layout.diameters) / 2
    pitch = clearing_rise(wire, 0.0, radius, 0.0, LEAST_CLEARANCE * wire.size)
    half = wire.half_height(2 * radius) / np.hypot(1, pitch / (2 * np.pi * radius))
    halves = sum(2 * GROUND_TIP - 1 if end.ground else 1 for end in layout.end_pair)
    return float((layout.total_coils * pitch + halves * half)[0])


class Winding:
    """Arrays with one entry a spline coefficient. Turns count from the bottom tip; lengths are in mm.

    `at` is the turn at which each coefficient acts, and `weights` its integral: `weights @ pitch` is a rise.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.wire = layout.wire
        self.turns = layout.total_coils
        bottom, top = layout.end_pair
        self.active_from = bottom.inactive_coils
        self.active_to = self.turns - top.inactive_coils
        # A knot lies on each end of the active coils, and on each corner of the outline.
        corners = self.active_from + np.array(
            [0, layout.active_coils] if layout.is_cylinder else layout.corners
        )
        density = _CELLS_PER_TURN / min(layout.active_coils, 1)
        cells = [
            math.ceil(_CELLS_PER_TURN * bottom.inactive_coils),
            *(max(math.ceil(density * turns - 1e-9), _DEGREE + 1) for turns in np.diff(corners)),
            math.ceil(_CELLS_PER_TURN * top.inactive_coils),
        ]
        spans = zip(pairwise([0, *corners, self.turns]), cells, strict=True)
        breaks = [np.linspace(start, end, count, endpoint=False) for (start, end), count in spans]
        self.knots = clamped_knots(np.concatenate([*breaks, [self.turns]]), _DEGREE)
        self.at = greville(self.knots, _DEGREE)
        self._starts = self.knots[: -_DEGREE - 1]
        self._ends = self.knots[_DEGREE + 1 :]
        self.weights = (self._ends - self._starts) / (_DEGREE + 1)
        self.in_closed_end = self._near_ends(bottom.closed_coils, top.closed_coils)
        self.radius = self._eased_radius(on_corners=1 + np.cumsum(cells[:-2])[1:])

    def spline(self, coefficients: Array) -> Spline:
        return Spline(self.knots, coefficients)

    def _near_ends(self, bottom: float, top: float) -> Mask:
        """Returns the coefficients that have any say within so many turns of the bottom or of the top tip."""
        return (self._starts < bottom - 1e-9) | (self._ends > self.turns - top + 1e-9)

    def _eased_radius(self, on_corners: Indices) -> Array:
        radii = np.array(self.layout.diameters) / 2
        radius = np.interp(self.at, self.active_from + self.layout.corners, radii)
        # Easing would cut the belly off a barrel; three equal coefficients reach it exactly.
        for corner, before, here, after in zip(on_corners, radii, radii[1:], radii[2:], strict=False):
            if (here - before) * (after - here) < 0:
                radius[corner - 1 : corner + 2] = here
        return radius

    def spread(self, edges: Array, values: Array) -> Array:
        """Returns as coefficients the local means of values that are constant between the `edges`."""
        half = (self.at[2:] - self.at[:-2]).max() / 4
        low = np.clip(self.at - self.active_from - half, 0, edges[-1] - 1e-6)
        high = np.clip(self.at - self.active_from + half, 1e-6, edges[-1])
        running = np.concatenate([[0.0], np.cumsum(values * np.diff(edges))])
        return (np.interp(high, edges, running) - np.interp(low, edges, running)) / (high - low)

    def widened(self, free_pitch: Array, pitch: Array) -> Array:
        """Returns the radius at which each turn holds as much wire as it did when free."""
        return np.sqrt(self.radius**2 + (free_pitch**2 - pitch**2) / (2 * np.pi) ** 2)

    def seat_offsets(self, radius: Array, pitch: Array, tips: Tips) -> tuple[float, float]:
        """Returns the heights from the bottom seat up to the centreline's start, and from its end up to the
        top seat.
        """
        offsets = []
        spiral = np.diff(radius) / np.diff(self.at)
        level = np.hypot(2 * np.pi * radius, np.append(spiral, spiral[-1]))
        halves = self.wire.half_height(2 * self.radius) / np.hypot(1, pitch / level)
        for end, tip, step in zip(self.layout.end_pair, tips, (1, -1), strict=True):
            half = halves[::step]
            if end.ground:
                offsets.append(float((2 * tip - 1) * half[0]))
            else:  # in a flat cone, a later and thicker coil can be the lowest
                risen = np.concatenate([[0.0], np.cumsum((pitch * self.weights)[::step])[:-1]])
                offsets.append(float((half - risen).max()))
        return offsets[0], offsets[1]

    def length(self, radius: Array, pitch: Array, tips: Tips = (GROUND_TIP, GROUND_TIP)) -> float:
        return float(self.weights @ pitch) + sum(self.seat_offsets(radius, pitch, tips))

    def tightest_pitch(self, radius: Array, clearance: float) -> Array:
        """Returns the least pitch that keeps `clearance` between coils and lifts the wire off the ground
        faces.
        """
        stacked = clearing_rise(self.wire, 0.0, self.radius, 0.0, clearance)
        if self.layout.is_cylinder:  # widening only moves a cylinder's coils apart
            return stacked
        slope = abs(self.spline(radius).derivative()(self.at))
        under_flat = self._near_ends(*(_FLAT_TURNS if end.ground else 0 for end in self.layout.end_pair))
        nested = np.minimum(clearing_rise(self.wire, slope, self.radius, slope, clearance), stacked)
        pitch = np.where(self.in_closed_end | under_flat, stacked, nested)
        if self.layout.telescopes:
            pitch = self._telescoped(radius, stacked, clearance)
        highest = np.maximum(stacked, pitch)
        pairs = self._pairs(radius, clearance)
        for share in _REPAIR_SHARES:
            lacking = self._lacking_pitch(pairs, pitch, pitch < stacked * (1 - _ROUNDING))
            pitch = np.minimum(pitch + share * lacking, highest)
        return pitch + self._lacking_pitch(pairs, pitch, np.ones(len(pitch), dtype=bool))

    def _telescoped(self, radius: Array, stacked: Array, clearance: float) -> Array:
        """Returns the pitch of a cone that is two wires high.

        The bottom end coil lies flat, and steps up onto its own tip in its last half turn. The wire stays
        up until it has spiralled clear of that coil, and then sinks back to the seat. The top mirrors this.
        """
        pitch = np.zeros(len(radius))
        steps = [
            np.flatnonzero(self._ends < 1 + 1e-9)[-1],
            np.flatnonzero(self._starts > self.turns - 1 - 1e-9)[0],
        ]
        pitch[steps] = stacked[steps] / self.weights[steps]
        turn = np.linspace(0, self.turns - 1, math.ceil(_SAMPLES_PER_TURN * self.turns))
        offset = abs(self.spline(radius)(turn + 1) - self.spline(radius)(turn))
        clear = turn[offset > self.wire.width + clearance]
        if len(clear):
            sinking = (self._starts >= clear[0] + 1) & (self._ends <= clear[-1])
            if sinking.any():
                pitch[sinking] = -stacked[steps].min() / self.weights[sinking].sum()
        return pitch

    def _pairs(self, radius: Array, clearance: float) -> "_Pairs":
        # The second column of samples counts from the top tip, so that both tips meet their neighbours.
        upwards = np.arange(math.floor(self.turns * _SAMPLES_PER_TURN) + 1) / _SAMPLES_PER_TURN
        turn = np.stack([upwards, self.turns - upwards[::-1]], axis=1)
        r = self.spline(radius)(turn)
        slope = abs(self.spline(radius).derivative()(turn))
        free_radius = np.interp(turn, self.at, self.radius)

        @cache
        def needed_rise(apart: int) -> Array:
            return clearing_rise(
                self.wire,
                _least_nearby(r[apart:] - r[:-apart]),
                np.minimum(free_radius[apart:], free_radius[:-apart]),
                np.maximum(slope[apart:], slope[:-apart]),
                clearance,
            )

        outer_knots = self.spline(radius).integral().knots
        return _Pairs(turn, local_basis(outer_knots, _DEGREE + 1, turn.ravel()), needed_rise)

    def _lacking_pitch(self, pairs: "_Pairs", pitch: Array, may_rise: Mask) -> Array:
        """Returns what to add to each coefficient that `may_rise` for every sampled turn to clear all above
        it.
        """
        turn = pairs.turn
        indices, values = pairs.integral_basis
        # The height of each sample, and the turns below it that may rise: both (samples, 2).
        z, rising = (
            (self.spline(slope).integral().poles[indices] * values).sum(axis=0).reshape(turn.shape)
            for slope in (pitch, may_rise.astype(float))
        )
        lacking = np.zeros(len(pitch))
        for apart in range(_SAMPLES_PER_TURN, len(turn), _SAMPLES_PER_TURN):
            rise = z[apart:] - z[:-apart]
            if rise.min() > _CLEAR_RISE * self.wire.thickness:
                break
            # A pair with next to nothing between it that may rise has to wait for the last pass.
            turns = rising[apart:] - rising[:-apart]
            needed = pairs.needed_rise(apart)  # none where the two pass each other, up or down
            short = np.where((turns > _LEAST_TURNS) & (needed > 0), needed - rise, 0.0) / np.maximum(
                turns, _LEAST_TURNS
            )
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
    """Returns the least size of a sampled offset up to the next sample either way: square edges meet
    abruptly.
    """
    between = np.where(offset[1:] * offset[:-1] > 0, np.minimum(abs(offset[1:]), abs(offset[:-1])), 0.0)
    return np.minimum(np.concatenate([between, abs(offset[-1:])]), np.concatenate([abs(offset[:1]), between]))
