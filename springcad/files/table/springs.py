"""From a row's values to the keys of `[spring]`. Tables say more than is needed, and round it."""

from springcad.core.errors import SpringError
from springcad.core.keys import Given, Key, by_name, length_key, switch_key, text_key
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.files.table.cells import cell_word
from springcad.files.table.columns import CONE_KEYS
from springcad.files.table.rows import COLUMN_AGREEMENT, Table
from springcad.model import resolve
from springcad.model.ends import Ends
from springcad.model.spring_keys import DIAMETER_KEYS, SPRING_KEYS, WIDTHS_OVER_MEAN

TABLE_SPRING_KEYS: dict[str, Key] = dict(SPRING_KEYS) | by_name(
    *(
        length_key(key, f"The {name.replace('_', ' ')} of a cone's {end}.")
        for key, (end, name) in CONE_KEYS.items()
    ),
    switch_key("ground", "Whether the ends are ground."),
    text_key("wire_shape", "Round, square or rectangular."),
)
_COILS_ROUNDING = 0.05
_GROUND = {Ends.OPEN: Ends.OPEN_GROUND, Ends.CLOSED: Ends.CLOSED_GROUND}


def missing_columns(table: Table) -> list[str]:
    """The keys that no row can have."""
    given: Json = {column.key: () for column in table.columns}
    if table.has(*CONE_KEYS) or (table.has("hole_diameter") and table.has("rod_diameter")):
        given["mean_diameter"] = ()
    return resolve.missing_keys(given | ({"active_coils": ()} if table.has("rate") else {}))


def spring_keys(values: Given, coil_sources: tuple[str, ...]) -> Json:
    """The `[spring]` of a row, with one source of the coil count: a count, or the first of `coil_sources`.

    A listed pitch or solid length includes the maker's allowances, so it does not have to agree.
    """
    keys = {name: value for name, value in values.items() if name in SPRING_KEYS}
    if "ground" in values:
        keys["ends"] = _ends(keys.get("ends"), values["ground"])
    if "wire_diameter" in keys and (shape := cell_word(values.get("wire_shape", "round"))) != "round":
        if shape != "square":
            raise SpringError(Message("table.not-round", shape=values["wire_shape"]), "wire_diameter")
        keys["wire_width"] = keys["wire_thickness"] = keys.pop("wire_diameter")
    if width := wire_width(keys):
        _add_cone(keys, values, width)
        _drop_repeated_diameters(keys, width)
    if "active_coils" in keys and "total_coils" in keys:
        ends = resolve.end_pair({name: keys[name] for name in keys if name != "total_coils"}, width)
        if (
            abs(keys["total_coils"] - sum(e.inactive_coils for e in ends) - keys["active_coils"])
            <= _COILS_ROUNDING
        ):
            del keys["total_coils"]
    given = [name for name in coil_sources if name in values]
    for name in given if resolve.has_coil_count(keys) else given[1:]:
        keys.pop(name, None)
    return keys


def wire_width(keys: Given) -> float | None:
    return keys.get("wire_diameter") or keys.get("wire_width")


def _ends(listed: Ends | None, ground: bool) -> Ends:
    if listed in _GROUND.values() and not ground:
        raise SpringError(Message("table.ground", ends=listed), "ends")
    kind = listed or Ends.CLOSED
    return _GROUND.get(kind, kind) if ground else kind


def _add_cone(keys: Json, values: Given, width: float) -> None:
    """A plain diameter stands for the end that has no column. The ends may be of different kinds."""
    means = {
        end: values[key] - WIDTHS_OVER_MEAN[name] * width
        for key, (end, name) in reversed(CONE_KEYS.items())
        if key in values
    }
    if not means:
        return
    named = next(key for key in CONE_KEYS if key in values)
    plain = [
        keys.pop(name) - WIDTHS_OVER_MEAN[name] * width
        for name in DIAMETER_KEYS
        if isinstance(keys.get(name), float)
    ]
    if len(means) < 2 and not plain:
        raise SpringError(Message("table.one-end", key=named), named)
    kind = CONE_KEYS[named][1]
    ends = [
        round((means.get(end) or plain[0]) + WIDTHS_OVER_MEAN[kind] * width, 9) for end in ("bottom", "top")
    ]
    keys[kind] = SPRING_KEYS[kind].parse(ends, kind, "mm")


def _drop_repeated_diameters(keys: Json, width: float) -> None:
    given = [name for name in DIAMETER_KEYS if name in keys]
    first = resolve.as_tuple(keys[given[0]]) if given else ()
    for name in given[1:]:
        implied = [(d - WIDTHS_OVER_MEAN[given[0]] * width) for d in first]
        listed = [d - WIDTHS_OVER_MEAN[name] * width for d in resolve.as_tuple(keys[name])]
        if len(listed) == len(implied) and all(
            abs(a - b) <= COLUMN_AGREEMENT * b for a, b in zip(listed, implied, strict=True)
        ):
            del keys[name]
