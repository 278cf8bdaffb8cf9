"""Handbook formulas for round wire, in mm, N and MPa. Each takes numbers or numpy arrays."""

import math
from typing import Any

import numpy as np

THICKEST_COLD_WIRE = 20.0  # EN 13906-1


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


def en_diameter_growth(mean_diameter: Any, wire_diameter: Any, pitch: Any) -> Any:
    """0.1 (m^2 - 0.8 m d - 0.2 d^2)/D, in mm: growth at solid when the ends may turn (EN 13906-1).

    >>> round(en_diameter_growth(50, 5, 21.62), 2)
    0.75
    """
    return 0.1 * (pitch**2 - 0.8 * pitch * wire_diameter - 0.2 * wire_diameter**2) / mean_diameter


def least_gap(wire_diameter: Any, mean_diameter: Any, dynamic: bool = False) -> Any:
    """The gap that one active coil should keep at the shortest working length, in mm (EN 13906-1).

    Cold coiled 0.0015 D^2/d + 0.1 d, times 1.5 in dynamic duty; hot coiled 0.02 (D + d), times 2.

    >>> round(18.5 * float(least_gap(5, 50)), 3)
    23.125
    """
    cold = (0.0015 * mean_diameter**2 / wire_diameter + 0.1 * wire_diameter) * (1.5 if dynamic else 1)
    hot = 0.02 * (mean_diameter + wire_diameter) * (2 if dynamic else 1)
    return np.where(wire_diameter > THICKEST_COLD_WIRE, hot, cold)


def buckling_deflection(
    free_length: Any, mean_diameter: Any, seating: float, shear_ratio: float, bending_ratio: float
) -> Any:
    """s = L0 2q/(1 + sqrt(1 - 4 (1 - gs) q)) with q = (pi D/(nu L0))^2/(2 + 4 gb), in mm; infinite if stable.

    Haringx's column. For round wire gs = gb = G/E, and this is the formula of EN 13906-1 and Shigley.

    >>> round(410 - float(buckling_deflection(410, 50, 0.5, 81.5 / 206, 81.5 / 206)), 2)
    334.38
    """
    q = (math.pi * mean_diameter / (seating * free_length)) ** 2 / (2 + 4 * bending_ratio)
    root = 1 - 4 * (1 - shear_ratio) * q
    return np.where(root < 0, np.inf, free_length * 2 * q / (1 + np.sqrt(np.abs(root))))


def surge_frequency(rate: Any, active_mass: Any) -> Any:
    """f = sqrt(k/m)/2, in Hz, with the mass in kg: a uniform spring between two plates (Shigley).

    >>> round(surge_frequency(8.425, 0.02658))
    281
    """
    return 0.5 * (1000 * rate / active_mass) ** 0.5
