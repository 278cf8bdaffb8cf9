"""A spring, its walls and its brim as one closed surface."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.geometry.coil_sweep import CoilSweep
from springcad.geometry.mesh import Grid, Triangles, close, lay_grid
from springcad.geometry.stations import MAX_TRIANGLES, mesh_tolerance, plan
from springcad.geometry.supports.blocks import Blocks
from springcad.geometry.supports.brim import add_brim, add_flats
from springcad.geometry.supports.panels import Panel, Planner
from springcad.geometry.supports.sizes import MOST_MATERIAL, Sizes
from springcad.geometry.supports.strips import Strips
from springcad.geometry.supports.walls import PATTERNS, Pattern, add_wall
from springcad.geometry.sweep import Sweep

_LONGEST_SPAN = 6  # reaches, 4.8 mm at the usual nozzle: a shorter piece of bare wire is a small bridge
_TALLEST_WALL = 75  # nozzles, 30 mm at the usual one: a rule of thumb
_FACES_A_WALL_CELL = 24


def supported_mesh(sweep: Sweep, tolerance: object = None, nozzle: object = None) -> Triangles:
    """Returns the mesh with the sturdiest walls that are light enough. `sweep` must be posed for printing."""
    if not isinstance(sweep, CoilSweep):
        raise SpringError(Message("printing.no-supports"), "supports")
    sizes = Sizes.of(nozzle)
    tolerance = mesh_tolerance(sweep, tolerance, for_print=True)
    strips = Strips.of(sweep.wire, sizes, shaped=bool(np.ptp(sweep.radius.poles) > sizes.neck))
    outline, stations = plan(sweep, tolerance, same_each_turn=True)
    outline = strips.cut_into(outline)
    # The first layer is rebuilt from blocks. It must leave most of the bottom tip.
    floor = min(sizes.brim_height, sweep.place(stations[:1], outline)[..., 2].max() / 2)
    faces_a_ring = 2 * len(outline) + _FACES_A_WALL_CELL * len(strips.heads)
    stations = _stations(sweep, np.diff(stations).max(), sizes, floor, faces_a_ring)
    grid = lay_grid(sweep, outline, stations, tolerance, fuse=True, floor=floor)
    planner = Planner(sweep, grid, strips, sizes, floor)
    panels = planner.panels()
    for pattern in PATTERNS:
        mesh = _assemble(sweep, replace(grid, exposed=grid.exposed.copy()), panels, pattern, sizes, floor)
        material = _volume(mesh) / sweep.volume
        if material <= pattern.limit:
            break
    for doubt in _doubts(planner, material, sizes):
        warnings.warn(SpringWarning(doubt), stacklevel=4)
    return mesh


def _doubts(planner: Planner, material: float, sizes: Sizes) -> Iterator[Message]:
    if material > MOST_MATERIAL:
        yield Message("printing.heavy-supports", material=material)
    tallest = planner.tallest_wall()
    if tallest > _TALLEST_WALL * sizes.nozzle:
        yield Message("printing.tall-wall", height=tallest)
    span, height = planner.longest_span()
    if span > _LONGEST_SPAN * sizes.reach:
        yield Message("printing.bare-span", span=span, height=height)


def _stations(sweep: CoilSweep, step: float, sizes: Sizes, floor: float, faces_a_ring: int) -> Array:
    """Returns stations that are the same in every turn, and no further apart than `step` turns or the notch
    between two teeth.
    """
    step = min(step, sizes.reach / (2 * np.pi * sweep.radius.poles.max()))
    if sweep.turns / step * faces_a_ring > MAX_TRIANGLES:
        raise SpringError(Message("printing.too-many-walls", nozzle=sizes.nozzle), "nozzle")
    one_turn = np.linspace(0, 1, math.ceil(1 / step), endpoint=False)
    # A steep wire leaves the first layer within a step, and needs a second ring in it to stand on.
    climb = float(sweep.height(step) - sweep.height(0.0))
    if climb > 0.9 * floor:
        one_turn = np.insert(one_turn, 1, 0.6 * one_turn[1] * floor / climb)
    stations = (np.arange(math.ceil(sweep.turns))[:, None] + one_turn).ravel()
    return np.append(stations[stations < sweep.turns - step / 4], sweep.turns)


def _assemble(
    sweep: CoilSweep, grid: Grid, panels: list[Panel], pattern: Pattern, sizes: Sizes, floor: float
) -> Triangles:
    blocks = Blocks(grid.vertices, sweep.left_hand)
    footings = add_flats(blocks, grid)
    footings += filter(None, (add_wall(blocks, grid, panel, pattern, sizes, floor) for panel in panels))
    add_brim(blocks, sweep, grid, footings, sizes, pattern.brim * sweep.volume / floor)
    return close(grid, blocks.surface())


def _volume(mesh: Triangles) -> float:
    a, b, c = (mesh.vertices[corner] for corner in mesh.faces.T)
    return float(np.einsum("nc,nc->", a, np.cross(b, c))) / 6
