"""Round wire as straight runs with ball joints between them.

At each joint, two vertices lie on the axis about which the wire bends. Between them, the runs meet in half
an ellipse inside the bend, and outside it a sliver of a sphere fills the gap. Two seams along each run join
those vertices, and part it into an inner and an outer face.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Spline, interpolation
from springcad.geometry.elements import Edge, Face, Loop, Plane, Quadric, Vertex, reversed_loop
from springcad.geometry.path_pieces import unit
from springcad.geometry.sweep import Sweep

_DEGREE = 10  # of each edge's polynomial, which then follows half a circle within _TOLERANCE
_TOLERANCE = 1e-5  # of the wire's radius
_KNOTS, _AT, _TO_POLES, _ = interpolation(_DEGREE, 1)
_NODES = _AT[: _DEGREE + 1, None]


class _Joint(NamedTuple):
    """`sides` has the outer and the inner edge of the run that ends here, then of the one that starts."""

    bend_axis: Array
    vertices: tuple[Vertex, Vertex]
    sides: tuple[list[Edge], list[Edge]]
    face: Face


def round_runs(sweep: Sweep, turn: Array) -> list[Face]:
    frames = sweep.frames(turn)[0]
    radius = sweep.wire.width / 2
    centres = frames[:, 0]
    runs = unit(np.diff(frames[:, 0], axis=0))
    tips = np.cross(frames[[0, -1], 2], frames[[0, -1], 1]) * (-1 if sweep.left_hand else 1)
    directions = [tips[0], *runs, tips[1]]
    axes = _bend_axes(np.array(directions), frames[:, 2])
    joints = [
        _joint(centre, radius, axis, *pair, tip={0: -1, len(runs): 1}.get(index, 0))
        for index, (centre, axis, pair) in enumerate(zip(centres, axes, pairwise(directions), strict=True))
    ]
    faces = [joint.face for joint in joints]
    for (start, end), (first, last) in zip(pairwise(centres), pairwise(joints), strict=True):
        faces += _run(start, end, radius, first, last)
    return faces


def _bend_axes(directions: Array, ups: Array) -> list[Array]:
    """Returns the axis of the wire's bend at each joint. At a straight tip, it is the up direction."""
    axes = np.cross(directions[:-1], directions[1:])
    is_straight = np.linalg.norm(axes, axis=1) < 1e-7
    axes[is_straight] = ups[is_straight]
    return [unit(axis) for axis in axes]


def _joint(centre: Array, radius: float, axis: Array, before: Array, after: Array, tip: int) -> _Joint:
    """Returns the joint between two runs.

    `tip` is -1 at the bottom one, where `before` is the true direction of the wire, and 1 at the top.
    """
    vertices = Vertex(centre + radius * axis), Vertex(centre - radius * axis)

    def half(run: Array, normal: Array, side: int) -> Edge:
        """Returns where a plane through the centre cuts the outer (1) or the inner (-1) half of a run."""
        outward = np.cross(run, axis)
        across = side * (outward - run * (outward @ normal) / (run @ normal))
        points = centre + radius * (np.cos(np.pi * _NODES) * axis + np.sin(np.pi * _NODES) * across)
        return _edge(points, *vertices, radius, smooth=not tip)

    if tip:
        if tip < 0:
            run = after
            normal = before
        else:
            run = before
            normal = after
        edges = [half(run, normal, side) for side in (1, -1)]
        loop = [(edges[0], tip > 0), (edges[1], tip < 0)]
        return _Joint(axis, vertices, (edges, edges), Face(Plane(centre, tip * normal), loop))
    middle = unit(before + after)
    ending = half(before, before, 1)
    starting = half(after, after, 1)
    mitre = half(before, middle, -1)
    ball = Quadric(centre, middle, np.cross(axis, middle), radius, is_sphere=True)
    face = _curved_face(ball, [(ending, True), (starting, False)])
    return _Joint(axis, vertices, ([ending, mitre], [starting, mitre]), face)


def _run(start: Array, end: Array, radius: float, first: _Joint, last: _Joint) -> list[Face]:
    axis = first.bend_axis
    along = unit(end - start)
    outward = np.cross(along, axis)
    if last.bend_axis @ axis < 0:
        # The wire bends the other way next, so the seams would have to cross.
        last = _Joint(-last.bend_axis, last.vertices[::-1], (last.sides[0][::-1], last.sides[1]), last.face)
    twist = math.atan2(last.bend_axis @ outward, last.bend_axis @ axis) * _NODES
    offsets = radius * (np.cos(twist) * axis + np.sin(twist) * outward)
    seams = [
        _edge(start + _NODES * (end - start) + sign * offsets, *ends, radius, smooth=True)
        for sign, ends in zip((1, -1), zip(first.vertices, last.vertices, strict=True), strict=True)
    ]
    inward = np.cross(offsets[_DEGREE // 2] / radius, along)
    return [
        _curved_face(
            Quadric(start, along, side * inward, radius, is_sphere=False),
            [(begins, True), (seams[1], True), (ends, ends.start is last.vertices[1]), (seams[0], False)],
        )
        for side, begins, ends in zip((1, -1), first.sides[1], last.sides[0], strict=True)
    ]


def _edge(points: Array, start: Vertex, end: Vertex, radius: float, smooth: bool) -> Edge:
    curve = Spline(_KNOTS, _TO_POLES @ points)
    return Edge(curve, (0.0, 1.0), start, end, tolerance=_TOLERANCE * radius, smooth=smooth)


def _curved_face(surface: Quadric, loop: Loop) -> Face:
    """Returns the face with its loop turned anticlockwise, and gives each edge its trace."""
    outline = []
    for edge, forward in loop:
        assert isinstance(edge.curve, Spline)
        uv = surface.parameters(edge.curve(_NODES[:, 0]))
        edge.traces.append((surface, Spline(_KNOTS, _TO_POLES @ uv)))
        outline.append(uv if forward else uv[::-1])
    u, v = np.concatenate(outline).T
    return Face(surface, loop if u @ np.roll(v, -1) > v @ np.roll(u, -1) else reversed_loop(loop), surface)
