"""Asking for a file, and telling the user how a command ended."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from springcad_freecad.resources import translate

Kinds = Mapping[str, Sequence[str]]  # a name, and its extensions
SETTINGS = "User parameter:BaseApp/Preferences/Mod/springcad"


def choose_to_open(title: str, kinds: Kinds) -> Path | None:
    dialog = _file_dialog(title, {**kinds, translate("springcad", "All files"): ()})
    dialog.setFileMode(QtGui.QFileDialog.ExistingFile)
    return _chosen(dialog)


def choose_to_save(title: str, kinds: Kinds, label: str) -> Path | None:
    dialog = _file_dialog(title, kinds)
    dialog.setAcceptMode(QtGui.QFileDialog.AcceptSave)
    suffixes = dict(zip(dialog.nameFilters(), (endings[0] for endings in kinds.values()), strict=True))
    # Qt adds the suffix before it asks whether to replace a file; adding it later would skip the question.
    dialog.setDefaultSuffix(next(iter(suffixes.values())))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes.get(chosen, "")))
    stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", label).strip(" .")[:100] or "spring"
    dialog.selectFile(f"{stem}.{dialog.defaultSuffix()}")
    return _chosen(dialog)


def _file_dialog(title: str, kinds: Kinds) -> QtGui.QFileDialog:
    folder = FreeCAD.ParamGet(SETTINGS).GetString("Folder", str(Path.home()))
    dialog = QtGui.QFileDialog(FreeCADGui.getMainWindow(), title, folder)
    patterns = {name: " ".join(f"*.{ending}" for ending in endings) or "*" for name, endings in kinds.items()}
    dialog.setNameFilters([f"{name} ({pattern})" for name, pattern in patterns.items()])
    return dialog


def _chosen(dialog: QtGui.QFileDialog) -> Path | None:
    path = None
    if dialog.exec_():
        path = Path(dialog.selectedFiles()[0])
        FreeCAD.ParamGet(SETTINGS).SetString("Folder", str(path.parent))
    dialog.deleteLater()
    return path


@contextmanager
def busy() -> Iterator[None]:
    QtGui.QApplication.setOverrideCursor(QtCore.Qt.WaitCursor)
    try:
        yield
    finally:
        QtGui.QApplication.restoreOverrideCursor()


def show_message(text: str) -> None:
    box = QtGui.QMessageBox(FreeCADGui.getMainWindow())
    box.setWindowTitle(translate("springcad", "Springs"))
    box.setIcon(QtGui.QMessageBox.Warning)
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setText(text)
    box.exec_()
    box.deleteLater()


def show_notes(notes: Sequence[object]) -> None:
    """Show what the core has warned of, if anything."""
    if notes:
        show_message("\n\n".join(map(str, notes)))


def report_written(path: Path, notes: Sequence[object] = ()) -> None:
    FreeCAD.Console.PrintMessage(translate("springcad", "Wrote {path}").format(path=path) + "\n")
    show_notes(notes)
