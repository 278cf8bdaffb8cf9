"""Make docs/images/dialog.png: the dialog, after two faces were picked and a load was typed.

scripts/test_in_freecad.sh --run trixie python scripts/pictures/picture_dialog.py
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests/freecad"))
from in_window import work_in_window

PICTURE = Path(__file__).resolve().parents[2] / "docs/images/dialog.png"


def take_picture(folder: Path) -> None:
    import FreeCADGui
    from driving import field, run, spin, type_in
    from mechanism import cup, plunger_in_bore, rod
    from PySide import QtGui
    from support import fresh_document

    with fresh_document(folder) as (doc, _):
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


work_in_window(__file__, take_picture, lambda *_: print(f"Wrote {PICTURE}"))
