"""Static stress against the method's limit, and how far the material's figures can be trusted."""

from collections.abc import Iterator

from springcad.core.findings import Finding
from springcad.core.units import RATE, show, show_number
from springcad.mechanics import formulas, limits
from springcad.model.requirements import Method
from springcad.model.tensile import size_range
from springcad.rules.subject import Subject
from springcad.rules.wording import error, force, info, length, percent, stress, warning

_MORE_WIRE = "use thicker wire with more coils or a larger diameter"
_CATEGORIES = (
    "up to about 40 %, so it can go solid without presetting",
    "between 40 and 60 %, where any set can be removed by presetting",
    "over 60 %, where set cannot be removed in advance",
)


def check_stress(subject: Subject) -> Iterator[Finding]:
    """The handbook's three conditions: no set, set before solid, and set before the working load."""
    figures, strength = subject.figures, subject.spring.tensile_strength
    allowable, solid = figures.allowable_stress, figures.solid_stress
    if allowable is None or strength is None:
        return
    working = max((point.stress for point in subject.points), default=None)
    over_at_work = working is not None and working > allowable * limits.ROUNDING
    condition = 3 if over_at_work else 2 if solid > allowable * limits.ROUNDING else 1
    numbers = {"working": working, "solid": solid, "allowable": allowable, "condition": condition}
    kind = "stress" if figures.method is Method.SMI else "uncorrected stress"
    at_work = "" if working is None else f"{stress(working)} at the largest working load and "
    found = f"The {kind} is {at_work}{stress(solid)} at solid, and {stress(allowable)} is allowed"
    if condition == 1:
        yield info("stress", f"{found}: the spring can be pressed solid.", **numbers)
        return
    presettable = limits.can_preset(subject.spring.material, figures.method)
    preset_limit = limits.PRESET_FRACTION * strength
    helps = presettable and solid <= preset_limit * limits.ROUNDING
    if helps and subject.required.preset:
        message = (
            f"{found} as coiled. Presetting raises that to {stress(preset_limit)}: it takes no further set."
        )
        yield info("stress", message, **numbers)
        return
    too_high = " The stress at solid is too high for presetting." if presettable and not helps else ""
    if condition == 3:
        advice = f"Have it preset (preset = true), or {_MORE_WIRE}" if helps else _MORE_WIRE.capitalize()
        message = f"{found}: the spring takes a set before it reaches its load.{too_high} {advice}."
        yield error("stress", message, **numbers)
    else:
        stop = f"a stop at {length(_shortest_without_set(subject, allowable), 'up')}"
        advice = f"It needs presetting (preset = true) or {stop}" if helps else f"It needs {stop}"
        message = (
            f"{found}: the spring takes a set if it is pressed solid.{too_high} {advice}; or {_MORE_WIRE}."
        )
        yield warning("stress", message, **numbers)


def _shortest_without_set(subject: Subject, allowable: float) -> float:
    figures = subject.figures
    # Only stretches that are overstressed when they close ever reach the limit.
    at_solid = figures._stresses(figures.solid_load)
    over = at_solid > allowable
    return figures.length_at(float((figures.curve.closing_load[over] * allowable / at_solid[over]).min()))


def check_category(subject: Subject) -> Iterator[Finding]:
    strength = subject.spring.tensile_strength
    if strength and limits.can_preset(subject.spring.material, subject.figures.method):
        fraction = subject.figures.solid_stress / strength
        category = 1 + (fraction > limits.NO_SET_FRACTION) + (fraction > limits.PRESET_FRACTION)
        meaning = _CATEGORIES[category - 1]
        if category == 1 and fraction > subject.spring.material.allowable_fraction:
            meaning = "up to about 40 %, though this material takes a set sooner"
        yield info(
            "stress-category",
            f"At solid the stress is {percent(fraction)} of the tensile strength. That is SMI category "
            f"{category}: {meaning}.",
            fraction=fraction,
            category=category,
        )


def check_curve(subject: Subject) -> Iterator[Finding]:
    figures = subject.figures
    if (bend := figures.linear_limit_load) is None:
        return
    at = figures.length_at(bend)
    turn, diameter = figures.peak_stress_at(figures.solid_load)
    yield info(
        "nonlinear",
        f"The rate is {show(figures.rate, RATE)} down to {length(at)} and {force(bend)}. Then coils close, "
        f"and it rises to {show(figures.final_rate, RATE)}. At solid the stress peaks "
        f"{show_number(turn, 3)} turns from the bottom tip, where the mean diameter is {length(diameter)}.",
        length=at,
        load=bend,
        peak_stress_turns=turn,
        peak_stress_diameter=diameter,
    )


def check_tensile_strength(subject: Subject) -> Iterator[Finding]:
    spring, strength = subject.spring, subject.spring.strength
    name, advice = spring.material.name, "Give your supplier's figure as tensile_strength."
    if strength is None:
        message = f"There is no tensile strength for {name}, so the stress is not checked. {advice}"
        yield warning("tensile-strength", message, basis=None)
        return
    found = f"The tensile strength of {stress(strength.value)}"
    if strength.basis == "fit":
        message = f"{found} is from a fitted curve, not from the standard's table. {advice}"
        yield info("tensile-strength", message, actual=strength.value, basis=strength.basis)
    elif strength.basis == "outside-range":
        thinnest, thickest = size_range(spring.material.base or "") or (0.0, 0.0)
        yield warning(
            "tensile-strength",
            f"{found} is an estimate: the data for {name} cover {length(thinnest)} to {length(thickest)}, "
            f"and the wire may not be made in {length(spring.wire.equivalent_diameter)}. {advice}",
            actual=strength.value,
            basis=strength.basis,
        )


def check_estimates(subject: Subject) -> Iterator[Finding]:
    spring = subject.spring
    unused = {
        "allowable_fraction": subject.figures.method is Method.EN,
        "max_temperature": subject.required.temperature is None,
    }
    names = [name for name in spring.material.estimates if name not in spring.given and not unused.get(name)]
    if names:
        advice = "Use the supplier's or measured figures where it matters."
        if (spring.material.base or "").startswith(
            ("en10270", "stainless-1.")
        ) and "allowable_fraction" in names:
            advice = 'SMI has no limit for EN wires; method = "en13906" has.'
        yield (warning if "shear_modulus" in names else info)(
            "material-estimate",
            f"Estimates for {spring.material.name}, without a firm source: {', '.join(names)}. {advice}",
            estimates=names,
        )


def check_method(subject: Subject) -> Iterator[Finding]:
    if subject.figures.method is not Method.EN:
        return
    wire = subject.spring.wire
    if subject.is_polymer:
        message = 'EN 13906-1 has no limit for polymers, so the stress is not checked. Use method = "smi".'
        yield warning("method", message)
    elif subject.is_shaped or not wire.is_round or wire.width > formulas.THICKEST_COLD_WIRE:
        yield warning(
            "method",
            f"The limits of EN 13906-1 that are used here are for cold-coiled cylinders of round wire up to "
            f"{length(formulas.THICKEST_COLD_WIRE)}. For this spring they are estimates: ask the maker.",
        )


CHECKS = (check_stress, check_category, check_curve, check_tensile_strength, check_estimates, check_method)
