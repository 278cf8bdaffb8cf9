"""What an Assembly's joints say of a spring's seats: which parts move with them, and how far."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import FreeCAD
from FreeCAD import Document, DocumentObject, Placement, Vector

from springcad_freecad.mounting.hinges import ModelHinge
from springcad_freecad.objects.tree import ASSEMBLY, SUB_ASSEMBLY, containers_of, is_folder

# The properties of joints that are read here.
JOINT_PROPERTIES = frozenset(
    {"JointType", "Reference1", "Reference2", "Activated", "Suppressed", "ObjectToGround"}
    | {"EnableLengthMin", "EnableLengthMax", "LengthMin", "LengthMax"}
    | {"EnableAngleMin", "EnableAngleMax", "AngleMin", "AngleMax"}
)
_SLIDING = ("Slider", "Cylindrical")
_ANGLES = ("AngleMin", "AngleMax")
_ALONG = 1 - 1e-6

Objects = set[DocumentObject]


class Sides(NamedTuple):
    """What moves with each seat. All else stays with the seat that stands still."""

    bottom: Objects
    top: Objects
    top_stands_still: bool

    def is_with_top(self, members: Iterable[DocumentObject]) -> bool:
        """Return whether a part that moves with these objects keeps its place relative to the top seat."""
        if not self.bottom.isdisjoint(members):
            return False
        return self.top_stands_still or not self.top.isdisjoint(members)


class _Joint(NamedTuple):
    obj: DocumentObject
    first: DocumentObject
    second: DocumentObject


class Joints:
    """The joints of a document that are in force."""

    def __init__(self, doc: Document) -> None:
        self._joints: list[_Joint] = []
        self._grounded: Objects = set()
        for obj in doc.findObjects("App::FeaturePython"):
            if getattr(obj, "ObjectToGround", None):
                self._grounded.add(obj.ObjectToGround)
            elif _is_in_force(obj):
                first, second = _part_of(obj, obj.Reference1), _part_of(obj, obj.Reference2)
                if first and second:
                    self._joints.append(_Joint(obj, first, second))

    def sides(self, bottom: Objects, top: Objects) -> Sides:
        """Return the sides, given the objects that carry each seat."""
        with_bottom = self._held_to(bottom - top) - top
        with_top = self._held_to(top - bottom) - with_bottom - bottom
        top_stands_still = with_bottom.isdisjoint(self._grounded) and not with_top.isdisjoint(self._grounded)
        return Sides(with_bottom, with_top, top_stands_still)

    def closing_travel(self, sides: Sides, axis: Vector) -> float | None:
        """Return how much further the limits of sliders let the gap close, or None if they do not stop it."""
        travels = []
        for joint, frame, other_frame, second_is_top in self._between(sides, _SLIDING):
            alignment = frame.Rotation.multVec(Vector(0, 0, 1)).dot(axis)
            if abs(alignment) < _ALONG:
                continue
            # The limits are on the height of the second frame in the first.
            position = frame.inverse().multVec(other_frame.Base).z
            opens_as_it_grows = (alignment > 0) == second_is_top
            if opens_as_it_grows and joint.EnableLengthMin:
                travels.append(position - float(joint.LengthMin))
            elif not opens_as_it_grows and joint.EnableLengthMax:
                travels.append(float(joint.LengthMax) - position)
        return min(travels, default=None)

    def sliding_limits(self, sides: Sides, axis: Vector) -> list[float]:
        """Return by how much the gap along an axis is shorter than now at each limit of a slider."""
        closing, opening = self.closing_travel(sides, axis), self.closing_travel(sides, -axis)
        return [way * travel for way, travel in ((1, closing), (-1, opening)) if travel is not None]

    def hinges(self, sides: Sides) -> Iterator[ModelHinge]:
        """Yield the revolute joints about which one side turns on the other."""
        for joint, frame, other_frame, second_is_top in self._between(sides, ("Revolute",)):
            # The limits are on the turn of the second frame in the first.
            across = (frame.inverse() * other_frame).Rotation.multVec(Vector(1, 0, 0))
            position = math.degrees(math.atan2(across.y, across.x))
            limits = [
                float(getattr(joint, name)) for name in _ANGLES if getattr(joint, f"Enable{name}", False)
            ]
            if limits:
                position += 360 * round((sum(limits) / len(limits) - position) / 360)
            axis = frame.Rotation.multVec(Vector(0, 0, 1 if second_is_top else -1))
            yield ModelHinge(frame.Base, axis, tuple(limit - position for limit in limits))

    def _between(
        self, sides: Sides, types: tuple[str, ...]
    ) -> Iterator[tuple[DocumentObject, Placement, Placement, bool]]:
        """Yield the joints of the moving side, their two frames, and whether the second is the top's."""
        moving = sides.bottom if sides.top_stands_still else sides.top
        for joint, first, second in self._joints:
            second_is_top = sides.is_with_top([second])
            joins_sides = sides.is_with_top([first]) != second_is_top
            if joint.JointType in types and joins_sides and not moving.isdisjoint([first, second]):
                frame = _global_frame(joint.Reference1) * joint.Placement1
                yield joint, frame, _global_frame(joint.Reference2) * joint.Placement2, second_is_top

    def _held_to(self, parts: Objects) -> Objects:
        groups = [{first, second} for joint, first, second in self._joints if joint.JointType == "Fixed"]
        groups.append(self._grounded)
        found = set(parts)
        while True:
            more = set().union(*(group for group in groups if not group.isdisjoint(found))) - found
            if not more:
                return found
            found |= more


def _is_in_force(obj: DocumentObject) -> bool:
    """FreeCAD 1.0 has `Activated`, and 1.1 has `Suppressed`."""
    if not (hasattr(obj, "JointType") and hasattr(obj, "Reference1")):
        return False
    return getattr(obj, "Activated", True) and not getattr(obj, "Suppressed", False)


def _objects_on(reference: tuple[DocumentObject, list[str]]) -> list[DocumentObject]:
    holder, paths = reference
    return list(holder.getSubObjectList(paths[0] if paths else ""))


def _part_of(
    joint: DocumentObject, reference: tuple[DocumentObject, list[str]] | None
) -> DocumentObject | None:
    """Return what the solver moves: the first object on the way that the joint's Assembly holds."""
    if not reference or not reference[0]:
        return None
    outside = containers_of(joint)
    for obj in _objects_on(reference):
        is_flexible = obj.TypeId == SUB_ASSEMBLY and not obj.Rigid
        is_own_assembly = obj in outside or (obj.TypeId == ASSEMBLY and obj == reference[0])
        if not (is_own_assembly or is_flexible or is_folder(obj)):
            return obj
    return None


def _global_frame(reference: tuple[DocumentObject, list[str]]) -> Placement:
    """Return the placement in which a joint's frame is given, as the Assembly workbench finds it."""
    import UtilsAssembly

    return FreeCAD.Placement(UtilsAssembly.getGlobalPlacement(reference))
