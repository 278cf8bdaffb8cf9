"""A whole spring in CalculiX, pressed and then shifted and tilted, with large displacements.

The ground part of each end moves with its seat, and the wire rests on the tip of that end. Nothing else
touches. The centreline and the section are those of springcad's model; nothing comes from its mechanics.
"""

import math
import re
from typing import NamedTuple

import numpy as np

import springcad
from fea import calculix, pressing

HELD_TURNS = 0.75  # the ground face of a closed end
DISTURBED_TURNS = 1.1  # up to here from each tip, stresses depend on how the end is held
STRUT_LENGTH = 100  # wires: so long that it stays upright
STRUT_STIFFNESS = 5000  # times the rate


class Solved(NamedTuple):
    """In N and MPa. The side force is what the shift and the tilt add to that of the straight spring."""

    load: float
    straight_stress: float
    lateral_load: float
    stress: float


def solve(
    spring: springcad.Spring, length: float, shift: float, tilt: float, bricks: int = 2, per_turn: int = 16
) -> Solved:
    """Returns CalculiX's figures for a spring with closed and ground ends, and coils in quarters."""
    turns = np.linspace(0, spring.total_coils, 2 * round(per_turn * spring.total_coils) + 1)
    grid = pressing.node_grid(spring, (bricks, bricks), turns)
    elements = calculix.bricks(grid)
    poisson = spring.elastic_modulus / spring.shear_modulus / 2 - 1
    lines = calculix.wire_lines(grid, elements, spring.shear_modulus, poisson)
    lines += _seat_lines(spring, grid, elements, per_turn)
    lines += _step_lines([f"CENTRE,3,3,{length - spring.free_length:.9g}"])
    lines += _step_lines([f"CENTRE,1,1,{shift:.9g}", f"ROTATION,2,2,{math.radians(tilt):.9g}"])
    output = calculix.run(lines, cpu_seconds=120)
    if not output.finished:
        raise SystemExit(f"CalculiX failed:\n{output.log[-1000:]}")
    forces = np.array(re.findall(r"total force .*\s+(\S+) +\S+ +(\S+)\n", output.printed), float)
    stresses = calculix.shear_stresses(output.fields, grid)
    if spring.wire.is_round:  # the mesh's four corners are flat angles, at which stresses are wrong
        at_corner = np.minimum(np.arange(2 * bricks + 1), np.arange(2 * bricks, -1, -1)) < 2
        stresses[:, :, np.outer(at_corner, at_corner)] = 0
    is_undisturbed = np.minimum(turns, turns[-1] - turns) > DISTURBED_TURNS
    straight, bent = stresses[:, is_undisturbed].max(axis=(1, 2, 3))
    return Solved(-forces[0, 1], straight, forces[1, 0] - forces[0, 0], bent)


def _seat_lines(spring: springcad.Spring, grid: np.ndarray, elements: np.ndarray, per_turn: int) -> list[str]:
    """Returns the input lines that hold both ends. A stiff strut stands for the touch on each tip."""
    numbers = np.arange(1, grid[..., 0].size + 1).reshape(grid.shape[:3])
    held = round(2 * per_turn * HELD_TURNS) + 1
    middle = grid.shape[1] // 2
    centre, rotation, low_anchor, high_anchor = numbers.size + np.arange(1, 5)
    reach = np.array([0, 0, STRUT_LENGTH * spring.wire.size])
    low = (2 * per_turn, middle, middle)
    high = (-1 - 2 * per_turn, middle, middle)
    lines = [
        "*NODE,NSET=CENTRE",
        f"{centre},0,0,{spring.free_length:.9g}",
        "*NODE,NSET=ROTATION",
        f"{rotation},0,0,{spring.free_length:.9g}",
        "*NODE",
        "{},{:.9g},{:.9g},{:.9g}".format(low_anchor, *(grid[low] - reach)),
        "{},{:.9g},{:.9g},{:.9g}".format(high_anchor, *(grid[high] + reach)),
        "*ELEMENT,TYPE=SPRINGA,ELSET=STRUTS",
        f"{centre},{low_anchor},{numbers[low]}",
        f"{rotation},{high_anchor},{numbers[high]}",
        "*SPRING,ELSET=STRUTS",
        "",
        f"{STRUT_STIFFNESS * springcad.analyze(spring).rate:.6e}",
    ]
    for name, nodes, anchor in (
        ("BOTTOM", numbers[:held], low_anchor),
        ("TOP", numbers[-held:], high_anchor),
    ):
        lines += [f"*NSET,NSET={name}", *map(str, np.intersect1d(nodes, elements)), str(anchor)]
    lines.append(f"*RIGID BODY,NSET=TOP,REF NODE={centre},ROT NODE={rotation}")
    return [*lines, "*BOUNDARY", "BOTTOM,1,3", "CENTRE,1,3", "ROTATION,1,3"]


def _step_lines(moves: list[str]) -> list[str]:
    """Returns the input lines of one step, with output at its end only."""
    lines = ["*STEP,NLGEOM", "*CONTROLS,PARAMETERS=TIME INCREMENTATION", "12,16,20,30"]
    lines += ["*STATIC", "0.5,1", "*BOUNDARY", *moves]
    lines += ["*NODE PRINT,NSET=CENTRE,TOTALS=ONLY,FREQUENCY=1000", "RF"]
    return [*lines, "*EL FILE,GLOBAL=NO,FREQUENCY=1000", "S", "*END STEP"]
