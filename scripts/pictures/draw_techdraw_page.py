"""Make the manual's picture of a drawing in the real FreeCAD.

python scripts/pictures/draw_techdraw_page.py [OUT.png]

It starts FreeCAD under Xvfb as the tests do, runs itself in there, and needs pdftoppm.
"""

import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests/freecad"))
from in_window import work_in_window


def export_page(folder: Path) -> None:
    import FreeCAD
    import TechDrawGui
    from PySide import QtCore
    from springcad_freecad import make_spring
    from springcad_freecad.drawing.page import add_drawing

    wanted = {"loads": ["42@33", "90@22.5"], "hole_diameter": 22}
    keys = {"wire_diameter": 2, "outside_diameter": 20, "total_coils": 8, "free_length": 42}
    page = add_drawing(make_spring(FreeCAD.newDocument(), **keys, requirements=wanted))
    page.ViewObject.doubleClicked()
    QtCore.QCoreApplication.processEvents()
    TechDrawGui.exportPageAsPdf(page, str(folder / "page.pdf"))


def publish(folder: Path, _output: str) -> None:
    picture = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / "docs/images/drawing.png"
    options = ["-q", "-r", "120", "-gray", "-png", "-singlefile"]
    subprocess.run(["pdftoppm", *options, folder / "page.pdf", picture.with_suffix("")], check=True)


work_in_window(__file__, export_page, publish)
