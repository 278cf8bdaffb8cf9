"""The spring: frozen, validated once, in mm, N and MPa."""

from dataclasses import field

from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.plain import Json, plain_value
from springcad.model import resolve
from springcad.model.changes import essential, override
from springcad.model.coils import Coils, lay_out
from springcad.model.ends import EndPair, Hand
from springcad.model.layout import Layout
from springcad.model.spring_keys import SpringKeys
from springcad.model.tensile import Strength
from springcad.model.wire import Wire


class Spring(SpringKeys):
    """A helical compression spring, made from the keys of a spring file's `[spring]` table.

    Numbers are in mm and MPa; text may carry any unit. Every key becomes an attribute, resolved:
    all three diameters (tuples for a shaped spring), both coil counts, and the material's figures.

    >>> spring = Spring(wire_diameter=2, outside_diameter="2.2 cm", active_coils=8, free_length=50)
    >>> spring.mean_diameter, spring.total_coils
    (20.0, 10.0)
    >>> spring
    Spring(wire_diameter=2.0, outside_diameter=22.0, free_length=50.0, active_coils=8.0)
    """

    # For the package's own use.
    wire: Wire = field(init=False)
    end_pair: EndPair = field(init=False)
    diameters: tuple[float, ...] = field(init=False)  # mean, from the bottom up
    strength: Strength | None = field(init=False)
    layout: Layout = field(init=False)
    coils: Coils = field(init=False)

    def to_dict(self) -> Json:
        """Every key, resolved, in JSON's types. `Spring(**spring.to_dict())` makes it again."""
        return {name: plain_value(getattr(self, name)) for name in self.KEYS}

    def _changed(self, changes: Given) -> Given:
        return override(self.given, changes)

    def _resolve(self) -> None:
        given = essential(self.given)
        resolve.require_complete(given)
        material = resolve.material_of(given)
        wire = resolve.resolve_wire(given, material)
        diameters = resolve.resolve_diameters(given, wire)
        active_coils, total_coils = resolve.resolve_coils(given)
        zones = resolve.resolve_zones(given.get("pitch_zones", ()), active_coils)
        mean_diameters = resolve.as_tuple(diameters["mean_diameter"])
        layout = Layout(wire, mean_diameters, active_coils, resolve.end_pair(given), self.free_length, zones)
        if "wire_diameter" not in given:
            resolve.check_corner_radius(wire, min(layout.diameters))
            vars(self).update(corner_radius=wire.corner_radius, keystone=wire.keystone)
        else:
            vars(self).update(corner_radius=None, keystone=None)
        strength = (
            Strength(given["tensile_strength"], "given")
            if "tensile_strength" in given
            else material.strength_at(wire.equivalent_diameter)
        )
        ends, top_ends = resolve.end_types(given)
        shear_modulus, elastic_modulus = resolve.resolve_moduli(given, material)
        vars(self).update(
            diameters,
            active_coils=active_coils,
            total_coils=total_coils,
            pitch_zones=zones,
            ends=ends,
            top_ends=top_ends,
            hand=given.get("hand", Hand.RIGHT),
            material=material,
            shear_modulus=shear_modulus,
            elastic_modulus=elastic_modulus,
            tensile_strength=strength.value if strength else None,
            given=given,
            end_pair=layout.end_pair,
            wire=wire,
            diameters=layout.diameters,
            strength=strength,
            layout=layout,
            coils=lay_out(layout),
        )


def as_spring(value: object) -> Spring:
    """The spring itself, or that of a report or of figures."""
    spring = getattr(value, "spring", value)
    if not isinstance(spring, Spring):
        raise SpringError(Message("spring.not-a-spring", kind=type(value).__name__))
    return spring
