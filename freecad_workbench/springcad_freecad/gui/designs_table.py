"""The ranked designs, or the stock springs of a catalogue, that meet the requirements."""

from functools import partial
from pathlib import Path

from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.core.findings import Level
from springcad.core.units import FORCE, LENGTH, RATE, Units
from springcad.files.catalog import read_catalog
from springcad.model.requirements import Requirements
from springcad.model.resolve import as_tuple
from springcad.stock.stock_spring import StockSpring
from springcad_freecad.evaluation import collecting_warnings
from springcad_freecad.gui import file_dialogs
from springcad_freecad.gui.search import Candidate, Outcome, Search, find
from springcad_freecad.gui.widgets import (
    Choice,
    Note,
    Qt,
    as_tooltip,
    colour,
    column,
    line,
    shrink_to_fit,
)
from springcad_freecad.resources import translate
from springcad_freecad.units import in_freecad, number_text, user_unit, user_units

_ROWS_IN_SIGHT = 4


class DesignsTable(QtGui.QWidget):
    picked = QtCore.Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.follow_best = False  # whether each new best design is picked unasked
        self.candidates: list[Candidate] = []
        self._question: tuple[Requirements, dict[str, object]] | None = None
        self._path: Path | None = None
        self._catalog: list[StockSpring] | None = None
        self._catalog_notes: list[str] = []
        self.search = Search(self)
        self.search.finished.connect(self._show)
        sources = {
            False: translate("springcad", "Made to order"),
            True: translate("springcad", "From a catalogue"),
        }
        self._source = Choice(
            "source", sources, translate("springcad", "Design a spring, or find one in stock.")
        )
        self._source.edited.connect(self._source_changed)
        units = {None: translate("springcad", "Units as given"), "mm": "mm, N", "in": "in, lbf"}
        tooltip = translate("springcad", "The units of the catalogue's columns that name none.")
        self._units = Choice("catalog_units", units, tooltip)
        self._units.edited.connect(self._read_catalog)
        self._browse = QtGui.QToolButton()
        self._browse.setText("…")
        self._browse.setObjectName("browse")
        self._browse.clicked.connect(self._choose_catalog)
        self.table = _make_table()
        self.table.itemSelectionChanged.connect(self._selected)
        self.note, self._reasons = Note(), Note()
        column(self, line(self._source, self._units, self._browse), self.table, self._reasons, self.note)
        self._refresh()

    def ask(self, requirements: Requirements, held: dict[str, object]) -> None:
        if self._question != (requirements, held):
            self._question = (requirements, held)
            self._refresh()

    def deselect(self) -> None:
        """The spring is no longer one of these rows."""
        self.follow_best = False
        self.table.clearSelection()

    def _source_changed(self) -> None:
        if self._source.value() and not self._path:
            self._choose_catalog()
        self._refresh()

    def _choose_catalog(self) -> None:
        kinds = {translate("springcad", "Tables"): ("csv", "xlsx", "tsv", "txt")}
        if path := file_dialogs.choose_to_open(translate("springcad", "Open a catalogue"), kinds):
            self._path = path
            self._browse.setToolTip(as_tooltip(str(path)))
            self._read_catalog()
        elif not self._path:
            self._source.show_value(False)

    @in_freecad()
    def _read_catalog(self) -> None:
        units: Units | None = self._units.value()
        try:
            with file_dialogs.busy(), collecting_warnings() as notes:
                self._catalog = read_catalog(self._path or "", units=units)
            self._catalog_notes = notes
        except SpringError as error:
            self._catalog, self._catalog_notes = None, [str(error)]
        self._refresh()

    def _refresh(self) -> None:
        stock = self._source.value()
        for widget in (self._units, self._browse):
            widget.setVisible(stock)
        self.search.cancel()
        if stock and self._catalog is None:
            self._show(Outcome(problem=" ".join(self._catalog_notes)))
        elif not self._question or not (self._question[0].loads or self._question[0].rate):
            self._show(Outcome())
            self.note.show_text(
                translate("springcad", "Give a load or a rate, and the springs that do it are listed."),
                "quiet",
            )
        else:
            self.table.setEnabled(False)  # its rows answer the last question
            if self.table.isHidden():
                self.note.show_text(translate("springcad", "Searching…"), "quiet")
            self.search.start(partial(find, *self._question, self._catalog if stock else None, user_units()))

    def _show(self, outcome: Outcome) -> None:
        self.candidates = list(outcome.candidates)
        stock = self._source.value()
        self.table.blockSignals(True)
        self.table.clearSelection()
        self.table.setRowCount(len(self.candidates))
        self.table.setColumnHidden(0, not stock)
        for row, candidate in enumerate(self.candidates):
            for place, item in enumerate(_items(candidate)):
                self.table.setItem(row, place, item)
        self.table.blockSignals(False)
        self.table.setEnabled(True)
        self.table.setVisible(bool(self.candidates))
        self._reasons.show_text("")
        notes = list(self._catalog_notes) if stock else []
        notes += outcome.notes
        met = bool(self.candidates) and self.candidates[0].report.ok
        self.note.show_text(outcome.problem or " ".join(notes), "error" if outcome.problem else "warning")
        if met and self.follow_best:
            self.table.selectRow(0)

    @in_freecad()
    def _selected(self) -> None:
        rows = self.table.selectionModel().selectedRows()
        candidate = self.candidates[rows[0].row()] if rows else None
        self._reasons.show_text("")
        if candidate:
            derived = [f.message for f in candidate.report.findings if f.code.startswith("stock-")]
            self._reasons.show_text(
                " ".join(candidate.reasons or derived), "error" if candidate.reasons else "quiet"
            )
            self.follow_best = True
            self.picked.emit(candidate)


def _make_table() -> QtGui.QTableWidget:
    length = user_unit(LENGTH)
    headers = [
        (translate("springcad", "Part"), translate("springcad", "The catalogue's part number")),
        (translate("springcad", "Wire"), length),
        (translate("springcad", "OD"), translate("springcad", "Outside diameter") + f", {length}"),
        (translate("springcad", "Free"), translate("springcad", "Free length") + f", {length}"),
        (translate("springcad", "Coils"), translate("springcad", "Active coils")),
        (translate("springcad", "Rate"), user_unit(RATE)),
        (
            translate("springcad", "Loads"),
            translate("springcad", "The loads that it gives") + f", {user_unit(FORCE)}",
        ),
        (translate("springcad", "Material"), ""),
    ]
    table = QtGui.QTableWidget(0, len(headers))
    table.setObjectName("designs")
    for place, (title, tooltip) in enumerate(headers):
        table.setHorizontalHeaderItem(place, QtGui.QTableWidgetItem(title))
        table.horizontalHeaderItem(place).setToolTip(as_tooltip(tooltip))
    table.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)
    table.setSelectionBehavior(QtGui.QAbstractItemView.SelectRows)
    table.setSelectionMode(QtGui.QAbstractItemView.SingleSelection)
    table.setHorizontalScrollMode(QtGui.QAbstractItemView.ScrollPerPixel)
    table.setTabKeyNavigation(False)
    table.setShowGrid(False)
    table.setWordWrap(False)
    height = table.fontMetrics().height() + 4
    table.verticalHeader().hide()
    table.verticalHeader().setMinimumSectionSize(height)
    table.verticalHeader().setDefaultSectionSize(height)
    header = table.horizontalHeader()
    header.setMinimumSectionSize(height)
    header.setHighlightSections(False)
    header.setSectionResizeMode(QtGui.QHeaderView.ResizeToContents)
    header.setSectionResizeMode(len(headers) - 1, QtGui.QHeaderView.Stretch)
    # Some dark themes hardly show which row is selected.
    table.setStyleSheet("QTableView::item:selected { background: #1f6fc5; color: white; }")
    table.setFixedHeight((_ROWS_IN_SIGHT + 2) * height + 6)
    shrink_to_fit(table)
    return table


@in_freecad()
def _items(candidate: Candidate) -> list[QtGui.QTableWidgetItem]:
    report = candidate.report
    spring, wire = report.spring, report.spring.wire
    sides = [wire.width] if wire.is_round else [wire.width, wire.thickness]
    texts = [
        candidate.part,
        " × ".join(number_text(side, LENGTH) for side in sides),
        " : ".join(number_text(diameter, LENGTH) for diameter in as_tuple(spring.outside_diameter)),
        number_text(spring.free_length, LENGTH),
        f"{spring.active_coils:.4g}",
        number_text(report.figures.rate, RATE, 3),
        " / ".join(number_text(point.load, FORCE, 3) for point in report.working_points),
        spring.material.title,
    ]
    warnings = [finding.message for finding in report.findings if finding.level is Level.WARNING]
    items = [QtGui.QTableWidgetItem(text) for text in texts]
    if candidate.reasons:
        items[0].setText(f"✕ {candidate.part}")
    ink = QtGui.QColor(colour("error")) if candidate.reasons else None
    for place, item in enumerate(items):
        item.setToolTip(as_tooltip(" ".join(candidate.reasons or warnings)))
        if 0 < place < len(items) - 1:
            item.setTextAlignment(Qt.AlignCenter)
        if ink:
            item.setForeground(ink)
    items[-1].setToolTip(as_tooltip(spring.material.title))
    return items
