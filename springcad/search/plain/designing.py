"""A plain search from start to end: the designs, or why there are none and what would give one."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from springcad.checks.findings import Finding, Level
from springcad.checks.rule import Way
from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.messages import Message, sentences
from springcad.search import moves
from springcad.search.conflicts import Conflict, no_design
from springcad.search.plain.problem import INDEX_RANGE, PlainProblem
from springcad.search.plain.screen import Screen
from springcad.search.plain.search import as_given, best_designs, screens_of
from springcad.search.trials import Trials
from springcad.wire.keys import DIAMETER_KEYS

# A spring that fits and gives its loads says more than one that is a little nearer and does neither.
_MISFIT = 100.0


class _Cause(NamedTuple):
    """`nearest` is the check of the spring that comes nearest, and `codes` are what it fails on."""

    message: Message
    nearest: Any = None
    codes: frozenset[str] = frozenset()


class _Trials(Trials[PlainProblem]):
    def __init__(self, problem: PlainProblem, is_lenient: bool) -> None:
        super().__init__(problem, is_lenient)
        self.BY_ASSUMPTION = frozenset(rule.code for rule in problem.RULES if rule.rests_on_assumption)

    def least_miss(self, changed: PlainProblem, thorough: bool) -> float:
        if changed.is_complete:
            return 0.0 if as_given(changed) else math.inf
        least = math.inf
        for screen in screens_of(changed, changed.strongest_materials, thorough):
            misses = screen.miss if self.is_lenient else screen.miss + screen.doubt
            least = min(least, float(misses.min()))
            if least == 0:
                break
        return least

    def first_designs(self, changed: PlainProblem) -> list[Any]:
        return best_designs(changed, count=1)


def plain_designs(problem: PlainProblem) -> list[Any]:
    """Returns up to five different springs that pass `check`, best first, or raises `NoDesignError`."""
    if not problem.is_complete:
        problem.require_data()
    reports = best_designs(problem)
    if reports:
        return reports
    cause = _cause_of_conflict(problem)
    conflict = Conflict(
        cause=cause.message,
        no_remedy=Message("design.no-remedy", index=INDEX_RANGE, coils=problem.COIL_RANGE),
        moves=list(_moves(problem, cause)),
        switches=list(problem.switches()),
        choices=problem.CHOICES,
    )
    raise no_design(problem, _Trials, conflict)


def _moves(problem: PlainProblem, cause: _Cause) -> Iterator[moves.Move]:
    yield from {move.key: move for move in moves.easing_limits(problem.RULES, problem.asked)}.values()
    for way in (Way.DOWN, Way.UP):
        for key in (*DIAMETER_KEYS, *problem.SIZE_KEYS):
            if problem.fixed.get(key):
                yield moves.scaling(problem.KEYS[key], problem.fixed[key], way)
        if "wire_diameter" in problem.fixed:
            yield moves.other_wire(problem, way)
    yield from problem.moves()
    if cause.codes & problem.STRENGTH_CODES:
        yield moves.stronger_wire(cause.nearest.spring, problem)


def _cause_of_conflict(problem: PlainProblem) -> _Cause:
    if problem.is_complete:
        report = problem.report_on(problem.fixed)
        errors = [finding for finding in report.findings if finding.level is Level.ERROR]
        unchecked = [finding for finding in report.findings if finding.unchecked]
        return _cause(Message("design.all-fixed"), report, errors or unchecked)
    if problem.plain_conflict:
        return _Cause(problem.plain_conflict)
    if not problem.usable_materials and problem.fixes_material:
        return _Cause(Message("design.too-hot", material=problem.materials[0].name))
    if not problem.usable_materials:
        return _Cause(Message("design.no-material"))
    return _nearest_failure(problem) or _Cause(Message("design.no-room-for-coils"))


def _nearest_failure(problem: PlainProblem) -> _Cause | None:
    screens = list(screens_of(problem, problem.strongest_materials, is_fine=False))
    if not screens:
        return None
    screen = min(screens, key=lambda one: _distances(one).min())
    with suppress(SpringError):
        return _failure_of(screen, int(_distances(screen).argmin()))
    return None


def _failure_of(screen: Screen, row: int) -> _Cause | None:
    missed = {rule.code for rule, miss in screen.misses.items() if miss[row]}
    report = screen.problem.report_on(screen.keys_of(row))
    failures = []
    for finding in report.findings:
        if finding.level is Level.ERROR or (finding.unchecked and finding.code in missed):
            failures.append(finding)
    if not failures:
        return None
    spring = report.spring
    opening = Message(
        "design.nearest",
        wire=spring.wire.thickness,
        material=spring.material.name,
        outside=(spring.outside_diameter,),
        coils=spring.body_coils,
    )
    return _cause(sentences(screen.problem.remark_on(report), opening), report, failures)


def _cause(opening: Message, report: Any, failures: list[Finding]) -> _Cause:
    message = sentences(opening, *(finding.statement for finding in failures))
    return _Cause(message, report, frozenset(finding.code for finding in failures))


def _distances(screen: Screen) -> Array:
    distances = np.zeros(len(screen.windings))
    for rule, miss in screen.misses.items():
        weight = 1.0 if rule.code in screen.problem.STRENGTH_CODES else _MISFIT
        distances = distances + weight * miss
    return distances
