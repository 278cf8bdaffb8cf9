"""The dialog's third page: every figure and every finding, with the notes."""

from PySide import QtGui

from springcad.core.units import NUMBER
from springcad.kind import AnyReport
from springcad_freecad.gui.dialog.kind_dialog import KindDialog
from springcad_freecad.gui.dialog.readings import Reading, known_readings, life_reading
from springcad_freecad.gui.fields.verdicts import FindingsList
from springcad_freecad.gui.fields.widgets import Note, Qt, Text, column
from springcad_freecad.key_labels import key_label
from springcad_freecad.objects.evaluation import Evaluation
from springcad_freecad.resources import translate


class DetailsPage(QtGui.QWidget):
    def __init__(self, dialog: KindDialog) -> None:
        super().__init__()
        self._dialog = dialog
        self._cells: list[tuple[Text, Text]] = []
        self._grid = QtGui.QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(0)
        self._points = Note()
        self._findings = FindingsList(dialog.notation)
        column(self, self._grid, self._points, self._findings)

    def show_result(self, result: Evaluation | None) -> None:
        if result is None:
            self._show_figures([])
            self._points.show_text("")
            self._findings.show_findings([])
        else:
            self._show_figures(self._figures(result.report))
            self._points.show_text("\n".join(self._working_points(result.report)))
            self._findings.show_findings(result.findings)

    def _show_figures(self, figures: list[Reading]) -> None:
        while len(self._cells) < len(figures):
            self._add_cell()
        blanks = [Reading("", "")] * (len(self._cells) - len(figures))
        for cell, texts in zip(self._cells, figures + blanks, strict=True):
            for label, text in zip(cell, texts, strict=True):
                label.setText(text)
                label.setVisible(bool(text))

    def _add_cell(self) -> None:
        """Add a caption and its value. Two of them share a row."""
        row, side = divmod(len(self._cells), 2)
        cell = (Text(role="quiet"), Text())
        for offset, label in enumerate(cell):
            label.setTextInteractionFlags(Qt.TextSelectableByMouse)
            label.setMinimumWidth(1)
            self._grid.addWidget(label, row, 2 * side + offset)
        self._cells.append(cell)

    def _figures(self, report: AnyReport) -> list[Reading]:
        notation = self._dialog.notation
        safety = report.goodman and report.goodman.safety_factor
        fatigue = known_readings([(key_label("fatigue_safety"), safety, NUMBER)], notation)
        life = life_reading(report, notation)
        return [*self._dialog.details(report), *fatigue, *filter(None, [life])]

    def _working_points(self, report: AnyReport) -> list[str]:
        lines = self._dialog.point_lines(report)
        if lines and (report.requirements.quantity or 1) > 1:
            return [translate("springcad", "For each spring:"), *lines]
        return lines
