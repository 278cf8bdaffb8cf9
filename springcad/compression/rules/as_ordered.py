"""A maker aims at the required loads, not at those of the dimensions. The spring must bear these too."""

from collections.abc import Iterator

import numpy as np

from springcad.checks.findings import Level
from springcad.checks.rule import Comparison, Wording, at_least, at_most, rule
from springcad.compression.rules import fatigue, strength
from springcad.compression.rules.case import Case
from springcad.compression.rules.loads import Aim, load_aims
from springcad.core.arrays import Real
from springcad.core.messages import Message


def _ordered_loads(case: Case) -> list[Aim]:
    """Returns the loads that the maker aims at, the least first. Nobody adjusts a stock spring."""
    if not np.all(np.isnan(case.rated_load)):
        return []
    two_sided = [aim for aim in load_aims(case) if aim.required and not aim.is_limit]
    return sorted(two_sided, key=lambda aim: aim.required)


def _raised_by(case: Case, aims: list[Aim]) -> Real:
    """Returns the factor by which the greatest working load grows, where the spring falls short of a load."""
    shortfall = np.maximum(aims[-1].required - aims[-1].actual, 0)
    return 1 + shortfall / np.maximum(case.working_load, 1e-12)


@rule("stress")
def stress_as_ordered(case: Case) -> Iterator[Comparison]:
    aims = _ordered_loads(case)
    if aims and not np.all(np.isnan(case.stress_limit)):
        yield at_most(case.working_stress * _raised_by(case, aims), shown=case.stress_limit)


@stress_as_ordered.wording
def word_stress(case: Case, found: Comparison) -> Wording | None:
    if found.is_shown or any(one.level is Level.ERROR for one in strength.working_stress.compare(case)):
        return None
    load = _ordered_loads(case)[-1].required
    statement = Message("set.as-ordered", load=load, stress=found.value, limit=found.shown)
    return Wording(statement, Message("compression-strength.more-wire"))


@rule("fatigue")
def fatigue_as_ordered(case: Case) -> Iterator[Comparison]:
    aims = _ordered_loads(case)
    if not (aims and case.is_cycled) or np.all(np.isnan(case.fatigue_factor)):
        return
    lower, upper = case.cycle_stresses
    if len(aims) > 1:  # the least load may come out lower, which widens the cycle
        excess = np.maximum(aims[0].actual - aims[0].required, 0)
        lower = lower * np.maximum(1 - excess / np.maximum(case.cycle_loads[0], 1e-12), 0)
    usage = case.limit_line.usage(lower, upper * _raised_by(case, aims)).max(axis=0)
    yield at_least(1 / np.maximum(usage, 1e-12), shown=1.0)


@fatigue_as_ordered.wording
def word_fatigue(case: Case, found: Comparison) -> Wording | None:
    if found.is_shown or not all(one.is_shown for one in fatigue.fatigue.compare(case)):
        return None
    return Wording(
        Message("compression-strength.as-ordered", factor=found.value), Message("fatigue.more-wire")
    )
