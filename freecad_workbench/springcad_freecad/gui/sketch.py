"""A small section through a spring, which marks the dimension of the field that has the cursor."""

import re

import numpy as np
from PySide import QtCore, QtGui

from springcad.core.keys import key_name
from springcad.model.resolve import as_tuple
from springcad.model.spring import Spring
from springcad_freecad.gui.widgets import Qt, ink, small_font
from springcad_freecad.resources import translate

# The drawing is not to scale. Its grid has the axis at x = 0 and the bottom seat at y = 0, with y upwards.
_GRID = QtCore.QRectF(-62, -15, 136, 110)
_RADIUS, _WIRE, _FREE, _LOADED, _SOLID = 36.0, 12.0, 88.0, 68.0, 48.0
_COILS = 4
_BESIDE, _BELOW = 60.0, -9.0  # where dimension lines run
_END_COIL = 0.55  # a reduced end coil's share of the diameter

# What is marked for the fields whose names fit a pattern. The first that fits holds.
_SUBJECTS = {
    "wire_(diameter|width)|side_ratio": "wire",
    "wire_thickness|corner_radius|keystone": "thickness",
    "top_end_diameter": "top_end",
    "end_diameter": "bottom_end",
    "outside_diameter": "outside",
    "mean_diameter": "mean",
    "inside_diameter": "inside",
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
    "_force|load._tolerance|target_load": "load",
    "_distance|target_length": "length",
}


class Sketch(QtGui.QWidget):
    """The caption is the field's accessible name. A field's property "subject" overrules `_SUBJECTS`."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("sketch")
        self.setAccessibleName(translate("springcad", "Sketch of the dimension"))
        self.setFont(small_font(self))
        self.subject, self.caption = "", ""
        self._profile, self._is_round = [1.0], True
        self._diameter_number, self._widths_over_mean = 0, 1
        self._inks = {role: ink(role) for role in ("accent", "quiet")}
        QtGui.QApplication.instance().focusChanged.connect(self._follow_cursor)

    def show_spring(self, spring: Spring, widths_over_mean: int) -> None:
        """`widths_over_mean` is 1, 0 or -1 if the given diameter is the outside, mean or inside one."""
        diameters = as_tuple(spring.mean_diameter)
        self._profile = [max(diameter / max(diameters), 0.45) for diameter in diameters]
        self._is_round, self._widths_over_mean = spring.wire.is_round, widths_over_mean
        self.update()

    def show_field(self, field: QtGui.QWidget) -> None:
        name = key_name(field.objectName().replace("Coils", "_coils").replace("Pitch", "_pitch")).replace(
            "__", "_"
        )
        subject = next((subject for pattern, subject in _SUBJECTS.items() if re.search(pattern, name)), "")
        self.subject = field.property("subject") or subject
        self.caption = field.accessibleName() if self.subject else ""
        number = re.fullmatch(r"diameter(\d+)", name)
        self._diameter_number = int(number[1]) if number else 0
        self.update()

    def paintEvent(self, event: QtCore.QEvent) -> None:
        painter = QtGui.QPainter(self)
        try:
            painter.setRenderHint(QtGui.QPainter.Antialiasing)
            metrics = self.fontMetrics()
            painter.setPen(self._inks["accent"])
            caption = metrics.elidedText(self.caption, Qt.ElideRight, self.width())
            painter.drawText(self.rect(), Qt.AlignBottom | Qt.AlignHCenter, caption)
            room = self.height() - metrics.height()
            scale = min(self.width() / _GRID.width(), room / _GRID.height())
            painter.translate(self.width() / 2, room / 2)
            painter.scale(scale, -scale)
            painter.translate(-_GRID.center())
            self._draw_spring(painter)
            self._draw_subject(painter)
        finally:
            painter.end()

    def _follow_cursor(self, old: QtGui.QWidget | None, new: QtGui.QWidget | None) -> None:
        if new and self.window().isAncestorOf(new) and hasattr(new, "edited"):
            self.show_field(new)

    def _length(self) -> float:
        if self.subject in ("load", "length", "deflection", "stroke"):
            return _LOADED
        return _SOLID if self.subject == "solid" else _FREE

    def _centres(self) -> list[QtCore.QPointF]:
        """Of the wire at each half turn, from the bottom tip: left, right, left and so on."""
        turns = np.arange(2 * _COILS + 1) / 2
        length = self._length()
        heights = np.interp(turns, [0, 1, _COILS - 1, _COILS], [0, _WIRE, length - _WIRE, length])
        profile = [1.0, 0.6] if self.subject == "further" and len(self._profile) == 1 else self._profile
        radii = _RADIUS * np.interp(turns, np.linspace(1, _COILS - 1, len(profile)), profile)
        if self.subject in ("bottom_end", "top_end"):
            from_tip = turns if self.subject == "bottom_end" else _COILS - turns
            radii *= np.interp(from_tip, [0.5, 1.25], [_END_COIL, 1])
        sides = np.resize([-1, 1], len(turns))
        return [QtCore.QPointF(x, y) for x, y in zip(sides * radii, heights, strict=True)]

    def _draw_spring(self, painter: QtGui.QPainter) -> None:
        centres = self._centres()
        halves, last = set(range(2 * _COILS)), 2 * _COILS - 1
        ends = {0, 1, last - 1, last}
        marked = {"total": halves, "active": halves - ends, "closed": ends, "top_closed": {last - 1, last}}
        painter.setClipRect(QtCore.QRectF(_GRID.left(), 0, _GRID.width(), self._length()))  # ground ends
        for half in sorted(halves):
            is_marked = half in marked.get(self.subject, ())
            colour = QtGui.QColor(self._inks["accent" if is_marked else "quiet"])
            colour.setAlpha(50 if half % 2 else 100)
            painter.setPen(QtGui.QPen(colour, 0.6 * _WIRE, Qt.SolidLine, Qt.FlatCap))
            painter.drawLine(centres[half], centres[half + 1])
        painter.setPen(Qt.NoPen)
        for half, centre in enumerate(centres):
            is_marked = min(half, last) in marked.get(self.subject, ())
            painter.setBrush(self._inks["accent" if is_marked else "quiet"])
            corner = _WIRE / 2 if self._is_round and self.subject != "thickness" else 1
            section = QtCore.QRectF(centre.x() - _WIRE / 2, centre.y() - _WIRE / 2, _WIRE, _WIRE)
            painter.drawRoundedRect(section, corner, corner)
        painter.setClipping(False)

    def _draw_subject(self, painter: QtGui.QPainter) -> None:
        painter.setBrush(self._inks["accent"])
        painter.setPen(QtGui.QPen(self._inks["accent"], 1.6))
        subject, centres, half = self.subject, self._centres(), _WIRE / 2
        wire, over_mean = centres[5], {"outside": 1, "mean": 0, "inside": -1}
        heights = {
            "free": (0, _FREE),
            "solid": (0, _SOLID),
            "length": (0, _LOADED),
            "deflection": (_LOADED, _FREE),
            "stroke": (_SOLID, _LOADED),
            "pitch": (centres[3].y(), wire.y()),
        }
        if subject in heights:
            _height(painter, *heights[subject], wire.x())
        elif subject in over_mean:
            _diameter(painter, centres[1].x() + over_mean[subject] * half, centres[2].y(), _BELOW)
        elif subject in ("further", "bottom_end", "top_end"):
            share = (
                (self._diameter_number - 1) / max(len(self._profile) - 1, 1) if self._diameter_number else 1
            )
            place = {"bottom_end": 1, "top_end": -2}.get(subject, 2 + round(min(share, 1) * (2 * _COILS - 4)))
            level = (
                _BELOW if place == 1 else _FREE + 4 if place in (-2, 2 * _COILS - 2) else centres[place].y()
            )
            _diameter(
                painter, abs(centres[place].x()) + self._widths_over_mean * half, centres[place].y(), level
            )
        elif subject in ("wire", "thickness"):
            step = QtCore.QPointF(1, 0) if subject == "wire" else QtCore.QPointF(0, 1)
            for side in (-1, 1):
                _arrow(painter, wire + step * side * (half + 16), wire + step * side * half)
        elif subject in ("hole", "rod"):
            radius = _RADIUS + half + 3 if subject == "hole" else _RADIUS * min(self._profile) - half - 3
            walls = [(radius, 8), (-radius - 8, 8)] if subject == "hole" else [(-radius, 2 * radius)]
            shade = QtGui.QColor(self._inks["accent"])
            shade.setAlpha(110)
            for left, width in walls:
                painter.fillRect(QtCore.QRectF(left, 0, width, _FREE), shade)
            _diameter(painter, radius, 0, _BELOW)
        if subject in ("load", "length", "deflection", "stroke"):
            _arrow(painter, QtCore.QPointF(0, _FREE), QtCore.QPointF(0, _LOADED))
            painter.drawLine(QtCore.QLineF(-_RADIUS - half, _LOADED, _RADIUS + half, _LOADED))
            painter.setPen(QtGui.QPen(self._inks["quiet"], 0.8, Qt.DashLine))
            painter.drawLine(QtCore.QLineF(-_RADIUS - half, _FREE, _RADIUS + half, _FREE))


def _height(painter: QtGui.QPainter, low: float, high: float, start: float) -> None:
    for level in (low, high):
        painter.drawLine(QtCore.QLineF(start, level, _BESIDE + 4, level))
    _dimension(painter, QtCore.QPointF(_BESIDE, low), QtCore.QPointF(_BESIDE, high))


def _diameter(painter: QtGui.QPainter, radius: float, start: float, level: float) -> None:
    for x in (-radius, radius):
        painter.drawLine(QtCore.QLineF(x, start, x, level + 3 * np.sign(level - start)))
    _dimension(painter, QtCore.QPointF(-radius, level), QtCore.QPointF(radius, level))


def _dimension(painter: QtGui.QPainter, first: QtCore.QPointF, second: QtCore.QPointF) -> None:
    for tip in (first, second):
        _arrow(painter, (first + second) / 2, tip)


def _arrow(painter: QtGui.QPainter, tail: QtCore.QPointF, tip: QtCore.QPointF) -> None:
    back = (tail - tip) / QtCore.QLineF(tail, tip).length()
    across = QtCore.QPointF(-back.y(), back.x())
    painter.drawLine(tail, tip + back * 2)
    painter.drawPolygon(
        QtGui.QPolygonF([tip + back, tip + back * 7 + across * 2, tip + back * 7 - across * 2])
    )
