"""The load curve of a grid of cones or barrels: that of one simulated spring of their shape, scaled to each.

The handbook's theory reads such springs up to a half too stiff late in the travel, so a screen by it would
pick the wrong ones. Scaled by the rate and the travel, the true curves of one shape differ far less.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from springcad.compression.mechanics.contact.simulation import WEDGING_SHARE
from springcad.compression.mechanics.load_curve import LoadCurve, load_curve
from springcad.compression.mechanics.springs import GridCoils, Springs
from springcad.compression.path.coils import Coils
from springcad.compression.path.ends import Ends
from springcad.compression.spring import Spring
from springcad.core.arrays import Array, Real
from springcad.wire.coil.response import flat_coil, flat_compliance

# A middling spring of 1 mm wire: the index of its smallest coil, its coils a leg, and its pitch.
_INDEX = 6.5
_COILS = 6
_PITCH = 3.0
_SHARES = np.array([0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0])  # of the travel, at the curve's corners


class Pilot(NamedTuple):
    """At each of `shares` of the travel, the load over rate x travel, and the peak stress in that measure.

    The stress is given as the load under which the largest coil would have it.
    """

    shares: Array
    loads: Array
    carried: Array

    def curve(self, springs: Springs, shear_modulus: Real) -> LoadCurve:
        return _ScaledCurve(springs, shear_modulus, self)


@lru_cache(maxsize=32)
def middling_pilot(shape: tuple[float, ...], ends: tuple[Ends, Ends]) -> Pilot:
    """`shape` has the diameters from bottom to top, in any unit."""
    diameters = [_INDEX * one / min(shape) for one in shape]
    coils = _COILS * (len(shape) - 1)
    middling = Spring(
        wire_diameter=1,
        mean_diameter=diameters,
        active_coils=coils,
        free_length=_PITCH * coils + 3,
        ends=ends[0],
        top_ends=ends[1],
    )
    return pilot_of(middling)


def pilot_of(spring: Spring) -> Pilot:
    curve = load_curve(spring)
    travel = spring.free_length - spring.coils.solid_length
    loads = np.asarray(curve.load_at(spring.free_length - _SHARES * travel))
    peaks = np.array([(curve.section.peak_stress * curve.carried(load)).max() for load in loads])
    largest = flat_coil(spring.wire, np.array([max(spring.diameters)]), spring.shear_modulus).peak_stress
    return Pilot(_SHARES, loads / (curve.rate * travel), peaks / (largest * curve.rate * travel))


def unwedged_share(compliance: Array, coils: Coils | GridCoils) -> Real:
    """About how much of the travel comes before coils can wedge. `compliance` is that of one coil.

    The largest coil closes first, and then passes on what more load there is. Coils that nest never wedge.
    """
    first_closed = (coils.turns * compliance).sum(axis=0) / (coils.turns.sum(axis=0) * compliance.max(axis=0))
    return np.where(coils.solid_pitch.max(axis=0) > 0, first_closed / (1 - WEDGING_SHARE), np.inf)


class _ScaledCurve(LoadCurve):
    def __init__(self, springs: Springs, shear_modulus: Real, pilot: Pilot) -> None:
        self.springs = springs
        coils = springs.coils
        self._pilot = pilot
        self.free_length = springs.free_length
        self.solid_length = coils.solid_length
        one_coil = flat_compliance(springs.wire, coils.diameter, shear_modulus)
        self.compliance = coils.turns * one_coil
        self.closing_load = (coils.free_pitch - coils.solid_pitch) / one_coil
        self.diameter = coils.diameter.max(axis=0)[None]
        self.section = flat_coil(springs.wire, self.diameter, shear_modulus)
        self.rate = 1 / self.compliance.sum(axis=0)
        travel = self.free_length - self.solid_length
        self.wedging_length = self.free_length - travel * np.minimum(unwedged_share(one_coil, coils), 1)
        self._scale = self.rate * travel
        self.loads = np.outer(pilot.loads, self._scale)
        self.deflections = np.outer(pilot.shares, travel)

    def carried(self, load: Real) -> Array:
        return self._scale * np.interp(load / self._scale, self._pilot.loads, self._pilot.carried)[None]
