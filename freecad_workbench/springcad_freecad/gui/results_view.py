"""What stays in sight at the foot of the dialog: the verdict, the main figures, the sketch and the curve."""

from collections.abc import Sequence

from PySide import QtCore, QtGui

from springcad.core.findings import Finding, Level
from springcad.core.units import ENERGY, FORCE, LENGTH, RATE, STRESS, show_number
from springcad.rules import Report
from springcad_freecad.evaluation import Evaluation
from springcad_freecad.gui.curve_view import CurveView
from springcad_freecad.gui.notation import Notation
from springcad_freecad.gui.rows import Scroller
from springcad_freecad.gui.sketch import Sketch
from springcad_freecad.gui.widgets import (
    Note,
    Text,
    as_tooltip,
    column,
    line,
    shrink_to_fit,
    small_font,
    worded_in,
)
from springcad_freecad.key_labels import key_label
from springcad_freecad.resources import translate

SIGNS = {Level.ERROR: ("✕", "error"), Level.WARNING: ("▲", "warning"), Level.INFO: ("•", None)}
_TILES = ("rate", "solid_length", "load", "stress", "life")
# Shares of the panel's height.
_CURVE_SHARE, _FINDINGS_SHARE = 0.2, 0.115


class FindingsList(QtGui.QWidget):
    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self._notation = notation
        self._notes: list[Note] = []
        column(self)

    def show_findings(self, findings: Sequence[Finding]) -> None:
        while len(self._notes) < len(findings):
            self._notes.append(Note())
            self.layout().addWidget(self._notes[-1])
        with worded_in(self._notation):
            for note, finding in zip(self._notes, findings, strict=False):
                sign, role = SIGNS[finding.level]
                note.show_text(f"{sign} {finding.message}", role)
        for note in self._notes[len(findings) :]:
            note.show_text("")
        self.setVisible(bool(findings))


class ResultsView(QtGui.QWidget):
    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self._notation, self._room = notation, 0
        tiles = QtGui.QWidget()
        shrink_to_fit(tiles)
        grid = QtGui.QGridLayout(tiles)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(12)
        self._tiles: dict[str, tuple[Text, Text]] = {}
        for place, name in enumerate(_TILES):
            caption, value = Text(role="quiet"), _bold(f"result_{name}")
            caption.setFont(small_font(caption))
            for offset, label in enumerate((caption, value)):
                grid.addWidget(label, offset, place)
            self._tiles[name] = caption, value
        self.sketch, self.curve = Sketch(), CurveView(notation)
        self._verdict = _bold("verdict")
        self._findings = FindingsList(notation)
        self._scroller = Scroller(self._findings)
        rule = QtGui.QFrame()
        rule.setFrameStyle(QtGui.QFrame.HLine)
        rule.setFrameShadow(QtGui.QFrame.Sunken)
        column(self, rule, self._verdict, self._scroller, tiles, line(self.sketch, self.curve)).setSpacing(2)
        self.setSizePolicy(QtGui.QSizePolicy.Preferred, QtGui.QSizePolicy.Fixed)

    def show_result(self, result: Evaluation, stand_in: tuple[str, str] | None = None) -> None:
        """A `stand_in` text and colour role replace the verdict on a spring that is about to be replaced."""
        for (caption, value), texts in zip(self._tiles.values(), self._tile_texts(result), strict=True):
            caption.setText(texts[0])
            value.setText(texts[1])
        figures = result.report.figures
        allowed = figures.allowable_stress
        tooltip = translate("springcad", "The allowed stress is {stress}.")
        self._tiles["stress"][1].setToolTip(
            as_tooltip(tooltip.format(stress=self._notation.quantity(allowed, STRESS)) if allowed else "")
        )
        limit = figures.length_at_allowable_stress
        self._tiles["stress"][1].set_role("warning" if limit and _figured_length(result) < limit else None)
        self.curve.show_report(result.report, result.sweep.length)
        if stand_in:
            self._show_verdict(*stand_in, [])
        else:
            serious = [finding for finding in result.findings if finding.level is not Level.INFO]
            self._show_verdict(*_verdict(serious), serious)

    def show_problem(self, message: str) -> None:
        """No figure stays, since none would belong to what the fields say."""
        for _, value in self._tiles.values():
            value.setText("–")
            value.set_role(None)
        self._tiles["stress"][0].setText(translate("springcad", "Stress"))
        self.curve.show_report(None)
        findings = [Finding("input", Level.ERROR, message)] if message else []
        self._show_verdict("✕ " + translate("springcad", "Correct the input first"), "error", findings)

    def resizeEvent(self, event: QtCore.QEvent) -> None:
        self.fit()

    def fit(self) -> None:
        """Take a share of the panel. Findings that need more than theirs scroll."""
        room, text_height = self.parentWidget().height(), self.fontMetrics().lineSpacing() + 1
        height = round(room * _CURVE_SHARE)
        self.curve.setFixedHeight(height)
        self.sketch.setFixedSize(min(round(1.3 * height), self.width() // 4), height)
        needed = 0 if self._findings.isHidden() else max(self._findings.heightForWidth(self.width()), 0)
        self._scroller.setFixedHeight(min(needed, round(room * _FINDINGS_SHARE / text_height) * text_height))
        self._scroller.setVisible(needed > 0)

    def _show_verdict(self, text: str, role: str, findings: Sequence[Finding]) -> None:
        self._verdict.setText(text)
        self._verdict.set_role(role)
        self._findings.show_findings(findings)
        self.fit()

    def _tile_texts(self, result: Evaluation) -> list[tuple[str, str]]:
        figures, quantity = result.report.figures, self._notation.quantity
        length = _figured_length(result)
        load = figures.load_at(length)
        stress = figures.stress_at(load)
        at = quantity(length, LENGTH) if length > figures.solid_length else translate("springcad", "solid")
        is_linear = figures.linear_limit_load is None
        stress_caption = translate("springcad", "Stress there")
        if figures.allowable_stress:
            text = translate("springcad", "Stress, {share:.0f} % of limit")
            stress_caption = text.format(share=100 * stress / figures.allowable_stress)
        last = translate("springcad", "Energy"), quantity(result.report.energy, ENERGY, 3)
        is_cycled = result.report.goodman or len(result.report.working_points) > 1
        if is_cycled and (life := life_text(result.report, self._notation)):
            last = translate("springcad", "Life, cycles"), life
        return [
            (
                key_label("rate") if is_linear else translate("springcad", "Initial rate"),
                quantity(figures.rate, RATE),
            ),
            (key_label("solid_length"), quantity(figures.solid_length, LENGTH)),
            (translate("springcad", "Load at {length}").format(length=at), quantity(load, FORCE)),
            (stress_caption, quantity(stress, STRESS)),
            last,
        ]


def life_text(report: Report, notation: Notation) -> str:
    """Empty if no life is estimated."""
    if report.life is None:
        return ""
    cycles = show_number(max(report.life, 1), 2, "down")
    if report.life >= 1e6:
        text = translate("springcad", "{number} million")
        cycles = text.format(number=notation.number(float(cycles) / 1e6))
    return f"> {cycles}" if report.life_is_lower_bound else cycles


def _figured_length(result: Evaluation) -> float:
    """The length at which the spring is shown. If that is free, its shortest working length, or solid."""
    if result.load > 0:
        return result.sweep.length
    working = [point.length for point in result.report.working_points if point.load > 0]
    return min(working, default=result.report.figures.solid_length)


def _bold(name: str) -> Text:
    label = Text()
    label.setObjectName(name)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    return label


def _verdict(findings: Sequence[Finding]) -> tuple[str, str]:
    texts = {
        Level.ERROR: translate("springcad", "Not met: {count}"),
        Level.WARNING: translate("springcad", "Warnings: {count}"),
    }
    counts = {level: [finding.level for finding in findings].count(level) for level in texts}
    found = [level for level in texts if counts[level]]
    if not found:
        return "✓ " + translate("springcad", "No errors or warnings"), "good"
    parts = (f"{SIGNS[level][0]} {texts[level].format(count=counts[level])}" for level in found)
    return "    ".join(parts), str(found[0])
