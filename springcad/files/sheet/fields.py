"""The `{fields}` of a layout: a checked spring in words, in the current units."""

import datetime
import unicodedata
from collections.abc import Callable
from typing import Any

from springcad._version import __version__
from springcad.calc.checks import Report
from springcad.calc.findings import Level
from springcad.model.ends import Ends
from springcad.model.requirements import Method
from springcad.model.resolve import as_tuple
from springcad.model.units import (
    ANGLE,
    FORCE,
    FREQUENCY,
    LENGTH,
    MASS,
    RATE,
    STRESS,
    TEMPERATURE,
    Dimension,
    show,
    show_number,
)

_GIVEN_DIGITS = 5  # so that what the user typed, such as 1.0625, is not rounded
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


def number(value: float, dimension: Dimension, digits: int = _GIVEN_DIGITS) -> str:
    """Without its unit."""
    return show_number(dimension.to_unit(value, dimension.unit()), digits)


def _worded(pattern: str, value: float | None, dimension: Dimension, digits: int = _GIVEN_DIGITS) -> str:
    return "" if value is None else pattern.format(show(value, dimension, digits))


def _joined(*parts: str | None, by: str = ", ") -> str:
    return by.join(filter(None, parts))


def _toleranced(values: Any, dimension: Dimension, asked: float | None, usual: float | None = None) -> str:
    """The makers' usual tolerance stands in brackets, since nobody asked for it."""
    text = " / ".join(number(value, dimension) for value in as_tuple(values))
    if asked:
        text += f" ± {number(asked, dimension)}"
    elif usual:
        text += f" (± {number(usual, dimension, 2)})"
    return f"{text} {dimension.unit()}"


def _diameter(report: Report, inside: bool) -> str:
    """A maker holds the diameter that the requirements name, or else the one that defines the spring."""
    spring, asked = report.spring, report.requirements
    sides = [
        (spring.outside_diameter, asked.outside_diameter_tolerance, asked.max_outside_diameter, "at most {}"),
        (spring.inside_diameter, asked.inside_diameter_tolerance, asked.min_inside_diameter, "at least {}"),
    ]
    named = [bool(tolerance or limit) for _, tolerance, limit, _ in sides]
    by_inside = "inside_diameter" in spring._given and "outside_diameter" not in spring._given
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
            at = show(point.length, LENGTH) if length is None else show(length, LENGTH, _GIVEN_DIGITS)
            force = _toleranced(load.force, FORCE, load.tolerance, point.tolerance)
            lines.append(f"F{count} = {force} at L{count} = {at}")
    return _joined(*lines, _worded("{} apart", report.requirements.stroke, LENGTH), by="\n")


def _between(lengths: tuple[float, float] | None, pattern: str) -> str:
    return pattern.format(*(show(length, LENGTH, _GIVEN_DIGITS) for length in lengths)) if lengths else ""


def _required_rate(report: Report) -> str:
    asked = report.requirements
    if asked.rate is None:
        return ""
    rate = _toleranced(asked.rate, RATE, asked.rate_tolerance, report.tolerances.rate)
    return _joined(rate, _between(asked.rate_lengths, "between {} and {}"), by=" ")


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
    wire = report.spring._wire
    if wire.is_round:
        return f"Ø {show(wire.width, LENGTH, _GIVEN_DIGITS)}"
    return _joined(
        f"{number(wire.width, LENGTH)} radial × {show(wire.thickness, LENGTH, _GIVEN_DIGITS)} axial",
        _worded("corners R {}", wire.corner_radius or None, LENGTH),
        "before coiling" if wire.keystone else "",
    )


def _pitch(report: Report) -> str:
    rest = report.figures.pitch
    runs = [
        f"{show_number(zone.coils or 0)} coils at {show(zone.pitch or rest, LENGTH)}"
        for zone in report.spring.pitch_zones
    ]
    return f"from the bottom: {', '.join(runs)}" if len(runs) > 1 else show(rest, LENGTH)


def _material(report: Report) -> str:
    material = report.spring.material
    return _joined(material.title or material.name, material.standard)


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
    return f"{show(longest, LENGTH)} to {show(points[-1].length, LENGTH)}"


def _rate(report: Report) -> str:
    figures = report.figures
    if figures.linear_limit_load is None:
        return show(figures.rate, RATE)
    return f"{show(figures.rate, RATE)} at first"


def _figure(name: str, dimension: Dimension, digits: int = 4) -> Callable[[Report], str]:
    return lambda report: _worded("{}", getattr(report.figures, name, None), dimension, digits)


def _asked(name: str, pattern: str, dimension: Dimension) -> Callable[[Report], str]:
    return lambda report: _worded(pattern, getattr(report.requirements, name), dimension)


def _estimated(word: Callable[[Report], str], *figures: str) -> Callable[[Report], str]:
    """Marked if it rests on a figure of the material that has no firm source."""

    def marked(report: Report) -> str:
        spring, text = report.spring, word(report)
        guessed = {name for name in spring.material.estimates if name not in spring._given}
        return f"{text} (estimate)" if text and guessed.intersection(figures) else text

    return marked


def _verdict(report: Report) -> str:
    if not report.ok:
        return "requirements NOT met"
    warned = any(finding.level is Level.WARNING for finding in report.findings)
    return "passed, with warnings" if warned else "passed"


_FIELDS: dict[str, Callable[[Report], str]] = {
    "outside_diameter": lambda r: _diameter(r, inside=False),
    "inside_diameter": lambda r: _diameter(r, inside=True),
    "loads": _loads,
    "required_rate": _required_rate,
    "max_solid_length": _asked("max_solid_length", "at most {}", LENGTH),
    "hand": lambda r: f"{r.spring.hand} hand",
    "ends": _ends,
    "free_length": _free_length,
    "wire": _wire,
    "mean_diameter": lambda r: _toleranced(r.spring.mean_diameter, LENGTH, None),
    "active_coils": lambda r: show_number(r.spring.active_coils, _GIVEN_DIGITS),
    "total_coils": lambda r: show_number(r.spring.total_coils, _GIVEN_DIGITS),
    "pitch": _pitch,
    "material": _material,
    "finish": lambda r: _joined(
        r.requirements.finish, _worded("coating {} thick", r.requirements.plating or None, LENGTH)
    ),
    "treatment": _treatment,
    "squareness": _squareness,
    "frequency": _asked("frequency", "{}", FREQUENCY),
    "working_lengths": _working_range,
    "cycles": lambda r: (
        f"{r.requirements.cycles:,.0f} cycles".replace(",", " ") if r.requirements.cycles else ""
    ),
    "temperature": _asked("temperature", "{}", TEMPERATURE),
    "mounting": lambda r: _joined(
        _worded("in a hole of {}", r.requirements.hole_diameter, LENGTH),
        _worded("over a rod of {}", r.requirements.rod_diameter, LENGTH),
        r.requirements.seating and f"ends {r.requirements.seating}",
    ),
    "end_use": lambda r: r.requirements.end_use or "",
    "notes": lambda r: r.requirements.notes or "",
    "rate": _estimated(_rate, "shear_modulus"),
    "solid_length": _figure("solid_length", LENGTH),
    "index": lambda r: show_number(r.figures.index, 3),
    "shear_modulus": _estimated(lambda r: show(r.spring.shear_modulus, STRESS), "shear_modulus"),
    "allowable_stress": _estimated(
        _figure("allowable_stress", STRESS), "tensile_strength", "allowable_fraction"
    ),
    "buckling_length": _figure("buckling_length", LENGTH),
    "natural_frequency": _figure("natural_frequency", FREQUENCY, 3),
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
