"""From the keys that were given to all of a spring's dimensions, or to the reason why not."""

import math

from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.model.ends import DEFAULT_ENDS, End, EndPair, Ends
from springcad.model.materials import Material, find_material
from springcad.model.spring_keys import (
    COIL_KEYS,
    DEFAULT_MATERIAL,
    DIAMETER_KEYS,
    MAX_COILS,
    MIN_ACTIVE_COILS,
    MIN_ZONE_COILS,
    WIDTHS_OVER_MEAN,
    Diameter,
    PitchZone,
)
from springcad.model.wire import Wire

MIN_INDEX = 1.5
MAX_INDEX = 500
MAX_SIDE_RATIO = 20
_MAX_CORNER = 0.48  # of the shortest side, which keeps a straight piece between the corners
_NOISE = 1e-9


def missing_keys(given: Given) -> list[str]:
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


def require_complete(given: Given) -> None:
    if missing := missing_keys(given):
        wanted = [Message(f"spring.missing-{name}") for name in missing]
        raise SpringError(Message("spring.incomplete", missing=wanted), missing[0])


def material_of(given: Given) -> Material:
    return given.get("material") or find_material(DEFAULT_MATERIAL)


def resolve_moduli(given: Given, material: Material) -> tuple[float, float]:
    """G and E."""
    shear = given.get("shear_modulus", material.shear_modulus)
    elastic = given.get("elastic_modulus", material.elastic_modulus)
    # E / G is 2 (1 + Poisson's ratio): about 2.6, and more in prints. Far outside that, a unit has slipped.
    if not 1.5 <= elastic / shear <= 30:
        others = {"other_shear": elastic / 2.6, "other_elastic": shear * 2.6}
        raise SpringError(
            Message("spring.moduli-contradict", shear=shear, elastic=elastic, **others),
            "shear_modulus" if "shear_modulus" in given else "elastic_modulus",
        )
    return shear, elastic


def resolve_wire(given: Given, material: Material) -> Wire:
    if "wire_diameter" in given:
        for name in ("wire_width", "wire_thickness", "corner_radius", "keystone"):
            if given.get(name):
                raise SpringError(Message("spring.round-and-rectangular", key=name), name)
        diameter = given["wire_diameter"]
        return Wire(diameter, diameter, diameter / 2)
    short, long = sorted(("wire_width", "wire_thickness"), key=given.__getitem__)
    if given[long] > (limit := MAX_SIDE_RATIO * given[short]):
        figures = {"side": given[long], "ratio": MAX_SIDE_RATIO, "limit": limit}
        raise SpringError(Message("spring.strip", long=long, short=short, **figures), long)
    keystone = given.get("keystone", material.traits.keystones)
    return Wire(given["wire_width"], given["wire_thickness"], given.get("corner_radius", 0.0), keystone)


def check_corner_radius(wire: Wire, smallest_diameter: float) -> None:
    radius, outer_edge = wire.corner_radius, wire.thickness - wire.keystone_rise(smallest_diameter)
    least, most = 0.01 * wire.size, _MAX_CORNER * min(wire.width, outer_edge)
    if radius > most:
        raise SpringError(Message("spring.corner-too-large", radius=radius, limit=most), "corner_radius")
    if 0 < radius < least:
        raise SpringError(Message("spring.corner-too-small", radius=radius, limit=least), "corner_radius")


def as_tuple(diameter: Diameter) -> tuple[float, ...]:
    return diameter if isinstance(diameter, tuple) else (diameter,)


def shifted(diameter: Diameter, by: float) -> Diameter:
    return tuple(d + by for d in diameter) if isinstance(diameter, tuple) else diameter + by


def resolve_diameters(given: Given, wire: Wire) -> dict[str, Diameter]:
    """The outside, mean and inside diameter, from the first of them that is given."""
    name, *others = (name for name in DIAMETER_KEYS if name in given)
    over = WIDTHS_OVER_MEAN[name]
    for value in as_tuple(given[name]):
        _check_index(
            name, value, "wire_diameter" if "wire_diameter" in given else "wire_width", wire.width, over
        )
    resolved = {
        key: shifted(given[name], (step - over) * wire.width) for key, step in WIDTHS_OVER_MEAN.items()
    }
    for other in others:
        typed, implied = as_tuple(given[other]), as_tuple(resolved[other])
        if len(typed) != len(implied) or not all(map(_agree, typed, implied)):
            figures = {"key": name, "other": other, "typed": typed, "implied": implied}
            raise SpringError(Message("spring.diameters-contradict", **figures), other)
    return resolved


def _check_index(name: str, diameter: float, wire_key: str, width: float, over: int) -> None:
    index = diameter / width - over
    if MIN_INDEX * (1 - _NOISE) <= index <= MAX_INDEX * (1 + _NOISE):
        return
    code, bound = (
        ("spring.wire-too-thick", MIN_INDEX) if index < MIN_INDEX else ("spring.wire-too-thin", MAX_INDEX)
    )
    limits = {"index": bound, "limit": diameter / (bound + over), "least": width * (bound + over)}
    raise SpringError(
        Message(code, wire=wire_key, width=width, key=name, diameter=diameter, **limits), wire_key
    )


def end_types(given: Given) -> tuple[Ends, Ends]:
    ends = given.get("ends", DEFAULT_ENDS)
    return ends, given.get("top_ends", ends)


def end_pair(given: Given, wire_width: float | None = None) -> EndPair:
    bottom, top = map(End.of, end_types(given))
    return bottom, top


def resolve_coils(given: Given, *former: Ends) -> tuple[float, float]:
    """Active and total coils."""
    inactive = sum(end.inactive_coils for end in end_pair(given))
    total = given.get("total_coils")
    if "active_coils" in given:
        active = given["active_coils"]
        if total is not None and not _agree(total, active + inactive):
            message = Message(
                "spring.coils-contradict", total=total, active=active, implied=active + inactive
            )
            raise SpringError(message, "total_coils")
    elif total is not None:
        active = total - inactive
        if active < MIN_ACTIVE_COILS:
            message = Message(
                "spring.too-few-coils", total=total, inactive=inactive, limit=inactive + MIN_ACTIVE_COILS
            )
            raise SpringError(message, "total_coils")
    else:
        active = sum(zone.coils for zone in given["pitch_zones"])
        if not MIN_ACTIVE_COILS <= active <= MAX_COILS:
            message = Message(
                "spring.zones-out-of-range", counted=active, least=MIN_ACTIVE_COILS, most=MAX_COILS
            )
            raise SpringError(message, "active_coils")
    return active, active + inactive


def resolve_zones(zones: tuple[PitchZone, ...], active_coils: float) -> tuple[PitchZone, ...]:
    """The zones, each with its coil count."""
    counted = sum(zone.coils or 0 for zone in zones)
    figures = {"counted": counted, "active": active_coils, "least": counted + MIN_ZONE_COILS}
    if not all(zone.coils for zone in zones):
        if active_coils - counted < MIN_ZONE_COILS:
            raise SpringError(Message("spring.zones-leave-none", **figures), "pitch_zones")
    elif zones and not _agree(counted, active_coils):
        raise SpringError(Message("spring.zones-miscounted", **figures), "pitch_zones")
    return tuple(PitchZone(zone.coils or active_coils - counted, zone.pitch) for zone in zones)


def _agree(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_NOISE)
