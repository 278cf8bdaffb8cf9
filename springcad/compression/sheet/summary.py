"""A checked spring as tables of text, in the current units: for the terminal and for notebooks."""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from springcad.checks.findings import Finding, Level, Verdict
from springcad.compression.keys.requirements import Requirements
from springcad.compression.mechanics.figures import Figures
from springcad.compression.path.ends import End, Ends
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring
from springcad.core.messages import Message, sentences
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
from springcad.wire.resolving import as_tuple
from springcad.wire.standards import Method

Row = Sequence[object]


class Table(NamedTuple):
    """One with a header holds figures, from its second column on."""

    title: str
    rows: list[list[str]]
    header: list[str]

    @classmethod
    def of(cls, title: object, rows: Iterable[Row], header: Row = ()) -> "Table":
        return cls(str(title), [[str(cell) for cell in row] for row in rows], [str(cell) for cell in header])


def verdict(report: Report) -> Message:
    """The verdict in words, with the codes of what is missed or unchecked."""
    if report.verdict is Verdict.FAILED:
        codes = [finding.code for finding in report.findings if finding.level is Level.ERROR]
        return Message("summary.not-met", codes=list(dict.fromkeys(codes)))
    if report.verdict is Verdict.UNPROVEN:
        return Message("summary.unproven", codes=report.unchecked)
    opening = Message("summary.all-met" if report.requirements.to_dict() else "summary.nothing-asked")
    count = sum(finding.level is Level.WARNING for finding in report.findings)
    if count > 1:
        return sentences(opening, Message("summary.warnings", count=count))
    return sentences(opening, Message("summary.one-warning" if count else "summary.no-warning"))


def worth_telling(report: Report, also: Container[str] = ()) -> list[Finding]:
    """Errors, warnings, what was derived or assumed, and notes with the codes `also`. No confirmations."""
    return [
        finding
        for finding in report.findings
        if finding.level is not Level.INFO
        or finding.code in also
        or finding.code.startswith(("derived-", "assumed-"))
    ]


def buckles_at(figures: Figures) -> float | None:
    """The length at which the unguided spring buckles; None if it is solid first."""
    length = figures.judged_buckling_length
    return length if length and length > figures.solid_length else None


def report_tables(
    report: Report, name: str | None = None, asked: Sequence[tuple[float, float]] = ()
) -> list[Table]:
    """`asked` are more (length, load) to show beside the working points."""
    tables = [
        spring_table(report.spring, report.requirements, name),
        figures_table(report.figures, _service_rows(report)),
        _states_table(report, asked),
        _ranges_table(report),
        Table.of(Message("summary.tolerances", standard=report.tolerances.standard), _tolerance_rows(report)),
    ]
    return [table for table in tables if table.rows]


def spring_table(spring: Spring, requirements: Requirements | None = None, name: str | None = None) -> Table:
    texts = ((key, getattr(requirements, key, None)) for key in ("finish", "end_use", "notes"))
    remarks = [(Message(f"summary.{key}"), text) for key, text in texts if text]
    rows = [*_spring_rows(spring), *remarks]
    if requirements and (requirements.quantity or 1) > 1:
        rows.insert(0, (Message("summary.quantity"), Message("summary.each", count=requirements.quantity)))
    return Table.of(name or Message("summary.spring"), rows)


def figures_table(figures: Figures, more: Iterable[Row] = ()) -> Table:
    method, heat = Message(f"summary.method-{figures.method}"), figures.temperature
    title = Message(
        "summary.figures" if heat is None else "summary.figures-hot", method=method, temperature=heat
    )
    return Table.of(title, [*_rate_rows(figures), *_figure_rows(figures), _buckling_row(figures), *more])


def both_curves(figures: Figures) -> dict[str, list[tuple[float, float]]]:
    """(length, load) by the handbook's formulas and by simulation. The one that was judged comes first."""
    curves = [("handbook", figures.handbook_curve()), ("simulated", figures.simulated_curve())]
    return dict(reversed(curves) if figures.is_simulated else curves)


def curves_table(figures: Figures) -> Table:
    """At each tenth of the travel."""
    free, curves, rows = figures.spring.free_length, both_curves(figures), []
    for percent in range(10, 101, 10):
        length = free - percent / 100 * (free - figures.solid_length)
        handbook, simulated = (
            float(np.interp(length, *np.transpose(curves[name][::-1]))) for name in ("handbook", "simulated")
        )
        loads = show(handbook, FORCE), show(simulated, FORCE), f"{100 * (simulated / handbook - 1):+.1f} %"
        rows.append([f"{percent} %", show(length, LENGTH), *loads])
    header = (
        "summary.travel",
        "summary.length",
        "summary.handbook",
        "summary.simulated",
        "summary.difference",
    )
    judged = Message("summary.judged-simulated" if figures.is_simulated else "summary.judged-handbook")
    return Table.of(judged, rows, [*map(Message, header)])


def _spring_rows(spring: Spring) -> Iterator[Row]:
    material, wire = spring.material, spring.wire
    yield (
        Message("summary.material"),
        material.title + (f" ({material.standard})" if material.standard else ""),
    )
    if spring.wire_diameter:
        yield Message("summary.wire_diameter"), show(spring.wire_diameter, LENGTH)
    else:
        yield Message("summary.wire-sides"), f"{show(wire.width, LENGTH)} x {show(wire.thickness, LENGTH)}"
    for key in ("outside_diameter", "mean_diameter", "inside_diameter", "free_length"):
        yield (
            Message(f"summary.{key}"),
            " : ".join(show(size, LENGTH) for size in as_tuple(getattr(spring, key))),
        )
    yield (
        Message("summary.coils"),
        Message("summary.coil-counts", active=spring.active_coils, total=spring.total_coils),
    )
    if zones := [
        Message("summary.zone", coils=zone.coils or 0, pitch=zone.pitch or spring.pitch)
        for zone in spring.pitch_zones
    ]:
        yield Message("summary.pitch-zones"), ", ".join(map(str, zones))
    bottom, top = (
        _end(kind, end, wire.width)
        for kind, end in zip((spring.ends, spring.top_ends), spring.end_pair, strict=True)
    )
    yield (
        Message("summary.ends"),
        bottom if bottom == top else Message("summary.two-ends", bottom=bottom, top=top),
    )
    yield Message("summary.hand"), spring.hand


def _end(kind: Ends, end: End, wire_width: float) -> str:
    parts: list[object] = [kind]
    if end.closed_coils not in (0, 1):
        parts.append(Message("summary.closed-coils", coils=end.closed_coils))
    if end.diameter:
        parts.append(Message("summary.end-diameter", diameter=end.diameter + wire_width))
    return ", ".join(map(str, parts))


def _rate_rows(figures: Figures) -> Iterator[Row]:
    if figures.linear_limit_load is None or figures.linear_limit_length is None:
        yield Message("summary.rate"), show(figures.rate, RATE)
        return
    turn, diameter = figures.peak_stress_at(figures.solid_load)
    yield Message("summary.initial-rate"), show(figures.rate, RATE)
    yield (
        Message("summary.bend"),
        f"{show(figures.linear_limit_length, LENGTH)}, {show(figures.linear_limit_load, FORCE)}",
    )
    yield Message("summary.final-rate"), Message("summary.last-of-travel", rate=figures.final_rate)
    yield (
        Message("summary.peak-stress"),
        Message("summary.peak-place", stress=figures.solid_stress, turn=turn, diameter=diameter),
    )


def _figure_rows(figures: Figures) -> Iterator[Row]:
    spring = figures.spring
    pitch_varies = spring.constant_rate and len(spring.diameters) > 1
    rows: list[tuple[str, float | None, Dimension]] = [
        ("summary.solid-length", figures.solid_length, LENGTH),
        ("summary.least-length", figures.min_working_length, LENGTH),
        ("summary.index", figures.index, NUMBER),
        ("summary.wahl-factor", figures.wahl_factor if figures.method is Method.SMI else None, NUMBER),
        ("summary.pitch", None if spring.pitch_zones or pitch_varies else figures.pitch, LENGTH),
        ("summary.lead-angle", figures.lead_angle, ANGLE),
        ("summary.shear-modulus", figures.shear_modulus, STRESS),
        ("summary.tensile-strength", spring.tensile_strength, STRESS),
        ("summary.allowable-stress", figures.stress_limit, STRESS),
        ("summary.growth", figures.diameter_growth, LENGTH),
        ("summary.surge", figures.surge_frequency, FREQUENCY),
        ("summary.wire-length", figures.wire_length, LENGTH),
        ("summary.mass", figures.mass, MASS),
    ]
    if pitch_varies:
        yield Message("summary.pitch"), Message("summary.for-constant-rate")
    for code, value, dimension in rows:
        if value is not None:
            varies = dimension is NUMBER and len(spring.diameters) > 1
            yield (
                Message(code),
                Message("summary.of-smallest-coil", value=value) if varies else show(value, dimension),
            )


def _buckling_row(figures: Figures) -> Row:
    at = buckles_at(figures)
    return Message("summary.buckling"), Message(
        "summary.buckles" if at else "summary.stable", length=at, seating=figures.judged_seating
    )


def _service_rows(report: Report) -> Iterator[Row]:
    longer, shorter = report.case.cycle
    yield (
        Message("summary.energy"),
        Message("summary.energy-between", energy=report.energy, longer=longer, shorter=shorter),
    )
    if report.life is not None:
        cycles = report.case.rounded_life
        yield (
            Message("summary.life"),
            Message(
                "summary.over-cycles" if report.life_is_lower_bound else "summary.about-cycles", cycles=cycles
            ),
        )


def _states_table(report: Report, asked: Sequence[tuple[float, float]]) -> Table:
    figures, free = report.figures, report.spring.free_length
    states = [("summary.working", point.length, point.load) for point in report.working_points]
    states += [("summary.asked", length, load) for length, load in asked]
    states.sort(key=lambda state: state[2])
    header = ["summary.length", "summary.deflection", "summary.load", f"summary.stress-{figures.method}"]
    extras = {
        "summary.of-allowable": figures.stress_limit,
        "summary.peak-turn": figures.linear_limit_load,
    }
    rows = []
    for code, length, load in (*states, ("summary.solid", figures.solid_length, figures.solid_load)):
        stress = figures.stress_at(load)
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
        Message("summary.loads-simulated") if figures.is_simulated else "",
        rows,
        ["", *map(Message, header + [code for code in extras if extras[code]])],
    )


def _ranges_table(report: Report) -> Table:
    rows = [
        (show(point.length, LENGTH), _range(point.load_range, FORCE), _range(point.stress_range, STRESS))
        for point in report.working_points
        if point.tolerance and point.load
    ]
    header = ("summary.length", "summary.load", f"summary.stress-{report.figures.method}")
    return Table.of(Message("summary.ranges"), rows, [*map(Message, header)])


def _range(ends: tuple[float, float], dimension: Dimension) -> Message:
    least, most = (show(end, dimension) for end in ends)
    return Message("summary.range", least=least.removesuffix(f" {dimension.unit()}"), most=most)


def _tolerance_rows(report: Report) -> Iterator[Row]:
    """A load's tolerance that the user gave is not the makers'."""
    held = report.tolerances
    usual = [point for point in report.working_points if not (point.required and point.required.tolerance)]
    rows = [
        (Message("summary.coil-diameter"), held.diameter, LENGTH),
        (Message("summary.free_length"), held.free_length, LENGTH),
        (Message("summary.rate"), held.rate, RATE),
        *((Message("summary.load-at", length=point.length), point.tolerance, FORCE) for point in usual),
        (Message("summary.wire_diameter"), held.wire, LENGTH),
        (Message("summary.squareness"), held.squareness, ANGLE),
        (Message("summary.parallelism"), held.parallelism, ANGLE),
    ]
    return ((label, f"± {show(value, dimension, 3)}") for label, value, dimension in rows if value)
