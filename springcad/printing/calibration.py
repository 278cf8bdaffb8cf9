"""The shear modulus of a tested spring, from the handbook's rate test: two loads at two lengths."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from springcad.core.errors import SpringError
from springcad.core.findings import Finding, Level
from springcad.core.plain import plain_value
from springcad.core.units import FORCE, LENGTH, RATE, STRESS, show, show_number
from springcad.mechanics import limits
from springcad.mechanics.figures import Figures, analyze
from springcad.model.loads import parse_loads
from springcad.model.materials import Material, parse_material
from springcad.model.spring import Spring

# Measured over listed modulus: beyond the first it is doubtful, and beyond the second a mistake.
_DOUBTFUL, _WRONG = 1.5, 4.0
_SLACK = 0.01  # of the travel, as are the next two
_LEAST_SPAN = 0.2
_MOST_OFFSET = 0.1
_SUFFIX = ", calibrated"

_Points = list[tuple[float, float]]  # (length, load), the longer first


@dataclass(frozen=True)
class Calibration:
    """`spring` is the tested one in the calibrated material. `rate` is that between the two points."""

    spring: Spring
    rate: float
    listed_shear_modulus: float
    findings: tuple[Finding, ...]

    @property
    def material(self) -> Material:
        return self.spring.material

    @property
    def shear_modulus(self) -> float:
        return self.spring.shear_modulus

    def to_dict(self) -> dict[str, Any]:
        names = ("shear_modulus", "listed_shear_modulus", "rate", "material")
        return {name: plain_value(getattr(self, name)) for name in names} | {
            "spring": self.spring.to_dict(),
            "findings": [finding.to_dict() for finding in self.findings],
        }


def calibrate(spring: Spring, measured: Any) -> Calibration:
    """`measured` is two loads, written like the requirement `loads`.

    Only their difference counts, so neither a scale's zero nor the settling of the ends does.

    >>> spring = Spring(material="pa12", wire_diameter=4, mean_diameter=32, active_coils=4, free_length=54)
    >>> calibrate(spring, "1.2 N @ 45 mm; 3.0 N @ 33 mm").shear_modulus
    614.4
    """
    figures = analyze(spring)
    points = (longer, lighter), (shorter, heavier) = _points(figures, measured)
    # Every load of a curve, straight or not, is in proportion to the moduli.
    factor = (heavier - lighter) / (figures.load_at(shorter) - figures.load_at(longer))
    compared = (
        f"The shear modulus comes out at {show(factor * spring.shear_modulus, STRESS)}, "
        f"{show_number(factor, 3)} times the {show(spring.shear_modulus, STRESS)} of {spring.material.name}."
    )
    if not 1 / _WRONG <= factor <= _WRONG:
        raise SpringError(
            f"measured: {compared} Check the units (a scale's grams are gf, as in 250gf@35mm), and that "
            "material and the dimensions are those of the tested spring.",
            "measured",
        )
    findings = list(_doubts(figures, points, factor))
    if not 1 / _DOUBTFUL <= factor <= _DOUBTFUL:
        message = f"{compared} Measure the wire, and look for fused coils, left-over support or hollow wire."
        findings.append(Finding("calibration-modulus", Level.WARNING, message, {"factor": factor}))
    material = _scaled_material(spring, factor)
    calibrated = spring.replace(material=material, shear_modulus=None, elastic_modulus=None)
    rate = (heavier - lighter) / (longer - shorter)
    return Calibration(calibrated, rate, spring.shear_modulus, tuple(findings))


def _points(figures: Figures, measured: Any) -> _Points:
    loads = parse_loads(measured, "measured", "mm")
    placed = [(load.length_on(figures.spring.free_length), load.force) for load in loads]
    if len(placed) != 2 or any(length is None for length, _ in placed):
        raise SpringError(
            "measured needs exactly two loads, each with its length, such as '1.2N@45mm; 3N@33mm'.",
            "measured",
        )
    try:
        points = sorted(((figures.curve.reachable_length(at), load) for at, load in placed), reverse=True)
    except SpringError as error:
        raise SpringError(
            f"measured: {error} Check that the dimensions are the print's.", "measured"
        ) from None
    (longer, lighter), (shorter, heavier) = points
    if heavier <= lighter or longer <= shorter * limits.ROUNDING:
        raise SpringError(
            f"measured: no spring gives {show(lighter, FORCE)} at {show(longer, LENGTH)} and "
            f"{show(heavier, FORCE)} at {show(shorter, LENGTH)}. The load must rise as the spring shortens: "
            "check that lengths and deflections are not mixed up.",
            "measured",
        )
    return points


def _doubts(figures: Figures, points: _Points, factor: float) -> Iterator[Finding]:
    (longer, lighter), (shorter, _) = points
    free = figures.spring.free_length
    travel, (first, last) = free - figures.solid_length, limits.LINEAR_RANGE
    longest, shortest = free - first * travel, free - last * travel
    again = f"Measure again, near {show(longest, LENGTH, 3, 'down')} and {show(shortest, LENGTH, 3, 'up')}."
    for length, _ in points:
        if not first - _SLACK <= (share := (free - length) / travel) <= last + _SLACK:
            message = (
                f"{show(length, LENGTH)} is at {100 * share:.0f} % of the travel, outside the 20 to 80 % "
                f"in which a real spring follows its rate. {again}"
            )
            yield Finding("calibration-range", Level.WARNING, message, {"length": length, "share": share})
    if (span := longer - shorter) < _LEAST_SPAN * travel:
        message = f"The lengths are only {show(span, LENGTH)} apart, so small errors weigh heavily. {again}"
        yield Finding("calibration-span", Level.WARNING, message, {"span": span})
    if (bend := figures.linear_limit_length) is not None and shorter < bend:
        message = (
            f"Coils close below {show(bend, LENGTH)}, so the result depends on where they do in the print. "
            "A plain cylinder is a better test piece."
        )
        yield Finding("calibration-contact", Level.WARNING, message, {"length": bend})
    expected, rate = factor * figures.load_at(longer), factor * figures.rate
    if abs(lighter - expected) > _MOST_OFFSET * travel * rate:
        message = (
            f"At {show(rate, RATE)}, the load at {show(longer, LENGTH)} should be "
            f"{show(expected, FORCE, 3)}, not {show(lighter, FORCE)}. Zero the scale, and measure the free "
            "length again: the spring may have taken a set."
        )
        yield Finding("calibration-offset", Level.WARNING, message, {"actual": lighter, "expected": expected})


def _scaled_material(spring: Spring, factor: float) -> Material:
    key = spring.material.as_key()
    return parse_material(
        ({"base": key} if isinstance(key, str) else key)
        | {
            "name": spring.material.name.removesuffix(_SUFFIX) + _SUFFIX,
            "shear_modulus": float(f"{factor * spring.shear_modulus:.4g}"),
            "elastic_modulus": float(f"{factor * spring.elastic_modulus:.4g}"),
            "source": "shear_modulus from a rate test; elastic_modulus estimated in proportion",
        }
    )
