"""The US commercial tolerances of a spring, in mm and N, interpolated in SMI's tables.

Those of the free length and the load are as Machinery's Handbook prints them, and those of the diameter as
Katy Spring does. Beyond a table, a tolerance goes on without a step, as an estimate.
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Indices, Real
from springcad.core.units import INCH

WIRE_SIZES = (0.015 * INCH, 0.5 * INCH)
INDICES = (4.0, 16.0)
SQUARENESS = 3.0  # degrees, of ground ends (SMI handbook)
_SHORTEST = 0.5 * INCH  # a shorter spring has the tolerance of this length
_UNGROUND = 1.7  # times the tolerance of closed and ground ends
_LEAST_LOAD_SHARE = 0.05  # at which the table ends


class _Table(NamedTuple):
    rows: Array
    columns: Array
    cells: Array

    def at(self, row: Real, column: Real) -> Real:
        """Return the figure between the four nearest cells, or that at the edge of the table."""
        above, down = _place(row, self.rows)
        left, across = _place(column, self.columns)
        upper = self.cells[above, left] * (1 - across) + self.cells[above, left + 1] * across
        lower = self.cells[above + 1, left] * (1 - across) + self.cells[above + 1, left + 1] * across
        return upper * (1 - down) + lower * down


def _place(value: Real, headings: Array) -> tuple[Indices, Real]:
    """Return the heading before a value, and the share of the way from it to the next."""
    position = np.interp(value, headings, np.arange(len(headings)))
    before = np.fmin(position, len(headings) - 2).astype(int)
    return before, position - before


def diameter_tolerance(wire: Real, index: Real) -> Real:
    tabled = _table("commercial_diameter.csv").at(wire / INCH, index) * INCH
    return tabled * np.maximum(wire / WIRE_SIZES[1], 1) * np.maximum(index / INDICES[1], 1)


def free_length_tolerance(free_length: Real, active_coils: Real, index: Real, is_ground: bool) -> Real:
    share = _table("commercial_free_length.csv").at(active_coils * INCH / free_length, index)
    tolerance = share * np.maximum(free_length, _SHORTEST) * np.maximum(index / INDICES[1], 1)
    return tolerance if is_ground else _UNGROUND * tolerance


def load_tolerance(load: Real, rate: Real, length_tolerance: Real) -> Real:
    """Return the tolerance of a load, which the spring reaches from free at this mean `rate`."""
    scatter = _scatter().at(length_tolerance / INCH, load / rate / INCH)
    return np.maximum(rate * length_tolerance + scatter * load, _LEAST_LOAD_SHARE * load)


@cache
def _scatter() -> _Table:
    """Return the load table less the share that the free length explains, which leaves about 2 %.

    That remainder hardly varies, so it can be interpolated, and carried into the table's empty corners.
    """
    lengths, deflections, percents = _table("commercial_load.csv")
    remainders = percents / 100 - lengths[:, None] / deflections
    for row in remainders:
        is_known = ~np.isnan(row)
        row[:] = np.interp(deflections, deflections[is_known], row[is_known])
    return _Table(lengths, deflections, remainders)


@cache
def _table(name: str) -> _Table:
    figures = np.genfromtxt(Path(__file__).parent / "data" / name, delimiter=",", encoding="utf-8")
    return _Table(figures[1:, 0], figures[0, 1:], figures[1:, 1:])
