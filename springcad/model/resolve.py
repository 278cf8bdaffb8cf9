"""From the keys that were given to all of a spring's dimensions, or to the reason why not."""

from dataclasses import replace

from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message, Quantity
from springcad.core.rounding import rounding_of
from springcad.core.units import LENGTH, NUMBER
from springcad.model.ends import DEFAULT_ENDS, End, EndPair, Ends
from springcad.model.materials import Material, find_material
from springcad.model.plausible import refuse_slipped_modulus
from springcad.model.spring_keys import (
    CLOSED_KEYS,
    COIL_KEYS,
    COIL_SOURCES,
    DEFAULT_MATERIAL,
    DIAMETER_KEYS,
    END_DIAMETER_KEYS,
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
MIN_CLOSED_COILS = 0.5
_NOISE = 1e-9


def missing_keys(given: Given) -> list[str]:
    """What must still be given before these keys make a spring."""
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
    if missing := missing_keys(given):
        wanted = [Message(f"spring.missing-{name}") for name in missing]
        raise SpringError(Message("spring.incomplete", missing=wanted), missing[0])


def material_of(given: Given) -> Material:
    return given.get("material") or find_material(DEFAULT_MATERIAL)


def resolve_moduli(given: Given, material: Material) -> tuple[float, float]:
    """G and E."""
    shear = given.get("shear_modulus", material.shear_modulus)
    elastic = given.get("elastic_modulus", material.elastic_modulus)
    if material.traits.modulus_varies:  # one measured modulus then tells the grade, and so the other
        ratio = material.elastic_modulus / material.shear_modulus
        shear = given.get("shear_modulus", elastic / ratio)
        elastic = given.get("elastic_modulus", shear * ratio)
    if "shear_modulus" in given or material.as_key() != material.name:
        key = "shear_modulus" if "shear_modulus" in given else "material"
        refuse_slipped_modulus(shear, material, "material" in given, key)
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
        of_wire = abs(WIDTHS_OVER_MEAN[other] - over) * wire_rounding(wire.width) + _NOISE
        if len(typed) != len(implied) or any(
            abs(second - exact) > rounding_of(first, LENGTH) + rounding_of(second, LENGTH) + of_wire
            for first, second, exact in zip(as_tuple(given[name]), typed, implied, strict=True)
        ):
            figures = {"key": name, "other": other, "typed": typed, "implied": implied}
            raise SpringError(Message("spring.diameters-contradict", **figures), other)
    return resolved


def wire_rounding(size: float) -> float:
    """Wire is given to a hundredth of a millimetre, or a thousandth of an inch."""
    return rounding_of(size, LENGTH, least_decimals=2)


def diameter_key(given: Given) -> str | None:
    """The diameter that counts, and whose kind the end diameters have."""
    return next((name for name in DIAMETER_KEYS if name in given), None)


def between_hole_and_rod(given: Given, hole: float | None, rod: float | None) -> dict[str, float]:
    """The diameter of a die spring, which makers list by its rectangular wire, its hole and its rod."""
    if not (hole and rod and "wire_width" in given) or diameter_key(given):
        return {}
    if hole - rod <= 2 * given["wire_width"]:
        message = Message(
            "spring.no-room-between", hole=hole, rod=rod, width=given["wire_width"], limit=(hole - rod) / 2
        )
        raise SpringError(message, "wire_width")
    return {"mean_diameter": (hole + rod) / 2}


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


def usual_ends(given: Given) -> EndPair:
    bottom, top = (End.of(kind, material_of(given).traits.hot_coiled) for kind in end_types(given))
    return bottom, top


def end_pair(given: Given, wire_width: float | None = None) -> EndPair:
    """Without the wire's width, the ends lack their diameters."""
    ends = list(usual_ends(given))
    stated = _stated_closed_coils(given)
    for side, coils in stated.items():
        ends[side] = replace(ends[side], closed_coils=coils)
    if "active_coils" in given and "total_coils" in given:
        usual = given["active_coils"] + sum(end.inactive_coils for end in ends)
        unstated = [side for side, end in enumerate(ends) if end.closed and side not in stated]
        for side in unstated if not _counts_agree(given["total_coils"], usual) else ():
            coils = round(ends[side].closed_coils + (given["total_coils"] - usual) / len(unstated), 9)
            if coils >= MIN_CLOSED_COILS:  # or else `resolve_coils` finds the counts at odds
                ends[side] = replace(ends[side], closed_coils=coils)
    for side, name in _end_keys(given, END_DIAMETER_KEYS).items():
        if wire_width and (kind := diameter_key(given)):
            over, wire_key = (
                WIDTHS_OVER_MEAN[kind],
                "wire_diameter" if "wire_diameter" in given else "wire_width",
            )
            _check_index(name, given[name], wire_key, wire_width, over)
            if abs(given[name] - as_tuple(given[kind])[(0, -1)[side]]) > _NOISE * given[name]:
                ends[side] = replace(ends[side], diameter=given[name] - over * wire_width)
    return ends[0], ends[1]


def unusual_closed_coils(given: Given) -> dict[str, float]:
    """The keys that state the closed coils, however they were given; none if the ends are the usual ones."""
    bottom, top = ends = end_pair(given)
    if ends == usual_ends(given):
        return {}
    if bottom.closed and top.closed and bottom != top:
        return dict(zip(CLOSED_KEYS, (bottom.closed_coils, top.closed_coils), strict=True))
    return {"closed_coils": max(bottom.closed_coils, top.closed_coils)}


def _end_keys(given: Given, names: tuple[str, str]) -> dict[int, str]:
    """The key that holds for the bottom (0) and for the top (1), which takes the bottom's if it has none."""
    bottom, top = names
    return {
        side: name for side, name in enumerate((bottom, top if top in given else bottom)) if name in given
    }


def _stated_closed_coils(given: Given) -> dict[int, float]:
    """By side. `closed_coils` alone is for whichever ends are closed."""
    kinds, names = end_types(given), _end_keys(given, CLOSED_KEYS)
    for side, name in names.items():
        coils, is_used = given[name], any(kinds[other].closed for other in names if names[other] == name)
        if coils and not is_used:
            raise SpringError(
                Message("spring.closed-coils-on-open", key=name, coils=coils, ends=kinds[side]), name
            )
        if is_used and coils < MIN_CLOSED_COILS:
            raise SpringError(
                Message("spring.too-few-closed", key=name, coils=coils, limit=MIN_CLOSED_COILS), name
            )
    return {side: given[name] for side, name in names.items() if kinds[side].closed}


def resolve_coils(given: Given) -> tuple[float, float]:
    """Active and total coils, of keys that have a coil count."""
    inactive = sum(end.inactive_coils for end in end_pair(given))
    total = given.get("total_coils")
    if "active_coils" in given:
        active = given["active_coils"]
        if total is not None and not _counts_agree(total, active + inactive):
            message = Message(
                "spring.coils-contradict", total=total, active=active, implied=active + inactive
            )
            raise SpringError(message, "total_coils")
    elif total is not None:
        active = total - inactive
        if active > MAX_COILS:
            figures = {"value": Quantity(total, NUMBER), "limit": Quantity(MAX_COILS + inactive, NUMBER)}
            raise SpringError(Message("keys.too-large", key="total_coils", **figures), "total_coils")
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
    elif zones and abs(counted - active_coils) > _NOISE * counted:
        raise SpringError(Message("spring.zones-miscounted", **figures), "pitch_zones")
    return tuple(PitchZone(zone.coils or active_coils - counted, zone.pitch) for zone in zones)


def _counts_agree(first: float, second: float) -> bool:
    """7.3 active coils may be 9.25 in all. The count with fewer digits is the rounded one."""
    return abs(first - second) <= max(rounding_of(first, NUMBER), rounding_of(second, NUMBER)) + _NOISE
