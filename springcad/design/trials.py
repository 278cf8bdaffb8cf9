"""Trying out a change to a problem that has no design."""

import math
from contextlib import suppress

from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.progress import watching_progress
from springcad.design.grid import Grid
from springcad.design.materials import has_data_for_life
from springcad.design.problem import Problem
from springcad.design.search import best_designs, least_miss
from springcad.mechanics.limits import is_dynamic
from springcad.model.spring import Spring

# A change of size or of wire can leave these unchecked. Others are so by the given wire, ends or service.
_WITHOUT_DATA = frozenset({"fatigue", "tensile-strength", "wire-range"})
_BY_ASSUMPTION = frozenset({"buckling", "surge", "few-coils"})


class Trials:
    """A change works if it gives a design, and does not do so by leaving a duty unchecked.

    If `is_lenient`, that design may rest on an assumption. It may never rest on a missing figure.
    """

    def __init__(self, problem: Problem, is_lenient: bool) -> None:
        self.problem = problem
        self._is_lenient = is_lenient
        self._escapes = _WITHOUT_DATA if is_lenient else _WITHOUT_DATA | _BY_ASSUMPTION

    def miss(self, values: Given, grid: Grid = Grid.FINE) -> float:
        """By how much the screen's nearest spring misses after the change. It is 0 if one passes."""
        with suppress(SpringError):  # such as a length moved past that of another load
            changed = self.problem.changed(values)
            if self._keeps_wire(changed) or not _lacks_fatigue_data(changed):
                return least_miss(changed, grid, counts_doubts=not self._is_lenient)
        return math.inf

    def may_work(self, values: Given, grid: Grid = Grid.FINE) -> bool:
        return self.miss(values, grid) == 0

    def design_with(self, values: Given) -> Spring | None:
        """The first design after the change, if the change works."""
        with suppress(SpringError), watching_progress(lambda share: None):
            changed = self.problem.changed(values)
            escapes = self._escapes
            if self._keeps_wire(changed) and _lacks_fatigue_data(self.problem):
                escapes = escapes - {"fatigue"}
            for report in best_designs(changed, count=1, patience=1):
                if escapes.isdisjoint(report.unchecked):
                    return report.spring
        return None

    def _keeps_wire(self, changed: Problem) -> bool:
        same_method = changed.required.method == self.problem.required.method
        return same_method and set(changed.materials) <= set(self.problem.materials)


def _lacks_fatigue_data(problem: Problem) -> bool:
    """Whether fatigue is unchecked in any spring of the problem's materials."""
    required = problem.required
    if required.fatigue_safety and not (required.cycles or required.frequency):
        return True
    has_cycle = required.loads or required.working_lengths or required.installed_length
    has_data = any(has_data_for_life(material, required) for material in problem.materials)
    return is_dynamic(required) and not (has_cycle and has_data)
