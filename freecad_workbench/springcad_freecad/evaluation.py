"""All that follows from a spring object's properties, short of its shape. It changes nothing."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from FreeCAD import DocumentObject, Placement

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.findings import Finding, Level
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.units import Units
from springcad.design import design
from springcad.geometry.posing import pose
from springcad.geometry.sweep import Sweep
from springcad.mechanics.figures import Figures
from springcad.model.requirements import Requirements
from springcad.rules import Report, check
from springcad_freecad.installation import checked_requirements, room_of
from springcad_freecad.keys import spring_and_figures, value_of
from springcad_freecad.properties import BETWEEN_FACES, FORMAT_VERSION
from springcad_freecad.room import Room
from springcad_freecad.seats import measure_seats
from springcad_freecad.units import in_freecad

_TOUCHING = 1e-6  # mm


@dataclass(frozen=True)
class Evaluation:
    """`placement` and `room` are None unless the spring is between faces. Errors come first."""

    report: Report
    load: float
    sweep: Sweep
    placement: Placement | None
    findings: list[Finding]
    room: Room | None

    @property
    def report_in_model(self) -> Report:
        """With what the model adds to the findings, such as a clash with the bore."""
        return replace(self.report, findings=tuple(self.findings))

    @property
    def stress(self) -> float:
        return self.report.figures.stress_at(self.load)

    @property
    def status(self) -> str:
        with in_freecad():
            return " ".join(f.message for f in self.findings if f.level is not Level.INFO) or "OK"


def evaluate(obj: DocumentObject) -> Evaluation:
    if obj.FormatVersion > FORMAT_VERSION:
        raise SpringError(Message("workbench.later-format"))
    with in_freecad(), collecting_warnings() as messages:
        spring, figures = spring_and_figures(obj)
        placement = room = None
        if obj.Compression == BETWEEN_FACES:
            placement, gap = measure_seats(obj)
            length = _length_in_gap(figures, gap)
            room = room_of(obj, radius=spring.diameters[0] / 2)
        else:
            length = _length(obj, figures)
        # By length, since only the figures know of the temperature at which a load acts.
        sweep = pose(spring, length=length)
        load = figures.load_at(length)
        working = length if load > 0 and obj.Compression != "solid" else None
        report = check(spring, checked_requirements(obj, working, room, sweep))
        findings = list(report.findings)
        if room:
            guided = checked_requirements(obj, working, room, sweep, guides_only=True)
            findings = _with_room(report, guided, room.findings(sweep))
    findings = [Finding("model", Level.WARNING, message) for message in messages] + findings
    findings.sort(key=lambda finding: -list(Level).index(finding.level))
    return Evaluation(report, load, sweep, placement, findings, room)


def _with_room(report: Report, guided: Requirements, of_room: Iterable[Finding]) -> list[Finding]:
    """Buckling is judged with only the walls that guide. A clash stands in for a hole or rod that passed."""
    findings = list(report.findings)
    if guided != report.requirements:
        findings = [finding for finding in findings if finding.code != "buckling"]
        findings += [found for found in check(report.spring, guided).findings if found.code == "buckling"]
    for clash in of_room:
        if not any((found.code, found.level) == (clash.code, clash.level) for found in findings):
            findings = [clash, *(found for found in findings if found.code != clash.code)]
    return findings


def find_designs(requirements: Requirements, held: Given, units: Units) -> list[Report]:
    """The best first. `units` decides the wording, and the wire sizes unless the requirements do."""
    with in_freecad(units):
        return design(requirements, **held)


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """The core's warnings, which are in the list once the block has ended."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SpringWarning)
        yield messages
    messages += dict.fromkeys(str(w.message) for w in caught if issubclass(w.category, SpringWarning))


def _length(obj: DocumentObject, figures: Figures) -> float:
    if obj.Compression == "length":
        return value_of(obj, "TargetLength")
    if obj.Compression == "load":
        return figures.length_at(value_of(obj, "TargetLoad"))
    return figures.solid_length if obj.Compression == "solid" else figures.spring.free_length


def _length_in_gap(figures: Figures, gap: float) -> float:
    free, solid = figures.spring.free_length, figures.solid_length
    if gap < solid - _TOUCHING:
        raise SpringError(Message("workbench.seats-too-close", gap=gap, solid=solid), "seats")
    if gap > free + _TOUCHING:
        warnings.warn(SpringWarning(Message("workbench.loose", free=free, gap=gap)), stacklevel=2)
    return min(max(gap, solid), free)
