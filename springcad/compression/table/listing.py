"""From a catalogue's row to a stock spring, with the figures that its maker lists."""

from dataclasses import replace

from springcad.compression.keys.requirements import REQUIREMENT_KEYS
from springcad.compression.keys.resolve import between_hole_and_rod
from springcad.compression.keys.spring_keys import COIL_KEYS, SPRING_KEYS
from springcad.compression.table.keys import TABLE_SPRING_KEYS
from springcad.compression.table.springs import spring_keys, wire_width, with_bore_settled
from springcad.compression.table.stock_spring import StockSpring
from springcad.core.errors import SpringError
from springcad.core.keys import by_name, length_key, quantity_key
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.ranges import Side
from springcad.core.units import FORCE
from springcad.files.table.blocks import TableRow, place_of
from springcad.files.table.kind import LABEL_KEYS
from springcad.files.table.values import agree

_MAKERS_KEYS = by_name(
    replace(REQUIREMENT_KEYS["rate"], help="The maker's rate."),
    SPRING_KEYS["pitch"],
    length_key("solid_length", "The maker's solid length.", side=Side.MOST),
    quantity_key("max_load", "The greatest load that the maker allows.", FORCE, 1e-9, 1e9),
    length_key("min_length", "The least working length that the maker allows."),
    length_key("hole_diameter", "The hole that the maker lists it for.", side=Side.LEAST),
    length_key("rod_diameter", "The rod that the maker lists it for.", 0, side=Side.MOST),
)
CATALOG_KEYS = (
    LABEL_KEYS
    | TABLE_SPRING_KEYS
    | _MAKERS_KEYS
    | by_name(length_key("max_deflection", "The greatest deflection that the maker allows."))
)

COIL_SOURCES = ("rate", "pitch", "solid_length")  # a maker stands by the rate above all


def stock_spring(row: TableRow) -> StockSpring:
    """Return the stock spring of a row, with an `error` if the row makes none."""
    part = row.part or row.name or str(place_of(row.number, row.sideways))
    stock = StockSpring(part, {}, row=row.number, error=row.error, sideways=row.sideways)
    try:
        values, bore_notes = with_bore_settled(row.values)
        notes = [*row.notes, *bore_notes, *_add_least_length(values), *_add_rate(values)]
        keys, coil_notes, coil_doubts = spring_keys(values, COIL_SOURCES)
        notes += [*coil_notes, *_centre_between_guides(keys, values)]
    except SpringError as error:
        return replace(stock, error=error.message)
    makers: Json = {name: values.get(name) or None for name in _MAKERS_KEYS}
    return replace(stock, keys=keys, assumptions=tuple(notes), doubts=(*row.doubts, *coil_doubts), **makers)


def _add_least_length(values: Json) -> list[Message]:
    """Turn a greatest deflection into a least length, keep the stricter, and return any note on it."""
    if "max_deflection" not in values or "free_length" not in values:
        return []
    deflection = values["max_deflection"]
    by_deflection = values["free_length"] - deflection
    if by_deflection <= 0:
        return [Message("compression-catalog.deflection-beyond-length", deflection=deflection)]
    listed = values.get("min_length", by_deflection)
    values["min_length"] = max(listed, by_deflection)
    if agree(listed, by_deflection) or agree(values["free_length"] - listed, deflection):
        return []
    return [Message("compression-catalog.two-least-lengths", listed=listed, by_deflection=by_deflection)]


def _add_rate(values: Json) -> list[Message]:
    """Derive a missing rate from the greatest load, unless the coils are counted, and return a note on it."""
    if values.keys() & {*COIL_KEYS, "rate"} or not values.keys() >= {"free_length", "min_length", "max_load"}:
        return []
    travel = values["free_length"] - values["min_length"]
    if travel <= 0:
        return []
    values["rate"] = values["max_load"] / travel
    return [Message("catalog.rate-from-load", rate=values["rate"], load=values["max_load"], travel=travel)]


def _centre_between_guides(keys: Json, values: Json) -> list[Message]:
    """Give a spring that is listed by its hole and rod the diameter between them, and return a note on it."""
    width = wire_width(keys)
    if not width:
        return []
    # Unlike a spring file, a catalogue leaves nothing to be designed, so round wire is centred too.
    as_die_spring = keys | {"wire_width": width}
    centred = between_hole_and_rod(as_die_spring, values.get("hole_diameter"), values.get("rod_diameter"))
    keys.update(centred)
    return [Message("compression-catalog.between", diameter=diameter) for diameter in centred.values()]
