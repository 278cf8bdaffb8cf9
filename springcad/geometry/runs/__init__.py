"""The wire as short straight runs: a simpler solid, for drawings. Its ends are not ground here.

The outlines of planes, cylinders and spheres are exact lines and circles, from any side. Those of the true
surface are splines, some of which TechDraw takes for circles and draws as such.
"""

import numpy as np

from springcad.geometry.elements import Face
from springcad.geometry.runs.rectangular_wire import rectangular_runs
from springcad.geometry.runs.round_wire import round_runs
from springcad.geometry.sweep import Sweep

_RUNS_A_TURN = 32  # a run's middle lies 0.5 % of the coil's radius inside the true wire


def straight_runs(sweep: Sweep) -> list[Face]:
    """Returns the faces of one solid, whose joints lie on the true centreline, and above one another."""
    turn = np.append(np.arange(max(round(_RUNS_A_TURN * sweep.turns), 1)) / _RUNS_A_TURN, sweep.turns)
    if sweep.wire.is_round:
        return round_runs(sweep, turn)
    return rectangular_runs(sweep, turn)
