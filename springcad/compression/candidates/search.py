"""The search: ever finer grids, until one gives designs that no finer one is likely to beat."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from springcad.compression.candidates.adjust import spring_of
from springcad.compression.candidates.candidates import Candidates
from springcad.compression.candidates.grid import Grid, candidates_for
from springcad.compression.candidates.pilot import pilot_of
from springcad.compression.candidates.pool import Pool
from springcad.compression.candidates.problem import Problem
from springcad.compression.candidates.ranking import UNPROVEN_TIER, has_doubtful_ends, tier_of
from springcad.compression.candidates.screen import Screen
from springcad.compression.candidates.shortlist import Shortlist
from springcad.compression.keys.completion import given_spring
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring
from springcad.core.errors import SpringError
from springcad.search.materials import in_rounds
from springcad.wire.materials import Material

MOST_DESIGNS = 5
_PATIENCE = 3
_NEW_PILOTS = 2
_PILOT_ERROR = 0.2  # about the most by which a scaled curve misses a load


class _Search:
    """`reports` are the best designs so far. A later pass replaces them only with ones of a better tier."""

    def __init__(self, problem: Problem, count: int, patience: int) -> None:
        self.problem = problem
        self.reports: list[Report] = []
        self._count = count
        self._patience = patience

    @property
    def tier(self) -> float:
        return tier_of(self.reports[0]) if self.reports else math.inf

    def try_grid(self, grid: Grid, materials: Sequence[Material]) -> None:
        pool = Pool(_grids(self.problem, materials, grid))
        pool.keep_tiers_under(self.tier)
        shortlist = Shortlist(self.problem, pool, self._count, self._patience)
        found = shortlist.reports
        if found and tier_of(found[0]) < self.tier:
            self.reports = found
        if shortlist.last_failure and self.problem.pilot:
            self.follow(shortlist.last_failure)

    def follow(self, spring: Spring) -> None:
        """Let the next grids follow the curve of a spring of the right kind."""
        self.problem = self.problem.with_pilot(pilot_of(spring))


def best_designs(problem: Problem, count: int = MOST_DESIGNS, patience: int = _PATIENCE) -> list[Report]:
    """Designs that meet their aims well, best first.

    A pass ends after `patience` failures of the full check, and one more for each design found.
    """
    if problem.is_complete:
        return _most_proven(_as_given(problem))[:count]
    search = _Search(problem, count, patience)
    for materials in in_rounds(problem.usable_materials, problem.required):
        if search.tier >= UNPROVEN_TIER:
            search.try_grid(Grid.PLAIN, materials)
            if search.tier > 0:
                search.try_grid(Grid.RARE, materials)
    for _ in range(_NEW_PILOTS if problem.pilot else 0):
        nearest = None if search.reports else _near_miss(search.problem)
        if nearest is None:
            break
        search.follow(nearest)  # the miss may be the pilot's, whose coils and pitch are others
        search.try_grid(Grid.RARE, problem.usable_materials)
    return _most_proven(search.reports)


def find_designs(problem: Problem) -> list[Report]:
    """The best designs. If they are none or unproven, better ones may use up the loads' tolerances."""
    search = _Search(problem, MOST_DESIGNS, _PATIENCE)
    search.reports = best_designs(problem)
    if problem.is_complete:
        return search.reports
    if search.tier >= UNPROVEN_TIER:
        search.try_grid(Grid.WIDE, problem.strongest_materials)
    if search.reports and has_doubtful_ends(search.reports[0]):
        # No spring escapes its ends here, so none should be the worse for having tried to.
        return best_designs(problem.with_any_ends()) or search.reports
    return _most_proven(search.reports)


def _most_proven(reports: list[Report]) -> list[Report]:
    """The reports that leave no more unchecked than the best of them does, in their order."""
    fewest = min((len(report.unchecked) for report in reports), default=0)
    return [report for report in reports if len(report.unchecked) == fewest]


def _grids(problem: Problem, materials: Sequence[Material], grid: Grid) -> Iterator[Candidates]:
    for material in materials:
        candidates = candidates_for(problem, material, grid)
        if candidates:
            yield candidates


def _near_miss(problem: Problem) -> Spring | None:
    misses = [(Screen.of(grid).miss, grid) for grid in _grids(problem, problem.usable_materials, Grid.FINE)]
    for miss, grid in sorted(misses, key=lambda pair: pair[0].min()):
        if miss.min() >= _PILOT_ERROR:
            break
        with suppress(SpringError):
            return spring_of(grid, int(miss.argmin()))
    return None


def least_miss(problem: Problem, grid: Grid, counts_doubts: bool) -> float:
    """By how much the nearest spring misses, or 0. It is quicker than a search, and nearly always agrees."""
    if problem.is_complete:
        return 0.0 if _as_given(problem) else math.inf
    least = math.inf
    for candidates in _grids(problem, problem.strongest_materials, grid):
        screen = Screen.of(candidates)
        misses = screen.miss + screen.doubt if counts_doubts else screen.miss
        least = min(least, float(misses.min()))
        if least == 0:
            break
    return least


def _as_given(problem: Problem) -> list[Report]:
    """The spring that the keys describe, in each material in which it misses no requirement."""
    springs = [given_spring({**problem.fixed, "material": one}, problem.asked) for one in problem.materials]
    reports = [check(spring, problem.asked) for spring in springs]
    if problem.required.fatigue_safety:
        reports = [report for report in reports if report.goodman or not report.case.is_cycled]
    return [report for report in reports if report.ok]
