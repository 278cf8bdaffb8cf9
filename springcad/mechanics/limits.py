"""The limits that a spring is held to. The checks and the design search both take them from here."""

from typing import Any

import numpy as np

from springcad.core.units import INCH
from springcad.model.ends import Ends
from springcad.model.materials import Family, Material
from springcad.model.requirements import Load, Method, Requirements

ROUNDING = 1 + 1e-9

# Stress at solid over tensile strength: the SMI handbook's categories, and the limit of EN 13906-1.
NO_SET_FRACTION = 0.40
PRESET_FRACTION = 0.60
EN_FRACTION = 0.56

DEFAULT_TOLERANCE = 0.10  # of a load or a rate, as stock springs have it
LINEAR_RANGE = (0.2, 0.8)  # of the travel
BEST_INDEX = (4.0, 12.0)
USUAL_INDEX = (4.0, 16.0)
STEEPEST_LEAD_ANGLE = 12.0
FEWEST_COILS = 2.0
SURGE_RATIO = 15.0
STATIC_CYCLES = 1e4
HOT_COILING_FROM = 0.5 * INCH
GUIDING_CLEARANCE = 0.3  # of the mean diameter: a looser hole or rod is no guide

ROOM_TEMPERATURE = 20.0
# Loss of shear modulus a kelvin. Other metals are given the larger figure, as an estimate.
SOFTENING = {
    Family.CARBON_STEEL: 0.00025,
    Family.ALLOY_STEEL: 0.00025,
    Family.STAINLESS_STEEL: 0.0004,
    Family.COPPER_ALLOY: 0.0004,
}


def allowable_fraction(material: Material, method: Method) -> float | None:
    """The static limit over the tensile strength. EN 13906-1 has none for polymers."""
    if method is Method.SMI:
        return material.allowable_fraction
    return None if material.family is Family.POLYMER else EN_FRACTION


def can_preset(material: Material, method: Method) -> bool:
    """Whether presetting raises the limit. That of EN 13906-1 stays as it is."""
    return method is Method.SMI and material.family is not Family.POLYMER


def softening(material: Material) -> float:
    return SOFTENING.get(material.family, max(SOFTENING.values()))


def modulus_factor(material: Material, temperature: float | None) -> float:
    """The shear modulus at a temperature over that at 20 °C. Polymers have no data, and get 1."""
    if temperature is None or material.family is Family.POLYMER:
        return 1.0
    return 1 - softening(material) * (temperature - ROOM_TEMPERATURE)


def is_too_hot(material: Material, temperature: float | None) -> bool:
    limit = material.max_temperature
    # Limits are whole degrees, of either scale.
    return temperature is not None and limit is not None and temperature > limit + 0.5


def is_dynamic(requirements: Requirements) -> bool:
    """Whether fatigue counts. A frequency without a life means an unlimited one."""
    if requirements.cycles is None:
        return requirements.frequency is not None
    return requirements.cycles > STATIC_CYCLES


def en_end_allowance(ends: Ends, top_ends: Ends) -> float:
    """What EN 13906-1 adds to the handbook's solid length, in wire thicknesses."""
    return 0.25 * ((ends is Ends.CLOSED) + (top_ends is Ends.CLOSED))


def stack_growth(solid_pitch: Any, thickness: Any, oversize: Any, is_round: bool) -> Any:
    """What thicker wire adds to the solid pitch. Round coils that half nest ride up on each other."""
    if is_round:
        oversize = np.sqrt(solid_pitch**2 + 2 * thickness * oversize + oversize**2) - solid_pitch
    return oversize * (solid_pitch > 0)


def allowed_load_error(load: Load, loads: tuple[Load, ...]) -> float:
    """The load's tolerance, or else the default. A load of zero borrows from the least of the others."""
    least = min((other.force for other in loads if other.force), default=1e-6)
    return load.tolerance or DEFAULT_TOLERANCE * (load.force or least)


def allowed_rate_error(required: Requirements) -> float:
    """The required rate's tolerance, or else the default."""
    return required.rate_tolerance or DEFAULT_TOLERANCE * (required.rate or 0.0)
