"""The `{fields}` of a layout: a checked spring in words, in the current units."""

import datetime
from collections.abc import Callable

from springcad._version import __version__
from springcad.checks.duty import coil_tolerance
from springcad.checks.findings import Level, Verdict
from springcad.checks.loads import Load
from springcad.compression.path.ends import End, Ends
from springcad.compression.rules.report import Report
from springcad.compression.rules.travel import rate_tolerance
from springcad.compression.sheet.summary import buckles_at
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.ranges import Side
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
    show,
    show_number,
)
from springcad.report.sheet.numbers import grouped, number, plain_text, quantity, reached_points
from springcad.report.sheet.phrases import (
    Phrase,
    at_least,
    at_most,
    computed,
    joined,
    stated,
    toleranced,
    typed,
)
from springcad.wire.keys import WIDTHS_OVER_MEAN
from springcad.wire.resolving import diameter_key

_END_DIAMETERS = {
    "outside_diameter": "sheet.end-diameter",
    "mean_diameter": "sheet.end-mean-diameter",
    "inside_diameter": "sheet.end-inside-diameter",
}
_SERVICE = {
    "corrosive": "sheet.corrosive",
    "sea_water": "sheet.sea-water",
    "non_magnetic": "sheet.non-magnetic",
    "conductive": "sheet.conductive",
}


def _diameter(report: Report, inside: bool) -> Phrase:
    """A maker holds the diameter that the requirements name, or else the one that defines the spring."""
    spring, asked = report.spring, report.requirements
    outer = spring.outside_diameter, asked.outside_diameter_tolerance, at_most(asked.max_outside_diameter)
    inner = spring.inside_diameter, asked.inside_diameter_tolerance, at_least(asked.min_inside_diameter)
    (value, tolerance, limit), (_, *other) = (inner, outer) if inside else (outer, inner)
    by_inside = "inside_diameter" in spring.given and "outside_diameter" not in spring.given
    # The check of a guide counts on the makers' tolerance, so that diameter must be held to it.
    guide, other_guide = (
        (asked.rod_diameter, asked.hole_diameter) if inside else (asked.hole_diameter, asked.rod_diameter)
    )
    if limit and not (tolerance or guide):
        return Message("sheet.nominal", limit=limit, value=toleranced(value, LENGTH))
    if tolerance or guide or (not any(other) and not other_guide and inside == by_inside):
        return joined(toleranced(value, LENGTH, tolerance, report.tolerances.diameter), limit)
    return Message("sheet.for-reference", value=toleranced(value, LENGTH))


def _force(load: Load, usual: float | None) -> Phrase:
    if load.side is Side.LEAST:
        return stated("sheet.at-least", load.limit, FORCE, "up")
    if load.side is Side.MOST:
        return stated("sheet.at-most", load.limit, FORCE, "down")
    return toleranced(load.force, FORCE, load.tolerance, usual)


def _loads(report: Report) -> Phrase:
    lines = []
    for count, point in enumerate(report.working_points, 1):
        if load := point.required:
            length = load.length_on(report.spring.free_length)
            force = _force(load, point.tolerance)
            if length is None and count not in reached_points(report):
                lines.append(Message("sheet.load", number=count, load=force))
            else:
                at = quantity(point.length if length is None else length, LENGTH)
                lines.append(Message("sheet.load-at", number=count, load=force, length=at))
        elif count in reached_points(report):
            at = quantity(point.length, LENGTH)
            lines.append(Message("sheet.reference-load", number=count, load=point.load, length=at))
    asked = report.requirements
    # A maker may adjust advisory figures only to meet a load or a rate.
    as_drawn = (
        None if asked.loads or asked.rate else Message("sheet.only-reference" if lines else "sheet.no-loads")
    )
    hot = _when_hot(report) if lines else None
    several = Message("sheet.for-each", count=asked.quantity) if (asked.quantity or 1) > 1 else None
    return joined(*lines, stated("sheet.stroke", asked.stroke, LENGTH), hot, as_drawn, several, by="\n")


def _when_hot(report: Report) -> Phrase:
    """Makers test at room temperature, so a figure that holds at another must say so."""
    changed = report.figures.shear_modulus != report.spring.shear_modulus
    return stated("sheet.at-temperature", report.requirements.temperature, TEMPERATURE) if changed else None


def _required_rate(report: Report) -> Phrase:
    asked = report.requirements.per_spring
    if asked.rate is None:
        return None
    rate = toleranced(asked.rate, RATE, asked.rate_tolerance, rate_tolerance(asked))
    if asked.rate_lengths:
        longer, shorter = (quantity(length, LENGTH) for length in asked.rate_lengths)
        rate = Message("sheet.rate-between", rate=rate, longer=longer, shorter=shorter)
    if report.case.is_known_by_rate:
        return rate
    return joined(rate, _when_hot(report), by=" ")


def _end(report: Report, kind: Ends, end: End) -> Phrase:
    parts = [Message(f"sheet.end-{kind}")]
    if end.closed_coils not in (0, 1):
        parts.append(Message("sheet.closed-coils", coils=number(end.closed_coils, NUMBER)))
    if end.diameter:
        parts.append(_end_diameter(report, end.diameter))
    return joined(*parts)


def _end_diameter(report: Report, mean: float) -> Message:
    """An end coil is held to the kind of diameter by which the spring was given."""
    key = diameter_key(report.spring.given) or "outside_diameter"
    width = report.spring.wire.width
    case = report.case
    usual = None
    if not report.spring.material.is_polymer:
        usual = float(coil_tolerance(case.required, case.grade, width, mean, key == "inside_diameter"))
    diameter = toleranced(mean + WIDTHS_OVER_MEAN[key] * width, LENGTH, usual=usual)
    return Message(_END_DIAMETERS[key], diameter=diameter)


def _ends(report: Report) -> Phrase:
    spring = report.spring
    bottom = _end(report, spring.ends, spring.end_pair[0])
    top = _end(report, spring.top_ends, spring.end_pair[1])
    return bottom if bottom == top else Message("sheet.two-ends", bottom=bottom, top=top)


def _free_length(report: Report) -> Phrase:
    asked = report.requirements
    usual = None if asked.min_free_length or asked.max_free_length else report.tolerances.free_length
    nominal = toleranced(report.spring.free_length, LENGTH, asked.free_length_tolerance, usual)
    return joined(nominal, at_least(asked.min_free_length), at_most(asked.max_free_length))


def _wire(report: Report) -> Phrase:
    wire = report.spring.wire
    if wire.is_round:
        return f"Ø {quantity(wire.width, LENGTH)}"
    return joined(
        Message(
            "sheet.rectangle", width=quantity(wire.width, LENGTH), thickness=quantity(wire.thickness, LENGTH)
        ),
        stated("sheet.corners", wire.corner_radius or None, LENGTH),
        Message("sheet.before-coiling") if wire.keystone else None,
    )


def _pitch(report: Report) -> Phrase:
    rest = report.figures.pitch
    if report.spring.constant_rate and len(report.spring.diameters) > 1:
        pitches = report.spring.coils.free_pitch
        return Message("sheet.constant-rate", least=pitches.min(), most=pitches.max())
    zones = [
        Message(
            "sheet.zone", coils=number(zone.coils or 0, NUMBER), pitch=quantity(zone.pitch or rest, LENGTH)
        )
        for zone in report.spring.pitch_zones
    ]
    return Message("sheet.zones", zones=zones) if len(zones) > 1 else show(rest, LENGTH)


def _material(report: Report) -> Phrase:
    material, given = report.spring.material, report.spring.given.get("tensile_strength")
    return joined(
        material.title or material.name, material.standard, stated("sheet.strength", given, STRESS, "up")
    )


def _presetting(is_asked: bool | None, needed: Json | None) -> Phrase:
    """`needed` are the figures of the finding that calls for presetting, if there is one."""
    if is_asked is not None:
        return Message("sheet.preset" if is_asked else "sheet.not-preset")
    if needed is None:
        return None
    return stated("sheet.preset-to", needed["length"], LENGTH, "up") or Message("sheet.preset")


def _stress_relief(figures: Json | None) -> Phrase:
    if figures is None:
        return None
    temperatures = sorted({figures["min_temperature"], figures["max_temperature"]})
    shown = [show(temperature, TEMPERATURE, 3) for temperature in temperatures]
    at = shown[0] if len(shown) == 1 else Message("sheet.range", start=shown[0], end=shown[1])
    return Message("sheet.relieved", minutes=figures["minutes"], temperature=at)


def _treatment(report: Report) -> Phrase:
    preset, peened = report.requirements.preset, report.requirements.shot_peened
    found = {finding.code: finding.figures for finding in report.findings}
    return joined(
        _presetting(preset, found.get("presetting")),
        None if peened is None else Message("sheet.peened" if peened else "sheet.not-peened"),
        Message("sheet.hardened") if "hardening" in found else None,
        _stress_relief(found.get("stress-relief")),
        Message("sheet.aged", **found["ageing"]) if "ageing" in found else None,
        Message("sheet.baked") if "baking" in found else None,
    )


def _squareness(report: Report) -> Phrase:
    asked, usual = report.requirements.squareness, report.tolerances.squareness
    return stated("sheet.squareness", asked, ANGLE) or (
        Message("sheet.usual-squareness", value=usual) if usual else None
    )


def _working_range(report: Report) -> Phrase:
    asked = report.requirements
    if not (asked.working_lengths or (report.working_points and (asked.cycles or asked.frequency))):
        return None
    longer, shorter = (quantity(float(length), LENGTH) for length in report.case.cycle)
    return Message("sheet.range", start=longer, end=shorter)


def _mounting(report: Report) -> Phrase:
    asked = report.requirements
    return joined(
        stated("sheet.in-hole", asked.hole_diameter, LENGTH),
        stated("sheet.over-rod", asked.rod_diameter, LENGTH),
        asked.seating and Message("sheet.seating", seating=asked.seating),
        *(Message(code) for key, code in _SERVICE.items() if getattr(asked, key)),
    )


def _rate(report: Report) -> Phrase:
    rate, straight = show(report.figures.rate, RATE), report.figures.linear_limit_load is None
    return joined(rate if straight else Message("sheet.initial-rate", rate=rate), _when_hot(report), by=" ")


def _index(report: Report) -> Phrase:
    spring = report.spring
    least, most = (show_number(end(spring.diameters) / spring.wire.width, 3) for end in (min, max))
    return least if least == most else Message("sheet.range", start=least, end=most)


def _buckling(report: Report) -> Phrase:
    at = buckles_at(report.figures)
    text = Message(
        "sheet.buckles" if at else "sheet.stable", length=at, seating=report.figures.judged_seating
    )
    return text if report.case.is_plain else Message("sheet.estimate", value=text)


def _verdict(report: Report) -> Phrase:
    if not report.ok:
        return Message("sheet.not-met")
    if report.verdict is Verdict.UNPROVEN:
        return Message("sheet.unproven", codes=report.unchecked)
    warned = any(finding.level is Level.WARNING for finding in report.findings)
    return Message("sheet.passed-with-warnings" if warned else "sheet.passed")


_FIELDS: dict[str, Callable[[Report], Phrase]] = {
    "outside_diameter": lambda r: _diameter(r, inside=False),
    "inside_diameter": lambda r: _diameter(r, inside=True),
    "loads": _loads,
    "quantity": lambda r: str(r.requirements.quantity or ""),
    "required_rate": _required_rate,
    "max_solid_length": lambda r: at_most(r.requirements.max_solid_length),
    "hand": lambda r: Message(f"sheet.{'either' if r.requirements.either_hand else r.spring.hand}-hand"),
    "ends": _ends,
    "free_length": _free_length,
    "wire": _wire,
    "mean_diameter": lambda r: toleranced(r.spring.mean_diameter, LENGTH),
    "active_coils": lambda r: number(r.spring.active_coils, NUMBER),
    "total_coils": lambda r: number(r.spring.total_coils, NUMBER),
    "pitch": _pitch,
    "material": _material,
    "finish": lambda r: joined(
        r.requirements.finish, stated("sheet.coating", r.requirements.plating or None, LENGTH)
    ),
    "treatment": _treatment,
    "squareness": _squareness,
    "frequency": lambda r: typed(r.requirements.frequency, FREQUENCY),
    "working_lengths": _working_range,
    "cycles": lambda r: (
        Message("sheet.cycles", cycles=grouped(f"{n:.0f}")) if (n := r.requirements.cycles) else None
    ),
    "temperature": lambda r: typed(r.requirements.temperature, TEMPERATURE),
    "mounting": _mounting,
    "end_use": lambda r: r.requirements.end_use,
    "notes": lambda r: r.requirements.notes,
    "rate": _rate,
    "solid_length": lambda r: quantity(r.figures.solid_length, LENGTH),
    "tensile_strength": lambda r: computed(r.spring.tensile_strength, STRESS),
    "index": _index,
    "shear_modulus": lambda r: joined(grouped(show(r.figures.shear_modulus, STRESS)), _when_hot(r), by=" "),
    "allowable_stress": lambda r: computed(r.figures.stress_limit, STRESS),
    "buckling": _buckling,
    "surge_frequency": lambda r: computed(r.figures.surge_frequency, FREQUENCY),
    "mass": lambda r: computed(r.figures.mass, MASS, 3),
    "method": lambda r: Message(f"sheet.method-{r.figures.method}"),
    "tolerances": lambda r: r.tolerances.standard,
    "verdict": _verdict,
    "units": lambda r: ", ".join(dimension.unit() for dimension in (LENGTH, FORCE, STRESS)),
    "date": lambda r: datetime.date.today().isoformat(),
    "version": lambda r: __version__,
}
FIELD_NAMES = ("name", *_FIELDS)
# A field is marked as an estimate if one of these figures of the material has no firm source.
_RESTS_ON = {
    "rate": {"shear_modulus"},
    "shear_modulus": {"shear_modulus"},
    "tensile_strength": {"tensile_strength"},
    "allowable_stress": {"tensile_strength", "allowable_fraction"},
    "surge_frequency": {"shear_modulus", "density"},
    "mass": {"density"},
}


def sheet_fields(report: Report, name: str) -> dict[str, str]:
    """A field with nothing to say is empty."""
    spring, fields = report.spring, {"name": name}
    guessed = {figure for figure in spring.material.estimates if figure not in spring.given}
    if spring.strength and spring.strength.basis == "outside-range":
        guessed.add("tensile_strength")
    for key, word in _FIELDS.items():
        if (phrase := word(report)) and guessed & _RESTS_ON.get(key, set()):
            phrase = Message("sheet.estimate", value=phrase)
        fields[key] = plain_text(str(phrase or ""))
    return fields
