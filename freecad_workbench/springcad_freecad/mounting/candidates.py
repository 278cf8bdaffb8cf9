"""Holding springs against an installation. It touches neither FreeCAD nor Qt, and so suits any thread."""

import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from springcad.checks.findings import Finding, Level, Verdict
from springcad.compression.candidates.designing import design
from springcad.compression.keys.requirements import Requirements
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring
from springcad.compression.table.stock_spring import StockSpring
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message, sentences
from springcad.core.plain import Json
from springcad.geometry.sweep import Sweep
from springcad.search.errors import NoDesignError
from springcad.stock.match import NEAR_MISSES, Match, Matches, examine, match
from springcad_freecad.mounting import limits
from springcad_freecad.mounting.clashes import findings_in
from springcad_freecad.mounting.installation import Installation
from springcad_freecad.mounting.measuring.cells import MARGIN
from springcad_freecad.mounting.room import Room
from springcad_freecad.objects.definition import posed

_MOST_STOCK_SHOWN, _MOST_STOCK_TRIED = 10, 40


def hold_against(installation: Installation, spring: Spring) -> Report:
    """Return the check of a spring in the model, at rest and at the end of the stroke."""
    required = json.dumps(_requirements_for(installation, spring))
    return _in_model(installation, checked(spring, required))


def designs_in(installation: Installation, held: Given) -> list[Report]:
    """Return designs with the model's check of each, the sound ones first. It raises as `design` does."""
    strict = installation.design_requirements()
    if not installation.rooms:
        return design(strict, **held)
    loose = installation.design_requirements(overhang=True)
    reports: list[Report] = []
    conflict = None
    for required in dict.fromkeys([strict, loose]):
        try:
            found = design(required, **held)
        except NoDesignError as error:
            conflict = conflict or error
            continue
        for spring in [report.spring for report in found]:
            if all(spring != known.spring for known in reports):
                with suppress(SpringError):  # no model can be made of it
                    reports.append(hold_against(installation, spring))
        if any(report.verdict is Verdict.PASSED for report in reports):
            break
    if conflict and not any(report.ok for report in reports):
        raise conflict
    return sorted(reports, key=_soundness)


def stock_in(installation: Installation, catalog: Iterable[StockSpring], held: Given) -> Matches:
    """Return the stock springs as `match` does, but judged in the model, and the sound ones first."""
    found = match(installation.design_requirements(overhang=True), catalog, count=_MOST_STOCK_TRIED, **held)
    unusable = list(found.unusable)
    judged = []
    for one in found.matches + found.near_misses:
        try:
            judged.append(_stock_in_model(installation, one, held))
        except SpringError as error:
            unusable.append((one.stock, str(error)))
    matches = sorted((one for one in judged if one.report.ok), key=lambda one: _soundness(one.report))
    misses = [one for one in judged if not one.report.ok]
    return Matches(matches[:_MOST_STOCK_SHOWN], misses[:NEAR_MISSES], unusable)


@lru_cache(maxsize=64)
def checked(spring: Spring, requirements: str) -> Report:
    """Return the core's check against requirements in JSON. A spring that only moves is not checked again."""
    return check(spring, json.loads(requirements))


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    """Return the errors, then the warnings, then the notes, each in the order that they had."""
    return sorted(findings, key=lambda finding: -list(Level).index(finding.level))


def findings_in_places(
    rooms: Sequence[Room | None], at_rest: Sweep, at_end: Sweep | None = None
) -> list[Finding]:
    """Return the findings of all places. One that several share is given once, with their numbers."""
    places: dict[str, list[int]] = {}
    distinct: dict[str, Finding] = {}
    for number, room in enumerate(rooms, start=1):
        for finding in findings_in(room, at_rest, at_end) if room else ():
            places.setdefault(finding.message, []).append(number)
            distinct.setdefault(finding.message, finding)
    found = []
    for text, finding in distinct.items():
        if len(places[text]) < len(rooms):
            statement = sentences(Message("mounting.in-places", numbers=places[text]), finding.statement)
            finding = Finding.of(
                finding.code, finding.level, statement, finding.advice, finding.figures, finding.unchecked
            )
        found.append(finding)
    return found


def _stock_in_model(installation: Installation, found: Match, held: Given) -> Match:
    if not installation.rooms:
        return found
    required = Requirements(**_requirements_for(installation, found.report.spring))
    found = examine(required, found.stock, **held)
    return replace(found, report=_in_model(installation, found.report))


def _requirements_for(installation: Installation, spring: Spring) -> Json:
    if not installation.length or not installation.rooms:
        return installation.duty()
    at_rest = _at(spring, installation.length)
    return limits.for_check(installation.duty(), _rooms_of(installation, spring), spring, at_rest)


def _in_model(installation: Installation, report: Report) -> Report:
    """Return the core's report with what only the model can tell."""
    if not installation.length or not installation.rooms:
        return report
    spring = report.spring
    rooms = _rooms_of(installation, spring)
    at_rest = _at(spring, installation.length)
    at_end = None
    if report.case.shortest < at_rest.length - MARGIN:
        at_end = _at(spring, float(report.case.shortest))
    findings = [*findings_in_places(rooms, at_rest, at_end), *installation.findings]
    reach = min(room.reach for room in rooms)
    if report.case.outside > 2 * reach and not installation.bore:
        statement = Message("mounting.unmeasured-width", diameter=2 * reach)
        findings.append(Finding.of("unmeasured", Level.WARNING, statement, unchecked=True))
    if not findings:
        return report
    return replace(report, findings=tuple(gravest_first([*findings, *report.findings])))


def _rooms_of(installation: Installation, spring: Spring) -> list[Room]:
    return [room.around(spring.diameters[0] / 2) for room in installation.rooms]


def _at(spring: Spring, length: float) -> Sweep:
    return posed(spring, min(max(length, spring.solid_length), spring.free_length))[0]


def _soundness(report: Report) -> tuple[int, bool]:
    """Return a key that sorts by verdict, and then puts springs with warnings last."""
    has_warning = any(finding.level is Level.WARNING for finding in report.findings)
    return list(Verdict).index(report.verdict), has_warning
