"""What the checks of all kinds of spring in the model do with findings."""

from collections.abc import Iterable, Sequence

from springcad.checks.findings import Finding, Judged, Level, Verdict
from springcad.core.messages import Message
from springcad.core.plain import Json


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    """Return the errors, then the warnings, then the notes, each in the order that they had."""
    return sorted(findings, key=lambda finding: -list(Level).index(finding.level))


def not_in(report: Judged, findings: Sequence[Finding]) -> list[Finding]:
    """Return the errors and warnings among these findings that a report does not have."""
    known = {(finding.code, finding.level, finding.figures.get("part")) for finding in report.findings}
    grave = [finding for finding in findings if finding.level is not Level.INFO]
    return [one for one in grave if (one.code, one.level, one.figures.get("part")) not in known]


def outside_range(statement: Message, figures: Json | None = None) -> Finding:
    """Return the finding on parts that have been moved to where nothing is checked."""
    return Finding.of(
        "gap", Level.WARNING, statement, Message("mounting.back-to-rest"), figures, unchecked=True
    )


def soundness(report: Judged) -> tuple[int, bool]:
    """Return a key that sorts by verdict, and then puts springs with warnings last."""
    has_warning = any(finding.level is Level.WARNING for finding in report.findings)
    return list(Verdict).index(report.verdict), has_warning
