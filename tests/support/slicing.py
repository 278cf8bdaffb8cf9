"""Measuring a model as a slicer sees it, layer by layer, and reading the lines of PrusaSlicer's G-code."""

import re
from itertools import pairwise
from typing import NamedTuple

import manifold3d
import numpy as np
from matplotlib.path import Path

LAYER = 0.2
# As the findings advise; the rest are PrusaSlicer's defaults. The model stays where it is, about the origin.
SETTINGS = [
    *("--export-gcode", "--layer-height", "0.2", "--first-layer-height", "0.2", "--skirts", "0"),
    *("--fill-density", "100%", "--fill-pattern", "rectilinear", "--dont-arrange"),
    "--bed-shape=-100x-100,100x-100,100x100,-100x100",
]


class Overhang(NamedTuple):
    """`area` (mm²) lies beyond the reach of the layer below. An island does not touch that layer."""

    area: float
    islands: int


def body(mesh):
    solid = manifold3d.Manifold(manifold3d.Mesh(mesh.vertices.astype("f4"), mesh.faces.astype("u4")))
    assert solid.status() == manifold3d.Error.NoError
    return solid


def layers(mesh):
    return list(map(body(mesh).slice, np.arange(LAYER / 2, mesh.bounds[1, 2], LAYER)))


def overhang(mesh, reach=0.8):
    sliced = [layer.simplify(0.01) for layer in layers(mesh)]
    area = islands = 0
    for below, layer in pairwise(sliced):
        area += (layer - below.offset(reach, manifold3d.JoinType.Round, 2.0, 16)).area()
        islands += sum((part ^ below).is_empty() for part in _untouched_outlines(layer, layer - below))
    return Overhang(area, islands)


def _untouched_outlines(layer, new):
    """Only these can be islands; testing every part of a layer takes far longer."""

    def box(loop):
        return tuple(round(float(edge), 4) for edge in (*loop.min(axis=0), *loop.max(axis=0)))

    boxes = set(map(box, new.to_polygons()))
    for loop in layer.to_polygons():
        if box(loop) in boxes and not (part := manifold3d.CrossSection([loop]) ^ layer).is_empty():
            yield part


def inside(points, sliced):
    """Whether each point (n, 3) of the G-code lies in its layer of a sliced model."""
    found, number = np.zeros(len(points), dtype=bool), np.round(points[:, 2] / LAYER) - 1
    for count, layer in enumerate(sliced):
        for loop in layer.to_polygons():
            found[number == count] ^= Path(loop).contains_points(points[number == count, :2])
    return found


def printed_lines(gcode):
    """Every move that extrudes, as (lines, 2, 3)."""
    place, lines = {"X": 0.0, "Y": 0.0, "Z": 0.0, "E": 0.0}, []
    for command, words in re.findall(r"^(G1|G92) ([^;\n]*)", gcode, re.MULTILINE):
        before, place = place, place | {word[0]: float(word[1:]) for word in words.split()}
        ends = [[at[axis] for axis in "XYZ"] for at in (before, place)]
        if command == "G1" and place["E"] > before["E"] and ends[0] != ends[1]:
            lines.append(ends)
    return np.array(lines)


def estimates(gcode):
    """The filament in cm³ and the time in minutes."""
    time = re.search(r"estimated printing time \(normal mode\) = (.*)", gcode)[1]
    units = {"d": 1440, "h": 60, "m": 1, "s": 1 / 60}
    minutes = sum(int(count) * units[unit] for count, unit in re.findall(r"(\d+)([dhms])", time))
    return float(re.search(r"filament used \[cm3\] = (.*)", gcode)[1]), minutes
