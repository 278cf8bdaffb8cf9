"""The load curve, from the free length on the left to solid on the right."""

from typing import NamedTuple

import numpy as np
from PySide import QtCore, QtGui

from springcad.checks.findings import Verdict
from springcad.compression.rules.report import Report, WorkingPoint
from springcad.core.ticks import round_ticks
from springcad.core.units import FORCE, LENGTH, Dimension
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.gui.fields.widgets import Qt, as_tooltip, ink, small_font
from springcad_freecad.resources import translate

_MARGIN = 6
_TICK = 3
_BAR_END = 5  # half its width
_DOT = 3.5


class _Point(NamedTuple):
    length: float
    load: float


class CurveView(QtGui.QWidget):
    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self.report: Report | None = None
        self._notation = notation
        self._length = 0.0
        self._points: list[_Point] = []
        self._required: list[tuple[WorkingPoint, bool | None]] = []
        self._pointer: float | None = None
        self._inks = {role: ink(role) for role in ("accent", "warning", "good", "error", "quiet")}
        self.setObjectName("curve")
        self.setFont(small_font(self))
        self.setMouseTracking(True)
        self.setAccessibleName(translate("springcad", "Load curve"))
        text = translate(
            "springcad",
            "One spring's load against length. Amber is over the stress limit, bars are the required "
            "loads with their tolerances, and the dot is the spring as shown.",
        )
        self.setToolTip(as_tooltip(text))

    def show_report(self, report: Report | None, length: float = 0.0) -> None:
        self.report = report
        self._length = length
        self._points = []
        self._required = []
        if report:
            self._points = [_Point(*point) for point in report.figures.load_curve()]
            self._required = [(point, report.meets(point)) for point in report.working_points]
        self.update()

    def ticks(self) -> tuple[list[float], list[float]]:
        """Return the lengths and the loads that the axes name."""
        plot = self._plot()
        line = self.fontMetrics().height()
        lengths = self._ticks(self._solid.length, self._free.length, LENGTH, plot.width() / (3 * line))
        loads = self._ticks(0, self._solid.load, FORCE, plot.height() / (0.85 * line))
        return lengths, loads

    @property
    def _free(self) -> _Point:
        return self._points[0]

    @property
    def _solid(self) -> _Point:
        return self._points[-1]

    def mouseMoveEvent(self, event: QtCore.QEvent) -> None:
        x = self.mapFromGlobal(QtGui.QCursor.pos()).x()
        self._pointer = min(max((x - self._plot().left()) / self._plot().width(), 0.0), 1.0)
        self.update()

    def leaveEvent(self, event: QtCore.QEvent) -> None:
        self._pointer = None
        self.update()

    def paintEvent(self, event: QtCore.QEvent) -> None:
        painter = QtGui.QPainter(self)
        try:
            plot = self._plot()
            painter.setPen(self._inks["quiet"])
            painter.drawPolyline(QtGui.QPolygonF([plot.topLeft(), plot.bottomLeft(), plot.bottomRight()]))
            if self.report:
                self._draw_axes(painter)
                painter.setRenderHint(QtGui.QPainter.Antialiasing)
                self._draw_curve(painter, self.report)
                self._draw_required(painter)
                self._draw_reading(painter)
        finally:
            painter.end()

    def _draw_axes(self, painter: QtGui.QPainter) -> None:
        plot = self._plot()
        metrics = self.fontMetrics()
        notation = self._notation
        lengths, loads = self.ticks()
        baseline = plot.bottom() + _TICK + metrics.ascent()
        unit = notation.unit(LENGTH)
        unit_x = self.width() - metrics.horizontalAdvance(unit)
        painter.drawText(QtCore.QPointF(unit_x, plot.bottom() + metrics.descent()), unit)
        painter.drawText(QtCore.QPointF(plot.left() + 2 * _TICK, metrics.ascent()), notation.unit(FORCE))
        grid = []
        for length in lengths:
            x = self._at(length, 0).x()
            text = notation.number(length, LENGTH, 6)
            painter.drawText(QtCore.QPointF(x - metrics.horizontalAdvance(text) / 2, baseline), text)
            grid.append(QtCore.QLineF(x, plot.top(), x, plot.bottom() + _TICK))
        for load in loads:
            y = self._at(0, load).y()
            text = notation.number(load, FORCE, 6)
            x = plot.left() - 2 * _TICK - metrics.horizontalAdvance(text)
            painter.drawText(QtCore.QPointF(x, y + metrics.capHeight() / 2), text)
            grid.append(QtCore.QLineF(plot.left() - _TICK, y, plot.right(), y))
        painter.setPen(self._ink("quiet", 50))
        caption = QtCore.QRect(round(plot.left()) + 1, 0, round(0.6 * plot.width()), metrics.height())
        painter.setClipRegion(QtGui.QRegion(self.rect()).subtracted(QtGui.QRegion(caption)))
        for line in grid:
            painter.drawLine(line)
        painter.setClipping(False)

    def _draw_curve(self, painter: QtGui.QPainter, report: Report) -> None:
        limit = report.figures.length_at_allowable_stress or self._solid.length
        at_limit = _Point(limit, self._load_at(limit))
        safe = [point for point in self._points if point.length > limit]
        over = [point for point in self._points if point.length < limit]
        self._draw_stretch(painter, [*safe, at_limit], "accent")
        self._draw_stretch(painter, [at_limit, *over], "warning")

    def _draw_stretch(self, painter: QtGui.QPainter, stretch: list[_Point], role: str) -> None:
        if len(stretch) < 2:
            return
        points = [self._at(*point) for point in stretch]
        feet = [self._at(stretch[-1].length, 0), self._at(stretch[0].length, 0)]
        painter.setPen(Qt.NoPen)
        painter.setBrush(self._ink(role, 45))
        painter.drawPolygon(QtGui.QPolygonF(points + feet))
        painter.setPen(QtGui.QPen(self._inks[role], 2))
        painter.drawPolyline(QtGui.QPolygonF(points))

    def _draw_required(self, painter: QtGui.QPainter) -> None:
        for point, is_met in self._required:
            if not point.required:
                continue
            tolerance = point.tolerance or 0.0
            low = self._at(point.length, point.required.force - tolerance)
            high = self._at(point.length, point.required.force + tolerance)
            painter.setPen(QtGui.QPen(self._inks[self._role_of(is_met)], 2))
            painter.drawLine(low, high)
            for end in (low, high):
                painter.drawLine(QtCore.QLineF(end.x() - _BAR_END, end.y(), end.x() + _BAR_END, end.y()))

    def _role_of(self, is_met: bool | None) -> str:
        """Return the colour of a required load. None is green unless the spring has passed."""
        if not is_met:
            return "error"
        if self.report and self.report.verdict is Verdict.PASSED:
            return "good"
        return "accent"

    def _draw_reading(self, painter: QtGui.QPainter) -> None:
        """Draw a dot under the pointer, or else where the spring is shown, and figures in the corner."""
        if self._pointer is None:
            dot = self._length
            named = self._solid.length
            text = translate("springcad", "solid: {load} at {length}")
            role = "quiet"
        else:
            dot = self._free.length - self._pointer * (self._free.length - self._solid.length)
            named = dot
            text = translate("springcad", "{load} at {length}")
            role = "accent"
        painter.setPen(Qt.NoPen)
        painter.setBrush(self._inks["accent"])
        painter.drawEllipse(self._at(dot, self._load_at(dot)), _DOT, _DOT)
        quantity = self._notation.quantity
        text = text.format(load=quantity(self._load_at(named), FORCE), length=quantity(named, LENGTH))
        painter.setPen(self._inks[role])
        indent = self._plot().left() + 3 * self.fontMetrics().height()
        painter.drawText(QtCore.QPointF(indent, self.fontMetrics().ascent()), text)

    def _load_at(self, length: float) -> float:
        lengths, loads = zip(*reversed(self._points), strict=True)
        return float(np.interp(length, lengths, loads))

    def _ticks(self, low: float, high: float, dimension: Dimension, most: float) -> list[float]:
        notation = self._notation
        ticks = round_ticks(notation.to_shown(low, dimension), notation.to_shown(high, dimension), most)
        return [notation.from_shown(tick, dimension) for tick in ticks]

    def _plot(self) -> QtCore.QRectF:
        metrics = self.fontMetrics()
        widest = self._notation.number(self._solid.load, FORCE, 2) if self._points else ""
        left = metrics.horizontalAdvance("0") * max(len(widest) + 1, 4) + _TICK
        right = metrics.horizontalAdvance(self._notation.unit(LENGTH)) + _TICK
        return QtCore.QRectF(self.rect()).adjusted(left, _MARGIN, -right, -metrics.height() - _TICK)

    def _at(self, length: float, load: float) -> QtCore.QPointF:
        plot = self._plot()
        across = (self._free.length - length) / (self._free.length - self._solid.length)
        up = min(max(load / self._solid.load, 0.0), 1.04)
        return QtCore.QPointF(plot.left() + across * plot.width(), plot.bottom() - up * plot.height())

    def _ink(self, role: str, alpha: int) -> QtGui.QColor:
        faint = QtGui.QColor(self._inks[role])
        faint.setAlpha(alpha)
        return faint
