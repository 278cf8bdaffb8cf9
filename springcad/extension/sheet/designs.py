"""An extension spring's rows in the tables of `springcad design`."""

from springcad.checks.findings import Level
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, MASS, RATE, show_number, show_numbers
from springcad.extension.rules.report import ExtensionReport
from springcad.extension.sheet.summary import states_of


def design_cells(report: ExtensionReport) -> list[dict[str, str]]:
    """Returns a row for each of two tables, since one would be too wide for a terminal."""
    return [_main_figures(report), _other_figures(report)]


def _main_figures(report: ExtensionReport) -> dict[str, str]:
    spring = report.spring
    loads = dict.fromkeys(show_numbers(FORCE, point.load) for point in report.working_points)
    return {
        "designs.material": spring.material.name,
        "designs.wire": show_numbers(LENGTH, spring.wire_diameter),
        "designs.outside": show_numbers(LENGTH, spring.outside_diameter),
        "designs.free-length": show_numbers(LENGTH, spring.free_length),
        "extension-summary.coils-column": show_number(spring.body_coils, 5),
        "designs.rate": show_numbers(RATE, report.figures.rate),
        "designs.loads": ", ".join(loads),
    }


def _other_figures(report: ExtensionReport) -> dict[str, str]:
    figures = report.figures
    _, _, limit = states_of(report)
    warnings = dict.fromkeys(finding.code for finding in report.findings if finding.level is Level.WARNING)
    return {
        "extension-summary.tension-column": show_numbers(FORCE, report.spring.initial_tension),
        "extension-summary.longest-column": show_numbers(LENGTH, limit and limit.length),
        "designs.mass": show_numbers(MASS, figures.mass),
        "designs.stress-margin": _factor(report.stress_margin),
        "designs.fatigue": _factor(report.goodman.safety_factor if report.goodman else None),
        "designs.warnings": ", ".join(warnings) or str(Message("designs.no-warnings")),
    }


def _factor(factor: float | None) -> str:
    return show_number(factor, 3, "down") if factor else ""
