"""What the dialog's fields and choices are called. Messages in FreeCAD name keys by the same words."""

from functools import cache

from springcad.wire.materials import builtin_materials
from springcad_freecad.resources import translate


def key_label(key: str) -> str:
    """Return "Free length" for "free_length". A word that is no key is its own label."""
    return _key_labels().get(key) or key.replace("_", " ").capitalize()


def value_label(key: str, value: object) -> str:
    """Return a choice of a key as its list shows it."""
    word = str(value).strip('"')
    if key == "material" and word in builtin_materials():
        return builtin_materials()[word].title
    if key == "tolerance_grade" and word.isdigit():
        return translate("springcad", "EN 15800, grade {grade}").format(grade=word)
    return _value_labels().get(word.lower(), word)


def setting_label(key: str, value: str) -> str:
    return f"{key_label(key)} = {value_label(key, value)}"


@cache
def _key_labels() -> dict[str, str]:
    return {
        "wire_diameter": translate("springcad", "Wire diameter"),
        "wire_width": translate("springcad", "Wire width"),
        "wire_thickness": translate("springcad", "Wire thickness"),
        "corner_radius": translate("springcad", "Corner radius"),
        "keystone": translate("springcad", "Keystone"),
        "outside_diameter": translate("springcad", "Outside diameter"),
        "mean_diameter": translate("springcad", "Mean diameter"),
        "inside_diameter": translate("springcad", "Inside diameter"),
        "free_length": translate("springcad", "Free length"),
        "active_coils": translate("springcad", "Active coils"),
        "total_coils": translate("springcad", "Total coils"),
        "pitch": translate("springcad", "Pitch"),
        "solid_length": translate("springcad", "Solid length"),
        "pitch_zones": translate("springcad", "Pitch zones"),
        "constant_rate": translate("springcad", "Constant rate"),
        "ends": translate("springcad", "Ends"),
        "top_ends": translate("springcad", "Top end"),
        "closed_coils": translate("springcad", "Closed coils"),
        "top_closed_coils": translate("springcad", "Top closed coils"),
        "end_diameter": translate("springcad", "End diameter"),
        "top_end_diameter": translate("springcad", "Top end diameter"),
        "hand": translate("springcad", "Winding"),
        "material": translate("springcad", "Material"),
        "shear_modulus": translate("springcad", "Shear modulus"),
        "elastic_modulus": translate("springcad", "Young's modulus"),
        "tensile_strength": translate("springcad", "Tensile strength"),
        "loads": translate("springcad", "Loads"),
        "installed_length": translate("springcad", "Installed length"),
        "rated_load": translate("springcad", "Rated load"),
        "quantity": translate("springcad", "Quantity"),
        "stroke": translate("springcad", "Stroke"),
        "rate": translate("springcad", "Rate"),
        "rate_tolerance": translate("springcad", "Rate ±"),
        "rate_lengths": translate("springcad", "Rate between"),
        "max_solid_length": translate("springcad", "Max. solid length"),
        "max_outside_diameter": translate("springcad", "Max. outside Ø"),
        "outside_diameter_tolerance": translate("springcad", "Outside Ø ±"),
        "min_inside_diameter": translate("springcad", "Min. inside Ø"),
        "inside_diameter_tolerance": translate("springcad", "Inside Ø ±"),
        "min_free_length": translate("springcad", "Min. free length"),
        "max_free_length": translate("springcad", "Max. free length"),
        "free_length_tolerance": translate("springcad", "Free length ±"),
        "hole_diameter": translate("springcad", "Hole Ø"),
        "rod_diameter": translate("springcad", "Rod Ø"),
        "seating": translate("springcad", "Seating"),
        "lateral_shift": translate("springcad", "Lateral shift"),
        "seat_tilt": translate("springcad", "Seat tilt"),
        "final_lateral_shift": translate("springcad", "Shift at end of stroke"),
        "final_seat_tilt": translate("springcad", "Tilt at end of stroke"),
        "squareness": translate("springcad", "Squareness"),
        "out_of_square": translate("springcad", "Out of square"),
        "working_lengths": translate("springcad", "Cycles between"),
        "frequency": translate("springcad", "Frequency"),
        "cycles": translate("springcad", "Life"),
        "fatigue_safety": translate("springcad", "Fatigue safety"),
        "temperature": translate("springcad", "Temperature"),
        "corrosive": translate("springcad", "Wet or corrosive"),
        "sea_water": translate("springcad", "Sea water"),
        "non_magnetic": translate("springcad", "Non-magnetic"),
        "conductive": translate("springcad", "Conductive"),
        "preset": translate("springcad", "Preset"),
        "shot_peened": translate("springcad", "Shot peened"),
        "either_hand": translate("springcad", "Either hand will do"),
        "finish": translate("springcad", "Finish"),
        "plating": translate("springcad", "Plating"),
        "end_use": translate("springcad", "End use"),
        "notes": translate("springcad", "Notes"),
        "method": translate("springcad", "Method"),
        "tolerance_grade": translate("springcad", "Tolerance grade"),
        "wire_series": translate("springcad", "Wire sizes"),
        "side_ratio": translate("springcad", "Wire's side ratio"),
        "taper": translate("springcad", "Taper"),
        "rank_by": translate("springcad", "Rank by"),
        # Only a catalogue's columns have these.
        "coils": translate("springcad", "Coils, active or total"),
        "bore": translate("springcad", "Bore: inside diameter or hole"),
        "inactive_coils": translate("springcad", "Inactive coils in all"),
        "closed_end_coils": translate("springcad", "Closed end coils"),
    }


@cache
def _value_labels() -> dict[str, str]:
    return {
        "true": translate("springcad", "Yes"),
        "false": translate("springcad", "No"),
        "closed-ground": translate("springcad", "Closed and ground"),
        "closed": translate("springcad", "Closed"),
        "open-ground": translate("springcad", "Open and ground"),
        "open": translate("springcad", "Open"),
        "right": translate("springcad", "Right hand"),
        "left": translate("springcad", "Left hand"),
        "fixed-fixed": translate("springcad", "Both ends fixed"),
        "fixed-pivoted": translate("springcad", "Fixed and pivoted"),
        "pivoted-pivoted": translate("springcad", "Both ends pivoted"),
        "fixed-sliding": translate("springcad", "Fixed and sliding"),
        "fixed-free": translate("springcad", "Fixed and free"),
        "smi": translate("springcad", "SMI handbook"),
        "en13906": translate("springcad", "EN 13906-1"),
        "us": translate("springcad", "US"),
        "metric": translate("springcad", "Metric"),
        "economy": translate("springcad", "Economy"),
        "stress": translate("springcad", "Stress"),
        "mass": translate("springcad", "Mass"),
        "solid-length": translate("springcad", "Solid length"),
        "commercial": translate("springcad", "US commercial"),
    }
