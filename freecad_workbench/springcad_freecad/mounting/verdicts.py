"""What the checks of all kinds of spring in the model do with findings."""

from collections.abc import Iterable, Sequence

from springcad.checks.findings import Finding, Judged, Level, Verdict
from springcad.core.messages import Message, Quantity
from springcad.core.plain import Json
from springcad.core.units import Dimension
from springcad_freecad.mounting.swing import JointTravel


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


def of_joint(travel: JointTravel, is_typed: bool, preload: float, dimension: Dimension) -> list[Finding]:
    """Return what a joint's limits mean for a spring that is loaded by `preload` at rest."""
    found = []
    if travel.stroke and not is_typed:
        statement = Message("mounting.joints-stroke", stroke=Quantity(travel.stroke, dimension))
        found.append(Finding.of("joint", Level.INFO, statement))
    if travel.slack and 0 < preload < travel.slack:
        figures = {"slack": Quantity(travel.slack, dimension), "preload": Quantity(preload, dimension)}
        found.append(Finding.of("loose", Level.WARNING, Message("mounting.comes-loose", **figures)))
    return found


def soundness(report: Judged) -> tuple[int, bool]:
    """Return a key that sorts by verdict, and then puts springs with warnings last."""
    has_warning = any(finding.level is Level.WARNING for finding in report.findings)
    return list(Verdict).index(report.verdict), has_warning
