"""`springcad design`: springs that meet requirements."""

from dataclasses import replace
from pathlib import Path

import click

from springcad.cli.options import spring_command
from springcad.cli.output import print_findings, print_json, print_note, print_table
from springcad.cli.saving import check_spring_path, save_spring
from springcad.core.errors import SpringError
from springcad.core.findings import Level
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, MASS, RATE, Dimension, show_number
from springcad.design import NoDesignError, design
from springcad.files.spring_file import SpringFile
from springcad.model.requirements import Ranking
from springcad.model.resolve import as_tuple
from springcad.rules import Report


@spring_command
@click.option("--save", type=Path, metavar="OUT.toml", help="Write the design as a complete spring file.")
@click.option(
    "--pick",
    type=click.IntRange(1),
    default=1,
    metavar="NUMBER",
    help="The design to save and show findings of.",
)
@click.option("--json", "as_json", is_flag=True, help="Print a list of what `check --json` does, best first.")
def command(source: SpringFile, save: Path | None, pick: int, as_json: bool) -> None:
    """List different springs that meet the requirements, best first.

    Whatever [spring] or a flag fixes is kept. If no spring fits, the exit status is 1, and the message says
    how far a requirement must move.
    """
    check_spring_path(save)
    try:
        reports = design(source.requirements, **source.keys)
    except NoDesignError:
        if as_json:
            print_json([])
        raise
    if pick > len(reports):
        raise SpringError(Message("cli.no-such-design", pick=pick, most=len(reports)))
    chosen = reports[pick - 1]
    if as_json:
        print_json([report.to_dict() for report in reports])
    else:
        _print_designs(reports)
        click.echo(f"\nDesign {pick}, with {chosen.spring.ends} ends:")
        print_findings(chosen.findings)
    if save:
        save_spring(save, replace(source, keys=chosen.spring.given))
        print_note(Message("cli.saved-design", pick=pick, path=save))


def _print_designs(reports: list[Report]) -> None:
    """One design a column: a row for each would be too wide for a terminal."""
    ranking = reports[0].requirements.rank_by or Ranking.ECONOMY
    columns = [_cells(report) for report in reports]
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    header = ["", *(str(number) for number in range(1, len(reports) + 1))]
    print_table(rows, header, f"Designs by {ranking.replace('-', ' ')}", right=range(1, len(header)))


def _cells(report: Report) -> dict[str, str]:
    spring, figures, wire = report.spring, report.figures, report.spring.wire
    cells = {"Material": spring.material.name}

    def add(label: str, dimension: Dimension, *values: float | None, between: str = "\n") -> None:
        numbers = (show_number(dimension.to_unit(v, dimension.unit())) for v in values if v is not None)
        cells[f"{label}, {dimension.unit()}"] = between.join(numbers) or "-"

    add("Wire", LENGTH, wire.width, None if wire.is_round else wire.thickness, between=" x ")
    add("Outside diameter", LENGTH, *as_tuple(spring.outside_diameter), between=":")
    add("Free length", LENGTH, spring.free_length)
    cells["Active coils"] = show_number(spring.active_coils)
    add("Solid length", LENGTH, figures.solid_length)
    add("Initial rate" if len(spring.diameters) > 1 or spring.pitch_zones else "Rate", RATE, figures.rate)
    if report.working_points:
        add("Loads", FORCE, *(point.load for point in report.working_points))
    add("Solid load", FORCE, figures.solid_load)
    cells["Stress margin"] = show_number(report.stress_margin, 3, "down") if report.stress_margin else "-"
    add("Mass", MASS, figures.mass)
    warnings = dict.fromkeys(finding.code for finding in report.findings if finding.level is Level.WARNING)
    cells["Warnings"] = "\n".join(warnings) or "none"
    return cells
