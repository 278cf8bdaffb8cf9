"""Springs at work: the lengths, loads and cycle that the requirements give them."""

import math
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from springcad.checks.case import WorkingCase
from springcad.checks.duty import is_dynamic
from springcad.checks.loads import USUAL_TOLERANCE, Load
from springcad.compression.keys.requirements import Requirements
from springcad.compression.mechanics import tolerances
from springcad.compression.mechanics.load_curve import load_curve
from springcad.compression.mechanics.response import Curve, Response
from springcad.compression.mechanics.springs import Springs
from springcad.compression.spring import as_spring
from springcad.core.arrays import Array, Real, Truth
from springcad.core.units import show_number
from springcad.wire.fatigue import life
from springcad.wire.fatigue.lines import FatigueData, Goodman, GoodmanLine
from springcad.wire.standards import ToleranceGrade


class Point(NamedTuple):
    """A length that is `asked` for, the nearest `length` that the spring can have, and its load there."""

    asked: Real
    length: Real
    load: Real
    tolerance: Real
    required: Load | None = None


class Listed(NamedTuple):
    """What the maker of a stock spring answers for: its greatest load, and the hole and rod that it fits.

    Each is a number for one spring or an array for a grid, and NaN where it is not listed.
    """

    load: Real = np.nan
    hole: Real = np.nan
    rod: Real = np.nan


NOT_LISTED = Listed()


def size_of(load: Load, required: Requirements) -> float:
    """The force that a load's miss is measured against. A load of zero borrows the least of the others."""
    least = min((other.force for other in required.loads if other.force), default=1e-6)
    return load.force or least


def rate_tolerance(required: Requirements) -> float:
    return required.rate_tolerance or USUAL_TOLERANCE * (required.rate or 0.0)


class Case(Response, WorkingCase):
    """What several rules derive from the requirements: numbers for a spring, and arrays for a grid."""

    def __init__(
        self, springs: Springs, required: Requirements, curve: Curve = load_curve, listed: Listed = NOT_LISTED
    ) -> None:
        super().__init__(springs, required, curve)
        self.listed = listed
        self.rated_load = np.fmin(self.required.rated_load or np.nan, listed.load)

    def tolerance_on(self, load: Load) -> Real:
        """The tolerance that is asked for, or else the makers' for the grade, or else the default share."""
        if load.tolerance:
            return load.tolerance
        makers = tolerances.load_tolerance(self.springs, load.force, self.grade, self.curve)
        default = USUAL_TOLERANCE * size_of(load, self.required)
        if self.grade is ToleranceGrade.COMMERCIAL:  # US stock springs are sold at the default share
            makers = np.where(np.isnan(self.rated_load), makers, np.maximum(makers, default))
        return np.where(makers > 0, makers, default)[()]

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
        if len(self.points) < 2:
            return self.free_length, self.shortest
        longest = reduce(np.maximum, (point.length for point in self.points))
        return np.where(self._has_one_point, self.free_length, longest)[()], self.shortest

    @property
    def _has_one_point(self) -> Truth:
        """Whether the working points are all the same one, given in several ways."""
        required = self.required
        if len({load.force for load in required.loads}) > 1:
            return False
        if not required.installed_length:
            return True
        loaded, installed = self.points[0], self.points[-1]
        if required.loads[0].length:
            return math.isclose(required.loads[0].length, required.installed_length)
        return np.abs(loaded.load - installed.load) <= loaded.tolerance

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
        """Whether fatigue is to be judged, and the cycle is known. A stated safety factor asks for that."""
        required = self.required
        is_asked = is_dynamic(required) or bool(required.fatigue_safety and required.cycles)
        return is_asked and self.is_loaded

    @property
    def is_loaded(self) -> bool:
        return bool(self.points) and bool(np.any(self.working_load > 0))

    @cached_property
    def static_limit_in_fatigue(self) -> Real:
        """The stress limit, in terms of the stress that fatigue is judged by."""
        load = np.maximum(self.working_load, 1e-12)
        return self.stress_limit * self.stresses(load, fatigue=True).max(axis=0) / self.stress_at(load)

    def limit_line_by(self, data: FatigueData) -> GoodmanLine:
        """The line for the required life."""
        return life.limit_line(data, self.static_limit_in_fatigue, self.required.cycles)

    @cached_property
    def limit_line(self) -> GoodmanLine:
        return self.limit_line_by(self.fatigue_data())

    def fatigue_factor_by(self, data: FatigueData) -> Real:
        """The safety factor where the wire is nearest to its limit. It is NaN without data."""
        if not data.lives:
            return np.nan
        usage = self.limit_line_by(data).usage(*self.cycle_stresses).max(axis=0)
        return 1 / np.maximum(usage, 1e-12)

    @cached_property
    def fatigue_factor(self) -> Real:
        return self.fatigue_factor_by(self.fatigue_data())

    @cached_property
    def goodman(self) -> Goodman | None:
        """The diagram of one spring."""
        if not self.is_cycled or math.isnan(self.fatigue_factor):
            return None
        return self.limit_line.diagram(*self._worst_stresses, self.required.cycles)

    @property
    def has_fatigue_factor(self) -> bool:
        return self.goodman is not None

    @cached_property
    def life(self) -> float | None:
        """The life of one spring, in cycles."""
        if not self.is_loaded or math.isnan(self.fatigue_factor):
            return None
        static_limit = float(self.static_limit_in_fatigue)
        return life.cycles_to_failure(self.fatigue_data(), static_limit, *self._worst_stresses)

    @property
    def rounded_life(self) -> float | None:
        """The life as it is shown: fatigue data are good for two digits at best."""
        return self.life and float(show_number(self.life, 2, "down"))

    @property
    def _worst_stresses(self) -> tuple[float, float]:
        lower, upper = self.cycle_stresses
        worst = self.limit_line.usage(lower, upper).argmax()
        return float(lower[worst]), float(upper[worst])

    def _reachable(self, length: Real) -> Real:
        return np.minimum(np.maximum(length, self.solid_length), self.free_length)

    def _point(self, asked: Real, required: Load | None = None) -> Point:
        load = self.curve.load_at(asked)
        tolerance = (
            self.tolerance_on(required)
            if required
            else tolerances.load_tolerance(self.springs, load, self.grade, self.curve)
        )
        return Point(asked, self._reachable(asked), load, tolerance, required)
