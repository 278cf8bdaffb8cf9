"""Draw the manual's picture of springs between shifted and tilted seats.

python scripts/pictures/render_bent.py [OUT.png]
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from render_examples import ROOT, shade

import springcad

ROUND = {"wire_diameter": 3, "mean_diameter": 24, "active_coils": 7, "free_length": 70}
FLAT = {"wire_width": 4, "wire_thickness": 2, "mean_diameter": 22, "active_coils": 7, "free_length": 65}
CONE = {"wire_diameter": 2.5, "mean_diameter": [30, 14], "active_coils": 7, "free_length": 65}
POSES = [(ROUND, 10, 0), (ROUND, 8, 15), (FLAT, 0, 10), (CONE, -8, -20)]  # with the shift and the tilt
LENGTH = 58
SEAT = 19  # half its width


def draw(axes: Axes, keys: dict, shift: float, tilt: float) -> None:
    mesh = springcad.to_mesh(springcad.Spring(**keys), length=LENGTH, lateral_shift=shift, seat_tilt=tilt)
    view = np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
    normals = mesh.face_normals @ view.T
    corners = mesh.triangles @ view.T
    back_to_front = np.argsort(corners[:, :, 2].mean(axis=1))
    seen = back_to_front[normals[back_to_front, 2] > 0]
    colours = shade(normals[seen])
    axes.add_collection(PolyCollection(corners[seen, :, :2], facecolors=colours, edgecolors=colours, lw=0.3))
    along = np.array([-SEAT, SEAT])
    angle = np.radians(tilt)
    axes.plot(
        along, [0, 0], shift + along * np.cos(angle), LENGTH - along * np.sin(angle), color="#333", lw=1
    )
    axes.set(aspect=1, xlim=(-30, 30), ylim=(-2, 66), title=f"Shift {shift} mm, tilt {tilt}°")
    axes.set_axis_off()


def main(output: Path) -> None:
    figure = Figure(figsize=(11, 3.4), dpi=100, layout="constrained")
    for axes, pose in zip(figure.subplots(1, len(POSES)), POSES, strict=True):
        draw(axes, *pose)
    figure.savefig(output)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "docs" / "images" / "bent.png")
