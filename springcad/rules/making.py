"""Whether the spring is easy to make, to the tolerances that are asked for."""

import math
from collections.abc import Iterator

from springcad.core.findings import Finding, Level
from springcad.core.messages import Message, Quantity, sentences
from springcad.core.units import ANGLE, FORCE, INCH, LENGTH, RATE
from springcad.mechanics import formulas, limits, tolerances
from springcad.model.materials import builtin_materials
from springcad.model.requirements import ToleranceGrade
from springcad.model.spring import Spring
from springcad.model.wire_sizes import is_standard_size, made_sizes, neighbouring_sizes
from springcad.rules.case import Case
from springcad.rules.rule import (
    Comparison,
    Way,
    Wording,
    at_least,
    at_most,
    info,
    note,
    rule,
    unchecked,
    warning,
)
from springcad.rules.service import estimate_of, suits

_THINNEST_TO_GRIND = 0.020 * INCH  # SMI handbook
_FEWEST_HOT_COILS = 3.0  # EN 13906-1, as springone has it
_MOST_SUGGESTED = 3
_AS_PRINTED = 1.005  # a tolerance copied from a message, with three digits, must pass


@rule("index", can_fail=False)
def index(case: Case) -> Iterator[Comparison]:
    least, most = limits.USUAL_INDEX[case.method]
    if case.material.traits.hot_coiled:
        least, most = limits.HOT_COILED_INDEX
    yield at_least(case.index, advised=least)
    yield at_most(case.largest / case.wire.width, advised=most)


@index.wording
def word_index(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO:
        return None
    diameter = (found.advised or 0) * case.wire.width
    if found.worse is Way.UP:
        statement = Message("making.index-high", index=found.value, limit=found.advised)
        return Wording(statement, Message("making.lower-index", diameter=diameter))
    if case.material.is_polymer:
        statement = Message("making.index-low-polymer", index=found.value, limit=found.advised)
    else:
        statement = Message("making.index-low", index=found.value, limit=found.advised)
    return Wording(statement, Message("making.raise-index", diameter=diameter))


@rule("active-coils")
def active_coils(case: Case) -> Iterator[Comparison]:
    if case.material.traits.hot_coiled:
        yield at_least(case.springs.active_coils, shown=_FEWEST_HOT_COILS)
    else:
        yield at_least(case.springs.active_coils, advised=limits.FEWEST_COILS)


@active_coils.wording
def word_active_coils(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO:
        return None
    if case.material.traits.hot_coiled:
        statement = Message("making.few-hot-coils", coils=found.value, least=found.shown)
        return Wording(statement, Message("making.more-hot-coils"))
    statement = Message("making.few-coils", coils=found.value)
    return Wording(statement, Message("making.more-coils", least=found.advised))


@rule("lead-angle", can_fail=False)
def lead_angle(case: Case) -> Iterator[Comparison]:
    yield at_most(case.lead_angle, advised=limits.STEEPEST_LEAD_ANGLE)


@lead_angle.wording
def word_lead_angle(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO:
        return None
    statement = Message("making.steep", angle=found.value, limit=found.advised)
    return Wording(statement, Message("making.shallower"))


@rule("wire-range")
def wire_range(case: Case) -> Iterator[Comparison]:
    """A size outside the usual ones may still be drawn to order, so it is unchecked and never an error."""
    sizes = made_sizes(case.material)
    if sizes is None:
        return
    thinnest, thickest = sizes
    if thinnest > 0:
        yield at_least(case.wire.equivalent_diameter, shown=thinnest)
    if math.isfinite(thickest):
        yield at_most(case.wire.equivalent_diameter, shown=thickest)


@wire_range.wording
def word_wire_range(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO:
        return None
    material = case.material
    if found.worse is Way.UP:
        limit = material.service.max_wire_diameter
        statement = Message("making.too-thick", size=found.value, material=material.name, limit=limit)
        doubt = estimate_of(material, "max_wire_diameter")
    else:
        limit = material.service.min_wire_diameter
        statement = Message("making.too-thin", size=found.value, material=material.name, limit=limit)
        doubt = estimate_of(material, "min_wire_diameter")
    others = _made_in(float(found.value), case)
    advice = Message("making.made-in", materials=others) if others else Message("making.ask-size")
    return Wording(sentences(statement, doubt), advice, {"limit": limit})


def _made_in(size: float, case: Case) -> list[str]:
    """Return the names of a few wires that come in this size and suit the duty, the most alike first."""
    own = case.material.traits
    ranked = []
    for material in builtin_materials().values():
        traits = material.traits
        thinnest, thickest = made_sizes(material) or (0.0, 0.0)
        if not (traits.search and thinnest <= size <= thickest and suits(material, case.required)):
            continue
        if traits.resists_corrosion or not own.resists_corrosion:
            unlikeness = (traits.resists_corrosion, traits.method != own.method, traits.cost)
            ranked.append((unlikeness, material.name))
    return [name for _, name in sorted(ranked)[:_MOST_SUGGESTED]]


@note
def unmeasured_modulus(spring: Spring, case: Case) -> Iterator[Finding]:
    material = spring.material
    is_guessed = "shear_modulus" in material.estimates and spring.shear_modulus == material.shear_modulus
    if material.traits.modulus_varies and is_guessed and "shear_modulus" not in spring.given:
        statement = Message("making.unmeasured", material=material.name)
        yield unchecked("modulus", statement, Message("making.measure"))


@note
def wire_size(spring: Spring, case: Case) -> Iterator[Finding]:
    size = spring.wire.width
    if spring.material.is_polymer or not spring.wire.is_round or is_standard_size(size):
        return
    sizes = neighbouring_sizes(size, case.required.wire_series, spring.material.base)
    statement = Message("making.odd-size", size=size)
    yield warning(
        "wire-size", statement, Message("making.use-sizes", sizes=sizes), actual=size, nearest=sizes
    )


@note
def hot_coiling(spring: Spring, case: Case) -> Iterator[Finding]:
    size = spring.wire.width
    if spring.material.is_polymer or spring.material.traits.hot_coiled:
        return
    if size > formulas.THICKEST_COLD_WIRE:
        statement = Message("making.is-hot", size=size)
        yield warning("hot-coiling", statement, Message("making.use-hot"), actual=size)
    elif size > limits.HOT_COILING_FROM * limits.ROUNDING:
        yield info("hot-coiling", Message("making.may-be-hot", size=size), actual=size)


@note
def grinding(spring: Spring, case: Case) -> Iterator[Finding]:
    is_ground = any(end.ground for end in spring.end_pair)
    if spring.material.is_polymer or case.required.squareness or not is_ground:
        return
    widest = limits.BEST_INDEX[1]
    if spring.wire.thickness * limits.ROUNDING < _THINNEST_TO_GRIND:
        yield info("grinding", Message("making.too-thin-to-grind", size=_THINNEST_TO_GRIND), index=case.index)
    elif case.index > widest * limits.ROUNDING:
        yield info("grinding", Message("making.too-wide-to-grind", index=widest), index=case.index)


@note
def asked_squareness(spring: Spring, case: Case) -> Iterator[Finding]:
    wanted = case.required.squareness
    if not wanted:
        return
    if all(end.ground for end in spring.end_pair):
        asked = Message("making.on-squareness", wanted=wanted)
        yield _judged(case, asked, Quantity(wanted, ANGLE), case.makers_tolerances.squareness, "squareness")
    else:
        statement = Message("making.unground", angle=wanted)
        yield warning("squareness", statement, Message("making.grind"), required=wanted)


@note
def asked_tolerances(spring: Spring, case: Case) -> Iterator[Finding]:
    required = case.required
    held = case.makers_tolerances
    lengths = (
        ("making.on-outside", required.outside_diameter_tolerance, held.diameter),
        ("making.on-inside", required.inside_diameter_tolerance, held.diameter),
        ("making.on-free-length", required.free_length_tolerance, held.free_length),
    )
    for sentence, wanted, usual in lengths:
        if wanted:
            yield _judged(case, Message(sentence, wanted=wanted), Quantity(wanted, LENGTH), usual)
    if required.rate and required.rate_tolerance:
        usual = held.rate and limits.DEFAULT_TOLERANCE * required.rate
        asked = Message("making.on-rate", wanted=required.rate_tolerance)
        yield _judged(case, asked, Quantity(required.rate_tolerance, RATE), usual)


@note
def load_tolerances(spring: Spring, case: Case) -> Iterator[Finding]:
    for load in case.required.loads:
        usual = float(tolerances.load_tolerance(spring, load.force, case.grade, case.curve))
        if load.tolerance:
            asked = Message("making.on-load", wanted=load.tolerance, load=load.force)
            yield _judged(case, asked, Quantity(load.tolerance, FORCE), usual)
        elif 0 < load.force < usual:
            standard = case.makers_tolerances.standard
            statement = Message("making.swamped", load=load.force, usual=usual, standard=standard)
            yield warning("tolerance", statement, Message("making.larger-load"), usual=usual)


@note
def beyond_the_grade(spring: Spring, case: Case) -> Iterator[Finding]:
    held = case.makers_tolerances
    if case.grade is ToleranceGrade.COMMERCIAL or held.diameter is not None:
        return
    statement = Message(
        "making.not-covered",
        standard=held.standard,
        wires=tolerances.EN_WIRE,
        widest=tolerances.EN_DIAMETER[1],
        longest=tolerances.EN_LONGEST,
    )
    if case.required.tolerance_grade:
        yield warning("tolerance", statement)
    else:
        yield info("tolerance", statement)


def _judged(
    case: Case, asked: Message, wanted: Quantity, usual: float | None, code: str = "tolerance"
) -> Finding:
    """Return how a tolerance that is asked for compares with the `usual` one of the makers."""
    standard = case.makers_tolerances.standard
    if not usual:
        statement = sentences(asked, Message("making.no-figure", standard=standard))
        return info(code, statement, required=wanted.value)
    makers = Quantity(usual, wanted.dimension)
    if wanted.value * _AS_PRINTED < usual:
        statement = sentences(asked, Message("making.tighter", usual=makers, standard=standard))
        return warning(code, statement, Message("making.widen"), required=wanted.value, usual=usual)
    statement = sentences(asked, Message("making.no-tighter", usual=makers, standard=standard))
    return info(code, statement, required=wanted.value, usual=usual)
