"""The columns of the table of designs, for a compression spring and for a nested pair."""

from springcad.compression.rules.report import Report
from springcad.compression.sets.report import SetReport
from springcad.core.units import FORCE, LENGTH, NUMBER, RATE
from springcad_freecad.gui.dialog import common_columns as common
from springcad_freecad.gui.dialog.candidates_table import Column
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.key_labels import key_label
from springcad_freecad.resources import translate


def design_columns(notation: Notation) -> list[Column]:
    """Return the columns from left to right."""
    free = common.figure_column(
        translate("springcad", "Free"), key_label("free_length"), _free_length, LENGTH, notation
    )
    solid = common.figure_column(
        translate("springcad", "Solid"), key_label("solid_length"), _solid_length, LENGTH, notation, 3
    )
    coils = common.figure_column(
        translate("springcad", "Active\ncoils"), key_label("active_coils"), _active_coils, NUMBER, notation
    )
    return [
        _for_each_member(common.wire_column(notation)),
        _for_each_member(common.outside_column(notation)),
        _for_each_member(free),
        solid,
        _for_each_member(coils),
        common.rate_column(RATE, notation),
        common.loads_column("loads", "load", FORCE, notation),
        _for_each_member(common.margin_column(notation)),
        _for_each_member(common.material_column()),
    ]


def _for_each_member(column: Column) -> Column:
    """Return the same column, with a line for each spring of a pair."""

    def text(report: Report | SetReport) -> str:
        if isinstance(report, SetReport):
            return "\n".join(column.text(member) for member in report.springs)
        return column.text(report)

    return column._replace(text=text)


def _free_length(report: Report) -> float:
    return report.spring.free_length


def _solid_length(report: Report | SetReport) -> float:
    return report.figures.solid_length


def _active_coils(report: Report) -> float:
    return report.spring.active_coils
