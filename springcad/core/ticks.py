"""Where to mark a chart's axis."""

import math


def round_ticks(low: float, high: float, most: float) -> list[float]:
    """Returns round numbers from `low` to `high`, with at most about `most` steps between the two.

    >>> round_ticks(16, 42, 3)
    [20.0, 30.0, 40.0]
    """
    rough = (high - low) / max(most, 2.5)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10, 20) if power * factor >= rough)
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
