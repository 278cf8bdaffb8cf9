"""What stays in sight at the foot of the dialog: the verdict, the main figures, the sketch and the curve."""

from collections.abc import Sequence

from PySide import QtCore, QtGui

from springcad.checks.findings import Finding, Level
from springcad_freecad.gui.dialog.curve_view import CurveView
from springcad_freecad.gui.dialog.figures_view import FiguresView
from springcad_freecad.gui.dialog.kind_dialog import KindDialog
from springcad_freecad.gui.dialog.model_controls import ModelOffers
from springcad_freecad.gui.fields import verdicts
from springcad_freecad.gui.fields.rows import Scroller
from springcad_freecad.gui.fields.widgets import bold_text, column, line, shrink_to_fit
from springcad_freecad.objects.evaluation import Evaluation
from springcad_freecad.resources import translate

# Shares of the panel's height.
_CURVE_SHARE = 0.165
_FINDINGS_SHARE = 0.115


class ResultsView(QtGui.QWidget):
    def __init__(self, dialog: KindDialog) -> None:
        super().__init__()
        self.sketch = dialog.sketch()
        self.curve = CurveView(dialog)
        self.offers = ModelOffers(dialog)
        self._figures = FiguresView(dialog)
        self._verdict = bold_text("verdict")
        shrink_to_fit(self._verdict)
        self._findings = verdicts.FindingsList(dialog.notation)
        self._scroller = Scroller(self._findings)
        rule = QtGui.QFrame()
        rule.setFrameStyle(QtGui.QFrame.HLine)
        rule.setFrameShadow(QtGui.QFrame.Sunken)
        pictures = line(self.sketch, self.curve)
        headline = line(self._verdict, self.offers.reversal)
        headline.setStretch(0, 1)
        column(self, rule, headline, self._scroller, self.offers, self._figures, pictures).setSpacing(1)
        self.setSizePolicy(QtGui.QSizePolicy.Preferred, QtGui.QSizePolicy.Fixed)

    def show_result(self, result: Evaluation, stand_in: verdicts.Signal | None = None) -> None:
        """A `stand_in` replaces the verdict on a spring that is about to be replaced."""
        report = result.set_report or result.report
        self._figures.show_report(report)
        self.curve.show_report(report, result.position)
        self.sketch.show_spring(result.report.spring)
        self.offers.show_result(result)
        if stand_in:
            self._show_verdict(stand_in, [])
            return
        headline = verdicts.headline(result.findings)
        serious = verdicts.serious(result.findings)
        if serious and (result.report.requirements.quantity or 1) > 1:
            text = translate("springcad", "{verdict} (figures for one spring)").format(verdict=headline.text)
            headline = headline._replace(text=text)
        self._show_verdict(headline, serious)

    def show_problem(self, message: str) -> None:
        """No figure stays, since none would belong to what the fields say."""
        self._figures.clear()
        self.offers.hide()
        self.curve.clear()
        findings = [Finding("input", Level.ERROR, message)] if message else []
        text = translate("springcad", "Correct the input first")
        self._show_verdict(verdicts.Signal(f"{verdicts.ERROR.text} {text}", "error"), findings)

    def resizeEvent(self, event: QtCore.QEvent) -> None:
        self.fit()

    def fit(self) -> None:
        """Take a share of the panel. Findings that need more than theirs scroll."""
        room = self.parentWidget().height()
        height = round(room * _CURVE_SHARE)
        self.curve.setFixedHeight(height)
        self.sketch.setFixedSize(min(round(1.5 * height), self.width() // 4), height)
        line_height = self.fontMetrics().lineSpacing() + 1
        most = round(room * _FINDINGS_SHARE / line_height) * line_height
        needed = 0
        if not self._findings.isHidden():
            needed = max(self._findings.heightForWidth(self.width()), 0)
        self._scroller.setFixedHeight(min(needed, most))
        self._scroller.setVisible(needed > 0)

    def _show_verdict(self, verdict: verdicts.Signal, findings: Sequence[Finding]) -> None:
        self._verdict.setText(verdict.text)
        self._verdict.set_role(verdict.role)
        self._findings.show_findings(findings)
        self.fit()
