"""Which candidates would pass `check`: the rules, applied to a grid."""

from collections.abc import Iterable
from functools import cached_property, reduce

import numpy as np

from springcad.core.arrays import Array, Mask, Real
from springcad.core.findings import Level
from springcad.design.candidates import Candidates
from springcad.design.wires import Wires
from springcad.mechanics import limits
from springcad.mechanics.load_curve import LoadCurve
from springcad.model.requirements import Method
from springcad.rules import fatigue, fit, loads, simulation, strength
from springcad.rules.case import Case
from springcad.rules.rule import RULES, Comparison, Rule, at_most

# `check` only warns of these, but a spring that does not keep them is no design.
_BINDING = (fatigue.fatigue, fit.early_solid, loads.installed_length, simulation.wedging)
HARD_RULES = [rule for rule in RULES if rule.can_fail or rule in _BINDING]
_NO_DATA = 1.0  # the miss of a wire that cannot be checked


def hard_margin(rule: Rule, comparisons: Iterable[Comparison]) -> Real:
    """The least margin to the limits that a design must keep."""
    level = Level.WARNING if rule in _BINDING else Level.ERROR
    margins: list[Real] = [np.inf, *(found.margin(level) for found in comparisons)]
    return reduce(np.fmin, margins)


class Screen:
    """Of a grid, or of the one spring that was made from a row of it."""

    def __init__(self, wires: Wires, case: Case) -> None:
        self.wires, self.problem, self.case = wires, wires.problem, case
        self._comparisons: dict[Rule, list[Comparison]] = {}

    @classmethod
    def of(cls, candidates: Candidates) -> "Screen":
        wires, springs = candidates
        curve = wires.problem.pilot.curve if wires.problem.pilot else LoadCurve
        return cls(wires, Case(springs, wires.problem.required, curve))

    def comparisons(self, rule: Rule) -> list[Comparison]:
        if rule not in self._comparisons:
            self._comparisons[rule] = list(rule.compare(self.case))
        return self._comparisons[rule]

    @cached_property
    def misses(self) -> dict[Rule, Array]:
        """For each rule that can fail, the share by which each spring does."""
        margins = {rule: hard_margin(rule, found) for rule in HARD_RULES if (found := self.comparisons(rule))}
        misses = {rule: np.maximum(1 - limits.ROUNDING - margin, 0) for rule, margin in margins.items()}
        if self.case.is_cycled and "material" not in self.problem.fixed:
            misses[fatigue.fatigue] = misses[fatigue.fatigue] + _NO_DATA * np.isnan(self.case.fatigue_factor)
        if not self.case.points:  # with a rate alone, the design load stands in for a working one
            misses[strength.working_stress] = np.asarray(self.design_stress.miss())
        return misses

    @cached_property
    def miss(self) -> Array:
        return sum(self.misses.values(), np.zeros(len(self.wires.width)))

    @property
    def passes(self) -> Mask:
        return self.miss == 0

    @cached_property
    def design_stress(self) -> Comparison:
        """At the load by which the wire is sized.

        The handbook takes that at the solid length given, or 1.25 times the largest.
        EN 13906-1 takes the spring's own solid load.
        """
        case, limit = self.case, self.case.required.max_solid_length
        load: Real = (
            case.solid_load if case.method is Method.EN else case.working_load / limits.LINEAR_RANGE[1]
        )
        if limit and case.method is Method.SMI:
            counts = limit < (case.shortest if case.points else case.free_length)
            measured_at = (case.required.rate_lengths or (limit, limit))[1]
            load = np.where(counts, case.curve.load_at(min(limit, measured_at)), load)
        return at_most(case.stress_at(load), case.stress_limit)
