"""The dimensioned side view of the spring, and the section of its wire."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from springcad.compression.path.posing import pose
from springcad.compression.rules.report import Report
from springcad.compression.sheet.outline import side_outline
from springcad.compression.spring import Spring
from springcad.core.arrays import Array
from springcad.core.bspline import bezier
from springcad.core.messages import Message
from springcad.core.units import LENGTH
from springcad.geometry.sweep import Sweep
from springcad.report.sheet import dimensions
from springcad.report.sheet.canvas import CHAIN, GREY, THICK, Box, Canvas
from springcad.report.sheet.numbers import number, reached_points
from springcad.wire.resolving import as_tuple

_DETAIL = 0.04  # mm on paper, as are the next two
_BREAK = 12.0
_DIAMETER_WHEN_BROKEN = 30.0
_MOST_TURNS = 100
_STEPS = (1, 2, 5)  # ISO 5455
_SCALES = sorted({(step * 10**power) ** sign for step in _STEPS for power in range(5) for sign in (1, -1)})


class _Plan(NamedTuple):
    """The runs of turns that are drawn. With two, the second is moved `skipped` mm towards the first."""

    scale: float
    runs: list[tuple[float, float]]
    skipped: float


def side_view(canvas: Canvas, box: Box, report: Report) -> None:
    spring, sweep = report.spring, pose(report.spring)
    outside = _outside_diameters(spring)
    ends = outside[0], outside[-1]
    # The body's own diameter, where it is wider or narrower than both ends.
    middle = max(outside) if max(outside) > max(ends) else min(outside) if min(outside) < min(ends) else None
    lengths, step = _lengths(report), canvas.size + 2.4
    beside = step + 4.5
    room = box.inset(
        beside + (step if middle else 0) + 1, 4, beside + 1, len(lengths) * step + canvas.line_height + 6
    )
    plan = _plan(spring, sweep, room)
    if plan.skipped:
        room, lengths = room._replace(height=room.height + (len(lengths) - 1) * step), lengths[-1:]
    scale = plan.scale
    width, half = scale * (sweep.length - plan.skipped), scale * max(outside) / 2
    left, axis = room.left + (room.width - width) / 2, room.top + room.height / 2
    right = left + width

    pen = float(np.clip(scale * spring.wire.size / 4, 0.13, THICK))
    for (first, last), moved in zip(plan.runs, (0.0, plan.skipped), strict=False):
        lines = side_outline(sweep, first, last, _DETAIL / scale)
        canvas.lines(*((line - [moved, 0]) * [scale, -scale] + [left, axis] for line in lines), width=pen)
    canvas.lines([(left - 3, axis), (right + 3, axis)], dashes=CHAIN)
    if plan.skipped:
        cuts = np.array([plan.runs[0][1], plan.runs[1][0]])
        along, radius = left + scale * (sweep.height(cuts) - [0, plan.skipped]), scale * sweep.radius(cuts)
        canvas.lines(*(np.stack([along, axis + side * radius], axis=1) for side in (1, -1)), dashes=CHAIN)

    def diameter(value: float, x: float, since: float, code: str = "sheet.diameter") -> None:
        reach, label = scale * value / 2, Message(code, diameter=number(value, LENGTH))
        dimensions.vertical(canvas, axis - reach, axis + reach, x, since, str(label))

    diameter(outside[0], left - 6, left - 0.8)
    if len(set(outside)) == 1:
        diameter(as_tuple(spring.inside_diameter)[0], right + 6, right + 0.8, "sheet.inside")
    else:
        diameter(outside[-1], right + 6, right + 0.8)
    if middle:
        turns = np.linspace(0, plan.runs[0][1], 400)
        nearest = abs(2 * sweep.radius(turns) + spring.wire.width - middle).round(6).argmin()
        diameter(middle, left - 6 - step, left + scale * float(sweep.height(turns)[nearest]))

    seats = [axis + scale * outside[end] / 2 + 0.8 for end in (0, -1)]
    stops = [left + scale * length for _, length in lengths[1:-1]] + [right]
    for count, (name, length) in enumerate(lengths, 1):
        x, since = (right, seats[1]) if count == len(lengths) else (left + scale * length, axis + half + 0.8)
        y = axis + half + 1.5 + count * step
        dimensions.horizontal(
            canvas,
            left,
            x,
            y,
            (seats[0], since),
            f"{name} {number(length, LENGTH)}",
            stops[count - 1 :],
        )
    _caption(canvas, box, _scale_text(scale), *_remarks(spring, plan))


def _outside_diameters(spring: Spring) -> list[float]:
    """From the bottom up, with end coils that are reduced or enlarged."""
    bottom, top = ([end.diameter + spring.wire.width] if end.diameter else [] for end in spring.end_pair)
    return [*bottom, *as_tuple(spring.outside_diameter), *top]


def _lengths(report: Report) -> list[tuple[str, float]]:
    """From solid to free, with the first and the last working point."""
    points = [(f"L{count} =", point.length) for count, point in reached_points(report).items()]
    ends = points[:0:-1][:1] + points[:1]
    return [
        (f"{Message('sheet.solid')} =", report.figures.solid_length),
        *ends,
        ("L0 =", report.spring.free_length),
    ]


def _remarks(spring: Spring, plan: _Plan) -> list[Message]:
    alike = spring.end_pair[0] == spring.end_pair[1] and not spring.pitch_zones and len(spring.diameters) == 1
    remarks = {
        f"sheet.dimensions-{LENGTH.unit()}": True,
        "sheet.bottom-at-left": not alike,
        "sheet.broken-view": plan.skipped > 0,
    }
    return [Message(code) for code, applies in remarks.items() if applies]


def _plan(spring: Spring, sweep: Sweep, room: Box) -> _Plan:
    """The whole spring, unless leaving out its middle shows it much better."""
    outside = max(_outside_diameters(spring))
    whole = _Plan(_scale_within(min(room.width / sweep.length, room.height / outside)), [(0, sweep.turns)], 0)
    plain = len(spring.diameters) == 1 and not spring.pitch_zones
    crowded = sweep.turns > _MOST_TURNS
    if sweep.turns < 8 or not (crowded or whole.scale * outside < (12 if plain else 6)):
        return whole
    up = np.arange(2.5, min(sweep.turns / 2 - 1, _MOST_TURNS / 4), 0.5)
    down = math.floor(2 * sweep.turns) / 2 - up
    needed = sweep.height(up) + sweep.length - sweep.height(down)
    width = room.width - _BREAK
    scale = _scale_within(min(min(room.height, _DIAMETER_WHEN_BROKEN) / outside, width / needed[0]))
    if scale < 1.5 * whole.scale and not crowded:
        return whole
    most = max(int(np.searchsorted(needed, width / scale)) - 1, 0)
    runs = [(0.0, float(up[most])), (float(down[most]), sweep.turns)]
    skipped = sweep.length - float(needed[most])
    return _Plan(scale, runs, skipped - min(_BREAK / scale, skipped / 2))


def _scale_within(largest: float) -> float:
    return max((scale for scale in _SCALES if scale <= largest), default=_SCALES[0])


def _scale_text(scale: float) -> Message:
    return Message("sheet.enlarged" if scale >= 1 else "sheet.reduced", factor=max(scale, 1 / scale))


def _caption(canvas: Canvas, box: Box, *parts: Message) -> None:
    text = ", ".join(map(str, parts))
    scale = min(0.85, (box.width - 3) / canvas.measure(text))
    canvas.text(box.left + 1.5, box.bottom - 1.5, text, scale, colour=GREY)


def wire_section(canvas: Canvas, box: Box, report: Report) -> None:
    """As bought, and turned as at the top of the side view: the spring's axis runs across the page."""
    wire = report.spring.wire
    room = box.inset(12, 3 if wire.is_round else 5 + canvas.size, 16, canvas.line_height + 3)
    scale = _scale_within(min(room.width / wire.thickness, min(room.height, 16) / wire.width))
    x, y = room.left + room.width / 2, room.top + room.height / 2
    across, down = scale * wire.thickness / 2, scale * wire.width / 2
    pieces = replace(wire, keystone=False).outline(wire.width)
    outline = np.concatenate([bezier(piece, np.linspace(0, 1, 25)) for piece in pieces])[:, ::-1] * scale
    canvas.lines(*(line + np.array([x, y]) for line in _hatching(outline)), width=0.13)
    canvas.lines(np.vstack([outline, outline[:2]]) + np.array([x, y]), width=THICK)
    if wire.is_round:
        label = f"Ø {number(wire.width, LENGTH)}"
        dimensions.vertical(canvas, y - down, y + down, x + across + 4, x + 1, label)
        _caption(canvas, box, _scale_text(scale))
    else:
        dimensions.vertical(
            canvas, y - down, y + down, x - across - 4, x - across - 0.8, number(wire.width, LENGTH)
        )
        edge = y - down - 0.8
        dimensions.horizontal(
            canvas, x - across, x + across, edge - 2.5, (edge, edge), number(wire.thickness, LENGTH)
        )
        _caption(canvas, box, _scale_text(scale), Message("sheet.axis-horizontal"))


def _hatching(outline: Array, spacing: float = 1.6) -> list[Array]:
    """Lines at 45 degrees across a convex outline."""
    following, level = np.roll(outline, -1, axis=0), outline.sum(axis=1)
    lines = []
    for at in np.arange(level.min() + spacing / 2, level.max(), spacing):
        over, next_over = level - at, np.roll(level, -1) - at
        cut = (over > 0) != (next_over > 0)
        lines.append(
            outline[cut] + (over[cut] / (over - next_over)[cut])[:, None] * (following - outline)[cut]
        )
    return lines
