"""The search: a plain grid, then a fine one if that may do better, and the full check for the best."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from springcad.core.errors import SpringError
from springcad.core.progress import report_progress
from springcad.search.materials import in_rounds
from springcad.search.plain.problem import PlainProblem
from springcad.search.plain.screen import UNPROVEN_TIER, Screen
from springcad.search.ranking import is_by_economy
from springcad.wire.materials import Material

MOST_DESIGNS = 5
_MOST_OF_A_MATERIAL = 2  # when several are searched
_MOST_FAILURES = 20  # of the full check, which may refuse a spring that the formulas allow
_FAR_WORSE = 4.5  # than the best score: such a design is no alternative
_AS_SOUND = 1.0  # in drawbacks: among such designs, `rank_by` alone decides
# Designs differ if their wire, diameter or coils do by this much.
_DIFFERENT = np.log([[1.04], [1.2], [1.75]])
_RULED_OUT_BY_A_FAILURE = 0.25  # of that


class _Found(NamedTuple):
    reports: list[Any]
    tier: float


class _Pool:
    """The candidates that pass their screens. Only those of the best tier are kept, best score first."""

    def __init__(self, screens: Sequence[Screen]) -> None:
        self.screens = screens
        columns = np.hstack([_columns(number, screen) for number, screen in enumerate(screens)])
        tiers, scores = columns[:2]
        self.tier = float(tiers.min())
        best = np.flatnonzero(tiers == self.tier)
        columns = columns[:, best[np.argsort(scores[best], kind="stable")]]
        _, self.score, self.drawbacks, self.screen, self.row = columns[:5]
        self._sizes = columns[5:]
        self.left = np.ones(len(self.score), dtype=bool)

    def keys_of(self, entry: int) -> dict[str, Any]:
        return self.screens[int(self.screen[entry])].keys_of(int(self.row[entry]))

    def drop_near(self, entry: int, share: float) -> None:
        """Drops those of the same material that are within this share of being a different design."""
        distance = (abs(self._sizes - self._sizes[:, [entry]]) / _DIFFERENT).max(axis=0)
        self.left &= (self.screen != self.screen[entry]) | (distance >= share)


def _columns(number: int, screen: Screen) -> Any:
    count = len(screen.windings)
    coils = np.broadcast_to(screen.case.springs.body_coils, count)
    sizes = np.log([screen.windings.width, screen.windings.mean_diameter, coils])
    scores = screen.ranked_figure + screen.drawbacks
    columns = [screen.tier, scores, screen.drawbacks, np.full(count, number), np.arange(count), *sizes]
    return np.array(columns)[:, screen.miss == 0]


def screens_of(problem: PlainProblem, materials: Sequence[Material], is_fine: bool) -> Iterator[Screen]:
    for material in materials:
        screen = Screen.of(problem, material, is_fine)
        if screen:
            yield screen


def best_designs(problem: PlainProblem, count: int = MOST_DESIGNS) -> list[Any]:
    """Returns the reports of different springs that pass `check`, best first, or none."""
    if problem.is_complete:
        return _most_proven(as_given(problem))[:count]
    best = _Found([], np.inf)
    for materials in in_rounds(problem.usable_materials, problem.required):
        for is_fine in (False, True):
            if best.tier >= UNPROVEN_TIER or (is_fine and best.tier > 0):
                best = _better(best, problem, list(screens_of(problem, materials, is_fine)), count)
        if best.tier < UNPROVEN_TIER:
            break
    return _most_proven(best.reports)


def _better(best: _Found, problem: PlainProblem, screens: list[Screen], count: int) -> _Found:
    """Returns the designs of these screens if they are of a better tier, or else those that were best."""
    passing = [screen for screen in screens if (screen.miss == 0).any()]
    if not passing:
        return best
    pool = _Pool(passing)
    reports = _shortlist(problem, pool, count) if pool.tier < best.tier else []
    return _Found(reports, pool.tier) if reports else best


def _shortlist(problem: PlainProblem, pool: _Pool, count: int) -> list[Any]:
    chosen: dict[int, Any] = {}
    failures = 0
    while pool.left.any() and len(chosen) < count and failures < _MOST_FAILURES:
        report_progress(len(chosen), count)
        entry = int(pool.left.argmax())
        report = _checked(problem, pool.keys_of(entry))
        if report is None:
            failures += 1
            pool.drop_near(entry, _RULED_OUT_BY_A_FAILURE)
            continue
        chosen[entry] = report
        pool.drop_near(entry, 1.0)
        of_this_material = sum(pool.screen[other] == pool.screen[entry] for other in chosen)
        if len(set(pool.screen)) > 1 and of_this_material == _MOST_OF_A_MATERIAL:
            pool.left &= pool.screen != pool.screen[entry]
        if len(chosen) == 1:
            pool.left &= pool.score <= pool.score[entry] + _FAR_WORSE
        if len(chosen) == 1 and not is_by_economy(problem.required):
            pool.left &= pool.drawbacks <= pool.drawbacks[entry] + _AS_SOUND
    if is_by_economy(problem.required):
        return list(chosen.values())
    return [chosen[entry] for entry in sorted(chosen, key=lambda one: pool.score[one] - pool.drawbacks[one])]


def _checked(problem: PlainProblem, keys: dict[str, Any]) -> Any:
    """Returns the report on a candidate, or None if there is no such spring or it misses a requirement."""
    with suppress(SpringError):
        report = problem.report_on(keys)
        if report.ok:
            return report
    return None


def _most_proven(reports: list[Any]) -> list[Any]:
    """Returns the reports that leave no more unchecked than the best of them does, in their order."""
    fewest = min((len(report.unchecked) for report in reports), default=0)
    return [report for report in reports if len(report.unchecked) == fewest]


def as_given(problem: PlainProblem) -> list[Any]:
    """Returns the spring that the keys describe, in each material in which it misses no requirement."""
    reports = [problem.report_on({**problem.fixed, "material": material}) for material in problem.materials]
    if problem.required.fatigue_safety:
        reports = [report for report in reports if "fatigue" not in report.unchecked]
    return [report for report in reports if report.ok]
