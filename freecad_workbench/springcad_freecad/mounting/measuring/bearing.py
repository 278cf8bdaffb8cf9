"""The material under one end of a spring, found along rays from its axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from springcad.core.arrays import Array, Indices, Mask
from springcad_freecad.mounting.measuring.cells import MARGIN, Cells, Ring

RAYS = 180
# With more than a third of its circle bare in one stretch, an end coil rocks or tips.
_MOST_BARE_RAYS = RAYS // 3
_LEAST_LEDGE, _FEW_RAYS = 0.2, 8  # mm, and a count
_DIRECTIONS = np.exp(2j * np.pi * (np.arange(RAYS) + 0.37) / RAYS)  # askew, to miss corners and seams


@dataclass(frozen=True, eq=False)
class Bearing:
    """Stretches of flat face in one plane: each on a ray, from one radius to another."""

    ray: Indices
    start: Array
    end: Array

    def turned(self, rays: int) -> "Bearing":
        """Return this bearing turned about the axis."""
        return Bearing((self.ray + rays) % RAYS, self.start, self.end)

    def touches(self, inside: float, outside: float) -> bool:
        """Return whether there is any material between these radii."""
        return bool(((self.start < outside - MARGIN) & (self.end > inside + MARGIN)).any())

    def meets(self, other: "Bearing") -> bool:
        """Return whether the two faces overlap, seen along the axis."""
        shared = np.minimum(self.end[:, None], other.end) - np.maximum(self.start[:, None], other.start)
        # Rays of two parts may be half a step apart, so a sliver on a few of them is no overlap.
        overlaps = (shared > _LEAST_LEDGE) & (self.ray[:, None] == other.ray)
        return bool(overlaps.sum() > _FEW_RAYS)

    def carries(self, radius: float) -> bool:
        """Return whether a coil of this radius stands firm."""
        return bool(self._carries(np.array([radius]), MARGIN)[0])

    @cached_property
    def rings(self) -> list[Ring]:
        """The ranges of radius in which a coil stands firm."""
        edges = np.unique(np.append(self.start, self.end).round(6))
        is_firm = self._carries((edges[:-1] + edges[1:]) / 2, 0.0)
        bounds = edges[np.flatnonzero(np.diff(is_firm, prepend=False, append=False))].tolist()
        return list(zip(bounds[::2], bounds[1::2], strict=True))

    def _carries(self, radii: Array, slack: float) -> Mask:
        radius, stretch = np.nonzero(
            (self.start - slack <= radii[:, None]) & (radii[:, None] <= self.end + slack)
        )
        is_covered = np.zeros((len(radii), RAYS), bool)
        is_covered[radius, self.ray[stretch]] = True
        covered_so_far = np.tile(is_covered, 2).cumsum(axis=1)
        has_material = covered_so_far[:, _MOST_BARE_RAYS:] > covered_so_far[:, :-_MOST_BARE_RAYS]
        return np.asarray(has_material.all(axis=1))

    def ring_within(self, space: Ring) -> Ring | None:
        """Return the ring that has the most in common with `space`, or None if none has anything."""
        ring = max(self.rings, key=lambda one: overlap(one, space), default=None)
        if ring and overlap(ring, space) > MARGIN:
            return ring
        return None


def overlap(one: Ring, other: Ring) -> float:
    """Return the width that two rings share. It is negative if they lie apart."""
    return min(one[1], other[1]) - max(one[0], other[0])


def bearing_of(start: Array, end: Array, arc_radius: Array) -> Bearing:
    """Return the bearing of a face whose edges are these lines, with complex numbers as their ends.

    `arc_radius` is that of the arc about the axis which a line stands for, and NaN for other lines.
    """
    first = start / _DIRECTIONS[:, None]
    second = end / _DIRECTIONS[:, None]
    ray, line = np.nonzero((first.imag > 0) != (second.imag > 0))
    first, second = first[ray, line], second[ray, line]
    radius = first.real + (second - first).real * first.imag / (first.imag - second.imag)
    ahead = radius > 0
    radius = np.where(np.isnan(arc_radius[line]), radius, arc_radius[line])[ahead]
    ray = ray[ahead]
    # A ray that crosses the edges an odd number of times starts on the face.
    starts_inside = np.flatnonzero(np.bincount(ray, minlength=RAYS) % 2)
    ray = np.append(ray, starts_inside)
    radius = np.append(radius, np.zeros(len(starts_inside)))
    order = np.lexsort((radius, ray))
    return Bearing(ray[order][::2], radius[order][::2], radius[order][1::2])


def all_round(cells: Cells | None) -> Bearing:
    """Return the bearing of a ball or a cone, which carries a coil at any of its radii."""
    if cells is None:
        return together([])
    return Bearing(np.arange(RAYS), np.full(RAYS, cells.near.min()), np.full(RAYS, cells.far.max()))


def together(bearings: Sequence[Bearing]) -> Bearing:
    """Return the bearing that several faces in one plane give."""
    return Bearing(
        np.concatenate([np.zeros(0, int), *(one.ray for one in bearings)]),
        np.concatenate([np.zeros(0), *(one.start for one in bearings)]),
        np.concatenate([np.zeros(0), *(one.end for one in bearings)]),
    )
