"""One model for each row of a table."""

import secrets
import shutil
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from springcad.cli.batch.names import FileNames
from springcad.cli.batch.results import Result, Status, figure_cells, write_results
from springcad.cli.batch.workers import Crash, run_in_workers, uninterrupted, usable_cores
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.findings import Level
from springcad.core.units import Units, showing_units
from springcad.design import design
from springcad.files.atomic import check_writable
from springcad.files.export import export
from springcad.files.table.rows import Row, Table
from springcad.files.table.springs import TABLE_SPRING_KEYS, spring_keys
from springcad.files.text import AnyPath
from springcad.model.loads import LOAD_KEYS
from springcad.model.requirements import REQUIREMENT_KEYS, Requirements
from springcad.model.resolve import missing_keys
from springcad.model.spring import Spring
from springcad.printing.advice import printing_advice
from springcad.rules import Report, check

RESULTS_NAME = "results.csv"

# The two loads of the handbook's form, a column for each figure.
_LOAD_COLUMNS = [{name: f"{name.replace('force', 'load')}_{n}" for name in LOAD_KEYS} for n in (1, 2)]
_LOAD_KEYS = {
    column: replace(LOAD_KEYS[name], name=column) for load in _LOAD_COLUMNS for name, column in load.items()
}


class Printer(NamedTuple):
    """Models are prepared and checked for printing on it. The fields are those of `printing_advice`."""

    process: str | None = None
    nozzle: float | None = None


class _Job(NamedTuple):
    row: Row
    path: Path  # in the staging folder
    printer: Printer | None
    units: Units


def read_family(path: AnyPath, units: Units | None = None, columns: Mapping[str, str] | None = None) -> Table:
    table = Table(path, TABLE_SPRING_KEYS | REQUIREMENT_KEYS | _LOAD_KEYS, units, columns)
    missing = missing_keys({column.key: () for column in table.columns})
    if missing and not table.has("loads", "load_1", "load_2", "rate", "pitch_zones"):
        raise SpringError(
            f"{path} has no column for {', '.join(missing)}, and no loads or rate to design from. "
            f"{table.mapping_advice(missing[0])}",
            missing[0],
        )
    return table


def build_family(
    table: Table,
    folder: Path,
    extension: str,
    *,
    printer: Printer | None = None,
    workers: int | None = None,
    on_result: Callable[[Result], None] = lambda result: None,
) -> list[Result]:
    """Write the models and the results table; the latter also after Ctrl-C.

    Workers write to a staging folder and only finished files leave it, so they can be ended at any time.
    """
    names, results = FileNames(), {}
    staging = _staging_folder(folder)

    def record(result: Result) -> None:
        results[result.row] = result
        on_result(result)

    def jobs() -> Iterator[_Job]:
        for row in table:
            file = f"{names.claim(_name(row), row.number)}.{extension}"
            if row.error:
                record(Result(row.number, _name(row), Status.FAILED, message=row.error))
            else:
                yield _Job(row, staging / file, printer, table.units)

    try:
        with closing(run_in_workers(_build, jobs(), workers or usable_cores())) as outcomes:
            for job, outcome in outcomes:
                record(_delivered(job, outcome, folder))
    finally:
        with uninterrupted():
            shutil.rmtree(staging, ignore_errors=True)
            ordered = [results.get(r.number) or Result(r.number, _name(r), Status.STOPPED) for r in table]
            if results:
                write_results(folder / RESULTS_NAME, ordered, table.units)
    return ordered


def _name(row: Row) -> str:
    return row.name or row.part


def _staging_folder(folder: Path) -> Path:
    # Not tempfile's: on Windows, files from its folders stay unreadable to other users.
    staging = folder / f".springcad-{secrets.token_hex(4)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        check_writable(folder / RESULTS_NAME)
        staging.mkdir()
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise SpringError(f"The folder {folder} cannot be written: {cause}. Choose another.") from None
    return staging


def _delivered(job: _Job, outcome: Result | Crash, folder: Path) -> Result:
    if isinstance(outcome, Crash):
        return _failure(
            job,
            f"The worker process crashed (exit code {outcome.exit_code}). If memory ran out, use fewer "
            "--jobs; otherwise try another --format.",
        )
    target = folder / job.path.name
    if outcome.status is Status.FAILED:
        return outcome._replace(message=outcome.message.replace(str(job.path), str(target)))
    try:
        check_writable(target)
        if target.exists():
            job.path.chmod(target.stat().st_mode)
        job.path.replace(target)
    except SpringError as error:
        return _failure(job, str(error))
    except OSError as error:
        return _failure(job, f"{target} cannot be written: {error.strerror}. Close it in other programs.")
    return outcome


def _failure(job: _Job, message: str) -> Result:
    return Result(job.row.number, _name(job.row), Status.FAILED, message=message)


def _build(job: _Job) -> Result:
    """Runs in a worker."""
    row = job.row
    try:
        with showing_units(row.units), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", SpringWarning)
            report, notes = _report(row.values)
            export(report.spring, job.path, name=_name(row) or None, for_print=bool(job.printer))
            findings = [
                *report.findings,
                *(printing_advice(report.spring, *job.printer) if job.printer else ()),
            ]
    except SpringError as error:
        return _failure(job, str(error))
    except Exception as error:  # one row must not end the others
        return _failure(job, f"springcad itself failed, with {type(error).__name__}: {error}")
    shown = (Level.ERROR, Level.WARNING)
    messages = [f"{f.level.capitalize()}: {f.message}" for f in findings if f.level in shown]
    messages += dict.fromkeys(f"Warning: {warning.message}" for warning in caught)
    status = Status.OK if report.ok else Status.NOT_MET
    figures = figure_cells(report, job.units)
    return Result(row.number, _name(row), status, job.path.name, " ".join(messages + notes), figures)


def _report(values: dict[str, Any]) -> tuple[Report, list[str]]:
    keys, requirements = spring_keys(values), _requirements(values)
    if missing_keys(keys) and (requirements.loads or requirements.rate):
        return design(requirements, **keys)[0], ["Designed from the requirements."]
    return check(Spring(**keys), requirements), []


def _requirements(values: dict[str, Any]) -> Requirements:
    loads = list(values.get("loads", ()))
    for columns in _LOAD_COLUMNS:
        load = {name: values[column] for name, column in columns.items() if column in values}
        if load and "force" not in load:
            given = columns[next(iter(load))]
            raise SpringError(f"{given} is given without {columns['force']}. Give both, or neither.", "loads")
        loads += [load] if load else []
    return Requirements(**{k: v for k, v in values.items() if k in REQUIREMENT_KEYS} | {"loads": loads})
