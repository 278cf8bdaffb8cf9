"""Clamped B-splines in numpy, which is all that FreeCAD can be relied on to have.

The algorithms are those of Piegl and Tiller, The NURBS Book, 2nd edition, chapters 2 and 3.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from springcad.core.arrays import Array, Indices


def clamped_knots(breaks: ArrayLike, degree: int) -> Array:
    """The breaks with both ends repeated, so that a spline starts and ends on a pole."""
    breaks = np.asarray(breaks, dtype=float)
    return np.concatenate([np.full(degree, breaks[0]), breaks, np.full(degree, breaks[-1])])


def greville(knots: Array, degree: int) -> Array:
    """The parameter at which each coefficient has its greatest say."""
    return np.convolve(knots[1:-1], np.full(degree, 1 / degree), mode="valid")


def local_basis(knots: Array, degree: int, at: Array) -> tuple[Indices, Array]:
    """Indices (degree + 1, n) and values (degree + 1, n) of the basis functions that are not zero.

    This is Cox and de Boor's recurrence, for all n parameters at once. Beyond the knots it extrapolates.
    """
    span = np.clip(np.searchsorted(knots, at, side="right") - 1, degree, len(knots) - degree - 2)
    steps = np.arange(1, degree + 1)[:, None]
    before, after = at - knots[span + 1 - steps], knots[span + steps] - at
    values = np.zeros((degree + 1, len(at)))
    values[0] = 1
    for order in range(1, degree + 1):
        left, right = before[order - 1 :: -1], after[:order]
        share = values[:order] / (left + right)
        values[:order] = right * share
        values[1 : order + 1] += left * share
    return span + np.arange(-degree, 1)[:, None], values


def basis_matrix(knots: Array, degree: int, at: ArrayLike) -> Array:
    """Every basis function at every parameter: (parameters, coefficients)."""
    at = np.asarray(at, dtype=float)
    indices, values = local_basis(knots, degree, at)
    matrix = np.zeros((len(at), len(knots) - degree - 1))
    matrix[np.arange(len(at)), indices] = values
    return matrix


def bernstein(degree: int, at: ArrayLike) -> Array:
    """The basis matrix of one span from 0 to 1."""
    at, powers = np.asarray(at, dtype=float)[:, None], np.arange(degree + 1)
    return np.array([math.comb(degree, k) for k in range(degree + 1)]) * at**powers * (1 - at) ** powers[::-1]


def bezier(poles: Array, at: ArrayLike) -> Array:
    """Points (len(at), ...) of a Bézier curve."""
    points = bernstein(len(poles) - 1, at) @ poles.reshape(len(poles), -1)
    return points.reshape(-1, *poles.shape[1:])


@dataclass(frozen=True, eq=False)
class Spline:
    """A function of one parameter. `poles` is (n,) or (n, ...)."""

    knots: Array
    poles: Array

    @property
    def degree(self) -> int:
        return len(self.knots) - len(self.poles) - 1

    def __call__(self, at: ArrayLike) -> Array:
        at = np.asarray(at, dtype=float)
        if len(self.poles) == self.degree + 1:
            result = bezier(self.poles, (at.ravel() - self.knots[0]) / (self.knots[-1] - self.knots[0]))
        else:
            indices, values = local_basis(self.knots, self.degree, at.ravel())
            result = np.einsum("kn,kn...->n...", values, self.poles[indices])
        return result.reshape(at.shape + self.poles.shape[1:])

    def derivative(self) -> "Spline":
        degree = self.degree
        scale = degree / (self.knots[degree + 1 : -1] - self.knots[1 : -degree - 1])
        return Spline(self.knots[1:-1], (np.diff(self.poles, axis=0).T * scale).T)

    def integral(self, start: float = 0.0) -> "Spline":
        """The antiderivative of a scalar spline."""
        order = self.degree + 1
        areas = self.poles * (self.knots[order:] - self.knots[:-order]) / order
        knots = np.concatenate([self.knots[:1], self.knots, self.knots[-1:]])
        return Spline(knots, start + np.concatenate([[0.0], np.cumsum(areas)]))
