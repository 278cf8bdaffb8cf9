"""The checks that compression and extension springs share, since both work under a load along their axis."""

import math
from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from springcad.checks.axial_duty import Point
from springcad.checks.case import OneSpring
from springcad.checks.duty import Duty
from springcad.checks.findings import Finding, Level
from springcad.checks.rule import Comparison, Wording, at_most, info, rule, unchecked
from springcad.core.arrays import Real, Truth
from springcad.core.messages import Message, sentences
from springcad.core.rounding import AS_PRINTED
from springcad.wire.fatigue.lines import FatigueData
from springcad.wire.limits import ROOM_TEMPERATURE, STATIC_CYCLES
from springcad.wire.standards import Method

NO_LIMIT = 1e12  # in N or MPa


class AxialCase(Protocol):
    """What these checks read of a kind's `Case`."""

    @property
    def required(self) -> Duty: ...
    @property
    def points(self) -> Sequence[Point]: ...
    @property
    def load_points(self) -> Sequence[Point]: ...
    @property
    def working_load(self) -> Real: ...
    @property
    def rated_load(self) -> Real: ...
    @property
    def overload(self) -> Real: ...
    @property
    def cold_rate(self) -> Real: ...
    @property
    def shear_modulus(self) -> Real: ...
    @property
    def modulus_factor(self) -> float: ...
    @property
    def is_cycled(self) -> bool: ...
    @property
    def fatigue_factor(self) -> Real: ...
    @property
    def has_fatigue_factor(self) -> bool: ...
    @property
    def life(self) -> float | None: ...
    @property
    def rounded_life(self) -> float | None: ...
    def fatigue_data(self) -> FatigueData: ...


@rule("stock-max-load")
def rated_load(case: AxialCase) -> Iterator[Comparison]:
    if case.points and not np.all(np.isnan(case.rated_load)):
        yield at_most(case.working_load, np.fmin(case.rated_load * AS_PRINTED, NO_LIMIT))


@rated_load.wording
def word_rated_load(case: AxialCase, found: Comparison) -> Wording | None:
    if found.level is not Level.ERROR:
        return None
    rated = case.rated_load
    statement = Message("strength.over-rated", load=found.value, rated=rated)
    return Wording(statement, None, {"load": found.value, "max_load": rated, "limit": rated})


def word_fatigue_in_tolerance(case: AxialCase, found: Comparison) -> Wording | None:
    if found.level is Level.INFO or case.fatigue_factor < 1:
        return None
    statement = Message("fatigue.in-tolerance", load=case.working_load * case.overload, factor=found.value)
    return Wording(statement, Message("fatigue.more-wire"))


def word_life(case: AxialCase) -> Message:
    """Returns how long a spring lasts that misses its required life, by data for its own wire."""
    if not case.life:
        return Message("fatigue.short-life", life=STATIC_CYCLES)
    if case.life == case.fatigue_data().lives[-1]:
        return Message("fatigue.lasts-only", life=case.life)
    return Message("fatigue.life", life=case.rounded_life)


def advice_without_data(other: Method, factor_by_other: Real) -> Message:
    """Returns the way out where a method has no fatigue data: the other method, or else a test."""
    if math.isnan(factor_by_other):
        return Message("fatigue.test-it")
    if other is Method.SMI:
        return Message("fatigue.try-smi")
    return Message("fatigue.try-en")


def outlasts_data(case: AxialCase) -> Truth:
    """Returns whether the required life is longer than the wire's data reach."""
    data = case.fatigue_data()
    return case.is_cycled and bool(data.lives) and data.ends_before(case.required.cycles)


def end_of_data(spring: OneSpring, case: AxialCase) -> Iterator[Finding]:
    if case.has_fatigue_factor and outlasts_data(case):
        longest = case.fatigue_data().lives[-1]
        statement = Message("fatigue.data-end", cycles=longest)
        yield unchecked("fatigue", statement, Message("fatigue.ask"), cycles=longest)


def modulus(spring: OneSpring, case: AxialCase) -> Iterator[Finding]:
    hot = case.required.temperature
    factor = case.modulus_factor
    if hot is None or math.isclose(hot, ROOM_TEMPERATURE) or spring.material.is_polymer:
        return
    parts = [
        Message("service.modulus", temperature=hot, room=ROOM_TEMPERATURE, factor=factor, rate=case.cold_rate)
    ]
    for point in case.load_points:
        parts.append(Message("service.cold-load", load=point.load / factor, length=point.length))
    if "softening" in spring.material.traits.unconfirmed:
        parts.append(Message("service.softening-estimate"))
    yield info("modulus", sentences(*parts), shear_modulus=case.shear_modulus, factor=factor)
