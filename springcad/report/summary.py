"""Tables of text for the terminal and for notebooks, and the rows that any spring of wire has."""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from springcad.checks.case import OneSpring
from springcad.checks.duty import Duty
from springcad.checks.findings import Finding, Level, Verdict
from springcad.core.messages import Message, sentences
from springcad.core.units import LENGTH, Dimension, show
from springcad.report.checked import Checked

Row = Sequence[object]


class Table(NamedTuple):
    """A table of text. One with a header holds figures, from its second column on."""

    title: str
    rows: list[list[str]]
    header: list[str]

    @classmethod
    def of(cls, title: object, rows: Iterable[Row], header: Row = ()) -> "Table":
        """Return the table with everything worded, in the current units."""
        return cls(str(title), [[str(cell) for cell in row] for row in rows], [str(cell) for cell in header])


def verdict(report: Checked) -> Message:
    """Return the verdict in words, with the codes of what is missed or unchecked."""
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


def worth_telling(report: Checked, also: Container[str] = ()) -> list[Finding]:
    """Return the errors and warnings, what was derived or assumed, and the notes with the codes `also`."""
    return [
        finding
        for finding in report.findings
        if finding.level is not Level.INFO
        or finding.code in also
        or finding.code.startswith(("derived-", "assumed-"))
    ]


def wire_rows(spring: OneSpring) -> Iterator[Row]:
    """Yield the rows of the material and of the wire's size."""
    material = spring.material
    standard = f" ({material.standard})" if material.standard else ""
    yield Message("summary.material"), material.title + standard
    wire = spring.wire
    if wire.is_round:
        yield Message("summary.wire_diameter"), show(wire.width, LENGTH)
    else:
        yield Message("summary.wire-sides"), f"{show(wire.width, LENGTH)} x {show(wire.thickness, LENGTH)}"


def rows_as_ordered(spring_rows: Iterable[Row], requirements: Duty | None) -> list[Row]:
    """Return a spring's rows, after its quantity and before the words for the maker."""
    if not requirements:
        return list(spring_rows)
    rows = [*spring_rows, *_order_rows(requirements)]
    quantity = getattr(requirements, "quantity", None) or 1
    if quantity > 1:
        rows.insert(0, (Message("summary.quantity"), Message("summary.each", count=quantity)))
    return rows


def _order_rows(requirements: Duty) -> Iterator[Row]:
    """Yield the rows of the requirements that are words for the maker."""
    for key in ("finish", "end_use", "notes"):
        text = getattr(requirements, key)
        if text:
            yield Message(f"summary.{key}"), text


def life_row(rounded_cycles: float, is_lower_bound: bool) -> Row:
    code = "summary.over-cycles" if is_lower_bound else "summary.about-cycles"
    return Message("summary.life"), Message(code, cycles=rounded_cycles)


def range_of(ends: tuple[float, float], dimension: Dimension) -> Message:
    """Return words such as "18 to 22 N"."""
    least, most = (show(end, dimension) for end in ends)
    return Message("summary.range", least=least.removesuffix(f" {dimension.unit()}"), most=most)
