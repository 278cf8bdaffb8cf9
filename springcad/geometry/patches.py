"""The swept surface as B-spline patches: plain arrays that any CAD kernel can take."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from springcad.geometry.sweep import Sweep
from springcad.model.bspline import Array, Spline, basis_matrix, bernstein, clamped_knots, greville
from springcad.model.errors import SpringError

FIT_TOLERANCE = 4e-4  # of the wire's size; well inside the least air between coils
_FACE_TURNS = 0.75
_CLOSED_END_TURNS = 0.875  # past the ground face, and before any easing
_EASED_TURNS = 0.5
# (degree, spans), by the number of poles.
_LADDER = [(6, 1), (7, 1), (8, 1), (9, 1), (5, 8), (5, 12), (5, 16), (5, 24), (5, 40), (5, 64), (5, 128)]


class Net(NamedTuple):
    """A B-spline surface as a kernel takes it: poles (u, v, 3)."""

    u_knots: Array
    v_knots: Array
    poles: Array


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
    """For each length of wire from the bottom up, one patch for each piece of the section."""
    poles = sweep.section.poles
    breaks = _face_breaks(sweep)
    joints = sweep.place(breaks, poles)
    # Short decimals make a STEP file a fifth smaller. The tips stay exact, to lie in their planes.
    decimals = 5 - math.floor(math.log10(sweep.wire.size * 3))
    joints[1:-1] = joints[1:-1].round(decimals)
    tubes: dict[int, Spline] = {}
    pending = np.arange(len(breaks) - 1)
    for degree, spans in _LADDER:
        knots, at, to_poles, to_probes = interpolation(degree, spans)
        turn = breaks[pending, None] + np.diff(breaks)[pending, None] * at
        samples = sweep.place(turn.ravel(), poles).reshape(len(pending), len(at), -1)
        nodes, probes = np.split(samples, [len(to_poles)], axis=1)
        fitted = to_poles @ nodes
        misses = np.linalg.norm((to_probes @ fitted - probes).reshape(len(pending), -1, 3), axis=2).max(
            axis=1
        )
        close = misses < FIT_TOLERANCE * sweep.wire.size
        for index, tube in zip(pending[close], fitted[close].round(decimals), strict=True):
            tube = tube.reshape(len(tube), -1, 3)
            tube[[0, -1]] = joints[index : index + 2]
            tubes[index] = Spline(knots, np.concatenate([tube, tube[:, :1]], axis=1))
        if not len(pending := pending[~close]):
            break
    else:
        raise SpringError(
            "The coils change too abruptly to be modelled exactly. Use a gentler taper or more coils."
        )
    columns = np.cumsum([0] + [len(piece) - 1 for piece in sweep.section.pieces])
    return [
        [Patch(Spline(tube.knots, tube.poles[:, first : last + 1])) for first, last in pairwise(columns)]
        for _, tube in sorted(tubes.items())
    ]


@cache
def interpolation(degree: int, spans: int) -> tuple[Array, Array, Array, Array]:
    """Knots; parameters of the nodes and then of probes between them; nodes to poles; poles to probes."""
    knots = clamped_knots(np.linspace(0, 1, spans + 1), degree)
    nodes = (1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2 if spans == 1 else greville(knots, degree)
    probes = (nodes[:-1, None] + np.diff(nodes)[:, None] * np.array([1 / 3, 2 / 3])).ravel()
    to_poles = np.linalg.inv(basis_matrix(knots, degree, nodes))
    return knots, np.concatenate([nodes, probes]), to_poles, basis_matrix(knots, degree, probes)


def _face_breaks(sweep: Sweep) -> Array:
    """The turns at which faces meet. A ground face's outline stays within the first or the last."""
    turns, (bottom_flat, top_flat) = sweep.turns, sweep.flat_turns
    bottom, top = (
        max(_CLOSED_END_TURNS if ends.closed else _FACE_TURNS, flat + 0.05)
        for ends, flat in zip(sweep.ends, sweep.flat_turns, strict=True)
    )
    if bottom + top > turns - 0.1:
        apart = bottom_flat + top_flat < turns - 0.1
        return np.array([0, (bottom_flat + turns - top_flat) / 2, turns] if apart else [0, turns])
    lower, upper = [0.0, bottom], [turns - top, turns]
    if upper[0] - lower[-1] > 2 * _EASED_TURNS + 0.2:
        lower += [bottom + _EASED_TURNS] * sweep.ends[0].closed
        upper = [turns - top - _EASED_TURNS] * sweep.ends[1].closed + upper
    count = math.ceil((upper[0] - lower[-1]) / _FACE_TURNS - 0.25)
    return np.concatenate([lower[:-1], np.linspace(lower[-1], upper[0], max(count, 1) + 1), upper[1:]])
