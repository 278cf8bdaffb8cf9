"""The active wire as a row of segments, each with its diameter and its pitch free and closed.

The load curve and the shape under load both start from here. A plain cylinder is one segment,
and then every figure is the handbook's.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from springcad.compression.path.ends import EndPair
from springcad.compression.path.layout import Layout
from springcad.compression.path.winding import Winding, closed_cylinder_length
from springcad.core.arrays import Array, Real
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.roots import find_root
from springcad.geometry.stacking import LEAST_CLEARANCE
from springcad.wire.coil.response import flat_compliance

MODEL_EXCESS = 0.01  # by which a model at solid may be longer than the solid length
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
    gap_share: Array | None = None  # for a constant rate: each segment's gap over the widest

    @property
    def pitch(self) -> float:
        """The free pitch of the coils that have none of their own; the least, if it varies."""
        return float(self.free_pitch[np.isnan(self.fixed_pitch)].min())

    @property
    def edges(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self.turns)])


def handbook_solid_length(active_height: Real, end_pair: EndPair, thicknesses: tuple[Real, Real]) -> Real:
    """Returns the height of the closed active coils, plus each end's share in its own wire thickness, in mm.

    For a cylinder of round wire this is table 1 of the SMI handbook.

    >>> from springcad.compression.path.ends import End
    >>> handbook_solid_length(8 * 2.0, (End(1, ground=True), End(1, ground=False)), (2.0, 2.0))
    21.0
    """
    return active_height + end_pair[0].solid_wires * thicknesses[0] + end_pair[1].solid_wires * thicknesses[1]


def even_pitch(
    free_length: Real, solid_length: Real, active_coils: Real, solid_pitch: Real, end_pair: EndPair
) -> Real:
    """Returns a cylinder's free pitch, in mm: the active coils and those of open ends share the travel."""
    return solid_pitch + (free_length - solid_length) / (
        active_coils + sum(end.open_coils for end in end_pair)
    )


def lay_out(layout: Layout) -> Coils:
    """Returns the spring's segments, or an error if its lengths and pitches do not fit together."""
    coils = stacked(layout)
    _check_free_length(layout, coils)
    return opened(layout, coils)


def stacked(layout: Layout) -> Coils:
    """Returns the segments with their solid pitch. `opened` gives them their free one."""
    position, turns, diameter, slope, fixed_pitch = _sample(layout)
    solid_pitch = layout.wire.stack_height(slope, diameter)
    too_tight = fixed_pitch < solid_pitch * (1 - 1e-9)
    if np.any(too_tight):
        pitch = fixed_pitch[too_tight][0]
        limit = solid_pitch[fixed_pitch == pitch].max()
        raise SpringError(Message("coils.zone-overlaps", pitch=pitch, limit=limit), "pitch_zones")
    solid_length = float(handbook_solid_length(turns @ solid_pitch, layout.end_pair, layout.end_thicknesses))
    coils = Coils(position, turns, diameter, fixed_pitch, solid_pitch, solid_pitch, solid_length)
    if layout.is_cylinder:
        # The handbook ignores the wire's slope, which counts where tall wire is wound on a small coil.
        excess = max(_least_solid_length(closed_cylinder_length(layout)) - solid_length, 0.0)
        return replace(
            coils, solid_pitch=solid_pitch + excess / layout.active_coils, solid_length=solid_length + excess
        )
    if layout.constant_rate:  # coils close together if each has a gap in proportion to its compliance
        compliance = flat_compliance(layout.wire, diameter, 1.0)
        coils = replace(coils, gap_share=compliance / compliance.max())
    return _with_collisions(layout, coils)


def _least_solid_length(model_length: float) -> float:
    """Returns the least solid length that a model so long allows.

    A tenth of the allowance is kept for the widening of the coils under load.
    """
    return model_length / (1 + 0.9 * MODEL_EXCESS)


def steepest_pitch(coils: Coils) -> Array:
    return math.pi * coils.diameter * math.tan(math.radians(_STEEPEST_LEAD))


def _sample(layout: Layout) -> tuple[Array, ...]:
    """Returns the position, turns, diameter, radial step a turn and fixed pitch of every segment."""
    active = layout.active_coils
    diameters = layout.diameters
    zones = layout.zones
    corners = layout.corners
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


def length_at_pitch(layout: Layout, coils: Coils, rest_pitch: float) -> float:
    """Returns the free length, if the coils without a pitch of their own have this one."""
    pitch = _pitch(coils, rest_pitch)
    open_ends = sum(
        end.open_coils * max(pitch[index] - max(thickness, coils.solid_pitch[index]), 0.0)
        for end, index, thickness in zip(layout.end_pair, (0, -1), layout.end_thicknesses, strict=True)
    )
    return coils.solid_length + float(coils.turns @ (pitch - coils.solid_pitch)) + open_ends


def _pitch(coils: Coils, rest_pitch: float) -> Array:
    if coils.gap_share is not None:  # then `rest_pitch` is the widest gap
        return coils.solid_pitch + rest_pitch * coils.gap_share
    return np.maximum(np.where(np.isnan(coils.fixed_pitch), rest_pitch, coils.fixed_pitch), coils.solid_pitch)


def opened(layout: Layout, coils: Coils) -> Coils:
    """Returns the coils with the pitch that makes up the free length; closed, if there is no room for any."""

    def excess(pitch: float) -> float:
        return length_at_pitch(layout, coils, pitch) - layout.free_length

    if excess(0.0) >= 0:
        return replace(coils, free_pitch=_pitch(coils, 0.0))
    if len(coils.turns) == 1:
        pitch = even_pitch(
            layout.free_length, coils.solid_length, coils.turns, coils.solid_pitch, layout.end_pair
        )
        return replace(coils, free_pitch=np.asarray(pitch))
    if coils.gap_share is None:
        share = np.isnan(coils.fixed_pitch)
    else:
        share = coils.gap_share
    enough = float(coils.solid_pitch.max() + layout.free_length / (coils.turns @ share))
    return replace(coils, free_pitch=_pitch(coils, find_root(excess, 0.0, enough, 1e-14)))


def _with_collisions(layout: Layout, coils: Coils) -> Coils:
    """Returns the coils with a longer solid length, where nesting coils meet an end coil, or each other
    across a barrel.
    """
    winding = Winding(layout)
    coils = opened(layout, coils)
    free, closed = (winding.spread(coils.edges, pitch) for pitch in (coils.free_pitch, coils.solid_pitch))
    radius = winding.widened(np.where(winding.in_closed_end, closed, free), closed)
    coils = replace(coils, closed_radius=radius)
    tightest = winding.tightest_pitch(radius, LEAST_CLEARANCE * layout.wire.size)
    length = winding.length(radius, tightest)
    model_pitch = winding.spline(tightest)(coils.position + winding.active_from)
    if layout.telescopes:
        flat = layout.flat_height  # as makers state it, where the model bears that out
        if _least_solid_length(length) <= flat:
            solid_length = flat
        else:
            solid_length = length
        return replace(coils, solid_pitch=model_pitch, solid_length=solid_length)
    excess = length - coils.solid_length
    if excess <= 0:
        return coils
    share = np.maximum(model_pitch - coils.solid_pitch, 1e-9)
    solid_pitch = coils.solid_pitch + excess * share / (coils.turns @ share)
    return replace(coils, solid_pitch=solid_pitch, solid_length=coils.solid_length + excess)


def _check_free_length(layout: Layout, coils: Coils) -> None:
    length = layout.free_length
    shortest = length_at_pitch(layout, coils, 0.0)
    if length <= shortest * (1 + 1e-9):
        if shortest == coils.solid_length:
            code = "coils.no-travel"
        else:
            code = "coils.no-room"
        raise SpringError(
            Message(code, length=length, shortest=shortest, limit=1.02 * shortest), "free_length"
        )
    steepest = steepest_pitch(coils)
    too_steep = coils.fixed_pitch > steepest
    if np.any(too_steep):
        figures = {"pitch": coils.fixed_pitch[too_steep][0], "limit": steepest[too_steep].min()}
        raise SpringError(Message("coils.zone-too-steep", angle=_STEEPEST_LEAD, **figures), "pitch_zones")
    if coils.gap_share is not None:
        steepest = (steepest - coils.solid_pitch) / coils.gap_share
    longest = length_at_pitch(layout, coils, steepest[np.isnan(coils.fixed_pitch)].min())
    if length > longest:
        raise SpringError(
            Message("coils.too-steep", length=length, angle=_STEEPEST_LEAD, limit=longest), "free_length"
        )
