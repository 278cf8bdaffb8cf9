"""Working FreeCAD's window as a user would."""

import importlib
import sys
import time
import traceback
from contextlib import contextmanager

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui
from report_view import delete_closed_widgets
from support import Skipped

try:
    QTest = importlib.import_module(f"PySide{6 if QtCore.qVersion()[0] == '6' else 2}.QtTest").QTest
except ImportError:
    raise Skipped("FreeCAD's PySide lacks QtTest; Debian 12 has it as python3-pyside2.qttest.") from None
Qt = QtCore.Qt
OK, CANCEL = QtGui.QDialogButtonBox.Ok, QtGui.QDialogButtonBox.Cancel
_answers, _faults = [], []


def spin(milliseconds=20):
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(milliseconds, loop.quit)
    loop.exec_()
    delete_closed_widgets()


def settle():
    """Until the panel has nothing left to do."""
    spin()
    deadline = time.monotonic() + 60
    while (form := panel()) and any(timer.isActive() for timer in form.findChildren(QtCore.QTimer)):
        assert time.monotonic() < deadline, "The panel never came to rest."
        spin()


@contextmanager
def watching():
    """Fails on a pop-up that no `answer` waits for, and on an exception in a slot."""
    window = FreeCADGui.getMainWindow()
    window.showNormal()
    for dock in window.findChildren(QtGui.QDockWidget):
        if dock.objectName() in ("Python console", "Report view", "Selection view"):
            dock.hide()
    window.setGeometry(0, 0, 1366, 700)  # a laptop's screen, less title and task bar
    window.activateWindow()
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/springcad").RemString("Catalog")
    FreeCADGui.activateWorkbench("SpringcadWorkbench")
    timer = QtCore.QTimer()
    timer.timeout.connect(_answer_popup)
    timer.start(30)
    hook, sys.excepthook = (
        sys.excepthook,
        lambda *fault: _faults.append("".join(traceback.format_exception(*fault))),
    )
    _answers.clear()
    _faults.clear()
    try:
        yield
    finally:
        if panel():
            press(CANCEL)
        timer.stop()
        sys.excepthook = hook
        assert not _faults, "\n".join(_faults)
    assert not _answers, "A pop-up that was expected did not come."


def answer(*actions):
    """Each is called with the next pop-up, and must close it."""
    _answers.extend(actions)


def _answer_popup():
    dialog = QtGui.QApplication.activeModalWidget()
    if dialog and not dialog.property("answered"):
        dialog.setProperty("answered", True)
        # Outside the timer's own slot, or a pop-up that the answer raises would wait for ever.
        QtCore.QTimer.singleShot(0, lambda: _answer(dialog))


def _answer(dialog):
    try:
        assert _answers, f"A pop-up came: {visible_text(dialog)}"
        _answers.pop(0)(dialog)
        assert not dialog.isVisible(), "The pop-up stayed open."
    except Exception:
        _faults.append(traceback.format_exc())
        dialog.reject()


def file_named(path):
    def action(dialog):
        dialog.findChild(QtGui.QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    return action


def run(command):
    FreeCADGui.Command.update()
    FreeCADGui.runCommand(command)
    settle()


def fit(doc, *picks):
    """Select these faces in turn, and choose Fit a spring."""
    doc.recompute()
    FreeCADGui.Selection.clearSelection()
    for obj, face in picks:
        FreeCADGui.Selection.addSelection(doc.Name, obj.Name, face)
    run("Springcad_Fit")


def panel():
    return FreeCADGui.Control.activeDialog() and next(
        (
            form
            for form in FreeCADGui.getMainWindow().findChildren(QtGui.QWidget, "SpringPanel")
            if form.isVisible()
        ),
        None,
    )


def field(name, within=None):
    """Return a widget by its name, or None. A fold that was never opened is not in the panel yet."""
    folds = [button.fold for button in panel().findChildren(QtGui.QToolButton, "fold")] if panel() else []
    holders = [within] if within else [panel(), *folds]
    return next(filter(None, (holder.findChild(QtGui.QWidget, name) for holder in holders)), None)


def type_in(name, text, within=None, wait=True):
    editor = field(name, within)
    assert editor.isVisible(), f"{name} is out of sight."
    editor.setFocus()
    editor.selectAll()
    QTest.keyClick(editor, Qt.Key_Delete)
    QTest.keyClicks(editor, text)
    if wait:
        settle()


def choose(name, text, within=None):
    choice = field(name, within)
    assert choice.isVisible() and choice.findText(text) >= 0, f"{name} does not offer {text}."
    choice.setCurrentIndex(choice.findText(text))
    settle()


def turn_to(page):
    tabs = panel().findChild(QtGui.QTabBar)
    QTest.mouseClick(
        tabs, Qt.LeftButton, pos=tabs.tabRect(("Dimensions", "Requirements", "Details").index(page)).center()
    )
    settle()


def unfold():
    for button in panel().findChildren(QtGui.QToolButton, "fold"):
        if button.isVisible() and button.text().startswith("▸"):
            button.click()
    settle()


def pick_row(row):
    table = field("designs")
    item = table.item(row, 1)
    table.scrollToItem(item)
    QTest.mouseClick(table.viewport(), Qt.LeftButton, pos=table.visualItemRect(item).center())
    settle()


def press(button):
    boxes = FreeCADGui.getMainWindow().findChildren(QtGui.QDialogButtonBox)
    QTest.mouseClick(next(box for box in boxes if box.isVisible()).button(button), Qt.LeftButton)
    settle()


def visible_text(widget=None):
    widget = widget or panel()
    return "\n".join(label.text() for label in widget.findChildren(QtGui.QLabel) if label.isVisibleTo(widget))


def in_sight(widget):
    """Whether all of it is on the screen, and not scrolled away."""
    return widget.isVisible() and widget.visibleRegion().boundingRect() == widget.rect()


def leave(name):
    """Move the cursor on from a field."""
    QTest.keyClick(field(name), Qt.Key_Tab)
    settle()


def complaint(name):
    """What is said in the row of a field, if the field is marked."""
    editor = field(name)
    return visible_text(editor.parentWidget()) if editor.styleSheet() else ""


def edit(spring):
    """Double-click it in the tree."""
    spring.ViewObject.doubleClicked()
    settle()
