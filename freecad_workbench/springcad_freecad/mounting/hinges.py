"""Hinges in the model, and the same in a spring's frame."""

import math
from typing import NamedTuple

from FreeCAD import Placement, Vector

from springcad_freecad.mounting.swing import Hinge, Motion, Triple
from springcad_freecad.objects.tree import same_place

_DIGITS = 7
_LEAST_TURN = 1e-6  # radians


class ModelHinge(NamedTuple):
    """In global coordinates. `limits` are the turns, in degrees from now, at which a joint stops the top."""

    point: Vector
    axis: Vector
    limits: tuple[float, ...] = ()

    def swing(self, to_rest: Placement) -> tuple[float, float]:
        """Return the least and the greatest turn from rest, in degrees, up to the joint's limits."""
        if not self.limits:
            return 0.0, 0.0
        back = to_rest.Rotation
        from_rest = [limit - math.degrees(back.Angle) * back.Axis.dot(self.axis) for limit in self.limits]
        whole_turns = 360 * round(sum(from_rest) / len(from_rest) / 360)
        from_rest = [round(limit - whole_turns, 5) for limit in from_rest]
        return min(0.0, *from_rest), max(0.0, *from_rest)

    def seen_from(self, frame: Placement) -> Hinge:
        to_frame = frame.inverse()
        return Hinge(as_triple(to_frame.multVec(self.point)), as_triple(to_frame.Rotation.multVec(self.axis)))


def hinge_of(motion: Placement) -> ModelHinge | None:
    """Return the hinge about which a motion turns, or None if it only slides."""
    angle = motion.Rotation.Angle
    if min(angle, math.tau - angle) < _LEAST_TURN:
        return None
    axis = motion.Rotation.Axis
    across = motion.Base - axis * motion.Base.dot(axis)
    return ModelHinge((across + axis.cross(across) / math.tan(angle / 2)) / 2, axis)


def as_triple(vector: Vector) -> Triple:
    """Return a vector without the noise that would keep equal ones apart."""
    return round(vector.x, _DIGITS), round(vector.y, _DIGITS), round(vector.z, _DIGITS)


def as_motion(motion: Placement, frame: Placement) -> Motion:
    """Return a global motion as it is seen in a frame."""
    if same_place(motion, Placement()):
        return Motion()
    seen = frame.inverse() * motion * frame
    return Motion(axis=tuple(seen.Rotation.Axis), angle=seen.Rotation.Angle, slide=tuple(seen.Base))
