"""The swept surface as B-spline patches: plain arrays that any CAD kernel can take."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Spline, basis_matrix, bernstein, clamped_knots, greville
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.sweep import Sweep
from springcad.geometry.tips import Tip, tips

FIT_TOLERANCE = 4e-4  # of the wire's size; well inside the least clearance between coils
_FACE_TURNS = 0.75  # about what one polynomial of degree 8 can follow
_GROUND_TURNS = 0.8  # past the ground face of a closed end
_EASING = (-0.2, 0.3)  # turns from the last closed coil, between which the pitch eases and needs more poles
# The (degree, spans) that are tried for a face, from the fewest poles to the most.
_POLYNOMIALS = [(degree, 1) for degree in (6, 7, 8, 9)]
_SPLINES = [(5, spans) for spans in (8, 12, 16, 24, 40, 64, 128)]
_SHORTEST_FACE = 0.02  # turns

Span = tuple[float, float]  # from one turn to another
PolesAt = Callable[[Array], Array]  # turns (n,) to the section's poles there (n, poles, 3)


class Net(NamedTuple):
    """A B-spline surface as a kernel takes it: poles (u, v, 3)."""

    u_knots: Array
    v_knots: Array
    poles: Array

    @property
    def degrees(self) -> tuple[int, int]:
        rows, columns, _ = self.poles.shape
        return len(self.u_knots) - rows - 1, len(self.v_knots) - columns - 1


@dataclass(frozen=True, eq=False)
class Patch:
    """A spline along the wire (u, 0 to 1) of Bézier curves round it (v, 0 to 1): poles (u, v, 3)."""

    along: Spline

    def at(self, u: Array, v: Array) -> Array:
        return np.einsum("nj,njc->nc", self.across(v), self.along(u))

    @property
    def net(self) -> Net:
        return Net(self.along.knots, clamped_knots([0, 1], self.along.poles.shape[1] - 1), self.along.poles)

    def across(self, v: Array) -> Array:
        return bernstein(self.along.poles.shape[1] - 1, v)


def fit_patches(sweep: Sweep) -> list[list[Patch]]:
    """Returns, for each length of wire from the bottom up, one patch for each piece of the section.

    The frames of the sweep carry the section's Bézier poles along the wire. A spline is fitted to the path of
    each pole, and the surface is as close as they are. The wedges are left out, where there are any.
    """
    poles = sweep.section.poles
    fitted = _fit_halving(sweep, list(pairwise(_face_breaks(sweep))), partial(sweep.place, points=poles))
    tubes = [fitted[span] for span in sorted(fitted)]
    joints = sweep.place(np.unique(list(fitted)), poles)
    # The first and the last stay exact, to lie in their planes.
    joints[1:-1] = joints[1:-1].round(_decimals(sweep))
    columns = np.cumsum([0] + [len(piece) - 1 for piece in sweep.section.pieces])
    rows = []
    for index, tube in enumerate(tubes):
        net = tube.poles.round(_decimals(sweep))
        net[[0, -1]] = joints[index : index + 2]
        net = np.concatenate([net, net[:, :1]], axis=1)
        rows.append(
            [Patch(Spline(tube.knots, net[:, first : last + 1])) for first, last in pairwise(columns)]
        )
    return rows


def fit_wedge(sweep: Sweep, tip: Tip) -> Patch:
    """Returns the one curved face from the tip to where the centreline passes through the seat.

    Its sides, v = 0 and 1, lie in the seat's plane: what is ground away is not part of the patch.
    """
    level = tip.level
    inwards = tip.inwards
    piece = max(sweep.section.pieces, key=lambda piece: inwards * piece[:, 0, 1].sum())
    degree = len(piece) - 1
    _, at, to_poles, _ = interpolation(degree, 1)
    at = at[: degree + 1]
    half = np.linspace(0, 0.5, 65)
    up = Spline(clamped_knots([0, 1], degree), inwards * piece[:, 0, 1])

    def above_seat(turn: Array) -> Array:
        """Returns the poles (turns, degree + 1, 3) of the arc that is left, from v to 1 - v of the half
        circle.
        """
        frames, _ = sweep.frames(turn)
        depth = inwards * (level - frames[:, 0, 2]) / frames[:, 2, 2]
        v = np.interp(depth, up(half), half)
        v -= (up(v) - depth) / up.derivative()(v)
        kept = bernstein(degree, (v[:, None] + (1 - 2 * v[:, None]) * at).ravel()) @ piece[:, 0]
        return frames[:, :1] + to_poles @ kept.reshape(len(turn), -1, 2) @ frames[:, 1:]

    first, last = sorted([tip.turn, _wedge_end(sweep, tip)])
    (wedge,) = _fit_whole(sweep, [(first, last)], above_seat).values()
    wedge.poles[1:-1] = wedge.poles[1:-1].round(_decimals(sweep))
    wedge.poles[:, [0, -1], 2] = level
    return Patch(wedge)


@lru_cache(maxsize=2)  # the tube and the wedge both ask
def _wedge_end(sweep: Sweep, tip: Tip) -> float:
    """Returns the turn at which the centreline passes through the seat; the tip's, if there is no wedge."""
    if not tip.wedge:
        return tip.turn
    turn = tip.turn
    level = tip.level
    pitch = sweep.height.derivative()
    for _ in range(20):
        beyond = float(sweep.height(turn)) - level
        if abs(beyond) < 1e-10:
            break
        turn -= beyond / float(pitch(turn))
    return turn


def _decimals(sweep: Sweep) -> int:
    """Returns the decimals to keep.

    Rounding to at most 1/30,000 of the wire's size makes a STEP file a fifth smaller.
    """
    return 5 - math.floor(math.log10(sweep.wire.size * 3))


def _fit_halving(sweep: Sweep, spans: list[Span], poles_at: PolesAt) -> dict[Span, Spline]:
    """Returns one polynomial for each face. A face that none can follow is halved, unless it is ground.

    On a face with many knots, Open CASCADE takes the borders for outlines, and TechDraw then draws them.
    """
    bottom_flat, top_flat = sweep.flat_turns
    fitted: dict[Span, Spline] = {}
    whole: list[Span] = []
    while spans:
        fitted |= _fit(sweep, spans, poles_at, _POLYNOMIALS)
        failed = [span for span in spans if span not in fitted]
        spans = []
        for first, last in failed:
            if first < bottom_flat or last > sweep.turns - top_flat or last - first < 2 * _SHORTEST_FACE:
                whole.append((first, last))
            else:
                spans += pairwise([first, (first + last) / 2, last])
    return fitted | _fit_whole(sweep, whole, poles_at)


def _fit_whole(sweep: Sweep, spans: list[Span], poles_at: PolesAt) -> dict[Span, Spline]:
    fitted = _fit(sweep, spans, poles_at, _POLYNOMIALS + _SPLINES)
    if len(fitted) < len(spans):
        raise SpringError(Message("solid.too-abrupt"))
    return fitted


def _fit(
    sweep: Sweep, spans: list[Span], poles_at: PolesAt, ladder: list[tuple[int, int]]
) -> dict[Span, Spline]:
    """Returns, for each span, the first spline of the ladder that follows `poles_at`, if any does.

    Each rung interpolates all pending faces at once, and probes between its nodes.
    """
    fitted: dict[Span, Spline] = {}
    for rung in ladder:
        pending = [span for span in spans if span not in fitted]
        if not pending:
            break
        knots, at, to_poles, to_probes = interpolation(*rung)
        turn = np.array(pending) @ [1 - at, at]
        samples = poles_at(turn.ravel()).reshape(len(pending), len(at), -1)
        poles = to_poles @ samples[:, : len(to_poles)]
        misses = (to_probes @ poles - samples[:, len(to_poles) :]).reshape(len(pending), -1, 3)
        for index in np.flatnonzero((misses**2).sum(2).max(1) < (FIT_TOLERANCE * sweep.wire.size) ** 2):
            fitted[pending[index]] = Spline(knots, poles[index].reshape(len(to_poles), -1, 3))
    return fitted


@cache
def interpolation(degree: int, spans: int) -> tuple[Array, Array, Array, Array]:
    """Returns what it takes to interpolate from 0 to 1 with n = degree + spans poles, and to measure the
    miss.

    That is the knots; the parameters of n nodes, followed by those of 2 (n - 1) probes between them; the
    matrix (n, n) from values at the nodes to poles; and the matrix from poles to values at the probes.
    A single span has Chebyshev's nodes, since even ones make a high degree swing.
    """
    knots = clamped_knots(np.linspace(0, 1, spans + 1), degree)
    if spans == 1:
        nodes = (1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2
    else:
        nodes = greville(knots, degree)
    probes = (nodes[:-1, None] + np.diff(nodes)[:, None] * np.array([1 / 3, 2 / 3])).ravel()
    to_poles = np.linalg.inv(basis_matrix(knots, degree, nodes)).astype(float)
    return knots, np.concatenate([nodes, probes]), to_poles, basis_matrix(knots, degree, probes)


def _face_breaks(sweep: Sweep) -> list[float]:
    """Returns the turns at which faces meet. A ground face's outline stays within the first or the last."""
    turns = sweep.turns
    bottom_flat, top_flat = sweep.flat_turns
    rounded = sweep.wire.corner_radius > 0
    bottom, top = (max(_GROUND_TURNS if rounded else _FACE_TURNS, flat + 0.03) for flat in sweep.flat_turns)
    first, last = (_wedge_end(sweep, tip) for tip in tips(sweep))
    if bottom + top > turns - 0.1:
        apart = bottom_flat + top_flat < turns - 0.1
        if apart:
            return [first, (bottom_flat + turns - top_flat) / 2, last]
        return [first, last]
    fixed = [bottom, turns - top]
    for end, tip in zip(sweep.ends, tips(sweep), strict=True):
        for turn in (tip.turn + tip.inwards * (end.closed_coils + shift) for shift in _EASING if end.closed):
            if fixed[0] < turn < fixed[1] and min(abs(turn - other) for other in fixed) > 0.2:
                fixed.append(turn)
    breaks = [first, bottom]
    for low, high in pairwise(sorted(fixed)):
        count = math.ceil((high - low) / _FACE_TURNS - 0.25)
        between = np.linspace(low, high, max(count, 1) + 1)[1:-1].tolist()
        breaks += [*(map(_near_quarter, between) if rounded else between), high]
    return [*breaks, last]


def _near_quarter(turn: float) -> float:
    """Returns a joint just past a quarter turn, which keeps TechDraw's standard views clean.

    Seen from the side, a rounded coil's outline is an arc and then nearly a line. If a joint leaves
    only a short piece of that line, TechDraw draws both as one false arc.
    """
    return _GROUND_TURNS + round(4 * (turn - _GROUND_TURNS)) / 4
