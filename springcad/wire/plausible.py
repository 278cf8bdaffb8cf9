"""Moduli and strengths that only make sense in another unit."""

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.units import PSI, STRESS
from springcad.wire.materials import Family, Material, builtin_materials

# What a bare number must be multiplied by, if it was meant in this unit. The last was read as psi.
_FACTORS = {unit: STRESS.from_unit(1, unit) for unit in ("GPa", "Mpsi", "ksi", "kgf/mm2")} | {"MPa": 1 / PSI}
_ONE_WIRE = 0.25  # by which figures for one named wire may differ
_ANY_WIRE = 0.1  # from the nearest built-in metal, where none is named
_SOFTEST = 100  # MPa; what is softer than this is rubber, and nobody gives it for a metal on purpose


def meant_unit(value: float, usual: float, spread: float = _ONE_WIRE) -> Message | None:
    """Returns a question that names the unit in which `value` (MPa) would be the `usual` figure, if there is
    one.
    """
    for unit, factor in _FACTORS.items():
        if abs(value * factor / usual - 1) <= spread:
            meant = value * factor
            return Message("spring.meant-unit", number=STRESS.to_unit(meant, unit), unit=unit)
    return None


def doubt_of_modulus(shear_modulus: float, material: Material, is_named: bool) -> Message | None:
    """Returns a question if the modulus seems meant in another unit.

    `is_named` is false for the default material, whose moduli some override to stand for any other.
    """
    if material.family is Family.POLYMER:
        return None
    if is_named and material.base:
        return meant_unit(shear_modulus, builtin_materials()[material.base].shear_modulus)
    metals = (other for other in builtin_materials().values() if other.family is not Family.POLYMER)
    return next(filter(None, (meant_unit(shear_modulus, m.shear_modulus, _ANY_WIRE) for m in metals)), None)


def refuse_slipped_modulus(shear_modulus: float, material: Material, is_named: bool, key: str) -> None:
    """Refuses a modulus in the wrong unit. Where the figure might be a plastic's, it is left to a warning."""
    certain = shear_modulus < _SOFTEST or (is_named and material.base)
    if not certain:
        return
    question = doubt_of_modulus(shear_modulus, material, is_named)
    if question:
        raise SpringError(Message("spring.modulus-slipped", value=shear_modulus, question=question), key)
