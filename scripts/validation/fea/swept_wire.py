"""A linear model of any swept wire: bricks along its path, forces on its sections, and what comes of them.

A ring is one cross-section of nodes. Forces are spread over a ring, so its own stresses mean little.
"""

import tempfile
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import springcad
from fea import calculix
from springcad.geometry.sweep import Sweep

_LONGEST_BRICK = 1.5  # wire sizes
_SHORTEST_BRICK = 0.15
_SAMPLED_NODES = 40
_TENSOR = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]


class Solution(NamedTuple):
    """Both are by (ring, outward, up). Points of the grid that are no nodes hold zeros."""

    displacements: np.ndarray  # (..., 3)
    stresses: np.ndarray  # (..., 3, 3), in MPa

    @property
    def principal_stresses(self) -> np.ndarray:
        """In rising order, (..., 3)."""
        return np.linalg.eigvalsh(self.stresses)


class WireModel:
    """`grid` holds the points (ring, outward, up, 3), and `places` how far along the sweep each ring lies."""

    def __init__(self, sweep: Sweep, bricks_across: int = 4, bricks_a_turn: int = 24) -> None:
        self.sweep = sweep
        self.places = _places(sweep, bricks_a_turn)
        self.grid = _grid(sweep, self.places, bricks_across)
        self.elements = calculix.bricks(self.grid)
        self.numbers = np.arange(1, self.grid[..., 0].size + 1).reshape(self.grid.shape[:3])
        self.is_node = np.isin(self.numbers, self.elements)

    def ring_at(self, place: float) -> int:
        """Returns the nearest ring between two bricks."""
        return 2 * int(abs(self.places[::2] - place).argmin())

    def centre(self, ring: int) -> np.ndarray:
        return self.sweep.frames(self.places[[ring]])[0][0, 0]

    def solve(
        self, modulus: float, poisson: float, held: int, forces: Sequence[tuple[int, ArrayLike]]
    ) -> Solution:
        """Returns the result of forces on rings, with one ring held. `modulus` is the elastic one."""
        lines = calculix.wire_lines(self.grid, self.elements, modulus / (2 + 2 * poisson), poisson)
        # Legs and loops do not run round the axis, so stresses stay in the global axes.
        lines[-3:] = ["*SOLID SECTION,ELSET=WIRE,MATERIAL=METAL"]
        lines += ["*BOUNDARY", *(f"{node},1,3" for node in self._nodes(held)), "*STEP", "*STATIC", "*CLOAD"]
        on_rings: dict[int, np.ndarray] = {}
        for ring, force in forces:
            on_rings[ring] = on_rings.get(ring, 0) + np.asarray(force, dtype=float)
        for ring, force in on_rings.items():
            nodes = self._nodes(ring)
            lines += [
                f"{node},{axis + 1},{force[axis] / len(nodes):.9g}" for node in nodes for axis in range(3)
            ]
        output = calculix.run([*lines, "*NODE FILE", "U", "*EL FILE", "S", "*END STEP"])
        if not output.finished:
            raise RuntimeError(output.log[-2000:])
        stresses = self._field(output.fields, "STRESS", 6)
        return Solution(self._field(output.fields, "DISP", 3), stresses[..., _TENSOR])

    def movement(self, solution: Solution, ring: int) -> np.ndarray:
        """Returns the mean displacement of a ring."""
        return solution.displacements[ring][self.is_node[ring]].mean(axis=0)

    def peaks(self, figure: np.ndarray) -> np.ndarray:
        """Returns each ring's greatest figure, without the flat corners of a round wire's mesh."""
        figure = figure.copy()
        if self.sweep.wire.is_round:
            for across in (slice(0, 2), slice(-2, None)):
                figure[:, across, :2] = 0
                figure[:, across, -2:] = 0
        return figure.max(axis=(1, 2))

    def distance_from_export(self, spring: object) -> float:
        """Returns how far some nodes of the mesh's skin lie from the free spring's STEP file, in mm."""
        import cadquery

        with tempfile.TemporaryDirectory() as folder:
            springcad.export(spring, Path(folder, "spring.step"))
            shell = cadquery.importers.importStep(str(Path(folder, "spring.step"))).val().Shells()[0]
        skin = np.concatenate([self.grid[::2, [0, -1]], self.grid[::2, :, [0, -1]].swapaxes(1, 2)], axis=1)
        points = np.random.default_rng(0).choice(skin.reshape(-1, 3), _SAMPLED_NODES)
        return max(shell.distance(cadquery.Vertex.makeVertex(*point)) for point in points)

    def _nodes(self, ring: int) -> np.ndarray:
        return self.numbers[ring][self.is_node[ring]]

    def _field(self, text: str, name: str, columns: int) -> np.ndarray:
        values = np.zeros((self.numbers.size, columns))
        for line in text.split(f" -4  {name}")[1].split("\n -3")[0].splitlines():
            if line.startswith(" -1"):
                values[int(line[3:13]) - 1] = [float(line[13 + 12 * i : 25 + 12 * i]) for i in range(columns)]
        return values.reshape(*self.numbers.shape, columns)


def _places(sweep: Sweep, bricks_a_turn: int) -> np.ndarray:
    """Returns the places of the rings: at the ends and in the middle of each brick."""
    wanted = sweep.even_places(bricks_a_turn)
    centres = sweep.frames(wanted)[0][:, 0]
    kept = [0]
    for index in range(1, len(wanted)):
        if np.linalg.norm(centres[index] - centres[kept[-1]]) > _SHORTEST_BRICK * sweep.wire.size:
            kept.append(index)
    kept[-1] = len(wanted) - 1
    places = []
    for first, last in pairwise(kept):
        length = np.linalg.norm(centres[last] - centres[first])
        count = int(np.ceil(length / (_LONGEST_BRICK * sweep.wire.size)))
        places.append(np.linspace(wanted[first], wanted[last], 2 * count, endpoint=False))
    return np.append(np.concatenate(places), wanted[-1])


def _grid(sweep: Sweep, places: np.ndarray, bricks_across: int) -> np.ndarray:
    """Returns the points of round wire, or of rectangular wire with sharp corners and its keystone."""
    wire = sweep.wire
    steps = np.linspace(-1, 1, 2 * bricks_across + 1)
    outward, up = np.meshgrid(steps, steps, indexing="ij")
    if wire.is_round:
        outward, up = outward * np.sqrt(1 - up**2 / 2), up * np.sqrt(1 - outward**2 / 2)
    frames, rise = sweep.frames(places)
    origin, across, along = (frames[:, None, None, row] for row in range(3))
    heights = up * (wire.thickness - outward * rise[:, None, None]) / 2
    grid = origin + outward[..., None] * wire.width / 2 * across + heights[..., None] * along
    forward = frames[1, 0] - frames[0, 0]
    if np.cross(frames[0, 2], frames[0, 1]) @ forward < 0:  # the bricks would be inside out
        return grid[:, :, ::-1]
    return grid
