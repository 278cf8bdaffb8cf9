"""What may be changed when no compression spring fits."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from springcad.checks.rule import Way
from springcad.compression.candidates.causes import Cause, cause_of_conflict
from springcad.compression.candidates.grid import COIL_RANGE, Grid
from springcad.compression.candidates.problem import Problem
from springcad.compression.candidates.ranking import GUIDE_CLEARANCE
from springcad.compression.candidates.room import INDEX_RANGE
from springcad.compression.candidates.search import best_designs, least_miss
from springcad.compression.keys.requirements import REQUIREMENT_KEYS, Seating
from springcad.compression.keys.spring_keys import COIL_KEYS, SPRING_KEYS
from springcad.compression.rules.order import RULES
from springcad.compression.rules.report import Report
from springcad.compression.sets.pairs import first_pair
from springcad.compression.sets.problem import PairProblem
from springcad.compression.sets.spring_set import Arrangement
from springcad.core.errors import SpringError
from springcad.core.messages import Message, sentences
from springcad.core.units import chosen_units
from springcad.search import moves
from springcad.search.conflicts import Conflict, no_design
from springcad.search.errors import Change, NoDesignError
from springcad.search.round_numbers import rounded
from springcad.search.trials import Trials
from springcad.wire.keys import DIAMETER_KEYS

_SIZES = ("wire_width", "wire_thickness", *DIAMETER_KEYS, "free_length", *COIL_KEYS, "pitch", "solid_length")
_GUIDES = ("hole_diameter", "rod_diameter")  # one that is eased too far no longer guides the spring


class _Trials(Trials[Problem]):
    BY_ASSUMPTION = frozenset({"buckling", "surge", "few-coils"})

    def least_miss(self, changed: Problem, thorough: bool) -> float:
        return least_miss(changed, Grid.RARE if thorough else Grid.FINE, counts_doubts=not self.is_lenient)

    def first_designs(self, changed: Problem) -> list[Report]:
        return best_designs(changed, count=1, patience=1)


def explain_conflict(problem: Problem) -> NoDesignError:
    cause = cause_of_conflict(problem)
    presetting = (
        [] if problem.asked.preset else [Change({"preset": True}, Message("compression-design.preset"))]
    )
    conflict = Conflict(
        cause=sentences(cause.message, _pair_that_would_do(problem)),
        no_remedy=Message("design.no-remedy", index=INDEX_RANGE, coils=COIL_RANGE),
        moves=list(_moves(problem, cause)),
        switches=[*presetting, *_against_buckling(problem, cause)],
        with_other_wire=presetting,
        choices=("seating", "taper", "side_ratio"),
    )
    return no_design(problem, _Trials, conflict)


def _pair_that_would_do(problem: Problem) -> Message | None:
    """Returns the sentence that offers a pair, where the room or the curve is too much for one spring."""
    if problem.is_complete or problem.taper or problem.length_conflict:
        return None
    arrangement = Arrangement.SERIES if problem.curve_conflict else Arrangement.NESTED
    with suppress(SpringError):  # such as a key that is fixed, and says nothing of a pair
        if first_pair(PairProblem(arrangement, problem.asked, problem.fixed, [{}, {}]), must_pass=False):
            return Message(f"sets.{arrangement}-would-do")
    return None


def _moves(problem: Problem, cause: Cause) -> Iterator[moves.Move]:
    asked = problem.asked
    for move in moves.easing_limits(RULES, asked):
        yield move._replace(can_overshoot=move.key in _GUIDES)
    for way in (Way.DOWN, Way.UP):
        yield from _moves_of_sizes(problem, way)
        yield from _moves_of_loads(problem, way)
    for key in ("working_lengths", "rate_lengths"):
        if getattr(asked, key):
            yield from moves.narrowing(key, *getattr(asked, key))
    if cause.nearest and cause.is_strength:
        yield moves.stronger_wire(cause.nearest.spring, problem)


def _moves_of_sizes(problem: Problem, way: Way) -> Iterator[moves.Move]:
    for key in ("rate", "stroke"):
        if getattr(problem.asked, key):
            yield moves.scaling(REQUIREMENT_KEYS[key], getattr(problem.asked, key), way)
    for key in _SIZES:
        if problem.fixed.get(key):
            yield moves.scaling(SPRING_KEYS[key], problem.fixed[key], way)
    if "wire_diameter" in problem.fixed:
        yield moves.other_wire(problem, way)


def _moves_of_loads(problem: Problem, way: Way) -> Iterator[moves.Move]:
    loads = problem.asked.loads
    if any(load.force for load in loads):
        yield moves.scaling_forces(loads, loads, way)
        yield from moves.moving_largest_load(loads, way)
    if problem.curve_conflict:
        yield from (moves.scaling_forces(loads, (load,), way) for load in loads if load.force)


def _against_buckling(problem: Problem, cause: Cause) -> Iterator[Change]:
    asked = problem.asked
    if asked.seating not in (None, Seating.FIXED_FIXED):
        yield Change({"seating": Seating.FIXED_FIXED}, Message("design.hold-square"))
    if cause.nearest and "buckling" in cause.codes and not (asked.hole_diameter or asked.rod_diameter):
        with_clearance = cause.nearest.case.widest / (1 - GUIDE_CLEARANCE[0])
        hole = float(rounded(with_clearance, 3, chosen_units() or "mm", np.ceil))
        yield Change({"hole_diameter": hole}, Message("compression-design.guide", hole=hole))
