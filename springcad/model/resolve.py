"""From the keys that were given to all of a spring's dimensions, or to the reason why not."""

import math
from collections.abc import Mapping
from typing import Any

from springcad.core.errors import SpringError
from springcad.core.units import LENGTH, show, show_number
from springcad.model.ends import Ends
from springcad.model.materials import Family, Material
from springcad.model.spring_keys import (
    COIL_KEYS,
    DIAMETER_KEYS,
    MIN_ACTIVE_COILS,
    SPRING_KEYS,
    Diameter,
    PitchZone,
)
from springcad.model.wire import Wire

MIN_INDEX = 1.5
MAX_INDEX = 500
MAX_SIDE_RATIO = 20
_MAX_CORNER = 0.48  # of the shortest side, which keeps a straight piece between the corners
_AGREEMENT = 1e-9


def missing_keys(given: Mapping[str, Any]) -> list[str]:
    """What must still be given before these keys make a spring."""
    missing = []
    sides = [name for name in ("wire_width", "wire_thickness") if name not in given]
    if "wire_diameter" not in given and sides:
        missing.append(sides[0] if len(sides) == 1 else "wire_diameter")
    if not any(name in given for name in DIAMETER_KEYS):
        missing.append("outside_diameter")
    if "free_length" not in given:
        missing.append("free_length")
    zones = given.get("pitch_zones")
    if not any(name in given for name in COIL_KEYS) and not (zones and all(zone.coils for zone in zones)):
        missing.append("active_coils")
    return missing


def require_complete(given: Mapping[str, Any]) -> None:
    alternatives = {
        "wire_diameter": " (or wire_width and wire_thickness)",
        "outside_diameter": " (or mean_diameter or inside_diameter)",
        "active_coils": " (or total_coils)",
    }
    if missing := missing_keys(given):
        listed = ", ".join(name + alternatives.get(name, "") for name in missing)
        raise SpringError(f"The spring is incomplete. Give {listed}.", missing[0])


def resolve_wire(given: Mapping[str, Any], material: Material) -> Wire:
    if "wire_diameter" in given:
        for name in ("wire_width", "wire_thickness", "corner_radius", "keystone"):
            if given.get(name):
                raise SpringError(
                    f"{name} belongs to rectangular wire, but wire_diameter makes the wire round. "
                    "Remove one.",
                    name,
                )
        diameter = given["wire_diameter"]
        return Wire(diameter, diameter, diameter / 2)
    width, thickness = given["wire_width"], given["wire_thickness"]
    long, short = ("wire_width", "wire_thickness") if width > thickness else ("wire_thickness", "wire_width")
    if given[long] > MAX_SIDE_RATIO * given[short]:
        raise SpringError(
            f"{long} = {show(given[long], LENGTH)} is over {MAX_SIDE_RATIO} times {short}: that is strip, "
            f"not wire. Use at most {show(MAX_SIDE_RATIO * given[short], LENGTH, rounding='down')}.",
            long,
        )
    keystone = given.get("keystone", material.family is not Family.POLYMER)
    return Wire(width, thickness, given.get("corner_radius", 0.0), keystone)


def check_corner_radius(wire: Wire, smallest_diameter: float) -> None:
    outer_edge = wire.thickness - wire.keystone_rise(smallest_diameter)
    least, most = 0.01 * wire.size, _MAX_CORNER * min(wire.width, outer_edge)
    if wire.corner_radius > most:
        problem = f"does not fit the wire's sides. Use at most {show(most, LENGTH, rounding='down')}"
    elif 0 < wire.corner_radius < least:
        problem = f"is too small to model. Use 0, or at least {show(least, LENGTH, rounding='up')}"
    else:
        return
    raise SpringError(f"corner_radius = {show(wire.corner_radius, LENGTH)} {problem}.", "corner_radius")


def as_tuple(diameter: Diameter) -> tuple[float, ...]:
    return diameter if isinstance(diameter, tuple) else (diameter,)


def shifted(diameter: Diameter, by: float) -> Diameter:
    return tuple(d + by for d in diameter) if isinstance(diameter, tuple) else diameter + by


def resolve_diameters(given: Mapping[str, Any], wire: Wire) -> dict[str, Diameter]:
    widths_over_mean = dict(zip(DIAMETER_KEYS, (1, 0, -1), strict=True))
    name, *others = (name for name in DIAMETER_KEYS if name in given)
    over = widths_over_mean[name]
    wire_key = "wire_diameter" if "wire_diameter" in given else "wire_width"
    for value in as_tuple(given[name]):
        index = value / wire.width - over
        if not MIN_INDEX * (1 - _AGREEMENT) <= index <= MAX_INDEX * (1 + _AGREEMENT):
            raise _index_error(name, value, wire_key, wire.width, over)
    resolved = {
        key: shifted(given[name], (step - over) * wire.width) for key, step in widths_over_mean.items()
    }
    for other in others:
        typed, implied = as_tuple(given[other]), as_tuple(resolved[other])
        if len(typed) != len(implied) or not all(map(_agree, typed, implied)):
            raise SpringError(
                f"{other} = {_show_all(typed)} contradicts {name}, which makes it {_show_all(implied)}. "
                "Give only one of the three diameters.",
                other,
            )
    return resolved


def _index_error(name: str, value: float, wire_key: str, width: float, over: int) -> SpringError:
    opening = f"{wire_key} = {show(width, LENGTH)} is too"
    if value / width - over < MIN_INDEX:
        ratio = MIN_INDEX + over
        return SpringError(
            f"{opening} thick for {name} = {show(value, LENGTH)}: the mean diameter must be at least "
            f"{MIN_INDEX} times the wire, and spring makers want 4. Use a {wire_key} of at most "
            f"{show(value / ratio, LENGTH, rounding='down')}, or raise {name} to at least "
            f"{show(width * ratio, LENGTH, rounding='up')}.",
            wire_key,
        )
    return SpringError(
        f"{opening} thin for {name} = {show(value, LENGTH)}: the mean diameter may be at most {MAX_INDEX} "
        f"times the wire. Check the units, or use a {wire_key} of at least "
        f"{show(value / (MAX_INDEX + over), LENGTH, rounding='up')}.",
        wire_key,
    )


def resolve_coils(given: Mapping[str, Any], ends: Ends, top_ends: Ends) -> tuple[float, float]:
    """Active and total coils."""
    inactive = ends.inactive_coils + top_ends.inactive_coils
    total = given.get("total_coils")
    if "active_coils" in given:
        active = given["active_coils"]
        if total is not None and not _agree(total, active + inactive):
            raise SpringError(
                f"total_coils = {show_number(total)} contradicts active_coils = {show_number(active)}, which "
                f"makes it {show_number(active + inactive)} with these ends. Give only one of the two.",
                "total_coils",
            )
    elif total is not None:
        active = total - inactive
        if active < MIN_ACTIVE_COILS:
            raise SpringError(
                f"total_coils = {show_number(total)} is too few: the ends take {show_number(inactive)}. "
                f"Use at least {show_number(inactive + MIN_ACTIVE_COILS)}.",
                "total_coils",
            )
    else:
        in_zones = sum(zone.coils for zone in given["pitch_zones"])
        active = SPRING_KEYS["active_coils"].parse(in_zones, "the sum of the coils in pitch_zones", "mm")
    return active, active + inactive


def resolve_zones(zones: tuple[PitchZone, ...], active_coils: float) -> tuple[PitchZone, ...]:
    """The zones, each with its coil count."""
    counted = sum(zone.coils or 0 for zone in zones)
    rest = active_coils - counted
    complete = all(zone.coils for zone in zones)
    if zones and (not _agree(counted, active_coils) if complete else rest < 0.25):
        raise SpringError(
            f"pitch_zones holds {show_number(counted)} coils{'' if complete else ' and the rest'}, but the "
            f"spring has {show_number(active_coils)} active coils. Change the runs, or use active_coils = "
            f"{show_number(counted if complete else counted + 0.25)}{'' if complete else ' or more'}.",
            "pitch_zones",
        )
    return tuple(PitchZone(zone.coils or rest, zone.pitch) for zone in zones)


def _agree(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_AGREEMENT)


def _show_all(diameters: tuple[float, ...]) -> str:
    return " : ".join(show(diameter, LENGTH) for diameter in diameters)
