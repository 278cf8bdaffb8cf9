"""Handbook formulas for round wire, in mm, N and MPa. Each takes numbers or numpy arrays."""

import math
from typing import Any


def rate(shear_modulus: Any, wire_diameter: Any, mean_diameter: Any, active_coils: Any) -> Any:
    """k = G d^4 / (8 D^3 n), in N/mm, for lead angles up to about 12 degrees (SMI handbook).

    >>> round(rate(81700, 2, 20, 8), 3)
    2.553
    """
    return shear_modulus * wire_diameter**4 / (8 * mean_diameter**3 * active_coils)


def uncorrected_stress(load: Any, wire_diameter: Any, mean_diameter: Any) -> Any:
    """tau0 = 8 F D / (pi d^3), in MPa: torsion of a straight bar (SMI handbook).

    >>> round(uncorrected_stress(100, 2, 20))
    637
    """
    return 8 * load * mean_diameter / (math.pi * wire_diameter**3)


def wahl_factor(index: Any) -> Any:
    """Kw = (4C - 1)/(4C - 4) + 0.615/C, for curvature and direct shear at an index of 3 or more (SMI).

    >>> round(wahl_factor(6.4), 2)
    1.23
    """
    return (4 * index - 1) / (4 * index - 4) + 0.615 / index


def bergstraesser_factor(index: Any) -> Any:
    """Kb = (C + 0.5)/(C - 0.75): Wahl's factor as EN 13906-1 and Shigley have it.

    >>> round(bergstraesser_factor(10), 3)
    1.135
    """
    return (index + 0.5) / (index - 0.75)


def diameter_growth(mean_diameter: Any, free_pitch: Any, pitch: Any) -> Any:
    """sqrt(D^2 + (p0^2 - p^2)/pi^2) - D, in mm: the wire keeps its length and the ends do not turn.

    >>> round(diameter_growth(50, 21.892, 5), 2)
    0.46
    """
    return (mean_diameter**2 + (free_pitch**2 - pitch**2) / math.pi**2) ** 0.5 - mean_diameter
