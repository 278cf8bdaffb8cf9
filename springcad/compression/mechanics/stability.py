"""What buckling and surge need beyond the formulas for a cylinder of round wire."""

import math

import numpy as np

from springcad.core.arrays import Array, Real
from springcad.wire.section import Wire

_ITERATIONS = 4  # each cuts the second mode's share of the shape to about a quarter


def rigidity_ratios(wire: Wire, moduli_ratio: Real) -> tuple[Real, Real]:
    """Return G J / (2 E I) for the wire bent in the coil's plane, and out of it. `moduli_ratio` is G / E.

    For a rectangle with sides a >= b, J = a b^3 (1/3 - 0.21 b/a (1 - (b/a)^4/12)), from the table of torsion
    constants in Roark's Formulas for Stress and Strain. Corner radii and the keystone are left out.

    >>> [round(float(ratio), 2) for ratio in rigidity_ratios(Wire(4, 2), 0.4)]
    [0.14, 0.55]
    """
    if wire.is_round:
        return moduli_ratio, moduli_ratio
    width = wire.width
    thickness = wire.thickness
    long = np.maximum(width, thickness)
    short = np.minimum(width, thickness)
    torsion = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    scale = 6 * moduli_ratio * torsion / (width * thickness)
    return scale / width**2, scale / thickness**2


def lowest_frequency(compliances: Array, masses: Array, free_top: bool) -> Real:
    """Return that of a chain of segments that is held at the bottom, in Hz, by Stodola's iteration.

    `compliances` (mm/N) and `masses` (kg) are (segments, ...). A guessed mode shape is loaded with its own
    inertia, and the deflection is the next guess. Rayleigh's quotient then gives the frequency.
    """
    below = np.cumsum(compliances, axis=0) - compliances / 2
    whole = compliances.sum(axis=0)
    mode = np.sin(below / whole * (math.pi / 2 if free_top else math.pi))
    for _ in range(_ITERATIONS):
        forces = masses * mode / np.abs(mode).max(axis=0)
        above = forces.sum(axis=0) - np.cumsum(forces, axis=0)
        mode = np.cumsum(forces * below, axis=0) + below * above
        if not free_top:  # the top seat pushes its end back
            mode -= below * (forces * below).sum(axis=0) / whole
    return np.sqrt(1000 * (forces * mode).sum(axis=0) / (masses * mode**2).sum(axis=0)) / (2 * math.pi)
