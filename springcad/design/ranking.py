"""What makes one sound design better than another.

A weight is the logarithm of the extra wire that is worth spending to be rid of one unit of a drawback: 0.7
is twice the mass. The weights are judgement. They order designs, and never decide whether one passes.
"""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Real, Truth
from springcad.core.findings import Level
from springcad.design.screen import Screen
from springcad.mechanics import limits
from springcad.model.requirements import Ranking
from springcad.rules import fatigue, fit, loads, making, service, stability, strength
from springcad.rules.case import Case
from springcad.rules.rule import Rule

GUIDE_CLEARANCE = (0.06, 0.09)  # of a hole or a rod: well within the 5 to 10 % that makers advise
_GUIDE_RAMP = 0.03  # of clearance, over which a fit turns wholly tight or loose
_WARNING_RAMP = 0.02  # of margin: a warning counts from this far before its limit, and in full at it
_WARNING_GROWTH = 4.0  # beyond the limit it doubles with each quarter
_EASY_PRELOAD = 1.6  # free over installed length
_BEST_INDEX = 8.0
_PLAIN_COILS = (5.0, 30.0)  # with fewer the ends affect the rate, and with more the springs tangle


class Weight(NamedTuple):
    weight: float
    measure: Callable[[Screen], Real | Truth]
    economy_only: bool = False


def _nearness(margin: Real) -> Real:
    """0 well within a limit, 1 at it, and more beyond."""
    short = np.fmax(_WARNING_RAMP - margin, 0)
    return np.minimum(short / _WARNING_RAMP, 1) + _WARNING_GROWTH * np.maximum(short - _WARNING_RAMP, 0)


def _warned(*rules: Rule) -> Callable[[Screen], Real]:
    def measure(screen: Screen) -> Real:
        return sum(
            _nearness(found.margin(Level.WARNING)) for rule in rules for found in screen.comparisons(rule)
        )

    return measure


def _beyond(value: Real, limit: Real) -> Real:
    return np.log(np.maximum(value / limit, 1))


def _guide_clearance(case: Case) -> Real:
    """Of the hole or the rod, whichever is closer; NaN without either."""
    hole, rod = case.required.hole_diameter or np.nan, case.required.rod_diameter or np.nan
    return np.fmin(1 - case.outside / hole, case.inside / rod - 1)


def _off_guide(excess: Real) -> Real:
    return np.minimum(np.fmax(excess / _GUIDE_RAMP, 0), 1)


def _idle_travel(screen: Screen) -> Real:
    """How far the solid load is over 1.25 times the largest, where no solid length is given."""
    case = screen.case
    if case.required.max_solid_length or not case.points:
        return 0.0
    return _beyond(limits.LINEAR_RANGE[1] * case.travel, np.maximum(case.free_length - case.shortest, 1e-9))


def _stubbiness(screen: Screen) -> Real:
    """Where nothing asks for travel, the least wire would be a spring that has next to none."""
    case, required = screen.case, screen.case.required
    asked = screen.problem.rate_range and (case.points or required.rate_lengths or required.max_solid_length)
    return 0.0 if asked else np.log(case.free_length / case.travel)


def _preload(screen: Screen) -> Real:
    """Where the rate is open: a spring far longer than its place is hard to put in."""
    lengths = [load.length for load in screen.problem.loads if load.length]
    if screen.problem.rate_range or not lengths:
        return 0.0
    return _beyond(screen.case.free_length, _EASY_PRELOAD * max(lengths))


def _static_grade(screen: Screen) -> bool:
    return screen.case.is_cycled and bool(screen.case.material.traits.fatigue_grade)


WEIGHTS = {
    "loose guide": Weight(6.0, lambda s: _off_guide(_guide_clearance(s.case) - GUIDE_CLEARANCE[1])),
    "tight guide": Weight(3.0, lambda s: _off_guide(GUIDE_CLEARANCE[0] - _guide_clearance(s.case))),
    "set at the design load": Weight(3.0, lambda s: _nearness(s.design_stress.margin())),
    "load off centre": Weight(3.0, _warned(*loads.AIMS)),
    "relaxation": Weight(3.0, _warned(service.relaxation)),
    "set at solid": Weight(2.0, _warned(strength.solid_stress)),
    "limit within tolerance": Weight(
        2.0, _warned(strength.stress_in_tolerance, fatigue.fatigue_in_tolerance)
    ),
    "hard to coil": Weight(2.0, _warned(making.index, making.lead_angle)),
    "surge": Weight(2.0, _warned(stability.surge)),
    "stubby": Weight(2.0, _stubbiness),
    "long to install": Weight(2.0, _preload),
    "near solid": Weight(1.5, _warned(loads.late_in_travel, loads.least_gap)),
    "idle travel": Weight(1.5, _idle_travel, economy_only=True),
    "few or many coils": Weight(
        1.5,
        lambda s: (
            _beyond(_PLAIN_COILS[0], s.case.springs.active_coils)
            + _beyond(s.case.springs.active_coils, _PLAIN_COILS[1])
        ),
    ),
    "rare size": Weight(1.0, lambda s: s.wires.foreign),
    "static grade": Weight(1.0, _static_grade),
    "special material": Weight(0.7, lambda s: s.case.material.traits.search == "special", economy_only=True),
    "needless stainless": Weight(0.3, lambda s: s.case.material.traits.resists_corrosion, economy_only=True),
    "size within tolerance": Weight(0.5, _warned(fit.outside_diameter, fit.inside_diameter, fit.free_length)),
    "tolerance used": Weight(0.5, lambda s: loads.tolerance_used(s.case)),
    "index": Weight(
        0.3,
        lambda s: np.log(np.sqrt(s.case.body_diameter * s.case.largest) / s.wires.width / _BEST_INDEX) ** 2,
        economy_only=True,
    ),
    "near free": Weight(0.2, _warned(loads.early_in_travel)),
    "odd coils": Weight(0.05, lambda s: s.problem.is_exact & (s.case.springs.active_coils % 0.25 != 0)),
}


def ranked_figure(case: Case) -> Real:
    """The logarithm of what `rank_by` wants least of."""
    ranking = case.required.rank_by
    if (
        ranking is Ranking.STRESS
    ):  # a stress falls with the cube of the wire, whose mass rises with its square
        return 2 * np.log(np.maximum(case.working_stress, 1e-9) / case.allowable_stress)
    if ranking is Ranking.SOLID_LENGTH:
        return np.log(case.solid_length)
    return np.log(case.wire.area * case.wire_length * (case.material.density or 1))


def drawbacks(screen: Screen) -> Array:
    economy = screen.case.required.rank_by in (None, Ranking.ECONOMY)
    counted = (weight * measure(screen) for weight, measure, only in WEIGHTS.values() if economy or not only)
    return reduce(np.add, counted, np.zeros(len(screen.wires.width)))


def tier(case: Case, strength_estimated: Truth) -> Real:
    """No score makes up for these: a spring that may buckle, and then a figure that is unconfirmed."""
    unstable = next(iter(stability.buckling.compare(case))).reaches(Level.WARNING)
    unconfirmed = bool(strength.estimates_used(case)) or (
        case.is_cycled and case.fatigue_data().is_unconfirmed
    )
    return np.where(unstable, 2, 0) + np.where(unconfirmed | strength_estimated, 1, 0)
