"""`springcad batch`: one model for each row of a table."""

import signal
from collections import Counter
from pathlib import Path

import click

from springcad.cli.batch.family import RESULTS_NAME, Printer, build_family, read_family
from springcad.cli.batch.results import Result, Status
from springcad.cli.output import console, printable
from springcad.cli.table_options import column_option
from springcad.core.errors import SpringError
from springcad.core.keys import by_name, parse_keys
from springcad.core.messages import Message
from springcad.core.quantities import parse_units
from springcad.printing.advice import NOZZLE_KEY, PROCESS_KEY


@click.command()
@click.argument("path", metavar="TABLE", type=Path)
@click.option("--out-dir", required=True, type=Path, metavar="DIR", help="For the models and results.csv.")
@click.option(
    "--format",
    "extension",
    type=click.Choice(["step", "stl", "3mf"], case_sensitive=False),
    help="Default: step, but stl with --for-print.",
)
@click.option("--for-print", is_flag=True, help="Fuse closed coils, blunt the tips, and check for printing.")
@click.option("--process", metavar="|".join(PROCESS_KEY.choices), help=PROCESS_KEY.help)
@click.option("--nozzle", metavar="LENGTH", help=NOZZLE_KEY.help)
@click.option("--units", metavar="mm|in", help="Units of the columns that name none, and of the results.")
@column_option
@click.option("--jobs", type=click.IntRange(1), help="Worker processes. Default: one for each core.")
def command(
    path: Path,
    out_dir: Path,
    extension: str | None,
    for_print: bool,
    process: str | None,
    nozzle: str | None,
    units: str | None,
    columns: dict[str, str],
    jobs: int | None,
) -> None:
    """Build one model for each row of a CSV or xlsx table, and a table of results.

    The columns are the keys of a spring file. A row that lacks dimensions is designed from its requirements.
    """
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    if for_print and extension == "step":
        raise SpringError(Message("batch.print-needs-mesh"))
    system = parse_units(units) if units else None
    typed = {"process": process, "nozzle": nozzle}
    keys = parse_keys(typed, by_name(PROCESS_KEY, NOZZLE_KEY), "the flags", system or "mm")
    if keys and not for_print:
        raise SpringError(Message("batch.needs-for-print"))
    printer = Printer(**keys) if for_print else None
    table = read_family(path, system, columns)
    results_path = out_dir / RESULTS_NAME
    if results_path.exists() and results_path.samefile(path):
        raise SpringError(Message("batch.replaces-table", path=path))
    if table.unused:
        click.echo(table.not_used(), err=True)

    screen = console(stderr=True)
    bar = (BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    progress = Progress(*bar, console=screen, transient=True, disable=not screen.is_terminal)
    task = progress.add_task("", total=len(table))

    def show(result: Result) -> None:
        if result.status is not Status.OK:
            line = Message(f"batch.{result.status}", row=result.row, name=result.name, message=result.message)
            screen.print(printable(str(line)), soft_wrap=True)
        progress.advance(task)

    on_terminate = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with progress:
            extension = extension or ("stl" if for_print else "step")
            results = build_family(table, out_dir, extension, printer=printer, workers=jobs, on_result=show)
    finally:
        signal.signal(signal.SIGTERM, on_terminate)

    counts = Counter(result.status for result in results)
    warned = len([result for result in results if result.status is Status.OK and result.has_warnings])
    remarks = {
        "failed": counts[Status.FAILED],
        "short of a requirement": counts[Status.NOT_MET],
        "with warnings": warned,
    }
    click.echo(
        f"Built {len(results) - counts[Status.FAILED]:,} of {len(results):,} springs"
        + "".join(f", {count:,} {remark}" for remark, count in remarks.items() if count)
        + f". Results: {results_path}"
    )
    if counts[Status.OK] < len(results):
        raise click.exceptions.Exit(1)
