"""A section carried round the Z axis at a radius and a pitch that vary, between two seats."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Protocol

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Polynomials, Spline
from springcad.geometry.section import Section
from springcad.geometry.sweep import FACE_TURNS, Bending, Fusing, Sweep
from springcad.geometry.tips import Tip
from springcad.wire.section import Wire

_GROUND_TURNS = 0.8  # past the ground face of a closed end
_EASING = (-0.2, 0.3)  # turns from the last closed coil, between which the pitch eases and needs more poles


class CoilEnd(Protocol):
    """What the shape needs to know of one end."""

    @property
    def ground(self) -> bool: ...
    @property
    def closed_coils(self) -> float: ...


@dataclass(frozen=True, eq=False)
class CoilSweep(Sweep):
    """Splines of the turn from the bottom tip, in mm. The seats are at the heights 0 and `length`."""

    wire: Wire
    section: Section
    left_hand: bool
    clearance: float
    fusing: Fusing | None
    radius: Spline
    height: Spline
    free_radius: Spline  # at which the wire took its keystone
    length: float
    ends: tuple[CoilEnd, CoilEnd]

    @property
    def turns(self) -> float:
        return float(self.radius.knots[-1])

    @cached_property
    def tips(self) -> tuple[Tip, Tip]:
        return self._tip(top=False, turn=0.0, level=0.0), self._tip(True, self.turns, self.length)

    def _tip(self, top: bool, turn: float, level: float) -> Tip:
        ground = self.ends[top].ground
        return Tip(top, turn, seated=True, ground=ground, wedge=ground and self.wire.is_round, level=level)

    @property
    def tip_heights(self) -> tuple[float, float]:
        return 0.0, self.length

    @cached_property
    def _along(self) -> Polynomials:
        """The radius, the free radius and the height; then their slopes; then their second derivatives."""
        radii = Spline(self.radius.knots, np.stack([self.radius.poles, self.free_radius.poles], axis=1))
        return Polynomials.of(radii, self.height).with_derivatives(2)

    def frames(self, places: Array) -> tuple[Array, Array]:
        """Returns the origin, the outward and the up direction as rows (n, 3, 3), and the keystone rise.

        The section lies square to the wire, and its outward direction stays level, so it cannot roll.
        """
        radius, free_radius, height, spiral, _, pitch = self._along(places).T[:6]
        around = 2 * np.pi * radius
        level = np.hypot(around, spiral)
        speed = np.hypot(level, pitch)
        # Horizontal vectors as complex numbers.
        radial = np.exp(2j * np.pi * places)
        forward = radial * (spiral + 1j * around) / level
        horizontal = np.array([radius * radial, -1j * forward, -forward * pitch / speed]).T
        frames = np.zeros((len(places), 3, 3))
        frames[..., 0] = horizontal.real
        if self.left_hand:
            frames[..., 1] = -horizontal.imag
        else:
            frames[..., 1] = horizontal.imag
        frames[:, 0, 2] = height
        frames[:, 2, 2] = level / speed
        return frames, self.wire.keystone_rise(2 * free_radius)

    def velocity(self, turn: Array) -> Array:
        """Returns how the centreline moves in a turn (n, 3), in mm."""
        radius, _, _, spiral, _, pitch = self._along(turn).T[:6]
        level = np.exp(2j * np.pi * turn) * (spiral + 2j * np.pi * radius)
        if self.left_hand:
            level = level.conj()
        return np.stack([level.real, level.imag, pitch], axis=1)

    def even_places(self, a_turn: int) -> Array:
        """Returns turns that lie above one another, and the last."""
        steps = max(round(a_turn * self.turns), 1)
        return np.append(np.arange(steps) / a_turn, self.turns)

    def mesh_samples(self) -> Array:
        breaks = np.unique(self.radius.knots)
        return np.interp(np.arange(2 * len(breaks) - 1) / 2, np.arange(len(breaks)), breaks)

    def mesh_stations(self, outline: Array) -> Array:
        """Returns where each point meets a ground plane, so that the face's outline lies on the grid."""
        crossings = [self.leaves_seat(outline, tip) for tip in self.tips if tip.ground]
        return np.concatenate([[], *crossings])

    def leaves_seat(self, points: Array, tip: Tip) -> Array:
        """Returns the turn at which each point (m, 2, 2) of the section crosses a ground end's plane."""
        turn = tip.place + tip.inwards * np.linspace(0, min(1.0, self.turns), 65)
        clear = np.maximum.accumulate(tip.clearance(self.place(turn, points)))
        each = np.arange(len(points))
        after = np.clip((clear < 0).sum(axis=0), 1, len(turn) - 1)
        low = clear[after - 1, each]
        high = clear[after, each]
        share = np.clip(-low / np.maximum(high - low, 1e-300), 0, 1)
        # One secant step more, since the pitch may change between samples.
        step = turn[1] - turn[0]
        frames, rise = self.frames(turn[after - 1] + share * step)
        own = self.section.each_at_rise(points, rise)
        left = tip.clearance(frames[:, 0] + np.einsum("nk,nkc->nc", own, frames[:, 1:]))
        share = np.clip(share - left / np.maximum(high - low, 1e-12 * self.length), 0, 1)
        return turn[after - 1] + share * step

    @property
    def flat_reach(self) -> tuple[float, float]:
        return self.flat_turns

    @cached_property
    def flat_turns(self) -> tuple[float, float]:
        """How far the ground face reaches from each tip, in turns; 0 for an end that is not ground."""
        outline = self.section.polygon(0.1)
        up = outline[:, :, 1]
        lowest = outline[np.unique(up.argmin(0))]
        highest = outline[np.unique(up.argmax(0))]
        bottom_tip, top_tip = self.tips
        bottom = 0.0
        top = 0.0
        if bottom_tip.ground:
            bottom = float(self.leaves_seat(lowest, bottom_tip).max())
        if top_tip.ground:
            top = self.turns - float(self.leaves_seat(highest, top_tip).min())
        return bottom, top

    @cached_property
    def bending(self) -> Bending:
        bottom, top = self.flat_turns
        breaks = np.unique(self.radius.knots)
        middles = (breaks[1:] + breaks[:-1]) / 2
        on_flats = [np.linspace(0, bottom, 25), self.turns - np.linspace(0, top, 25)]
        turn = np.unique(np.concatenate([breaks, middles, *on_flats]))
        frames, rise = self.frames(turn)
        radius, _, _, spiral, _, pitch, spiral_change, _, pitch_change = self._along(turn).T
        speed = np.sqrt((2 * np.pi * radius) ** 2 + spiral**2 + pitch**2)
        level = np.exp(2j * np.pi * turn) * (spiral_change - 4 * np.pi**2 * radius + 4j * np.pi * spiral)
        if self.left_hand:
            level = level.conj()
        change = np.stack([level.real, level.imag, pitch_change], 1)
        curvature = np.einsum("nkc,nc->nk", frames[:, 1:], change) / speed[:, None] ** 2
        return Bending(turn, frames, rise, speed, curvature)

    @cached_property
    def face_breaks(self) -> list[float]:
        """The turns at which faces meet. A ground face's outline stays within the first or the last."""
        turns = self.turns
        bottom_flat, top_flat = self.flat_turns
        rounded = self.wire.corner_radius > 0
        least = _GROUND_TURNS if rounded else FACE_TURNS
        bottom, top = (max(least, flat + 0.03) for flat in self.flat_turns)
        first, last = (self._wedge_end(tip) for tip in self.tips)
        if bottom + top > turns - 0.1:
            apart = bottom_flat + top_flat < turns - 0.1
            if apart:
                return [first, (bottom_flat + turns - top_flat) / 2, last]
            return [first, last]
        breaks = [first, bottom]
        for low, high in pairwise(self._with_easings(bottom, turns - top)):
            count = math.ceil((high - low) / FACE_TURNS - 0.25)
            between = np.linspace(low, high, max(count, 1) + 1)[1:-1].tolist()
            if rounded:
                between = [_near_quarter(turn) for turn in between]
            breaks += [*between, high]
        return [*breaks, last]

    def _with_easings(self, low: float, high: float) -> list[float]:
        """Returns these two turns, and those between them at which the pitch starts or stops easing."""
        fixed = [low, high]
        for end, tip in zip(self.ends, self.tips, strict=True):
            if not end.closed_coils:
                continue
            for shift in _EASING:
                turn = tip.place + tip.inwards * (end.closed_coils + shift)
                if low < turn < high and min(abs(turn - other) for other in fixed) > 0.2:
                    fixed.append(turn)
        return sorted(fixed)

    def _wedge_end(self, tip: Tip) -> float:
        """Returns the turn at which the centreline passes through the seat; the tip's, without a wedge."""
        turn = tip.place
        if not tip.wedge:
            return turn
        level = self.length if tip.top else 0.0
        pitch = self.height.derivative()
        for _ in range(20):
            beyond = float(self.height(turn)) - level
            if abs(beyond) < 1e-10:
                break
            turn -= beyond / float(pitch(turn))
        return turn


def _near_quarter(turn: float) -> float:
    """Returns a joint just past a quarter turn, which keeps TechDraw's standard views clean.

    Seen from the side, a rounded coil's outline is an arc and then nearly a line. If a joint leaves
    only a short piece of that line, TechDraw draws both as one false arc.
    """
    return _GROUND_TURNS + round(4 * (turn - _GROUND_TURNS)) / 4
