"""A torsion spring's rows in the tables of `springcad design`."""

from springcad.checks.findings import Level
from springcad.core.messages import Message
from springcad.core.units import ANGLE, LENGTH, MASS, TORQUE, TORQUE_RATE, show_number, show_numbers
from springcad.torsion.rules.report import TorsionReport


def design_cells(report: TorsionReport) -> list[dict[str, str]]:
    """Returns a row for each of two tables, since one would be too wide for a terminal."""
    return [_main_figures(report), _other_figures(report)]


def _main_figures(report: TorsionReport) -> dict[str, str]:
    spring = report.spring
    sides = [spring.wire.width]
    if not spring.wire.is_round:
        sides.append(spring.wire.thickness)
    points = report.working_points
    return {
        "designs.material": spring.material.name,
        "designs.wire": show_numbers(LENGTH, *sides, between=" x "),
        "designs.outside": show_numbers(LENGTH, spring.outside_diameter),
        "torsion-summary.column-coils": show_number(spring.body_coils, 5),
        "torsion-summary.column-free-angle": show_numbers(ANGLE, spring.free_angle),
        "torsion-summary.column-torques": show_numbers(TORQUE, *(point.torque for point in points)),
        "torsion-summary.column-angles": show_numbers(ANGLE, *(point.angle for point in points)),
    }


def _other_figures(report: TorsionReport) -> dict[str, str]:
    figures = report.figures
    lengths = dict.fromkeys(float(leg.length) for leg in report.spring.leg_pair)
    fatigue_safety = report.goodman.safety_factor if report.goodman else None
    warnings = dict.fromkeys(finding.code for finding in report.findings if finding.level is Level.WARNING)
    return {
        "torsion-summary.column-rate": show_numbers(TORQUE_RATE, figures.rate),
        "torsion-summary.column-body-length": show_numbers(LENGTH, figures.body_length),
        "torsion-summary.column-legs": show_numbers(LENGTH, *lengths),
        "designs.mass": show_numbers(MASS, figures.mass),
        "designs.stress-margin": _factor(report.stress_margin),
        "designs.fatigue": _factor(fatigue_safety),
        "designs.warnings": ", ".join(warnings) or str(Message("designs.no-warnings")),
    }


def _factor(factor: float | None) -> str:
    if not factor:
        return ""
    return show_number(factor, 3, "down")
