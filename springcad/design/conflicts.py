"""When nothing fits: why, and how far each requirement must move. Every remedy is tried out."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message, sentences
from springcad.core.progress import report_progress, watching_progress
from springcad.design.causes import nearest_failure, representative_materials
from springcad.design.errors import Change, NoDesignError, Remedy
from springcad.design.grid import COIL_RANGE, INDEX_RANGE, Grid
from springcad.design.moves import Move, moves_for, stronger_wire
from springcad.design.problem import Problem
from springcad.design.search import best_designs, least_miss
from springcad.mechanics.limits import is_dynamic
from springcad.model.requirements import Seating
from springcad.model.spring import Spring

_LADDER = (1.03, 1.07, 1.12, 1.2, 1.3, 1.45, 1.7, 2.0, 2.5, 3.3, 5.0, 10.0, 30.0, 100.0, 1000.0)
_SHORT_LADDER = (1.2, 2.0, 10.0, 1000.0)  # a limit that is eased further never does harm
_PATIENCE = 3  # rungs that bring a spring no nearer, after which a move is given up
_FURTHER = (1.0, 1.03, 1.1, 1.3)  # where the screen was too hopeful
# By whether the screen is exact. If not, each trial needs the simulation, and fine steps mean little.
_PRECISION, _MOST_REMEDIES = {True: 1.005, False: 1.04}, {True: 8, False: 2}


def explain_conflict(problem: Problem) -> NoDesignError:
    nearest, cause = nearest_failure(problem)
    changes = _remedies(problem, nearest)
    given = problem.fixed.keys() | problem.required.given.keys()
    moved = (
        key for change in changes for key in change.values if key not in ("material", "tensile_strength")
    )
    keys = list(dict.fromkeys(key for key in moved if key in given))
    opening = Message("design.conflict", keys=keys) if len(keys) > 1 else Message("design.none")
    statement = sentences(opening, cause)
    if len(changes) > 1:
        closing = Message("design.remedies", changes=[change.message for change in changes])
    elif changes:
        closing = Message("design.remedy", change=changes[0].message)
    else:
        closing = Message("design.no-remedy", index=INDEX_RANGE, coils=COIL_RANGE)
    remedies = tuple(Remedy(values, str(message)) for values, message in changes)
    return NoDesignError(sentences(statement, closing), keys[0] if keys else None, remedies, statement)


def _remedies(problem: Problem, overstressed: Spring | None) -> list[Change]:
    moves = [*moves_for(problem), *([stronger_wire(overstressed)] if overstressed else [])]
    limits = [move for move in moves if move.is_limit]
    found = []
    for done, move in enumerate(moves):
        report_progress(done, 2 * len(moves))
        found += [(factor, [move])] if (factor := _least_factor(problem, [move])) else []
    if not any(chosen[0].is_limit for _, chosen in found):
        found += _several_moves(problem, limits)
    changes = list(_switches(problem))
    moved = _confirmed(problem, found)
    if not (moved or changes):
        moved = _confirmed(
            problem, _several_moves(problem, [m for m in moves if m.is_limit or m.is_lighter_load])
        )
    return moved + changes or list(_without_fixed_keys(problem, moves))


def _miss(problem: Problem, values: Given, grid: Grid = Grid.FINE) -> float:
    with suppress(SpringError):  # such as a length moved past that of another load
        changed = problem.changed(values)
        return least_miss(changed, representative_materials(changed), grid)
    return math.inf


def _first_design(problem: Problem, values: Given) -> Spring | None:
    with suppress(SpringError), watching_progress(lambda share: None):
        return next(
            (report.spring for report in best_designs(problem.changed(values), count=1, patience=1)), None
        )
    return None


def _together(moves: Sequence[Move], factor: float) -> Change:
    changes = [move.by(factor) for move in moves]
    values = {key: value for change in changes for key, value in change.values.items()}
    return Change(values, Message("design.together", changes=[change.message for change in changes]))


def _least_factor(problem: Problem, moves: Sequence[Move]) -> float | None:
    """By which these moves, made together, let the screen find a design."""

    def values(factor: float) -> Given:
        return _together(moves, factor).values

    # A hole or a rod that is eased too far no longer guides the spring.
    eased = all(move.is_limit for move in moves) and not problem.required.seating
    if eased and _miss(problem, values(_LADDER[-1])):
        return None
    ladder, misses = (1.0, *(_SHORT_LADDER if eased else _LADDER)), [math.inf]
    for factor in ladder[1:]:
        misses.append(_miss(problem, values(factor)))
        stalled = min(misses[-_PATIENCE:]) >= 0.99 * min(misses[:-_PATIENCE], default=math.inf) < math.inf
        if not misses[-1] or (stalled and not eased):
            break
    if misses[-1]:
        return None
    rung = len(misses) - 1
    # The rarer wire sizes may reach one rung lower.
    grid = Grid.RARE if problem.is_exact else Grid.FINE
    if rung > 1 and problem.is_exact and not _miss(problem, values(ladder[rung - 1]), grid):
        rung -= 1
    low, high, precision = ladder[rung - 1], ladder[rung], _PRECISION[problem.is_exact]
    while high > low * precision and values(high) != values(low * precision):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if _miss(problem, values(middle), grid) else (low, middle)
    return high


def _confirmed(problem: Problem, found: list[tuple[float, list[Move]]]) -> list[Change]:
    """The smallest moves that the full search bears out."""
    changes: list[Change] = []
    for done, (factor, moves) in enumerate(sorted(found, key=lambda one: one[0])):
        report_progress(len(found) + done, 2 * len(found))
        if len(changes) < (most := _MOST_REMEDIES[problem.is_exact]) and done < 2 * most:
            trials = (
                _together(moves, factor * further) for further in _FURTHER[0 if problem.is_exact else 2 :]
            )
            changes += filter(
                None, [next((one for one in trials if _first_design(problem, one.values)), None)]
            )
    return changes


def _several_moves(problem: Problem, moves: list[Move]) -> list[tuple[float, list[Move]]]:
    """Make all the moves, then take back each that is not needed."""
    for factor in (1.3, 2.0, 10.0, 1000.0) if len(moves) > 1 else ():
        chosen = moves
        if not _miss(problem, _together(chosen, factor).values):
            for move in moves:
                others = [other for other in chosen if other is not move]
                if others and not _miss(problem, _together(others, factor).values):
                    chosen = others
            if least := _least_factor(problem, chosen):
                return [(least, chosen)]
    return []


def _without_fixed_keys(problem: Problem, moves: list[Move]) -> Iterator[Change]:
    """The last resort: leave out as few limits and fixed dimensions as will do."""
    given = problem.fixed.keys() | problem.required.given.keys()
    keys = [move.key for move in moves if move.is_limit or move.key in problem.fixed]
    dropped = dict.fromkeys(
        key for key in (*keys, "material", "seating", "taper", "side_ratio") if key in given
    )
    if not dropped or _miss(problem, dropped):
        return
    for key in list(dropped):
        fewer = dict.fromkeys(other for other in dropped if other != key)
        if fewer and not _miss(problem, fewer):
            dropped = fewer
    if _first_design(problem, dropped):
        yield Change(dropped, Message("design.leave-out", keys=list(dropped)))


def _switches(problem: Problem) -> Iterator[Change]:
    required = problem.required

    def design_with(values: Given) -> Spring | None:
        return None if _miss(problem, values, Grid.RARE) else _first_design(problem, values)

    preset = Change({"preset": True}, Message("design.preset"))
    switches = [] if required.preset else [preset]
    if is_dynamic(required) and not required.shot_peened:
        switches.append(Change({"shot_peened": True}, Message("design.peen")))
    if required.seating not in (None, Seating.FIXED_FIXED):
        switches.append(Change({"seating": Seating.FIXED_FIXED}, Message("design.hold-square")))
    if required.wire_series:
        switches.append(Change({"wire_series": None}, Message("design.other-sizes")))
    helpful = [switch for switch in switches if design_with(switch.values)]
    yield from helpful
    # Another wire as it is, or else preset.
    for more in (
        ([], [preset] if preset in switches and preset not in helpful else [])
        if "material" in problem.fixed
        else ()
    ):
        values = {key: value for change in more for key, value in change.values.items()}
        if spring := design_with(values | {"material": None}):
            messages = [
                Message("design.material", material=spring.material.name),
                *(one.message for one in more),
            ]
            yield Change(values | {"material": spring.material}, Message("design.together", changes=messages))
            return
