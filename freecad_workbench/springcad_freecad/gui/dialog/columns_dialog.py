"""Saying by hand what each column of a catalogue holds."""

from pathlib import Path
from typing import NamedTuple

import FreeCADGui
from PySide import QtGui

from springcad.core.errors import SpringError
from springcad.core.storage.text import ENCODINGS
from springcad.files.table.layout import ColumnPreview, Preview
from springcad.kind import Kind
from springcad.stock.catalog import preview_catalog
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.gui.fields.rows import Row, Scroller
from springcad_freecad.gui.fields.widgets import Choice, Note, Text, column, shrink_to_fit, worded_in
from springcad_freecad.key_labels import key_label
from springcad_freecad.notes import collecting_notes
from springcad_freecad.resources import translate


class TableChoice(NamedTuple):
    """A table, and what the user has said of it. `columns` holds only those that were set by hand."""

    path: Path
    kind: Kind
    columns: dict[str, str]
    encoding: str | None = None
    sheet: str | None = None

    def preview(self) -> Preview:
        return preview_catalog(
            self.path, columns=self.columns, encoding=self.encoding, sheet=self.sheet, kind=self.kind.name
        )


class ColumnsDialog(QtGui.QDialog):
    def __init__(self, table: TableChoice, notation: Notation) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setWindowTitle(translate("springcad", "Columns of the catalogue"))
        self._table = table
        self._columns = dict(table.columns)
        self._notation = notation
        self.encoding = Choice("encoding", {None: "", **ENCODINGS})
        self.encoding.show_value(table.encoding)
        self.encoding.edited.connect(self._read)
        self._problem = Note()
        self._sheet = QtGui.QWidget()
        self._holder = column()
        buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._encoding_row = Row(translate("springcad", "Encoding"), self.encoding)
        layout = column(self, self._encoding_row, self._problem, Scroller(self._holder), buttons)
        layout.setContentsMargins(12, 12, 12, 12)
        layout.setSpacing(8)
        self.resize(self.fontMetrics().horizontalAdvance("0") * 100, self.fontMetrics().height() * 28)
        self._read()

    def chosen(self) -> TableChoice:
        """Return the table with the columns and the encoding as they are set now."""
        return self._table._replace(columns=self._columns, encoding=self.encoding.value())

    def _read(self) -> None:
        self._sheet.setParent(None)
        self._sheet = QtGui.QWidget()
        self._holder.addWidget(self._sheet)
        self.encoding.show_default(translate("springcad", "Recognised by itself"))
        with worded_in(self._notation), collecting_notes():
            try:
                preview = self.chosen().preview()
            except SpringError as error:
                self._problem.show_text(str(error), "error")
                return
        self._problem.show_text("")
        self._encoding_row.setVisible(bool(preview.encoding))
        if not self.encoding.value():
            found = ENCODINGS.get(preview.encoding, preview.encoding)
            self.encoding.show_default(
                translate("springcad", "Recognised: {encoding}").format(encoding=found)
            )
        self._show_columns(preview)

    def _show_columns(self, preview: Preview) -> None:
        grid = QtGui.QGridLayout(self._sheet)
        grid.setContentsMargins(0, 0, 0, 0)
        titles = {
            translate("springcad", "Header"): 5,
            translate("springcad", "First values"): 5,
            translate("springcad", "Meaning"): 5,
            translate("springcad", "Unit"): 3,
        }
        for place, (title, share) in enumerate(titles.items()):
            grid.addWidget(Text(title, "accent"), 0, place)
            grid.setColumnStretch(place, share)
        for row, found_column in enumerate(preview.columns, 1):
            for place, widget in enumerate(self._widgets(found_column)):
                shrink_to_fit(widget)
                grid.addWidget(widget, row, place)

    def _widgets(self, found: ColumnPreview) -> list[QtGui.QWidget]:
        known = self._table.kind.catalogs().table.keys
        keys = {key: key_label(key) for key in sorted(known, key=key_label)}
        meaning = Choice(f"column{found.number}", {"": translate("springcad", "Not used"), **keys})
        meaning.show_value(found.key)
        unit = Choice(f"column{found.number}_unit", {"": translate("springcad", "As given")})
        header = Text(" ".join(found.header.split()), None if found.key else "warning")

        def offer_units(chosen: str) -> None:
            dimension = meaning.value() and known[meaning.value()].dimension
            options = {"": translate("springcad", "As given")}
            if dimension:
                options |= {name: name for name in (chosen, dimension.metric, dimension.inch) if name}
            unit.show_options(options)
            unit.show_value(chosen if chosen in options else "")
            unit.setEnabled(unit.count() > 1)

        def keep() -> None:
            named = f"{meaning.value()} ({unit.value()})" if unit.value() else meaning.value()
            self._columns[str(found.number)] = named
            header.set_role(None if named else "warning")

        offer_units(found.unit)
        meaning.edited.connect(lambda: offer_units(""))
        meaning.edited.connect(keep)
        unit.edited.connect(keep)
        return [header, Text(" | ".join(found.samples), "quiet"), meaning, unit]
