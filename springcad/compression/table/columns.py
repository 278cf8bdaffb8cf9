"""The headers of compression springs whose meaning depends on the other columns."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from springcad.compression.keys.spring_keys import COIL_KEYS, COIL_SOURCES
from springcad.compression.table.keys import CONE_KEYS, LOAD_NUMBERS
from springcad.core.keys import Key
from springcad.core.languages import squeeze
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH
from springcad.files.table.cells import AT, is_figure, is_words, text_of
from springcad.files.table.columns import (
    SOME_DIAMETER,
    Column,
    ambiguous,
    cell_at,
    has_wire,
    holding,
    renamed,
    settle_identifier,
    settle_letter_d,
    settle_wire,
)
from springcad.files.table.figures import is_bare, unit_of
from springcad.files.table.kind import Rows, TableKind
from springcad.files.table.meanings import readings_of
from springcad.wire.keys import DIAMETER_KEYS

# Stand-ins for a key, until the other columns settle it.
_SOME_END_DIAMETER = "end diameter?"
_SOME_LENGTH = "length?"
_SOME_DEFLECTION = "deflection?"
_SOME_TOLERANCE = "tolerance?"

_DIMENSIONS = dict.fromkeys((_SOME_END_DIAMETER, _SOME_LENGTH, _SOME_DEFLECTION, "pitch_zones"), LENGTH)
_DIAMETERS = (*DIAMETER_KEYS, *CONE_KEYS)
_LOADS = [f"load_{number}" for number in LOAD_NUMBERS]
_SAMPLED_ROWS = 50


def compression_table(keys: Mapping[str, Key]) -> TableKind:
    """Return what the reader must know of a table of compression springs that may have these keys."""
    return TableKind(
        name="compression",
        keys=keys,
        header_words=Path(__file__).with_name("headers.toml"),
        dimensions=_DIMENSIONS | ({"loads": FORCE, _SOME_TOLERANCE: FORCE} if "loads" in keys else {}),
        settle=lambda columns, rows: _settle(columns, rows, takes_loads="loads" in keys),
        require_settled=_require_settled,
        dispensable=(
            "pitch",
            "min_length",
            "max_deflection",
            "installed_load",
            "squareness",
            "least_load",
            "most_load",
        ),
    )


def _settle(columns: list[Column], rows: Rows, takes_loads: bool) -> tuple[list[Column], list[Message]]:
    inferred: list[Message] = []
    columns = settle_identifier(columns, _DIAMETERS)
    columns = settle_wire(columns, inferred)
    columns = _settle_cone(columns, inferred)
    columns = settle_letter_d(columns, _DIAMETERS)
    columns = _settle_end_coils(columns, rows)
    if takes_loads:
        columns = _settle_repeated_loads(columns)
        columns = _settle_placed_loads(columns, rows)
        columns = _settle_requirements(columns, rows, inferred)
    columns = _settle_lengths(columns, rows)
    columns = _settle_load_range(columns)
    columns = _settle_tolerance(columns)
    return _settle_bore(columns), inferred


def _require_settled(columns: list[Column]) -> None:
    """Refuse a vague header whose figure no other column gives, or tells the meaning of."""
    open_diameters = [] if has_wire(columns) else ["wire_diameter"]
    if not holding(columns, *_DIAMETERS):
        open_diameters += DIAMETER_KEYS
    tells_coils = holding(columns, *COIL_KEYS, *COIL_SOURCES, *_LOADS, "loads", "installed_load", "max_load")
    meanings = {
        SOME_DIAMETER: open_diameters,
        _SOME_END_DIAMETER: [] if holding(columns, *CONE_KEYS) else list(CONE_KEYS),
        "coils": [] if tells_coils else list(COIL_KEYS),
        _SOME_LENGTH: [] if holding(columns, "free_length") else ["free_length", "length_1"],
        "bore": [] if holding(columns, *_DIAMETERS) else ["inside_diameter", "hole_diameter"],
    }
    for stand_in, keys in meanings.items():
        vague = [column for column in holding(columns, stand_in) if not column.at]
        if keys and vague:
            raise ambiguous(vague, keys)


def _settle_cone(columns: list[Column], inferred: list[Message]) -> list[Column]:
    """Return the columns, with two marked diameters, such as "OD (A)" and "OD (B)", as a cone's."""
    for name in DIAMETER_KEYS:
        pair = holding(columns, name)
        if len(pair) == 2 and all(column.mark for column in pair) and pair[0].mark != pair[1].mark:
            bottom, top = pair
            inferred.append(Message("table.cone", bottom=bottom.header, top=top.header))
            columns = renamed(columns, [bottom], f"bottom_{name}")
            columns = renamed(columns, [top], f"top_{name}")
    return columns


def _settle_end_coils(columns: list[Column], rows: Rows) -> list[Column]:
    """Return the columns, with "Closed coils" in doubt: makers count both ends, and our key one."""
    for column in holding(columns, "ends"):  # "End coils" may head their kind or their number
        cells = [cell_at(cells, column) for cells in rows[:_SAMPLED_ROWS]]
        is_count = any(map(is_figure, cells)) and not any(map(is_words, cells))
        if is_count and any("coil" in words for words in readings_of(column.header)):
            columns = renamed(columns, [column], "inactive_coils")
    worded = [
        column
        for column in holding(columns, "closed_coils")
        if squeeze(column.header) == "closedcoils" and "_" not in column.header and not column.by_hand
    ]
    return renamed(columns, worded, "closed_end_coils")


def _settle_requirements(columns: list[Column], rows: Rows, inferred: list[Message]) -> list[Column]:
    """Return the columns without a parts list's "Quantity", and warn of a squareness without its unit."""
    worded = [column for column in columns if column.header != column.key and not column.by_hand]
    for column in holding(worded, "squareness"):
        if not column.unit and any(is_bare(cell_at(cells, column)) for cells in rows):
            inferred.append(Message("table.squareness-in-degrees", header=column.header))
    counts = holding(worded, "quantity")
    inferred += [Message("table.quantity-not-used", header=column.header) for column in counts]
    return renamed(columns, counts, "")


def _settle_repeated_loads(columns: list[Column]) -> list[Column]:
    """Return the columns, with those like "Load, Length, Load, Length" as one load after the other."""
    loads = [column for column in holding(columns, "load_1") if not column.at]
    if len({column.header for column in loads}) != 1 or len(loads) == 1 or holding(columns, *_LOADS[1:]):
        return columns
    places = {
        "length": holding(columns, _SOME_LENGTH, "length_1"),
        "deflection": holding(columns, _SOME_DEFLECTION),
    }
    for name, repeated in {"load": loads, **places}.items():
        for number, column in zip(
            LOAD_NUMBERS, repeated if len(repeated) == len(loads) else (), strict=False
        ):
            columns = renamed(columns, [column], f"{name}_{number}")
    return columns


def _settle_load_range(columns: list[Column]) -> list[Column]:
    """Return the columns without a least and a greatest load, unless they are a range at a length."""
    ends = holding(columns, "least_load", "most_load")
    placed = [column for column in ends if unit_of(column.at) in LENGTH.factors]
    if placed and not holding(columns, "load_1"):
        return [replace(c, template=f"{{}} @ {_place(c)}", at="") if c in placed else c for c in columns]
    is_range = holding(ends, "least_load") and holding(columns, "length_1", "deflection_1")
    if is_range and not holding(columns, "load_1"):
        return columns
    return renamed(
        columns, [column for column in ends if column.header != column.key and not column.by_hand], ""
    )


def _settle_placed_loads(columns: list[Column], rows: Rows) -> list[Column]:
    """Return the columns, with each like "Load at 30 mm" or "Length at 100 N" as a load of its own."""
    lengths = [f"length_{number}" for number in LOAD_NUMBERS]
    for key, load in zip(lengths, _LOADS, strict=True):  # "Load @ length", over cells like "75 @ 1.7"
        whole = [column for column in holding(columns, key) if _has_places(column, rows)]
        columns = renamed(columns, whole, load)
    templates = {column: _template(column) for column in columns}
    taken = {column.key for column in columns if not templates[column]}
    free = [key for key, length in zip(_LOADS, lengths, strict=True) if not taken & {key, length}]
    keys = dict(zip(dict.fromkeys(filter(None, templates.values())), free, strict=False))
    return [
        replace(column, key=keys[templates[column]], template=templates[column], at="")
        if templates[column] in keys
        else column
        for column in columns
    ]


def _template(column: Column) -> str:
    """Return the text of a load, with {} for the cell, if the header gives the rest of it; or else ""."""
    unit = unit_of(column.at)
    place = _place(column)
    if unit in LENGTH.factors and column.key in (*_LOADS, "installed_load"):
        return f"{{}} @ {place}"
    if unit in FORCE.factors and column.key in (_SOME_LENGTH, "length_1", "length_2", "length_3"):
        return f"{place} @ {{}}"
    if unit in FORCE.factors and column.key == _SOME_DEFLECTION:
        return f"{place} @ {{}} deflection"
    return ""


def _place(column: Column) -> str:
    """Return the place that a header names, without braces, which a template would take for its own."""
    return column.at.replace("{", "(").replace("}", ")")


def _settle_tolerance(columns: list[Column]) -> list[Column]:
    """Return the columns, with a plain tolerance as that of the only load if it stands right after it."""
    own = holding(columns, "load_1", "length_1", "deflection_1")
    if not holding(own, "load_1") or holding(columns, "tolerance_1", *_LOADS[1:]):
        return columns
    after = [c for c in holding(columns, _SOME_TOLERANCE) if c.unit and c.index - 1 in {o.index for o in own}]
    return renamed(columns, after, "tolerance_1")


def _has_places(column: Column, rows: Rows) -> bool:
    return any(AT.search(text_of(cell_at(cells, column))) for cells in rows[:_SAMPLED_ROWS])


def _settle_lengths(columns: list[Column], rows: Rows) -> list[Column]:
    """Return the columns, with a plain length as that of a load without one, or as the free one."""
    lengths = [column for column in holding(columns, _SOME_LENGTH) if not column.at]
    has_free = holding(columns, "free_length")
    unplaced = [c for c in holding(columns, "load_1") if c.template == "{}" and not _has_places(c, rows)]
    unplaced += holding(columns, "least_load") if has_free else []
    if not unplaced or holding(columns, "length_1", "deflection_1"):
        return columns if has_free else renamed(columns, lengths, "free_length")
    deflections = [column for column in holding(columns, _SOME_DEFLECTION) if not column.at]
    if lengths and has_free:
        return renamed(columns, lengths, "length_1")
    if deflections:
        return _settle_lengths(renamed(columns, deflections, "deflection_1"), rows)
    return columns


def _settle_bore(columns: list[Column]) -> list[Column]:
    """Return the columns, with a bore as the hole or the inside diameter if the others tell which."""
    bores = holding(columns, "bore")
    if holding(columns, "hole_diameter"):
        return renamed(columns, bores, "inside_diameter")
    has_coils = holding(columns, *COIL_KEYS, *COIL_SOURCES, "coils", "max_load")
    lacks_only_diameter = has_wire(columns) and holding(columns, "free_length") and has_coils
    is_placed = holding(columns, "rod_diameter") or not lacks_only_diameter
    if is_placed and not holding(columns, *_DIAMETERS):
        return renamed(columns, bores, "hole_diameter")
    return columns
