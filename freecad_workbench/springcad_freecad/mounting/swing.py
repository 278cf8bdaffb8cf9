"""How a part turns about a hinge or slides, in plain numbers. All is in the spring's frame at rest, in mm."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.messages import Message

Triple = tuple[float, float, float]

_STEPS = 1441  # of a full turn, among which the nearest angle is sought
_IN_PLANE = 0.02  # mm of shift, and degrees of tilt, that still count as none


class Motion(NamedTuple):
    """A turn by `angle` (radians) about an axis through `point`, and then a `slide`."""

    point: Triple = (0.0, 0.0, 0.0)
    axis: Triple = (0.0, 0.0, 1.0)
    angle: float = 0.0
    slide: Triple = (0.0, 0.0, 0.0)

    def turned(self, directions: Array) -> Array:
        """Return directions (..., xyz) after the motion."""
        axis = np.array(self.axis)
        along = (directions @ axis)[..., None] * axis
        across = directions - along
        return along + math.cos(self.angle) * across + math.sin(self.angle) * np.cross(axis, across)

    def moved(self, points: Array) -> Array:
        """Return points (..., xyz) after the motion."""
        return self.turned(points - self.point) + self.point + self.slide

    def undone(self, points: Array) -> Array:
        """Return where these points were before the motion."""
        return self._replace(angle=-self.angle).turned(points - self.slide - self.point) + self.point


class JointTravel(NamedTuple):
    """How far a joint's limits let a spring be loaded beyond its rest, and unloaded."""

    stroke: float | None
    slack: float | None


NO_JOINT = JointTravel(None, None)


def joint_travel(loading: Iterable[float]) -> JointTravel:
    """Return the travel, given how much further the spring is loaded at places that the joint can reach."""
    reached = [0.0, *loading]
    stroke, slack = round(max(reached), 6), round(-min(reached), 6)
    return JointTravel(stroke if stroke > _IN_PLANE else None, slack if slack > _IN_PLANE else None)


def angles_over(swing: tuple[float, float]) -> Array:
    """Return angles in radians, close together, over a swing in degrees."""
    return np.radians(np.linspace(*swing, _STEPS))


class Hinge(NamedTuple):
    point: Triple
    axis: Triple

    def turn(self, angle: float) -> Motion:
        return Motion(self.point, self.axis, angle)

    def path_of(self, point: Triple, angles: Array) -> Array:
        """Return where a point is after each of these turns, as (angles, xyz)."""
        axis = np.array(self.axis)
        arm = np.subtract(point, self.point)
        along = (arm @ axis) * axis
        across = np.cos(angles)[:, None] * (arm - along) + np.sin(angles)[:, None] * np.cross(axis, arm)
        return self.point + along + across

    def turn_to(self, point: Triple, measure: Callable[[Array], Array], wanted: float) -> Motion:
        """Return the least turn that takes a point to where `measure` gives `wanted`."""
        angles = np.linspace(-math.pi, math.pi, _STEPS)
        for _ in range(3):
            misses = measure(self.path_of(point, angles)) - wanted
            crossings = np.flatnonzero(misses[:-1] * misses[1:] <= 0)
            if not len(crossings):
                raise SpringError(Message("mounting.beyond-swing", length=wanted), "stroke")
            nearest = crossings[abs(angles[crossings] + angles[crossings + 1]).argmin()]
            angles = np.linspace(angles[nearest], angles[nearest + 1], _STEPS)
        return self.turn(float(angles.mean()))


class Bend(NamedTuple):
    """Where the top seat is: its shift along X in mm, and its tilt from Z towards X in degrees."""

    shift: float = 0.0
    tilt: float = 0.0
    is_skew: bool = False  # it is shifted or tilted along Y too

    def as_keys(self) -> dict[str, float]:
        """Return the requirements, which are also the options of a model."""
        keys = {"lateral_shift": self.shift, "seat_tilt": self.tilt}
        return {key: value for key, value in keys.items() if value}


def bend_of(centre: Array, normal: Array) -> Bend:
    """Return the bend that a top seat with this centre and this normal gives."""
    tilt = math.degrees(math.atan2(normal[0], normal[2]))
    is_skew = max(abs(centre[1]), abs(math.degrees(normal[1]))) > _IN_PLANE
    return Bend(round(float(centre[0]), 5) + 0.0, round(tilt, 5) + 0.0, bool(is_skew))


class Swing(NamedTuple):
    """A top seat at rest, and its hinge. Without one it slides along the spring."""

    centre: Triple
    normal: Triple
    hinge: Hinge | None

    def motion_to(self, length: float) -> Motion:
        """Return the motion from rest that brings the seat's centre to this height."""
        if self.hinge is None:
            return Motion(slide=(0.0, 0.0, length - self.centre[2]))
        return self.hinge.turn_to(self.centre, lambda points: points[:, 2], length)

    def bend_at(self, length: float) -> Bend:
        motion = self.motion_to(length)
        return bend_of(motion.moved(np.array(self.centre)), motion.turned(np.array(self.normal)))
