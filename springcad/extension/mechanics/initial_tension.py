"""How much initial tension can be wound into a coil. All stresses here are uncorrected, in MPa.

Each bound has one source only, so each is an estimate. Beyond the index up to which a source holds, its
bound falls in proportion to the index.
"""

import numpy as np

from springcad.core.arrays import Real
from springcad.core.units import PSI
from springcad.wire.coil import round_wire
from springcad.wire.materials import Material

_US_WIDEST_INDEX = 16.0
_EN_WIDEST_INDEX = 20.0
_SOFTEST_STEEL = 68_000.0  # MPa; the US figures are for steels, and are scaled down for a lower modulus
_STANDARD_SHARE = 0.0075  # of the shear modulus over the index, in the standard springs of GB/T 2088
_RESERVE = 0.9  # that the default keeps to every bound


def can_be_wound_in(material: Material) -> bool:
    """Returns whether the material keeps a tension from coiling. A print has none, and heat takes it out."""
    traits = material.traits
    return not (material.is_polymer or traits.hot_coiled or traits.hardened_after_coiling)


def _us_scale(index: Real, shear_modulus: Real) -> Real:
    return np.minimum(_US_WIDEST_INDEX / index, 1) * np.minimum(shear_modulus / _SOFTEST_STEEL, 1)


def preferred_range(index: Real, shear_modulus: Real) -> tuple[Real, Real]:
    """Returns the least and the greatest stress that makers prefer to wind (Shigley).

    >>> [round(float(stress)) for stress in preferred_range(8, 79300)]
    [77, 122]
    """
    within = np.minimum(index, _US_WIDEST_INDEX)
    middle = 33_500 / np.exp(0.105 * within)
    half_width = 1000 * (4 - (within - 3) / 6.5)
    scale = PSI * _us_scale(index, shear_modulus)
    return (middle - half_width) * scale, (middle + half_width) * scale


def us_utmost(index: Real, shear_modulus: Real) -> Real:
    """Returns the greatest stress that US makers wind on request (ODOP)."""
    within = np.minimum(index, _US_WIDEST_INDEX)
    return 58_000 * PSI / np.exp(0.105 * within) * _us_scale(index, shear_modulus)


def en_utmost(index: Real, strength: Real) -> Real:
    """Returns (0.135 - 0.00625 C) Rm, the greatest stress from a coiling bench. It is NaN without a strength.

    >>> round(float(en_utmost(11.1 / 1.6, 1910)), 1)
    175.0
    """
    within = np.minimum(index, _EN_WIDEST_INDEX)
    return (0.135 - 0.00625 * within) * strength * within / index


def usual_tension(material: Material, wire: Real, mean: Real, shear_modulus: Real, strength: Real) -> Real:
    """Returns the initial tension in N that a spring has unless it is given: one that any maker can wind."""
    if not can_be_wound_in(material):
        return 0.0 * wire
    index = mean / wire
    windable = np.fmin(preferred_range(index, shear_modulus)[1], en_utmost(index, strength))
    stress = np.minimum(_STANDARD_SHARE * shear_modulus / index, _RESERVE * windable)
    return stress / round_wire.uncorrected_stress(1.0, wire, mean)
