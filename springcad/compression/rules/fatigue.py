"""Whether the spring lasts its cycles, and whether the data hold for its wire and its surroundings."""

import math
from collections.abc import Iterator

from springcad.checks.findings import Finding, Level
from springcad.checks.rule import Comparison, Way, Wording, at_least, rule, unchecked, warning
from springcad.compression.rules.case import Case
from springcad.compression.spring import Spring
from springcad.core.arrays import Truth
from springcad.core.messages import Message, sentences
from springcad.wire.fatigue import life
from springcad.wire.limits import LARGEST_INDEX_TO_PEEN, STATIC_CYCLES, THINNEST_TO_PEEN
from springcad.wire.standards import Method


@rule("fatigue", cycles=Way.DOWN, fatigue_safety=Way.DOWN)
def fatigue(case: Case) -> Iterator[Comparison]:
    """Fatigue data scatter, so a life is shown only with a reserve."""
    if case.is_cycled:
        asked = case.required.fatigue_safety
        reserve = asked or life.usual_safety(case.required.cycles)
        yield at_least(case.fatigue_factor, asked or 1.0, shown=reserve)


@fatigue.wording
def word_fatigue(case: Case, found: Comparison) -> Wording:
    goodman = case.goodman
    if goodman is None:
        return _word_no_data(case)
    lower, upper = case.cycle_loads
    cycles = case.required.cycles
    factor = goodman.safety_factor
    parts = [
        Message(
            "compression-strength.cycle",
            lower=lower,
            upper=upper,
            least=goodman.lower_stress,
            most=goodman.upper_stress,
        )
    ]
    if cycles:
        parts.append(
            Message("fatigue.for-life", cycles=cycles, allowed=goodman.allowed_upper_stress, factor=factor)
        )
    else:
        parts.append(Message("fatigue.for-ever", allowed=goodman.allowed_upper_stress, factor=factor))
    if not found.is_shown:
        parts.append(Message("fatigue.under", least=found.shown))
    if factor < 1:
        parts.append(_word_life(case))
    parts += _word_basis(case)
    figures = {"safety_factor": factor, "cycles": cycles}
    if case.fatigue_data().is_unconfirmed:
        parts.append(Message("fatigue.unconfirmed"))
        if found.is_shown:
            return Wording(sentences(*parts), Message("fatigue.ask"), figures, Level.WARNING)
    if _factor_if_peened(case) >= (found.shown or 1.0):
        return Wording(sentences(*parts), Message("compression-strength.peen-or-wire"), figures)
    return Wording(sentences(*parts), Message("fatigue.more-wire"), figures)


def _word_basis(case: Case) -> Iterator[Message]:
    if case.fatigue_data().peened:
        yield Message("fatigue.peened")
    elif case.required.shot_peened:
        yield Message("fatigue.peening-not-counted")
    else:
        yield Message("compression-strength.unpeened")
    yield case.limit_line.source
    if not case.wire.is_round:
        yield Message("fatigue.not-round")


def _factor_if_peened(case: Case) -> float:
    return float(case.fatigue_factor_by(case.fatigue_data(peened=True)))


def _word_life(case: Case) -> Message:
    if case.limit_line.borrowed:
        return Message("fatigue.not-shown-to-last")
    if not case.life:
        return Message("fatigue.short-life", life=STATIC_CYCLES)
    if case.life == case.fatigue_data().lives[-1]:
        return Message("fatigue.lasts-only", life=case.life)
    return Message("fatigue.life", life=case.rounded_life)


def _word_no_data(case: Case) -> Wording:
    other = Method.SMI if case.method is Method.EN else Method.EN
    if math.isnan(case.fatigue_factor_by(case.fatigue_data(other))):
        advice = Message("fatigue.test-it")
    else:
        advice = Message("fatigue.try-smi") if other is Method.SMI else Message("fatigue.try-en")
    wire = case.wire.equivalent_diameter
    statement = Message("fatigue.no-data", method=case.method, wire=wire, material=case.material.name)
    return Wording(statement, advice, {"actual": None})


@rule("tolerance-range", can_fail=False)
def fatigue_in_tolerance(case: Case) -> Iterator[Comparison]:
    if case.is_cycled:
        yield at_least(case.fatigue_factor / case.overload, advised=1.0)


@fatigue_in_tolerance.wording
def word_fatigue_in_tolerance(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO or case.fatigue_factor < 1:
        return None
    statement = Message("fatigue.in-tolerance", load=case.working_load * case.overload, factor=found.value)
    return Wording(statement, Message("fatigue.more-wire"))


def outlasts_data(case: Case) -> Truth:
    """Whether the required life is longer than the wire's data reach."""
    data = case.fatigue_data()
    return case.is_cycled and bool(data.lives) and data.ends_before(case.required.cycles)


def end_of_data(spring: Spring, case: Case) -> Iterator[Finding]:
    if case.goodman and outlasts_data(case):
        longest = case.fatigue_data().lives[-1]
        statement = Message("fatigue.data-end", cycles=longest)
        yield unchecked("fatigue", statement, Message("fatigue.ask"), cycles=longest)


def peening(spring: Spring, case: Case) -> Iterator[Finding]:
    if case.required.shot_peened and not case.can_be_peened:
        statement = Message(
            "fatigue.cannot-be-peened", thinnest=THINNEST_TO_PEEN, index=LARGEST_INDEX_TO_PEEN
        )
        yield warning("peening", statement, Message("fatigue.ask-about-peening"))
