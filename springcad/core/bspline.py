"""Clamped B-splines in numpy, which is all that FreeCAD can be relied on to have.

The algorithms are those of Piegl and Tiller, The NURBS Book, 2nd edition, chapters 2 and 3.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from springcad.core.arrays import Array, Indices


def clamped_knots(breaks: ArrayLike, degree: int) -> Array:
    """Returns the breaks with both ends repeated, so that a spline starts and ends on a pole."""
    breaks = np.asarray(breaks, dtype=float)
    return np.concatenate([breaks[:1].repeat(degree), breaks, breaks[-1:].repeat(degree)])


@cache
def bezier_knots(degree: int) -> Array:
    """Returns the knots of one span from 0 to 1. They are shared, and must not be changed."""
    return clamped_knots([0, 1], degree)


def greville(knots: Array, degree: int) -> Array:
    """Returns the parameter at which each coefficient has its greatest say."""
    return np.convolve(knots[1:-1], np.full(degree, 1 / degree), mode="valid")


def local_basis(knots: Array, degree: int, at: Array) -> tuple[Indices, Array]:
    """Returns indices (degree + 1, n) and values (degree + 1, n) of the basis functions that are not zero.

    This is Cox and de Boor's recurrence, for all n parameters at once. Beyond the knots it extrapolates.
    """
    first = knots[degree + 1 : len(knots) - degree - 1].searchsorted(at, side="right")
    indices = first + np.arange(2 * degree + 1)[:, None]
    offsets = knots[indices[1:]] - at  # to the `degree` knots on either side
    values = np.zeros((degree + 1, len(at)))
    values[0] = 1
    for order in range(1, degree + 1):
        before = offsets[degree - order : degree]
        after = offsets[degree : degree + order]
        share = values[:order] / (after - before)
        values[:order] = after * share
        values[1 : order + 1] -= before * share
    return indices[: degree + 1], values


def basis_matrix(knots: Array, degree: int, at: ArrayLike) -> Array:
    """Returns every basis function at every parameter: (parameters, coefficients)."""
    at = np.asarray(at, dtype=float)
    indices, values = local_basis(knots, degree, at)
    matrix = np.zeros((len(at), len(knots) - degree - 1))
    matrix[np.arange(len(at)), indices] = values
    return matrix


def bernstein(degree: int, at: ArrayLike) -> Array:
    """Returns the basis matrix of one span from 0 to 1."""
    at = np.asarray(at, dtype=float)[:, None]
    powers, binomials = _binomials(degree)
    return binomials * at**powers * (1 - at) ** powers[::-1]


@cache
def _binomials(degree: int) -> tuple[Array, Array]:
    return np.arange(degree + 1.0), np.array([float(math.comb(degree, k)) for k in range(degree + 1)])


def bezier(poles: Array, at: ArrayLike) -> Array:
    """Returns points (len(at), ...) of a Bézier curve."""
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
        return Spline(self.knots[1:-1], ((self.poles[1:] - self.poles[:-1]).T * scale).T)

    def integral(self, start: float = 0.0) -> "Spline":
        """Returns the antiderivative of a scalar spline."""
        order = self.degree + 1
        areas = self.poles * (self.knots[order:] - self.knots[:-order]) / order
        knots = np.concatenate([self.knots[:1], self.knots, self.knots[-1:]])
        return Spline(knots, start + np.concatenate([[0.0], np.cumsum(areas)]))


@dataclass(frozen=True, eq=False)
class Polynomials:
    """Splines side by side, as a power series from each break. That is far quicker to evaluate."""

    breaks: Array
    terms: Array  # (degree + 1, spans, values), from the constant up

    @classmethod
    def of(cls, *splines: Spline) -> "Polynomials":
        """Returns these splines side by side. They have the same breaks, and poles (n,) or (n, values)."""
        breaks = np.unique(splines[0].knots)
        orders = max(spline.degree for spline in splines) + 1
        blocks = []
        for spline in splines:
            blocks.append(np.zeros((orders, len(breaks) - 1, spline.poles[0].size)))
            for power in range(spline.degree + 1):
                if power:
                    spline = spline.derivative()
                blocks[-1][power] = spline(breaks[:-1]).reshape(len(breaks) - 1, -1) / math.factorial(power)
        return cls(breaks, np.concatenate(blocks, axis=2))

    def with_derivatives(self, count: int) -> "Polynomials":
        """Returns all values, then all their first derivatives, and so on."""
        orders = [self.terms]
        for _ in range(count):
            lowered = orders[-1] * np.arange(len(self.terms))[:, None, None]
            orders.append(np.concatenate([lowered[1:], lowered[:1]]))
        return Polynomials(self.breaks, np.concatenate(orders, axis=2))

    def __call__(self, at: Array) -> Array:
        """Returns the values (n, values) at parameters (n,)."""
        span = self.breaks[1:-1].searchsorted(at, side="right")
        beyond = (at - self.breaks[span])[:, None]
        terms = self.terms.take(span, axis=1)
        values = terms[-1]
        for term in terms[-2::-1]:
            values = values * beyond + term
        return values


@cache
def interpolation(degree: int, spans: int) -> tuple[Array, Array, Array, Array]:
    """Returns what it takes to interpolate from 0 to 1 with n = degree + spans poles, and to measure the
    miss.

    That is the knots; the parameters of n nodes, followed by those of 2 (n - 1) probes between them; the
    matrix (n, n) from values at the nodes to poles; and the matrix from poles to values at the probes.
    A single span has Chebyshev's nodes, since even ones make a high degree swing.
    """
    knots = clamped_knots(np.linspace(0, 1, spans + 1), degree)
    if spans == 1:
        nodes = (1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2
    else:
        nodes = greville(knots, degree)
    probes = (nodes[:-1, None] + np.diff(nodes)[:, None] * np.array([1 / 3, 2 / 3])).ravel()
    to_poles = np.linalg.inv(basis_matrix(knots, degree, nodes)).astype(float)
    return knots, np.concatenate([nodes, probes]), to_poles, basis_matrix(knots, degree, probes)
