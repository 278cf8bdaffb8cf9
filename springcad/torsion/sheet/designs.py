"""A torsion spring's rows in the tables of `springcad design`."""

from springcad.core.units import ANGLE, LENGTH, TORQUE, TORQUE_RATE, show_number, show_numbers
from springcad.report.designs import closing_cells, opening_cells
from springcad.torsion.rules.report import TorsionReport


def design_cells(report: TorsionReport) -> list[dict[str, str]]:
    """Returns a row for each of two tables, since one would be too wide for a terminal."""
    return [_main_figures(report), _other_figures(report)]


def _main_figures(report: TorsionReport) -> dict[str, str]:
    spring = report.spring
    points = report.working_points
    return {
        **opening_cells(spring),
        "torsion-summary.column-coils": show_number(spring.body_coils, 5),
        "torsion-summary.column-free-angle": show_numbers(ANGLE, spring.free_angle),
        "torsion-summary.column-rate": show_numbers(TORQUE_RATE, report.figures.rate),
        "torsion-summary.column-torques": show_numbers(TORQUE, *(point.torque for point in points)),
    }


def _other_figures(report: TorsionReport) -> dict[str, str]:
    figures = report.figures
    lengths = dict.fromkeys(float(leg.length) for leg in report.spring.leg_pair)
    return {
        "torsion-summary.column-angles": show_numbers(
            ANGLE, *(point.angle for point in report.working_points)
        ),
        "torsion-summary.column-body-length": show_numbers(LENGTH, figures.body_length),
        "torsion-summary.column-legs": show_numbers(LENGTH, *lengths),
        **closing_cells(report),
    }
