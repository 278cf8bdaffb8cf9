"""The task panel that creates and edits a spring. It changes the real object, inside one undo step."""

from collections.abc import Callable
from contextlib import suppress

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad_freecad import keys, starting_values
from springcad_freecad.evaluation import evaluate
from springcad_freecad.gui.dimensions_page import DimensionsPage
from springcad_freecad.gui.file_dialogs import busy
from springcad_freecad.gui.requirements_page import RequirementsPage
from springcad_freecad.gui.results_view import ResultsView
from springcad_freecad.gui.search import Candidate
from springcad_freecad.gui.undo_step import UndoStep
from springcad_freecad.gui.widgets import clear_error, column, show_error
from springcad_freecad.resources import icon_path, translate
from springcad_freecad.results import apply_result
from springcad_freecad.units import in_freecad

_TYPING_MS = 40
_DRAWING_MS = 100  # the solid takes longer than the figures, so it waits for a pause
_ERROR_DELAY_MS = 450  # "2" on the way to "25" is no mistake
_MOST_TURNS_DRAWN = 30
_WIDTH_IN_DIGITS = 58


def open_panel(obj: FreeCAD.DocumentObject, step: UndoStep | None = None, is_new: bool = False) -> None:
    """`step` is one that has already begun. A spring that `is_new` has dimensions that nobody chose."""
    if FreeCADGui.Control.activeDialog():
        FreeCADGui.Control.showTaskView()
        return
    with step or UndoStep(obj.Document, translate("springcad", "Edit spring")) as opened:
        panel = SpringPanel(obj, opened, is_new, changed=step is not None)
        FreeCADGui.Control.showDialog(panel)


class SpringPanel:
    def __init__(self, obj: FreeCAD.DocumentObject, step: UndoStep, is_new: bool, changed: bool) -> None:
        self._obj, self._step = obj, step
        self._open = True
        self._problems: list[tuple[QtGui.QWidget, SpringError]] = []
        self._marked: list[QtGui.QWidget] = []
        self._drawn: tuple[object, ...] | None = None
        self._framed_size = 0.0
        self._may_frame = changed
        step.on_loss = self._lost

        self.form = QtGui.QWidget()
        self.form.setObjectName("SpringPanel")
        self.form.setWindowTitle(translate("springcad", "Compression spring"))
        self.form.setWindowIcon(QtGui.QIcon(icon_path("springcad")))
        self._dimensions, self._requirements = DimensionsPage(obj), RequirementsPage(obj)
        self._designs, self._results = self._requirements.designs, ResultsView()
        self._designs.follow_best = is_new
        self._tabs = QtGui.QTabBar()
        self._tabs.addTab(translate("springcad", "Dimensions"))
        self._tabs.addTab(translate("springcad", "Requirements"))
        self._tabs.setUsesScrollButtons(False)
        column(self.form, self._tabs, self._dimensions, self._requirements, self._results).addStretch(1)
        self._requirements.hide()

        self._typing, self._error_delay = (
            self._timer(_TYPING_MS, self.update),
            self._timer(_ERROR_DELAY_MS, self._show_errors),
        )
        self._tabs.currentChanged.connect(self._turn_page)
        self._dimensions.edited.connect(self._dimension_edited)
        self._requirements.edited.connect(self._edited)
        self._designs.picked.connect(self._take)
        self._drawing = self._timer(_DRAWING_MS, self._draw)
        if obj.State == ["Up-to-date"]:
            with suppress(SpringError):
                self._result = evaluate(obj)
                self._drawn = self._picture()
        self._evaluate()
        self._show_errors()

    def update(self) -> None:
        """Carry the fields to the spring, and the spring to the 3D view and the results."""
        self._typing.stop()
        if not self._alive():
            return
        self._step.resume()
        problems = self._requirements.write()
        if not problems and not self._requirements.isHidden():
            self._designs.ask(keys.read_requirements(self._obj), self._requirements.held_keys())
        try:
            self._problems = self._dimensions.write() + problems
        except SpringError as error:
            self._problems = [(None, error)]
        if not self._problems:
            self._evaluate()
        if self._problems:
            self._error_delay.start()
        else:
            self._show_errors()

    def _evaluate(self) -> None:
        # A recompute would report each half-typed value as an error, and rebuild all that uses the spring.
        try:
            self._result = evaluate(self._obj)
        except SpringError as error:
            self._problems = [(self._dimensions.editor_at_fault(error), error)]
            return
        self._dimensions.forget_changes()
        redraw = self._picture() != self._drawn
        light = self._representation() != self._obj.Representation and (
            redraw or self._obj.Shape.ShapeType == "Wire"
        )
        self._results.show_result(self._result, light)
        if redraw:
            self._drawing.start()

    def _draw(self) -> None:
        if self._problems or not self._alive():
            return
        self._step.resume()
        try:
            apply_result(self._obj, self._result, self._representation())
        except SpringError as error:
            self._problems = [(None, error)]
            self._show_errors()
        else:
            self._drawn = self._picture()
            self._frame()

    def _representation(self) -> str:
        heavy = self._result.sweep.turns > _MOST_TURNS_DRAWN and self._obj.Representation == "detailed"
        return "centreline" if heavy else self._obj.Representation

    def _picture(self) -> tuple[object, ...]:
        """All that the 3D view depends on."""
        result = self._result
        return result.report.spring, result.sweep.length, result.placement, self._obj.Representation

    @in_freecad()
    def _show_errors(self) -> None:
        self._error_delay.stop()
        for editor in self._marked:
            clear_error(editor)
        self._marked = [editor for editor, _ in self._problems if editor]
        for editor, error in self._problems:
            if editor:
                show_error(editor, str(error))
        if self._problems:
            editor, error = self._problems[0]
            self._results.show_problem("" if editor and editor.isVisibleTo(self.form) else str(error))

    def _edited(self) -> None:
        self._error_delay.stop()
        self._drawing.stop()
        self._typing.start()

    def _dimension_edited(self) -> None:
        self._designs.deselect()
        self._edited()

    def _take(self, candidate: Candidate) -> None:
        if self._alive():
            self._step.resume()
            keys.write_spring(self._obj, candidate.report.spring)
            starting_values.set_targets(self._obj, candidate.report.spring)
            self._obj.StockPart = candidate.part
            self._dimensions.read(discard=True)
            self.update()

    def _turn_page(self, index: int) -> None:
        if self._typing.isActive():
            self.update()
        (self._requirements, self._dimensions)[index].hide()
        (self._dimensions, self._requirements)[index].show()
        if index and not self._designs.follow_best:
            self._requirements.follow_spring()
        if index and not self._requirements.write():
            self._designs.ask(keys.read_requirements(self._obj), self._requirements.held_keys())
        self._show_errors()

    def _frame(self) -> None:
        """Keep a new spring in view while it is all that there is to see."""
        size = max(self._obj.FreeLength.Value, self._obj.OutsideDiameter.Value)
        view = FreeCADGui.getDocument(self._obj.Document.Name).ActiveView
        alone = self._may_frame and len(self._obj.Document.Objects) == 1 and hasattr(view, "fitAll")
        if alone and not 0.6 * self._framed_size < size < 1.2 * self._framed_size:
            animated = view.isAnimationEnabled()
            view.setAnimationEnabled(False)
            if not self._framed_size:
                view.viewIsometric()
            view.fitAll()
            view.setAnimationEnabled(animated)
            self._framed_size = size

    def _widen(self) -> None:
        """FreeCAD's side panel starts too narrow for a number and its unit."""
        dock = self.form if self._open else None
        while dock and not isinstance(dock, QtGui.QDockWidget):
            dock = dock.parentWidget()
        wanted = self.form.fontMetrics().horizontalAdvance("0") * _WIDTH_IN_DIGITS
        if dock and dock.width() < wanted:
            FreeCADGui.getMainWindow().resizeDocks([dock], [wanted], QtCore.Qt.Horizontal)

    def _timer(self, milliseconds: int, action: Callable[[], None]) -> QtCore.QTimer:
        timer = QtCore.QTimer(self.form)
        timer.setSingleShot(True)
        timer.setInterval(milliseconds)
        timer.timeout.connect(action)
        return timer

    def _alive(self) -> bool:
        """False once the dialog has ended, or if a macro has deleted the spring."""
        try:
            return self._open and bool(self._obj.Name)
        except (ReferenceError, RuntimeError):
            return False

    def _stop(self) -> None:
        self._open = False
        self._typing.stop()
        self._error_delay.stop()
        self._drawing.stop()
        self._designs.search.cancel()

    def _lost(self) -> None:
        if self._open:
            self._stop()
            # Not from within FreeCAD's own signal.
            QtCore.QTimer.singleShot(0, self._step.forget)
            QtCore.QTimer.singleShot(0, FreeCADGui.Control.closeDialog)

    # FreeCAD calls these on a task panel.

    def open(self) -> None:
        QtCore.QTimer.singleShot(0, self._widen)
        self._frame()
        first = self._dimensions.editors["WireDiameter" if self._obj.WireShape == "round" else "WireWidth"]
        first.setFocus()
        first.selectAll()

    def getStandardButtons(self) -> QtGui.QDialogButtonBox.StandardButton:
        return QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel

    def accept(self) -> bool:
        if not self._alive():
            return self.reject()
        if self._typing.isActive():
            self.update()
        if self._designs.follow_best:  # the spring is the answer that is still to come
            with busy():
                self._designs.search.wait()
        if self._problems:
            editor = self._problems[0][0]
            if editor:
                self._tabs.setCurrentIndex(1 if self._requirements.isAncestorOf(editor) else 0)
            self._show_errors()
            if editor:
                editor.setFocus()
            return False
        self._stop()
        self._step.resume()
        self._obj.Document.recompute()
        if self._obj.Document.RecomputesFrozen:
            self._obj.recompute()
        self._step.commit()
        FreeCADGui.Control.closeDialog()
        return True

    def reject(self) -> bool:
        if self._open:
            self._stop()
            self._step.abort()
        FreeCADGui.Control.closeDialog()
        return True
