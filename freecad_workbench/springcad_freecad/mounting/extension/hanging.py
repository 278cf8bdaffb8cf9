"""How an extension spring hangs between two pins or holes. At rest, Z runs from one to the other."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from springcad.checks.findings import Finding, Level
from springcad.core.arrays import Array, Mask
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.units import LENGTH
from springcad.extension.keys.requirements import ExtensionRequirements
from springcad.extension.path.centreline import longest_model
from springcad.extension.path.loops import Loop
from springcad.extension.path.posing import loops_of
from springcad.extension.rules.report import ExtensionReport
from springcad.extension.spring import ExtensionSpring
from springcad_freecad.mounting import duty
from springcad_freecad.mounting.keyed import Fitted, Pose, Showing
from springcad_freecad.mounting.measuring.cells import MARGIN
from springcad_freecad.mounting.measuring.obstacles import Chain, chain_of
from springcad_freecad.mounting.surroundings import Stage, Surroundings
from springcad_freecad.mounting.swing import Hinge, Motion, Triple, angles_over
from springcad_freecad.mounting.verdicts import of_joint, outside_range
from springcad_freecad.objects.definition import posed

_STAGES = 3  # from the rest to the end of the stroke
_MOST_SKEW = 15.0  # degrees off square, beyond which a loop slides along a greased pin
_ENDS = ("mounting.bottom-end", "mounting.top-end")


class Pin(NamedTuple):
    """A pin that a loop goes round, or a hole that its wire goes through. It hangs at `centre`.

    That is `spare` from the nearer end of a pin, or so far beyond it if this is negative.
    """

    centre: Triple
    axis: Triple
    radius: float
    length: float
    is_hole: bool
    spare: float

    def moved(self, motion: Motion) -> "Pin":
        centre, axis = motion.moved(np.array(self.centre)), motion.turned(np.array(self.axis))
        return self._replace(centre=tuple(centre), axis=tuple(axis))

    def reach(self, inside_radius: float) -> float:
        """Return how far beyond the centre the inside of a loop lies. In a hole it bears on the two rims."""
        if not self.is_hole:
            return self.radius
        return inside_radius - math.sqrt(max(inside_radius**2 - self.length**2 / 4, 0)) - self.radius

    def through_loop(self, along: Array) -> Array:
        """Return the direction square to the plane of a loop, on a spring that runs `along`."""
        across = np.cross(self.axis, along) if self.is_hole else np.cross(along, np.cross(self.axis, along))
        return across / np.linalg.norm(across)

    def is_beside(self, points: Array, spare: float) -> Mask:
        """Return which points lie where the wire bears on it."""
        arms = points - self.centre
        along = arms @ self.axis
        is_near = np.linalg.norm(arms - along[:, None] * self.axis, axis=1) < self.radius + spare
        return is_near & (abs(along) < self.length / 2 + spare)


class Pins(NamedTuple):
    """Both at rest. Without a `hinge` the top one moves along Z. `swing` has its limits, in degrees."""

    bottom: Pin
    top: Pin
    hinge: Hinge | None
    is_reversed: bool
    swing: tuple[float, float] = (0.0, 0.0)

    @property
    def distance(self) -> float:
        return math.dist(self.bottom.centre, self.top.centre)

    def reaches(self, spring: ExtensionSpring | None) -> tuple[float, float]:
        """Return what each end adds to the distance, to give the length inside the loops."""
        radii = [float(end.inside_diameter) / 2 for end in spring.end_pair] if spring else [1e6, 1e6]
        return self.bottom.reach(radii[0]), self.top.reach(radii[1])

    def travels_at(self, points: Array) -> Array:
        """Return how much further than at rest the top pin is from the bottom one at these points."""
        return np.linalg.norm(points - self.bottom.centre, axis=-1) - self.distance

    def motions(self, travel: float, step: float) -> list[Motion]:
        """Return motions from the rest through a stroke, between which a hinged pin moves about `step`."""
        if self.hinge is None or not travel:
            slides = np.linspace(0, travel, _STAGES).tolist()
            return [Motion(slide=(0.0, 0.0, slide)) for slide in dict.fromkeys(slides)]
        angles = angles_over(self.swing)
        if not any(self.swing):
            angles = angles_over(
                (0.0, math.degrees(self.hinge.turn_to(self.top.centre, self.travels_at, travel).angle))
            )
        path = self.hinge.path_of(self.top.centre, angles)
        travels = self.travels_at(path)
        within = np.flatnonzero((travels > -MARGIN) & (travels < travel + MARGIN))
        stride = max(min(int(step / math.dist(path[0], path[1])), len(within) // (_STAGES - 1)), 1)
        chosen = {*within[::stride], *within[-1:], *within[travels[within].argsort()[-1:]]}
        return [Motion(), *(self.hinge.turn(float(angles[index])) for index in sorted(chosen))]

    def hang(self, spring: ExtensionSpring, motion: Motion) -> tuple[float, Pose]:
        """Return the length of a spring and its pose, after a motion of the top pin. A slack one is free."""
        bottom_reach, top_reach = self.reaches(spring)
        line = np.subtract(self.top.moved(motion).centre, self.bottom.centre)
        distance = float(np.linalg.norm(line))
        along = line / distance
        length = min(max(distance + bottom_reach + top_reach, spring.free_length), longest_model(spring))
        length = round(length, 7)
        bottom, top = _loops(spring, length)
        across = self.bottom.through_loop(along) * (-1 if self.is_reversed else 1)
        rotation = _axes(along, across) @ _axes(top.inside_point - bottom.inside_point, bottom.axis).T
        bearing = self.bottom.centre - bottom_reach * along
        return length, Pose(rotation, bearing - rotation @ bottom.inside_point)

    def stage(self, spring: ExtensionSpring, motion: Motion, when: Message | None) -> Stage:
        """Return the wire after a motion, less what bears on the pins: the check of the loops judges that."""
        length, pose = self.hang(spring, motion)
        chain = pose.placed(chain_of(posed(spring, length=length)[0]))
        spare = 0.75 * spring.wire_diameter
        bears = self.bottom.is_beside(chain.centres, spare) | self.top.moved(motion).is_beside(
            chain.centres, spare
        )
        return Chain(chain.centres[~bears], chain.radii[~bears]), motion, when


@dataclass(frozen=True, kw_only=True)
class Hanging(Fitted):
    """`length` is that inside the loops at rest, and `gap` the same now. `from_rest` has led there."""

    pins: Pins
    length: float
    gap: float
    from_rest: Motion

    @property
    def end(self) -> float:
        """The length at the end of the stroke."""
        return duty.stroke_end(self.typed, self.length, self.slider_stroke, duty.LONGER)

    @property
    def travel(self) -> float:
        return self.end - self.length

    @property
    def pin(self) -> float | None:
        """The diameter of the thicker pin, or None between two holes."""
        return max((2 * pin.radius for pin in self.pins[:2] if not pin.is_hole), default=None)

    @property
    def is_outside_range(self) -> bool:
        return not self.length - MARGIN <= self.gap <= self.end + MARGIN

    def required(self, spring: ExtensionSpring | None = None) -> Json:
        length = self.length if spring is None else self.pins.distance + sum(self.pins.reaches(spring))
        typed = duty.following_rest(self.typed, self.length, length, way=duty.LONGER)
        required = duty.between_seats(
            typed, length, duty.stroke_end(typed, length, self.slider_stroke, duty.LONGER)
        )
        if not self.pins.bottom.is_hole:
            required["pin_diameter"] = round(2 * self.pins.bottom.radius, 5)
        if self.pins.top.is_hole and "pin_diameter" in required:
            required["top_pin_diameter"] = round(min(self.pins.top.length, required["pin_diameter"]), 5)
        elif not self.pins.top.is_hole:
            required["top_pin_diameter"] = round(2 * self.pins.top.radius, 5)
        bottom, top = (pin.through_loop(np.array([0.0, 0.0, 1.0])) for pin in self.pins[:2])
        required["pin_angle"] = (
            round(math.degrees(math.atan2(np.cross(bottom, top)[2], bottom @ top)), 3) % 180
        )
        return required

    def design_requirements(self, overhang: bool = False) -> ExtensionRequirements:
        required = self.required()
        clear = self.surroundings.clear_diameter(0.3 * self.pins.distance, 0.7 * self.pins.distance)
        if clear and not overhang:
            required["max_outside_diameter"] = min(clear, required.get("max_outside_diameter", math.inf))
        return ExtensionRequirements(**required)

    def findings_on(self, report: ExtensionReport) -> list[Finding]:
        travel = max(float(point.length) for point in report.working_points) - self.length
        travel = max(travel, self.end - self.length)
        clashes = _over_stroke(self.surroundings, self.pins, report.spring, round(travel, 6))
        preload = self.length - report.spring.free_length
        return [*clashes, *of_joint(self.joint, "stroke" in self.typed, preload, LENGTH), *self.findings]

    def showing(self, report: ExtensionReport) -> Showing:
        length, pose = self.pins.hang(report.spring, self.from_rest)
        end = max(self.end, *(point.length for point in report.working_points))
        if not self.length - MARGIN <= self.gap <= end + MARGIN:
            statement = Message("mounting.pins-outside-range", length=self.gap, rest=self.length, end=end)
            return Showing(length, pose, [outside_range(statement)])
        if self.from_rest == Motion():
            return Showing(length, pose, [])
        return Showing(
            length, pose, self.surroundings.findings([self.pins.stage(report.spring, self.from_rest, None)])
        )


@lru_cache(maxsize=256)
def _over_stroke(
    surroundings: Surroundings, pins: Pins, spring: ExtensionSpring, travel: float
) -> list[Finding]:
    found = {}
    stages = []
    for motion in pins.motions(travel, step=spring.outside_diameter / 2):
        top = pins.top.moved(motion)
        share = float(pins.travels_at(np.array(top.centre)))
        length = pins.distance + sum(pins.reaches(spring)) + share
        when = Message("mounting.in-stroke", length=length) if motion != Motion() else None
        stages.append(pins.stage(spring, motion, when))
        along = np.subtract(top.centre, pins.bottom.centre) / (pins.distance + share)
        for end, pin in zip(_ENDS, (pins.bottom, top), strict=True):
            skew = math.degrees(math.asin(min(abs(along @ pin.axis), 1.0)))
            if skew > _MOST_SKEW:
                statement = Message("mounting.skew-pin", end=Message(end), skew=skew)
                found[end] = Finding.of("pin", Level.WARNING, statement, unchecked=True)
            if pin.spare < spring.wire_diameter / 2:
                found[end] = Finding.of("pin", Level.ERROR, Message("mounting.off-pin", end=Message(end)))
            if pin.is_hole and 2 * pin.radius <= spring.wire_diameter:
                statement = Message(
                    "mounting.narrow-hole", end=Message(end), hole=2 * pin.radius, wire=spring.wire_diameter
                )
                found[end] = Finding.of("pin", Level.ERROR, statement)
    return [*surroundings.findings(stages), *found.values()]


@lru_cache(maxsize=64)
def _loops(spring: ExtensionSpring, length: float) -> tuple[Loop, Loop]:
    bottom, top = loops_of(spring, length)
    if bottom is None or top is None:
        raise SpringError(Message("mounting.no-loop"), "ends")
    return bottom, top


def _axes(along: Array, across: Array) -> Array:
    """Return unit vectors at right angles as columns: along, as nearly as may be across, and a third."""
    first = along / np.linalg.norm(along)
    second = across - first * (across @ first)
    second /= np.linalg.norm(second)
    return np.column_stack([first, second, np.cross(first, second)])
