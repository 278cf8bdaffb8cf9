"""`springcad build`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from springcad.cli.options import designed, quantity_option, spring_command
from springcad.cli.output import print_findings, print_json, printable
from springcad.core.findings import Level
from springcad.core.units import FORCE, LENGTH, RATE, show
from springcad.files.atomic import check_writable
from springcad.files.export import export, model_format
from springcad.files.spring_file import SpringFile
from springcad.printing.advice import NOZZLE_KEY, PROCESS_KEY, printing_advice
from springcad.rules import check


@spring_command
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    required=True,
    type=click.Path(path_type=Path, readable=False),
    help="A .step, .stl or .3mf file to write. Repeat it for several.",
)
@quantity_option("--length", LENGTH, "Model the spring compressed to this length.")
@quantity_option("--load", FORCE, "Model the spring under this load.")
@click.option("--solid", is_flag=True, help="Model the spring with all coils closed.")
@quantity_option("--closed-gap", LENGTH, "Air between closed coils. Default: 1 % of the wire.")
@quantity_option("--tolerance", LENGTH, "Greatest error of a mesh. Default: 1/400 of the wire.")
@click.option("--for-print", is_flag=True, help="Fuse closed coils, blunt the tips, and check for printing.")
@click.option("--process", metavar="|".join(PROCESS_KEY.choices), help=PROCESS_KEY.help)
@quantity_option("--nozzle", LENGTH, NOZZLE_KEY.help)
@click.option("--json", "as_json", is_flag=True, help="Print what `check --json` does, and the files.")
def command(
    source: SpringFile,
    outputs: tuple[Path, ...],
    process: str | None,
    nozzle: float | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Write a spring's model as STEP, STL or 3MF, always in mm.

    The spring comes from FILE, from flags, or from both; flags win. If they hold only requirements,
    the best design is built.
    """
    if not options["for_print"] and (process, nozzle) != (None, None):
        raise click.UsageError("--process and --nozzle describe a print. Add --for-print, or leave them out.")
    for path in outputs:
        model_format(path)
        check_writable(path)
    source = designed(source)
    report = check(source.spring(), source.requirements)
    if options["load"] is not None and options["length"] is None and not options["solid"]:
        # Only the figures know of the temperature at which the load acts.
        options |= {"length": report.figures.length_at(options["load"]), "load": None}
    for_print = printing_advice(report.spring, process, nozzle) if options["for_print"] else []
    for path in outputs:
        export(report.spring, path, name=source.name, **options)
        click.echo(printable(f"Wrote {path}"), err=as_json)
    if as_json:
        print_json(
            replace(report, findings=(*report.findings, *for_print)).to_dict()
            | {"files": [str(path) for path in outputs]}
        )
    else:
        figures = report.figures
        click.echo(
            f"Rate {show(figures.rate, RATE)}, solid length {show(figures.solid_length, LENGTH)}, "
            f"load at solid {show(figures.solid_load, FORCE)}"
        )
    grave = [finding for finding in report.findings if finding.level is not Level.INFO]
    print_findings([*grave, *for_print], stderr=True)
    if not report.ok:
        raise click.exceptions.Exit(1)
