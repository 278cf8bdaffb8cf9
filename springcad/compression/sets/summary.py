"""A checked set as tables of text and worked steps, in the current units."""

from collections.abc import Iterator

from springcad.checks.findings import Level
from springcad.compression.sets.case import reserve_of
from springcad.compression.sets.report import SetReport
from springcad.compression.sheet import designs
from springcad.compression.sheet.explain import explain
from springcad.compression.sheet.summary import report_tables
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, RATE, show, show_number, show_numbers
from springcad.kind import Details
from springcad.report.steps import Step
from springcad.report.summary import Table

_OF_EACH_MEMBER = (
    "designs.material",
    "designs.wire",
    "designs.outside",
    "designs.free-length",
    "compression-designs.coils",
)


def details(report: SetReport, name: str | None, options: Given) -> Details:
    figures = report.figures
    asked = [figures.reachable_length(length) for length in options.get("length", ())]
    asked += [figures.length_at(load) for load in options.get("load", ())]
    title = Message(f"sets.title-{report.spring.arrangement}")
    tables = [
        Table.of(f"{name}: {title}" if name else title, _figure_rows(report)),
        _states_table(report, asked),
    ]
    for member, role in zip(report.springs, report.spring.roles, strict=True):
        tables += report_tables(member, str(Message("sets.member", role=role)))
    at = [
        {"length": length, "load": figures.load_at(length), "loads": figures.curve.member_loads(length)}
        for length in asked
    ]
    return Details(tables, {"at": at}, {})


def _figure_rows(report: SetReport) -> Iterator[tuple[object, object]]:
    figures = report.figures
    if (report.requirements.quantity or 1) > 1:
        yield Message("summary.quantity"), Message("summary.each", count=report.requirements.quantity)
    yield Message("summary.free_length"), show(figures.free_length, LENGTH)
    yield Message("compression-summary.solid-length"), show(figures.solid_length, LENGTH)
    if figures.knees:
        yield Message("compression-summary.initial-rate"), show(figures.rate, RATE)
        yield Message("compression-summary.final-rate"), show(figures.final_rate, RATE)
    else:
        yield Message("summary.rate"), show(figures.rate, RATE)
    for role, height in zip(report.spring.roles, report.spring.seat_heights, strict=True):
        if height:
            yield Message("sets.seat", role=role), show(height, LENGTH)


def _states_table(report: SetReport, asked: list[float]) -> Table:
    """Returns the set's load at each length of note, with the members' loads, or lengths in a stack."""
    figures = report.figures
    states = [(point.length, "summary.working") for point in report.working_points]
    states += [(length, "summary.asked") for length in asked]
    states += [(length, "sets.knee") for length, _ in figures.knees]
    rows = []
    for length, code in (*sorted(states, reverse=True), (figures.solid_length, "compression-summary.solid")):
        if report.spring.is_nested:
            shares = [show(load, FORCE) for load in figures.curve.member_loads(length)]
        else:
            shares = [show(own, LENGTH) for own in figures.curve.member_lengths(length)]
        rows.append([Message(code), show(length, LENGTH), show(figures.load_at(length), FORCE), *shares])
    roles = [str(role).capitalize() for role in report.spring.roles]
    return Table.of("", rows, ["", Message("summary.length"), Message("summary.load"), *roles])


def explain_set(report: SetReport) -> list[Step]:
    """Returns each member's steps, and then how their rates make the set's."""
    steps = []
    for member, role in zip(report.springs, report.spring.roles, strict=True):
        steps += [step._replace(title=f"{str(role).capitalize()}: {step.title}") for step in explain(member)]
    symbols = [f"k{number}" for number in range(1, len(report.springs) + 1)]
    rates = [show_numbers(RATE, member.figures.rate) for member in report.springs]
    if report.spring.is_nested:
        total = sum(member.figures.rate for member in report.springs)
        formula, numbers = (" + ".join(terms) for terms in (symbols, rates))
    else:
        total = report.figures.rate
        formula, numbers = (
            f"1 / ({' + '.join(f'1 / {term}' for term in terms)})" for terms in (symbols, rates)
        )
    return [*steps, Step(str(Message("sets.joint-rate")), "k", formula, numbers, show(total, RATE))]


def design_cells(report: SetReport) -> list[dict[str, str]]:
    """Returns a row with a line for each member, and one for the set as a whole."""
    figures = report.figures
    rows = [designs.design_cells(member)[0] for member in report.springs]
    members = {code: "\n".join(row[code] for row in rows) for code in _OF_EACH_MEMBER}
    members["sets.reserve"] = "\n".join(
        show_number(reserve_of(one), 3, "down") for one in report.case.members
    )
    warnings = dict.fromkeys(finding.code for finding in report.findings if finding.level is Level.WARNING)
    whole = {
        "designs.rate": show_numbers(RATE, figures.rate),
        "compression-designs.final-rate": show_numbers(RATE, figures.final_rate if figures.knees else None),
        "designs.loads": show_numbers(FORCE, *(point.load for point in report.working_points)),
        "compression-designs.solid-length": show_numbers(LENGTH, figures.solid_length),
        "designs.warnings": ", ".join(warnings) or str(Message("designs.no-warnings")),
    }
    return [members, whole]
