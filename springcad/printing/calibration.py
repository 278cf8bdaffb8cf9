"""The shear modulus of a tested spring, from the handbook's rate test: two loads at two lengths."""

from collections.abc import Iterator
from dataclasses import dataclass

from springcad.core.errors import SpringError
from springcad.core.findings import Finding, Level
from springcad.core.messages import Message
from springcad.core.plain import Json, plain_value
from springcad.core.threads import one_blas_thread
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

    def to_dict(self) -> Json:
        names = ("shear_modulus", "listed_shear_modulus", "rate", "material")
        return {name: plain_value(getattr(self, name)) for name in names} | {
            "spring": self.spring.to_dict(),
            "findings": [finding.to_dict() for finding in self.findings],
        }


@one_blas_thread()
def calibrate(spring: Spring, measured: object) -> Calibration:
    """`measured` is two loads, written like the requirement `loads`.

    Only their difference counts, so neither a scale's zero nor the settling of the ends does. It is held
    against the curve that `analyze` gives, which for a polymer is the simulation of the spring as printed.

    >>> spring = Spring(material="pa12", wire_diameter=4, mean_diameter=32, active_coils=4, free_length=54)
    >>> round(calibrate(spring, "1.2 N @ 45 mm; 3.0 N @ 33 mm").shear_modulus, -2)
    600.0
    """
    figures = analyze(spring)
    points = (longer, lighter), (shorter, heavier) = _points(figures, measured)
    # Every load of a curve, straight or not, is in proportion to the moduli.
    factor = (heavier - lighter) / (figures.load_at(shorter) - figures.load_at(longer))
    listed, name = spring.shear_modulus, spring.material.name
    modulus = Message(
        "calibration.modulus", modulus=factor * listed, factor=factor, listed=listed, material=name
    )
    if not 1 / _WRONG <= factor <= _WRONG:
        raise SpringError(Message("calibration.wrong-modulus", modulus=modulus), "measured")
    findings = list(_doubts(figures, points, factor))
    if not 1 / _DOUBTFUL <= factor <= _DOUBTFUL:
        findings.append(_doubt("modulus", modulus, Message("calibration.inspect-print"), factor=factor))
    material = _scaled_material(spring, factor)
    calibrated = spring.replace(material=material, shear_modulus=None, elastic_modulus=None)
    rate = (heavier - lighter) / (longer - shorter)
    return Calibration(calibrated, rate, listed, tuple(findings))


def _points(figures: Figures, measured: object) -> _Points:
    loads = parse_loads(measured, "measured", "mm")
    placed = [(load.length_on(figures.spring.free_length), load.force) for load in loads]
    if len(placed) != 2 or any(length is None for length, _ in placed):
        raise SpringError(Message("calibration.two-loads"), "measured")
    try:
        points = sorted(((figures.curve.reachable_length(at), load) for at, load in placed), reverse=True)
    except SpringError as error:
        raise SpringError(Message("calibration.unreachable", cause=error.message), "measured") from None
    (longer, lighter), (shorter, heavier) = points
    if heavier <= lighter or longer <= shorter * limits.ROUNDING:
        pair = {"longer": longer, "lighter": lighter, "shorter": shorter, "heavier": heavier}
        raise SpringError(Message("calibration.not-rising", **pair), "measured")
    return points


def _doubts(figures: Figures, points: _Points, factor: float) -> Iterator[Finding]:
    (longer, lighter), (shorter, heavier) = points
    free = figures.spring.free_length
    travel, (first, last) = free - figures.solid_length, limits.LINEAR_RANGE
    again = Message("calibration.measure-again", longest=free - first * travel, shortest=free - last * travel)
    for length, _ in points:
        if not first - _SLACK <= (share := (free - length) / travel) <= last + _SLACK:
            outside = Message("calibration.range", length=length, share=share, first=first, last=last)
            yield _doubt("range", outside, again, length=length, share=share)
    if (span := longer - shorter) < _LEAST_SPAN * travel:
        yield _doubt("span", Message("calibration.span", span=span), again, span=span)
    if (bend := figures.linear_limit_length) is not None and shorter < bend:
        yield _doubt("contact", Message("calibration.contact", length=bend), None, length=bend)
    expected, rate = factor * figures.load_at(longer), (heavier - lighter) / (longer - shorter)
    if abs(lighter - expected) > _MOST_OFFSET * travel * rate:
        loads = {"actual": lighter, "expected": expected}
        yield _doubt(
            "offset", Message("calibration.offset", rate=rate, length=longer, **loads), None, **loads
        )


def _doubt(subject: str, statement: Message, advice: Message | None, **figures: float) -> Finding:
    return Finding.of(f"calibration-{subject}", Level.WARNING, statement, advice, figures)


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
