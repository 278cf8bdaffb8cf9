"""Formulas for an extension spring. Each takes numbers, or arrays that broadcast.

d is the wire diameter and D the mean diameter, in mm, and F a load in N. "Shigley" is chapter 10 of Budynas
and Nisbett, Shigley's Mechanical Engineering Design. The body's rate and stress are those of any coil.
"""

import math

import numpy as np

from springcad.core.arrays import Real
from springcad.extension.path.ends import End, Ends
from springcad.wire.coil import round_wire

SIDE_LOOP_STRESS = 2.0  # a load on the rim twists the far side of each coil with twice the arm


def body_length(wire: Real, body_coils: Real, gap: float) -> Real:
    """Returns LK = (n + 1) d in mm, and more by any gaps between the coils."""
    return (body_coils + 1) * wire + body_coils * gap


def coils_within(body_length: Real, wire: Real, gap: float) -> Real:
    """Returns the coils of a body of this length."""
    return (body_length - wire) / (wire + gap)


def loop_factor(wire: Real, loop_radius: Real) -> Real:
    """Returns KA = (4 C1^2 - C1 - 1)/(4 C1 (C1 - 1)), with C1 = 2 r1/d (Shigley).

    >>> round(loop_factor(0.035, 0.106), 2)
    1.14
    """
    index = 2 * loop_radius / wire
    return (4 * index**2 - index - 1) / (4 * index * (index - 1))


def loop_stress(load: Real, wire: Real, loop_radius: Real) -> Real:
    """Returns F (KA 32 r1/(pi d^3) + 4/(pi d^2)), in MPa (Shigley).

    It is the bending and the tension on the inside of the loop, a quarter turn from the pin.
    """
    bending = loop_factor(wire, loop_radius) * 32 * loop_radius / (math.pi * wire**3)
    tension = 4 / (math.pi * wire**2)
    return load * (bending + tension)


def bend_factor(wire: Real, bend_radius: Real) -> Real:
    """Returns KB = (4 C2 - 1)/(4 C2 - 4), with C2 = 2 r2/d (Shigley).

    >>> bend_factor(1, 2)
    1.25
    """
    index = 2 * bend_radius / wire
    return (4 * index - 1) / (4 * index - 4)


def bend_stress(load: Real, wire: Real, mean_diameter: Real, bend_radius: Real) -> Real:
    """Returns KB 8 F D/(pi d^3), in MPa: the torsion on the inside of the bend into the loop (Shigley)."""
    return bend_factor(wire, bend_radius) * round_wire.uncorrected_stress(load, wire, mean_diameter)


def side_loop_softening(bottom: Ends, top: Ends, body_coils: Real, moduli_ratio: Real) -> Real:
    """Returns by how many times side loops make the body softer, on pins that let it turn.

    The load's line runs from one loop to the other. Where it lies e from the axis, a coil of radius R gives
    1 + (1/2 + G/E) (e/R)^2 times as much. This is the mean along the line, for a small extension.

    >>> round(float(side_loop_softening(Ends.SIDE_LOOP, Ends.SIDE_LOOP, 20, 0.4)), 3)
    1.9
    """
    at_bottom = float(bottom is Ends.SIDE_LOOP)
    at_top = float(top is Ends.SIDE_LOOP)
    agreement = at_bottom * at_top * np.cos(2 * math.pi * body_coils)
    mean_square = (at_bottom + at_top + agreement) / 3
    return 1 + (0.5 + moduli_ratio) * mean_square


def coils_of_end(end: End, moduli_ratio: Real) -> Real:
    """Returns how many coils give as much as one end does, by Castigliano's theorem.

    A quarter of a loop in bending gives as much as G/(4 E) coils, and a shank of length e as G e/(E pi R).
    Two full loops come to about Shigley's G/E.
    """
    if not end.kind.has_loop:
        return 0.0
    radius = end.mean_diameter / 2
    quarter = (end.radius / radius) ** 3 / 4
    if end.kind is Ends.SIDE_LOOP:
        return moduli_ratio * 2 * quarter
    return moduli_ratio * (quarter + end.rise / (math.pi * radius))
