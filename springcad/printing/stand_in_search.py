"""Searching wire sizes and coils for the printable spring whose load is nearest to a target."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from springcad.core.errors import SpringError
from springcad.mechanics import limits, tolerances
from springcad.mechanics.figures import analyze
from springcad.model.materials import Material
from springcad.model.requirements import Requirements, ToleranceGrade
from springcad.model.resolve import as_tuple
from springcad.model.spring import Spring
from springcad.model.spring_keys import MAX_COILS
from springcad.printing.advice import Printer, coil_gap

# Rates and stresses are held against finite elements down to this index and up to this side ratio.
LEAST_INDEX = 4.0
MOST_SIDE_RATIO = 3.0
RESERVE = 0.15  # travel that is left at the working length, over the deflection

_STEP = 0.05  # of sizes in mm, and of coils
_SAME_LOAD = 0.015
_GROWTH = 1 / math.cos(math.radians(limits.STEEPEST_LEAD_ANGLE)) - 1

_Sides = tuple[int, ...]  # a diameter, or width and thickness, in steps


class _Trial(NamedTuple):
    """The lowest `rank` is best: by load, then by staying in the middle of the travel, then by stress."""

    rank: tuple[float, bool, float]
    spring: Spring


@dataclass(frozen=True)
class Search:
    """For a spring with the free length and outside of `original`, and `load` at `length`, its shortest."""

    original: Spring
    space: Requirements
    polymer: Material
    printer: Printer
    length: float
    load: float
    widened: bool = False  # as far as the hole or max_outside_diameter lets it

    @property
    def _widest_wire(self) -> float:
        """Before the clearance on a rod is taken off."""
        outside = min(self._outside(self.printer.wire))
        bore = max(self.space.rod_diameter or 0, self.space.min_inside_diameter or 0)
        return min(outside / (LEAST_INDEX + 1), (outside - bore) / 2)

    def best(self, rectangular: bool) -> Spring | None:
        """As wide as the original, unless a cylinder comes closer by filling the room that it is given."""
        found = self._best_trial(rectangular)
        has_limit = self.space.hole_diameter or self.space.max_outside_diameter
        if has_limit and len(self.original.diameters) == 1 and not (found and found.rank[0] <= _SAME_LOAD):
            wider = replace(self, widened=True)._best_trial(rectangular)
            if wider and not (found and found.rank[0] <= wider.rank[0] + _SAME_LOAD):
                found = wider
        return found.spring if found else None

    def _best_trial(self, rectangular: bool) -> _Trial | None:
        """A coarse grid of sections, and then ever closer neighbours of the best."""
        least, most = (
            math.ceil(self.printer.wire / _STEP - 1e-9),
            math.floor(self._widest_wire / _STEP + 1e-9),
        )
        if least > most:
            return None
        tops = (most, round(most * MOST_SIDE_RATIO)) if rectangular else (most,)
        axes = [np.unique(np.geomspace(least, top, 5 if rectangular else 16).round()) for top in tops]
        trial = cache(self._trial)

        def best_of(sections: Iterator[_Sides]) -> _Sides | None:
            ranked = [(found.rank, s) for s in sections if min(s) >= least and (found := trial(s))]
            return min(ranked)[1] if ranked else None

        section = best_of(product(*(map(int, axis) for axis in axes)))
        reach = 0.2
        while section:
            steps = [max(round(reach * side), 1) for side in section]
            nearer = best_of(product(*((s - d, s, s + d) for s, d in zip(section, steps, strict=True))))
            if nearer == section:
                if max(steps) == 1 or reach < 0.01:
                    break
                reach /= 2
            section = nearer
        return trial(section) if section else None

    def _trial(self, section: _Sides) -> _Trial | None:
        """Load and stress fall as coils are added: take the fewest that are not too few."""
        sides = [round(side * _STEP, 2) for side in section]
        if max(section) > MOST_SIDE_RATIO * min(section) or not self.fits(sides[0]):
            return None
        counts = range(round(limits.FEWEST_COILS / _STEP), round(self._most_coils(sides) / _STEP) + 1)
        wound = cache(lambda count: self._wound(sides, count))
        counts = counts[: bisect_left(counts, True, key=lambda count: not self._has_room(wound(count)))]
        counts = counts[bisect_left(counts, True, key=lambda count: _is_shallow(wound(count))) :]
        trials: dict[int, _Trial | None] = {}
        count = counts[0] if counts else None
        while count and count not in trials and (spring := wound(count)) and self._has_room(spring):
            figures = analyze(spring)
            load = figures.load_at(self.length)
            usage = figures.stress_at(load) / (figures.allowable_stress or math.inf)
            travel = (spring.free_length - self.length) / (spring.free_length - figures.solid_length)
            rank = (max(abs(math.log(load / self.load)), _SAME_LOAD), travel > limits.LINEAR_RANGE[1], usage)
            trials[count] = _Trial(rank, spring) if usage <= 1 else None
            needed = max(round(count * load / self.load), math.ceil(count * usage))
            count = min(max(needed, counts[0]), counts[-1])
        return min(filter(None, trials.values()), key=lambda found: found.rank, default=None)

    def _most_coils(self, sides: list[float]) -> float:
        """Each coil clears the last one, upwards or sideways."""
        room = self.original.free_length + float(abs(np.diff(self.original.diameters)).sum()) / 2
        return min(room / (min(sides) + self.printer.gap), MAX_COILS)

    def _clearance(self, width: float, outside: float) -> float:
        mean = max(outside - width, width)
        return max(
            self.printer.gap, float(tolerances.diameter_tolerance(width, mean, ToleranceGrade.COMMERCIAL))
        )

    def _outside(self, width: float) -> list[float]:
        """The original's, unless a hole needs more play than that leaves."""
        diameters = as_tuple(self.original.outside_diameter)
        limit = self.space.max_outside_diameter or math.inf
        if hole := self.space.hole_diameter:
            free = (hole - self._clearance(width, hole)) / (1 + _GROWTH)
            limit = min(limit, round(math.floor(free / _STEP) * _STEP, 2))
        return [limit] if self.widened else [min(diameter, limit) for diameter in diameters]

    def fits(self, width: float) -> bool:
        outside, rod = min(self._outside(width)), self.space.rod_diameter
        bore = max(rod + self._clearance(width, outside) if rod else 0, self.space.min_inside_diameter or 0)
        return outside * limits.ROUNDING >= max((LEAST_INDEX + 1) * width, bore + 2 * width)

    def _wound(self, sides: list[float], count: int) -> Spring | None:
        names = ("wire_diameter",) if len(sides) == 1 else ("wire_width", "wire_thickness")
        try:
            return Spring(
                **dict(zip(names, sides, strict=True)),
                outside_diameter=self._outside(sides[0]),
                free_length=self.original.free_length,
                active_coils=round(count * _STEP, 2),
                hand=self.original.hand,
                material=self.polymer,
            )
        except SpringError:
            return None

    def _has_room(self, spring: Spring | None) -> bool:
        if spring is None:
            return False
        shortest = self.length - RESERVE * (spring.free_length - self.length)
        solid = spring.coils.solid_length
        return solid <= min(shortest, self.space.max_solid_length or math.inf) and (
            coil_gap(spring) >= self.printer.gap
        )


def _is_shallow(spring: Spring | None) -> bool:
    if spring is None:
        return False
    slopes = spring.coils.free_pitch / (np.pi * spring.coils.diameter)
    return math.degrees(math.atan(slopes.max())) <= limits.STEEPEST_LEAD_ANGLE
