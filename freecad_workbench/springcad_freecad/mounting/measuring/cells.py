"""Faces as a spring meets them. It can turn about its axis, so only heights and radii count.

A cell is a range of heights and a range of distances from the axis, in mm, in which a face has material.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Indices, Mask

MARGIN = 0.02  # nearer to a seat than this is the seat itself, which may be 0.01° from parallel
STEP = 0.01  # a sloping face is cut so finely that its cells stand out from it by no more than this

_MOST_SLABS, _UPRIGHT_SLABS = 300, 48
_FEWEST_SLABS, _SPARE_PIECES = 16, 4000
_LEAST_LEAN = 0.2  # run over rise: a face that leans more is a chamfer or a fillet, and no wall
_ROUND = 1.25  # its greatest radius over its least, up to which a face that goes half round can guide

Ring = tuple[float, float]  # the inner and the outer radius


class Cells(NamedTuple):
    """One entry for each cell. The last four say something of the face that it belongs to."""

    low: Array
    high: Array
    near: Array
    far: Array
    face_low: Array
    face_high: Array
    leans: Mask
    is_round: Mask

    def where(self, chosen: Mask | Indices) -> "Cells":
        """Return the chosen cells."""
        return Cells._make(column[chosen] for column in self)

    def raised(self, rise: float | Array) -> "Cells":
        """Return these cells moved along the axis."""
        return self._replace(
            low=self.low + rise,
            high=self.high + rise,
            face_low=self.face_low + rise,
            face_high=self.face_high + rise,
        )

    def within(self, gap: float) -> Mask:
        """Return which cells lie between the height 0 and `gap`, and are not the seats themselves."""
        return (self.high > MARGIN) & (self.low < gap - MARGIN)


def cells_of_face(low: Array, high: Array, near: Array, far: Array, is_round: bool) -> Cells:
    """Return these cells with what they say of their face."""
    run = min(np.ptp(near), np.ptp(far))
    leans = run > _LEAST_LEAN * (high.max() - low.min())
    of_face = (low.min(), high.max(), leans, is_round)
    return Cells._make([low, high, near, far, *(np.full(len(low), value) for value in of_face)])


def one_cell(low: float, high: float, ring: Ring) -> Cells:
    """Return the cell of a level face, or of a ring that is all material."""
    return cells_of_face(np.array([low]), np.array([high]), np.array([ring[0]]), np.array([ring[1]]), False)


def joined(groups: Sequence[Cells]) -> Cells:
    """Return all these cells as one table."""
    none = one_cell(0, 0, (0, 0)).where(np.array([False]))
    return Cells._make(np.concatenate(columns) for columns in zip(none, *groups, strict=True))


def cells_of_profile(radii: Array, heights: Array) -> Cells:
    """Return the cells of a face that is this line, turned about the axis."""
    return cells_of_face(
        np.minimum(heights[:-1], heights[1:]),
        np.maximum(heights[:-1], heights[1:]),
        np.minimum(radii[:-1], radii[1:]),
        np.maximum(radii[:-1], radii[1:]),
        is_round=True,
    )


def cells_of_triangles(corners: Array) -> Cells:
    """Return the cells of a face that is meshed. `corners` are (triangles, 3, xyz), with Z as the axis."""
    corners = np.take_along_axis(corners, corners[..., 2:].argsort(axis=1), axis=1)
    heights = corners[..., 2]
    points = corners[..., 0] + 1j * corners[..., 1]
    levels = np.linspace(heights.min(), heights.max(), _slab_count(corners) + 1)

    # One piece for each triangle in each slab that it reaches into.
    last_slab = len(levels) - 2
    first = (np.searchsorted(levels, heights[:, 0] + 1e-9) - 1).clip(0, last_slab)
    last = (np.searchsorted(levels, heights[:, 2] - 1e-9) - 1).clip(first, last_slab)
    counts = last - first + 1
    triangle = np.repeat(np.arange(len(corners)), counts)
    slab = np.arange(counts.sum()) + np.repeat(first + counts - counts.cumsum(), counts)

    outline = _piece_outlines(points[triangle], heights[triangle], levels[slab], levels[slab + 1])
    near = distance_to_lines(outline, np.roll(outline, 1, axis=0)).min(axis=0)
    far = abs(outline).max(axis=0)
    slab, near, far = _merged(slab, near, far)
    is_round = far.max() < _ROUND * near.min() and _goes_half_round(points)
    return cells_of_face(levels[slab], levels[slab + 1], near, far, is_round)


def distance_to_lines(start: Array, end: Array) -> Array:
    """Return the distance from the axis to each line, whose ends are complex numbers."""
    along = end - start
    share = -(start.conjugate() * along).real / np.maximum(abs(along) ** 2, 1e-30)
    return abs(start + np.clip(share, 0, 1) * along)


def free_rings(cells: Cells, reach: float) -> list[Ring]:
    """Return the rings that no cell touches, from the axis out. One that passes `reach` is endless."""
    order = cells.near.argsort()
    inner = np.maximum.accumulate(np.append(0.0, cells.far[order]))
    outer = np.append(cells.near[order], np.inf)
    outer[outer > reach] = np.inf
    is_free = (outer > inner + MARGIN) & (inner < reach)
    return list(zip(inner[is_free].tolist(), outer[is_free].tolist(), strict=True))


def _slab_count(corners: Array) -> int:
    heights = corners[..., 2]
    # The work grows with the slabs that each triangle reaches into. On a thread that is nearly all of them.
    pieces_a_slab = np.ptp(heights, axis=1).sum() / max(np.ptp(heights), STEP)
    affordable = max((_SPARE_PIECES + 2 * len(corners)) / max(pieces_a_slab, 1.0), _FEWEST_SLABS)
    count = int(np.clip(np.ptp(heights) / STEP, 1, min(affordable, _MOST_SLABS)))
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    if (abs(normals[:, 2]) > 1e-4 * np.linalg.norm(normals, axis=1)).any():
        return count
    is_prism = (np.minimum(heights - heights.min(), heights.max() - heights) < STEP).all()
    return 1 if is_prism else min(count, _UPRIGHT_SLABS)


def _piece_outlines(points: Array, heights: Array, bottom: Array, top: Array) -> Array:
    """Return five corners (5, pieces) of each triangle between two heights. Its corners rise."""
    bottom = bottom.clip(heights[:, 0], heights[:, 2])
    top = top.clip(heights[:, 0], heights[:, 2])

    def on_edge(lower: int, upper: int, level: Array, if_level: float) -> Array:
        rise = heights[:, upper] - heights[:, lower]
        share = np.where(rise > 1e-9, (level - heights[:, lower]) / np.maximum(rise, 1e-9), if_level)
        return points[:, lower] + share.clip(0, 1) * (points[:, upper] - points[:, lower])

    def on_short_edges(level: Array) -> Array:
        return on_edge(0, 1, level, 1.0) + on_edge(1, 2, level, 0.0) - points[:, 1]

    middle = heights[:, 1].clip(bottom, top)
    short_side = [on_short_edges(level) for level in (bottom, middle, top)]
    return np.array([on_edge(0, 2, top, 1.0), on_edge(0, 2, bottom, 0.0), *short_side])


def _merged(slab: Indices, near: Array, far: Array) -> tuple[Indices, Array, Array]:
    """Return the ranges of radius in each slab, with those that touch made one."""
    order = np.lexsort((near, slab))
    slab, near, far = slab[order], near[order], far[order]
    apart = slab * (far.max() + 1)  # so that one running maximum serves all slabs
    reached = np.maximum.accumulate(far + apart)
    starts = np.flatnonzero(np.append(True, (near + apart)[1:] > reached[:-1] + STEP))
    return slab[starts], near[starts], np.maximum.reduceat(far, starts)


def _goes_half_round(points: Array) -> bool:
    angles = np.sort(np.angle(points), axis=None)
    widest_opening = np.diff(angles, append=angles[0] + 2 * np.pi).max()
    return bool(widest_opening < 1.1 * np.pi)
