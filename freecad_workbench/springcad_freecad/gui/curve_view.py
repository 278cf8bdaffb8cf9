"""The load curve, from the free length on the left to solid on the right."""

import numpy as np
from PySide import QtCore, QtGui

from springcad.core.findings import Verdict
from springcad.core.ticks import round_ticks
from springcad.core.units import FORCE, LENGTH, Dimension
from springcad.rules import Report
from springcad.rules.report import WorkingPoint
from springcad_freecad.gui.notation import Notation
from springcad_freecad.gui.widgets import Qt, as_tooltip, ink, small_font
from springcad_freecad.resources import translate

_MARGIN = 6
_TICK = 3


class CurveView(QtGui.QWidget):
    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self.report: Report | None = None
        self._notation, self._length = notation, 0.0
        self._points: list[tuple[float, float]] = []  # (length, load)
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
        self.report, self._length = report, length
        self._points = report.figures.load_curve() if report else []
        self._required = [(point, report.meets(point)) for point in report.working_points] if report else []
        self.update()

    def ticks(self) -> tuple[list[float], list[float]]:
        """The lengths and the loads that the axes name."""
        (free, _), (solid, solid_load) = self._points[0], self._points[-1]
        plot, line = self._plot(), self.fontMetrics().height()
        return (
            self._ticks(solid, free, LENGTH, plot.width() / (3 * line)),
            self._ticks(0, solid_load, FORCE, plot.height() / (0.85 * line)),
        )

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
        plot, metrics, notation = self._plot(), self.fontMetrics(), self._notation
        lengths, loads = self.ticks()
        baseline = plot.bottom() + _TICK + metrics.ascent()
        unit = notation.unit(LENGTH)
        unit_x = self.width() - metrics.horizontalAdvance(unit)
        painter.drawText(QtCore.QPointF(unit_x, plot.bottom() + metrics.descent()), unit)
        painter.drawText(QtCore.QPointF(plot.left() + 2 * _TICK, metrics.ascent()), notation.unit(FORCE))
        grid = []
        for length in lengths:
            x, text = self._at(length, 0).x(), notation.number(length, LENGTH, 6)
            painter.drawText(QtCore.QPointF(x - metrics.horizontalAdvance(text) / 2, baseline), text)
            grid.append(QtCore.QLineF(x, plot.top(), x, plot.bottom() + _TICK))
        for load in loads:
            y, text = self._at(0, load).y(), notation.number(load, FORCE, 6)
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
        limit = report.figures.length_at_allowable_stress or self._points[-1][0]
        turn = (limit, self._load_at(limit))
        safe = [*(point for point in self._points if point[0] > limit), turn]
        over = [turn, *(point for point in self._points if point[0] < limit)]
        for part, role in ((safe, "accent"), (over, "warning")):
            if len(part) > 1:
                points = [self._at(*point) for point in part]
                feet = [self._at(part[end][0], 0) for end in (-1, 0)]
                painter.setPen(Qt.NoPen)
                painter.setBrush(self._ink(role, 45))
                painter.drawPolygon(QtGui.QPolygonF(points + feet))
                painter.setPen(QtGui.QPen(self._inks[role], 2))
                painter.drawPolyline(QtGui.QPolygonF(points))

    def _draw_required(self, painter: QtGui.QPainter) -> None:
        for point, is_met in self._required:
            if point.required:
                force, tolerance = point.required.force, point.tolerance or 0.0
                painter.setPen(QtGui.QPen(self._inks[self._role_of(is_met)], 2))
                low, high = (self._at(point.length, force + side * tolerance) for side in (-1, 1))
                painter.drawLine(low, high)
                for end in (low, high):
                    painter.drawLine(QtCore.QLineF(end.x() - 5, end.y(), end.x() + 5, end.y()))

    def _role_of(self, is_met: bool | None) -> str:
        """Return the colour of a required load. None is green unless the spring has passed."""
        if not is_met:
            return "error"
        if self.report and self.report.verdict is Verdict.PASSED:
            return "good"
        return "accent"

    def _draw_reading(self, painter: QtGui.QPainter) -> None:
        """A dot under the pointer, or else where the spring is shown. The corner says its figures."""
        free, solid = self._points[0][0], self._points[-1][0]
        length = self._length if self._pointer is None else free - self._pointer * (free - solid)
        painter.setPen(Qt.NoPen)
        painter.setBrush(self._inks["accent"])
        painter.drawEllipse(self._at(length, self._load_at(length)), 3.5, 3.5)
        text, role = translate("springcad", "{load} at {length}"), "accent"
        if self._pointer is None:
            length, text, role = solid, translate("springcad", "solid: {load} at {length}"), "quiet"
        quantity = self._notation.quantity
        text = text.format(load=quantity(self._load_at(length), FORCE), length=quantity(length, LENGTH))
        painter.setPen(self._inks[role])
        indent = self._plot().left() + 3 * self.fontMetrics().height()
        painter.drawText(QtCore.QPointF(indent, self.fontMetrics().ascent()), text)

    def _load_at(self, length: float) -> float:
        lengths, loads = zip(*reversed(self._points), strict=True)
        return float(np.interp(length, lengths, loads))

    def _ticks(self, low: float, high: float, dimension: Dimension, most: float) -> list[float]:
        low, high = (self._notation.to_shown(value, dimension) for value in (low, high))
        return [self._notation.from_shown(tick, dimension) for tick in round_ticks(low, high, most)]

    def _plot(self) -> QtCore.QRectF:
        metrics = self.fontMetrics()
        widest = self._notation.number(self._points[-1][1], FORCE, 2) if self._points else ""
        left = metrics.horizontalAdvance("0") * max(len(widest) + 1, 4) + _TICK
        right = metrics.horizontalAdvance(self._notation.unit(LENGTH)) + _TICK
        return QtCore.QRectF(self.rect()).adjusted(left, _MARGIN, -right, -metrics.height() - _TICK)

    def _at(self, length: float, load: float) -> QtCore.QPointF:
        plot, (free, _), (solid, solid_load) = self._plot(), self._points[0], self._points[-1]
        across = (free - length) / (free - solid)
        up = min(max(load / solid_load, 0.0), 1.04)
        return QtCore.QPointF(plot.left() + across * plot.width(), plot.bottom() - up * plot.height())

    def _ink(self, role: str, alpha: int) -> QtGui.QColor:
        faint = QtGui.QColor(self._inks[role])
        faint.setAlpha(alpha)
        return faint
