"""The visible lines of a spring seen from the side.

Lines are (n, 2) arrays of (z, x) in the spring's mm, seen from +y. The ground faces are edge-on in this
view, so the whole wire decides what is hidden, and the lines are then cut off at the seats.
"""

import math
from collections.abc import Iterator

import numpy as np

from springcad.core.arrays import Array
from springcad.geometry.coil_sweep import CoilSweep
from springcad.report.sheet.outline import Tube, runs


def side_outline(sweep: CoilSweep, first: float, last: float, detail: float) -> list[Array]:
    """Return the lines of the wire from turn `first` to turn `last`, true to `detail` (mm)."""
    tube = Tube(sweep.wire, detail)
    reach = float(sweep.radius.poles.max()) + sweep.wire.width
    turns = np.linspace(first, last, math.ceil(tube.rings_a_turn(reach) * (last - first)) + 2)
    section = tube.polygon(sweep.section.polygon)
    surface = sweep.place(turns, section)
    visible = tube.visible_lines(surface, sweep.place(turns, section * tube.shrinkage))
    kept = [piece for line in visible for piece in _between_seats(line, sweep.length)]
    return tube.simplified(kept) + list(_ground_edges(surface, sweep))


def _between_seats(line: Array, length: float) -> list[Array]:
    for level in (0.0, length):
        over = line[:, 0] - level
        at = np.flatnonzero(over[:-1] * over[1:] < 0)
        crossings = line[at] + (over[at] / (over[at] - over[at + 1]))[:, None] * (line[at + 1] - line[at])
        crossings[:, 0] = level
        line = np.insert(line, at + 1, crossings, axis=0)
    return runs(line, (line[:, 0] >= 0) & (line[:, 0] <= length))


def _ground_edges(surface: Array, sweep: CoilSweep) -> Iterator[Array]:
    """Each ground face is one straight line, as wide as the wire's cut with the seat."""
    grid = np.concatenate([surface, surface[:, :1]], axis=1)
    a = np.concatenate([grid[:-1].reshape(-1, 3), grid[:, :-1].reshape(-1, 3)])
    b = np.concatenate([grid[1:].reshape(-1, 3), grid[:, 1:].reshape(-1, 3)])
    for ends, level in zip(sweep.ends, (0.0, sweep.length), strict=True):
        cut = (a[:, 2] - level) * (b[:, 2] - level) < 0
        if ends.ground and cut.any():
            x = a[cut, 0] + (level - a[cut, 2]) / (b[cut, 2] - a[cut, 2]) * (b[cut, 0] - a[cut, 0])
            yield np.array([[level, x.min()], [level, x.max()]])
