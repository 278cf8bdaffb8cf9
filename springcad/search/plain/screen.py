"""Which candidates would pass `check`, and how good each is: the rules, applied to a grid."""

from functools import cached_property
from typing import Any

import numpy as np

from springcad.checks.doubts import estimates_used, is_too_thick_for_data, is_too_thin_for_data
from springcad.checks.duty import Ranking, is_dynamic
from springcad.checks.findings import Level
from springcad.checks.rule import LEAST_MARGIN, Comparison, Rule
from springcad.core.arrays import Array, Real
from springcad.core.plain import Json
from springcad.search.plain.grid import windings_for
from springcad.search.plain.problem import PlainProblem
from springcad.search.plain.windings import Candidates
from springcad.search.ranking import drawbacks_of_material, is_by_economy, nearness
from springcad.search.round_numbers import tidy
from springcad.wire.materials import Material

UNPROVEN_TIER = 2  # for each duty that is unchecked; a figure without a firm source adds 1
_NO_DATA = -1.0  # the margin of a spring that cannot be checked
_BEST_INDEX = 8.0
_INDEX_WEIGHT = 0.3
_RARE_SIZE_WEIGHT = 1.0
_STATIC_GRADE_WEIGHT = 1.0


class Screen:
    """The rules' comparisons for the candidates of one material. Each array has one entry for a candidate."""

    def __init__(self, problem: PlainProblem, candidates: Candidates) -> None:
        self.problem = problem
        self.windings = candidates.windings
        self.case = candidates.case
        self._keys = candidates.keys
        self._comparisons: dict[Rule[Any], list[Comparison]] = {}

    @classmethod
    def of(cls, problem: PlainProblem, material: Material, is_fine: bool) -> "Screen | None":
        """Returns the screen of a material, or None if it has no candidates."""
        windings = windings_for(problem, material, is_fine)
        candidates = problem.candidates(windings, is_fine) if len(windings) else None
        if candidates is None or not len(candidates.windings):
            return None
        return cls(problem, candidates)

    def keys_of(self, row: int) -> Json:
        """Returns the keys of one candidate's spring."""
        windings = self.windings
        width = windings.width[row]
        keys = self.problem.wire_keys(tidy(width), tidy(np.asarray(windings.wire.thickness)[row]))
        if not self.problem.diameter_key:
            keys["outside_diameter"] = tidy(windings.mean_diameter[row] + width)
        for name, values in self._keys.items():
            keys[name] = tidy(self._for_each(values)[row])
        return {**keys, **self.problem.fixed, "material": windings.material}

    def comparisons(self, rule: Rule[Any]) -> list[Comparison]:
        if rule not in self._comparisons:
            self._comparisons[rule] = list(rule.compare(self.case))
        return self._comparisons[rule]

    @cached_property
    def misses(self) -> dict[Rule[Any], Array]:
        """For each rule that can fail, the share by which each spring does."""
        applied = [rule for rule in self.problem.RULES if rule.can_fail and self.comparisons(rule)]
        return {rule: self._for_each(np.maximum(LEAST_MARGIN - self._margin(rule), 0)) for rule in applied}

    @cached_property
    def miss(self) -> Array:
        return sum(self.misses.values(), np.zeros(len(self.windings)))

    def _margin(self, rule: Rule[Any]) -> Real:
        """Returns the least margin to the bounds that a design must keep."""
        least: Real = np.inf
        must_be_shown = self._must_be_shown(rule)
        for found in self.comparisons(rule):
            if must_be_shown:
                least = np.minimum(least, np.nan_to_num(found.proof_margin, nan=_NO_DATA))
            else:
                least = np.fmin(least, found.margin())
        return least

    def _must_be_shown(self, rule: Rule[Any]) -> bool:
        """A duty may stay unchecked only where the search cannot help it: the wire alone leaves it so."""
        if rule.rests_on_assumption:
            return False
        if rule.code == "fatigue" and self.case.required.fatigue_safety:
            return True
        for found in self.comparisons(rule):
            margin = found.proof_margin
            lacks_data = bool(self.problem.wire_size) and np.isnan(margin).all()
            is_of_fixed_wire = bool(self.problem.wire_size) and rule.code == "wire-range"
            if np.ndim(margin) and not (lacks_data or is_of_fixed_wire):
                return True
        return False

    @property
    def doubt(self) -> Array:
        """The share by which each spring is left unproven by an assumption."""
        doubt = np.zeros(len(self.windings))
        for rule in self.problem.RULES:
            if rule.rests_on_assumption:
                for found in self.comparisons(rule):
                    doubt += np.fmax(LEAST_MARGIN - found.proof_margin, 0)
        return doubt

    @cached_property
    def tier(self) -> Array:
        """It is 0 for a spring that is shown to work on firm figures. No score makes up for a worse tier."""
        case = self.case
        is_tabled = case.material.tensile_strength is None and "tensile_strength" not in self.problem.fixed
        unchecked = self._for_each(self.problem.doubts(case)) + (is_tabled & is_too_thick_for_data(case))
        for rule in self.misses:
            for found in self.comparisons(rule):
                unchecked = unchecked + np.logical_not(found.is_shown)
        is_estimate = bool(estimates_used(case)) | (is_tabled & is_too_thin_for_data(case))
        return UNPROVEN_TIER * unchecked + is_estimate

    @cached_property
    def drawbacks(self) -> Array:
        """The sum of each spring's drawbacks, by their weights."""
        case = self.case
        total = self._for_each(self.problem.drawbacks(case)) + _RARE_SIZE_WEIGHT * self.windings.is_rare
        for rule, weight in self.problem.WARNING_WEIGHTS.items():
            for found in self.comparisons(rule):
                total = total + weight * nearness(found.margin(Level.WARNING))
        if is_dynamic(case.required) and case.material.traits.fatigue_grade:
            total = total + _STATIC_GRADE_WEIGHT
        if is_by_economy(case.required):
            total = total + drawbacks_of_material(case, self.problem.fixes_material)
            total = total + _INDEX_WEIGHT * np.log(case.index / _BEST_INDEX) ** 2
        return total

    @cached_property
    def ranked_figure(self) -> Array:
        """The logarithm of what `rank_by` wants least of."""
        case = self.case
        ranking = case.required.rank_by
        if ranking is Ranking.STRESS:
            # A stress falls with the cube of the wire, whose mass rises with its square.
            return self._for_each(2 * np.log(np.fmax(self.problem.stress_share(case), 1e-9)))
        if ranking is Ranking.SOLID_LENGTH:
            return self._for_each(np.log(case.body_length))
        return self._for_each(np.log(case.wire.area * case.wire_length * (case.material.density or 1)))

    def _for_each(self, figure: Real) -> Array:
        return np.broadcast_to(np.asarray(figure, dtype=float), len(self.windings))
