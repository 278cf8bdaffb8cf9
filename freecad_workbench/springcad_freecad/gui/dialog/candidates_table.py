"""A table with a row for each candidate: its verdict's sign, its part number and a kind's own columns."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide import QtCore, QtGui

from springcad.kind import AnyReport
from springcad_freecad.gui.dialog.search import Candidate
from springcad_freecad.gui.fields import verdicts
from springcad_freecad.gui.fields.widgets import Qt, as_tooltip, ink, shrink_to_fit, small_font
from springcad_freecad.resources import translate

_MOST_LINES_IN_SIGHT = 6
_LAST_COLUMN_IN_DIGITS = 9  # at least
_PART_COLUMN = 0


class Column(NamedTuple):
    """`text` gives the cell of one design."""

    title: str
    unit: str
    tooltip: str
    text: Callable[[AnyReport], str]


class CandidatesTable(QtGui.QTableWidget):
    """It is as high as its rows, and the last of the `columns` takes whatever width is left."""

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__(0, len(columns) + 2)
        self._columns = columns
        self.setObjectName("designs")
        self.setFont(small_font(self))
        self.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)
        self.setSelectionBehavior(QtGui.QAbstractItemView.SelectRows)
        self.setSelectionMode(QtGui.QAbstractItemView.SingleSelection)
        self.setHorizontalScrollMode(QtGui.QAbstractItemView.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.ElideNone)  # which would drop a pair's second line
        # Some dark themes hardly show which row is selected.
        self.setStyleSheet("QTableView::item:selected { background: #1f6fc5; color: white; }")
        shrink_to_fit(self)
        self._make_headers()

    def show_candidates(self, candidates: Sequence[Candidate], with_parts: bool) -> None:
        self.blockSignals(True)
        self.clearSelection()
        self.setRowCount(len(candidates))
        self.setColumnHidden(_PART_COLUMN, not with_parts)
        for row, candidate in enumerate(candidates):
            for place, item in enumerate(self._items(candidate)):
                self.setItem(row, place, item)
            lines = 1 + max(self.item(row, place).text().count("\n") for place in range(self.columnCount()))
            self.setRowHeight(row, lines * self.verticalHeader().defaultSectionSize())
        self.blockSignals(False)
        self._fit_rows()
        self.setVisible(bool(candidates))

    def resizeEvent(self, event: QtCore.QEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _make_headers(self) -> None:
        titles = [(translate("springcad", "Part"), translate("springcad", "The catalogue's part number"))]
        titles += [(f"{column.title}\n{column.unit}".strip(), column.tooltip) for column in self._columns]
        titles.append(("", translate("springcad", "The verdict. Point at a row to read why.")))
        for place, (title, tooltip) in enumerate(titles):
            item = QtGui.QTableWidgetItem(title)
            item.setToolTip(as_tooltip(tooltip))
            self.setHorizontalHeaderItem(place, item)
        height = self.fontMetrics().height() + 2
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(height)
        self.verticalHeader().setDefaultSectionSize(height)
        header = self.horizontalHeader()
        header.setMinimumSectionSize(height)
        header.setFont(self.font())
        header.setHighlightSections(False)
        header.moveSection(len(titles) - 1, 0)  # the sign comes first

    def _items(self, candidate: Candidate) -> list[QtGui.QTableWidgetItem]:
        report = candidate.report
        remarks = candidate.reasons or [finding.message for finding in verdicts.serious(report.findings)]
        sign = verdicts.gravest_sign(report.findings)
        texts = [candidate.part, *(column.text(report) for column in self._columns), sign.text]
        items = [QtGui.QTableWidgetItem(text) for text in texts]
        _, *figures, last, signed = items
        for item in items:
            item.setToolTip(as_tooltip(" ".join(remarks)))
            if item is signed or candidate.reasons:
                item.setForeground(ink(sign.role or "quiet"))
        for item in (*figures, signed):
            item.setTextAlignment(Qt.AlignCenter)
        last.setToolTip(as_tooltip(last.text()))  # which may be cut short
        return items

    def _fit_rows(self) -> None:
        header = self.horizontalHeader()
        last = len(self._columns)
        self.resizeColumnsToContents()
        rest = self.viewport().width() - header.length() + header.sectionSize(last)
        least = self.fontMetrics().horizontalAdvance("0") * _LAST_COLUMN_IN_DIGITS
        header.resizeSection(last, max(rest, least))
        height = header.sizeHint().height() + 2 * self.frameWidth()
        rows = self.verticalHeader()
        height += min(rows.length(), _MOST_LINES_IN_SIGHT * rows.defaultSectionSize())
        if rest < least:
            height += self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(height)
