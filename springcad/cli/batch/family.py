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
from springcad.core.findings import Finding, Level
from springcad.core.messages import Message, sentences
from springcad.core.plain import Json
from springcad.core.units import Units, showing_units
from springcad.design import design
from springcad.design.completion import given_spring, is_complete
from springcad.files.atomic import check_writable
from springcad.files.export import export
from springcad.files.table.rows import COLUMN_AGREEMENT, Table, TableRow
from springcad.files.table.springs import (
    TABLE_SPRING_KEYS,
    missing_columns,
    spring_keys,
)
from springcad.files.text import AnyPath
from springcad.model.loads import LOAD_KEYS
from springcad.model.requirements import REQUIREMENT_KEYS, Requirements
from springcad.model.resolve import has_coil_count
from springcad.model.spring import Spring
from springcad.printing.advice import builds_supports, printing_advice
from springcad.rules import Report, check
from springcad.rules.derived import what_was_derived

RESULTS_NAME = "results.csv"

_COIL_SOURCES = ("pitch", "rate", "solid_length")  # beside a pitch, the rate is a requirement
_MAKERS_ALLOWANCE = 0.15  # by which tolerances, plating and other conventions move a listed length

# The two loads of the handbook's form, a column for each figure.
_LOAD_COLUMNS = [{name: f"{name.replace('force', 'load')}_{n}" for name in LOAD_KEYS} for n in (1, 2)]
_LOAD_KEYS = {
    column: replace(LOAD_KEYS[name], name=column) for load in _LOAD_COLUMNS for name, column in load.items()
}


class Printer(NamedTuple):
    """Models are prepared and checked for printing on it. The fields are those of `printing_advice`."""

    process: str | None = None
    nozzle: float | None = None
    supports: bool = False


class _Job(NamedTuple):
    row: TableRow
    path: Path  # in the staging folder
    printer: Printer | None
    units: Units


def read_family(
    path: AnyPath,
    units: Units | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> Table:
    table = Table(path, TABLE_SPRING_KEYS | REQUIREMENT_KEYS | _LOAD_KEYS, units, columns, encoding)
    missing = missing_columns(table)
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
            findings = [*report.findings, *_export(report.spring, job)]
    except SpringError as error:
        return _failure(job, str(error))
    except Exception as error:  # one row must not end the others
        return _failure(job, Message("batch.internal", kind=type(error).__name__, error=error))
    errors = [Message("batch.error", message=f.message) for f in findings if f.level is Level.ERROR]
    warned = [f.message for f in findings if f.level is Level.WARNING] + [str(w.message) for w in caught]
    notes += [finding.statement for finding in what_was_derived(report.spring, report.case)]
    text = sentences(*errors, *(Message("batch.warning", message=m) for m in dict.fromkeys(warned)), *notes)
    status = Status.OK if report.ok else Status.NOT_MET
    figures = figure_cells(report, job.units)
    return Result(row.number, _name(row), status, job.path.name, str(text), figures, bool(warned))


def _export(spring: Spring, job: _Job) -> list[Finding]:
    """Write the model, and give the advice on printing it."""
    process, nozzle, supports = job.printer or Printer()
    walls = builds_supports(supports, process)
    name = _name(job.row) or None
    export(
        spring,
        job.path,
        name=name,
        for_print=bool(job.printer),
        supports=walls,
        nozzle=nozzle if walls else None,
    )
    return printing_advice(spring, process, nozzle, supports) if job.printer else []


def _report(values: Json) -> tuple[Report, list[Message | str]]:
    """The row's spring, given or designed, and notes on how it came about."""
    keys, requirements, notes = spring_keys(values, _COIL_SOURCES), _requirements(values), []
    if not is_complete(keys, requirements) and (requirements.loads or requirements.rate):
        report = design(requirements, **keys)[0]
        notes.append(Message("batch.designed"))
    else:
        report = check(given_spring(keys, requirements), requirements)
    return report, [*notes, *_listed_differences(values, keys, report.spring)]


def _listed_differences(values: Json, keys: Json, spring: Spring) -> Iterator[Message]:
    """Notes on a pitch or solid length that did not set the coils. One that is far off is a mistake."""
    for name in ("pitch", "solid_length"):
        listed, actual = values.get(name), getattr(spring, name)
        if not listed or name in keys or abs(listed - actual) <= COLUMN_AGREEMENT * actual:
            continue
        difference = Message("batch.listed-differs", key=name, listed=listed, actual=actual)
        grinding = spring.wire.thickness if name == "solid_length" else 0.0
        if abs(listed - actual) <= _MAKERS_ALLOWANCE * actual + grinding:
            yield difference
        elif has_coil_count(keys):
            raise SpringError(
                Message("batch.listed-contradicts", key=name, listed=listed, actual=actual), name
            )
        else:
            warnings.warn(SpringWarning(difference), stacklevel=2)


def _requirements(values: Json) -> Requirements:
    loads = list(values.get("loads", ()))
    for columns in _LOAD_COLUMNS:
        load = {name: values[column] for name, column in columns.items() if column in values}
        if load and "force" not in load:
            given = columns[next(iter(load))]
            raise SpringError(Message("batch.without-load", given=given, load=columns["force"]), "loads")
        loads += [load] if load else []
    return Requirements(**{k: v for k, v in values.items() if k in REQUIREMENT_KEYS} | {"loads": loads})
