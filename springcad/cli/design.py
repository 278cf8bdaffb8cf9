"""`springcad design`: springs that meet requirements."""

from dataclasses import replace
from pathlib import Path

import click

from springcad.checks.duty import Ranking
from springcad.checks.findings import Level
from springcad.cli.options import spring_command
from springcad.cli.output import print_findings, print_json, print_note, print_table
from springcad.cli.saving import check_spring_path, save_spring
from springcad.cli.strictness import exit_by_verdict, strict_option
from springcad.compression.candidates.designing import design
from springcad.compression.rules.report import Report
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, MASS, RATE, Dimension, show_number
from springcad.files.spring_file import SpringFile
from springcad.search.errors import NoDesignError
from springcad.wire.resolving import as_tuple

_WORDS = ("designs.material", "designs.warnings")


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
@strict_option
def command(source: SpringFile, save: Path | None, pick: int, as_json: bool, strict: bool) -> None:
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
        click.echo(Message("designs.chosen", number=pick, ends=chosen.spring.ends))
        print_findings(chosen.findings)
    if save:
        save_spring(save, replace(source, keys=chosen.spring.given))
        print_note(Message("cli.saved-design", pick=pick, path=save))
    exit_by_verdict(chosen.verdict, strict)


def _print_designs(reports: list[Report]) -> None:
    """In two tables, since one would be too wide for a terminal. A column that is empty is left out."""
    title = Message(
        "designs.title", ranking=(reports[0].requirements.rank_by or Ranking.ECONOMY).replace("-", " ")
    )
    for cells_of, heading in ((_dimensions, str(title)), (_performance, None)):
        designs = [cells_of(report) for report in reports]
        codes = [code for code in designs[0] if any(cells[code] for cells in designs)]
        units = {"length": LENGTH.unit(), "force": FORCE.unit(), "rate": RATE.unit(), "mass": MASS.unit()}
        header = ["", *(str(Message(code, **units)) for code in codes)]
        rows = [
            [str(number), *(cells[code] or "-" for code in codes)] for number, cells in enumerate(designs, 1)
        ]
        print_table(rows, header, heading, right=(i for i, code in enumerate(codes, 1) if code not in _WORDS))
        click.echo()


def _dimensions(report: Report) -> dict[str, str]:
    spring, wire = report.spring, report.spring.wire
    zones = [
        (zone.coils, _numbers(LENGTH, zone.pitch or report.figures.pitch)) for zone in spring.pitch_zones
    ]
    return {
        "designs.material": spring.material.name,
        "designs.wire": _numbers(
            LENGTH, wire.width, None if wire.is_round else wire.thickness, between=" x "
        ),
        "designs.outside": _numbers(LENGTH, *as_tuple(spring.outside_diameter), between=":"),
        "designs.free-length": _numbers(LENGTH, spring.free_length),
        "designs.coils": show_number(spring.active_coils),
        "designs.zones": ", ".join(f"{show_number(coils or 0)}@{pitch}" for coils, pitch in zones),
        "designs.solid-length": _numbers(LENGTH, report.figures.solid_length),
        "designs.mass": _numbers(MASS, report.figures.mass),
    }


def _performance(report: Report) -> dict[str, str]:
    figures, margin, goodman = report.figures, report.stress_margin, report.goodman
    warnings = dict.fromkeys(finding.code for finding in report.findings if finding.level is Level.WARNING)
    return {
        "designs.rate": _numbers(RATE, figures.rate),
        "designs.final-rate": _numbers(
            RATE, None if figures.linear_limit_load is None else figures.final_rate
        ),
        "designs.loads": _numbers(FORCE, *(point.load for point in report.working_points)),
        "designs.solid-load": _numbers(FORCE, figures.solid_load),
        "designs.stress-margin": show_number(margin, 3, "down") if margin else "",
        "designs.fatigue": show_number(goodman.safety_factor, 3, "down") if goodman else "",
        "designs.warnings": ", ".join(warnings) or str(Message("designs.no-warnings")),
    }


def _numbers(dimension: Dimension, *values: float | None, between: str = ", ") -> str:
    return between.join(show_number(dimension.to_unit(v, dimension.unit())) for v in values if v is not None)
