"""Checking a compression spring as a spring maker would."""

from collections.abc import Iterable, Mapping

from springcad.checks.rule import Check, findings_of
from springcad.compression.keys.requirements import Requirements, as_requirements
from springcad.compression.mechanics.figures import Figures
from springcad.compression.rules.case import Case
from springcad.compression.rules.order import CHECKS
from springcad.compression.rules.report import Report, working_points
from springcad.compression.spring import Spring, as_spring


def check(spring: Spring, requirements: Requirements | Mapping[str, object] | None = None) -> Report:
    """Returns a spring's figures and findings. A requirement that is not met is a finding, not an exception.

    >>> spring = Spring(wire_diameter=2, mean_diameter=20, active_coils=8, free_length=50)
    >>> check(spring, {"loads": "50 N @ 30 mm"}).ok, check(spring, {"hole_diameter": 22}).ok
    (True, False)
    """
    return report_on(Case(as_spring(spring), as_requirements(requirements)))


def report_on(case: Case, checks: Iterable[Check[Spring, Case]] = CHECKS) -> Report:
    spring = as_spring(case.springs)
    return Report(
        spring=spring,
        requirements=case.asked,
        figures=Figures(spring, case.asked, case),
        findings=findings_of(checks, spring, case),
        working_points=working_points(case),
        tolerances=case.makers_tolerances,
        goodman=case.goodman,
    )
