"""The spring in service: buckling, surge, fatigue and temperature."""

import math
from collections.abc import Iterator

from springcad.core.findings import Finding
from springcad.core.units import FREQUENCY, RATE, TEMPERATURE, show, show_number
from springcad.mechanics import limits
from springcad.mechanics.fatigue import fatigue_limit, outlasts_data
from springcad.model.requirements import Method
from springcad.rules.subject import Subject
from springcad.rules.wording import error, force, info, length, percent, stress, warning


def check_buckling(subject: Subject) -> Iterator[Finding]:
    spring, figures = subject.spring, subject.figures
    buckles_at, seated = figures.buckling_length, f"With {figures.seating} seating"
    shortest = subject.points[-1].length if subject.points else figures.solid_length
    numbers = {"buckling_length": buckles_at, "shortest": shortest}
    caveat = ""
    if subject.is_shaped:
        caveat = " This is a cautious estimate, from a cylinder of the smallest coil."
    elif not spring.wire.is_round or spring.pitch_zones:
        caveat = " This is an estimate: the published formula is for round wire at one pitch."
    if buckles_at is None or buckles_at <= figures.solid_length:
        if subject.required.seating or caveat:
            yield info("buckling", f"{seated} the spring does not buckle.{caveat}", **numbers)
        return
    found = f"{seated} the spring buckles at {length(buckles_at)}"
    if buckles_at <= shortest:
        yield info("buckling", f"{found}, beyond its working range.{caveat}", **numbers)
    elif subject.is_guided:
        message = f"{found}. Its hole or rod guides it, at the cost of friction and wear.{caveat}"
        yield info("buckling", message, **numbers)
    else:
        certain = subject.required.seating and subject.points and not caveat
        yield (error if certain else warning)(
            "buckling",
            f"{found}, before {'its working length of' if subject.points else 'it is solid at'} "
            f"{length(shortest)}.{caveat} Guide it in a close hole or on a rod, or make it shorter or wider.",
            **numbers,
        )


def check_surge(subject: Subject) -> Iterator[Finding]:
    driven, surge = subject.required.frequency, subject.figures.surge_frequency
    if driven is None:
        return
    if surge is None:
        yield warning("surge", "The surge frequency is not computed. Give the material's density.")
        return
    ratio = surge / driven
    found = (
        f"The surge frequency is {show(surge, FREQUENCY)}, {show_number(ratio, 3, 'down')} times the working "
        f"frequency of {show(driven, FREQUENCY)}"
    )
    numbers = {"actual": surge, "working": driven, "ratio": ratio}
    if ratio >= limits.SURGE_RATIO:
        yield info("surge", f"{found}.", **numbers)
    else:
        yield (error if ratio <= 1 else warning)(
            "surge",
            f"{found}; under {limits.SURGE_RATIO:.0f} times, the coils may resonate. Use fewer coils or a "
            "smaller diameter, or a stiffer spring.",
            **numbers,
        )


def check_fatigue(subject: Subject) -> Iterator[Finding]:
    required, goodman = subject.required, subject.goodman
    life = f"{required.cycles:,.0f} cycles" if required.cycles else "an unlimited life"
    if not limits.is_dynamic(required):
        if required.cycles:
            yield info(
                "fatigue", f"A life of {life} counts as static duty, for which the stress check holds."
            )
        return
    if not subject.duty_loads:
        yield warning(
            "fatigue", "Fatigue is not checked: the cycle is not known. Give loads or working_lengths."
        )
        return
    if goodman is None:
        yield warning("fatigue", _no_fatigue_data(subject, life))
        return
    lower, upper = subject.duty_loads
    peened = "shot-peened" if required.shot_peened else "unpeened"
    found = (
        f"Between {force(lower)} and {force(upper)} the stress goes from {stress(goodman.lower_stress)} to "
        f"{stress(goodman.upper_stress)}. For {life}, {peened} wire may go up to "
        f"{stress(goodman.allowed_upper_stress)} ({goodman.source}): a safety factor of "
        f"{show_number(goodman.safety_factor, 3, 'down')}."
    )
    if not subject.spring.wire.is_round:
        found += " The data are for round wire, so this is an estimate."
    numbers = {"safety_factor": goodman.safety_factor, "cycles": required.cycles}
    if goodman.safety_factor * limits.ROUNDING >= 1:
        if outlasts_data(subject.spring.material, subject.spring.wire.equivalent_diameter, required):
            beyond = "But the data for this wire end at 10,000,000 cycles. Test the spring for a longer life."
            yield warning("fatigue", f"{found} {beyond}", **numbers)
        else:
            yield info("fatigue", found, **numbers)
    else:
        peening = "" if required.shot_peened else ", or shot peening (shot_peened = true)"
        yield error("fatigue", f"{found} Use thicker wire with more coils{peening}.", **numbers)


def _no_fatigue_data(subject: Subject, life: str) -> str:
    spring, method = subject.spring, subject.figures.method
    wire, other = spring.wire.equivalent_diameter, Method.SMI if method is Method.EN else Method.EN
    limit = fatigue_limit(
        spring.material, wire, spring.tensile_strength, subject.required.replace(method=other)
    )
    has_other = limit is not None and not math.isnan(limit.at_zero)
    return (
        f"Fatigue is not checked for {life}: method {method} has no fatigue data for {length(wire)} "
        f"{spring.material.name}. "
        + (f'method = "{other}" has.' if has_other else "Test the spring, or use a material that has data.")
    )


def check_temperature(subject: Subject) -> Iterator[Finding]:
    temperature, material = subject.required.temperature, subject.spring.material
    if temperature is None:
        return
    hot, limit = show(temperature, TEMPERATURE), material.max_temperature
    numbers = {"actual": temperature, "limit": limit}
    if limit is None:
        message = (
            f"No highest service temperature is known for {material.name}. Ask the supplier about {hot}."
        )
        yield warning("temperature", message, **numbers)
    elif limits.is_too_hot(material, temperature):
        message = (
            f"{hot} is over the {show(limit, TEMPERATURE, 3)} that {material.name} bears without losing load."
        )
        yield error("temperature", message + " `springcad materials` lists some that bear more.", **numbers)
    else:
        message = f"{hot} is within the {show(limit, TEMPERATURE, 3)} that {material.name} bears."
        if temperature < 0:
            message += " Cold is not checked: ask the maker whether the wire turns brittle."
        yield info("temperature", message, **numbers)


def check_modulus(subject: Subject) -> Iterator[Finding]:
    temperature, spring, figures = subject.required.temperature, subject.spring, subject.figures
    if temperature is None or math.isclose(temperature, limits.ROOM_TEMPERATURE):
        return
    hot, room = show(temperature, TEMPERATURE), show(limits.ROOM_TEMPERATURE, TEMPERATURE)
    if subject.is_polymer:
        message = (
            f"A polymer's modulus at {hot} is not computed: the figures hold at {room}. Test it at {hot}."
        )
        yield warning("modulus", message)
        return
    factor = figures.shear_modulus / spring.shear_modulus
    estimate = "" if spring.material.family in limits.SOFTENING else "an estimated "
    cold = "".join(f", {force(p.load / factor)} at {length(p.length)}" for p in subject.points if p.required)
    yield info(
        "modulus",
        f"The figures hold at {hot}, where the shear modulus is {estimate}{percent(factor)} of that at "
        f"{room}. At {room} the maker will measure {show(subject.cold_rate, RATE)}{cold}.",
        shear_modulus=figures.shear_modulus,
        factor=factor,
    )


CHECKS = (check_buckling, check_surge, check_fatigue, check_temperature, check_modulus)
