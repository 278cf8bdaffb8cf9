"""`springcad check`: a spring's figures and findings."""

import sys
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

import click

from springcad.checks.findings import Level
from springcad.cli.options import quantity_option, spring_command
from springcad.cli.output import print_findings, print_json, print_note, print_table, printable
from springcad.cli.strictness import exit_by_verdict, strict_option
from springcad.compression.mechanics.figures import Figures
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.compression.sheet.explain import explain
from springcad.compression.sheet.plot import write_plot
from springcad.compression.sheet.summary import both_curves, curves_table, report_tables
from springcad.compression.spring import Spring
from springcad.core.errors import SpringError
from springcad.core.messages import Message, sentences
from springcad.core.plain import plain_value
from springcad.core.units import FORCE, LENGTH, showing_units
from springcad.files.spring_file import SpringFile
from springcad.report.plot import plot_format
from springcad.report.steps import Step
from springcad.report.summary import Table, verdict


@spring_command
@quantity_option(
    "--length", LENGTH, "Also show the load and the stress at this length. May be repeated.", multiple=True
)
@quantity_option(
    "--load", FORCE, "Also show the length and the stress under this load. May be repeated.", multiple=True
)
@click.option("--plot", type=Path, metavar="FILE", help="Draw the load curve, as .png, .svg or .pdf.")
@click.option(
    "--simulate", is_flag=True, help="Compare the handbook's load curve with one simulated with contact."
)
@click.option("--explain", "explained", is_flag=True, help="Show each formula, with the numbers put in.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in mm, N and MPa.")
@strict_option
def command(
    source: SpringFile,
    length: Sequence[float],
    load: Sequence[float],
    plot: Path | None,
    simulate: bool,
    explained: bool,
    as_json: bool,
    strict: bool,
) -> None:
    """Show a spring's figures, and check it against its requirements as a spring maker would.

    The spring comes from FILE, from flags, or from both; flags win. The exit status is 1 if a requirement
    is not met.
    """
    if plot:
        plot_format(plot)
    report = check(_spring_of(source), source.requirements)
    asked = [(at, report.figures.load_at(at)) for at in length]
    asked += [(report.figures.length_at(force), force) for force in load]
    with showing_units("mm") if as_json else nullcontext():
        steps = explain(report, asked) if explained else []
    curves = both_curves(report.figures) if simulate else {}
    if plot:
        write_plot(
            report,
            plot,
            source.name or "",
            {str(Message(f"summary.{name}")): curves[name] for name in curves},
        )
    if as_json:
        extras = {
            "at": plain_value([_state(report.figures, *state) for state in asked]),
            "explanation": [step._asdict() for step in steps],
            "curves": plain_value(curves),
        }
        print_json(report.to_dict() | {key: value for key, value in extras.items() if value})
    else:
        compared = [curves_table(report.figures)] if simulate else []
        _print(report, report_tables(report, source.name, asked) + compared, steps)
    if plot:
        print_note(Message("cli.wrote", path=plot))
    exit_by_verdict(report.verdict, strict)


def _spring_of(source: SpringFile) -> Spring:
    try:
        return source.spring()
    except SpringError as error:
        if not source.needs_design:
            raise
        raise SpringError(sentences(error.message, Message("cli.or-design")), error.key) from None


def _state(figures: Figures, length: float, load: float) -> dict[str, float]:
    state = {"length": length, "load": load, "stress": figures.stress_at(load)}
    if figures.linear_limit_load is not None and load:
        state["peak_stress_turns"], state["peak_stress_diameter"] = figures.peak_stress_at(load)
    return state


def _print(report: Report, tables: list[Table], steps: list[Step]) -> None:
    click.secho(verdict(report), bold=True)
    print_findings(finding for finding in report.findings if finding.level is not Level.INFO)
    for title, rows, header in tables:
        click.echo()
        print_table(rows, header, title, right=range(1, len(header)))
    for step in steps:
        click.echo(f"\n{step.title}\n  {step.symbol} = {printable(step.formula)}")
        for line in filter(None, (step.numbers, step.result)):
            click.echo(f"  {' ' * len(step.symbol)} = {line}")
    click.echo()
    print_findings(finding for finding in report.findings if finding.level is Level.INFO)
    if sys.stdout and sys.stdout.isatty():  # where the top has scrolled away
        click.secho(f"\n{verdict(report)}", bold=True)
