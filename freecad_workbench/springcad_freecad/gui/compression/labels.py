"""What the dialogs call the choices that documents and spring files hold as fixed words."""

from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.core.keys import Key, key_name
from springcad.wire.materials import builtin_materials
from springcad_freecad.key_labels import key_label, value_label
from springcad_freecad.objects import keys
from springcad_freecad.objects.properties import AS_BOTTOM, BETWEEN_FACES
from springcad_freecad.resources import translate

_SWITCH = {"true": True, "false": False}


def choices(key: Key) -> dict[object, str]:
    """Return each value of a key with its label. A key that is typed has none."""
    words = builtin_materials() if key.name == "material" else key.choices
    return {_SWITCH.get(word, word): value_label(key.name, word) for word in words}


def property_label(name: str) -> str:
    own = {
        "WireShape": translate("springcad", "Wire"),
        "DiameterCount": translate("springcad", "Shape"),
        "Compression": translate("springcad", "Shown"),
        "TargetLength": translate("springcad", "Shown length"),
        "TargetLoad": translate("springcad", "Shown load"),
        "Representation": translate("springcad", "Drawn as"),
    }
    return own.get(name) or key_label(key_name(name))


def property_choices() -> dict[str, dict]:
    diameters = translate("springcad", "{count} diameters")
    zones = translate("springcad", "{count} zones")
    return {
        "WireShape": {
            "round": translate("springcad", "Round wire"),
            "rectangular": translate("springcad", "Rectangular wire"),
        },
        **{
            chooser: {keys.choice_for(key): key_label(key) for key in rivals}
            for chooser, rivals in keys.RIVALS.items()
        },
        **{name: choices(SPRING_KEYS[name.lower()]) for name in ("Ends", "Hand", "Material")},
        "TopEnds": {AS_BOTTOM: translate("springcad", "As at the bottom"), **choices(SPRING_KEYS["ends"])},
        "Keystone": {
            "automatic": translate("springcad", "Metals only"),
            "yes": translate("springcad", "Yes"),
            "no": translate("springcad", "No"),
        },
        "ConstantRate": {False: value_label("", False), True: value_label("", True)},
        "DiameterCount": {
            1: translate("springcad", "Cylinder"),
            2: translate("springcad", "Cone"),
            3: translate("springcad", "Barrel or hourglass"),
            **{count: diameters.format(count=count) for count in range(4, 8)},
        },
        "PitchZones": {
            0: translate("springcad", "Even"),
            **{count: zones.format(count=count) for count in range(2, 6)},
        },
        "Compression": {
            "free": translate("springcad", "Free"),
            "length": translate("springcad", "At a length"),
            "load": translate("springcad", "Under a load"),
            "solid": translate("springcad", "Solid"),
            BETWEEN_FACES: translate("springcad", "Between faces"),
        },
        "Representation": {
            "detailed": translate("springcad", "Detailed"),
            "envelope": translate("springcad", "Envelope"),
            "drawing": translate("springcad", "For drawings"),
            "centreline": translate("springcad", "Centreline"),
        },
    }


def folded_requirements() -> dict[str, list[str]]:
    """Return each fold's title and keys. A key of `[spring]` is one that a design must keep."""
    space = """quantity max_solid_length max_outside_diameter min_inside_diameter min_free_length
        max_free_length installed_length seating lateral_shift seat_tilt final_lateral_shift
        final_seat_tilt"""
    duty = """working_lengths frequency fatigue_safety temperature corrosive sea_water non_magnetic conductive
        preset shot_peened rated_load method"""
    kind = """ends top_ends closed_coils top_closed_coils hand wire_diameter outside_diameter inside_diameter
        free_length tensile_strength wire_series side_ratio taper rank_by"""
    for_maker = """tolerance_grade rate_tolerance rate_lengths outside_diameter_tolerance
        inside_diameter_tolerance free_length_tolerance squareness out_of_square either_hand
        plating finish end_use notes"""
    return {
        translate("springcad", "Space"): space.split(),
        translate("springcad", "Duty"): duty.split(),
        translate("springcad", "Kind of spring"): kind.split(),
        translate("springcad", "For the maker"): for_maker.split(),
    }
