"""A field for one key. FreeCAD's own spin box would round 0.125 to 0.13."""

import math
import re
from contextlib import suppress
from typing import Any

from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.core.keys import Key
from springcad.core.messages import Message
from springcad.core.units import NUMBER, show_number
from springcad_freecad.gui.widgets import Choice, Qt, as_tooltip, mark, shrink_to_fit
from springcad_freecad.units import user_unit, user_units

_BARE = re.compile(r"[-+±\d\s.,/:;¼-¾⅐-⅞]*[\d.,¼-¾⅐-⅞](?:[eE][-+]?\d+)?")
_STEPS = {Qt.Key_Up: 1, Qt.Key_Down: -1}


class ValueEdit(QtGui.QLineEdit):
    """Takes what a spring file takes, with bare numbers in the user's unit. The arrow keys step it.

    With a `blank` text it may be left empty, and shows that text then.
    """

    edited = QtCore.Signal()

    def __init__(self, name: str, key: Key, blank: str | None = None, tooltip: str | None = None) -> None:
        super().__init__()
        self.key, self.optional = key, blank is not None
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
        if self.key.dimension and _BARE.fullmatch(text):
            text = f"{text} {user_unit(self.key.dimension)}".strip()
        return self.key.parse(text, self.key.name, user_units())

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
        number = dimension.to_unit(value, user_unit(dimension))
        step = 10 ** (math.floor(math.log10(number) + direction * 1e-9) - 1)
        if self.key.name.endswith("coils"):
            step = 0.25
        steps = math.floor(direction * number / step + 1e-6) + 1
        return dimension.from_unit(direction * steps * step, user_unit(dimension))

    def _text_for(self, value: object) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        dimension = self.key.dimension or NUMBER
        unit = user_unit(dimension)
        entries = value if isinstance(value, tuple | list) else [value]
        return (
            f"{' : '.join(_all_digits(dimension.to_unit(entry, unit)) for entry in entries)} {unit}".strip()
        )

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
                self._show(self.value())

    def _changed(self, text: str) -> None:
        self._shown = None
        self.edited.emit()


Editor = ValueEdit | Choice


def _same(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-12)
    return bool(first == second)


def _all_digits(number: float) -> str:
    """A number that someone typed has an end; one from a conversion is cut at six digits."""
    text = show_number(number, 10)
    return text if math.isclose(float(text), number, rel_tol=1e-13) else show_number(number, 6)
