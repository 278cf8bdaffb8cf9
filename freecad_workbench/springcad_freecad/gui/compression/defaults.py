"""What holds where a field is left empty, in the words and figures that the field then shows."""

from springcad.checks.duty import Ranking, grade_of, method_of
from springcad.compression.keys.requirements import Requirements
from springcad.compression.mechanics import limits
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring
from springcad.core.units import ANGLE, LENGTH, RATE, STRESS, TEMPERATURE, Dimension
from springcad.wire.limits import FATIGUE_SAFETY, ROOM_TEMPERATURE
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.key_labels import value_label
from springcad_freecad.mounting.installation import Installation
from springcad_freecad.resources import translate


def of_spring(spring: Spring, notation: Notation) -> dict[str, str]:
    from_material = translate("springcad", "the material's {value}")
    texts = {
        "corner_radius": translate("springcad", "sharp"),
        "end_diameter": translate("springcad", "as the next coil"),
        "top_end_diameter": translate("springcad", "as at the bottom"),
        "closed_coils": notation.number(spring.end_pair[0].closed_coils),
        "top_closed_coils": notation.number(spring.end_pair[1].closed_coils),
    }
    for key in ("shear_modulus", "elastic_modulus", "tensile_strength"):
        figure = ""
        if key not in spring.given and getattr(spring, key):
            figure = notation.quantity(getattr(spring, key), STRESS)
        texts[key] = from_material.format(value=figure).strip()
    return texts


def of_requirements(notation: Notation) -> dict[str, str]:
    """Return the texts that depend on neither the spring nor the model. Any other limit is "any" size."""
    none = translate("springcad", "none")
    switches = (
        "preset",
        "shot_peened",
        "either_hand",
        "corrosive",
        "sea_water",
        "non_magnetic",
        "conductive",
    )
    chosen = dict.fromkeys(switches, False) | {"seating": limits.ASSUMED_SEATING, "rank_by": Ranking.ECONOMY}
    return {
        **dict.fromkeys(("plating", "finish", "end_use", "notes", "frequency", "rated_load"), none),
        **{key: _default(value_label(key, value)) for key, value in chosen.items()},
        "fatigue_safety": notation.number(FATIGUE_SAFETY),
        "cycles": translate("springcad", "few cycles"),
        "temperature": notation.quantity(ROOM_TEMPERATURE, TEMPERATURE),
        "working_lengths": translate("springcad", "the working lengths"),
        "side_ratio": translate("springcad", "round wire"),
        "taper": translate("springcad", "a cylinder"),
        "method": _default(translate("springcad", "By the material")),
        "tolerance_grade": _default(translate("springcad", "By the method")),
        "wire_series": _default(translate("springcad", "US for inches and pounds, else metric")),
    }


def of_model(installation: Installation, notation: Notation) -> dict[str, str]:
    """Return the texts for what the model can say."""
    sizes = {
        "hole_diameter": installation.bore,
        "rod_diameter": installation.rod,
        "installed_length": installation.length,
        "stroke": installation.slider_stroke,
    }
    texts = dict.fromkeys(sizes, translate("springcad", "none"))
    for key, size in sizes.items():
        if size:
            texts[key] = from_model(notation.quantity(size, LENGTH))
    texts["quantity"] = notation.number(installation.quantity)
    if installation.quantity > 1:
        texts["quantity"] = from_model(texts["quantity"])
    return texts


def from_model(figure: str) -> str:
    return translate("springcad", "{figure} (model)").format(figure=figure)


def of_report(report: Report, notation: Notation) -> dict[str, str]:
    def makers(value: float | None, dimension: Dimension) -> str:
        if value is None:
            return translate("springcad", "left to the maker")
        return translate("springcad", "makers' {value}").format(value=notation.quantity(value, dimension, 3))

    held = report.tolerances
    grade = grade_of(report.spring.material, Requirements(method=report.requirements.method))
    return {
        "tolerance_grade": _default(value_label("tolerance_grade", grade)),
        "method": _default(value_label("method", method_of(report.spring.material, Requirements()))),
        "rate_tolerance": makers(held.rate, RATE),
        "outside_diameter_tolerance": makers(held.diameter, LENGTH),
        "inside_diameter_tolerance": makers(held.diameter, LENGTH),
        "free_length_tolerance": makers(held.free_length, LENGTH),
        "squareness": makers(held.squareness, ANGLE),
        "out_of_square": translate("springcad", "as the squareness"),
    }


def _default(choice: str) -> str:
    return translate("springcad", "{choice} (default)").format(choice=choice)
