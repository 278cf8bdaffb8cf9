"""Extension springs at work: the lengths, loads and cycle that the requirements give them."""

import math
from functools import cached_property, reduce

import numpy as np

from springcad.checks.axial_duty import Point, size_of
from springcad.checks.case import WorkingCase
from springcad.checks.loads import USUAL_TOLERANCE, Load
from springcad.core.arrays import Real, Truth
from springcad.extension.keys.requirements import ExtensionRequirements
from springcad.extension.mechanics import tolerances
from springcad.extension.mechanics.places import Place
from springcad.extension.mechanics.response import Response
from springcad.extension.mechanics.springs import Springs
from springcad.wire.fatigue import life
from springcad.wire.fatigue.lines import Goodman, GoodmanLine
from springcad.wire.standards import Method, ToleranceGrade


def has_place(load: Load) -> bool:
    """Returns whether a load must act at a length or at an extension."""
    return bool(load.length) or load.deflection is not None


class Case(Response, WorkingCase):
    """What several rules derive from the requirements: numbers for a spring, and arrays for a grid.

    `listed_load` is the greatest load that the maker of a stock spring lists, or NaN.
    """

    def __init__(self, springs: Springs, required: ExtensionRequirements, listed_load: Real = np.nan) -> None:
        super().__init__(springs, required)
        self.rated_load = np.fmin(self.required.rated_load or np.nan, listed_load)

    def tolerance_on(self, load: Load) -> Real:
        """Returns the tolerance that is asked for, or else the makers' for the grade, or else the default."""
        if load.tolerance:
            return load.tolerance
        makers = tolerances.load_tolerance(self, load.force)
        default = USUAL_TOLERANCE * size_of(load, self.required)
        if self.grade is ToleranceGrade.COMMERCIAL:  # US stock springs are sold at the default share
            makers = np.where(np.isnan(self.rated_load), makers, np.maximum(makers, default))
        return np.where(makers > 0, makers, default)[()]

    @cached_property
    def makers_tolerances(self) -> tolerances.Tolerances:
        """Those of one spring."""
        return tolerances.makers_tolerances(self)

    @cached_property
    def load_points(self) -> list[Point]:
        """One for each required load. A load without a length acts wherever it falls."""
        return [self._point_of(load) for load in self.required.loads]

    @cached_property
    def points(self) -> list[Point]:
        lengths = (*(self.required.working_lengths or ()), self.required.installed_length)
        return [*self.load_points, *(self._point_at(length) for length in lengths if length)]

    @cached_property
    def working_load(self) -> Real:
        """The greatest load at a working point, or the initial tension if none is known."""
        if not self.points:
            return self.initial_tension
        return reduce(np.maximum, (point.load for point in self.points))

    @cached_property
    def working_stress(self) -> Real:
        return self.stress_at(self.working_load)

    @cached_property
    def overload(self) -> Real:
        """The largest load at the top of its tolerance, over its nominal value."""
        top = reduce(np.maximum, (point.load + point.tolerance for point in self.points))
        return top / np.maximum(self.working_load, 1e-12)

    @cached_property
    def cycle_loads(self) -> tuple[Real, Real]:
        """The least and the greatest load of the stroke. A single working point is reached from no load."""
        if self.required.working_lengths:
            longer, shorter = self.required.working_lengths
            return self.load_at(shorter), self.load_at(longer)
        if len(self.points) < 2:
            return 0.0, self.working_load
        least = reduce(np.minimum, (point.load for point in self.points))
        return np.where(self._has_one_point, 0.0, least)[()], self.working_load

    @property
    def _has_one_point(self) -> Truth:
        """Whether the working points are all the same one, given in several ways."""
        required = self.required
        if len({load.force for load in required.loads}) > 1:
            return False
        if not required.installed_length:
            return True
        if required.loads[0].length:
            return math.isclose(required.loads[0].length, required.installed_length)
        loaded = self.points[0]
        installed = self.points[-1]
        return np.abs(loaded.load - installed.load) <= loaded.tolerance

    def cycle_stresses(self, place: Place) -> tuple[Real, Real]:
        lower, upper = self.cycle_loads
        return self.stress_at(lower, place), self.stress_at(upper, place)

    @property
    def is_loaded(self) -> bool:
        return bool(self.points) and bool(np.any(self.working_load > 0))

    def limit_line(self, place: Place, method: Method | None = None) -> GoodmanLine:
        """Returns a place's line for the required life. The wire must have fatigue data."""
        data = self.fatigue_data(place, method)
        return life.limit_line(data, self.places[place].allowable, self.required.cycles)

    def fatigue_factors_by(self, method: Method) -> dict[Place, Real]:
        """Returns the safety factor at each place. They are NaN without data."""
        if not self.fatigue_data(method=method).lives:
            return dict.fromkeys(self.places, np.nan)
        factors: dict[Place, Real] = {}
        for place in self.places:
            usage = self.limit_line(place, method).usage(*self.cycle_stresses(place))
            factors[place] = 1 / np.maximum(usage, 1e-12)
        return factors

    @cached_property
    def fatigue_factors(self) -> dict[Place, Real]:
        return self.fatigue_factors_by(self.method)

    @cached_property
    def fatigue_factor(self) -> Real:
        return reduce(np.minimum, self.fatigue_factors.values())

    @property
    def fatigue_place(self) -> Place:
        """Where one spring is nearest to its fatigue limit."""
        return min(self.fatigue_factors, key=lambda place: float(self.fatigue_factors[place]))

    @cached_property
    def goodman(self) -> Goodman | None:
        """The diagram of one spring, at its `fatigue_place`."""
        if not self.is_cycled or math.isnan(self.fatigue_factor):
            return None
        lower, upper = self.cycle_stresses(self.fatigue_place)
        return self.limit_line(self.fatigue_place).diagram(float(lower), float(upper), self.required.cycles)

    @cached_property
    def life(self) -> float | None:
        """The life of one spring in cycles: that of the place which breaks first."""
        if not self.is_loaded or math.isnan(self.fatigue_factor):
            return None
        lives = []
        for place, stressing in self.places.items():
            lower, upper = self.cycle_stresses(place)
            data = self.fatigue_data(place)
            lives.append(life.cycles_to_failure(data, float(stressing.allowable), float(lower), float(upper)))
        if None in lives:
            return None
        return min(filter(None, lives))

    def _point_of(self, load: Load) -> Point:
        tolerance = self.tolerance_on(load)
        if not has_place(load):
            length = self.length_at(load.force)
            return Point(length, length, load.force + 0.0 * length, tolerance, load)
        asked = load.length or self.free_length + (load.deflection or 0.0)
        force = self.load_at(asked)
        if not load.force:  # at its free length a spring pulls only as hard as it is pulled
            force = np.where(force > self.initial_tension, force, 0.0)[()]
        return Point(asked, np.maximum(asked, self.free_length), force, tolerance, load)

    def _point_at(self, asked: float) -> Point:
        load = self.load_at(asked)
        return Point(asked, np.maximum(asked, self.free_length), load, tolerances.load_tolerance(self, load))
