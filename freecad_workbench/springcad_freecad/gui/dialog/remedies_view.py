"""Why no spring meets the requirements, and the changes that would give one."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide import QtCore, QtGui

from springcad.search.errors import Remedy
from springcad_freecad.gui.fields.widgets import Note, column, line, link
from springcad_freecad.resources import translate

Changes = Mapping[str, object]


class RemediesView(QtGui.QWidget):
    chosen = QtCore.Signal(object)

    def __init__(self, can_apply: Callable[[Changes], bool]) -> None:
        super().__init__()
        self._can_apply = can_apply
        self._rows: list[QtGui.QWidget] = []
        column(self).setSpacing(0)
        self.hide()

    def show_remedies(self, remedies: Sequence[Remedy]) -> None:
        for row in self._rows:
            row.hide()
            row.setParent(None)
        self._rows = [self._row(number, remedy) for number, remedy in enumerate(remedies, 1)]
        for row in self._rows:
            self.layout().addWidget(row)
        self.setVisible(bool(remedies))

    def _row(self, number: int, remedy: Remedy) -> QtGui.QWidget:
        apply = link(f"remedy{number}", translate("springcad", "Apply"), partial(self._choose, remedy))
        row = QtGui.QWidget()
        words = Note()
        row.setLayout(line(apply, words))
        row.layout().setAlignment(apply, QtCore.Qt.AlignTop)
        text = remedy.message
        if not self._can_apply(remedy.changes):
            apply.setEnabled(False)
            text = translate("springcad", "In the model: {remedy}").format(remedy=text)
        words.show_text(text)
        return row

    def _choose(self, remedy: Remedy) -> None:
        self.chosen.emit(remedy.changes)
