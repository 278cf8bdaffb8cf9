"""A whole spring pressed between two rigid plates in CalculiX, with large displacements and contact.

The centreline and the section are those of springcad's model. Nothing comes from its mechanics but the
size of the contact stiffness and of the soft springs that keep the part from sliding away.
"""

import re
from typing import NamedTuple

import numpy as np

import springcad
from fea import calculix
from springcad.compression.path.posing import pose
from springcad.core.bspline import bezier

CONTACT_STIFFNESS = 400  # x rate / wire area; an edge that bears on a sliver needs more
OUTLINE_POINTS = 400


class Pressed(NamedTuple):
    """One entry an increment. `stresses` is (increments, along, outward, up), at `turns` along."""

    lengths: np.ndarray
    loads: np.ndarray
    turns: np.ndarray
    stresses: np.ndarray
    log: str


def section_grid(outline: np.ndarray, lowest: float, highest: float, bricks: tuple[int, int]) -> np.ndarray:
    """Nodes (outward, up, 2) of what is left of a convex outline between two heights."""
    dense = np.linspace(0, len(outline), 8 * OUTLINE_POINTS, endpoint=False)
    outline = np.stack(
        [np.interp(dense, np.arange(len(outline)), c, period=len(outline)) for c in outline.T], 1
    )
    left = outline[(outline[:, 1] >= lowest) & (outline[:, 1] <= highest)]
    # The patch's corners are the points that reach furthest into the corners of their bounding box.
    scaled = left / np.ptp(left, axis=0)
    corners = [int((scaled @ diagonal).argmax()) for diagonal in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    sides = []
    for start, end, count in zip(corners, np.roll(corners, -1), 2 * bricks, strict=True):
        path = np.roll(left, -start, axis=0)[: (end - start) % len(left) + 1]
        run = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(path, axis=0).T))])
        sides.append(np.stack([np.interp(np.linspace(0, run[-1], 2 * count + 1), run, c) for c in path.T], 1))
    return calculix.coons_patch(sides[0], sides[2][::-1], sides[3][::-1], sides[1])


def node_grid(spring: springcad.Spring, bricks: tuple[int, int], turns: np.ndarray) -> np.ndarray:
    """Nodes (along, outward, up, 3) of the free spring, ground flat where it passes a seat."""
    grid = []
    for centre, outward, up in pose(spring).frames(turns)[0]:
        pieces = spring.wire.outline(2 * np.hypot(*centre[:2]))
        along = np.linspace(0, 1, OUTLINE_POINTS // len(pieces), endpoint=False)
        outline = np.concatenate([bezier(piece, along) for piece in pieces])
        lowest, highest = (np.array([0, spring.free_length]) - centre[2]) / up[2]
        grid.append(centre + section_grid(outline, lowest, highest, bricks) @ [outward, up])
    return np.array(grid)


def face_lines(elements: np.ndarray) -> list[str]:
    """The surfaces UPPER and LOWER: the wire's top and bottom, each with the adjoining half of its sides."""
    numbers = np.arange(1, elements[..., 0].size + 1).reshape(elements.shape[:3])
    half = numbers.shape[2] // 2
    lines = []
    for name, row, label, sides in (("UPPER", -1, "S4", slice(-half, None)), ("LOWER", 0, "S6", slice(half))):
        faces = ((numbers[:, :, row], label), (numbers[:, 0, sides], "S3"), (numbers[:, -1, sides], "S5"))
        lines += [f"*SURFACE,NAME={name}", *(f"{n},{face}" for part, face in faces for n in part.ravel())]
    return lines


def plate_lines(name: str, first: int, reach: float, heights: tuple[float, float], face: str) -> list[str]:
    """One brick, numbered from `first`. Its nodes are all driven, so it is rigid."""
    square = reach * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    points = [(x, y, z) for z in heights for x, y in square]
    lines = [f"*NODE,NSET={name}", *("{},{:.9g},{:.9g},{:.9g}".format(*p) for p in _numbered(points, first))]
    lines += [f"*ELEMENT,TYPE=C3D8,ELSET={name}", ",".join(map(str, [first, *range(first, first + 8)]))]
    lines += [f"*SOLID SECTION,ELSET={name},MATERIAL=METAL"]
    return [*lines, f"*SURFACE,NAME={name}", f"{first},{face}"]


def _numbered(rows: list[tuple[float, ...]], first: int) -> list[tuple[float, ...]]:
    return [(number, *row) for number, row in enumerate(rows, first)]


def holding_lines(elements: np.ndarray, per_turn: int, first: int, rate: float) -> list[str]:
    """Soft springs to the ground at two opposite points of each end coil, in place of the seats' friction."""
    at = [per_turn // 8, per_turn // 8 + per_turn // 2]
    nodes = [elements[index, 0, 0, 2] for index in (*at, *(-1 - index for index in at))]
    lines = []
    for axis, stiffness in ((1, rate), (2, rate), (3, rate / 1000)):
        lines += [f"*ELEMENT,TYPE=SPRING1,ELSET=HOLD{axis}"]
        lines += [f"{first + 4 * axis + count},{node}" for count, node in enumerate(nodes)]
        lines += [f"*SPRING,ELSET=HOLD{axis}", str(axis), f"{stiffness:.6e}"]
    return lines


def press(
    spring: springcad.Spring,
    shortest: float,
    bricks: tuple[int, int],
    per_turn: int,
    stiffness: float = CONTACT_STIFFNESS,
    increments: int = 20,
    cpu_seconds: int = 900,
) -> Pressed:
    """From the free length down to `shortest`, or as far as CalculiX converges in the time."""
    turns = np.linspace(0, spring.total_coils, 2 * round(per_turn * spring.total_coils) + 1)
    grid = node_grid(spring, bricks, turns)
    elements = calculix.bricks(grid)
    free, first, reach = spring.free_length, grid[..., 0].size + 1, 2 * abs(grid[..., :2]).max()
    rate, poisson = springcad.analyze(spring).rate, spring.elastic_modulus / spring.shear_modulus / 2 - 1
    lines = calculix.wire_lines(grid, elements, spring.shear_modulus, poisson) + face_lines(elements)
    lines += plate_lines("SEAT", first, reach, (-reach / 4, 0), "S2")
    lines += plate_lines("RAM", first + 8, reach, (free, free + reach / 4), "S1")
    lines += holding_lines(elements, per_turn, first + 16, rate)
    lines += ["*SURFACE INTERACTION,NAME=TOUCH", "*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR"]
    lines += [f"{stiffness * rate / spring.wire.area:.6e}"]
    for pair in ("LOWER,SEAT", "UPPER,RAM", "UPPER,LOWER"):
        lines += ["*CONTACT PAIR,INTERACTION=TOUCH,TYPE=SURFACE TO SURFACE", pair]
    lines += ["*BOUNDARY", "SEAT,1,3", "RAM,1,2", "*STEP,NLGEOM,INC=400"]
    # Contact points flicker on a line of touch, and the defaults would cut the increment back each time.
    lines += ["*CONTROLS,PARAMETERS=CONTACT", "0.25,0.1,100,60", "*CONTROLS,PARAMETERS=FIELD", "0.02,0.05"]
    lines += ["*CONTROLS,PARAMETERS=TIME INCREMENTATION", "25,30,30,60,30,,,8"]
    lines += ["*STATIC", f"{0.4 / increments:.6f},1,1e-5,{1 / increments:.6f}"]
    lines += ["*BOUNDARY", f"RAM,3,3,{shortest - free:.9g}", "*NODE PRINT,NSET=RAM,TOTALS=ONLY", "RF"]
    output = calculix.run([*lines, "*EL FILE,GLOBAL=NO", "S", "*END STEP"], cpu_seconds)
    stresses = calculix.shear_stresses(output.fields, grid)
    totals = re.findall(r"total force .* time +(\S+)\s+\S+ +\S+ +(\S+)\n", output.printed)
    count = min(len(totals), len(stresses))
    times, forces = np.array(totals[:count], float).reshape(-1, 2).T
    return Pressed(free - times * (free - shortest), -forces, turns, stresses[:count], output.log)
