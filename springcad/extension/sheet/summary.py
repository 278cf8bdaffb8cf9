"""A checked extension spring as tables of text, in the current units: for the terminal and for notebooks."""

from collections.abc import Iterable, Iterator, Sequence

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
from springcad.extension.keys.requirements import ExtensionRequirements
from springcad.extension.mechanics.figures import ExtensionFigures
from springcad.extension.mechanics.places import Stressing
from springcad.extension.path.ends import End
from springcad.extension.rules.report import ExtensionReport, WorkingPoint
from springcad.extension.spring import ExtensionSpring
from springcad.report.summary import Row, Table, life_row, rows_as_ordered, wire_rows
from springcad.wire.standards import ToleranceGrade


def report_tables(
    report: ExtensionReport, name: str | None = None, asked: Sequence[WorkingPoint] = ()
) -> list[Table]:
    """Returns the tables. `asked` are more states to show beside the working points."""
    tables = [
        spring_table(report.spring, report.requirements, name),
        figures_table(report.figures, _service_rows(report)),
        _states_table(report, asked),
        Table.of(Message("summary.tolerances", standard=report.tolerances.standard), _tolerance_rows(report)),
    ]
    return [table for table in tables if table.rows]


def spring_table(
    spring: ExtensionSpring, requirements: ExtensionRequirements | None = None, name: str | None = None
) -> Table:
    rows = rows_as_ordered(_spring_rows(spring), requirements)
    return Table.of(name or Message("extension-summary.spring"), rows)


def figures_table(figures: ExtensionFigures, more: Iterable[Row] = ()) -> Table:
    method = Message(f"extension-summary.method-{figures.method}")
    code = "summary.figures" if figures.temperature is None else "summary.figures-hot"
    title = Message(code, method=method, temperature=figures.temperature)
    return Table.of(title, [*_figure_rows(figures), *more])


def _spring_rows(spring: ExtensionSpring) -> Iterator[Row]:
    yield from wire_rows(spring)
    for key in ("outside_diameter", "mean_diameter", "inside_diameter"):
        yield Message(f"summary.{key}"), show(getattr(spring, key), LENGTH)
    lengths = Message("extension-summary.lengths", inside=spring.free_length, overall=spring.overall_length)
    yield Message("summary.free_length"), lengths
    yield Message("extension-summary.body"), _body(spring)
    bottom, top = (_end(end) for end in spring.end_pair)
    yield (
        Message("summary.ends"),
        bottom if bottom == top else Message("summary.two-ends", bottom=bottom, top=top),
    )
    if spring.loop_angle is not None:
        yield Message("extension-summary.loop-angle"), show(spring.loop_angle, ANGLE)
    yield Message("summary.hand"), spring.hand


def _body(spring: ExtensionSpring) -> str:
    parts = [Message("extension-summary.coils", coils=spring.body_coils, length=spring.body_length)]
    if spring.coil_gap:
        parts.append(Message("extension-summary.gap", gap=spring.coil_gap))
    if spring.active_coils != spring.body_coils:
        parts.append(Message("extension-summary.active", coils=spring.active_coils))
    return ", ".join(map(str, parts))


def _end(end: End) -> str:
    parts: list[object] = [end.kind]
    if end.kind.has_loop:
        parts.append(Message("extension-summary.loop", height=end.height, opening=end.opening))
    if end.kind.has_bend:
        parts.append(Message("extension-summary.bend", radius=end.bend_radius))
    return ", ".join(map(str, parts))


def _figure_rows(figures: ExtensionFigures) -> Iterator[Row]:
    rate: object = show(figures.rate, RATE)
    if figures.rate_with_ends < figures.rate:
        rate = Message("extension-summary.rates", rate=figures.rate, with_ends=figures.rate_with_ends)
    yield Message("summary.rate"), rate
    rows: list[tuple[str, float | None, Dimension]] = [
        ("extension-summary.initial-tension", figures.initial_tension, FORCE),
        ("summary.index", figures.index, NUMBER),
        (f"extension-summary.factor-{figures.method}", figures.stress_factor, NUMBER),
        ("summary.shear-modulus", figures.shear_modulus, STRESS),
        ("summary.tensile-strength", figures.spring.tensile_strength, STRESS),
        ("summary.surge", figures.surge_frequency, FREQUENCY),
        ("summary.wire-length", figures.wire_length, LENGTH),
        ("summary.mass", figures.mass, MASS),
    ]
    for code, value, dimension in rows:
        if value is not None:
            yield Message(code), show(value, dimension)


def _service_rows(report: ExtensionReport) -> Iterator[Row]:
    case = report.case
    if case.is_loaded:
        shorter, longer = (case.length_at(load) for load in case.cycle_loads)
        energy = Message("extension-summary.energy", energy=report.energy, shorter=shorter, longer=longer)
        yield Message("summary.energy"), energy
    if case.rounded_life is not None:
        yield life_row(case.rounded_life, report.life_is_lower_bound)


def states_of(report: ExtensionReport) -> tuple[WorkingPoint, WorkingPoint | None, WorkingPoint | None]:
    """Returns the states in which the coils part, the spring is hooked on, and a set begins."""
    case = report.case
    figures = report.figures
    free = WorkingPoint.of(case, report.spring.free_length, figures.initial_tension)
    fitting = None
    limit = None
    length = report.requirements.fitting_length
    if length and length >= free.length:
        fitting = WorkingPoint.of(case, length, figures.load_at(length))
    if figures.max_length is not None and figures.max_load is not None:
        shown = (_rounded_down(figures.max_length, LENGTH), _rounded_down(figures.max_load, FORCE))
        limit = WorkingPoint.of(case, figures.max_length, figures.max_load)._replace(
            length=shown[0], load=shown[1]
        )
    return free, fitting, limit


def _rounded_down(limit: float, dimension: Dimension) -> float:
    """Returns a limit as the findings show it, so that it holds when it is typed in."""
    unit = dimension.unit()
    return dimension.from_unit(float(show_number(dimension.to_unit(limit, unit), rounding="down")), unit)


def _states_table(report: ExtensionReport, asked: Sequence[WorkingPoint]) -> Table:
    free, fitting, limit = states_of(report)
    labelled = [("extension-summary.free", free), ("extension-summary.fitting", fitting)]
    labelled += [("summary.working", point) for point in report.working_points]
    labelled += [("summary.asked", point) for point in asked]
    labelled.append(("extension-summary.limit", limit))
    states = sorted(((code, point) for code, point in labelled if point), key=lambda state: state[1].load)
    places = report.case.places
    rows: list[Row] = []
    for code, point in states:
        stresses = [
            stress for stress in (point.stress, point.loop_stress, point.bend_stress) if stress is not None
        ]
        cells = [
            show(point.length, LENGTH),
            show(point.load, FORCE),
            *(show(one, STRESS) for one in stresses),
        ]
        rows.append([Message(code), *cells])
    if limit:
        allowed = [_allowed(stressing) for stressing in places.values()]
        rows.append([Message("extension-summary.allowed"), "", "", *allowed])
    header = ["summary.length", "summary.load", *(f"extension-summary.stress-in-{place}" for place in places)]
    return Table.of("", rows, ["", *map(Message, header)])


def _allowed(stressing: Stressing) -> object:
    if stressing.is_limited:
        return show(float(stressing.allowable), STRESS)
    return Message("extension-summary.us-limit", stress=stressing.advised)


def _tolerance_rows(report: ExtensionReport) -> Iterator[Row]:
    """Returns a row for each tolerance that makers hold. One that the user gave is not among them."""
    held = report.tolerances
    usual = [point for point in report.working_points if not (point.required and point.required.tolerance)]
    is_firm = report.case.grade is ToleranceGrade.COMMERCIAL
    rows = [
        (Message("summary.coil-diameter"), held.diameter, LENGTH, False),
        (Message("summary.free_length"), held.free_length, LENGTH, not is_firm),
        (Message("summary.rate"), held.rate, RATE, False),
        *(
            (Message("summary.load-at", length=one.length), one.tolerance, FORCE, True)
            for one in usual
            if one.load
        ),
        (Message("extension-summary.loop-angle"), held.loop_angle, ANGLE, True),
        (Message("summary.wire_diameter"), held.wire, LENGTH, False),
    ]
    for label, value, dimension, is_estimate in rows:
        if value:
            text = f"± {show(value, dimension, 3)}"
            yield label, Message("sheet.estimate", value=text) if is_estimate else text
