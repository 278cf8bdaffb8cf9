"""The wires that a search may choose from, and how a coil of each gives and is stressed."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from springcad.core.arrays import Array, Mask
from springcad.design.problem import Problem
from springcad.mechanics import limits
from springcad.model.materials import Family, Material
from springcad.model.requirements import Method
from springcad.model.section import round_wire
from springcad.model.section.torsion import ring_torsion
from springcad.model.wire import Wire
from springcad.model.wire_sizes import every_size, standard_sizes

_TABULATED_INDEX = np.geomspace(2.5, 40, 40)


@dataclass(frozen=True)
class Section:
    """A material in a shape of wire. `unit` is that shape with a width of 1."""

    material: Material
    unit: Wire
    method: Method
    shear_modulus: float  # at the working temperature
    moduli_ratio: float

    def compliance(self, width: Any, diameter: Any) -> Any:
        """One coil's deflection a newton. That of rectangular wire leaves out the lead angle."""
        if self.unit.is_round:
            return 1 / round_wire.rate(self.shear_modulus, width, diameter, 1)
        return self._tabulated(0, diameter / width) * diameter**3 / (self.shear_modulus * width**4)

    def stress(self, width: Any, diameter: Any, fatigue: bool = False) -> Any:
        """The method's stress a newton."""
        corrected = fatigue or self.method is Method.SMI
        if not self.unit.is_round:
            return self._tabulated(1 if corrected else 2, diameter / width) * diameter / width**3
        factor = round_wire.wahl_factor if self.method is Method.SMI else round_wire.bergstraesser_factor
        return round_wire.uncorrected_stress(1, width, diameter) * (
            factor(diameter / width) if corrected else 1
        )

    def _tabulated(self, row: int, index: Any) -> Any:
        return np.interp(index, _TABULATED_INDEX, _torsion_table(self.unit)[row])


@dataclass(frozen=True)
class Wires:
    """One entry a size. `foreign` sizes are standard, but not in the series that is preferred."""

    width: Array
    strength: Array
    strength_estimated: Mask
    foreign: Mask

    def __getitem__(self, chosen: Any) -> "Wires":
        return Wires(*(column[chosen] for column in vars(self).values()))


def section_of(problem: Problem, material: Material) -> Section:
    fixed, ratio = problem.fixed, problem.side_ratio
    keystone = fixed.get("keystone", material.family is not Family.POLYMER)
    unit = Wire(1.0, 1.0, 0.5) if ratio is None else Wire(1.0, 1 / ratio, 0.0, keystone)
    shear = fixed.get("shear_modulus", material.shear_modulus)
    hot = shear * limits.modulus_factor(material, problem.required.temperature)
    elastic = fixed.get("elastic_modulus", material.elastic_modulus)
    return Section(material, unit, problem.method, hot, shear / elastic)


def wires_for(problem: Problem, section: Section, rare_sizes: bool) -> Wires:
    """Rectangular wire takes a standard size as its thickness."""
    preferred = standard_sizes(problem.series, section.material.base)
    sizes = every_size(problem.required.wire_series) if rare_sizes else preferred
    if problem.width:
        sizes = preferred = (problem.width * section.unit.thickness,)
    width = np.array(sizes) / section.unit.thickness
    if given := problem.fixed.get("tensile_strength"):
        strength, estimated = np.full(len(width), given), np.zeros(len(width), dtype=bool)
    else:
        strength, estimated = _strengths(section.material, sizes, section.unit)
    return Wires(width, strength, estimated, ~np.isin(sizes, preferred))


@lru_cache(maxsize=256)
def _strengths(material: Material, thicknesses: tuple[float, ...], unit: Wire) -> tuple[Array, Mask]:
    found = [material.strength_at(size / unit.thickness * unit.equivalent_diameter) for size in thicknesses]
    values = [strength.value if strength else math.nan for strength in found]
    return np.array(values), np.array(
        [not strength or strength.basis == "outside-range" for strength in found]
    )


@lru_cache(maxsize=32)
def _torsion_table(unit: Wire) -> tuple[Array, Array, Array]:
    """Deflection, peak stress and straight-bar stress, each over its trend with the index."""
    twist, peak, straight = ring_torsion(unit, _TABULATED_INDEX)
    return twist / _TABULATED_INDEX**3, peak / _TABULATED_INDEX, straight / _TABULATED_INDEX
