"""The ranked designs, or the stock springs of a catalogue, that meet the requirements."""

from collections.abc import Callable
from functools import partial

from PySide import QtCore, QtGui

from springcad.core.units import FORCE, LENGTH, NUMBER, RATE
from springcad.model.resolve import as_tuple
from springcad_freecad.gui import verdicts
from springcad_freecad.gui.catalog_choice import CatalogChoice
from springcad_freecad.gui.notation import Notation
from springcad_freecad.gui.remedies_view import Changes, RemediesView
from springcad_freecad.gui.rows import bring_into_view
from springcad_freecad.gui.search import Candidate, Outcome, Question, Search, find
from springcad_freecad.gui.widgets import (
    Choice,
    Note,
    Qt,
    as_tooltip,
    column,
    ink,
    shrink_to_fit,
    small_font,
    worded_in,
)
from springcad_freecad.key_labels import key_label
from springcad_freecad.resources import translate

_MOST_ROWS_IN_SIGHT = 6
_PART, _FINDINGS = 0, 9  # columns


class DesignsTable(QtGui.QWidget):
    picked = QtCore.Signal(object)

    def __init__(self, notation: Notation, can_apply: Callable[[Changes], bool]) -> None:
        super().__init__()
        self.follow_best = False  # whether each new best design is picked unasked
        self.candidates: list[Candidate] = []
        self.has_conflict = False
        self._notation = notation
        self._question: Question | None = None
        self._is_answerable = False
        self.search = Search(self)
        self.search.finished.connect(self._show)
        self.search.progressed.connect(self._show_progress)
        sources = {
            False: translate("springcad", "Made to order"),
            True: translate("springcad", "From a catalogue"),
        }
        self.source = Choice(
            "source", sources, translate("springcad", "Design a spring, or find one in stock.")
        )
        self.source.edited.connect(self._source_changed)
        self._catalog = CatalogChoice(notation.units)
        self._catalog.changed.connect(self._refresh)
        self.table = _make_table(notation)
        self.table.itemSelectionChanged.connect(self._selected)
        self.note, self._reasons, self._remedies = Note(), Note(), RemediesView(can_apply)
        self.remedy_chosen = self._remedies.chosen
        column(self, self._catalog, self.table, self._reasons, self.note, self._remedies)
        self._refresh()

    def ask(self, question: Question) -> None:
        """Search, unless this was asked last. Bad requirements raise SpringError."""
        self._is_answerable = question.is_answerable()
        is_new = self._question is None or self._question.essence() != question.essence()
        self._question = question
        if is_new:
            self._refresh()

    def deselect(self) -> None:
        """The spring is no longer one of these rows."""
        self.follow_best = False
        self.table.clearSelection()

    def _source_changed(self) -> None:
        if self.source.value() and not self._catalog.open():
            self.source.show_value(False)
        self._refresh()

    def _refresh(self) -> None:
        is_stock = self.source.value()
        self._catalog.setVisible(is_stock)
        self.search.cancel()
        if is_stock and self._catalog.springs is None:
            self._show(Outcome(problem=" ".join(self._catalog.notes)))
            bring_into_view(self)
        elif not self._question or not self._is_answerable:
            self._show(Outcome())
            text = translate("springcad", "Give a load or a rate, and the springs that do it are listed.")
            self.note.show_text(text, "quiet")
        else:
            for answer in (self.table, self._remedies):  # to the last question
                answer.setEnabled(False)
            if self.table.isHidden() and self._remedies.isHidden():
                self.note.show_text(translate("springcad", "Searching…"), "quiet")
            springs = self._catalog.springs if is_stock else None
            self.search.start(partial(find, self._question, springs, self._notation))

    def _show_progress(self, share: float) -> None:
        text = translate("springcad", "Searching… {percent:.0f} %")
        self.note.show_text(text.format(percent=100 * share), "quiet")

    def _show(self, outcome: Outcome) -> None:
        self.candidates, self.has_conflict = list(outcome.candidates), bool(outcome.remedies)
        is_stock, table = self.source.value(), self.table
        table.blockSignals(True)
        table.clearSelection()
        table.setRowCount(len(self.candidates))
        table.setColumnHidden(_PART, not is_stock)
        with worded_in(self._notation):
            for row, candidate in enumerate(self.candidates):
                for place, item in enumerate(_items(candidate, self._notation)):
                    table.setItem(row, place, item)
        table.blockSignals(False)
        table.fit_rows()
        table.setVisible(bool(self.candidates))
        self._remedies.show_remedies(outcome.remedies)
        for answer in (table, self._remedies):
            answer.setEnabled(True)
        self._reasons.show_text("")
        notes = list(outcome.notes)
        if is_stock:
            notes += self._catalog.notes
        self.note.show_text(outcome.problem or " ".join(notes), "error" if outcome.problem else "warning")
        if self.candidates and self.candidates[0].report.ok and self.follow_best:
            table.selectRow(0)

    def _selected(self) -> None:
        rows = self.table.selectionModel().selectedRows()
        candidate = self.candidates[rows[0].row()] if rows else None
        self._reasons.show_text("")
        if candidate:
            with worded_in(self._notation):
                derived = [f.message for f in candidate.report.findings if f.code.startswith("stock-")]
            self._reasons.show_text(
                " ".join(candidate.reasons or derived), "error" if candidate.reasons else "quiet"
            )
            self.follow_best = True
            self.picked.emit(candidate)


class _Table(QtGui.QTableWidget):
    """As high as its rows, with the last column in whatever width is left."""

    def fit_rows(self) -> None:
        header, last = self.horizontalHeader(), self.columnCount() - 1
        self.resizeColumnsToContents()
        rest = self.viewport().width() - header.length() + header.sectionSize(last)
        least = self.fontMetrics().horizontalAdvance("0") * 9
        header.resizeSection(last, max(rest, least))
        rows = min(self.rowCount(), _MOST_ROWS_IN_SIGHT) * self.verticalHeader().defaultSectionSize()
        bar = self.horizontalScrollBar().sizeHint().height() if rest < least else 0
        self.setFixedHeight(header.sizeHint().height() + rows + bar + 2 * self.frameWidth())

    def resizeEvent(self, event: QtCore.QEvent) -> None:
        super().resizeEvent(event)
        self.fit_rows()


def _make_table(notation: Notation) -> _Table:
    length = notation.unit(LENGTH)
    margin = translate("springcad", "The stress limit over the greatest working stress. Over 1 is safe.")
    headers = [
        (translate("springcad", "Part"), "", translate("springcad", "The catalogue's part number")),
        (translate("springcad", "Wire"), length, key_label("wire_diameter")),
        (translate("springcad", "OD"), length, key_label("outside_diameter")),
        (translate("springcad", "Free"), length, key_label("free_length")),
        (translate("springcad", "Solid"), length, key_label("solid_length")),
        (translate("springcad", "Active\ncoils"), "", key_label("active_coils")),
        (key_label("rate"), notation.unit(RATE), translate("springcad", "Of one spring")),
        (
            key_label("loads"),
            notation.unit(FORCE),
            translate("springcad", "The loads that all the springs really give"),
        ),
        (translate("springcad", "Stress\nmargin"), "", margin),
        ("", "", translate("springcad", "Errors and warnings. Point at a row to read them.")),
        (key_label("material"), "", ""),
    ]
    table = _Table(0, len(headers))
    table.setObjectName("designs")
    table.setFont(small_font(table))
    for place, (title, unit, tooltip) in enumerate(headers):
        table.setHorizontalHeaderItem(place, QtGui.QTableWidgetItem(f"{title}\n{unit}".strip()))
        table.horizontalHeaderItem(place).setToolTip(as_tooltip(tooltip))
    table.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)
    table.setSelectionBehavior(QtGui.QAbstractItemView.SelectRows)
    table.setSelectionMode(QtGui.QAbstractItemView.SingleSelection)
    table.setHorizontalScrollMode(QtGui.QAbstractItemView.ScrollPerPixel)
    table.setTabKeyNavigation(False)
    table.setShowGrid(False)
    table.setWordWrap(False)
    height = table.fontMetrics().height() + 2
    table.verticalHeader().hide()
    table.verticalHeader().setMinimumSectionSize(height)
    table.verticalHeader().setDefaultSectionSize(height)
    header = table.horizontalHeader()
    header.setMinimumSectionSize(height)
    header.setFont(table.font())
    header.moveSection(_FINDINGS, 0)
    header.setHighlightSections(False)
    # Some dark themes hardly show which row is selected.
    table.setStyleSheet("QTableView::item:selected { background: #1f6fc5; color: white; }")
    shrink_to_fit(table)
    return table


def _items(candidate: Candidate, notation: Notation) -> list[QtGui.QTableWidgetItem]:
    report, number = candidate.report, notation.number
    spring, wire = report.spring, report.spring.wire
    sides = [wire.width] if wire.is_round else [wire.width, wire.thickness]
    remarks = candidate.reasons or [finding.message for finding in verdicts.serious(report.findings)]
    sign, role = verdicts.gravest_sign(report.findings)
    count = report.requirements.quantity or 1
    loads = [count * point.load for point in report.working_points]
    texts = [
        candidate.part,
        " × ".join(number(side, LENGTH) for side in sides),
        " : ".join(number(diameter, LENGTH) for diameter in as_tuple(spring.outside_diameter)),
        number(spring.free_length, LENGTH),
        number(report.figures.solid_length, LENGTH, 3),
        number(spring.active_coils),
        number(report.figures.rate, RATE, 3),
        " / ".join(number(load, FORCE, 3) for load in loads),
        number(report.stress_margin, NUMBER, 3) if report.stress_margin else "–",
        sign,
        spring.material.title,
    ]
    items = [QtGui.QTableWidgetItem(text) for text in texts]
    for item in items:
        item.setToolTip(as_tooltip(" ".join(remarks)))
    for item in items[1:-1]:
        item.setTextAlignment(Qt.AlignCenter)
    for item in items if candidate.reasons else [items[_FINDINGS]]:
        item.setForeground(ink(role or "quiet"))
    items[-1].setToolTip(as_tooltip(spring.material.title))
    return items
