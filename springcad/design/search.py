"""The search: screen a grid of springs, then give the best different ones the full check."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.design.adjust import spring_of
from springcad.design.candidates import Candidates
from springcad.design.grid import candidates_for
from springcad.design.problem import Problem
from springcad.design.ranking import carries_design_load, scores
from springcad.design.screen import Screen
from springcad.model.materials import Material
from springcad.model.requirements import Ranking
from springcad.model.spring import Spring
from springcad.rules import Report, check

MOST_DESIGNS = 5
_MOST_OF_A_MATERIAL = 2  # when several are searched
_MOST_FAILURES = (12, 4)  # of the full check: before the first design is found, and after
_FAR_WORSE = 4.5  # than the best score: such a design is no alternative
# Designs differ if their wire, diameter or coils do by this much.
_DIFFERENT = np.log([[1.04], [1.2], [1.5]])


def best_designs(problem: Problem, count: int = MOST_DESIGNS) -> list[Report]:
    if problem.is_complete:
        reports = [report for report in _as_given(problem) if report.ok][:count]
    else:
        reports = _search(problem, count, fine=False) or _search(problem, count, fine=True)
    return sorted(reports, key=_ranked_figure)


def may_have_design(problem: Problem, materials: tuple[Material, ...], rare_sizes: bool) -> bool:
    """By the screen alone, which is quicker than `best_designs` and nearly always agrees."""
    if problem.is_complete:
        return any(report.ok for report in _as_given(problem))
    grids = (candidates_for(problem, material, True, rare_sizes) for material in materials)
    return any(Screen(grid).passes.any() for grid in grids)


def _ranked_figure(report: Report) -> float:
    figures = report.figures
    return {
        Ranking.ECONOMY: 0.0,  # the order of the search stands
        Ranking.STRESS: -(report.stress_margin or 0.0),
        Ranking.MASS: figures.mass or figures.wire_length * report.spring.wire.area,
        Ranking.SOLID_LENGTH: figures.solid_length,
    }[report.requirements.rank_by or Ranking.ECONOMY]


def _as_given(problem: Problem) -> Iterator[Report]:
    for material in problem.materials:
        yield check(Spring(**{**problem.fixed, "material": material}), problem.required)


def _search(problem: Problem, count: int, fine: bool) -> list[Report]:
    grids = [candidates_for(problem, material, fine, fine) for material in problem.usable_materials]
    if not grids:
        return []
    table = np.concatenate([_passing(number, grid) for number, grid in enumerate(grids)], axis=1)
    table = table[:, np.argsort(table[2], kind="stable")]
    # Sorting by one figure must not bring a spring to the top only because it is overstressed.
    if problem.required.rank_by not in (None, Ranking.ECONOMY) and table[3].any():
        table = table[:, table[3] > 0]
    material, row, score, sizes = table[0].astype(int), table[1].astype(int), table[2], table[4:]
    left = np.ones(len(score), dtype=bool)
    reports: list[Report] = []
    listed: list[int] = []
    marginal: list[Report] = []
    failures = 0
    on_target = (
        0.5 if problem.coils else 0.1
    )  # of a tolerance; free coils can nearly always be adjusted to it
    while left.any() and len(reports) < count and failures < _MOST_FAILURES[bool(reports)]:
        best = int(left.argmax())
        same_material = material == material[best]
        distance = (abs(sizes - sizes[:, [best]]) / _DIFFERENT).max(axis=0)
        report = _checked(grids[material[best]], row[best])
        if report and (problem.is_exact or _tolerance_used(report) <= on_target):
            reports.append(report)
            listed.append(material[best])
            enough = len(grids) > 1 and listed.count(material[best]) == _MOST_OF_A_MATERIAL
            left &= ~(same_material & (enough | (distance < 1)))
            if len(reports) == 1:
                left &= score <= score[best] + _FAR_WORSE
        else:
            failures += 1
            marginal += [report] if report else []
            left &= ~(same_material & (distance <= 0.05 * failures))
    return reports or sorted(marginal, key=_tolerance_used)[:1]


def _tolerance_used(report: Report) -> float:
    aims = [finding.figures for finding in report.findings if finding.code in ("load", "rate", "stroke")]
    shares = [abs(aim["actual"] - aim["required"]) / aim["tolerance"] for aim in aims if "tolerance" in aim]
    return max(shares, default=0.0)


def _passing(number: int, grid: Candidates) -> Array:
    """Rows: the grid's number, the row in it, the score, whether it carries the design load, three sizes."""
    screen = Screen(grid)
    rows = np.flatnonzero(screen.passes)
    if not rows.size:
        return np.empty((7, 0))
    screen = Screen(
        Candidates(grid.problem, grid.section, grid.wires[rows], grid.corners[:, rows], grid.coils[rows])
    )
    sizes = np.log([screen.width, screen.springs.largest, screen.springs.coils])
    return np.vstack([np.full(len(rows), number), rows, scores(screen), carries_design_load(screen), sizes])


def _checked(grid: Candidates, row: int) -> Report | None:
    with suppress(SpringError):  # such as a cone whose coils meet sooner than the screen reckons
        report = check(spring_of(grid, row), grid.problem.required)
        if report.ok:
            return report
    return None
