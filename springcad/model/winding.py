"""The wire's path as smooth functions of the turn, and the tightest pitch at which it clears itself.

Radius and pitch are cubic B-splines on one set of knots, so any step in their coefficients comes
out eased. Adding to the tightest pitch only moves coils apart, so every model built on it is clear.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from springcad.model.bspline import Array, Indices, Mask, Spline, clamped_knots, greville

if TYPE_CHECKING:
    from springcad.model.coils import Coils
    from springcad.model.spring import Spring

Tips = tuple[float, float]  # thickness of the bottom and the top tip, if ground

GROUND_TIP = 0.25  # of the wire's thickness; it makes a closed end bear over 270 degrees
LEAST_AIR = 0.002  # of the wire's size, between coils; surfaces are fitted well within this
_DEGREE = 3
_CELLS_PER_TURN = 8
_SAMPLES_PER_TURN = 32
_REPAIR_PASSES = 6


class Winding:
    """Arrays with one entry a coefficient. Turns count from the bottom tip."""

    def __init__(self, spring: "Spring") -> None:
        self.spring, self.wire, self.turns = spring, spring._wire, spring.total_coils
        self.is_cylinder = len(spring._diameters) == 1
        self.active_from, self.active_to = (
            spring.ends.inactive_coils,
            self.turns - spring.top_ends.inactive_coils,
        )
        legs = max(len(spring._diameters) - 1, 1)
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
        radii = np.array(self.spring._diameters) / 2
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

    def radius_at(self, coils: "Coils", pitch: Array) -> Array:
        """The radius once the stretches have gone from their free pitch to `pitch`."""
        free, now = (self.spread(coils.edges, values) for values in (coils.free_pitch, pitch))
        return self.widened(np.where(self.in_closed_end, now, free), now)

    def seat_offsets(self, radius: Array, pitch: Array, tips: Tips) -> tuple[float, float]:
        """From the bottom seat up to the centreline's start, and from its end up to the top seat."""
        offsets = []
        halves = self.wire.half_height(2 * self.radius) / np.hypot(1, pitch / (2 * np.pi * radius))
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
        level = np.zeros(len(self.at))
        closed = self._clearing_rise(level, self.radius, level, level, air)
        if self.is_cylinder:  # widening only moves a cylinder's coils apart
            return closed
        slope = abs(self.spline(radius).derivative()(self.at))
        pitch = self._clearing_rise(slope, self.radius, slope, level, air)
        under_flat = self._near_ends(self.spring.ends.ground, self.spring.top_ends.ground, 0.8)
        pitch = np.where(self.in_closed_end | under_flat, closed, pitch)
        return self._repaired(radius, pitch, air)

    def _clearing_rise(self, offset: Array, radius: Array, slope: Array, pitch: Array, air: float) -> Array:
        """The rise between two turns that leaves `air`, allowing for the wire's lead and spiral angles.

        `radius` is the free one, at which the wire took its keystone.
        """
        wire, around = self.wire, 2 * np.pi * radius
        thickness = wire.inner_thickness(2 * radius) + air
        lead = np.maximum(1.02 * thickness, pitch) / around
        spiral = slope / around
        # Square edges touch on the inside, where the helix is steeper.
        steeper = radius / (radius - wire.width / 2 + wire.corner_radius)
        taller = (
            thickness * (1 + lead**2 * steeper) / np.hypot(1, lead) - thickness + wire.width * lead * spiral
        )
        wider = wire.width * (np.hypot(1, spiral) - 1) + thickness * lead * spiral
        return wire.stack_height(offset, 2 * radius, wider + air, taller + air)

    def _repaired(self, radius: Array, pitch: Array, air: float) -> Array:
        """Raise the pitch where the slope changes: there a coil meets one that the local rule ignores."""
        # The second row of samples counts from the top tip, so that both tips meet their neighbours.
        upwards = np.arange(math.floor(self.turns * _SAMPLES_PER_TURN) + 1) / _SAMPLES_PER_TURN
        turn = np.stack([upwards, self.turns - upwards[::-1]], axis=1)
        r, slope = self.spline(radius)(turn), abs(self.spline(radius).derivative()(turn))
        # Raising by part of what is lacking, several times, ends lower than by all of it at once.
        active, everywhere = 1.0 - self.in_closed_end, np.ones(len(pitch))
        for shares, may_rise in (([0.5] * _REPAIR_PASSES + [1.0], active), ([1.0], everywhere)):
            rising = self.spline(may_rise).integral()(turn)
            for share in shares:
                pitch = pitch + share * may_rise * self._lacking_pitch(turn, r, slope, rising, pitch, air)
        return pitch

    def _lacking_pitch(
        self, turn: Array, r: Array, slope: Array, rising: Array, pitch: Array, air: float
    ) -> Array:
        """What to add to each coefficient for every sampled turn to clear all those above it."""
        z = self.spline(pitch).integral()(turn)
        local_pitch, free_radius = (np.interp(turn, self.at, values) for values in (pitch, self.radius))
        lacking = np.zeros(len(pitch))
        for apart in range(_SAMPLES_PER_TURN, len(turn), _SAMPLES_PER_TURN):
            low, high = slice(None, -apart), slice(apart, None)
            rise = z[high] - z[low]
            if rise.min() > 1.8 * self.wire.thickness:
                break
            needed = self._clearing_rise(
                _least_nearby(r[high] - r[low]),
                np.minimum(free_radius[high], free_radius[low]),
                np.maximum(slope[high], slope[low]),
                np.maximum(local_pitch[high], local_pitch[low]),
                air,
            )
            short = (needed - rise) / np.maximum(rising[high] - rising[low], 0.05)
            if short.max() > 0:
                # Each coefficient answers for the worst of the pairs that have it between them.
                first = np.searchsorted(turn[high].ravel(), self._starts, side="right")
                last = np.searchsorted(turn[low].ravel(), self._ends, side="left")
                worst = np.maximum.reduceat(np.append(short, 0.0), np.stack([first, last], 1).ravel())[::2]
                np.maximum(lacking, np.where(first < last, worst, 0.0), out=lacking)
        return lacking


def _least_nearby(offset: Array) -> Array:
    """The least size of a sampled offset up to the next sample either way: square edges meet abruptly."""
    between = np.where(offset[1:] * offset[:-1] > 0, np.minimum(abs(offset[1:]), abs(offset[:-1])), 0.0)
    return np.minimum(np.concatenate([between, abs(offset[-1:])]), np.concatenate([abs(offset[:1]), between]))
