"""A compression spring's rows in the tables of `springcad design`."""

from springcad.checks.findings import Level
from springcad.compression.rules.report import Report
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, MASS, RATE, show_number, show_numbers
from springcad.wire.resolving import as_tuple


def design_cells(report: Report) -> list[dict[str, str]]:
    """Returns a row for each of two tables, since one would be too wide for a terminal."""
    return [_main_figures(report), _other_figures(report)]


def _main_figures(report: Report) -> dict[str, str]:
    spring = report.spring
    sides = [spring.wire.width]
    if not spring.wire.is_round:
        sides.append(spring.wire.thickness)
    return {
        "designs.material": spring.material.name,
        "designs.wire": show_numbers(LENGTH, *sides, between=" x "),
        "designs.outside": show_numbers(LENGTH, *as_tuple(spring.outside_diameter), between=":"),
        "designs.free-length": show_numbers(LENGTH, spring.free_length),
        "designs.coils": show_number(spring.active_coils),
        "designs.rate": show_numbers(RATE, report.figures.rate),
        "designs.loads": show_numbers(FORCE, *(point.load for point in report.working_points)),
    }


def _other_figures(report: Report) -> dict[str, str]:
    figures = report.figures
    zones = [
        f"{show_number(zone.coils or 0)}@{show_numbers(LENGTH, zone.pitch or figures.pitch)}"
        for zone in report.spring.pitch_zones
    ]
    final_rate = None if figures.linear_limit_load is None else figures.final_rate
    fatigue_safety = report.goodman.safety_factor if report.goodman else None
    warnings = dict.fromkeys(finding.code for finding in report.findings if finding.level is Level.WARNING)
    return {
        "designs.zones": ", ".join(zones),
        "designs.final-rate": show_numbers(RATE, final_rate),
        "designs.solid-length": show_numbers(LENGTH, figures.solid_length),
        "designs.solid-load": show_numbers(FORCE, figures.solid_load),
        "designs.mass": show_numbers(MASS, figures.mass),
        "designs.stress-margin": _factor(report.stress_margin),
        "designs.fatigue": _factor(fatigue_safety),
        "designs.warnings": ", ".join(warnings) or str(Message("designs.no-warnings")),
    }


def _factor(factor: float | None) -> str:
    if not factor:
        return ""
    return show_number(factor, 3, "down")
