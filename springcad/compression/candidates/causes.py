"""Why no spring meets the requirements: what the nearest one fails on, in the words of its check."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from springcad.checks.findings import Finding, Level
from springcad.compression.candidates.adjust import adjusted, spring_of
from springcad.compression.candidates.candidates import Candidates
from springcad.compression.candidates.grid import Grid, candidates_for
from springcad.compression.candidates.problem import Problem
from springcad.compression.candidates.room import has_room
from springcad.compression.candidates.screen import Screen
from springcad.compression.candidates.wires import wires_for
from springcad.compression.keys.completion import given_spring
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.messages import Message, sentences
from springcad.wire.resolving import as_tuple
from springcad.wire.sizes import made_sizes

_STRENGTH = {"stress", "fatigue"}
# A spring that fits and gives its loads says more than one that is a little nearer and does neither.
_MISFIT = 100.0


class Cause(NamedTuple):
    """`nearest` is the check of the spring that comes nearest, and `codes` are what it fails on."""

    message: Message
    nearest: Report | None = None
    codes: frozenset[str] = frozenset()

    @property
    def is_strength(self) -> bool:
        """Whether stronger wire might save the nearest spring."""
        return bool(self.codes & _STRENGTH)


def cause_of_conflict(problem: Problem) -> Cause:
    if problem.is_complete:
        report = check(given_spring(problem.fixed, problem.asked), problem.asked)
        errors = [finding for finding in report.findings if finding.level is Level.ERROR]
        unchecked = [finding for finding in report.findings if finding.unchecked]
        return _cause(Message("design.all-fixed"), report, errors or unchecked)
    conflict = problem.length_conflict or problem.curve_conflict
    if conflict:
        return Cause(conflict)
    if not problem.usable_materials and problem.fixes_material:
        return Cause(Message("design.too-hot", material=problem.materials[0].name))
    if not problem.usable_materials:
        return Cause(Message("design.no-material"))
    sizes = _sizes(problem) if _has_room_for_more_wire(problem) else None
    return _nearest_failure(problem) or Cause(sentences(Message("design.no-room-for-coils"), sizes))


def _has_room_for_more_wire(problem: Problem) -> bool:
    """Whether even the thickest wire that is made would fit."""
    wires = wires_for(problem, problem.materials[0], rare_sizes=False)
    return not problem.width and bool(has_room(wires)[-1:].any())


def _nearest_failure(problem: Problem) -> Cause | None:
    grids = [candidates_for(problem, material, Grid.WEAK) for material in problem.strongest_materials]
    screens = {Screen.of(grid): grid for grid in grids if grid}
    if not screens:
        return None
    screen = min(screens, key=lambda one: _distances(one).min())
    with suppress(SpringError):
        return _failure_of(screen, screens[screen], int(_distances(screen).argmin()))
    return None


def _failure_of(screen: Screen, grid: Candidates, row: int) -> Cause | None:
    problem = screen.problem
    count = len(screen.miss)
    missed = {rule.code for rule, miss in screen.misses.items() if np.broadcast_to(miss, count)[row]}
    spring = spring_of(grid, row)
    if not problem.is_exact:
        spring = adjusted(problem, spring)
    report = check(spring, problem.asked)
    failures = [
        finding
        for finding in report.findings
        if finding.level is Level.ERROR or (finding.level is Level.WARNING and finding.code in missed)
    ]
    if not failures:
        return None
    opening = Message(
        "design.nearest",
        wire=spring.wire.thickness,
        material=spring.material.name,
        outside=as_tuple(spring.outside_diameter),
        coils=spring.active_coils,
    )
    is_thickest = _has_room_for_more_wire(problem) and grid.wires.width[row] == grid.wires.width.max()
    return _cause(sentences(opening, _sizes(problem) if is_thickest else None), report, failures)


def _cause(opening: Message, report: Report, failures: list[Finding]) -> Cause:
    codes = frozenset(finding.code for finding in failures)
    parts = [opening, *(finding.statement for finding in failures)]
    if "fatigue" in codes and report.requirements.shot_peened:
        parts.append(Message("design.higher-by-test"))
    return Cause(sentences(*parts), report, codes)


def _sizes(problem: Problem) -> Message | None:
    """The sizes in which the given material is made."""
    sizes = made_sizes(problem.materials[0]) if problem.fixes_material else None
    if not sizes or not np.isfinite(sizes[1]):
        return None
    return Message("design.thickest-made", material=problem.materials[0].name, thickest=sizes[1])


def _distances(screen: Screen) -> Array:
    distances = np.zeros(len(screen.wires.width))
    for rule, miss in screen.misses.items():
        distances = distances + miss * (1.0 if rule.code in _STRENGTH else _MISFIT)
    return distances
