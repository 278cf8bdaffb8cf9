"""How springs, figures and reports show in a notebook: as tables beside the load curve."""

import base64
from collections.abc import Iterable
from html import escape

from springcad.checks.findings import Level
from springcad.compression.mechanics.figures import Figures
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.compression.sheet import summary
from springcad.compression.spring import Spring
from springcad.core.messages import Message
from springcad.report.plot import plot_bytes
from springcad.report.summary import Table, verdict


def spring_html(spring: Spring) -> str:
    return _side_by_side([summary.spring_table(spring)], check(spring))


def figures_html(figures: Figures) -> str:
    conditions = {"method": figures.method, "temperature": figures.temperature}
    return _side_by_side([summary.figures_table(figures)], check(figures.spring, conditions))


def report_html(report: Report) -> str:
    grave, notes = (
        "".join(
            f"<p><b>{finding.level}:</b> {_text(finding.message)}</p>"
            for finding in report.findings
            if (finding.level is Level.INFO) == is_note
        )
        for is_note in (False, True)
    )
    tables = _side_by_side(summary.report_tables(report), report)
    return f"<p><b>{_text(verdict(report))}</b></p>{grave}{tables}{notes}"


def _side_by_side(tables: Iterable[Table], report: Report) -> str:
    picture = base64.b64encode(plot_bytes(report, "svg")).decode()
    return (
        '<div style="display: flex; flex-wrap: wrap; gap: 1em 2em; align-items: flex-start">'
        f'<img alt="{_text(Message("sheet.load-curve"))}" src="data:image/svg+xml;base64,{picture}">'
        f"{''.join(map(_table, tables))}</div>"
    )


def _table(table: Table) -> str:
    side = "right" if table.header else "left"
    lines = [("th", table.header)] if table.header else []
    rows = "".join(
        "<tr>" + "".join(f'<{tag} style="text-align: {side}">{_text(cell)}</{tag}>' for cell in row) + "</tr>"
        for tag, row in lines + [("td", row) for row in table.rows]
    )
    return f"<table><caption><b>{_text(table.title)}</b></caption>{rows}</table>"


def _text(value: object) -> str:
    # A notebook takes text between two bare dollar signs for a formula, but not across elements.
    return escape(str(value)).replace("\n", "<br>").replace("$", "<span>$</span>")
