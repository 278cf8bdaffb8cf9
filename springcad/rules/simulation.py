"""What the simulation with contact adds to the handbook's figures, and where it must not be trusted."""

from collections.abc import Iterator

from springcad.core.findings import Finding, Level
from springcad.core.messages import Message, sentences
from springcad.mechanics.load_curve import SimulatedCurve
from springcad.model.spring import Spring
from springcad.rules.case import Case
from springcad.rules.rule import Comparison, Wording, at_least, info, note, rule, warning

FEW_COILS = 4  # active ones; up to here, measured springs are as much as a fifth softer than the handbook
_NEARLY_FLAT = 0.1  # of the flat height; with no more left, there is nowhere to slip to
_SEATING_TRAVEL = 0.5  # over this share, finite elements show open ends still settling on their seats
_UNSETTLED_ERROR = 0.15  # by about so much the simulation can differ from them until then


@rule("wedging", can_fail=False)
def wedging(case: Case) -> Iterator[Comparison]:
    if (limit := case.curve.wedging_length) is not None:
        yield at_least(case.shortest if case.points else case.free_length, advised=limit)


@wedging.wording
def _(case: Case, found: Comparison) -> Wording:
    statement = Message("simulation.wedging", length=found.advised)
    if found.level is not Level.INFO:
        statement = sentences(statement, Message("simulation.wedged", length=found.value))
    return Wording(statement, Message("simulation.stop", length=found.advised))


@note
def nesting(spring: Spring, case: Case) -> Iterator[Finding]:
    layout, solid = spring.layout, spring.solid_length
    if layout.nests and solid > (1 + _NEARLY_FLAT) * layout.flat_height:
        yield info("nesting", Message("simulation.nesting", length=solid), length=solid)


@note
def open_ends(spring: Spring, case: Case) -> Iterator[Finding]:
    if not isinstance(case.curve, SimulatedCurve) or all(end.closed for end in spring.end_pair):
        return
    seated = spring.free_length - _SEATING_TRAVEL * case.travel
    unsettled = [point for point in case.points if seated < point.length < spring.free_length]
    statement = Message("simulation.open-ends", length=seated, share=_UNSETTLED_ERROR)
    if any(point.required and point.tolerance < _UNSETTLED_ERROR * point.load for point in unsettled):
        yield warning("open-ends", statement, Message("simulation.close-ends"), length=seated)
    elif unsettled:
        yield info("open-ends", statement, length=seated)


@note
def few_coils(spring: Spring, case: Case) -> Iterator[Finding]:
    """At each working length, or else halfway. Only a required load at a length has a tolerance to leave."""
    if isinstance(case.curve, SimulatedCurve) or spring.active_coils > FEW_COILS:
        return
    curve = SimulatedCurve(spring, case.shear_modulus)
    points = {
        float(p.length): p for p in reversed(case.points) if p.load > 0 and p.asked >= case.solid_length
    }
    for length in sorted(points, reverse=True) or [float(case.free_length - case.travel / 2)]:
        simulated, handbook = float(curve.load_at(length)), float(case.curve.load_at(length))
        figures = {"length": length, "simulated": simulated, "handbook": handbook}
        statement = Message("simulation.few-coils", coils=spring.active_coils, **figures)
        point = points.get(length)
        load = point.required if point else None
        is_placed = load and load.length_on(spring.free_length) is not None
        if point and load and is_placed and abs(simulated - load.force) > point.tolerance:
            held = {"required": load.force, "tolerance": point.tolerance}
            statement = sentences(statement, Message("simulation.outside", **held))
            yield warning("few-coils", statement, Message("simulation.sample"), **figures, **held)
        else:
            yield info("few-coils", statement, **figures)
