"""The catalogue of stock springs and how it is read. FreeCAD's settings remember the last one."""

import json
from contextlib import suppress
from pathlib import Path

import FreeCAD
from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.core.units import Units
from springcad.stock.catalog import preview_catalog, read_catalog
from springcad.stock.stock_spring import StockSpring
from springcad_freecad.evaluation import collecting_warnings
from springcad_freecad.gui import file_dialogs
from springcad_freecad.gui.columns_dialog import ColumnsDialog
from springcad_freecad.gui.widgets import Choice, Qt, as_tooltip, button, line
from springcad_freecad.resources import translate
from springcad_freecad.units import in_freecad

_NAME_IN_DIGITS = 16


class CatalogChoice(QtGui.QWidget):
    """`springs` is None if the table cannot be read. `notes` then say why, and else what was assumed."""

    changed = QtCore.Signal()

    def __init__(self, units: Units) -> None:
        super().__init__()
        self._shown_units = units
        self.springs: list[StockSpring] | None = None
        self.notes: list[str] = []
        self._path: Path | None = None
        self._columns: dict[str, str] = {}
        self._encoding: str | None = None
        self._browse = button("browse", "…", self._choose)
        choices = {None: translate("springcad", "Units as given"), "mm": "mm, N", "in": "in, lbf"}
        tooltip = translate("springcad", "The units of the catalogue's columns that name none.")
        self._units = Choice("catalog_units", choices, tooltip)
        self._units.edited.connect(self._read)
        tooltip = translate("springcad", "Say what each column holds, and choose the file's encoding.")
        mapping = button("columns", translate("springcad", "Columns…"), self._map_columns, tooltip)
        self.setLayout(line(self._browse, self._units, mapping))

    def open(self) -> bool:
        """Read the last catalogue, or else ask for one. False if there is none."""
        if not self._path:
            self._recall()
            (self._read if self._path else self._choose)()
        return self._path is not None

    def _choose(self) -> None:
        kinds = {translate("springcad", "Tables"): ("csv", "xlsx", "tsv", "txt")}
        if path := file_dialogs.choose_to_open(translate("springcad", "Open a catalogue"), kinds):
            if path != self._path:  # what was said of one table is wrong for another
                self._path, self._columns, self._encoding = path, {}, None
                self._units.show_value(None)
            self._read()

    def _map_columns(self) -> None:
        dialog = ColumnsDialog(self._path or Path(), self._columns, self._encoding, self._shown_units)
        if dialog.exec_():
            self._columns, self._encoding = dialog.columns, dialog.encoding.value()
            self._read()
        dialog.deleteLater()

    def _read(self) -> None:
        path = self._path or Path()
        width = self.fontMetrics().horizontalAdvance("0") * _NAME_IN_DIGITS
        self._browse.setText(
            self.fontMetrics().elidedText(path.name, Qt.ElideMiddle, width).replace("&", "&&")
        )
        tooltip = translate("springcad", "{path}. Click to open another catalogue.")
        self._browse.setToolTip(as_tooltip(tooltip.format(path=path)))
        with file_dialogs.busy(), in_freecad(self._shown_units):
            try:
                with collecting_warnings() as self.notes:
                    self.springs = read_catalog(
                        path, units=self._units.value(), columns=self._columns, encoding=self._encoding
                    )
                self._remember()
            except SpringError as error:
                self.springs, self.notes = None, [str(error)]
        self.notes = [note.replace(str(path), path.name) for note in self.notes]  # the tooltip has the folder
        self.changed.emit()

    def _remember(self) -> None:
        kept = [str(self._path), self._units.value(), self._encoding, self._columns, self._headers()]
        FreeCAD.ParamGet(file_dialogs.SETTINGS).SetString("Catalog", json.dumps(kept))

    def _recall(self) -> None:
        with suppress(ValueError, TypeError):  # none is kept, or it can no longer be read
            kept = json.loads(FreeCAD.ParamGet(file_dialogs.SETTINGS).GetString("Catalog"))
            path, units, self._encoding, self._columns, headers = kept
            if Path(path).is_file():
                self._path = Path(path)
                self._units.show_value(units)
                # Columns are kept by their numbers, which mean nothing once the file is laid out anew.
                columns, self._columns = self._columns, {}
                self._columns = columns if headers == self._headers(columns) else {}

    def _headers(self, columns: dict[str, str] | None = None) -> list[str]:
        if not (columns := columns or self._columns):
            return []
        preview = preview_catalog(self._path or "", columns=columns, encoding=self._encoding)
        return [column.header for column in preview.columns]
