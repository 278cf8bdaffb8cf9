"""Make docs/images/kinds.gif and dialog-torsion.png: three springs are fitted, and their parts are moved.

scripts/test_in_freecad.sh --run trixie python scripts/pictures/render_kinds.py
"""

import math
import sys
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests/freecad"))
from in_window import work_in_window

IMAGES = Path(__file__).resolve().parents[2] / "docs/images"
STEPS, FRAME_MS, PAUSE_MS = 8, 80, 700
ANIMATION_WIDTH, ANIMATION_COLOURS, MARGIN = 640, 64, 12
PRESSED, PULLED, TURNED = 12, 16, 45  # mm, mm and degrees
PINS_AT, HINGE_AT = (52, 0, 0), (100, 0, 20)
STILL, MOVING = (0.8, 0.85, 0.9), (0.9, 0.7, 0.3)

Point = tuple[float, ...]


def build(doc: Any) -> list[tuple[Any, float, float]]:
    """Return what to pick, the load and the stroke for each mechanism. The pins run along Y."""
    import Part
    from FreeCAD import Vector
    from mechanism import cup, face_near, part, plunger_in_bore, rod

    def pin_on(name: str, plate: Any, diameter: float, centre: Point, place: Point) -> tuple[Any, str]:
        length = 10 + (plate.BoundBox.YMin if plate else 12)
        pin = Part.makeCylinder(diameter / 2, length, Vector(centre[0], -10, centre[1]), Vector(0, 1, 0))
        obj = part(doc, name, pin.fuse(plate) if plate else pin)
        face = face_near(obj, centre[0], 1, centre[1])
        obj.Placement.Base = Vector(*place)
        return obj, face

    def plate(left: float, low: float, width: float, height: float, behind: float = 12) -> Any:
        return Part.makeBox(width, 4, height, Vector(left, behind, low))

    seats = plunger_in_bore(doc, cup(depth=48), rod(21.8, 0, 8).fuse(rod(10, 8, 30)), gap=40)
    pins = [
        pin_on("Frame", plate(-12, -5, 24, 12), 5, (0, 0), PINS_AT),
        pin_on("Slide", plate(-8, 46, 16, 14), 5, (0, 52), PINS_AT),
    ]
    hinge = [
        pin_on("Arbor", None, 8, (0, 0), HINGE_AT),
        pin_on("Base", plate(-10, -10, 46, 20, behind=16), 4, (28, 0), HINGE_AT),
        pin_on("Lever", plate(-6, -6, 12, 44), 4, (0, 28), HINGE_AT),
    ]
    for obj in doc.Objects:
        is_moving = obj.Name in ("Plunger", "Slide", "Lever")
        obj.ViewObject.ShapeColor = MOVING if is_moving else STILL
        obj.ViewObject.AngularDeflection = 6
    doc.Housing.ViewObject.Transparency = 85
    return [(seats, 30, PRESSED), (pins, 12, PULLED), (hinge, 200, TURNED)]


def move(doc: Any, share: float) -> None:
    from FreeCAD import Rotation, Vector

    doc.Plunger.Placement.Base.z = 40 - share * PRESSED
    doc.Slide.Placement.Base.z = share * PULLED
    doc.Lever.Placement.Rotation = Rotation(Vector(0, 1, 0), share * TURNED)
    doc.recompute()


def look() -> None:
    """Show all three from the front, a little from above and from the right."""
    import FreeCADGui
    from FreeCAD import Rotation, Vector

    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.setCameraOrientation(Rotation(Vector(0, 0, 1), 14) * Rotation(Vector(1, 0, 0), 78))
    view.fitAll()
    view.getCameraNode().height = 108


def film(folder: Path) -> None:
    import FreeCAD
    import FreeCADGui
    import job
    from driving import OK, fit, press, spin, type_in
    from PySide import QtCore, QtGui
    from support import fresh_document

    def photograph(widget: Any, name: str) -> None:
        spin(300)
        area = QtCore.QRect(widget.mapToGlobal(QtCore.QPoint()), widget.size())
        QtGui.QApplication.primaryScreen().grabWindow(0).copy(area).save(str(folder / f"{name}.png"))

    settings = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    for switch in ("Gradient", "ShowNaviCube", "CornerCoordSystem"):
        settings.SetBool(switch, False)
    settings.SetBool("Simple", True)
    settings.SetInt("AntiAliasing", 3)
    settings.SetUnsigned("BackgroundColor", 0xFFFFFFFF)
    with fresh_document(folder) as (doc, _):
        for picks, load, stroke in build(doc):
            fit(doc, *picks)
            type_in("load1_force", str(load), wait=False)
            type_in("stroke", str(stroke))
            if len(picks) == 3:
                look()
                photograph(FreeCADGui.getMainWindow(), "dialog-torsion")
            press(OK)
        FreeCADGui.Selection.clearSelection()
        for step in range(STEPS + 1):
            move(doc, math.sin(math.pi / 2 * step / STEPS) ** 2)
            photograph(job.viewport(), f"frame-{step:02}")
            verdicts = [spring.Status for spring in doc.findObjects("Part::FeaturePython")]
            assert verdicts == ["OK"] * 3, verdicts


def publish(folder: Path, _output: str) -> None:
    from PIL import Image, ImageOps  # it comes with matplotlib

    dialog = Image.open(folder / "dialog-torsion.png").convert("RGB")
    dialog.quantize(128, Image.Quantize.FASTOCTREE).save(IMAGES / "dialog-torsion.png", optimize=True)
    frames = [
        ImageOps.crop(Image.open(path).convert("RGB"), 4) for path in sorted(folder.glob("frame-*.png"))
    ]
    lefts, tops, rights, bottoms = zip(*(ImageOps.invert(frame).getbbox() for frame in frames), strict=True)
    used = (min(lefts), min(tops), max(rights), max(bottoms))
    frames = [ImageOps.expand(frame.crop(used), MARGIN, "white") for frame in frames]
    frames = [ImageOps.contain(frame, (ANIMATION_WIDTH, frame.height)) for frame in frames]
    palette = frames[0].quantize(ANIMATION_COLOURS)
    there = [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames]
    first, *rest = there + there[-2:0:-1]
    times = [PAUSE_MS if frame % STEPS == 0 else FRAME_MS for frame in range(2 * STEPS)]
    first.save(IMAGES / "kinds.gif", save_all=True, append_images=rest, duration=times, loop=0, optimize=True)


work_in_window(__file__, film, publish)
