"""The tolerances that spring makers hold: EN 15800, and US commercial practice."""

from typing import NamedTuple


class Tolerances(NamedTuple):
    """Plus or minus, in mm and N/mm; `squareness` and `parallelism` in degrees. None where none is published."""

    standard: str
    diameter: float | None = None
    free_length: float | None = None
    rate: float | None = None
    squareness: float | None = None
    parallelism: float | None = None
    wire: float | None = None
