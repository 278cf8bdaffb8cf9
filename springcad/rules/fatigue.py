"""Whether the spring lasts its cycles, and whether the data hold for its wire and its surroundings."""

import math
from collections.abc import Iterator

from springcad.core.findings import Finding, Level
from springcad.core.messages import Message, sentences
from springcad.mechanics import limits
from springcad.model.requirements import Method
from springcad.model.spring import Spring
from springcad.rules.case import Case
from springcad.rules.rule import Comparison, Way, Wording, at_least, info, note, rule, warning

_ROOM = (0.0, 60.0)  # °C: what is taken as near enough to room temperature


@rule("fatigue", cycles=Way.DOWN, fatigue_safety=Way.DOWN)
def fatigue(case: Case) -> Iterator[Comparison]:
    if case.is_cycled:
        asked = case.required.fatigue_safety
        yield at_least(case.fatigue_factor, asked or 1.0, asked or limits.FATIGUE_SAFETY)


@fatigue.wording
def _(case: Case, found: Comparison) -> Wording:
    required, goodman, data = case.required, case.goodman, case.fatigue_data()
    if goodman is None:
        return _word_no_data(case)
    lower, upper = case.cycle_loads
    allowed, factor, source = (
        goodman.allowed_upper_stress,
        goodman.safety_factor,
        data.line(required.cycles).source,
    )
    parts = [
        Message(
            "fatigue.cycle", lower=lower, upper=upper, least=goodman.lower_stress, most=goodman.upper_stress
        ),
        Message("fatigue.for-life", cycles=required.cycles, allowed=allowed, factor=factor)
        if required.cycles
        else Message("fatigue.for-ever", allowed=allowed, factor=factor),
        None if found.level is Level.INFO else Message("fatigue.under", least=found.advised),
        _word_life(case) if factor < 1 else None,
        Message("fatigue.peened") if required.shot_peened else Message("fatigue.unpeened"),
        source,
        None if case.wire.is_round else Message("fatigue.not-round"),
    ]
    doubts = [Message("fatigue.unconfirmed")] if data.is_unconfirmed else []
    if data.ends_before(required.cycles):
        doubts.append(Message("fatigue.data-end", cycles=data.lives[-1]))
    peened = fatigue_peened(case) >= (found.advised or 1.0) and not required.shot_peened
    advice = Message("fatigue.peen-or-wire") if peened else Message("fatigue.more-wire")
    figures = {"safety_factor": factor, "cycles": required.cycles}
    if doubts and found.level is Level.INFO:
        return Wording(sentences(*parts, *doubts), Message("fatigue.ask"), figures, Level.WARNING)
    return Wording(sentences(*parts, *doubts), advice, figures)


def fatigue_peened(case: Case) -> float:
    return float(case.fatigue_factor_by(case.fatigue_data(peened=True)))


def _word_life(case: Case) -> Message:
    shortest = case.fatigue_data().lives[0]  # below it, a life is little more than a guess
    if not case.life or case.life < shortest:
        return Message("fatigue.short-life", life=shortest)
    return Message("fatigue.life", life=float(f"{case.life:.2g}"))


def _word_no_data(case: Case) -> Wording:
    other = Method.SMI if case.method is Method.EN else Method.EN
    if not math.isnan(fatigue_peened(case)):
        advice = Message("fatigue.only-peened")
    elif math.isnan(case.fatigue_factor_by(case.fatigue_data(other))):
        advice = Message("fatigue.test-it")
    else:
        advice = Message("fatigue.try-smi") if other is Method.SMI else Message("fatigue.try-en")
    wire = case.wire.equivalent_diameter
    statement = Message("fatigue.no-data", method=case.method, wire=wire, material=case.material.name)
    return Wording(statement, advice, {"actual": None}, Level.WARNING)


@rule("tolerance-range", can_fail=False)
def fatigue_in_tolerance(case: Case) -> Iterator[Comparison]:
    if case.is_cycled:
        yield at_least(case.fatigue_factor / case.overload, advised=1.0)


@fatigue_in_tolerance.wording
def _(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO or case.fatigue_factor < 1:
        return None
    statement = Message("fatigue.in-tolerance", load=case.working_load * case.overload, factor=found.value)
    return Wording(statement, Message("fatigue.more-wire"))


@note
def duty(spring: Spring, case: Case) -> Iterator[Finding]:
    required = case.required
    if not limits.is_dynamic(required):
        if required.cycles:
            yield info("fatigue", Message("fatigue.static", cycles=required.cycles))
        return
    if not case.is_cycled:
        yield warning("fatigue", Message("fatigue.no-cycle"))
    if grade := spring.material.traits.fatigue_grade:
        statement = Message(
            "fatigue.static-grade", standard=spring.material.standard or spring.material.base, grade=grade
        )
        # EN 13906-1 itself has diagrams for two of the static grades.
        yield (info if spring.material.traits.fatigue_diagram else warning)(
            "fatigue-grade", statement, grade=grade
        )
    temperature = required.temperature
    if case.goodman and temperature is not None and not _ROOM[0] <= temperature <= _ROOM[1]:
        yield warning(
            "fatigue-conditions",
            Message("fatigue.temperature", temperature=temperature),
            Message("fatigue.ask"),
            actual=temperature,
        )
    if case.goodman and required.corrosive:
        yield info("fatigue-conditions", Message("fatigue.corrosion"))
