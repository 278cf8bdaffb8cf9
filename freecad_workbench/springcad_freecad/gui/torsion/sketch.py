"""A torsion spring along its axis, with its bottom leg level and its top leg upright."""

import math
from typing import ClassVar

from PySide import QtCore, QtGui

from springcad.wire.keys import WIDTHS_OVER_MEAN
from springcad_freecad.gui.dialog.sketch import Sketch, draw_across, draw_arrow, draw_height, draw_width
from springcad_freecad.gui.fields.widgets import Qt

_RADIUS = 20.0
_WIRE = 5.0
_LEG = 58.0
_ARM = 42.0
_WOUND = 40.0  # degrees, by which the top leg is turned towards the other
_BELOW = -34.0
_UNDER_LOAD = ("load", "angle", "stroke")


class TorsionSketch(Sketch):
    GRID = QtCore.QRectF(-48, -40, 120, 104)
    SUBJECTS: ClassVar[dict[str, str]] = {
        "wire_(diameter|width|thickness)|side_ratio": "wire",
        "outside_diameter": "outside_diameter",
        "mean_diameter": "mean_diameter",
        "inside_diameter": "inside_diameter",
        "coils|coil_gap|body_length|double|bridge": "body",
        "top_leg_length": "top_length",
        "leg_length": "bottom_length",
        "top_load_arm": "top_arm",
        "load_arm": "bottom_arm",
        "top_legs": "top_leg",
        "legs$|bend_radius": "legs",
        "free_angle|leg_position": "free",
        "arbor": "arbor",
        "hole": "hole",
        "stroke|working_angles": "stroke",
        "_force|load._tolerance|torque|direction|^rate": "load",
        "angle": "angle",
    }

    def draw_spring(self, painter: QtGui.QPainter) -> None:
        painter.setBrush(Qt.NoBrush)
        painter.setPen(self.wire_pen(_WIRE, "body"))
        painter.drawEllipse(QtCore.QPointF(), _RADIUS, _RADIUS)
        painter.setPen(self.wire_pen(_WIRE, "legs"))
        painter.drawLine(QtCore.QLineF(0, -_RADIUS, _LEG, -_RADIUS))
        painter.setPen(self.wire_pen(_WIRE, "legs", "top_leg"))
        wound = _WOUND if self.subject in _UNDER_LOAD else 0
        painter.drawLine(_on_top_leg(0, wound), _on_top_leg(_LEG, wound))

    def draw_subject(self, painter: QtGui.QPainter) -> None:
        subject = self.subject
        bottom = {"bottom_length": _LEG, "bottom_arm": _ARM}
        top = {"top_length": _LEG, "top_arm": _ARM}
        if subject in bottom:
            draw_width(painter, 0, bottom[subject], -_RADIUS, _BELOW)
        elif subject in top:
            draw_height(painter, 0, top[subject], -_RADIUS, -38)
        elif subject in WIDTHS_OVER_MEAN:
            radius = _RADIUS + WIDTHS_OVER_MEAN[subject] * _WIRE / 2
            draw_width(painter, -radius, radius, 0, _BELOW)
        elif subject == "wire":
            draw_across(painter, QtCore.QPointF(_ARM, -_RADIUS), QtCore.QPointF(0, _WIRE / 2))
        elif subject == "arbor":
            painter.drawEllipse(QtCore.QPointF(), _RADIUS - _WIRE - 1, _RADIUS - _WIRE - 1)
        elif subject == "hole":
            painter.setBrush(Qt.NoBrush)
            painter.drawEllipse(QtCore.QPointF(), _RADIUS + _WIRE + 1, _RADIUS + _WIRE + 1)
        elif subject == "free":
            _draw_swing(painter, 0, 130)
        elif subject in _UNDER_LOAD:
            _draw_swing(painter, 0, _WOUND)
            painter.setPen(QtGui.QPen(self.inks["quiet"], 1.2, Qt.DashLine))
            painter.drawLine(_on_top_leg(0, 0), _on_top_leg(_LEG, 0))


def _on_top_leg(along: float, wound: float) -> QtCore.QPointF:
    """Return a point of the top leg, when that is turned clockwise by so many degrees."""
    sine = math.sin(math.radians(wound))
    cosine = math.cos(math.radians(wound))
    return QtCore.QPointF(along * sine - _RADIUS * cosine, along * cosine + _RADIUS * sine)


def _draw_swing(painter: QtGui.QPainter, first: float, last: float) -> None:
    """Draw an arrow along the way that the top leg takes."""
    steps = 12
    points = [_on_top_leg(_ARM + 6, first + (last - first) * step / steps) for step in range(steps + 1)]
    painter.drawPolyline(QtGui.QPolygonF(points[:-1]))
    draw_arrow(painter, points[-3], points[-1])
