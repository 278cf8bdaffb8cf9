"""Where on the wire contact is looked for: in upright columns around the spring, a station each turn.

Contact acts only near a coil, and far from the ends one coil is much like the next. So a long spring has
fewer stations inside, and their number, on which time and memory depend, hardly grows with its coils.
"""

import math
from typing import NamedTuple

import numpy as np

from springcad.compression.path.centreline import Centreline
from springcad.compression.spring import Spring
from springcad.core.arrays import Array, Mask

# Twice as many columns move a load by about 0.5 %. Flat faces are probed at both edges, so need fewer.
_COLUMNS_ROUND = 12
_COLUMNS_FLAT = 8
_COLUMNS_INSIDE = 4  # the fewest that hold a coil level
_FINE_TURNS = 13  # up to this many, every column has all its stations
_END_TURNS = 2.0  # how far an end's effect reaches into the active coils
_LEVELS_INSIDE = 28


class Stations(NamedTuple):
    """Arrays (columns, levels). A level is a turn of the wire."""

    turn: Array  # from the bottom tip; the top tip's turn where a column's last level lies beyond it
    on_wire: Mask
    probed: Mask
    edges: Array  # (n,): turns that divide the whole wire into elements, among them all that are probed


def place_stations(spring: Spring, line: Centreline, fineness: int = 1) -> Stations:
    """Return the stations. `fineness` multiplies every count, to show that the results have converged."""
    total = line.turns
    columns = fineness * (_COLUMNS_ROUND if spring.wire.is_round else _COLUMNS_FLAT)
    turn = _azimuths(total % 1, columns)[:, None] + np.arange(math.floor(total + 1e-6) + 1)
    on_wire = turn < total + 1e-6
    turn = np.minimum(turn, total)
    bottom, top = (end.inactive_coils for end in spring.end_pair)
    fine = np.full(turn.shape, total <= fineness * _FINE_TURNS)
    for distance, inactive in ((turn, bottom), (total - turn, top)):
        fine |= (distance < 1) | (abs(distance - inactive) < fineness * _END_TURNS)
    main = (np.arange(columns) % (columns // (fineness * _COLUMNS_INSIDE)) == 0)[:, None]
    probed = on_wire & (fine | (main & _levels(line, turn.shape[1], fineness * _LEVELS_INSIDE)))
    return Stations(turn, on_wire, probed, np.unique(turn[fine | main]))


def _azimuths(top_tip: float, count: int) -> Array:
    """Return shares of a turn, about evenly spread, of which one passes through each tip."""
    if min(top_tip, 1 - top_tip) < 1e-6:
        return np.arange(count) / count
    before = min(max(round(top_tip * count), 1), count - 1)
    return np.interp(np.arange(count), [0, before, count], [0, top_tip, 1])


def _levels(line: Centreline, count: int, most: int) -> Mask:
    """Return up to `most` levels: half spread evenly, and half where the load that closes a coil changes."""
    if count <= most:
        return np.ones(count, dtype=bool)
    turn = np.linspace(0, line.turns, count + 1)
    gaps = np.maximum(np.diff(line.opening(turn)), 0.0)
    closing_load = np.log((gaps + 0.1 * gaps.mean() + line.clearance) / line.radius(turn[1:]) ** 3)
    change = np.convolve(abs(np.gradient(closing_load)), np.ones(3), mode="same")
    weight = np.cumsum(change + change.mean() + 1e-9)
    return np.isin(np.arange(count), np.searchsorted(weight, np.linspace(0, weight[-1], most)))
