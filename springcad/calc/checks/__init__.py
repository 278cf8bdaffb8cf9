"""Checking a spring as a spring maker would."""

from springcad.calc.checks.report import Report, WorkingPoint
from springcad.calc.figures import analyze
from springcad.calc.tolerances import Tolerances
from springcad.model.requirements import Requirements, as_requirements
from springcad.model.spring import Spring

__all__ = ["Report", "WorkingPoint", "check"]


def check(spring: Spring, requirements: Requirements | None = None) -> Report:
    requirements, figures = as_requirements(requirements), analyze(spring)
    points = []
    for load in requirements.loads:
        length = load.length_on(spring.free_length) or figures.length_at(min(load.force, figures.solid_load))
        length = min(max(length, figures.solid_length), spring.free_length)
        force = figures.load_at(length)
        points.append(WorkingPoint(length, force, load.tolerance, figures.stress_at(force), load))
    return Report(spring, requirements, figures, (), tuple(points), Tolerances("US commercial"), None)
