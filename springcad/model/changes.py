"""Changing some of a spring's keys, so that what follows from them changes too."""

import math
import warnings

import numpy as np

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.units import INCH, PSI
from springcad.model.materials import Material, builtin_materials
from springcad.model.resolve import (
    as_tuple,
    diameter_key,
    end_types,
    resolve_coils,
    resolve_wire,
    unusual_closed_coils,
)
from springcad.model.spring_keys import (
    CLOSED_KEYS,
    COIL_KEYS,
    COIL_SOURCES,
    DIAMETER_KEYS,
    END_DIAMETER_KEYS,
    FIGURE_KEYS,
    WIDTHS_OVER_MEAN,
)
from springcad.model.wire import Wire

# Keys that say the same thing another way: giving one displaces the others.
_RIVALS = {name: group for group in (DIAMETER_KEYS, (*COIL_KEYS, *COIL_SOURCES)) for name in group} | {
    "wire_diameter": ("wire_width", "wire_thickness", "corner_radius", "keystone"),
    "wire_width": ("wire_diameter",),
    "wire_thickness": ("wire_diameter",),
}
# Nobody types all of these, and `Spring.to_dict` always gives them.
_RESOLVED = {*DIAMETER_KEYS, *COIL_KEYS, "ends", "top_ends", "hand", "material", *FIGURE_KEYS[:2]}
# Tables that files of release 0.1.0 hold figures from: inches and ksi, joined on a logarithmic scale.
_FORMER_STRENGTHS = {"stainless-17-7ph": ((0.01, 0.4), (345, 245))}
_SAME = 1e-9  # files hold 12 digits


def override(keys: Given, changes: Given) -> Json:
    """`keys` with `changes` applied, so that a new mean diameter displaces an old outside one."""
    displaced = {
        rival for name, value in changes.items() if value is not None for rival in _RIVALS.get(name, ())
    }
    keys = essential(keys)
    if changes.keys() & {*COIL_KEYS, *COIL_SOURCES, *CLOSED_KEYS, "ends", "top_ends"}:
        keys = _with_one_count(keys)
    kept = {name: value for name, value in keys.items() if name not in displaced}
    merged = {name: value for name, value in {**kept, **changes}.items() if value is not None}
    if changes.keys() & {"ends", "top_ends"}:  # an end that is opened loses its closed coils
        bottom, top = end_types(merged)
        is_used = (bottom.closed or (top.closed and "top_closed_coils" not in merged), top.closed)
        for name, used in zip(CLOSED_KEYS, is_used, strict=True):
            if not used and name not in changes:
                merged.pop(name, None)
    old, new, width = (
        diameter_key(keys),
        diameter_key(merged),
        merged.get("wire_diameter") or merged.get("wire_width"),
    )
    if old and new and width:  # end diameters are of the kind of the diameter that is given
        for name in (merged.keys() & END_DIAMETER_KEYS) - changes.keys():
            merged[name] += (WIDTHS_OVER_MEAN[new] - WIDTHS_OVER_MEAN[old]) * width
    return merged


def _with_one_count(keys: Given) -> Given:
    """With the closed coils that two coil counts imply, in place of the total."""
    if not keys.keys() >= set(COIL_KEYS):
        return keys
    try:
        resolve_coils(keys)
    except SpringError:  # the change may be the one that mends it
        return keys
    return _without(keys, "total_coils", *CLOSED_KEYS) | unusual_closed_coils(keys)


def _without(keys: Given, *names: str) -> Json:
    return {name: value for name, value in keys.items() if name not in names and value != ()}


def essential(keys: Given) -> Given:
    """Keys that came from `Spring.to_dict`, without those that only follow from the others.

    What is left follows a change of wire, ends or material, as typed keys do. The change may have been made
    already, by editing the saved file. Any other keys are returned as they are.
    """
    width = keys.get("wire_diameter") or keys.get("wire_width")
    if not (keys.keys() >= _RESOLVED and width and ("wire_diameter" in keys or "wire_thickness" in keys)):
        return keys
    implied = ["total_coils", "top_ends"] if keys["top_ends"] is keys["ends"] else ["total_coils"]
    # Saved keys state unusual closed coils, so counts that imply others were edited, and only by half.
    usual = resolve_coils(_without(keys, "total_coils"))[1]
    if not math.isclose(keys["total_coils"], usual, rel_tol=_SAME):
        counts = {"total": keys["total_coils"], "active": keys["active_coils"], "implied": usual}
        raise SpringError(Message("spring.coils-contradict", **counts), "total_coils")
    wire = resolve_wire(keys, keys["material"])
    if saved_width := _width_between_diameters(keys):
        implied += DIAMETER_KEYS[1:]
        saved_wire = {"wire_diameter" if wire.is_round else "wire_width": saved_width}
        wire = resolve_wire({**keys, **saved_wire}, keys["material"])
    material = _saved_material(keys, wire)
    implied += _figures_of(material, keys, wire)
    if wire.keystone == material.traits.keystones:
        implied.append("keystone")
    return _without(keys, *implied)


def _width_between_diameters(keys: Given) -> float | None:
    """The wire's width that the three diameters agree on, if there is one."""
    outside, mean, inside = (as_tuple(keys[name]) for name in DIAMETER_KEYS)
    if not len(outside) == len(mean) == len(inside):
        return None
    widths = np.diff([inside, mean, outside], axis=0)
    return float(widths[0, 0]) if np.ptp(widths) < _SAME * max(outside) < widths[0, 0] else None


def _figures_of(material: Material, keys: Given, wire: Wire) -> set[str]:
    """Those of the moduli and the strength that are the material's own."""
    strength = material.strength_at(wire.equivalent_diameter)
    own = [("shear_modulus", material.shear_modulus), ("elastic_modulus", material.elastic_modulus)]
    own.append(("tensile_strength", strength.value if strength else 0.0))
    if former := _FORMER_STRENGTHS.get(material.name):
        sizes, strengths = former
        ksi = float(np.interp(math.log(wire.equivalent_diameter / INCH), np.log(sizes), strengths))
        own.append(("tensile_strength", 1000 * PSI * ksi))
    return {name for name, value in own if math.isclose(keys.get(name, 0.0), value, rel_tol=1e3 * _SAME)}


def _saved_material(keys: Given, wire: Wire) -> Material:
    """The keys' material, unless all three figures are another's: then its name was edited after saving."""
    material: Material = keys["material"]
    for saved in (material, *builtin_materials().values()):
        if len(_figures_of(saved, keys, wire)) == len(FIGURE_KEYS):
            if saved is not material:
                edited = Message("spring.saved-figures", old=saved.name, new=material.name)
                warnings.warn(SpringWarning(edited), stacklevel=2)
            return saved
    return material
