"""The shear modulus of a tested spring, from a line that is fitted through measured loads."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from springcad.checks.findings import Finding, Level
from springcad.checks.loads import parse_loads
from springcad.compression.mechanics import limits
from springcad.compression.mechanics.figures import Figures, analyze
from springcad.compression.spring import Spring
from springcad.core.arrays import ROUNDING, Array
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.core.plain import Json, plain_value
from springcad.core.threads import one_blas_thread
from springcad.wire.materials import Material, parse_material

MAX_READINGS = 1000
# Measured over listed modulus.
_DOUBTFUL = 1.5
_WRONG = 4.0
# Shares of the travel.
_SLACK = 0.01
_LEAST_SPAN = 0.2
_MOST_OFFSET = 0.1
_MOST_SCATTER = 0.03  # of the difference between the heaviest and the lightest reading
_SUFFIX = ", calibrated"


class Reading(NamedTuple):
    """A measured load, and by how much it lies above the fit."""

    length: float
    load: float
    deviation: float


class _Line(NamedTuple):
    """A least-squares line. Two points leave nothing to tell its `scatter` and its `slope_error` from."""

    slope: float
    intercept: float
    deviations: Array
    scatter: float | None
    slope_error: float | None


@dataclass(frozen=True)
class Calibration:
    """`spring` is the tested one in the calibrated material, and `rate` the slope of the fitted line.

    `scatter` is the readings' standard deviation about the fit, and `uncertainty` the standard error of the
    result, as a share of it. Both are None with fewer than three readings.
    """

    spring: Spring
    rate: float
    listed_shear_modulus: float
    findings: tuple[Finding, ...]
    readings: tuple[Reading, ...]
    scatter: float | None
    uncertainty: float | None

    @property
    def material(self) -> Material:
        return self.spring.material

    @property
    def shear_modulus(self) -> float:
        return self.spring.shear_modulus

    def to_dict(self) -> Json:
        names = (
            "shear_modulus",
            "listed_shear_modulus",
            "rate",
            "scatter",
            "uncertainty",
            "readings",
            "material",
        )
        return {name: plain_value(getattr(self, name)) for name in names} | {
            "spring": self.spring.to_dict(),
            "findings": [finding.to_dict() for finding in self.findings],
        }


@one_blas_thread()
def calibrate(spring: Spring, measured: object) -> Calibration:
    """Returns the material that fits the `measured` loads, which are written like the requirement `loads`.

    Only their slope counts, so neither a scale's zero nor the settling of the ends does. It is held against
    the curve that `analyze` gives, which for a polymer is the simulation of the spring as printed.

    >>> spring = Spring(material="pa12", wire_diameter=4, mean_diameter=32, active_coils=4, free_length=54)
    >>> round(calibrate(spring, "1.2 N @ 45 mm; 3.0 N @ 33 mm").shear_modulus, -2)
    600.0
    """
    figures = analyze(spring)
    points = _measured_points(figures, measured)
    findings = list(_doubts_of_lengths(figures, [length for length, _ in points]))
    if len(points) == 1:
        points = [(spring.free_length, 0.0), *points]
    lengths, loads = np.transpose(points)
    line = _rising_line(lengths, loads)
    # Every load of a curve, straight or not, is in proportion to the moduli.
    curve = _fit(np.asarray(figures.load_at(lengths)), loads)
    fit = curve if _bend_within(figures, lengths[-1]) else line
    readings = tuple(
        Reading(*map(float, entry)) for entry in zip(lengths, loads, fit.deviations, strict=True)
    )
    findings += _doubts_of_offset(figures, readings[0], curve, line.slope)
    findings += _doubts_of_scatter(readings, fit.scatter)
    findings += _doubts_of_modulus(spring, curve.slope)
    material = _scaled_material(spring, curve.slope)
    return Calibration(
        spring=spring.replace(material=material, shear_modulus=None, elastic_modulus=None),
        rate=line.slope,
        listed_shear_modulus=spring.shear_modulus,
        findings=tuple(findings),
        readings=readings,
        scatter=fit.scatter,
        uncertainty=fit.slope_error and fit.slope_error / fit.slope,
    )


def _measured_points(figures: Figures, measured: object) -> list[tuple[float, float]]:
    """Returns each (length, load), the longest first."""
    loads = parse_loads(measured, "measured", "mm", MAX_READINGS)
    lengths = [load.length_on(figures.spring.free_length) for load in loads]
    if not loads or None in lengths or any(load.side for load in loads):
        raise SpringError(Message("calibration.not-readings"), "measured")
    if any(load.tolerance for load in loads):
        warnings.warn(SpringWarning(Message("calibration.tolerance-unused")), stacklevel=2)
    try:
        reached = [figures.curve.reachable_length(length) for length in lengths]
    except SpringError as error:
        raise SpringError(Message("calibration.unreachable", cause=error.message), "measured") from None
    return sorted(zip(reached, (load.force for load in loads), strict=True), reverse=True)


def _rising_line(lengths: Array, loads: Array) -> _Line:
    """Returns the line of load against compression, if it rises."""
    if lengths[0] > lengths[-1] * ROUNDING:
        line = _fit(-lengths, loads)
        if line.slope > 0:
            return line
    ends = {"longer": lengths[0], "lighter": loads[0], "shorter": lengths[-1], "heavier": loads[-1]}
    raise SpringError(Message("calibration.not-rising", **ends), "measured")


def _fit(xs: Array, ys: Array) -> _Line:
    offsets = xs - xs.mean()
    spread = float(offsets @ offsets)
    slope = float(offsets @ (ys - ys.mean())) / spread
    intercept = float(ys.mean() - slope * xs.mean())
    deviations = ys - (slope * xs + intercept)
    spare_points = len(xs) - 2
    if not spare_points:
        return _Line(slope, intercept, np.zeros(2), None, None)
    scatter = float(np.sqrt(deviations @ deviations / spare_points))
    return _Line(slope, intercept, deviations, scatter, scatter / spread**0.5)


def _bend_within(figures: Figures, shortest: float) -> bool:
    """Returns whether coils close before the spring is this short."""
    bend = figures.linear_limit_length
    return bend is not None and shortest < bend


def _doubts_of_lengths(figures: Figures, lengths: list[float]) -> Iterator[Finding]:
    free = figures.spring.free_length
    travel = free - figures.solid_length
    first, last = limits.LINEAR_RANGE
    again = Message("calibration.measure-again", longest=free - first * travel, shortest=free - last * travel)
    for length in dict.fromkeys((lengths[0], lengths[-1])):
        share = (free - length) / travel
        if not first - _SLACK <= share <= last + _SLACK:
            outside = Message("calibration.range", length=length, share=share, first=first, last=last)
            yield _doubt("range", outside, again, length=length, share=share)
    span = lengths[0] - lengths[-1]
    if len(lengths) == 1:
        yield _doubt("span", Message("calibration.one-reading"), again, span=span)
    elif span < _LEAST_SPAN * travel:
        yield _doubt("span", Message("calibration.span", span=span), again, span=span)
    bend = figures.linear_limit_length
    if bend and _bend_within(figures, lengths[-1]):
        yield _doubt("contact", Message("calibration.contact", length=bend), None, length=bend)


def _doubts_of_offset(figures: Figures, first: Reading, curve: _Line, rate: float) -> Iterator[Finding]:
    travel = figures.spring.free_length - figures.solid_length
    if abs(curve.intercept) > _MOST_OFFSET * travel * rate:
        loads = {"actual": first.load, "expected": curve.slope * figures.load_at(first.length)}
        statement = Message("calibration.offset", rate=rate, length=first.length, **loads)
        yield _doubt("offset", statement, None, **loads)


def _doubts_of_scatter(readings: tuple[Reading, ...], scatter: float | None) -> Iterator[Finding]:
    loads = [reading.load for reading in readings]
    if scatter and scatter > _MOST_SCATTER * (max(loads) - min(loads)):
        worst = max(readings, key=lambda reading: abs(reading.deviation))
        figures = {
            "scatter": scatter,
            "length": worst.length,
            "load": worst.load,
            "miss": abs(worst.deviation),
        }
        yield _doubt("scatter", Message("calibration.scatter", **figures), None, **figures)


def _doubts_of_modulus(spring: Spring, factor: float) -> Iterator[Finding]:
    """Refuses a modulus that is so far off that a unit must have slipped."""
    listed = spring.shear_modulus
    if spring.material.traits.modulus_varies:  # the listed one is only a guess
        return
    modulus = Message(
        "calibration.modulus",
        modulus=factor * listed,
        factor=factor,
        listed=listed,
        material=spring.material.name,
    )
    if not 1 / _WRONG <= factor <= _WRONG:
        raise SpringError(Message("calibration.wrong-modulus", modulus=modulus), "measured")
    if not 1 / _DOUBTFUL <= factor <= _DOUBTFUL:
        yield _doubt("modulus", modulus, Message("calibration.inspect-print"), factor=factor)


def _doubt(subject: str, statement: Message, advice: Message | None, **figures: float) -> Finding:
    return Finding.of(f"calibration-{subject}", Level.WARNING, statement, advice, figures)


def _scaled_material(spring: Spring, factor: float) -> Material:
    table = spring.material.as_key()
    if isinstance(table, str):
        table = {"base": table}
    measured = {
        "name": spring.material.name.removesuffix(_SUFFIX) + _SUFFIX,
        "shear_modulus": float(f"{factor * spring.shear_modulus:.4g}"),
        "elastic_modulus": float(f"{factor * spring.elastic_modulus:.4g}"),
        "source": "shear_modulus from a rate test; elastic_modulus estimated in proportion",
    }
    return parse_material(table | measured)
