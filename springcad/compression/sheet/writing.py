"""The specification sheet of a compression spring: one page to send to a spring maker."""

from collections.abc import Mapping

from springcad.compression.keys.requirements import Requirements
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring, as_spring
from springcad.core.quantities import parse_units
from springcad.core.storage.text import AnyPath
from springcad.core.units import showing_units
from springcad.report.sheet.writing import needing_matplotlib, write_pages


def write_sheet(
    spring: Spring,
    path: AnyPath,
    *,
    requirements: Requirements | Mapping[str, object] | None = None,
    name: str | None = None,
    units: str = "mm",
    paper: str | None = None,
    template: AnyPath | None = None,
) -> Report:
    """Write the sheet as PDF or SVG, by the path's extension, and return the check that it shows.

    `name` defaults to the file's. `paper` is "a4" or "letter": by default the layout's, or else Letter for
    inches and A4 for mm. `template` is a layout file to use instead of the built-in one.
    """
    with showing_units(parse_units(units)):
        report = check(as_spring(spring), requirements)
    write_report(report, path, name, units, paper, template)
    return report


def write_report(
    report: Report,
    path: AnyPath,
    name: str | None,
    units: str,
    paper: str | None = None,
    template: AnyPath | None = None,
) -> None:
    """Write the sheet of a check already made, to which a front end may have added findings of its own."""
    with needing_matplotlib():
        from springcad.compression.sheet.page import SHEET
    write_pages(SHEET, [(report, name)], path, units, paper, template)
