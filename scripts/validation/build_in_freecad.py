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
for (name, shape), (volume, top) in zip(shapes.items(), [*case["sizes"], case["sizes"][0]], strict=True):
    print("checking", name, flush=True)
    shape.check(name == case["strictly"])
    assert len(shape.Solids) == 1
    assert abs(shape.Volume / volume - 1) < 0.002
    assert (
        abs(
            max(
                face.optimalBoundingBox(False).ZMax
                for face in shape.Faces
                if isinstance(face.Surface, Part.Plane)
            )
            - top
        )
        < 1e-3
    )
print("all is well", flush=True)
