"""One spring or thousands at once: the mechanics and the rules read both alike."""

from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from springcad.compression.path.coils import even_pitch, handbook_solid_length
from springcad.compression.path.ends import End
from springcad.compression.path.winding import GROUND_TIP
from springcad.compression.spring import Spring
from springcad.core.arrays import Array, Real
from springcad.wire.materials import Material
from springcad.wire.section import Wire

_SEGMENTS_A_LEG = 6  # of a shaped spring in a grid; with Simpson's rule any even number makes the rate exact
_BLOCKED = 0.6  # of a turn, at each closed end; within 0.2 wires of a `Spring`, which solves for it


class GridCoils(NamedTuple):
    """As `Coils`, but (segments, springs)."""

    turns: Array
    diameter: Array
    solid_pitch: Array
    free_pitch: Array
    solid_length: Array


@dataclass(frozen=True, eq=False)
class SpringGrid:
    """Springs of one material, shape of wire and kind of ends, with the attributes of `Spring` as arrays.

    A cylinder of round wire is exact. A grid leaves out the lead angle of rectangular wire and contact,
    and estimates how far coils nest: `check` has the last word on those.
    """

    material: Material
    end_pair: tuple[End, End]
    wire: Wire
    diameters: tuple[Array, ...]  # mean ones, from bottom to top
    active_coils: Array
    free_length: Array
    coils: GridCoils
    shear_modulus: Real
    elastic_modulus: Real
    tensile_strength: Array
    pitch_zones: bool = False


Springs = Spring | SpringGrid


def is_shaped(springs: Springs) -> bool:
    """Return whether the coils differ in diameter, if only those of the ends."""
    return len(springs.diameters) > 1


def is_evenly_wound(springs: Springs) -> bool:
    """Return whether all coils have one diameter, and the active ones one pitch."""
    return not is_shaped(springs) and not springs.pitch_zones


def is_pitched_for_constant_rate(spring: Spring) -> bool:
    """Return whether the pitch varies with the diameter, so that all coils close at once."""
    return bool(spring.constant_rate) and is_shaped(spring)


def grid_wire(
    width: Array, side_ratio: float | None = None, corner: float = 0.0, keystone: bool = False
) -> Wire:
    """Round wire of these sizes, or rectangular wire with this width over thickness."""
    sizes = cast(float, width)  # the formulas of `Wire` broadcast
    return (
        Wire(sizes, sizes, sizes / 2)
        if side_ratio is None
        else Wire(sizes, sizes / side_ratio, corner, keystone)
    )


def sample_diameters(corners: Array) -> tuple[Array, Array]:
    """Each segment's share (segments, 1) of the coils, and its mean diameter (segments, springs).

    `corners` (corners, springs) are the mean diameters from bottom to top.
    """
    legs = len(corners) - 1
    if not legs:
        return np.ones((1, 1)), corners
    count = legs * _SEGMENTS_A_LEG
    weights = np.array([1, *[4, 2] * (count // 2 - 1), 4, 1]) / (3 * count)
    nearness = np.maximum(1 - abs(np.linspace(0, legs, count + 1)[:, None] - np.arange(legs + 1)), 0)
    return weights[:, None], nearness @ corners


def closed_segments(wire: Wire, corners: Array, active_coils: Array, end_pair: tuple[End, End]) -> GridCoils:
    """Of springs that are wound solid."""
    shares, diameter = sample_diameters(corners)
    pitch = wire.inner_thickness(diameter)
    blocked = np.zeros(1)
    if len(corners) > 1:
        step = abs(np.diff(corners, axis=0)).sum(axis=0) / (2 * active_coils)
        pitch = wire.stack_height(step, diameter)
        # The turn beside a closed end starts on top of it, so it cannot sink as far as the others do.
        sunk = np.maximum(wire.thickness - pitch.mean(axis=0), 0) * np.minimum(wire.width / step, 1) ** 2
        spare = (GROUND_TIP * wire.thickness if end.ground else 0.0 for end in end_pair if end.closed)
        blocked = sum((np.maximum(_BLOCKED * sunk - room, 0) for room in spare), blocked)
    turns = shares * active_coils
    thicknesses = wire.inner_thickness(corners[0]), wire.inner_thickness(corners[-1])
    solid = np.asarray(handbook_solid_length((turns * pitch).sum(axis=0), end_pair, thicknesses))
    return GridCoils(turns, diameter, pitch, pitch, solid + blocked)


def opened(closed: GridCoils, free_length: Array, end_pair: tuple[End, End], gaps: Real = 1.0) -> GridCoils:
    """Opened to the free length, with the gaps between coils in the proportions of `gaps`."""
    coils = closed.turns.sum(axis=0)
    mean_gap = even_pitch(free_length, closed.solid_length, coils, 0.0, end_pair)
    shares = gaps * coils / (closed.turns * gaps).sum(axis=0)
    return closed._replace(free_pitch=closed.solid_pitch + mean_gap * shares)
