"""Whether the spring fits its space, with tolerances and plating."""

from collections.abc import Iterator

from springcad.core.findings import Finding
from springcad.mechanics import limits, tolerances
from springcad.model.requirements import Method
from springcad.rules.subject import Subject
from springcad.rules.wording import error, info, length, warning


def greatest_solid_length(subject: Subject) -> float:
    """With the thickest wire that the mill may deliver, and its plating."""
    spring, coils, wire = subject.spring, subject.spring.coils, subject.spring.wire
    oversize = float(tolerances.wire_tolerance(spring.material, wire.thickness)) + subject.coating
    active = coils.turns @ limits.stack_growth(coils.solid_pitch, wire.thickness, oversize, wire.is_round)
    ends = (spring.ends.solid_wires + spring.top_ends.solid_wires) * oversize
    if subject.figures.method is Method.EN:
        ends += limits.en_end_allowance(spring.ends, spring.top_ends) * (wire.thickness + oversize)
    return subject.figures.solid_length + float(active) + ends


def check_solid_length(subject: Subject) -> Iterator[Finding]:
    limit = subject.required.max_solid_length
    if limit is None:
        return
    nominal, greatest = subject.figures.solid_length, greatest_solid_length(subject)
    allowances = {
        "wire tolerance": subject.tolerances.wire,
        "an estimated wire tolerance": not subject.tolerances.wire and not subject.is_polymer,
        "plating": subject.coating,
    }
    found = f"The solid length is {length(nominal)}"
    if listed := " and ".join(name for name, applies in allowances.items() if applies):
        found += f", and up to {length(greatest, 'up')} with {listed}"
    numbers = {"actual": greatest, "nominal": nominal, "limit": limit}
    if greatest > limit * limits.ROUNDING:
        message = f"{found}: over the {length(limit)} allowed. Use fewer coils or thinner wire."
        yield error("solid-length", message, **numbers)
    else:
        yield info("solid-length", f"{found}: within the {length(limit)} allowed.", **numbers)


def check_early_solid(subject: Subject) -> Iterator[Finding]:
    if not subject.points:
        return
    asked = [load.length_on(subject.spring.free_length) for load in subject.required.loads]
    if any(at is not None and at * limits.ROUNDING < subject.figures.solid_length for at in asked):
        return  # that load is not met at all
    shortest, greatest = subject.points[-1].length, greatest_solid_length(subject)
    if greatest > shortest * limits.ROUNDING:
        yield warning(
            "early-solid",
            f"With its wire at the top of the tolerance{' and plated' if subject.coating else ''}, the "
            f"spring is solid at {length(greatest, 'up')}, before its working length of {length(shortest)}. "
            "Use fewer coils or thinner wire.",
            actual=greatest,
            limit=shortest,
        )


def check_limits(subject: Subject) -> Iterator[Finding]:
    required, free = subject.required, subject.spring.free_length
    if limit := required.max_outside_diameter:
        scatter = diameter_scatter(subject)[0]
        yield _against_limit(
            "outside-diameter", subject.outside + subject.coating, scatter, limit, upper=True
        )
    if limit := required.min_inside_diameter:
        scatter = diameter_scatter(subject, inside=True)[0]
        yield _against_limit("inside-diameter", subject.inside - subject.coating, scatter, limit, upper=False)
    scatter = required.free_length_tolerance or subject.tolerances.free_length or 0.0
    for limit, upper in ((required.min_free_length, False), (required.max_free_length, True)):
        if limit:
            yield _against_limit("free-length", free, scatter, limit, upper)


def check_hole(subject: Subject) -> Iterator[Finding]:
    if hole := subject.required.hole_diameter:
        scatter, source = diameter_scatter(subject)
        widest = subject.outside + subject.coating + scatter + subject.figures.diameter_growth
        found = f"With {source} and its growth at solid, the spring is up to {length(widest, 'up')} wide"
        numbers = {"actual": widest, "limit": hole}
        if widest > hole * limits.ROUNDING:
            yield error(
                "hole",
                f"{found}, and binds in the {length(hole)} hole. Make the hole larger, or the spring "
                f"{length(widest - hole, 'up')} narrower.",
                **numbers,
            )
        else:
            yield info("hole", f"{found}, and clears the {length(hole)} hole.", **numbers)


def check_rod(subject: Subject) -> Iterator[Finding]:
    if rod := subject.required.rod_diameter:
        scatter, source = diameter_scatter(subject, inside=True)
        narrowest = subject.inside - subject.coating - scatter
        found = f"With {source}, the spring's bore is down to {length(narrowest, 'down')}"
        numbers = {"actual": narrowest, "limit": rod}
        if narrowest * limits.ROUNDING < rod:
            yield error(
                "rod",
                f"{found}, and binds on the {length(rod)} rod. Make the rod thinner, or the spring "
                f"{length(rod - narrowest, 'up')} wider.",
                **numbers,
            )
        else:
            yield info("rod", f"{found}, and clears the {length(rod)} rod.", **numbers)


def diameter_scatter(subject: Subject, inside: bool = False) -> tuple[float, str]:
    """The tolerance on a coil diameter, and words for it."""
    required, spring = subject.required, subject.spring
    plating = " and plating" if subject.coating else ""
    if known := tolerances.asked_diameter_tolerance(required, inside) or subject.tolerances.diameter:
        return known, f"its tolerance{plating}"
    mean = min(spring.diameters) if inside else max(spring.diameters)
    estimate = float(tolerances.diameter_tolerance(spring.wire.width, mean, subject.grade))
    return estimate, f"an estimated tolerance{plating}"


def _against_limit(code: str, actual: float, scatter: float, limit: float, upper: bool) -> Finding:
    sign, bound, beyond, change = (
        (1, "maximum", "over", "at most") if upper else (-1, "minimum", "under", "at least")
    )
    excess, slack = sign * (actual - limit), limit * (limits.ROUNDING - 1)
    found = f"The {code.replace('-', ' ')} is {length(actual)}"
    advice = f"Use {change} {length(limit - sign * scatter, 'down' if upper else 'up')}"
    numbers = {"actual": actual, "limit": limit, "tolerance": scatter or None}
    if excess > slack:
        return error(code, f"{found}, {beyond} the {bound} of {length(limit)}. {advice}.", **numbers)
    if excess + scatter > slack:
        message = (
            f"{found}, but a tolerance of ± {length(scatter)} takes it {beyond} the {bound} of "
            f"{length(limit)}. {advice}, or agree on a one-sided tolerance."
        )
        return warning(code, message, **numbers)
    return info(code, f"{found}, which keeps the {bound} of {length(limit)}.", **numbers)


CHECKS = (check_solid_length, check_early_solid, check_limits, check_hole, check_rod)
