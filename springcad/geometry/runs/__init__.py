"""The wire as short straight runs: a simpler solid, for drawings. Its ends are not ground here.

The outlines of planes, cylinders and spheres are exact lines and circles, from any side. Those of the true
surface are splines, some of which TechDraw takes for circles and draws as such.
"""

import numpy as np

from springcad.core.arrays import Array
from springcad.geometry.coil_sweep import CoilSweep
from springcad.geometry.elements import Face
from springcad.geometry.path_pieces import unit
from springcad.geometry.path_sweep import PathSweep
from springcad.geometry.runs.rectangular_wire import rectangular_runs
from springcad.geometry.runs.round_wire import round_runs
from springcad.geometry.sweep import Sweep
from springcad.geometry.topology import boundary

_RUNS_A_TURN = 32  # a run's middle lies 0.5 % of the coil's radius inside the true wire
_LEAST_BEND = 1e-4  # radians
_UPRIGHT = 0.9  # the least cosine between the section's up direction and the axis, for upright walls


def straight_runs(sweep: Sweep) -> list[Face]:
    """Returns the faces of one solid, whose joints lie on the true centreline, and above one another.

    Rectangular wire that bends out of the level cannot have upright walls, and keeps its true surface.
    """
    places = _at_bends(sweep, sweep.even_places(_RUNS_A_TURN))
    if sweep.wire.is_round:
        return round_runs(sweep, places)
    if isinstance(sweep, CoilSweep):
        return rectangular_runs(sweep, places)
    frames, _ = sweep.frames(places)
    if isinstance(sweep, PathSweep) and frames[:, 2, 2].min() > _UPRIGHT:
        return rectangular_runs(sweep, places)
    return boundary(sweep)


def _at_bends(sweep: Sweep, places: Array) -> Array:
    """Returns the places without those at which the wire goes straight on."""
    frames, _ = sweep.frames(places)
    runs = unit(np.diff(frames[:, 0], axis=0))
    bends = np.linalg.norm(np.diff(runs, axis=0), axis=1) > _LEAST_BEND
    return places[np.concatenate([[True], bends, [True]])]
