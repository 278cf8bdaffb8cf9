"""The wires of one material that a search may choose from."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from springcad.compression.candidates.problem import Problem
from springcad.compression.keys import resolve
from springcad.compression.mechanics.springs import grid_wire
from springcad.compression.path.ends import EndPair
from springcad.core.arrays import Array, Indices, Mask
from springcad.wire.coil.response import flat_compliance
from springcad.wire.limits import HOT_COILING_FROM, modulus_factor
from springcad.wire.materials import Material
from springcad.wire.resolving import resolve_moduli
from springcad.wire.section import Wire
from springcad.wire.sizes import every_size, made_sizes, standard_sizes


@dataclass(frozen=True)
class Wires:
    """Arrays with one entry a size. `foreign` sizes are standard, but not in the series that is preferred."""

    problem: Problem
    material: Material
    width: Array
    strength: Array
    foreign: Mask

    def __getitem__(self, chosen: Mask | Indices) -> "Wires":
        columns = ("width", "strength", "foreign")
        return replace(self, **{name: getattr(self, name)[chosen] for name in columns})

    @cached_property
    def wire(self) -> Wire:
        return _wire(self.problem, self.material, self.width)

    @cached_property
    def end_pair(self) -> EndPair:
        return resolve.end_pair({**self.problem.fixed, "material": self.material})

    @cached_property
    def moduli(self) -> tuple[float, float]:
        return resolve_moduli(self.problem.fixed, self.material)

    def compliance(self, diameter: Array) -> Array:
        """The compliance of one coil, at the working temperature."""
        softened = self.moduli[0] * modulus_factor(self.material, self.problem.required.temperature)
        return flat_compliance(self.wire, diameter, softened)


def wires_for(problem: Problem, material: Material, rare_sizes: bool) -> Wires:
    """The sizes that are made, or the fixed one. Rectangular wire has them as its thickness."""
    if problem.width:
        width = np.array([problem.width])
        foreign = np.zeros(1, dtype=bool)
    else:
        preferred = standard_sizes(problem.series, material.base)
        sizes = every_size(problem.required.wire_series) if rare_sizes else preferred
        width = np.array(sizes) * (problem.side_ratio or 1)
        foreign = _foreign(sizes, preferred)
    diameters = np.asarray(_wire(problem, material, width).equivalent_diameter)
    if "tensile_strength" in problem.fixed:
        strength = np.full(len(width), problem.fixed["tensile_strength"])
    else:
        strength = _strengths(material, diameters.tobytes())
    wires = Wires(problem, material, width, strength, foreign)
    return wires[_is_made(wires, diameters) & _takes_corner_radius(wires)]


def _is_made(wires: Wires, diameters: Array) -> Mask:
    sizes = made_sizes(wires.material)
    if wires.problem.width or not sizes:
        return np.ones(len(diameters), dtype=bool)
    thinnest, thickest = sizes
    is_asked_for = wires.problem.fixes_material or wires.problem.required.method
    if wires.material.traits.hot_coiled and not is_asked_for:
        thinnest = max(thinnest, HOT_COILING_FROM)
    return (diameters >= thinnest) & (diameters <= thickest)


def _takes_corner_radius(wires: Wires) -> Mask:
    """Which sizes a `Spring` accepts with the corner radius that is fixed."""
    radius = wires.problem.fixed.get("corner_radius")
    if not radius:
        return np.ones(len(wires.width), dtype=bool)
    side = wires.width / max(wires.problem.side_ratio or 1, 1)
    return (radius <= 0.45 * side) & (radius >= 0.01 * side)


def _wire(problem: Problem, material: Material, width: Array) -> Wire:
    keystone = problem.fixed.get("keystone", material.traits.keystones)
    return grid_wire(width, problem.side_ratio, problem.fixed.get("corner_radius", 0.0), keystone)


@lru_cache(maxsize=64)
def _foreign(sizes: tuple[float, ...], preferred: tuple[float, ...]) -> Mask:
    return ~np.isin(sizes, preferred)


@lru_cache(maxsize=256)
def _strengths(material: Material, diameters: bytes) -> Array:
    found = [material.strength_at(diameter) for diameter in np.frombuffer(diameters).tolist()]
    return np.array([strength.value if strength else np.nan for strength in found])
