"""A spring's keys as tables have them: with makers' names for materials and ends, and rounded figures."""

import re
from dataclasses import replace

import numpy as np

from springcad.core.errors import SpringError
from springcad.core.keys import squash
from springcad.core.plain import Json
from springcad.core.units import Units
from springcad.files.table.rows import COLUMN_AGREEMENT
from springcad.model.ends import End, Ends
from springcad.model.materials import Material, find_material, parse_material
from springcad.model.resolve import as_tuple
from springcad.model.spring_keys import DIAMETER_KEYS, SPRING_KEYS

_MATERIAL_CODES = {"mw": "music-wire", "hd": "hard-drawn", "ot": "oil-tempered", "ss": "302", "sst": "302"}
_END_CODES = {"o": Ends.OPEN, "og": Ends.OPEN_GROUND, "c": Ends.CLOSED, "cg": Ends.CLOSED_GROUND}
# Words that leave the figures of the material next to them as they are.
_FILLER = re.compile(
    r"astm|aisi|din|en|(en)?10270-3|type|grade|spring|steel|wire|zinc|plated|zinc-plated|passivated|-"
)
_ANY_STAINLESS = re.compile(r"stainless( steel)?|sst?|a313")
_MOST_WORDS = 10


def _parse_material(value: object, key: str, units: Units) -> Material:
    """Also a name among others, as in "EN10270-3_1.4310" or "Zinc-plated music wire (ASTM A228)"."""
    if isinstance(value, float) and value.is_integer():
        value = f"{value:.0f}"
    try:
        return parse_material(value, key, units)
    except SpringError:
        text = re.sub(r"(?<=\b1),(?=4\d{3})", ".", str(value).lower())
        words = re.findall(r"[^\s_,;/()]+", text)
        named = _named_materials(words) if len(words) <= _MOST_WORDS else {}
        specific = {material for name, material in named.items() if not _ANY_STAINLESS.fullmatch(name)}
        chosen = specific or set(named.values())
        if len(chosen) != 1 or len({material.family for material in named.values()}) != 1:
            raise
        return chosen.pop()


def _named_materials(words: list[str]) -> dict[str, Material]:
    """The materials that runs of these words name; none if a word is left that might change the meaning."""
    named = {}
    while words:
        for count in range(len(words), 0, -1):
            name = " ".join(words[:count])
            try:
                named[name] = find_material(_MATERIAL_CODES.get(name, name))
                break
            except SpringError:
                continue
        else:
            if not _FILLER.fullmatch(words[0]):
                return {}
        words = words[count:]
    return named


def _parse_ends(value: object, key: str, units: Units) -> Ends:
    return _END_CODES.get(squash(str(value))) or SPRING_KEYS[key].parse(value, key, units)


TABLE_SPRING_KEYS = SPRING_KEYS | {
    name: replace(SPRING_KEYS[name], parse=parse)
    for name, parse in (("material", _parse_material), ("ends", _parse_ends), ("top_ends", _parse_ends))
}


def spring_keys(values: Json) -> Json:
    """The `[spring]` of a row, without diameters and coil counts that repeat another but for rounding."""
    keys = {name: value for name, value in values.items() if name in SPRING_KEYS}
    width = keys.get("wire_diameter") or keys.get("wire_width")
    means = {
        name: np.array(as_tuple(keys[name])) + step * width
        for name, step in zip(DIAMETER_KEYS, (-1, 0, 1), strict=True)
        if width and name in keys
    }
    for name in list(means)[1:]:
        first = next(iter(means.values()))
        if len(first) == len(means[name]) and (abs(means[name] - first) <= COLUMN_AGREEMENT * first).all():
            del keys[name]
    if "active_coils" in keys and "total_coils" in keys:
        ends = keys.get("ends", Ends.CLOSED_GROUND)
        inactive = sum(End.of(kind).inactive_coils for kind in (ends, keys.get("top_ends", ends)))
        if abs(keys["total_coils"] - inactive - keys["active_coils"]) <= 0.05:
            del keys["total_coils"]
    return keys
