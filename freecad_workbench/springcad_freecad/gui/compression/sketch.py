"""A section through a compression spring, standing on its bottom seat."""

import re

import numpy as np
from PySide import QtCore, QtGui

from springcad.compression.spring import Spring
from springcad.wire.keys import WIDTHS_OVER_MEAN
from springcad.wire.resolving import as_tuple
from springcad_freecad.gui.dialog.sketch import Sketch, draw_across, draw_arrow, draw_height, draw_width
from springcad_freecad.gui.fields.widgets import Qt

# The grid has the axis at x = 0 and the bottom seat at y = 0, with y upwards.
_GRID = QtCore.QRectF(-62, -15, 136, 110)
_RADIUS = 36.0
_WIRE = 12.0
_FREE = 88.0
_LOADED = 68.0
_SOLID = 48.0
_COILS = 4
_HALF_TURNS = 2 * _COILS
# Where dimension lines run.
_BESIDE = 60.0
_BELOW = -9.0
_END_COIL = 0.55  # a reduced end coil's share of the diameter

_SUBJECTS = {
    "wire_(diameter|width)|side_ratio": "wire",
    "wire_thickness|corner_radius|keystone": "thickness",
    "top_end_diameter": "top_end",
    "end_diameter": "bottom_end",
    "outside_diameter": "outside_diameter",
    "mean_diameter": "mean_diameter",
    "inside_diameter": "inside_diameter",
    r"diameter\d|taper": "further",
    "hole_diameter": "hole",
    "rod_diameter": "rod",
    "free_length": "free",
    "solid_length": "solid",
    "pitch$": "pitch",
    r"active_coils|zone\d+_coils|pitch_zones|constant_rate": "active",
    "total_coils": "total",
    "top_(ends|closed_coils)": "top_closed",
    "ends$|closed_coils": "closed",
    "stroke|_lengths": "stroke",
    "_force|load._tolerance|target_load|^rate": "load",
    "_distance|target_length": "length",
}
_UNDER_LOAD = ("load", "length", "deflection", "stroke")
_ALL_HALVES = set(range(_HALF_TURNS))
_BOTTOM_HALVES = {0, 1}
_TOP_HALVES = {_HALF_TURNS - 2, _HALF_TURNS - 1}
_MARKED_HALVES = {
    "total": _ALL_HALVES,
    "active": _ALL_HALVES - _BOTTOM_HALVES - _TOP_HALVES,
    "closed": _BOTTOM_HALVES | _TOP_HALVES,
    "top_closed": _TOP_HALVES,
}


class CompressionSketch(Sketch):
    GRID = _GRID
    SUBJECTS = _SUBJECTS

    def __init__(self) -> None:
        super().__init__()
        self._profile = [1.0]
        self._is_round = True
        self._widths_over_mean = 1

    def show_spring(self, spring: Spring) -> None:
        diameters = as_tuple(spring.mean_diameter)
        self._profile = [max(diameter / max(diameters), 0.45) for diameter in diameters]
        self._is_round = spring.wire.is_round
        self._widths_over_mean = next(
            widths for key, widths in WIDTHS_OVER_MEAN.items() if key in spring.given
        )
        self.update()

    def _length(self) -> float:
        if self.subject in _UNDER_LOAD:
            return _LOADED
        if self.subject == "solid":
            return _SOLID
        return _FREE

    def _centres(self) -> list[QtCore.QPointF]:
        """Return the wire's centre at each half turn, from the bottom tip: left, right, left and so on."""
        turns = np.arange(_HALF_TURNS + 1) / 2
        length = self._length()
        heights = np.interp(turns, [0, 1, _COILS - 1, _COILS], [0, _WIRE, length - _WIRE, length])
        profile = self._profile
        if self.subject == "further" and len(profile) == 1:
            profile = [1.0, 0.6]
        radii = _RADIUS * np.interp(turns, np.linspace(1, _COILS - 1, len(profile)), profile)
        from_tip = {"bottom_end": turns, "top_end": _COILS - turns}
        if self.subject in from_tip:
            radii *= np.interp(from_tip[self.subject], [0.5, 1.25], [_END_COIL, 1])
        sides = np.resize([-1, 1], len(turns))
        return [QtCore.QPointF(x, y) for x, y in zip(sides * radii, heights, strict=True)]

    def draw_spring(self, painter: QtGui.QPainter) -> None:
        centres = self._centres()
        painter.setClipRect(QtCore.QRectF(_GRID.left(), 0, _GRID.width(), self._length()))  # ground ends
        for half in range(_HALF_TURNS):
            colour = self._ink_of(half)
            is_behind = half % 2 == 1
            colour.setAlpha(50 if is_behind else 100)
            painter.setPen(QtGui.QPen(colour, 0.6 * _WIRE, Qt.SolidLine, Qt.FlatCap))
            painter.drawLine(centres[half], centres[half + 1])
        is_round = self._is_round and self.subject != "thickness"
        corner = _WIRE / 2 if is_round else 1
        painter.setPen(Qt.NoPen)
        for half, centre in enumerate(centres):
            painter.setBrush(self._ink_of(min(half, _HALF_TURNS - 1)))
            section = QtCore.QRectF(centre.x() - _WIRE / 2, centre.y() - _WIRE / 2, _WIRE, _WIRE)
            painter.drawRoundedRect(section, corner, corner)
        painter.setClipping(False)
        painter.setPen(QtGui.QPen(self.inks["quiet"], 1.2))
        for level, radius in ((0.0, -centres[0].x()), (self._length(), -centres[-1].x())):
            painter.drawLine(QtCore.QLineF(-radius - _WIRE, level, radius + _WIRE, level))

    def _ink_of(self, half_turn: int) -> QtGui.QColor:
        if half_turn in _MARKED_HALVES.get(self.subject, ()):
            return QtGui.QColor(self.inks["accent"])
        return QtGui.QColor(self.inks["quiet"])

    def draw_subject(self, painter: QtGui.QPainter) -> None:
        subject = self.subject
        centres = self._centres()
        wire = centres[5]
        heights = {
            "free": (0, _FREE),
            "solid": (0, _SOLID),
            "length": (0, _LOADED),
            "deflection": (_LOADED, _FREE),
            "stroke": (_SOLID, _LOADED),
            "pitch": (centres[3].y(), wire.y()),
        }
        if subject in heights:
            draw_height(painter, *heights[subject], wire.x(), _BESIDE)
        elif subject in WIDTHS_OVER_MEAN:
            radius = centres[1].x() + WIDTHS_OVER_MEAN[subject] * _WIRE / 2
            _diameter(painter, radius, centres[2].y(), _BELOW)
        elif subject in ("further", "bottom_end", "top_end"):
            self._draw_other_diameter(painter, centres)
        elif subject == "wire":
            draw_across(painter, wire, QtCore.QPointF(_WIRE / 2, 0))
        elif subject == "thickness":
            draw_across(painter, wire, QtCore.QPointF(0, _WIRE / 2))
        elif subject in ("hole", "rod"):
            self._draw_guide(painter)
        if subject in _UNDER_LOAD:
            self._draw_load(painter)

    def _draw_other_diameter(self, painter: QtGui.QPainter, centres: list[QtCore.QPointF]) -> None:
        share = 1.0  # of the way from the bottom diameter to the top one
        numbered = re.fullmatch(r"diameter(\d+)", self.field_key)
        if numbered:
            share = min((int(numbered[1]) - 1) / max(len(self._profile) - 1, 1), 1)
        places = {
            "bottom_end": 1,
            "top_end": _HALF_TURNS - 1,
            "further": 2 + round(share * (_HALF_TURNS - 4)),
        }
        place = places[self.subject]
        centre = centres[place]
        level = centre.y()
        if place == 1:
            level = _BELOW
        elif place in _TOP_HALVES:
            level = _FREE + 4
        _diameter(painter, abs(centre.x()) + self._widths_over_mean * _WIRE / 2, centre.y(), level)

    def _draw_guide(self, painter: QtGui.QPainter) -> None:
        if self.subject == "hole":
            radius = _RADIUS + _WIRE / 2 + 3
            walls = [QtCore.QRectF(radius, 0, 8, _FREE), QtCore.QRectF(-radius - 8, 0, 8, _FREE)]
        else:
            radius = _RADIUS * min(self._profile) - _WIRE / 2 - 3
            walls = [QtCore.QRectF(-radius, 0, 2 * radius, _FREE)]
        shade = QtGui.QColor(self.inks["accent"])
        shade.setAlpha(110)
        for wall in walls:
            painter.fillRect(wall, shade)
        _diameter(painter, radius, 0, _BELOW)

    def _draw_load(self, painter: QtGui.QPainter) -> None:
        outside = _RADIUS + _WIRE / 2
        draw_arrow(painter, QtCore.QPointF(0, _FREE), QtCore.QPointF(0, _LOADED))
        painter.drawLine(QtCore.QLineF(-outside, _LOADED, outside, _LOADED))
        painter.setPen(QtGui.QPen(self.inks["quiet"], 0.8, Qt.DashLine))
        painter.drawLine(QtCore.QLineF(-outside, _FREE, outside, _FREE))


def _diameter(painter: QtGui.QPainter, radius: float, start: float, level: float) -> None:
    draw_width(painter, -radius, radius, start, level)
