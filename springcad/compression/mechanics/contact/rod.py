"""The wire as an elastic rod, in short elements: the moments that forces cause in it, and how far it gives.

Lengths are in mm. Forces are in units of the shear modulus, so that one run serves every modulus.
"""

from typing import NamedTuple

import numpy as np

from springcad.compression.mechanics import stability
from springcad.compression.path.centreline import Centreline
from springcad.compression.spring import Spring
from springcad.core.arrays import Array
from springcad.wire.coil.response import SectionResponse, flat_coil
from springcad.wire.section import Wire

_STRIPS = 48  # into which a ground section is cut, to sum its moments of area


class Forces(NamedTuple):
    """Unit forces, each of which acts on the wire at the turn `start`, and against it at `end`."""

    start: Array
    end: Array
    wrench: Array  # (n, 6): the force at `start`, and its moment about the origin


class Rod:
    """Arrays with one entry an element, between the turns `edges`.

    An element twists about its level tangent, and bends about the outward and the upright axis. Its
    torsional stiffness is the one that gives the section's own rate, so direct shear is already in it.
    """

    def __init__(self, spring: Spring, line: Centreline, edges: Array) -> None:
        wire = spring.wire
        self.edges = edges
        self.turns = np.diff(edges)
        self.turn = (edges[1:] + edges[:-1]) / 2
        self.radius = line.radius(self.turn)
        # Forces between coils matter once these touch, so the arms are those of the closed spring.
        self._closed_height = line.tightest.integral()
        self._points = self.points(self.turn, self.radius)

        velocity = np.exp(2j * np.pi * self.turn) * (
            line.radius.derivative()(self.turn) + 2j * np.pi * self.radius
        )
        forward = velocity / abs(velocity)
        self._axes = np.zeros((3, len(forward), 3))
        self._axes[:2, :, :2] = np.stack([forward, -1j * forward])[..., None].view(float)
        self._axes[2, :, 2] = 1
        self._lead = np.arctan(line.height.derivative()(self.turn) / abs(velocity))

        # With the spring's own diameters among them, rectangular wire is not solved afresh.
        section = flat_coil(wire, np.append(2 * self.radius, spring.diameters), 1.0)
        self.section = SectionResponse(*(values[: len(forward)] for values in section))
        self._twist = self.section.compliance / (2 * np.pi * self.radius**3)  # 1 / GJ
        in_plane, out_of_plane = stability.rigidity_ratios(
            wire, spring.shear_modulus / spring.elastic_modulus
        )
        self._in_plane = 2 * float(in_plane)  # GJ / EI
        height = line.height(self.turn)
        half = wire.half_height(2 * self.radius)
        left = (np.minimum(height, half) + np.minimum(line.length - height, half)) / (2 * half)
        unground = np.array([[1.0], [2 * float(out_of_plane)], [self._in_plane]])
        relative = unground / _ground_stiffness(wire, left)
        self.flexibility = relative * self._twist * self.turns * abs(velocity) / np.cos(self._lead)  # (3, n)

    def points(self, turn: Array, radius: Array) -> Array:
        """Return the points (n, 3) at these turns and radii, on the closed spring."""
        angle = 2 * np.pi * turn
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), self._closed_height(turn)], axis=1)

    def moments(self, forces: Forces, points: Array | None = None) -> Array:
        """Return the moments (forces, 3, elements) about each element's axes, from each unit force.

        `points` (elements, 3) are where the elements are, if not on the closed spring.
        """
        if points is None:
            points = self._points
        arms = np.concatenate([np.cross(points, self._axes), self._axes], axis=2)
        moments = (forces.wrench @ arms.reshape(-1, 6).T).reshape(-1, *self.flexibility.shape)
        moments *= ((forces.start[:, None] < self.turn) & (self.turn < forces.end[:, None]))[:, None]
        return moments

    def drops(self, moments: Array) -> Array:
        """Return how far each element shortens the spring's axis, under moments (..., 3, elements)."""
        return moments[..., 0, :] * self.flexibility[0] * self.radius

    def large_deflection(self, moments: Array) -> tuple[Array, Array]:
        """Return the true load over the linear one, and the radius over the free one: (..., elements).

        A helix that is free to unwind has no moment about its axis. With the lead angle a, the twist
        sin a cos a / R and the curvature cos^2 a / R, that fixes R and the load at each angle (Love, The
        Mathematical Theory of Elasticity, 4th edition, articles 270 and 271).
        """
        free_sin = np.sin(self._lead)
        free_cos = np.cos(self._lead)
        bending = 1 / self._in_plane
        closing = np.clip(abs(moments[..., 0, :]) * self.radius * self._twist, 1e-6, free_sin + 0.5)
        sin = free_sin - closing
        cos = np.sqrt(1 - sin**2)
        widening = (
            cos * (sin**2 + bending * cos**2) / (free_cos * (free_sin * sin + bending * free_cos * cos))
        )
        twist = free_sin * free_cos - sin * cos / widening
        return twist / (widening * cos * closing), widening


def _ground_stiffness(wire: Wire, left: Array) -> Array:
    """Return GJ, and EI out of and in the coil's plane (3, n), with this share of the thickness left.

    Each is over that of the whole section. J goes with A^4 / Ip, Saint-Venant's estimate for a solid section.
    """
    step = wire.thickness / _STRIPS
    corner = wire.corner_radius
    level = (np.arange(_STRIPS) + 0.5) * step
    into_corner = np.maximum(corner - np.minimum(level, wire.thickness - level), 0.0)
    width = wire.width - 2 * corner + 2 * np.sqrt(corner**2 - into_corner**2)
    area = np.cumsum(width)
    out_of_plane = np.cumsum(width * (level**2 + step**2 / 12)) - np.cumsum(width * level) ** 2 / area
    in_plane = np.cumsum(width**3) / 12
    shares = np.arange(1, _STRIPS + 1) / _STRIPS
    stiffnesses = area**4 / (out_of_plane + in_plane), out_of_plane, in_plane
    return np.array([np.interp(left, shares, values / values[-1]) for values in stiffnesses])
