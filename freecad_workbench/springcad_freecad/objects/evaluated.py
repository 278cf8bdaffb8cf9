"""The result of evaluating a spring of any kind."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from FreeCAD import DocumentObject, Placement

from springcad.checks.findings import Finding, Level, Verdict, verdict_on
from springcad.compression.sets.report import SetReport
from springcad.core.messages import Message
from springcad.geometry.sweep import Sweep
from springcad.kind import AnyFigures, AnyReport
from springcad_freecad.notes import Notes
from springcad_freecad.units import in_freecad


@dataclass(frozen=True)
class Evaluation:
    """`report` is of the rest and the stroke, wherever the parts were left. All else is of the model now.

    `position` is the length or the angle that is shown, and `load` the load or the torque of one spring
    there. `placement` is None unless it is fitted. Errors come first.
    """

    report: AnyReport
    installation: Any  # an Installation for a compression spring, and an Unfitted or a Fitted for the others
    position: float
    load: float
    sweep: Sweep
    placement: Placement | None
    findings: list[Finding]
    parts_in_the_way: list[DocumentObject]
    set_report: SetReport | None = None  # of the nest that it is part of

    @property
    def stress(self) -> float:
        return _stress(self.report.figures, self.load)

    @property
    def verdict(self) -> Verdict:
        return verdict_on(self.findings)

    @property
    def status(self) -> str:
        """The errors and warnings after the verdict's word, or "OK" if there are none."""
        grave = [finding for finding in self.findings if finding.level is not Level.INFO]
        if not grave:
            return "OK"
        if self.verdict is Verdict.FAILED:  # a stroke that nobody typed may be the cause
            grave += [finding for finding in self.findings if finding.code == "joint"]
        with in_freecad():
            messages = [finding.message for finding in grave]
            return str(Message(f"mounting.status-{self.verdict}", findings=" ".join(messages)))


@lru_cache(maxsize=16)
def _stress(figures: AnyFigures, load: float) -> float:
    """Equal springs under one plate ask the same."""
    return figures.stress_at(load)


def parts_named(obj: DocumentObject, findings: Sequence[Finding]) -> list[DocumentObject]:
    """Return the parts that these findings are about."""
    names = dict.fromkeys(finding.figures["part"] for finding in findings if "part" in finding.figures)
    return [obj.Document.getObject(name) for name in names]


def as_findings(notes: Notes) -> list[Finding]:
    """Return the core's warnings about keys and models as findings."""
    return [Finding("model", Level.WARNING, note) for note in notes]
