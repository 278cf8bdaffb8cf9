"""What the maker of a stock spring answers for, and the limits that it sets."""

import math
from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from springcad.checks.findings import Finding, Level
from springcad.compression.keys.requirements import Requirements
from springcad.compression.mechanics.load_curve import HandbookCurve, load_curve
from springcad.compression.mechanics.response import Curve
from springcad.compression.mechanics.springs import Springs
from springcad.compression.rules.case import Case, Listed
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring
from springcad.core.arrays import Array
from springcad.core.messages import Message
from springcad.core.rounding import PRINTED_ROUNDING
from springcad.core.units import show_number

_SAME_LIMIT = 0.1  # a greatest load this near the one at the least length is that load, as the maker has it


class MakersFigures(Protocol):
    """What a catalogue lists beside a spring's keys."""

    @property
    def rate(self) -> float | None: ...
    @property
    def solid_length(self) -> float | None: ...
    @property
    def max_load(self) -> float | None: ...
    @property
    def min_length(self) -> float | None: ...
    @property
    def hole_diameter(self) -> float | None: ...
    @property
    def rod_diameter(self) -> float | None: ...


def listed_case(
    springs: Springs, rows: Sequence[MakersFigures], required: Requirements, curve: Curve | None = None
) -> Case:
    """Return the case of a stock spring, or of a grid of them, with what their makers answer for."""
    curve = curve or _curve_of(springs, rows[0])
    rated = _column(rows, "max_load")
    least_length = _column(rows, "min_length")
    if not np.isnan(least_length).all():
        unlisted = Case(springs, Requirements(), curve)
        lengths = np.where(np.isnan(least_length), unlisted.free_length, least_length)
        at_least_length = unlisted.curve.load_at(lengths[0] if isinstance(springs, Spring) else lengths)
        # The maker allows that length, whatever the load there comes to unrounded.
        is_allowed = ~np.isnan(least_length) & ~(at_least_length > (1 + _SAME_LIMIT) * rated)
        rated = np.where(is_allowed, np.fmax(rated, at_least_length), rated)
    holes = _column(rows, "hole_diameter")
    rods = _column(rows, "rod_diameter")
    if not isinstance(springs, Spring):
        return Case(springs, required, curve, Listed(rated, holes, rods))
    if rated[0] > 0:  # as a requirement, it stays with a spring that is saved
        is_listed = rated[0] == rows[0].max_load
        required = required.replace(rated_load=rows[0].max_load if is_listed else show_number(rated[0]))
    return Case(springs, required, curve, Listed(hole=float(holes[0]), rod=float(rods[0])))


def against_listed_figures(stock: MakersFigures, report: Report) -> Iterator[Finding]:
    """Yield an error for each of the maker's lengths that is passed, and a note on limits that differ."""
    shortest = min((point.length for point in report.working_points), default=math.inf)
    room = min(shortest, report.requirements.max_solid_length or math.inf)
    if stock.solid_length and stock.solid_length > room:
        statement = Message("compression-catalog.solid-length", solid=stock.solid_length, room=room)
        figures = {"solid_length": stock.solid_length, "limit": room}
        yield Finding.of("stock-solid-length", Level.ERROR, statement, figures=figures)
    if stock.min_length and shortest < stock.min_length * (1 - PRINTED_ROUNDING):
        statement = Message("compression-catalog.min-length", shortest=shortest, least=stock.min_length)
        figures = {"actual": shortest, "limit": stock.min_length}
        yield Finding.of("stock-min-length", Level.ERROR, statement, figures=figures)
    if stock.min_length and stock.max_load:
        load = float(Case(report.spring, Requirements(), HandbookCurve).curve.load_at(stock.min_length))
        if not math.isclose(load, stock.max_load, rel_tol=_SAME_LIMIT):
            statement = Message("stock.two-limits", rated=stock.max_load, least=stock.min_length, load=load)
            yield Finding.of("stock-figures", Level.INFO, statement)


def _curve_of(springs: Springs, stock: MakersFigures) -> Curve:
    """Return the curve to use. A constant-rate cone's rate is the maker's word, its coils a guess."""
    if isinstance(springs, Spring) and springs.constant_rate and stock.rate:
        return HandbookCurve
    return load_curve


def _column(rows: Sequence[MakersFigures], figure: str) -> Array:
    return np.array([getattr(row, figure) or np.nan for row in rows])
