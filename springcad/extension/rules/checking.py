"""Checking an extension spring as a spring maker would."""

from collections.abc import Mapping

from springcad.checks.rule import findings_of
from springcad.extension.keys.requirements import ExtensionRequirements
from springcad.extension.mechanics.figures import ExtensionFigures
from springcad.extension.rules.case import Case
from springcad.extension.rules.order import CHECKS
from springcad.extension.rules.report import ExtensionReport, working_points
from springcad.extension.spring import ExtensionSpring, as_spring


def check(
    spring: ExtensionSpring, requirements: ExtensionRequirements | Mapping[str, object] | None = None
) -> ExtensionReport:
    """Returns a spring's figures and findings. A requirement that is not met is a finding, not an exception.

    >>> spring = ExtensionSpring(wire_diameter=2, mean_diameter=16, body_coils=20, initial_tension=15)
    >>> check(spring, {"loads": "73 N @ 100 mm"}).ok, check(spring, {"pin_diameter": 15}).ok
    (True, False)
    """
    return report_on(Case(as_spring(spring), ExtensionRequirements.of(requirements)))


def report_on(case: Case) -> ExtensionReport:
    spring = as_spring(case.springs)
    return ExtensionReport(
        spring=spring,
        requirements=case.asked,
        figures=ExtensionFigures(spring, case.asked, case),
        findings=findings_of(CHECKS, spring, case),
        working_points=working_points(case),
        tolerances=case.makers_tolerances,
        goodman=case.goodman,
        case=case,
    )
