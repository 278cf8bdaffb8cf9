"""The lengths, loads and cycle that the requirements give a spring, a grid of springs, or a set."""

import math
from abc import ABC, abstractmethod
from functools import cached_property, reduce
from typing import Protocol

import numpy as np

from springcad.checks.axial_duty import Point, size_of
from springcad.checks.loads import USUAL_TOLERANCE, Load
from springcad.compression.keys.requirements import Requirements
from springcad.core.arrays import Real, Truth


class Pressed(Protocol):
    """A load curve, as far as the requirements on loads and lengths need one."""

    @property
    def linear_limit_load(self) -> Real: ...
    def load_at(self, length: Real) -> Real: ...
    def length_at(self, load: Real) -> Real: ...


class Travel(ABC):
    """Anything that is pressed between two seats. `rate` is its initial one."""

    required: Requirements
    curve: Pressed
    free_length: Real
    solid_length: Real
    travel: Real
    rate: Real
    modulus_factor: float

    @property
    @abstractmethod
    def solid_load(self) -> Real: ...

    @abstractmethod
    def rate_between(self, longer: float, shorter: float) -> Real: ...

    @abstractmethod
    def makers_load_tolerance(self, load: Real) -> Real:
        """Returns the tolerance that makers hold on a load, or 0 where their grade has no figure."""

    @property
    def is_known_by_rate(self) -> bool:
        """Whether the required rate is what tells an existing spring's coils. It was then measured cold."""
        return False

    def tolerance_on(self, load: Load) -> Real:
        """Returns the tolerance that is asked for, or else the makers', or else the usual share."""
        if load.tolerance:
            return load.tolerance
        makers = self.makers_load_tolerance(load.force)
        return np.where(makers > 0, makers, USUAL_TOLERANCE * size_of(load, self.required))[()]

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

    @property
    def is_loaded(self) -> bool:
        return bool(self.points) and bool(np.any(self.working_load > 0))

    def _reachable(self, length: Real) -> Real:
        return np.minimum(np.maximum(length, self.solid_length), self.free_length)

    def _point(self, asked: Real, required: Load | None = None) -> Point:
        load = self.curve.load_at(asked)
        tolerance = self.tolerance_on(required) if required else self.makers_load_tolerance(load)
        return Point(asked, self._reachable(asked), load, tolerance, required)
