"""`springcad match`: the stock springs of a catalogue that meet the requirements."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import click

from springcad.cli.options import spring_command
from springcad.cli.output import print_findings, print_json, print_table, printable
from springcad.cli.saving import check_spring_path
from springcad.cli.table_options import column_option
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.findings import Level
from springcad.core.messages import Message
from springcad.core.quantities import parse_units
from springcad.core.units import FORCE, LENGTH, RATE, Dimension, show_number
from springcad.files.catalog import read_catalog
from springcad.files.spring_file import SpringFile, write_spring_file
from springcad.model.resolve import as_tuple
from springcad.stock.match import Match, Matches, examine, find_part, match

_CAUSES_SHOWN = 3


@spring_command
@click.option("--catalog", "--catalogue", required=True, type=Path, metavar="TABLE", help="CSV or xlsx.")
@click.option("--catalog-units", metavar="mm|in", help="Units of the catalogue's columns that name none.")
@column_option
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
    count: int,
    part: str | None,
    save: Path | None,
    as_json: bool,
) -> None:
    """List the stock springs that meet the requirements, closest first, and the near misses.

    To build one, --save it and give that file to `springcad build`.
    """
    check_spring_path(save)
    stocks = read_catalog(
        catalog, units=parse_units(catalog_units) if catalog_units else None, columns=columns
    )
    if part:
        stock = find_part(stocks, part)
        try:
            one = examine(source.requirements, stock, **source.keys)
        except SpringError as error:
            problem = Message(
                "catalog.part", path=catalog, row=stock.row, part=stock.part, cause=error.message
            )
            raise SpringError(problem, error.key) from None
        found = Matches([one], [], []) if one.report.ok else Matches([], [one], [])
    else:
        found = match(source.requirements, stocks, count=count, **source.keys)
    _report_unusable(found, catalog, len(stocks))
    if as_json:
        print_json(found.to_dict())
    else:
        _print(found, bool(part))
    chosen = found.matches + (found.near_misses if part else [])
    if save and chosen:
        report = chosen[0].report
        write_spring_file(save, replace(source, name=chosen[0].part, keys=report.spring.given))
        click.echo(f"Saved {printable(chosen[0].part)} as {save}.", err=True)
    elif save:
        click.echo(f"{save} is not written. To save a near miss, name it with --part.", err=True)
    if not found.matches:
        raise click.exceptions.Exit(1)


def _with_part_alone(run: Callable[..., None]) -> Callable[..., None]:
    """A part number is enough to name a spring, so an empty note stands in for the file or the flags."""
    return lambda **options: run(**options | {"notes": options["notes"] or ("" if options["part"] else None)})


assert command.callback
command.callback = _with_part_alone(command.callback)


def _report_unusable(found: Matches, catalog: Path, rows: int) -> None:
    if not found.unusable:
        return
    causes = [
        Message("catalog.row", row=stock.row, part=stock.part, cause=printable(str(cause)))
        for stock, cause in found.unusable[:_CAUSES_SHOWN]
    ]
    if len(found.unusable) == rows:
        raise SpringError(Message("catalog.no-usable-row", path=catalog, causes=causes))
    causes += [Message("catalog.more-causes")] if found.unusable[_CAUSES_SHOWN:] else []
    message = Message(
        "catalog.rows-left-out", path=catalog, count=len(found.unusable), rows=rows, causes=causes
    )
    warnings.warn(SpringWarning(message), stacklevel=2)


def _print(found: Matches, in_full: bool) -> None:
    if found.matches:
        _print_table(found.matches, "Stock springs that meet the requirements")
    elif not in_full:
        click.echo("No stock spring meets the requirements. `springcad design` finds one to have made.")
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
        click.echo(
            "\n--part NUMBER shows a spring's findings in full; --save OUT.toml keeps it to build.", err=True
        )


def _print_table(matches: list[Match], title: str) -> None:
    units = f"{LENGTH.unit()}, {FORCE.unit()}"
    header = ["Part", "Material", "Wire", "OD", "Free", "Solid", "Rate", "Load at length", "Warnings"]
    shown = None if matches[0].report.ok else -1  # a miss has its reasons instead of warnings
    print_table(
        (_row(found)[:shown] for found in matches), header[:shown], f"{title} ({units})", right=range(2, 7)
    )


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
        _number(figures.solid_length, LENGTH),
        _number(figures.rate, RATE),
        ", ".join(points),
        ", ".join(dict.fromkeys(f.code for f in found.report.findings if f.level is Level.WARNING)),
    ]


def _number(value: float, dimension: Dimension) -> str:
    return show_number(dimension.to_unit(value, dimension.unit()))
