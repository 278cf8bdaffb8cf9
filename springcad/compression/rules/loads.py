"""Whether the spring gives the loads and the rate that are asked for."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from springcad.checks.aims import LIMIT_SENTENCES, allowed_offset, word_near
from springcad.checks.axial_duty import Point, rate_tolerance
from springcad.checks.findings import Level
from springcad.checks.loads import USUAL_TOLERANCE, LimitRate, Load, judged_rate
from springcad.checks.rule import Comparison, Way, Wording, at_least, at_most, near, rule
from springcad.compression.rules.travel import Travel
from springcad.core.arrays import ROUNDING, Real
from springcad.core.messages import Message, Quantity, sentences
from springcad.core.units import FORCE, LENGTH, RATE, Dimension


class Aim(NamedTuple):
    """A load, the rate or the stroke: what the spring gives, and what is required of it."""

    actual: Real
    required: float
    tolerance: Real
    dimension: Dimension
    point: Point | None = None

    @property
    def is_limit(self) -> bool:
        """Whether it is a least or a greatest figure, and not one with a tolerance on both sides."""
        load = self.point and self.point.required
        return isinstance(self.required, LimitRate) or bool(load and load.side)

    @property
    def miss(self) -> Real:
        """By how much it is off. On the open side of a least or a greatest load, it is not."""
        load = self.point and self.point.required
        judged = load.as_judged(self.actual) if load else judged_rate(self.required, self.actual)
        return np.abs(judged - self.required)

    @property
    def allowed_offset(self) -> Real:
        return allowed_offset(self.point, self.tolerance)

    @property
    def comparison(self) -> Comparison:
        return near(self.required + self.miss, self.required, self.tolerance, self.point)


def load_aims(case: Travel) -> Iterator[Aim]:
    """One for each load that is given with a length or a deflection."""
    for point in case.load_points:
        load = point.required
        if load and (load.length or load.deflection is not None):
            yield Aim(point.load, load.force, point.tolerance, FORCE, point)


def rate_aims(case: Travel) -> Iterator[Aim]:
    if case.required.rate:
        yield Aim(required_rate(case), case.required.rate, rate_tolerance(case.required), RATE)


def stroke_aims(case: Travel) -> Iterator[Aim]:
    required = case.required.stroke
    if required:
        yield Aim(stroke_between_loads(case), required, USUAL_TOLERANCE * required, LENGTH)


def aims(case: Travel) -> list[Aim]:
    return [*load_aims(case), *rate_aims(case), *stroke_aims(case)]


def _least_force(load: Load) -> float:
    """The force that the spring must reach, for a load without a place."""
    return load.force if load.limit is None else load.limit


@rule("load")
def load_in_reach(case: Travel) -> Iterator[Comparison]:
    for point in case.load_points:
        assert point.required
        if not point.required.length and point.required.deflection is None:
            yield at_least(case.solid_load, _least_force(point.required))._replace(point=point)
            continue
        yield at_most(case.solid_length, point.asked)._replace(point=point)
        if point.required.force:  # at its free length a spring gives nothing
            yield at_least(case.free_length, point.asked * ROUNDING**2)._replace(point=point)


@load_in_reach.wording
def word_load_in_reach(case: Travel, found: Comparison) -> Wording | None:
    assert found.point and found.point.required
    load = found.point.required
    force, at = load.force, load.length_on(float(case.free_length))
    figures = {"actual": found.point.load, "required": force, "length": at, "limit": None}
    if found.level is Level.INFO:
        reached = Message("aims.reached", force=force, length=found.point.length)
        return Wording(reached, None, figures) if at is None else None
    if at is None:
        beyond = Message("performance.force-beyond-solid", force=force, solid=case.solid_load)
        return Wording(beyond, Message("aims.stiffer"), figures)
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
def load(case: Travel) -> Iterator[Comparison]:
    return (aim.comparison for aim in load_aims(case))


@load.wording
def word_load(case: Travel, found: Comparison) -> Wording | None:
    assert found.point and found.point.required
    point, required = found.point, found.point.required
    if any(one.point is point and one.level is Level.ERROR for one in load_in_reach.compare(case)):
        return None
    if required.deflection is None:
        opening = Message("aims.load", length=point.asked, load=point.load)
    else:
        opening = Message("performance.load-deflected", deflection=required.deflection, load=point.load)
    words = word_near(found, opening, point.load, FORCE, bool(point.load < found.aim))
    if required.side:
        verdict = Message(
            LIMIT_SENTENCES[required.side, found.level], limit=Quantity(required.limit or 0.0, FORCE)
        )
        words = words._replace(statement=sentences(opening, verdict))
    advice = words.advice
    if required.length and required.force <= case.solid_load:
        at = case.curve.length_at(required.force)
        advice = sentences(advice, Message("aims.gives-at", force=required.force, length=at))
    return Wording(words.statement, advice, {**words.figures, "length": point.asked})


def _in_reach(case: Travel, lengths: tuple[float, float] | None) -> Iterator[Comparison]:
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


def required_rate(case: Travel) -> Real:
    """The spring's rate where the requirements measure it."""
    lengths = case.required.rate_lengths
    rate = case.rate_between(*lengths) if lengths else case.rate
    if case.is_known_by_rate:
        return rate / case.modulus_factor
    return rate


@rule("rate")
def rate_in_reach(case: Travel) -> Iterator[Comparison]:
    return _in_reach(case, case.required.rate_lengths)


@rate_in_reach.wording
def word_rate_in_reach(case: Travel, found: Comparison) -> Wording | None:
    return _word_reach(
        found,
        "rate_lengths",
        actual=case.rate,
        required=case.required.rate,
        tolerance=rate_tolerance(case.required),
    )


@rule("rate")
def rate(case: Travel) -> Iterator[Comparison]:
    return (aim.comparison for aim in rate_aims(case))


@rate.wording
def word_rate(case: Travel, found: Comparison) -> Wording | None:
    actual = required_rate(case)
    if any(one.level is Level.ERROR for one in rate_in_reach.compare(case)):
        return None
    if lengths := case.required.rate_lengths:
        opening = Message("performance.rate-between", lengths=lengths, rate=actual)
    elif np.isnan(case.curve.linear_limit_load):
        opening = Message("aims.rate", rate=actual)
    else:
        opening = Message("performance.initial-rate", rate=actual)
    if case.is_known_by_rate and case.modulus_factor != 1:
        opening = Message("aims.cold-rate", rate=actual, hot=actual * case.modulus_factor)
    words = word_near(found, opening, actual, RATE, bool(actual < found.aim))
    wanted = case.required.rate
    if isinstance(wanted, LimitRate):
        verdict = Message(LIMIT_SENTENCES[wanted.side, found.level], limit=Quantity(wanted.limit, RATE))
        return words._replace(statement=sentences(opening, verdict))
    return words


def stroke_between_loads(case: Travel) -> Real:
    first, second = (case.curve.length_at(load.force) for load in case.required.loads)
    return np.abs(first - second)


@rule("stroke")
def stroke(case: Travel) -> Iterator[Comparison]:
    return (aim.comparison for aim in stroke_aims(case))


@stroke.wording
def word_stroke(case: Travel, found: Comparison) -> Wording:
    actual = stroke_between_loads(case)
    opening = Message("aims.stroke", stroke=actual)
    return word_near(found, opening, actual, LENGTH, bool(actual >= found.aim))


AIMS = (load, rate, stroke)  # the rules whose value is a miss, and whose limit is its tolerance


def tolerance_used(case: Travel) -> Real:
    """The greatest share of the offset allowed to it that a load, the rate or the stroke takes."""
    used: Real = 0.0
    for aim in aims(case):
        used = np.maximum(used, aim.miss / aim.allowed_offset)
    return used


@rule("working-lengths")
def working_lengths(case: Travel) -> Iterator[Comparison]:
    return _in_reach(case, case.required.working_lengths)


@working_lengths.wording
def word_working_lengths(case: Travel, found: Comparison) -> Wording | None:
    longer, shorter = case.required.working_lengths or (0.0, 0.0)
    figures = {"longer": longer, "shorter": shorter}
    if found.worse is Way.UP and all(one.level is Level.INFO for one in working_lengths.compare(case)):
        return Wording(Message("performance.range-open", longer=longer, shorter=shorter), None, figures)
    return _word_reach(found, "working_lengths", **figures)


@rule("installed-length")
def installed_length(case: Travel) -> Iterator[Comparison]:
    """A spring that is shorter than its seats are apart is loose, but may be meant so."""
    if length := case.required.installed_length:
        yield at_least(case.free_length, advised=length)
        yield at_most(case.solid_length, length)


@installed_length.wording
def word_installed_length(case: Travel, found: Comparison) -> Wording | None:
    if found.level is not Level.WARNING:
        return _word_reach(found, "installed_length")
    return Wording(
        Message("performance.loose", free=found.value, length=found.advised), Message("performance.longer")
    )
