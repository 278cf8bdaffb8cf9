"""A checked spring as tables of text, in the current units: for the terminal and for notebooks."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from springcad.compression.keys.requirements import Requirements
from springcad.compression.mechanics.figures import Figures
from springcad.compression.mechanics.springs import is_pitched_for_constant_rate, is_shaped
from springcad.compression.path.ends import End, Ends
from springcad.compression.rules.report import Report
from springcad.compression.sheet.lateral import off_axis_table
from springcad.compression.spring import Spring
from springcad.core.messages import Message
from springcad.core.units import (
    ANGLE,
    FORCE,
    FREQUENCY,
    LENGTH,
    MASS,
    NUMBER,
    RATE,
    STRESS,
    Dimension,
    show,
    show_number,
)
from springcad.report.summary import Row, Table, life_row, range_of, rows_as_ordered, wire_rows
from springcad.wire.resolving import as_tuple
from springcad.wire.standards import Method


def buckles_at(figures: Figures) -> float | None:
    """Return the length at which the unguided spring buckles, or None if it is solid first."""
    length = figures.judged_buckling_length
    return length if length and length > figures.solid_length else None


def report_tables(
    report: Report, name: str | None = None, asked: Sequence[tuple[float, float]] = ()
) -> list[Table]:
    """Return the tables. `asked` are more (length, load) to show beside the working points."""
    tables = [
        spring_table(report.spring, report.requirements, name),
        figures_table(report.figures, _service_rows(report)),
        _states_table(report, asked),
        off_axis_table(report),
        _ranges_table(report),
        Table.of(Message("summary.tolerances", standard=report.tolerances.standard), _tolerance_rows(report)),
    ]
    return [table for table in tables if table.rows]


def spring_table(spring: Spring, requirements: Requirements | None = None, name: str | None = None) -> Table:
    rows = rows_as_ordered(_spring_rows(spring), requirements)
    return Table.of(name or Message("compression-summary.spring"), rows)


def figures_table(figures: Figures, more: Iterable[Row] = ()) -> Table:
    method = Message(f"compression-summary.method-{figures.method}")
    code = "summary.figures" if figures.temperature is None else "summary.figures-hot"
    title = Message(code, method=method, temperature=figures.temperature)
    return Table.of(title, [*_rate_rows(figures), *_figure_rows(figures), _buckling_row(figures), *more])


def both_curves(figures: Figures) -> dict[str, list[tuple[float, float]]]:
    """Return (length, load) by the handbook and by simulation. The one that was judged comes first."""
    curves = [("handbook", figures.handbook_curve()), ("simulated", figures.simulated_curve())]
    return dict(reversed(curves) if figures.is_simulated else curves)


def curves_table(figures: Figures) -> Table:
    """Return both curves' loads at each tenth of the travel."""
    free = figures.spring.free_length
    curves = both_curves(figures)
    rows = []
    for percent in range(10, 101, 10):
        length = free - percent / 100 * (free - figures.solid_length)
        handbook, simulated = (
            float(np.interp(length, *np.transpose(curves[name][::-1]))) for name in ("handbook", "simulated")
        )
        loads = show(handbook, FORCE), show(simulated, FORCE), f"{100 * (simulated / handbook - 1):+.1f} %"
        rows.append([f"{percent} %", show(length, LENGTH), *loads])
    header = (
        "compression-summary.travel",
        "summary.length",
        "compression-summary.handbook",
        "compression-summary.simulated",
        "compression-summary.difference",
    )
    judged = Message(
        "compression-summary.judged-simulated"
        if figures.is_simulated
        else "compression-summary.judged-handbook"
    )
    return Table.of(judged, rows, [*map(Message, header)])


def _spring_rows(spring: Spring) -> Iterator[Row]:
    yield from wire_rows(spring)
    for key in ("outside_diameter", "mean_diameter", "inside_diameter", "free_length"):
        sizes = [show(size, LENGTH) for size in as_tuple(getattr(spring, key))]
        yield Message(f"summary.{key}"), " : ".join(sizes)
    counts = Message("compression-summary.coil-counts", active=spring.active_coils, total=spring.total_coils)
    yield Message("compression-summary.coils"), counts
    zones = [
        Message("compression-summary.zone", coils=zone.coils or 0, pitch=zone.pitch or spring.pitch)
        for zone in spring.pitch_zones
    ]
    if zones:
        yield Message("compression-summary.pitch-zones"), ", ".join(map(str, zones))
    bottom = _end(spring.ends, spring.end_pair[0], spring.wire.width)
    top = _end(spring.top_ends, spring.end_pair[1], spring.wire.width)
    if bottom == top:
        yield Message("summary.ends"), bottom
    else:
        yield Message("summary.ends"), Message("summary.two-ends", bottom=bottom, top=top)
    yield Message("summary.hand"), spring.hand


def _end(kind: Ends, end: End, wire_width: float) -> str:
    parts: list[object] = [kind]
    if end.closed_coils not in (0, 1):
        parts.append(Message("compression-summary.closed-coils", coils=end.closed_coils))
    if end.diameter:
        parts.append(Message("compression-summary.end-diameter", diameter=end.diameter + wire_width))
    return ", ".join(map(str, parts))


def _rate_rows(figures: Figures) -> Iterator[Row]:
    if figures.linear_limit_load is None or figures.linear_limit_length is None:
        yield Message("summary.rate"), show(figures.rate, RATE)
        return
    turn, diameter = figures.peak_stress_at(figures.solid_load)
    yield Message("compression-summary.initial-rate"), show(figures.rate, RATE)
    yield (
        Message("compression-summary.bend"),
        f"{show(figures.linear_limit_length, LENGTH)}, {show(figures.linear_limit_load, FORCE)}",
    )
    yield (
        Message("compression-summary.final-rate"),
        Message("compression-summary.last-of-travel", rate=figures.final_rate),
    )
    yield (
        Message("compression-summary.peak-stress"),
        Message("compression-summary.peak-place", stress=figures.solid_stress, turn=turn, diameter=diameter),
    )


def _figure_rows(figures: Figures) -> Iterator[Row]:
    spring = figures.spring
    pitch_varies = is_pitched_for_constant_rate(spring)
    rows: list[tuple[str, float | None, Dimension]] = [
        ("compression-summary.solid-length", figures.solid_length, LENGTH),
        ("compression-summary.least-length", figures.min_working_length, LENGTH),
        ("summary.index", figures.index, NUMBER),
        (
            "compression-summary.wahl-factor",
            figures.wahl_factor if figures.method is Method.SMI else None,
            NUMBER,
        ),
        ("compression-summary.pitch", None if spring.pitch_zones or pitch_varies else figures.pitch, LENGTH),
        ("compression-summary.lead-angle", figures.lead_angle, ANGLE),
        ("summary.shear-modulus", figures.shear_modulus, STRESS),
        ("summary.tensile-strength", spring.tensile_strength, STRESS),
        ("summary.allowable-stress", figures.stress_limit, STRESS),
        ("compression-summary.growth", figures.diameter_growth, LENGTH),
        ("summary.surge", figures.surge_frequency, FREQUENCY),
        ("summary.wire-length", figures.wire_length, LENGTH),
        ("summary.mass", figures.mass, MASS),
    ]
    if pitch_varies:
        yield Message("compression-summary.pitch"), Message("compression-summary.for-constant-rate")
    for code, value, dimension in rows:
        if value is not None:
            varies = dimension is NUMBER and is_shaped(spring)
            yield (
                Message(code),
                Message("compression-summary.of-smallest-coil", value=value)
                if varies
                else show(value, dimension),
            )


def _buckling_row(figures: Figures) -> Row:
    at = buckles_at(figures)
    return Message("compression-summary.buckling"), Message(
        "compression-summary.buckles" if at else "compression-summary.stable",
        length=at,
        seating=figures.judged_seating,
    )


def _service_rows(report: Report) -> Iterator[Row]:
    longer, shorter = report.case.cycle
    yield (
        Message("summary.energy"),
        Message("compression-summary.energy-between", energy=report.energy, longer=longer, shorter=shorter),
    )
    if report.case.rounded_life is not None:
        yield life_row(report.case.rounded_life, report.life_is_lower_bound)


def _states_table(report: Report, asked: Sequence[tuple[float, float]]) -> Table:
    figures = report.figures
    free = report.spring.free_length
    states = [("summary.working", point.length, point.load) for point in report.working_points]
    states += [("summary.asked", length, load) for length, load in asked]
    states.sort(key=lambda state: state[2])
    header = [
        "summary.length",
        "compression-summary.deflection",
        "summary.load",
        f"summary.stress-{figures.method}",
    ]
    extras = {
        "summary.of-allowable": figures.stress_limit,
        "compression-summary.peak-turn": figures.linear_limit_load,
    }
    rows = []
    for code, length, load in (
        *states,
        ("compression-summary.solid", figures.solid_length, figures.solid_load),
    ):
        stress = figures.stress_at(float(report.case.stressing_load_at(length, load)))
        row = [
            Message(code),
            show(length, LENGTH),
            show(free - length, LENGTH),
            show(load, FORCE),
            show(stress, STRESS),
        ]
        if figures.stress_limit:
            row.append(f"{100 * stress / figures.stress_limit:.1f} %")
        if figures.linear_limit_load:
            row.append(show_number(figures.peak_stress_at(load)[0], 3) if load else "")
        rows.append(row)
    return Table.of(
        Message("compression-summary.loads-simulated") if figures.is_simulated else "",
        rows,
        ["", *map(Message, header + [code for code in extras if extras[code]])],
    )


def _ranges_table(report: Report) -> Table:
    rows = [
        (show(point.length, LENGTH), range_of(point.load_range, FORCE), range_of(point.stress_range, STRESS))
        for point in report.working_points
        if point.tolerance and point.load
    ]
    header = ("summary.length", "summary.load", f"summary.stress-{report.figures.method}")
    return Table.of(Message("compression-summary.ranges"), rows, [*map(Message, header)])


def _tolerance_rows(report: Report) -> Iterator[Row]:
    """Return a row for each tolerance that makers hold. One that the user gave is not among them."""
    held = report.tolerances
    usual = [point for point in report.working_points if not (point.required and point.required.tolerance)]
    rows = [
        (Message("summary.coil-diameter"), held.diameter, LENGTH),
        (Message("summary.free_length"), held.free_length, LENGTH),
        (Message("summary.rate"), held.rate, RATE),
        *((Message("summary.load-at", length=point.length), point.tolerance, FORCE) for point in usual),
        (Message("summary.wire_diameter"), held.wire, LENGTH),
        (Message("compression-summary.squareness"), held.squareness, ANGLE),
        (Message("compression-summary.parallelism"), held.parallelism, ANGLE),
    ]
    return ((label, f"± {show(value, dimension, 3)}") for label, value, dimension in rows if value)
