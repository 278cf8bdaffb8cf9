"""Whether the spring gives the loads and the rate that are asked for, in a sound part of its travel."""

from collections.abc import Iterator

from springcad.core.findings import Finding
from springcad.core.units import FORCE, LENGTH, RATE, Dimension, show
from springcad.mechanics import limits
from springcad.model.requirements import Load, Method
from springcad.rules.report import WorkingPoint
from springcad.rules.subject import Subject
from springcad.rules.wording import error, force, info, length, percent, warning

_STIFFER = "Use thicker wire, a smaller diameter or fewer coils"
_SOFTER = "Use thinner wire, a larger diameter or more coils"
_MORE_TRAVEL = "Use fewer coils or thinner wire, or a longer spring."
_RANGE_SLACK = 0.01


def check_loads(subject: Subject) -> Iterator[Finding]:
    for point in subject.points:
        if point.required:
            yield _check_load(subject, point, point.required)


def _check_load(subject: Subject, point: WorkingPoint, load: Load) -> Finding:
    figures, free_length = subject.figures, subject.spring.free_length
    at = load.length_on(free_length)
    numbers = {"actual": point.load, "required": load.force, "length": at}
    if at is None:
        if load.force <= figures.solid_load * limits.ROUNDING:
            return info("load", f"{force(load.force)} is reached at {length(point.length)}.", **numbers)
        problem = f"{force(load.force)} is beyond solid, which takes {force(figures.solid_load)}. {_STIFFER}."
        return error("load", problem, **numbers)
    place = length(at) if load.deflection is None else f"a deflection of {length(load.deflection)}"
    if at * limits.ROUNDING < figures.solid_length:
        return error(
            "load",
            f"{force(load.force)} at {place} is beyond solid: the spring closes at "
            f"{length(figures.solid_length)}, after {length(free_length - figures.solid_length)} and under "
            f"{force(figures.solid_load)}. " + _MORE_TRAVEL,
            **numbers,
        )
    if at >= free_length and load.force:
        problem = (
            f"{force(load.force)} is required at {place}, but the spring is only {length(free_length)} long."
        )
        return error("load", problem + " Use a longer spring.", **numbers)
    tolerance = limits.allowed_load_error(load, subject.required.loads)
    advice = _STIFFER if point.load < load.force else _SOFTER
    if load.length and load.force <= figures.solid_load:
        advice += f"; this spring gives {force(load.force)} at {length(figures.length_at(load.force))}"
    opening = f"The load at {place}"
    return _compare("load", opening, point.load, load.force, tolerance, FORCE, advice, length=at)


def check_rate(subject: Subject) -> Iterator[Finding]:
    required, figures = subject.required, subject.figures
    if required.rate is None:
        return
    rate, opening = figures.rate, "The rate" if figures.linear_limit_load is None else "The initial rate"
    if required.rate_lengths:
        longer, shorter = required.rate_lengths
        if problem := _out_of_reach(subject, "rate_lengths", longer, shorter):
            yield error("rate", problem, actual=rate, required=required.rate)
            return
        rate = (figures.load_at(shorter) - figures.load_at(longer)) / (longer - shorter)
        opening = f"The rate between {length(longer)} and {length(shorter)}"
    tolerance = limits.allowed_rate_error(required)
    advice = _STIFFER if rate < required.rate else _SOFTER
    yield _compare("rate", opening, rate, required.rate, tolerance, RATE, advice)


def check_stroke(subject: Subject) -> Iterator[Finding]:
    if stroke := subject.required.stroke:
        first, second = (subject.length_under(load.force) for load in subject.required.loads)
        actual = abs(first - second)
        advice = _SOFTER if actual < stroke else _STIFFER
        tolerance = limits.DEFAULT_TOLERANCE * stroke
        yield _compare(
            "stroke", "The stroke between the two loads", actual, stroke, tolerance, LENGTH, advice
        )


def check_working_lengths(subject: Subject) -> Iterator[Finding]:
    if subject.required.working_lengths:
        longer, shorter = subject.required.working_lengths
        numbers = {"longer": longer, "shorter": shorter}
        if problem := _out_of_reach(subject, "working_lengths", longer, shorter):
            yield error("working-lengths", problem, **numbers)
        else:
            message = f"The spring stays loaded and open from {length(longer)} to {length(shorter)}."
            yield info("working-lengths", message, **numbers)


def check_linear_range(subject: Subject) -> Iterator[Finding]:
    free, solid = subject.spring.free_length, subject.figures.solid_length
    lengths = [point.length for point in subject.points if point.required and point.load]
    first, last = limits.LINEAR_RANGE
    shares = {at: (free - at) / (free - solid) for at in (*lengths, *(subject.required.rate_lengths or ()))}
    outside = [
        f"{length(at)} is at {percent(share)}"
        for at, share in shares.items()
        if 0 < share < 1 and not first - _RANGE_SLACK <= share <= last + _RANGE_SLACK
    ]
    if outside:
        longest, shortest = (free - share * (free - solid) for share in (first, last))
        yield warning(
            "linear-range",
            f"{' and '.join(outside)} of the travel, outside the central 60 % in which real springs follow "
            f"the computed rate. If you can, specify loads between {length(longest)} and {length(shortest)}.",
            longest=longest,
            shortest=shortest,
        )


def check_gap(subject: Subject) -> Iterator[Finding]:
    if not subject.points:
        return
    shortest, least = subject.points[-1].length, subject.figures.min_working_length
    numbers = {"actual": shortest, "limit": least}
    if shortest * limits.ROUNDING < least:
        yield warning(
            "min-gap",
            f"At {length(shortest)} the coils are closer than EN 13906-1 allows, and some may touch. Stop at "
            f"{length(least, 'up')}, or use fewer coils.",
            **numbers,
        )
    elif subject.figures.method is Method.EN:
        yield info("min-gap", f"The coils keep their minimum gap down to {length(least)}.", **numbers)


def _out_of_reach(subject: Subject, key: str, longer: float, shorter: float) -> str | None:
    free, solid = subject.spring.free_length, subject.figures.solid_length
    if shorter * limits.ROUNDING < solid:
        return f"{key} reaches {length(shorter)}, but the spring is solid at {length(solid)}. {_MORE_TRAVEL}"
    if longer > free * limits.ROUNDING:
        return f"{key} reaches {length(longer)}, but the spring is only {length(free)} long. Lengthen it."
    return None


def _compare(
    code: str,
    opening: str,
    actual: float,
    required: float,
    tolerance: float,
    dimension: Dimension,
    advice: str,
    **more: float,
) -> Finding:
    """A figure that uses over half its tolerance leaves the maker too little of it."""
    numbers = {"actual": actual, "required": required, "tolerance": tolerance, **more}
    used = abs(actual - required) / tolerance
    found = f"{opening} is {show(actual, dimension)}"
    wanted = f"the required {show(required, dimension)} ± {show(tolerance, dimension)}"
    if used > limits.ROUNDING:
        side = "below" if actual < required else "above"
        return error(code, f"{found}, {side} {wanted}. {advice}.", **numbers)
    if used > 0.5:
        message = f"{found}, so near the edge of {wanted} that some springs will miss it. {advice}."
        return warning(code, message, **numbers)
    return info(code, f"{found}, within {wanted}.", **numbers)


CHECKS = (check_loads, check_rate, check_stroke, check_working_lengths, check_linear_range, check_gap)
