"""The first layer: the spring's flat, and a brim where that or a wall on the bed is too narrow to hold."""

from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Indices
from springcad.geometry.coil_sweep import CoilSweep
from springcad.geometry.mesh import Grid
from springcad.geometry.supports.blocks import Blocks
from springcad.geometry.supports.panels import runs
from springcad.geometry.supports.sizes import Sizes

_ROOM = 0.4  # the share of the way to a neighbour, or to the axis, that a brim may take


class Footing(NamedTuple):
    """A band on the bed. `corners` (rings, inner and outer, lower and upper) lie at `points`."""

    rows: Indices
    corners: Indices
    points: Array


def add_flats(blocks: Blocks, grid: Grid) -> list[Footing]:
    """Fills in between the bed and the faces that the grid's floor has cut, and returns the footings."""
    ends = grid.index[:, [0, -1]]
    footings = []
    for first, end in runs(ends[:, 0] != ends[:, 1]):
        if end - first < 2:
            continue
        upper = ends[first:end]
        radii = np.linalg.norm(grid.vertices[upper, :2], axis=2).sum(axis=0)
        upper = upper[:, np.argsort(radii)]
        points = np.stack([grid.vertices[upper] * [1, 1, 0], grid.vertices[upper]], axis=2)
        corners = np.stack([blocks.add_points(points[:, :, 0]), upper], axis=2)
        blocks.add(corners, np.ones((end - first - 1, 1), dtype=bool))
        grid.exposed[first : end - 1, -1] = False
        footings.append(Footing(np.arange(first, end), corners, points))
    return footings


def add_brim(
    blocks: Blocks, sweep: CoilSweep, grid: Grid, footings: list[Footing], sizes: Sizes, most_area: float
) -> None:
    """Adds a wing on each side of each footing, up to the width of the footprint and to `most_area` mm² in
    all.
    """
    rows = np.concatenate([footing.rows for footing in footings])
    x, y, _ = np.concatenate([footing.points[:, :, 0] for footing in footings]).T  # each (2, n)
    radii = np.hypot(x, y).T
    turned = np.arctan2(y.sum(axis=0), x.sum(axis=0)) / (2 * np.pi)
    narrow = (sizes.footprint(sweep.length) - (radii[:, 1] - radii[:, 0])).clip(0) / 2
    wings = np.minimum(narrow[:, None], _ROOM * _room(rows, turned, radii, grid.a_turn))
    area = (wings * radii).sum() * 2 * np.pi / grid.a_turn
    wings *= min(1.0, most_area / max(area, 1e-300))
    starts = np.cumsum([len(footing.rows) for footing in footings])[:-1]
    for footing, widths in zip(footings, np.split(wings, starts), strict=True):
        outward = sweep.frames(grid.stations[footing.rows])[0][:, 1]
        for side, sign in enumerate((-1, 1)):
            edge = blocks.add_points(
                footing.points[:, side] + (sign * widths[:, side, None] * outward)[:, None]
            )
            wide = widths[:, side] > sizes.nozzle / 2
            lattice = np.stack([footing.corners[:, side], edge][::sign], axis=1)
            blocks.add(lattice, (wide[1:] & wide[:-1])[:, None])


def _room(rows: Indices, turned: Array, radii: Array, a_turn: int) -> Array:
    """Returns the room from each ring of a footing to the next one inwards and outwards, at about the same
    angle: (n, 2).
    """
    room = np.stack([radii[:, 0], np.full(len(rows), np.inf)], axis=1)
    angles = np.round(turned * a_turn) % a_turn
    near = 3
    for angle in np.unique(angles):
        here = np.flatnonzero(angles == angle)
        around = np.flatnonzero((angles - angle + near) % a_turn <= 2 * near)
        inwards = radii[here, :1] - radii[around, 1]
        outwards = radii[around, 0] - radii[here, 1:]
        # What is in line with it, and in the same turn, is its own continuation.
        other = (abs(rows[around] - rows[here, None]) > a_turn / 2) | (inwards > 0) | (outwards > 0)
        inwards, outwards = (
            np.where(other & (behind <= 0), ahead, np.inf).min(axis=1)
            for ahead, behind in ((inwards, outwards), (outwards, inwards))
        )
        room[here] = np.minimum(room[here], np.stack([inwards, outwards], axis=1))
    return room.clip(0)
