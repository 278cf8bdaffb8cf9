"""The least gap between two parts of one wire, measured along its path.

A kernel calls a solid valid even where it runs into itself, so this is the only check of that.

Probes are spaced along the wire. Each is paired with every other stretch of the centreline that passes near.
The probe's ring is then measured against the section of that stretch, in the plane square to it. The
nearest pairs are measured again at ever closer probes.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from springcad.core.arrays import Array
from springcad.geometry.path_pieces import Screw, divided
from springcad.wire.section import Wire

WIDEST_GAP = 0.5  # of the wire's size; wider gaps are not told apart
_PROBE_STEP = 0.5  # of the wire's size
_TARGETS_A_TURN = 24
_TARGET_STEP = 4.0  # the longest, in wire sizes
_REPEATING_TURNS = 1.25  # beyond so many, a helix meets itself just as it did before
_PROBES_AT_ONCE = 128
_PROJECTIONS = 3
_ZOOMS = 3
_ZOOM = 4  # each zoom spaces the probes so many times more closely
_MOST_ZOOMED = 48
_NINE_POINTS = np.mgrid[-1:2, -1:2].reshape(2, 9)  # a square's corners, and the middles between them


class Stretch(Protocol):
    @property
    def length(self) -> float: ...
    @property
    def turns(self) -> float: ...


class Route(Protocol):
    """A `Path`, or any other centreline that gives its frames by the length along it."""

    @property
    def pieces(self) -> Sequence[Stretch]: ...
    @property
    def joints(self) -> Array: ...
    @property
    def length(self) -> float: ...
    def frames(self, lengths: Array) -> Array: ...


class Closest(NamedTuple):
    """The gap in mm, which is negative where the wire overlaps, and the two places along the wire."""

    gap: float
    place: float
    other_place: float


def closest_approach(path: Route, wire: Wire, rise_at: Callable[[Array], Array]) -> Closest:
    """Returns where the wire is nearest to itself. If it is nowhere near, the gap is `WIDEST_GAP` wires."""
    gauge = _Gauge(path, wire, rise_at)
    widest = WIDEST_GAP * wire.size
    step = _PROBE_STEP * wire.size
    places, others = gauge.near_pairs(_probes(path, step), widest + step)
    if not len(places):
        return Closest(widest, 0.0, path.length)
    places, others = _without_repeats(path, places, others, 2 * step + 2 * gauge.reach)
    gaps, others = gauge.gaps(places, others)
    chosen = _dips(places, others, gaps, step)
    places = places[chosen]
    others = others[chosen]
    each = np.arange(len(chosen))
    offsets = np.arange(-_ZOOM, _ZOOM + 1)
    for _ in range(_ZOOMS):
        step /= _ZOOM
        trials = (places[:, None] + step * offsets).clip(0, path.length)
        gaps, met = gauge.gaps(trials.ravel(), others.repeat(len(offsets)))
        best = each * len(offsets) + gaps.reshape(trials.shape).argmin(axis=1)
        places = trials.ravel()[best]
        others = met[best]
        gaps = gaps[best]
    least = gaps.argmin()
    return Closest(min(float(gaps[least]), widest), float(places[least]), float(others[least]))


def _probes(path: Route, step: float) -> Array:
    """Returns places along the whole wire, but for the middle of its longest helix.

    Whatever else comes near that middle is found by its own probes.
    """
    spans = [(0.0, path.length)]
    index = max(range(len(path.pieces)), key=lambda index: path.pieces[index].turns)
    longest = path.pieces[index]
    if isinstance(longest, Screw) and longest.turns > 2 * _REPEATING_TURNS:
        kept = _REPEATING_TURNS * longest.length / longest.turns
        spans = [(0.0, path.joints[index] + kept), (path.joints[index + 1] - kept, path.length)]
    return np.concatenate([np.linspace(a, b, math.ceil((b - a) / step) + 1) for a, b in spans])


def _without_repeats(path: Route, places: Array, others: Array, margin: float) -> tuple[Array, Array]:
    """Returns the pairs, but only one of those that lie equally far apart inside one helix.

    Their gaps are all the same. A pair is inside if no zoom or projection takes it to the helix's ends.
    """
    is_kept = np.ones(len(places), dtype=bool)
    for piece, (first, last) in zip(path.pieces, pairwise(path.joints), strict=True):
        if not isinstance(piece, Screw) or piece.turns < 1:
            continue
        a_turn = piece.length / piece.turns
        room = np.minimum(np.minimum(places, others) - first, last - np.maximum(places, others))
        inside = np.flatnonzero(room > margin + a_turn / _TARGETS_A_TURN)
        turns_apart = np.rint(abs(places - others)[inside] / a_turn)
        _, distinct = np.unique(turns_apart, return_index=True)
        is_kept[inside] = False
        is_kept[inside[distinct]] = True
    return places[is_kept], others[is_kept]


def _dips(places: Array, others: Array, gaps: Array, step: float) -> list[int]:
    """Returns the pairs with the least gaps, no two of which are neighbours."""
    order = np.argsort(gaps)
    order = order[gaps[order] <= gaps[order[0]] + step]
    chosen: dict[int, tuple[float, float]] = {}
    for index, place, other in zip(
        order.tolist(), places[order].tolist(), others[order].tolist(), strict=True
    ):
        for chosen_place, chosen_other in chosen.values():
            if abs(place - chosen_place) <= 1.5 * step and abs(other - chosen_other) <= 4 * step:
                break
        else:
            chosen[index] = (place, other)
        if len(chosen) == _MOST_ZOOMED:
            break
    return list(chosen)


@dataclass(frozen=True)
class _Gauge:
    path: Route
    wire: Wire
    rise_at: Callable[[Array], Array]

    @cached_property
    def reach(self) -> float:
        """From the centreline to the furthest point of the section, in mm."""
        if self.wire.is_round:
            return self.wire.width / 2
        return math.hypot(self.wire.width, self.wire.thickness + self.rise_at(self._targets).max()) / 2

    @property
    def own_stretch(self) -> float:
        """Places nearer than this along the wire cannot meet unless it folds: half a turn round its reach."""
        return math.pi * self.reach

    def near_pairs(self, probes: Array, gap: float) -> tuple[Array, Array]:
        """Returns each probe with each place where another stretch passes nearest, if within the gap."""
        targets = self._targets
        probe_points = self.path.frames(probes)[:, 0]
        target_points = self.path.frames(targets)[:, 0]
        within = 2 * self.reach + gap + np.diff(targets).max() / 2
        places = []
        others = []
        for first in range(0, len(probes), _PROBES_AT_ONCE):
            points = probe_points[first : first + _PROBES_AT_ONCE]
            low = points.min(axis=0) - within
            high = points.max(axis=0) + within
            boxed = np.flatnonzero(((target_points > low) & (target_points < high)).all(axis=1))
            near = target_points[boxed] - points[0]
            points = points - points[0]
            squares = (points**2).sum(axis=1)[:, None] - 2 * points @ near.T + (near**2).sum(axis=1)
            is_dip = squares < within**2
            is_break = np.diff(boxed) > 1
            rises = squares[:, 1:] >= squares[:, :-1]
            is_dip[:, :-1] &= rises | is_break
            is_dip[:, 1:] &= ~rises | is_break
            probe, target = np.nonzero(is_dip)
            places.append(probes[first + probe])
            others.append(targets[boxed[target]])
        place = np.concatenate(places)
        other = np.concatenate(others)
        is_foreign = abs(place - other) > self.own_stretch
        return place[is_foreign], other[is_foreign]

    @cached_property
    def _targets(self) -> Array:
        longest = _TARGET_STEP * self.wire.size
        steps = [max(_TARGETS_A_TURN * piece.turns, piece.length / longest) for piece in self.path.pieces]
        return divided(self.path.joints, np.ceil(steps))

    def gaps(self, places: Array, others: Array) -> tuple[Array, Array]:
        """Returns the gap from the ring at each place to the wire near the other place, and where that is."""
        frames = self.path.frames(places)
        others, facing = self._projected(frames[:, 0], others, self.path.frames(others))
        points = self._ring(places, frames, facing)
        count = points.shape[1]
        points = points.reshape(-1, 3)
        met, facing = self._projected(points, others.repeat(count), facing.repeat(count, axis=0))
        gaps = self._distance(points, met, facing)
        if not self.wire.is_round:
            gaps -= self.wire.corner_radius
        gaps[abs(met - places.repeat(count)) < self.own_stretch] = np.inf
        return gaps.reshape(-1, count).min(axis=1), others

    def _projected(self, points: Array, places: Array, frames: Array) -> tuple[Array, Array]:
        """Returns the places near these whose sections lie in a plane with the points, and their frames."""
        for _ in range(_PROJECTIONS):
            ahead = ((points - frames[:, 0]) * frames[:, 1]).sum(axis=1)
            places = np.minimum(np.maximum(places + ahead, 0.0), self.path.length)
            frames = self.path.frames(places)
        return places, frames

    def _ring(self, places: Array, frames: Array, facing: Array) -> Array:
        """Returns each section's point nearest to the facing frame, or a rectangle's core: (n, m, 3)."""
        sides = frames[:, 2:]
        if not self.wire.is_round:
            return frames[:, :1] + self._core(self.rise_at(places)) @ sides
        toward = np.einsum("nkc,nc->nk", sides, facing[:, 0] - frames[:, 0])
        distance = np.linalg.norm(toward, axis=1, keepdims=True)
        toward *= self.reach / np.maximum(distance, self.reach)
        return frames[:, :1] + toward[:, None] @ sides

    def _core(self, rise: Array) -> Array:
        """Returns points (n, 9, 2) of the trapezoid that the corner radius grows into the section."""
        wire = self.wire
        slant = rise[:, None] / wire.width
        outward = _NINE_POINTS[0] * (wire.width / 2 - wire.corner_radius)
        half_height = wire.thickness / 2 - slant * outward - wire.corner_radius * np.hypot(1, slant)
        return np.stack(np.broadcast_arrays(outward, _NINE_POINTS[1] * half_height), axis=2)

    def _distance(self, points: Array, places: Array, frames: Array) -> Array:
        """Returns the distance of each point from the section at its place; it is negative inside."""
        ahead, outward, up = np.einsum("nkc,nc->kn", frames[:, 1:], points - frames[:, 0])
        wire = self.wire
        corner = wire.corner_radius
        # The section is a smaller trapezoid, grown all round by the corner radius.
        slant = self.rise_at(places) / wire.width
        beside = abs(outward) - wire.width / 2 + corner
        above = (abs(up) - wire.thickness / 2 + slant * outward) / np.hypot(1, slant) + corner
        outside = np.hypot(np.maximum(beside, 0), np.maximum(above, 0))
        in_plane = outside + np.minimum(np.maximum(beside, above), 0) - corner
        is_past_tip = ((places == 0) & (ahead < 0)) | ((places == self.path.length) & (ahead > 0))
        return np.where(is_past_tip, np.hypot(np.maximum(in_plane, 0), ahead), in_plane)
