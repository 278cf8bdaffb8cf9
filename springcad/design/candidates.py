"""Thousands of springs at once, as arrays with one entry a spring.

This is the model of `LoadCurve` on a few stretches, and equal to it for a cylinder of round wire.
"""

from typing import Any

import numpy as np

from springcad.core.arrays import Array
from springcad.core.units import LENGTH, Units
from springcad.design.problem import Problem
from springcad.design.wires import Section, Wires
from springcad.mechanics import limits
from springcad.model.ends import Ends

_STRETCHES = 8


def rounded(length: Any, digits: int, units: Units, how: Any = np.round) -> Any:
    """A length that has so many significant digits in these units."""
    unit = LENGTH.from_unit(1, LENGTH.unit(units))
    step = unit * 10 ** (np.floor(np.log10(np.maximum(length, 1e-9) / unit)) + 1 - digits)
    return how(np.round(length / step, 6)) * step


def along(corners: Array, edges: bool = False) -> Array:
    """Mean diameters (stretches, springs) in the middle of each stretch, or at their edges."""
    legs = len(corners) - 1
    if not legs:
        return corners
    count = legs * max(_STRETCHES // legs, 2)
    at = np.linspace(0, legs, count + 1) if edges else (np.arange(count) + 0.5) * legs / count
    return np.maximum(1 - abs(at[:, None] - np.arange(legs + 1)), 0) @ corners


class Candidates:
    """`corners` (corners, springs) are the mean diameters from bottom to top."""

    def __init__(
        self, problem: Problem, section: Section, wires: Wires, corners: Array, coils: Array
    ) -> None:
        self.problem, self.section, self.wires, self.corners, self.coils = (
            problem,
            section,
            wires,
            corners,
            coils,
        )
        width, unit = wires.width, section.unit
        self.thickness = width * unit.thickness
        self.largest, self.smallest = corners.max(axis=0), corners.min(axis=0)
        self.diameters = along(corners)
        step = abs(np.diff(corners, axis=0)).sum(axis=0) / (2 * coils)
        self.solid_pitch = width * unit.stack_height(step / width, self.diameters / width).mean(axis=0)
        self.solid_length = coils * self.solid_pitch + sum(
            ends.solid_wires * width * unit.inner_thickness(corners[end] / width)
            for ends, end in ((problem.ends, 0), (problem.top_ends, -1))
        )
        # Row j holds for the time when the j softest stretches have closed.
        compliance = np.sort(section.compliance(width, self.diameters), axis=0)
        self._still_open = np.cumsum(compliance, axis=0)[::-1] * coils / len(compliance)
        self._closed_share = np.arange(len(compliance))[:, None] / len(compliance)
        self.rate = 1 / self._still_open[0]

        self.free_length = self._free_length()
        self.travel = np.maximum(self.free_length - self.solid_length, 1e-12)
        self.solid_load = self.load_at(self.solid_length)
        open_ends = 0.5 * (problem.ends, problem.top_ends).count(Ends.OPEN_GROUND)
        self.pitch = self.solid_pitch + self.travel / (coils + open_ends)
        self._edges = along(corners, edges=True)
        self._closing_load = self.travel / (coils * section.compliance(width, self._edges))
        self._stress = section.stress(width, self._edges)

    def load_at(self, length: Any) -> Array:
        deflection = np.clip(self.free_length - length, 0, self.travel)
        return ((deflection - self._closed_share * self.travel) / self._still_open).max(axis=0)

    def length_at(self, load: Any) -> Array:
        deflection = (self._closed_share * self.travel + load * self._still_open).min(axis=0)
        return self.free_length - np.minimum(deflection, self.travel)

    def stress_at(self, load: Any) -> Array:
        return (self._stress * np.minimum(load, self._closing_load)).max(axis=0)

    def fatigue_stresses(self, load: Any) -> Array:
        per_newton = self.section.stress(self.wires.width, self._edges, fatigue=True)
        return per_newton * np.minimum(load, self._closing_load)

    def _free_length(self) -> Array:
        problem, required = self.problem, self.problem.required
        if problem.free_length:
            return np.full(len(self.coils), problem.free_length)
        ranges = [lengths for lengths in (required.working_lengths, required.rate_lengths) if lengths]
        least = max([required.min_free_length or 0.0, *(longer for longer, _ in ranges)])
        most = required.max_free_length or np.inf
        first, last = limits.LINEAR_RANGE
        if placed := [load for load in problem.loads if load.length]:
            # With these weights, two loads use the same share of their tolerances.
            weights = [1 / problem.tolerance_of(load) for load in placed]
            lengths = [self._free_length_for(load.force, load.length) for load in placed]
            wanted = np.average(lengths, axis=0, weights=weights)
        elif any(load.force for load in problem.loads):
            # The largest load falls at 80 % of the travel, which makes the solid load 1.25 times it.
            load = problem.loads[-1]
            shares = np.maximum(last - self._closed_share, 1e-9)
            wanted = self.solid_length + (load.force * self._still_open / shares).min(axis=0)
        elif ranges:
            longer, shorter = max(lengths[0] for lengths in ranges), min(lengths[1] for lengths in ranges)
            wanted = np.full(len(self.coils), longer + (longer - shorter) * first / (last - first))
        else:
            wanted = np.full(
                len(self.coils), (least + most) / 2 if least and most < np.inf else least or most
            )
        # A spring that is long beside its travel needs a fifth digit to hold its loads.
        stubby = wanted > 10 * (wanted - self.solid_length)
        neat = np.where(stubby, rounded(wanted, 5, problem.units), rounded(wanted, 4, problem.units))
        return np.minimum(np.maximum(neat, least), most)

    def _free_length_for(self, force: float, length: Any) -> Array:
        gap, closed = np.maximum(length - self.solid_length, 0), self._closed_share
        return length + ((closed * gap + force * self._still_open) / (1 - closed)).min(axis=0)
