"""Measuring two parallel seats, and finding the parts that they belong to."""

import math
from typing import NamedTuple

import FreeCAD
import Part
from FreeCAD import DocumentObject, Placement, Rotation, Vector

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad_freecad.properties import is_follower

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
    face: Part.Face | None = None  # placed globally; None for a circle or a datum plane


def measure_seats(spring: DocumentObject) -> tuple[Placement, float]:
    """The placement of a spring between its seats, and the length that they leave it."""
    if not (spring.BottomSeat and spring.TopSeat):
        raise SpringError(Message("workbench.seat-missing"), "seats")
    if spring.MapMode != "Deactivated":
        raise SpringError(Message("workbench.seated-and-attached"), "seats")
    placement, gap = measure_gap(*references(spring))
    placement = (
        frame_of(stand_in_tree(spring)).inverse() * placement * Placement(spring.SeatOffset, Rotation())
    )
    return placement, gap - spring.SeatOffset.z


def references(spring: DocumentObject) -> list[Reference]:
    links = filter(None, (spring.BottomSeat, spring.TopSeat))
    return [(holder, paths[0] if paths else "") for holder, paths in links]


def measure_gap(bottom: Reference, top: Reference) -> tuple[Placement, float]:
    """The global placement of a spring on the bottom seat, and the distance to the top one."""
    lower, upper = seat_at(*bottom), seat_at(*top)
    if (tilt := math.asin(min(lower.normal.cross(upper.normal).Length, 1.0))) > _PARALLEL:
        raise SpringError(Message("workbench.seats-not-parallel", tilt=math.degrees(tilt)), "seats")
    gap = (upper.centre - lower.centre).dot(lower.normal)
    if abs(gap) < 1e-6:
        raise SpringError(Message("workbench.seats-in-one-plane"), "seats")
    by_top = lower.is_face and (not upper.is_face or upper.area < lower.area * (1 - 1e-9))
    base = upper.centre - lower.normal * gap if by_top else lower.centre
    return Placement(base, Rotation(Vector(0, 0, 1), lower.normal * gap)), abs(gap)


def is_plane(obj: DocumentObject) -> bool:
    return obj.TypeId == "PartDesign::Plane" or obj.isDerivedFrom("App::Plane")


def seat_at(holder: DocumentObject, path: str) -> Seat:
    """In global coordinates."""
    seat, frame = _local_seat(holder, path), frame_of(holder)
    if seat.face:
        seat.face.Placement = frame * seat.face.Placement
    return seat._replace(centre=frame.multVec(seat.centre), normal=frame.Rotation.multVec(seat.normal))


def _plane_placement(holder: DocumentObject, path: str, plane: DocumentObject) -> Placement:
    placement = holder.getSubObject(path, retType=_PLACEMENT)
    system = next((user for user in plane.InList if user.TypeId == "Part::LocalCoordinateSystem"), None)
    if system:  # FreeCAD 1.1 leaves this system's own placement out of getSubObject
        placement = FreeCAD.GeoFeature.getGlobalPlacementOf(plane, holder, path)
        if holder == plane:
            placement = frame_of(plane).inverse() * frame_of(system) * system.Placement * plane.Placement
    return placement


def _local_seat(holder: DocumentObject, path: str) -> Seat:
    if is_plane(owner := (holder.getSubObjectList(path) or [holder])[-1]):
        plane = _plane_placement(holder, path, owner)
        return Seat(plane.Base, plane.Rotation.multVec(Vector(0, 0, 1)), math.inf, is_face=True)
    try:
        shape = Part.getShape(holder, path, needSubElement=True)
    except (Part.OCCError, FreeCAD.Base.FreeCADError, IndexError, ValueError):
        shape = Part.Shape()
    faces, edges = ([], []) if shape.isNull() else (shape.Faces, shape.Edges)
    if len(faces) == 1 and (plane := faces[0].findPlane()):
        return Seat(_centre(faces[0]), plane.Axis, faces[0].Area, is_face=True, face=faces[0])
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


def frame_of(obj: DocumentObject) -> Placement:
    container = obj.getParentGeoFeatureGroup()
    return container.getGlobalPlacement() if container else Placement()


def same_place(one: Placement, other: Placement) -> bool:
    """Within the noise of the assembly solver."""
    return all(abs(a - b) < 1e-7 for a, b in zip(one.Matrix.A, other.Matrix.A, strict=True))


def stand_in_tree(spring: DocumentObject) -> DocumentObject:
    """What shows a spring in the model: itself, or the Link whose own copy it is."""
    links = (user for user in spring.InList if user.isDerivedFrom("App::Link"))
    return min(links, key=lambda link: link.ID, default=spring) if is_follower(spring) else spring


def parts_of(pair: list[Reference], spring: DocumentObject | None) -> list[DocumentObject]:
    """The whole Body of each seat, and the other solids of a Part that has only one of the seats."""
    found = []
    for (holder, _), (other, _) in zip(pair, reversed(pair), strict=True):
        part, container = holder, holder.getParentGeoFeatureGroup()
        if container and container.isDerivedFrom("PartDesign::Body"):
            part, container = container, container.getParentGeoFeatureGroup()
        found.append(part)
        if container and container.TypeId == "App::Part" and other not in container.OutListRecursive:
            members = [member for member in container.Group if _is_solid(member)]
            found += [member for member in members if not set(member.InList) & set(members)]
    users = [spring, *spring.InListRecursive] if spring else []
    return [part for part in dict.fromkeys(found) if part not in users and not is_plane(part)]


def part_shapes(pair: list[Reference], spring: DocumentObject | None) -> list[Part.Shape]:
    """Placed globally."""
    shapes = []
    for part in parts_of(pair, spring):
        if not (shape := Part.getShape(part)).isNull():
            shape.Placement = frame_of(part) * shape.Placement
            shapes.append(shape)
    return shapes


def _is_solid(obj: DocumentObject) -> bool:
    linked = obj.getLinkedObject()
    is_spring = "BottomSeat" in linked.PropertiesList
    return linked.isDerivedFrom("Part::Feature") and not is_spring and bool(linked.Shape.Solids)
