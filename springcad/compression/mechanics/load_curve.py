"""Load against length: by the handbook, or from the simulation with contact."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from springcad.compression.mechanics.contact.simulation import STEPS, Simulation, simulate
from springcad.compression.mechanics.springs import Springs
from springcad.compression.spring import Spring
from springcad.core.arrays import ROUNDING, Array, Mask, Real
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.quantities import parse_quantity
from springcad.core.units import FORCE, LENGTH
from springcad.wire.coil.response import SectionResponse, flat_coil, pitched_coil


class Closing(NamedTuple):
    """Arrays (segments, ...), in the order in which the segments close."""

    loads: Array  # at which each closes, in N
    compliance: Array  # of it and of all that close after it, in mm/N
    deflections: Array  # of the whole spring at `loads`, in mm


def closing_order(closing_load: Array, compliance: Array) -> Closing:
    """From each segment's closing load (N) and the compliance (mm/N) of all its turns."""
    if len(closing_load) == 1:
        return Closing(closing_load, compliance, closing_load * compliance)
    order = np.argsort(closing_load, axis=0)
    loads, compliance = (np.take_along_axis(values, order, 0) for values in (closing_load, compliance))
    still_open = np.cumsum(compliance[::-1], axis=0)[::-1]
    return Closing(loads, still_open, np.cumsum(np.diff(loads, axis=0, prepend=0.0) * still_open, axis=0))


class LoadCurve:
    """The handbook's curve: each segment of wire gives in proportion to the load until it touches.

    Of one spring or of a grid, in mm and N. `shear_modulus` is that at the working temperature.
    `section`, `diameter` and `closing_load` are (segments, ...). `loads` and `deflections` (corners, ...)
    are joined by straight lines.
    """

    wedging_length: Real | None = None  # below it coils can wedge, and loads and stresses are upper bounds

    def __init__(self, springs: Springs, shear_modulus: Real | None = None) -> None:
        coils = springs.coils
        self.free_length, self.solid_length = springs.free_length, coils.solid_length
        self.section = _section(springs, springs.shear_modulus if shear_modulus is None else shear_modulus)
        self.diameter = coils.diameter

        # The half coils of open, ground ends close too; the handbook books that on the active coils.
        gap = coils.free_pitch - coils.solid_pitch
        travel = gap * ((self.free_length - self.solid_length) / (coils.turns * gap).sum(axis=0))
        is_open = gap > (ROUNDING - 1) * springs.wire.thickness
        self.closing_load = is_open * travel / self.section.compliance
        self.compliance = is_open * coils.turns * self.section.compliance  # of all a segment's turns
        closing = closing_order(self.closing_load, self.compliance)
        self.rate: Real = 1 / closing.compliance[0]
        self.loads, self.deflections = (
            np.concatenate([0 * corners[:1], corners]) for corners in (closing.loads, closing.deflections)
        )

    @property
    def solid_load(self) -> Real:
        return self.loads[-1]

    @property
    def linear_limit_load(self) -> Real:
        """The load at which the curve starts to bend; NaN if it is straight."""
        first = np.where(self.closing_load > 0, self.closing_load, np.inf).min(axis=0)
        return np.where(first * ROUNDING < self.solid_load, first, np.nan)

    def load_at(self, length: Real) -> Real:
        """0 above the free length, and the solid load below the solid one."""
        return _interpolate(self.free_length - length, self.deflections, self.loads)

    def length_at(self, load: Real) -> Real:
        return self.free_length - _interpolate(load, self.loads, self.deflections)

    def energy_at(self, length: float) -> float:
        """The work that it takes to compress one spring from free to this length, in J."""
        deflections = np.minimum(self.deflections, max(self.free_length - length, 0.0))
        loads = np.minimum(self.loads, self.load_at(length))
        return float(np.diff(deflections) @ (loads[1:] + loads[:-1]) / 2000)

    def carried(self, load: Real) -> Array:
        """The load (segments, ...) that twists each segment: a closed one passes the rest on by contact."""
        return np.minimum(load, self.closing_load)

    def open_share(self, load: float) -> Array:
        """What is left of each segment's gap, from 1 to 0."""
        return np.maximum(self.closing_load - load, 0.0) / np.maximum(self.closing_load, 1e-300)

    def reachable_length(self, typed: object) -> float:
        """A length as typed, in mm, if the one spring can have it."""
        length = parse_quantity(typed, LENGTH, "length")
        solid, free = float(self.solid_length), float(self.free_length)
        if length * ROUNDING < solid:
            raise SpringError(Message("curve.below-solid", length=length, limit=solid), "length")
        if length > free * ROUNDING:
            raise SpringError(Message("curve.above-free", length=length, limit=free), "length")
        return min(max(length, solid), free)

    def reachable_load(self, typed: object) -> float:
        """A load as typed, in N, if the one spring can carry it before it is solid."""
        load, most = parse_quantity(typed, FORCE, "load"), float(self.solid_load)
        if load < 0:
            raise SpringError(Message("curve.negative", load=load), "load")
        if load > most * ROUNDING:
            raise SpringError(Message("curve.beyond-solid", load=load, limit=most), "load")
        return min(load, most)


class SimulatedCurve(LoadCurve):
    """The curve of one spring's own model, pressed between flat seats. It is simulated when first needed.

    `section`, `diameter` and `carried` are of the simulation's elements, end coils included. The rate, the
    solid length and the load at which the first coil closes stay the handbook's.
    """

    def __init__(self, spring: Spring, shear_modulus: Real | None = None) -> None:
        self.spring, self.handbook = spring, LoadCurve(spring, shear_modulus)
        self.shear_modulus = spring.shear_modulus if shear_modulus is None else float(shear_modulus)
        self.free_length, self.solid_length = spring.free_length, spring.coils.solid_length
        self.rate, self.compliance = self.handbook.rate, self.handbook.compliance
        self.closing_load = self.handbook.closing_load
        self.deflections = np.linspace(0, self.free_length - self.solid_length, STEPS + 1)

    @cached_property
    def simulation(self) -> Simulation:
        return simulate(self.spring, self.spring.material.is_polymer)

    @cached_property
    def loads(self) -> Array:  # type: ignore[override]
        return self.shear_modulus * self.simulation.loads

    @cached_property
    def section(self) -> SectionResponse:  # type: ignore[override]
        unit = self.simulation.section
        return unit._replace(compliance=unit.compliance / self.shear_modulus)

    @cached_property
    def diameter(self) -> Array:  # type: ignore[override]
        return self.simulation.diameter

    @cached_property
    def wedging_length(self) -> float | None:  # type: ignore[override]
        share = self.simulation.wedged_from
        return None if share is None else float(self.free_length - share * self.deflections[-1])

    def carried(self, load: Real) -> Array:
        """The load on the axis that would stress each element as much as it is stressed."""
        return self.shear_modulus * self._row(self.simulation.carried, float(load))

    def open_share(self, load: float) -> Array:
        """What is left of each segment's gap: none where contacts carry load past most of it."""
        run, coils = self.simulation, self.spring.coils
        # Coils tilt, so a segment is judged by at least the whole turn around it.
        middle = self.spring.end_pair[0].inactive_coils + (coils.edges[1:] + coils.edges[:-1]) / 2
        reach = np.maximum(coils.turns, 1.0) / 2

        def around(values: Array, reach: Array) -> Array:
            running = np.concatenate([[0.0], np.cumsum(values)])
            return np.interp(middle + reach, run.edges, running) - np.interp(
                middle - reach, run.edges, running
            )

        left = 1 - around(self._row(run.drops, load), reach) / np.maximum(around(run.opening, reach), 1e-300)
        bridged = around(self._row(run.bridged, load) * np.diff(run.edges), coils.turns / 2) > coils.turns / 2
        shares = np.where(bridged, 0.0, np.clip(left, 0.0, 1.0))
        # The model's end coils do not give, so its open coils take all of the deflection.
        gaps = coils.turns * (coils.free_pitch - coils.solid_pitch)
        length = self.length_at(load)
        wanted = gaps.sum() * (length - self.solid_length) / self.deflections[-1]
        if not gaps @ shares > 0:
            return self.handbook.open_share(float(self.handbook.load_at(length)))
        return np.minimum(shares * wanted / (gaps @ shares), 1.0)

    def _row(self, table: Array | Mask, load: float) -> Array:
        place = float(np.interp(load, self.loads, np.arange(STEPS + 1)))
        row = min(int(place), STEPS - 1)
        return (row + 1 - place) * table[row] + (place - row) * table[row + 1]


def load_curve(springs: Springs, shear_modulus: Real | None = None) -> LoadCurve:
    """The curve that the figures and the model follow.

    A plain metal cylinder keeps the handbook's, which makers work to, and so does a grid.
    """
    if isinstance(springs, Spring) and (springs.material.is_polymer or not _is_uniform(springs)):
        return SimulatedCurve(springs, shear_modulus)
    return LoadCurve(springs, shear_modulus)


def _is_uniform(spring: Spring) -> bool:
    coils = spring.coils
    return all(values.max() <= values.min() * ROUNDING for values in (coils.diameter, coils.free_pitch))


def _section(springs: Springs, shear_modulus: Real) -> SectionResponse:
    coils = springs.coils
    if not isinstance(springs, Spring):
        return flat_coil(springs.wire, coils.diameter, shear_modulus)
    ratio, pitches = springs.shear_modulus / springs.elastic_modulus, (coils.free_pitch, coils.solid_pitch)
    return pitched_coil(springs.wire, coils.diameter, float(shear_modulus), ratio, pitches)


def _interpolate(at: Real, xs: Array, ys: Array) -> Real:
    """`np.interp`, where `xs` and `ys` (corners, ...) start at 0, and may hold a curve for each spring."""
    if xs.ndim == 1:
        return np.interp(at, xs, ys)
    at = np.clip(at, 0, xs[-1])
    if len(xs) == 2:
        return at * ys[1] / xs[1]
    piece, each = (xs[1:-1] < at).sum(axis=0), np.arange(xs.shape[1])
    (x0, x1), (y0, y1) = ((values[piece, each], values[piece + 1, each]) for values in (xs, ys))
    return y0 + (at - x0) * (y1 - y0) / np.maximum(x1 - x0, 1e-300)
