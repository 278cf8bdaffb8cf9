"""A catalogue of compression springs, as `match` reads and compares it."""

from collections.abc import Iterable
from types import MappingProxyType

from springcad.compression.candidates.ranking import ranked_figure
from springcad.compression.keys.changes import essential
from springcad.compression.keys.requirements import Requirements
from springcad.compression.keys.resolve import missing_keys
from springcad.compression.keys.spring_keys import COIL_KEYS, COIL_SOURCES
from springcad.compression.mechanics.figures import analyze
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring
from springcad.compression.table import listing
from springcad.compression.table.close_wound import with_extension_springs_marked
from springcad.compression.table.columns import compression_table
from springcad.compression.table.screen import deviation, screen
from springcad.compression.table.springs import missing_columns
from springcad.compression.table.stock_spring import ASSUMED, StockSpring
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, RATE
from springcad.files.table.blocks import TableRow
from springcad.files.table.rows import Table
from springcad.files.table.springs import Catalogs, Replacement, Screened, Stock, Unusable, plain_figure
from springcad.wire.keys import DIAMETER_KEYS
from springcad.wire.resolving import as_tuple


class CompressionCatalogs(Catalogs):
    table = compression_table(listing.CATALOG_KEYS)
    assumed = MappingProxyType(ASSUMED)
    shape_keys = ("side_ratio", "taper")
    shown_dimensions = (LENGTH, FORCE, RATE)

    def require_columns(self, table: Table) -> None:
        missing = missing_columns(table)
        if table.has("max_load") and table.has("min_length", "max_deflection"):
            missing = [key for key in missing if key != "active_coils"]
        if missing:
            coils = Message("compression-table.any-of", keys=[*COIL_KEYS, *listing.COIL_SOURCES])
            wanted = [coils if key == "active_coils" else key for key in missing]
            raise table.lacking("table.no-column", wanted, missing[0])

    def marked(self, rows: list[TableRow]) -> list[TableRow]:
        return with_extension_springs_marked(rows)

    def stock_spring(self, row: TableRow) -> StockSpring:
        return listing.stock_spring(row)

    def essential(self, keys: Given) -> Given:
        return essential(keys)

    def replacement(self, keys: Given, required: Requirements) -> Replacement | None:
        if missing_keys(keys):
            return None
        if required.loads or required.rate:
            return Replacement(_keys_of_size(keys), True, {}, {})
        spring = Spring(**keys)
        same_size = {"outside_diameter": spring.outside_diameter, "free_length": spring.free_length}
        same_rate = {"rate": analyze(spring).rate * (required.quantity or 1)}
        return Replacement(_keys_of_size(keys), False, same_size, same_rate)

    def screen(self, stocks: Iterable[Stock], required: Requirements) -> tuple[list[Screened], Unusable]:
        return screen([stock for stock in stocks if isinstance(stock, StockSpring)], required)

    def deviation(self, report: Report) -> float:
        return float(deviation(report.case))

    def ranked_figure(self, report: Report) -> float:
        return float(ranked_figure(report.case))

    def cells(self, stock: Stock, report: Report) -> dict[str, str]:
        assert isinstance(stock, StockSpring)
        spring = report.spring
        sides = [spring.wire.width] if spring.wire.is_round else [spring.wire.width, spring.wire.thickness]
        points = [
            Message(
                "catalog.at", load=plain_figure(point.load, FORCE), place=plain_figure(point.length, LENGTH)
            )
            for point in report.working_points
        ]
        return {
            "catalog.wire": " x ".join(plain_figure(side, LENGTH) for side in sides),
            "catalog.outside": ":".join(
                plain_figure(one, LENGTH) for one in as_tuple(spring.outside_diameter)
            ),
            "catalog.free": plain_figure(spring.free_length, LENGTH),
            "compression-catalog.solid": plain_figure(
                stock.solid_length or report.figures.solid_length, LENGTH
            ),
            "catalog.rate": plain_figure(report.figures.rate, RATE),
            "catalog.loads": ", ".join(map(str, points)),
        }


def _keys_of_size(keys: Given) -> list[str]:
    """Return the keys that make the spring complete, and the moduli, for which its rate stands."""
    in_place_of_a_count = [name for name in COIL_SOURCES if name in keys and not keys.keys() & COIL_KEYS]
    twins = (*DIAMETER_KEYS, *COIL_KEYS, *in_place_of_a_count[:1], "shear_modulus", "elastic_modulus")
    return [name for name in keys if name in twins or missing_keys(_without(keys, name))]


def _without(keys: Given, name: str) -> Given:
    return {other: value for other, value in keys.items() if other != name}


CATALOGS = CompressionCatalogs()
