"""Goodman diagrams: the highest stress that a wire endures, against the lowest stress of the cycle."""

from typing import NamedTuple


class Goodman(NamedTuple):
    """`limit_line` is (lower stress, allowed upper stress) corners; the duty point is `lower_stress, upper_stress`."""

    limit_line: tuple[tuple[float, float], ...]
    lower_stress: float
    upper_stress: float
    allowed_upper_stress: float
    safety_factor: float
    cycles: float
    source: str
