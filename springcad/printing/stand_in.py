"""A printable spring to stand in for a steel one: in the same space, and as near to its load as can be."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, NamedTuple

from springcad.core.errors import SpringError
from springcad.core.findings import Finding, Level
from springcad.core.keys import choice_key
from springcad.core.plain import plain_value
from springcad.core.units import FORCE, LENGTH, show, show_number
from springcad.design.errors import NoDesignError
from springcad.mechanics import limits
from springcad.model.materials import Family, Material, builtin_materials, parse_material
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

    def to_dict(self) -> dict[str, Any]:
        own = {"load_ratio": self.load_ratio, "comparisons": self.comparisons}
        return plain_value(own) | self.report.to_dict()


def stand_in(
    spring: Spring,
    polymer: Material | Mapping[str, Any] | str,
    requirements: Requirements | Mapping[str, Any] | None = None,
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
        loads = [{"length": c.length, "force": show(c.load, FORCE)} for c in comparisons]
        report = check(printed, space.replace(loads=loads))
        findings = [
            _closeness(comparisons[-1], original),
            *_differences(printed, original, comparisons),
            *(f for f in report.findings if f.level is not Level.INFO and f.code != "stress"),
            *printing_advice(printed, process, nozzle),
        ]
        found.append(StandIn(replace(report, findings=tuple(findings)), comparisons))
    return sorted(found, key=lambda one: max(abs(math.log(one.load_ratio)), 0.02))


def _polymer(value: Any) -> Material:
    material = parse_material(value, "polymer")
    if material.family is not Family.POLYMER:
        names = ", ".join(m.name for m in builtin_materials().values() if m.family is Family.POLYMER)
        raise SpringError(
            f"polymer = {material.name} is no polymer. Use one of {names}, or your own with "
            'family = "polymer".',
            "polymer",
        )
    if material.tensile_strength is None:
        raise SpringError(
            f"polymer = {material.name} has no tensile_strength, which limits the load of a print. Give one, "
            'or a base such as base = "pa12".',
            "polymer",
        )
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
        raise SpringError(
            f"There is no working length to match the load at. Give a length under the free length of "
            f"{show(free, LENGTH)}, or loads in the requirements.",
            "length",
        )
    return [(at, figures.load_at(at)) for at in loaded]


def _is_close(comparison: Comparison, original: Report) -> bool:
    """Within the tolerance that is asked of the original at that length, or else the usual one."""
    asked = [
        p.required.tolerance for p in original.working_points if p.required and p.length == comparison.length
    ]
    tolerance = next(filter(None, asked), limits.DEFAULT_TOLERANCE * comparison.original_load)
    return abs(comparison.load - comparison.original_load) <= tolerance


def _compared(comparison: Comparison) -> str:
    at, load, wanted = comparison
    return (
        f"At {show(at, LENGTH)} it gives an estimated {show(load, FORCE, 3)}, "
        f"{show_number(100 * load / wanted, 3)} % of the original's {show(wanted, FORCE, 3)}"
    )


def _closeness(comparison: Comparison, original: Report) -> Finding:
    if _is_close(comparison, original):
        return Finding(
            "stand-in-load", Level.INFO, f"{_compared(comparison)}: a match.", comparison._asdict()
        )
    cause = (
        "No printable spring was found that is strong enough. It can show fit and motion, not the force."
        if comparison.load < comparison.original_load
        else "No printable spring was found that is soft enough. Try a finer process or a softer polymer."
    )
    message = f"{_compared(comparison)}: NOT a match. {cause}"
    return Finding("stand-in-load", Level.WARNING, message, comparison._asdict())


def _differences(printed: Spring, original: Report, comparisons: tuple[Comparison, ...]) -> list[Finding]:
    """What a close load at one length might hide."""
    findings = [
        Finding("stand-in-curve", Level.WARNING, f"{_compared(c)}: the curves differ.", c._asdict())
        for c in comparisons[:-1]
        if _is_close(comparisons[-1], original) and not _is_close(c, original)
    ]
    bore, was = (min(as_tuple(s.inside_diameter)) for s in (printed, original.spring))
    wide, usual = (max(as_tuple(s.outside_diameter)) for s in (printed, original.spring))
    if wide > usual + 1e-9:
        message = (
            f"It is {show(wide, LENGTH)} wide, to fill the room that it is given, and the original "
            f"{show(usual, LENGTH)}. If its seats do not allow that, give max_outside_diameter."
        )
        findings.append(
            Finding("stand-in-width", Level.WARNING, message, {"actual": wide, "original": usual})
        )
    required = original.requirements
    if bore < was - 1e-9 and not (required.rod_diameter or required.min_inside_diameter):
        message = (
            f"Its inside diameter is {show(bore, LENGTH)}, and the original's {show(was, LENGTH)}. "
            "If it goes over a rod or a boss, give rod_diameter."
        )
        findings.append(Finding("stand-in-bore", Level.WARNING, message, {"actual": bore, "original": was}))
    return findings


def _why_none(search: Search) -> str:
    printer = search.printer
    opening = f"No spring of {search.polymer.name} can be printed for this space: "
    if not search.fits(printer.wire):
        return (
            f"{opening}{printer.wording} needs wire of {show(printer.wire, LENGTH)}, which is too wide "
            f"for its diameter at an index of {LEAST_INDEX:.0f} or more, or for the rod. Use a finer "
            "nozzle or process, or print the whole assembly larger."
        )
    return (
        f"{opening}with wire of {show(printer.wire, LENGTH)} or more, each one is too near solid or "
        f"overstressed at {show(search.length, LENGTH)}. Use a longer working length, or a finer process."
    )
