"""Checking a spring as a spring maker would: one rule for each requirement or piece of advice."""

from collections.abc import Mapping

from springcad.core.findings import Level
from springcad.mechanics.figures import Figures
from springcad.model.requirements import Requirements, as_requirements
from springcad.model.spring import Spring, as_spring
from springcad.rules import (  # noqa: F401
    derived,
    end_coils,
    fatigue,
    fit,
    loads,
    making,
    service,
    simulation,
    stability,
    strength,
    treatments,
)
from springcad.rules.case import Case
from springcad.rules.report import Report, WorkingPoint, working_points
from springcad.rules.rule import CHECKS

__all__ = ["FOR_THE_MAKER", "Report", "WorkingPoint", "check", "report_on"]

# Codes of the notes that tell the maker something to know or do. All other notes only confirm or explain.
FOR_THE_MAKER = frozenset({"ageing", "baking", "hardening", "modulus", "presetting", "stress-relief"})
_GRAVEST_FIRST = (Level.ERROR, Level.WARNING, Level.INFO)


def check(spring: Spring, requirements: Requirements | Mapping[str, object] | None = None) -> Report:
    """A spring's figures and findings. A requirement that is not met is a finding, never an exception.

    >>> spring = Spring(wire_diameter=2, mean_diameter=20, active_coils=8, free_length=50)
    >>> check(spring, {"loads": "50 N @ 30 mm"}).ok, check(spring, {"hole_diameter": 22}).ok
    (True, False)
    """
    spring = as_spring(spring)
    return report_on(Case(spring, as_requirements(requirements)))


def report_on(case: Case) -> Report:
    spring = as_spring(case.springs)
    required = case.asked
    findings = [finding for one_check in CHECKS for finding in one_check(spring, case)]
    findings.sort(key=lambda finding: (_GRAVEST_FIRST.index(finding.level), not finding.unchecked))
    figures = Figures(spring, required, case)
    return Report(
        spring, required, figures, tuple(findings), working_points(case), case.makers_tolerances, case.goodman
    )
