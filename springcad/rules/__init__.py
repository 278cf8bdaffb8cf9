"""Checking a spring as a spring maker would."""

from collections.abc import Mapping
from typing import Any

from springcad.core.findings import Level
from springcad.model.requirements import Requirements, as_requirements
from springcad.model.spring import Spring
from springcad.rules import duty, fit, loads, making, strength
from springcad.rules.report import Report, WorkingPoint
from springcad.rules.subject import Subject

__all__ = ["Report", "WorkingPoint", "check"]

_CHECKS = (*loads.CHECKS, *fit.CHECKS, *strength.CHECKS, *duty.CHECKS, *making.CHECKS)
_GRAVEST_FIRST = (Level.ERROR, Level.WARNING, Level.INFO)


def check(spring: Spring, requirements: Requirements | Mapping[str, Any] | None = None) -> Report:
    """A spring's figures and findings. A requirement that is not met is a finding, never an exception.

    >>> spring = Spring(wire_diameter=2, mean_diameter=20, active_coils=8, free_length=50)
    >>> check(spring, {"loads": "50 N @ 30 mm"}).ok, check(spring, {"hole_diameter": 22}).ok
    (True, False)
    """
    subject = Subject(spring, as_requirements(requirements))
    findings = [finding for one_check in _CHECKS for finding in one_check(subject)]
    findings.sort(key=lambda finding: _GRAVEST_FIRST.index(finding.level))
    return Report(
        spring,
        subject.required,
        subject.figures,
        tuple(findings),
        subject.points,
        subject.tolerances,
        subject.goodman,
    )
