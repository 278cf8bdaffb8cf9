"""A wire of any shape against the meshes of parts. It needs only numpy.

The wire is a chain of balls. This serves the springs that are no straight tube: bent, hooked or with legs.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.geometry.sweep import Sweep

_SPACING = 0.25  # of a ball's radius, between balls: the chain is then at most 1 % thinner than the wire
_MOST_BALLS = 20_000
_RUN = 64  # balls that are held against the triangles at one time


class PartName(NamedTuple):
    """An object of the spring's document."""

    name: str
    label: str


class Chain(NamedTuple):
    centres: Array  # (balls, xyz)
    radii: Array


def chain_of(sweep: Sweep) -> Chain:
    """Return balls that fill a wire. A rectangle has a row at each end of its longer side."""
    frames, _ = sweep.frames(sweep.even_places(48))
    wire = sweep.wire
    radius = min(wire.width, wire.thickness) / 2
    across = frames[:, 1] * (wire.width / 2 - radius) + frames[:, 2] * (wire.thickness / 2 - radius)
    lines = [frames[:, 0] - across, frames[:, 0] + across] if across.any() else [frames[:, 0]]
    rows = []
    for line in lines:
        along = np.append(0, np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum())
        count = min(round(along[-1] / (_SPACING * radius)) + 2, _MOST_BALLS)
        places = np.linspace(radius, along[-1] - radius, count)  # the tips are cut square
        rows.append(np.column_stack([np.interp(places, along, axis) for axis in line.T]))
    centres = np.concatenate(rows)
    return Chain(centres, np.full(len(centres), radius))


@dataclass(frozen=True, eq=False)
class Obstacle:
    """All triangles (n, 3, xyz) of a part that reach into some convex zone, and one point of that zone."""

    part: PartName
    triangles: Array
    probe: Array
    holds_probe: bool

    @cached_property
    def _bounds(self) -> tuple[Array, Array]:
        return self.triangles.min(axis=1), self.triangles.max(axis=1)

    def depth_of(self, chain: Chain) -> float:
        """Return how deep the wire cuts into the part, up to the wire's radius. It is 0 if it is clear."""
        lowest, highest = self._bounds
        reach = chain.radii.max()
        deepest = 0.0
        for first in range(0, len(chain.radii), _RUN):
            centres, radii = chain.centres[first : first + _RUN], chain.radii[first : first + _RUN]
            is_near = (lowest < centres.max(axis=0) + reach) & (highest > centres.min(axis=0) - reach)
            near = np.flatnonzero(is_near.all(axis=1))
            outside = np.maximum(lowest[near] - centres[:, None], centres[:, None] - highest[near]).max(
                axis=2
            )
            ball, triangle = np.nonzero(outside < radii[:, None])
            if len(ball):
                distances = _distances(centres[ball], self.triangles[near[triangle]])
                deepest = max(deepest, float((radii[ball] - distances).max()))
        if self._holds(chain.centres[len(chain.radii) // 2]):
            return float(reach)
        return deepest

    def _holds(self, point: Array) -> bool:
        """Return whether a point is in the material. Each crossing on the way from the probe changes that."""
        corners = self.triangles - self.probe
        line = point - self.probe
        sides = np.cross(corners, np.roll(corners, -1, axis=1)) @ line
        pierced = corners[(sides > 0).all(axis=1) | (sides < 0).all(axis=1)]
        normals = np.cross(pierced[:, 1] - pierced[:, 0], pierced[:, 2] - pierced[:, 0])
        shares = (normals * pierced[:, 0]).sum(axis=1) / (normals @ line)
        crossings = np.count_nonzero((shares > 0) & (shares < 1))
        return self.holds_probe != bool(crossings % 2)


def _distances(points: Array, triangles: Array) -> Array:
    """Return the distance from each point (n, xyz) to its triangle (n, 3, xyz)."""
    corners = triangles - points[:, None]
    edges = np.roll(corners, -1, axis=1) - corners
    shares = -(corners * edges).sum(axis=2) / np.maximum((edges**2).sum(axis=2), 1e-30)
    to_edges = np.linalg.norm(corners + shares.clip(0, 1)[..., None] * edges, axis=2).min(axis=1)
    normals = np.cross(edges[:, 0], edges[:, 1])
    is_over = ((np.cross(corners, edges) * normals[:, None]).sum(axis=2) > 0).all(axis=1)
    to_plane = abs((corners[:, 0] * normals).sum(axis=1)) / np.maximum(np.linalg.norm(normals, axis=1), 1e-30)
    return np.where(is_over, to_plane, to_edges)
