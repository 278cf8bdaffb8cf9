"""The columns that every kind of spring has in the tables of `springcad design`."""

from typing import Any

from springcad.checks.findings import Level
from springcad.core.messages import Message
from springcad.core.units import LENGTH, MASS, show_number, show_numbers
from springcad.wire.resolving import as_tuple


def opening_cells(spring: Any) -> dict[str, str]:
    """Returns the first cells of the first table: the material, the wire and the outside diameter."""
    sides = [spring.wire.width]
    if not spring.wire.is_round:
        sides.append(spring.wire.thickness)
    return {
        "designs.material": spring.material.name,
        "designs.wire": show_numbers(LENGTH, *sides, between=" x "),
        "designs.outside": show_numbers(LENGTH, *as_tuple(spring.outside_diameter), between=":"),
    }


def closing_cells(report: Any) -> dict[str, str]:
    """Returns the last cells of the last table: the mass, the margins and the warnings."""
    fatigue_safety = report.goodman.safety_factor if report.goodman else None
    warnings = dict.fromkeys(finding.code for finding in report.findings if finding.level is Level.WARNING)
    return {
        "designs.mass": show_numbers(MASS, report.figures.mass),
        "designs.stress-margin": _factor(report.stress_margin),
        "designs.fatigue": _factor(fatigue_safety),
        "designs.warnings": ", ".join(warnings) or str(Message("designs.no-warnings")),
    }


def _factor(factor: float | None) -> str:
    if not factor:
        return ""
    return show_number(factor, 3, "down")
