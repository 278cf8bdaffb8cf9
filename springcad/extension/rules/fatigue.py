"""Whether the body, the loop and the bend each last their cycles."""

import math
from collections.abc import Iterator

from springcad.checks.findings import Finding, Level
from springcad.checks.rule import Comparison, Way, Wording, at_least, rule, unchecked, warning
from springcad.core.arrays import Truth
from springcad.core.messages import Message, sentences
from springcad.extension.mechanics.places import Place
from springcad.extension.rules.case import Case
from springcad.extension.spring import ExtensionSpring
from springcad.wire.fatigue import life
from springcad.wire.fatigue.lines import Goodman
from springcad.wire.limits import STATIC_CYCLES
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
    parts = list(_word_cycle(case, goodman))
    if not found.is_shown:
        parts.append(Message("fatigue.under", least=found.shown))
    if goodman.safety_factor < 1:
        parts.append(_word_life(case))
    parts += _word_basis(case)
    figures: dict[str, object] = {
        "safety_factor": goodman.safety_factor,
        "cycles": case.required.cycles,
        "place": case.fatigue_place,
    }
    figures |= {f"{place}_safety_factor": factor for place, factor in case.fatigue_factors.items()}
    if case.fatigue_data().is_unconfirmed:
        parts.append(Message("fatigue.unconfirmed"))
        if found.is_shown:
            return Wording(sentences(*parts), Message("fatigue.ask"), figures, Level.WARNING)
    if case.fatigue_place is Place.BODY:
        return Wording(sentences(*parts), Message("fatigue.more-wire"), figures)
    return Wording(sentences(*parts), Message("extension-strength.spare-loop"), figures)


def _word_cycle(case: Case, goodman: Goodman) -> Iterator[Message]:
    lower, upper = case.cycle_loads
    yield Message(
        "extension-fatigue.cycle",
        lower=lower,
        upper=upper,
        place=case.fatigue_place,
        least=goodman.lower_stress,
        most=goodman.upper_stress,
    )
    allowed = goodman.allowed_upper_stress
    if goodman.cycles:
        yield Message(
            "fatigue.for-life", cycles=goodman.cycles, allowed=allowed, factor=goodman.safety_factor
        )
    else:
        yield Message("fatigue.for-ever", allowed=allowed, factor=goodman.safety_factor)


def _word_basis(case: Case) -> Iterator[Message]:
    others = []
    for place, factor in case.fatigue_factors.items():
        if place is not case.fatigue_place:
            others.append(Message("extension-fatigue.factor-in", factor=factor, place=place))
    if others:
        yield Message("extension-fatigue.elsewhere", factors=others)
    yield case.limit_line(case.fatigue_place).source
    if case.method is Method.EN:
        yield Message("extension-fatigue.from-compression")
    if others:
        yield Message("extension-fatigue.of-ends")


def _word_life(case: Case) -> Message:
    if case.method is Method.EN or case.limit_line(case.fatigue_place).borrowed:
        return Message("fatigue.not-shown-to-last")
    if not case.life:
        return Message("fatigue.short-life", life=STATIC_CYCLES)
    if case.life == case.fatigue_data().lives[-1]:
        return Message("fatigue.lasts-only", life=case.life)
    return Message("fatigue.life", life=case.rounded_life)


def _word_no_data(case: Case) -> Wording:
    other = Method.SMI if case.method is Method.EN else Method.EN
    if math.isnan(case.fatigue_factors_by(other)[Place.BODY]):
        advice = Message("fatigue.test-it")
    elif other is Method.SMI:
        advice = Message("fatigue.try-smi")
    else:
        advice = Message("fatigue.try-en")
    statement = Message(
        "fatigue.no-data", method=case.method, wire=case.wire.width, material=case.material.name
    )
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
    """Returns whether the required life is longer than the wire's data reach."""
    data = case.fatigue_data()
    return case.is_cycled and bool(data.lives) and data.ends_before(case.required.cycles)


def end_of_data(spring: ExtensionSpring, case: Case) -> Iterator[Finding]:
    if case.goodman and outlasts_data(case):
        longest = case.fatigue_data().lives[-1]
        statement = Message("fatigue.data-end", cycles=longest)
        yield unchecked("fatigue", statement, Message("fatigue.ask"), cycles=longest)


def peening(spring: ExtensionSpring, case: Case) -> Iterator[Finding]:
    if case.required.shot_peened:
        yield warning(
            "peening", Message("extension-fatigue.no-peening"), Message("fatigue.ask-about-peening")
        )
