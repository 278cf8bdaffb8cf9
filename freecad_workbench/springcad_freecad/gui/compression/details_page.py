"""The dialog's third page: every figure and every finding, with the notes."""

from collections.abc import Iterator

from PySide import QtGui

from springcad.compression.rules.report import Report
from springcad.core.units import ANGLE, ENERGY, FORCE, FREQUENCY, LENGTH, MASS, NUMBER, RATE, STRESS
from springcad.wire.resolving import as_tuple
from springcad_freecad.gui.compression.figures_view import life_text
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.gui.fields.verdicts import FindingsList
from springcad_freecad.gui.fields.widgets import Note, Qt, Text, column
from springcad_freecad.key_labels import key_label
from springcad_freecad.objects.evaluation import Evaluation
from springcad_freecad.resources import translate


class DetailsPage(QtGui.QWidget):
    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self._notation = notation
        self._cells: list[tuple[Text, Text]] = []
        self._grid = QtGui.QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(0)
        self._points = Note()
        self._findings = FindingsList(notation)
        column(self, self._grid, self._points, self._findings)

    def show_result(self, result: Evaluation | None) -> None:
        if result is None:
            self._show_figures([])
            self._points.show_text("")
            self._findings.show_findings([])
        else:
            self._show_figures(list(self._figures(result.report)))
            self._points.show_text("\n".join(self._working_points(result.report)))
            self._findings.show_findings(result.findings)

    def _show_figures(self, figures: list[tuple[str, str]]) -> None:
        while len(self._cells) < len(figures):
            self._add_cell()
        blanks = [("", "")] * (len(self._cells) - len(figures))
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

    def _figures(self, report: Report) -> Iterator[tuple[str, str]]:
        spring = report.spring
        figures = report.figures
        is_linear = figures.linear_limit_load is None
        for caption, value, dimension in (
            (key_label("outside_diameter"), max(as_tuple(spring.outside_diameter)), LENGTH),
            (key_label("inside_diameter"), min(as_tuple(spring.inside_diameter)), LENGTH),
            (key_label("active_coils"), spring.active_coils, NUMBER),
            (key_label("total_coils"), spring.total_coils, NUMBER),
            (key_label("pitch"), figures.pitch, LENGTH),
            (translate("springcad", "Lead angle"), figures.lead_angle, ANGLE),
            (translate("springcad", "Index"), figures.index, NUMBER),
            (translate("springcad", "Mass"), figures.mass, MASS),
            (translate("springcad", "Load at solid"), figures.solid_load, FORCE),
            (translate("springcad", "Stress at solid"), figures.solid_stress, STRESS),
            (translate("springcad", "Stress limit"), figures.stress_limit, STRESS),
            (translate("springcad", "Stress margin"), report.stress_margin, NUMBER),
            (translate("springcad", "Energy"), report.energy, ENERGY),
            (translate("springcad", "Surge frequency"), figures.surge_frequency, FREQUENCY),
            (translate("springcad", "Linear down to"), figures.linear_limit_length, LENGTH),
            (translate("springcad", "Final rate"), None if is_linear else figures.final_rate, RATE),
            (key_label("fatigue_safety"), report.goodman and report.goodman.safety_factor, NUMBER),
        ):
            if value is not None:
                yield caption, self._notation.quantity(value, dimension)
        life = life_text(report, self._notation)
        if life:
            yield translate("springcad", "Life, cycles"), life

    def _working_points(self, report: Report) -> Iterator[str]:
        quantity = self._notation.quantity
        text = translate("springcad", "At {length}: load {load}, stress {stress}")
        if (report.requirements.quantity or 1) > 1:
            text = translate("springcad", "At {length}: load {load} on each spring, stress {stress}")
        for point in report.working_points:
            load = quantity(point.load, FORCE)
            if point.tolerance:
                load = f"{self._notation.number(point.load, FORCE)} ± {quantity(point.tolerance, FORCE, 3)}"
            yield text.format(
                length=quantity(point.length, LENGTH), load=load, stress=quantity(point.stress, STRESS)
            )
