"""The spring: frozen, validated once, in mm, N and MPa."""

from copy import copy
from dataclasses import field
from typing import NamedTuple

from springcad.core.declared import Declared, key
from springcad.core.errors import SpringError
from springcad.core.keys import Given, quantity_key
from springcad.core.messages import Message
from springcad.core.plain import Json, plain_value
from springcad.core.units import RATE
from springcad.model import resolve
from springcad.model.changes import essential, override
from springcad.model.coil_count import source_of_coils, wind
from springcad.model.coils import Coils
from springcad.model.ends import EndPair, Hand
from springcad.model.layout import Layout
from springcad.model.spring_keys import CLOSED_KEYS, COIL_SOURCES, END_DIAMETER_KEYS, SpringKeys
from springcad.model.tensile import Strength
from springcad.model.wire import Wire

# Keys that `to_dict` leaves out, or gives only for a spring that needs them.
_OPTIONAL = (*COIL_SOURCES, *CLOSED_KEYS, *END_DIAMETER_KEYS, "constant_rate")


class Derived(NamedTuple):
    """A key that was not given, and the one from which it was worked out or assumed."""

    key: str
    source: str


class Spring(SpringKeys):
    """A helical compression spring, made from the keys of a spring file's `[spring]` table.

    Numbers are in mm and MPa; text may carry any unit. Every key becomes an attribute, resolved:
    all three diameters (tuples for a shaped spring), both coil counts, and the material's figures.
    Only `rate` and the end diameters stay None unless they are given; `analyze` gives any spring's rate.

    >>> spring = Spring(wire_diameter=2, outside_diameter="2.2 cm", active_coils=8, free_length=50)
    >>> spring.mean_diameter, spring.total_coils
    (20.0, 10.0)
    >>> spring
    Spring(wire_diameter=2.0, outside_diameter=22.0, free_length=50.0, active_coils=8.0)
    """

    rate: Declared[float | None] = key(quantity_key, "The rate, in place of a coil count.", RATE, 1e-9, 1e9)

    derived: tuple[Derived, ...] = field(init=False)
    # For the package's own use.
    wire: Wire = field(init=False)
    end_pair: EndPair = field(init=False)
    diameters: tuple[float, ...] = field(init=False)  # mean, from the bottom up
    strength: Strength | None = field(init=False)
    layout: Layout = field(init=False)
    coils: Coils = field(init=False)

    def to_dict(self) -> Json:
        """The keys, resolved, in JSON's types. `Spring(**spring.to_dict())` makes it again."""
        keys = {name: getattr(self, name) for name in self.KEYS if name not in _OPTIONAL}
        keys |= resolve.unusual_closed_coils(self.given)
        if any(end.diameter for end in self.end_pair):  # outside ones, as that is the first of the three
            keys |= zip(
                END_DIAMETER_KEYS, (self.diameters[end] + self.wire.width for end in (0, -1)), strict=True
            )
        if self.constant_rate:
            keys["constant_rate"] = True
        return {name: plain_value(value) for name, value in keys.items()}

    def _identity(self) -> tuple[object, ...]:
        plain = (getattr(self, name) for name in self.KEYS if name not in _OPTIONAL)
        return (*plain, self.end_pair, self.constant_rate)

    def _changed(self, changes: Given) -> Given:
        return override(self.given, changes)

    def _resolve(self) -> None:
        given = dict(essential(self.given))
        resolve.require_complete(given)
        derived = _what_is_derived(given)
        if Derived("constant_rate", "rate") in derived:
            given["constant_rate"] = True
        material = resolve.material_of(given)
        wire = resolve.resolve_wire(given, material)
        diameters = resolve.resolve_diameters(given, wire)
        moduli = resolve.resolve_moduli(given, material)
        body, end_pair = resolve.as_tuple(diameters["mean_diameter"]), resolve.end_pair(given, wire.width)
        outline = Layout(wire, body, 0.0, end_pair, self.free_length, constant_rate=_constant_rate(given))
        if "wire_diameter" not in given:
            resolve.check_corner_radius(wire, min(outline.diameters))
            vars(self).update(corner_radius=wire.corner_radius, keystone=wire.keystone)
        else:
            vars(self).update(corner_radius=None, keystone=None)
        layout, coils = wind(given, outline, moduli)
        if given.pop("rate", None) and Derived("active_coils", "rate") in derived:
            given["active_coils"] = layout.active_coils  # an existing spring keeps its coils in a copy
        strength = (
            Strength(given["tensile_strength"], "given")
            if "tensile_strength" in given
            else material.strength_at(wire.equivalent_diameter)
        )
        ends, top_ends = resolve.end_types(given)
        vars(self).update(
            diameters,
            active_coils=layout.active_coils,
            total_coils=layout.total_coils,
            pitch=coils.pitch,
            solid_length=coils.solid_length,
            pitch_zones=layout.zones,
            constant_rate=layout.constant_rate,
            closed_coils=end_pair[0].closed_coils,
            top_closed_coils=end_pair[1].closed_coils,
            top_end_diameter=given.get("top_end_diameter", self.end_diameter),
            ends=ends,
            top_ends=top_ends,
            hand=given.get("hand", Hand.RIGHT),
            material=material,
            shear_modulus=moduli[0],
            elastic_modulus=moduli[1],
            tensile_strength=strength.value if strength else None,
            given=given,
            derived=derived,
            end_pair=layout.end_pair,
            wire=wire,
            diameters=layout.diameters,
            strength=strength,
            layout=layout,
            coils=coils,
        )


def _what_is_derived(given: Given) -> tuple[Derived, ...]:
    derived = []
    if source := source_of_coils(given):
        derived.append(Derived("active_coils", source))
    is_cone = len(resolve.as_tuple(given[str(resolve.diameter_key(given))])) == 2
    if source == "rate" and is_cone and "constant_rate" not in given and not given.get("pitch_zones"):
        derived.append(Derived("constant_rate", source))
    if resolve.end_pair(given) != resolve.end_pair({k: v for k, v in given.items() if k != "total_coils"}):
        derived.append(Derived("closed_coils", "total_coils"))
    return tuple(derived)


def _constant_rate(given: Given) -> bool:
    for name in ("pitch", "pitch_zones"):
        if given.get("constant_rate") and given.get(name):
            raise SpringError(Message("spring.constant-rate-and-pitch", key=name), name)
    return given.get("constant_rate", False)


def noting(spring: Spring, derived: Derived) -> Spring:
    """A copy that also says this was derived."""
    noted = copy(spring)
    vars(noted)["derived"] = (derived, *spring.derived)
    return noted


def as_spring(value: object) -> Spring:
    """The spring itself, or that of a report or of figures."""
    spring = getattr(value, "spring", value)
    if not isinstance(spring, Spring):
        raise SpringError(Message("spring.not-a-spring", kind=type(value).__name__))
    return spring
