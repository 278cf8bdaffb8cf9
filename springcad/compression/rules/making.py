"""Whether the spring is easy to make, to the tolerances that are asked for."""

from collections.abc import Iterator

from springcad.checks.asked_tolerances import judged_tolerance
from springcad.checks.findings import Finding, Level
from springcad.checks.loads import USUAL_TOLERANCE
from springcad.checks.rule import (
    Comparison,
    Wording,
    at_least,
    at_most,
    info,
    rule,
    warning,
)
from springcad.compression.mechanics import limits, tolerances
from springcad.compression.rules.case import Case
from springcad.compression.spring import Spring
from springcad.core.arrays import ROUNDING
from springcad.core.messages import Message, Quantity
from springcad.core.units import ANGLE, FORCE, INCH, LENGTH, RATE
from springcad.wire.limits import BEST_INDEX
from springcad.wire.standards import ToleranceGrade

_THINNEST_TO_GRIND = 0.020 * INCH  # SMI handbook
_FEWEST_HOT_COILS = 3.0  # EN 13906-1, as springone has it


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
        statement = Message("manufacture.few-hot-coils", coils=found.value, least=found.shown)
        return Wording(statement, Message("manufacture.more-hot-coils"))
    statement = Message("manufacture.few-coils", coils=found.value)
    return Wording(statement, Message("manufacture.more-coils", least=found.advised))


@rule("lead-angle", can_fail=False)
def lead_angle(case: Case) -> Iterator[Comparison]:
    yield at_most(case.lead_angle, advised=limits.STEEPEST_LEAD_ANGLE)


@lead_angle.wording
def word_lead_angle(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO:
        return None
    statement = Message("manufacture.steep", angle=found.value, limit=found.advised)
    return Wording(statement, Message("manufacture.shallower"))


def grinding(spring: Spring, case: Case) -> Iterator[Finding]:
    is_ground = any(end.ground for end in spring.end_pair)
    if spring.material.is_polymer or case.required.squareness or not is_ground:
        return
    widest = BEST_INDEX[1]
    if spring.wire.thickness * ROUNDING < _THINNEST_TO_GRIND:
        yield info(
            "grinding", Message("manufacture.too-thin-to-grind", size=_THINNEST_TO_GRIND), index=case.index
        )
    elif case.index > widest * ROUNDING:
        yield info("grinding", Message("manufacture.too-wide-to-grind", index=widest), index=case.index)


def asked_squareness(spring: Spring, case: Case) -> Iterator[Finding]:
    wanted = case.required.squareness
    if not wanted:
        return
    if all(end.ground for end in spring.end_pair):
        asked = Message("manufacture.on-squareness", wanted=wanted)
        yield _judged(case, asked, Quantity(wanted, ANGLE), case.makers_tolerances.squareness, "squareness")
    else:
        statement = Message("manufacture.unground", angle=wanted)
        yield warning("squareness", statement, Message("manufacture.grind"), required=wanted)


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
        usual = held.rate and USUAL_TOLERANCE * required.rate
        asked = Message("making.on-rate", wanted=required.rate_tolerance)
        yield _judged(case, asked, Quantity(required.rate_tolerance, RATE), usual)


def load_tolerances(spring: Spring, case: Case) -> Iterator[Finding]:
    for load in case.required.loads:
        usual = float(tolerances.load_tolerance(spring, load.force, case.grade, case.curve))
        if load.side:
            continue
        if load.tolerance:
            asked = Message("making.on-load", wanted=load.tolerance, load=load.force)
            yield _judged(case, asked, Quantity(load.tolerance, FORCE), usual)
        elif 0 < load.force < usual:
            standard = case.makers_tolerances.standard
            statement = Message("manufacture.swamped", load=load.force, usual=usual, standard=standard)
            yield warning("tolerance", statement, Message("manufacture.larger-load"), usual=usual)


def beyond_the_grade(spring: Spring, case: Case) -> Iterator[Finding]:
    held = case.makers_tolerances
    if case.grade is ToleranceGrade.COMMERCIAL or held.diameter is not None:
        return
    statement = Message(
        "manufacture.not-covered",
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
    return judged_tolerance(asked, wanted, usual, case.makers_tolerances.standard, code)
