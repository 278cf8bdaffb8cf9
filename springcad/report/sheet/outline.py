"""The visible lines of a wire along any path, seen from +y. To see it from elsewhere, turn its points."""

import math
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from springcad.core.arrays import Array, Mask
from springcad.core.polyline import corners as polyline_corners
from springcad.wire.section import Wire

_POINTS_AT_ONCE = 64
_BISECTIONS = 5
_POINTS_A_SIDE = 4  # of a section with sharp corners


class Tube:
    """How finely a wire must be sampled for lines that are true to `detail`, in the spring's mm."""

    def __init__(self, wire: Wire, detail: float) -> None:
        self.wire = wire
        self.detail = detail
        # What hides a line is a little thinner than the wire, so that no line hides behind its own facets.
        self.inset = min(detail, 0.2 * wire.size)

    def rings_a_turn(self, reach: float) -> float:
        """Return how many sections a whole turn needs, whose outside has this radius."""
        return max(math.pi * math.sqrt(1.5 * reach / self.inset), 48)

    def polygon(self, polygon_of: Callable[[float, int], Array]) -> Array:
        """Return the section's polygon, from a function of the angle between points and the points a side."""
        radius = self.wire.corner_radius
        step = min(math.sqrt(2 * self.inset / radius), 0.4) if radius else 1.0
        polygon = polygon_of(step, _POINTS_A_SIDE)
        radial = polygon.reshape(len(polygon), -1)[: _POINTS_A_SIDE + 1, 0]
        if not radius and np.ptp(radial) > self.wire.width / 2:  # `_edges` needs an upright side first
            return np.roll(polygon, -_POINTS_A_SIDE, axis=0)
        return polygon

    @property
    def shrinkage(self) -> Array:
        """The factors across and along the axis that turn the section into the one that hides lines."""
        return 1 - 2 * self.inset / np.array([self.wire.width, self.wire.thickness])

    def visible_lines(self, surface: Array, core: Array) -> list[Array]:
        """Return lines (n, 2) of (z, x). `surface` is (rings, points, 3), and `core` the same shrunk."""
        screen = _Screen(core)
        lines = [_divided(line, 8 * self.detail) for line in self._edges(surface)]
        return [run[:, [2, 0]] for line in lines for run in screen.visible_runs(line)]

    def simplified(self, lines: list[Array]) -> list[Array]:
        """Return the lines that are long enough to see, without the points that they do not need."""
        seen = [line for line in lines if np.ptp(line, axis=0).max() > 3 * self.inset]
        return [line[polyline_corners(line, self.detail / 4)] for line in seen]

    def _edges(self, surface: Array) -> list[Array]:
        """Return the wire's two tips, its sharp edges, and the lines where its surface turns from the eye."""
        lines = [np.vstack([ring, ring[:1]]) for ring in (surface[0], surface[-1])]
        if self.wire.corner_radius:
            around = np.roll(surface, -1, axis=1) - np.roll(surface, 1, axis=1)
            closed = [np.concatenate([grid, grid[:, :1]], axis=1) for grid in (surface, around)]
            return lines + _contours(*closed)
        points = 4 * _POINTS_A_SIDE
        lines += [surface[:, corner] for corner in range(0, points, _POINTS_A_SIDE)]
        for corner in range(0, points, 2 * _POINTS_A_SIDE):  # the outer and the inner side
            side = surface[:, (corner + np.arange(_POINTS_A_SIDE + 1)) % points]
            lines += _contours(side, np.gradient(side, axis=1))
        return lines


def _contours(grid: Array, across: Array) -> list[Array]:
    """Return where a surface (n, m, 3) turns away from the eye, by marching squares."""
    along = np.gradient(grid, axis=0, edge_order=2)
    normal = np.cross(along, across)
    facing = normal[..., 1] / np.linalg.norm(normal, axis=2)
    index = np.arange(facing.size).reshape(facing.shape)
    corners = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], 2).reshape(-1, 4)
    edges = np.sort(np.stack([corners, np.roll(corners, -1, axis=1)], axis=2))
    facing, points = facing.ravel(), grid.reshape(-1, 3)
    a, b = edges[(facing[edges[..., 0]] > 0) != (facing[edges[..., 1]] > 0)].T
    share = (facing[a] / (facing[a] - facing[b]))[:, None]
    return _chained((points[a] + share * (points[b] - points[a])).reshape(-1, 2, 3))


def _chained(segments: Array) -> list[Array]:
    """Return segments (n, 2, 3) joined into polylines where their ends are the same."""
    neighbours = defaultdict(list)
    for a, b in segments.tolist():
        neighbours[tuple(a)].append(tuple(b))
        neighbours[tuple(b)].append(tuple(a))
    lines = []
    for start in sorted(neighbours, key=lambda point: len(neighbours[point])):
        line = [start]
        while neighbours[line[-1]]:
            line.append(neighbours[line[-1]].pop())
            neighbours[line[-1]].remove(line[-2])
        if len(line) > 1:
            lines.append(np.array(line))
    return lines


def _divided(line: Array, longest: float) -> Array:
    """Return the line with more points, so that nothing can hide only the middle of a segment."""
    parts = np.ceil(np.hypot(*np.diff(line[:, ::2], axis=0).T) / longest).clip(1)
    marks = np.concatenate([[0], np.cumsum(parts)])
    return np.stack([np.interp(np.arange(marks[-1] + 1), marks, column) for column in line.T], axis=1)


class _Screen:
    """The triangles of a closed tube that face the eye."""

    def __init__(self, tube: Array) -> None:
        tips = [np.broadcast_to(ring.mean(axis=0), (1, *ring.shape)) for ring in (tube[0], tube[-1])]
        grid = np.concatenate([tips[0], tube, tips[1]])
        following = np.roll(grid, -1, axis=1)
        a, b, c, d = grid[:-1], grid[1:], following[1:], following[:-1]
        triangles = np.concatenate([np.stack([a, b, c], 2), np.stack([a, c, d], 2)]).reshape(-1, 3, 3)
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        triangles = triangles[normals[:, 1] > 1e-12 * abs(normals).max()]
        self.triangles = triangles[np.argsort(triangles[:, :, 2].min(axis=1))]
        self.low, self.high = self.triangles.min(axis=1), self.triangles.max(axis=1)
        self.tallest = (self.high - self.low)[:, 2].max()

    def visible_runs(self, line: Array) -> list[Array]:
        seen = ~self._hidden(line)
        changes = np.flatnonzero(seen[1:] != seen[:-1])
        shown, hidden = line[np.where(seen[changes], [changes, changes + 1], [changes + 1, changes])]
        for _ in range(_BISECTIONS):
            middle = (shown + hidden) / 2
            behind = self._hidden(middle)[:, None]
            shown, hidden = np.where(behind, shown, middle), np.where(behind, middle, hidden)
        return runs(np.insert(line, changes + 1, shown, axis=0), np.insert(seen, changes + 1, True))

    def _hidden(self, points: Array) -> Mask:
        hidden = np.zeros(len(points), dtype=bool)
        for start in range(0, len(points), _POINTS_AT_ONCE):
            some = points[start : start + _POINTS_AT_ONCE]
            low, high = some.min(axis=0), some.max(axis=0)
            first, last = np.searchsorted(self.low[:, 2], [low[2] - self.tallest, high[2]])
            overlap = (self.high[first:last] >= low).all(axis=1) & (self.low[first:last, 0] <= high[0])
            near = first + np.flatnonzero(overlap)
            x, z = some[:, :1], some[:, 2:]
            (left, _, bottom), (right, _, top) = self.low[near].T, self.high[near].T
            point, triangle = np.nonzero((left <= x) & (x <= right) & (bottom <= z) & (z <= top))
            corners = self.triangles[near[triangle]] - some[point, None]
            b, c = corners[:, [1, 2, 0]], corners[:, [2, 0, 1]]
            weights = b[..., 2] * c[..., 0] - b[..., 0] * c[..., 2]
            covers = (weights >= 0).all(axis=1) & ((weights * corners[..., 1]).sum(axis=1) > 0)
            hidden[start + point[covers]] = True
        return hidden


def runs(line: Array, wanted: Mask) -> list[Array]:
    """Return the stretches of a line whose points are all wanted."""
    bounds = np.flatnonzero(np.diff(wanted, prepend=False, append=False)).reshape(-1, 2)
    return [line[start:end] for start, end in bounds if end - start > 1]
