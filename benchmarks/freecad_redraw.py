"""Time an edit in FreeCAD until the view is redrawn, against three PartDesign helices and a cut.

Then time a frame of the preview while a seat moves, against the rebuild that it stands in for.

    python benchmarks/freecad_redraw.py

It starts FreeCAD under Xvfb as the tests do, and runs itself in there.
"""

import os
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests/freecad"))
from in_window import work_in_window

# Example 1 of the SMI handbook, in mm.
WIRE, MEAN_DIAMETER, ACTIVE_COILS = 3.175, 20.32, 6
FREE_LENGTHS = (43.51, 44.0, 45.0, 46.0, 47.0, 48.0)  # the first edit is not timed
CLOSED_PITCH = 1.01 * WIRE


def with_springcad(doc: Any) -> tuple[Any, Callable[[float], None]]:
    from springcad_freecad import make_spring

    spring = make_spring(
        doc, wire_diameter=WIRE, mean_diameter=MEAN_DIAMETER, active_coils=ACTIVE_COILS, free_length=43
    )
    return spring, lambda length: setattr(spring, "FreeLength", length)


def with_part_design(doc: Any) -> tuple[Any, Callable[[float], None]]:
    import Part
    from FreeCAD import Placement, Rotation, Vector

    body = doc.addObject("PartDesign::Body", "Body")
    sketches, helices = [], []
    for turns in (1, ACTIVE_COILS, 1):
        sketch = body.newObject("Sketcher::SketchObject", "Wire")
        sketch.Placement = Placement(Vector(), Rotation(Vector(1, 0, 0), 90))
        sketch.addGeometry(Part.Circle(Vector(MEAN_DIAMETER / 2, 0, 0), Vector(0, 0, 1), WIRE / 2))
        helix = body.newObject("PartDesign::AdditiveHelix", "Helix")
        helix.Profile, helix.ReferenceAxis, helix.Mode = sketch, (sketch, ["V_Axis"]), "pitch-turns-angle"
        helix.Pitch, helix.Turns = CLOSED_PITCH, turns
        sketches.append(sketch)
        helices.append(helix)
    slabs = doc.addObject("Part::Feature", "Slabs")
    cut = doc.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = body, slabs
    for obj in (*sketches, body, slabs):
        obj.Visibility = False
    cut.ViewObject.DisplayMode, cut.ViewObject.Deviation = "Shaded", 0.5  # as the spring is drawn

    def set_length(length: float) -> None:
        helices[1].Pitch = (length - 2 * CLOSED_PITCH) / ACTIVE_COILS
        sketches[1].Placement.Base.z = CLOSED_PITCH
        sketches[2].Placement.Base.z = length - CLOSED_PITCH
        slabs.Shape = Part.makeCompound([Part.makeBox(40, 40, 5, Vector(-20, -20, z)) for z in (-5, length)])

    return cut, set_length


def measure() -> None:
    import FreeCAD
    import FreeCADGui
    from PySide import QtGui

    models = {}
    for make in (with_springcad, with_part_design):
        doc = FreeCAD.newDocument()
        models[make.__name__] = (doc, *make(doc), FreeCADGui.ActiveDocument.ActiveView, [])
    for length in FREE_LENGTHS:  # in turns, so that both meet the same load on the machine
        for doc, _, set_length, view, times in models.values():
            FreeCADGui.getMainWindow().setActiveWindow(view)
            view.setAnimationEnabled(False)
            view.viewIsometric()
            view.fitAll()
            QtGui.QApplication.processEvents()
            start = time.perf_counter()
            set_length(length)
            doc.recompute()
            view.redraw()
            QtGui.QApplication.processEvents()
            times.append(time.perf_counter() - start)
    say(f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}, median of {len(FREE_LENGTHS) - 1} edits")
    medians = []
    for name, (doc, obj, _, _, times) in models.items():
        if failed := [feature.Name for feature in doc.Objects if not feature.isValid()]:
            say(f"{name}: {', '.join(failed)} failed, so there is no ratio")
            return
        medians.append(statistics.median(times[1:]))
        say(f"{name}: {medians[-1]:.3f} s, {len(obj.Shape.Solids)} solid of {obj.Shape.Volume:.0f} mm3")
    say(f"springcad is {medians[1] / medians[0]:.1f} times as fast")


def measure_preview() -> None:
    """Each starts by moving the seat, and ends when the view has been told what to draw."""
    import FreeCAD
    import FreeCADGui
    from PySide import QtGui
    from springcad_freecad import fit_between_faces
    from springcad_freecad.gui.live import live_springs

    doc = FreeCAD.newDocument()
    floor, lid = doc.addObject("Part::Box"), doc.addObject("Part::Box")
    floor.Length = floor.Width = lid.Length = lid.Width = 30
    lid.Placement.Base.z = 50
    doc.recompute()
    fit_between_faces(with_springcad(doc)[0], (floor, "Face6"), (lid, "Face5"))
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.viewFront()
    view.fitAll()

    def timed(gap: float, follow: Callable[[], object]) -> tuple[float, float]:
        start = time.process_time()
        lid.Placement.Base.z = 10 + gap
        lid.purgeTouched()  # as the assembly solver leaves it
        follow()
        followed = time.process_time()
        view.redraw()
        QtGui.QApplication.processEvents()
        return followed - start, time.process_time() - start

    frames, rebuilds = [], []
    for drag in range(5):
        frames += [timed(40 - 0.4 * frame, live_springs.draw) for frame in range(20)]
        rebuilds.append(timed(30 + drag, doc.recompute))
    for index, what in enumerate(("before drawing", "with drawing")):
        frame, rebuild = (statistics.mean(times[index] for times in kind) for kind in (frames, rebuilds))
        say(
            f"{what}: a preview frame takes {1e3 * frame:.1f} ms of CPU, 1/{rebuild / frame:.0f} of a rebuild"
        )


def say(text: str) -> None:
    os.write(1, f"> {text}\n".encode())


def measure_both(_folder: Path) -> None:
    measure()
    measure_preview()


def show(_folder: Path, output: str) -> None:
    print("\n".join(line[2:] for line in output.splitlines() if line.startswith("> ")))


work_in_window(__file__, measure_both, show)
