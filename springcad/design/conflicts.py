"""When nothing fits: which requirements conflict, and how far each must move. Every remedy is tried out."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from springcad.core.errors import SpringError
from springcad.core.findings import Level
from springcad.design.errors import NoDesignError, Remedy
from springcad.design.grid import COIL_RANGE, INDEX_RANGE
from springcad.design.moves import Move, moves_for
from springcad.design.problem import Problem
from springcad.design.search import best_designs, may_have_design
from springcad.mechanics.limits import is_dynamic
from springcad.model.materials import Material
from springcad.model.requirements import Seating
from springcad.model.spring import Spring
from springcad.rules import check

_LADDER = (1.03, 1.07, 1.12, 1.2, 1.3, 1.45, 1.7, 2.0, 2.5, 3.3, 5.0, 10.0, 30.0, 100.0, 1000.0)
_SHORT_LADDER = (1.2, 2.0, 10.0, 1000.0)  # a limit that is eased further never does harm
_PRECISION = 1.003
_FURTHER = (1.0, 1.01, 1.03, 1.1)  # where the screen was too hopeful
_MOST_REMEDIES = 8


class _Found(NamedTuple):
    factor: float
    remedy: Remedy


def _remedies(problem: Problem) -> list[Remedy]:
    moves = list(moves_for(problem))
    limits = [move for move in moves if move.is_limit]
    found = [one for move in moves if (one := _least_move(problem, [move]))]
    eased = {key for one in found for key in one.remedy.changes}
    if not any(move.key in eased for move in limits) and (together := _several_moves(problem, limits)):
        found.append(together)
    remedies = [one.remedy for one in sorted(found, key=lambda one: one.factor)][:_MOST_REMEDIES]
    if remedies := [*remedies, *_switches(problem)]:
        return remedies
    lighter = [move for move in moves if move.is_lighter_load]
    last = _several_moves(problem, limits + lighter) or _without_fixed_keys(problem, limits)
    return [last.remedy] if last else []


def explain_conflict(problem: Problem) -> NoDesignError:
    remedies = _remedies(problem)
    keys = list(dict.fromkeys(key for remedy in remedies for key in remedy.changes))
    given = [key for key in keys if key in problem.fixed or key in problem.required.to_dict()]
    message = "No spring meets the requirements" + _cause(problem, given)
    if remedies:
        opening = "Any one of these changes gives a design:" if len(remedies) > 1 else "This gives a design:"
        message += f" {opening}" + "".join(f"\n  {remedy.message}" for remedy in remedies)
    else:
        message += (
            f" Nor does easing them help, with an index of {INDEX_RANGE[0]:.0f} to {INDEX_RANGE[1]:.0f} and "
            f"{COIL_RANGE[0]:.0f} to {COIL_RANGE[1]:.0f} active coils. Check the units, and fix less in "
            "[spring]."
        )
    return NoDesignError(message, given[0] if given else None, tuple(remedies))


def _cause(problem: Problem, keys: list[str]) -> str:
    if problem.is_complete:
        findings = check(Spring(**problem.fixed), problem.required).findings
        unmet = " ".join(finding.message for finding in findings if finding.level is Level.ERROR)
        return f": [spring] fixes every dimension. {unmet}"
    plain = f" {problem.contradiction}" if problem.contradiction else ""
    if not (plain or problem.usable_materials or "material" in problem.fixed):
        having = " and has fatigue data" if is_dynamic(problem.required) else ""
        plain = f" No material that is searched bears the temperature{having}."
    if len(keys) > 1:
        return f": {', '.join(keys[:-1])} and {keys[-1]} conflict.{plain}"
    return (f": {keys[0]} cannot be met." if keys else ".") + plain


def _strongest(problem: Problem) -> tuple[Material, ...]:
    """Of the materials that bear the heat, the strongest in thin and in thick wire stand for all."""
    usable = problem.usable_materials

    def strength(size: float) -> Callable[[Material], float]:
        return lambda m: m.allowable_fraction * (m.strength_at(size) or (0.0,))[0]

    return tuple(dict.fromkeys(max(usable, key=strength(size)) for size in (0.5, 6.0) if usable))


def _may_work(problem: Problem, changes: Mapping[str, Any], rare_sizes: bool = False) -> bool:
    try:
        changed = problem.changed(changes)
        return may_have_design(changed, _strongest(changed), rare_sizes)
    except SpringError:  # such as a length moved past that of another load
        return False


def _first_design(problem: Problem, changes: Mapping[str, Any]) -> Spring | None:
    try:
        reports = best_designs(problem.changed(changes), count=1)
    except SpringError:
        return None
    return reports[0].spring if reports else None


def _changes(moves: Sequence[Move], factor: float) -> dict[str, Any]:
    return {move.key: move.value(factor) for move in moves}


def _least_move(problem: Problem, moves: Sequence[Move]) -> _Found | None:
    """The least factor by which these moves, made together, give a design."""
    # A hole or a rod that is eased too far no longer guides the spring.
    eased = all(move.is_limit for move in moves) and not problem.required.seating
    if eased and not _may_work(problem, _changes(moves, _LADDER[-1])):
        return None
    low = lower = 1.0
    for high in _SHORT_LADDER if eased else _LADDER:
        if _may_work(problem, _changes(moves, high)):
            break
        lower, low = low, high
    else:
        return None
    if low > 1 and _may_work(problem, _changes(moves, low), rare_sizes=True):
        low, high = lower, low
    while high > low * _PRECISION and _changes(moves, high) != _changes(moves, low * _PRECISION):
        middle = math.sqrt(low * high)
        works = _may_work(problem, _changes(moves, middle), rare_sizes=True)
        low, high = (low, middle) if works else (middle, high)
    for further in _FURTHER:
        factor = high * further
        if _first_design(problem, _changes(moves, factor)):
            message = ", and ".join(move.describe(move.value(factor)) for move in moves)
            return _Found(factor, Remedy(_changes(moves, factor), message))
    return None


def _several_moves(problem: Problem, moves: list[Move]) -> _Found | None:
    """Make all the moves, then take back each that is not needed."""
    for factor in (1.3, 2.0, 10.0, 1000.0) if len(moves) > 1 else ():
        chosen = moves
        if _may_work(problem, _changes(chosen, factor)):
            for move in moves:
                others = [other for other in chosen if other is not move]
                if others and _may_work(problem, _changes(others, factor)):
                    chosen = others
            if found := _least_move(problem, chosen):
                return found
    return None


def _without_fixed_keys(problem: Problem, limits: list[Move]) -> _Found | None:
    """The last resort: leave out as few limits and fixed dimensions as will do."""
    sizes = [move.key for move in moves_for(problem) if move.key in problem.fixed]
    given = problem.fixed.keys() | problem.required.to_dict().keys()
    choices = [key for key in ("material", "seating", "taper", "side_ratio") if key in given]
    dropped: dict[str, Any] = dict.fromkeys([*sizes, *(move.key for move in limits), *choices])
    if not dropped or not _first_design(problem, dropped):
        return None
    for key in list(dropped):
        fewer = {other: None for other in dropped if other != key}
        if fewer and _may_work(problem, fewer) and _first_design(problem, fewer):
            dropped = fewer
    return _Found(math.inf, Remedy(dropped, f"leave out {' and '.join(dropped)}"))


def _switches(problem: Problem) -> Iterator[Remedy]:
    required = problem.required
    if not required.preset and _first_design(problem, {"preset": True}):
        yield Remedy({"preset": True}, "have the spring preset: preset = true")
    if (required.cycles or required.frequency) and _first_design(problem, {"shot_peened": True}):
        yield Remedy({"shot_peened": True}, "have the spring shot peened: shot_peened = true")
    if required.seating not in (None, Seating.FIXED_FIXED):
        changes = {"seating": Seating.FIXED_FIXED}
        if _first_design(problem, changes):
            yield Remedy(changes, 'hold both ends square against buckling: seating = "fixed-fixed"')
    if required.wire_series and _first_design(problem, {"wire_series": None}):
        yield Remedy({"wire_series": None}, "allow other wire sizes: leave out wire_series")
    if "material" in problem.fixed and (spring := _first_design(problem, {"material": None})):
        yield Remedy({"material": spring.material}, f'use material = "{spring.material.name}"')
