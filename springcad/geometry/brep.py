"""A boundary in Open CASCADE's BRep text format, which CadQuery and FreeCAD both read.

Their Python interfaces cannot share an edge between faces without sewing; this format can. It is specified in
Open CASCADE's "BRep Format". Geometry comes first, in numbered lists; each shape then names its geometry by
number. A lone 0 after such a number is the location: none.
"""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Spline
from springcad.geometry.elements import KERNEL_TOLERANCE, Edge, Face, Line, Plane, Quadric, Vertex, edges_of
from springcad.geometry.patches import Net

# A shape's seven flags are: free, modified, checked, orientable, closed, infinite, convex.
# These are the values with which the kernel itself writes each kind of shape.
_VERTEX = "0101101"
_OPEN = "0101000"
_CLOSED = "0101100"
_SOLID = "1100000"
# An edge's flags: its curves all share one parameter, and one range of it, and it is not a mere point.
_SAME_PARAMETER = "1 1 0"
# The ways in which an edge is given.
_CURVE_IN_SPACE = 1
_CURVE_ON_SURFACE = 2
# The continuity across an edge. TechDraw draws one that is merely tangent (G1), but not a seam.
_SEAM = "4 CN"
_LINE = 1
_PLANE = 1
_CYLINDER = 2
_SPHERE = 4
_SPLINE_CURVE = "7 0 0"  # not rational, not periodic
_SPLINE_SURFACE = "9 0 0 0 0"  # the same in u and in v


def to_brep(faces: list[Face]) -> str:
    """Returns one solid, bounded by one closed shell of these faces."""
    edges = edges_of(faces)
    vertex_tolerances: dict[Vertex, float] = {}
    for edge in edges:
        for vertex in (edge.start, edge.end):
            vertex_tolerances[vertex] = max(vertex_tolerances.get(vertex, 0.0), edge.tolerance)
    surface_numbers = {face.patch: number for number, face in enumerate(faces, 1)}
    sides: dict[Edge, list[int]] = {edge: [] for edge in edges}
    for number, face in enumerate(faces, 1):
        for edge, _ in face.loop:
            sides[edge].append(number)

    # Shapes refer to each other by their place, counted back from the last.
    count = len(vertex_tolerances) + len(edges) + 2 * len(faces) + 2
    shapes: list[str] = []
    place: dict[Vertex | Edge, int] = {}

    def add(header: str, flags: str, parts: Iterable[tuple[int, bool]] = ()) -> int:
        references = "".join([f"{'+' if forward else '-'}{part} 0 " for part, forward in parts])
        shapes.append(f"{header}\n\n{flags}\n{references}*")
        return count + 1 - len(shapes)

    for vertex, tolerance in vertex_tolerances.items():
        place[vertex] = add(f"Ve\n{tolerance}\n{_numbers(vertex.point)}\n0 0", _VERTEX)
    traces: list[str] = []
    for number, edge in enumerate(edges, 1):
        span = f"0 {edge.span[0]!r} {edge.span[1]!r}"
        lines = [f"Ed\n {edge.tolerance} {_SAME_PARAMETER}", f"{_CURVE_IN_SPACE} {number} {span}"]
        for patch, trace in edge.traces:
            traces.append(_curve(trace))
            lines.append(f"{_CURVE_ON_SURFACE} {len(traces)} {surface_numbers[patch]} {span}")
        if edge.smooth:
            lines.append(_SEAM + " %d 0" * len(sides[edge]) % tuple(sides[edge]))
        ends = [(place[edge.start], True), (place[edge.end], False)]
        place[edge] = add("\n".join([*lines, "0"]), _OPEN, ends)
    shell = []
    for number, face in enumerate(faces, 1):
        wire = add("Wi", _CLOSED, [(place[edge], forward) for edge, forward in face.loop])
        shell.append((add(f"Fa\n0 {KERNEL_TOLERANCE} {number} 0", _OPEN, [(wire, True)]), True))
    add("So", _SOLID, [(add("Sh", _CLOSED, shell), True)])

    return "\n".join(
        [
            "\nCASCADE Topology V1, (c) Matra-Datavision\nLocations 0",
            *_block("Curve2ds", traces),
            *_block("Curves", [_curve(edge.curve) for edge in edges]),
            "Polygon3D 0\nPolygonOnTriangulations 0",
            *_block("Surfaces", [_surface(face.surface) for face in faces]),
            "Triangulations 0\n",
            *_block("TShapes", shapes),
            "\n+1 0\n",
        ]
    )


def _block(title: str, records: list[str]) -> list[str]:
    return [f"{title} {len(records)}", *records]


def _numbers(values: Array) -> str:
    """Returns the numbers as whole multiples of 1e-12 mm, which are far quicker to write than decimals and
    reach to 9 km.
    """
    return "%de-12 " * values.size % tuple(np.rint(values * 1e12).astype(np.int64).ravel().tolist())


def _knots(knots: Array) -> tuple[int, str]:
    """Returns how many distinct knots there are, and each with its multiplicity."""
    return _knots_of(knots.astype(float, copy=False).tobytes())


@lru_cache(maxsize=64)
def _knots_of(knots: bytes) -> tuple[int, str]:
    repeats = Counter(np.frombuffer(knots).tolist())
    return len(repeats), " ".join(f"{knot!r} {times}" for knot, times in repeats.items())


@lru_cache(maxsize=16)  # the borders of all patches are the same few lines
def _line(line: Line) -> str:
    return " ".join(map(str, (_LINE, *line.origin, *line.direction)))


def _curve(curve: Spline | Line) -> str:
    if isinstance(curve, Line):
        return _line(curve)
    count, knots = _knots(curve.knots)
    return f"{_SPLINE_CURVE} {curve.degree} {len(curve.poles)} {count} {_numbers(curve.poles)}\n{knots}"


def _surface(surface: Net | Plane | Quadric) -> str:
    if isinstance(surface, Quadric):
        frame = np.array([surface.origin, surface.axis, surface.x_direction, surface.y_direction])
        return f"{_SPHERE if surface.is_sphere else _CYLINDER} {_numbers(frame)}{surface.radius!r}"
    if isinstance(surface, Plane):
        first = surface.x_direction
        a, b, c = surface.normal.tolist()
        x, y, z = first.tolist()
        second = (b * z - c * y, c * x - a * z, a * y - b * x)  # the cross product, quicker than numpy's
        return f"{_PLANE} " + _numbers(np.array([*surface, first, second]))
    rows, columns, _ = surface.poles.shape
    u_count, u_knots = _knots(surface.u_knots)
    v_count, v_knots = _knots(surface.v_knots)
    degrees = "{} {}".format(*surface.degrees)
    header = f"{_SPLINE_SURFACE} {degrees} {rows} {columns} {u_count} {v_count}"
    return f"{header} {_numbers(surface.poles)}\n{u_knots}\n{v_knots}"
