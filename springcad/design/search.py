"""The search: screen a grid of springs, then give the best different ones the full check."""

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from springcad.core.arrays import Array, Indices, Mask, Real
from springcad.core.errors import SpringError
from springcad.core.progress import report_progress
from springcad.design.adjust import adjusted, spring_of
from springcad.design.candidates import Candidates
from springcad.design.completion import given_spring
from springcad.design.grid import Grid, candidates_for
from springcad.design.pilot import pilot_of
from springcad.design.problem import Problem
from springcad.design.ranking import drawbacks, ranked_figure, tier
from springcad.design.screen import HARD_RULES, Screen, hard_margin
from springcad.mechanics.limits import ROUNDING
from springcad.model.materials import Material
from springcad.model.requirements import Ranking
from springcad.model.spring import Spring
from springcad.rules import Report, check
from springcad.rules.loads import AIMS, tolerance_used

MOST_DESIGNS = 5
_MOST_OF_A_MATERIAL = 2  # when several are searched
_PATIENCE = 3
_FAR_WORSE = 4.5  # than the best score: such a design is no alternative
_NEW_PILOTS = 2
_PILOT_ERROR = 0.2  # about the most by which a scaled curve misses a load
_AS_SOUND = 1.0  # in drawbacks: among such designs, `rank_by` alone decides
# Designs differ if their wire, diameter or coils do by this much.
_DIFFERENT = np.log([[1.04], [1.2], [1.75]])


def best_designs(problem: Problem, count: int = MOST_DESIGNS, patience: int = _PATIENCE) -> list[Report]:
    """The search ends after `patience` failures of the full check, and one more for each design found."""
    if problem.is_complete:
        return [report for report in _as_given(problem) if report.ok][:count]
    reports = _search(problem, count, patience, Grid.PLAIN)
    if not reports or _tier(reports[0]):
        finer = _search(
            problem, count, patience, Grid.RARE, better_than=_tier(reports[0]) if reports else np.inf
        )
        reports = finer or reports
    for _ in range(_NEW_PILOTS):
        if reports or not (problem.pilot and (nearest := _near_miss(problem))):
            break
        problem.pilot = pilot_of(nearest)  # the miss may be the pilot's, whose coils and pitch are others
        reports = _search(problem, count, patience, Grid.RARE)
    return reports


def _near_miss(problem: Problem) -> Spring | None:
    grids = filter(None, (candidates_for(problem, one, Grid.FINE) for one in problem.usable_materials))
    misses = [(Screen.of(grid).miss, grid) for grid in grids]
    for miss, grid in sorted(misses, key=lambda pair: pair[0].min()):
        with suppress(SpringError):
            return spring_of(grid, int(miss.argmin())) if miss.min() < _PILOT_ERROR else None
    return None


def least_miss(problem: Problem, materials: tuple[Material, ...], grid: Grid) -> float:
    """0 if the screen finds a design. It is quicker than `best_designs`, and nearly always agrees."""
    if problem.is_complete:
        return 0.0 if any(report.ok for report in _as_given(problem)) else np.inf
    least = np.inf
    for material in materials:
        if least and (candidates := candidates_for(problem, material, grid)):
            least = min(least, float(Screen.of(candidates).miss.min()))
    return least


def _as_given(problem: Problem) -> Iterator[Report]:
    for material in problem.materials:
        yield check(given_spring({**problem.fixed, "material": material}, problem.required), problem.required)


def _tier(report: Report) -> int:
    strength = report.spring.strength
    return int(tier(report.case, not strength or strength.basis == "outside-range"))


class _Pool:
    """The candidates that pass the screens, best first: arrays with one entry for each."""

    def __init__(self, grids: list[Candidates]) -> None:
        passing = {screen: grid for grid in grids if (screen := Screen.of(grid)).passes.any()}
        self.screens, self.grids = list(passing), list(passing.values())
        self._rows = [np.flatnonzero(screen.passes) for screen in self.screens]
        self._order: Indices | slice = slice(None)
        tiers, flaws = self.of(lambda s: tier(s.case, s.wires.strength_estimated)), self.of(drawbacks)
        score = self.of(lambda screen: ranked_figure(screen.case)) + flaws
        self._order = order = np.lexsort([score, tiers])
        self.tier, self.drawbacks, self.score = tiers[order], flaws[order], score[order]
        self.screen = self.of(self.screens.index).astype(int)
        self.row = self.of(lambda screen: np.arange(float(len(screen.miss)))).astype(int)
        sizes = (lambda s: s.wires.width, lambda s: s.case.largest, lambda s: s.case.springs.active_coils)
        self.sizes = np.log([self.of(size) for size in sizes])

    def of(self, figure: Callable[[Screen], Real]) -> Array:
        pairs = zip(self.screens, self._rows, strict=True)
        parts = [np.broadcast_to(figure(screen), screen.miss.shape)[rows] for screen, rows in pairs]
        return np.concatenate([[], *parts])[self._order]

    def distance(self, chosen: int) -> Array:
        """1 or more for a design that differs."""
        return (abs(self.sizes - self.sizes[:, [chosen]]) / _DIFFERENT).max(axis=0)

    def unlike_failure(self, chosen: int, failed: Report) -> Mask:
        """Those that keep the margins by which the screen turned out too hopeful for the chosen one."""
        kept = np.ones(len(self.score), dtype=bool)
        for rule in HARD_RULES:
            true = hard_margin(rule, rule.compare(failed.case))
            if true < 1 - ROUNDING and rule not in AIMS:
                screened = self.of(lambda screen: hard_margin(rule, screen.comparisons(rule)))  # noqa: B023
                kept &= ~np.isfinite(screened) | (screened > screened[chosen] - true)
        return kept


def _search(
    problem: Problem, count: int, patience: int, grid: Grid, better_than: float = np.inf
) -> list[Report]:
    grids = list(filter(None, (candidates_for(problem, one, grid) for one in problem.usable_materials)))
    pool, by_economy = _Pool(grids), problem.required.rank_by in (None, Ranking.ECONOMY)
    left = pool.tier < better_than
    reports: list[Report] = []
    marginal: list[Report] = []
    scores: dict[int, float] = {}
    failures = 0
    # Of a tolerance. Coils that are not fixed can nearly always be adjusted to one or two loads.
    on_target = 0.1 if len(problem.loads) < 3 and not problem.fixes_coils else 0.5
    while left.any() and len(reports) < count and failures < patience + len(reports):
        report_progress(len(reports), count)
        best = int(left.argmax())
        report = _checked(candidates := pool.grids[pool.screen[best]], row := pool.row[best])
        passes = report and _passes(report)
        if report and passes and (problem.is_exact or tolerance_used(report.case) <= on_target):
            reports.append(report)
            scores[id(report)] = pool.score[best]
            if not problem.is_exact:  # the real spring may have drawbacks that its row had not
                flaws = drawbacks(Screen(candidates.wires[np.array([row])], report.case))
                scores[id(report)] = float(ranked_figure(report.case) + flaws[0])
            alike = [other for other in reports if other.spring.material == report.spring.material]
            enough = len(pool.screens) > 1 and len(alike) == _MOST_OF_A_MATERIAL
            left &= (pool.screen != pool.screen[best]) | (not enough) & (pool.distance(best) >= 1)
            if len(reports) == 1:
                as_sound = (pool.tier == pool.tier[best]) & (
                    pool.drawbacks <= pool.drawbacks[best] + _AS_SOUND
                )
                left &= (pool.score <= pool.score[best] + _FAR_WORSE) & (by_economy | as_sound)
        else:
            failures += 1
            marginal += [report] if report and passes else []
            left &= pool.distance(best) > 0.25 * failures  # its like would fail too, in any material
            left &= pool.unlike_failure(best, report) if report else True
            if report and problem.pilot and not reports:  # the next grid follows a spring of the right kind
                problem.pilot = pilot_of(report.spring)
    reports = reports or sorted(marginal, key=lambda report: float(tolerance_used(report.case)))[:1]
    return sorted(
        reports,
        key=lambda one: (
            _tier(one),
            scores.get(id(one), 0.0) if by_economy else float(ranked_figure(one.case)),
        ),
    )


def _checked(candidates: Candidates, row: int) -> Report | None:
    problem = candidates.wires.problem
    with suppress(SpringError):  # such as a cone whose coils meet sooner than the screen reckons
        spring = spring_of(candidates, row)
        report = check(spring if problem.is_exact else adjusted(problem, spring), problem.required)
        if report.spring is spring or _passes(report):
            return report
        # The adjustment centres the loads, which may cost room that the spring as screened still had.
        as_screened = check(spring, problem.required)
        return as_screened if _passes(as_screened) else report
    return None


def _passes(report: Report) -> bool:
    return not any(hard_margin(rule, rule.compare(report.case)) < 1 - ROUNDING for rule in HARD_RULES)
