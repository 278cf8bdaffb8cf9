"""The visible lines of a spring seen from the side.

Lines are (n, 2) arrays of (z, x) in the spring's mm, seen from +y. The ground faces are edge-on in this
view, so the whole wire decides what is hidden, and the lines are then cut off at the seats.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from springcad.core.arrays import Array, Mask
from springcad.core.polyline import corners as polyline_corners
from springcad.geometry.sweep import Sweep

_POINTS_AT_ONCE = 64
_BISECTIONS = 5


def side_outline(sweep: Sweep, first: float, last: float, detail: float) -> list[Array]:
    """The wire from turn `first` to turn `last`, true to `detail` (mm)."""
    wire = sweep.wire
    # What hides a line is a little thinner than the wire, so that no line hides behind its own facets.
    inset = min(detail, 0.2 * wire.size)
    reach = float(sweep.radius.poles.max()) + wire.width
    a_turn = max(math.pi * math.sqrt(1.5 * reach / inset), 48)
    turns = np.linspace(first, last, math.ceil(a_turn * (last - first)) + 2)
    sharp = not wire.corner_radius
    step = min(math.sqrt(2 * inset / wire.corner_radius), 0.4) if not sharp else 1.0
    section = sweep.section.polygon(step, line_parts=4)
    surface = sweep.place(turns, section)
    core = sweep.place(turns, section * (1 - 2 * inset / np.array([wire.width, wire.thickness])))

    lines = [np.vstack([ring, ring[:1]]) for ring in (surface[0], surface[-1])]
    if sharp:
        lines += [surface[:, corner] for corner in range(0, 16, 4)]
        for corner in range(0, 16, 4):
            across = (corner + np.arange(5)) % 16
            if np.ptp(section[across, 0, 0]) < wire.width / 2:  # top and bottom only ever turn edge-on
                lines += _contours(surface[:, across], np.gradient(surface[:, across], axis=1))
    else:
        around = np.roll(surface, -1, axis=1) - np.roll(surface, 1, axis=1)
        lines += _contours(*(np.concatenate([grid, grid[:, :1]], axis=1) for grid in (surface, around)))

    screen = _Screen(core)
    visible = [run[:, [2, 0]] for line in lines for run in screen.visible_runs(_divided(line, 8 * detail))]
    kept = [piece for line in visible for piece in _between_seats(line, sweep.length)]
    kept = [
        line[polyline_corners(line, detail / 4)] for line in kept if np.ptp(line, axis=0).max() > 3 * inset
    ]
    return kept + list(_ground_edges(surface, sweep))


def _contours(grid: Array, across: Array) -> list[Array]:
    """Where a surface (n, m, 3) turns away from the eye, by marching squares."""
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
    """Segments (n, 2, 3) joined into polylines where their ends are the same."""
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
    """With points added, so that nothing can hide a part of a segment but neither of its ends."""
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
        return _runs(np.insert(line, changes + 1, shown, axis=0), np.insert(seen, changes + 1, True))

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


def _runs(line: Array, wanted: Mask) -> list[Array]:
    bounds = np.flatnonzero(np.diff(wanted, prepend=False, append=False)).reshape(-1, 2)
    return [line[start:end] for start, end in bounds if end - start > 1]


def _between_seats(line: Array, length: float) -> list[Array]:
    for level in (0.0, length):
        over = line[:, 0] - level
        at = np.flatnonzero(over[:-1] * over[1:] < 0)
        crossings = line[at] + (over[at] / (over[at] - over[at + 1]))[:, None] * (line[at + 1] - line[at])
        crossings[:, 0] = level
        line = np.insert(line, at + 1, crossings, axis=0)
    return _runs(line, (line[:, 0] >= 0) & (line[:, 0] <= length))


def _ground_edges(surface: Array, sweep: Sweep) -> Iterator[Array]:
    """Each ground face is one straight line, as wide as the wire's cut with the seat."""
    grid = np.concatenate([surface, surface[:, :1]], axis=1)
    a = np.concatenate([grid[:-1].reshape(-1, 3), grid[:, :-1].reshape(-1, 3)])
    b = np.concatenate([grid[1:].reshape(-1, 3), grid[:, 1:].reshape(-1, 3)])
    for ends, level in zip(sweep.ends, (0.0, sweep.length), strict=True):
        cut = (a[:, 2] - level) * (b[:, 2] - level) < 0
        if ends.ground and cut.any():
            x = a[cut, 0] + (level - a[cut, 2]) / (b[cut, 2] - a[cut, 2]) * (b[cut, 0] - a[cut, 0])
            yield np.array([[level, x.min()], [level, x.max()]])
