"""The strips along the wire that walls are joined to: under it for their heads, and on top for their feet.

Each strip is one column of cells of the wire's mesh, so a wall shares its vertices and no cut is needed.
"""

import math
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Indices
from springcad.geometry.supports.sizes import Sizes
from springcad.wire.section import Wire

# Of a rounded corner's radius. Out to the first, it is flatter than one layer of half a nozzle in two lines,
# 14 degrees, and so needs a wall. At the second it slopes at 45 degrees, and a foot can still stand on it.
_OVERHANGING = 0.25
_SHOULDER = 0.7


class Strips(NamedTuple):
    """The strips' middles, outwards from the wire's, and their width, in mm."""

    heads: Array
    feet: Array
    width: float

    @classmethod
    def of(cls, wire: Wire, sizes: Sizes, shaped: bool) -> "Strips":
        """Returns the strips for this wire.

        Feet lie over the heads. The coils of a `shaped` spring are out of line, so they get more.
        """
        width = min(sizes.neck, wire.width / 5)
        flat = wire.width / 2 - wire.corner_radius
        span = 2 * (flat + _OVERHANGING * wire.corner_radius)
        count = max(math.ceil((span - min(width, 2 * flat)) / (2 * sizes.reach)), 1)
        heads = (np.arange(count) - (count - 1) / 2) * span / count
        feet = heads.tolist()
        if shaped:
            edge = min(flat + _SHOULDER * wire.corner_radius, wire.width / 2 - 0.6 * width)
            for middle in [edge, *((heads[1:] + heads[:-1]) / 2)[(count - 1) // 2 :]]:
                if abs(np.array(feet) - middle).min() > 1.2 * width:
                    feet += {middle, -middle}
        return cls(heads, np.sort(feet), width)

    def cut_into(self, outline: Array) -> Array:
        """Returns the section's points (m, 2, 2), with one at each edge of a strip and none inside it.

        Top and underside are cut alike, because the bridges between closed coils join them point to point.
        """
        edges = np.concatenate([self.feet - self.width / 2, self.feet + self.width / 2])
        points = []
        for start, end in zip(outline, np.roll(outline, -1, axis=0), strict=True):
            here = start[0, 0]
            there = end[0, 0]
            if abs(self.feet - here).min() > 0.55 * self.width:  # a point just outside would leave a sliver
                points.append(start)
            crossed = edges[(edges > here) != (edges > there)]
            points += [start + share * (end - start) for share in np.sort((crossed - here) / (there - here))]
        return np.array(points)

    def columns(self, outline: Array, middles: Array, on_top: bool) -> Indices:
        """Returns each strip's inner and outer column, (strips, 2), in an outline from `cut_into`."""
        outward, up = outline[:, 0].T
        side = np.flatnonzero((up[:-1] > 0) == on_top)
        missed = abs(outward[side, None] - middles) + abs(outward[side + 1, None] - middles)
        missed += abs(abs(outward[side + 1] - outward[side]) - self.width)[:, None]
        cells = side[missed.argmin(axis=0)]
        rising = outward[cells + 1] > outward[cells]
        return np.stack([np.where(rising, cells, cells + 1), np.where(rising, cells + 1, cells)], axis=1)
