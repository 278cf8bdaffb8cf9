"""A wire's centreline as lines, arcs, helices and smooth curves that join without a kink.

Lengths are in mm and angles in radians. Every method returns a new path.

>>> leg = Path.coil(radius=5, pitch=0, turns=0.5).line(10)
>>> (leg.end.origin.round(9) + 0.0).tolist()
[-5.0, -10.0, 0.0]
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from springcad.core.arrays import Array, Mask
from springcad.geometry.path_pieces import (
    CURVE_TERMS,
    Curve,
    Piece,
    Screw,
    cross,
    curve_weights,
    screw_weights,
    square_to,
    unit,
)

_NOTHING = 1e-9  # mm or radians
_KINK = 2e-3  # radians; less is within the tolerance of the faces


class Frame(NamedTuple):
    """A place on the centreline. The wire's width lies along `outward`, and its thickness along `up`."""

    origin: Array
    forward: Array
    outward: Array
    up: Array


class _Stack(NamedTuple):
    """A row for each piece of a path. What belongs to the other kind of piece is zero."""

    is_curve: Mask
    lengths: Array
    rates: Array
    screw_terms: Array
    curve_terms: Array


@dataclass(frozen=True, eq=False)
class Path:
    """The pieces of a centreline, from its first tip to its last."""

    pieces: tuple[Piece, ...]

    @classmethod
    def coil(
        cls,
        radius: float,
        pitch: float,
        turns: float,
        left_hand: bool = False,
        start_height: float = 0.0,
        start_angle: float = 0.0,
    ) -> "Path":
        """Returns a helix that rises round the Z axis. It starts `start_angle` anticlockwise from X."""
        hand = -1 if left_hand else 1
        around = 2 * math.pi * radius
        a_turn = math.hypot(around, pitch)
        forward = np.array([0, hand * around, pitch]) / a_turn
        up = np.array([0, -hand * pitch, around]) / a_turn
        start = np.array([[radius, 0, 0], forward, [1, 0, 0], up])
        spin = np.array([0, 0, hand * 2 * math.pi / a_turn])
        helix = cls((Screw(start, turns * a_turn, spin, coil_diameter=2 * radius),))
        return helix.moved((0, 0, start_height), start_angle)

    @cached_property
    def joints(self) -> Array:
        """The length of wire up to the start of each piece, and up to the end of the last."""
        return np.cumsum([0.0, *(piece.length for piece in self.pieces)])

    @cached_property
    def length(self) -> float:
        return float(self.joints[-1])

    @cached_property
    def start(self) -> Frame:
        return Frame(*self.pieces[0].frames(np.zeros(1))[0])

    @cached_property
    def end(self) -> Frame:
        last = self.pieces[-1]
        return Frame(*last.frames(np.array([last.length]))[0])

    def frames(self, lengths: ArrayLike) -> Array:
        """Returns the origin and the forward, outward and up directions (n, 4, 3) at these lengths."""
        lengths = np.asarray(lengths, dtype=float)
        owner = self.joints[1:-1].searchsorted(lengths, side="right")
        along = lengths - self.joints[owner]
        stack = self._stack
        # All screws go in one batch, and all curves in another.
        frames = screw_weights(along, stack.rates[owner])[:, None] @ stack.screw_terms.take(owner, axis=0)
        on_curve = stack.is_curve[owner].nonzero()[0]
        if len(on_curve):
            owner = owner[on_curve]
            weights = curve_weights(along[on_curve] / stack.lengths[owner])
            frames[on_curve] = weights[:, None] @ stack.curve_terms.take(owner, axis=0)
        return frames.reshape(-1, 4, 3)

    @cached_property
    def _stack(self) -> _Stack:
        count = len(self.pieces)
        rates = np.zeros(count)
        screw_terms = np.zeros((count, 4, 12))
        curve_terms = np.zeros((count, CURVE_TERMS, 12))
        for index, piece in enumerate(self.pieces):
            if isinstance(piece, Screw):
                rates[index] = piece.rate
                screw_terms[index] = piece.terms
            else:
                curve_terms[index] = piece.terms
        is_curve = np.array([isinstance(piece, Curve) for piece in self.pieces])
        lengths = np.array([piece.length for piece in self.pieces])
        return _Stack(is_curve, lengths, rates, screw_terms, curve_terms)

    def line(self, length: float) -> "Path":
        """Returns the path that goes straight on."""
        return self._screwed(length, np.zeros(3))

    def arc(self, radius: float, angle: float, toward: ArrayLike) -> "Path":
        """Returns the path that bends through an angle. `toward` is any vector to that side of the wire."""
        if abs(angle) < _NOTHING:
            return self
        forward = self.end.forward
        side = square_to(np.asarray(toward, dtype=float), forward)
        if np.linalg.norm(side) < _NOTHING:
            raise ValueError("An arc needs a side to bend to, but this vector lies along the wire.")
        return self._screwed(radius * angle, cross(forward, unit(side)) / radius)

    def turn_to(self, direction: ArrayLike, radius: float) -> "Path":
        """Returns the path that bends until it points in this direction."""
        direction = np.asarray(direction, dtype=float)
        return self.arc(radius, _angle_between(self.end.forward, direction), direction)

    def arc_to(self, point: ArrayLike) -> "Path":
        """Returns the path that reaches a point in one arc, or in a line if the point lies straight ahead."""
        chord = np.asarray(point, dtype=float) - self.end.origin
        distance = float(np.linalg.norm(chord))
        half = _angle_between(self.end.forward, chord)
        if half < 1e-6:  # an arc's centre would be too far off to calculate with
            return self.line(distance)
        return self.arc(distance / (2 * math.sin(half)), 2 * half, chord)

    def join(self, point: ArrayLike, direction: ArrayLike) -> "Path":
        """Returns the path that reaches a point in a direction, by two arcs with equal tangents."""
        point = np.asarray(point, dtype=float)
        leaving = self.end.forward
        arriving = unit(np.asarray(direction, dtype=float))
        chord = point - self.end.origin
        ahead = chord @ (leaving + arriving)
        root = math.sqrt(max(ahead**2 + 2 * (1 - leaving @ arriving) * (chord @ chord), 0.0))
        tangent = chord @ chord / (ahead + root)
        middle = (self.end.origin + point + tangent * (leaving - arriving)) / 2
        return self.arc_to(middle).arc_to(point)

    def helix(self, axis_point: ArrayLike, axis: ArrayLike, angle: float, is_bend: bool = False) -> "Path":
        """Returns the path that screws on about an axis, at the radius and the slope that it has there.

        A mere bend takes no keystone.
        """
        axis = unit(np.asarray(axis, dtype=float))
        radial = square_to(self.end.origin - np.asarray(axis_point, dtype=float), axis)
        radius = float(np.linalg.norm(radial))
        if abs(self.end.forward @ radial) > _KINK * radius:
            raise ValueError("A helix must start square to its radius.")
        rate = float(self.end.forward @ cross(axis, radial)) / radius**2
        is_coiled = not is_bend and self.end.outward @ radial > 0.9 * radius
        return self._screwed(angle / abs(rate), rate * axis, 2 * radius if is_coiled else None)

    def curve(self, points_at: Callable[[Array], Array]) -> "Path":
        """Returns the path that follows a short, smooth curve, along which the section does not twist.

        `points_at` takes parameters (n,) from 0 to 1 and returns points (n, 3). It starts at the path's end,
        runs at a fairly even speed, and turns through no more than about half a circle.
        """
        nodes, to_terms, to_slopes, to_integrals = _chebyshev()
        speeds = np.linalg.norm(to_slopes @ points_at(nodes), axis=1)
        lengths = to_integrals @ speeds
        length = float(lengths[-1])
        # The parameter is a smooth function of the length, so a series through these pairs inverts it.
        parameters = curve_weights(nodes) @ np.linalg.solve(curve_weights(lengths / length), nodes)
        points = points_at(parameters)
        forwards = unit(to_slopes @ points)
        if np.linalg.norm(points[0] - self.end.origin) > 1e-6 * length:
            raise ValueError("A curve must start at the end of the path.")
        if _angle_between(self.end.forward, forwards[0]) > _KINK:
            raise ValueError("A curve must start in the direction of the path.")
        sides = _carried(np.array([self.end.outward, self.end.up]), forwards)
        frames = np.concatenate([points, forwards, sides.reshape(-1, 6)], axis=1)
        turns = np.linalg.norm(np.diff(forwards, axis=0), axis=1).sum() / (2 * math.pi)
        return Path((*self.pieces, Curve(to_terms @ frames, length, float(turns))))

    def reversed(self) -> "Path":
        """Returns the same wire from its other end, so that more can be added there."""
        return Path(tuple(piece.reversed() for piece in self.pieces[::-1]))

    def with_mirror_image(self) -> "Path":
        """Returns the path that goes on as its own image in the plane square to its end."""
        normal = self.end.forward
        mirror = np.eye(3) - 2 * np.outer(normal, normal)
        image = self._transformed(mirror, 2 * (self.end.origin @ normal) * normal)
        return Path((*self.pieces, *image.reversed().pieces))

    def moved(self, shift: ArrayLike = (0, 0, 0), about_z: float = 0.0) -> "Path":
        """Returns the path turned anticlockwise about the Z axis, and then shifted."""
        cos = math.cos(about_z)
        sin = math.sin(about_z)
        rotation = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        return self._transformed(rotation, np.asarray(shift, dtype=float))

    def _transformed(self, matrix: Array, shift: Array) -> "Path":
        return Path(tuple(piece.transformed(matrix, shift) for piece in self.pieces))

    def _screwed(self, length: float, spin: Array, coil_diameter: float | None = None) -> "Path":
        if not length > -_NOTHING:
            raise ValueError(f"A piece of a path cannot be {length} mm long.")
        if length < _NOTHING:
            return self
        return Path((*self.pieces, Screw(np.array(self.end), float(length), spin, coil_diameter)))


@cache
def _chebyshev() -> tuple[Array, Array, Array, Array]:
    """Returns nodes from 0 to 1, and the matrices from values there to terms, to slopes and to integrals."""
    nodes = (1 - np.cos(np.linspace(0, math.pi, CURVE_TERMS))) / 2
    to_terms = np.linalg.inv(curve_weights(nodes)).astype(float)
    at = 2 * nodes - 1
    to_slopes = chebyshev.chebval(at, chebyshev.chebder(to_terms, scl=2)).T
    to_integrals = chebyshev.chebval(at, chebyshev.chebint(to_terms, lbnd=-1, scl=0.5)).T
    return nodes, to_terms, to_slopes, to_integrals


def _angle_between(first: Array, second: Array) -> float:
    return math.atan2(math.hypot(*cross(first, second).tolist()), first @ second)


def _carried(sides: Array, forwards: Array) -> Array:
    """Returns two vectors (2, 3) at each forward direction (n, 3), turned no more than the wire turns."""
    before = forwards[:-1]
    after = forwards[1:]
    halfway = (before + after) / (1 + (before * after).sum(axis=1, keepdims=True))
    carried = [sides]
    for step in np.eye(3) - after[:, :, None] * halfway[:, None]:
        sides = sides @ step
        carried.append(sides)
    return np.array(carried)
