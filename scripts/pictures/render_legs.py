"""Draw the manual's picture of a torsion spring's legs, to one scale.

python scripts/pictures/render_legs.py [OUT.png]
"""

import sys
from pathlib import Path

import numpy as np
import trimesh
from matplotlib.figure import Figure
from render_examples import ROOT, render

import springcad

BODY = {"wire_diameter": 1.6, "mean_diameter": 14, "body_coils": 4.25, "leg_length": 14}
SPRINGS = {
    "tangential, right hand": {},
    "tangential, left hand": {"hand": "left"},
    "radial-out": {"legs": "radial-out", "leg_length": 10},
    "radial-in, with a gap": {"legs": "radial-in", "leg_length": 10, "coil_gap": 1.5},
    "axial": {"legs": "axial", "leg_length": 7},
    "double": {"double": True, "body_coils": 3.25, "bridge_width": 8},
}
HEIGHT = 40.0
REACH = 16.0


def framed(spring: springcad.TorsionSpring) -> trimesh.Trimesh:
    """Returns the mesh, lifted into view. A speck on either side gives every picture the same width."""
    mesh = springcad.to_mesh(spring)
    mesh.apply_translation((0, 0, 14 - mesh.bounds[:, 2].mean()))
    specks = [trimesh.creation.box([1e-3] * 3).apply_translation((x, 0, 14)) for x in (-REACH, REACH)]
    return trimesh.util.concatenate([mesh, *specks])


def main(output: Path) -> None:
    images = [render(framed(springcad.TorsionSpring(**BODY | keys)), HEIGHT) for keys in SPRINGS.values()]
    edges = np.cumsum([0] + [image.shape[1] for image in images])
    figure = Figure(figsize=(16, 16 * len(images[0]) / edges[-1] + 0.45), dpi=100)
    axes = figure.add_axes((0, 0.12, 1, 0.88))
    axes.imshow(np.hstack(images), origin="lower", interpolation="antialiased")
    axes.set_axis_off()
    for label, middle in zip(SPRINGS, (edges[1:] + edges[:-1]) / 2, strict=True):
        axes.text(middle, -10, label, ha="center", va="top", fontsize=15, color="#333")
    figure.savefig(output)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "docs" / "images" / "torsion-legs.png")
