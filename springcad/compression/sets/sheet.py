"""The sheet of a set, with a page for each member, and the picture of its load curve."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from springcad.checks.findings import Finding, Level
from springcad.checks.rule import info
from springcad.compression.rules.report import Report
from springcad.compression.sets.report import SetReport
from springcad.core.messages import Message, sentences
from springcad.core.storage.atomic import write_bytes
from springcad.core.storage.text import AnyPath
from springcad.core.units import FORCE, LENGTH
from springcad.report.plot import picture_bytes, plot_format
from springcad.report.sheet.writing import needing_matplotlib, write_pages

if TYPE_CHECKING:
    from springcad.report.sheet.canvas import Box, Canvas


def write_report(
    report: SetReport,
    path: AnyPath,
    name: str | None,
    units: str,
    paper: str | None = None,
    template: AnyPath | None = None,
) -> None:
    with needing_matplotlib():
        from springcad.compression.sheet.page import SHEET
    title = name or Path(path).stem
    pages = [(_page_of(report, index), f"{title}, {role}") for index, role in enumerate(report.spring.roles)]
    write_pages(SHEET, pages, path, units, paper, template)


def _page_of(report: SetReport, index: int) -> Report:
    """Returns a member's report, with all else that keeps the set from passing."""
    member = report.springs[index]
    of_others = [
        finding
        for finding in report.findings
        if finding.figures.get("member") != index + 1 and (finding.level is Level.ERROR or finding.unchecked)
    ]
    return replace(member, findings=(_place_in_set(report, index), *of_others, *member.findings))


def _place_in_set(report: SetReport, index: int) -> Finding:
    springs = report.spring
    place = Message(f"sets.page-{springs.arrangement}", role=springs.roles[index], count=len(springs.springs))
    points = [Message("sets.point", load=point.load, length=point.length) for point in report.working_points]
    parts = [place]
    if points:
        parts.append(Message("sets.together", points=points))
    if report.case.closes_at_work(index):
        parts.append(Message("sets.meant-to-close"))
    if (report.requirements.quantity or 1) > 1:
        parts.append(Message("sets.quantity", count=report.requirements.quantity))
    return info("set", sentences(*parts))


def write_plot(report: SetReport, path: AnyPath, title: str = "") -> None:
    write_bytes(path, picture_bytes(partial(_load_curve, report=report), plot_format(path), title))


def _load_curve(canvas: "Canvas", box: "Box", report: SetReport) -> None:
    from springcad.report.sheet.charts import Axis, CurveEnd, CurvePoint, curve_chart

    figures = report.figures
    points = []
    for count, point in enumerate(report.working_points, 1):
        asked = point.required.force if point.required else point.load
        points.append(CurvePoint(f"F{count}", point.length, point.load, asked, point.tolerance or 0.0))
    beyond_solid = figures.solid_length - 0.04 * (figures.free_length - figures.solid_length)
    curve_chart(
        canvas,
        box,
        Axis("sheet.length-in", LENGTH, figures.free_length, beyond_solid),
        Axis("sheet.load-in", FORCE, 0, figures.solid_load),
        {"": figures.load_curve()},
        points,
        end=CurveEnd(Message("compression-sheet.solid"), figures.solid_length, figures.solid_load),
    )
