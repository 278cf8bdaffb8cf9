"""Warnings for numbers that were typed without a unit, and were probably not meant in the default one."""

import re
import warnings
from collections.abc import Mapping

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.figure_text import KNOWN_UNITS, normalize_unit
from springcad.core.keys import Key, key_name
from springcad.core.messages import Message
from springcad.core.units import LENGTH, Units, is_inch_unit

_UNIT = re.compile(r"""(?<=[\d¼-¾⅐-⅞])(?![eE][-+]?\d)\.? ?(''|["″”]|°? ?[^\W\d_]+)""")
_CONVERSION = re.compile(r"""([^\W\d_]|["″”])\.?\s*(?:[(\[{][^()\[\]{}]*[)\]}]|/\s*[\d.][^@;]*)""")
_FRACTION = re.compile(r"\d ?[/⁄] ?(?:2|4|8|16|32|64)(?!\d)|[¼-¾⅛-⅞]")
# Hardly any spring is smaller than this in mm, and most are in inches.
_SMALLEST = {"wire_diameter": 0.08, "outside_diameter": 1.0, "mean_diameter": 0.9, "hole_diameter": 1.1}


def warn_of_unit_slips(typed: Mapping[str, object], keys: Mapping[str, Key], units: Units | None) -> None:
    """Warns of bare numbers that were probably meant in inches.

    `typed` holds values as typed, nested ones too. `units` is None unless the user has stated them.
    """
    if units:
        return
    known = {key_name(name): value for name, value in typed.items() if key_name(name) in keys}
    readings = {name: _readings(keys[name], value) for name, value in known.items() if value is not None}
    bare = [name for name, (metric, inch) in readings.items() if metric != inch]
    inch_like = [name for name in bare if _looks_like_inches(keys[name], known[name], readings[name][0])]
    if bare and any(
        _has_inch_unit(known[name])
        for name in readings
        if keys[name].dimension or name in bare or _is_nested(readings[name][0])
    ):
        warnings.warn(SpringWarning(Message("keys.bare-among-inches", keys=bare)), stacklevel=2)
    elif inch_like:
        warnings.warn(SpringWarning(Message("keys.like-inches", keys=inch_like)), stacklevel=2)


def _readings(key: Key, value: object) -> tuple[object, object]:
    """Returns the value with its bare numbers in mm, and in inches.

    Its faults are reported where it is read.
    """
    readings: list[object] = []
    systems: tuple[Units, ...] = ("mm", "in")
    for units in systems:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                readings.append(key.parse(value, key.name, units))
            except SpringError:
                readings.append(None)
    return readings[0], readings[1]


def _is_nested(parsed: object) -> bool:
    """Returns True for loads and pitch zones, as against names and notes, whose words are no units."""
    return isinstance(parsed, tuple)


def _texts(value: object) -> list[str]:
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return [text for entry in value for text in _texts(entry)]
    if isinstance(value, str):
        return [value]
    return []


def typed_units(text: str) -> list[str]:
    """Returns the units in a text, but not those of conversions: the lb of "173 N (39 lb)" tells nothing."""
    without_conversions = _CONVERSION.sub(r"\1", text)
    units = [normalize_unit(unit) for unit in _UNIT.findall(without_conversions)]
    return [unit for unit in units if unit in KNOWN_UNITS]


def _has_inch_unit(value: object) -> bool:
    units = [unit for text in _texts(value) for unit in typed_units(text)]
    return any(is_inch_unit(unit) or unit in ("f", "°f") for unit in units)


def _looks_like_inches(key: Key, value: object, in_mm: object) -> bool:
    if isinstance(in_mm, float) and key.name in _SMALLEST and in_mm < _SMALLEST[key.name]:
        return True
    return key.dimension in (LENGTH, None) and any(map(_FRACTION.search, _texts(value)))
