"""The vertices, edges and faces that a solid's boundary is made of, for any kernel."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Spline
from springcad.geometry.patches import Net, Patch

# An edge further than this (mm) from its face fails the strict checks once read from STEP.
KERNEL_TOLERANCE = 1e-7


class Line(NamedTuple):
    """A line in space, or in a patch's (u, v)."""

    origin: tuple[float, ...]
    direction: tuple[float, ...]


class Plane(NamedTuple):
    origin: Array
    normal: Array

    @property
    def x_direction(self) -> Array:
        """Any unit vector in the plane."""
        axis = np.eye(3)[abs(self.normal).argmin()]
        level = axis - (axis @ self.normal) * self.normal
        return level / np.linalg.norm(level)


@dataclass(frozen=True, eq=False)
class Quadric:
    """A cylinder or a sphere. u is the angle about `axis` from `x_direction`; v is height or latitude."""

    origin: Array
    axis: Array
    x_direction: Array
    radius: float
    is_sphere: bool

    @cached_property
    def y_direction(self) -> Array:
        return np.cross(self.axis, self.x_direction)

    def parameters(self, points: Array) -> Array:
        """Returns the parameters (n, 2) of points (n, 3) on the surface."""
        x, y, z = np.array([self.x_direction, self.y_direction, self.axis]) @ (points - self.origin).T
        v = np.arctan2(z, np.hypot(x, y)) if self.is_sphere else z
        return np.stack([np.arctan2(y, x) % (2 * np.pi), v], axis=1)


@dataclass(eq=False)
class Vertex:
    point: Array


@dataclass(eq=False)
class Edge:
    """`curve` between two parameters. `traces` has the same in the (u, v) of each patch that it bounds.

    A `smooth` edge only parts two patches of one surface. Drawings leave it out.
    """

    curve: Spline | Line
    span: tuple[float, float]
    start: Vertex
    end: Vertex
    traces: list[tuple[Patch | Quadric, Line | Spline]] = field(default_factory=list)
    tolerance: float = KERNEL_TOLERANCE
    smooth: bool = False


Loop = list[tuple[Edge, bool]]


class Face(NamedTuple):
    """`loop` is (edge, runs forward), anticlockwise seen from outside. Edges' traces name the `patch`."""

    surface: Net | Plane | Quadric
    loop: Loop
    patch: Patch | Quadric | None = None


def edges_of(faces: list[Face]) -> list[Edge]:
    return list(dict.fromkeys(edge for face in faces for edge, _ in face.loop))


def reversed_loop(loop: Loop) -> Loop:
    return [(edge, not forward) for edge, forward in loop[::-1]]
