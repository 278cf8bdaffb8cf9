"""Whether the spring gives the loads and the rate that are asked for, and stays taut where it works."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from springcad.checks.aims import LIMIT_SENTENCES, allowed_offset, word_near
from springcad.checks.axial_duty import Point, rate_tolerance
from springcad.checks.findings import Finding, Level
from springcad.checks.loads import USUAL_TOLERANCE, LimitRate, judged_rate
from springcad.checks.rule import Comparison, Wording, at_least, at_most, near, rule, warning
from springcad.core.arrays import ROUNDING, Real
from springcad.core.messages import Message, Quantity, sentences
from springcad.core.ranges import Side
from springcad.core.units import FORCE, LENGTH, RATE, Dimension
from springcad.extension.mechanics.tolerances import free_length_tolerance
from springcad.extension.rules.case import Case, has_place
from springcad.extension.spring import ExtensionSpring

_RATE_LIMIT_SENTENCES = {
    Level.INFO: "extension-loads.keeps-rate",
    Level.WARNING: "extension-loads.near-rate",
    Level.ERROR: "extension-loads.misses-rate",
}


class Aim(NamedTuple):
    """A load, the rate or the stroke: by the method, with the loops' give, and as it is required."""

    actual: Real
    with_ends: Real
    required: float
    tolerance: Real
    dimension: Dimension
    point: Point | None = None

    def miss_of(self, value: Real) -> Real:
        """Returns by how much a value is off. On the open side of a least or a greatest load, it is not."""
        load = self.point and self.point.required
        judged = load.as_judged(value) if load else judged_rate(self.required, value)
        return np.abs(judged - self.required)

    @property
    def allowed_offset(self) -> Real:
        return allowed_offset(self.point, self.tolerance)

    @property
    def comparison(self) -> Comparison:
        found = near(self.required + self.miss_of(self.actual), self.required, self.tolerance, self.point)
        return found._replace(advised=self.allowed_offset / 2, shown=self.allowed_offset)


def load_aims(case: Case) -> Iterator[Aim]:
    """Yields one for each load that is given with a length or an extension."""
    for point in case.load_points:
        load = point.required
        if load and has_place(load):
            # The loops give from the first newton, and so take some of the initial tension too.
            with_ends = point.load * case.rate_with_ends / case.rate
            yield Aim(point.load, with_ends, load.force, point.tolerance, FORCE, point)


def rate_aims(case: Case) -> Iterator[Aim]:
    if case.required.rate:
        factor = case.modulus_factor if is_known_by_rate(case) else 1.0
        tolerance = rate_tolerance(case.required)
        yield Aim(case.rate / factor, case.rate_with_ends / factor, case.required.rate, tolerance, RATE)


def is_known_by_rate(case: Case) -> bool:
    """Returns whether the required rate tells an existing spring's coils. It was then measured cold."""
    spring = case.springs
    return isinstance(spring, ExtensionSpring) and spring.rate == case.required.rate


def stroke_aims(case: Case) -> Iterator[Aim]:
    required = case.required.stroke
    if required:
        first, second = case.load_points
        stroke = np.abs(first.length - second.length)
        of_ends = np.abs(first.load - second.load) * case.coils_of_ends / case.rate_of_a_coil
        yield Aim(stroke, stroke + of_ends, required, USUAL_TOLERANCE * required, LENGTH)


def aims(case: Case) -> list[Aim]:
    return [*load_aims(case), *rate_aims(case), *stroke_aims(case)]


def tolerance_used(case: Case) -> Real:
    """Returns the greatest share of its tolerance that a load, the rate or the stroke takes."""
    used: Real = 0.0
    for aim in aims(case):
        used = np.maximum(used, aim.miss_of(aim.actual) / aim.allowed_offset)
    return used


@rule("load")
def load_in_reach(case: Case) -> Iterator[Comparison]:
    """A spring that is longer than its place gives nothing, which only a greatest load allows."""
    for point in case.load_points:
        load = point.required
        if load and load.force and load.length and load.side is not Side.MOST:
            yield at_most(case.free_length, load.length)._replace(point=point)


@load_in_reach.wording
def word_load_in_reach(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO:
        return None
    force = found.point.required.force
    statement = Message("extension-loads.slack-at", force=force, length=found.limit, free=found.value)
    figures = {"actual": 0.0, "required": force, "length": found.limit, "limit": None}
    return Wording(statement, Message("extension-loads.shorter"), figures)


@rule("load")
def load(case: Case) -> Iterator[Comparison]:
    return (aim.comparison for aim in load_aims(case))


@load.wording
def word_load(case: Case, found: Comparison) -> Wording | None:
    point = found.point
    required = point.required
    if any(one.point is point and one.level is Level.ERROR for one in load_in_reach.compare(case)):
        return None
    if required.deflection is None:
        opening = Message("aims.load", length=point.asked, load=point.load)
    else:
        opening = Message("extension-loads.extended", extension=required.deflection, load=point.load)
    is_low = point.load < required.force
    words = word_near(found, opening, point.load, FORCE, is_too_soft=is_low)
    if required.side:
        verdict = Message(LIMIT_SENTENCES[required.side, found.level], limit=required.limit)
        words = words._replace(statement=sentences(opening, verdict))
    elif found.level is Level.WARNING and (found.shown or 0) < (found.limit or 0):
        off = Message(
            "extension-loads.off-centre",
            required=required.force,
            share=found.value / required.force,
            tolerance=found.limit,
        )
        words = words._replace(statement=sentences(opening, off))
    advice = [Message("extension-loads.pull-harder" if is_low else "extension-loads.pull-less")]
    if required.force > case.initial_tension:
        length = case.length_at(required.force)
        advice.append(Message("aims.gives-at", force=required.force, length=length))
    elif required.force:
        advice = [Message("extension-loads.less-tension", tension=case.initial_tension)]
    return Wording(words.statement, sentences(*advice), {**words.figures, "length": point.asked})


@rule("load", can_fail=False)
def load_without_a_place(case: Case) -> Iterator[Comparison]:
    for point in case.load_points:
        if point.required and point.required.force and not has_place(point.required):
            yield at_least(point.load, advised=case.initial_tension)._replace(point=point)


@load_without_a_place.wording
def word_load_without_a_place(case: Case, found: Comparison) -> Wording:
    figures = {"required": found.value, "length": None, "limit": None}
    if found.level is Level.INFO:
        return Wording(Message("aims.reached", force=found.value, length=found.point.length), None, figures)
    statement = Message("extension-loads.unmoved", force=found.value, tension=case.initial_tension)
    return Wording(statement, Message("extension-loads.less-tension", tension=case.initial_tension), figures)


@rule("rate")
def rate(case: Case) -> Iterator[Comparison]:
    return (aim.comparison for aim in rate_aims(case))


@rate.wording
def word_rate(case: Case, found: Comparison) -> Wording:
    actual = next(rate_aims(case)).actual
    if actual == case.rate:
        opening = Message("aims.rate", rate=actual)
    else:
        opening = Message("aims.cold-rate", rate=actual, hot=case.rate)
    words = word_near(found, opening, actual, RATE, is_too_soft=bool(actual < found.aim))
    required = case.required.rate
    if isinstance(required, LimitRate):
        verdict = Message(_RATE_LIMIT_SENTENCES[found.level], limit=required.limit)
        return words._replace(statement=sentences(opening, verdict))
    return words


@rule("stroke")
def stroke(case: Case) -> Iterator[Comparison]:
    return (aim.comparison for aim in stroke_aims(case))


@stroke.wording
def word_stroke(case: Case, found: Comparison) -> Wording:
    actual = next(stroke_aims(case)).actual
    opening = Message("aims.stroke", stroke=actual)
    return word_near(found, opening, actual, LENGTH, is_too_soft=bool(actual > found.aim))


AIMS = (load, rate, stroke)  # the rules whose value is a miss, and whose limit is its tolerance


@rule("few-coils", rests_on_assumption=True)
def give_of_loops(case: Case) -> Iterator[Comparison]:
    """The methods count only the coils. An aim is shown to be met if it still is with the loops' give."""
    for aim in aims(case):
        miss = at_most(aim.miss_of(aim.with_ends), shown=aim.allowed_offset)
        yield miss._replace(scale=aim.required + aim.tolerance, point=aim)


@give_of_loops.wording
def word_give_of_loops(case: Case, found: Comparison) -> Wording | None:
    aim = found.point
    if found.is_shown or not aim.comparison.is_shown:
        return None
    statement = Message(
        "extension-loads.loops-give",
        coils=case.coils_of_ends,
        actual=Quantity(float(aim.actual), aim.dimension),
        with_ends=Quantity(float(aim.with_ends), aim.dimension),
        required=Quantity(aim.required, aim.dimension),
        tolerance=Quantity(float(aim.allowed_offset), aim.dimension),
    )
    figures = {"actual": aim.with_ends, "required": aim.required, "tolerance": aim.tolerance, "limit": None}
    return Wording(statement, Message("extension-loads.more-coils"), figures)


@rule("working-lengths")
def working_lengths(case: Case) -> Iterator[Comparison]:
    if case.required.working_lengths:
        shorter = case.required.working_lengths[1]
        tolerance = case.required.free_length_tolerance or free_length_tolerance(case)
        yield at_most(case.free_length, shorter, advised=shorter - tolerance)


@working_lengths.wording
def word_working_lengths(case: Case, found: Comparison) -> Wording:
    longer, shorter = case.required.working_lengths or (0.0, 0.0)
    figures = {"longer": longer, "shorter": shorter}
    if found.level is Level.INFO:
        return Wording(Message("extension-loads.taut", longer=longer, shorter=shorter), None, figures)
    if found.level is Level.WARNING:
        tolerance = shorter - (found.advised or 0)
        statement = Message(
            "extension-loads.may-go-slack", length=shorter, free=found.value, tolerance=tolerance
        )
    else:
        statement = Message("extension-loads.goes-slack", length=shorter, free=found.value)
    return Wording(statement, Message("extension-loads.shorter"), figures)


@rule("installed-length", can_fail=False)
def installed_length(case: Case) -> Iterator[Comparison]:
    """A spring that is longer than its place hangs loose, but may be meant to."""
    if case.required.installed_length:
        yield at_most(case.free_length, advised=case.required.installed_length)


@installed_length.wording
def word_installed_length(case: Case, found: Comparison) -> Wording | None:
    if found.level is Level.INFO:
        return None
    statement = Message("extension-loads.loose", free=found.value, length=found.advised)
    return Wording(statement, Message("extension-loads.shorter"))


def short_fitting(spring: ExtensionSpring, case: Case) -> Iterator[Finding]:
    """A spring must be pulled at least to its shortest working length to be hooked on."""
    length = case.required.fitting_length
    shortest = min((float(point.length) for point in case.points), default=0.0)
    if length and length * ROUNDING < shortest:
        statement = Message("extension-loads.short-fitting", length=length, shortest=shortest)
        yield warning("fitting-length", statement, actual=length, limit=shortest)
