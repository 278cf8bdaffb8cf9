"""The vertices, edges and faces that a solid's boundary is made of, for any kernel."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Spline
from springcad.geometry.patches import Net, Patch

# An edge further than this (mm) from its face fails the strict checks once read from STEP.
KERNEL_TOLERANCE = 1e-7


class Line2d(NamedTuple):
    """A line in a patch's (u, v)."""

    origin: tuple[float, float]
    direction: tuple[float, float]


class Plane(NamedTuple):
    origin: Array
    normal: Array

    @property
    def x_direction(self) -> Array:
        """Any unit vector in the plane."""
        axis = np.eye(3)[abs(self.normal).argmin()]
        level = axis - (axis @ self.normal) * self.normal
        return level / np.linalg.norm(level)


@dataclass(eq=False)
class Vertex:
    point: Array


@dataclass(eq=False)
class Edge:
    """`curve` between two parameters. `traces` has the same in the (u, v) of each patch that it bounds.

    A `smooth` edge only parts two patches of one surface. Drawings leave it out.
    """

    curve: Spline
    span: tuple[float, float]
    start: Vertex
    end: Vertex
    traces: list[tuple[Patch, Line2d | Spline]] = field(default_factory=list)
    tolerance: float = KERNEL_TOLERANCE
    smooth: bool = False


Loop = list[tuple[Edge, bool]]


class Face(NamedTuple):
    """`loop` is (edge, runs forward), anticlockwise seen from outside. Edges' traces name the `patch`."""

    surface: Net | Plane
    loop: Loop
    patch: Patch | None = None


def edges_of(faces: list[Face]) -> list[Edge]:
    return list(dict.fromkeys(edge for face in faces for edge, _ in face.loop))
