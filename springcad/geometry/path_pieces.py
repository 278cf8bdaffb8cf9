"""The pieces that a path is made of. Each gives the wire's frame at any length along it.

A frame is four rows: the origin, and the forward, outward and up directions.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from springcad.core.arrays import Array

CURVE_TERMS = 14  # they follow a bend through a right angle to a billionth of its length
_ORDERS = np.arange(CURVE_TERMS)


@dataclass(frozen=True, eq=False)
class Screw:
    """A line, an arc or a helix: the frame moves forward while it turns steadily about one direction."""

    start: Array  # the frame (4, 3)
    length: float
    spin: Array  # along that direction, in radians for each mm of wire
    coil_diameter: float | None = None  # if the wire is coiled here, and so takes a keystone

    @cached_property
    def rate(self) -> float:
        """The radians through which the frame turns in each mm."""
        return math.hypot(*self.spin.tolist())

    @property
    def turns(self) -> float:
        return self.rate * self.length / (2 * math.pi)

    @cached_property
    def terms(self) -> Array:
        """The four frames (4, 12) that are weighted by 1, s, cos(rate s) and sin(rate s) at the length s."""
        terms = np.zeros((4, 4, 3))
        if not self.rate:
            terms[0] = self.start
            terms[1, 0] = self.start[1]
            return terms.reshape(4, 12)
        axis = self.spin / self.rate
        x, y, z = axis.tolist()
        directions = self.start[1:]
        along = (directions @ axis)[:, None] * axis
        across = directions - along
        turned = directions @ np.array([[0, z, -y], [-z, 0, x], [y, -x, 0]])  # the axis crossed with each
        terms[0, 1:] = along
        terms[2, 1:] = across
        terms[3, 1:] = turned
        # The origin is the integral of the forward direction.
        terms[0, 0] = self.start[0] + turned[0] / self.rate
        terms[1, 0] = along[0]
        terms[2, 0] = -turned[0] / self.rate
        terms[3, 0] = across[0] / self.rate
        return terms.reshape(4, 12)

    def frames(self, lengths: Array) -> Array:
        """Returns the frames (n, 4, 3) at these lengths from the piece's start."""
        return (screw_weights(lengths, self.rate) @ self.terms).reshape(-1, 4, 3)

    @property
    def curvature(self) -> Array:
        """How fast the wire bends towards outward and towards up (2,), in 1/mm. It is the same all along."""
        return self.start[2:] @ cross(self.spin, self.start[1])

    def reversed(self) -> "Screw":
        """Returns the same wire from its other end."""
        start = self.frames(np.array([self.length]))[0]
        start[1] = -start[1]
        return Screw(start, self.length, -self.spin, self.coil_diameter)

    def transformed(self, matrix: Array, shift: Array) -> "Screw":
        """Returns the piece turned or mirrored by the matrix, and then shifted."""
        start = self.start @ matrix.T
        start[0] += shift
        determinant = matrix[0] @ cross(matrix[1], matrix[2])
        return Screw(start, self.length, determinant * (matrix @ self.spin), self.coil_diameter)


@dataclass(frozen=True, eq=False)
class Curve:
    """A short, smooth piece. Its frame is a Chebyshev series in the length along it."""

    terms: Array  # (CURVE_TERMS, 12)
    length: float
    turns: float  # through which the wire's direction turns
    coil_diameter: None = None

    def frames(self, lengths: Array) -> Array:
        """Returns the frames (n, 4, 3) at these lengths from the piece's start."""
        return (curve_weights(lengths / self.length) @ self.terms).reshape(-1, 4, 3)

    def reversed(self) -> "Curve":
        """Returns the same wire from its other end."""
        terms = self.terms.reshape(-1, 4, 3).copy()
        terms[1::2] *= -1
        terms[:, 1] *= -1
        return replace(self, terms=terms.reshape(-1, 12))

    def transformed(self, matrix: Array, shift: Array) -> "Curve":
        """Returns the piece turned or mirrored by the matrix, and then shifted."""
        terms = self.terms.reshape(-1, 4, 3) @ matrix.T
        terms[0, 0] += shift
        return replace(self, terms=terms.reshape(-1, 12))


def screw_weights(lengths: Array, rate: Array | float) -> Array:
    """Returns the weights (n, 4) of a screw's terms at these lengths."""
    angle = rate * lengths
    weights = np.empty((4, len(lengths)))
    weights[0] = 1.0
    weights[1] = lengths
    np.cos(angle, out=weights[2])
    np.sin(angle, out=weights[3])
    return weights.T


def curve_weights(shares: Array) -> Array:
    """Returns the weights (n, CURVE_TERMS) of a curve's terms at these shares of its length."""
    within = np.minimum(np.maximum(2 * shares - 1, -1.0), 1.0)
    return np.cos(np.arccos(within)[:, None] * _ORDERS)


Piece = Screw | Curve


def divided(breaks: Array, steps: Array) -> Array:
    """Returns the breaks (n + 1,), with each span between two of them cut into so many equal steps (n,)."""
    counts = steps.astype(int)
    span = np.arange(len(counts)).repeat(counts)
    step = np.arange(len(span)) - (counts.cumsum() - counts)[span]
    lengths = (breaks[1:] - breaks[:-1])[span]
    return np.append(step * (lengths / counts[span]) + breaks[span], breaks[-1])


def cross(first: Array, second: Array) -> Array:
    """Returns the cross product of two single vectors, far more quickly than numpy's does."""
    a, b, c = first.tolist()
    x, y, z = second.tolist()
    return np.array([b * z - c * y, c * x - a * z, a * y - b * x])


def unit(vectors: Array) -> Array:
    """Returns vectors (..., 3) of length 1."""
    return vectors / np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True))


def square_to(vectors: Array, directions: Array) -> Array:
    """Returns the part of each vector (..., 3) that is square to its unit direction."""
    return vectors - (vectors * directions).sum(axis=-1, keepdims=True) * directions
