"""When nothing fits: why, and which changes give a design. Every remedy is tried out."""

from springcad.core.messages import Message, sentences
from springcad.design.causes import Cause, cause_of_conflict
from springcad.design.easing import confirmed, joint_easings, single_easings
from springcad.design.errors import Change, NoDesignError, Remedy
from springcad.design.grid import COIL_RANGE
from springcad.design.moves import moves_for, stronger_wire
from springcad.design.problem import Problem
from springcad.design.room import INDEX_RANGE
from springcad.design.switches import leaving_out, switches
from springcad.design.trials import Trials

_NO_PARTY_TO_A_CONFLICT = ("material", "tensile_strength", "method")


def explain_conflict(problem: Problem) -> NoDesignError:
    cause = cause_of_conflict(problem)
    changes = _remedies(Trials(problem, is_lenient=False), cause)
    if not changes:
        changes = _remedies(Trials(problem, is_lenient=True), cause)
    keys = _conflicting_keys(problem, changes)
    opening = Message("design.conflict", keys=keys) if len(keys) > 1 else Message("design.none")
    statement = sentences(opening, cause.message)
    remedies = tuple(Remedy(change.values, str(change.message)) for change in changes)
    return NoDesignError(sentences(statement, _closing(changes)), next(iter(keys), None), remedies, statement)


def _remedies(trials: Trials, cause: Cause) -> list[Change]:
    problem = trials.problem
    moves = list(moves_for(problem))
    if cause.nearest and cause.is_strength:
        moves.append(stronger_wire(cause.nearest.spring, problem))
    easings = single_easings(trials, moves)
    if not any(easing.moves[0].is_limit for easing in easings):
        easings += joint_easings(trials, [move for move in moves if move.is_limit])
    changes = confirmed(trials, easings) + switches(trials, cause)
    if not changes:
        with_lighter_loads = [move for move in moves if move.is_limit or move.is_lighter_load]
        changes = confirmed(trials, joint_easings(trials, with_lighter_loads))
    return changes or leaving_out(trials, moves)


def _conflicting_keys(problem: Problem, changes: list[Change]) -> list[str]:
    """The keys that were given and that a remedy changes."""
    given = problem.fixed.keys() | problem.asked.given.keys()
    changed = dict.fromkeys(key for change in changes for key in change.values)
    return [key for key in changed if key in given and key not in _NO_PARTY_TO_A_CONFLICT]


def _closing(changes: list[Change]) -> Message:
    if len(changes) > 1:
        return Message("design.remedies", changes=[change.message for change in changes])
    if changes:
        return Message("design.remedy", change=changes[0].message)
    return Message("design.no-remedy", index=INDEX_RANGE, coils=COIL_RANGE)
