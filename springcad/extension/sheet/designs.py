"""An extension spring's rows in the tables of `springcad design`."""

from springcad.core.units import FORCE, LENGTH, RATE, show_number, show_numbers
from springcad.extension.rules.report import ExtensionReport
from springcad.extension.sheet.summary import states_of
from springcad.report.designs import closing_cells, opening_cells


def design_cells(report: ExtensionReport) -> list[dict[str, str]]:
    """Returns a row for each of two tables, since one would be too wide for a terminal."""
    return [_main_figures(report), _other_figures(report)]


def _main_figures(report: ExtensionReport) -> dict[str, str]:
    spring = report.spring
    loads = dict.fromkeys(show_numbers(FORCE, point.load) for point in report.working_points)
    return {
        **opening_cells(spring),
        "designs.free-length": show_numbers(LENGTH, spring.free_length),
        "extension-summary.coils-column": show_number(spring.body_coils, 5),
        "designs.rate": show_numbers(RATE, report.figures.rate),
        "designs.loads": ", ".join(loads),
    }


def _other_figures(report: ExtensionReport) -> dict[str, str]:
    _, _, limit = states_of(report)
    return {
        "extension-summary.tension-column": show_numbers(FORCE, report.spring.initial_tension),
        "extension-summary.longest-column": show_numbers(LENGTH, limit and limit.length),
        **closing_cells(report),
    }
