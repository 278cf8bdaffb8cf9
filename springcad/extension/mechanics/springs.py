"""One spring or thousands at once: the mechanics and the rules read both alike."""

from dataclasses import dataclass

from springcad.core.arrays import Array, Real
from springcad.extension.path.ends import EndPair
from springcad.extension.spring import ExtensionSpring
from springcad.wire.hand import Hand
from springcad.wire.materials import Material
from springcad.wire.section import Wire


@dataclass(frozen=True, eq=False)
class SpringGrid:
    """Springs of one material and one kind of ends, with the attributes of `ExtensionSpring` as arrays."""

    material: Material
    wire: Wire
    mean_diameter: Array
    body_coils: Array
    active_coils: Array
    free_length: Array
    initial_tension: Array
    end_pair: EndPair
    shear_modulus: Real
    elastic_modulus: Real
    tensile_strength: Array
    coil_gap: float = 0.0
    hand: Hand = Hand.RIGHT
    counts_own_coils: bool = True


Springs = ExtensionSpring | SpringGrid
