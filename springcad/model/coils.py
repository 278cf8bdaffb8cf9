"""The active wire as a row of segments, each with its diameter and its pitch free and closed.

The load curve and the shape under load both start from here. A plain cylinder is one segment,
and then every figure is the handbook's.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from springcad.core.arrays import Array, Real
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.roots import find_root
from springcad.model.ends import EndPair
from springcad.model.layout import Layout
from springcad.model.winding import LEAST_CLEARANCE, Winding

_SEGMENTS_PER_TURN = 24
_MOST_SEGMENTS = 2000
_STEEPEST_LEAD = 60  # degrees


@dataclass(frozen=True, eq=False)
class Coils:
    """Arrays with one entry a segment, from the bottom up. Lengths are in mm."""

    position: Array  # active turns below the segment's sample point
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


def handbook_solid_length(active_height: Real, end_pair: EndPair, thicknesses: tuple[Real, Real]) -> Real:
    """The height of the closed active coils, plus each end's share in its own wire thickness, in mm.

    For a cylinder of round wire this is table 1 of the SMI handbook.

    >>> from springcad.model.ends import End
    >>> handbook_solid_length(8 * 2.0, (End(1, ground=True), End(1, ground=False)), (2.0, 2.0))
    21.0
    """
    return active_height + end_pair[0].solid_wires * thicknesses[0] + end_pair[1].solid_wires * thicknesses[1]


def even_pitch(
    free_length: Real, solid_length: Real, active_coils: Real, solid_pitch: Real, end_pair: EndPair
) -> Real:
    """The free pitch of a cylinder, in mm: the active coils and those of open ends share the travel."""
    return solid_pitch + (free_length - solid_length) / (
        active_coils + sum(end.open_coils for end in end_pair)
    )


def lay_out(layout: Layout) -> Coils:
    """The spring's segments, or an error if its lengths and pitches do not fit together."""
    position, turns, diameter, slope, fixed_pitch = _sample(layout)
    solid_pitch = layout.wire.stack_height(slope, diameter)
    if np.any(too_tight := fixed_pitch < solid_pitch * (1 - 1e-9)):
        pitch = fixed_pitch[too_tight][0]
        limit = solid_pitch[fixed_pitch == pitch].max()
        raise SpringError(Message("spring.zone-overlaps", pitch=pitch, limit=limit), "pitch_zones")
    solid_length = float(handbook_solid_length(turns @ solid_pitch, layout.end_pair, layout.end_thicknesses))
    coils = Coils(position, turns, diameter, fixed_pitch, solid_pitch, solid_pitch, solid_length)
    if not layout.is_cylinder:
        coils = _with_collisions(layout, coils)
    _check_free_length(layout, coils)
    return replace(coils, free_pitch=_free_pitch(layout, coils))


def _sample(layout: Layout) -> tuple[Array, ...]:
    """Position, turns, diameter, radial step a turn and fixed pitch of every segment."""
    active, diameters, zones, corners = layout.active_coils, layout.diameters, layout.zones, layout.corners
    zone_ends = np.cumsum([zone.coils or 0.0 for zone in zones] or [active])
    pitches = np.array([zone.pitch or np.nan for zone in zones] or [np.nan])
    if layout.is_cylinder:
        turns = np.diff(zone_ends, prepend=0.0) if zones else zone_ends
        return zone_ends - turns / 2, turns, np.full(len(turns), diameters[0]), np.zeros(len(turns)), pitches
    breaks = np.sort(np.concatenate([corners, zone_ends[:-1]]))
    density = min(_SEGMENTS_PER_TURN, _MOST_SEGMENTS / active)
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


def _free_length(layout: Layout, coils: Coils, rest_pitch: float) -> float:
    pitch = _pitch(coils, rest_pitch)
    open_ends = sum(
        end.open_coils * max(pitch[index] - max(thickness, coils.solid_pitch[index]), 0.0)
        for end, index, thickness in zip(layout.end_pair, (0, -1), layout.end_thicknesses, strict=True)
    )
    return coils.solid_length + float(coils.turns @ (pitch - coils.solid_pitch)) + open_ends


def _pitch(coils: Coils, rest_pitch: float) -> Array:
    return np.maximum(np.where(np.isnan(coils.fixed_pitch), rest_pitch, coils.fixed_pitch), coils.solid_pitch)


def _free_pitch(layout: Layout, coils: Coils) -> Array:
    """The pitch at which the coils without one of their own make up the free length."""
    if len(coils.turns) == 1:
        lengths = layout.free_length, coils.solid_length
        return np.asarray(even_pitch(*lengths, coils.turns, coils.solid_pitch, layout.end_pair))
    enough = float(
        coils.solid_pitch.max() + layout.free_length / coils.turns[np.isnan(coils.fixed_pitch)].sum()
    )
    return _pitch(
        coils, find_root(lambda p: _free_length(layout, coils, p) - layout.free_length, 0.0, enough, 1e-14)
    )


def _with_collisions(layout: Layout, coils: Coils) -> Coils:
    """Lengthen the solid length where nesting coils meet an end coil, or each other across a barrel."""
    winding = Winding(layout)
    if layout.free_length > _free_length(layout, coils, 0):
        coils = replace(coils, free_pitch=_free_pitch(layout, coils))
    free, closed = (winding.spread(coils.edges, pitch) for pitch in (coils.free_pitch, coils.solid_pitch))
    radius = winding.widened(np.where(winding.in_closed_end, closed, free), closed)
    coils = replace(coils, closed_radius=radius)
    tightest = winding.tightest_pitch(radius, LEAST_CLEARANCE * layout.wire.size)
    excess = winding.length(radius, tightest) - coils.solid_length
    if excess <= 0:
        return coils
    over = winding.spline(tightest)(coils.position + winding.active_from) - coils.solid_pitch
    share = np.maximum(over, 1e-9)
    solid_pitch = coils.solid_pitch + excess * share / (coils.turns @ share)
    return replace(coils, solid_pitch=solid_pitch, solid_length=coils.solid_length + excess)


def _check_free_length(layout: Layout, coils: Coils) -> None:
    length, shortest = layout.free_length, _free_length(layout, coils, 0.0)
    if length <= shortest * (1 + 1e-9):
        code = "spring.no-travel" if shortest == coils.solid_length else "spring.no-room"
        raise SpringError(
            Message(code, length=length, shortest=shortest, limit=1.02 * shortest), "free_length"
        )
    steepest = math.pi * coils.diameter * math.tan(math.radians(_STEEPEST_LEAD))
    if np.any(too_steep := coils.fixed_pitch > steepest):
        figures = {"pitch": coils.fixed_pitch[too_steep][0], "limit": steepest[too_steep].min()}
        raise SpringError(Message("spring.zone-too-steep", angle=_STEEPEST_LEAD, **figures), "pitch_zones")
    longest = _free_length(layout, coils, steepest[np.isnan(coils.fixed_pitch)].min())
    if length > longest:
        raise SpringError(
            Message("spring.too-steep", length=length, angle=_STEEPEST_LEAD, limit=longest), "free_length"
        )
