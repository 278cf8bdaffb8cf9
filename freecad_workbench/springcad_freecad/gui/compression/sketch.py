"""A small section through a spring, which marks the dimension of the field that has the cursor."""

import re

import numpy as np
from PySide import QtCore, QtGui

from springcad.compression.spring import Spring
from springcad.core.keys import key_name
from springcad.wire.resolving import as_tuple
from springcad_freecad.gui.fields.widgets import Qt, ink, small_font
from springcad_freecad.resources import translate

# The drawing is not to scale. Its grid has the axis at x = 0 and the bottom seat at y = 0, with y upwards.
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
_UNDER_LOAD = ("load", "length", "deflection", "stroke")
_WIDTHS_OVER_MEAN = {"outside": 1, "mean": 0, "inside": -1}
_ALL_HALVES = set(range(_HALF_TURNS))
_BOTTOM_HALVES = {0, 1}
_TOP_HALVES = {_HALF_TURNS - 2, _HALF_TURNS - 1}
_MARKED_HALVES = {
    "total": _ALL_HALVES,
    "active": _ALL_HALVES - _BOTTOM_HALVES - _TOP_HALVES,
    "closed": _BOTTOM_HALVES | _TOP_HALVES,
    "top_closed": _TOP_HALVES,
}


class Sketch(QtGui.QWidget):
    """The caption is the field's accessible name. A field's property "subject" overrules `_SUBJECTS`."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("sketch")
        self.setAccessibleName(translate("springcad", "Sketch of the dimension"))
        self.setFont(small_font(self))
        self.subject = ""
        self.caption = ""
        self._profile = [1.0]
        self._is_round = True
        self._diameter_number = 0
        self._widths_over_mean = 1
        self._inks = {role: ink(role) for role in ("accent", "quiet")}
        QtGui.QApplication.instance().focusChanged.connect(self._follow_cursor)

    def show_spring(self, spring: Spring, widths_over_mean: int) -> None:
        """`widths_over_mean` is 1, 0 or -1 if the given diameter is the outside, mean or inside one."""
        diameters = as_tuple(spring.mean_diameter)
        self._profile = [max(diameter / max(diameters), 0.45) for diameter in diameters]
        self._is_round = spring.wire.is_round
        self._widths_over_mean = widths_over_mean
        self.update()

    def show_field(self, field: QtGui.QWidget) -> None:
        name = key_name(re.sub(r"(?<=\d)(?=[A-Z])", "_", field.objectName()))  # as in "Zone1Coils"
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

    def _draw_spring(self, painter: QtGui.QPainter) -> None:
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

    def _ink_of(self, half_turn: int) -> QtGui.QColor:
        if half_turn in _MARKED_HALVES.get(self.subject, ()):
            return QtGui.QColor(self._inks["accent"])
        return QtGui.QColor(self._inks["quiet"])

    def _draw_subject(self, painter: QtGui.QPainter) -> None:
        painter.setBrush(self._inks["accent"])
        painter.setPen(QtGui.QPen(self._inks["accent"], 1.6))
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
            _height(painter, *heights[subject], wire.x())
        elif subject in _WIDTHS_OVER_MEAN:
            radius = centres[1].x() + _WIDTHS_OVER_MEAN[subject] * _WIRE / 2
            _diameter(painter, radius, centres[2].y(), _BELOW)
        elif subject in ("further", "bottom_end", "top_end"):
            self._draw_other_diameter(painter, centres)
        elif subject == "wire":
            _across_wire(painter, wire, QtCore.QPointF(1, 0))
        elif subject == "thickness":
            _across_wire(painter, wire, QtCore.QPointF(0, 1))
        elif subject in ("hole", "rod"):
            self._draw_guide(painter)
        if subject in _UNDER_LOAD:
            self._draw_load(painter)

    def _draw_other_diameter(self, painter: QtGui.QPainter, centres: list[QtCore.QPointF]) -> None:
        share = 1.0  # of the way from the bottom diameter to the top one
        if self._diameter_number:
            share = min((self._diameter_number - 1) / max(len(self._profile) - 1, 1), 1)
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
        shade = QtGui.QColor(self._inks["accent"])
        shade.setAlpha(110)
        for wall in walls:
            painter.fillRect(wall, shade)
        _diameter(painter, radius, 0, _BELOW)

    def _draw_load(self, painter: QtGui.QPainter) -> None:
        outside = _RADIUS + _WIRE / 2
        _arrow(painter, QtCore.QPointF(0, _FREE), QtCore.QPointF(0, _LOADED))
        painter.drawLine(QtCore.QLineF(-outside, _LOADED, outside, _LOADED))
        painter.setPen(QtGui.QPen(self._inks["quiet"], 0.8, Qt.DashLine))
        painter.drawLine(QtCore.QLineF(-outside, _FREE, outside, _FREE))


def _across_wire(painter: QtGui.QPainter, centre: QtCore.QPointF, direction: QtCore.QPointF) -> None:
    for side in (direction, -direction):
        _arrow(painter, centre + side * (_WIRE / 2 + 16), centre + side * (_WIRE / 2))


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
