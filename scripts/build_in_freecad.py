"""The part of build_many.py that runs inside FreeCAD: build one spring there, and read its STEP file."""

import json
import os
import sys
from pathlib import Path

import FreeCAD
import Part

root = Path(os.environ["SPRING_ROOT"])
sys.path[:0] = [str(root), str(root / "freecad_workbench")]
import springcad_freecad  # noqa: E402

case = json.loads(os.environ["SPRING_CASE"])
document = FreeCAD.newDocument()
free, solid = (springcad_freecad.make_spring(document, solid=s, **case["keys"]) for s in (False, True))
document.recompute()
shapes = {"free": free.Shape, "solid": solid.Shape, "STEP": Part.read(case["step"])}
for (name, shape), volume in zip(shapes.items(), [*case["volumes"], case["volumes"][0]], strict=True):
    print("checking", name, flush=True)
    shape.check(True)
    assert len(shape.Solids) == 1
    assert abs(shape.Volume / volume - 1) < 0.002
print("all is well", flush=True)
