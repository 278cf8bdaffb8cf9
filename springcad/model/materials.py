"""Spring materials: the built-in ones in data/materials.toml, and users' own."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import Key, by_name, choice_key, parse_keys, quantity_key, text_key
from springcad.core.messages import Message, quote
from springcad.core.plain import Json
from springcad.core.units import DENSITY, NUMBER, STRESS, TEMPERATURE, Units
from springcad.model.material_names import MaterialNames
from springcad.model.tensile import Strength, strength_by_size
from springcad.model.traits import Traits, read_data, traits_of


class Family(StrEnum):
    CARBON_STEEL = "carbon-steel"
    ALLOY_STEEL = "alloy-steel"
    STAINLESS_STEEL = "stainless-steel"
    COPPER_ALLOY = "copper-alloy"
    NICKEL_ALLOY = "nickel-alloy"
    METAL = "metal"
    POLYMER = "polymer"


@dataclass(frozen=True, kw_only=True)
class Material:
    """Moduli and strength in MPa, density in kg/m3, temperature in °C; None where not known.

    `estimates` names the figures that have no firm source. `base` is the built-in material
    that this one is, or was derived from; its tables by wire size apply.
    """

    name: str
    shear_modulus: float
    elastic_modulus: float
    allowable_fraction: float
    tensile_strength: float | None = None
    density: float | None = None
    max_temperature: float | None = None
    family: Family = Family.METAL
    base: str | None = None
    title: str = ""
    standard: str = ""
    source: str = ""
    aliases: tuple[str, ...] = ()
    estimates: tuple[str, ...] = ()

    @property
    def traits(self) -> Traits:
        return traits_of(self.family, self.base)

    @property
    def is_polymer(self) -> bool:
        return self.family is Family.POLYMER

    def strength_at(self, diameter: float) -> Strength | None:
        """Minimum tensile strength of wire of this diameter, or None without data."""
        if self.tensile_strength is not None:
            return Strength(self.tensile_strength, "given")
        return strength_by_size(self.base, diameter) if self.base else None

    def as_key(self) -> str | Json:
        """The value of `material` that gives this material back: a name, or a table."""
        base = builtin_materials().get(self.base or "")
        if self == base:
            return self.name
        inherited = (
            _FIGURES if base is None else [k for k in _FIGURES if getattr(self, k) != getattr(base, k)]
        )
        stated = [k for k in inherited if k not in self.estimates]
        table = {k: getattr(self, k) for k in ("name", "base", "family", *stated, "source")}
        return {k: str(v) if isinstance(v, str) else v for k, v in table.items() if v not in (None, "")}


MATERIAL_KEYS = by_name(
    text_key("name", "What reports call the material."),
    text_key("base", "A built-in material that supplies every figure not given."),
    choice_key("family", "The kind of material.", Family, {"plastic": Family.POLYMER}),
    quantity_key("shear_modulus", "Shear modulus G.", STRESS, 0.1, 1e6),
    quantity_key("elastic_modulus", "Young's modulus E.", STRESS, 0.1, 2e6),
    quantity_key("tensile_strength", "Minimum tensile strength.", STRESS, 0.1, 2e4),
    quantity_key("allowable_fraction", "Allowable shear stress over tensile strength.", NUMBER, 0.01, 1),
    quantity_key("density", "Density.", DENSITY, 50, 25000),
    quantity_key("max_temperature", "Highest service temperature.", TEMPERATURE, -273, 3000),
    text_key("source", "Where the figures come from."),
)
_FIGURES = [name for name, key in MATERIAL_KEYS.items() if key.dimension]


@cache
def builtin_materials() -> Mapping[str, Material]:
    materials = {}
    for name, entry in read_data("materials.toml").items():
        figures = parse_keys({k: v for k, v in entry.items() if k in MATERIAL_KEYS}, MATERIAL_KEYS, name)
        materials[name] = Material(
            name=name,
            base=name,
            title=entry["title"],
            standard=entry.get("standard", ""),
            aliases=tuple(entry.get("aliases", ())),
            estimates=tuple(entry.get("estimates", ())),
            **figures,
        )
    return materials


@cache
def _names() -> MaterialNames:
    materials = builtin_materials().values()
    own = {m.name: list(filter(None, (m.name, m.title, m.standard, *m.aliases))) for m in materials}
    return MaterialNames(own, {m.name: m.family for m in materials})


def find_material(name: str) -> Material:
    """A built-in material by any of its names: "music wire", "ASTM A228", "1.4310". An inexact one warns."""
    if name in builtin_materials():
        return builtin_materials()[name]
    if not (term := _names().read(name)):
        meant = _names().misspelt(name)
        hint = Message("common.did-you-mean", choice=meant) if meant else Message("materials.listing")
        raise SpringError(Message("materials.unknown", name=name, hint=hint), "material")
    if term.says:
        warnings.warn(SpringWarning(Message(term.says, name=name, material=term.material)), stacklevel=2)
    return builtin_materials()[term.material]


def parse_material(value: object, key: str = "material", units: Units = "mm") -> Material:
    if isinstance(value, Material):
        return value
    if isinstance(value, Mapping):
        return _own_material(parse_keys(value, MATERIAL_KEYS, "material", units))
    if isinstance(value, int | float):  # 302 or 1.4310, typed without quotes
        return find_material(f"{value:.4f}" if 1 < value < 2 else quote(value).removesuffix(".0"))
    if not isinstance(value, str):
        raise SpringError(Message("materials.neither", value=value), key)
    return find_material(value)


def _own_material(given: Json) -> Material:
    given.setdefault("name", "own material")
    labels: Json = {"title": given["name"], "standard": "", "aliases": ()}
    if "base" in given:
        base = find_material(given.pop("base"))
        estimates = tuple(name for name in base.estimates if name not in given)
        return replace(base, **{"source": "", **given}, **labels, estimates=estimates)
    if "shear_modulus" not in given:
        raise SpringError(Message("materials.no-modulus", name=given["name"]), "material")
    guesses = {
        "elastic_modulus": 2.6 * given["shear_modulus"],  # Poisson's ratio 0.3
        "allowable_fraction": traits_of(given.get("family", Family.METAL), None).cautious_fraction,
    }
    return Material(**guesses | given, **labels, estimates=tuple(k for k in guesses if k not in given))


MATERIAL_KEY = Key("material", "A name or a standard, such as music-wire, A229 or 1.4310.", parse_material)
