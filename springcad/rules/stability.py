"""Whether the spring stays straight and still: guidance, buckling and surge."""

import math
from collections.abc import Iterator

import numpy as np

from springcad.core.arrays import Real, Truth
from springcad.core.findings import Level
from springcad.core.messages import Message, sentences
from springcad.mechanics import limits
from springcad.model.requirements import Seating
from springcad.rules.case import Case
from springcad.rules.rule import Comparison, Way, Wording, at_least, rule

BUCKLING_MARGIN = 1.2  # on the working deflection: a spring bows well before it buckles
# Real seats are not quite flat or square. This is stable up to 3.7 diameters; the SMI handbook says 4.
ASSUMED_SEATING = Seating.FIXED_PIVOTED
_LOOSEST_GUIDE = 0.3  # clearance over the mean diameter


def is_guided(case: Case) -> Truth:
    """Only a cylinder lies against a hole or a rod over its length."""
    hole, rod = case.required.hole_diameter or np.inf, case.required.rod_diameter or -np.inf
    clearance = np.minimum(hole - case.outside, case.inside - rod)
    return (clearance <= _LOOSEST_GUIDE * case.body_diameter) & case.is_cylinder


def judged_seating(case: Case) -> Seating:
    return case.required.seating or ASSUMED_SEATING


def _is_estimate(case: Case) -> bool:
    return case.is_shaped or not case.wire.is_round or bool(case.springs.pitch_zones)


@rule("buckling")
def buckling(case: Case) -> Iterator[Comparison]:
    """The deflection at which it buckles. That is an error only where nothing in it is assumed."""
    unguided, working = np.logical_not(is_guided(case)), case.free_length - case.shortest
    certain = case.required.seating and case.points and not _is_estimate(case)
    advised = np.minimum(BUCKLING_MARGIN * working, case.travel)
    deflection = case.buckling_deflection(judged_seating(case))
    yield Comparison(
        deflection, Way.DOWN, unguided * working if certain else None, unguided * advised, case.travel
    )


@buckling.wording
def _(case: Case, found: Comparison) -> Wording | None:
    seating, at = judged_seating(case), case.free_length - found.value
    length = float(at) if at > 0 else None
    figures = {
        "buckling_length": length,
        "shortest": case.shortest,
        "seating": seating,
        "actual": length,
        "limit": None,
    }
    caveats = [None if case.required.seating else Message("stability.assumed-seating")]
    if not case.is_cylinder:
        caveats.append(Message("stability.shaped"))
    elif _is_estimate(case):
        caveats.append(Message("stability.not-plain"))
    if at <= case.solid_length:
        if not (case.required.seating or _is_estimate(case)):
            return None
        statement = Message("stability.stable", seating=seating)
    elif is_guided(case):
        statement = Message("stability.guided", seating=seating, length=at)
    elif found.level is Level.INFO:
        statement = Message("stability.beyond-range", seating=seating, length=at)
    elif not case.points:
        statement = Message("stability.before-solid", seating=seating, length=at, solid=case.solid_length)
    elif at > case.shortest:
        statement = Message("stability.before-working", seating=seating, length=at, shortest=case.shortest)
    else:
        statement = Message("stability.near-working", seating=seating, length=at, shortest=case.shortest)
    advice = Message("stability.guide-it") if case.is_cylinder else Message("stability.stouter")
    advice = sentences(advice, None if case.required.seating else Message("stability.give-seating"))
    return Wording(sentences(statement, *caveats), advice, figures)


@rule("surge", frequency=Way.DOWN)
def surge(case: Case) -> Iterator[Comparison]:
    if driven := case.required.frequency:
        yield at_least(case.surge_frequency, driven * limits.ROUNDING**2, limits.SURGE_RATIO * driven)


@surge.wording
def _(case: Case, found: Comparison) -> Wording:
    driven = case.required.frequency or 1.0
    if math.isnan(found.value):
        return Wording(Message("stability.no-density"), None, {"actual": None}, Level.WARNING)
    ratio: Real = found.value / driven
    statement = Message("stability.surge", surge=found.value, ratio=ratio, driven=driven)
    resonance = (
        None if found.level is Level.INFO else Message("stability.resonates", least=limits.SURGE_RATIO)
    )
    figures = {"working": driven, "ratio": ratio}
    return Wording(sentences(statement, resonance), Message("stability.raise-surge"), figures)
