"""Stock springs that are built and compared one by one. It suits a kind whose rules are cheap to run."""

import math
from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

import numpy as np

from springcad.checks.duty import Ranking
from springcad.checks.findings import Finding, Level
from springcad.checks.rule import Rule, unchecked
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.progress import report_progress
from springcad.files.table.blocks import TableRow, place_of
from springcad.files.table.springs import (
    AnyReport,
    AnyRequirements,
    Catalogs,
    Screened,
    Stock,
    Unusable,
)

AnyCase = Any

_WORST_MISS = 10.0
_FAR_OFF = 1.0  # a miss of the loads beyond which the other rules add nothing to know


@dataclass(frozen=True)
class ListedStock(Stock):
    """`keys` are those of `[spring]`, parsed. `assumptions` were made in reading the row."""

    ASSUMED: ClassVar[Mapping[str, object]]  # the defaults that a note names
    # The figures that a requirement cannot be shown to be met without.
    RESTS_ON: ClassVar[Mapping[str, Sequence[str]]]

    part: str
    keys: Json = field(default_factory=dict)
    row: int | None = None
    error: Message | str | None = None
    assumptions: tuple[Message | str, ...] = ()
    doubts: tuple[Message | str, ...] = ()  # about figures of the row that disagree
    sideways: bool = False

    @classmethod
    def of(cls, row: TableRow) -> Self:
        """Return the stock spring of a row, with an `error` if the row makes none."""
        part = row.part or row.name or str(place_of(row.number, row.sideways))
        stock = cls(part, {}, row.number, row.error, row.notes, row.doubts, row.sideways)
        if row.error:
            return stock
        try:
            return stock.with_values(row.values)
        except SpringError as error:
            return replace(stock, error=error.message)

    @abstractmethod
    def with_values(self, values: Given) -> Self:
        """Return this stock spring with the keys and the maker's figures that its row gives."""

    @abstractmethod
    def case(self, required: AnyRequirements) -> AnyCase:
        """Return the spring at work, with what its maker answers for."""

    def notes(self, required: AnyRequirements) -> Iterator[Finding]:
        """Yield findings on what the catalogue leaves open, on figures that disagree, and on assumptions."""
        for key in self.unlisted_for(required):
            yield unchecked("stock-unlisted", Message("stock.not-listed", key=key))
        for doubt in self.doubts:
            yield Finding("stock-figures", Level.WARNING, doubt)
        for key, default in self.ASSUMED.items():
            if self.only_assumes(key):
                yield Finding(
                    "stock-assumed", Level.INFO, Message("catalog.assumed", key=key, default=default)
                )
        for note in self.assumptions:
            yield Finding("stock-assumed", Level.INFO, note)

    def unlisted_for(self, required: AnyRequirements) -> list[str]:
        """Return the figures that a requirement rests on, and that the catalogue does not give."""
        asked = [name for name in self.RESTS_ON if getattr(required, name) not in (None, ())]
        needed = dict.fromkeys(key for name in asked for key in self.RESTS_ON[name])
        return list(filter(self.only_assumes, needed))

    def lists(self, *keys: str) -> bool:
        return any(key in self.keys for key in keys)


class ListedCatalogs(Catalogs):
    """Judges each row by the kind's own `rules`. Of these, `aims` give a miss of a load or of the rate."""

    rules: ClassVar[Sequence[Rule[Any]]]
    aims: ClassVar[Sequence[Rule[Any]]]

    def screen(self, stocks: Iterable[Stock], required: AnyRequirements) -> tuple[list[Screened], Unusable]:
        listed = [stock for stock in stocks if isinstance(stock, ListedStock)]
        screened = []
        unusable: Unusable = []
        for done, stock in enumerate(listed):
            report_progress(done, len(listed))
            try:
                screened.append(self._screened(stock, required))
            except SpringError as error:
                unusable.append((stock, error.message))
        return screened, unusable

    def deviation(self, report: AnyReport) -> float:
        return self._deviation(report.case)

    def ranked_figure(self, report: AnyReport) -> float:
        ranking = report.requirements.rank_by
        if ranking is Ranking.STRESS:
            return 1 / (report.stress_margin or math.nan)
        if ranking is Ranking.SOLID_LENGTH:
            return report.figures.body_length
        return report.figures.mass or math.nan

    def _screened(self, stock: ListedStock, required: AnyRequirements) -> Screened:
        case = stock.case(required)
        miss, is_shown = _miss_of(self.aims, case)
        if miss < _FAR_OFF:
            miss, is_shown = _miss_of([rule for rule in self.rules if rule.can_fail], case)
        spring = case.springs
        known = {"material": spring.material, "mean_diameter": spring.mean_diameter}
        is_unproven = not is_shown or bool(stock.unlisted_for(required))
        volume = float(case.wire.area * case.wire_length)
        return Screened(miss, is_unproven, self._deviation(case), volume, known, stock)

    def _deviation(self, case: AnyCase) -> float:
        misses = [found for rule in self.aims for found in rule.compare(case)]
        return float(max((found.value / abs(found.aim) for found in misses if found.aim), default=0.0))


def among(values: Given, keys: Collection[str]) -> Json:
    """Return those of a row's values that have one of these keys."""
    return {name: value for name, value in values.items() if name in keys}


def rounded_figures(figures: object, names: Iterable[str]) -> Json:
    """Return these figures of a spring to six digits, for its line of the results."""
    values = {name: getattr(figures, name) for name in names}
    return {name: value and float(f"{value:.6g}") for name, value in values.items()}


def _miss_of(rules: Iterable[Rule[Any]], case: AnyCase) -> tuple[float, bool]:
    """Return the sum of the shares by which limits are passed, and whether every duty is shown to be met."""
    comparisons = [found for rule in rules for found in rule.compare(case)]
    miss = sum(np.fmin(found.miss(), _WORST_MISS) for found in comparisons)
    return float(miss), all(found.is_shown for found in comparisons)
