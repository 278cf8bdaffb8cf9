"""A part's shape, measured about a spring's axis.

All is kept in the part's own coordinates, so that a part which slides along the axis or turns about it is not
measured again. A face is measured when it first comes within reach. Faces that are turned about the axis are
measured on their profile, flat ones square to it on their edges, and all others on a mesh.
"""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

import MeshPart
import numpy as np
import Part
from FreeCAD import BoundBox, Placement, Rotation, Vector

from springcad.core.arrays import Array, Indices
from springcad_freecad.mounting.measuring.bearing import Bearing, bearing_of
from springcad_freecad.mounting.measuring.cells import (
    MARGIN,
    STEP,
    Cells,
    Ring,
    cells_of_profile,
    cells_of_triangles,
    distance_to_lines,
    free_rings,
    joined,
    one_cell,
)
from springcad_freecad.mounting.measuring.shape_cache import ShapeCache

_CHORD = 0.005  # mm: how far a mesh or a polygon may lie off the true shape
_MESH_ANGLE = 0.5  # radians
_LEVEL = math.cos(math.radians(0.02))
_MOST_STEPS = 2000
_UP = Vector(0, 0, 1)

Triple = tuple[float, float, float]


def plane_of(face: Part.Face) -> Part.Plane | None:
    """Return the plane of a flat face. FreeCAD 0.20 also finds one for a dome, if its edges lie in one."""
    return face.findPlane() if face.Surface.isPlanar() else None


def box_of(bounds: BoundBox) -> Array:
    """Return the centre and the half sizes of a bounding box, as (2, xyz)."""
    return np.array([tuple(bounds.Center), (bounds.XLength / 2, bounds.YLength / 2, bounds.ZLength / 2)])


def moved_points(points: Array, motion: Placement) -> Array:
    """Return points (..., xyz) after a motion."""
    matrix = np.reshape(motion.Matrix.A, (4, 4))
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def moved_boxes(boxes: Array, motion: Placement) -> Array:
    """Return the upright boxes (..., 2, xyz) that hold these boxes after a motion."""
    rotation = np.reshape(motion.Matrix.A, (4, 4))[:3, :3]
    return np.stack([moved_points(boxes[..., 0, :], motion), boxes[..., 1, :] @ abs(rotation).T], axis=-2)


def boxes_within(boxes: Array, low: float, high: float, reach: float) -> Indices:
    """Return the indices of the boxes that reach into a cylinder about the Z axis."""
    centres, halves = boxes[:, 0], boxes[:, 1]
    aside = np.maximum(abs(centres[:, :2]) - halves[:, :2], 0)
    is_near = np.hypot(aside[:, 0], aside[:, 1]) <= reach
    is_beside = (centres[:, 2] + halves[:, 2] >= low) & (centres[:, 2] - halves[:, 2] <= high)
    return np.flatnonzero(is_near & is_beside)


class Form:
    """A shape without its placement."""

    def __init__(self, shape: Part.Shape) -> None:
        self._shape = shape
        self._meshes: dict[int, Array] = {}
        self.box = box_of(shape.BoundBox)
        self.solids = shape.Solids

    @cached_property
    def faces(self) -> list[Part.Face]:
        return self._shape.Faces

    @cached_property
    def face_boxes(self) -> Array:
        return np.array([box_of(face.BoundBox) for face in self.faces]).reshape(-1, 2, 3)

    def triangles(self, index: int) -> Array:
        """Return the mesh of a face, as (triangles, 3 corners, xyz)."""
        if index not in self._meshes:
            # A copy, since the mesh stays with the face. Shape.tessellate is far too fine on a fillet.
            face = self.faces[index].copy()
            mesh = MeshPart.meshFromShape(Shape=face, LinearDeflection=_CHORD, AngularDeflection=_MESH_ANGLE)
            points, triangles = mesh.Topology
            corners = np.array([tuple(point) for point in points]).reshape(-1, 3)
            self._meshes[index] = corners[np.array(triangles, int).reshape(-1, 3)]
        return self._meshes[index]

    def is_sliver(self, index: int) -> bool:
        """Return whether a face is too small to matter if it has no mesh."""
        return self.faces[index].Area < MARGIN**2

    def holds(self, point: Vector) -> bool:
        """Return whether a point lies in the material."""
        return any(
            solid.BoundBox.isInside(point) and solid.isInside(point, 0, False) for solid in self.solids
        )


forms = ShapeCache(Form)


class MeasuredFace(NamedTuple):
    """`cells` is None for a face that could not be meshed. Only a level face has a `bearing`."""

    cells: Cells | None
    bearing: Bearing | None = None


class Profile:
    """A form about one axis. Heights count from the axis's nearest point to the form's origin."""

    def __init__(self, form: Form, foot: Triple, direction: Triple) -> None:
        self.form = form
        self.frame = Placement(Vector(*foot), Rotation(_UP, Vector(*direction)))
        self._to_axis = self.frame.inverse()
        self._faces: dict[int, MeasuredFace] = {}
        self._is_material: dict[tuple[float, float], bool] = {}

    @cached_property
    def _face_boxes(self) -> Array:
        return moved_boxes(self.form.face_boxes, self._to_axis)

    def faces_within(self, low: float, high: float, reach: float) -> list[MeasuredFace]:
        """Return the faces that may reach into a cylinder about the axis."""
        indices = boxes_within(self._face_boxes, low, high, reach).tolist()
        for index in indices:
            if index not in self._faces:
                self._faces[index] = self._measure(index)
        return [self._faces[index] for index in indices]

    def material_between(self, cells: Cells, low: float, high: float, reach: float) -> Cells:
        """Return cells for the rings that are solid from `low` to `high`, given those of the faces there."""
        centre, half = moved_boxes(self.form.box, self._to_axis)[:, 2]
        if centre - half > low + MARGIN or centre + half < high - MARGIN:
            return joined([])
        rings = [(inner, min(outer, reach)) for inner, outer in free_rings(cells, reach)]
        return joined([one_cell(low, high, ring) for ring in rings if self._holds(ring, (low + high) / 2)])

    def _holds(self, ring: Ring, height: float) -> bool:
        place = (sum(ring) / 2, height)
        if place not in self._is_material:
            self._is_material[place] = self.form.holds(self.frame.multVec(Vector(place[0], 0, height)))
        return self._is_material[place]

    def _measure(self, index: int) -> MeasuredFace:
        face = self.form.faces[index]
        plane = plane_of(face)
        if plane:
            normal = self._to_axis.Rotation.multVec(plane.Axis)
            if abs(normal.z) > _LEVEL:
                return self._level_face(face, self._to_axis.multVec(plane.Position).dot(normal) / normal.z)
        elif self._is_turned(face.Surface):
            return MeasuredFace(self._turned_face(face))
        corners = self.form.triangles(index)
        if len(corners):
            return MeasuredFace(cells_of_triangles(moved_points(corners, self._to_axis)))
        return MeasuredFace(joined([]) if self.form.is_sliver(index) else None)

    def _level_face(self, face: Part.Face, height: float) -> MeasuredFace:
        lines = [self._lines_of(edge) for edge in face.Edges if not edge.Degenerated]
        start, end, arc_radius = (np.concatenate(column) for column in zip(*lines, strict=True))
        bearing = bearing_of(start, end, arc_radius)
        distances = np.where(np.isnan(arc_radius), distance_to_lines(start, end), arc_radius)
        near = min(distances.min(), bearing.start.min(initial=np.inf))
        far = max(abs(start).max(), abs(end).max())
        return MeasuredFace(one_cell(height, height, (near, far)), bearing)

    def _lines_of(self, edge: Part.Edge) -> tuple[Array, Array, Array]:
        """Return an edge as `bearing_of` takes it."""
        points = self._seen(edge.discretize(Deflection=_CHORD))
        flat = points[:, 0] + 1j * points[:, 1]
        is_centred_arc = len(flat) > 2 and np.ptp(abs(flat)) < 1e-5
        arc_radius = abs(flat[0]) if is_centred_arc else np.nan
        return flat[:-1], flat[1:], np.full(len(flat) - 1, arc_radius)

    def _is_turned(self, surface: object) -> bool:
        if isinstance(surface, Part.SurfaceOfRevolution):
            point, direction = surface.Location, surface.Direction
        elif isinstance(surface, Part.Cylinder | Part.Cone | Part.Toroid | Part.Sphere):
            point, direction = surface.Center, surface.Axis
        else:
            return False
        point = self._to_axis.multVec(point)
        direction = self._to_axis.Rotation.multVec(direction)
        return math.hypot(point.x, point.y) < 1e-4 and math.hypot(direction.x, direction.y) < 1e-6

    def _turned_face(self, face: Part.Face) -> Cells:
        angle, _, first, last = face.ParameterRange

        def profile(steps: int) -> tuple[Array, Array]:
            points = self._seen([face.valueAt(angle, along) for along in np.linspace(first, last, steps + 1)])
            return np.hypot(points[:, 0], points[:, 1]), points[:, 2]

        radii, heights = profile(16)
        greatest_step = np.minimum(abs(np.diff(radii)), abs(np.diff(heights))).max()
        if np.ptp(radii) < 1e-6:
            return cells_of_profile(radii[[0, -1]], heights[[0, -1]])
        return cells_of_profile(*profile(int(np.clip(16 * greatest_step / STEP, 16, _MOST_STEPS))))

    def _seen(self, points: list[Vector]) -> Array:
        return moved_points(np.array([tuple(point) for point in points]), self._to_axis)


@lru_cache(maxsize=4000)
def profile_of(form: Form, foot: Triple, direction: Triple) -> Profile:
    """Return the one profile of a form about this axis."""
    return Profile(form, foot, direction)
