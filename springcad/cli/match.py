"""`springcad match`: the stock springs of a catalogue that meet the requirements."""

from dataclasses import replace
from pathlib import Path

import click

from springcad.cli.options import table_command
from springcad.cli.output import print_findings, print_json, print_note, print_table
from springcad.cli.saving import check_spring_path, save_spring
from springcad.cli.table_options import column_option, encoding_option
from springcad.core.findings import Level
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, RATE, Dimension, show_number
from springcad.files.catalog import match
from springcad.files.spring_file import SpringFile
from springcad.model.resolve import as_tuple
from springcad.stock.match import Match, Matches


@table_command
@click.option("--catalog", "--catalogue", required=True, type=Path, metavar="TABLE", help="CSV or xlsx.")
@click.option("--catalog-units", metavar="mm|in", help="Units of the catalogue's columns that name none.")
@column_option
@encoding_option
@click.option("--count", type=click.IntRange(1), default=10, show_default=True, help="How many to list.")
@click.option("--part", metavar="NUMBER", help="Judge this part alone.")
@click.option(
    "--save", type=Path, metavar="OUT.toml", help="Write the best match, or --part, as a spring file."
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in mm, N and MPa.")
def command(
    source: SpringFile,
    catalog: Path,
    catalog_units: str | None,
    columns: dict[str, str],
    encoding: str | None,
    count: int,
    part: str | None,
    save: Path | None,
    as_json: bool,
) -> None:
    """List the stock springs that meet the requirements, closest first, and the near misses.

    To build one, --save it and give that file to `springcad build`.
    """
    check_spring_path(save)
    found = match(
        source.requirements,
        catalog,
        count=count,
        part=part,
        units=catalog_units,
        columns=columns,
        encoding=encoding,
        **source.keys,
    )
    if as_json:
        print_json(found.to_dict())
    else:
        _print(found, bool(part))
    chosen = found.matches + (found.near_misses if part else [])
    if save and chosen:
        report = chosen[0].report
        saved = replace(
            source, name=chosen[0].part, keys=report.spring.given, requirements=report.requirements
        )
        save_spring(save, saved)
        print_note(Message("catalog.saved", part=chosen[0].part, path=save))
    elif save:
        print_note(Message("catalog.not-saved", path=save))
    if not found.matches:
        raise click.exceptions.Exit(1)


def _print(found: Matches, in_full: bool) -> None:
    if found.matches:
        _print_table(found.matches, "Stock springs that meet the requirements")
    elif not in_full:
        click.echo(Message("catalog.no-match"))
    if found.near_misses:
        click.echo()
        _print_table(found.near_misses, "Not met" if in_full else "Near misses")
    if in_full:
        click.echo()
        print_findings((found.matches + found.near_misses)[0].report.findings)
        return
    if found.near_misses:
        click.echo()
        print_table([miss.part, "\n".join(miss.reasons)] for miss in found.near_misses)
    if found.matches:
        print_note(Message("catalog.next-steps"))


def _print_table(matches: list[Match], title: str) -> None:
    units = f"{LENGTH.unit()}, {FORCE.unit()}, {RATE.unit()}"
    header = ["Part", "Material", "Wire", "OD", "Free", "Solid", "Rate", "Load at length", "Warnings"]
    rows = [_row(found) for found in matches]
    shown = (
        None if matches[0].report.ok and any(row[-1] for row in rows) else -1
    )  # a miss has its reasons instead
    print_table((row[:shown] for row in rows), header[:shown], f"{title} ({units})", right=range(2, 7))


def _row(found: Match) -> list[str]:
    spring, figures = found.report.spring, found.report.figures
    wire = [spring.wire.width] if spring.wire.is_round else [spring.wire.width, spring.wire.thickness]
    points = [f"{_number(p.load, FORCE)} at {_number(p.length, LENGTH)}" for p in found.report.working_points]
    return [
        found.part,
        spring.material.name,
        " x ".join(_number(side, LENGTH) for side in wire),
        ":".join(_number(diameter, LENGTH) for diameter in as_tuple(spring.outside_diameter)),
        _number(spring.free_length, LENGTH),
        _number(found.stock.solid_length or figures.solid_length, LENGTH),
        _number(figures.rate, RATE),
        ", ".join(points),
        ", ".join(dict.fromkeys(f.code for f in found.report.findings if f.level is Level.WARNING)),
    ]


def _number(value: float, dimension: Dimension) -> str:
    return show_number(dimension.to_unit(value, dimension.unit()))
