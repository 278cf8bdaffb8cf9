"""The limits that a spring is held to, and what a method or a material makes of them."""

import numpy as np

from springcad.core.arrays import Real
from springcad.core.units import INCH
from springcad.model.ends import End
from springcad.model.loads import USUAL_TOLERANCE
from springcad.model.materials import Material
from springcad.model.requirements import Method, Requirements, Seating

ROUNDING = 1 + 1e-9  # of floats: a figure that is over its limit by less is on it

# Stress at solid over tensile strength: the SMI handbook's categories, and the limit of EN 13906-1.
NO_SET_FRACTION = 0.40
PRESET_FRACTION = 0.60
EN_FRACTION = 0.56

DEFAULT_TOLERANCE = USUAL_TOLERANCE
LINEAR_RANGE = (0.2, 0.8)  # of the travel (SMI handbook)
BEST_INDEX = (4.0, 12.0)  # Shigley
USUAL_INDEX = {Method.SMI: (4.0, 16.0), Method.EN: (4.0, 20.0)}  # the scopes of their tolerance tables
HOT_COILED_INDEX = (3.0, 12.0)  # EN 13906-1
STEEPEST_LEAD_ANGLE = 12.0  # degrees, up to which the wire is taken as only twisted
FEWEST_COILS = 2.0  # EN 13906-1
SURGE_RATIO = 15.0  # Shigley
STATIC_CYCLES = 1e4  # EN 13906-1
FATIGUE_SAFETY = 1.2
HOT_COILING_FROM = 0.5 * INCH
ROOM_TEMPERATURE = 20.0
# Real seats are not quite flat or square. This is stable up to 3.7 diameters; the SMI handbook says 4.
ASSUMED_SEATING = Seating.FIXED_PIVOTED
# Shot reaches the inside of the coils, and does not bend them, as a rule only within these (EN 13906-1).
THINNEST_TO_PEEN = 1.0
LARGEST_INDEX_TO_PEEN = 15.0


def method_of(material: Material, required: Requirements) -> Method:
    return required.method or Method(material.traits.method)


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


def modulus_factor(material: Material, temperature: float | None) -> float:
    """The shear modulus at a temperature over that at 20 °C. Polymers have no data, and get 1."""
    return 1.0 if temperature is None else 1 - material.traits.softening * (temperature - ROOM_TEMPERATURE)


def is_dynamic(requirements: Requirements) -> bool:
    """Whether fatigue counts. A frequency without a life means an unlimited one."""
    if requirements.cycles is None:
        return requirements.frequency is not None
    return requirements.cycles > STATIC_CYCLES


def en_end_allowance(end_pair: tuple[End, End]) -> float:
    """What EN 13906-1 adds to the handbook's solid length for closed, unground ends, in wire thicknesses."""
    return sum(0.25 for end in end_pair if end.closed and not end.ground)
