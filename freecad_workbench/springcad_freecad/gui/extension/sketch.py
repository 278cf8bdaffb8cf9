"""An extension spring from the side, lying down, with its bottom loop on the left."""

from typing import ClassVar

from PySide import QtCore, QtGui

from springcad.wire.keys import WIDTHS_OVER_MEAN
from springcad_freecad.gui.dialog.sketch import Sketch, draw_across, draw_arrow, draw_height, draw_width
from springcad_freecad.gui.fields.widgets import Qt

_RADIUS = 19.0
_WIRE = 5.0
_COILS = 6
# Half the length of the body.
_FREE_BODY = _COILS * (_WIRE + 1) / 2
_LOADED_BODY = 30.0
_BELOW = -33.0
_OPENING = 50  # degrees of a loop
_UNDER_LOAD = ("load", "length", "deflection", "stroke")


class ExtensionSketch(Sketch):
    GRID = QtCore.QRectF(-80, -40, 160, 80)
    SUBJECTS: ClassVar[dict[str, str]] = {
        "wire_diameter": "wire",
        "outside_diameter": "outside_diameter",
        "mean_diameter": "mean_diameter",
        "inside_diameter": "inside_diameter",
        "free_length": "free",
        "coils|coil_gap|^rate$|initial_tension": "body",
        "top_loop_height": "top_height",
        "loop_height": "bottom_height",
        "top_(loop_opening|bend_radius|ends)": "top_end",
        "loop_opening|bend_radius": "bottom_end",
        "ends$|loop_angle": "ends",
        "pin_": "pin",
        "stroke|_lengths": "stroke",
        "_force|load._tolerance|target_load|^rate": "load",
        "_distance|_length$": "length",
    }

    def draw_spring(self, painter: QtGui.QPainter) -> None:
        body = self._half_body()
        pitch = 2 * body / _COILS
        painter.setBrush(Qt.NoBrush)
        painter.setPen(self.wire_pen(_WIRE, "body"))
        for coil in range(_COILS):
            x = -body + (coil + 0.5) * pitch
            painter.drawLine(QtCore.QLineF(x - pitch / 4, -_RADIUS, x + pitch / 4, _RADIUS))
        for side, subject, start in ((-1, "bottom_end", 0), (1, "top_end", 180)):
            painter.setPen(self.wire_pen(_WIRE, subject, "ends"))
            ring = QtCore.QRectF(side * (body + _RADIUS) - _RADIUS, -_RADIUS, 2 * _RADIUS, 2 * _RADIUS)
            painter.drawArc(ring, 16 * start, 16 * (360 - _OPENING))

    def draw_subject(self, painter: QtGui.QPainter) -> None:
        body = self._half_body()
        inside = _inside_loop(body)
        widths = {
            "free": (-inside, inside),
            "length": (-inside, inside),
            "bottom_height": (-inside, -body),
            "top_height": (body, inside),
            "deflection": (2 * _inside_loop(_FREE_BODY) - inside, inside),
            "stroke": (inside - 18, inside),
        }
        if self.subject in widths:
            draw_width(painter, *widths[self.subject], 0, _BELOW)
        elif self.subject in WIDTHS_OVER_MEAN:
            radius = _RADIUS + WIDTHS_OVER_MEAN[self.subject] * _WIRE / 2
            draw_height(painter, -radius, radius, body, 72)
        elif self.subject == "wire":
            draw_across(painter, QtCore.QPointF(body + _RADIUS, _RADIUS), QtCore.QPointF(0, _WIRE / 2))
        for side in (-1, 1):
            if self.subject == "pin":
                painter.drawEllipse(QtCore.QPointF(side * (inside - 8), 0), 7, 7)
            elif self.subject == "load":
                draw_arrow(painter, QtCore.QPointF(side * (inside - 20), 0), QtCore.QPointF(side * inside, 0))

    def _half_body(self) -> float:
        if self.subject in _UNDER_LOAD:
            return _LOADED_BODY
        return _FREE_BODY


def _inside_loop(half_body: float) -> float:
    return half_body + 2 * _RADIUS - _WIRE / 2
