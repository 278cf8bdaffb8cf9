"""Make docs/images/dialog.png: the dialog, after two faces were picked and a load was typed.

    python scripts/picture_dialog.py

It starts FreeCAD under Xvfb as the tests do, and runs itself in there. For FreeCAD 1.0 from
scripts/test_in_freecad.sh, set SPRINGCAD_CHECKOUT and SPRINGCAD_FREECAD_WRAPPER as that script does.
"""

import os
import sys
import tempfile
import traceback
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
PICTURE = CHECKOUT / "docs/images/dialog.png"


def take_picture() -> None:
    sys.path.insert(0, str(CHECKOUT / "tests/freecad"))
    import FreeCADGui
    from driving import field, run, spin, type_in
    from mechanism import cup, plunger_in_bore, rod
    from PySide import QtGui
    from support import fresh_document

    with fresh_document(Path.home()) as (doc, _):
        plunger = rod(21.8, 0, 8).fuse(rod(10, 8, 24))
        seats = plunger_in_bore(doc, cup(depth=40), plunger)
        for (part, face), colour, transparency in zip(
            seats, ((0.8, 0.85, 0.9), (0.9, 0.7, 0.3)), (85, 0), strict=True
        ):
            view = part.ViewObject
            view.ShapeColor, view.Transparency, view.AngularDeflection = colour, transparency, 6
            FreeCADGui.Selection.addSelection(doc.Name, part.Name, face)
        run("Springcad_Fit")
        type_in("load1_force", "50 N", wait=False)
        type_in("stroke", "8 mm")
        field("load1_distance").setFocus()
        view = FreeCADGui.ActiveDocument.ActiveView
        view.setAnimationEnabled(False)
        view.viewDimetric()
        view.fitAll()
        spin(1000)
        window = FreeCADGui.getMainWindow()
        screen = QtGui.QApplication.primaryScreen()
        screen.grabWindow(0, 0, 0, window.width(), window.height()).save(str(PICTURE))
    os.write(1, b"The picture is taken.\n")


def take_picture_and_leave() -> None:
    try:
        take_picture()
    except Exception:
        os.write(2, traceback.format_exc().encode())
    finally:
        os._exit(0)


if "FreeCAD" in sys.modules:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, take_picture_and_leave)
elif __name__ == "__main__":
    sys.path.insert(0, str(CHECKOUT / "tests"))
    from freecad.launch import run_freecad

    with tempfile.TemporaryDirectory() as folder:
        output = run_freecad(Path(__file__).resolve(), folder, window=True, timeout=300)
    if "The picture is taken." not in output:
        sys.exit(output)
    print(f"Wrote {PICTURE}")
