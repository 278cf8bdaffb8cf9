"""The dimensioned side view of a torsion spring. Long legs are cut short, since the end view has them."""

import math

import numpy as np

from springcad.core.arrays import Array
from springcad.core.messages import Message
from springcad.core.units import LENGTH, show_number
from springcad.geometry.path_sweep import PathSweep
from springcad.report.sheet import dimensions
from springcad.report.sheet.canvas import CHAIN, THICK, Box, Canvas
from springcad.report.sheet.numbers import number
from springcad.report.sheet.outline import Tube, runs
from springcad.report.sheet.views import caption, scale_text, scale_within
from springcad.torsion.mechanics.figures import analyze
from springcad.torsion.path.posing import pose
from springcad.torsion.rules.report import TorsionReport

_DETAIL = 0.04  # mm on paper
_MOST_COILS = 24
_LEG_ROOM = 0.62  # of the outside diameter, from the axis


def side_view(canvas: Canvas, box: Box, report: TorsionReport) -> None:
    spring = report.spring
    drawn = spring
    most_coils = _MOST_COILS // report.case.bodies
    if spring.body_coils > most_coils + 1:
        drawn = spring.replace(body_coils=most_coils + spring.body_coils % 1)
    sweep = pose(drawn)
    heights = sweep.centreline(16)[:, 2]
    lowest = min(float(heights.min()), 0.0)
    highest = float(heights.max()) + spring.wire.thickness / 2
    reach = _LEG_ROOM * spring.outside_diameter
    step = canvas.size + 2.4
    room = box.inset(step + 5.5, 2, step + 5.5, step + canvas.line_height + 5)
    scale = scale_within(min(room.width / (highest - lowest), room.height / (2 * reach)))
    left = room.left + (room.width - scale * (highest + lowest)) / 2  # where z is 0
    axis = room.top + room.height / 2

    lines, is_cut = _outline(sweep, _DETAIL / scale, max(reach, room.height / 2 / scale))
    pen = float(np.clip(scale * spring.wire.size / 4, 0.13, THICK))
    canvas.lines(*(line * [scale, -scale] + [left, axis] for line in lines), width=pen)
    first = left + scale * lowest
    last = left + scale * highest
    canvas.lines([(first - 3, axis), (last + 3, axis)], dashes=CHAIN)

    right = left + scale * analyze(drawn).body_length
    for code, diameter, x, since in (
        ("sheet.diameter", spring.outside_diameter, first - 6, left - 0.8),
        ("sheet.inside", spring.inside_diameter, last + 6, right + 0.8),
    ):
        label = str(Message(code, diameter=number(diameter, LENGTH)))
        dimensions.vertical(canvas, axis - scale * diameter / 2, axis + scale * diameter / 2, x, since, label)
    under = axis + scale * spring.outside_diameter / 2 + 0.8
    level = axis + scale * max(-line[:, 1].min() for line in lines) + step
    length = show_number(LENGTH.to_unit(report.figures.body_length, LENGTH.unit()), 4)
    dimensions.horizontal(canvas, left, right, level, (under, under), length)

    remarks = [scale_text(scale), Message("sheet.bottom-at-left")]
    if is_cut:
        remarks.append(Message("torsion-sheet.legs-cut"))
    if drawn is not spring:
        remarks.append(Message("sheet.broken-view"))
    caption(canvas, box, *remarks)


def _outline(sweep: PathSweep, detail: float, reach: float) -> tuple[list[Array], bool]:
    """Returns the visible lines (z, x) within `reach` of the axis, and whether any go further."""
    tube = Tube(sweep.wire, detail)
    radius = float(np.hypot(*sweep.path.frames([sweep.end / 2])[0, 0, :2]))
    places = sweep.even_places(math.ceil(tube.rings_a_turn(min(radius, reach) + sweep.wire.width)))
    section = tube.polygon(sweep.section.polygon)
    visible = tube.visible_lines(sweep.place(places, section), sweep.place(places, section * tube.shrinkage))
    kept = [piece for line in visible for piece in runs(line, abs(line[:, 1]) <= reach)]
    return tube.simplified(kept), any(abs(line[:, 1]).max() > reach for line in visible)
