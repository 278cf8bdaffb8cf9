"""The active wire as a row of stretches, each with its diameter and its pitch free and closed.

The load curve and the shape under load both come from here. A plain cylinder is one stretch,
and then every figure is the handbook's.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.units import LENGTH, show
from springcad.model.ends import Ends
from springcad.model.winding import LEAST_AIR, Winding

if TYPE_CHECKING:
    from springcad.model.spring import Spring

_STRETCHES_PER_TURN = 24
_MOST_STRETCHES = 2000
_STEEPEST_LEAD = math.radians(60)


@dataclass(frozen=True, eq=False)
class Coils:
    """Arrays with one entry a stretch, from the bottom up."""

    position: Array  # active turns below the stretch's sample point
    turns: Array
    diameter: Array
    fixed_pitch: Array  # that of its pitch zone, or NaN where it takes up the rest of the length
    solid_pitch: Array
    free_pitch: Array
    solid_length: float
    closed_radius: Array | None = None  # of a shaped spring: `Winding` coefficients known to close that far

    @property
    def edges(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self.turns)])


def lay_out(spring: "Spring") -> Coils:
    """The spring's stretches, or an error if its lengths and pitches do not fit together."""
    position, turns, diameter, slope, fixed_pitch = _sample(spring)
    wire = spring.wire
    solid_pitch = wire.stack_height(slope, diameter)
    if np.any(too_tight := fixed_pitch < solid_pitch * (1 - 1e-9)):
        pitch = fixed_pitch[too_tight][0]
        raise SpringError(
            f"pitch_zones has a pitch of {show(pitch, LENGTH)}, at which the coils would overlap. "
            f"Use at least {show(solid_pitch[fixed_pitch == pitch].max(), LENGTH, rounding='up')}.",
            "pitch_zones",
        )
    ends = sum(end.solid_wires * thickness for end, _, thickness in _each_end(spring))
    coils = Coils(
        position, turns, diameter, fixed_pitch, solid_pitch, solid_pitch, float(turns @ solid_pitch + ends)
    )
    if len(spring.diameters) > 1:
        coils = _with_collisions(spring, coils)
    _check_free_length(spring, coils)
    return replace(coils, free_pitch=_free_pitch(spring, coils))


def _sample(spring: "Spring") -> tuple[Array, ...]:
    """Position, turns, diameter, radial step a turn and fixed pitch of every stretch."""
    active, diameters = spring.active_coils, spring.diameters
    zones = spring.pitch_zones
    zone_ends = np.cumsum([zone.coils or 0.0 for zone in zones] or [active])
    pitches = np.array([zone.pitch or np.nan for zone in zones] or [np.nan])
    if len(diameters) == 1:
        turns = np.diff(zone_ends, prepend=0.0) if zones else zone_ends
        return zone_ends - turns / 2, turns, np.full(len(turns), diameters[0]), np.zeros(len(turns)), pitches
    corners = np.linspace(0, active, len(diameters))
    breaks = np.sort(np.concatenate([corners, zone_ends[:-1]]))
    density = min(_STRETCHES_PER_TURN, _MOST_STRETCHES / active)
    pieces = []
    for start, end in pairwise(breaks[np.diff(breaks, prepend=-1.0) > 1e-9]):
        # Simpson's rule makes the rate exact, and samples the largest and smallest coil themselves.
        count = 2 * max(math.ceil(density * (end - start) / 2), 16)
        at = np.linspace(start, end, count + 1)
        weights = np.array([1, *[4, 2] * (count // 2 - 1), 4, 1]) * (end - start) / (3 * count)
        diameter = np.interp(at, corners, diameters)
        slope = abs(diameter[-1] - diameter[0]) / (2 * (end - start))
        pitch = pitches[np.searchsorted(zone_ends, (start + end) / 2)]
        pieces.append([at, weights, diameter, np.full(count + 1, slope), np.full(count + 1, pitch)])
    return tuple(np.concatenate(pieces, axis=1))


def _each_end(spring: "Spring") -> list[tuple[Ends, int, float]]:
    """Type, index of the next stretch, and wire thickness of the bottom and the top end."""
    return [
        (ends, index, float(spring.wire.inner_thickness(spring.diameters[index])))
        for ends, index in ((spring.ends, 0), (spring.top_ends, -1))
    ]


def _free_length(spring: "Spring", coils: Coils, rest_pitch: float) -> float:
    pitch = _pitch(coils, rest_pitch)
    # The half coil of an open, ground end has its neighbour's pitch (Shigley).
    open_ends = sum(
        0.5 * max(pitch[index] - max(thickness, coils.solid_pitch[index]), 0.0)
        for ends, index, thickness in _each_end(spring)
        if ends is Ends.OPEN_GROUND
    )
    return coils.solid_length + float(coils.turns @ (pitch - coils.solid_pitch)) + open_ends


def _pitch(coils: Coils, rest_pitch: float) -> Array:
    return np.maximum(np.where(np.isnan(coils.fixed_pitch), rest_pitch, coils.fixed_pitch), coils.solid_pitch)


def _free_pitch(spring: "Spring", coils: Coils) -> Array:
    """Newton's method from above; the length is convex and piecewise linear in the pitch."""
    rest = np.isnan(coils.fixed_pitch)
    pitch = coils.solid_pitch.max() + spring.free_length / coils.turns[rest].sum()
    step = 1e-6 * spring.wire.thickness
    for _ in range(60):
        length = _free_length(spring, coils, pitch)
        gain = (_free_length(spring, coils, pitch + step) - length) / step
        if abs(length - spring.free_length) < 1e-13 * spring.free_length or gain <= 0:
            break
        pitch -= (length - spring.free_length) / gain
    return _pitch(coils, pitch)


def _with_collisions(spring: "Spring", coils: Coils) -> Coils:
    """Lengthen the solid length where nesting coils meet an end coil, or each other across a barrel."""
    winding = Winding(spring)
    if spring.free_length > _free_length(spring, coils, 0):
        coils = replace(coils, free_pitch=_free_pitch(spring, coils))
    free, closed = (winding.spread(coils.edges, pitch) for pitch in (coils.free_pitch, coils.solid_pitch))
    radius = winding.widened(np.where(winding.in_closed_end, closed, free), closed)
    coils = replace(coils, closed_radius=radius)
    tightest = winding.tightest_pitch(radius, LEAST_AIR * spring.wire.size)
    excess = winding.length(radius, tightest) - coils.solid_length
    if excess <= 0:
        return coils
    over = winding.spline(tightest)(coils.position + winding.active_from) - coils.solid_pitch
    share = np.maximum(over, 1e-9)
    solid_pitch = coils.solid_pitch + excess * share / (coils.turns @ share)
    return replace(coils, solid_pitch=solid_pitch, solid_length=coils.solid_length + excess)


def _check_free_length(spring: "Spring", coils: Coils) -> None:
    opening = f"free_length = {show(spring.free_length, LENGTH)}"
    shortest = _free_length(spring, coils, 0.0)
    if spring.free_length <= shortest * (1 + 1e-9):
        cause = (
            f"leaves no travel: the solid length is {show(shortest, LENGTH)}"
            if shortest == coils.solid_length
            else "leaves no room for the run without a pitch: closed, it makes the spring "
            f"{show(shortest, LENGTH)}"
        )
        raise SpringError(
            f"{opening} {cause}. Use at least {show(1.02 * shortest, LENGTH, rounding='up')}, "
            "or fewer coils or thinner wire.",
            "free_length",
        )
    steepest = math.pi * coils.diameter * math.tan(_STEEPEST_LEAD)
    limit = f"at over {math.degrees(_STEEPEST_LEAD):.0f} degrees, which is a bent rod and no spring"
    if np.any(too_steep := coils.fixed_pitch > steepest):
        raise SpringError(
            f"pitch_zones has a pitch of {show(coils.fixed_pitch[too_steep][0], LENGTH)}, at which the wire "
            f"climbs {limit}. Use at most {show(steepest[too_steep].min(), LENGTH, rounding='down')}.",
            "pitch_zones",
        )
    longest = _free_length(spring, coils, steepest[np.isnan(coils.fixed_pitch)].min())
    if spring.free_length > longest:
        raise SpringError(
            f"{opening} makes the wire climb {limit}. Check the units, or use at most "
            f"{show(longest, LENGTH, rounding='down')}, or more coils.",
            "free_length",
        )
