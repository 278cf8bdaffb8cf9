"""Whether the spring is easy to make, to the tolerances that are asked for."""

from collections.abc import Iterator

from springcad.core.findings import Finding
from springcad.core.units import (
    ANGLE,
    FORCE,
    INCH,
    LENGTH,
    RATE,
    Dimension,
    current_units,
    show,
    show_number,
)
from springcad.mechanics import formulas, limits, tolerances
from springcad.model.requirements import ToleranceGrade, WireSeries
from springcad.model.wire_sizes import is_standard_size, neighbouring_sizes
from springcad.rules.subject import Subject
from springcad.rules.wording import info, length, warning

_THINNEST_TO_GRIND = 0.020 * INCH
_AS_PRINTED = 1.005  # a tolerance copied from a message, with three digits, must pass


def check_index(subject: Subject) -> Iterator[Finding]:
    spring = subject.spring
    lowest, highest = subject.figures.index, max(spring.diameters) / spring.wire.width
    least, most = limits.USUAL_INDEX
    if lowest * limits.ROUNDING < least:
        effect = (
            "the stress crowds on the inside" if subject.is_polymer else "wire is hard to coil and may crack"
        )
        yield warning(
            "index",
            f"The index is {show_number(lowest, 3, 'down')}; under {least:.0f}, {effect}. Use thinner wire, "
            f"or a mean diameter of at least {length(least * spring.wire.width, 'up')}.",
            actual=lowest,
            limit=least,
        )
    if highest > most * limits.ROUNDING:
        yield warning(
            "index",
            f"The index is {show_number(highest, 3, 'up')}; over {most:.0f}, springs tangle and their "
            "diameter is hard to hold. Use thicker wire, or a mean diameter of at most "
            f"{length(most * spring.wire.width, 'down')}.",
            actual=highest,
            limit=most,
        )


def check_coils(subject: Subject) -> Iterator[Finding]:
    coils, angle = subject.spring.active_coils, subject.figures.lead_angle
    if coils < limits.FEWEST_COILS:
        yield warning(
            "active-coils",
            f"With {show_number(coils)} active coils the ends decide the rate, and the formulas are rough. "
            f"Use at least {limits.FEWEST_COILS:.0f}, and better 3.",
            actual=coils,
            limit=limits.FEWEST_COILS,
        )
    if angle > limits.STEEPEST_LEAD_ANGLE:
        yield warning(
            "lead-angle",
            f"The lead angle is {show(angle, ANGLE, 3, 'up')}; over {limits.STEEPEST_LEAD_ANGLE:.0f}°, the "
            "wire bends as well as twists, and rate and stress are less exact. Use more coils or a larger "
            "diameter.",
            actual=angle,
            limit=limits.STEEPEST_LEAD_ANGLE,
        )


def check_wire(subject: Subject) -> Iterator[Finding]:
    spring, wire = subject.spring, subject.spring.wire
    if subject.is_polymer:
        return
    if wire.is_round and not is_standard_size(wire.width):
        series = subject.required.wire_series or (
            WireSeries.US if current_units() == "in" else WireSeries.METRIC
        )
        sizes = neighbouring_sizes(wire.width, series, spring.material.base)
        yield warning(
            "wire-size",
            f"{length(wire.width)} is not a standard wire size, and may have to be drawn to order. "
            f"Use {' or '.join(map(length, sizes))}.",
            actual=wire.width,
            nearest=sizes,
        )
    if wire.width > limits.HOT_COILING_FROM * limits.ROUNDING:
        surely = wire.width > formulas.THICKEST_COLD_WIRE
        yield (warning if surely else info)(
            "hot-coiling",
            f"Wire of {length(wire.width)} {'is' if surely else 'may be'} coiled hot and hardened "
            "afterwards. Its modulus, strength and tolerances then differ from those used here: ask the "
            "maker.",
            actual=wire.width,
        )


def check_grinding(subject: Subject) -> Iterator[Finding]:
    spring, index = subject.spring, subject.figures.index
    if (
        subject.is_polymer
        or not (spring.ends.ground or spring.top_ends.ground)
        or subject.required.squareness
    ):
        return
    thin = spring.wire.thickness * limits.ROUNDING < _THINNEST_TO_GRIND
    if thin or index > limits.BEST_INDEX[1] * limits.ROUNDING:
        cause = f"wire under {length(_THINNEST_TO_GRIND)}" if thin else "an index over 12"
        message = f'With {cause}, grinding is seldom worth its cost. Consider ends = "closed".'
        yield info("grinding", message, index=index)


def check_squareness(subject: Subject) -> Iterator[Finding]:
    spring, asked = subject.spring, subject.required.squareness
    if asked is None:
        return
    if not (spring.ends.ground and spring.top_ends.ground):
        message = f"Unground ends cannot be relied on for a squareness of {show(asked, ANGLE)}."
        yield warning("squareness", message + ' Use ends = "closed-ground".', required=asked)
    else:
        yield _against_makers(
            subject, "squareness", "squareness", asked, subject.tolerances.squareness, ANGLE
        )


def check_tolerances(subject: Subject) -> Iterator[Finding]:
    held = subject.tolerances
    for name, wanted, usual, dimension in _asked_tolerances(subject):
        if wanted:
            yield _against_makers(subject, "tolerance", name, wanted, usual, dimension)
    wants_grade = subject.grade is not ToleranceGrade.COMMERCIAL
    if wants_grade and held.diameter is None:
        yield warning(
            "tolerance",
            f"{held.standard} does not cover this spring: it is for metal cylinders of round wire from "
            f"{length(0.07)} to {length(16)} at one pitch, with an index of 4 to 20, at least 2 active "
            f"coils, and at most {length(200)} across and {length(630)} long. Agree on tolerances with the "
            "maker.",
        )


def _asked_tolerances(subject: Subject) -> Iterator[tuple[str, float | None, float | None, Dimension]]:
    """What it is on, the tolerance asked for, and the one that makers hold."""
    required, held = subject.required, subject.tolerances
    yield "the outside diameter", required.outside_diameter_tolerance, held.diameter, LENGTH
    yield "the inside diameter", required.inside_diameter_tolerance, held.diameter, LENGTH
    yield "the free length", required.free_length_tolerance, held.free_length, LENGTH
    if required.rate:
        yield (
            "the rate",
            required.rate_tolerance,
            held.rate and limits.DEFAULT_TOLERANCE * required.rate,
            RATE,
        )
    for load in required.loads:
        if load.tolerance:
            usual = tolerances.load_tolerance(subject.spring, load.force, subject.grade)
            yield f"the load of {show(load.force, FORCE)}", load.tolerance, usual, FORCE


def _against_makers(
    subject: Subject, code: str, name: str, wanted: float, usual: float | None, dimension: Dimension
) -> Finding:
    standard = subject.tolerances.standard
    asked = f"± {show(wanted, dimension)} on {name}"
    if usual is None and name == "the free length":
        # Commercial practice has no confirmed figure, but few makers beat the finest grade.
        finest = tolerances.makers_tolerances(subject.spring, subject.cold_rate, ToleranceGrade.FINE)
        usual, standard = finest.free_length, finest.standard if finest.free_length else standard
    if usual is None:
        return info(
            code, f"{asked} is not checked: {standard} has no figure for it. Ask the maker.", required=wanted
        )
    held = f"the ± {show(usual, dimension, 3)} that makers hold ({standard})"
    if wanted * _AS_PRINTED < usual:
        message = f"{asked} is tighter than {held}. Widen it, or expect extra work and cost."
        return warning(code, message, required=wanted, usual=usual)
    return info(code, f"{asked} is no tighter than {held}.", required=wanted, usual=usual)


CHECKS = (check_index, check_coils, check_wire, check_grinding, check_squareness, check_tolerances)
