"""The centreline of an extension spring at a length: its body, and an end on either side."""

import math
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.extension.path.ends import End, lowest_height
from springcad.extension.path.loops import END_PATHS, EndPath, Loop, Winding
from springcad.extension.spring import ExtensionSpring
from springcad.geometry.path import Path
from springcad.geometry.stacking import DEFAULT_CLEARANCE, LEAST_CLEARANCE, closed_pitch
from springcad.wire.hand import Hand

_AIR_IN_ALL = 0.5  # wire diameters: with more than 50 coils, each gets less air than the usual
_GIVE_OF_A_LOOP = 0.2  # of its height
_STEEPEST_SLOPE = math.radians(40)
_EASING_TURNS = 0.125  # on either side of where the pitch changes
_NARROWEST_RING = 0.75  # of the coil's radius, in a double loop
_FEWEST_HELD = 0.05  # coils; fewer are not modelled as held


class Centreline(NamedTuple):
    """`length` is the one asked for, unless the air between the coils has made the model longer."""

    path: Path
    length: float
    loops: tuple[Loop | None, Loop | None]


def usual_gap(spring: ExtensionSpring) -> float:
    """Returns the air between closed coils in mm: less on a long body, or where no loop can give way."""
    wire = spring.wire_diameter
    gap = min(DEFAULT_CLEARANCE, _AIR_IN_ALL / spring.body_coils) * wire
    if gap * spring.body_coils > sum(_give(end) for end in spring.end_pair) / 2:
        return LEAST_CLEARANCE * wire
    return max(gap, LEAST_CLEARANCE * wire)


def _give(end: End) -> float:
    """Returns by how much a loop may be lower in the model, to make room for the air between the coils."""
    spare = end.height - lowest_height(end.kind, end.wire, end.mean_diameter)
    return float(np.clip(spare, 0, _GIVE_OF_A_LOOP * end.height))


def longest_model(spring: ExtensionSpring) -> float:
    """Returns the length beyond which the wire would climb too steeply to be a spring."""
    turn = math.hypot(math.pi * spring.mean_diameter, spring.wire_diameter + spring.coil_gap)
    opening = turn * math.sin(_STEEPEST_SLOPE) - spring.wire_diameter - spring.coil_gap
    return spring.free_length + _open_coils(spring) * max(opening, 0.0)


def centreline(spring: ExtensionSpring, length: float, gap: float, keeps_loops: bool = False) -> Centreline:
    """Returns the wire's path, with z = 0 and z = `length` at the insides of the loops.

    Closed coils keep a `gap` of air. The loops give way to it, unless they are to be kept as they are.
    """
    wire = spring.wire_diameter
    closed = closed_pitch(spring.wire, spring.mean_diameter / 2, gap)
    held_pitch = max(closed, wire + spring.coil_gap)
    heights = [float(end.height) for end in spring.end_pair]
    held = [_held_coils(end) for end in spring.end_pair]
    open_coils = _open_coils(spring)
    beside_open = sum(heights) + wire + sum(held) * held_pitch
    lacking = beside_open + open_coils * closed - length
    if lacking > 0 and not keeps_loops:
        heights = _lowered(spring, lacking)
        beside_open = sum(heights) + wire + sum(held) * held_pitch
    pitch = max((length - beside_open) / open_coils, closed)
    radius = _radius_at(spring, pitch)
    winding = Winding(wire, radius, pitch, gap, closed_pitch(spring.wire, _NARROWEST_RING * radius, gap))
    ends = [
        END_PATHS[end.kind](end, height, winding)
        for end, height in zip(spring.end_pair, heights, strict=True)
    ]
    path = _open_coils_of(spring, ends, heights[0] + wire / 2 + held[0] * held_pitch)
    path, top_loop = ends[1].added_to(_with_held_coils(path, winding, held[1], held_pitch))
    path, bottom_loop = ends[0].added_to(_with_held_coils(path.reversed(), winding, held[0], held_pitch))
    return Centreline(path.reversed(), beside_open + open_coils * pitch, (bottom_loop, top_loop))


def _held_coils(end: End) -> float:
    return end.plug_coils if end.plug_coils >= _FEWEST_HELD else 0.0


def _open_coils(spring: ExtensionSpring) -> float:
    return spring.body_coils - sum(_held_coils(end) for end in spring.end_pair)


def _lowered(spring: ExtensionSpring, lacking: float) -> list[float]:
    """Returns the loops' heights once they have given up what they can of the length that is lacking."""
    gives = [_give(end) for end in spring.end_pair]
    share = min(lacking / sum(gives), 1.0) if any(gives) else 0.0
    return [float(end.height) - share * give for end, give in zip(spring.end_pair, gives, strict=True)]


def _radius_at(spring: ExtensionSpring, pitch: float) -> float:
    """Returns the radius of coils that are pulled to a pitch. The wire keeps its length, so they narrow."""
    free_pitch = spring.wire_diameter + spring.coil_gap
    squared = (math.pi * spring.mean_diameter) ** 2 + free_pitch**2 - pitch**2
    return math.sqrt(squared) / (2 * math.pi)


def _open_coils_of(spring: ExtensionSpring, ends: list[EndPath], root_height: float) -> Path:
    """Returns the helix between the places where the wire leaves it. `root_height` is its nominal start."""
    winding = ends[0].winding
    skipped = [end.lead / (2 * math.pi) + _easing(_held_coils(end.end)) for end in ends]
    turns = _open_coils(spring) - sum(skipped)
    if turns <= 0:
        raise SpringError(Message("extension-posing.no-body"), "body_coils")
    is_left = spring.hand is Hand.LEFT
    angle = 2 * math.pi * (_held_coils(ends[0].end) + skipped[0])
    height = root_height + skipped[0] * winding.pitch
    return Path.coil(winding.radius, winding.pitch, turns, is_left, height, -angle if is_left else angle)


def _easing(held: float) -> float:
    return min(_EASING_TURNS, held / 2)


def _with_held_coils(path: Path, winding: Winding, held: float, held_pitch: float) -> Path:
    """Returns the path that eases to the pitch of the coils that a plug holds, and goes on through them."""
    if not held:
        return path
    x, y, level = path.end.origin
    forward = path.end.forward
    hand = math.copysign(1, x * forward[1] - y * forward[0])
    outwards = math.copysign(1, forward[2])
    turns = 2 * _easing(held)

    def points_at(share: Array) -> Array:
        angle = math.atan2(y, x) + hand * 2 * math.pi * turns * share
        rise = turns * (winding.pitch * share + (held_pitch - winding.pitch) * share**2 / 2)
        return np.stack(
            [winding.radius * np.cos(angle), winding.radius * np.sin(angle), level + outwards * rise], 1
        )

    return path.curve(points_at).helix((0, 0, 0), (0, 0, 1), 2 * math.pi * (held - turns / 2))
