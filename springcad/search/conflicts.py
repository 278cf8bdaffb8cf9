"""When nothing fits: why, and which changes give a design. Every remedy is tried out."""

from collections.abc import Sequence
from typing import NamedTuple

from springcad.core.messages import Message, sentences
from springcad.search.easing import confirmed, joint_easings, single_easings
from springcad.search.errors import Change, NoDesignError, Remedy
from springcad.search.moves import Move
from springcad.search.problem import Posed
from springcad.search.switches import leaving_out, working_switches
from springcad.search.trials import ProblemT, Trials

_NO_PARTY_TO_A_CONFLICT = ("material", "tensile_strength", "method")


class Conflict(NamedTuple):
    """What a kind of spring says about a problem that has no design, and what it offers to try."""

    cause: Message
    no_remedy: Message  # for when nothing helps
    moves: Sequence[Move]
    switches: Sequence[Change] = ()
    with_other_wire: Sequence[Change] = ()  # switches that may go with another material
    choices: Sequence[str] = ()  # keys that may be left out in the last resort


def no_design(problem: ProblemT, trials: type[Trials[ProblemT]], conflict: Conflict) -> NoDesignError:
    """Returns the error to raise, with the remedies that work."""
    changes = _remedies(trials(problem, is_lenient=False), conflict)
    if not changes:
        changes = _remedies(trials(problem, is_lenient=True), conflict)
    keys = _conflicting_keys(problem, changes)
    opening = Message("design.conflict", keys=keys) if len(keys) > 1 else Message("design.none")
    statement = sentences(opening, conflict.cause)
    message = sentences(statement, _closing(changes) if changes else conflict.no_remedy)
    remedies = tuple(Remedy(change.values, str(change.message)) for change in changes)
    return NoDesignError(message, next(iter(keys), None), remedies, statement)


def _remedies(trials: Trials, conflict: Conflict) -> list[Change]:
    moves = conflict.moves
    easings = single_easings(trials, moves)
    if not any(easing.moves[0].is_limit for easing in easings):
        easings += joint_easings(trials, [move for move in moves if move.is_limit])
    changes = confirmed(trials, easings)
    changes += working_switches(trials, conflict.switches, conflict.with_other_wire)
    if not changes:
        with_lighter_loads = [move for move in moves if move.is_limit or move.is_lighter_load]
        changes = confirmed(trials, joint_easings(trials, with_lighter_loads))
    return changes or leaving_out(trials, moves, conflict.choices)


def _conflicting_keys(problem: Posed, changes: list[Change]) -> list[str]:
    """Returns the keys that were given and that a remedy changes."""
    given = problem.fixed.keys() | problem.asked.given.keys()
    changed = dict.fromkeys(key for change in changes for key in change.values)
    return [key for key in changed if key in given and key not in _NO_PARTY_TO_A_CONFLICT]


def _closing(changes: list[Change]) -> Message:
    if len(changes) > 1:
        return Message("design.remedies", changes=[change.message for change in changes])
    return Message("design.remedy", change=changes[0].message)
