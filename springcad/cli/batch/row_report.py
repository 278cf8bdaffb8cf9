"""The spring of one row of a family, given or designed, and its check."""

from typing import NamedTuple

from springcad.compression.candidates.designing import design
from springcad.compression.keys.completion import given_spring, is_complete
from springcad.compression.keys.requirements import REQUIREMENT_KEYS, Requirements
from springcad.compression.keys.resolve import has_coil_count
from springcad.compression.rules.checking import check
from springcad.compression.rules.report import Report
from springcad.compression.table.columns import compression_table
from springcad.compression.table.keys import LOAD_COLUMN_KEYS, TABLE_SPRING_KEYS, loads_of
from springcad.compression.table.springs import listed_differences, spring_keys, with_bore_settled
from springcad.core.errors import SpringError
from springcad.core.keys import Given, Use
from springcad.core.messages import Message

FAMILY_KEYS = TABLE_SPRING_KEYS | REQUIREMENT_KEYS | LOAD_COLUMN_KEYS
FAMILY = compression_table(FAMILY_KEYS)

_COIL_SOURCES = ("pitch", "rate", "solid_length")  # beside a pitch, the rate is a requirement


class RowReport(NamedTuple):
    """`notes` say how the spring came about, and `doubts` what may have been meant otherwise."""

    report: Report
    notes: list[Message]
    doubts: list[Message]


def report_on_row(row_values: Given) -> RowReport:
    """Return the check of a row's spring, which is designed first if the row lacks dimensions."""
    values, bore_notes = with_bore_settled(row_values)
    keys, coil_notes, coil_doubts = spring_keys(values, _COIL_SOURCES)
    notes = [*bore_notes, *coil_notes]
    doubts = list(coil_doubts)
    required = {name: value for name, value in values.items() if name in REQUIREMENT_KEYS}
    requirements = Requirements(**required | {"loads": loads_of(values)})
    if (requirements.loads or requirements.rate) and not is_complete(keys, requirements):
        report = design(requirements, **keys)[0]
        notes.append(Message("batch.designed"))
        unused = requirements.keys_for(Use.ORDER)
    else:
        report = check(given_spring(keys, requirements), requirements)
        unused = requirements.keys_for(Use.ORDER | Use.SEARCH)
    if unused:
        notes.append(Message("batch.unused", keys=unused))
    for key, listed, actual, is_far in listed_differences(values, keys, report.spring):
        if is_far and has_coil_count(keys):
            raise SpringError(Message("batch.listed-contradicts", key=key, listed=listed, actual=actual), key)
        remarks = doubts if is_far else notes
        remarks.append(Message("batch.listed-differs", key=key, listed=listed, actual=actual))
    return RowReport(report, notes, doubts)
