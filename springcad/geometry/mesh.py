"""A triangle mesh of the swept surface, in numpy alone. It is a grid, so watertight by construction."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array, Indices, Mask
from springcad.geometry.stations import mesh_tolerance, plan
from springcad.geometry.sweep import Fusing, Sweep
from springcad.geometry.tips import Tip

_BRIDGE_BAND = 0.62  # of round wire's radius: a bridge stands on all that is above this
_AT_ONCE = 8192  # triangles or cells: so few stay in the processor's cache, and take next to no memory


class Triangles(NamedTuple):
    vertices: Array  # (n, 3), in mm
    faces: Indices  # (m, 3), anticlockwise from outside

    def normals(self) -> Array:
        """Returns the outward unit vector of each triangle (m, 3)."""
        # Each coordinate is gathered apart, which is several times as fast as taking whole points.
        coordinates = np.ascontiguousarray(self.vertices.T)
        normals = np.empty(self.faces.shape)
        for start in range(0, len(self.faces), _AT_ONCE):
            some = slice(start, start + _AT_ONCE)
            a, b, c = (coordinates.take(corner, axis=1) for corner in self.faces[some].T)
            x1, y1, z1 = b - a
            x2, y2, z2 = c - a
            crossed = np.array([y1 * z2 - z1 * y2, z1 * x2 - x1 * z2, x1 * y2 - y1 * x2])
            lengths = np.sqrt(np.einsum("cn,cn->n", crossed, crossed))
            normals[some] = (crossed / np.maximum(lengths, 1e-150)).T
        return normals


@dataclass(frozen=True)
class Grid:
    """The wire's surface: a ring of points at each station. A cell is named by its first row and column."""

    stations: Array  # (rings,): the places along the wire
    outline: Array  # (columns, 2, 2): the section's points, with the lowest and the highest doubled
    vertices: Array  # (rings * columns, 3), in mm
    index: Indices  # (rings, columns): the vertex at each place
    exposed: Mask  # (rings - 1, columns): false for the cells that something is joined to
    bridges: list[Indices]  # the triangles that join closed coils

    @property
    def a_turn(self) -> int:
        """The number of rings in a turn, if every turn has the same stations."""
        return int(np.searchsorted(self.stations, 1 - 1e-6))


def triangulate(sweep: Sweep, tolerance: object = None, for_print: bool = False) -> Triangles:
    """Returns the closed mesh of the wire.

    `for_print` makes it coarser by default, and joins closed coils with bridges if the sweep says where.
    """
    fuse = for_print and sweep.fusing is not None
    tolerance = mesh_tolerance(sweep, tolerance, for_print)
    outline, stations = plan(sweep, tolerance, same_each_turn=fuse)
    return close(lay_grid(sweep, outline, stations, tolerance, fuse))


def lay_grid(
    sweep: Sweep, outline: Array, stations: Array, tolerance: float, fuse: bool, floor: float = 0.0
) -> Grid:
    """Returns the wire's surface as a grid.

    A `floor` above 0 cuts off all that is below that height, whatever the end.
    """
    # The lowest and the highest column are doubled: a ground face opens between the two copies.
    outline = np.roll(outline, -int(outline[:, :, 1].sum(1).argmin()), axis=0)
    highest = int(outline[:, :, 1].sum(1).argmax())
    outline = outline[np.r_[: highest + 1, highest : len(outline), 0]]
    points = sweep.place(stations, outline)
    index = np.arange(points.size // 3).reshape(points.shape[:2])
    index[:, highest + 1], index[:, -1] = index[:, highest], index[:, 0]

    bottom, top = sweep.tips
    # Points nearer to a plane than this would be one with it in an STL file's single precision.
    snap = max(min(tolerance, sweep.clearance) / 8, 5e-7 * abs(top.level))
    upwards = np.arange(highest + 1), np.arange(len(outline) - 1, highest, -1)
    if floor:
        bottom = bottom._replace(level=floor)
        _grind(points, index, np.flatnonzero(points[:, 0, 2] < floor + snap), upwards, bottom, snap)
    elif bottom.ground:
        _grind(points, index, np.flatnonzero(stations < sweep.flat_reach[0] + 1e-3), upwards, bottom, snap)
    if top.ground:
        rows = np.flatnonzero(stations > sweep.end - sweep.flat_reach[1] - 1e-3)
        _grind(points, index, rows, (upwards[0][::-1], upwards[1][::-1]), top, snap)
    for tip in (bottom, top):
        if tip.seated:
            is_beyond = tip.clearance(points) < 0
            points[is_beyond] = tip.onto_seat(points[is_beyond])

    exposed = np.ones((len(stations) - 1, len(outline)), dtype=bool)
    grid = Grid(stations, outline, points.reshape(-1, 3), index, exposed, [])
    if fuse and sweep.fusing:
        grid.bridges.extend(
            _wall(grid.vertices, *rims) for rims in _bridges(sweep.fusing, grid, sweep.wire.is_round)
        )
    return grid


def close(grid: Grid, joined: Triangles | None = None) -> Triangles:
    """Returns the exposed cells, with a cap on each tip. `joined` numbers its vertices on from the grid's.

    Triangles that gathered points have collapsed are left out, and so are vertices that none uses.
    """
    points = [grid.vertices]
    others = [*grid.bridges]
    if joined:
        points.append(joined.vertices)
        others.append(joined.faces)
    for ring in (grid.index[0], grid.index[-1, ::-1]):
        centre = np.full(len(ring), sum(map(len, points)))
        others.append(np.stack([centre, ring, np.roll(ring, -1)], axis=1))
        points.append(grid.vertices[np.unique(ring)].mean(axis=0, keepdims=True))
    rest = np.concatenate(others)
    a, b, c = rest.T
    rest = rest[(a != b) & (b != c) & (c != a)]

    kept = _kept_triangles(grid)
    used = np.zeros(sum(map(len, points)), dtype=bool)
    used[rest] = True
    used[grid.index[_corners_of(kept[..., 0] | kept[..., 1])]] = True
    vertices = np.concatenate(points).compress(used, axis=0)
    numbers = np.cumsum(used) - 1
    in_band = np.count_nonzero(kept)
    faces = np.empty((in_band + len(rest), 3), dtype=np.intp)
    _fill_band(faces[:in_band], numbers[grid.index], kept)
    faces[in_band:] = numbers[rest]
    return Triangles(vertices, faces)


def _kept_triangles(grid: Grid) -> Mask:
    """Returns whether each of a cell's two triangles is exposed and has an area: (rings - 1, columns, 2)."""
    has_width = grid.index != np.roll(grid.index, -1, axis=1)
    kept = np.stack([has_width[1:] & grid.exposed, has_width[:-1] & grid.exposed], axis=2)
    kept[1::2] = kept[1::2, :, ::-1]  # the other diagonal, as in `_fill_band`
    return kept


def _corners_of(cells: Mask) -> Mask:
    """Returns the places of the grid (rings, columns) that are a corner of any of these cells."""
    beside = np.pad(cells | np.roll(cells, 1, axis=1), ((1, 1), (0, 0)))
    return beside[1:] | beside[:-1]


def _fill_band(faces: Indices, index: Indices, kept: Mask) -> None:
    """Writes the kept triangles of a grid whose rows are closed rings into `faces`, some rows at a time."""
    columns = index.shape[1]
    here = np.arange(columns)
    beside = np.roll(here, -1)
    # The corners of two rows of cells, as places in three rings. The diagonals alternate, or a twisting side
    # would always be cut thin, or always fat.
    a, b, c, d = here, here + columns, beside + columns, beside
    two_rows = np.stack(
        [np.stack([a, b, c, a, c, d], axis=1), np.stack([a, b, d, b, c, d], axis=1) + columns]
    )
    pairs = max(_AT_ONCE // (2 * columns), 1)
    pattern = (2 * columns * np.arange(pairs)[:, None] + two_rows.ravel()).reshape(-1, 3)
    done = 0
    for row in range(0, len(kept), 2 * pairs):
        wanted = kept[row : row + 2 * pairs].ravel()
        corners = pattern.compress(wanted, axis=0)
        faces[done : done + len(corners)] = index[row:].ravel().take(corners)
        done += len(corners)


def _grind(
    points: Array,
    index: Indices,
    rows: Indices,
    sides: tuple[Indices, Indices],
    tip: Tip,
    snap: float,
) -> None:
    """Cuts the grid at the plane of a tip's seat, in place, and keeps its number of rows and columns.

    In each ring, the points beyond the plane are gathered into the two where the ring crosses it. The cell
    between the two copies of the doubled column then spans the ground face, and the others collapse.
    A ring must cross the plane twice or not at all, as a convex section does.

    points   (rings, columns, 3), in mm; on each side, the last point beyond the plane moves onto it
    index    (rings, columns), the vertex that each place of the grid uses
    rows     the rings that may reach beyond the plane
    sides    the columns of the ring's two halves, each leading away from the plane
    snap     points this near to the plane count as beyond it, and crossings this near as one, in mm
    """
    crossings = []
    for columns in sides:
        clear = tip.clearance(points[rows[:, None], columns])  # (rows, columns of this side)
        removed = np.logical_and.accumulate(clear < snap, axis=1)  # up to the first point that stays
        cut = removed[:, 0]
        clear = clear[cut]
        removed = removed[cut]
        row = rows[cut]
        last = np.minimum(removed.sum(axis=1), len(columns) - 1) - 1  # the ring crosses after this point
        below, above = (clear[np.arange(len(row)), last + step] for step in (0, 1))
        share = (np.minimum(below, 0) / np.minimum(below - above, -1e-300))[:, None]  # 0 for a snapped point
        crossing = (1 - share) * points[row, columns[last]] + share * points[row, columns[last + 1]]
        crossing = tip.onto_seat(crossing)
        points[row, columns[last]] = crossing
        slot = (row * index.shape[1] + columns[last])[:, None]  # the crossing's number as a vertex
        index[row[:, None], columns] = np.where(removed, slot, index[row[:, None], columns])
        crossings.append(crossing)
    pointed = row[np.linalg.norm(crossings[0] - crossings[1], axis=1) < snap]  # where the face ends
    index[pointed, sides[1][0]] = index[pointed, sides[0][0]]


def _bridges(fusing: Fusing, grid: Grid, is_round: bool) -> list[tuple[Indices, Indices]]:
    """Opens the facing sides of closed coils in the grid, and returns the rims to be joined."""
    stations = grid.stations
    index = grid.index
    exposed = grid.exposed
    a_turn = grid.a_turn
    low = stations[:-a_turn]
    high = stations[a_turn:]
    if len(low) < 2:
        return []
    closed = fusing(low, high)
    cells = np.concatenate([[False], closed[1:] & closed[:-1], [False]])

    roof, floor = _facing_columns(grid.outline[:, 0], is_round)
    rims = []
    for first, last in np.flatnonzero(np.diff(cells)).reshape(-1, 2):
        exposed[first:last, roof[:-1]] = False
        exposed[first + a_turn : last + a_turn, floor[1:]] = False
        below = index[first : last + 1, roof]
        above = index[first + a_turn : last + a_turn + 1, floor]
        rims.append((_rim(below), _rim(above)))
    return rims


def _wall(vertices: Array, below: Indices, above: Indices) -> Indices:
    """Returns the triangles between two rims, split along the shorter diagonals.

    Between offset coils, the longer ones cut through the wire.
    """
    a = below
    b = above
    c = np.roll(above, -1)
    d = np.roll(below, -1)
    first, second = (np.linalg.norm(vertices[p] - vertices[q], axis=1) for p, q in ((a, c), (b, d)))
    return np.where(first < second, [a, b, c, a, c, d], [a, b, d, b, c, d]).T.reshape(-1, 3)


def _facing_columns(section: Array, is_round: bool) -> tuple[Indices, Indices]:
    """Returns the columns of the top that a bridge stands on, and those of the underside that they join."""
    up = section[:, 1]
    if not is_round:  # from a rounded corner, a wall to an offset coil would cut through the wire
        steps = np.diff(section, axis=0)
        flats = []
        for side in (1, -1):  # the widest cell, and any that continue it
            widths = abs(steps[:, 0]) * (side * up[1:] > 0)
            widest = steps[widths.argmax()]
            in_line = abs(steps @ [widest[1], -widest[0]]) < 1e-9 * (steps @ widest)
            flats.append(np.flatnonzero(in_line & (widths > 0)))
        top, bottom = flats
        bottom = np.concatenate([bottom[bottom < top[0]][::-1], bottom[bottom > top[0]][::-1]])
        return np.append(top, top[-1] + 1), np.append(bottom[0] + 1, bottom)
    roof = np.flatnonzero(up > _BRIDGE_BAND * up.max())
    floor = np.flatnonzero(up < _BRIDGE_BAND * up.min())[::-1]
    return roof, np.concatenate([floor[floor < roof[0]], floor[floor > roof[0]]])


def _rim(block: Indices) -> Indices:
    return np.concatenate([block[0, :-1], block[:-1, -1], block[-1, :0:-1], block[:0:-1, 0]])
