"""The signs, colours and words for a verdict and its findings. Only what has passed is green."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide import QtGui

from springcad.checks.findings import Finding, Level, Verdict, verdict_on
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.gui.fields.widgets import Note, column, worded_in
from springcad_freecad.resources import translate


class Signal(NamedTuple):
    """A text, and the role that gives its colour."""

    text: str
    role: str | None


PASSED = Signal("✓", "good")
NOTE = Signal("•", None)
WARNING = Signal("▲", "warning")
UNCHECKED = Signal("?", "warning")
ERROR = Signal("✕", "error")


def sign_of(finding: Finding) -> Signal:
    """Return the sign that stands before a finding."""
    if finding.level is Level.ERROR:
        return ERROR
    if finding.unchecked:
        return UNCHECKED
    if finding.level is Level.WARNING:
        return WARNING
    return NOTE


def gravest_sign(findings: Sequence[Finding]) -> Signal:
    """Return the one sign for a spring with these findings."""
    signs = {sign_of(finding) for finding in findings}
    return next((sign for sign in (ERROR, UNCHECKED, WARNING) if sign in signs), PASSED)


def serious(findings: Sequence[Finding]) -> list[Finding]:
    """Return all but the notes: first the errors, then what is unchecked, and then the warnings."""
    return [found for sign in (ERROR, UNCHECKED, WARNING) for found in findings if sign_of(found) == sign]


def headline(findings: Sequence[Finding]) -> Signal:
    """Return the verdict in the terminal's word, with a count of each kind of finding."""
    words = {
        Verdict.PASSED: translate("springcad", "Passed"),
        Verdict.UNPROVEN: translate("springcad", "Unproven"),
        Verdict.FAILED: translate("springcad", "Failed"),
    }
    counters = {
        ERROR: translate("springcad", "Not met: {count}"),
        UNCHECKED: translate("springcad", "Not checked: {count}"),
        WARNING: translate("springcad", "Warnings: {count}"),
    }
    signs = [sign_of(finding) for finding in findings]
    counts = [text.format(count=signs.count(sign)) for sign, text in counters.items() if sign in signs]
    summary = ". ".join(counts) or translate("springcad", "No errors or warnings")
    sign = gravest_sign(findings)
    return Signal(f"{sign.text} {words[verdict_on(findings)]}. {summary}", sign.role)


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
                sign = sign_of(finding)
                note.show_text(f"{sign.text} {finding.message}", sign.role)
        for note in self._notes[len(findings) :]:
            note.show_text("")
        self.setVisible(bool(findings))
