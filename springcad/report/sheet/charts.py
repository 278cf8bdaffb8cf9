"""The load curve and the Goodman diagram."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from springcad.compression.rules.report import Report
from springcad.core.arrays import Array
from springcad.core.messages import Message
from springcad.core.polyline import corners
from springcad.core.ticks import round_ticks
from springcad.core.units import FORCE, LENGTH, STRESS, Dimension, show_number
from springcad.report.sheet.canvas import CAPITALS, DASHED, FAINT, GREY, INK, THICK, WHITE, Box, Canvas
from springcad.report.sheet.numbers import grouped, reached_points
from springcad.report.sheet.tables import RED

_SMALL = 0.85
_SECOND_CURVE = "#c2670a"


class _Axis:
    """From `start` to `end` in internal units, with round numbers of the user's unit as ticks.

    `title` is the code of its entry in the catalogue.
    """

    def __init__(self, title: str, dimension: Dimension, start: float, end: float, most_ticks: float) -> None:
        self.title, self.start, self.end = str(Message(title, unit=dimension.unit())), start, end
        low, high = sorted(dimension.to_unit(value, dimension.unit()) for value in (start, end))
        ticks = round_ticks(low, high, most_ticks)
        self.ticks = {dimension.from_unit(tick, dimension.unit()): show_number(tick, 7) for tick in ticks}

    def share(self, value: ArrayLike) -> Array:
        return (np.asarray(value) - self.start) / (self.end - self.start)


class _Chart:
    def __init__(self, canvas: Canvas, box: Box, across: _Axis, up: _Axis) -> None:
        self.canvas, self.across, self.up, self.box = canvas, across, up, box
        widest = max(canvas.measure(label, _SMALL) for label in up.ticks.values())
        self.area = box.inset(widest + canvas.line_height + 3, 2.5, 5, 2 * canvas.line_height + 1.5)
        self._labels: list[Box] = []

    def at(self, x: ArrayLike, y: ArrayLike) -> Array:
        area = self.area
        across, up = np.broadcast_arrays(self.across.share(x), self.up.share(y))
        return np.stack([area.left + across * area.width, area.bottom - up * area.height], axis=-1)

    def draw_axes(self) -> None:
        canvas, area, capitals = self.canvas, self.area, CAPITALS * _SMALL * self.canvas.size
        for tick, label in self.across.ticks.items():
            x = self.at(tick, 0)[0]
            canvas.lines([(x, area.top), (x, area.bottom)], colour=FAINT)
            canvas.text(x, area.bottom + capitals + 1, label, _SMALL, colour=GREY, anchor="middle")
        for tick, label in self.up.ticks.items():
            y = self.at(0, tick)[1]
            canvas.lines([(area.left, y), (area.right, y)], colour=FAINT)
            canvas.text(area.left - 1, y + capitals / 2, label, _SMALL, colour=GREY, anchor="end")
        canvas.rectangle(area)
        canvas.text(
            area.left + area.width / 2, self.box.bottom - 1.6, self.across.title, _SMALL, anchor="middle"
        )
        middle = area.top + area.height / 2
        canvas.text(
            self.box.left + capitals + 1.6, middle, self.up.title, _SMALL, anchor="middle", upright=True
        )

    def label(self, x: float, y: float, text: str, colour: str = INK) -> None:
        """Beside a point of a rising curve, in the first free place: above and left, or below and right."""
        width, height = self.canvas.measure(text, _SMALL), _SMALL * self.canvas.size
        area = self.area
        places = [
            Box(left, top, width, height)
            for step in range(12)
            for left, top in (
                (x - width - 1.6, y - height - 0.3 - step * height),
                (x + 1.6, y + 0.5 + step * height),
                (x - width - 1.6, y + 0.5 + (step + 2) * height),
            )
        ]
        inside = [
            p
            for p in places
            if area.left < p.left and p.right < area.right and area.top < p.top < area.bottom - height
        ]
        place = next((p for p in inside if not any(_overlap(p, other) for other in self._labels)), places[0])
        self._labels.append(place)
        self.canvas.text(place.left, place.top + 0.85 * height, text, _SMALL, colour=colour)

    def notes(self, lines: list[tuple[str, str]], top_left: bool) -> None:
        """Text and colour of each line, in a corner that the curve leaves empty."""
        canvas, area, step = self.canvas, self.area, _SMALL * self.canvas.line_height
        width, height = max(canvas.measure(text, _SMALL) for text, _ in lines) + 1.6, step * len(lines) + 0.8
        left, top = (
            (area.left + 0.8, area.top + 0.8)
            if top_left
            else (area.right - width - 0.8, area.bottom - height - 0.8)
        )
        self._labels.append(Box(left, top, width, height))
        canvas.rectangle(self._labels[-1], width=0.1, fill=WHITE)
        for count, (text, colour) in enumerate(lines):
            canvas.text(left + 0.8, top + (count + 0.9) * step, text, _SMALL, colour=colour)


def _overlap(a: Box, b: Box) -> bool:
    return a.left < b.right and b.left < a.right and a.top < b.bottom - 1e-6 and b.top < a.bottom - 1e-6


def load_curve(
    canvas: Canvas, box: Box, report: Report, curves: Mapping[str, list[tuple[float, float]]] | None = None
) -> None:
    """A dot is what the spring gives. A bar is what is asked for, with its tolerance.

    `curves` are drawn in place of the report's own, each with its name. The first is the one that was judged.
    """
    figures, free = report.figures, report.spring.free_length
    travel, points = free - figures.solid_length, reached_points(report)
    bars = [
        (p.length, p.required.force if p.required else p.load, p.tolerance or 0.0) for p in points.values()
    ]
    tops = [pairs[-1][1] for pairs in (curves or {}).values()]
    highest = max([figures.solid_load, *tops, *(force + tolerance for _, force, tolerance in bars)])
    chart = _Chart(
        canvas,
        box,
        _Axis("sheet.length-in", LENGTH, free, figures.solid_length - 0.04 * travel, box.width / 13),
        _Axis("sheet.load-in", FORCE, 0, 1.1 * highest, box.height / 8),
    )
    (left, _), (right, _) = chart.at(free - travel * np.array([0.2, 0.8]), 0)
    canvas.rectangle(chart.area._replace(left=left, width=right - left), width=0, fill=canvas.tint)
    chart.draw_axes()
    key = ["sheet.shaded", "sheet.bars"] if any(bar[2] for bar in bars) else ["sheet.shaded"]
    pens = list(
        zip((curves or {"": figures.load_curve()}).items(), (canvas.accent, _SECOND_CURVE), strict=False)
    )
    names = [(name, colour) for (name, _), colour in pens if name]
    chart.notes(names + [(str(Message(code)), GREY) for code in key], top_left=True)
    for (_, pairs), colour in reversed(pens):
        curve = chart.at(*np.array(pairs).T)
        canvas.lines(curve[corners(curve, 0.02)], width=0.45, colour=colour)
    canvas.lines(chart.at(figures.solid_length, [0, figures.solid_load]), dashes=DASHED)
    solid_x, solid_y = chart.at(figures.solid_length, figures.solid_load)
    canvas.dot(solid_x, solid_y, fill=WHITE)
    for (count, point), (length, force, tolerance) in zip(points.items(), bars, strict=True):
        (x, low), (_, high) = chart.at(length, [max(force - tolerance, 0), force + tolerance])
        canvas.lines([(x, low), (x, high)], *([(x - 1.1, y), (x + 1.1, y)] for y in (low, high)), width=0.25)
        x, y = chart.at(point.length, point.load)
        canvas.dot(x, y, fill=canvas.accent, radius=0.5)
        chart.label(x, y, f"F{count}")
    chart.label(solid_x, solid_y, str(Message("sheet.solid")))


def goodman(canvas: Canvas, box: Box, report: Report) -> None:
    duty = report.goodman
    assert duty is not None
    lower, upper = np.array(duty.limit_line).T
    highest = 1.08 * max(upper.max(), duty.upper_stress)
    chart = _Chart(
        canvas,
        box,
        _Axis("sheet.lower-stress-in", STRESS, 0, highest, box.width / 19),
        _Axis("sheet.upper-stress-in", STRESS, 0, highest, box.height / 8),
    )
    limit = chart.at(lower, upper)
    corner = chart.at(0, 0)
    canvas.lines([corner, *limit, chart.at(lower[-1], lower[-1])], width=0, fill=canvas.tint)
    chart.draw_axes()
    canvas.lines([corner, chart.at(highest, highest)], dashes=DASHED)
    canvas.lines(limit, width=0.45, colour=canvas.accent)
    colour = INK if duty.safety_factor >= 1 else RED
    life = (
        Message("sheet.limit-for-cycles", cycles=grouped(f"{duty.cycles:.0f}"))
        if duty.cycles
        else Message("sheet.limit-for-ever")
    )
    notes = [
        (str(life), canvas.accent),
        (str(Message("sheet.allowed", stress=duty.allowed_upper_stress)), GREY),
        (str(Message("sheet.safety", factor=duty.safety_factor)), colour),
    ]
    chart.notes(notes, top_left=False)
    stroke = chart.at(duty.lower_stress, [duty.lower_stress, duty.upper_stress])
    canvas.lines(stroke, width=THICK, colour=colour)
    x, y = stroke[1]
    canvas.dot(x, y, fill=colour)
    chart.label(x, y, str(Message("sheet.duty")), colour)
