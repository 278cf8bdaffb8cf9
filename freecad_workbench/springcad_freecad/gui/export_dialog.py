"""The choices for exporting a model, with the findings for printing it."""

import FreeCAD
import FreeCADGui
from PySide import QtGui

from springcad.checks.findings import Finding, Level
from springcad.core.errors import SpringError
from springcad.core.keys import Given, quantity_key
from springcad.core.units import ANGLE, LENGTH
from springcad.geometry.stations import mesh_tolerance
from springcad.geometry.supports.sizes import DEFAULT_NOZZLE
from springcad.kinds import DEFAULT_KIND, kind_of
from springcad.printing.advice import NOZZLE_KEY, printing_advice
from springcad.printing.printer import Process, process_limits
from springcad_freecad.gui.fields.rows import Row, clear_error, show_error
from springcad_freecad.gui.fields.value_edit import ValueEdit
from springcad_freecad.gui.fields.verdicts import FindingsList
from springcad_freecad.gui.fields.widgets import Choice, Note, as_tooltip, column, current_notation, worded_in
from springcad_freecad.objects.evaluation import evaluate
from springcad_freecad.resources import translate

FORMATS = {"STEP": ("step", "stp"), "STL": ("stl",), "3MF": ("3mf",)}
_TOLERANCE_KEY = quantity_key("tolerance", "", LENGTH, 1e-9, 1e6)


class ExportDialog(QtGui.QDialog):
    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        self._result = evaluate(obj)
        self._kind = kind_of(self._result.report).name
        notation = current_notation()
        self._notation = notation
        super().__init__(FreeCADGui.getMainWindow())
        self.setWindowTitle(translate("springcad", "Export the spring"))
        self.format = Choice("format", {name: name for name in FORMATS})
        self.tolerance = ValueEdit(
            "tolerance",
            _TOLERANCE_KEY,
            notation,
            "",
            translate("springcad", "The greatest distance of the mesh from the true surface."),
        )
        self._for_print = QtGui.QCheckBox(translate("springcad", "Prepare for 3D printing"))
        self._for_print.setObjectName("for_print")
        processes = {
            Process.FDM: translate("springcad", "Filament (FDM)"),
            Process.SLS: translate("springcad", "Powder (SLS, MJF)"),
            Process.RESIN: translate("springcad", "Resin"),
        }
        self._process = Choice("process", processes)
        self._process.show_value(process_limits(self._result.report.spring.material).process)
        self._nozzle = ValueEdit("nozzle", NOZZLE_KEY, notation, notation.quantity(DEFAULT_NOZZLE, LENGTH))
        self._supports = QtGui.QCheckBox(translate("springcad", "Add breakaway supports"))
        self._supports.setObjectName("supports")
        tooltip = translate("springcad", "Thin walls under the coils, to break away after printing.")
        self._supports.setToolTip(as_tooltip(tooltip))
        self._supports.toggled.connect(lambda *_: self._refresh())
        self._state = Note()
        self._findings = FindingsList(notation)
        self._buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        layout = column(
            self,
            Row(translate("springcad", "Format"), self.format),
            Row(translate("springcad", "Mesh tolerance"), self.tolerance),
            self._for_print,
            Row(translate("springcad", "Process"), self._process),
            Row(translate("springcad", "Nozzle"), self._nozzle),
            self._supports,
            self._state,
            self._findings,
        )
        layout.addStretch()
        layout.addWidget(self._buttons)
        layout.setContentsMargins(12, 12, 12, 12)
        layout.setSpacing(8)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self._for_print.toggled.connect(self._print_toggled)
        self.format.edited.connect(self._format_changed)
        for editor in (self.tolerance, self._process, self._nozzle):
            editor.edited.connect(self._refresh)
        self._refresh()

    @property
    def for_print(self) -> bool:
        return self._for_print.isChecked()

    def options(self) -> Given:
        """Return the keywords for `export_model`."""
        mesh = self.format.value() != "STEP"
        return {
            "for_print": self.for_print,
            "tolerance": self.tolerance.value() if mesh else None,
            "supports": self._has_supports(),
            "nozzle": self._nozzle.value() if self._is_fdm() else None,
        }

    def _is_fdm(self) -> bool:
        return self.for_print and self._process.value() is Process.FDM

    def _offers_supports(self) -> bool:
        """Only a compression spring stands on its end."""
        return self._is_fdm() and self._kind == DEFAULT_KIND

    def _has_supports(self) -> bool:
        return self._offers_supports() and self._supports.isChecked()

    def _print_toggled(self, checked: bool) -> None:
        if checked and self.format.value() == "STEP":
            self.format.show_value("3MF")
        self._refresh()

    def _format_changed(self) -> None:
        if self.format.value() == "STEP":
            self._for_print.setChecked(False)
        self._refresh()

    def _refresh(self) -> None:
        usual = mesh_tolerance(self._result.sweep, None, self.for_print)
        self.tolerance.show_default(self._notation.quantity(usual, LENGTH, 2))
        self.tolerance.parentWidget().setVisible(self.format.value() != "STEP")
        self._process.parentWidget().setVisible(self.for_print)
        self._nozzle.parentWidget().setVisible(self._is_fdm())
        self._supports.setVisible(self._offers_supports())
        with worded_in(self._notation):
            is_good = all([self._check(self.tolerance), self._check(self._nozzle)])
            self._findings.show_findings(self._find(self.options()["nozzle"]) if is_good else [])
        self._buttons.button(QtGui.QDialogButtonBox.Ok).setEnabled(is_good)
        self._state.show_text(self._describe())
        self.layout().activate()
        width = max(self.width() if self.isVisible() else 0, self.fontMetrics().averageCharWidth() * 64)
        self.resize(width, self.layout().totalHeightForWidth(width))

    def _check(self, editor: ValueEdit) -> bool:
        """Mark a field that is in use and bad. Return whether it is good."""
        clear_error(editor)
        if not editor.isVisibleTo(self):
            return True
        try:
            value = editor.value()
            if editor is self.tolerance:
                mesh_tolerance(self._result.sweep, value)
        except SpringError as error:
            show_error(editor, str(error))
            return False
        editor.say_notes()
        return True

    def _find(self, nozzle: float | None) -> list[Finding]:
        """Return what to know of the file. The check of a metal spring says nothing of its print."""
        spring = self._result.report.spring
        checked = [finding for finding in self._result.findings if finding.level is not Level.INFO]
        if not self.for_print:
            return checked
        advice = printing_advice(spring, self._process.value(), nozzle, self._has_supports())
        if spring.material.is_polymer:
            return checked + advice
        return advice

    def _describe(self) -> str:
        result = self._result
        length = getattr(result.report.spring, "free_length", None)
        text = translate("springcad", "The free spring.")
        if length:
            text = translate("springcad", "The free spring, {length} long.")
            text = text.format(length=self._notation.quantity(length, LENGTH))
        if self.for_print and self._kind == DEFAULT_KIND:
            return f"{text} " + translate("springcad", "Its closed coils are fused, and its tips blunt.")
        if self.for_print or not result.load:
            return text
        shown = {
            "compression": (translate("springcad", "The spring as shown: compressed to {place}."), LENGTH),
            "extension": (translate("springcad", "The spring as shown: extended to {place}."), LENGTH),
            "torsion": (translate("springcad", "The spring as shown: wound up by {place}."), ANGLE),
        }
        text, dimension = shown[self._kind]
        return text.format(place=self._notation.quantity(result.position, dimension))
