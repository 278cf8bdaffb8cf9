"""Rectangular wire as straight runs with sharp corners, upright walls, and triangles above and below.

The joints between runs are not drawn, so a kink in the outer wall would have no outline. It is rounded by
a sliver of a cylinder.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Spline, clamped_knots
from springcad.geometry.elements import KERNEL_TOLERANCE, Edge, Face, Line, Loop, Plane, Quadric, Vertex
from springcad.geometry.sweep import Sweep

_SLIVER = 0.005  # of the shorter run, on each side of a joint
_LEAST_BEND = 0.01  # radians
_UP = np.array([0.0, 0.0, 1.0])


class _Ring(NamedTuple):
    """A section's corners: outer bottom, outer top, inner top and inner bottom.

    If the outer wall from the ring before is a sliver, `sliver` is its surface.
    """

    corners: list[Vertex]
    sliver: Quadric | None = None


def rectangular_runs(sweep: Sweep, turn: Array) -> list[Face]:
    rings = _rings(sweep, turn)
    rails = {pair for a, b in pairwise(rings) for pair in zip(a.corners, b.corners, strict=True)}
    tips = {pair for ring in (rings[0], rings[-1]) for pair in pairwise([*ring.corners, ring.corners[0]])}
    polygons: list[tuple[list[Vertex], Quadric | None]] = [(rings[0].corners, None)]
    for before, after in pairwise(rings):
        a, b, c, d = before.corners
        e, f, g, h = after.corners
        flat = [[b, f, c], [f, g, c], [c, g, h, d], [d, e, a], [d, h, e]]
        polygons += [([a, e, f, b], after.sliver), *((list(dict.fromkeys(one)), None) for one in flat)]
    polygons.append((rings[-1].corners[::-1], None))

    edges: dict[frozenset[Vertex], Edge] = {}
    drawn = set(map(frozenset, rails | tips))
    faces = []
    for corners, sliver in polygons:
        if len(corners) > 2:  # a joint's two rings share their inner corners
            loop = _loop(corners[::-1] if sweep.left_hand else corners, edges, drawn)
            faces.append(_sliver_face(sliver, loop) if sliver else _plane_face(loop))
    return faces


def _rings(sweep: Sweep, turn: Array) -> list[_Ring]:
    frames, rise = sweep.frames(turn)
    centres = frames[:, 0]
    outward = frames[:, 1] * sweep.wire.width / 2
    lead_cosine = frames[:, 2, 2]
    # (joints, bottom and top, 3), for the outer wall and the inner one.
    outer, inner = (
        (centres + side * outward)[:, None]
        + ((sweep.wire.thickness - side * rise) / lead_cosine)[:, None, None] * np.array([-_UP, _UP]) / 2
        for side in (1, -1)
    )
    chords = np.diff(outer, axis=0)
    lengths = np.hypot(*chords[:, 0, :2].T)
    rings = []
    for index in range(len(turn)):
        inside = [Vertex(point) for point in inner[index, ::-1]]
        if index in (0, len(chords)):
            rings.append(_Ring([*map(Vertex, outer[index]), *inside]))
            continue
        reach = _SLIVER * lengths[index - 1 : index + 1].min()
        before, after = (chords[run] * reach / lengths[run] for run in (index - 1, index))
        start = outer[index] - before
        end = outer[index] + after
        sliver = _sliver(start[0], before[0], after[0], sweep.left_hand)
        rings += [_Ring([*map(Vertex, start), *inside]), _Ring([*map(Vertex, end), *inside], sliver)]
    return rings


def _sliver(start: Array, before: Array, after: Array, left_hand: bool) -> Quadric | None:
    """Returns the cylinder that touches the walls at `start` and `start + before + after`.

    It is None where they bend outwards.
    """
    hand = -1 if left_hand else 1
    bend = hand * np.angle(complex(*after[:2]) / complex(*before[:2]))
    if bend < _LEAST_BEND:
        return None
    reach = math.hypot(*before[:2])
    inward = hand * np.array([-before[1], before[0], 0]) / reach
    radius = reach / math.tan(bend / 2)
    return Quadric(start + radius * inward, _UP, inward, radius, is_sphere=False)


def _loop(corners: list[Vertex], edges: dict[frozenset[Vertex], Edge], drawn: set[frozenset[Vertex]]) -> Loop:
    """Returns the loop through these corners, and adds to `edges` those that no face has yet."""
    loop = []
    for start, end in pairwise([*corners, corners[0]]):
        ends = frozenset((start, end))
        if ends not in edges:
            length = math.dist(start.point, end.point)
            line = Line(tuple(start.point), tuple((end.point - start.point) / length))
            edges[ends] = Edge(line, (0.0, length), start, end, smooth=ends not in drawn)
        loop.append((edges[ends], edges[ends].start is start))
    return loop


def _plane_face(loop: Loop) -> Face:
    a, b, c, *_ = ((edge.start if forward else edge.end).point for edge, forward in loop)
    normal = np.cross(b - a, c - a)
    return Face(Plane(a, normal / np.linalg.norm(normal)), loop)


def _sliver_face(surface: Quadric, loop: Loop) -> Face:
    """Returns a sliver's face.

    Its top and bottom edges stay straight, and their tolerance covers its bulge.
    """
    for edge, _ in loop:
        uv = surface.parameters(np.array([edge.start.point, edge.end.point]))
        edge.traces.append((surface, Spline(clamped_knots(edge.span, 1), uv)))
        edge.tolerance = KERNEL_TOLERANCE + 2 * surface.radius * (1 - math.cos((uv[1, 0] - uv[0, 0]) / 2))
    return Face(surface, loop, surface)
