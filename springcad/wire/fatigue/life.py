"""One limit for every life: the static limit up to 10,000 cycles, then a bridge into the fatigue data.

The bridge ends at 100,000 cycles. Data that start later lend their first line from there on.
"""

import math

import numpy as np

from springcad.core.arrays import Real
from springcad.core.messages import Message, sentences
from springcad.core.roots import find_root
from springcad.wire.fatigue.lines import FatigueData, GoodmanLine
from springcad.wire.limits import FATIGUE_SAFETY, STATIC_CYCLES

END_OF_BRIDGE = 1e5  # cycles: the shortest life in the US table
_LEAST_SLOPE = 1e-9  # a level line has no knee


def share_of_bridge(cycles: float | None) -> float:
    """Return how far a life lies from static duty (0) to the fatigue data (1). None is an unlimited life."""
    if cycles is None:
        return 1.0
    share = math.log(cycles / STATIC_CYCLES) / math.log(END_OF_BRIDGE / STATIC_CYCLES)
    return min(max(share, 0.0), 1.0)


def usual_safety(cycles: float | None) -> float:
    """Return the safety factor that a life needs unless one is given. Static duty needs no reserve."""
    return FATIGUE_SAFETY ** share_of_bridge(cycles)


def limit_line(data: FatigueData, static_limit: Real, cycles: float | None) -> GoodmanLine:
    """Return the Goodman line for any life. On the bridge its stresses fall by Basquin's power law."""
    if cycles is None or cycles >= data.lives[0]:
        return data.line(cycles)
    first = data.line(data.lives[0])
    share = share_of_bridge(cycles)
    if share == 1:
        return first
    at_zero = _on_bridge(static_limit, first.at_zero, share)
    cap = _on_bridge(static_limit, first.cap, share)
    knee = (first.cap - first.at_zero) / first.slope
    slope = np.maximum((cap - at_zero) / knee, _LEAST_SLOPE)
    bridged = Message("fatigue.source-bridge", static=STATIC_CYCLES, first=END_OF_BRIDGE)
    return first._replace(at_zero=at_zero, slope=slope, cap=cap, source=sentences(first.source, bridged))


def _on_bridge(static: Real, first: Real, share: float) -> Real:
    start = np.maximum(static, first)  # a shorter life never allows less
    return start * (first / start) ** share


def cycles_to_failure(data: FatigueData, static_limit: float, lower: float, upper: float) -> float | None:
    """Return the life between two stresses, with no reserve, and at most the longest that the data cover.

    It is None for stresses that are too high even for static duty.
    """

    def overstress(decades: float) -> float:
        return float(limit_line(data, static_limit, 10**decades).usage(lower, upper)) - 1

    shortest = math.log10(STATIC_CYCLES)
    longest = math.log10(data.lives[-1])
    if not overstress(shortest) <= 0:
        return None
    if overstress(longest) <= 0:
        return data.lives[-1]
    return 10 ** find_root(overstress, shortest, longest)
