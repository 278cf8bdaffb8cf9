"""One model for each row of a table."""

import secrets
import shutil
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from springcad.cli.batch.names import FileNames
from springcad.cli.batch.results import Result, Status, figure_cells, write_results
from springcad.cli.batch.workers import Crash, run_in_workers, uninterrupted, usable_cores
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.findings import Level
from springcad.core.messages import Message, sentences
from springcad.core.plain import Json
from springcad.core.units import Units, showing_units
from springcad.design import design
from springcad.files.atomic import check_writable
from springcad.files.export import export
from springcad.files.table.rows import Table, TableRow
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
    row: TableRow
    path: Path  # in the staging folder
    printer: Printer | None
    units: Units


def read_family(path: AnyPath, units: Units | None = None, columns: Mapping[str, str] | None = None) -> Table:
    table = Table(path, TABLE_SPRING_KEYS | REQUIREMENT_KEYS | _LOAD_KEYS, units, columns)
    missing = missing_keys({column.key: () for column in table.columns})
    if missing and not table.has("loads", "load_1", "load_2", "rate", "pitch_zones"):
        raise table.lacking("table.no-column-or-loads", missing, missing[0])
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
                record(Result(row.number, _name(row), Status.FAILED, message=str(row.error)))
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


def _name(row: TableRow) -> str:
    return row.name or row.part


def _staging_folder(folder: Path) -> Path:
    # Not tempfile's: on Windows, files from its folders stay unreadable to other users.
    staging = folder / f".springcad-{secrets.token_hex(4)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        check_writable(folder / RESULTS_NAME)
        staging.mkdir()
    except OSError as error:
        code = "batch.folder-is-file" if isinstance(error, FileExistsError) else "batch.folder-unwritable"
        raise SpringError(Message(code, folder=folder, cause=error.strerror)) from None
    return staging


def _delivered(job: _Job, outcome: Result | Crash, folder: Path) -> Result:
    if isinstance(outcome, Crash):
        return _failure(job, Message("batch.crash", code=outcome.exit_code))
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
        return _failure(job, Message("batch.file-unwritable", path=target, cause=error.strerror))
    return outcome


def _failure(job: _Job, message: Message | str) -> Result:
    return Result(job.row.number, _name(job.row), Status.FAILED, message=str(message))


def _build(job: _Job) -> Result:
    """Runs in a worker."""
    with showing_units(job.row.units):
        return _built(job)


def _built(job: _Job) -> Result:
    row = job.row
    try:
        with warnings.catch_warnings(record=True) as caught:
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
        return _failure(job, Message("batch.internal", kind=type(error).__name__, error=error))
    errors = [Message("batch.error", message=f.message) for f in findings if f.level is Level.ERROR]
    warned = [f.message for f in findings if f.level is Level.WARNING] + [str(w.message) for w in caught]
    text = sentences(*errors, *(Message("batch.warning", message=m) for m in dict.fromkeys(warned)), *notes)
    status = Status.OK if report.ok else Status.NOT_MET
    figures = figure_cells(report, job.units)
    return Result(row.number, _name(row), status, job.path.name, str(text), figures, bool(warned))


def _report(values: Json) -> tuple[Report, list[Message]]:
    keys, requirements = spring_keys(values), _requirements(values)
    if missing_keys(keys) and (requirements.loads or requirements.rate):
        return design(requirements, **keys)[0], [Message("batch.designed")]
    return check(Spring(**keys), requirements), []


def _requirements(values: Json) -> Requirements:
    loads = list(values.get("loads", ()))
    for columns in _LOAD_COLUMNS:
        load = {name: values[column] for name, column in columns.items() if column in values}
        if load and "force" not in load:
            given = columns[next(iter(load))]
            raise SpringError(Message("batch.without-load", given=given, load=columns["force"]), "loads")
        loads += [load] if load else []
    return Requirements(**{k: v for k, v in values.items() if k in REQUIREMENT_KEYS} | {"loads": loads})
