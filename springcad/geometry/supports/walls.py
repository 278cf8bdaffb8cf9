"""A panel as blocks: pillars with pointed windows between them, a beam, and a row of teeth under the wire.

Its five levels are the foot, the top of the foot's neck, the windows' ceiling, the top of the beam and the
head. Only the pillars touch what it stands on, and only the teeth touch the wire above.
"""

import math
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Mask
from springcad.geometry.mesh import Grid
from springcad.geometry.supports.blocks import Blocks
from springcad.geometry.supports.brim import Footing
from springcad.geometry.supports.panels import Panel
from springcad.geometry.supports.sizes import MOST_MATERIAL, Sizes

_FLARE = 0.3  # the most that a neck widens on each side, over its height; more could cut into the wire
_WINDOW = 6.0  # mm: the width that a window is given if it can be
_FLATTEST = 0.42  # a ceiling's slope, which stands out by one line in a layer of half a nozzle


class Pattern(NamedTuple):
    pillar: float  # its least width, in nozzles
    slenderness: float  # its greatest height, in widths
    slope: float  # of a window's ceiling
    thickness: float  # as a share of the usual wall's
    brim: float  # its greatest volume, as a share of the spring's
    limit: float  # it is light enough if the whole takes at most this, times the bare spring's volume


# From the sturdiest to the lightest.
# The limits leave a margin, since a slicer fills thin walls solid, but not always the wire.
PATTERNS = (
    Pattern(6, 5, 1.0, 1.0, 0.1, limit=1.35),
    Pattern(4, 8, 0.7, 1.0, 0.1, limit=1.35),
    Pattern(3, 10, 0.55, 1.0, 0.08, limit=1.4),
    Pattern(2, 14, _FLATTEST, 1.0, 0.06, limit=1.45),
    Pattern(2, 20, _FLATTEST, 0.875, 0.04, limit=MOST_MATERIAL),
)


def add_wall(
    blocks: Blocks, grid: Grid, panel: Panel, pattern: Pattern, sizes: Sizes, floor: float
) -> Footing | None:
    """Returns a wall's footing if it is on the bed.

    It adds the wall's blocks, and opens the wire's cells that they meet.
    """
    rows = panel.rows
    on_bed = panel.foot is None
    wall = pattern.thickness * sizes.wall
    heads = grid.index[rows[:, None], panel.head]
    head = grid.vertices[heads]  # (rings, inner and outer, 3), as are the foot and each level
    outward = (head[:, 1] - head[:, 0]) * [1, 1, 0]
    outward = (outward / np.linalg.norm(outward, axis=1, keepdims=True))[:, None]
    sides = np.array([-1, 1])[:, None] * outward
    if panel.foot is None:
        middle = head.mean(axis=1, keepdims=True)
        foot = (middle + panel.landing.lean * middle[..., 2:] * outward) * [1, 1, 0] + sides * wall / 2
        feet = blocks.add_points(foot)
    else:
        below = rows - panel.landing.turns * grid.a_turn
        feet = grid.index[below[:, None], panel.foot]
        foot = grid.vertices[feet]

    bottom = foot[..., 2].mean(axis=1)
    top = head[..., 2].mean(axis=1)
    height = top - bottom
    neck = np.minimum(sizes.nozzle, height / 4)
    sill = np.minimum(floor, height / 2) if on_bed else neck
    steps = np.linalg.norm(np.diff(head[:, 0, :2], axis=0), axis=1)
    pillars, ceiling = _windows(steps, bottom + sill + neck / 8, top - 1.6 * neck, pattern, sizes)
    teeth = _teeth(steps, sizes)

    shares = (np.stack([sill, ceiling - bottom, height - neck], axis=1) / height[:, None])[:, None, :, None]
    levels = foot[:, :, None] + shares * (head - foot)[:, :, None]  # (rings, inner and outer, 3 levels, 3)
    thickness = (levels * sides[:, :, None]).sum(axis=(1, 3))
    rise = (head - foot)[..., 2:] * (np.minimum(neck, sill) / height)[
        :, None, None
    ]  # of each face, in the neck
    flare = np.minimum((wall - thickness[:, None]) / 2, _FLARE * rise)
    levels += flare[..., None] * sides[:, :, None]
    lattice = np.concatenate([feet[..., None], blocks.add_points(levels), heads[..., None]], axis=2)
    blocks.add(lattice, np.stack([pillars | on_bed, pillars, np.ones_like(teeth), teeth], axis=1))

    grid.exposed[rows[:-1][teeth], panel.head.min()] = False
    if panel.foot is None:
        return Footing(rows, lattice[:, :, :2], np.stack([foot, levels[:, :, 0]], axis=2))
    grid.exposed[below[:-1][pillars], panel.foot.min()] = False
    return None


def _teeth(steps: Array, sizes: Sizes) -> Mask:
    """Returns the cells that reach the wire: teeth of one length, with notches that a layer can span."""
    cells = len(steps)
    notch = max(int(1.1 * sizes.reach / steps.mean()), 1)
    count = max(round((steps.sum() + sizes.reach) / (sizes.tooth + sizes.reach)), 1)
    teeth = np.ones(cells, dtype=bool)
    for number in range(1, count):
        end = round(number * (cells + notch) / count)
        teeth[end - notch : end] = False
    return teeth


def _windows(steps: Array, low: Array, high: Array, pattern: Pattern, sizes: Sizes) -> tuple[Mask, Array]:
    """Returns which cells are pillars, and the ceiling's z at each ring, which stays between `low` and
    `high`.

    A bay of length s, with a pillar p wide and h high and a ceiling of slope m, holds about p h + m s²/4 of
    wall. For each length of wire that is least at s = 2 sqrt(p h / m).
    """
    along = np.concatenate([[0.0], np.cumsum(steps)])
    pillars = np.ones(len(steps), dtype=bool)
    ceiling = (low + high) / 2
    ring = 0

    def nearest(place: float, least: int) -> int:
        return max(int(abs(along - place).argmin()), least)

    climb = max((high[-1] - high[0]) / along[-1], (low[-1] - low[0]) / along[-1], 0.0)
    while ring < len(steps):
        room = high[ring] - low[ring]
        pillar = max(pattern.pillar * sizes.nozzle, room / pattern.slenderness)
        # In a low wall the ceiling is flatter, to let the cutters in.
        slope = min(pattern.slope, max(2 * room / _WINDOW - climb, _FLATTEST))
        widest = max(2 * room / (slope + climb), sizes.reach)
        window = min(max(2 * math.sqrt(pillar * room / slope), _WINDOW), widest)
        left = along[-1] - along[ring] - pillar
        if left < pillar + max(min(window, _WINDOW) / 2, sizes.reach / 2):
            break  # a longer last pillar is better than a slot that no cutter enters
        window = left / max(round(left / (pillar + window)), 1) - pillar  # so that it ends with a pillar
        window = min(window, widest)
        first = nearest(along[ring] + pillar, ring + 1)
        ring = min(nearest(along[ring] + pillar + max(window, sizes.reach / 2), first + 1), len(steps) - 1)
        if ring <= first:
            break
        span = slice(first, ring + 1)
        apex = nearest((along[first] + along[ring]) / 2, first)
        arch = np.minimum(high[span], high[apex]) - slope * abs(along[span] - along[apex])
        # It must not dip on the way to the next pillar: that would start in the air.
        least = np.where(along[span] > along[apex], low[span].max(), low[span])
        pillars[first:ring] = False
        ceiling[span] = np.maximum(arch, least).clip(max=high[span])
    return pillars, ceiling
