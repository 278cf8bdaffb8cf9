"""How a spring shows in a notebook: as tables beside its curve, which is given as an SVG picture."""

import base64
from collections.abc import Iterable
from html import escape

from springcad.checks.findings import Finding, Level
from springcad.core.messages import Message
from springcad.report.checked import Checked
from springcad.report.summary import Table, verdict


def report_html(report: Checked, tables: Iterable[Table], curve: bytes) -> str:
    """Return the verdict, the errors and warnings, the tables, and last the notes."""
    grave = [finding for finding in report.findings if finding.level is not Level.INFO]
    notes = [finding for finding in report.findings if finding.level is Level.INFO]
    heading = f"<p><b>{_text(verdict(report))}</b></p>"
    return heading + _paragraphs(grave) + side_by_side(tables, curve) + _paragraphs(notes)


def side_by_side(tables: Iterable[Table], curve: bytes) -> str:
    picture = base64.b64encode(curve).decode()
    return (
        '<div style="display: flex; flex-wrap: wrap; gap: 1em 2em; align-items: flex-start">'
        f'<img alt="{_text(Message("sheet.load-curve"))}" src="data:image/svg+xml;base64,{picture}">'
        f"{''.join(map(_table, tables))}</div>"
    )


def _paragraphs(findings: list[Finding]) -> str:
    return "".join(f"<p><b>{finding.level}:</b> {_text(finding.message)}</p>" for finding in findings)


def _table(table: Table) -> str:
    side = "right" if table.header else "left"
    rows = [_row("td", row, side) for row in table.rows]
    if table.header:
        rows.insert(0, _row("th", table.header, side))
    return f"<table><caption><b>{_text(table.title)}</b></caption>{''.join(rows)}</table>"


def _row(tag: str, cells: list[str], side: str) -> str:
    html = "".join(f'<{tag} style="text-align: {side}">{_text(cell)}</{tag}>' for cell in cells)
    return f"<tr>{html}</tr>"


def _text(value: object) -> str:
    # A notebook takes text between two bare dollar signs for a formula, but not across elements.
    return escape(str(value)).replace("\n", "<br>").replace("$", "<span>$</span>")
