"""Make the manual's picture of a drawing in the real FreeCAD: python scripts/draw_techdraw_page.py [OUT.png]

It starts FreeCAD under Xvfb as the tests do, runs itself in there, and needs pdftoppm.
"""

import os
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path


def export_page() -> None:
    import FreeCAD
    import TechDrawGui
    from PySide import QtCore
    from springcad_freecad import make_spring
    from springcad_freecad.drawing import add_drawing

    try:
        wanted = {"loads": ["42@33", "90@22.5"], "hole_diameter": 22}
        keys = {"wire_diameter": 2, "outside_diameter": 20, "total_coils": 8, "free_length": 42}
        page = add_drawing(make_spring(FreeCAD.newDocument(), **keys, requirements=wanted))
        page.ViewObject.doubleClicked()
        QtCore.QCoreApplication.processEvents()
        TechDrawGui.exportPageAsPdf(page, os.environ["PAGE"])
    except Exception:
        os.write(2, traceback.format_exc().encode())
    os._exit(0)


if "FreeCAD" in sys.modules:
    from PySide.QtCore import QTimer

    QTimer.singleShot(0, export_page)
elif __name__ == "__main__":
    root = Path(__file__).resolve().parents[1]
    sys.path.insert(0, str(root / "tests"))
    from freecad.launch import run_freecad

    picture = Path(sys.argv[1]) if len(sys.argv) > 1 else root / "docs" / "images" / "drawing.png"
    with tempfile.TemporaryDirectory() as folder:
        pdf = Path(folder, "page.pdf")
        output = run_freecad(Path(__file__).resolve(), folder, window=True, timeout=120, PAGE=pdf)
        if not pdf.exists():
            sys.exit(output)
        options = ["-q", "-r", "120", "-gray", "-png", "-singlefile"]
        subprocess.run(["pdftoppm", *options, pdf, picture.with_suffix("")], check=True)
