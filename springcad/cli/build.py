"""`springcad build`."""

from dataclasses import replace
from pathlib import Path

import click

from springcad.checks.findings import Verdict
from springcad.cli.options import designed, name_unused, quantity_option, spring_command
from springcad.cli.output import print_findings, print_json, print_note, printable
from springcad.cli.strictness import exit_by_verdict, strict_option
from springcad.compression.rules.checking import check
from springcad.core.keys import Use
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH
from springcad.files.export import check_outputs, export_all
from springcad.files.spring_file import SpringFile
from springcad.geometry.models import ModelOptions
from springcad.printing.advice import NOZZLE_KEY, PROCESS_KEY, SUPPORTS_HELP, builds_supports, printing_advice
from springcad.report.summary import verdict, worth_telling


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
@quantity_option("--closed-gap", LENGTH, "Clearance between closed coils. Default: 1 % of the wire.")
@quantity_option("--tolerance", LENGTH, "Greatest error of a mesh. Default: 1/400 of the wire.")
@click.option("--for-print", is_flag=True, help="Fuse closed coils, blunt the tips, and check for printing.")
@click.option("--supports", is_flag=True, help=SUPPORTS_HELP)
@click.option("--process", metavar="|".join(PROCESS_KEY.choices), help=PROCESS_KEY.help)
@quantity_option("--nozzle", LENGTH, NOZZLE_KEY.help)
@click.option("--json", "as_json", is_flag=True, help="Print what `check --json` does, and the files.")
@strict_option
def command(
    source: SpringFile,
    outputs: tuple[Path, ...],
    length: float | None,
    load: float | None,
    solid: bool,
    closed_gap: float | None,
    tolerance: float | None,
    for_print: bool,
    supports: bool,
    process: str | None,
    nozzle: float | None,
    as_json: bool,
    strict: bool,
) -> None:
    """Write a spring's model as STEP, STL or 3MF, always in mm.

    The spring comes from FILE, from flags, or from both; flags win. If they hold only requirements,
    the best design is built.
    """
    if not for_print and (supports or process is not None or nozzle is not None):
        raise click.UsageError(str(Message("export.flags-need-for-print")))
    check_outputs(outputs)
    source = designed(source)
    name_unused(source, Use.ORDER)
    report = check(source.spring(), source.requirements)
    if for_print:
        advice = printing_advice(report.spring, process, nozzle, supports)
    else:
        advice = []
    walls = builds_supports(supports, process)
    options = ModelOptions(length, load, solid, closed_gap, tolerance, for_print, walls, nozzle)
    export_all(report, outputs, source.name, options)
    for path in outputs:
        click.echo(printable(str(Message("cli.wrote-model", path=path))), err=as_json)
    if as_json:
        advised = replace(report, findings=(*report.findings, *advice))
        print_json(advised.to_dict() | {"files": [str(path) for path in outputs]})
    else:
        figures = report.figures
        at_solid = {"length": figures.solid_length, "load": figures.solid_load}
        click.echo(Message("export.summary", rate=figures.rate, **at_solid))
    print_findings([*worth_telling(report), *advice], stderr=True)
    if report.verdict is Verdict.UNPROVEN:
        print_note(verdict(report))
    exit_by_verdict(report.verdict, strict)
