"""The formulas of a coil whose wire is bent. Each takes numbers or arrays, in mm, N and degrees."""

import math

import numpy as np

from springcad.core.arrays import Real
from springcad.torsion.path.legs import TURN, Legs
from springcad.wire.section import Wire
from springcad.wire.standards import Method

# The rate for a turn of round wire is E d^4 / (c D n). Theory gives c; US books raise it for friction.
RATE_CONSTANTS = {Method.EN: 32 / math.pi, Method.SMI: 10.8}


def second_moment(depth: Real, breadth: Real, corner_radius: Real) -> Real:
    """Returns that of a rounded rectangle, which is bent in the plane of its `depth`.

    >>> round(second_moment(2, 2, 1) / math.pi, 6), second_moment(2, 3, 0)
    (0.25, 2.0)
    """
    inner = depth / 2 - corner_radius  # from the middle to the centre of a corner's arc
    square = corner_radius * ((inner + corner_radius) ** 3 - inner**3) / 3
    quadrant = (
        math.pi * corner_radius**4 / 16
        + 2 * inner * corner_radius**3 / 3
        + math.pi * corner_radius**2 * inner**2 / 4
    )
    return breadth * depth**3 / 12 - 4 * (square - quadrant)


def section_modulus(depth: Real, breadth: Real, corner_radius: Real) -> Real:
    """Returns the bending moment for each unit of stress in a straight bar."""
    return second_moment(depth, breadth, corner_radius) / (depth / 2)


def rate(wire: Wire, elastic_modulus: Real, mean_diameter: Real, active_coils: Real, method: Method) -> Real:
    """Returns the torque for each degree."""
    stiffness = elastic_modulus * second_moment(wire.width, wire.thickness, wire.corner_radius)
    per_radian = stiffness / (math.pi * mean_diameter * active_coils)
    return math.pi / 180 * per_radian * RATE_CONSTANTS[Method.EN] / RATE_CONSTANTS[method]


def leg_coils(kind: Legs, arm: Real, mean_diameter: Real, method: Method) -> Real:
    """Returns the coils that give as much as a leg does, which is pressed at `arm` from the coil.

    The leg is a cantilever, or lies in a slot that presses both its ends. Only for a tangential one do the
    methods differ.
    """
    coil = math.pi * mean_diameter
    radius = mean_diameter / 2
    if kind in (Legs.RADIAL_OUT, Legs.AXIAL):
        return arm**3 / (3 * coil * lever(kind, arm, mean_diameter) ** 2)
    if kind is Legs.RADIAL_IN or method is Method.SMI:
        return arm / (3 * coil)
    return arm**2 / (3 * coil * np.hypot(arm, radius))


def spared_coils(kind: Legs, arm: Real, mean_diameter: Real) -> Real:
    """Returns the coils' worth of bending that the quarter coil between a leg and the arbor is spared.

    The handbooks leave this out. It follows from the strain energy under the leg's force alone.
    """
    if kind not in (Legs.RADIAL_OUT, Legs.AXIAL):
        return 0.0
    share = mean_diameter / 2 / lever(kind, arm, mean_diameter)
    is_clamped = kind is Legs.RADIAL_OUT and arm == 0
    return np.where(is_clamped, 0.0, share / math.pi - share**2 / 8)[()]


def lever(kind: Legs, arm: Real, mean_diameter: Real) -> Real:
    """Returns the distance from the axis to the line of a force that is square to the leg."""
    if kind is Legs.TANGENTIAL:
        return arm
    if kind is Legs.RADIAL_OUT:
        return mean_diameter / 2 + arm
    return mean_diameter / 2


def stress_factor(index: Real, is_round: bool, method: Method) -> Real:
    """Returns the stress at the inside of a curved wire over that in a straight one.

    For round wire it is Wahl's factor, or q of EN 13906-3. For a rectangle it is Winkler's curved bar.
    """
    if not is_round:
        inner = (index - 1) / 2
        neutral = 1 / np.log((index + 1) / (index - 1))
        return (neutral - inner) / (6 * inner * (index / 2 - neutral))
    if method is Method.SMI:
        return (4 * index**2 - index - 1) / (4 * index * (index - 1))
    return (index + 0.07) / (index - 0.75)


def wound_diameter(mean_diameter: Real, body_coils: Real, body_angle: Real) -> Real:
    """Returns the mean diameter of a body that is wound up by an angle. Its wire keeps its length."""
    return mean_diameter * body_coils / (body_coils + body_angle / TURN)


def body_length(thickness: Real, body_coils: Real, coil_gap: Real, body_angle: Real) -> Real:
    """Returns the length of one body. It grows once the added coils have used up the gaps."""
    free = (body_coils + 1) * thickness + body_coils * coil_gap
    closed = (body_coils + 1 + body_angle / TURN) * thickness
    return np.maximum(free, closed)
