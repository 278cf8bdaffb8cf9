"""Finding a pair of springs that meets requirements, or completing a set that is given."""

import math
from collections.abc import Iterator, Mapping, Sequence

from springcad.checks.duty import with_limits
from springcad.checks.findings import Level
from springcad.checks.rule import Way
from springcad.compression.keys.requirements import Requirements, as_requirements
from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.compression.rules.order import RULES
from springcad.compression.sets.keys import given_set, is_complete
from springcad.compression.sets.pairs import best_pairs, first_pair
from springcad.compression.sets.problem import PairProblem
from springcad.compression.sets.report import SetReport, check_set
from springcad.compression.sets.series import two_rates
from springcad.compression.sets.spring_set import (
    Arrangement,
    SpringSet,
    listed_members,
    member_keys,
    parse_arrangement,
)
from springcad.core.errors import SpringError
from springcad.core.keys import parse_keys
from springcad.core.messages import Message, sentences
from springcad.search import moves
from springcad.search.conflicts import Conflict, no_design
from springcad.search.errors import Change, NoDesignError
from springcad.search.trials import Trials

_ROOM = ("hole_diameter", "max_outside_diameter", "rod_diameter", "min_inside_diameter", "max_solid_length")


class _Trials(Trials[PairProblem]):
    BY_ASSUMPTION = frozenset({"buckling", "surge", "few-coils"})

    def least_miss(self, changed: PairProblem, thorough: bool) -> float:
        return 0.0 if self.first_designs(changed) else math.inf

    def first_designs(self, changed: PairProblem) -> list[SetReport]:
        return first_pair(changed, must_pass=not self.is_lenient)


def design_set(
    requirements: Requirements | Mapping[str, object],
    arrangement: str,
    springs: Sequence[object] | None = None,
    **shared: object,
) -> list[SetReport]:
    """Returns up to five different pairs, best first. `springs` has what is fixed of each member."""
    asked, shared = with_limits(as_requirements(requirements), shared)
    fixed = parse_keys(shared, SPRING_KEYS, "[spring]")
    entries = [{}, {}] if springs is None else listed_members(springs)
    members = [member_keys(number, entry) for number, entry in enumerate(entries, 1)]
    keys = {"arrangement": arrangement, "springs": members, **fixed}
    if is_complete(keys):
        return [_as_given(given_set(keys), asked)]
    problem = PairProblem(parse_arrangement(arrangement), asked, fixed, members)
    if problem.arrangement is Arrangement.SERIES and two_rates(problem) is None:
        raise SpringError(Message("sets.no-two-rates"), "loads")
    reports = best_pairs(problem)
    if not reports:
        presetting = [] if asked.preset else [Change({"preset": True}, Message("compression-design.preset"))]
        conflict = Conflict(
            Message("sets.no-pair"), Message("sets.no-remedy"), list(_moves(problem)), presetting
        )
        raise no_design(problem, _Trials, conflict)
    return reports


def _as_given(springs: SpringSet, asked: Requirements) -> SetReport:
    report = check_set(springs, asked)
    if report.ok:
        return report
    errors = [finding.statement for finding in report.findings if finding.level is Level.ERROR]
    raise NoDesignError(sentences(Message("design.none"), Message("design.all-fixed"), *errors))


def _moves(problem: PairProblem) -> Iterator[moves.Move]:
    """Each trial is a whole search, so only the room and the loads are eased."""
    for move in moves.easing_limits(RULES, problem.asked):
        if move.key in _ROOM:
            yield move
    loads = problem.asked.loads
    if any(load.force for load in loads):
        yield moves.scaling_forces(loads, loads, Way.DOWN)
