"""All that follows from a spring's properties and the model, short of its shape. It changes nothing."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

from FreeCAD import DocumentObject, Placement

from springcad.checks.findings import Finding, Level, Verdict, verdict_on
from springcad.compression.mechanics.figures import Figures
from springcad.compression.rules.report import Report
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.sweep import Sweep
from springcad_freecad.mounting import duty
from springcad_freecad.mounting.candidates import checked, findings_in_places, gravest_first, hold_against
from springcad_freecad.mounting.installation import Installation, installation_of, measure_installation
from springcad_freecad.mounting.measuring.cells import MARGIN
from springcad_freecad.mounting.mount import mount_of
from springcad_freecad.notes import Notes
from springcad_freecad.objects.definition import Definition, definition_of, posed
from springcad_freecad.objects.keys import value_of
from springcad_freecad.objects.properties import BETWEEN_FACES, FORMAT_VERSION
from springcad_freecad.units import in_freecad

_TOUCHING = 1e-6  # mm


@dataclass(frozen=True)
class Evaluation:
    """`report` is of the rest and the stroke, wherever the parts were left. All else is of the model now.

    `load` is that of one spring. `placement` is None unless it is between faces. Errors come first.
    """

    report: Report
    installation: Installation
    load: float
    sweep: Sweep
    placement: Placement | None
    findings: list[Finding]
    parts_in_the_way: list[DocumentObject]

    @property
    def stress(self) -> float:
        return self.report.figures.stress_at(self.load)

    @property
    def verdict(self) -> Verdict:
        return verdict_on(self.findings)

    @property
    def status(self) -> str:
        """The errors and warnings after the verdict's word, or "OK" if there are none."""
        with in_freecad():
            messages = [finding.message for finding in self.findings if finding.level is not Level.INFO]
            if not messages:
                return "OK"
            return str(Message(f"mounting.status-{self.verdict}", findings=" ".join(messages)))


def evaluate(obj: DocumentObject) -> Evaluation:
    """Return the evaluation. A spring that cannot be made or seated raises SpringError."""
    if obj.FormatVersion > FORMAT_VERSION:
        raise SpringError(Message("workbench.later-format"))
    with in_freecad():
        if obj.Compression == BETWEEN_FACES:
            return _between_faces(obj)
        return _without_seats(obj)


def _without_seats(obj: DocumentObject) -> Evaluation:
    spring, figures, notes = definition_of(obj)
    # By length, since only the figures know of the temperature at which a load acts.
    length = _target_length(obj, figures)
    sweep, posing_notes = posed(spring, length)
    load = figures.load_at(length)
    working = length if load > 0 and obj.Compression != "solid" else None
    installation = installation_of(obj)
    report = checked(spring, json.dumps(duty.as_shown(installation.typed, working, sweep.length)))
    findings = gravest_first([*_as_findings(notes + posing_notes), *report.findings])
    return Evaluation(report, installation, load, sweep, None, findings, [])


def _between_faces(obj: DocumentObject) -> Evaluation:
    definition = definition_of(obj)
    installation = measure_installation(obj)
    own = mount_of(obj).places[0]
    length = definition.reachable(own.now.gap)
    sweep, posing_notes = posed(definition.spring, length)
    report = hold_against(installation, definition.spring)
    findings = [
        *_gap_findings(definition, report, own.now.gap, own.at_rest.gap),
        *_as_findings(definition.notes + posing_notes),
        *installation.findings_now,
    ]
    known = {
        (finding.code, finding.figures.get("part"))
        for finding in report.findings
        if finding.level is not Level.INFO
    }
    for finding in findings_in_places(installation.rooms_now, sweep):
        if (finding.code, finding.figures.get("part")) not in known:
            findings.append(finding)
    findings = gravest_first([*findings, *report.findings])
    names = dict.fromkeys(finding.figures["part"] for finding in findings if "part" in finding.figures)
    parts = [obj.Document.getObject(name) for name in names]
    load = definition.figures.load_at(length)
    return Evaluation(report, installation, load, sweep, own.placement, findings, parts)


def _target_length(obj: DocumentObject, figures: Figures) -> float:
    if obj.Compression == "length":
        return value_of(obj, "TargetLength")
    if obj.Compression == "load":
        return figures.length_at(value_of(obj, "TargetLoad"))
    if obj.Compression == "solid":
        return figures.solid_length
    return figures.spring.free_length


def _gap_findings(definition: Definition, report: Report, gap: float, rest: float) -> Iterator[Finding]:
    """Yield what is wrong with the gap as it is now."""
    solid = definition.figures.solid_length
    if gap < solid - _TOUCHING:
        statement = Message("workbench.seats-too-close", gap=gap, solid=solid)
        yield Finding.of("gap", Level.ERROR, statement, figures={"actual": gap, "limit": solid})
        return
    end = min(float(point.asked) for point in report.case.points)
    if end - MARGIN <= gap <= rest + MARGIN:
        return
    if end < rest - MARGIN:
        statement = Message("mounting.outside-range", gap=gap, rest=rest, end=end)
    else:
        statement = Message("mounting.off-rest", gap=gap, rest=rest)
    figures = {"actual": gap, "longer": rest, "shorter": end}
    yield Finding.of(
        "gap", Level.WARNING, statement, Message("mounting.back-to-rest"), figures, unchecked=True
    )


def _as_findings(notes: Notes) -> list[Finding]:
    return [Finding("model", Level.WARNING, note) for note in notes]
