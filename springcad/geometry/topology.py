"""The boundary of the solid: patches and planes that share their edges and vertices.

A ground face is the wire's end, cut at a very flat angle. Its outline is found on the patches
directly, so there is neither a Boolean nor any sewing to go wrong.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from springcad.geometry.offcuts import curled
from springcad.geometry.patches import Net, Patch, fit_patches, interpolation
from springcad.geometry.sweep import Sweep
from springcad.model.bspline import Array, Mask, Spline, clamped_knots

KERNEL_TOLERANCE = (
    1e-7  # mm; an edge further than this from its face fails the strict checks once read from STEP
)
_OUTLINE_DEGREE = 9
_ARC_SPANS = 11.4  # on a coil of 1 mm radius
_MOST_OUTLINE_SPANS = 128


class Line2d(NamedTuple):
    """A line in a patch's (u, v)."""

    origin: tuple[float, float]
    direction: tuple[float, float]


class Plane(NamedTuple):
    origin: Array
    normal: Array


@dataclass(eq=False)
class Vertex:
    point: Array


@dataclass(eq=False)
class Edge:
    """`curve` between two parameters. `traces` has the same in the (u, v) of each patch that it bounds."""

    curve: Spline
    span: tuple[float, float]
    start: Vertex
    end: Vertex
    traces: list[tuple[Patch, Line2d | Spline]] = field(default_factory=list)
    tolerance: float = KERNEL_TOLERANCE


class Face(NamedTuple):
    """`loop` is (edge, runs forward), anticlockwise seen from outside. Edges' traces name the `patch`."""

    surface: Net | Plane
    loop: list[tuple[Edge, bool]]
    patch: Patch | None = None


class _Ring(NamedTuple):
    """Where the patches start or end: for each, the u and vertex at v = 0, and the edges from there to v = 1."""

    u: list[float]
    vertices: list[Vertex]
    edges: list[list[Edge]]


def boundary(sweep: Sweep) -> list[Face]:
    rows = fit_patches(sweep)
    first, bottom_faces = _tip(sweep, rows[0], top=False)
    last, top_faces = _tip(sweep, rows[-1], top=True)
    faces = []
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        start, end = first, _joint(row, following) if following else last
        rails = []
        for j, patch in enumerate(row):
            traces: list[tuple[Patch, Line2d | Spline]] = [
                (patch, Line2d((0, 0), (1, 0))),
                (row[j - 1], Line2d((0, 1), (1, 0))),
            ]
            curve = Spline(patch.along.knots, patch.along.poles[:, 0])
            rails.append(Edge(curve, (start.u[j], end.u[j]), start.vertices[j], end.vertices[j], traces))
        for j, patch in enumerate(row):
            out = [(edge, True) for edge in (rails[j], *end.edges[j])]
            back = [(edge, False) for edge in (rails[(j + 1) % len(row)], *start.edges[j][::-1])]
            faces.append(_curved_face(patch, out + back, sweep.length))
        first = _Ring([0.0] * len(row), end.vertices, end.edges)
    return bottom_faces + faces + top_faces


def _curved_face(patch: Patch, loop: list[tuple[Edge, bool]], length: float) -> Face:
    outlines = {
        index: (trace, bool(edge.curve.poles[0, 2] > 0))
        for index, (edge, _) in enumerate(loop)
        for _, trace in edge.traces
        if isinstance(trace, Spline)
    }
    if len(outlines) != 1:
        return Face(patch.net, loop, patch)
    ((index, (trace, top)),) = outlines.items()
    # Open CASCADE takes a face for untrimmed if its first four edges lie on the patch's border.
    return Face(curled(patch, trace, length * top, top), loop[index:] + loop[:index], patch)


def _cross_edge(patch: Patch, u: int, span: tuple[float, float], start: Vertex, end: Vertex) -> Edge:
    poles = patch.along.poles[-u]
    curve = Spline(clamped_knots([0, 1], len(poles) - 1), poles)
    return Edge(curve, span, start, end, [(patch, Line2d((u, 0), (0, 1)))])


def _joint(row: list[Patch], following: list[Patch]) -> _Ring:
    vertices = [Vertex(patch.along.poles[-1, 0]) for patch in row]
    edges = []
    for j, (patch, above) in enumerate(zip(row, following, strict=True)):
        edge = _cross_edge(patch, 1, (0.0, 1.0), vertices[j], vertices[(j + 1) % len(row)])
        edge.traces.append((above, Line2d((0, 0), (0, 1))))
        edges.append([edge])
    return _Ring([1.0] * len(row), vertices, edges)


def _tip(sweep: Sweep, row: list[Patch], top: bool) -> tuple[_Ring, list[Face]]:
    """The ring at one end of the wire, and the cut and ground faces that close it."""
    seat = _Seat(sweep.length if top else 0.0, top, sweep.ends[top].ground)
    u = [float(seat.first_u(patch, np.zeros(1))[0]) for patch in row]
    vertices = [Vertex(patch.along(at)[0]) for patch, at in zip(row, u, strict=True)]
    edges: list[list[Edge]] = []
    ground: set[Edge] = set()
    for j, patch in enumerate(row):
        splits = seat.tip_crossings(patch)
        between = [Vertex(patch.at(np.array([float(top)]), np.array([v]))[0]) for v in splits]
        corners = [vertices[j], *between, vertices[(j + 1) % len(row)]]
        edges.append([])
        for span, (start, end) in zip(pairwise([0.0, *splits, 1.0]), pairwise(corners), strict=True):
            if seat.cuts_tip(patch, np.array([sum(span) / 2]))[0]:
                edges[j].append(seat.outline(patch, span, start, end))
                ground.add(edges[j][-1])
            else:
                edges[j].append(_cross_edge(patch, int(top), span, start, end))

    ring = [edge for patch_edges in edges for edge in patch_edges]
    origin, outward, up = sweep.frames(np.array([sweep.turns if top else 0.0]))[0][0]
    away = np.cross(outward, up) * (-1 if top != sweep.left_hand else 1)
    planes = [
        Plane(origin, away),
        Plane(np.array([0, 0, seat.level]), np.array([0, 0, 1.0 if top else -1.0])),
    ]
    if ground:
        shift = next(i for i, edge in enumerate(ring) if edge not in ground and ring[i - 1] in ground)
        ring = ring[shift:] + ring[:shift]
        cut, flat = ring[: -len(ground)], ring[-len(ground) :]
        start, end = cut[-1].end, cut[0].start
        line = Spline(clamped_knots([0, 1], 1), np.array([start.point, end.point]))
        chord = Edge(line, (0.0, 1.0), start, end)
        loops = [[(edge, True) for edge in (*cut, chord)], [*((edge, True) for edge in flat), (chord, False)]]
    else:
        loops = [[(edge, True) for edge in ring]]
    if top:
        loops = [[(edge, not forward) for edge, forward in loop[::-1]] for loop in loops]
    return _Ring(u, vertices, edges), [Face(*pair) for pair in zip(planes, loops, strict=False)]


@dataclass(frozen=True)
class _Seat:
    """The plane of one seat, against the patches at that end of the wire."""

    level: float
    top: bool
    ground: bool

    def _clearance(self, patch: Patch) -> Spline:
        """Height inside the seat, along u, of each pole across the patch."""
        z = patch.along.poles[:, :, 2]
        return Spline(patch.along.knots, self.level - z if self.top else z - self.level)

    def cuts_tip(self, patch: Patch, v: Array) -> Mask:
        return self.ground & (patch.across(v) @ self._clearance(patch).poles[-self.top] < 0)

    def tip_crossings(self, patch: Patch) -> list[float]:
        """The v at which the wire's cut end passes through the plane."""
        poles = self._clearance(patch).poles[-self.top]
        if not self.ground or poles.min() > 0 or poles.max() < 0:
            return []
        v = np.linspace(0, 1, len(poles))
        roots = np.roots(np.linalg.solve(np.vander(v), patch.across(v) @ poles))
        found = np.sort(roots.real[(abs(roots.imag) < 1e-9) & (abs(roots.real - 0.5) < 0.5)])
        height = Spline(clamped_knots([0, 1], len(poles) - 1), poles)
        return (found - height(found) / height.derivative()(found)).tolist()

    def first_u(self, patch: Patch, v: Array) -> Array:
        """Where the metal begins, coming from this end."""
        if not self.cuts_tip(patch, v).any():
            return np.full(len(v), float(self.top))
        clearance, across = self._clearance(patch), patch.across(v)
        grid = np.linspace(self.top, not self.top, 17)
        sampled = np.maximum.accumulate(across @ clearance(grid).T, axis=1)
        after = np.clip((sampled < 0).sum(axis=1), 1, len(grid) - 1)
        low, high = np.take_along_axis(sampled, np.stack([after - 1, after], axis=1), axis=1).T
        u = grid[after - 1] + (grid[1] - grid[0]) * low / (low - high)
        slope = clearance.derivative()
        for _ in range(8):
            step = (across * clearance(u)).sum(axis=1) / (across * slope(u)).sum(axis=1)
            u = np.clip(u - step, 0, 1)
            if abs(step).max() < 1e-8:
                break
        return u

    def outline(self, patch: Patch, span: tuple[float, float], start: Vertex, end: Vertex) -> Edge:
        """The edge of the ground face on one patch, from v = span[0] to span[1]."""
        crosswise = np.ptp(self._clearance(patch).poles, axis=1).max() < 1e-12  # a level underside
        degree, spans = (1, 1) if crosswise else (_OUTLINE_DEGREE, _first_spans(patch))
        while True:
            knots, at, to_poles, to_probes = interpolation(degree, spans)
            v = span[0] + (span[1] - span[0]) * at[: len(to_poles)]
            u = self.first_u(patch, v)
            trace, curve = to_poles @ np.stack([u, v], axis=1), to_poles @ patch.at(u, v)
            curve[:, 2] = self.level
            miss = np.linalg.norm(patch.at(*(to_probes @ trace).T) - to_probes @ curve, axis=1).max()
            if miss < KERNEL_TOLERANCE / 2 or spans >= _MOST_OUTLINE_SPANS:
                break
            # The miss falls with the tenth power of the spans.
            degree, spans = _OUTLINE_DEGREE, math.ceil(spans * 1.3 * (2 * miss / KERNEL_TOLERANCE) ** 0.1)
        tolerance = max(KERNEL_TOLERANCE, 2 * float(miss))
        return Edge(Spline(knots, curve), (0.0, 1.0), start, end, [(patch, Spline(knots, trace))], tolerance)


def _first_spans(patch: Patch) -> int:
    """What an outline usually needs, to save a second try: more on an arc, and on a large spring."""
    poles = patch.along.poles
    return 1 if poles.shape[1] == 2 else math.ceil(_ARC_SPANS * float(np.hypot(*poles[0, 0, :2])) ** 0.1)
