"""A checked torsion spring as tables of text, in the current units: for the terminal and for notebooks."""

from collections.abc import Iterable, Iterator, Sequence

from springcad.core.messages import Message
from springcad.core.units import (
    ANGLE,
    FORCE,
    FREQUENCY,
    LENGTH,
    MASS,
    NUMBER,
    STRESS,
    TORQUE,
    TORQUE_RATE,
    Dimension,
    show,
)
from springcad.report.summary import Row, Table, life_row, rows_as_ordered, wire_rows
from springcad.torsion.keys.requirements import WINDS_UP, TorsionRequirements
from springcad.torsion.mechanics.figures import TorsionFigures
from springcad.torsion.path.legs import Leg
from springcad.torsion.rules.report import TorsionPoint, TorsionReport
from springcad.torsion.spring import TorsionSpring
from springcad.wire.standards import ToleranceGrade

_State = tuple[str, TorsionPoint]  # with the code of its label


def report_tables(
    report: TorsionReport, name: str | None = None, asked: Sequence[TorsionPoint] = ()
) -> list[Table]:
    """Returns the tables. `asked` are more states to show beside the working points."""
    states = [("summary.working", point) for point in report.working_points]
    states += [("summary.asked", point) for point in asked]
    states.sort(key=lambda state: state[1].angle)
    tables = [
        spring_table(report.spring, report.requirements, name),
        figures_table(report.figures, _service_rows(report)),
        _stresses_table(report, states),
        _sizes_table(report, states),
        Table.of(Message("summary.tolerances", standard=report.tolerances.standard), _tolerance_rows(report)),
    ]
    return [table for table in tables if table.rows]


def spring_table(
    spring: TorsionSpring, requirements: TorsionRequirements | None = None, name: str | None = None
) -> Table:
    rows = rows_as_ordered(_spring_rows(spring), requirements)
    title = Message("torsion-summary.double-spring" if spring.double else "torsion-summary.spring")
    return Table.of(name or title, rows)


def figures_table(figures: TorsionFigures, more: Iterable[Row] = ()) -> Table:
    method = Message(f"torsion-summary.method-{figures.method}")
    code = "summary.figures" if figures.temperature is None else "summary.figures-hot"
    title = Message(code, method=method, temperature=figures.temperature)
    return Table.of(title, [*_figure_rows(figures), *more])


def words_for_leg(leg: Leg) -> Message:
    if leg.bend_radius:
        return Message("torsion-summary.bent-leg", kind=leg.kind, length=leg.length, radius=leg.bend_radius)
    return Message("torsion-summary.straight-leg", kind=leg.kind, length=leg.length)


def words_for_legs(spring: TorsionSpring) -> Message:
    bottom, top = (words_for_leg(leg) for leg in spring.leg_pair)
    if spring.double:
        return Message("torsion-summary.legs-and-bridge", legs=bottom, bridge=top, width=spring.bridge_width)
    if bottom == top:
        return bottom
    return Message("summary.two-ends", bottom=bottom, top=top)


def _spring_rows(spring: TorsionSpring) -> Iterator[Row]:
    yield from wire_rows(spring)
    for key in ("outside_diameter", "mean_diameter", "inside_diameter"):
        yield Message(f"summary.{key}"), show(getattr(spring, key), LENGTH)
    yield Message("torsion-summary.body-coils"), words_for_coils(spring)
    yield Message("torsion-summary.legs"), words_for_legs(spring)
    angles = Message("torsion-summary.both-angles", angle=spring.free_angle, position=spring.leg_position)
    yield Message("torsion-summary.free-angle"), angles
    code = "torsion-summary.hands" if spring.double else "torsion-summary.hand"
    yield Message("summary.hand"), Message(code, hand=spring.hand, direction=WINDS_UP[spring.hand])


def words_for_coils(spring: TorsionSpring) -> Message:
    coils = Message(
        "torsion-summary.in-each-body" if spring.double else "torsion-summary.coils", coils=spring.body_coils
    )
    if spring.coil_gap:
        return Message("torsion-summary.with-gap", coils=coils, gap=spring.coil_gap)
    return Message("torsion-summary.close-wound", coils=coils)


def _figure_rows(figures: TorsionFigures) -> Iterator[Row]:
    yield (
        Message("summary.rate"),
        Message("torsion-summary.rates", rate=figures.rate, turn=figures.rate_per_turn),
    )
    rows: list[tuple[str, float | None, Dimension]] = [
        ("torsion-summary.active-coils", figures.active_coils, NUMBER),
        ("torsion-summary.body-length", figures.body_length, LENGTH),
        ("summary.index", figures.index, NUMBER),
        ("torsion-summary.stress-factor", figures.stress_factor, NUMBER),
        ("torsion-summary.elastic-modulus", figures.elastic_modulus, STRESS),
        ("summary.tensile-strength", figures.spring.tensile_strength, STRESS),
        ("summary.allowable-stress", figures.allowable_stress, STRESS),
        ("summary.surge", figures.surge_frequency, FREQUENCY),
        ("summary.wire-length", figures.wire_length, LENGTH),
        ("summary.mass", figures.mass, MASS),
    ]
    for code, value, dimension in rows:
        if value is not None:
            yield Message(code), show(value, dimension)
    if figures.max_torque is not None:
        reach = Message("torsion-summary.torque-at", torque=figures.max_torque, angle=figures.max_angle)
        yield Message("torsion-summary.max-torque"), reach


def _service_rows(report: TorsionReport) -> Iterator[Row]:
    if report.case.is_loaded:
        least, most = report.case.cycle
        energy = Message("torsion-summary.energy-between", energy=report.energy, least=least, most=most)
        yield Message("summary.energy"), energy
    if report.case.rounded_life is not None:
        yield life_row(report.case.rounded_life, report.life_is_lower_bound)


def _stresses_table(report: TorsionReport, states: Sequence[_State]) -> Table:
    case = report.case
    allowable = report.figures.allowable_stress
    header = ["torsion-summary.angle", "torsion-summary.torque"]
    header.append("summary.stress-smi" if case.counts_curvature else "summary.stress-en13906")
    if case.bends:
        header.append("torsion-summary.bend-stress")
    if allowable:
        header.append("summary.of-allowable")
    rows = []
    for code, point in states:
        row = [
            Message(code),
            show(point.angle, ANGLE),
            show(point.torque, TORQUE),
            show(point.stress, STRESS),
        ]
        if point.bend_stress is not None:
            row.append(show(point.bend_stress, STRESS))
        if allowable:
            row.append(f"{100 * max(point.stress, point.bend_stress or 0) / allowable:.1f} %")
        rows.append(row)
    return Table.of("", rows, ["", *map(Message, header)])


def _sizes_table(report: TorsionReport, states: Sequence[_State]) -> Table:
    header = (
        "torsion-summary.angle",
        "torsion-summary.leg-angle",
        "torsion-summary.bore",
        "torsion-summary.body-length",
        "torsion-summary.leg-force",
    )
    rows = []
    for code, point in states:
        forces = [show(force, FORCE) for force in (point.leg_force, point.top_leg_force) if force is not None]
        rows.append(
            [
                Message(code),
                show(point.angle, ANGLE),
                show(point.leg_angle, ANGLE),
                show(point.inside_diameter, LENGTH),
                show(point.body_length, LENGTH),
                ", ".join(dict.fromkeys(forces)),
            ]
        )
    return Table.of("", rows, ["", *map(Message, header)])


def _tolerance_rows(report: TorsionReport) -> Iterator[Row]:
    """Yields a row for each tolerance that makers hold. One that the user gave is not among them."""
    held = report.tolerances
    usual = [point for point in report.working_points if not (point.required and point.required.tolerance)]
    is_borrowed = report.case.grade is ToleranceGrade.COMMERCIAL
    yield from _held(Message("summary.coil-diameter"), held.diameter, LENGTH, is_estimate=is_borrowed)
    yield from _held(Message("torsion-summary.angle-tolerance"), held.free_angle, ANGLE, is_estimate=True)
    rows = [
        (Message("summary.rate"), held.rate, TORQUE_RATE),
        *(
            (Message("torsion-summary.at-angle", angle=one.angle), one.tolerance, TORQUE)
            for one in usual
            if one.torque
        ),
        (Message("summary.wire_diameter"), held.wire, LENGTH),
    ]
    for label, value, dimension in rows:
        yield from _held(label, value, dimension)


def _held(
    label: Message, value: float | None, dimension: Dimension, is_estimate: bool = False
) -> Iterator[Row]:
    if value:
        text = f"± {show(value, dimension, 3)}"
        yield label, Message("sheet.estimate", value=text) if is_estimate else text
