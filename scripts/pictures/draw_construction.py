"""Draw how the solid is built, from the builder's own data.

python scripts/pictures/draw_construction.py [OUT.png]
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from springcad import Spring
from springcad.compression.path.posing import pose
from springcad.core.arrays import Array
from springcad.geometry.elements import Face, edges_of
from springcad.geometry.patches import Patch, fit_patches
from springcad.geometry.sweep import Sweep
from springcad.geometry.topology import boundary

SPRING = Spring(wire_diameter=3.4, mean_diameter=20, total_coils=4, free_length=24)
TILT, SPIN = np.radians(24), np.radians(-125)
# Rows: to the right, up, and towards the eye.
VIEW = np.array([[1, 0, 0], [0, np.sin(TILT), np.cos(TILT)], [0, -np.cos(TILT), np.sin(TILT)]]) @ np.array(
    [[np.cos(SPIN), -np.sin(SPIN), 0], [np.sin(SPIN), np.cos(SPIN), 0], [0, 0, 1]]
)
BLUE, RED, STEEL = "#1d5fa8", "#c0392b", (0.72, 0.77, 0.83)


def line(axes: Axes, points: Array, **style: object) -> None:
    axes.plot(*(points @ VIEW.T)[:, :2].T, **style)


def paint(
    axes: Axes, patches: list[Patch], colours: list[tuple[float, ...]], seats: tuple[float, float]
) -> None:
    """Small quadrilaterals from the back to the front, pressed flat beyond the `seats`."""
    u, v = np.meshgrid(np.linspace(0, 1, 90), np.linspace(0, 1, 19), indexing="ij")
    quads, shades = [], []
    for patch, colour in zip(patches, colours, strict=True):
        points = patch.at(u.ravel(), v.ravel())
        points[:, 2] = points[:, 2].clip(*seats)
        grid = points.reshape(*u.shape, 3) @ VIEW.T
        cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], 2).reshape(-1, 4, 3)
        normals = np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1])
        facing = abs(normals[:, 2]) / (np.linalg.norm(normals, axis=1) + 1e-12)
        quads.append(cells)
        shades.append((0.55 + 0.45 * facing[:, None]) * colour[:3])
    cells, shade = np.concatenate(quads), np.concatenate(shades)
    order = cells[:, :, 2].mean(axis=1).argsort()
    axes.add_collection(PolyCollection(cells[order, :, :2], color=shade[order], linewidth=0.3))


def centreline(axes: Axes, sweep: Sweep) -> None:
    line(axes, sweep.centreline(90), color=BLUE)
    line(axes, np.array([[0, 0, -3], [0, 0, sweep.length + 3]]), color="grey", linestyle="-.", linewidth=0.6)


def sections(axes: Axes, sweep: Sweep) -> None:
    line(axes, sweep.centreline(90), color=BLUE, linewidth=0.6)
    for ring in sweep.place(np.linspace(0, sweep.turns, 49), sweep.section.polygon(0.2)):
        line(axes, np.vstack([ring, ring[:1]]), color="black", linewidth=0.6)


def patches(axes: Axes, sweep: Sweep) -> None:
    rows = fit_patches(sweep)
    flat = [patch for row in rows for patch in row]
    paint(axes, flat, [colormaps["tab20"](number % 20) for number in range(len(flat))], (-np.inf, np.inf))
    poles = rows[-2][0].along.poles
    for points in (*poles, *poles.swapaxes(0, 1)):
        line(axes, points, color="black", marker=".", markersize=2.5, linewidth=0.35)


def solid(axes: Axes, sweep: Sweep) -> None:
    faces = boundary(sweep)
    curved = [face.patch for face in faces if face.patch]
    paint(axes, curved, [STEEL] * len(curved), (0, sweep.length))
    seat, cut = faces[-2:]
    for face, colour in ((seat, "#f3c9c3"), (cut, "#e59a90")):
        axes.fill(*(outline(face) @ VIEW.T)[:, :2].T, facecolor=colour, edgecolor=RED, linewidth=0.9)
    axes.text(0, -7.5, f"{len(faces)} faces, {len(edges_of(faces))} shared edges", ha="center", color="grey")


def outline(face: Face) -> Array:
    return np.concatenate([e.curve(np.linspace(*e.span, 80))[:: 1 if on else -1] for e, on in face.loop])


STEPS = {
    centreline: "1. The centreline\nradius and height, by the turn\nposing.py",
    sections: "2. The sweep\nthe section, square to the wire\nsweep.py",
    patches: "3. Patches\nfitted; one with its poles\npatches.py",
    solid: "4. The boundary\nclosed by planes, with no Boolean\nseat.py, topology.py",
}

if __name__ == "__main__":
    figure = Figure(figsize=(11, 3.9), layout="constrained")
    for axes, (draw, caption) in zip(figure.subplots(1, len(STEPS)), STEPS.items(), strict=True):
        draw(axes, pose(SPRING))
        axes.set(aspect="equal", xlim=(-16, 16), ylim=(-8, 29))
        axes.set_title(caption, size=10)
        axes.set_axis_off()
    default = Path(__file__).parents[2] / "docs" / "images" / "construction.png"
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else default, dpi=110, metadata={"Software": None})
