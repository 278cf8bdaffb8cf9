"""A catalogue of stock springs: reading it, and finding in it the springs that meet requirements."""

import warnings
from collections.abc import Mapping
from dataclasses import replace

from springcad.core.declared import shows_keys_of
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import Given, by_name, length_key, quantity_key
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.quantities import parse_units
from springcad.core.threads import one_blas_thread
from springcad.core.units import FORCE, Units
from springcad.files.table.layout import LABEL_KEYS, Preview, TableLayout
from springcad.files.table.rows import Table, TableRow, some
from springcad.files.table.springs import (
    TABLE_SPRING_KEYS,
    missing_columns,
    spring_keys,
    wire_width,
)
from springcad.files.text import AnyPath
from springcad.model.requirements import REQUIREMENT_KEYS, Requirements, as_requirements
from springcad.model.resolve import between_hole_and_rod
from springcad.model.spring_keys import COIL_KEYS, SpringKeys
from springcad.stock import match as matching
from springcad.stock.match import Matches
from springcad.stock.stock_spring import ASSUMED, StockSpring

_MAKERS_KEYS = by_name(
    replace(REQUIREMENT_KEYS["rate"], help="The maker's rate."),
    length_key("solid_length", "The maker's solid length."),
    quantity_key("max_load", "The greatest load that the maker allows.", FORCE, 1e-9, 1e9),
    length_key("min_length", "The least working length that the maker allows."),
    length_key("max_deflection", "The greatest deflection that the maker allows."),
    length_key("hole_diameter", "The hole that the maker lists it for."),
    length_key("rod_diameter", "The rod that the maker lists it for.", 0),
)
CATALOG_KEYS = LABEL_KEYS | TABLE_SPRING_KEYS | _MAKERS_KEYS

_COIL_SOURCES = ("rate", "pitch", "solid_length")  # a maker stands by the rate above all
_CAUSES_SHOWN = 3


@shows_keys_of(SpringKeys)
def match(
    requirements: Requirements | Given,
    catalog: AnyPath,
    *,
    count: int = 10,
    part: str | None = None,
    units: str | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    **keys: object,
) -> Matches:
    """The `count` springs of a CSV or xlsx catalogue that best meet the requirements, and the near misses.

    `part` judges that one alone. `units` ("mm" or "in") is for columns that name none, `columns` maps
    headers to keys by hand, and `encoding` overrules the detected one. Keys of `[spring]` narrow the choice.
    """
    wanted = as_requirements(requirements)
    stocks = read_catalog(
        catalog, units=parse_units(units) if units else None, columns=columns, encoding=encoding
    )
    with one_blas_thread():
        if part:
            return _judge(wanted, matching.find_part(stocks, part), catalog, keys)
        found = matching.match(wanted, stocks, count=count, **keys)
    _report_unusable(found, catalog, len(stocks))
    return found


def read_catalog(
    path: AnyPath,
    *,
    units: Units | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> list[StockSpring]:
    """Every row, those that cannot be read with their `error`. The options are those of `Table`."""
    table = Table(path, CATALOG_KEYS, units, columns, encoding)
    missing = missing_columns(table)
    if table.has("max_load") and table.has("min_length", "max_deflection"):
        missing = [key for key in missing if key != "active_coils"]
    if missing:
        coils = Message("table.any-of", keys=[*COIL_KEYS, *_COIL_SOURCES])
        raise table.lacking(
            "table.no-column", [coils if key == "active_coils" else key for key in missing], missing[0]
        )
    if unused := table.not_used():
        warnings.warn(SpringWarning(Message("table.in-file", path=path, problem=unused)), stacklevel=2)
    stocks = list(map(_stock_spring, table))
    for key, default in ASSUMED.items():
        if blank := [stock.row for stock in stocks if key not in stock.keys and not stock.error]:
            code = "catalog.assumed-in-rows" if table.has(key) else "catalog.assumed-for-all"
            assumption = Message(code, path=path, key=key, default=default, rows=some(blank))
            warnings.warn(SpringWarning(assumption), stacklevel=2)
    return stocks


def preview_catalog(
    path: AnyPath, *, columns: Mapping[str, str] | None = None, encoding: str | None = None
) -> Preview:
    """What each column is read as, with its first cells, also where `read_catalog` refuses the headers."""
    return TableLayout(path, CATALOG_KEYS, columns, encoding).preview()


def _stock_spring(row: TableRow) -> StockSpring:
    stock = StockSpring(row.part or row.name or f"row {row.number}", {}, row=row.number, error=row.error)
    values, notes = dict(row.values), []
    free_length = values.get("free_length", 0.0)
    if 0 < values.get("max_deflection", 0) < free_length:
        values["min_length"] = max(values.get("min_length", 0), free_length - values["max_deflection"])
    travel = free_length - values.get("min_length", free_length)
    if travel > 0 and "max_load" in values and not any(key in values for key in (*COIL_KEYS, "rate")):
        values["rate"] = values["max_load"] / travel
        notes.append(
            Message("catalog.rate-from-load", rate=values["rate"], load=values["max_load"], travel=travel)
        )
    try:
        keys = spring_keys(values, _COIL_SOURCES)
        # Unlike a spring file, a catalogue leaves nothing to be designed, so round wire is centred too.
        as_die = keys | {"wire_width": width} if (width := wire_width(keys)) else keys
        if centred := between_hole_and_rod(as_die, values.get("hole_diameter"), values.get("rod_diameter")):
            keys |= centred
            notes.append(Message("catalog.between", diameter=centred["mean_diameter"]))
    except SpringError as error:
        return replace(stock, error=error.message)
    makers: Json = {name: values.get(name) or None for name in _MAKERS_KEYS if name != "max_deflection"}
    return replace(stock, keys=keys, assumptions=tuple(notes), **makers)


def _judge(wanted: Requirements, stock: StockSpring, path: AnyPath, keys: Given) -> Matches:
    try:
        one = matching.examine(wanted, stock, **keys)
    except SpringError as error:
        problem = Message("catalog.part", path=path, row=stock.row, part=stock.part, cause=error.message)
        raise SpringError(problem, error.key) from None
    return Matches([one], [], []) if one.report.ok else Matches([], [one], [])


def _report_unusable(found: Matches, path: AnyPath, rows: int) -> None:
    causes = [
        Message("catalog.row", row=stock.row, part=stock.part, cause=cause)
        for stock, cause in found.unusable[:_CAUSES_SHOWN]
    ]
    if len(found.unusable) == rows:
        raise SpringError(Message("catalog.no-usable-row", path=path, causes=causes))
    if causes:
        causes += [Message("catalog.more-causes")] if found.unusable[_CAUSES_SHOWN:] else []
        left_out = Message(
            "catalog.rows-left-out", path=path, count=len(found.unusable), rows=rows, causes=causes
        )
        warnings.warn(SpringWarning(left_out), stacklevel=3)
