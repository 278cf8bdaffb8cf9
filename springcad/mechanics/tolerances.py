"""The tolerances that spring makers hold: EN 15800, and US commercial practice. All are plus or minus."""

import math
from functools import cache, reduce
from pathlib import Path
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Real, Truth
from springcad.core.messages import Message
from springcad.core.units import INCH
from springcad.mechanics.limits import DEFAULT_TOLERANCE, ROUNDING, method_of
from springcad.mechanics.springs import Springs
from springcad.model.materials import Material
from springcad.model.requirements import Method, Requirements, ToleranceGrade
from springcad.model.spring import Spring
from springcad.model.traits import read_data

COMMERCIAL_SQUARENESS = 3.0  # degrees (SMI handbook)
EN_LOAD_SHARE = 0.015
EN_WIRE, EN_DIAMETER, EN_LONGEST = (0.07, 16.0), (0.63, 200.0), 630.0  # mm: the scope of EN 15800
# By grade of EN 15800: the factor Q, and the tilts e1 over the free length and e2 over the outside diameter.
_GRADES = {"1": (0.63, 0.03, 0.015), "2": (1.0, 0.05, 0.03), "3": (1.6, 0.08, 0.06)}


class Tolerances(NamedTuple):
    """Plus or minus, in mm and N/mm; `squareness` and `parallelism` in degrees. None if not published."""

    standard: str
    diameter: float | None = None
    free_length: float | None = None
    rate: float | None = None
    squareness: float | None = None
    parallelism: float | None = None
    wire: float | None = None


def grade_of(material: Material, required: Requirements) -> ToleranceGrade:
    by_en = method_of(material, required) is Method.EN
    return required.tolerance_grade or (ToleranceGrade.MEDIUM if by_en else ToleranceGrade.COMMERCIAL)


def makers_tolerances(spring: Spring, rate: float, grade: ToleranceGrade) -> Tolerances:
    commercial = grade is ToleranceGrade.COMMERCIAL
    standard = str(Message("making.commercial") if commercial else Message("making.en-grade", grade=grade))
    if spring.material.is_polymer:
        return Tolerances(standard)
    wire, mean = spring.wire.width, max(spring.diameters)
    on_wire = float(wire_tolerance(spring.material, wire)) if has_wire_tolerance(spring) else None
    ground = all(end.ground for end in spring.end_pair)
    diameter = float(diameter_tolerance(wire, mean, grade)) if is_covered(spring, grade) else None
    if commercial:
        squareness = COMMERCIAL_SQUARENESS if ground else None
        return Tolerances(standard, diameter, None, DEFAULT_TOLERANCE * rate, squareness, None, on_wire)
    if diameter is None:
        return Tolerances(standard, wire=on_wire)
    _, lean, tilt = _GRADES[grade]
    if grade is ToleranceGrade.FINE and (mean / wire > 12 * ROUNDING or spring.free_length > 5 * mean):
        lean = _GRADES["2"][1]
    squareness, parallelism = (math.degrees(math.atan(slope)) if ground else None for slope in (lean, tilt))
    free_length = float(free_length_tolerance(spring, rate, grade))
    return Tolerances(standard, diameter, free_length, None, squareness, parallelism, on_wire)


def load_tolerance(springs: Springs, load: Real, grade: ToleranceGrade) -> Real:
    """In N: 10 % commercially, and (aF kf + 0.015 F) Q by EN 15800. 0 where the grade has no figure."""
    if grade is ToleranceGrade.COMMERCIAL:
        return 0.0 if springs.material.is_polymer else DEFAULT_TOLERANCE * load
    shape, coils, factor = en_factors(springs, grade)
    return np.where(is_covered(springs, grade), (shape * coils + EN_LOAD_SHARE * load) * factor, 0.0)


def free_length_tolerance(springs: Springs, rate: Real, grade: ToleranceGrade) -> Real:
    """aF kf Q / k by EN 15800, in mm. 0 where the grade has no figure."""
    if grade is ToleranceGrade.COMMERCIAL:
        return 0.0
    return np.where(is_covered(springs, grade), math.prod(en_factors(springs, grade)) / rate, 0.0)


def is_covered(springs: Springs, grade: ToleranceGrade) -> Truth:
    """Whether a spring lies within the grade's tables, which are for cold-coiled cylinders of round wire."""
    material, wire, mean = springs.material, springs.wire.width, springs.diameters[0]
    if not springs.wire.is_round or len(springs.diameters) > 1 or material.is_polymer:
        return False
    if grade is ToleranceGrade.COMMERCIAL:
        ranges = [(wire / INCH, (0.015, 0.5)), (mean / wire, (4, 16))]
    elif springs.pitch_zones or material.traits.hot_coiled:
        return False
    else:
        ranges = [(wire, EN_WIRE), (mean, EN_DIAMETER), (mean / wire, (4, 20))]
        ranges += [(springs.free_length, (0, EN_LONGEST)), (springs.active_coils, (2, math.inf))]
    within = [(least <= value * ROUNDING) & (value <= most * ROUNDING) for value, (least, most) in ranges]
    return reduce(np.logical_and, within)


def diameter_tolerance(wire: Real, mean: Real, grade: ToleranceGrade) -> Real:
    """Of the coil diameter, in mm. Beyond the tables it grows with the size, as an estimate."""
    index = mean / wire
    if grade is ToleranceGrade.COMMERCIAL:
        # Rows by wire size, and columns for an index of 4, 6, ... 16: interpolated both ways.
        table = _table("commercial_diameter.csv") * INCH
        row = np.interp(wire, table[:, 0], np.arange(len(table)))
        column = np.interp(index, (4, 16), (1, 7))
        i, j = np.minimum(row.astype(int), len(table) - 2), np.minimum(column.astype(int), 6)
        thinner, thicker = (table[k, j] + (table[k, j + 1] - table[k, j]) * (column - j) for k in (i, i + 1))
        beyond = np.maximum(wire / table[-1, 0], 1) * np.maximum(index / 16, 1)
        return (thinner + (thicker - thinner) * (row - i)) * beyond
    # Rows by mean diameter, and for each grade three columns: an index up to 8, 14 and 20.
    table = _table("en15800_diameter.csv")
    band = np.minimum(np.searchsorted(table[:, 0], mean / ROUNDING), len(table) - 1)
    within = table[band, 3 * int(grade) - 2 + np.searchsorted((8, 14), index / ROUNDING)]
    return within * np.maximum(mean / table[-1, 0], 1) * np.maximum(index / 20, 1)


def wire_tolerance(material: Material, size: Real) -> Real:
    """Of the wire, in mm. Metals without a table get that of EN 10270-1, as an estimate."""
    if material.is_polymer:
        return 0.0 * size
    sizes, tolerances = _wire_table(material.traits.wire_tolerance or "en10270-1")
    band = np.minimum(np.searchsorted(sizes, size / ROUNDING), len(sizes) - 1)
    return tolerances[band] * np.maximum(size / sizes[-1], 1)


def en_factors(springs: Springs, grade: ToleranceGrade) -> tuple[Real, Real, float]:
    """The form factor aF (in N), the coil factor kf and the grade's factor Q, as EN 15800 defines them."""
    wire, mean, coils = springs.wire.width, springs.diameters[0], springs.active_coils
    x = mean / wire / 10
    shape = 65.92 * wire**3.3 / mean**1.6 * (-0.84 * x**3 + 3.781 * x**2 - 4.244 * x + 2.274)
    return shape, -1 / (3 * coils**2) + 8 / (5 * coils) + 0.803, _GRADES[grade][0]


def has_wire_tolerance(spring: Springs) -> bool:
    table = spring.material.traits.wire_tolerance
    return bool(table and spring.wire.is_round and spring.wire.width <= _wire_table(table)[0][-1] * ROUNDING)


@cache
def _wire_table(name: str) -> Array:
    table = read_data("wire_tolerances.toml")[name]
    return np.array([table["up_to"], table["tolerance"]]) * table["unit"]


@cache
def _table(name: str) -> Array:
    return np.loadtxt(Path(__file__).parent / "data" / name, delimiter=",", skiprows=1, encoding="utf-8")
