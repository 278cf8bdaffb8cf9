"""The load curve, from the free length on the left to solid on the right."""

from PySide import QtCore, QtGui

from springcad.core.units import FORCE, LENGTH
from springcad.rules import Report
from springcad_freecad.gui.widgets import Qt, as_tooltip, colour
from springcad_freecad.resources import translate
from springcad_freecad.units import quantity_text

_MARGIN = 6
_SAMPLES = 60


class CurveView(QtGui.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.report: Report | None = None
        self._load = 0.0
        self._pointer: float | None = None
        self._inks = {
            role: QtGui.QColor(colour(role)) for role in ("accent", "warning", "good", "error", "quiet")
        }
        text_height = self.fontMetrics().height()
        is_laptop = QtGui.QApplication.primaryScreen().availableGeometry().height() < 58 * text_height
        self.setFixedHeight(text_height * (5 if is_laptop else 9))
        self.setMouseTracking(True)
        self.setAccessibleName(translate("springcad", "Load curve"))
        text = translate(
            "springcad",
            "Load against length. Amber is over the allowed stress, bars are the required loads with their "
            "tolerances, and the dot is the spring as shown.",
        )
        self.setToolTip(as_tooltip(text))

    def show_report(self, report: Report | None, load: float) -> None:
        self.report, self._load = report, load
        self.update()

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
            painter.setRenderHint(QtGui.QPainter.Antialiasing)
            plot = self._plot()
            painter.setPen(QtGui.QPen(self._ink("quiet", 60), 1))
            for share in (0, 0.5, 1):
                y = round(plot.top() + share * plot.height()) + 0.5
                painter.drawLine(QtCore.QLineF(plot.left(), y, plot.right(), y))
            if self.report:
                self._draw_curve(painter, self.report)
                self._draw_required(painter, self.report)
                self._draw_labels(painter, self.report)
        finally:
            painter.end()

    def _draw_curve(self, painter: QtGui.QPainter, report: Report) -> None:
        figures = report.figures
        free, travel = report.spring.free_length, report.spring.free_length - figures.solid_length
        lengths = [free - travel * step / _SAMPLES for step in range(_SAMPLES + 1)]
        curve = [(length, figures.load_at(length)) for length in lengths]
        limit = figures.allowable_stress or float("inf")
        safe = sum(figures.stress_at(load) <= limit for _, load in curve)
        for part, role in ((curve[:safe], "accent"), (curve[safe - 1 :], "warning")):
            if len(part) > 1:
                points = [self._at(report, *point) for point in part]
                feet = [self._at(report, part[end][0], 0) for end in (-1, 0)]
                painter.setPen(Qt.NoPen)
                painter.setBrush(self._ink(role, 45))
                painter.drawPolygon(QtGui.QPolygonF(points + feet))
                painter.setPen(QtGui.QPen(self._ink(role), 2))
                painter.drawPolyline(QtGui.QPolygonF(points))

    def _draw_required(self, painter: QtGui.QPainter, report: Report) -> None:
        for point in report.working_points:
            if point.required:
                force, tolerance = point.required.force, point.tolerance or 0.0
                met = abs(point.load - force) <= tolerance + 1e-9 * force
                painter.setPen(QtGui.QPen(self._ink("good" if met else "error"), 2))
                low, high = (self._at(report, point.length, force + side * tolerance) for side in (-1, 1))
                painter.drawLine(low, high)
                for end in (low, high):
                    painter.drawLine(QtCore.QLineF(end.x() - 4, end.y(), end.x() + 4, end.y()))

    def _draw_labels(self, painter: QtGui.QPainter, report: Report) -> None:
        figures, plot, free = report.figures, self._plot(), report.spring.free_length
        length = figures.length_at(self._load)
        if self._pointer is not None:
            length = free - self._pointer * (free - figures.solid_length)
        load = figures.load_at(length)
        painter.setPen(Qt.NoPen)
        painter.setBrush(self._ink("accent"))
        painter.drawEllipse(self._at(report, length, load), 4, 4)
        axis = QtCore.QRectF(plot.left(), plot.bottom(), plot.width(), self.height() - plot.bottom())
        reading = translate("springcad", "{load} at {length}")
        solid = reading.format(
            load=quantity_text(figures.solid_load, FORCE), length=quantity_text(figures.solid_length, LENGTH)
        )
        if self._pointer is None:
            painter.setPen(self._ink("quiet"))
            _write(
                painter,
                axis,
                0,
                translate("springcad", "free: {length}").format(length=quantity_text(free, LENGTH)),
            )
            _write(painter, axis, 1, translate("springcad", "solid: {reading}").format(reading=solid))
        else:
            painter.setPen(self._ink("accent"))
            text = reading.format(load=quantity_text(load, FORCE), length=quantity_text(length, LENGTH))
            _write(painter, axis, self._pointer, text)

    def _plot(self) -> QtCore.QRectF:
        return QtCore.QRectF(self.rect()).adjusted(
            _MARGIN, _MARGIN, -_MARGIN, -self.fontMetrics().height() - 3
        )

    def _at(self, report: Report, length: float, load: float) -> QtCore.QPointF:
        plot, figures, free = self._plot(), report.figures, report.spring.free_length
        across = (free - length) / (free - figures.solid_length)
        up = min(max(load / figures.solid_load, 0.0), 1.04)
        return QtCore.QPointF(plot.left() + across * plot.width(), plot.bottom() - up * plot.height())

    def _ink(self, role: str, alpha: int = 255) -> QtGui.QColor:
        ink = QtGui.QColor(self._inks[role])
        ink.setAlpha(alpha)
        return ink


def _write(painter: QtGui.QPainter, strip: QtCore.QRectF, across: float, text: str) -> None:
    """`across` runs from 0 for flush left to 1 for flush right."""
    metrics = painter.fontMetrics()
    x = strip.left() + across * (strip.width() - metrics.horizontalAdvance(text))
    painter.drawText(QtCore.QPointF(x, strip.bottom() - metrics.descent()), text)
