"""What the simulation with contact adds to the handbook's figures, and where it must not be trusted."""

from collections.abc import Iterator

from springcad.checks.findings import Finding, Level
from springcad.checks.rule import Comparison, Wording, at_least, info, rule, unchecked
from springcad.compression.rules.case import Case
from springcad.compression.spring import Spring
from springcad.core.messages import Message, sentences

_NEARLY_FLAT = 0.1  # of the flat height; with no more left, there is nowhere to slip to
_SEATING_TRAVEL = 0.5  # over this share, finite elements show open ends still settling on their seats
_UNSETTLED_ERROR = 0.15  # by about so much the simulation can differ from them until then


@rule("wedging")
def wedging(case: Case) -> Iterator[Comparison]:
    if (limit := case.curve.wedging_length) is not None:
        yield at_least(case.shortest if case.points else case.free_length, shown=limit)


@wedging.wording
def word_wedging(case: Case, found: Comparison) -> Wording:
    statement = Message("simulation.wedging", length=found.shown)
    if found.level is not Level.INFO:
        statement = sentences(statement, Message("simulation.wedged", length=found.value))
    return Wording(statement, Message("simulation.stop", length=found.shown))


def nesting(spring: Spring, case: Case) -> Iterator[Finding]:
    layout, solid = spring.layout, spring.solid_length
    if layout.nests and solid > (1 + _NEARLY_FLAT) * layout.flat_height:
        yield info("nesting", Message("simulation.nesting", length=solid), length=solid)


def open_ends(spring: Spring, case: Case) -> Iterator[Finding]:
    if not case.is_simulated or all(end.closed for end in spring.end_pair):
        return
    seated = spring.free_length - _SEATING_TRAVEL * case.travel
    unsettled = [point for point in case.points if seated < point.length < spring.free_length]
    statement = Message("simulation.open-ends", length=seated, share=_UNSETTLED_ERROR)
    if any(point.required and point.tolerance < _UNSETTLED_ERROR * point.load for point in unsettled):
        yield unchecked("open-ends", statement, Message("simulation.close-ends"), length=seated)
    elif unsettled:
        yield info("open-ends", statement, length=seated)
