"""Fitting a spring between two parallel seats."""

import math
from typing import NamedTuple

import FreeCAD
import Part
from FreeCAD import DocumentObject, Placement, Rotation, Vector

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad_freecad.properties import BETWEEN_FACES

# An object, and the path from it to a face or an edge: (box, "Face6") or (body, "Pad.Face6").
Reference = tuple[DocumentObject, str]
_PLACEMENT = 3  # what getSubObject returns
_PARALLEL = math.radians(0.01)


class Seat(NamedTuple):
    """A circle, or else the smaller face, centres the spring."""

    centre: Vector
    normal: Vector
    area: float
    is_face: bool


def fit_between_faces(spring: DocumentObject, bottom: Reference, top: Reference) -> None:
    """Seat a spring on `bottom` and compress it to `top`. Each is `(object, "Face6")`, or a circular edge."""
    seat_on(spring, bottom, top)
    spring.recompute()


def seat_on(spring: DocumentObject, bottom: Reference, top: Reference) -> None:
    measure_gap(bottom, top)
    for holder, _ in (bottom, top):
        if holder == spring or spring in holder.OutListRecursive:
            raise SpringError(Message("workbench.seat-depends-on-spring", label=holder.Label), "seats")
    spring.MapMode = "Deactivated"
    spring.BottomSeat, spring.TopSeat = ((holder, [path]) for holder, path in (bottom, top))
    spring.Compression = BETWEEN_FACES


def measure_seats(spring: DocumentObject) -> tuple[Placement, float]:
    """The placement of a spring between its seats, and the length that they leave it."""
    if not (spring.BottomSeat and spring.TopSeat):
        raise SpringError(Message("workbench.seat-missing"), "seats")
    if spring.MapMode != "Deactivated":
        raise SpringError(Message("workbench.seated-and-attached"), "seats")
    watch_seats()
    placement, gap = measure_gap(*references(spring))
    placement = _frame_of(spring).inverse() * placement * Placement(spring.SeatOffset, Rotation())
    return placement, gap - spring.SeatOffset.z


def references(spring: DocumentObject) -> list[Reference]:
    links = filter(None, (spring.BottomSeat, spring.TopSeat))
    return [(holder, paths[0] if paths else "") for holder, paths in links]


def measure_gap(bottom: Reference, top: Reference) -> tuple[Placement, float]:
    """The global placement of a spring on the bottom seat, and the distance to the top one."""
    lower, upper = _seat(*bottom), _seat(*top)
    if (tilt := math.asin(min(lower.normal.cross(upper.normal).Length, 1.0))) > _PARALLEL:
        raise SpringError(Message("workbench.seats-not-parallel", tilt=math.degrees(tilt)), "seats")
    gap = (upper.centre - lower.centre).dot(lower.normal)
    if abs(gap) < 1e-6:
        raise SpringError(Message("workbench.seats-in-one-plane"), "seats")
    by_top = lower.is_face and (not upper.is_face or upper.area < lower.area * (1 - 1e-9))
    base = upper.centre - lower.normal * gap if by_top else lower.centre
    return Placement(base, Rotation(Vector(0, 0, 1), lower.normal * gap)), abs(gap)


def smaller_area(bottom: Reference, top: Reference) -> float:
    """A circular edge counts with the area inside it."""
    return min(_seat(*bottom).area, _seat(*top).area)


def is_plane(obj: DocumentObject) -> bool:
    return obj.TypeId == "PartDesign::Plane" or obj.isDerivedFrom("App::Plane")


def _seat(holder: DocumentObject, path: str) -> Seat:
    seat, frame = _local_seat(holder, path), _frame_of(holder)
    return seat._replace(centre=frame.multVec(seat.centre), normal=frame.Rotation.multVec(seat.normal))


def _local_seat(holder: DocumentObject, path: str) -> Seat:
    if is_plane((holder.getSubObjectList(path) or [holder])[-1]):
        plane = holder.getSubObject(path, retType=_PLACEMENT)
        return Seat(plane.Base, plane.Rotation.multVec(Vector(0, 0, 1)), math.inf, is_face=True)
    try:
        shape = Part.getShape(holder, path, needSubElement=True)
    except (Part.OCCError, FreeCAD.Base.FreeCADError, IndexError, ValueError):
        shape = Part.Shape()
    faces, edges = ([], []) if shape.isNull() else (shape.Faces, shape.Edges)
    if len(faces) == 1 and (plane := faces[0].findPlane()):
        return Seat(_centre(faces[0]), plane.Axis, faces[0].Area, is_face=True)
    if not faces and len(edges) == 1 and (circle := _circle(edges)):
        return Seat(circle.Center, circle.Axis, math.pi * circle.Radius**2, is_face=False)
    raise SpringError(Message("workbench.not-a-seat", name=f"{holder.Label} {path}".strip()), "seats")


def _centre(face: Part.Face) -> Vector:
    """Of a round face; else of its one round hole or boss; else of its outline."""
    outline = face.OuterWire
    holes = [_circle(wire.Edges) for wire in face.Wires if not wire.isSame(outline)]
    if circle := _circle(outline.Edges) or (holes[0] if len(holes) == 1 else None):
        return circle.Center
    return Part.Face(outline).CenterOfMass if holes else face.CenterOfMass


def _circle(edges: list[Part.Edge]) -> Part.Circle | None:
    """The circle that all these edges lie on, or None."""
    curves = [edge.Curve for edge in edges if not edge.Degenerated]
    concentric = (isinstance(c, Part.Circle) and c.Center.isEqual(curves[0].Center, 1e-6) for c in curves)
    return curves[0] if curves and all(concentric) else None


def _frame_of(obj: DocumentObject) -> Placement:
    container = obj.getParentGeoFeatureGroup()
    return container.getGlobalPlacement() if container else Placement()


def _carriers(spring: DocumentObject) -> set[DocumentObject]:
    """Every object whose placement moves the spring or one of its seats."""
    found = set()
    starts = [spring]
    for holder, path in references(spring):
        found.update(holder.getSubObjectList(path))
        starts.append(holder)
    for obj in starts:
        while obj := obj.getParentGeoFeatureGroup():
            found.add(obj)
    return found


class _SeatWatcher:
    """Marks a fitted spring for recomputing when a seat moves without FreeCAD doing so.

    The assembly solver leaves the parts that it moves marked as up to date, and so are those in a moved Part.
    """

    started = False

    def start(self) -> None:
        if not self.started:
            self.started = True
            FreeCAD.addDocumentObserver(self)

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        if name != "Placement" or not obj.Document or obj.Document.Restoring or obj.Document.Transacting:
            return
        nearby = [obj, *obj.OutListRecursive] if hasattr(obj, "Group") else [obj]
        for other in {*obj.InListRecursive, *nearby, *(user for near in nearby for user in near.InList)}:
            fitted = getattr(other, "Compression", None) == BETWEEN_FACES
            if fitted and other != obj and obj in _carriers(other):
                other.touch()


watch_seats = _SeatWatcher().start
