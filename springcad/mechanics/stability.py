"""What buckling and surge need beyond the formulas for a cylinder of round wire."""

import math

import numpy as np

from springcad.core.arrays import Array
from springcad.model.wire import Wire


def rigidity_ratios(wire: Wire, moduli_ratio: float) -> tuple[float, float]:
    """G J / (2 E I) for the wire bent in the coil's plane, and out of it. `moduli_ratio` is G / E.

    >>> [round(ratio, 2) for ratio in rigidity_ratios(Wire(4, 2), 0.4)]
    [0.14, 0.55]
    """
    if wire.is_round:
        return moduli_ratio, moduli_ratio
    width, thickness = wire.width, wire.thickness
    long, short = max(width, thickness), min(width, thickness)
    torsion = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    scale = 6 * moduli_ratio * torsion / (width * thickness)
    return scale / width**2, scale / thickness**2


def lowest_frequency(compliances: Array, masses: Array, free_top: bool) -> float:
    """Of a chain of stretches (mm/N, kg) that is held at the bottom, in Hz: Stodola's iteration."""
    below, whole = np.cumsum(compliances) - compliances / 2, compliances.sum()
    mode = np.sin(below / whole * (math.pi / 2 if free_top else math.pi))
    for _ in range(4):
        forces = masses * mode / np.abs(mode).max()
        mode = np.cumsum(forces * below) + below * (forces.sum() - np.cumsum(forces))
        if not free_top:
            mode -= below * (forces @ below) / whole
    return math.sqrt(1000 * (forces @ mode) / (masses @ mode**2)) / (2 * math.pi)
