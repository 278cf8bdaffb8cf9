"""Where a seat's plane cuts the patches: the outline of a ground face, found without a Boolean."""

import math
from dataclasses import dataclass

import numpy as np

from springcad.core.arrays import Array, Mask
from springcad.core.bspline import Spline, bezier_knots, interpolation
from springcad.geometry.elements import KERNEL_TOLERANCE, Edge, Vertex
from springcad.geometry.patches import Patch
from springcad.geometry.tips import Tip

_DECIMALS = 8
_DEGREE = 9
_HALF_CIRCLE_SPANS = 16  # what an outline round half a wire needs, on a coil of 1 mm radius
_MOST_SPANS = 128


@dataclass(frozen=True)
class Seat:
    """The plane of one seat, against the patches at that end of the wire."""

    tip: Tip
    round_wire: bool

    def _clearance(self, patch: Patch) -> Spline:
        """Returns the height inside the seat, along u, of each pole across the patch."""
        return Spline(patch.along.knots, self.tip.clearance(patch.along.poles))

    def cuts_tip(self, patch: Patch, v: Array) -> Mask:
        """Returns whether the wire's cut end is ground away at each v."""
        if not self.tip.ground:
            return np.zeros(len(v), dtype=bool)
        return patch.across(v) @ self._clearance(patch).poles[self.tip.row] < 0

    def tip_crossings(self, patch: Patch) -> list[float]:
        """Returns the v at which the wire's cut end passes through the plane."""
        if not self.tip.ground:
            return []
        poles = self._clearance(patch).poles[self.tip.row]
        if poles.min() > 0 or poles.max() < 0:
            return []
        v = np.linspace(0, 1, len(poles))
        roots = np.roots(np.linalg.solve(np.vander(v), patch.across(v) @ poles))
        found = np.sort(roots.real[(abs(roots.imag) < 1e-9) & (abs(roots.real - 0.5) < 0.5)])
        height = Spline(bezier_knots(len(poles) - 1), poles)
        return (found - height(found) / height.derivative()(found)).tolist()

    def first_u(self, patch: Patch, v: Array) -> Array:
        """Returns, for each v, the u at which the metal begins, coming from this end.

        A grid finds the first crossing, as a long face may have several, and Newton's method refines it.
        """
        if not self.cuts_tip(patch, v).any():
            return np.full(len(v), self.tip.u)
        clearance = self._clearance(patch)
        across = patch.across(v)
        grid = np.linspace(self.tip.u, 1 - self.tip.u, 17)
        sampled = np.maximum.accumulate(across @ clearance(grid).T, axis=1)
        after = np.clip((sampled < 0).sum(axis=1), 1, len(grid) - 1)
        low, high = np.take_along_axis(sampled, np.stack([after - 1, after], axis=1), axis=1).T
        u = grid[after - 1] + (grid[1] - grid[0]) * low / (low - high)
        slope = clearance.derivative()
        for _ in range(8):
            step = (across * clearance(u)).sum(axis=1) / (across * slope(u)).sum(axis=1)
            u = np.clip(u - step, 0, 1)
            if abs(step).max() < 1e-8:
                break
        return u

    def outline(self, patch: Patch, span: tuple[float, float], start: Vertex, end: Vertex) -> Edge:
        """Returns the edge of the ground face on one patch, from v = span[0] to span[1].

        It is fitted twice, in space and in the patch's (u, v), with more spans until the two agree.
        """
        crosswise = np.ptp(self._clearance(patch).poles, axis=1).max() < 1e-12  # a level underside
        if crosswise:
            degree = 1
            spans = 1
        else:
            degree = _DEGREE
            spans = self._first_spans(patch)
        while True:
            knots, at, to_poles, to_probes = interpolation(degree, spans)
            v = span[0] + (span[1] - span[0]) * at[: len(to_poles)]
            u = self.first_u(patch, v)
            trace = to_poles @ np.stack([u, v], axis=1)
            curve = self.tip.onto_seat(to_poles @ patch.at(u, v))
            # Rounding makes a STEP file smaller.
            curve = curve.round(_DECIMALS)
            trace = trace.round(_DECIMALS + 3)
            miss = np.linalg.norm(patch.at(*(to_probes @ trace).T) - to_probes @ curve, axis=1).max()
            if miss < KERNEL_TOLERANCE / 2 or spans >= _MOST_SPANS:
                break
            # The miss falls with the tenth power of the spans.
            degree = _DEGREE
            spans = math.ceil(spans * 1.3 * (2 * miss / KERNEL_TOLERANCE) ** 0.1)
        tolerance = max(KERNEL_TOLERANCE, 2 * float(miss))
        return Edge(Spline(knots, curve), (0.0, 1.0), start, end, [(patch, Spline(knots, trace))], tolerance)

    def _first_spans(self, patch: Patch) -> int:
        """Returns a guess that saves a second fit: the miss grows with the radius, and falls with spans **
        10.
        """
        radius = float(np.hypot(*patch.along.poles[0, 0, :2]))
        if self.round_wire:
            return math.ceil(_HALF_CIRCLE_SPANS * radius**0.1)
        return 1
