"""The wires of one material that a search may choose from."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from springcad.core.arrays import Array, Indices, Mask
from springcad.design.problem import Problem
from springcad.mechanics import limits
from springcad.mechanics.springs import grid_wire
from springcad.model import resolve
from springcad.model.ends import EndPair
from springcad.model.materials import Material
from springcad.model.section.response import flat_compliance
from springcad.model.wire import Wire
from springcad.model.wire_sizes import every_size, standard_sizes


@dataclass(frozen=True)
class Wires:
    """Arrays with one entry a size. `foreign` sizes are standard, but not in the series that is preferred."""

    problem: Problem
    material: Material
    width: Array
    strength: Array
    strength_estimated: Mask
    foreign: Mask

    def __getitem__(self, chosen: Mask | Indices) -> "Wires":
        columns = ("width", "strength", "strength_estimated", "foreign")
        return replace(self, **{name: getattr(self, name)[chosen] for name in columns})

    @cached_property
    def wire(self) -> Wire:
        return _wire(self.problem, self.material, self.width)

    @cached_property
    def end_pair(self) -> EndPair:
        return resolve.end_pair({**self.problem.fixed, "material": self.material})

    @cached_property
    def moduli(self) -> tuple[float, float]:
        return resolve.resolve_moduli(self.problem.fixed, self.material)

    def compliance(self, diameter: Array) -> Array:
        """Of one coil, at the working temperature."""
        softened = self.moduli[0] * limits.modulus_factor(self.material, self.problem.required.temperature)
        return flat_compliance(self.wire, diameter, softened)


def wires_for(problem: Problem, material: Material, rare_sizes: bool) -> Wires:
    """Rectangular wire takes a standard size as its thickness."""
    preferred = standard_sizes(problem.series, material.base)
    sizes = every_size(problem.required.wire_series) if rare_sizes else preferred
    width = np.array([problem.width]) if problem.width else np.array(sizes) * (problem.side_ratio or 1)
    foreign = np.zeros(1, dtype=bool) if problem.width else _foreign(sizes, preferred)
    if radius := problem.fixed.get("corner_radius"):
        side = width / max(problem.side_ratio or 1, 1)
        roundable = (radius <= 0.45 * side) & (radius >= 0.01 * side)  # within what a `Spring` accepts
        width, foreign = width[roundable], foreign[roundable]
    if given := problem.fixed.get("tensile_strength"):
        strength, estimated = np.full(len(width), given), np.zeros(len(width), dtype=bool)
    else:
        diameters = np.asarray(_wire(problem, material, width).equivalent_diameter)
        strength, estimated = _strengths(material, diameters.tobytes())
    return Wires(problem, material, width, strength, estimated, foreign)


def _wire(problem: Problem, material: Material, width: Array) -> Wire:
    keystone = problem.fixed.get("keystone", material.traits.keystones)
    return grid_wire(width, problem.side_ratio, problem.fixed.get("corner_radius", 0.0), keystone)


@lru_cache(maxsize=64)
def _foreign(sizes: tuple[float, ...], preferred: tuple[float, ...]) -> Mask:
    return ~np.isin(sizes, preferred)


@lru_cache(maxsize=256)
def _strengths(material: Material, diameters: bytes) -> tuple[Array, Mask]:
    found = [material.strength_at(diameter) for diameter in np.frombuffer(diameters).tolist()]
    estimated = [not strength or strength.basis == "outside-range" for strength in found]
    return np.array([strength.value if strength else np.nan for strength in found]), np.array(
        estimated, dtype=bool
    )
