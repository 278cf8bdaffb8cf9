"""The wire's cross-section: round, or a rectangle that coiling turns into a trapezoid."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from springcad.core.arrays import Array, Real, RealT
from springcad.core.bspline import bezier


@dataclass(frozen=True)
class Wire:
    """`width` is radial and `thickness` axial, before coiling.

    Round wire is the square whose corner radius is half its side, so one set of formulas serves both.
    For a grid of springs the sizes are arrays, and all but `size` and `outline` work on them.
    """

    width: float
    thickness: float
    corner_radius: float = 0.0
    keystone: bool = False

    @cached_property
    def is_round(self) -> bool:
        return bool(np.all((2 * self.corner_radius == self.width) & (self.width == self.thickness)))

    @property
    def size(self) -> float:
        """The smaller side, which clearances and tolerances are measured against."""
        return min(self.width, self.thickness)

    @property
    def area(self) -> float:
        return self.width * self.thickness - (4 - math.pi) * self.corner_radius**2

    @property
    def equivalent_diameter(self) -> float:
        """The round wire of the same area, for tables that are by diameter."""
        if self.is_round:
            return self.width
        return (4 * self.area / math.pi) ** 0.5

    def keystone_rise(self, mean_diameter: RealT) -> RealT:
        """Returns how much thicker the inner edge is than the wire, and the outer edge thinner.

        t' = 0.48 t (OD/D + 1), never less than t (SMI handbook). Takes a number or an array.

        >>> round(2 + float(Wire(4, 2, keystone=True).keystone_rise(24)), 3)
        2.08
        """
        if not self.keystone:
            return 0.0 * mean_diameter
        return self.thickness * np.maximum(0.48 * self.width / mean_diameter - 0.04, 0.0)

    def inner_thickness(self, mean_diameter: RealT) -> RealT:
        return self.thickness + self.keystone_rise(mean_diameter)

    def coiled_area(self, rise: RealT) -> RealT:
        """Returns the section's area.

        Rounding takes a little more off a trapezoid's corners than off a rectangle's.
        """
        return self.area - 4 * self.corner_radius**2 * (np.hypot(1, rise / self.width) - 1)

    def half_height(self, mean_diameter: RealT) -> RealT:
        """Returns the height from the section's middle to its highest point, which a corner radius lowers on
        a trapezoid.
        """
        slant = self.keystone_rise(mean_diameter) / self.width
        return self.inner_thickness(mean_diameter) / 2 - self.corner_radius * (np.hypot(1, slant) + slant - 1)

    def stack_height(self, offset: Real, mean_diameter: Real, wider: Real = 0.0, taller: Real = 0.0) -> Array:
        """Returns the axial distance between two touching coils whose radii differ by `offset`; 0 if they
        nest.

        `wider` and `taller` grow the section first.
        """
        width = self.width + wider
        radius = self.corner_radius
        rise = self.keystone_rise(np.asarray(mean_diameter))
        around_corners = np.clip(offset - (width - 2 * radius), 0.0, 2 * radius)
        corner_drop = 2 * radius - np.sqrt((2 * radius - around_corners) * (2 * radius + around_corners))
        height = self.thickness + taller + rise * (1 - offset / width) - corner_drop
        return np.where(offset < width, np.maximum(height, 0.0), 0.0)

    def outline(self, mean_diameter: float) -> list[Array]:
        """Returns the coiled section as Bézier pieces, each (poles, 2), anticlockwise in (outward, up)."""
        if self.is_round:
            # Seams at the top and bottom would run close along the next coil, and slow CAD checks tenfold.
            return [self.corner_radius * _unit_arc(start, math.pi) for start in (0.0, math.pi)]
        rise = float(self.keystone_rise(mean_diameter))
        x = self.width / 2
        inner = (self.thickness + rise) / 2
        outer = (self.thickness - rise) / 2
        corners = np.array([[x, -outer], [x, outer], [-x, inner], [-x, -inner]])
        if not self.corner_radius:
            return [corners[[i, (i + 1) % 4]] for i in range(4)]
        slant = math.atan(rise / self.width)
        normals = [slant - math.pi / 2, 0.0, math.pi / 2 - slant, math.pi, 3 * math.pi / 2 + slant]
        arcs = []
        for corner, start, end in zip(corners, normals, normals[1:], strict=False):
            middle = (start + end) / 2
            inward = np.array([math.cos(middle), math.sin(middle)]) / math.cos((end - start) / 2)
            arcs.append(corner + self.corner_radius * (_unit_arc(start, end - start) - inward))
        lines = [np.array([arcs[i][-1], arcs[(i + 1) % 4][0]]) for i in range(4)]
        return [piece for pair in zip(arcs, lines, strict=True) for piece in pair]


def _unit_arc(start: float, sweep: float) -> Array:
    middle = start + sweep / 2
    rotation = np.array([[math.cos(middle), math.sin(middle)], [-math.sin(middle), math.cos(middle)]])
    return _symmetric_arc(round(sweep, 12)) @ rotation


@lru_cache(maxsize=256)
def _symmetric_arc(sweep: float) -> Array:
    """Returns a quartic that follows the unit circle about the x axis, to 0.02 % on a half circle.

    CAD kernels integrate and check polynomials better than exact rational circles. The ends and
    the middle are exact, and the one free length is chosen to give the circle's own area.
    """
    cos = math.cos(sweep / 2)
    sin = math.sin(sweep / 2)

    def poles(handle: float) -> Array:
        x = cos + handle * sin
        y = sin - handle * cos
        return np.array([[cos, -sin], [x, -y], [(16 - 2 * cos - 8 * x) / 6, 0], [x, y], [cos, sin]])

    nodes, weights = np.polynomial.legendre.leggauss(4)
    at = (nodes + 1) / 2

    def area_error(handle: float) -> float:
        points = bezier(poles(handle), at)
        speed = bezier(4 * np.diff(poles(handle), axis=0), at)
        return float(weights @ (points[:, 0] * speed[:, 1] - points[:, 1] * speed[:, 0]) / 2 - sweep)

    # The area is a quadratic in the handle's length.
    trials = sweep / 4 * np.array([0.9, 1.0, 1.1])
    roots = np.roots(np.polyfit(trials, [area_error(handle) for handle in trials], 2)).real
    return poles(roots[np.argmin(abs(roots - sweep / 4))])
