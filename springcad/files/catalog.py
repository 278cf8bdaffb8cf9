"""Reading a catalogue of stock springs, for `stock.match`."""

import warnings
from collections.abc import Mapping
from dataclasses import replace

from springcad.core.errors import SpringWarning
from springcad.core.keys import by_name, quantity_key
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, Units
from springcad.files.table.rows import Table, some
from springcad.files.table.springs import TABLE_SPRING_KEYS, spring_keys
from springcad.files.text import AnyPath
from springcad.model.requirements import REQUIREMENT_KEYS
from springcad.model.resolve import missing_keys
from springcad.stock.stock_spring import StockSpring

_MAKERS_KEYS = by_name(
    replace(REQUIREMENT_KEYS["rate"], help="The maker's rate."),
    quantity_key("solid_length", "The maker's solid length.", LENGTH, 0.001, 100_000),
    quantity_key("max_load", "The greatest load that the maker allows.", FORCE, 1e-9, 1e9),
)


def read_catalog(
    path: AnyPath, *, units: Units | None = None, columns: Mapping[str, str] | None = None
) -> list[StockSpring]:
    """Every row, those that cannot be read with their `error`. `units` and `columns` are as for `Table`."""
    table = Table(path, TABLE_SPRING_KEYS | _MAKERS_KEYS, units, columns)
    given = {column.key: () for column in table.columns} | ({"active_coils": ()} if table.has("rate") else {})
    if missing := missing_keys(given):
        coils = Message("table.any-of", keys=["active_coils", "total_coils", "rate"])
        raise table.lacking(
            "table.no-column", [coils if k == "active_coils" else k for k in missing], missing[0]
        )
    stocks = [
        StockSpring(
            row.part or row.name or f"row {row.number}",
            spring_keys(row.values),
            **{name: row.values.get(name) for name in _MAKERS_KEYS},
            row=row.number,
            error=row.error,
        )
        for row in table
    ]
    for key, default in (("material", "music-wire"), ("ends", "closed-ground")):
        if blank := [str(stock.row) for stock in stocks if key not in stock.keys and not stock.error]:
            code = "catalog.assumed-in-rows" if table.has(key) else "catalog.assumed-for-all"
            assumption = Message(code, path=path, key=key, default=default, rows=some(blank))
            warnings.warn(SpringWarning(assumption), stacklevel=2)
    return stocks
