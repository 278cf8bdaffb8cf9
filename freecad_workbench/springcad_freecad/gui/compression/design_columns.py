"""The columns of the table of designs, for a compression spring."""

from springcad.compression.rules.report import Report
from springcad.core.units import FORCE, LENGTH, NUMBER, RATE
from springcad.wire.resolving import as_tuple
from springcad_freecad.gui.candidates_table import Column
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.key_labels import key_label
from springcad_freecad.resources import translate


def design_columns(notation: Notation) -> list[Column]:
    """Return the columns from left to right. The last one takes the width that is left."""
    number = notation.number
    length = notation.unit(LENGTH)

    def wire(report: Report) -> str:
        section = report.spring.wire
        if section.is_round:
            return number(section.width, LENGTH)
        return f"{number(section.width, LENGTH)} × {number(section.thickness, LENGTH)}"

    def outside(report: Report) -> str:
        return " : ".join(number(diameter, LENGTH) for diameter in as_tuple(report.spring.outside_diameter))

    def free(report: Report) -> str:
        return number(report.spring.free_length, LENGTH)

    def solid(report: Report) -> str:
        return number(report.figures.solid_length, LENGTH, 3)

    def coils(report: Report) -> str:
        return number(report.spring.active_coils)

    def rate(report: Report) -> str:
        return number(report.figures.rate, RATE, 3)

    def loads(report: Report) -> str:
        count = report.requirements.quantity or 1
        return " / ".join(number(count * point.load, FORCE, 3) for point in report.working_points)

    def margin(report: Report) -> str:
        if not report.stress_margin:
            return "–"
        return number(report.stress_margin, NUMBER, 3)

    def material(report: Report) -> str:
        return report.spring.material.title

    about_loads = translate("springcad", "The loads that all the springs really give")
    about_margin = translate(
        "springcad", "The stress limit over the greatest working stress. Over 1 is safe."
    )
    return [
        Column(translate("springcad", "Wire"), length, key_label("wire_diameter"), wire),
        Column(translate("springcad", "OD"), length, key_label("outside_diameter"), outside),
        Column(translate("springcad", "Free"), length, key_label("free_length"), free),
        Column(translate("springcad", "Solid"), length, key_label("solid_length"), solid),
        Column(translate("springcad", "Active\ncoils"), "", key_label("active_coils"), coils),
        Column(key_label("rate"), notation.unit(RATE), translate("springcad", "Of one spring"), rate),
        Column(key_label("loads"), notation.unit(FORCE), about_loads, loads),
        Column(translate("springcad", "Stress\nmargin"), "", about_margin, margin),
        Column(key_label("material"), "", "", material),
    ]
