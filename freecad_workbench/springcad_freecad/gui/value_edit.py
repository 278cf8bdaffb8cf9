"""A field for one key. FreeCAD's own spin box would round 0.125 to 0.13."""

import math
from contextlib import suppress
from typing import Any

from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.core.keys import Key
from springcad.core.messages import Message
from springcad.core.quantities import split_tolerance
from springcad.core.units import NUMBER
from springcad_freecad.evaluation import collecting_warnings
from springcad_freecad.gui.notation import Notation
from springcad_freecad.gui.widgets import Choice, Qt, as_tooltip, mark, shrink_to_fit, worded_in

_STEPS = {Qt.Key_Up: 1, Qt.Key_Down: -1}


class ValueEdit(QtGui.QLineEdit):
    """Takes what a spring file takes, and sums, in the user's `notation`. The arrow keys step it.

    With a `blank` text it may be left empty, and shows that text then. The ± of `50 ± 5` goes to the
    `tolerance_field`.
    """

    edited = QtCore.Signal()

    def __init__(
        self, name: str, key: Key, notation: Notation, blank: str | None = None, tooltip: str | None = None
    ) -> None:
        super().__init__()
        self.key, self.optional, self._notation = key, blank is not None, notation
        self.tolerance_field: ValueEdit | None = None
        self._notes: list[str] = []
        self.setObjectName(name)
        self.setPlaceholderText(blank or "")
        self.help = tooltip or key.help
        self.setToolTip(as_tooltip(self.help))
        shrink_to_fit(self)
        # A value that was shown is kept in full, however many of its digits fit.
        self._shown: tuple[str, object] | None = None
        self.textChanged.connect(self._changed)
        self.editingFinished.connect(self._tidy)

    def value(self) -> Any:
        """In mm, N and MPa; None if it is empty. Raises SpringError."""
        text = self.text().strip()
        if self._shown and text == self._shown[0]:
            return self._shown[1]
        if not text:
            if self.optional:
                return None
            raise SpringError(Message("dialog.empty-field"), self.key.name)
        with worded_in(self._notation), collecting_warnings() as self._notes:
            return self._notation.read(text, self.key)

    def formula(self) -> str | None:
        text = self.text().strip()
        return text[1:].strip() if text.startswith("=") else None

    def show_value(self, value: object) -> None:
        """Text that already means this value stays as it was typed."""
        with suppress(SpringError):
            if _same(self.value(), value):
                return
        self._show(value)

    def show_formula(self, formula: str, value: object, keep_text: bool) -> None:
        if not keep_text:
            self._set_text(f"={formula}")
        self.setToolTip(as_tooltip(f"{formula} = {self._text_for(value)}"))

    def is_set(self) -> bool:
        return bool(self.text().strip())

    def show_default(self, text: str) -> None:
        self.setPlaceholderText(text)

    def mark(self, bad: bool) -> None:
        mark(self, "QLineEdit", bad)

    def keyPressEvent(self, event: QtCore.QEvent) -> None:
        if event.key() not in _STEPS or not self.key.dimension:
            super().keyPressEvent(event)
            return
        with suppress(SpringError):
            if isinstance(value := self.value(), float) and value > 0:
                self.setText(self._text_for(self._stepped(value, _STEPS[event.key()])))

    def _stepped(self, value: float, direction: int) -> float:
        """By the second digit, or by a quarter of a coil."""
        dimension = self.key.dimension or NUMBER
        number = self._notation.to_shown(value, dimension)
        step = 10 ** (math.floor(math.log10(number) + direction * 1e-9) - 1)
        if self.key.name.endswith("coils"):
            step = 0.25
        steps = math.floor(direction * number / step + 1e-6) + 1
        return self._notation.from_shown(direction * steps * step, dimension)

    def _text_for(self, value: object) -> str:
        if value is None or isinstance(value, str):
            text = value or ""
            return (
                text.replace(".0%", "%").replace(".", self._notation.marks.decimal)
                if self.key.dimension
                else text
            )
        entries = tuple(value) if isinstance(value, tuple | list) else (value,)
        return self._notation.in_full(entries, self.key.dimension or NUMBER)

    def _show(self, value: object) -> None:
        self._set_text(self._text_for(value))
        self._shown = (self.text(), value) if value is not None else None
        self.setToolTip(as_tooltip(self.help))

    def _set_text(self, text: str) -> None:
        if text != self.text():
            self.blockSignals(True)
            self.setText(text)
            self.setCursorPosition(0)
            self.blockSignals(False)

    def _tidy(self) -> None:
        if self.key.dimension:
            with suppress(SpringError):
                value = self.value()
                if self._notes and not self._tolerance():
                    self.parentWidget().problem.show_text(" ".join(self._notes), "warning")
                self._show(value)

    def _tolerance(self) -> str | None:
        return split_tolerance(self.text())[1] if self.tolerance_field and self.formula() is None else None

    def _changed(self, text: str) -> None:
        self._shown = None
        if self._notes and not self.styleSheet():
            self.parentWidget().problem.show_text("")
        self._notes = []
        if self.tolerance_field and (tolerance := self._tolerance()):
            self.tolerance_field.setText(tolerance)
        self.edited.emit()


Editor = ValueEdit | Choice


def _same(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-12)
    return bool(first == second)
