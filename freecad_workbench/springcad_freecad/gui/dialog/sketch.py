"""A small picture of a spring, which marks the dimension of the field that has the cursor."""

import re
from collections.abc import Mapping
from typing import ClassVar

import numpy as np
from PySide import QtCore, QtGui

from springcad.core.keys import key_name
from springcad.kind import AnySpring
from springcad_freecad.gui.fields.widgets import Qt, ink, small_font
from springcad_freecad.resources import translate


class Sketch(QtGui.QWidget):
    """It is not to scale. The caption is the field's accessible name.

    `SUBJECTS` say what is marked for the fields whose names fit a pattern; the first that fits holds. A
    field's property "subject" overrules them. `GRID` is the area that is drawn in, with y upwards.
    """

    SUBJECTS: ClassVar[Mapping[str, str]]
    GRID: ClassVar[QtCore.QRectF]

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("sketch")
        self.setAccessibleName(translate("springcad", "Sketch of the dimension"))
        self.setFont(small_font(self))
        self.subject = ""
        self.caption = ""
        self.field_key = ""
        self.inks = {role: ink(role) for role in ("accent", "quiet")}
        QtGui.QApplication.instance().focusChanged.connect(self._follow_cursor)

    def show_spring(self, spring: AnySpring) -> None:
        """Take what the picture shows of this very spring."""
        self.update()

    def draw_spring(self, painter: QtGui.QPainter) -> None:
        raise NotImplementedError

    def draw_subject(self, painter: QtGui.QPainter) -> None:
        """The painter has the pen and the brush for dimensions."""
        raise NotImplementedError

    def show_field(self, field: QtGui.QWidget) -> None:
        self.field_key = key_name(re.sub(r"(?<=\d)(?=[A-Z])", "_", field.objectName()))  # as in "Zone1Coils"
        fitting = (
            subject for pattern, subject in self.SUBJECTS.items() if re.search(pattern, self.field_key)
        )
        self.subject = field.property("subject") or next(fitting, "")
        self.caption = field.accessibleName() if self.subject else ""
        self.update()

    def wire_pen(self, width: float, *subjects: str) -> QtGui.QPen:
        """Return the pen for a piece of wire, which stands out for these subjects."""
        role = "accent" if self.subject in subjects else "quiet"
        return QtGui.QPen(self.inks[role], width, Qt.SolidLine, Qt.RoundCap, Qt.RoundJoin)

    def paintEvent(self, event: QtCore.QEvent) -> None:
        painter = QtGui.QPainter(self)
        try:
            painter.setRenderHint(QtGui.QPainter.Antialiasing)
            metrics = self.fontMetrics()
            painter.setPen(self.inks["accent"])
            caption = metrics.elidedText(self.caption, Qt.ElideRight, self.width())
            painter.drawText(self.rect(), Qt.AlignBottom | Qt.AlignHCenter, caption)
            room = self.height() - metrics.height()
            scale = min(self.width() / self.GRID.width(), room / self.GRID.height())
            painter.translate(self.width() / 2, room / 2)
            painter.scale(scale, -scale)
            painter.translate(-self.GRID.center())
            self.draw_spring(painter)
            painter.setBrush(self.inks["accent"])
            painter.setPen(QtGui.QPen(self.inks["accent"], 1.6))
            self.draw_subject(painter)
        finally:
            painter.end()

    def _follow_cursor(self, old: QtGui.QWidget | None, new: QtGui.QWidget | None) -> None:
        if new and self.window().isAncestorOf(new) and hasattr(new, "edited"):
            self.show_field(new)


def draw_width(painter: QtGui.QPainter, left: float, right: float, start: float, level: float) -> None:
    """Draw a level dimension, with lines to it from the height `start`."""
    for x in (left, right):
        painter.drawLine(QtCore.QLineF(x, start, x, level + 3 * np.sign(level - start)))
    draw_dimension(painter, QtCore.QPointF(left, level), QtCore.QPointF(right, level))


def draw_height(painter: QtGui.QPainter, low: float, high: float, start: float, beside: float) -> None:
    """Draw an upright dimension at x = `beside`, with lines to it from x = `start`."""
    for level in (low, high):
        painter.drawLine(QtCore.QLineF(start, level, beside + 4 * np.sign(beside - start), level))
    draw_dimension(painter, QtCore.QPointF(beside, low), QtCore.QPointF(beside, high))


def draw_dimension(painter: QtGui.QPainter, first: QtCore.QPointF, second: QtCore.QPointF) -> None:
    for tip in (first, second):
        draw_arrow(painter, (first + second) / 2, tip)


def draw_across(painter: QtGui.QPainter, centre: QtCore.QPointF, half: QtCore.QPointF) -> None:
    """Draw two arrows that point at the sides of something thin, which are `half` from its centre."""
    shaft = half * (16 / QtCore.QLineF(QtCore.QPointF(), half).length())
    draw_arrow(painter, centre + half + shaft, centre + half)
    draw_arrow(painter, centre - half - shaft, centre - half)


def draw_arrow(painter: QtGui.QPainter, tail: QtCore.QPointF, tip: QtCore.QPointF) -> None:
    back = (tail - tip) / QtCore.QLineF(tail, tip).length()
    across = QtCore.QPointF(-back.y(), back.x())
    painter.drawLine(tail, tip + back * 2)
    head = [tip + back, tip + back * 7 + across * 2, tip + back * 7 - across * 2]
    painter.drawPolygon(QtGui.QPolygonF(head))
