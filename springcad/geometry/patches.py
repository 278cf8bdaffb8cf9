"""The swept surface as B-spline patches: plain arrays that any CAD kernel can take."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Spline, bernstein, bezier_knots, interpolation
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.sweep import Sweep
from springcad.geometry.tips import Tip

FIT_TOLERANCE = 4e-4  # of the wire's size; well inside the least clearance between coils
# The (degree, spans) that are tried for a face, from the fewest poles to the most.
_POLYNOMIALS = [(degree, 1) for degree in (6, 7, 8, 9)]
_SPLINES = [(5, spans) for spans in (8, 12, 16, 24, 40, 64, 128)]
_SHORTEST_FACE = 0.02  # turns of a coil, or mm of a path

Span = tuple[float, float]  # from one place along the wire to another
PolesAt = Callable[[Array], Array]  # places (n,) to the section's poles there (n, poles, 3)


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
        return Net(self.along.knots, bezier_knots(self.along.poles.shape[1] - 1), self.along.poles)

    def across(self, v: Array) -> Array:
        return bernstein(self.along.poles.shape[1] - 1, v)


def fit_patches(sweep: Sweep) -> list[list[Patch]]:
    """Returns, for each length of wire from the bottom up, one patch for each piece of the section.

    The frames of the sweep carry the section's Bézier poles along the wire. A spline is fitted to the path of
    each pole, and the surface is as close as they are. The wedges are left out, where there are any.
    """
    poles = sweep.section.poles
    fitted = _fit_halving(sweep, list(pairwise(sweep.face_breaks)), partial(sweep.place, points=poles))
    tubes = [fitted[span] for span in sorted(fitted)]
    joints = sweep.place(np.unique(list(fitted)), poles)
    decimals = _decimals(sweep)
    # The first and the last stay exact, to lie in their planes.
    joints[1:-1] = joints[1:-1].round(decimals)
    columns = np.cumsum([0] + [len(piece) - 1 for piece in sweep.section.pieces]).tolist()
    rows = []
    for index, tube in enumerate(tubes):
        net = tube.poles.round(decimals)
        net[0] = joints[index]
        net[-1] = joints[index + 1]
        net = np.concatenate([net, net[:, :1]], axis=1)
        rows.append(
            [Patch(Spline(tube.knots, net[:, first : last + 1])) for first, last in pairwise(columns)]
        )
    return rows


def fit_wedge(sweep: Sweep, tip: Tip) -> Patch:
    """Returns the one curved face from the tip to where the centreline passes through the seat.

    Its sides, v = 0 and 1, lie in the seat's plane: what is ground away is not part of the patch.
    """
    inwards = tip.inwards
    piece = max(sweep.section.pieces, key=lambda piece: inwards * piece[:, 0, 1].sum())
    degree = len(piece) - 1
    _, at, to_poles, _ = interpolation(degree, 1)
    at = at[: degree + 1]
    half = np.linspace(0, 0.5, 65)
    up = Spline(bezier_knots(degree), inwards * piece[:, 0, 1])

    def above_seat(turn: Array) -> Array:
        """Returns the poles (turns, degree + 1, 3) of the arc that is left, from v to 1 - v of the half
        circle.
        """
        frames, _ = sweep.frames(turn)
        depth = -tip.clearance(frames[:, 0]) / (frames[:, 2] @ tip.normal)
        v = np.interp(depth, up(half), half)
        v -= (up(v) - depth) / up.derivative()(v)
        kept = bernstein(degree, (v[:, None] + (1 - 2 * v[:, None]) * at).ravel()) @ piece[:, 0]
        return frames[:, :1] + to_poles @ kept.reshape(len(turn), -1, 2) @ frames[:, 1:]

    first, last = sorted([tip.place, sweep.face_breaks[tip.row]])
    (wedge,) = _fit_whole(sweep, [(first, last)], above_seat).values()
    wedge.poles[1:-1] = wedge.poles[1:-1].round(_decimals(sweep))
    wedge.poles[:, [0, -1]] = tip.onto_seat(wedge.poles[:, [0, -1]])
    return Patch(wedge)


def _decimals(sweep: Sweep) -> int:
    """Returns the decimals to keep.

    Rounding to at most 1/30,000 of the wire's size makes a STEP file a fifth smaller.
    """
    return 5 - math.floor(math.log10(sweep.wire.size * 3))


def _fit_halving(sweep: Sweep, spans: list[Span], poles_at: PolesAt) -> dict[Span, Spline]:
    """Returns one polynomial for each face. A face that none can follow is halved, unless it is ground.

    On a face with many knots, Open CASCADE takes the borders for outlines, and TechDraw then draws them.
    """
    bottom_flat, top_flat = sweep.flat_reach
    fitted: dict[Span, Spline] = {}
    whole: list[Span] = []
    while spans:
        fitted |= _fit(sweep, spans, poles_at, _POLYNOMIALS)
        failed = [span for span in spans if span not in fitted]
        spans = []
        for first, last in failed:
            if first < bottom_flat or last > sweep.end - top_flat or last - first < 2 * _SHORTEST_FACE:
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
