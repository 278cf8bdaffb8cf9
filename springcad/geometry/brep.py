"""A boundary in Open CASCADE's BRep text format, which CadQuery and FreeCAD both read.

Their Python interfaces cannot share an edge between faces without sewing; this format can.
"""

from collections.abc import Iterable

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Spline
from springcad.geometry.elements import KERNEL_TOLERANCE, Edge, Face, Line2d, Plane, Vertex
from springcad.geometry.patches import Net


def to_brep(faces: list[Face]) -> str:
    edges = list(dict.fromkeys(edge for face in faces for edge, _ in face.loop))
    vertex_tolerances: dict[Vertex, float] = {}
    for edge in edges:
        for vertex in (edge.start, edge.end):
            vertex_tolerances[vertex] = max(vertex_tolerances.get(vertex, 0.0), edge.tolerance)
    surface_numbers = {face.patch: number for number, face in enumerate(faces, 1)}

    # Shapes refer to each other by their place, counted back from the last.
    count = len(vertex_tolerances) + len(edges) + 2 * len(faces) + 2
    shapes: list[str] = []
    place: dict[Vertex | Edge, int] = {}

    def add(header: str, flags: str, parts: Iterable[tuple[int, bool]] = ()) -> int:
        references = "".join(f"{'+' if forward else '-'}{part} 0 " for part, forward in parts)
        shapes.append(f"{header}\n\n{flags}\n{references}*")
        return count + 1 - len(shapes)

    for vertex, tolerance in vertex_tolerances.items():
        place[vertex] = add(f"Ve\n{tolerance}\n{_numbers(vertex.point)}\n0 0", "0101101")
    traces: list[str] = []
    for number, edge in enumerate(edges, 1):
        span = f"0 {edge.span[0]!r} {edge.span[1]!r}"
        lines = [f"Ed\n {edge.tolerance} 1 1 0", f"1 {number} {span}"]
        for patch, trace in edge.traces:
            traces.append(_curve(trace))
            lines.append(f"2 {len(traces)} {surface_numbers[patch]} {span}")
        place[edge] = add(
            "\n".join([*lines, "0"]), "0101000", [(place[edge.start], True), (place[edge.end], False)]
        )
    shell = []
    for number, face in enumerate(faces, 1):
        wire = add("Wi", "0101100", [(place[edge], forward) for edge, forward in face.loop])
        shell.append((add(f"Fa\n0 {KERNEL_TOLERANCE} {number} 0", "0101000", [(wire, True)]), True))
    add("So", "1100000", [(add("Sh", "0101100", shell), True)])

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
    return " ".join(map(repr, values.ravel().tolist()))


def _knots(knots: Array) -> tuple[int, str]:
    repeats: dict[float, int] = {}
    for knot in knots.tolist():
        repeats[knot] = repeats.get(knot, 0) + 1
    return len(repeats), " ".join(f"{knot!r} {times}" for knot, times in repeats.items())


def _curve(curve: Spline | Line2d) -> str:
    if isinstance(curve, Line2d):
        return "1 {} {} {} {}".format(*curve.origin, *curve.direction)
    count, knots = _knots(curve.knots)
    return f"7 0 0 {curve.degree} {len(curve.poles)} {count} {_numbers(curve.poles)}\n{knots}"


def _surface(surface: Net | Plane) -> str:
    if isinstance(surface, Plane):
        first = np.cross(surface.normal, np.eye(3)[abs(surface.normal).argmin()])
        first /= np.linalg.norm(first)
        return "1 " + _numbers(np.array([*surface, first, np.cross(surface.normal, first)]))
    rows, columns, _ = surface.poles.shape
    (u_count, u_knots), (v_count, v_knots) = _knots(surface.u_knots), _knots(surface.v_knots)
    degrees = f"{len(surface.u_knots) - rows - 1} {len(surface.v_knots) - columns - 1}"
    header = f"9 0 0 0 0 {degrees} {rows} {columns} {u_count} {v_count}"
    return f"{header} {_numbers(surface.poles)}\n{u_knots}\n{v_knots}"
