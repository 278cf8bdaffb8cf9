"""What the dialog calls a compression spring's properties, and their choices."""

from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.core.keys import key_name
from springcad_freecad.key_labels import choices_of, key_label, value_label
from springcad_freecad.objects import keys
from springcad_freecad.objects.properties import AS_BOTTOM, BETWEEN_FACES
from springcad_freecad.resources import translate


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
        **{name: choices_of(SPRING_KEYS[name.lower()]) for name in ("Ends", "Hand", "Material")},
        "TopEnds": {AS_BOTTOM: translate("springcad", "As at the bottom"), **choices_of(SPRING_KEYS["ends"])},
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
