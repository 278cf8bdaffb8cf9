"""The results table of a batch: CSV that a spreadsheet opens safely, and that `batch` can read again."""

import csv
import re
from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from springcad.checks.findings import Verdict
from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.compression.rules.report import Report
from springcad.core.storage.atomic import replacing
from springcad.core.units import FORCE, LENGTH, MASS, RATE, STRESS, Dimension, Units, show, showing_units

_OWN_COLUMNS = ("row", "name", "status", "file", "message")
_FIGURES = {"rate": RATE, "solid_length": LENGTH, "solid_load": FORCE, "solid_stress": STRESS, "mass": MASS}
_OVERRIDES = ("shear_modulus", "elastic_modulus", "tensile_strength")
# Few springs need these, so they come last.
_IF_NEEDED = ("closed_coils", "top_closed_coils", "end_diameter", "top_end_diameter", "constant_rate")
_KEYS = [name for name in SPRING_KEYS if name not in ("pitch", "solid_length", *_IF_NEEDED)]
_DIMENSIONS = {name: key.dimension for name, key in SPRING_KEYS.items()} | {"pitch_zones": LENGTH} | _FIGURES
_COLUMNS = (*_KEYS, *_FIGURES, "working_points", *_IF_NEEDED, "verdict", "unchecked")
# Where semicolons separate cells, a spreadsheet also starts a cell after each one within ours.
_FORMULA_START = re.compile(r"""(^|;)(?=[\s"]*[-+=@＝＋－＠])""")


class Status(StrEnum):
    OK = "ok"
    NOT_MET = "not-met"
    FAILED = "failed"
    STOPPED = "stopped"


class Result(NamedTuple):
    """`figures` is the rest of its line in the table, already as CSV cells."""

    row: int
    name: str
    status: Status
    file: str = ""
    message: str = ""
    figures: tuple[str, ...] = ()
    has_warnings: bool = False
    verdict: Verdict = Verdict.FAILED
    unchecked: tuple[str, ...] = ()
    sideways: bool = False  # then `row` is the number of a column


def figure_cells(report: Report, units: Units) -> tuple[str, ...]:
    """Return the cells of a row's line that follow its message."""
    spring = report.spring
    # A material's own figures are left out, so that they follow it if the table is edited and read again.
    values = spring.to_dict() | {name: spring.given.get(name) for name in _OVERRIDES}
    for name in _FIGURES:
        figure = getattr(report.figures, name)
        values[name] = figure and float(f"{figure:.6g}")
    with showing_units(units):
        points = [f"{show(p.load, FORCE)} @ {show(p.length, LENGTH)}" for p in report.working_points]
        cells = {name: _cell(values.get(name), dimension) for name, dimension in _DIMENSIONS.items()}
    cells["working_points"] = "; ".join(points)
    cells["verdict"] = report.verdict
    cells["unchecked"] = " ".join(report.unchecked)
    return tuple(cells[name] for name in _COLUMNS)


def write_results(path: Path, results: Iterable[Result], units: Units) -> None:
    header = [*_OWN_COLUMNS, *(_header(name, units) for name in _COLUMNS)]
    # Excel takes a file for UTF-8 only if it is marked.
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        for result in results:
            cells = [*(str(getattr(result, name)) for name in _OWN_COLUMNS), *result.figures]
            writer.writerow([*map(as_text, cells), *[""] * (len(header) - len(cells))])


def as_text(cell: str) -> str:
    """A cell that no spreadsheet runs as a formula.

    >>> as_text("=1+1"), as_text("a;@SUM(1)"), as_text("1.5")
    ("'=1+1", "a;'@SUM(1)", '1.5')
    """
    return _FORMULA_START.sub(r"\1'", "".join(c if c.isprintable() else " " for c in cell[:5000]))


def _header(name: str, units: Units) -> str:
    dimension = _DIMENSIONS.get(name)
    if dimension and dimension.unit(units):
        return f"{name} ({dimension.unit(units)})"
    return name


def _cell(value: object, dimension: Dimension | None) -> str:
    """Return a value as it would be typed, with its figures in the units that are being shown."""
    if value is None:
        return ""
    if isinstance(value, list):
        entries = ":".join(_cell(entry, dimension) for entry in value)
        are_diameters = value and not isinstance(value[0], dict)
        # The unit keeps a spreadsheet from taking 12:7 for a time.
        return f"{entries} {LENGTH.unit()}" if are_diameters else entries
    if isinstance(value, dict):  # a pitch zone
        coils = _cell(value["coils"], None)
        return f"{coils}@{_cell(value['pitch'], LENGTH)}" if "pitch" in value else coils
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).lower()
    if dimension:
        value = dimension.to_unit(value, dimension.unit())
    return f"{value:.9g}"
