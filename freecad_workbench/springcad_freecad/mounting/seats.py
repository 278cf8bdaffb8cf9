"""Measuring a seat, and the place that two parallel seats give a spring."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import FreeCAD
import Part
from FreeCAD import DocumentObject, Placement, Rotation, Vector

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad_freecad.mounting.measuring.cells import MARGIN
from springcad_freecad.mounting.measuring.shape_cache import ShapeCache
from springcad_freecad.objects.tree import body_of, frame_of

# An object, and the path from it to a face or an edge: (box, "Face6") or (body, "Pad.Face6").
Reference = tuple[DocumentObject, str]
Pair = tuple[Reference, Reference]  # the bottom and the top seat

_PLACEMENT = 3  # what getSubObject returns
_PARALLEL = math.radians(0.01)
_UP = Vector(0, 0, 1)


class Seat(NamedTuple):
    """A flat face, a circle or a datum plane. A circle, or else the smaller face, centres the spring."""

    centre: Vector
    normal: Vector
    area: float
    is_face: bool

    def moved(self, motion: Placement) -> "Seat":
        """Return this seat after a motion."""
        return Seat(
            motion.multVec(self.centre), motion.Rotation.multVec(self.normal), self.area, self.is_face
        )


def seat_at(holder: DocumentObject, path: str) -> Seat:
    """Return the seat in global coordinates."""
    owner = _objects_on(holder, path)[-1]
    if is_plane(owner):
        flat = Seat(Vector(), _UP, math.inf, is_face=True)
        return flat.moved(frame_of(holder) * _plane_placement(holder, path, owner))
    shape = _element(holder, path)
    if shape.isNull():
        raise SpringError(Message("workbench.seat-lost", label=holder.Label), "seats")
    seat = _seats_of_shapes.get(shape)
    if seat is None:
        name = f"{holder.Label} {path.rpartition('.')[2]}".strip()
        raise SpringError(Message("workbench.not-a-seat", name=name), "seats")
    return seat.moved(frame_of(holder) * shape.Placement)


def between(lower: Seat, upper: Seat) -> tuple[Placement, float]:
    """Return the placement of a spring on the lower seat, and the distance to the upper one."""
    gap = _distance(lower, upper)
    if abs(gap) < 1e-6:
        raise SpringError(Message("workbench.seats-in-one-plane"), "seats")
    upper_is_smaller = upper.area < lower.area * (1 - 1e-9)
    base = lower.centre
    if lower.is_face and (upper_is_smaller or not upper.is_face):
        base = upper.centre - lower.normal * gap
    return Placement(base, Rotation(_UP, lower.normal * gap)), abs(gap)


def pair_up(picked: Sequence[Reference]) -> list[Pair]:
    """Return the seats of each spring. The first pick is a bottom seat.

    The picks lie in two planes. A seat that is alone in its plane serves all the springs.
    """
    if len(picked) < 2:
        raise SpringError(Message("workbench.pick-two-seats"), "seats")
    seats = {reference: seat_at(*reference) for reference in picked}
    first = seats[picked[0]]
    heights = {reference: _distance(first, seat) for reference, seat in seats.items()}
    bottoms = [reference for reference in seats if abs(heights[reference]) <= MARGIN]
    tops = [reference for reference in seats if reference not in bottoms]
    if not tops:
        raise SpringError(Message("workbench.seats-in-one-plane"), "seats")
    if any(abs(heights[top] - heights[tops[0]]) > MARGIN for top in tops):
        raise SpringError(Message("workbench.seats-in-many-planes"), "seats")
    if len(bottoms) == 1 or len(tops) == 1:
        return [(bottom, top) for bottom in bottoms for top in tops]

    def facing(bottom: Reference) -> Reference:
        return min(tops, key=lambda top: seats[top].centre.distanceToPoint(seats[bottom].centre))

    pairs = [(bottom, facing(bottom)) for bottom in bottoms]
    if len(bottoms) != len(tops) or len({top for _, top in pairs}) != len(tops):
        raise SpringError(Message("workbench.seats-unpaired", bottoms=len(bottoms), tops=len(tops)), "seats")
    return pairs


def reference_in(link: tuple[DocumentObject, list[str]] | None) -> Reference:
    """Return the seat that a property holds."""
    if not link:
        raise SpringError(Message("workbench.seat-missing"), "seats")
    holder, paths = link
    return holder, paths[0] if paths else ""


def part_placement(holder: DocumentObject, path: str) -> Placement:
    """Return the global placement of the part that has this seat. For a feature, that is its Body."""
    objects = _objects_on(holder, path)
    if body_of(objects[-1]):
        objects.pop()
    if not objects:
        return frame_of(holder)
    names = path.split(".")[: len(objects) - 1]
    path_to_part = "".join(f"{name}." for name in names)
    return frame_of(holder) * holder.getSubObject(path_to_part, retType=_PLACEMENT)


def carriers_of(holder: DocumentObject, path: str) -> list[DocumentObject]:
    """Return every object whose placement moves this seat, the outermost first."""
    found = _objects_on(holder, path)
    while found[0].getParentGeoFeatureGroup():
        found.insert(0, found[0].getParentGeoFeatureGroup())
    return found


def is_plane(obj: DocumentObject) -> bool:
    return obj.TypeId == "PartDesign::Plane" or obj.isDerivedFrom("App::Plane")


def _objects_on(holder: DocumentObject, path: str) -> list[DocumentObject]:
    return list(holder.getSubObjectList(path)) or [holder]


def _distance(lower: Seat, upper: Seat) -> float:
    """Return how far the upper seat lies along the lower one's normal. They must be parallel."""
    tilt = math.asin(min(lower.normal.cross(upper.normal).Length, 1.0))
    if tilt > _PARALLEL:
        raise SpringError(Message("workbench.seats-not-parallel", tilt=math.degrees(tilt)), "seats")
    return (upper.centre - lower.centre).dot(lower.normal)


def _plane_placement(holder: DocumentObject, path: str, plane: DocumentObject) -> Placement:
    systems = [user for user in plane.InList if user.TypeId == "Part::LocalCoordinateSystem"]
    if not systems:
        return holder.getSubObject(path, retType=_PLACEMENT)
    # FreeCAD 1.1 leaves this system's own placement out of getSubObject.
    if holder == plane:
        return frame_of(plane).inverse() * frame_of(systems[0]) * systems[0].Placement * plane.Placement
    return FreeCAD.GeoFeature.getGlobalPlacementOf(plane, holder, path)


def _element(holder: DocumentObject, path: str) -> Part.Shape:
    """Return the face or the edge, or a null shape if it is gone."""
    if re.search(r"(^|\.)\?", path):  # how FreeCAD 1.0 marks one that it has lost
        return Part.Shape()
    try:
        return Part.getShape(holder, path, needSubElement=True, noElementMap=True)
    except (Part.OCCError, FreeCAD.Base.FreeCADError, IndexError, ValueError):
        return Part.Shape()


def _seat_of(shape: Part.Shape) -> Seat | None:
    faces = shape.Faces
    if len(faces) == 1:
        plane = faces[0].findPlane()
        return plane and Seat(_centre(faces[0]), plane.Axis, faces[0].Area, is_face=True)
    if faces or len(shape.Edges) != 1:
        return None
    circle = _circle(shape.Edges)
    return circle and Seat(circle.Location, circle.Axis, math.pi * circle.Radius**2, is_face=False)


def _centre(face: Part.Face) -> Vector:
    """Return the centre of a round face, else of its one round hole or boss, else of its outline."""
    outline = face.OuterWire
    holes = [wire for wire in face.Wires if not wire.isSame(outline)]
    circle = _circle(outline.Edges)
    if circle is None and len(holes) == 1:
        circle = _circle(holes[0].Edges)
    if circle:
        return circle.Location
    if holes:
        return Part.Face(outline).CenterOfMass
    return face.CenterOfMass


def _circle(edges: list[Part.Edge]) -> Part.Circle | None:
    """Return the circle that all these edges lie on, or None."""
    curves = [edge.Curve for edge in edges if not edge.Degenerated]
    if not curves or not all(isinstance(curve, Part.Circle) for curve in curves):
        return None
    if all(curve.Location.isEqual(curves[0].Location, 1e-6) for curve in curves):
        return curves[0]
    return None


_seats_of_shapes = ShapeCache(_seat_of)
