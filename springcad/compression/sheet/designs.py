"""A compression spring's rows in the tables of `springcad design`."""

from springcad.compression.rules.report import Report
from springcad.core.units import FORCE, LENGTH, RATE, show_number, show_numbers
from springcad.report.designs import closing_cells, opening_cells


def design_cells(report: Report) -> list[dict[str, str]]:
    """Returns a row for each of two tables, since one would be too wide for a terminal."""
    return [_main_figures(report), _other_figures(report)]


def _main_figures(report: Report) -> dict[str, str]:
    spring = report.spring
    return {
        **opening_cells(spring),
        "designs.free-length": show_numbers(LENGTH, spring.free_length),
        "compression-designs.coils": show_number(spring.active_coils),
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
    return {
        "compression-designs.zones": ", ".join(zones),
        "compression-designs.final-rate": show_numbers(RATE, final_rate),
        "compression-designs.solid-length": show_numbers(LENGTH, figures.solid_length),
        "compression-designs.solid-load": show_numbers(FORCE, figures.solid_load),
        **closing_cells(report),
    }
