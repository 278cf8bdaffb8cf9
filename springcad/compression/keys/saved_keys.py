"""Keys that `Spring.to_dict` gave, taken back to those that a person would have typed.

Users have stored such keys in spring files. They state every diameter, both coil counts and the material's
figures, so that without this a change of wire or material would contradict them, or be overridden.
"""

import math
import warnings

import numpy as np

from springcad.compression.keys.resolve import resolve_coils
from springcad.compression.keys.spring_keys import COIL_KEYS
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.units import INCH, PSI
from springcad.wire.keys import DIAMETER_KEYS, FIGURE_KEYS
from springcad.wire.materials import Material, builtin_materials
from springcad.wire.resolving import as_tuple, resolve_wire
from springcad.wire.section import Wire

# Nobody types all of these, and `Spring.to_dict` always gives them.
_ALWAYS_SAVED = {*DIAMETER_KEYS, *COIL_KEYS, "ends", "top_ends", "hand", "material", *FIGURE_KEYS[:2]}
_SAME = 1e-9  # files hold 12 digits
# Tables that files of release 0.1.0 hold figures from: inches and ksi, joined on a logarithmic scale.
_FORMER_STRENGTHS = {"stainless-17-7ph": ((0.01, 0.4), (345, 245))}


def essential(keys: Given) -> Given:
    """Returns saved keys without those that only follow from the others, and any other keys as they are.

    What is left follows a change of wire, ends or material, as typed keys do. The change may have been made
    already, by editing the saved file.
    """
    if not _were_saved(keys):
        return keys
    _check_counts(keys)
    implied = ["total_coils"]
    if keys["top_ends"] is keys["ends"]:
        implied.append("top_ends")
    wire = resolve_wire(keys, keys["material"])
    saved_width = _width_between_diameters(keys)
    if saved_width:
        implied += ["mean_diameter", "inside_diameter"]
        width_key = "wire_diameter" if wire.is_round else "wire_width"
        wire = resolve_wire({**keys, width_key: saved_width}, keys["material"])
    material = _saved_material(keys, wire)
    implied += _figures_of(material, keys, wire)
    if wire.keystone == material.traits.keystones:
        implied.append("keystone")
    return without(keys, *implied)


def without(keys: Given, *names: str) -> Json:
    """Returns the keys without these, and without an empty list of pitch zones."""
    return {name: value for name, value in keys.items() if name not in names and value != ()}


def _were_saved(keys: Given) -> bool:
    has_wire = "wire_diameter" in keys or keys.keys() >= {"wire_width", "wire_thickness"}
    return has_wire and keys.keys() >= _ALWAYS_SAVED


def _check_counts(keys: Given) -> None:
    """Refuses counts that disagree.

    Saved keys state unusual closed coils, so if the counts imply others, only one count was edited.
    """
    usual = resolve_coils(without(keys, "total_coils"))[1]
    if not math.isclose(keys["total_coils"], usual, rel_tol=_SAME):
        counts = {"total": keys["total_coils"], "active": keys["active_coils"], "implied": usual}
        raise SpringError(Message("coils.coils-contradict", **counts), "total_coils")


def _width_between_diameters(keys: Given) -> float | None:
    """Returns the wire's width that the three diameters agree on, if there is one."""
    outside, mean, inside = (as_tuple(keys[name]) for name in DIAMETER_KEYS)
    if not len(outside) == len(mean) == len(inside):
        return None
    widths = np.diff([inside, mean, outside], axis=0)
    noise = _SAME * max(outside)
    if np.ptp(widths) < noise < widths[0, 0]:
        return float(widths[0, 0])
    return None


def _figures_of(material: Material, keys: Given, wire: Wire) -> set[str]:
    """Returns the names of those moduli and strengths among the keys that are the material's own."""
    strength = material.strength_at(wire.equivalent_diameter)
    own = [
        ("shear_modulus", material.shear_modulus),
        ("elastic_modulus", material.elastic_modulus),
        ("tensile_strength", strength.value if strength else 0.0),
    ]
    if material.name in _FORMER_STRENGTHS:
        sizes, strengths = _FORMER_STRENGTHS[material.name]
        ksi = float(np.interp(math.log(wire.equivalent_diameter / INCH), np.log(sizes), strengths))
        own.append(("tensile_strength", 1000 * PSI * ksi))
    return {name for name, value in own if math.isclose(keys.get(name, 0.0), value, rel_tol=1e3 * _SAME)}


def _saved_material(keys: Given, wire: Wire) -> Material:
    """Returns the keys' material, or the one whose three figures they hold if its name was edited since."""
    material: Material = keys["material"]
    for saved in (material, *builtin_materials().values()):
        if len(_figures_of(saved, keys, wire)) == len(FIGURE_KEYS):
            if saved is not material:
                edited = Message("compression-keys.saved-figures", old=saved.name, new=material.name)
                warnings.warn(SpringWarning(edited), stacklevel=2)
            return saved
    return material
