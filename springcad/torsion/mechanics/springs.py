"""One torsion spring or thousands at once: the mechanics and the rules read both alike."""

from dataclasses import dataclass

from springcad.core.arrays import Array, Real
from springcad.torsion.path.legs import LegPair
from springcad.torsion.spring import TorsionSpring
from springcad.wire.hand import Hand
from springcad.wire.materials import Material
from springcad.wire.section import Wire


@dataclass(frozen=True, eq=False)
class TorsionGrid:
    """Springs of one material and kind of legs, with the attributes of `TorsionSpring` as arrays."""

    material: Material
    wire: Wire
    mean_diameter: Array
    body_coils: Array
    coil_gap: Real
    leg_pair: LegPair
    double: bool
    bridge_width: Real | None
    hand: Hand
    shear_modulus: Real
    elastic_modulus: Real
    tensile_strength: Array


Springs = TorsionSpring | TorsionGrid
