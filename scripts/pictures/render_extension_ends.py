"""Draw the manual's picture of an extension spring's ends.

python scripts/pictures/render_extension_ends.py [OUT.png]
"""

import sys
import warnings
from pathlib import Path

import numpy as np
import trimesh
from matplotlib.figure import Figure
from render_examples import PIXELS_A_MM, ROOT, render

import springcad
from springcad.extension.path.ends import Ends

COILS = {"wire_diameter": 2, "outside_diameter": 18, "body_coils": 6}
TURN = np.radians(215)  # shows each loop nearly from the front, with its bend
HEIGHT = 52


def picture(ends: Ends) -> np.ndarray:
    mesh = springcad.to_mesh(springcad.ExtensionSpring(**COILS, ends="plain", top_ends=ends))
    angle = TURN + np.radians(130) if ends is Ends.SIDE_LOOP else TURN
    mesh.apply_transform(trimesh.transformations.rotation_matrix(angle, [0, 0, 1]))
    return render(mesh, HEIGHT)


def main(output: Path) -> None:
    warnings.simplefilter("ignore", springcad.SpringWarning)
    images = [picture(ends) for ends in Ends]
    edges = np.cumsum([0] + [image.shape[1] for image in images])
    figure = Figure(figsize=(14, 14 * HEIGHT * PIXELS_A_MM / edges[-1] + 0.45), dpi=100)
    axes = figure.add_axes((0, 0.1, 1, 0.9))
    axes.imshow(np.hstack(images), origin="lower", interpolation="antialiased")
    axes.set_axis_off()
    for ends, middle in zip(Ends, (edges[1:] + edges[:-1]) / 2, strict=True):
        axes.text(middle, -20, ends, ha="center", va="top", fontsize=15, color="#333")
    figure.savefig(output)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "docs" / "images" / "extension-ends.png")
