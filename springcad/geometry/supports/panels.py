"""What each length of wall stands on: the nearest coil below that it can reach, or else the bed.

This is worked out in the half plane through the axis, where a coil is a convex outline and a wall is a
straight line. Points there are (radius, z), in mm.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Indices, Mask
from springcad.geometry.coil_sweep import CoilSweep
from springcad.geometry.mesh import Grid
from springcad.geometry.supports.sizes import LEAST_GAP, SELF_SUPPORTING, Sizes
from springcad.geometry.supports.strips import Strips

# Sideways over upwards: 45 degrees, and where nothing else is in reach, just under a neck's thickness in a
# layer of half a nozzle.
_LEANS = (1.0, 1.4)
_BED_LEANS = (0.0, 0.1, -0.1, 0.25, -0.25, 0.5, -0.5)  # to pass the edge of a coil below
_MOST_SLANT = math.radians(70)  # between a wall and the normal of the wire that it meets
_PANELS_A_TURN = 4  # so that each comes out sideways
_MOST_TRIALS = 24  # of strips to stand on, for each limit of lean


class Landing(NamedTuple):
    """On the strip `foot` of the coil that is so many `turns` down; with no turns, on the bed."""

    turns: int
    foot: int
    lean: float  # on the bed, its own, outwards at the foot; on a coil, the most that it may have


class Panel(NamedTuple):
    """A length of wall. `head` and `foot` are an inner and an outer column of the grid."""

    rows: Indices
    head: Indices
    foot: Indices | None
    landing: Landing


class Planner:
    def __init__(self, sweep: CoilSweep, grid: Grid, strips: Strips, sizes: Sizes, floor: float) -> None:
        self.sizes = sizes
        self.strips = strips
        self.a_turn = grid.a_turn
        self.points = points = grid.vertices[grid.index]
        frames = sweep.frames(grid.stations)[0]
        self.forward = np.cross(frames[:, 1], frames[:, 2])
        self.rings = np.stack([np.hypot(points[..., 0], points[..., 1]), points[..., 2]], axis=2)
        self.heads = strips.columns(grid.outline, strips.heads, on_top=False)
        self.feet = strips.columns(grid.outline, strips.feet, on_top=True)
        radius = sweep.radius(grid.stations)
        pitch = sweep.height.derivative()(grid.stations)
        self.along = np.concatenate([[0.0], np.cumsum(2 * np.pi * radius[1:] * np.diff(grid.stations))])
        lead = np.arctan(pitch / (2 * np.pi * radius))
        # A ring is square to the wire, so its top lies this far behind its underside.
        self.skew = sweep.wire.thickness * np.sin(lead)

        covered = np.pad(~grid.exposed, ((2, 2), (0, 0)))
        covered = covered[:-3] | covered[1:-2] | covered[2:-1] | covered[3:]  # and the rings next to it
        covered |= np.roll(covered, 1, axis=1)
        self.free = ~covered & (points[..., 2] > floor) & (points[..., 2] < sweep.length)
        # However steep the first turn is, the spring stands on its walls.
        needs_wall = (np.degrees(lead) < SELF_SUPPORTING) | (grid.stations < 1)
        self.overhangs = self.free[:, self.heads].all(axis=2) & needs_wall[:, None]
        on_flat = np.pad(grid.index[:, 0] != grid.index[:, -1], 1)
        self.off_bed = ~(on_flat[:-2] | on_flat[1:-1] | on_flat[2:])
        self.overhangs[-1] = False  # the top tip has no station under it
        # The bottom tip is also in the way of so many rings before it.
        self.tip_rings = int((self.skew[0] + sizes.nozzle) * self.a_turn / self.along[: self.a_turn + 1][-1])
        self.overhangs[max(self.a_turn - self.tip_rings, 0) : self.a_turn] = False
        self.lines = np.full((*self.overhangs.shape, 2, 2), np.nan)  # ring, strip, (foot, head), point

    def panels(self) -> list[Panel]:
        """Returns the panels, planned from the bottom up so that each knows the walls that it must pass."""
        panels = []
        resume = np.zeros(len(self.heads), dtype=int)
        last = [0] * len(self.heads)
        while resume.min() < len(self.rings) - 2:
            row = int(resume.min())
            strip = int(resume.argmin())
            if self.overhangs[row, strip]:
                panel = self._best_panel(strip, row)
            else:
                panel = None
            if panel and last[strip] != panel.landing.turns and row < self._clear_of(strip, row):
                panel = None
            if panel is None:
                resume[strip] = row + 1
                continue
            self.lines[panel.rows, strip] = self._line(strip, panel.rows, panel.landing)
            slit = self.along[panel.rows[-1]] + self.sizes.nozzle / 2
            resume[strip] = np.searchsorted(self.along, slit)
            last[strip] = panel.landing.turns
            panels.append(panel)
        return panels

    def tallest_wall(self) -> float:
        return float(np.nan_to_num(self.lines[..., 1, 1] - self.lines[..., 0, 1]).max())

    def longest_span(self) -> tuple[float, float]:
        """Returns the longest piece of wire that has neither a wall nor anything else near below it, and its
        z.
        """
        longest = (0.0, 0.0)
        for strip, columns in enumerate(self.heads):
            bare = self.overhangs[:, strip] & np.isnan(self.lines[:, strip, 0, 0])
            for row in np.flatnonzero(bare):
                head = self.rings[row, columns].mean(axis=0)
                below = self.rings[row % self.a_turn : row : self.a_turn]
                gap = np.linalg.norm(below - head, axis=2).min(initial=head[1])
                bare[row] = gap > self.sizes.reach
            for first, end in runs(bare):
                longest = max(
                    longest, (self.along[end - 1] - self.along[first], self.rings[first, columns[0], 1])
                )
        return longest

    def _clear_of(self, strip: int, row: int) -> int:
        """Returns the first ring at which a wall that stands on something else cannot cut the last one."""
        built = np.flatnonzero(~np.isnan(self.lines[:row, strip, 0, 0]))
        if not len(built):
            return 0
        return int(
            np.searchsorted(self.along, self.along[built[-1]] + self.skew[row] + self.sizes.nozzle / 2)
        )

    def _best_panel(self, strip: int, row: int) -> Panel | None:
        """Returns the first landing that serves for some way, or else the one that serves the longest."""
        rows = np.arange(row, min(row + max(self.a_turn // _PANELS_A_TURN, 4), len(self.rings)))
        rows = rows[np.logical_and.accumulate(self.overhangs[rows, strip])]
        best = None
        length = self.sizes.nozzle
        for landing in self._landings(strip, row):
            served = rows[np.logical_and.accumulate(self._serves(strip, rows, landing))]
            if len(served) and self.along[served[-1]] - self.along[row] > length:
                foot = self.feet[landing.foot] if landing.turns else None
                best = Panel(served, self.heads[strip], foot, landing)
                length = self.along[served[-1]] - self.along[row]
                if len(served) == len(rows) or length > 3 * self.sizes.reach:
                    break
        return best

    def _landings(self, strip: int, row: int) -> Iterator[Landing]:
        """Yields the landings in reach: the nearest coil first, and on it the strip that keeps the walls
        parallel.
        """
        head = self.rings[row, self.heads[strip]].mean(axis=0)
        order = np.argsort(abs(self.strips.feet - self.strips.heads[strip]), kind="stable")
        below = np.arange(row - self.a_turn, -1, -self.a_turn)
        sideways, rise = np.moveaxis(
            head - self.rings[below[:, None, None], self.feet[order]].mean(axis=2), 2, 0
        )
        for lean in _LEANS:
            near = (rise > LEAST_GAP) & (abs(sideways) <= lean * rise)
            near[1:] &= near[1:].cumsum(axis=1) <= len(self.heads) + 1  # leave trials for the far coils
            for down, foot in np.argwhere(near)[:_MOST_TRIALS]:
                yield Landing(int(down) + 1, int(order[foot]), lean)
            if lean == _LEANS[0]:
                yield from (Landing(0, 0, bed_lean) for bed_lean in _BED_LEANS)

    def _line(self, strip: int, rows: Indices, landing: Landing) -> Array:
        """Returns the middle of the foot and of the head at each ring: (rows, 2, 2)."""
        head = self.rings[rows[:, None], self.heads[strip]].mean(axis=1)
        if landing.turns:
            foot = self.rings[rows[:, None] - landing.turns * self.a_turn, self.feet[landing.foot]].mean(
                axis=1
            )
        else:
            foot = np.stack([head[:, 0] + landing.lean * head[:, 1], np.zeros(len(rows))], axis=1)
        return np.stack([foot, head], axis=1)

    def _serves(self, strip: int, rows: Indices, landing: Landing) -> Mask:
        line = self._line(strip, rows, landing)
        way = line[:, 1] - line[:, 0]
        serves = (line[:, 0, 0] > self.sizes.reach) & self.off_bed[rows]
        if landing.turns:
            below = rows - landing.turns * self.a_turn
            columns = self.feet[landing.foot]
            head = self.points[rows[:, None], self.heads[strip]]
            foot = self.points[below[:, None], columns]
            faces = head - foot  # the inner and the outer one
            serves &= self.free[below[:, None], columns].all(axis=1) & (faces[..., 2] > LEAST_GAP).all(axis=1)
            serves &= abs(way[:, 0]) <= landing.lean * way[:, 1]
            serves &= _meet_squarely(faces, foot, self.forward[below])
            serves &= _meet_squarely(faces, head, self.forward[rows])
        if not serves[0]:
            return serves
        # A coil under the one that it stands on can still reach higher than the foot, but not a third.
        downs = np.arange(landing.turns + 3 if landing.turns else rows[-1] // self.a_turn + 2)
        others = rows - self.a_turn * downs[:, None]  # (turns, rows)
        walls = np.where((others >= 0)[..., None, None, None], self.lines[others.clip(0)], np.nan)
        serves &= _passes_walls(line, walls, self.sizes.wall + self.sizes.nozzle / 2)
        present = others >= -self.tip_rings
        present[[0, landing.turns]] = False
        clear = _passes_coils(
            line, self.rings[others.clip(0)], self.sizes.wall / 2 + 0.75 * self.sizes.nozzle
        )
        return serves & (clear | ~present).all(axis=0)


def runs(mask: Mask) -> Indices:
    """Returns the first index of each run of true values, and the one after its last: (runs, 2)."""
    return np.flatnonzero(np.diff(np.concatenate([[False], mask, [False]]))).reshape(-1, 2)


def _meet_squarely(faces: Array, strip: Array, forward: Array) -> Mask:
    """Returns whether a wall meets a strip squarely enough, seen along the wire.

    The ways up the wall's two faces and the strip's two edges are both (n, 2, 3).
    """
    across = strip[:, 1] - strip[:, 0]
    normal = np.cross(across, forward)
    normal *= np.sign(normal[:, 2:])
    sideways, away = (np.einsum("nfc,nc->nf", faces, direction) for direction in (across, normal))
    return (np.arctan2(abs(sideways), away) < _MOST_SLANT).all(axis=1)


def _radius_at(line: Array, z: Array) -> Array:
    """Returns the radius of lines (..., 2, 2), at heights that broadcast against (...)."""
    foot = line[..., 0, :]
    way = line[..., 1, :] - line[..., 0, :]
    return foot[..., 0] + (z - foot[..., 1]) * way[..., 0] / np.where(way[..., 1] == 0, np.inf, way[..., 1])


def _apart(line: Array, others: Array, margin: float) -> tuple[Array, Mask]:
    """Returns how far outside `line` each of `others` is, at both ends of the heights that they share, if
    any.
    """
    low = np.maximum(line[..., 0, 1] - margin, others[..., 1].min(axis=-1))
    high = np.minimum(line[..., 1, 1] + margin, others[..., 1].max(axis=-1))
    return np.stack([_radius_at(others, z) - _radius_at(line, z) for z in (low, high)]), low <= high


def _passes_walls(line: Array, walls: Array, distance: float) -> Mask:
    """Returns whether the line keeps its distance from all walls.

    `line` is (rows, 2, 2), and `walls` (turns, rows, strips, 2, 2) with NaN where there is none.
    """
    apart, beside = _apart(line[:, None], walls, 0.0)
    passes = ~beside | (apart > distance).all(axis=0) | (apart < -distance).all(axis=0)
    return np.asarray(passes.all(axis=(0, 2)))


def _passes_coils(line: Array, coils: Array, distance: float) -> Mask:
    """Returns whether all of each coil (turns, rows, columns, 2) that is beside the line is on one side of
    it.
    """
    edges = np.stack([coils, np.roll(coils, -1, axis=2)], axis=3)
    apart, beside = _apart(line[:, None], edges, LEAST_GAP / 2)
    outside, inside = ((~beside | (side * apart > distance)).all(axis=(0, 3)) for side in (1, -1))
    return np.asarray(outside | inside)
