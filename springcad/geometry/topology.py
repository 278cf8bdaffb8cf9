"""The boundary of the solid: patches and planes that share their edges, so that nothing has to be sewn."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from springcad.core.bspline import Spline, bezier_knots
from springcad.geometry.elements import Edge, Face, Line, Loop, Plane, Quadric, Vertex, reversed_loop
from springcad.geometry.offcuts import curled
from springcad.geometry.patches import Patch, fit_patches, fit_wedge
from springcad.geometry.path_pieces import cross
from springcad.geometry.seat import Seat
from springcad.geometry.sweep import Sweep
from springcad.geometry.tips import Tip

# The borders of a patch at v = 0 and at v = 1.
_FIRST_RAIL = Line((0, 0), (1, 0))
_LAST_RAIL = Line((0, 1), (1, 0))


class _Ring(NamedTuple):
    """Where the patches start or end: for each, the u and vertex at v = 0, and the edges on to v = 1."""

    u: list[float]
    vertices: list[Vertex]
    edges: list[list[Edge]]


def boundary(sweep: Sweep) -> list[Face]:
    """Returns all faces from the bottom up, so that the planes are the first and the last one or two.

    Each row of patches is a length of wire. Rails run along it between its patches, and rings round its ends.
    """
    rows = fit_patches(sweep)
    bottom, top = sweep.tips
    start, bottom_faces = _closed_end(sweep, rows[0], bottom)
    last, top_faces = _closed_end(sweep, rows[-1], top)
    faces = []
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        end = _joint(row, following) if following else last
        rails = []
        for j, patch in enumerate(row):
            traces: list[tuple[Patch | Quadric, Line | Spline]] = [
                (patch, _FIRST_RAIL),
                (row[j - 1], _LAST_RAIL),
            ]
            curve = Spline(patch.along.knots, patch.along.poles[:, 0])
            rails.append(Edge(curve, (start.u[j], end.u[j]), start.vertices[j], end.vertices[j], traces))
            rails[-1].smooth = sweep.wire.corner_radius > 0
        for j, patch in enumerate(row):
            out = [(edge, True) for edge in (rails[j], *end.edges[j])]
            back = [(edge, False) for edge in (rails[(j + 1) % len(row)], *start.edges[j][::-1])]
            faces.append(_curved_face(sweep, patch, out + back))
        start = _Ring([0.0] * len(row), end.vertices, end.edges)
    return bottom_faces + faces + top_faces


def _curved_face(sweep: Sweep, patch: Patch, loop: Loop) -> Face:
    for index, (edge, _) in enumerate(loop):
        outline = edge.traces[0][1]
        if isinstance(outline, Spline):
            tip = min(sweep.tips, key=lambda tip: abs(float(tip.clearance(edge.start.point))))
            if sweep.wire.is_round:
                net = curled(patch, outline, tip)
            else:
                net = patch.net
            # Open CASCADE takes a face for untrimmed if its first four edges lie on the patch's border.
            return Face(net, loop[index:] + loop[:index], patch)
    return Face(patch.net, loop, patch)


def _cross_edge(patch: Patch, u: float, span: tuple[float, float], start: Vertex, end: Vertex) -> Edge:
    """Returns an edge round the wire, at u = 0 or 1."""
    poles = patch.along.poles[-1 if u else 0]
    curve = Spline(bezier_knots(len(poles) - 1), poles)
    return Edge(curve, span, start, end, [(patch, Line((u, 0), (0, 1)))])


def _join(edge: Edge, patch: Patch, u: float) -> None:
    """Lets the wire go on beyond a cross edge, in a patch that meets it at u = 0 or 1."""
    edge.traces.append((patch, Line((u, 0), (0, 1))))
    edge.smooth = True


def _joint(row: list[Patch], following: list[Patch]) -> _Ring:
    vertices = [Vertex(patch.along.poles[-1, 0]) for patch in row]
    edges = []
    for j, (patch, above) in enumerate(zip(row, following, strict=True)):
        edge = _cross_edge(patch, 1, (0.0, 1.0), vertices[j], vertices[(j + 1) % len(row)])
        _join(edge, above, 0)
        edges.append([edge])
    return _Ring([1.0] * len(row), vertices, edges)


def _closed_end(sweep: Sweep, row: list[Patch], tip: Tip) -> tuple[_Ring, list[Face]]:
    """Returns the ring at one end of the patches, and the faces that close it, the plane ones outermost."""
    top = tip.top
    ring, ground = _end_ring(Seat(tip, sweep.wire.is_round), row)
    origin, outward, up = sweep.frames(np.array([tip.place]))[0][0]
    normal = cross(outward, up)
    if top != sweep.left_hand:
        normal = -normal
    cut_plane = Plane(origin, normal)
    seat_plane = Plane(tip.onto_seat(np.zeros(3)), -tip.inwards * np.array(tip.normal))

    def closing(plane: Plane, loop: Loop) -> Face:
        if top:
            return Face(plane, reversed_loop(loop))
        return Face(plane, loop)

    loop = [(edge, True) for edges in ring.edges for edge in edges]
    if not ground:
        return ring, [closing(cut_plane, loop)]
    shift = next(i for i, (edge, _) in enumerate(loop) if edge not in ground and loop[i - 1][0] in ground)
    loop = loop[shift:] + loop[:shift]
    cut = loop[: -len(ground)]
    flat = loop[-len(ground) :]
    faces = []
    if tip.wedge:
        faces.append(_wedge_face(fit_wedge(sweep, tip), cut[0][0], tip))
        if top:
            out, across, back = faces[0].loop[1:]
        else:
            out, across, back = reversed_loop(faces[0].loop[1:])
        cut = [across]
        flat = [back, *flat, out]
    start = cut[-1][0].end
    end = cut[0][0].start
    chord = Edge(Spline(bezier_knots(1), np.array([start.point, end.point])), (0.0, 1.0), start, end)
    faces += [closing(seat_plane, [*flat, (chord, False)]), closing(cut_plane, [*cut, (chord, True)])]
    if not top:
        faces.reverse()
    return ring, faces


def _end_ring(seat: Seat, row: list[Patch]) -> tuple[_Ring, set[Edge]]:
    """Returns the ring, and those of its edges that lie in the seat.

    Beside a wedge, the seat passes through the rails, and so cuts no piece of the section in two.
    """
    tip = seat.tip
    u = [tip.u if tip.wedge else float(seat.first_u(patch, np.zeros(1))[0]) for patch in row]
    vertices = [Vertex(patch.along(at)[0]) for patch, at in zip(row, u, strict=True)]
    edges: list[list[Edge]] = []
    ground: set[Edge] = set()
    for j, patch in enumerate(row):
        splits = [] if tip.wedge else seat.tip_crossings(patch)
        between = [Vertex(patch.at(np.array([tip.u]), np.array([v]))[0]) for v in splits]
        corners = [vertices[j], *between, vertices[(j + 1) % len(row)]]
        edges.append([])
        for span, (start, end) in zip(pairwise([0.0, *splits, 1.0]), pairwise(corners), strict=True):
            if seat.cuts_tip(patch, np.array([sum(span) / 2]))[0]:
                edges[j].append(seat.outline(patch, span, start, end))
                ground.add(edges[j][-1])
            else:
                edges[j].append(_cross_edge(patch, tip.u, span, start, end))
    return _Ring(u, vertices, edges), ground


def _wedge_face(wedge: Patch, joint: Edge, tip: Tip) -> Face:
    """Returns the wedge's face, whose loop starts with the `joint` to the rest of the wire."""
    poles = wedge.along.poles
    end = _cross_edge(wedge, tip.u, (0.0, 1.0), Vertex(poles[tip.row, 0]), Vertex(poles[tip.row, -1]))
    _join(joint, wedge, 1 - tip.u)
    if tip.top:
        first = joint
        last = end
    else:
        first = end
        last = joint
    sides = [
        Edge(Spline(wedge.along.knots, poles[:, -v]), (0.0, 1.0), *ends, [(wedge, Line((0, v), (1, 0)))])
        for v, ends in enumerate(((first.start, last.start), (first.end, last.end)))
    ]
    loop = [(first, False), (sides[0], True), (last, True), (sides[1], False)]
    if not tip.top:
        loop = loop[2:] + loop[:2]
    return Face(wedge.net, loop, wedge)
