"""What both finite-element models share: 20-node bricks, running CalculiX, and reading its stresses."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np


class Output(NamedTuple):
    """The text of CalculiX's log, and of its .dat and .frd files."""

    log: str
    printed: str
    fields: str
    finished: bool


def coons_patch(bottom: np.ndarray, top: np.ndarray, inner: np.ndarray, outer: np.ndarray) -> np.ndarray:
    """Points (len(top), len(outer), 2) between four sides, each of which runs outward or upward."""
    u, v = np.linspace(0, 1, len(top))[:, None, None], np.linspace(0, 1, len(outer))[None, :, None]
    upright = (1 - v) * bottom[:, None] + v * top[:, None]
    return upright + (1 - u) * (inner - upright[0]) + u * (outer - upright[-1])


def bricks(grid: np.ndarray) -> np.ndarray:
    """Node numbers (along, outward, up, 20) of the bricks in a grid of points, in CalculiX's order."""
    numbers = np.arange(1, grid[..., 0].size + 1).reshape(grid.shape[:3])
    corners, edges = [(0, 0), (0, 2), (2, 2), (2, 0)], [(0, 1), (1, 2), (2, 1), (1, 0)]
    order = [(0, corners), (2, corners), (0, edges), (2, edges), (1, corners)]
    a, b, c = (size - 1 for size in numbers.shape)
    nodes = [numbers[i : i + a : 2, j : j + b : 2, k : k + c : 2] for i, ring in order for j, k in ring]
    return np.stack(nodes, -1)


def wire_lines(grid: np.ndarray, elements: np.ndarray, shear_modulus: float, poisson: float) -> list[str]:
    """The input lines of the nodes, the element set WIRE and its material."""
    points = grid.reshape(-1, 3)
    lines = ["*NODE", *("{},{:.9g},{:.9g},{:.9g}".format(n, *points[n - 1]) for n in np.unique(elements))]
    lines.append("*ELEMENT,TYPE=C3D20R,ELSET=WIRE")
    for number, nodes in enumerate(elements.reshape(-1, 20).astype(str), 1):
        lines += [f"{number},{','.join(nodes[:15])},", ",".join(nodes[15:])]
    lines += ["*MATERIAL,NAME=METAL", "*ELASTIC", f"{2 * (1 + poisson) * shear_modulus:.9g},{poisson:.9g}"]
    # Stresses are extrapolated to the nodes best in axes that turn with the wire.
    lines += ["*ORIENTATION,NAME=AROUND,SYSTEM=CYLINDRICAL", "0,0,0,0,0,1"]
    return [*lines, "*SOLID SECTION,ELSET=WIRE,MATERIAL=METAL,ORIENTATION=AROUND"]


def run(lines: list[str], cpu_seconds: int = 3600) -> Output:
    """Solve on one thread. A run that is out of time leaves the increments that it has finished."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "spring.inp").write_text("\n".join([*lines, ""]))
        done = subprocess.run(
            ["prlimit", f"--cpu={cpu_seconds}", "ccx", "spring"],
            cwd=folder,
            env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
            capture_output=True,
            text=True,
        )
        files = [Path(folder, "spring" + suffix) for suffix in (".dat", ".frd")]
        printed, fields = (file.read_text() if file.exists() else "" for file in files)
    return Output(done.stdout, printed, fields, done.returncode == 0 and "*ERROR" not in done.stdout)


def shear_stresses(fields: str, grid: np.ndarray) -> np.ndarray:
    """Half the greatest difference of principal stresses (increments, along, outward, up), in MPa."""
    blocks = [block.split("\n -3")[0] for block in fields.split(" -4  STRESS")[1:] if "\n -3" in block]
    shear = np.zeros((len(blocks), grid[..., 0].size))
    for row, block in zip(shear, blocks, strict=True):
        lines = [
            line for line in block.splitlines() if line.startswith(" -1") and int(line[3:13]) <= len(row)
        ]
        stresses = np.array([[float(line[i : i + 12]) for i in range(13, 85, 12)] for line in lines])
        principal = np.linalg.eigvalsh(stresses[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])
        row[[int(line[3:13]) - 1 for line in lines]] = (principal[:, 2] - principal[:, 0]) / 2
    return shear.reshape(-1, *grid.shape[:3])
