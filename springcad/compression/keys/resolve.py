"""From the keys that were given to all of a spring's dimensions, or to the reason why not."""

from collections.abc import Collection
from dataclasses import replace

from springcad.compression.keys.spring_keys import (
    CLOSED_KEYS,
    COIL_KEYS,
    COIL_SOURCES,
    END_DIAMETER_KEYS,
    MIN_ACTIVE_COILS,
    MIN_ZONE_COILS,
    PitchZone,
)
from springcad.compression.path.ends import DEFAULT_ENDS, End, EndPair, Ends
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message, Quantity
from springcad.core.rounding import rounding_of
from springcad.core.units import NUMBER
from springcad.wire.keys import DIAMETER_KEYS, MAX_COILS, WIDTHS_OVER_MEAN
from springcad.wire.resolving import (
    _check_index,
    _width_key,
    as_tuple,
    diameter_key,
    material_of,
)

MIN_CLOSED_COILS = 0.5
_NOISE = 1e-9


def missing_keys(given: Given) -> list[str]:
    """Returns what must still be given before these keys make a spring."""
    missing = []
    sides = [name for name in ("wire_width", "wire_thickness") if name not in given]
    if "wire_diameter" not in given and sides:
        missing.append(sides[0] if len(sides) == 1 else "wire_diameter")
    if not any(name in given for name in DIAMETER_KEYS):
        missing.append("outside_diameter")
    if "free_length" not in given and not _pitch_gives_length(given):
        missing.append("free_length")
    if not has_coil_count(given) and not any(name in given for name in COIL_SOURCES):
        missing.append("active_coils")
    return missing


def _pitch_gives_length(given: Given) -> bool:
    tells_coils = has_coil_count(given) or "solid_length" in given or "rate" in given
    return "pitch" in given and tells_coils


def has_coil_count(given: Given) -> bool:
    zones = given.get("pitch_zones")
    return any(name in given for name in COIL_KEYS) or bool(zones and all(zone.coils for zone in zones))


def require_complete(given: Given) -> None:
    missing = missing_keys(given)
    if missing:
        wanted = [Message(f"spring.missing-{name}") for name in missing]
        raise SpringError(Message("spring.incomplete", missing=wanted), missing[0])


def between_hole_and_rod(given: Given, hole: float | None, rod: float | None) -> dict[str, float]:
    """Returns the diameter of a die spring, which is listed by its rectangular wire, its hole and rod."""
    if not (hole and rod and "wire_width" in given) or diameter_key(given):
        return {}
    if hole - rod <= 2 * given["wire_width"]:
        message = Message(
            "coils.no-room-between", hole=hole, rod=rod, width=given["wire_width"], limit=(hole - rod) / 2
        )
        raise SpringError(message, "wire_width")
    return {"mean_diameter": (hole + rod) / 2}


def end_types(given: Given) -> tuple[Ends, Ends]:
    ends = given.get("ends", DEFAULT_ENDS)
    return ends, given.get("top_ends", ends)


def usual_ends(given: Given) -> EndPair:
    bottom, top = (End.of(kind, material_of(given).traits.hot_coiled) for kind in end_types(given))
    return bottom, top


def end_pair(given: Given, wire_width: float | None = None) -> EndPair:
    """Returns the bottom and the top end. Without the wire's width, they lack their diameters."""
    ends = list(usual_ends(given))
    stated = _stated_closed_coils(given)
    for side, coils in stated.items():
        ends[side] = replace(ends[side], closed_coils=coils)
    for side, coils in _closed_coils_from_counts(given, ends, stated).items():
        ends[side] = replace(ends[side], closed_coils=coils)
    if wire_width:
        for side, diameter in _end_diameters(given, wire_width).items():
            ends[side] = replace(ends[side], diameter=diameter)
    return ends[0], ends[1]


def _closed_coils_from_counts(given: Given, ends: list[End], stated: Collection[int]) -> dict[int, float]:
    """Returns by side the closed coils that two coil counts leave to the closed ends that state none."""
    if "active_coils" not in given or "total_coils" not in given:
        return {}
    usual = given["active_coils"] + sum(end.inactive_coils for end in ends)
    if _counts_agree(given["total_coils"], usual):
        return {}
    unstated = [side for side, end in enumerate(ends) if end.closed and side not in stated]
    closed_coils = {}
    for side in unstated:
        coils = round(ends[side].closed_coils + (given["total_coils"] - usual) / len(unstated), 9)
        if coils >= MIN_CLOSED_COILS:  # or else `resolve_coils` finds the counts at odds
            closed_coils[side] = coils
    return closed_coils


def _end_diameters(given: Given, wire_width: float) -> dict[int, float]:
    """Returns by side the mean diameter of each end coil that differs from the body beside it."""
    kind = diameter_key(given)
    if kind is None:
        return {}
    over = WIDTHS_OVER_MEAN[kind]
    body = as_tuple(given[kind])
    beside = (body[0], body[-1])
    diameters = {}
    for side, name in _end_keys(given, END_DIAMETER_KEYS).items():
        _check_index(name, given[name], _width_key(given), wire_width, over)
        if abs(given[name] - beside[side]) > _NOISE * given[name]:
            diameters[side] = given[name] - over * wire_width
    return diameters


def unusual_closed_coils(given: Given) -> dict[str, float]:
    """Returns the keys that state the closed coils, however they were given; none if the ends are the usual
    ones.
    """
    bottom, top = end_pair(given)
    if (bottom, top) == usual_ends(given):
        return {}
    if bottom.closed and top.closed and bottom != top:
        return {"closed_coils": bottom.closed_coils, "top_closed_coils": top.closed_coils}
    return {"closed_coils": max(bottom.closed_coils, top.closed_coils)}


def _end_keys(given: Given, names: tuple[str, str]) -> dict[int, str]:
    """Returns the key that holds for the bottom (0) and for the top (1), which takes the bottom's if it has
    none.
    """
    bottom, top = names
    if top not in given:
        top = bottom
    return {side: name for side, name in enumerate((bottom, top)) if name in given}


def _stated_closed_coils(given: Given) -> dict[int, float]:
    """Returns the stated closed coils by side. `closed_coils` alone is for whichever ends are closed."""
    kinds = end_types(given)
    names = _end_keys(given, CLOSED_KEYS)
    for side, name in names.items():
        coils = given[name]
        is_used = any(kinds[other].closed for other in names if names[other] == name)
        if coils and not is_used:
            raise SpringError(
                Message("coils.closed-coils-on-open", key=name, coils=coils, ends=kinds[side]), name
            )
        if is_used and coils < MIN_CLOSED_COILS:
            raise SpringError(
                Message("coils.too-few-closed", key=name, coils=coils, limit=MIN_CLOSED_COILS), name
            )
    return {side: given[name] for side, name in names.items() if kinds[side].closed}


def resolve_coils(given: Given) -> tuple[float, float]:
    """Returns the active and the total coils, of keys that have a coil count."""
    inactive = sum(end.inactive_coils for end in end_pair(given))
    total = given.get("total_coils")
    if "active_coils" in given:
        active = given["active_coils"]
        if total is not None and not _counts_agree(total, active + inactive):
            message = Message("coils.coils-contradict", total=total, active=active, implied=active + inactive)
            raise SpringError(message, "total_coils")
    elif total is not None:
        active = total - inactive
        if active > MAX_COILS:
            figures = {"value": Quantity(total, NUMBER), "limit": Quantity(MAX_COILS + inactive, NUMBER)}
            raise SpringError(Message("keys.too-large", key="total_coils", **figures), "total_coils")
        if active < MIN_ACTIVE_COILS:
            message = Message(
                "compression-keys.too-few-coils",
                total=total,
                inactive=inactive,
                limit=inactive + MIN_ACTIVE_COILS,
            )
            raise SpringError(message, "total_coils")
    else:
        active = sum(zone.coils for zone in given["pitch_zones"])
        if not MIN_ACTIVE_COILS <= active <= MAX_COILS:
            message = Message(
                "coils.zones-out-of-range", counted=active, least=MIN_ACTIVE_COILS, most=MAX_COILS
            )
            raise SpringError(message, "active_coils")
    return active, active + inactive


def resolve_zones(zones: tuple[PitchZone, ...], active_coils: float) -> tuple[PitchZone, ...]:
    """Returns the zones, each with its coil count."""
    counted = sum(zone.coils or 0 for zone in zones)
    figures = {"counted": counted, "active": active_coils, "least": counted + MIN_ZONE_COILS}
    if not all(zone.coils for zone in zones):
        if active_coils - counted < MIN_ZONE_COILS:
            raise SpringError(Message("coils.zones-leave-none", **figures), "pitch_zones")
    elif zones and abs(counted - active_coils) > _NOISE * counted:
        raise SpringError(Message("coils.zones-miscounted", **figures), "pitch_zones")
    return tuple(PitchZone(zone.coils or active_coils - counted, zone.pitch) for zone in zones)


def _counts_agree(first: float, second: float) -> bool:
    """Returns whether two counts agree within their rounding.

    7.3 active coils may be 9.25 in all. The count with fewer digits is the rounded one.
    """
    return abs(first - second) <= max(rounding_of(first, NUMBER), rounding_of(second, NUMBER)) + _NOISE
