"""Fitting a layout's blocks on one page. Drawings take the room that the text leaves."""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from springcad.checks.findings import Level
from springcad.compression.rules.report import Report
from springcad.compression.sheet import views
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.report.sheet import charts, tables
from springcad.report.sheet.canvas import POINT, Box, Canvas
from springcad.report.sheet.fonts import Fonts
from springcad.report.sheet.image import draw_image
from springcad.report.sheet.layout import Block, Kind, Layout, fill

_SHRINKING = (1.0, 0.95, 0.9, 0.85, 0.8)
_SMALLEST_TYPE = 5.0  # points
_RULE, _FRAME = 0.25, 0.6
_TEXTS = {Kind.TEXT: tables.text, Kind.TABLE: tables.table}
# Each with its least width and height, in font sizes.
_DRAWINGS = {
    Kind.SIDE_VIEW: (views.side_view, 30, 21),
    Kind.WIRE_SECTION: (views.wire_section, 16, 8),
    Kind.LOAD_CURVE: (charts.load_curve, 27, 14),
    Kind.GOODMAN: (charts.goodman, 27, 14),
}
# How a row shares in the height that is left over.
_GROWTH = dict.fromkeys(_DRAWINGS, 1) | {Kind.SIDE_VIEW: 3}


class _Part(NamedTuple):
    """A block at one width and type size. `height` is the least, with the title's."""

    block: Block
    title: tables.Grid | None
    height: float
    draw: Callable[[Box], None]

    @property
    def stretches(self) -> bool:
        return self.block.kind in _DRAWINGS


@dataclass(frozen=True)
class _Draft:
    """The page with type of one size, and so many of the findings."""

    layout: Layout
    canvas: Canvas
    report: Report
    fields: Mapping[str, str]
    findings: int

    @property
    def frame(self) -> Box:
        return Box(0, 0, self.canvas.width, self.canvas.height).inset(*[self.layout.margin] * 4)

    def rows(self) -> list[list[list[_Part]]]:
        return [
            [
                [
                    self._part(b, share * self.frame.width)
                    for b in column
                    if b.kind != Kind.GOODMAN or self.report.goodman
                ]
                for column, share in zip(row.columns, row.widths, strict=True)
            ]
            for row in self.layout.rows
        ]

    def _part(self, block: Block, width: float) -> _Part:
        canvas = replace(self.canvas, size=self.canvas.size * block.scale)
        _, least_width, least_height = _DRAWINGS.get(block.kind, (None, 3, 3))
        if width < (needed := least_width * canvas.size + 2 * tables.PADDING):
            problem = Message("layout.too-narrow", name=block.name, width=width, needed=math.ceil(needed))
            raise SpringError(problem, "template")
        height, draw = least_height * canvas.size, None
        if block.kind in _DRAWINGS:
            draw = partial(_DRAWINGS[block.kind][0], canvas, report=self.report)
        elif block.file:
            draw = partial(draw_image, canvas, path=block.file)
        if draw is None:
            grid = self._grid(canvas, block, width)
            return self._titled(block, width, grid.height, grid.draw)
        return self._titled(block, width, height, draw)

    def _grid(self, canvas: Canvas, block: Block, width: float) -> tables.Grid:
        if block.kind is Kind.WORKING_POINTS:
            return tables.working_points(canvas, width, self.report)
        if block.kind is Kind.CELLS:
            return tables.cells(canvas, block, width, self.fields, self.report.verdict)
        if block.kind is Kind.FINDINGS:
            found = tables.for_the_maker(self.report)
            return tables.findings(canvas, width, found[: self.findings], len(found) - self.findings)
        return _TEXTS[block.kind](canvas, block, width, self.fields)

    def _titled(self, block: Block, width: float, height: float, draw: Callable[[Box], None]) -> _Part:
        cell = tables.Cell(fill(block.title, self.fields), self.canvas.accent, bold=True)
        title = tables.Grid(self.canvas, [[cell]], [width], 0.35) if block.title else None
        return _Part(block, title, max(height + (title.height if title else 0), block.height), draw)


def compose(layout: Layout, size: tuple[float, float], report: Report, fields: Mapping[str, str]) -> Canvas:
    """Type shrinks by up to a fifth. Then notes go, which the page says; all else must fit."""
    for draft in _drafts(layout, size, report, fields):
        rows = draft.rows()
        heights = [max(sum(part.height for part in column) for column in row) for row in rows]
        if sum(heights) <= draft.frame.height:
            break
    else:
        tallest = max(
            (part for row in rows for column in row for part in column), key=lambda part: part.height
        )
        excess = math.ceil(sum(heights) - draft.frame.height)
        raise SpringError(Message("sheet.too-long", excess=excess, block=tallest.block.name))
    if left_out := len(tables.for_the_maker(report)) - draft.findings:
        warnings.warn(SpringWarning(Message("sheet.findings-left-out", count=left_out)), stacklevel=3)
    _draw(draft, rows, heights)
    return draft.canvas


def _drafts(
    layout: Layout, size: tuple[float, float], report: Report, fields: Mapping[str, str]
) -> Iterator[_Draft]:
    fonts, listed = Fonts(layout.font), len(tables.for_the_maker(report))
    for shrunk in _SHRINKING:
        canvas = Canvas(*size, fonts, max(layout.font_size * shrunk, _SMALLEST_TYPE) * POINT, layout.accent)
        yield _Draft(layout, canvas, report, fields, listed)
    serious = sum(finding.level is not Level.INFO for finding in report.findings)
    for findings in range(listed - 1, serious - 1, -1):
        yield _Draft(layout, canvas, report, fields, findings)


def _draw(draft: _Draft, rows: list[list[list[_Part]]], heights: list[float]) -> None:
    frame = draft.frame
    growing = [
        max((_GROWTH.get(p.block.kind, 0) for column in row for p in column), default=0) for row in rows
    ]
    spare = (frame.height - sum(heights)) / max(sum(growing), 1)
    top, borders = frame.top, []
    for row, columns, height, grows in zip(draft.layout.rows, rows, heights, growing, strict=True):
        left, height = frame.left, height + spare * grows
        for parts, share in zip(columns, row.widths, strict=True):
            borders += _draw_column(draft.canvas, parts, Box(left, top, share * frame.width, height))
            left += share * frame.width
        top += height
    for border in borders:
        draft.canvas.rectangle(border, _RULE)
    draft.canvas.rectangle(frame, _FRAME)


def _draw_column(canvas: Canvas, parts: list[_Part], column: Box) -> list[Box]:
    drawings = any(part.stretches for part in parts)
    weights = [part.height if part.stretches or not drawings else 0.0 for part in parts]
    spare, top = column.height - sum(part.height for part in parts), column.top
    boxes = []
    for part, weight in zip(parts, weights, strict=True):
        box = column._replace(top=top, height=part.height + spare * weight / sum(weights))
        boxes.append(box)
        top = box.bottom
        if part.title:
            heading = box._replace(height=part.title.height)
            canvas.rectangle(heading, width=0, fill=canvas.tint)
            part.title.draw(heading)
            box = box.inset(0, heading.height, 0, 0)
        part.draw(box)
    return boxes
