"""The free length that gives each candidate its loads, or its travel."""

import numpy as np

from springcad.checks.duty import is_dynamic
from springcad.compression.candidates.aims import leeway
from springcad.compression.candidates.pilot import unwedged_share
from springcad.compression.candidates.wires import Wires
from springcad.compression.mechanics import formulas, limits
from springcad.compression.mechanics.springs import GridCoils
from springcad.compression.rules.case import Case
from springcad.core.arrays import Array, Real
from springcad.search.round_numbers import rounded

_BEFORE_WEDGING = 0.9  # of the travel up to it
_OPEN_ENDS_SETTLED = 0.55  # of the travel; until an open end lies on its seat, the spring is far softer
_GAP_RESERVE = 1.05  # for the rounding of the length
_EDGE = 0.97  # of a tolerance
_STRAIGHT = np.array([0.0, 1.0])


class _Curves:
    """The load curves of closed coils, whatever travel they are given. Row j is the j-th straight piece.

    With a travel T, a piece gives a deflection of `shut * T + load * still_open`. The true deflection is the
    least of the rows.
    """

    def __init__(self, wires: Wires, closed: GridCoils, compliance: Array) -> None:
        pilot = wires.problem.pilot
        shares = pilot.shares if pilot else _STRAIGHT
        loads = pilot.loads if pilot else _STRAIGHT
        slopes = np.diff(shares) / np.diff(loads)
        self.solid = closed.solid_length
        self.shut = (shares[:-1] - slopes * loads[:-1])[:, None]
        self.still_open = np.outer(slopes, (closed.turns * compliance).sum(axis=0))

    def free_length_for(self, force: Real, length: float) -> Array:
        """The free lengths at which they give this force at this length."""
        left = np.maximum(length - self.solid, 0)
        return length + ((self.shut * left + force * self.still_open) / (1 - self.shut)).min(axis=0)

    def travel_for(self, force: float, share: Real) -> Array:
        """The travels of which this force takes this share."""
        return (force * self.still_open / np.maximum(share - self.shut, 1e-9)).min(axis=0)


def free_length(wires: Wires, closed: GridCoils, compliance: Array) -> Array:
    """The free length of each spring. `compliance` (segments, springs) is that of one coil."""
    problem = wires.problem
    if problem.free_length:
        return np.full(len(closed.solid_length), problem.free_length)
    if any(load.length for load in problem.loads):
        wanted = _for_placed_loads(wires, _Curves(wires, closed, compliance))
    elif any(load.force for load in problem.loads):
        wanted = _for_largest_load(wires, closed, compliance)
    else:
        wanted = np.full(len(closed.solid_length), _for_ranges(wires))
    return _within_limits(wires, wanted, closed.solid_length)


def edge_free_lengths(wires: Wires, closed: GridCoils, compliance: Array, case: Case) -> list[Array]:
    """The shortest, the middle and the longest free length that keep the loads of `case` within tolerance."""
    curves = _Curves(wires, closed, compliance)
    shortest = np.zeros(len(closed.solid_length))
    longest = np.full(len(shortest), np.inf)
    for load in wires.problem.loads:
        if load.length:
            miss = _EDGE * case.tolerance_on(load)
            shortest = np.maximum(shortest, curves.free_length_for(load.force - miss, load.length))
            longest = np.minimum(longest, curves.free_length_for(load.force + miss, load.length))
    edges = (shortest, (shortest + longest) / 2, longest)
    return [_within_limits(wires, wanted, closed.solid_length) for wanted in edges]


def _for_placed_loads(wires: Wires, curves: _Curves) -> Array:
    """The loads are weighed so that two use the same share of their tolerances."""
    problem = wires.problem
    lengths = []
    weights = []
    for load in problem.loads:
        if load.length:
            lengths.append(curves.free_length_for(load.force, load.length))
            weights.append(1 / leeway(load, problem.required))
    return np.average(lengths, axis=0, weights=weights)


def _for_largest_load(wires: Wires, closed: GridCoils, compliance: Array) -> Array:
    """The largest load falls at 80 % of the travel, which makes the solid load 1.25 times it."""
    problem = wires.problem
    share: Real = limits.LINEAR_RANGE[1]
    if problem.pilot:
        share = np.minimum(share, _BEFORE_WEDGING * unwedged_share(compliance, closed))
    travel = _Curves(wires, closed, compliance).travel_for(problem.loads[-1].force, share)
    # The least gaps between its coils may need more than the other 20 %.
    least_gap = formulas.least_gap(
        wires.wire.equivalent_diameter,
        closed.diameter,
        is_dynamic(problem.required),
        wires.material.traits.hot_coiled,
    )
    for_ends = limits.en_end_allowance(wires.end_pair) * wires.wire.thickness
    reserve = _GAP_RESERVE * (closed.turns * least_gap).sum(axis=0) + for_ends
    travel = np.maximum(travel, share * travel + reserve)
    return closed.solid_length + travel


def _for_ranges(wires: Wires) -> float:
    """The working lengths span the middle of the travel. Without any, the limits on the length decide."""
    problem = wires.problem
    lengths = [*(problem.required.working_lengths or ()), *(problem.required.rate_lengths or ())]
    if not lengths:
        return float(np.mean([limit for limit in _limits(wires) if 0 < limit < np.inf]))
    first, last = limits.LINEAR_RANGE
    if problem.pilot and not all(end.closed for end in wires.end_pair):
        first = _OPEN_ENDS_SETTLED
    return max(lengths) + (max(lengths) - min(lengths)) * first / (last - first)


def _limits(wires: Wires) -> tuple[float, float]:
    """The least and the greatest free length."""
    required = wires.problem.required
    reached = [required.min_free_length or 0.0, required.installed_length or 0.0]
    reached += [*(required.working_lengths or ()), *(required.rate_lengths or ())]
    return max(reached), required.max_free_length or np.inf


def _within_limits(wires: Wires, wanted: Array, solid: Array) -> Array:
    least, most = _limits(wires)
    # A spring that is long beside its travel needs a fifth digit to hold its loads.
    digits = np.where(wanted > 10 * (wanted - solid), 5, 4)
    return np.minimum(np.maximum(rounded(wanted, digits, wires.problem.units), least), most)
