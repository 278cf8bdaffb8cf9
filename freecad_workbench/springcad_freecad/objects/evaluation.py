"""All that follows from a spring's properties and the model, short of its shape. It changes nothing."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from FreeCAD import DocumentObject, Placement

from springcad.checks.findings import Finding, Level, Verdict, verdict_on
from springcad.compression.mechanics.figures import Figures
from springcad.compression.rules.report import Report
from springcad.compression.sets.report import SetReport
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.sweep import Sweep
from springcad_freecad.mounting import duty
from springcad_freecad.mounting.clashes import findings_in
from springcad_freecad.mounting.installation import Installation, installation_of, measure_installation
from springcad_freecad.mounting.judging import checked, gravest_first, judge, of_all_places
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
    set_report: SetReport | None = None  # of the nest that it is part of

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
    report, nest = judge(installation, definition.spring)
    findings = [*_gap_findings(definition, report, own.now.gap, own.at_rest.gap), *installation.findings_now]
    # Past solid there is no room to bend in, and the finding on the gap says so.
    bend = own.bend_now.as_keys() if length <= own.now.gap + _TOUCHING else {}
    sweep, posing_notes = posed(definition.spring, length, **bend)
    findings += _as_findings(definition.notes + posing_notes)
    findings += _not_in(report, _found_now(installation, definition, length))
    findings = gravest_first([*findings, *report.findings])
    load = definition.figures.load_at(length)
    return Evaluation(
        report, installation, load, sweep, own.placement, findings, parts_named(obj, findings), nest
    )


def _found_now(installation: Installation, definition: Definition, length: float) -> Sequence[Finding]:
    """Return the findings of a model that has moved in a way which its joints did not foretell."""
    if installation.swing_now:
        return judge(replace(installation, swing=installation.swing_now), definition.spring)[0].findings
    if not any(installation.rooms_now):
        return []
    sweep, _ = posed(definition.spring, length)
    return of_all_places([findings_in(room, sweep) if room else [] for room in installation.rooms_now])


def _not_in(report: Report, findings: Sequence[Finding]) -> list[Finding]:
    """Return the errors and warnings among these findings that a report does not have."""
    known = {(finding.code, finding.level, finding.figures.get("part")) for finding in report.findings}
    grave = [finding for finding in findings if finding.level is not Level.INFO]
    return [one for one in grave if (one.code, one.level, one.figures.get("part")) not in known]


def parts_named(obj: DocumentObject, findings: Sequence[Finding]) -> list[DocumentObject]:
    """Return the parts that these findings are about."""
    names = dict.fromkeys(finding.figures["part"] for finding in findings if "part" in finding.figures)
    return [obj.Document.getObject(name) for name in names]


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
