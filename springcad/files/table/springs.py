"""What a kind of spring hands to `batch` and to `match`, so that neither knows any kind."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from springcad.checks.findings import Finding
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.units import Dimension, show_number
from springcad.files.table.blocks import TableRow, place_of
from springcad.files.table.kind import TableKind
from springcad.files.table.rows import Table

# Each kind has classes of its own for these.
AnySpring = Any
AnyRequirements = Any
AnyReport = Any


class Reading(ABC):
    """One kind's way to read its tables for one command."""

    table: ClassVar[TableKind]

    @abstractmethod
    def require_columns(self, table: Table) -> None:
        """Refuse a table that lacks a column which every row needs."""

    def marked(self, rows: list[TableRow]) -> list[TableRow]:
        """Return the rows, with those that their figures show to be of another kind marked as such."""
        return rows

    def rows(self, table: Table) -> list[TableRow]:
        """Return the table's rows, unless it lacks columns or all of them are of another kind."""
        self.require_columns(table)
        rows = self.marked(list(table))
        if all(row.other_kind for row in rows):
            # Figures are too weak a sign to read the table as that kind unasked.
            refusal = table.of_other_kind(rows[0].error or "", rows[0].other_kind)
            raise SpringError(refusal.message, refusal.key)
        return rows


class RowSpring(NamedTuple):
    """A row as the keys of a spring file. `notes` say what was inferred, `doubts` what was assumed."""

    keys: Json
    required: Json
    notes: Sequence[Message] = ()
    doubts: Sequence[Message] = ()


class Families(Reading):
    """How a row becomes a spring to build, and what its line of the results holds."""

    aim_keys: ClassVar[Sequence[str]] = ("loads", "rate")  # from which an incomplete row is designed
    result_columns: ClassVar[Mapping[str, Dimension | None]]

    @abstractmethod
    def row_spring(self, values: Given) -> RowSpring: ...

    def compared(self, row: RowSpring, values: Given, report: AnyReport) -> RowSpring:
        """Return the row with remarks on listed figures that differ from its spring's, or refuse it."""
        return row

    @abstractmethod
    def result_values(self, report: AnyReport) -> Json:
        """Return the values of `result_columns`, in internal units. Text is worded in the current units."""


class Stock(ABC):
    """A catalogue's row. `keys` are those of `[spring]`, parsed, and `error` is why it could not be read."""

    part: str
    keys: Json
    row: int | None
    error: Message | str | None
    sideways: bool  # then `row` is the number of a column

    @property
    def place(self) -> Message:
        return place_of(self.row, self.sideways)

    @abstractmethod
    def only_assumes(self, key: str) -> bool:
        """Tell whether the spring has this key by default, and not from anything that the catalogue lists."""

    @abstractmethod
    def spring(self) -> AnySpring:
        """Return the spring, with the maker's figures."""

    @abstractmethod
    def judged(self, required: AnyRequirements) -> tuple[AnyReport, list[Finding]]:
        """Return the check with what the maker answers for, and more findings on the listed figures."""

    def has(self, key: str, spring: AnySpring, fixed: Given) -> object:
        """Return what the spring has for one of the `fixed` keys, or None if it has no such thing."""
        return getattr(spring, key)


class Screened(NamedTuple):
    """A quick judgement. `miss` adds up the shares by which limits are passed: with any, the check fails.

    `known` has keys of `[spring]` beside the row's own, as far as they were at hand.
    """

    miss: float
    is_unproven: bool
    deviation: float
    wire_volume: float
    known: Given
    stock: Stock


class Replacement(NamedTuple):
    """A complete spring among the keys of a match: the keys that make its size, and what stands for them."""

    sizes: list[str]
    is_by_duty: bool  # whether the requirements say what the replacement must do
    keys: Json  # or else these keys
    required: Json  # and these requirements do


Unusable = list[tuple[Stock, Message | str]]


class Catalogs(Reading):
    """How a row becomes a stock spring, and how such springs are compared."""

    assumed: ClassVar[Mapping[str, object]]  # the defaults that a warning names, where a catalogue is silent
    rated_key: ClassVar[str] = "rated_load"  # the requirement that each row has its own of
    shape_keys: ClassVar[Sequence[str]] = ()  # requirements that narrow a match as keys of `[spring]` do
    shown_dimensions: ClassVar[Sequence[Dimension]]  # of the figures in `cells`

    @abstractmethod
    def stock_spring(self, row: TableRow) -> Stock:
        """Return the stock spring of a row, with an `error` if the row makes none."""

    def essential(self, keys: Given) -> Given:
        """Return typed keys without those that only follow from the others."""
        return keys

    @abstractmethod
    def replacement(self, keys: Given, required: AnyRequirements) -> Replacement | None:
        """Return what to look for in place of a complete spring, or None if the keys are none."""

    @abstractmethod
    def screen(self, stocks: Iterable[Stock], required: AnyRequirements) -> tuple[list[Screened], Unusable]:
        """Return the rows that make a spring, and the others with their causes."""

    @abstractmethod
    def deviation(self, report: AnyReport) -> float:
        """Return the greatest share by which a load, the rate or the stroke is off the one required."""

    @abstractmethod
    def ranked_figure(self, report: AnyReport) -> float:
        """Return what `rank_by` wants the least of, or NaN if the spring lacks it."""

    @abstractmethod
    def cells(self, stock: Stock, report: AnyReport) -> dict[str, str]:
        """Return a match's cells after its part and its material, by the codes of their titles."""


def plain_figure(value: float, dimension: Dimension) -> str:
    """Return a figure in the current units, without the unit."""
    return show_number(dimension.to_unit(value, dimension.unit()))
