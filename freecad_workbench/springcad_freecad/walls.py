"""What the seats' parts put around and inside a spring: a bore, a rod, a boss, a fillet.

All is measured in the spring's frame, in mm: a height above the bottom seat, and distances from the axis.
Each face between the seats is cut at some heights. A ring that no cut touches is all air or all material.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from springcad.core.arrays import Array, Mask

MARGIN = 0.02  # nearer to a seat than this is the seat itself, which may be 0.01° from parallel
_MESH_TOLERANCE = 0.005  # faces that are not turned about the spring's axis are measured on a mesh
_CUTS_A_FACE = 17
_MOST_DRAFT = math.sin(math.radians(5))  # a face that leans more is a chamfer or a fillet

Ring = tuple[float, float]  # the inner and the outer radius


class Cuts(NamedTuple):
    """One entry for each cut through a face."""

    height: Array
    near: Array
    far: Array
    upright: Mask
    turned: Mask  # about the spring's axis

    def where(self, chosen: Mask) -> "Cuts":
        height, near, far, upright, turned = self
        return Cuts(height[chosen], near[chosen], far[chosen], upright[chosen], turned[chosen])


def cut_parts(shapes: Sequence[Part.Shape], gap: float) -> tuple[Cuts, list[Ring]]:
    """The cuts through these shapes, and the rings of air that run from seat to seat, from the axis out."""
    faces = [face for shape in shapes for face in shape.Faces]
    between = [face for face in faces if face.BoundBox.ZMax > MARGIN and face.BoundBox.ZMin < gap - MARGIN]
    rows = [row for face in between for row in _cut_face(face, gap)]
    solids = [solid for shape in shapes for solid in shape.Solids] if rows else []
    air, edge = [], 0.0
    for _, near, far, *_ in sorted(rows, key=lambda row: row[1]):
        if near > edge + MARGIN:
            middle = Vector((edge + near) / 2, 0, gap / 2)
            if any(solid.BoundBox.isInside(middle) and solid.isInside(middle, 0, False) for solid in solids):
                rows.append((gap / 2, edge, near, False, False))
            else:
                air.append((edge, near))
        edge = max(edge, far)
    height, near, far, upright, turned = np.array(rows, float).reshape(-1, 5).T
    return Cuts(height, near, far, upright > 0, turned > 0), [*air, (edge, math.inf)]


def ring_of(face: Part.Face) -> Ring:
    """The least and the greatest distance of a level face from the axis."""
    near, far = np.array([_reach(edge) for edge in face.Edges if not edge.Degenerated]).T
    holds_axis = face.isInside(Vector(0, 0, face.BoundBox.Center.z), MARGIN, True)
    return 0.0 if holds_axis else float(near.min()), float(far.max())


def _reach(edge: Part.Edge) -> Ring:
    points = np.array([complex(point.x, point.y) for point in edge.discretize(Deflection=_MESH_TOLERANCE)])
    radii = abs(points)
    is_centred_arc = len(points) > 2 and np.ptp(radii) < 1e-6  # whose chords would cut it short
    return radii.min() if is_centred_arc else _distance(points[:-1], points[1:]).min(), radii.max()


def _cut_face(face: Part.Face, gap: float) -> Iterator[tuple[float, float, float, bool, bool]]:
    if (plane := face.findPlane()) and abs(plane.Axis.z) > 1 - 1e-7:
        if MARGIN < (level := face.BoundBox.Center.z) < gap - MARGIN:
            yield level, *ring_of(face), False, False
        return
    corners = _triangles(face)
    heights = corners[..., 2]
    low, high = max(heights.min(initial=gap), MARGIN), min(heights.max(initial=0), gap - MARGIN)
    if low > high:
        return
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    upright = bool((abs(normals[:, 2]) <= _MOST_DRAFT * np.linalg.norm(normals, axis=1) + 1e-12).all())
    turned = _is_turned(face)
    # Corners lie on the true surface. Of a turned face only their radii count, so no chord cuts it short.
    start = corners[..., 0] + 1j * corners[..., 1]
    start = abs(start) if turned else start
    end, next_heights = np.roll(start, 1, axis=1), np.roll(heights, 1, axis=1)
    for level in np.linspace(low + 1e-6, high - 1e-6, _CUTS_A_FACE):
        crossing = (heights < level) != (next_heights < level)  # two edges of each triangle that is cut
        if crossing.any():
            share = (level - heights[crossing]) / (next_heights - heights)[crossing]
            first, second = (start[crossing] + share * (end - start)[crossing]).reshape(-1, 2).T
            far = max(abs(first).max(), abs(second).max())
            yield level, _distance(first, second).min(), far, upright, turned


def _triangles(face: Part.Face) -> Array:
    """(triangles, 3 corners, xyz). A copy is meshed, since the mesh stays with the face."""
    points, triangles = face.copy().tessellate(_MESH_TOLERANCE)
    return np.array(list(map(tuple, points))).reshape(-1, 3)[np.array(triangles, int).reshape(-1, 3)]


def _distance(start: Array, end: Array) -> Array:
    """From the axis to each line, whose ends are complex numbers."""
    along = end - start
    share = -(start.conjugate() * along).real / np.maximum(abs(along) ** 2, 1e-30)
    return abs(start + np.clip(share, 0, 1) * along)


def _is_turned(face: Part.Face) -> bool:
    surface = face.Surface
    if isinstance(surface, Part.SurfaceOfRevolution):
        point, axis = surface.Location, surface.Direction
    elif isinstance(surface, Part.Cylinder | Part.Cone | Part.Toroid):
        point, axis = surface.Center, surface.Axis
    else:
        return False
    return math.hypot(point.x, point.y) < 1e-4 and math.hypot(axis.x, axis.y) < 1e-6
