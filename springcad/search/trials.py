"""Trying out a change to a problem that has no design."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Generic, Protocol, TypeVar

from springcad.checks.case import OneSpring
from springcad.checks.duty import is_dynamic
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.progress import watching_progress
from springcad.search.materials import has_data_for_life
from springcad.search.problem import Posed

# A change of size or of wire can leave these unchecked. Others are so by the given wire, ends or service.
_WITHOUT_DATA = frozenset({"fatigue", "tensile-strength", "wire-range"})

ProblemT = TypeVar("ProblemT", bound=Posed)


class Design(Protocol):
    @property
    def spring(self) -> Any: ...  # one spring, or a set
    @property
    def unchecked(self) -> tuple[str, ...]: ...


class Trials(ABC, Generic[ProblemT]):
    """A change works if it gives a design, and does not do so by leaving a duty unchecked.

    If `is_lenient`, that design may rest on an assumption. It may never rest on a missing figure.
    Each kind of spring has a subclass, which runs its own search.
    """

    BY_ASSUMPTION: frozenset[str] = frozenset()  # the codes that an assumption can leave unchecked

    def __init__(self, problem: ProblemT, is_lenient: bool) -> None:
        self.problem = problem
        self.is_lenient = is_lenient

    @abstractmethod
    def least_miss(self, changed: ProblemT, thorough: bool) -> float:
        """Returns by how much the screen's nearest spring misses, or 0. `thorough` tries rare sizes too."""

    @abstractmethod
    def first_designs(self, changed: ProblemT) -> Sequence[Design]:
        """Returns the best design by a short search, or none."""

    def miss(self, values: Given, thorough: bool = False) -> float:
        """Returns by how much the screen's nearest spring misses after the change, or 0."""
        with suppress(SpringError):  # such as a length moved past that of another load
            changed = self.problem.changed(values)
            if self._keeps_wire(changed) or not _lacks_fatigue_data(changed):
                return self.least_miss(changed, thorough)
        return math.inf

    def may_work(self, values: Given, thorough: bool = False) -> bool:
        return self.miss(values, thorough) == 0

    def design_with(self, values: Given) -> OneSpring | None:
        """Returns the first design after the change, if the change works."""
        with suppress(SpringError), watching_progress(lambda share: None):
            changed = self.problem.changed(values)
            escapes = self._escapes(changed)
            for report in self.first_designs(changed):
                if escapes.isdisjoint(report.unchecked):
                    return report.spring
        return None

    def _escapes(self, changed: ProblemT) -> frozenset[str]:
        """Returns the codes that the change must not leave unchecked."""
        escapes = _WITHOUT_DATA
        if not self.is_lenient:
            escapes |= self.BY_ASSUMPTION
        if self._keeps_wire(changed) and _lacks_fatigue_data(self.problem):
            escapes -= {"fatigue"}
        return escapes

    def _keeps_wire(self, changed: ProblemT) -> bool:
        same_method = changed.asked.method == self.problem.asked.method
        return same_method and set(changed.materials) <= set(self.problem.materials)


def _lacks_fatigue_data(problem: Posed) -> bool:
    """Returns whether fatigue is unchecked in any spring of the problem's materials."""
    asked = problem.asked
    if asked.fatigue_safety and not (asked.cycles or asked.frequency):
        return True
    has_data = any(has_data_for_life(material, asked) for material in problem.materials)
    return is_dynamic(asked) and not (problem.has_cycle and has_data)
