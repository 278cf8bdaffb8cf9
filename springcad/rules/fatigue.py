"""Whether the spring lasts its cycles, and whether the data hold for its wire and its surroundings."""

import math
from collections.abc import Iterator

from springcad.core.arrays import Truth
from springcad.core.findings import Finding, Level
from springcad.core.messages import Message, sentences
from springcad.mechanics import life, limits
from springcad.model.requirements import Method
from springcad.model.spring import Spring
from springcad.rules.case import Case
from springcad.rules.rule import Comparison, Way, Wording, at_least, info, note, rule, unchecked, warning

# In °C, what is taken as near enough to room temperature.
_COLDEST_ROOM = 0.0
_WARMEST_ROOM = 60.0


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
            "fatigue.cycle", lower=lower, upper=upper, least=goodman.lower_stress, most=goodman.upper_stress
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
        return Wording(sentences(*parts), Message("fatigue.peen-or-wire"), figures)
    return Wording(sentences(*parts), Message("fatigue.more-wire"), figures)


def _word_basis(case: Case) -> Iterator[Message]:
    if case.fatigue_data().peened:
        yield Message("fatigue.peened")
    elif case.required.shot_peened:
        yield Message("fatigue.peening-not-counted")
    else:
        yield Message("fatigue.unpeened")
    yield case.limit_line.source
    if not case.wire.is_round:
        yield Message("fatigue.not-round")


def _factor_if_peened(case: Case) -> float:
    return float(case.fatigue_factor_by(case.fatigue_data(peened=True)))


def _word_life(case: Case) -> Message:
    if case.limit_line.borrowed:
        return Message("fatigue.not-shown-to-last")
    if not case.life:
        return Message("fatigue.short-life", life=limits.STATIC_CYCLES)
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


@note
def duty(spring: Spring, case: Case) -> Iterator[Finding]:
    required = case.required
    if required.fatigue_safety and not (required.cycles or required.frequency):
        statement = Message("fatigue.no-life", factor=required.fatigue_safety)
        yield unchecked("fatigue", statement, Message("fatigue.give-life"))
    elif not case.is_loaded and (required.fatigue_safety or limits.is_dynamic(required)):
        yield unchecked("fatigue", Message("fatigue.no-cycle"))
    elif required.cycles and not limits.is_dynamic(required):
        yield info("fatigue", Message("fatigue.static", cycles=required.cycles))


@note
def grade(spring: Spring, case: Case) -> Iterator[Finding]:
    material = spring.material
    better = material.traits.fatigue_grade
    if not (better and limits.is_dynamic(case.required)):
        return
    statement = Message("fatigue.static-grade", standard=material.standard or material.base, grade=better)
    if material.traits.fatigue_diagram:  # EN 13906-1 itself has diagrams for static grades
        yield info("fatigue-grade", statement, grade=better)
    else:
        yield warning("fatigue-grade", statement, grade=better)


def outlasts_data(case: Case) -> Truth:
    """Whether the required life is longer than the wire's data reach."""
    data = case.fatigue_data()
    return case.is_cycled and bool(data.lives) and data.ends_before(case.required.cycles)


@note
def scope_of_data(spring: Spring, case: Case) -> Iterator[Finding]:
    """The data are for so many cycles in dry air at room temperature. Only cold does a wire no harm."""
    required = case.required
    if not (case.goodman and limits.is_dynamic(required)):
        return
    ask = Message("fatigue.ask")
    if outlasts_data(case):
        longest = case.fatigue_data().lives[-1]
        yield unchecked("fatigue", Message("fatigue.data-end", cycles=longest), ask, cycles=longest)
    temperature = required.temperature
    statement = Message("fatigue.temperature", temperature=temperature)
    if temperature is not None and temperature > _WARMEST_ROOM:
        yield unchecked("fatigue-conditions", statement, ask, actual=temperature)
    if temperature is not None and temperature < _COLDEST_ROOM:
        yield warning("fatigue-conditions", statement, ask, actual=temperature)
    if required.corrosive or required.sea_water:
        yield unchecked("fatigue-conditions", Message("fatigue.corrosion"), ask)


@note
def peening(spring: Spring, case: Case) -> Iterator[Finding]:
    if case.required.shot_peened and not case.can_be_peened:
        statement = Message(
            "fatigue.cannot-be-peened", thinnest=limits.THINNEST_TO_PEEN, index=limits.LARGEST_INDEX_TO_PEEN
        )
        yield warning("peening", statement, Message("fatigue.ask-about-peening"))
