"""`springcad check`: a spring's figures and findings."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext

import click

from springcad.cli.options import quantity_option, spring_command
from springcad.cli.output import print_findings, print_json, print_table, printable
from springcad.core.errors import SpringError
from springcad.core.findings import Level
from springcad.core.messages import Message, sentences
from springcad.core.plain import plain_value
from springcad.core.units import (
    ANGLE,
    FORCE,
    FREQUENCY,
    LENGTH,
    MASS,
    NUMBER,
    RATE,
    STRESS,
    TEMPERATURE,
    Dimension,
    show,
    show_number,
    showing_units,
)
from springcad.files.spring_file import SpringFile
from springcad.mechanics.figures import Figures
from springcad.model.requirements import Method
from springcad.model.resolve import as_tuple
from springcad.model.spring import Spring
from springcad.report.explain import Step, explain
from springcad.rules import Report, check

Row = tuple[str, str]


@spring_command
@quantity_option(
    "--length", LENGTH, "Also show the load and the stress at this length. May be repeated.", multiple=True
)
@quantity_option(
    "--load", FORCE, "Also show the length and the stress under this load. May be repeated.", multiple=True
)
@click.option("--explain", "explained", is_flag=True, help="Show each formula, with the numbers put in.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in mm, N and MPa.")
def command(
    source: SpringFile, length: Sequence[float], load: Sequence[float], explained: bool, as_json: bool
) -> None:
    """Show a spring's figures, and check it against its requirements as a spring maker would.

    The spring comes from FILE, from flags, or from both; flags win. The exit status is 1 if a requirement
    is not met.
    """
    report = check(_spring_of(source), source.requirements)
    asked = [_state(report.figures, at, report.figures.load_at(at)) for at in length]
    asked += [_state(report.figures, report.figures.length_at(force), force) for force in load]
    with showing_units("mm") if as_json else nullcontext():
        steps = explain(report, [(state["length"], state["load"]) for state in asked]) if explained else []
    if as_json:
        extras = {"at": plain_value(asked), "explanation": [step._asdict() for step in steps]}
        print_json(report.to_dict() | {key: value for key, value in extras.items() if value})
    else:
        _print_report(source.name, report, asked)
        _print_steps(steps)
        click.echo()
        print_findings(report.findings)
        click.echo(f"\n{_verdict(report)}")
    if not report.ok:
        raise click.exceptions.Exit(1)


def _spring_of(source: SpringFile) -> Spring:
    try:
        return source.spring()
    except SpringError as error:
        if not source.needs_design:
            raise
        raise SpringError(sentences(error.message, Message("cli.or-design")), error.key) from None


def _state(figures: Figures, length: float, load: float) -> dict[str, float]:
    state = {"length": length, "load": load, "stress": figures.stress_at(load)}
    if figures.linear_limit_load is not None and load:
        state["peak_stress_turns"], state["peak_stress_diameter"] = figures.peak_stress_at(load)
    return state


def _print_report(name: str | None, report: Report, asked: list[dict[str, float]]) -> None:
    print_table(_spring_rows(report), title=name or "Spring")
    click.echo()
    method = "SMI" if report.figures.method is Method.SMI else "EN 13906-1"
    heat = (
        "" if report.figures.temperature is None else f", at {show(report.figures.temperature, TEMPERATURE)}"
    )
    print_table(_figure_rows(report.figures), title=f"Figures by {method}{heat}")
    click.echo()
    _print_states(report, asked)
    if held := list(_tolerance_rows(report)):
        click.echo()
        print_table(held, title=f"Tolerances that makers hold ({report.tolerances.standard})")


def _spring_rows(report: Report) -> Iterator[Row]:
    spring, material = report.spring, report.spring.material
    yield "Material", material.title + (f" ({material.standard})" if material.standard else "")
    if spring.wire_diameter:
        yield "Wire diameter", show(spring.wire_diameter, LENGTH)
    else:
        sides = (show(side, LENGTH) for side in (spring.wire.width, spring.wire.thickness))
        yield "Wire width x thickness", " x ".join(sides)
    for key in ("outside_diameter", "mean_diameter", "inside_diameter"):
        diameters = as_tuple(getattr(spring, key))
        yield key.replace("_", " ").capitalize(), " : ".join(show(diameter, LENGTH) for diameter in diameters)
    yield "Free length", show(spring.free_length, LENGTH)
    yield "Coils", f"{show_number(spring.active_coils)} active, {show_number(spring.total_coils)} in all"
    if spring.pitch_zones:
        runs = [(zone.coils or 0, zone.pitch or report.figures.pitch) for zone in spring.pitch_zones]
        yield (
            "Pitch zones",
            ", ".join(f"{show_number(coils)} at {show(pitch, LENGTH)}" for coils, pitch in runs),
        )
    same_ends = spring.ends is spring.top_ends
    yield (
        "Ends",
        str(spring.ends) if same_ends else f"{spring.ends} at the bottom, {spring.top_ends} at the top",
    )
    yield "Hand", str(spring.hand)
    for key in ("finish", "end_use", "notes"):
        if text := getattr(report.requirements, key):
            yield key.replace("_", " ").capitalize(), text


def _figure_rows(figures: Figures) -> Iterator[Row]:
    spring = figures.spring
    if figures.linear_limit_load is None or figures.linear_limit_length is None:
        yield "Rate", show(figures.rate, RATE)
    else:
        turns, diameter = figures.peak_stress_at(figures.solid_load)
        yield "Initial rate", show(figures.rate, RATE)
        yield (
            "Curve bends at",
            f"{show(figures.linear_limit_length, LENGTH)}, {show(figures.linear_limit_load, FORCE)}",
        )
        yield "Final rate", f"{show(figures.final_rate, RATE)}, over the last 1 % of the travel"
        place = f"at turn {show_number(turns, 3)} from the bottom, mean diameter {show(diameter, LENGTH)}"
        yield "Peak stress at solid", f"{show(figures.solid_stress, STRESS)}, {place}"
    smallest = " of the smallest coil" if len(spring.diameters) > 1 else ""
    rows: list[tuple[str, float | None, Dimension]] = [
        ("Solid length", figures.solid_length, LENGTH),
        ("Least working length", figures.min_working_length, LENGTH),
        (f"Index{smallest}", figures.index, NUMBER),
        (f"Wahl factor{smallest}", figures.wahl_factor if figures.method is Method.SMI else None, NUMBER),
        ("Pitch", None if spring.pitch_zones else figures.pitch, LENGTH),
        ("Lead angle", figures.lead_angle, ANGLE),
        ("Shear modulus", figures.shear_modulus, STRESS),
        ("Tensile strength", spring.tensile_strength, STRESS),
        ("Allowable stress", figures.allowable_stress, STRESS),
        ("Diameter growth at solid", figures.diameter_growth, LENGTH),
        ("Surge frequency", figures.surge_frequency, FREQUENCY),
        ("Wire length", figures.wire_length, LENGTH),
        ("Mass", figures.mass, MASS),
    ]
    yield from ((label, show(value, dimension)) for label, value, dimension in rows if value is not None)
    buckling = figures.buckling_length or 0.0
    found = f"at {show(buckling, LENGTH)}" if buckling > figures.solid_length else "none down to solid"
    yield "Buckling", f"{found}, with {figures.seating} seating"


def _print_states(report: Report, asked: list[dict[str, float]]) -> None:
    figures, free = report.figures, report.spring.free_length
    states = [("Working", point.length, point.load) for point in report.working_points]
    states += [("Asked", state["length"], state["load"]) for state in asked]
    states = [
        *sorted(states, key=lambda state: state[2]),
        ("Solid", figures.solid_length, figures.solid_load),
    ]
    stress_title = "Stress" if figures.method is Method.SMI else "Uncorrected stress"
    columns = {"Of allowable": figures.allowable_stress, "Peak at turn": figures.linear_limit_load}
    rows = []
    for label, length, load in states:
        stress = figures.stress_at(load)
        row = [
            label,
            show(length, LENGTH),
            show(free - length, LENGTH),
            show(load, FORCE),
            show(stress, STRESS),
        ]
        if figures.allowable_stress:
            row.append(f"{100 * stress / figures.allowable_stress:.1f} %")
        if figures.linear_limit_load:
            row.append(show_number(figures.peak_stress_at(load)[0], 3) if load else "")
        rows.append(row)
    header = [
        "",
        "Length",
        "Deflection",
        "Load",
        stress_title,
        *(title for title in columns if columns[title]),
    ]
    print_table(rows, header, right=range(1, len(header)))


def _tolerance_rows(report: Report) -> Iterator[Row]:
    held = report.tolerances
    rows: list[tuple[str, float | None, Dimension]] = [
        ("Coil diameter", held.diameter, LENGTH),
        ("Free length", held.free_length, LENGTH),
        ("Rate", held.rate, RATE),
        *(
            (
                f"Load at {show(point.length, LENGTH)}",
                report.figures.load_tolerance(point.load),
                FORCE,
            )
            for point in report.working_points
        ),
        ("Wire diameter", held.wire, LENGTH),
        ("Squareness", held.squareness, ANGLE),
        ("Parallelism", held.parallelism, ANGLE),
    ]
    yield from ((label, f"± {show(value, dimension, 3)}") for label, value, dimension in rows if value)


def _print_steps(steps: list[Step]) -> None:
    for step in steps:
        click.echo(f"\n{step.title}\n  {step.symbol} = {printable(step.formula)}")
        for line in filter(None, (step.numbers, step.result)):
            click.echo(f"  {' ' * len(step.symbol)} = {line}")


def _verdict(report: Report) -> Message:
    codes = dict.fromkeys(finding.code for finding in report.findings if finding.level is Level.ERROR)
    if codes:
        return Message("cli.not-met", codes=list(codes))
    warnings = sum(finding.level is Level.WARNING for finding in report.findings)
    return Message("cli.all-met" if report.requirements.to_dict() else "cli.nothing-asked", warnings=warnings)
