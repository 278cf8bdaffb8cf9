"""Slice a spring bare, with the slicer's supports and with built-in ones. Print the cost, and draw them.

python scripts/validation/compare_supports.py [SPRING.toml [PICTURE.png]]

It needs PrusaSlicer and the test extra. The defaults remake docs/evidence/printing.md's table and picture.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import trimesh
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

import springcad
from springcad.core.arrays import Array, Mask

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tests"))
from support import slicing  # noqa: E402

CASES = {
    "Bare spring": ({}, []),
    "Slicer's supports": ({}, ["--support-material"]),
    "Built-in supports": ({"supports": True}, []),
}
WIRE, SUPPORT = np.array([0.25, 0.45, 0.7]), np.array([0.95, 0.55, 0.15])
TILT = np.radians(14)


def main(source: str = "examples/printed.toml", picture: str = "docs/images/supports.png") -> None:
    spring = springcad.read_spring_file(source).spring()
    lines, bare = {}, None
    print("| | Filament | Time | Overhanging area | Islands |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for title, (options, flags) in CASES.items():
            springcad.export(spring, model := Path(folder, "spring.stl"), for_print=True, **options)
            command = ["prusa-slicer", *slicing.SETTINGS, *flags, "-o", model.with_suffix(".gcode"), model]
            subprocess.run(command, check=True, capture_output=True)
            gcode, mesh = model.with_suffix(".gcode").read_text(), trimesh.load_mesh(model)
            filament, minutes = slicing.estimates(gcode)
            bare = bare or (filament, minutes, slicing.layers(mesh))
            measured = "| |" if flags else "{:.1f} mm² | {} |".format(*slicing.overhang(mesh))
            print(
                f"| {title} | {filament:.1f} cm³ ({filament / bare[0]:.2f} ×) "
                f"| {minutes:.0f} min ({minutes / bare[1]:.2f} ×) | {measured}"
            )
            lines[title] = slicing.printed_lines(gcode)
    assert bare
    draw(lines, bare[2]).savefig(picture, dpi=110)


def draw(lines: dict[str, Array], bare_layers: list[object]) -> Figure:
    figure = Figure(figsize=(10, 4.6), layout="constrained")
    *views, plan = figure.subplots(1, 3)
    for axes, title in zip(views, list(CASES)[1:], strict=True):
        in_wire = slicing.inside(lines[title].mean(axis=1), bare_layers)
        draw_view(axes, lines[title], in_wire)
        axes.set_title(title)
    built_in = lines["Built-in supports"]
    heights = np.unique(built_in[:, 0, 2])
    layer = built_in[:, 0, 2] == (height := heights[len(heights) // 2])
    plan.add_collection(
        LineCollection(built_in[layer, :, :2], colors=np.where(in_wire[layer, None], WIRE, SUPPORT))
    )
    plan.set_title(f"Its layer at {height:g} mm, from above")
    for axes in figure.axes:
        axes.autoscale()
        axes.set_aspect("equal", adjustable="datalim")
        axes.axis("off")
    return figure


def draw_view(axes: Axes, lines: Array, in_wire: Mask) -> None:
    """From the front and a little above. Far lines are drawn first, and darker."""
    x, y, z = lines.transpose(2, 0, 1)
    order = np.argsort((z * np.sin(TILT) - y * np.cos(TILT)).mean(axis=1))
    shade = np.interp(y.mean(axis=1), [y.min(), y.max()], [1.05, 0.55])
    shade *= np.where(np.round(z[:, 0] / slicing.LAYER) % 2, 1.0, 0.88)
    colours = (np.where(in_wire[:, None], WIRE, SUPPORT) * shade[:, None]).clip(0, 1)
    seen = np.stack([x, z * np.cos(TILT) + y * np.sin(TILT)], axis=2)
    axes.add_collection(LineCollection(seen[order], colors=colours[order], linewidths=1.1, capstyle="round"))


if __name__ == "__main__":
    main(*sys.argv[1:])
