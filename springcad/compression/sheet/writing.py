"""The specification sheet: one page to send to a spring maker. matplotlib is imported on first use."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from springcad.compression.keys.requirements import Requirements
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.compression.sheet.fields import sheet_fields
from springcad.compression.spring import Spring, as_spring
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.quantities import parse_units
from springcad.core.storage.atomic import check_writable, write_bytes
from springcad.core.storage.text import AnyPath
from springcad.core.units import showing_units
from springcad.report.sheet.layout import read_layout
from springcad.report.sheet.numbers import plain_text

__all__ = ["sheet_format", "write_report", "write_sheet"]


def sheet_format(path: AnyPath) -> str:
    """The format that a file's extension asks for."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".pdf", ".svg"):
        refusal = Message("sheet.unknown-format", path=path, suffix=suffix)
        raise SpringError(refusal if suffix else Message("sheet.no-extension", path=path))
    return suffix[1:]


@contextmanager
def needing_matplotlib() -> Iterator[None]:
    """Around an import of the drawing code. Not every FreeCAD comes with matplotlib."""
    try:
        yield
    except ImportError as error:
        if (error.name or "").startswith("springcad"):
            raise
        raise SpringError(Message("sheet.no-matplotlib", error=str(error))) from None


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
    """The sheet of a check already made, to which a front end may have added findings of its own."""
    kind, system = sheet_format(path), parse_units(units)
    check_writable(path)
    layout = read_layout(template)
    size = layout.page_size(paper, system)
    with needing_matplotlib():
        from springcad.report.sheet.page import compose
        from springcad.report.sheet.rendering import render
    title = plain_text(name or Path(path).stem)
    with showing_units(system):
        canvas = compose(layout, size, report, sheet_fields(report, title))
    write_bytes(path, render(canvas, title, kind))
