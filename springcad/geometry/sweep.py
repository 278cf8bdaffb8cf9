"""The true surface of a spring in one state: its section, carried along its centreline."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from springcad.compression.path.centreline import Centreline
from springcad.compression.path.ends import EndPair
from springcad.core.arrays import Array
from springcad.core.bspline import Polynomials, Spline
from springcad.geometry.section import Section
from springcad.wire.section import Wire


@dataclass(frozen=True, eq=False)
class Sweep(Centreline):
    """A centreline round the Z axis, with the section that it carries."""

    wire: Wire
    section: Section
    left_hand: bool
    ends: EndPair

    @cached_property
    def _along(self) -> Polynomials:
        """The radius, the free radius and the height; then their slopes; then their second derivatives."""
        radii = Spline(self.radius.knots, np.stack([self.radius.poles, self.free_radius.poles], axis=1))
        return Polynomials.of(radii, self.height).with_derivatives(2)

    def frames(self, turn: Array) -> tuple[Array, Array]:
        """Returns the origins and the outward and up directions, as rows (n, 3, 3), and the keystone rise
        (n,).

        The section lies square to the wire, and its outward direction stays level, so it cannot roll.
        """
        radius, free_radius, height, spiral, _, pitch = self._along(turn).T[:6]
        around = 2 * np.pi * radius
        level = np.hypot(around, spiral)
        speed = np.hypot(level, pitch)
        # Horizontal vectors as complex numbers.
        radial = np.exp(2j * np.pi * turn)
        forward = radial * (spiral + 1j * around) / level
        horizontal = np.array([radius * radial, -1j * forward, -forward * pitch / speed]).T
        frames = np.zeros((len(turn), 3, 3))
        frames[..., 0] = horizontal.real
        if self.left_hand:
            frames[..., 1] = -horizontal.imag
        else:
            frames[..., 1] = horizontal.imag
        frames[:, 0, 2] = height
        frames[:, 2, 2] = level / speed
        return frames, self.wire.keystone_rise(2 * free_radius)

    def place(self, turn: Array, points: Array) -> Array:
        """Returns points (m, 2, 2) of the section at each turn (n,): (n, m, 3)."""
        frames, rise = self.frames(turn)
        return frames[:, :1] + self.section.at_rise(points, rise) @ frames[:, 1:]

    def centreline(self, points_a_turn: int = 24) -> Array:
        return self.frames(np.linspace(0, self.turns, round(points_a_turn * self.turns) + 2))[0][:, 0]

    def leaves_seat(self, points: Array, top: bool) -> Array:
        """Returns the turn at which each point (m, 2, 2) of the section crosses a ground end's plane."""
        if top:
            tip = self.turns
            seat = self.length
            inwards = -1
        else:
            tip = 0.0
            seat = 0.0
            inwards = 1
        turn = tip + inwards * np.linspace(0, min(1.0, self.turns), 65)
        clear = np.maximum.accumulate(inwards * (self.place(turn, points)[:, :, 2] - seat))
        each = np.arange(len(points))
        after = np.clip((clear < 0).sum(axis=0), 1, len(turn) - 1)
        low = clear[after - 1, each]
        high = clear[after, each]
        share = np.clip(-low / np.maximum(high - low, 1e-300), 0, 1)
        # One secant step more, since the pitch may change between samples.
        step = turn[1] - turn[0]
        left = inwards * (self.place(turn[after - 1] + share * step, points)[each, each, 2] - seat)
        share = np.clip(share - left / np.maximum(high - low, 1e-12 * self.length), 0, 1)
        return turn[after - 1] + share * step

    @cached_property
    def flat_turns(self) -> tuple[float, float]:
        """How far the ground face reaches from each tip, in turns; 0 for an end that is not ground."""
        outline = self.section.polygon(0.1)
        up = outline[:, :, 1]
        lowest = outline[np.unique(up.argmin(0))]
        highest = outline[np.unique(up.argmax(0))]
        bottom = 0.0
        top = 0.0
        if self.ends[0].ground:
            bottom = float(self.leaves_seat(lowest, top=False).max())
        if self.ends[1].ground:
            top = self.turns - float(self.leaves_seat(highest, top=True).min())
        return bottom, top

    @cached_property
    def _bending(self) -> tuple[Array, Array, Array, Array, Array]:
        """Sample turns, with the frames, rise, speed (mm a turn) and curvature (outward, up) at each."""
        bottom, top = self.flat_turns
        breaks = np.unique(self.radius.knots)
        turn = np.concatenate(
            [
                breaks,
                (breaks[1:] + breaks[:-1]) / 2,
                np.linspace(0, bottom, 25),
                self.turns - np.linspace(0, top, 25),
            ]
        )
        turn = np.unique(turn)
        frames, rise = self.frames(turn)
        radius, _, _, spiral, _, pitch, spiral_change, _, pitch_change = self._along(turn).T
        speed = np.sqrt((2 * np.pi * radius) ** 2 + spiral**2 + pitch**2)
        level = np.exp(2j * np.pi * turn) * (spiral_change - 4 * np.pi**2 * radius + 4j * np.pi * spiral)
        change = np.stack([level.real, -level.imag if self.left_hand else level.imag, pitch_change], 1)
        return turn, frames, rise, speed, np.einsum("nkc,nc->nk", frames[:, 1:], change) / speed[:, None] ** 2

    @property
    def tightest_bend(self) -> float:
        """The section's reach towards the centre of curvature, over that distance. At 1 the surface folds."""
        curvature = self._bending[4]
        return float((curvature @ self.section.polygon(0.3)[:, 1].T).max())

    @cached_property
    def volume(self) -> float:
        """From the section's area and moments between the seats, with no reference to patches or mesh."""
        turn, frames, rise, speed, curvature = self._bending
        outline = self.section.polygon(0.12, line_parts=8)
        points = self.section.at_rise(outline, rise)
        x = points[..., 0]
        y = points[..., 1]
        height = frames[:, :1, 2]
        upright = frames[:, 2:, 2]
        kept = np.clip(y, -height / upright, (self.length - height) / upright)
        mid_x = (x + np.roll(x, -1, 1)) / 2
        mid_y = (kept + np.roll(kept, -1, 1)) / 2
        slices = mid_x * (np.roll(kept, -1, 1) - kept)
        swept = speed * (slices * (1 - curvature[:, :1] * mid_x / 2 - curvature[:, 1:] * mid_y)).sum(1)
        # What the polygon cuts off the arcs is judged at the largest coil, whose section is no blend of two.
        across, up = outline[:, 0].T
        polygon_area = (across + np.roll(across, -1)) @ (np.roll(up, -1) - up) / 2
        true_area = self.wire.coiled_area(self.section.rises[0])
        return float((swept[1:] + swept[:-1]) @ np.diff(turn) / 2 * true_area / polygon_area)
