"""The search: screen a grid of springs, then give the best different ones the full check."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.findings import Level
from springcad.core.progress import report_progress
from springcad.design.adjust import adjusted, spring_of
from springcad.design.candidates import Candidates
from springcad.design.completion import given_spring
from springcad.design.grid import Grid, candidates_for
from springcad.design.problem import Problem
from springcad.design.ranking import drawbacks, ranked_figure, tier
from springcad.design.screen import BINDING, Screen
from springcad.model.materials import Material
from springcad.model.requirements import Ranking
from springcad.rules import Report, check
from springcad.rules.loads import tolerance_used

MOST_DESIGNS = 5
_MOST_OF_A_MATERIAL = 2  # when several are searched
_MOST_FAILURES = (8, 3)  # of the full check: before the first design is found, and after
_FAR_WORSE = 4.5  # than the best score: such a design is no alternative
_AS_SOUND = 1.0  # in drawbacks: among such designs, `rank_by` alone decides
# Designs differ if their wire, diameter or coils do by this much.
_DIFFERENT = np.log([[1.04], [1.2], [1.75]])


def best_designs(problem: Problem, count: int = MOST_DESIGNS) -> list[Report]:
    if problem.is_complete:
        return [report for report in _as_given(problem) if report.ok][:count]
    reports = _search(problem, count, Grid.PLAIN)
    if not reports or _tier(reports[0]):
        finer = _search(problem, count, Grid.RARE, better_than=_tier(reports[0]) if reports else np.inf)
        reports = finer or reports
    return reports


def least_miss(problem: Problem, materials: tuple[Material, ...], grid: Grid) -> float:
    """0 if the screen finds a design. It is quicker than `best_designs`, and nearly always agrees."""
    if problem.is_complete:
        return 0.0 if any(report.ok for report in _as_given(problem)) else np.inf
    least = np.inf
    for material in materials:
        if least and (candidates := candidates_for(problem, material, grid)):
            least = min(least, float(Screen(candidates).miss.min()))
    return least


def _as_given(problem: Problem) -> Iterator[Report]:
    for material in problem.materials:
        yield check(given_spring({**problem.fixed, "material": material}, problem.required), problem.required)


def _tier(report: Report) -> int:
    strength = report.spring.strength
    return int(tier(report.case, not strength or strength.basis == "outside-range"))


def _search(problem: Problem, count: int, grid: Grid, better_than: float = np.inf) -> list[Report]:
    grids = list(filter(None, (candidates_for(problem, m, grid) for m in problem.usable_materials)))
    table = np.concatenate([np.empty((8, 0)), *(_passing(n, one) for n, one in enumerate(grids))], axis=1)
    table = table[:, table[2] < better_than]
    table = table[:, np.lexsort([table[3], table[2]])]
    material, row, tiers, score, flaws, sizes = (
        table[0].astype(int),
        table[1].astype(int),
        *table[2:5],
        table[5:],
    )
    by_economy = problem.required.rank_by in (None, Ranking.ECONOMY)
    left = np.ones(len(score), dtype=bool)
    reports: list[Report] = []
    listed: list[int] = []
    marginal: list[Report] = []
    failures = 0
    # Of a tolerance. Coils that are not fixed can nearly always be adjusted to the loads.
    on_target = 0.1 if len(problem.loads) < 3 and not problem.fixes_coils else 0.5
    while left.any() and len(reports) < count and failures < _MOST_FAILURES[min(len(reports), 1)]:
        report_progress(len(reports), count)
        best = int(left.argmax())
        same_material = material == material[best]
        distance = (abs(sizes - sizes[:, [best]]) / _DIFFERENT).max(axis=0)
        report = _checked(grids[material[best]], row[best])
        if report and (problem.is_exact or tolerance_used(report.case) <= on_target):
            reports.append(report)
            listed.append(material[best])
            enough = len(grids) > 1 and listed.count(material[best]) == _MOST_OF_A_MATERIAL
            left &= ~(same_material & (enough | (distance < 1)))
            if len(reports) == 1:
                left &= score <= score[best] + _FAR_WORSE
                left &= by_economy | (tiers == tiers[best]) & (flaws <= flaws[best] + _AS_SOUND)
        else:
            failures += 1
            marginal += [report] if report else []
            # Its like would fail too, in any material.
            left &= distance > 0.1 * failures**2
    reports = reports or sorted(marginal, key=lambda report: float(tolerance_used(report.case)))[:1]
    return sorted(
        reports, key=lambda report: (_tier(report), 0.0 if by_economy else float(ranked_figure(report.case)))
    )


def _passing(number: int, candidates: Candidates) -> Array:
    """Rows: the grid's number, the row in it, the tier, the score, its drawbacks, and three sizes."""
    screen = Screen(candidates)
    case, rows = screen.case, np.flatnonzero(screen.passes)
    if not rows.size:
        return np.empty((8, 0))
    flaws = drawbacks(screen)
    ranks = np.array([tier(case, screen.wires.strength_estimated), ranked_figure(case) + flaws, flaws])[
        :, rows
    ]
    sizes = np.log(
        [size[rows] for size in (screen.wires.width, case.largest, candidates.springs.active_coils)]
    )
    return np.vstack([np.full(len(rows), number), rows, ranks, sizes])


def _checked(candidates: Candidates, row: int) -> Report | None:
    problem = candidates.wires.problem
    with suppress(SpringError):  # such as a cone whose coils meet sooner than the screen reckons
        spring = spring_of(candidates, row)
        report = check(spring if problem.is_exact else adjusted(problem, spring), problem.required)
        binding = (found for rule in BINDING for found in rule.compare(report.case))
        if report.ok and not any(found.reaches(Level.WARNING) for found in binding):
            return report
    return None
