"""Draw the picture of docs/tutorial-printing.md: a steel spring, its stand-in, and the model to print.

python scripts/pictures/render_prototype.py [OUT.png]
"""

import sys

from matplotlib.figure import Figure
from render_examples import ROOT, render

import springcad

if __name__ == "__main__":
    source = springcad.read_spring_file(ROOT / "examples" / "button.toml")
    steel = source.spring()
    printed = springcad.stand_in(steel, "petg", source.requirements)[0].spring
    meshes = {
        "The steel spring": springcad.to_mesh(steel),
        "Its stand-in, in PETG": springcad.to_mesh(printed, for_print=True),
        "With supports, ready to slice": springcad.to_mesh(printed, for_print=True, supports=True),
    }
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    for axes, (title, mesh) in zip(figure.subplots(1, 3), meshes.items(), strict=True):
        axes.imshow(render(mesh, steel.free_length + 10), origin="lower")
        axes.set_title(title)
        axes.set_axis_off()
    figure.savefig(sys.argv[1] if sys.argv[1:] else ROOT / "docs" / "images" / "prototype.png", dpi=100)
