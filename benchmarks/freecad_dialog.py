"""How long the first dialog takes, with and without the workbench's preloading.

scripts/test_in_freecad.sh --run trixie python benchmarks/freecad_dialog.py
"""

import os
import re
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests/freecad"))
from launch import run_freecad

PAUSE_MS = 3000  # between choosing the workbench and the command


def open_dialog() -> None:
    import FreeCADGui

    began = time.thread_time()
    FreeCADGui.Command.update()
    FreeCADGui.runCommand("Springcad_New")
    FreeCADGui.updateGui()
    os.write(1, f"opened in {time.thread_time() - began} s\n".encode())
    os._exit(0)


def start() -> None:
    import FreeCAD
    import FreeCADGui
    from PySide import QtCore

    FreeCAD.newDocument()
    FreeCADGui.updateGui()
    FreeCADGui.activateWorkbench("SpringcadWorkbench")
    QtCore.QTimer.singleShot(int(os.environ["PAUSE_MS"]), open_dialog)


def seconds_after(pause_ms: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        output = run_freecad(Path(__file__).resolve(), folder, window=True, timeout=120, PAUSE_MS=pause_ms)
    found = re.search(r"opened in (\S+) s", output)
    if not found:
        sys.exit(output)
    return float(found[1])


if "FreeCAD" in sys.modules:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, start)
else:
    seconds_after(0)  # which compiles the modules
    at_once = seconds_after(0)
    preloaded = seconds_after(PAUSE_MS)
    print(f"At once: {at_once:.2f} s. After a pause: {preloaded:.2f} s, {preloaded / at_once:.2f} of that.")
