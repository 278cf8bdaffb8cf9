"""The swept surface as B-spline patches: plain arrays that any CAD kernel can take."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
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
_FACE_TURNS = 0.75  # about what one polynomial of degree 6 or 7 can follow
_CLOSED_END_TURNS = 0.875  # past the ground face, and before any easing
_EASED_TURNS = 0.5  # where the pitch changes from closed to active, and a face needs more poles
# The (degree, spans) that are tried for a face, from the fewest poles to the most.
_LADDER = [(6, 1), (7, 1), (8, 1), (9, 1), (5, 8), (5, 12), (5, 16), (5, 24), (5, 40), (5, 64), (5, 128)]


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
    """For each length of wire from the bottom up, one patch for each piece of the section.

    The frames of the sweep carry the section's Bézier poles along the wire. A spline is fitted to the path of
    each pole, and the surface is as close as they are. The wedges are left out, where there are any.
    """
    poles, breaks = sweep.section.poles, _face_breaks(sweep)
    joints = sweep.place(breaks, poles)
    # The first and the last stay exact, to lie in their planes.
    joints[1:-1] = joints[1:-1].round(_decimals(sweep))
    tubes = _fit(sweep, breaks, lambda turn: sweep.place(turn, poles))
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
    """The one curved face from the tip to where the centreline passes through the seat.

    Its sides, v = 0 and 1, lie in the seat's plane: what is ground away is not part of the patch.
    """
    level, inwards = tip.level, tip.inwards
    piece = max(sweep.section.pieces, key=lambda piece: inwards * piece[:, 0, 1].sum())
    degree = len(piece) - 1
    _, at, to_poles, _ = interpolation(degree, 1)
    at, half = at[: degree + 1], np.linspace(0, 0.5, 65)
    up = Spline(clamped_knots([0, 1], degree), inwards * piece[:, 0, 1])

    def above_seat(turn: Array) -> Array:
        """Poles (turns, degree + 1, 3) of the arc that is left, from v to 1 - v of the half circle."""
        frames, _ = sweep.frames(turn)
        depth = inwards * (level - frames[:, 0, 2]) / frames[:, 2, 2]
        v = np.interp(depth, up(half), half)
        v -= (up(v) - depth) / up.derivative()(v)
        kept = bernstein(degree, (v[:, None] + (1 - 2 * v[:, None]) * at).ravel()) @ piece[:, 0]
        return frames[:, :1] + to_poles @ kept.reshape(len(turn), -1, 2) @ frames[:, 1:]

    (wedge,) = _fit(sweep, np.sort([tip.turn, _wedge_end(sweep, tip)]), above_seat)
    wedge.poles[1:-1] = wedge.poles[1:-1].round(_decimals(sweep))
    wedge.poles[:, [0, -1], 2] = level
    return Patch(wedge)


def _wedge_end(sweep: Sweep, tip: Tip) -> float:
    """The turn at which the centreline passes through the seat; the tip's, if there is no wedge."""
    if not tip.wedge:
        return tip.turn
    turn, level, pitch = tip.turn, tip.level, sweep.height.derivative()
    for _ in range(20):
        if abs(beyond := float(sweep.height(turn)) - level) < 1e-10:
            break
        turn -= beyond / float(pitch(turn))
    return turn


def _decimals(sweep: Sweep) -> int:
    """Rounding to at most 1/30,000 of the wire's size makes a STEP file a fifth smaller."""
    return 5 - math.floor(math.log10(sweep.wire.size * 3))


def _fit(sweep: Sweep, breaks: Array, poles_at: Callable[[Array], Array]) -> list[Spline]:
    """Between each two breaks, the plainest spline that follows `poles_at` (turns, poles, 3).

    Each rung of the ladder interpolates all pending faces at once, and probes between its nodes.
    """
    splines: dict[int, Spline] = {}
    pending = np.arange(len(breaks) - 1)
    for degree, spans in _LADDER:
        knots, at, to_poles, to_probes = interpolation(degree, spans)
        turn = breaks[pending, None] + np.diff(breaks)[pending, None] * at
        samples = poles_at(turn.ravel()).reshape(len(pending), len(at), -1)
        nodes, probes = np.split(samples, [len(to_poles)], axis=1)
        fitted = to_poles @ nodes
        misses = np.linalg.norm((to_probes @ fitted - probes).reshape(len(pending), -1, 3), axis=2)
        close = misses.max(axis=1) < FIT_TOLERANCE * sweep.wire.size
        for index, poles in zip(pending[close], fitted[close], strict=True):
            splines[index] = Spline(knots, poles.reshape(len(poles), -1, 3))
        if not len(pending := pending[~close]):
            return [splines[index] for index in sorted(splines)]
    raise SpringError(Message("solid.too-abrupt"))


@cache
def interpolation(degree: int, spans: int) -> tuple[Array, Array, Array, Array]:
    """What it takes to interpolate from 0 to 1 with n = degree + spans poles, and to measure the miss.

    Returns the knots; the parameters of n nodes, followed by those of 2 (n - 1) probes between them; the
    matrix (n, n) from values at the nodes to poles; and the matrix from poles to values at the probes.
    A single span has Chebyshev's nodes, since even ones make a high degree swing.
    """
    knots = clamped_knots(np.linspace(0, 1, spans + 1), degree)
    nodes = (1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2 if spans == 1 else greville(knots, degree)
    probes = (nodes[:-1, None] + np.diff(nodes)[:, None] * np.array([1 / 3, 2 / 3])).ravel()
    to_poles = np.linalg.inv(basis_matrix(knots, degree, nodes)).astype(float)
    return knots, np.concatenate([nodes, probes]), to_poles, basis_matrix(knots, degree, probes)


def _face_breaks(sweep: Sweep) -> Array:
    """The turns at which faces meet. A ground face's outline stays within the first or the last."""
    turns, (bottom_flat, top_flat) = sweep.turns, sweep.flat_turns
    bottom, top = (
        max(_CLOSED_END_TURNS if ends.closed else _FACE_TURNS, flat + 0.05)
        for ends, flat in zip(sweep.ends, sweep.flat_turns, strict=True)
    )
    first, last = (_wedge_end(sweep, tip) for tip in tips(sweep))
    if bottom + top > turns - 0.1:
        apart = bottom_flat + top_flat < turns - 0.1
        return np.array([first, (bottom_flat + turns - top_flat) / 2, last] if apart else [first, last])
    lower, upper = [first, bottom], [turns - top, last]
    if upper[0] - lower[-1] > 2 * _EASED_TURNS + 0.2:
        lower += [bottom + _EASED_TURNS] if sweep.ends[0].closed else []
        upper = [turns - top - _EASED_TURNS, *upper] if sweep.ends[1].closed else upper
    count = math.ceil((upper[0] - lower[-1]) / _FACE_TURNS - 0.25)
    return np.concatenate([lower[:-1], np.linspace(lower[-1], upper[0], max(count, 1) + 1), upper[1:]])
