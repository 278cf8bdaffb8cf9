"""The specification sheet of an extension spring: one page to send to a spring maker."""

from springcad.core.storage.text import AnyPath
from springcad.extension.rules.report import ExtensionReport
from springcad.report.sheet.writing import needing_matplotlib, write_pages


def write_report(
    report: ExtensionReport,
    path: AnyPath,
    name: str | None,
    units: str,
    paper: str | None = None,
    template: AnyPath | None = None,
) -> None:
    """Writes the sheet of a check already made, to which a front end may have added findings of its own."""
    with needing_matplotlib():
        from springcad.extension.sheet.page import SHEET
    write_pages(SHEET, [(report, name)], path, units, paper, template)
