"""The keys of `[spring]`, and how each is read."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from springcad.core.errors import SpringError
from springcad.core.keys import Key, by_name, choice_key, parse_keys, quantity_key, switch_key
from springcad.core.messages import quote
from springcad.core.quantities import split_quantity
from springcad.core.units import LENGTH, NUMBER, Units
from springcad.model.ends import END_SYNONYMS, HAND_SYNONYMS, Ends, Hand
from springcad.model.materials import MATERIAL_KEY, MATERIAL_KEYS

MAX_COILS = 2000
MIN_ACTIVE_COILS = 0.5
MAX_LIST_ENTRIES = 50
DIAMETER_KEYS = ("outside_diameter", "mean_diameter", "inside_diameter")
COIL_KEYS = ("active_coils", "total_coils")

Diameter = float | tuple[float, ...]


class PitchZone(NamedTuple):
    """A run of active coils. The one without a pitch takes up the rest of the length."""

    coils: float | None = None
    pitch: float | None = None


def _entries(value: Any, key: str) -> list[Any]:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, str):
        entries = re.split(r"[:;]", value)
    else:
        entries = list(value) if isinstance(value, Sequence) else [value]
    if len(entries) > MAX_LIST_ENTRIES:
        raise SpringError(f"{key} has {len(entries)} entries. Use at most {MAX_LIST_ENTRIES}.", key)
    return entries


def _diameter_key(name: str, help: str) -> Key:
    single = quantity_key(name, help, LENGTH, 0.001, 20_000)

    def parse(value: Any, key: str, units: Units) -> Diameter:
        entries = _entries(value, key)
        if not entries:
            raise SpringError(
                f"{key} is an empty list. Give one diameter, or several from bottom to top.", key
            )
        if isinstance(value, str) and len(entries) > 1:  # the unit of "1.2:0.6 in" belongs to both
            *others, last = (split_quantity(entry, key)[1] for entry in entries)
            if last and not any(others):
                entries = [f"{entry} {last}" for entry in entries[:-1]] + entries[-1:]
        diameters = tuple(single.parse(entry, key, units) for entry in entries)
        return diameters if len(set(diameters)) > 1 else diameters[0]

    return Key(name, help, parse, LENGTH)


_ZONE_KEYS = by_name(
    quantity_key("coils", "Active coils in the run.", NUMBER, 0.25, MAX_COILS),
    quantity_key("pitch", "Their pitch when free.", LENGTH, 0.001, 20_000),
)


def _parse_zone(zone: Any, units: Units) -> PitchZone:
    if isinstance(zone, str):
        zone = [None if part.strip().lower() in ("", "rest") else part for part in zone.split("@", 1)]
    if not isinstance(zone, Mapping):
        parts = _entries(zone, "pitch_zones")
        if len(parts) > 2:
            raise SpringError(f"{quote(zone)} is not a run. Write {{ coils = 3, pitch = 4 }}.")
        zone = dict(zip(_ZONE_KEYS, parts, strict=False))
    return PitchZone(**parse_keys(zone, _ZONE_KEYS, "a run", units))


def _parse_zones(value: Any, key: str, units: Units) -> tuple[PitchZone, ...]:
    try:
        zones = tuple(_parse_zone(zone, units) for zone in _entries(value, key))
    except SpringError as error:
        raise SpringError(f"{key}: {error}", key) from None
    without_pitch = sum(zone.pitch is None for zone in zones)
    if zones and without_pitch != 1:
        raise SpringError(
            f"{key} has {without_pitch} runs without a pitch. Exactly one must have none: it takes up the "
            "rest of the free length, as in [{ coils = 3, pitch = 4 }, { coils = 5 }] or 3@4:5.",
            key,
        )
    if any(zone.coils is None and zone.pitch is not None for zone in zones):
        raise SpringError(f"{key} has a run with a pitch but no coils. Give its number of coils.", key)
    return zones


_LIST = " Several, from bottom to top, make a cone, barrel or hourglass: 30:15."

SPRING_KEYS = by_name(
    quantity_key("wire_diameter", "Diameter of round wire.", LENGTH, 0.01, 500),
    quantity_key("wire_width", "Radial side of rectangular wire, before coiling.", LENGTH, 0.01, 500),
    quantity_key("wire_thickness", "Axial side of rectangular wire, before coiling.", LENGTH, 0.01, 500),
    quantity_key("corner_radius", "Corner radius of rectangular wire.", LENGTH, 0, 250),
    switch_key("keystone", "Whether coiling thickens rectangular wire's inner edge. Default: metals only."),
    _diameter_key("outside_diameter", "Outside diameter of the coils." + _LIST),
    _diameter_key("mean_diameter", "Mean diameter of the coils." + _LIST),
    _diameter_key("inside_diameter", "Inside diameter of the coils." + _LIST),
    quantity_key("free_length", "Length without load.", LENGTH, 0.01, 100_000),
    quantity_key("active_coils", "Coils that deflect.", NUMBER, MIN_ACTIVE_COILS, MAX_COILS),
    quantity_key(
        "total_coils", "All coils, with those of the ends.", NUMBER, MIN_ACTIVE_COILS, MAX_COILS + 2
    ),
    Key(
        "pitch_zones",
        "Runs of active coils as coils@pitch, bottom first; one has no pitch: 3@4:5.",
        _parse_zones,
    ),
    choice_key("ends", "End type. Default: closed-ground.", Ends, END_SYNONYMS),
    choice_key("top_ends", "End type at the top. Default: as the bottom.", Ends, END_SYNONYMS),
    choice_key("hand", "Direction of the helix. Default: right.", Hand, HAND_SYNONYMS),
    MATERIAL_KEY,
    *(MATERIAL_KEYS[name] for name in ("shear_modulus", "elastic_modulus", "tensile_strength")),
)

# Keys that say the same thing another way: giving one displaces the others.
_RIVALS = {name: group for group in (DIAMETER_KEYS, COIL_KEYS) for name in group} | {
    "wire_diameter": ("wire_width", "wire_thickness", "corner_radius", "keystone"),
    "wire_width": ("wire_diameter",),
    "wire_thickness": ("wire_diameter",),
}


def override(keys: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`keys` with `changes` applied, so that a new mean diameter displaces an old outside one."""
    displaced = {
        rival for name, value in changes.items() if value is not None for rival in _RIVALS.get(name, ())
    }
    merged = {name: value for name, value in keys.items() if name not in displaced} | dict(changes)
    return {name: value for name, value in merged.items() if value is not None}
