"""Fitting a spring between two parallel seats."""

import math
from typing import Any, NamedTuple

import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector

from springcad.core.errors import SpringError
from springcad_freecad.properties import BETWEEN_FACES
from springcad_freecad.resources import translate

# An object, and the path from it to a face or an edge: (box, "Face6") or (body, "Pad.Face6").
Reference = tuple[Any, str]
_PLACEMENT = 3  # what getSubObject returns
_PARALLEL = math.radians(0.01)


class Seat(NamedTuple):
    """A circle, or else the smaller face, centres the spring."""

    centre: Any
    normal: Any
    area: float
    is_face: bool


def fit_between_faces(spring: Any, bottom: Reference, top: Reference) -> None:
    """Seat a spring on `bottom` and compress it to `top`. Each is `(object, "Face6")`, or a circular edge."""
    seat_on(spring, bottom, top)
    spring.recompute()


def seat_on(spring: Any, bottom: Reference, top: Reference) -> None:
    measure_gap(bottom, top)
    for holder, _ in (bottom, top):
        if holder == spring or spring in holder.OutListRecursive:
            text = translate(
                "springcad",
                "{label} depends on the spring or contains it, so the spring cannot follow it. Pick another "
                "face, or move the spring out of it.",
            )
            raise SpringError(text.format(label=holder.Label), "seats")
    spring.MapMode = "Deactivated"
    spring.BottomSeat, spring.TopSeat = ((holder, [path]) for holder, path in (bottom, top))
    spring.Compression = BETWEEN_FACES


def measure_seats(spring: Any) -> tuple[Any, float]:
    """The placement of a spring between its seats, and the length that they leave it."""
    if not (spring.BottomSeat and spring.TopSeat):
        text = translate(
            "springcad",
            "The spring lacks a seat. Select it and two parallel faces, and choose Fit between faces.",
        )
        raise SpringError(text, "seats")
    if spring.MapMode != "Deactivated":
        text = translate(
            "springcad", "The spring is both attached and between faces. Set its Map Mode to Deactivated."
        )
        raise SpringError(text, "seats")
    watch_seats()
    placement, gap = measure_gap(*references(spring))
    placement = _frame_of(spring).inverse() * placement * Placement(spring.SeatOffset, Rotation())
    return placement, gap - spring.SeatOffset.z


def references(spring: Any) -> list[Reference]:
    links = filter(None, (spring.BottomSeat, spring.TopSeat))
    return [(holder, paths[0] if paths else "") for holder, paths in links]


def measure_gap(bottom: Reference, top: Reference) -> tuple[Any, float]:
    """The global placement of a spring on the bottom seat, and the distance to the top one."""
    lower, upper = _seat(*bottom), _seat(*top)
    if (tilt := math.asin(min(lower.normal.cross(upper.normal).Length, 1.0))) > _PARALLEL:
        text = translate("springcad", "The seats are {angle:.3g}° from parallel. Pick two parallel faces.")
        raise SpringError(text.format(angle=math.degrees(tilt)), "seats")
    gap = (upper.centre - lower.centre).dot(lower.normal)
    if abs(gap) < 1e-6:
        text = translate("springcad", "The seats lie in one plane. Pick two faces with room between them.")
        raise SpringError(text, "seats")
    by_top = upper.area * upper.is_face < lower.area * lower.is_face * (1 - 1e-9)
    base = upper.centre - lower.normal * gap if by_top else lower.centre
    return Placement(base, Rotation(Vector(0, 0, 1), lower.normal * gap)), abs(gap)


def smaller_area(bottom: Reference, top: Reference) -> float:
    """A circular edge counts with the area inside it."""
    return min(_seat(*bottom).area, _seat(*top).area)


def is_plane(obj: Any) -> bool:
    return obj.TypeId == "PartDesign::Plane" or obj.isDerivedFrom("App::Plane")


def _seat(holder: Any, path: str) -> Seat:
    seat, frame = _local_seat(holder, path), _frame_of(holder)
    return seat._replace(centre=frame.multVec(seat.centre), normal=frame.Rotation.multVec(seat.normal))


def _local_seat(holder: Any, path: str) -> Seat:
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
    text = translate(
        "springcad", "{name} is not a flat face or a circle, or no longer exists. Pick another seat."
    )
    raise SpringError(text.format(name=f"{holder.Label} {path}".strip()), "seats")


def _centre(face: Any) -> Any:
    """Of a round face; else of its one round hole or boss; else of its outline."""
    outline = face.OuterWire
    holes = [_circle(wire.Edges) for wire in face.Wires if not wire.isSame(outline)]
    if circle := _circle(outline.Edges) or (holes[0] if len(holes) == 1 else None):
        return circle.Center
    return Part.Face(outline).CenterOfMass if holes else face.CenterOfMass


def _circle(edges: list[Any]) -> Any:
    """The circle that all these edges lie on, or None."""
    curves = [edge.Curve for edge in edges if not edge.Degenerated]
    concentric = (isinstance(c, Part.Circle) and c.Center.isEqual(curves[0].Center, 1e-6) for c in curves)
    return curves[0] if curves and all(concentric) else None


def _frame_of(obj: Any) -> Any:
    container = obj.getParentGeoFeatureGroup()
    return container.getGlobalPlacement() if container else Placement()


def _carriers(spring: Any) -> set[Any]:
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

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name != "Placement" or not obj.Document or obj.Document.Restoring or obj.Document.Transacting:
            return
        nearby = [obj, *obj.OutListRecursive] if hasattr(obj, "Group") else [obj]
        for other in {*obj.InListRecursive, *nearby, *(user for near in nearby for user in near.InList)}:
            fitted = getattr(other, "Compression", None) == BETWEEN_FACES
            if fitted and other != obj and obj in _carriers(other):
                other.touch()


watch_seats = _SeatWatcher().start
