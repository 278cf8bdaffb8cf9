"""Runs in FreeCAD: opens and closes the dialog in every way, and goes back to the main loop after each step.

The cases look through all of the window's widgets, which keeps PySide's wrappers of them alive. That hides
the faults of code that holds on to one, so this session looks at no more than a user's clicks would.
"""

import gc
import os
import sys
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

sys.path.insert(0, str(Path(__file__).parent))
from report_view import take_report

PAUSE_MS = 300


def press(button):
    for box in FreeCADGui.getMainWindow().findChildren(QtGui.QDialogButtonBox):
        if box.isVisible():
            box.button(button).click()


def steps():
    FreeCADGui.activateWorkbench("SpringcadWorkbench")
    endings = (
        lambda: press(QtGui.QDialogButtonBox.Ok),
        lambda: press(QtGui.QDialogButtonBox.Cancel),
        lambda: FreeCAD.ActiveDocument.undo(),
        FreeCADGui.Control.closeDialog,
    )
    for number, end in enumerate(endings):
        yield
        FreeCADGui.Command.update()
        FreeCADGui.runCommand("Springcad_New")
        yield
        gc.collect()
        FreeCADGui.getMainWindow().resize(1200, 600 + 20 * number)
        yield
        end()
        yield
        FreeCADGui.getMainWindow().resize(1300, 700)
    yield
    count = len(FreeCAD.ActiveDocument.Objects)
    FreeCAD.ActiveDocument.Spring.ViewObject.doubleClicked()
    yield
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    yield
    os.write(1, f"{take_report()}\nThe session has ended with {count} springs.\n".encode())


def advance(session):
    try:
        next(session)
    except StopIteration:
        os._exit(0)
    finally:
        QtCore.QTimer.singleShot(PAUSE_MS, lambda: advance(session))


QtCore.QTimer.singleShot(0, lambda: advance(steps()))
