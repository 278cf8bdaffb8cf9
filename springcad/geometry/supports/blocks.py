"""A body built of six-sided blocks that share their corners, and its surface."""

import numpy as np

from springcad.core.arrays import Array, Indices, Mask
from springcad.geometry.mesh import Triangles

# A block's corners are numbered 4 * along + 2 * outwards + up. Its faces, facing out on a left-hand spring:
_FACES = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])


class Blocks:
    """Vertices are numbered on from the wire's, so that a block can have corners on the wire."""

    def __init__(self, wire: Array, left_hand: bool) -> None:
        self.wire = wire
        self._left_hand = left_hand
        self._count = len(wire)
        self._points: list[Array] = []
        self._corners: list[Indices] = []

    def add_points(self, points: Array) -> Indices:
        """Returns the numbers of new vertices (..., 3), in the same shape."""
        self._points.append(points.reshape(-1, 3))
        first = self._count
        self._count = self._count + len(self._points[-1])
        return np.arange(first, self._count).reshape(points.shape[:-1])

    def add(self, lattice: Indices, filled: Mask) -> None:
        """Adds blocks.

        `lattice` is (rings, inner and outer, levels) of vertices, `filled` (rings - 1, levels - 1).
        """
        corners = np.lib.stride_tricks.sliding_window_view(lattice, (2, 2, 2))
        self._corners.append(corners[:, 0][filled].reshape(-1, 8))

    def surface(self) -> Triangles:
        """Returns every face but those between two blocks, and those on the wire."""
        quads = np.concatenate(self._corners)[:, _FACES].reshape(-1, 4)
        # A face is known by its lowest vertex and the opposite one.
        opposite = quads[np.arange(len(quads)), (quads.argmin(axis=1) + 2) % 4]
        diagonals = quads.min(axis=1).astype(np.int64) * self._count + opposite
        _, first, uses = np.unique(diagonals, return_index=True, return_counts=True)
        quads = quads[first[uses == 1]]
        quads = quads[quads.max(axis=1) >= len(self.wire)]
        faces = quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
        return Triangles(np.concatenate(self._points), faces if self._left_hand else faces[:, ::-1])
