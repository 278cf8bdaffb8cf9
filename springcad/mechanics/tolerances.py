"""The tolerances that spring makers hold: EN 15800, and US commercial practice."""

import math
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.units import INCH
from springcad.mechanics.limits import DEFAULT_TOLERANCE, ROUNDING
from springcad.model.materials import Family, Material
from springcad.model.requirements import Method, Requirements, ToleranceGrade
from springcad.model.spring import Spring

COMMERCIAL_SQUARENESS = 3.0
# By grade of EN 15800: the factor Q, and the tilts e1 over the free length and e2 over the outside diameter.
_GRADES = {"1": (0.63, 0.03, 0.015), "2": (1.0, 0.05, 0.03), "3": (1.6, 0.08, 0.06)}

# Plus or minus, by the largest size that it holds for. ASTM in inches, from Interwire; EN 10270-1 in mm.
_A228 = {0.010: 0.0002, 0.028: 0.0003, 0.063: 0.0004, 0.080: 0.0005, 0.250: 0.001}
_A227_A229 = {0.028: 0.0008, 0.075: 0.001, 0.375: 0.002, 0.625: 0.003}
_EN_10270_1 = {
    0.09: 0.003, 0.16: 0.004, 0.25: 0.005, 0.63: 0.008, 0.75: 0.010, 1: 0.015, 1.7: 0.020, 2.6: 0.025,
    4: 0.030, 5.3: 0.035, 7: 0.040, 9: 0.045, 10: 0.050, 11: 0.070, 14: 0.080, 18: 0.090, 20: 0.100,
}  # fmt: skip
_WIRE_TABLES: dict[str, tuple[dict[float, float], float]] = {
    "music-wire": (_A228, INCH),
    "hard-drawn": (_A227_A229, INCH),
    "oil-tempered": (_A227_A229, INCH),
    "en10270-1": (_EN_10270_1, 1.0),
}


class Tolerances(NamedTuple):
    """Plus or minus, in mm and N/mm; `squareness` and `parallelism` in degrees. None if not published."""

    standard: str
    diameter: float | None = None
    free_length: float | None = None
    rate: float | None = None
    squareness: float | None = None
    parallelism: float | None = None
    wire: float | None = None


def grade_of(requirements: Requirements) -> ToleranceGrade:
    default = ToleranceGrade.MEDIUM if requirements.method is Method.EN else ToleranceGrade.COMMERCIAL
    return requirements.tolerance_grade or default


def asked_diameter_tolerance(required: Requirements, inside: bool) -> float | None:
    """The two diameters move together, so the tolerance of either serves for the other."""
    both = required.outside_diameter_tolerance, required.inside_diameter_tolerance
    return both[inside] or both[not inside]


def makers_tolerances(spring: Spring, rate: float, grade: ToleranceGrade) -> Tolerances:
    commercial = grade is ToleranceGrade.COMMERCIAL
    standard = "US commercial" if commercial else f"EN 15800 grade {grade}"
    if spring.material.family is Family.POLYMER:
        return Tolerances(standard)
    wire, mean = spring.wire.width, max(spring.diameters)
    on_wire = float(wire_tolerance(spring.material, wire)) if has_wire_tolerance(spring) else None
    ground = spring.ends.ground and spring.top_ends.ground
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
    return Tolerances(
        standard,
        diameter,
        math.prod(en_factors(spring, grade)) / rate,
        None,
        squareness,
        parallelism,
        on_wire,
    )


def load_tolerance(spring: Spring, load: float, grade: ToleranceGrade) -> float | None:
    if spring.material.family is Family.POLYMER:
        return None
    if grade is ToleranceGrade.COMMERCIAL:
        return DEFAULT_TOLERANCE * load or None
    if not is_covered(spring, grade):
        return None
    shape, coils, factor = en_factors(spring, grade)
    return (shape * coils + 0.015 * load) * factor


def is_covered(spring: Spring, grade: ToleranceGrade) -> bool:
    """Whether the spring lies within the grade's tables, which are for cylinders of round wire."""
    if not spring.wire.is_round or len(spring.diameters) > 1:
        return False
    wire, mean = spring.wire.width, spring.diameters[0]
    if grade is ToleranceGrade.COMMERCIAL:
        ranges = [(0.015, wire / INCH, 0.5), (4, mean / wire, 16)]
    elif spring.pitch_zones or spring.free_length > 630:
        return False
    else:
        ranges = [
            (0.07, wire, 16),
            (0.63, mean, 200),
            (4, mean / wire, 20),
            (2, spring.active_coils, math.inf),
        ]
    return all(least / ROUNDING <= value <= most * ROUNDING for least, value, most in ranges)


def diameter_tolerance(wire: Any, mean: Any, grade: ToleranceGrade) -> Any:
    """Of the coil diameter. Beyond the tables it grows with the size, as an estimate. Takes arrays."""
    index = mean / wire
    if grade is ToleranceGrade.COMMERCIAL:
        table = _table("commercial_diameter.csv") * INCH
        row = np.interp(wire, table[:, 0], np.arange(len(table)))
        column = np.interp(index, (4, 16), (1, 7))
        i, j = np.minimum(row.astype(int), len(table) - 2), np.minimum(column.astype(int), 6)
        thinner, thicker = (table[k, j] + (table[k, j + 1] - table[k, j]) * (column - j) for k in (i, i + 1))
        beyond = np.maximum(wire / table[-1, 0], 1) * np.maximum(index / 16, 1)
        return (thinner + (thicker - thinner) * (row - i)) * beyond
    table = _table("en15800_diameter.csv")
    band = np.minimum(np.searchsorted(table[:, 0], mean / ROUNDING), len(table) - 1)
    within = table[band, 3 * int(grade) - 2 + np.searchsorted((8, 14), index / ROUNDING)]
    return within * np.maximum(mean / table[-1, 0], 1) * np.maximum(index / 20, 1)


def wire_tolerance(material: Material, size: Any) -> Any:
    """Of the wire. Metals without a table get that of EN 10270-1, as an estimate. Takes arrays."""
    if material.family is Family.POLYMER:
        return 0.0 * size
    table, unit = _wire_table(material) or _WIRE_TABLES["en10270-1"]
    sizes, tolerances = list(table), np.array(list(table.values()))
    band = np.minimum(np.searchsorted(sizes, size / unit / ROUNDING), len(sizes) - 1)
    return tolerances[band] * np.maximum(size / sizes[-1], unit)


def has_wire_tolerance(spring: Spring) -> bool:
    found = _wire_table(spring.material)
    return bool(found and spring.wire.is_round and spring.wire.width <= max(found[0]) * found[1] * ROUNDING)


def _wire_table(material: Material) -> tuple[dict[float, float], float] | None:
    return next(
        (table for name, table in _WIRE_TABLES.items() if (material.base or "").startswith(name)), None
    )


def en_factors(spring: Spring, grade: ToleranceGrade) -> tuple[float, float, float]:
    """aF (in N), kf and Q of EN 15800."""
    wire, mean, coils = spring.wire.width, spring.diameters[0], spring.active_coils
    x = mean / wire / 10
    shape = 65.92 * wire**3.3 / mean**1.6 * (-0.84 * x**3 + 3.781 * x**2 - 4.244 * x + 2.274)
    return shape, -1 / (3 * coils**2) + 8 / (5 * coils) + 0.803, _GRADES[grade][0]


@cache
def _table(name: str) -> Array:
    lines = (Path(__file__).parent / "data" / name).read_text(encoding="utf-8").splitlines()
    return np.array([[float(cell) for cell in line.split(",")] for line in lines[1:]])
