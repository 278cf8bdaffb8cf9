"""The columns of the table of designs that any kind of spring has."""

from collections.abc import Callable

from springcad.core.units import LENGTH, NUMBER, Dimension
from springcad.kind import AnyReport
from springcad.wire.resolving import as_tuple
from springcad_freecad.gui.dialog.candidates_table import Column
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.key_labels import key_label
from springcad_freecad.resources import translate


def figure_column(
    title: str,
    tooltip: str,
    figure: Callable[[AnyReport], float | None],
    dimension: Dimension,
    notation: Notation,
    digits: int = 4,
) -> Column:
    """Return a column with one number for each design, or a dash if that is not known."""

    def text(report: AnyReport) -> str:
        value = figure(report)
        if value is None:
            return "–"
        return notation.number(value, dimension, digits)

    return Column(title, notation.unit(dimension), tooltip, text)


def wire_column(notation: Notation) -> Column:
    def text(report: AnyReport) -> str:
        wire = report.spring.wire
        sides = [wire.width] if wire.is_round else [wire.width, wire.thickness]
        return " × ".join(notation.number(side, LENGTH) for side in sides)

    return Column(translate("springcad", "Wire"), notation.unit(LENGTH), key_label("wire_diameter"), text)


def outside_column(notation: Notation) -> Column:
    def text(report: AnyReport) -> str:
        return " : ".join(notation.number(one, LENGTH) for one in as_tuple(report.spring.outside_diameter))

    return Column(translate("springcad", "OD"), notation.unit(LENGTH), key_label("outside_diameter"), text)


def rate_column(dimension: Dimension, notation: Notation) -> Column:
    tooltip = translate("springcad", "Of one spring")
    return figure_column(key_label("rate"), tooltip, lambda one: one.figures.rate, dimension, notation, 3)


def loads_column(key: str, figure: str, dimension: Dimension, notation: Notation) -> Column:
    """Return the column of a requirement such as "loads", which shows this `figure` of each working point."""

    def text(report: AnyReport) -> str:
        count = report.requirements.quantity or 1
        loads = [count * getattr(point, figure) for point in report.working_points]
        return " / ".join(notation.number(load, dimension, 3) for load in loads)

    tooltip = translate("springcad", "What all the springs really give")
    return Column(key_label(key), notation.unit(dimension), tooltip, text)


def margin_column(notation: Notation) -> Column:
    title = translate("springcad", "Stress\nmargin")
    tooltip = translate("springcad", "The stress limit over the greatest working stress. Over 1 is safe.")
    return figure_column(title, tooltip, lambda report: report.stress_margin, NUMBER, notation, 3)


def material_column() -> Column:
    return Column(key_label("material"), "", "", lambda report: report.spring.material.title)
