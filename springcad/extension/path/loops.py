"""The way of the wire from the last coil into each kind of end.

The body's coils are counted from root to root: a root is where the helix, if it went on, would meet the plane
of the loop. The wire leaves the helix a little before it. All heights here are along the axis, from the root
away from the body, in mm. Angles are in radians.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.extension.path.ends import DOUBLE_LOOP_OFFSET, End, Ends
from springcad.geometry.path import Path

_RIGHT_ANGLE = math.pi / 2
_WIDEST_SWEEP = 1.5  # of the coil's radius; a higher loop gets a straight shank
_ROOM_AT_TIP = 0.02  # wire diameters, more than between the coils, under the tip of a closed loop
_FURTHEST_CURL = math.radians(75)  # of a loop's tip, past the level of its centre


class Loop(NamedTuple):
    """Where a loop lies in the model. A pin passes through it along `axis`, and bears at `inside_point`."""

    centre: Array
    axis: Array
    inside_radius: float
    inside_point: Array


class Winding(NamedTuple):
    """The body as it is modelled. `ring_pitch` is that of a double loop's rings."""

    wire: float
    radius: float
    pitch: float
    gap: float
    ring_pitch: float

    @property
    def slope(self) -> float:
        return math.atan2(self.pitch, 2 * math.pi * self.radius)


class _Axes(NamedTuple):
    """Unit vectors at a point of the wire: from the axis, round it as the wire runs, and along it."""

    radial: Array
    around: Array
    axial: Array

    def turned(self, angle: float) -> "_Axes":
        cos = math.cos(angle)
        sin = math.sin(angle)
        return _Axes(cos * self.radial + sin * self.around, cos * self.around - sin * self.radial, self.axial)


def _axes_at_end(path: Path) -> _Axes:
    x, y, _ = path.end.origin
    radial = np.array([x, y, 0.0]) / math.hypot(x, y)
    around = np.array([-radial[1], radial[0], 0.0])
    forward = path.end.forward
    return _Axes(radial, math.copysign(1, forward @ around) * around, np.array([0, 0, np.sign(forward[2])]))


@dataclass(frozen=True)
class EndPath(ABC):
    """One end on a body. `height` is the loop's in the model, after it has given way to the air."""

    end: End
    height: float
    winding: Winding

    @property
    @abstractmethod
    def lead(self) -> float:
        """The angle round the axis by which the wire leaves the helix before the root."""

    @abstractmethod
    def added_to(self, helix: Path) -> tuple[Path, Loop | None]:
        """Returns the path with this end, and its loop. The helix stops where the wire leaves it."""

    @property
    def _top(self) -> float:
        """The height of the wire's centre over the pin."""
        return self.height + self.winding.wire

    def _round_the_pin(
        self, path: Path, axes: _Axes, centre: Array, axis: Array, to_go: float
    ) -> tuple[Path, Loop]:
        """Returns the path round a loop as far as its tip. After `to_go`, the wire points at the body."""
        wire = self.winding.wire
        from_centre = path.end.origin - centre
        radius = float(np.linalg.norm(from_centre - (from_centre @ axis) * axis))
        inside_radius = radius - wire / 2
        loop = Loop(centre, axis, inside_radius, centre + inside_radius * axes.axial)
        opening = max(float(self.end.opening), self.winding.gap + _ROOM_AT_TIP * wire)
        drop = self.height - inside_radius - opening  # from the centre to the tip's lowest point
        if drop <= 0:
            short = math.asin(min(-drop / inside_radius, 1.0))
            return path.helix(centre, axis, to_go - short), loop
        furthest = 0.0 if self.end.kind is Ends.HOOK else _FURTHEST_CURL
        outside_radius = radius + wire / 2
        if drop <= outside_radius * math.sin(furthest):
            return path.helix(centre, axis, to_go + math.asin(drop / outside_radius)), loop
        path = path.helix(centre, axis, to_go)
        leg = (drop - outside_radius * math.sin(furthest)) / abs(path.end.forward[2])
        centre_of_curl = centre + leg * path.end.forward
        return path.line(leg).helix(centre_of_curl, axis, furthest), loop


class PlainEnd(EndPath):
    lead = 0.0

    def added_to(self, helix: Path) -> tuple[Path, None]:
        return helix, None


class SideLoop(EndPath):
    """A ring that stands on the rim, and into which the last coil runs straight on."""

    lead = 0.0

    def added_to(self, helix: Path) -> tuple[Path, Loop]:
        axes = _axes_at_end(helix)
        slope = self.winding.slope
        radius = self._top / (1 + math.cos(slope))
        centre = helix.end.origin + radius * (math.cos(slope) * axes.axial - math.sin(slope) * axes.around)
        return self._round_the_pin(helix, axes, centre, axes.radial, 3 * _RIGHT_ANGLE - slope)


class CrossLoop(EndPath):
    """The wire turns towards the axis, crosses the body's face, and rises into the loop on the far side."""

    @property
    def _turning_radius(self) -> float:
        return min(float(self.end.bend_radius), self.winding.radius / 2)

    @property
    def lead(self) -> float:
        return math.asin(self._turning_radius / (self.winding.radius - self._turning_radius))

    def added_to(self, helix: Path) -> tuple[Path, Loop]:
        radius = self.winding.radius
        axes = _axes_at_end(helix)
        at_root = axes.turned(self.lead)
        root_level = helix.end.origin @ axes.axial + radius * self.lead * math.tan(self.winding.slope)
        path = self._turned_inwards(helix, axes)
        centre_level = root_level + self._top - radius
        rise = float(centre_level - path.end.origin @ axes.axial)
        foot = min(rise, radius)
        path = path.line(float(path.end.origin @ at_root.radial) + radius - foot)
        path = path.turn_to(axes.axial, foot).line(rise - foot)
        return self._round_the_pin(path, axes, centre_level * axes.axial, at_root.around, math.pi)

    def _turned_inwards(self, helix: Path, axes: _Axes) -> Path:
        """Returns the path that points at the axis, and has levelled out on the way."""
        radius = self._turning_radius
        angle = _RIGHT_ANGLE + self.lead
        start = helix.end.origin
        climb = radius * angle * math.tan(self.winding.slope)

        def points_at(share: Array) -> Array:
            radial = radius * (np.cos(angle * share) - 1)
            around = radius * np.sin(angle * share)
            axial = climb * (share - share**3 / 3)
            return start + np.stack([radial, around, axial], axis=1) @ np.array(axes)

        return helix.curve(points_at)


class _Bend(NamedTuple):
    """Two arcs and a straight piece, as they are on the unrolled cylinder. `slopes` are at the arcs' ends."""

    radii: tuple[float, float]
    slopes: tuple[float, float, float]
    shank: float

    @property
    def span(self) -> float:
        """How far it runs round the cylinder."""
        first, middle, last = self.slopes
        tight = self.radii[0] * (math.sin(middle) - math.sin(first))
        wide = self.radii[1] * (math.sin(last) - math.sin(middle))
        return tight + wide + self.shank * math.cos(last)


class RaisedLoop(EndPath):
    """A full loop, a half loop or a hook: the wire rises at the rim, and goes over the axis.

    The bend lies on the coil's own cylinder, so that it never stands out. Its first half has the bend radius.
    In a loop, its second half is as wide as the height allows, as in a coil that is bent up.
    """

    @property
    def _last_slope(self) -> float:
        return _RIGHT_ANGLE

    @property
    def _short_of_root(self) -> float:
        """The angle round the axis by which the bend ends before the root."""
        return 0.0

    @property
    def _end_of_bend(self) -> float:
        """The height at which the bend meets the loop."""
        return self._top - self.winding.radius

    @cached_property
    def _bend(self) -> _Bend:
        first = self.winding.slope
        last = self._last_slope
        middle = (first + last) / 2

        def gain(start: float, stop: float) -> float:
            """Returns how far an arc of unit radius climbs away from the helix."""
            return math.cos(start) - math.cos(stop) - math.tan(first) * (math.sin(stop) - math.sin(start))

        needed = self._end_of_bend + self.winding.radius * self._short_of_root * math.tan(first)
        tight = min(float(self.end.bend_radius), needed / gain(first, last))
        left = needed - tight * gain(first, middle)
        widest = tight if self.end.kind is Ends.HOOK else _WIDEST_SWEEP * self.winding.radius
        wide = min(left / gain(middle, last), widest)
        shank = (left - wide * gain(middle, last)) / (math.sin(last) - math.tan(first) * math.cos(last))
        return _Bend((tight, wide), (first, middle, last), max(shank, 0.0))

    @property
    def lead(self) -> float:
        return self._bend.span / self.winding.radius + self._short_of_root

    def _bent_up(self, helix: Path, axes: _Axes) -> Path:
        radius = self.winding.radius
        path = helix
        for arc_radius, start, stop in zip(
            self._bend.radii, self._bend.slopes, self._bend.slopes[1:], strict=False
        ):
            path = _arc_on_cylinder(path, radius, arc_radius, start, stop)
        around = self._bend.shank * math.cos(self._last_slope) / radius
        if around < 1e-9:
            return path.line(self._bend.shank)
        return path.helix((0, 0, 0), axes.axial, around)

    def added_to(self, helix: Path) -> tuple[Path, Loop]:
        axes = _axes_at_end(helix)
        path = self._bent_up(helix, axes)
        centre = path.end.origin * (0, 0, 1)
        return self._round_the_pin(path, axes, centre, axes.turned(self.lead).around, math.pi)


class DoubleLoop(RaisedLoop):
    """Two rings, one on either side of the axis. They are a short helix, which the bend enters aslant."""

    @property
    def _short_of_root(self) -> float:
        return math.asin(DOUBLE_LOOP_OFFSET * self.winding.ring_pitch / self.winding.radius)

    @property
    def _last_slope(self) -> float:
        across = self.winding.radius * math.cos(self._short_of_root)
        ring_slope = math.atan2(self.winding.ring_pitch, 2 * math.pi * across)
        return math.acos(math.sin(ring_slope) / math.cos(self._short_of_root))

    @property
    def _entry(self) -> float:
        """The angle of the first ring by which the wire enters it under the level of its centre."""
        return math.atan(math.sin(self._short_of_root) / math.tan(self._last_slope))

    @property
    def _ring_radius(self) -> float:
        return self.winding.radius * math.cos(self._short_of_root) / math.cos(self._entry)

    @property
    def _end_of_bend(self) -> float:
        return self._top - self._ring_radius * (1 + math.sin(self._entry))

    def added_to(self, helix: Path) -> tuple[Path, Loop]:
        axes = _axes_at_end(helix)
        path = self._bent_up(helix, axes)
        centre = path.end.origin * (0, 0, 1) + self._ring_radius * math.sin(self._entry) * axes.axial
        return self._round_the_pin(
            path, axes, centre, axes.turned(self.lead).around, self._entry + 3 * math.pi
        )


def _arc_on_cylinder(path: Path, radius: float, arc_radius: float, start: float, stop: float) -> Path:
    """Returns the path that goes on round its cylinder while its slope rises from `start` to `stop`."""
    axes = _axes_at_end(path)
    level = path.end.origin @ axes.axial

    def points_at(share: Array) -> Array:
        slope = start + share * (stop - start)
        angle = arc_radius * (np.sin(slope) - math.sin(start)) / radius
        axial = level + arc_radius * (math.cos(start) - np.cos(slope))
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), axial], axis=1) @ np.array(axes)

    return path.curve(points_at)


END_PATHS: dict[Ends, type[EndPath]] = {
    Ends.FULL_LOOP: RaisedLoop,
    Ends.HALF_LOOP: RaisedLoop,
    Ends.HOOK: RaisedLoop,
    Ends.DOUBLE_LOOP: DoubleLoop,
    Ends.CROSS_LOOP: CrossLoop,
    Ends.SIDE_LOOP: SideLoop,
    Ends.PLAIN: PlainEnd,
}
