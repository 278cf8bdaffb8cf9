"""How far a typed figure may lie from the value that was rounded to give it."""

import math

from springcad.core.units import Dimension

PRINTED_ROUNDING = 0.005  # the greatest share by which a figure of three digits is off
AS_PRINTED = 1 + PRINTED_ROUNDING  # a figure copied from a catalogue or a message may be so much over a limit
_MOST_DECIMALS = 7


def rounding_of(value: float, dimension: Dimension, least_decimals: int = 1) -> float:
    """Returns half a step of the last digit, in the metric or in the inch unit, whichever it is round in.

    Zeros at the end are lost by now, so a figure counts as having two digits, and `least_decimals`
    decimals. A length in inches has one more.

    >>> from springcad.core.units import LENGTH
    >>> [round(rounding_of(length, LENGTH), 5) for length in (5.99, 22.0, 0.035 * 25.4)]
    [0.005, 0.05, 0.0127]
    """
    steps = [0.0]
    for unit in (dimension.metric, dimension.inch):
        size = dimension.from_unit(1, unit)
        number = value / size
        least = max(least_decimals + max(round(math.log10(size)), 0), 1 - math.floor(math.log10(number)))
        round_at = (n for n in range(least, _MOST_DECIMALS) if math.isclose(round(number, n), number))
        steps += [size * 10.0**-decimals / 2 for decimals in round_at]
    return max(steps)
