"""The keys that only a table of compression springs has, beside those of a spring file."""

from dataclasses import replace

from springcad.compression.keys.spring_keys import MAX_CLOSED_COILS, SPRING_KEYS
from springcad.core.keys import Key, by_name, length_key, quantity_key, switch_key, text_key
from springcad.core.units import NUMBER
from springcad.wire.keys import DIAMETER_KEYS

# A cone's two ends, each in a column of its own.
CONE_KEYS = {f"{end}_{name}": (end, name) for end in ("bottom", "top") for name in DIAMETER_KEYS}

TABLE_SPRING_KEYS: dict[str, Key] = dict(SPRING_KEYS) | by_name(
    *(
        length_key(key, f"The {name.replace('_', ' ')} of a cone's {end}.")
        for key, (end, name) in CONE_KEYS.items()
    ),
    switch_key("ground", "Whether the ends are ground."),
    text_key("wire_shape", "Round, square or rectangular."),
    # Each of these may mean two things, and the row's other figures tell which.
    replace(SPRING_KEYS["total_coils"], name="coils", help="The active or the total coils."),
    length_key("bore", "The inside diameter, or the hole that the spring works in."),
    quantity_key(
        "inactive_coils", "Coils that do not deflect, at both ends together.", NUMBER, 0, MAX_CLOSED_COILS
    ),
    quantity_key("closed_end_coils", "Closed coils, at each end.", NUMBER, 0, MAX_CLOSED_COILS),
)
