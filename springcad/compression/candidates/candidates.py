"""From wires, diameters and coils to a grid of whole springs."""

from typing import NamedTuple

import numpy as np

from springcad.compression.candidates.free_length import edge_free_lengths, free_length
from springcad.compression.candidates.problem import Problem
from springcad.compression.candidates.wires import Wires
from springcad.compression.mechanics import limits
from springcad.compression.mechanics.springs import GridCoils, SpringGrid, closed_segments, opened
from springcad.compression.rules.case import Case
from springcad.core.arrays import Array
from springcad.search.round_numbers import rounded

_LEAST_TRAVEL = 1.001  # free over solid length
_STEEPEST_SLOPE = np.tan(np.radians(25))
_LEAST_ZONE = 1.0  # coils


class Candidates(NamedTuple):
    """Both have one entry for each spring."""

    wires: Wires
    springs: SpringGrid


def wind(wires: Wires, corners: Array, active_coils: Array, to_the_edge: bool = False) -> Candidates | None:
    """The springs that have any travel, at a sane pitch. `corners` (corners, springs) are mean diameters.

    With `to_the_edge`, each comes in three free lengths, across the tolerances of its loads.
    """
    if not len(active_coils):
        return None
    centred = _wound(wires, corners, active_coils)
    problem = wires.problem
    length_is_open = not (problem.free_length or problem.progression)
    if centred and to_the_edge and length_is_open and any(load.length for load in problem.loads):
        return _at_edges(centred)
    return centred


def _at_edges(centred: Candidates) -> Candidates | None:
    wires, springs = centred
    corners = np.array(springs.diameters)
    closed = closed_segments(wires.wire, corners, springs.active_coils, wires.end_pair)
    case = Case(springs, wires.problem.required)
    lengths = edge_free_lengths(wires, closed, wires.compliance(closed.diameter), case)
    rows = np.tile(np.arange(len(wires.width)), len(lengths))
    return _wound(wires[rows], corners[:, rows], springs.active_coils[rows], np.concatenate(lengths))


def _wound(
    wires: Wires, corners: Array, active_coils: Array, length: Array | None = None
) -> Candidates | None:
    problem = wires.problem
    closed = closed_segments(wires.wire, corners, active_coils, wires.end_pair)
    compliance = wires.compliance(closed.diameter)
    gaps = np.ones_like(compliance) if problem.bends else compliance
    if problem.progression:
        closed, length, gaps = _in_zones(problem, closed, compliance[0])
    elif length is None:
        length = free_length(wires, closed, compliance)
    coils = opened(closed, length, wires.end_pair, gaps)
    is_sound = (length > _LEAST_TRAVEL * closed.solid_length) & (gaps > 0).all(axis=0)
    is_sound &= (coils.free_pitch < _STEEPEST_SLOPE * np.pi * coils.diameter).all(axis=0)
    if problem.progression:
        is_sound &= (coils.turns >= _LEAST_ZONE).all(axis=0)
    kept = np.flatnonzero(is_sound)
    if not kept.size:
        return None
    wires = wires[kept]
    springs = SpringGrid(
        material=wires.material,
        end_pair=wires.end_pair,
        wire=wires.wire,
        diameters=tuple(corners.take(kept, axis=1)),
        active_coils=active_coils[kept],
        free_length=length[kept],
        coils=GridCoils(*(column.take(kept, axis=-1) for column in coils)),
        shear_modulus=wires.moduli[0],
        elastic_modulus=wires.moduli[1],
        tensile_strength=wires.strength,
        pitch_zones=bool(problem.progression),
    )
    return Candidates(wires, springs)


def _in_zones(problem: Problem, closed: GridCoils, compliance: Array) -> tuple[GridCoils, Array, Array]:
    """A cylinder's coils as a segment for each zone, its free length, and the gap in each zone."""
    curve = problem.progression
    assert curve
    turns = np.outer(curve.compliances / curve.compliances.sum(), closed.turns[0])
    diameter = closed.diameter.repeat(len(turns), axis=0)
    pitch = closed.solid_pitch.repeat(len(turns), axis=0)
    closed = GridCoils(turns, diameter, pitch, pitch, closed.solid_length)
    solid_load = problem.loads[-1].force / limits.LINEAR_RANGE[1]
    gaps = np.outer([*curve.knees, solid_load], compliance)
    natural = closed.solid_length + (turns * gaps).sum(axis=0)
    if problem.free_length:
        length = np.full_like(natural, problem.free_length)
    elif curve.free_length:
        length = rounded(np.full_like(natural, curve.free_length), 4, problem.units)
    else:
        length = rounded(natural, 4, problem.units)
    gaps[-1] += (length - natural) / turns[-1]
    return closed, length, gaps
