"""Saying by hand what each column of a catalogue holds."""

from pathlib import Path

import FreeCADGui
from PySide import QtGui

from springcad.core.errors import SpringError
from springcad.core.units import Units
from springcad.files.table.layout import ColumnPreview
from springcad.files.text import ENCODINGS
from springcad.stock.catalog import CATALOG_KEYS, preview_catalog
from springcad_freecad.evaluation import collecting_warnings
from springcad_freecad.gui.rows import Row, Scroller
from springcad_freecad.gui.widgets import Choice, Note, Text, column, shrink_to_fit
from springcad_freecad.key_labels import key_label
from springcad_freecad.resources import translate
from springcad_freecad.units import in_freecad


class ColumnsDialog(QtGui.QDialog):
    """`columns` is for `read_catalog`, and holds only those that the user has set."""

    def __init__(self, path: Path, columns: dict[str, str], encoding: str | None, units: Units) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setWindowTitle(translate("springcad", "Columns of the catalogue"))
        self._path, self.columns, self._units = path, dict(columns), units
        self.encoding = Choice("encoding", {None: "", **ENCODINGS})
        self.encoding.show_value(encoding)
        self.encoding.edited.connect(self._read)
        self._problem, self._sheet, self._holder = Note(), QtGui.QWidget(), column()
        buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._encoding_row = Row(translate("springcad", "Encoding"), self.encoding)
        layout = column(self, self._encoding_row, self._problem, Scroller(self._holder), buttons)
        layout.setContentsMargins(12, 12, 12, 12)
        layout.setSpacing(8)
        self.resize(self.fontMetrics().horizontalAdvance("0") * 100, self.fontMetrics().height() * 28)
        self._read()

    def _read(self) -> None:
        self._sheet.setParent(None)
        self._sheet = QtGui.QWidget()
        self._holder.addWidget(self._sheet)
        self.encoding.show_default(translate("springcad", "Recognised by itself"))
        with in_freecad(self._units), collecting_warnings():
            try:
                preview = preview_catalog(self._path, columns=self.columns, encoding=self.encoding.value())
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
        keys = dict(sorted(((key, key_label(key)) for key in CATALOG_KEYS), key=lambda entry: entry[1]))
        meaning = Choice(f"column{found.number}", {"": translate("springcad", "Not used"), **keys})
        meaning.show_value(found.key)
        unit = Choice(f"column{found.number}_unit", {"": translate("springcad", "As given")})
        header = Text(" ".join(found.header.split()), None if found.key else "warning")

        def offer_units(chosen: str) -> None:
            dimension = CATALOG_KEYS[meaning.value()].dimension if meaning.value() else None
            names = (chosen, dimension.metric, dimension.inch) if dimension else ()
            unit.show_options(
                {"": translate("springcad", "As given")} | {name: name for name in names if name}
            )
            unit.show_value(chosen if dimension else "")
            unit.setEnabled(unit.count() > 1)

        def keep() -> None:
            named = f"{meaning.value()} ({unit.value()})" if unit.value() else meaning.value()
            self.columns[str(found.number)] = named
            header.set_role(None if named else "warning")

        offer_units(found.unit)
        meaning.edited.connect(lambda: offer_units(""))
        meaning.edited.connect(keep)
        unit.edited.connect(keep)
        return [header, Text(" | ".join(found.samples), "quiet"), meaning, unit]
