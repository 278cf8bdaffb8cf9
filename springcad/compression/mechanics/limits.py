"""The limits that a spring is held to, and what a method or a material makes of them."""

import numpy as np

from springcad.compression.keys.requirements import Seating
from springcad.compression.path.ends import End
from springcad.core.arrays import Real
from springcad.wire.materials import Material
from springcad.wire.standards import Method

# Stress at solid over tensile strength: the SMI handbook's categories, and the limit of EN 13906-1.
NO_SET_FRACTION = 0.40
PRESET_FRACTION = 0.60
EN_FRACTION = 0.56

LINEAR_RANGE = (0.2, 0.8)  # of the travel (SMI handbook)
STEEPEST_LEAD_ANGLE = 12.0  # degrees, up to which the wire is taken as only twisted
FEWEST_COILS = 2.0  # EN 13906-1
# Real seats are not quite flat or square. This is stable up to 3.7 diameters; the SMI handbook says 4.
ASSUMED_SEATING = Seating.FIXED_PIVOTED


def allowable_fraction(material: Material, method: Method) -> float | None:
    """The static limit over the tensile strength. EN 13906-1 has none for polymers."""
    if method is Method.SMI:
        return material.allowable_fraction
    return None if material.is_polymer else EN_FRACTION


def allowable_stress(material: Material, method: Method, wire_diameter: Real, strength: Real) -> Real:
    """The static limit as coiled, in MPa; NaN without data."""
    if method is Method.EN and (table := material.traits.en_allowable_stress):
        return np.interp(wire_diameter, *np.transpose(table))
    return strength * (allowable_fraction(material, method) or np.nan)


def can_preset(material: Material, method: Method) -> bool:
    """Whether presetting raises the limit. That of EN 13906-1 stays as it is."""
    return method is Method.SMI and not material.is_polymer


def en_end_allowance(end_pair: tuple[End, End]) -> float:
    """What EN 13906-1 adds to the handbook's solid length for closed, unground ends, in wire thicknesses."""
    return sum(0.25 for end in end_pair if end.closed and not end.ground)
