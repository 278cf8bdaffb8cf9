"""The small parts that the dialogs are made of. None reads its text as markup."""

import html
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from springcad.core.units import LENGTH
from springcad_freecad.gui.notation import Notation
from springcad_freecad.units import user_unit, user_units

Qt = QtCore.Qt
SPACING = 3

_COLOURS = {
    "error": ("#b3261e", "#ff9088"),
    "warning": ("#8f5400", "#ffc25c"),
    "good": ("#1b6e36", "#7fd99a"),
    "accent": ("#1565c0", "#74b6ff"),
    "quiet": ("#555b63", "#b9bfc7"),
}


def colour(role: str) -> str:
    """A colour that reads on the theme. A style sheet shows only in the palette of a polished widget."""
    probe = QtGui.QLabel(FreeCADGui.getMainWindow())
    probe.ensurePolished()
    is_dark = probe.palette().color(QtGui.QPalette.WindowText).lightness() > 128
    probe.setParent(None)
    on_light, on_dark = _COLOURS[role]
    return on_dark if is_dark else on_light


def ink(role: str) -> QtGui.QColor:
    return QtGui.QColor(colour(role))


def small_font(widget: QtGui.QWidget) -> QtGui.QFont:
    font = widget.font()
    if font.pointSizeF() > 0:
        font.setPointSizeF(font.pointSizeF() * 0.88)
    return font


def current_notation() -> Notation:
    """From FreeCAD's units for the active document, and its setting for the format of numbers."""
    locale = QtCore.QLocale()
    decimal_mark = "," if locale.decimalPoint() == "," else "."
    return Notation(user_units(), user_unit(LENGTH), decimal_mark, locale.groupSeparator())


def as_tooltip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def column(parent: QtGui.QWidget | None = None, *parts: QtCore.QObject) -> QtGui.QBoxLayout:
    return _filled(QtGui.QVBoxLayout(parent) if parent else QtGui.QVBoxLayout(), parts)


def line(*parts: QtCore.QObject) -> QtGui.QBoxLayout:
    return _filled(QtGui.QHBoxLayout(), parts)


def _filled(layout: QtGui.QBoxLayout, parts: Iterable[QtCore.QObject]) -> QtGui.QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(SPACING)
    for part in parts:
        (layout.addLayout if isinstance(part, QtGui.QLayout) else layout.addWidget)(part)
    return layout


def shrink_to_fit(widget: QtGui.QWidget) -> None:
    """Let a widget take the width that there is, so that no text widens the task panel."""
    policy = widget.sizePolicy()
    policy.setHorizontalPolicy(QtGui.QSizePolicy.Ignored)
    policy.setHorizontalStretch(1)
    widget.setSizePolicy(policy)


class Text(QtGui.QLabel):
    def __init__(self, text: str = "", role: str | None = None) -> None:
        super().__init__()
        self.setTextFormat(Qt.PlainText)
        self.setText(text)
        self._role: str | None = None
        self.set_role(role)

    def set_role(self, role: str | None) -> None:
        if role != self._role:
            self._role = role
            self.setStyleSheet(
                f"QLabel {{ color: {colour(role)}; background: transparent; }}" if role else ""
            )


class Note(Text):
    """A paragraph that takes no room while it is empty."""

    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextSelectableByMouse)
        shrink_to_fit(self)
        self.hide()

    def show_text(self, text: str, role: str | None = None) -> None:
        self.setText(text)
        self.set_role(role)
        self.setVisible(bool(text))


class Choice(QtGui.QComboBox):
    """Shows labels and holds values. `edited` is for the user's changes alone."""

    edited = QtCore.Signal()

    def __init__(self, name: str, options: Mapping[Any, str], tooltip: str = "") -> None:
        super().__init__()
        self.setObjectName(name)
        self.setToolTip(as_tooltip(tooltip))
        self.setFocusPolicy(Qt.StrongFocus)
        self.setMaxVisibleItems(20)
        shrink_to_fit(self)
        self.show_options(options)
        self.currentIndexChanged.connect(self._changed)

    def show_options(self, options: Mapping[Any, str]) -> None:
        self.blockSignals(True)
        self.values = list(options)
        self.clear()
        self.addItems(list(options.values()))
        self.blockSignals(False)

    def value(self) -> Any:
        return self.values[self.currentIndex()]

    def show_value(self, value: object, label: str | None = None) -> None:
        self.blockSignals(True)
        if value not in self.values:
            self.values.append(value)
            self.addItem(label or str(value))
        self.setCurrentIndex(self.values.index(value))
        self.blockSignals(False)

    def is_set(self) -> bool:
        """The first choice is the usual one."""
        return self.currentIndex() > 0

    def show_default(self, text: str) -> None:
        """Name the choice that stands for no value."""
        self.setItemText(self.values.index(None), text)

    def mark(self, bad: bool) -> None:
        mark(self, "QComboBox", bad)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()

    def wheelEvent(self, event: QtCore.QEvent) -> None:
        event.ignore()  # scrolling the panel must not change the spring

    def _changed(self, index: int) -> None:
        self.edited.emit()


def mark(widget: QtGui.QWidget, kind: str, bad: bool) -> None:
    if bad != bool(widget.styleSheet()):
        height = widget.height() if bad and widget.isVisible() else 0
        widget.setStyleSheet(f"{kind} {{ border: 2px solid {colour('error')}; }}" if bad else "")
        widget.setMinimumHeight(height)


def button(name: str, text: str, action: Callable[[], None], tooltip: str = "") -> QtGui.QToolButton:
    """Unlike a push button, it never takes the Enter key from OK."""
    made = QtGui.QToolButton()
    made.setObjectName(name)
    made.setText(text)
    made.setToolTip(as_tooltip(tooltip))
    made.clicked.connect(lambda *_: action())
    return made


def link(name: str, text: str, action: Callable[[], None]) -> QtGui.QToolButton:
    """A button that is no higher than a line of text."""
    made = button(name, text, action)
    made.setStyleSheet(
        "QToolButton { border: none; background: transparent; padding: 0; margin: 0; "
        f"color: {colour('accent')}; }} QToolButton:focus {{ text-decoration: underline; }}"
        f"QToolButton:disabled {{ color: {colour('quiet')}; }}"
    )
    return made


class Scroller(QtGui.QScrollArea):
    """Scrolls up and down, without a frame or a background of its own."""

    def __init__(self, *parts: QtCore.QObject) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QtGui.QFrame.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.NoFocus)
        shrink_to_fit(self)
        self.setMinimumHeight(1)
        content = QtGui.QWidget()
        column(content, *parts).addStretch()
        self.setWidget(content)
        for widget in (self, self.viewport(), content):
            widget.setObjectName("scroller")
        self.setStyleSheet("#scroller { background: transparent; border: none; }")


def bring_into_view(widget: QtGui.QWidget, unless_hiding: QtGui.QWidget | None = None) -> None:
    """As much of it as fits, from its top."""
    area = widget
    while area and not isinstance(area, Scroller):
        area = area.parentWidget()
    if area:
        for _ in range(3):  # each pass lays out one more level of what has just been shown
            QtGui.QApplication.sendPostedEvents(None, QtCore.QEvent.LayoutRequest)
        for y in (widget.height(), 0):
            area.ensureVisible(0, widget.mapTo(area.widget(), QtCore.QPoint(0, y)).y(), 0, SPACING)
        if unless_hiding and area.widget().isAncestorOf(unless_hiding):
            bring_into_view(unless_hiding)


def chain_tabs(page: QtGui.QWidget) -> None:
    """Let the Tab key follow the layout, whatever the order in which the fields were made."""
    for first, second in pairwise(_tab_stops(page.layout())):
        QtGui.QWidget.setTabOrder(first, second)


def _tab_stops(layout: QtGui.QLayout) -> Iterator[QtGui.QWidget]:
    for item in map(layout.itemAt, range(layout.count())):
        widget = item.widget()
        if inner := item.layout() or (widget and widget.layout()):
            yield from _tab_stops(inner)
        elif widget and widget.focusPolicy() & Qt.TabFocus:
            yield widget


class Row(QtGui.QWidget):
    """A caption, which may be a choice, and its editors. What is wrong with one is said below them.

    A further text among the `parts` is the caption of the editor after it. Widths are in digits.
    """

    def __init__(self, *parts: str | QtGui.QWidget, widths: tuple[int, ...] = (19,)) -> None:
        super().__init__()
        self.widgets = [Text(part) if isinstance(part, str) else part for part in parts]
        self.caption = self.widgets[0]
        captions = [self.caption, *(part for part in self.widgets[1:] if isinstance(part, Text))]
        for caption, width in zip(captions, widths, strict=False):
            caption.setSizePolicy(QtGui.QSizePolicy.Fixed, QtGui.QSizePolicy.Preferred)
            caption.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * width)
            if isinstance(caption, Text):
                caption.setWordWrap(True)
        for caption, editor in pairwise(self.widgets):
            if isinstance(caption, Text):
                caption.setIndent(0 if caption is self.caption else 2 * SPACING)
                editor.setAccessibleName(editor.accessibleName() or caption.text())
        self.problem = Note()
        self.problem.setObjectName("problem")
        column(self, line(*self.widgets), self.problem)

    def follow_editors(self) -> None:
        """Hide the captions of hidden editors, and the row if all are."""
        for caption, editor in pairwise(self.widgets[1:]):
            if isinstance(caption, Text):
                caption.setVisible(not editor.isHidden())
        self.setVisible(any(not widget.isHidden() for widget in self.widgets[1:]))


class Fold(QtGui.QWidget):
    """Rows that stay out of sight until they are asked for, with a `button` that `folds` lays out."""

    def __init__(self, title: str, *parts: QtCore.QObject) -> None:
        super().__init__()
        self._title, self._count = title, 0
        self.button = link("fold", "", self._toggle)
        column(self, Text(title, "accent"), *parts)
        self.set_open(False)

    def set_open(self, is_open: bool) -> None:
        self.setHidden(not is_open)
        self.show_count(self._count)

    def show_count(self, count: int) -> None:
        """How many of its fields are set, so that none acts unseen."""
        self._count = count
        self.button.setText(
            f"{'▸' if self.isHidden() else '▾'} {self._title}{f' ({count})' if count else ''}"
        )

    def _toggle(self) -> None:
        self.set_open(self.isHidden())
        if not self.isHidden():
            bring_into_view(self)


def folds(*parts: Fold, beside: QtGui.QWidget | None = None) -> QtGui.QBoxLayout:
    """Their buttons share one line."""
    buttons = line(*(fold.button for fold in parts))
    if beside:
        buttons.addWidget(beside, 1)
    else:
        buttons.addStretch()
    return column(None, buttons, *parts)


def show_error(editor: QtGui.QWidget, message: str) -> None:
    """Mark an editor, say why below it, and unfold it."""
    editor.mark(True)
    row = parent = editor.parentWidget()
    row.problem.show_text(message, "error")
    while parent := parent.parentWidget():
        if isinstance(parent, Fold):
            parent.set_open(True)
    if editor.hasFocus():
        bring_into_view(row)


def clear_error(editor: QtGui.QWidget) -> None:
    editor.mark(False)
    editor.parentWidget().problem.show_text("")
