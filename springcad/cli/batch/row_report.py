"""The spring of one row of a family, given or designed, and its check."""

from collections.abc import Sequence
from typing import NamedTuple

from springcad.core.keys import Given, Use
from springcad.core.messages import Message
from springcad.kind import AnyReport, Kind


class RowReport(NamedTuple):
    """`notes` say how the spring came about, and `doubts` what may have been meant otherwise."""

    report: AnyReport
    notes: Sequence[Message]
    doubts: Sequence[Message]


def report_on_row(values: Given, kind: Kind) -> RowReport:
    """Return the check of a row's spring, which is designed first if the row lacks dimensions."""
    families = kind.families()
    row = families.row_spring(values)
    requirements = kind.requirements_class.of(row.required)
    notes = []
    has_aim = any(row.required.get(name) for name in families.aim_keys)
    if has_aim and not kind.is_complete(row.keys, requirements):
        report = kind.design(requirements, **row.keys)[0]
        notes.append(Message("batch.designed"))
        unused = requirements.keys_for(Use.ORDER)
    else:
        report = kind.check(kind.given_spring(row.keys, requirements), requirements)
        unused = requirements.keys_for(Use.ORDER | Use.SEARCH)
    if unused:
        notes.append(Message("batch.unused", keys=unused))
    row = families.compared(row, values, report)
    return RowReport(report, [*row.notes, *notes], row.doubts)
