"""Stiffness and peak stress of a coil of rectangular wire, from the torsion of a ring (Göhner).

A stress function f(r, z) is zero on the section's edge and obeys f_rr - 3 f_r / r + f_zz = const;
the shear stress is its gradient over r^2. Unlike the straight-bar formulas, this knows which way the
section faces and that it is keystoned. It is solved by least squares with Chebyshev polynomials.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from springcad.core.arrays import Array
from springcad.core.bspline import bezier
from springcad.mechanics.helix_elasticity import solve_helix
from springcad.model.wire import Wire

_DEGREE = 12
_EDGE_WEIGHT = 300.0
_NODES = 5
_STRAIGHT_INDEX = 1e6


def ring_torsion(wire: Wire, mean_diameter: Array) -> tuple[Array, Array, Array]:
    """A flat coil's deflection x G / load (1/mm), its peak stress / load (1/mm2), and that if straight."""
    # Over their straight-bar trends, the results are slow functions of the curvature.
    curvatures, weights = _interpolation(1 / mean_diameter)
    flexibility, stress = (weights @ [_solve_scaled(wire, 1 / curvature) for curvature in curvatures]).T
    straight = _solve_scaled(wire, _STRAIGHT_INDEX * wire.width)[1]
    return flexibility * mean_diameter**3, stress * mean_diameter, straight * mean_diameter


def lead_angle_factors(wire: Wire, mean_diameter: Array, pitch: Array, moduli_ratio: float) -> Array:
    """Deflection and peak stress (2, n) of pitched coils over those of flat ones. `moduli_ratio` is G / E."""

    def pitched_over_flat(diameter: float, lead: float) -> Array:
        lengths = (wire.thickness, float(wire.keystone_rise(diameter)), diameter)
        shape = [round(length / wire.width, 9) for length in lengths]
        return np.log(solve_helix(*shape, lead, moduli_ratio)) - np.log(
            solve_helix(*shape, 0.0, moduli_ratio)
        )

    curvatures, by_curvature = _interpolation(1 / mean_diameter)
    leads, by_lead = _interpolation(np.arctan(pitch / (np.pi * mean_diameter)))
    solved = [[pitched_over_flat(1 / curvature, lead) for lead in leads] for curvature in curvatures]
    return np.exp(np.einsum("nc,nl,clf->fn", by_curvature, by_lead, solved))


def _interpolation(values: Array) -> tuple[Array, Array]:
    """A few nodes that span the values, and the weights (values, nodes) that interpolate between them."""
    ends = [values.min(), values.max()]
    if math.isclose(*ends, rel_tol=1e-9):
        return values[:1], np.ones((len(values), 1))
    nodes = chebyshev.chebpts2(_NODES)
    at_values, at_nodes = (
        chebyshev.chebvander(at, _NODES - 1) for at in (np.interp(values, ends, [-1, 1]), nodes)
    )
    return np.interp(nodes, [-1, 1], ends), at_values @ np.linalg.inv(at_nodes)


def _solve_scaled(wire: Wire, mean_diameter: float) -> tuple[float, float]:
    """Deflection x G / (load D^3) and stress / (load D)."""
    unit = wire.width
    thickness, radius = (round(length / unit, 9) for length in (wire.thickness, wire.corner_radius))
    scaled = Wire(1.0, thickness, radius, wire.keystone)
    flexibility, stress = _solve(scaled, float(f"{mean_diameter / unit:.9g}"))
    return flexibility / unit**4, stress / unit**3


@lru_cache(maxsize=4096)
def _solve(wire: Wire, mean_diameter: float) -> tuple[float, float]:
    radius = mean_diameter / 2
    half = np.array([wire.width, wire.inner_thickness(mean_diameter)]) / 2
    long_side = math.sqrt(half.max() / half.min())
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
