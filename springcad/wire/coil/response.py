"""How one coil gives and is stressed under a newton on its axis, for any wire."""

from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Real
from springcad.wire.coil import round_wire
from springcad.wire.coil.torsion import lead_angle_factors, ring_torsion
from springcad.wire.section import Wire


class SectionResponse(NamedTuple):
    """Each has the shape of the diameters. `compliance` is in mm/N a coil, and the stresses in MPa/N."""

    compliance: Array
    straight_stress: Array  # if the wire were not curved
    peak_stress: Array
    en_peak_stress: Array  # for round wire, with Bergstraesser's factor in place of Wahl's


def flat_compliance(wire: Wire, diameter: Array, shear_modulus: Real) -> Array:
    """Returns the compliance of `flat_coil`, where the stresses are not wanted."""
    if wire.is_round:
        return np.asarray(1 / round_wire.rate(shear_modulus, wire.width, diameter, 1))
    return flat_coil(wire, diameter, shear_modulus).compliance


def flat_coil(wire: Wire, diameter: Array, shear_modulus: Real) -> SectionResponse:
    """Returns the response of coils of these mean diameters (mm) without a lead angle, as the handbooks take
    round wire.
    """
    if not wire.is_round:
        twist, peak, straight = ring_torsion(wire, diameter)
        return SectionResponse(twist / shear_modulus, straight, peak, peak)
    index = diameter / wire.width
    straight = np.asarray(round_wire.uncorrected_stress(1, wire.width, diameter))
    return SectionResponse(
        flat_compliance(wire, diameter, shear_modulus),
        straight,
        straight * round_wire.wahl_factor(index),
        straight * round_wire.bergstraesser_factor(index),
    )


def pitched_coil(
    wire: Wire, diameter: Array, shear_modulus: float, moduli_ratio: float, pitches: tuple[Array, Array]
) -> SectionResponse:
    """Returns the response of one spring's coils, with the lead angle of rectangular wire.

    `pitches` are (free, solid).
    """
    flat = flat_coil(wire, diameter, shear_modulus)
    if wire.is_round:
        return flat
    free, solid = pitches
    giving, easing = lead_angle_factors(wire, diameter, free, moduli_ratio)
    # Pitch eases the stress with its square, so count only on what is left of it at solid.
    peak = flat.peak_stress * np.maximum(easing, easing ** ((solid / free) ** 2))
    return SectionResponse(flat.compliance * giving, flat.straight_stress, peak, peak)
