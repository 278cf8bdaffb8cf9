"""The `{fields}` of a layout: a checked spring in words, in the current units."""

import datetime
import unicodedata
from collections.abc import Callable
from typing import Any

from springcad._version import __version__
from springcad.core.findings import Level
from springcad.core.units import (
    ANGLE,
    FORCE,
    FREQUENCY,
    LENGTH,
    MASS,
    NUMBER,
    RATE,
    STRESS,
    TEMPERATURE,
    Dimension,
    show,
    show_number,
)
from springcad.mechanics.limits import DEFAULT_TOLERANCE
from springcad.model.ends import Ends
from springcad.model.requirements import Method
from springcad.model.resolve import as_tuple
from springcad.report.sheet.numbers import (
    Rounding,
    grouped,
    number,
    quantity,
    reached_points,
    specified_tolerance,
)
from springcad.rules import Report

NOT_MET = "requirements NOT met"
_ENDS = {
    Ends.OPEN: "open, not ground",
    Ends.OPEN_GROUND: "open and ground",
    Ends.CLOSED: "closed, not ground",
    Ends.CLOSED_GROUND: "closed and ground",
}


def plain_text(text: str) -> str:
    """With spaces for the characters that neither XML nor a font can hold."""
    return "".join(
        " "
        if (unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") and c != "\n") or c in "\ufffe\uffff"
        else c
        for c in text.replace("\r\n", "\n")
    ).strip()


def _worded(pattern: str, value: float | None, dimension: Dimension, digits: int | None = None) -> str:
    """To so many `digits`, or else as given. A limit is rounded to its safe side."""
    if value is None:
        return ""
    if digits:
        return pattern.format(show(value, dimension, digits))
    side: Rounding = "down" if "at most" in pattern else "up" if "at least" in pattern else "nearest"
    return pattern.format(quantity(value, dimension, side))


def _joined(*parts: str | None, by: str = ", ") -> str:
    return by.join(filter(None, parts))


def _toleranced(values: Any, dimension: Dimension, asked: float | None, usual: float | None = None) -> str:
    """The makers' usual tolerance stands in brackets, since nobody asked for it."""
    text = " / ".join(number(value, dimension) for value in as_tuple(values))
    if asked:
        text += f" ± {number(asked, dimension, 'down')}"
    elif usual:
        digits = 2 if dimension is LENGTH else 3
        text += f" (± {show_number(dimension.to_unit(usual, dimension.unit()), digits)})"
    return f"{text} {dimension.unit()}" + " from the bottom" * (len(as_tuple(values)) > 1)


def _diameter(report: Report, inside: bool) -> str:
    """A maker holds the diameter that the requirements name, or else the one that defines the spring."""
    spring, asked = report.spring, report.requirements
    sides = [
        (spring.outside_diameter, asked.outside_diameter_tolerance, asked.max_outside_diameter, "at most {}"),
        (spring.inside_diameter, asked.inside_diameter_tolerance, asked.min_inside_diameter, "at least {}"),
    ]
    named = [bool(tolerance or limit) for _, tolerance, limit, _ in sides]
    by_inside = "inside_diameter" in spring.given and "outside_diameter" not in spring.given
    value, tolerance, limit, pattern = sides[inside]
    if limit and not tolerance:
        return f"{_worded(pattern, limit, LENGTH)} (nominal {_toleranced(value, LENGTH, None)})"
    if named[inside] or (not any(named) and inside == by_inside):
        nominal = _toleranced(value, LENGTH, tolerance, report.tolerances.diameter)
        return _joined(nominal, _worded(pattern, limit, LENGTH))
    return f"{_toleranced(value, LENGTH, None)}, for reference"


def _loads(report: Report) -> str:
    lines = []
    for count, point in enumerate(report.working_points, 1):
        if load := point.required:
            length = load.length_on(report.spring.free_length)
            placed = length is not None or count in reached_points(report)
            at = f" at L{count} = {quantity(point.length if length is None else length, LENGTH)}" * placed
            force = _toleranced(load.force, FORCE, load.tolerance, specified_tolerance(report, point))
            lines.append(f"F{count} = {force}{at}")
    asked = report.requirements
    if not lines:
        # A maker may adjust advisory figures only to meet a load or a rate.
        return "" if asked.rate else "none: make it to the advisory figures"
    return _joined(*lines, _worded("{} apart", asked.stroke, LENGTH), _when_hot(report), by="\n")


def _when_hot(report: Report) -> str:
    """Makers test at room temperature, so a figure that holds at another must say so."""
    changed = report.figures.shear_modulus != report.spring.shear_modulus
    return _worded("at {}", report.requirements.temperature, TEMPERATURE) if changed else ""


def _between(lengths: tuple[float, float] | None, pattern: str) -> str:
    return pattern.format(*(quantity(length, LENGTH) for length in lengths)) if lengths else ""


def _required_rate(report: Report) -> str:
    asked = report.requirements
    if asked.rate is None:
        return ""
    usual = report.tolerances.rate and DEFAULT_TOLERANCE * asked.rate
    rate = _toleranced(asked.rate, RATE, asked.rate_tolerance, usual)
    return _joined(rate, _between(asked.rate_lengths, "between {} and {}"), _when_hot(report), by=" ")


def _ends(report: Report) -> str:
    bottom, top = _ENDS[report.spring.ends], _ENDS[report.spring.top_ends]
    return bottom if bottom == top else f"bottom {bottom}\ntop {top}"


def _free_length(report: Report) -> str:
    asked = report.requirements
    usual = None if asked.min_free_length or asked.max_free_length else report.tolerances.free_length
    return _joined(
        _toleranced(report.spring.free_length, LENGTH, asked.free_length_tolerance, usual),
        _worded("at least {}", asked.min_free_length, LENGTH),
        _worded("at most {}", asked.max_free_length, LENGTH),
    )


def _wire(report: Report) -> str:
    wire = report.spring.wire
    if wire.is_round:
        return f"Ø {quantity(wire.width, LENGTH)}"
    return _joined(
        _worded("{} radial", wire.width, LENGTH) + _worded(" × {} axial", wire.thickness, LENGTH),
        _worded("corners R {}", wire.corner_radius or None, LENGTH),
        "before coiling" if wire.keystone else "",
    )


def _pitch(report: Report) -> str:
    rest = report.figures.pitch
    runs = [
        f"{number(zone.coils or 0, NUMBER)} coils at {quantity(zone.pitch or rest, LENGTH)}"
        for zone in report.spring.pitch_zones
    ]
    return f"from the bottom: {', '.join(runs)}" if len(runs) > 1 else show(rest, LENGTH)


def _material(report: Report) -> str:
    material, given = report.spring.material, report.spring.given.get("tensile_strength")
    strength = _worded("tensile strength at least {}", given, STRESS)
    return _joined(material.title or material.name, material.standard, strength)


def _treatment(report: Report) -> str:
    asked = {"preset": report.requirements.preset, "shot peened": report.requirements.shot_peened}
    return _joined(
        *(word if wanted else f"not {word}" for word, wanted in asked.items() if wanted is not None)
    )


def _squareness(report: Report) -> str:
    asked = _worded("within {} when free", report.requirements.squareness, ANGLE)
    return asked or _worded("(within {} when free)", report.tolerances.squareness, ANGLE, 2)


def _working_range(report: Report) -> str:
    asked, points = report.requirements, report.working_points
    if asked.working_lengths or not (asked.cycles or asked.frequency) or not points:
        return _between(asked.working_lengths, "{} to {}")
    longest = points[0].length if len(points) > 1 else report.spring.free_length
    return _between((longest, points[-1].length), "{} to {}")


def _rate(report: Report) -> str:
    figures = report.figures
    initially = "" if figures.linear_limit_load is None else "initially"
    return _joined(show(figures.rate, RATE), initially, _when_hot(report), by=" ")


def _index(report: Report) -> str:
    spring = report.spring
    ends = (show_number(end(spring.diameters) / spring.wire.width, 3) for end in (min, max))
    return " to ".join(dict.fromkeys(ends))


def _buckling(report: Report) -> str:
    spring, figures = report.spring, report.figures
    at = figures.buckling_length
    text = "none" if at is None or at <= figures.solid_length else f"below {show(at, LENGTH, rounding='up')}"
    covered = spring.wire.is_round and len(spring.diameters) == 1 and not spring.pitch_zones
    return f"{text}, ends {figures.seating}" + " (estimate)" * (not covered)


def _figure(name: str, dimension: Dimension, digits: int = 4) -> Callable[[Report], str]:
    return lambda report: _worded("{}", getattr(report.figures, name), dimension, digits)


def _asked(name: str, pattern: str, dimension: Dimension) -> Callable[[Report], str]:
    return lambda report: _worded(pattern, getattr(report.requirements, name), dimension)


def _estimated(word: Callable[[Report], str], *figures: str) -> Callable[[Report], str]:
    """Marked if it rests on a figure of the material that has no firm source."""

    def marked(report: Report) -> str:
        spring, text = report.spring, word(report)
        guessed = {name for name in spring.material.estimates if name not in spring.given}
        if spring.strength and spring.strength.basis == "outside-range":
            guessed.add("tensile_strength")
        return f"{text} (estimate)" if text and guessed.intersection(figures) else text

    return marked


def _verdict(report: Report) -> str:
    if not report.ok:
        return NOT_MET
    warned = any(finding.level is Level.WARNING for finding in report.findings)
    return "passed, with warnings" if warned else "passed"


_FIELDS: dict[str, Callable[[Report], str]] = {
    "outside_diameter": lambda r: _diameter(r, inside=False),
    "inside_diameter": lambda r: _diameter(r, inside=True),
    "loads": _loads,
    "required_rate": _required_rate,
    "max_solid_length": _asked("max_solid_length", "at most {}", LENGTH),
    "hand": lambda r: "right or left hand" if r.requirements.either_hand else f"{r.spring.hand} hand",
    "ends": _ends,
    "free_length": _free_length,
    "wire": _wire,
    "mean_diameter": lambda r: _toleranced(r.spring.mean_diameter, LENGTH, None),
    "active_coils": lambda r: number(r.spring.active_coils, NUMBER),
    "total_coils": lambda r: number(r.spring.total_coils, NUMBER),
    "pitch": _pitch,
    "material": _material,
    "finish": lambda r: _joined(
        r.requirements.finish, _worded("coating {} thick", r.requirements.plating or None, LENGTH)
    ),
    "treatment": _treatment,
    "squareness": _squareness,
    "frequency": _asked("frequency", "{}", FREQUENCY),
    "working_lengths": _working_range,
    "cycles": lambda r: grouped(f"{r.requirements.cycles:.0f} cycles") if r.requirements.cycles else "",
    "temperature": _asked("temperature", "{}", TEMPERATURE),
    "mounting": lambda r: _joined(
        _worded("in a hole of {}", r.requirements.hole_diameter, LENGTH),
        _worded("over a rod of {}", r.requirements.rod_diameter, LENGTH),
        r.requirements.seating and f"ends {r.requirements.seating}",
    ),
    "end_use": lambda r: r.requirements.end_use or "",
    "notes": lambda r: r.requirements.notes or "",
    "rate": _estimated(_rate, "shear_modulus"),
    "solid_length": lambda r: quantity(r.figures.solid_length, LENGTH),
    "tensile_strength": _estimated(
        lambda r: _worded("{}", r.spring.tensile_strength, STRESS, 4), "tensile_strength"
    ),
    "index": _index,
    "shear_modulus": _estimated(
        lambda r: _joined(grouped(show(r.figures.shear_modulus, STRESS)), _when_hot(r), by=" "),
        "shear_modulus",
    ),
    "allowable_stress": _estimated(
        _figure("allowable_stress", STRESS), "tensile_strength", "allowable_fraction"
    ),
    "buckling": _buckling,
    "surge_frequency": _estimated(_figure("surge_frequency", FREQUENCY), "shear_modulus", "density"),
    "mass": _estimated(_figure("mass", MASS, 3), "density"),
    "method": lambda r: "EN 13906-1" if r.requirements.method is Method.EN else "SMI handbook",
    "tolerances": lambda r: r.tolerances.standard,
    "verdict": _verdict,
    "units": lambda r: ", ".join(dimension.unit() for dimension in (LENGTH, FORCE, STRESS)),
    "date": lambda r: datetime.date.today().isoformat(),
    "version": lambda r: __version__,
}
FIELD_NAMES = ("name", *_FIELDS)


def sheet_fields(report: Report, name: str) -> dict[str, str]:
    """A field with nothing to say is empty."""
    return {"name": name} | {key: plain_text(word(report)) for key, word in _FIELDS.items()}
