"""Whether the spring gives the loads and the rate that are asked for, in a sound part of its travel."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from springcad.checks.findings import Level
from springcad.checks.loads import USUAL_TOLERANCE, Load
from springcad.checks.rule import Comparison, Way, Wording, at_least, at_most, near, rule
from springcad.compression.mechanics import limits
from springcad.compression.rules.case import Case, Point, rate_tolerance
from springcad.compression.spring import Derived, Spring
from springcad.core.arrays import ROUNDING, Real
from springcad.core.messages import Message, Quantity, sentences
from springcad.core.ranges import Side
from springcad.core.units import FORCE, LENGTH, RATE, Dimension
from springcad.wire.standards import Method

_RANGE_SLACK = 0.01  # of the travel
_PRINTED_LENGTH = 0.01  # mm: makers' least lengths are rounded to this
_LIMIT_SENTENCES = {
    (Side.LEAST, Level.INFO): "performance.keeps-least",
    (Side.LEAST, Level.WARNING): "performance.near-least",
    (Side.LEAST, Level.ERROR): "performance.under-least",
    (Side.MOST, Level.INFO): "performance.keeps-most",
    (Side.MOST, Level.WARNING): "performance.near-most",
    (Side.MOST, Level.ERROR): "performance.over-most",
}


class Aim(NamedTuple):
    """A load, the rate or the stroke: what the spring gives, and what is required of it."""

    actual: Real
    required: float
    tolerance: Real
    dimension: Dimension
    point: Point | None = None

    @property
    def miss(self) -> Real:
        """By how much it is off. On the open side of a least or a greatest load, it is not."""
        load = self.point and self.point.required
        judged = load.as_judged(self.actual) if load else self.actual
        return np.abs(judged - self.required)

    @property
    def allowed_offset(self) -> Real:
        """The tolerance. Makers' own is wide on a small load, but only for scatter, not for an offset."""
        load = self.point and self.point.required
        if load and load.force and not load.tolerance:
            return np.minimum(self.tolerance, USUAL_TOLERANCE * load.force)
        return self.tolerance

    @property
    def comparison(self) -> Comparison:
        return near(self.required + self.miss, self.required, self.tolerance, self.point)


def load_aims(case: Case) -> Iterator[Aim]:
    """One for each load that is given with a length or a deflection."""
    for point in case.load_points:
        load = point.required
        if load and (load.length or load.deflection is not None):
            yield Aim(point.load, load.force, point.tolerance, FORCE, point)


def rate_aims(case: Case) -> Iterator[Aim]:
    if case.required.rate:
        yield Aim(required_rate(case), case.required.rate, rate_tolerance(case.required), RATE)


def stroke_aims(case: Case) -> Iterator[Aim]:
    required = case.required.stroke
    if required:
        yield Aim(stroke_between_loads(case), required, USUAL_TOLERANCE * required, LENGTH)


def aims(case: Case) -> list[Aim]:
    return [*load_aims(case), *rate_aims(case), *stroke_aims(case)]


def _word_near(found: Comparison, opening: Message, actual: Real, dimension: Dimension) -> Wording:
    required = found.aim
    wanted, tolerance = Quantity(required, dimension), Quantity(float(found.limit or 0), dimension)
    if found.level is Level.INFO:
        verdict = Message("performance.within", required=wanted, tolerance=tolerance)
    elif found.level is Level.WARNING:
        verdict = Message("performance.near-edge", required=wanted, tolerance=tolerance)
    elif actual < required:
        verdict = Message("performance.below", required=wanted, tolerance=tolerance)
    else:
        verdict = Message("performance.above", required=wanted, tolerance=tolerance)
    too_soft = (actual < required) != (dimension is LENGTH)
    advice = Message("performance.stiffer") if too_soft else Message("performance.softer")
    figures = {"actual": actual, "required": required, "tolerance": found.limit, "limit": None}
    return Wording(sentences(opening, verdict), advice, figures)


def _least_force(load: Load) -> float:
    """The force that the spring must reach, for a load without a place."""
    return load.force if load.limit is None else load.limit


@rule("load")
def load_in_reach(case: Case) -> Iterator[Comparison]:
    for point in case.load_points:
        assert point.required
        if not point.required.length and point.required.deflection is None:
            yield at_least(case.solid_load, _least_force(point.required))._replace(point=point)
            continue
        yield at_most(case.solid_length, point.asked)._replace(point=point)
        if point.required.force:  # at its free length a spring gives nothing
            yield at_least(case.free_length, point.asked * ROUNDING**2)._replace(point=point)


@load_in_reach.wording
def word_load_in_reach(case: Case, found: Comparison) -> Wording | None:
    assert found.point and found.point.required
    load = found.point.required
    force, at = load.force, load.length_on(float(case.free_length))
    figures = {"actual": found.point.load, "required": force, "length": at, "limit": None}
    if found.level is Level.INFO:
        reached = Message("performance.reached", force=force, length=found.point.length)
        return Wording(reached, None, figures) if at is None else None
    if at is None:
        beyond = Message("performance.force-beyond-solid", force=force, solid=case.solid_load)
        return Wording(beyond, Message("performance.stiffer"), figures)
    if found.worse is Way.DOWN:
        short = Message("performance.above-free", force=force, length=at, free=case.free_length)
        return Wording(short, Message("performance.longer"), figures)
    beyond = Message(
        "performance.beyond-solid",
        force=force,
        length=at,
        solid=case.solid_length,
        travel=case.travel,
        load=case.solid_load,
    )
    return Wording(beyond, Message("performance.more-travel"), figures)


@rule("load")
def load(case: Case) -> Iterator[Comparison]:
    return (aim.comparison for aim in load_aims(case))


@load.wording
def word_load(case: Case, found: Comparison) -> Wording | None:
    assert found.point and found.point.required
    point, required = found.point, found.point.required
    if any(one.point is point and one.level is Level.ERROR for one in load_in_reach.compare(case)):
        return None
    if required.deflection is None:
        opening = Message("performance.load", length=point.asked, load=point.load)
    else:
        opening = Message("performance.load-deflected", deflection=required.deflection, load=point.load)
    words = _word_near(found, opening, point.load, FORCE)
    if required.side:
        verdict = Message(_LIMIT_SENTENCES[required.side, found.level], limit=required.limit)
        words = words._replace(statement=sentences(opening, verdict))
    advice = words.advice
    if required.length and required.force <= case.solid_load:
        at = case.curve.length_at(required.force)
        advice = sentences(advice, Message("performance.gives-at", force=required.force, length=at))
    return Wording(words.statement, advice, {**words.figures, "length": point.asked})


def _in_reach(case: Case, lengths: tuple[float, float] | None) -> Iterator[Comparison]:
    if lengths:
        yield at_least(case.free_length, lengths[0])
        yield at_most(case.solid_length, lengths[1])


def _word_reach(found: Comparison, key: str, **figures: object) -> Wording | None:
    if found.level is Level.INFO:
        return None
    if found.worse is Way.UP:
        statement = Message("performance.range-solid", key=key, length=found.limit, solid=found.value)
        return Wording(statement, Message("performance.more-travel"), figures)
    statement = Message("performance.range-free", key=key, length=found.limit, free=found.value)
    return Wording(statement, Message("performance.longer"), figures)


def required_rate(case: Case) -> Real:
    """The spring's rate where the requirements measure it."""
    lengths = case.required.rate_lengths
    rate = case.rate_between(*lengths) if lengths else case.rate
    if is_known_by_rate(case):
        return rate / case.modulus_factor
    return rate


def is_known_by_rate(case: Case) -> bool:
    """Whether the required rate is what tells an existing spring's coils. It was then measured cold."""
    spring = case.springs
    if not (isinstance(spring, Spring) and Derived("active_coils", "rate") in spring.derived):
        return False
    return spring.rate == case.required.rate


@rule("rate")
def rate_in_reach(case: Case) -> Iterator[Comparison]:
    return _in_reach(case, case.required.rate_lengths)


@rate_in_reach.wording
def word_rate_in_reach(case: Case, found: Comparison) -> Wording | None:
    return _word_reach(
        found,
        "rate_lengths",
        actual=case.rate,
        required=case.required.rate,
        tolerance=rate_tolerance(case.required),
    )


@rule("rate")
def rate(case: Case) -> Iterator[Comparison]:
    return (aim.comparison for aim in rate_aims(case))


@rate.wording
def word_rate(case: Case, found: Comparison) -> Wording | None:
    actual = required_rate(case)
    if any(one.level is Level.ERROR for one in rate_in_reach.compare(case)):
        return None
    if lengths := case.required.rate_lengths:
        opening = Message("performance.rate-between", lengths=lengths, rate=actual)
    elif np.isnan(case.curve.linear_limit_load):
        opening = Message("performance.rate", rate=actual)
    else:
        opening = Message("performance.initial-rate", rate=actual)
    if is_known_by_rate(case) and case.modulus_factor != 1:
        opening = Message("performance.cold-rate", rate=actual, hot=actual * case.modulus_factor)
    return _word_near(found, opening, actual, RATE)


def stroke_between_loads(case: Case) -> Real:
    first, second = (case.curve.length_at(load.force) for load in case.required.loads)
    return np.abs(first - second)


@rule("stroke")
def stroke(case: Case) -> Iterator[Comparison]:
    return (aim.comparison for aim in stroke_aims(case))


@stroke.wording
def word_stroke(case: Case, found: Comparison) -> Wording:
    actual = stroke_between_loads(case)
    return _word_near(found, Message("performance.stroke", stroke=actual), actual, LENGTH)


AIMS = (load, rate, stroke)  # the rules whose value is a miss, and whose limit is its tolerance


def tolerance_used(case: Case) -> Real:
    """The greatest share of the offset allowed to it that a load, the rate or the stroke takes."""
    used: Real = 0.0
    for aim in aims(case):
        used = np.maximum(used, aim.miss / aim.allowed_offset)
    return used


@rule("working-lengths")
def working_lengths(case: Case) -> Iterator[Comparison]:
    return _in_reach(case, case.required.working_lengths)


@working_lengths.wording
def word_working_lengths(case: Case, found: Comparison) -> Wording | None:
    longer, shorter = case.required.working_lengths or (0.0, 0.0)
    figures = {"longer": longer, "shorter": shorter}
    if found.worse is Way.UP and all(one.level is Level.INFO for one in working_lengths.compare(case)):
        return Wording(Message("performance.range-open", longer=longer, shorter=shorter), None, figures)
    return _word_reach(found, "working_lengths", **figures)


@rule("installed-length")
def installed_length(case: Case) -> Iterator[Comparison]:
    """A spring that is shorter than its seats are apart is loose, but may be meant so."""
    if length := case.required.installed_length:
        yield at_least(case.free_length, advised=length)
        yield at_most(case.solid_length, length)


@installed_length.wording
def word_installed_length(case: Case, found: Comparison) -> Wording | None:
    if found.level is not Level.WARNING:
        return _word_reach(found, "installed_length")
    return Wording(
        Message("performance.loose", free=found.value, length=found.advised), Message("performance.longer")
    )


def _shares_of_travel(case: Case) -> Iterator[tuple[Real, Point]]:
    """Where loads and the rate are measured."""
    points = [point for point in case.load_points if point.required and point.required.force]
    points += [Point(at, at, 0.0, 0.0) for at in case.required.rate_lengths or ()]
    return (((case.free_length - point.length) / case.travel, point) for point in points)


@rule("linear-range", can_fail=False)
def early_in_travel(case: Case) -> Iterator[Comparison]:
    for share, point in _shares_of_travel(case):
        yield Comparison(share, Way.DOWN, None, limits.LINEAR_RANGE[0] - _RANGE_SLACK, 1.0, point)


@rule("linear-range", can_fail=False)
def late_in_travel(case: Case) -> Iterator[Comparison]:
    for share, point in _shares_of_travel(case):
        yield Comparison(share, Way.UP, None, limits.LINEAR_RANGE[1] + _RANGE_SLACK, 1.0, point)


def _word_linear_range(case: Case, found: Comparison) -> Wording | None:
    """This is the SMI handbook's advice. EN 13906-1 lets a spring work down to its least gap."""
    point = found.point
    assert point
    if found.level is Level.INFO or not 0 < found.value < 1:
        return None
    longest, shortest = (case.free_length - share * case.travel for share in limits.LINEAR_RANGE)
    is_tested = point.required.tolerance if point.required else case.required.rate_tolerance
    return Wording(
        Message("performance.outside-linear", length=point.length, share=found.value),
        Message("performance.linear-range", longest=longest, shortest=shortest),
        {"longest": longest, "shortest": shortest},
        Level.WARNING if case.method is Method.SMI or is_tested else Level.INFO,
    )


early_in_travel.wording(_word_linear_range)
late_in_travel.wording(_word_linear_range)


@rule("min-gap", can_fail=False)
def least_gap(case: Case) -> Iterator[Comparison]:
    """Coils that a progressive spring has closed by then are meant to touch."""
    if case.points:
        closing = case.curve.closing_load
        closed = (case.least_gaps * (closing < np.minimum(case.working_load, closing.max(axis=0)))).sum(
            axis=0
        )
        rounding = np.minimum(_PRINTED_LENGTH, case.least_gaps.sum(axis=0) / 10)
        yield at_least(case.shortest, advised=case.min_working_length - closed - rounding)


@least_gap.wording
def word_least_gap(case: Case, found: Comparison) -> Wording | None:
    least = case.min_working_length
    if found.level is Level.WARNING:
        advice = Message("performance.stop-at", least=least)
        return Wording(Message("performance.gap-small", length=found.value), advice, {"limit": least})
    kept = Wording(Message("performance.gap-kept", least=least), None, {"limit": least})
    return kept if case.method is Method.EN else None
