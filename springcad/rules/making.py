"""Whether the spring is easy to make, to the tolerances that are asked for."""

import math
from collections.abc import Iterator

from springcad.core.findings import Finding, Level
from springcad.core.messages import Message, Quantity, sentences
from springcad.core.units import ANGLE, FORCE, INCH, LENGTH, RATE, Dimension
from springcad.mechanics import formulas, limits, tolerances
from springcad.model.materials import builtin_materials
from springcad.model.requirements import ToleranceGrade
from springcad.model.spring import Spring
from springcad.model.wire_sizes import is_standard_size, made_sizes, neighbouring_sizes
from springcad.rules import treatments  # noqa: F401
from springcad.rules.case import Case
from springcad.rules.rule import Comparison, Way, Wording, at_least, at_most, info, note, rule, warning
from springcad.rules.service import estimate_of, suits

_THINNEST_TO_GRIND = 0.020 * INCH  # SMI handbook
_FEWEST_HOT_COILS = 3.0  # EN 13906-1, as springone has it
_MOST_SUGGESTED = 3
_AS_PRINTED = 1.005  # a tolerance copied from a message, with three digits, must pass


@rule("index", can_fail=False)
def index(case: Case) -> Iterator[Comparison]:
    least, most = (
        limits.HOT_COILED_INDEX if case.material.traits.hot_coiled else limits.USUAL_INDEX[case.method]
    )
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
def wire(spring: Spring, case: Case) -> Iterator[Finding]:
    size, material = spring.wire.width, spring.material
    if material.is_polymer:
        return
    if spring.wire.is_round and not is_standard_size(size):
        sizes = neighbouring_sizes(size, case.required.wire_series, material.base)
        statement, advice = Message("making.odd-size", size=size), Message("making.use-sizes", sizes=sizes)
        yield warning("wire-size", statement, advice, actual=size, nearest=sizes)
    if size > limits.HOT_COILING_FROM * limits.ROUNDING and not material.traits.hot_coiled:
        if size > formulas.THICKEST_COLD_WIRE:
            yield warning(
                "hot-coiling", Message("making.is-hot", size=size), Message("making.use-hot"), actual=size
            )
        else:
            yield info("hot-coiling", Message("making.may-be-hot", size=size), actual=size)


@note
def grinding(spring: Spring, case: Case) -> Iterator[Finding]:
    if (
        spring.material.is_polymer
        or case.required.squareness
        or not any(end.ground for end in spring.end_pair)
    ):
        return
    if spring.wire.thickness * limits.ROUNDING < _THINNEST_TO_GRIND:
        yield info("grinding", Message("making.too-thin-to-grind", size=_THINNEST_TO_GRIND), index=case.index)
    elif case.index > limits.BEST_INDEX[1] * limits.ROUNDING:
        yield info(
            "grinding", Message("making.too-wide-to-grind", index=limits.BEST_INDEX[1]), index=case.index
        )


@note
def asked_tolerances(spring: Spring, case: Case) -> Iterator[Finding]:
    required, held = case.required, case.makers_tolerances

    def judged(
        what: Message,
        wanted: float,
        usual: float | None,
        dimension: Dimension,
        code: str = "tolerance",
        by: str = held.standard,
    ) -> Finding:
        if not usual:
            return info(code, sentences(what, Message("making.no-figure", standard=by)), required=wanted)
        makers = Quantity(usual, dimension)
        if wanted * _AS_PRINTED < usual:
            statement = sentences(what, Message("making.tighter", usual=makers, standard=by))
            return warning(code, statement, Message("making.widen"), required=wanted, usual=usual)
        statement = sentences(what, Message("making.no-tighter", usual=makers, standard=by))
        return info(code, statement, required=wanted, usual=usual)

    if (wanted := required.squareness) and not all(end.ground for end in spring.end_pair):
        yield warning(
            "squareness", Message("making.unground", angle=wanted), Message("making.grind"), required=wanted
        )
    elif wanted:
        yield judged(
            Message("making.on-squareness", wanted=wanted), wanted, held.squareness, ANGLE, "squareness"
        )
    if wanted := required.outside_diameter_tolerance:
        yield judged(Message("making.on-outside", wanted=wanted), wanted, held.diameter, LENGTH)
    if wanted := required.inside_diameter_tolerance:
        yield judged(Message("making.on-inside", wanted=wanted), wanted, held.diameter, LENGTH)
    if wanted := required.free_length_tolerance:
        # Commercial practice has no confirmed figure, but few makers beat the finest grade.
        finest = tolerances.makers_tolerances(spring, float(case.cold_rate), ToleranceGrade.FINE)
        best = finest if finest.free_length and not held.free_length else held
        yield judged(
            Message("making.on-free-length", wanted=wanted),
            wanted,
            best.free_length,
            LENGTH,
            by=best.standard,
        )
    if required.rate and (wanted := required.rate_tolerance):
        usual = held.rate and limits.DEFAULT_TOLERANCE * required.rate
        yield judged(Message("making.on-rate", wanted=wanted), wanted, usual, RATE)
    for load in required.loads:
        usual = float(tolerances.load_tolerance(spring, load.force, case.grade))
        if wanted := load.tolerance:
            yield judged(Message("making.on-load", wanted=wanted, load=load.force), wanted, usual, FORCE)
        elif 0 < load.force < usual:
            statement = Message("making.swamped", load=load.force, usual=usual, standard=held.standard)
            yield warning("tolerance", statement, Message("making.larger-load"), usual=usual)
    if case.grade is not ToleranceGrade.COMMERCIAL and held.diameter is None:
        wires, widest, longest = tolerances.EN_WIRE, tolerances.EN_DIAMETER[1], tolerances.EN_LONGEST
        statement = Message(
            "making.not-covered", standard=held.standard, wires=wires, widest=widest, longest=longest
        )
        yield (warning if required.tolerance_grade else info)("tolerance", statement)
