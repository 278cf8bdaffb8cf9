"""Springs at work: the lengths, loads and cycle that the requirements give them."""

import math
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Real
from springcad.mechanics import limits, tolerances
from springcad.mechanics.fatigue import FatigueData, Goodman
from springcad.mechanics.response import Response
from springcad.model.loads import Load
from springcad.model.requirements import Requirements
from springcad.model.spring import as_spring

_SAME_LOAD = limits.DEFAULT_TOLERANCE / 2  # two loads this near are one working point, and no cycle


class Point(NamedTuple):
    """A length that is `asked` for, the nearest `length` that the spring can have, and its load there."""

    asked: Real
    length: Real
    load: Real
    tolerance: Real
    required: Load | None = None


def usual_load_tolerance(load: Load, required: Requirements) -> float:
    """Where no grade has a figure. A load of zero borrows from the least of the others."""
    least = min((other.force for other in required.loads if other.force), default=1e-6)
    return load.tolerance or limits.DEFAULT_TOLERANCE * (load.force or least)


def rate_tolerance(required: Requirements) -> float:
    return required.rate_tolerance or limits.DEFAULT_TOLERANCE * (required.rate or 0.0)


class Case(Response):
    """What several rules derive from the requirements: numbers for a spring, and arrays for a grid."""

    def tolerance_on(self, load: Load) -> Real:
        """The one asked for, or else the makers' for the grade."""
        if load.tolerance:
            return load.tolerance
        makers = tolerances.load_tolerance(self.springs, load.force, self.grade)
        return np.where(makers > 0, makers, usual_load_tolerance(load, self.required))[()]

    @cached_property
    def makers_tolerances(self) -> tolerances.Tolerances:
        """Of one spring."""
        return tolerances.makers_tolerances(as_spring(self.springs), float(self.cold_rate), self.grade)

    @cached_property
    def load_points(self) -> list[Point]:
        """One for each required load. A load without a length acts wherever it falls."""
        points = []
        for load in self.required.loads:
            at = load.length if load.deflection is None else self.free_length - load.deflection
            points.append(self._point(self.curve.length_at(load.force) if at is None else at, load))
        return points

    @cached_property
    def points(self) -> list[Point]:
        lengths = (*(self.required.working_lengths or ()), self.required.installed_length)
        return [*self.load_points, *(self._point(length) for length in lengths if length)]

    @cached_property
    def shortest(self) -> Real:
        """The shortest working length, or the solid one if none is known."""
        return (
            reduce(np.minimum, (point.length for point in self.points)) if self.points else self.solid_length
        )

    @cached_property
    def working_load(self) -> Real:
        return reduce(np.maximum, (point.load for point in self.points)) if self.points else self.solid_load

    @cached_property
    def working_stress(self) -> Real:
        return self.stress_at(self.working_load)

    @cached_property
    def overload(self) -> Real:
        """The largest load at the top of its tolerance, over its nominal value."""
        top = reduce(np.maximum, (point.load + point.tolerance for point in self.points))
        return top / np.maximum(self.working_load, 1e-12)

    @cached_property
    def cycle(self) -> tuple[Real, Real]:
        """The longest and the shortest length of the stroke. A single working point is reached from free."""
        if self.required.working_lengths:
            longer, shorter = self.required.working_lengths
            return self._reachable(longer), self._reachable(shorter)
        if len(self.load_points) < 2:
            return self.free_length, self.shortest
        longest = reduce(np.maximum, (point.length for point in self.points))
        forces = [load.force for load in self.required.loads]
        is_one_point = min(forces) >= (1 - _SAME_LOAD) * max(forces) and not self.required.stroke
        return self.free_length if is_one_point else longest, self.shortest

    @cached_property
    def cycle_loads(self) -> tuple[Real, Real]:
        longer, shorter = self.cycle
        return self.curve.load_at(longer), self.curve.load_at(shorter)

    @cached_property
    def cycle_stresses(self) -> tuple[Array, Array]:
        """The lower and the upper one along the wire: (segments, ...)."""
        lower, upper = self.cycle_loads
        return self.stresses(lower, fatigue=True), self.stresses(upper, fatigue=True)

    @cached_property
    def is_cycled(self) -> bool:
        """Whether the duty is dynamic, and its cycle known."""
        return limits.is_dynamic(self.required) and bool(self.points) and bool(np.any(self.working_load > 0))

    def fatigue_factor_by(self, data: FatigueData) -> Real:
        """Where the wire is nearest to its limit. NaN without data."""
        if not data.lives:
            return np.nan
        return 1 / np.maximum(data.line(self.required.cycles).usage(*self.cycle_stresses).max(axis=0), 1e-12)

    @cached_property
    def fatigue_factor(self) -> Real:
        return self.fatigue_factor_by(self.fatigue_data())

    @cached_property
    def goodman(self) -> Goodman | None:
        """Of one spring."""
        if not self.is_cycled or math.isnan(self.fatigue_factor):
            return None
        line = self.fatigue_data().line(self.required.cycles)
        return line.diagram(*self._worst_stresses, self.required.cycles)

    @cached_property
    def life(self) -> float | None:
        """Of one spring, in cycles."""
        if not (self.points and self.working_load > 0) or math.isnan(self.fatigue_factor):
            return None
        return self.fatigue_data().life(*self._worst_stresses)

    @property
    def _worst_stresses(self) -> tuple[float, float]:
        lower, upper = self.cycle_stresses
        worst = self.fatigue_data().line(self.required.cycles).usage(lower, upper).argmax()
        return float(lower[worst]), float(upper[worst])

    def _reachable(self, length: Real) -> Real:
        return np.minimum(np.maximum(length, self.solid_length), self.free_length)

    def _point(self, asked: Real, required: Load | None = None) -> Point:
        load = self.curve.load_at(asked)
        tolerance = (
            self.tolerance_on(required)
            if required
            else tolerances.load_tolerance(self.springs, load, self.grade)
        )
        return Point(asked, self._reachable(asked), load, tolerance, required)
