"""A spring with its requirements, and what several checks derive from the two."""

import math
from functools import cached_property

from springcad.mechanics import limits, tolerances
from springcad.mechanics.fatigue import Goodman, fatigue_limit
from springcad.mechanics.figures import Figures
from springcad.model.materials import Family
from springcad.model.requirements import Load, Requirements
from springcad.model.spring import Spring
from springcad.rules.report import WorkingPoint


class Subject:
    def __init__(self, spring: Spring, required: Requirements) -> None:
        self.spring, self.required = spring, required
        self.figures = Figures(spring, required)
        self.is_polymer = spring.material.family is Family.POLYMER
        self.is_shaped = len(spring.diameters) > 1
        self.outside = max(spring.diameters) + spring.wire.width
        self.inside = min(spring.diameters) - spring.wire.width
        self.coating = 2 * (required.plating or 0.0)  # on a diameter
        self.grade = tolerances.grade_of(required)
        # Makers measure at room temperature.
        self.cold_rate = self.figures.rate * spring.shear_modulus / self.figures.shear_modulus
        self.tolerances = tolerances.makers_tolerances(spring, self.cold_rate, self.grade)
        self.points = self._working_points()

    def reachable(self, length: float) -> float:
        return min(max(length, self.figures.solid_length), self.spring.free_length)

    def length_under(self, load: float) -> float:
        return self.figures.length_at(min(load, self.figures.solid_load))

    @property
    def is_guided(self) -> bool:
        hole, rod = self.required.hole_diameter, self.required.rod_diameter
        play = min(hole - self.outside if hole else math.inf, self.inside - rod if rod else math.inf)
        return not self.is_shaped and play <= limits.GUIDING_CLEARANCE * self.spring.diameters[0]

    @cached_property
    def duty_loads(self) -> tuple[float, float] | None:
        """The least and the greatest load of a cycle. A single working point is reached from free."""
        if self.required.working_lengths:
            lower, upper = (self.figures.load_at(self.reachable(at)) for at in self.required.working_lengths)
        elif self.points:
            lower, upper = self.points[0].load if len(self.points) > 1 else 0.0, self.points[-1].load
        else:
            return None
        return (lower, upper) if upper > 0 else None

    @cached_property
    def goodman(self) -> Goodman | None:
        """Of the stretch of wire that is nearest to its limit."""
        if not limits.is_dynamic(self.required) or not self.duty_loads:
            return None
        spring = self.spring
        wire = spring.wire.equivalent_diameter
        limit = fatigue_limit(spring.material, wire, spring.tensile_strength, self.required)
        if limit is None or math.isnan(limit.at_zero):
            return None
        lower, upper = map(self.figures._fatigue_stresses, self.duty_loads)
        worst = limit.usage(lower, upper).argmax()
        return limit.diagram(float(lower[worst]), float(upper[worst]), self.required.cycles)

    def _working_points(self) -> tuple[WorkingPoint, ...]:
        points = []
        for load in self.required.loads:
            length = load.length_on(self.spring.free_length)
            points.append(self._point(self.length_under(load.force) if length is None else length, load))
        for length in self.required.working_lengths or ():
            if not any(math.isclose(point.length, self.reachable(length)) for point in points):
                points.append(self._point(length, None))
        return tuple(sorted(points, key=lambda point: -point.length))

    def _point(self, length: float, required: Load | None) -> WorkingPoint:
        length = self.reachable(length)
        load = self.figures.load_at(length)
        tolerance = (required and required.tolerance) or tolerances.load_tolerance(
            self.spring, load, self.grade
        )
        return WorkingPoint(length, load, tolerance, self.figures.stress_at(load), required)
