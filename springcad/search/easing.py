"""How far requirements must move until there is a design."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from springcad.core.messages import Message
from springcad.core.progress import report_progress
from springcad.search.errors import Change
from springcad.search.moves import Move
from springcad.search.trials import Trials

_LADDER = (1.0, 1.03, 1.07, 1.12, 1.2, 1.3, 1.45, 1.7, 2.0, 2.5, 3.3, 5.0, 10.0, 30.0, 100.0, 1000.0)
_SHORT_LADDER = (1.0, 1.2, 2.0, 10.0, 1000.0)  # a limit that is eased further never does harm
_JOINT_LADDER = (1.3, 2.0, 10.0, 1000.0)
_PATIENCE = 3  # rungs that bring a spring no nearer, after which a move is given up
_NEARER = 0.99  # of the least miss so far


class _Effort(NamedTuple):
    is_thorough: bool
    precision: float  # of a factor
    most_remedies: int
    further: tuple[float, ...]  # to go, where the screen was too hopeful


_WITH_EXACT_SCREEN = _Effort(
    is_thorough=True, precision=1.005, most_remedies=8, further=(1.0, 1.03, 1.1, 1.3)
)
# Each trial then needs the simulation, and fine steps mean little.
_WITH_ROUGH_SCREEN = _Effort(is_thorough=False, precision=1.04, most_remedies=2, further=(1.1, 1.3))


class Easing(NamedTuple):
    """Moves that let the screen find a design when all are made by this factor."""

    factor: float
    moves: Sequence[Move]


def together(changes: Sequence[Change]) -> Change:
    values = {key: value for change in changes for key, value in change.values.items()}
    return Change(values, Message("design.together", changes=[change.message for change in changes]))


def _made(moves: Sequence[Move], factor: float) -> Change:
    return together([move.by(factor) for move in moves])


def _effort(trials: Trials) -> _Effort:
    return _WITH_EXACT_SCREEN if trials.problem.is_exact else _WITH_ROUGH_SCREEN


def single_easings(trials: Trials, moves: Sequence[Move]) -> list[Easing]:
    """Each move that is enough by itself, with its least factor."""
    easings = []
    for done, move in enumerate(moves):
        report_progress(done, 2 * len(moves))
        factor = _least_factor(trials, [move])
        if factor:
            easings.append(Easing(factor, [move]))
    return easings


def joint_easings(trials: Trials, moves: Sequence[Move]) -> list[Easing]:
    """At most one easing by several moves: all are made, and then each that is not needed is taken back."""
    if len(moves) < 2:
        return []
    for factor in _JOINT_LADDER:
        if not trials.may_work(_made(moves, factor).values):
            continue
        needed = list(moves)
        for move in moves:
            others = [other for other in needed if other is not move]
            if others and trials.may_work(_made(others, factor).values):
                needed = others
        least = _least_factor(trials, needed)
        if least:
            return [Easing(least, needed)]
    return []


def confirmed(trials: Trials, easings: Sequence[Easing]) -> list[Change]:
    """The smallest of the easings that the full search bears out."""
    effort = _effort(trials)
    smallest_first = sorted(easings, key=lambda easing: easing.factor)
    changes: list[Change] = []
    for done, easing in enumerate(smallest_first[: 2 * effort.most_remedies]):
        report_progress(len(easings) + done, 2 * len(easings))
        for further in effort.further:
            change = _made(easing.moves, easing.factor * further)
            if trials.design_with(change.values):
                changes.append(change)
                break
        if len(changes) == effort.most_remedies:
            break
    return changes


def _least_factor(trials: Trials, moves: Sequence[Move]) -> float | None:
    """The least factor by which these moves, made together, let the screen find a design."""
    more_is_safe = all(move.is_limit and not move.can_overshoot for move in moves)
    ladder = _SHORT_LADDER if more_is_safe else _LADDER
    if more_is_safe and not trials.may_work(_made(moves, ladder[-1]).values):
        return None
    rung = _first_rung(trials, moves, ladder, gives_up=not more_is_safe)
    if rung is None:
        return None
    effort = _effort(trials)
    # The rarer wire sizes may reach one rung lower.
    if (
        rung > 1
        and effort.is_thorough
        and trials.may_work(_made(moves, ladder[rung - 1]).values, thorough=True)
    ):
        rung -= 1
    return _bisected(trials, moves, ladder[rung - 1], ladder[rung])


def _first_rung(trials: Trials, moves: Sequence[Move], ladder: Sequence[float], gives_up: bool) -> int | None:
    nearest = math.inf
    rungs_no_nearer = 0
    for rung in range(1, len(ladder)):
        miss = trials.miss(_made(moves, ladder[rung]).values)
        if miss == 0:
            return rung
        if miss < _NEARER * nearest:
            nearest = miss
            rungs_no_nearer = 0
        elif nearest < math.inf:
            rungs_no_nearer += 1
        if gives_up and rungs_no_nearer == _PATIENCE:
            break
    return None


def _bisected(trials: Trials, moves: Sequence[Move], fails: float, works: float) -> float:
    effort = _effort(trials)
    while works > fails * effort.precision:
        if _made(moves, works).values == _made(moves, fails * effort.precision).values:
            break  # both round to the same figures
        middle = math.sqrt(fails * works)
        if trials.may_work(_made(moves, middle).values, effort.is_thorough):
            works = middle
        else:
            fails = middle
    return works
