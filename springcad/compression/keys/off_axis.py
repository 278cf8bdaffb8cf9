"""The keys that say where the top seat is, which serve as requirements and as options of a model."""

from springcad.core.keys import Key, quantity_key
from springcad.core.units import ANGLE, LENGTH

OFF_AXIS_KEYS = ("lateral_shift", "seat_tilt", "final_lateral_shift", "final_seat_tilt")
_MOST_SHIFT = 10_000  # mm
_MOST_TILT = 45  # degrees


def shift_key(name: str, help: str) -> Key:
    """Returns the key of a length to either side."""
    return quantity_key(name, help, LENGTH, -_MOST_SHIFT, _MOST_SHIFT)


def tilt_key(name: str, help: str) -> Key:
    """Returns the key of an angle to either side."""
    return quantity_key(name, help, ANGLE, -_MOST_TILT, _MOST_TILT)


LATERAL_SHIFT = shift_key("lateral_shift", "How far the top seat's centre lies off the bottom seat's axis.")
SEAT_TILT = tilt_key("seat_tilt", "The top seat's tilt. If positive, the top leans towards a positive shift.")
