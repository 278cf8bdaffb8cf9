"""The end view of a torsion spring, from the top: its legs when free and when loaded, and its hand.

Points are complex numbers, x + iy, in the spring's mm until they are put on the page.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from springcad.core.arrays import Array
from springcad.core.messages import Message
from springcad.core.units import ANGLE, LENGTH, show
from springcad.geometry.path_sweep import PathSweep
from springcad.report.sheet.canvas import CAPITALS, CHAIN, DASHED, GREY, INK, THICK, WHITE, Box, Canvas
from springcad.report.sheet.numbers import number
from springcad.report.sheet.views import caption, scale_text, scale_within, units_note
from springcad.torsion.path.legs import TURN, Leg, Legs
from springcad.torsion.path.posing import pose
from springcad.torsion.rules.report import TorsionReport
from springcad.torsion.sheet.fields import words_for_hand
from springcad.torsion.spring import TorsionSpring
from springcad.wire.hand import Hand

Points = NDArray[np.complex128]

_ARROW = 2.2  # mm on paper, as are the next two
_ARC_STEP = 3.5
_BESIDE_LEG = 4.5
_SAMPLES_A_PIECE = 12
_PHANTOM = (4.0, 0.8, 0.5, 0.8, 0.5, 0.8)


@dataclass(frozen=True)
class _Page:
    """Puts the spring's points on the paper."""

    canvas: Canvas
    centre: complex
    scale: float

    def at(self, points: ArrayLike) -> Array:
        placed = self.centre + self.scale * np.conj(points)
        return np.stack([placed.real, placed.imag], axis=-1)

    def arrow(self, tip: complex, heading: complex, colour: str = INK) -> None:
        back = -heading / abs(heading) * _ARROW / self.scale
        corners = [tip, tip + back * (1 + 0.17j), tip + back * (1 - 0.17j), tip]
        self.canvas.lines(self.at(corners), width=0, fill=colour)

    def label(self, point: complex, away: complex, text: str, colour: str = INK) -> None:
        """Writes beside a point, on the side that `away` points to."""
        away /= abs(away)
        half_width = self.canvas.measure(text) / 2
        half_height = CAPITALS * self.canvas.size / 2
        clear = 1.2 + abs(away.real) * half_width + abs(away.imag) * half_height
        x, y = self.at(point + away * clear / self.scale)
        self.canvas.text(x, y + half_height, text, colour=colour, anchor="middle")


def end_view(canvas: Canvas, box: Box, report: TorsionReport) -> None:
    spring = report.spring
    bottom, top = _leg_outlines(spring)
    sense = 1 if spring.hand is Hand.RIGHT else -1
    loaded = _loaded_angles(report)
    turned = [[shape * _turn(sense * angle) for shape in top] for angle in loaded.values()]
    tip = max(np.concatenate(top), key=abs)
    arc_radius = max(abs(tip), spring.outside_diameter / 2)
    sweeps = [_arc(arc_radius, cmath.phase(tip), sense * min(angle, TURN)) for angle in loaded.values()]
    shapes = [
        _arc(spring.outside_diameter / 2, 0, TURN),
        *bottom,
        *top,
        *sweeps,
        *(s for one in turned for s in one),
    ]
    header = _write_key(canvas, box, report)
    margin = _ARC_STEP * max(len(loaded), 1) + canvas.line_height
    room = box.inset(margin + 11, header + margin, margin + 11, margin + canvas.line_height)
    page = _page_for(canvas, room, np.concatenate(shapes))

    _draw_spring(page, report, bottom, top)
    for outlines in turned:
        canvas.lines(*map(page.at, outlines), colour=canvas.accent, dashes=_PHANTOM, width=0.2)
    _draw_leg_lengths(page, spring, sense)
    for count, (name, angle) in enumerate(loaded.items(), 1):
        radius = arc_radius + (count - 0.5) * _ARC_STEP / page.scale
        outermost = arc_radius + (len(loaded) - 0.5) * _ARC_STEP / page.scale
        _draw_wind_up(page, tip, radius, outermost, sense * angle, f"{name} = {show(angle, ANGLE)}")
    caption(canvas, box, scale_text(page.scale), units_note(), Message("torsion-sheet.from-the-top"))


def _loaded_angles(report: TorsionReport) -> dict[str, float]:
    """Returns the first and the last working angle by their names, or else the angle that is allowed."""
    angles = {f"α{count}": point.angle for count, point in enumerate(report.working_points, 1) if point.angle}
    if not angles and report.figures.max_angle:
        return {str(Message("torsion-sheet.max-angle")): report.figures.max_angle}
    names = list(angles)
    return {name: angles[name] for name in names[:1] + names[-1:]}


def _write_key(canvas: Canvas, box: Box, report: TorsionReport) -> float:
    """Writes the hand and the free angle above the view, and returns the height that they take."""
    spring = report.spring
    step = canvas.line_height
    hand = str(words_for_hand(report))
    canvas.text(box.left + 1.5, box.top + 1.2 * step, hand[:1].upper() + hand[1:], bold=True)
    lines = [
        Message("torsion-sheet.key-free", angle=spring.free_angle, position=spring.leg_position),
        Message("torsion-sheet.key-loaded", direction=report.figures.winds_up),
    ]
    for count, (line, colour) in enumerate(zip(lines, (GREY, canvas.accent), strict=True), 2):
        scale = min(0.85, (box.width - 3) / canvas.measure(str(line)))
        canvas.text(box.left + 1.5, box.top + (count + 0.1) * step, str(line), scale, colour=colour)
    return 3.2 * step


def _page_for(canvas: Canvas, room: Box, points: Points) -> _Page:
    width = float(np.ptp(points.real))
    height = float(np.ptp(points.imag))
    scale = scale_within(min(room.width / width, room.height / height))
    middle = complex(points.real.min() + width / 2, points.imag.min() + height / 2)
    centre = complex(room.left + room.width / 2, room.top + room.height / 2)
    return _Page(canvas, centre - scale * middle.conjugate(), scale)


def _draw_spring(page: _Page, report: TorsionReport, bottom: list[Points], top: list[Points]) -> None:
    """Draws from the bottom up, so that each part hides what lies under it."""
    canvas = page.canvas
    spring = report.spring
    pen = float(np.clip(page.scale * spring.wire.width / 4, 0.13, THICK))
    outer = _arc(spring.outside_diameter / 2, 0, TURN)
    inner = _arc(spring.inside_diameter / 2, 0, TURN)
    under, over = (top, bottom) if spring.double else (bottom, top)  # the upper body has an outer leg too
    _draw_leg(page, under, pen)
    canvas.lines(page.at(np.concatenate([outer, inner[::-1]])), width=0, fill=WHITE)
    canvas.lines(page.at(outer), page.at(inner), width=pen)
    _draw_leg(page, over, pen)
    if report.requirements.arbor_diameter:
        canvas.lines(page.at(_arc(report.requirements.arbor_diameter / 2, 0, TURN)), dashes=DASHED)
    reach = spring.outside_diameter / 2 + 2 / page.scale
    canvas.lines(page.at([-reach, reach]), page.at([-1j * reach, 1j * reach]), dashes=CHAIN)


def _draw_leg(page: _Page, outlines: list[Points], pen: float) -> None:
    for outline in outlines:
        page.canvas.lines(page.at(outline), width=0, fill=WHITE)
        page.canvas.lines(page.at(outline), width=pen)


def _draw_leg_lengths(page: _Page, spring: TorsionSpring, sense: int) -> None:
    """Dimensions the legs that stand out, from the coil's centreline to the tip."""
    bottom, top = spring.leg_pair
    _draw_leg_length(page, spring, bottom, 1, -sense)
    if top != bottom:
        _draw_leg_length(page, spring, top, _turn(sense * spring.leg_position), sense)


def _draw_leg_length(page: _Page, spring: TorsionSpring, leg: Leg, radial: complex, sense: int) -> None:
    """`radial` points to where the leg leaves the coil, and `sense` is the way that the wire runs there."""
    if not leg.kind.is_pressed or page.scale * leg.length < 2.6 * _ARROW:
        return
    onward = sense * 1j * radial
    along, aside = (onward, radial) if leg.kind is Legs.TANGENTIAL else (radial, onward)
    ends = spring.mean_diameter / 2 * radial + np.array([0, leg.length]) * along
    edge = spring.wire.width / 2
    line = ends + aside * (edge + _BESIDE_LEG / page.scale)
    starts = ends + aside * (edge + 0.8 / page.scale)
    extensions = np.stack([starts, line + aside / page.scale], axis=1)
    page.canvas.lines(page.at(line), *map(page.at, extensions))
    page.arrow(line[0], -along)
    page.arrow(line[1], along)
    page.label(line.mean(), aside, number(float(leg.length), LENGTH))


def _draw_wind_up(
    page: _Page, tip: complex, radius: float, outermost: float, angle: float, text: str
) -> None:
    """Draws an arrow round the axis, from the tip of the free leg to that of the loaded one.

    Its label stands beyond the `outermost` of these arrows.
    """
    accent = page.canvas.accent
    shown = math.copysign(abs(angle) % TURN or TURN, angle)
    arc = _arc(radius, cmath.phase(tip), shown)
    start = arc[0] / radius
    end = arc[-1] / radius
    label = (outermost + 1 / page.scale) * end
    ticks = [[abs(tip) * start, (radius + 1 / page.scale) * start], [abs(tip) * end, label]]
    page.canvas.lines(page.at(arc), *map(page.at, ticks), colour=accent)
    page.arrow(arc[-1], arc[-1] - arc[-2], accent)
    page.label(label, end, text, accent)


def _leg_outlines(spring: TorsionSpring) -> tuple[list[Points], list[Points]]:
    """Returns the outlines of the bottom leg, and of the top one or the bridge."""
    sweep = pose(spring.replace(body_coils=2 + spring.body_coils % 1, free_angle=None, leg_position=None))
    path = sweep.path
    coil = next(index for index, piece in enumerate(path.pieces) if piece.coil_diameter)
    last = path.length / 2 if spring.double else path.length
    top = [*(joint for joint in path.joints[coil + 1 :] if joint < last), last]
    return _outlines(sweep, list(path.joints[coil::-1])), _outlines(sweep, top)


def _outlines(sweep: PathSweep, joints: list[float]) -> list[Points]:
    """Returns the band of wire between these places, open at the coil, and the section if it ends upright."""
    steps = np.linspace(0, len(joints) - 1, _SAMPLES_A_PIECE * (len(joints) - 1) + 1)
    frames = sweep.path.frames(np.interp(steps, np.arange(len(joints)), joints))
    middle = _flat(frames[:, 0])
    half = _flat(frames[:, 2]) * sweep.wire.width / 2
    outlines = [np.concatenate([middle + half, (middle - half)[::-1]])]
    if abs(frames[-1, 1, 2]) > 0.9:
        section = _flat(sweep.place(np.array([joints[-1]]), sweep.section.polygon(0.2))[0])
        outlines.append(np.append(section, section[0]))
    return outlines


def _flat(points: Array) -> Points:
    return points[:, 0] + 1j * points[:, 1]


def _turn(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def _arc(radius: float, start: float, degrees: float) -> Points:
    """Returns an arc about the axis, which starts at an angle in radians."""
    steps = math.ceil(abs(degrees) / 3) + 2
    return radius * np.exp(1j * (start + np.radians(np.linspace(0, degrees, steps))))
