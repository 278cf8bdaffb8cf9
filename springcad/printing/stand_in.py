"""A printable spring to stand in for a steel one: in the same space, and as near to its load as can be."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.core.findings import Finding, Level
from springcad.core.keys import choice_key
from springcad.core.messages import Message
from springcad.core.plain import Json, plain_value
from springcad.design.errors import NoDesignError
from springcad.mechanics import limits
from springcad.model.materials import Material, builtin_materials, parse_material
from springcad.model.requirements import Requirements, as_requirements
from springcad.model.resolve import as_tuple
from springcad.model.spring import Spring
from springcad.printing.advice import printing_advice, process_limits
from springcad.printing.stand_in_search import LEAST_INDEX, Search
from springcad.rules import Report, check

# The requirements that describe the spring's surroundings, which the stand-in shares.
_SPACE = (
    "max_solid_length",
    "max_outside_diameter",
    "min_inside_diameter",
    "hole_diameter",
    "rod_diameter",
    "seating",
    "temperature",
)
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
    """The best printable spring of round and of rectangular wire, the closer first.

    The working `length` defaults to the shortest in the requirements, which also give the hole and the rod.
    """
    material, required = _polymer(polymer), as_requirements(requirements)
    printer = process_limits(material, process, nozzle)
    shapes = list(WireShape) if wire_shape is None else [WIRE_SHAPE_KEY.parse(wire_shape, "wire_shape", "mm")]
    original = check(spring, required)
    targets = _targets(original, length)
    space = Requirements(**{name: getattr(required, name) for name in _SPACE})
    search = Search(spring, space, material, printer, *targets[-1])
    springs = list(filter(None, (search.best(shape is WireShape.RECTANGULAR) for shape in shapes)))
    if not springs:
        raise NoDesignError(_why_none(search))
    found = []
    for printed in springs:
        figures = check(printed, space).figures
        comparisons = tuple(Comparison(at, figures.load_at(at), load) for at, load in targets)
        loads = [{"length": c.length, "force": float(f"{c.load:.4g}")} for c in comparisons]
        report = check(printed, space.replace(loads=loads))
        findings = [
            _closeness(comparisons[-1], original),
            *_differences(printed, original, comparisons),
            *(f for f in report.findings if f.level is not Level.INFO and f.code != "stress"),
            *printing_advice(printed, process, nozzle),
        ]
        found.append(StandIn(replace(report, findings=tuple(findings)), comparisons))
    return sorted(found, key=lambda one: max(abs(math.log(one.load_ratio)), 0.02))


def _polymer(value: object) -> Material:
    material = parse_material(value, "polymer")
    if not material.is_polymer:
        polymers = [m.name for m in builtin_materials().values() if m.is_polymer]
        raise SpringError(Message("stand-in.no-polymer", name=material.name, polymers=polymers), "polymer")
    if material.tensile_strength is None:
        raise SpringError(Message("stand-in.no-strength", name=material.name), "polymer")
    return material


def _targets(original: Report, length: float | str | None) -> list[tuple[float, float]]:
    """The working lengths, longest first, each with the load that the original really gives there."""
    figures, free = original.figures, original.spring.free_length
    if length is not None:
        lengths = {figures.curve.reachable_length(length)}
    else:
        for point in original.working_points:
            if point.required and (asked := point.required.length_on(free)) is not None:
                figures.curve.reachable_length(asked)
        lengths = {point.length for point in original.working_points}
    loaded = sorted((at for at in lengths if at < free * (1 - _LEAST_DEFLECTION)), reverse=True)
    if not loaded:
        raise SpringError(Message("stand-in.no-length", free=free), "length")
    return [(at, figures.load_at(at)) for at in loaded]


def _is_close(comparison: Comparison, original: Report) -> bool:
    """Within the tolerance that is asked of the original at that length, or else the usual one."""
    asked = [
        p.required.tolerance for p in original.working_points if p.required and p.length == comparison.length
    ]
    tolerance = next(filter(None, asked), limits.DEFAULT_TOLERANCE * comparison.original_load)
    return abs(comparison.load - comparison.original_load) <= tolerance


def _compared(code: str, level: Level, entry: str, comparison: Comparison) -> Finding:
    figures, percent = comparison._asdict(), 100 * comparison.load / comparison.original_load
    return Finding.of(code, level, Message(entry, percent=percent, **figures), None, figures)


def _closeness(comparison: Comparison, original: Report) -> Finding:
    if _is_close(comparison, original):
        return _compared("stand-in-load", Level.INFO, "stand-in.match", comparison)
    entry = "stand-in.too-weak" if comparison.load < comparison.original_load else "stand-in.too-strong"
    return _compared("stand-in-load", Level.WARNING, entry, comparison)


def _differences(printed: Spring, original: Report, comparisons: tuple[Comparison, ...]) -> Iterator[Finding]:
    """What a close load at one length might hide."""
    for comparison in comparisons[:-1]:
        if _is_close(comparisons[-1], original) and not _is_close(comparison, original):
            yield _compared("stand-in-curve", Level.WARNING, "stand-in.curves-differ", comparison)
    bore, was = (min(as_tuple(s.inside_diameter)) for s in (printed, original.spring))
    wide, usual = (max(as_tuple(s.outside_diameter)) for s in (printed, original.spring))
    if wide > usual + 1e-9:
        figures = {"actual": wide, "original": usual}
        yield Finding.of("stand-in-width", Level.WARNING, Message("stand-in.wider", **figures), None, figures)
    required = original.requirements
    if bore < was - 1e-9 and not (required.rod_diameter or required.min_inside_diameter):
        figures = {"actual": bore, "original": was}
        statement = Message("stand-in.smaller-bore", **figures)
        yield Finding.of("stand-in-bore", Level.WARNING, statement, None, figures)


def _why_none(search: Search) -> Message:
    figures = {"polymer": search.polymer.name, "wire": search.printer.wire}
    if not search.fits(search.printer.wire):
        return Message("stand-in.wire-too-wide", printer=search.printer.title, index=LEAST_INDEX, **figures)
    return Message("stand-in.too-near-solid", length=search.length, **figures)
