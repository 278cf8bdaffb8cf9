"""Reading a catalogue of stock springs, for `calc.match`."""

import warnings
from collections.abc import Mapping
from dataclasses import replace

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import by_name, quantity_key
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
        named = ", ".join("active_coils, total_coils or rate" if k == "active_coils" else k for k in missing)
        raise SpringError(f"{path} has no column for {named}. {table.mapping_advice(missing[0])}", missing[0])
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
            lack = f"no {key} in row {some(blank)}" if table.has(key) else f"no column for {key}"
            warnings.warn(f"{path} has {lack}, so {default} is assumed.", SpringWarning, stacklevel=2)
    return stocks
