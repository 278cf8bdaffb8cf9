"""The tolerances that makers hold on an extension spring, by US practice and by DIN 2097; plus or minus."""

from typing import NamedTuple

import numpy as np

from springcad.checks.loads import USUAL_TOLERANCE
from springcad.core.arrays import ROUNDING, Array, Real
from springcad.core.messages import Message
from springcad.core.units import INCH
from springcad.extension.mechanics.response import Response
from springcad.wire.standards import ToleranceGrade
from springcad.wire.tolerances import (
    diameter_tolerance,
    en_grade_factor,
    en_load_tolerance,
    wire_tolerance,
)

# Free lengths up to which a tolerance holds, in inches (Machinery's Handbook; Katy Spring).
_US_LENGTHS = (0.5, 1, 2, 4, 8, 16, 24)
_US_ON_LENGTH = (0.020, 0.030, 0.040, 0.060, 0.093, 0.156, 0.218)
# The same in mm for grade 2 of DIN 2097, as Sodemann has it; an estimate.
_DIN_LENGTHS = (10, 16, 25, 40, 63, 100, 160, 250, 400)
_DIN_ON_STOUT = (0.4, 0.5, 0.6, 0.8, 1.1, 1.5, 2.0, 2.5, 3.0)
_DIN_ON_SLENDER = (0.5, 0.6, 0.7, 0.9, 1.3, 1.8, 2.4, 3.0, 4.0)
_DIN_STOUT_INDEX = 8.0
_DIN_ON_LONGER = 0.015  # of the length
# US loads in %, by free length over extension, by index, and by wire in inches (Engineers Edge); an estimate.
_US_SLENDERNESS = (0.5, 1.5, 2.5, 6, 12)
_US_INDICES = (4, 6, 8)
_US_WIRES = (0.015, 0.032, 0.062, 0.092)
_US_ON_LOAD = (
    ((6.2, 4.8, 4.3, 4.1), (6.3, 4.9, 4.5, 4.3), (6.3, 5.0, 4.5, 4.4)),
    ((10.2, 9.3, 8.0, 7.5), (9.9, 8.3, 7.3, 7.0), (9.5, 7.8, 6.9, 6.7)),
    ((13.1, 12.1, 10.6, 10.0), (11.9, 10.2, 9.4, 9.0), (11.2, 9.5, 8.3, 7.9)),
    ((16.8, 15.5, 13.8, 13.2), (15.2, 12.9, 11.6, 10.9), (14.2, 11.7, 10.6, 10.0)),
    ((20.0, 17.6, 16.2, 15.5), (17.0, 14.6, 13.5, 13.1), (15.8, 13.1, 12.1, 12.0)),
)
# The angle between the loops in degrees, up to so many coils (Machinery's Handbook); an estimate.
_ANGLE_COILS = (6, 9, 12, 16)
_ON_ANGLE = (25, 35, 45, 60)


class Tolerances(NamedTuple):
    """Plus or minus, in mm, N/mm and degrees. None if not published: beyond 16 coils, loops lie at random."""

    standard: str
    diameter: float | None = None
    free_length: float | None = None
    rate: float | None = None
    loop_angle: float | None = None
    wire: float | None = None


def makers_tolerances(case: Response) -> Tolerances:
    """Returns the tolerances that the grade publishes for one spring."""
    if case.grade is ToleranceGrade.COMMERCIAL:
        held = Tolerances(str(Message("making.commercial")))
    else:
        held = Tolerances(str(Message("extension-making.din-grade", grade=case.grade)))
    if case.material.is_polymer:
        return held
    held = held._replace(
        diameter=float(diameter_tolerance(case.wire.width, case.mean_diameter, case.grade)),
        free_length=float(free_length_tolerance(case)),
    )
    if case.material.traits.wire_tolerance:
        held = held._replace(wire=float(wire_tolerance(case.material, case.wire.width)))
    if case.grade is ToleranceGrade.COMMERCIAL:
        held = held._replace(rate=USUAL_TOLERANCE * float(case.cold_rate))
    if all(kind.has_loop for kind in case.kinds) and case.springs.body_coils <= _ANGLE_COILS[-1]:
        held = held._replace(loop_angle=float(angle_tolerance(case.springs.body_coils)))
    return held


def angle_tolerance(body_coils: Real) -> Real:
    """Returns that of the angle between the loops, which stays at the table's last beyond it."""
    return _by_band(body_coils, _ANGLE_COILS, _ON_ANGLE)


def free_length_tolerance(case: Response) -> Real:
    """Returns it in mm. Beyond the US table it grows with the length, as an estimate. A print has none."""
    length = case.free_length
    if case.material.is_polymer:
        return 0.0
    if case.grade is ToleranceGrade.COMMERCIAL:
        inches = length / INCH
        return INCH * _by_band(inches, _US_LENGTHS, _US_ON_LENGTH) * np.maximum(inches / _US_LENGTHS[-1], 1)
    stout = _by_band(length, _DIN_LENGTHS, _DIN_ON_STOUT)
    slender = _by_band(length, _DIN_LENGTHS, _DIN_ON_SLENDER)
    tabled = np.where(case.index <= _DIN_STOUT_INDEX * ROUNDING, stout, slender)
    grade_two = np.where(length <= _DIN_LENGTHS[-1] * ROUNDING, tabled, _DIN_ON_LONGER * length)
    return en_grade_factor(case.grade) * grade_two[()]


def load_tolerance(case: Response, load: Real) -> Real:
    """Returns it in N, or 0 for a print. DIN 2097 has charts, which EN 15800's formula follows to 2 %."""
    if case.material.is_polymer:
        return 0.0
    if case.grade is not ToleranceGrade.COMMERCIAL:
        return en_load_tolerance(
            case.wire.width, case.mean_diameter, case.springs.active_coils, load, case.grade
        )
    extension = np.maximum(case.length_at(load) - case.free_length, 1e-9)
    percent = np.einsum(
        "ijk,i...,j...,k...->...",
        _US_ON_LOAD,
        _weights(case.free_length / extension, _US_SLENDERNESS),
        _weights(case.index, _US_INDICES),
        _weights(case.wire.width / INCH, _US_WIRES),
    )
    return percent / 100 * load


def _by_band(value: Real, upper_ends: tuple[float, ...], figures: tuple[float, ...]) -> Real:
    band = np.minimum(np.searchsorted(upper_ends, value / ROUNDING), len(upper_ends) - 1)
    return np.array(figures, dtype=float)[band]


def _weights(value: Real, headings: tuple[float, ...]) -> Array:
    """Returns the share that each heading has in a value between two of them: (headings, ...)."""
    return np.array([np.interp(value, headings, only_one) for only_one in np.eye(len(headings))])
