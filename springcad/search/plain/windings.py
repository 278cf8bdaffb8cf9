"""Every standard wire on every round diameter that a problem has room for."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, cast

import numpy as np

from springcad.core.arrays import Array, Indices, Mask, Real
from springcad.wire.materials import Material
from springcad.wire.section import Wire


@dataclass(frozen=True, eq=False)
class Windings:
    """Coils of one material, with one entry for each. A rare wire is standard, but not a preferred size."""

    material: Material
    wire: Wire
    mean_diameter: Array
    shear_modulus: float
    elastic_modulus: float
    tensile_strength: Array
    is_rare: Mask

    def __len__(self) -> int:
        return len(self.mean_diameter)

    def __getitem__(self, rows: Mask | Indices) -> "Windings":
        """Returns some of them. A row may be taken several times."""
        return replace(
            self,
            wire=wire_rows(self.wire, rows),
            mean_diameter=self.mean_diameter[rows],
            tensile_strength=self.tensile_strength[rows],
            is_rare=self.is_rare[rows],
        )

    @property
    def width(self) -> Array:
        return np.asarray(self.wire.width)


class Candidates(NamedTuple):
    """Springs to choose from. `case` is the kind's own, over a grid, and has one entry for each winding.

    `keys` are the spring's keys that the search chooses beside the wire and the diameter.
    """

    windings: Windings
    case: Any
    keys: dict[str, Real]


def round_wire_of(sizes: Array) -> Wire:
    size = cast(float, sizes)  # the formulas of `Wire` broadcast
    return Wire(size, size, size / 2)


def wire_rows(wire: Wire, rows: Mask | Indices) -> Wire:
    """Returns some entries of a wire whose sizes are arrays."""
    sizes = [wire.width, wire.thickness, wire.corner_radius]
    width, thickness, corner_radius = (np.asarray(size)[rows] if np.ndim(size) else size for size in sizes)
    return Wire(cast(float, width), cast(float, thickness), cast(float, corner_radius), wire.keystone)


def strengths_of(material: Material, diameters: Array) -> Array:
    """Returns the tensile strength at each size, or NaN where it is not known."""
    return _strengths(material, np.asarray(diameters, dtype=float).tobytes())


@lru_cache(maxsize=256)
def _strengths(material: Material, diameters: bytes) -> Array:
    found = [material.strength_at(diameter) for diameter in np.frombuffer(diameters).tolist()]
    return np.array([strength.value if strength else np.nan for strength in found])
