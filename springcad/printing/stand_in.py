"""A printable spring to stand in for a steel one: in the same space, and as near to its load as can be."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from springcad.checks.findings import Finding, Level
from springcad.checks.loads import Load
from springcad.checks.rule import near
from springcad.compression.keys.requirements import Requirements, as_requirements
from springcad.compression.mechanics.figures import Figures
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring, describing_requirements
from springcad.core.errors import SpringError
from springcad.core.keys import Use, choice_key
from springcad.core.messages import Message
from springcad.core.plain import Json, plain_value
from springcad.core.progress import report_progress
from springcad.core.threads import one_blas_thread
from springcad.printing.advice import printing_advice
from springcad.printing.printer import process_limits
from springcad.printing.stand_in_search import HARD_TO_FREE, LEAST_INDEX, Search
from springcad.search.errors import NoDesignError
from springcad.wire.materials import Material, builtin_materials, parse_material
from springcad.wire.resolving import as_tuple

_SAID_BETTER = ("stress", "tolerance-range")  # by the finding print-stress
_EQUALLY_CLOSE = 0.02  # within this share of the load, round wire stays first
_LEAST_DEFLECTION = 1e-3  # of the free length


class WireShape(StrEnum):
    ROUND = "round"
    RECTANGULAR = "rectangular"


WIRE_SHAPE_KEY = choice_key("wire_shape", "Try only this wire. Default: both.", WireShape)


class Comparison(NamedTuple):
    """The loads of the stand-in and of the original at one length."""

    length: float
    load: float
    original_load: float


@dataclass(frozen=True)
class StandIn:
    """`comparisons` run from the longest working length to the shortest, which is the one that is matched.

    The loads that `report` requires are the stand-in's own. Its first finding says how close it comes.
    """

    report: Report
    comparisons: tuple[Comparison, ...]

    def __repr__(self) -> str:
        return f"<StandIn at {self.load_ratio:.0%} of the load; {self.spring!r}>"

    @property
    def spring(self) -> Spring:
        return self.report.spring

    @property
    def load_ratio(self) -> float:
        """Its load over the original's, at the shortest working length."""
        return self.comparisons[-1].load / self.comparisons[-1].original_load

    def to_dict(self) -> Json:
        own = {"load_ratio": self.load_ratio, "comparisons": self.comparisons}
        return plain_value(own) | self.report.to_dict()


@one_blas_thread()
def stand_in(
    spring: Spring,
    polymer: Material | Mapping[str, object] | str,
    requirements: Requirements | Mapping[str, object] | None = None,
    *,
    length: float | str | None = None,
    process: str | None = None,
    nozzle: float | str | None = None,
    wire_shape: str | None = None,
) -> list[StandIn]:
    """Returns the best printable spring of round and of rectangular wire, the better first.

    The working `length` defaults to the shortest in the requirements, which also give the hole and the rod.
    `polymer` is written like the key `material`; `process` is "fdm", "sls" or "resin", by default the
    polymer's own; `nozzle` is in mm; `wire_shape` is "round" or "rectangular".
    Raises `NoDesignError` if nothing printable fits.

    >>> steel = Spring(wire_diameter=0.8, outside_diameter=20, free_length=40, active_coils=6)
    >>> round(stand_in(steel, "pa12", length=25, wire_shape="round")[0].load_ratio, 1)
    1.0
    """
    material = _polymer(polymer)
    printer = process_limits(material, process, nozzle)
    shapes = list(WireShape)
    if wire_shape is not None:
        shapes = [WIRE_SHAPE_KEY.parse(wire_shape, "wire_shape", "mm")]
    required = as_requirements(requirements)
    original = check(spring, required)
    targets = _targets(original, length)
    space = Requirements(**{name: getattr(required, name) for name in required.keys_for(Use.SPACE)})
    search = Search(original.spring, space, material, printer, *targets[-1])
    found = []
    for done, shape in enumerate(shapes):
        printed = search.best(shape is WireShape.RECTANGULAR, partial(_progress, done, len(shapes)))
        if printed:
            advice = printing_advice(printed, process, nozzle)
            found.append(_judged(printed, space, original, targets, advice))
    if not found:
        raise NoDesignError(_why_none(search))
    return sorted(found, key=_rank)


def _rank(found: StandIn) -> float:
    """Returns how far its load is off, and more if it is hard to free from its supports."""
    miss = max(abs(math.log(found.load_ratio)), _EQUALLY_CLOSE)
    if any(finding.code == "print-removal" for finding in found.report.findings):
        return miss + HARD_TO_FREE
    return miss


def _judged(
    printed: Spring,
    space: Requirements,
    original: Report,
    targets: list[tuple[float, float]],
    advice: list[Finding],
) -> StandIn:
    """Returns the printed spring with its own check, and with how it differs from the original."""
    figures = Figures(printed, space)
    comparisons = tuple(Comparison(length, figures.load_at(length), load) for length, load in targets)
    own_loads = [{"length": length, "force": float(f"{load:.4g}")} for length, load, _ in comparisons]
    report = check(printed, space.replace(loads=own_loads))
    faults = [found for found in report.findings if found.level is not Level.INFO]
    findings = (
        _closeness(comparisons[-1], original),
        *_other_loads(original, comparisons),
        *_other_sizes(printed, original),
        *(found for found in faults if found.code not in _SAID_BETTER),
        *advice,
        *_not_judged(original),
    )
    return StandIn(replace(report, findings=findings), comparisons)


def _progress(done: int, total: int, share: float) -> None:
    report_progress(done + share, total)


def _polymer(value: object) -> Material:
    material = parse_material(value, "polymer")
    if not material.is_polymer:
        polymers = [m.name for m in builtin_materials().values() if m.is_polymer]
        raise SpringError(Message("stand-in.no-polymer", name=material.name, polymers=polymers), "polymer")
    if material.tensile_strength is None:
        raise SpringError(Message("stand-in.no-strength", name=material.name), "polymer")
    return material


def _targets(original: Report, length: float | str | None) -> list[tuple[float, float]]:
    """Returns the working lengths, longest first, each with the load that the original gives there."""
    figures = original.figures
    free = original.spring.free_length
    if length is not None:
        lengths = {figures.curve.reachable_length(length)}
    else:
        for point in original.working_points:
            asked = point.required and point.required.length_on(free)
            if asked is not None:
                figures.curve.reachable_length(asked)  # refuses one that the original cannot have
        lengths = {point.length for point in original.working_points}
    loaded = sorted((at for at in lengths if at < free * (1 - _LEAST_DEFLECTION)), reverse=True)
    if not loaded:
        raise SpringError(Message("stand-in.no-length", free=free), "length")
    return [(at, figures.load_at(at)) for at in loaded]


def _tolerance_at(comparison: Comparison, original: Report) -> float:
    """Returns the tolerance that the original's load has at that length."""
    required = Load(comparison.original_load, comparison.length)
    for point in original.working_points:
        if point.required and point.length == comparison.length:
            required = point.required
    return float(original.case.tolerance_on(required))


def _is_close(comparison: Comparison, original: Report) -> bool:
    tolerance = _tolerance_at(comparison, original)
    return not near(comparison.load, comparison.original_load, tolerance).reaches(Level.ERROR)


def _compared(code: str, level: Level, entry: str, comparison: Comparison, original: Report) -> Finding:
    figures = comparison._asdict() | {"tolerance": _tolerance_at(comparison, original)}
    percent = 100 * comparison.load / comparison.original_load
    return Finding.of(code, level, Message(entry, percent=percent, **figures), None, figures)


def _closeness(comparison: Comparison, original: Report) -> Finding:
    if _is_close(comparison, original):
        return _compared("stand-in-load", Level.INFO, "stand-in.match", comparison, original)
    if comparison.load < comparison.original_load:
        return _compared("stand-in-load", Level.WARNING, "stand-in.too-weak", comparison, original)
    return _compared("stand-in-load", Level.WARNING, "stand-in.too-strong", comparison, original)


def _other_loads(original: Report, comparisons: tuple[Comparison, ...]) -> Iterator[Finding]:
    """Yields what a close load at the shortest length might hide."""
    *others, matched = comparisons
    if not _is_close(matched, original):
        return
    for comparison in others:
        if not _is_close(comparison, original):
            yield _compared("stand-in-curve", Level.WARNING, "stand-in.curves-differ", comparison, original)


def _other_sizes(printed: Spring, original: Report) -> Iterator[Finding]:
    steel = original.spring
    outside = {"actual": _widest(printed), "original": _widest(steel)}
    if outside["actual"] > outside["original"] + 1e-9:
        yield Finding.of("stand-in-width", Level.WARNING, Message("stand-in.wider", **outside), None, outside)
    if any(end.diameter for end in steel.end_pair):
        yield Finding.of("stand-in-ends", Level.WARNING, Message("stand-in.plain-ends"))
    bore = {"actual": _narrowest(printed), "original": _narrowest(steel)}
    is_limited = original.requirements.rod_diameter or original.requirements.min_inside_diameter
    if bore["actual"] < bore["original"] - 1e-9 and not is_limited:
        yield Finding.of("stand-in-bore", Level.WARNING, Message("stand-in.smaller-bore", **bore), None, bore)


def _widest(spring: Spring) -> float:
    return max(as_tuple(spring.outside_diameter))


def _narrowest(spring: Spring) -> float:
    return min(as_tuple(spring.inside_diameter))


def _not_judged(original: Report) -> Iterator[Finding]:
    """Yields a note on what was asked of the original, and has no bearing on its stand-in."""
    describing = describing_requirements(original.spring)
    keys = [key for key in original.requirements.keys_for(Use.DUTY | Use.ORDER) if key not in describing]
    if "tensile_strength" in original.spring.given:
        keys.append("tensile_strength")
    if keys:
        statement = Message("stand-in.not-judged", keys=keys)
        yield Finding.of("stand-in-unused", Level.INFO, statement, None, {"keys": keys})


def _why_none(search: Search) -> Message:
    figures = {"polymer": search.polymer.name, "wire": search.printer.wire}
    if not search.has_room_for_wire():
        return Message("stand-in.wire-too-wide", printer=search.printer.title, index=LEAST_INDEX, **figures)
    return Message("stand-in.too-near-solid", length=search.length, **figures)
