"""Elasticity of an endless helix of rectangular wire, under a force on its axis and free to unwind.

Every section of such a helix deforms alike, so the three displacements depend on the place in the
section alone. They are found by Ritz's method. Rod theory misses this solution by several percent
where wire is wound on edge, tight and steep: such a coil is more a slit tube than a rod.
"""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import legendre

from springcad.core.arrays import Array

_DEGREE = 7
_EDGE_POINTS = 17


@lru_cache(maxsize=4096)
def solve_helix(
    thickness: float, rise: float, mean_diameter: float, lead: float, moduli_ratio: float
) -> tuple[float, float]:
    """Returns a turn's deflection x G / load, and the peak shear stress / load, for wire of width 1.

    `rise` is the keystoning of the inner edge, `lead` the lead angle in radians, `moduli_ratio` G / E.
    """
    u, v, weights, (shape, by_u, by_v) = _samples()
    half_height = (thickness - rise * u) / 2
    x = u / 2
    y = v * half_height
    by_x = 2 * by_u + by_v * rise * v / half_height
    by_y = by_v / half_height
    radius = mean_diameter / 2
    sin = math.sin(lead)
    cos = math.cos(lead)
    curvature = cos * cos / radius
    torsion = sin * cos / radius
    stretch = 1 + curvature * x
    along = torsion * (x * by_y - y * by_x) / stretch
    bent = curvature * shape / stretch
    twisted = torsion * shape / stretch
    none = np.zeros_like(shape)
    nothing = np.zeros_like(x)

    # Axes: x outward, y up, s along the wire. The columns are the displacements in these, and then
    # the whole helix's unwinding and extension. Constant y and s displacements would only move it.
    def row(in_x: Array, in_y: Array, in_s: Array, unwinding: Array, extension: Array | float) -> Array:
        return np.hstack([in_x, in_y[:, 1:], in_s[:, 1:], unwinding / stretch, extension / stretch])

    strain = np.array(
        [
            row(by_x, none, none, nothing, 0),  # xx
            row(none, by_y, none, nothing, 0),  # yy
            row(bent, none, along, cos * (1 + x / radius), sin),  # ss
            row(by_y, by_x, none, nothing, 0),  # xy
            row(along, twisted, by_x - bent, sin * y / radius, 0),  # xs
            row(-twisted, along, by_y, -sin * (1 + x / radius), cos),  # ys
        ]
    )
    stress = np.tensordot(_stiffness(moduli_ratio), strain, 1)
    inside = len(weights)
    columns = strain.shape[-1]
    volumes = weights * (half_height * stretch)[:inside] / 2
    energy = (strain[:, :inside] * volumes).reshape(-1, columns).T @ stress[:, :inside].reshape(-1, columns)
    solution = np.linalg.solve(energy, np.eye(columns)[-1])
    principal = np.linalg.eigvalsh((stress[:, inside:] @ solution).T[:, [[0, 3, 4], [3, 1, 5], [4, 5, 2]]])
    peak = (principal[:, 2] - principal[:, 0]).max() / 2
    return float(solution[-1] * math.pi * mean_diameter / cos), float(peak)


def _stiffness(moduli_ratio: float) -> Array:
    """Returns stress over strain, in units of G. Printed material may have more E than isotropy allows."""
    poisson = min(max(0.5 / moduli_ratio - 1, 0.0), 0.45)
    stiffness = np.eye(6)
    stiffness[:3, :3] = np.linalg.inv((1 + poisson) * np.eye(3) - poisson) / moduli_ratio
    return stiffness


@cache
def _samples() -> tuple[Array, Array, Array, Array]:
    """Returns columns u and v on the square, the weights, and the polynomials there.

    Gauss points come first, and then the edge.

    A half turn about the outward axis maps the helix onto itself, so the upper edge stands for the lower.
    """
    nodes, weights = legendre.leggauss(_DEGREE + 1)
    side = np.linspace(-0.8, 0.8, _EDGE_POINTS)
    one = np.ones(_EDGE_POINTS)
    u = np.concatenate([np.repeat(nodes, len(nodes)), side, -one])
    v = np.concatenate([np.tile(nodes, len(nodes)), one, side])
    i, j = np.array([(i, j) for i in range(_DEGREE + 1) for j in range(_DEGREE + 1 - i)]).T
    in_u = legendre.legvander(u, _DEGREE)
    in_v = legendre.legvander(v, _DEGREE)
    derivative = legendre.legder(np.eye(_DEGREE + 1))
    by_u = in_u[:, :-1] @ derivative
    by_v = in_v[:, :-1] @ derivative
    polynomials = np.array([a[:, i] * b[:, j] for a, b in ((in_u, in_v), (by_u, in_v), (in_u, by_v))], float)
    return u[:, None], v[:, None], np.outer(weights, weights).reshape(-1, 1), polynomials
