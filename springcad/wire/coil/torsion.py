"""Stiffness and peak stress of a coil of rectangular wire, from the torsion of a ring (Göhner).

A stress function f(r, z) is zero on the section's edge and obeys f_rr - 3 f_r / r + f_zz = const;
the shear stress is its gradient over r^2. Unlike the straight-bar formulas, this knows which way the
section faces and that it is keystoned. It is solved by least squares with Chebyshev polynomials.
The equation is in Timoshenko and Goodier, Theory of Elasticity, "Twist of a Circular Ring Sector".
"""

import math
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from springcad.core.arrays import Array
from springcad.core.bspline import bezier
from springcad.wire.coil.helix_elasticity import solve_helix
from springcad.wire.section import Wire

_DEGREE = 12  # of the polynomials across a square; a longer side gets more
_EDGE_WEIGHT = 300.0  # of the edge condition over the equation inside, so that f is all but zero there
_NODES = 5  # of an interpolation between solutions
_STRAIGHT_INDEX = 1e6
# Interpolations span whole multiples of these, so that the next spring finds its solutions in the cache.
_CURVATURE_STEP = 0.1
_LEAD_STEP = math.radians(10)
_LEAST_CURVATURE = 1e-3


def ring_torsion(wire: Wire, mean_diameter: Array) -> tuple[Array, Array, Array]:
    """Returns a flat coil's deflection x G / load (1/mm), its peak stress / load (1/mm2), and that if
    straight.

    Each has the shape of `mean_diameter`, in mm. The wire's sides may be arrays, if their ratio is constant.
    """
    width = wire.width
    thickness = round(float(np.ravel(wire.thickness / width)[0]), 9)
    # Over their straight-bar trends, the results are slow functions of the curvature and the corner radius.
    curvatures, by_curvature = _interpolation(width / mean_diameter, _CURVATURE_STEP, _LEAST_CURVATURE)
    corners, by_corner = _interpolation(np.asarray(wire.corner_radius / width))
    units = [Wire(1.0, thickness, round(corner, 9), wire.keystone) for corner in corners]
    solved = [[_solve(unit, float(f"{1 / curvature:.9g}")) for unit in units] for curvature in curvatures]
    flexibility, stress = (
        (by_curvature @ one * by_corner).sum(axis=-1) for one in np.moveaxis(np.array(solved), 2, 0)
    )
    straight = by_corner @ [_solve(unit, _STRAIGHT_INDEX)[1] for unit in units]
    trend = mean_diameter / width**3
    return flexibility * mean_diameter**3 / width**4, stress * trend, straight * trend


def lead_angle_factors(wire: Wire, mean_diameter: Array, pitch: Array, moduli_ratio: float) -> Array:
    """Returns the deflection and peak stress (2, n) of pitched coils over those of flat ones.

    `moduli_ratio` is G / E.
    """

    def pitched_over_flat(diameter: float, lead: float) -> Array:
        lengths = (wire.thickness, float(wire.keystone_rise(diameter)), diameter)
        shape = [round(length / wire.width, 9) for length in lengths]
        pitched, flat = (solve_helix(*shape, angle, moduli_ratio) for angle in (lead, 0.0))
        return np.log(pitched) - np.log(flat)

    curvatures, by_curvature = _interpolation(wire.width / mean_diameter, _CURVATURE_STEP, _LEAST_CURVATURE)
    leads, by_lead = _interpolation(np.arctan(pitch / (np.pi * mean_diameter)), _LEAD_STEP)
    solved = [[pitched_over_flat(wire.width / curvature, lead) for lead in leads] for curvature in curvatures]
    return np.exp(np.einsum("nc,nl,clf->fn", by_curvature, by_lead, solved))


def _interpolation(values: Array, step: float = 0.0, least: float = 0.0) -> tuple[list[float], Array]:
    """Returns Chebyshev nodes that span the values, and the weights (..., nodes) that interpolate them."""
    low = float(values.min())
    high = float(values.max())
    if math.isclose(low, high, rel_tol=1e-9):
        return [low], np.ones((*values.shape, 1))
    ends = [low, high]
    if step:
        ends = [max(step * math.floor(low / step), min(least, low)), step * math.ceil(high / step)]
    nodes = chebyshev.chebpts2(_NODES)
    at_values, at_nodes = (
        chebyshev.chebvander(at, _NODES - 1) for at in (np.interp(values, ends, [-1, 1]), nodes)
    )
    return np.interp(nodes, [-1, 1], ends).tolist(), at_values @ np.linalg.inv(at_nodes)


@lru_cache(maxsize=4096)
def _solve(wire: Wire, mean_diameter: float) -> tuple[float, float]:
    """Returns deflection x G / (load D^3) and peak stress / (load D), for wire of width 1."""
    radius = mean_diameter / 2
    half = np.array([wire.width, wire.inner_thickness(mean_diameter)]) / 2
    long_side = math.sqrt(half.max() / half.min())
    # Even degrees in r and z. That of the long side grows slowly with it: f only bends near its ends.
    degrees = [2 * math.ceil(_DEGREE / 2 * (long_side**0.7 if side == half.max() else 1)) for side in half]
    along = (chebyshev.chebpts1(2 * max(degrees) + 1) + 1) / 2
    edge = np.concatenate(
        [bezier(piece, along[:: 1 if len(piece) == 2 else 2]) for piece in wire.outline(mean_diameter)]
    )
    edge = edge[edge[:, 1] >= -1e-12]  # the solution is even in z

    # Gauss points of the upper half, in columns under the edge.
    nodes, weights = np.polynomial.legendre.leggauss(degrees[0] + 6)
    up, up_weights = (part[degrees[1] // 2 + 3 :] for part in np.polynomial.legendre.leggauss(degrees[1] + 6))
    roof = edge[abs(edge[:, 0]) < half[0] * (1 - 1e-12)]
    height = np.interp(nodes * half[0], *roof[np.argsort(roof[:, 0])].T)
    inside = np.stack(np.broadcast_arrays(nodes[:, None] * half[0], np.outer(height, up)), -1).reshape(-1, 2)
    areas = 2 * np.outer(weights * half[0] * height, up_weights).ravel()

    def terms(points: Array, by_r: int = 0, by_z: int = 0) -> Array:
        radial = _polynomials(points[:, 0], half[0], degrees[0], by_r)
        axial = _polynomials(points[:, 1], half[1], degrees[1], by_z)[:, ::2]
        return (radial[:, :, None] * axial[:, None, :]).reshape(len(points), -1)

    # One row (terms,) for the equation at each inner point, and one for f = 0 at each point of the edge.
    r = radius + inside[:, 0]
    operator = terms(inside, 2, 0) - (3 / r)[:, None] * terms(inside, 1, 0) + terms(inside, 0, 2)
    emphasis = np.sqrt(areas / areas.mean())
    rows = np.vstack([operator * emphasis[:, None], _EDGE_WEIGHT / half.min() ** 2 * terms(edge)])
    f = np.linalg.solve(rows.T @ rows, rows[: len(r)].T @ (-2 * emphasis))

    # With f in units of G R^2 x (twist a length), a turn deflects by 2 pi R^2 x that twist.
    torque = 2 * areas @ (terms(inside) @ f * (radius / r) ** 3)
    gradient = np.hypot(terms(edge, 1, 0) @ f, terms(edge, 0, 1) @ f)
    peak = (gradient * (radius / (radius + edge[:, 0])) ** 2).max()
    return float(math.pi / (4 * torque)), float(peak / (2 * torque))


def _polynomials(at: Array, half: float, degree: int, derivative: int) -> Array:
    coefficients = chebyshev.chebder(np.eye(degree + 1), derivative, scl=1 / half)
    return chebyshev.chebvander(at / half, degree - derivative) @ coefficients
