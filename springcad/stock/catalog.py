"""A catalogue of stock springs: reading it, and finding in it the springs that meet requirements."""

import warnings
from collections.abc import Mapping

from springcad.compression.keys.requirements import Requirements, as_requirements
from springcad.compression.keys.spring_keys import COIL_KEYS, SpringKeys
from springcad.compression.table.close_wound import with_extension_springs_marked
from springcad.compression.table.columns import compression_table
from springcad.compression.table.springs import missing_columns
from springcad.core.declared import shows_keys_of
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.quantities import parse_units
from springcad.core.storage.text import AnyPath
from springcad.core.threads import one_blas_thread
from springcad.core.units import Units
from springcad.files.table.cells import some
from springcad.files.table.layout import Choices, Preview, TableLayout
from springcad.files.table.rows import Table
from springcad.files.table.worksheets import sheet_titles
from springcad.stock import match as matching
from springcad.stock.listing import CATALOG_KEYS, COIL_SOURCES, stock_spring
from springcad.stock.match import Matches
from springcad.stock.stock_spring import ASSUMED, StockSpring

__all__ = ["CATALOG_KEYS", "match", "preview_catalog", "read_catalog", "sheet_titles"]

CATALOG = compression_table(CATALOG_KEYS)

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
    sheet: str | int | None = None,
    **keys: object,
) -> Matches:
    """Return the `count` springs of a catalogue that best meet the requirements, and the near misses.

    `part` judges that one alone. `units` ("mm" or "in") is for columns that name none, `columns` maps
    headers to keys by hand, `encoding` overrules the detected one, and `sheet` is the title or the number of
    a workbook's sheet. Keys of `[spring]` narrow the choice.
    """
    wanted = as_requirements(requirements)
    system = parse_units(units) if units else None
    stocks = read_catalog(catalog, units=system, columns=columns, encoding=encoding, sheet=sheet)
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
    sheet: str | int | None = None,
) -> list[StockSpring]:
    """Return every row, those that cannot be read with their `error`. The options are those of `match`."""
    table = Table(path, CATALOG, units, Choices.of(columns, encoding, sheet))
    _require_columns(table)
    unused = table.not_used()
    if unused:
        warnings.warn(SpringWarning(Message("table.in-file", path=path, problem=unused)), stacklevel=2)
    stocks = list(map(stock_spring, with_extension_springs_marked(list(table))))
    for key, default in ASSUMED.items():
        blank = [stock.row for stock in stocks if key not in stock.keys and not stock.error]
        if blank:
            code = "catalog.assumed-in-rows" if table.has(key) else "catalog.assumed-for-all"
            assumption = Message(code, path=path, key=key, default=default, rows=some(blank))
            warnings.warn(SpringWarning(assumption), stacklevel=2)
    return stocks


def preview_catalog(
    path: AnyPath,
    *,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Preview:
    """Return what each column is read as, with its first cells, even if the headers would be refused."""
    return TableLayout(path, CATALOG, Choices.of(columns, encoding, sheet)).preview()


def _require_columns(table: Table) -> None:
    missing = missing_columns(table)
    if table.has("max_load") and table.has("min_length", "max_deflection"):
        missing = [key for key in missing if key != "active_coils"]
    if missing:
        coils = Message("table.any-of", keys=[*COIL_KEYS, *COIL_SOURCES])
        wanted = [coils if key == "active_coils" else key for key in missing]
        raise table.lacking("table.no-column", wanted, missing[0])


def _judge(wanted: Requirements, stock: StockSpring, path: AnyPath, keys: Given) -> Matches:
    try:
        one = matching.examine(wanted, stock, **keys)
    except SpringError as error:
        problem = Message("catalog.part", path=path, place=stock.place, part=stock.part, cause=error.message)
        raise SpringError(problem, error.key) from None
    if one.report.ok:
        return Matches([one], [], [])
    return Matches([], [one], [])


def _report_unusable(found: Matches, path: AnyPath, rows: int) -> None:
    causes = [
        Message("catalog.row", place=stock.place, part=stock.part, cause=cause)
        for stock, cause in found.unusable[:_CAUSES_SHOWN]
    ]
    if len(found.unusable) == rows:
        raise SpringError(Message("catalog.no-usable-row", path=path, causes=causes))
    if len(found.unusable) > _CAUSES_SHOWN:
        causes.append(Message("catalog.more-causes"))
    if causes:
        count = len(found.unusable)
        left_out = Message("catalog.rows-left-out", path=path, count=count, rows=rows, causes=causes)
        warnings.warn(SpringWarning(left_out), stacklevel=3)
