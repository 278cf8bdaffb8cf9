"""Checking a torsion spring as a spring maker would."""

import warnings
from collections.abc import Mapping

from springcad.checks.findings import Level
from springcad.checks.rule import findings_of
from springcad.core.errors import SpringWarning
from springcad.core.messages import Message
from springcad.torsion.keys.requirements import TorsionRequirements
from springcad.torsion.mechanics.figures import TorsionFigures
from springcad.torsion.rules.case import Case
from springcad.torsion.rules.order import CHECKS
from springcad.torsion.rules.report import TorsionReport, working_points
from springcad.torsion.spring import TorsionSpring, as_spring

_HARMS = ("stress", "bend-stress", "stock-max-load", "arbor", "hole", "body-length", "leg-room")


def check(
    spring: TorsionSpring, requirements: TorsionRequirements | Mapping[str, object] | None = None
) -> TorsionReport:
    """Returns a spring's figures and findings. A requirement that is not met is a finding, not an exception.

    >>> spring = TorsionSpring(wire_diameter=1, mean_diameter=10, body_coils=5.25, leg_length=25)
    >>> check(spring, {"torques": "80 N mm @ 90 deg"}).ok, check(spring, {"arbor_diameter": 9}).ok
    (True, False)
    """
    return report_on(Case(as_spring(spring), TorsionRequirements.of(requirements)))


def warn_of_overreach(report: TorsionReport, angle: float) -> None:
    """Warns if an angle that is only shown or modelled would harm the spring, or leave it no room."""
    if report.case.most_unwound <= angle <= report.case.most_wound:
        return
    at_angle = dict.fromkeys(("torques", "stroke", "installed_leg_position", "load_direction"))
    there = check(report.spring, report.requirements.replace(**at_angle, working_angles=angle))
    harms = [one.statement for one in there.findings if one.code in _HARMS and one.level is not Level.INFO]
    if harms:
        beyond = Message("torsion-loads.beyond", angle=angle, findings=harms)
        warnings.warn(SpringWarning(beyond), stacklevel=2)


def report_on(case: Case) -> TorsionReport:
    spring = as_spring(case.springs)
    return TorsionReport(
        spring=spring,
        requirements=case.asked,
        figures=TorsionFigures(spring, case.asked, case),
        findings=findings_of(CHECKS, spring, case),
        working_points=working_points(case),
        tolerances=case.makers_tolerances,
        goodman=case.goodman,
        case=case,
    )
