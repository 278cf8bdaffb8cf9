"""The spring: frozen, validated once, in mm, N and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from springcad.core.errors import SpringError
from springcad.core.keys import parse_keys
from springcad.core.plain import plain_value
from springcad.core.units import STRESS, show
from springcad.model import resolve
from springcad.model.coils import Coils, lay_out
from springcad.model.ends import End, Ends, Hand
from springcad.model.materials import Material, find_material
from springcad.model.spring_keys import SPRING_KEYS, Diameter, PitchZone, override
from springcad.model.tensile import Strength
from springcad.model.wire import Wire


@dataclass(frozen=True, init=False)
class Spring:
    """A helical compression spring, made from the keys of a spring file's `[spring]` table.

    Numbers are in mm and MPa; text may carry any unit. Every key becomes an attribute, resolved:
    all three diameters (tuples for a shaped spring), both coil counts, and the material's figures.

    >>> spring = Spring(wire_diameter=2, outside_diameter="2.2 cm", active_coils=8, free_length=50)
    >>> spring.mean_diameter, spring.total_coils
    (20.0, 10.0)
    """

    wire_diameter: float | None
    wire_width: float | None
    wire_thickness: float | None
    corner_radius: float | None
    keystone: bool | None
    outside_diameter: Diameter
    mean_diameter: Diameter
    inside_diameter: Diameter
    free_length: float
    active_coils: float
    total_coils: float
    pitch_zones: tuple[PitchZone, ...]
    ends: Ends
    top_ends: Ends
    hand: Hand
    material: Material
    shear_modulus: float
    elastic_modulus: float
    tensile_strength: float | None

    # For the package's own use.
    given: Mapping[str, Any] = field(repr=False, compare=False)
    end_pair: tuple[End, End] = field(repr=False, compare=False)  # bottom, top
    wire: Wire = field(repr=False, compare=False)
    diameters: tuple[float, ...] = field(repr=False, compare=False)
    strength: Strength | None = field(repr=False, compare=False)
    coils: Coils = field(repr=False, compare=False)

    def __init__(self, **keys: Any) -> None:
        given = parse_keys(keys, SPRING_KEYS, "[spring]")
        resolve.require_complete(given)
        material = given.get("material") or find_material("music-wire")
        wire = resolve.resolve_wire(given, material)
        diameters = resolve.resolve_diameters(given, wire)
        mean_diameters = resolve.as_tuple(diameters["mean_diameter"])
        rectangular = "wire_diameter" not in given
        if rectangular:
            resolve.check_corner_radius(wire, min(mean_diameters))
        ends = given.get("ends", Ends.CLOSED_GROUND)
        top_ends = given.get("top_ends", ends)
        active_coils, total_coils = resolve.resolve_coils(given, ends, top_ends)
        strength = (
            Strength(given["tensile_strength"], "given")
            if "tensile_strength" in given
            else material.strength_at(wire.equivalent_diameter)
        )
        vars(self).update(
            diameters,
            wire_diameter=given.get("wire_diameter"),
            wire_width=given.get("wire_width"),
            wire_thickness=given.get("wire_thickness"),
            corner_radius=wire.corner_radius if rectangular else None,
            keystone=wire.keystone if rectangular else None,
            free_length=given["free_length"],
            active_coils=active_coils,
            total_coils=total_coils,
            pitch_zones=resolve.resolve_zones(given.get("pitch_zones", ()), active_coils),
            ends=ends,
            top_ends=top_ends,
            hand=given.get("hand", Hand.RIGHT),
            material=material,
            **_moduli(given, material),
            tensile_strength=strength.value if strength else None,
            given=given,
            end_pair=(End.of(ends), End.of(top_ends)),
            wire=wire,
            diameters=mean_diameters,
            strength=strength,
        )
        vars(self)["coils"] = lay_out(self)

    def replace(self, **keys: Any) -> "Spring":
        """A copy with some keys changed. None restores a key's default."""
        return Spring(**override(self.given, keys))

    def to_dict(self) -> dict[str, Any]:
        """Every key, resolved, in JSON's types. `Spring(**spring.to_dict())` makes it again."""
        return {f.name: plain_value(getattr(self, f.name)) for f in fields(self) if f.name in SPRING_KEYS}


def _moduli(given: Mapping[str, Any], material: Material) -> dict[str, float]:
    shear = given.get("shear_modulus", material.shear_modulus)
    elastic = given.get("elastic_modulus", material.elastic_modulus)
    # Real materials lie between 2 and 3; far outside that, a unit has slipped.
    if not 1.5 <= elastic / shear <= 30:
        raise SpringError(
            f"shear_modulus = {show(shear, STRESS)} and elastic_modulus = {show(elastic, STRESS)} cannot "
            f"belong to one material. Check the units, or give both: {show(elastic / 2.6, STRESS, 3)} suits "
            f"this elastic_modulus, and {show(shear * 2.6, STRESS, 3)} this shear_modulus.",
            "shear_modulus" if "shear_modulus" in given else "elastic_modulus",
        )
    return {"shear_modulus": shear, "elastic_modulus": elastic}
