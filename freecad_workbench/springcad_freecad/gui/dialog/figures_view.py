"""The main figures: the position, the load and the stress at both ends of the stroke, and three more."""

from PySide import QtGui

from springcad.core.units import STRESS
from springcad.kind import AnyReport
from springcad_freecad.gui.dialog.kind_dialog import KindDialog
from springcad_freecad.gui.dialog.readings import End, Stroke
from springcad_freecad.gui.fields.widgets import Qt, Text, as_tooltip, bold_text, shrink_to_fit, small_font
from springcad_freecad.resources import translate

# The names of the labels. For a torsion spring the length is an angle, and only a compression spring's
# travel is limited by its solid length.
_OF_AN_END = ("length", "load", "stress")
_OF_THE_SPRING = ("rate", "solid_length", "life")


class FiguresView(QtGui.QWidget):
    def __init__(self, dialog: KindDialog) -> None:
        super().__init__()
        self._dialog = dialog
        self._captions: dict[str, Text] = {}
        self._values: dict[str, Text] = {}
        shrink_to_fit(self)
        grid = QtGui.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(6)
        for place, name in enumerate(_OF_AN_END):
            grid.addWidget(self._caption(name), 0, place)
            grid.addWidget(self._value(f"start_{name}"), 1, place)
            grid.addWidget(self._value(name), 2, place)
        for row, name in enumerate(_OF_THE_SPRING):
            caption = self._caption(name)
            caption.setAlignment(Qt.AlignRight | Qt.AlignVCenter)
            grid.addWidget(caption, row, len(_OF_AN_END))
            grid.addWidget(self._value(name), row, len(_OF_AN_END) + 1)

    def show_report(self, report: AnyReport) -> None:
        count = report.requirements.quantity or 1
        stroke = self._dialog.stroke(report)
        self._show_end("start_", stroke.start, count)
        self._show_end("", stroke.end, count)
        for name, reading in zip(_OF_THE_SPRING, self._dialog.main_readings(report), strict=True):
            self._captions[name].setText(reading.caption)
            self._values[name].setText(reading.text)
        self._show_captions(stroke, count)

    def clear(self) -> None:
        for value in self._values.values():
            value.setText("–")
            value.setToolTip("")
            value.set_role(None)

    def _show_captions(self, stroke: Stroke, count: int) -> None:
        form = self._dialog.loads
        texts = {"length": form.position_word, "load": form.word}
        texts["stress"] = stroke.place or translate("springcad", "Stress")
        if stroke.end.limit:
            texts["stress"] = translate("springcad", "{stress}, of limit").format(stress=texts["stress"])
        if count > 1:
            texts["load"] = translate("springcad", "{load}, all {count}").format(load=form.word, count=count)
            texts["rate"] = translate("springcad", "{rate}, each").format(rate=self._captions["rate"].text())
        for name, text in texts.items():
            self._captions[name].setText(text)

    def _show_end(self, prefix: str, end: End, count: int) -> None:
        quantity = self._dialog.notation.quantity
        self._values[f"{prefix}length"].setText(end.position)
        self._values[f"{prefix}load"].setText(quantity(count * end.load, self._dialog.loads.dimension))
        text = quantity(end.stress, STRESS)
        tooltip = ""
        if end.limit:
            text = f"{text}, {100 * end.stress / end.limit:.0f} %"
            tooltip = translate("springcad", "The stress limit is {stress}.")
            tooltip = tooltip.format(stress=quantity(end.limit, STRESS))
        label = self._values[f"{prefix}stress"]
        label.setText(text)
        label.setToolTip(as_tooltip(tooltip))
        label.set_role("warning" if end.limit and end.stress > end.limit else None)

    def _caption(self, name: str) -> Text:
        self._captions[name] = Text(role="quiet")
        self._captions[name].setFont(small_font(self))
        return self._captions[name]

    def _value(self, name: str) -> Text:
        self._values[name] = bold_text(f"result_{name}")
        return self._values[name]
