"""The figures, the load curve and the findings of the spring in the dialog."""

from collections.abc import Sequence

from PySide import QtGui

from springcad.core.findings import Finding, Level
from springcad.core.units import FORCE, LENGTH, MASS, RATE, STRESS
from springcad.model.resolve import as_tuple
from springcad_freecad.evaluation import Evaluation
from springcad_freecad.gui.curve_view import CurveView
from springcad_freecad.gui.widgets import Fold, Note, Qt, Text, column
from springcad_freecad.resources import translate
from springcad_freecad.units import in_freecad, quantity_text

_SIGNS = {Level.ERROR: ("✕", "error"), Level.WARNING: ("▲", "warning"), Level.INFO: ("•", None)}
_TILES = ("rate", "solid_length", "load", "stress")


class FindingsList(QtGui.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._notes: list[Note] = []
        column(self)

    @in_freecad()
    def show_findings(self, findings: Sequence[Finding]) -> None:
        while len(self._notes) < len(findings):
            self._notes.append(Note())
            self.layout().addWidget(self._notes[-1])
        for note, finding in zip(self._notes, findings, strict=False):
            sign, role = _SIGNS[finding.level]
            note.show_text(f"{sign} {finding.message}", role)
        for note in self._notes[len(findings) :]:
            note.show_text("")
        self.setVisible(bool(findings))


class ResultsView(QtGui.QWidget):
    def __init__(self) -> None:
        super().__init__()
        grid = QtGui.QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        self._tiles: dict[str, tuple[Text, Text]] = {}
        for place, name in enumerate(_TILES):
            caption, value = Text(role="quiet"), Text()
            value.setObjectName(f"result_{name}")
            small, bold = caption.font(), value.font()
            if small.pointSizeF() > 0:
                small.setPointSizeF(small.pointSizeF() * 0.88)
            bold.setBold(True)
            caption.setFont(small)
            value.setFont(bold)
            for offset, label in enumerate((caption, value)):
                grid.addWidget(label, offset, place)
            self._tiles[name] = caption, value
        self.curve = CurveView()
        # In the corner that a rising curve leaves empty, so that it is in sight when the findings are not.
        self._verdict = Text()
        self._verdict.setObjectName("verdict")
        self._verdict.setAttribute(Qt.WA_TransparentForMouseEvents)
        corner = column(self.curve, self._verdict)
        corner.setContentsMargins(4, 7, 0, 0)
        corner.setAlignment(Qt.AlignTop | Qt.AlignLeft)
        self._summary = Note()
        self._findings, self._notes = FindingsList(), FindingsList()
        self._fold = Fold(translate("springcad", "Details and notes"), self._summary, self._notes)
        column(self, grid, self.curve, self._findings, self._fold)

    def show_result(self, result: Evaluation, light: bool) -> None:
        """`light` says that the 3D view shows less than the spring."""
        figures = result.report.figures
        loaded = 0 < result.load < figures.solid_load
        load, stress = (result.load, result.stress) if loaded else (figures.solid_load, figures.solid_stress)
        at = quantity_text(figures.length_at(load), LENGTH) if loaded else translate("springcad", "solid")
        linear = figures.linear_limit_load is None
        tiles = (
            (
                translate("springcad", "Rate") if linear else translate("springcad", "Initial rate"),
                figures.rate,
                RATE,
            ),
            (translate("springcad", "Solid length"), figures.solid_length, LENGTH),
            (translate("springcad", "Load at {length}").format(length=at), load, FORCE),
            (translate("springcad", "Stress there"), stress, STRESS),
        )
        for (caption, value), (title, number, dimension) in zip(self._tiles.values(), tiles, strict=True):
            caption.setText(title)
            value.setText(quantity_text(number, dimension))
        self._tiles["stress"][1].set_role(
            "warning" if stress > (figures.allowable_stress or stress) else None
        )
        self.curve.show_report(result.report, result.load)
        serious = [finding for finding in result.findings if finding.level is not Level.INFO]
        if light:
            text = translate("springcad", "So many coils are drawn as a line until you press OK.")
            serious.append(Finding("preview", Level.INFO, text))
        self._show_verdict(*_verdict(result.findings))
        self._findings.show_findings(serious)
        self._notes.show_findings([finding for finding in result.findings if finding.level is Level.INFO])
        self._summary.show_text(_summary(result))
        self._fold.show()

    def show_problem(self, message: str) -> None:
        """No figure stays, since none would belong to what the fields say."""
        for _, value in self._tiles.values():
            value.setText("–")
            value.set_role(None)
        self.curve.show_report(None, 0.0)
        self._show_verdict("✕ " + translate("springcad", "Correct the input first"), "error")
        self._findings.show_findings([Finding("input", Level.ERROR, message)] if message else [])
        self._fold.hide()

    def _show_verdict(self, text: str, role: str) -> None:
        self._verdict.setText(text)
        self._verdict.set_role(role)


def _verdict(findings: Sequence[Finding]) -> tuple[str, str]:
    texts = {
        Level.ERROR: translate("springcad", "Not met: {count}, see below"),
        Level.WARNING: translate("springcad", "Warnings: {count}, see below"),
    }
    for level, text in texts.items():
        if count := sum(finding.level is level for finding in findings):
            return f"{_SIGNS[level][0]} {text.format(count=count)}", str(level)
    return "✓ " + translate("springcad", "No errors or warnings"), "good"


def _summary(result: Evaluation) -> str:
    spring, figures = result.report.spring, result.report.figures
    text = translate(
        "springcad",
        "Outside diameter {outside}, inside {inside}. {active:.4g} active coils of {total:.4g}, "
        "pitch {pitch}, index {index:.3g}. Mass {mass}. Allowed stress {allowed}.",
    )
    unknown = translate("springcad", "not known")
    return text.format(
        outside=quantity_text(max(as_tuple(spring.outside_diameter)), LENGTH),
        inside=quantity_text(min(as_tuple(spring.inside_diameter)), LENGTH),
        active=spring.active_coils,
        total=spring.total_coils,
        pitch=quantity_text(figures.pitch, LENGTH),
        index=figures.index,
        mass=quantity_text(figures.mass, MASS) if figures.mass else unknown,
        allowed=quantity_text(figures.allowable_stress, STRESS) if figures.allowable_stress else unknown,
    )
