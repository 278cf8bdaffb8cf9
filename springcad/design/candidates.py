"""From wires, diameters and coils to a grid of whole springs, with free lengths that suit the loads."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Indices, Real
from springcad.core.units import LENGTH, Units
from springcad.design.pilot import unwedged_share
from springcad.design.problem import Problem
from springcad.design.wires import Wires
from springcad.mechanics import formulas, limits
from springcad.mechanics.springs import GridCoils, SpringGrid, closed_segments, opened
from springcad.rules.case import usual_load_tolerance

_LEAST_TRAVEL = 1.001  # free over solid length
_STEEPEST_SLOPE = np.tan(np.radians(25))
_BEFORE_WEDGING = 0.9  # of the travel up to it
_OPEN_ENDS_SETTLED = 0.55  # of the travel; until an open end lies on its seat, the spring is far softer
_LEAST_ZONE = 1.0  # coils


class Candidates(NamedTuple):
    """One entry of each for a spring."""

    wires: Wires
    springs: SpringGrid


def rounded(
    length: Real, digits: int | Indices, units: Units, how: Callable[[Array], Array] = np.round
) -> Array:
    """A length that has so many significant digits in these units."""
    unit = LENGTH.from_unit(1, LENGTH.unit(units))
    step = unit * 10 ** (np.floor(np.log10(np.maximum(length, 1e-9) / unit)) + 1 - digits)
    return how(np.round(length / step, 6)) * step


def wind(wires: Wires, corners: Array, active_coils: Array) -> Candidates | None:
    """Those that have any travel, at a sane pitch. `corners` (corners, springs) are mean diameters."""
    if not len(active_coils):
        return None
    problem, end_pair = wires.problem, wires.end_pair
    closed = closed_segments(wires.wire, corners, active_coils, end_pair)
    compliance = wires.compliance(closed.diameter)
    if problem.progression:
        closed, free_length, gaps = _in_zones(problem, closed, compliance[0])
    else:
        gaps = np.ones_like(compliance) if problem.bends else compliance
        free_length = _free_length(wires, closed, compliance)
    coils = opened(closed, free_length, end_pair, gaps)
    sound = (free_length > _LEAST_TRAVEL * closed.solid_length) & (gaps > 0).all(axis=0)
    sound &= (coils.free_pitch < _STEEPEST_SLOPE * np.pi * coils.diameter).all(axis=0)
    if problem.progression:
        sound &= (coils.turns >= _LEAST_ZONE).all(axis=0)
    if not (kept := np.flatnonzero(sound)).size:
        return None
    wires, coils = wires[kept], GridCoils(*(column.take(kept, axis=-1) for column in coils))
    sizes = wires.wire, tuple(corners.take(kept, axis=1)), active_coils[kept], free_length[kept], coils
    springs = SpringGrid(
        wires.material, end_pair, *sizes, *wires.moduli, wires.strength, bool(problem.progression)
    )
    return Candidates(wires, springs)


def _in_zones(problem: Problem, closed: GridCoils, compliance: Array) -> tuple[GridCoils, Array, Array]:
    """A cylinder's coils as a segment for each zone, its free length, and the gap in each zone."""
    curve = problem.progression
    assert curve
    turns = np.outer(curve.compliances / curve.compliances.sum(), closed.turns[0])
    diameter, pitch = (column.repeat(len(turns), axis=0) for column in (closed.diameter, closed.solid_pitch))
    closed = GridCoils(turns, diameter, pitch, pitch, closed.solid_length)
    gaps = np.outer([*curve.knees, problem.loads[-1].force / limits.LINEAR_RANGE[1]], compliance)
    wanted = closed.solid_length + (turns * gaps).sum(axis=0)
    free_length = rounded(
        np.full_like(wanted, curve.free_length) if curve.free_length else wanted, 4, problem.units
    )
    if problem.free_length:
        free_length[:] = problem.free_length
    gaps[-1] += (free_length - wanted) / turns[-1]
    return closed, free_length, gaps


def _free_length(wires: Wires, closed: GridCoils, compliance: Array) -> Array:
    """`compliance` (segments, springs) is that of one coil."""
    problem, wire = wires.problem, wires.wire
    required, solid = problem.required, closed.solid_length
    if problem.free_length:
        return np.full(len(solid), problem.free_length)
    # Row j is the j-th straight piece of the curve. At any travel T it gives a deflection of
    # shut[j] * T + load * still_open[j], and the true deflection is the least of the rows.
    shares, loads = problem.pilot[:2] if problem.pilot else (np.arange(2.0), np.arange(2.0))
    slopes = np.diff(shares) / np.diff(loads)
    shut, still_open = (
        (shares[:-1] - slopes * loads[:-1])[:, None],
        np.outer(slopes, (closed.turns * compliance).sum(axis=0)),
    )
    ranges = [lengths for lengths in (required.working_lengths, required.rate_lengths) if lengths]
    least = max(
        [required.min_free_length or 0.0, required.installed_length or 0.0, *(longer for longer, _ in ranges)]
    )
    most = required.max_free_length or np.inf
    first, last = limits.LINEAR_RANGE
    if placed := [(load.length, load) for load in problem.loads if load.length]:
        lengths = [
            at + ((shut * np.maximum(at - solid, 0) + load.force * still_open) / (1 - shut)).min(axis=0)
            for at, load in placed
        ]
        # With these weights, two loads use the same share of their tolerances.
        wanted = np.average(lengths, 0, [1 / usual_load_tolerance(load, required) for _, load in placed])
    elif any(load.force for load in problem.loads):
        # The largest load falls at 80 % of the travel, which makes the solid load 1.25 times it.
        share = (
            np.minimum(last, _BEFORE_WEDGING * unwedged_share(compliance, closed)) if problem.pilot else last
        )
        wanted = solid + (problem.loads[-1].force * still_open / np.maximum(share - shut, 1e-9)).min(axis=0)
        if limits.is_dynamic(required):  # whose gaps between coils may need more than the other 20 %
            least_gap = formulas.least_gap(wire.equivalent_diameter, closed.diameter, dynamic=True)
            reserve = (closed.turns * least_gap).sum(axis=0) + wire.thickness / 2  # and unground ends
            wanted = np.maximum(wanted, solid + share * (wanted - solid) + reserve)
    elif ranges:
        longer, shorter = max(lengths[0] for lengths in ranges), min(lengths[1] for lengths in ranges)
        if problem.pilot and not all(end.closed for end in wires.end_pair):
            first = _OPEN_ENDS_SETTLED
        wanted = np.full(len(solid), longer + (longer - shorter) * first / (last - first))
    else:
        wanted = np.full(len(solid), (least + most) / 2 if least and most < np.inf else least or most)
    # A spring that is long beside its travel needs a fifth digit to hold its loads.
    digits = np.where(wanted > 10 * (wanted - solid), 5, 4)
    return np.minimum(np.maximum(rounded(wanted, digits, problem.units), least), most)
