"""The main figures: the length, the load and the stress at both ends of the stroke, and three more."""

import math

from PySide import QtGui

from springcad.compression.rules.report import Report
from springcad.core.units import ENERGY, FORCE, LENGTH, RATE, STRESS, show_number
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.gui.fields.widgets import Qt, Text, as_tooltip, bold_text, shrink_to_fit, small_font
from springcad_freecad.key_labels import key_label
from springcad_freecad.resources import translate

_OF_AN_END = ("length", "load", "stress")
_OF_THE_SPRING = ("rate", "solid_length", "life")


class FiguresView(QtGui.QWidget):
    """The stroke is the working cycle that the verdict is about."""

    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self._notation = notation
        self._captions: dict[str, Text] = {}
        self._values: dict[str, Text] = {}
        shrink_to_fit(self)
        grid = QtGui.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(8)
        for place, name in enumerate(_OF_AN_END):
            grid.addWidget(self._caption(name), 0, place)
            grid.addWidget(self._value(f"start_{name}"), 1, place)
            grid.addWidget(self._value(name), 2, place)
        for row, name in enumerate(_OF_THE_SPRING):
            caption = self._caption(name)
            caption.setAlignment(Qt.AlignRight | Qt.AlignVCenter)
            grid.addWidget(caption, row, len(_OF_AN_END))
            grid.addWidget(self._value(name), row, len(_OF_AN_END) + 1)

    def show_report(self, report: Report) -> None:
        longer, shorter = report.case.cycle
        self._show_end("start_", report, float(longer))
        self._show_end("", report, float(shorter))
        self._show_captions(report)
        quantity = self._notation.quantity
        self._values["rate"].setText(quantity(report.figures.rate, RATE))
        self._values["solid_length"].setText(quantity(report.figures.solid_length, LENGTH))
        is_cycled = report.goodman or len(report.working_points) > 1
        life = life_text(report, self._notation)
        if is_cycled and life:
            self._captions["life"].setText(translate("springcad", "Life, cycles"))
            self._values["life"].setText(life)
        else:
            self._captions["life"].setText(translate("springcad", "Energy"))
            self._values["life"].setText(quantity(report.energy, ENERGY, 3))

    def clear(self) -> None:
        for value in self._values.values():
            value.setText("–")
            value.setToolTip("")
            value.set_role(None)

    def _show_captions(self, report: Report) -> None:
        count = report.requirements.quantity or 1
        texts = {
            "length": translate("springcad", "Length"),
            "load": translate("springcad", "Load"),
            "stress": translate("springcad", "Stress"),
            "rate": key_label("rate"),
            "solid_length": key_label("solid_length"),
        }
        if report.figures.stress_limit:
            texts["stress"] = translate("springcad", "Stress, of limit")
        if report.figures.linear_limit_load is not None:
            texts["rate"] = translate("springcad", "Initial rate")
        if count > 1:
            texts["load"] = translate("springcad", "Load, all {count}").format(count=count)
            texts["rate"] = translate("springcad", "{rate}, each").format(rate=texts["rate"])
        for name, text in texts.items():
            self._captions[name].setText(text)

    def _show_end(self, prefix: str, report: Report, length: float) -> None:
        figures = report.figures
        quantity = self._notation.quantity
        load = figures.load_at(length)
        self._values[f"{prefix}length"].setText(self._length_text(report, length))
        self._values[f"{prefix}load"].setText(quantity(load * (report.requirements.quantity or 1), FORCE))
        self._show_stress(self._values[f"{prefix}stress"], figures.stress_at(load), figures.stress_limit)

    def _length_text(self, report: Report, length: float) -> str:
        text = self._notation.quantity(length, LENGTH)
        if math.isclose(length, report.spring.free_length):
            return translate("springcad", "{length}, free").format(length=text)
        if math.isclose(length, report.figures.solid_length):
            return translate("springcad", "{length}, solid").format(length=text)
        return text

    def _show_stress(self, label: Text, stress: float, limit: float | None) -> None:
        text = self._notation.quantity(stress, STRESS)
        tooltip = ""
        if limit:
            text = f"{text}, {100 * stress / limit:.0f} %"
            tooltip = translate("springcad", "The stress limit is {stress}.")
            tooltip = tooltip.format(stress=self._notation.quantity(limit, STRESS))
        label.setText(text)
        label.setToolTip(as_tooltip(tooltip))
        label.set_role("warning" if limit and stress > limit else None)

    def _caption(self, name: str) -> Text:
        self._captions[name] = Text(role="quiet")
        self._captions[name].setFont(small_font(self))
        return self._captions[name]

    def _value(self, name: str) -> Text:
        self._values[name] = bold_text(f"result_{name}")
        return self._values[name]


def life_text(report: Report, notation: Notation) -> str:
    """Return the estimated cycles, or "" if there is no estimate."""
    if report.life is None:
        return ""
    cycles = show_number(max(report.life, 1), 2, "down")
    if report.life >= 1e6:
        cycles = translate("springcad", "{number} million").format(
            number=notation.number(float(cycles) / 1e6)
        )
    if report.life_is_lower_bound:
        return f"> {cycles}"
    return cycles
