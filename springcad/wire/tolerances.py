"""The tolerances that makers hold on a wire and on a coil's diameter, as plus or minus."""

from functools import cache
from pathlib import Path

import numpy as np

from springcad.core.arrays import ROUNDING, Array, Real
from springcad.wire import commercial
from springcad.wire.materials import Material
from springcad.wire.standards import ToleranceGrade
from springcad.wire.traits import read_data

EN_INDEX_BANDS = (4.0, 8.0, 14.0, 20.0)


def diameter_tolerance(wire: Real, mean: Real, grade: ToleranceGrade) -> Real:
    """Return that of the coil diameter, in mm. Beyond the tables it grows with the size, as an estimate."""
    index = mean / wire
    if grade is ToleranceGrade.COMMERCIAL:
        return commercial.diameter_tolerance(wire, index)
    # Rows by mean diameter, and for each grade a column for each band of the index.
    table = _en_diameters()
    row = np.minimum(np.searchsorted(table[:, 0], mean / ROUNDING), len(table) - 1)
    column = 3 * int(grade) - 2 + np.searchsorted(EN_INDEX_BANDS[1:-1], index / ROUNDING)
    return table[row, column] * np.maximum(mean / table[-1, 0], 1) * np.maximum(index / EN_INDEX_BANDS[-1], 1)


def wire_tolerance(material: Material, size: Real) -> Real:
    """Return that of the wire, in mm. Metals without a table get that of EN 10270-1, as an estimate."""
    if material.is_polymer:
        return 0.0 * size
    sizes, tolerances = wire_table(material.traits.wire_tolerance or "en10270-1")
    band = np.minimum(np.searchsorted(sizes, size / ROUNDING), len(sizes) - 1)
    return tolerances[band] * np.maximum(size / sizes[-1], 1)


@cache
def wire_table(name: str) -> Array:
    table = read_data("wire_tolerances.toml")[name]
    return np.array([table["up_to"], table["tolerance"]]) * table["unit"]


@cache
def _en_diameters() -> Array:
    path = Path(__file__).parent / "data" / "en15800_diameter.csv"
    return np.loadtxt(path, delimiter=",", skiprows=1, encoding="utf-8")
