"""Load against length: by the handbook, or from the simulation with contact."""

from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from springcad.compression.mechanics.contact.simulation import STEPS, Simulation, simulate
from springcad.compression.mechanics.springs import Springs
from springcad.compression.spring import Spring, as_spring
from springcad.core.arrays import ROUNDING, Array, Mask, Real
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.quantities import parse_quantity
from springcad.core.units import FORCE, LENGTH
from springcad.wire.coil.response import SectionResponse, flat_coil, pitched_coil


class LoadCurve(Protocol):
    """The curve of one spring or of a grid, in mm and N, at the working temperature.

    `loads` and `deflections` are (corners, ...), and are joined by straight lines. The other arrays are
    (segments, ...). A kind of curve supplies these figures, and inherits the methods that read them.
    """

    springs: Springs
    free_length: Real
    solid_length: Real
    rate: Real
    loads: Array
    deflections: Array
    section: SectionResponse
    diameter: Array
    compliance: Array  # of all a segment's turns, in mm/N
    closing_load: Array
    wedging_length: Real | None = None  # below it coils can wedge, and loads and stresses are upper bounds
    is_simulated: bool = False

    @property
    def solid_load(self) -> Real:
        return self.loads[-1]

    @property
    def first_closing_load(self) -> Real:
        """The load at which the first open segment closes."""
        return np.where(self.closing_load > 0, self.closing_load, np.inf).min(axis=0)

    @property
    def linear_limit_load(self) -> Real:
        """The load at which the curve starts to bend; NaN if it is straight."""
        first = self.first_closing_load
        return np.where(first * ROUNDING < self.solid_load, first, np.nan)

    def load_at(self, length: Real) -> Real:
        """Return the load, which is 0 above the free length and the solid load below the solid one."""
        return _interpolate(self.free_length - length, self.deflections, self.loads)

    def length_at(self, load: Real) -> Real:
        return self.free_length - _interpolate(load, self.loads, self.deflections)

    def energy_at(self, length: float) -> float:
        """Return the work that it takes to compress one spring from free to this length, in J."""
        deflections = np.minimum(self.deflections, max(self.free_length - length, 0.0))
        loads = np.minimum(self.loads, self.load_at(length))
        return float(np.diff(deflections) @ (loads[1:] + loads[:-1]) / 2000)

    def carried(self, load: Real) -> Array:
        """Return the load that twists each segment. A closed one passes the rest on by contact."""
        return np.minimum(load, self.closing_load)

    def open_share(self, load: float) -> Array:
        """Return what is left of each segment's gap, from 1 to 0."""
        return np.maximum(self.closing_load - load, 0.0) / np.maximum(self.closing_load, 1e-300)

    def turn_of(self, segment: int) -> float:
        """Return where a segment of one spring lies, in turns from the bottom tip."""
        spring = as_spring(self.springs)
        return float(spring.end_pair[0].inactive_coils + spring.coils.position[segment])

    def reachable_length(self, typed: object) -> float:
        """Return a length as typed, in mm, if the one spring can have it."""
        length = parse_quantity(typed, LENGTH, "length")
        solid = float(self.solid_length)
        free = float(self.free_length)
        if length * ROUNDING < solid:
            raise SpringError(Message("curve.below-solid", length=length, limit=solid), "length")
        if length > free * ROUNDING:
            raise SpringError(Message("curve.above-free", length=length, limit=free), "length")
        return min(max(length, solid), free)

    def reachable_load(self, typed: object) -> float:
        """Return a load as typed, in N, if the one spring can carry it before it is solid."""
        load = parse_quantity(typed, FORCE, "load")
        most = float(self.solid_load)
        if load < 0:
            raise SpringError(Message("curve.negative", load=load), "load")
        if load > most * ROUNDING:
            raise SpringError(Message("curve.beyond-solid", load=load, limit=most), "load")
        return min(load, most)


class HandbookCurve(LoadCurve):
    """The handbook's curve: each segment of wire gives in proportion to the load until it touches."""

    def __init__(self, springs: Springs, shear_modulus: Real | None = None) -> None:
        if shear_modulus is None:
            shear_modulus = springs.shear_modulus
        coils = springs.coils
        self.springs = springs
        self.free_length = springs.free_length
        self.solid_length = coils.solid_length
        self.section = _section(springs, shear_modulus)
        self.diameter = coils.diameter

        # The half coils of open, ground ends close too; the handbook books that on the active coils.
        gap = coils.free_pitch - coils.solid_pitch
        travel = gap * ((self.free_length - self.solid_length) / (coils.turns * gap).sum(axis=0))
        is_open = gap > (ROUNDING - 1) * springs.wire.thickness
        self.closing_load = is_open * travel / self.section.compliance
        self.compliance = is_open * coils.turns * self.section.compliance
        closing = closing_order(self.closing_load, self.compliance)
        self.rate = 1 / closing.compliance[0]
        self.loads = _from_zero(closing.loads)
        self.deflections = _from_zero(closing.deflections)


class Closing(NamedTuple):
    """Arrays (segments, ...), in the order in which the segments close."""

    loads: Array  # at which each closes, in N
    compliance: Array  # of it and of all that close after it, in mm/N
    deflections: Array  # of the whole spring at `loads`, in mm


def closing_order(closing_load: Array, compliance: Array) -> Closing:
    """Return how segments close, from each one's closing load (N) and the compliance of its turns (mm/N)."""
    if len(closing_load) == 1:
        return Closing(closing_load, compliance, closing_load * compliance)
    order = np.argsort(closing_load, axis=0)
    loads = np.take_along_axis(closing_load, order, 0)
    compliance = np.take_along_axis(compliance, order, 0)
    still_open = np.cumsum(compliance[::-1], axis=0)[::-1]
    strokes = np.diff(loads, axis=0, prepend=0.0) * still_open
    return Closing(loads, still_open, np.cumsum(strokes, axis=0))


def _from_zero(corners: Array) -> Array:
    return np.concatenate([0 * corners[:1], corners])


class SimulatedCurve(LoadCurve):
    """The curve of one spring's own model, pressed between flat seats. It is simulated when first needed.

    `section`, `diameter` and `carried` are of the simulation's elements, end coils included. The rate, the
    solid length and the load at which the first coil closes stay the handbook's.
    """

    is_simulated = True

    def __init__(self, springs: Springs, shear_modulus: Real | None = None) -> None:
        spring = as_spring(springs)
        if shear_modulus is None:
            shear_modulus = spring.shear_modulus
        self.spring = spring
        self.springs = spring
        self.shear_modulus = float(shear_modulus)
        self.handbook = HandbookCurve(spring, shear_modulus)
        self.free_length = spring.free_length
        self.solid_length = spring.coils.solid_length
        self.rate = self.handbook.rate
        self.compliance = self.handbook.compliance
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
        if share is None:
            return None
        return float(self.free_length - share * self.deflections[-1])

    def turn_of(self, segment: int) -> float:
        return float(self.simulation.turn[segment])

    def carried(self, load: Real) -> Array:
        """Return the load on the axis that would stress each element as much as it is stressed."""
        return self.shear_modulus * self._row(self.simulation.carried, float(load))

    def open_share(self, load: float) -> Array:
        """Return what is left of each segment's gap: none where contacts carry load past most of it."""
        run = self.simulation
        coils = self.spring.coils
        # Coils tilt, so a segment is judged by at least the whole turn around it.
        reach = np.maximum(coils.turns, 1.0) / 2
        dropped = self._sum_around(self._row(run.drops, load), reach)
        opening = np.maximum(self._sum_around(run.opening, reach), 1e-300)
        bridged_turns = self._sum_around(self._row(run.bridged, load) * np.diff(run.edges), coils.turns / 2)
        shares = np.where(bridged_turns > coils.turns / 2, 0.0, np.clip(1 - dropped / opening, 0.0, 1.0))
        # The model's end coils do not give, so its open coils take all of the deflection.
        gaps = coils.turns * (coils.free_pitch - coils.solid_pitch)
        length = self.length_at(load)
        wanted = gaps.sum() * (length - self.solid_length) / self.deflections[-1]
        if not gaps @ shares > 0:
            return self.handbook.open_share(float(self.handbook.load_at(length)))
        return np.minimum(shares * wanted / (gaps @ shares), 1.0)

    def _sum_around(self, values: Array, reach: Array) -> Array:
        """Return for each segment the sum of the elements' values within `reach` turns of its middle."""
        edges = self.spring.coils.edges
        middle = self.spring.end_pair[0].inactive_coils + (edges[1:] + edges[:-1]) / 2
        running = np.concatenate([[0.0], np.cumsum(values)])
        above = np.interp(middle + reach, self.simulation.edges, running)
        below = np.interp(middle - reach, self.simulation.edges, running)
        return above - below

    def _row(self, table: Array | Mask, load: float) -> Array:
        place = float(np.interp(load, self.loads, np.arange(STEPS + 1)))
        row = min(int(place), STEPS - 1)
        return (row + 1 - place) * table[row] + (place - row) * table[row + 1]


def load_curve(springs: Springs, shear_modulus: Real | None = None) -> LoadCurve:
    """Return the curve that the figures and the model follow.

    A plain metal cylinder keeps the handbook's, which makers work to, and so does a grid.
    """
    if isinstance(springs, Spring) and (springs.material.is_polymer or not _is_uniform(springs)):
        return SimulatedCurve(springs, shear_modulus)
    return HandbookCurve(springs, shear_modulus)


def _is_uniform(spring: Spring) -> bool:
    coils = spring.coils
    return all(values.max() <= values.min() * ROUNDING for values in (coils.diameter, coils.free_pitch))


def _section(springs: Springs, shear_modulus: Real) -> SectionResponse:
    coils = springs.coils
    if not isinstance(springs, Spring):
        return flat_coil(springs.wire, coils.diameter, shear_modulus)
    ratio = springs.shear_modulus / springs.elastic_modulus
    pitches = (coils.free_pitch, coils.solid_pitch)
    return pitched_coil(springs.wire, coils.diameter, float(shear_modulus), ratio, pitches)


def _interpolate(at: Real, xs: Array, ys: Array) -> Real:
    """Return `np.interp` of `xs` and `ys` (corners, ...), which start at 0 and may differ by the spring."""
    if xs.ndim == 1:
        return np.interp(at, xs, ys)
    at = np.clip(at, 0, xs[-1])
    if len(xs) == 2:
        return at * ys[1] / xs[1]
    piece = (xs[1:-1] < at).sum(axis=0)
    each = np.arange(xs.shape[1])
    x0 = xs[piece, each]
    x1 = xs[piece + 1, each]
    y0 = ys[piece, each]
    y1 = ys[piece + 1, each]
    return y0 + (at - x0) * (y1 - y0) / np.maximum(x1 - x0, 1e-300)
