"""The Goodman diagrams of EN 13906-1, and the cautious lines that are borrowed where it has none."""

import csv
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from springcad.core.arrays import ROUNDING, Array, Real
from springcad.core.messages import Message, sentences
from springcad.wire.fatigue.goodman import GoodmanLine

SHORTEST_LIFE = 1e5
# For each decade under a diagram's life, its line starts higher by this share. That is the least gain of
# steel in ODOP's table, from 36 to 39 %, and under half of that between the standard's own diagrams.
_GAIN_A_DECADE = 1 / 12

_BORROWED_SLOPE = 0.72  # just under the least of the diagrams for tempered wire
_BORROWED_CAP = 0.45  # of the tensile strength, as in the diagram for VDC
_LEAST_PEENING_GAIN = 1.19  # of all the diagrams
_GREATEST_PEENING_GAIN = 1.4
_SIZE_EXPONENT = 0.4  # with which the lines for hot-coiled bar fall
_FURTHEST_SIZE = 2.0  # times the thickest wire of a diagram
_HANDOVER = 0.1  # the share of that size over which its slope and cap give way to the borrowed ones


@dataclass(frozen=True)
class EnDiagram:
    """The diagram of a `name` in en13906_goodman.csv, for wire of a `diameter` (mm) and `strength` (MPa).

    `lender` names the wire that it was drawn for, if this is another one.
    """

    name: str
    diameter: Real
    strength: Real
    lender: str | None = None
    is_fitted: bool = False  # to a maker's catalogue, and not read from the standard

    @property
    def lives(self) -> list[float]:
        """The lives for which there are lines, rising, whether the wire is peened or not."""
        return sorted({SHORTEST_LIFE, *(life for _, life in _tables()[self.name])})

    def line(self, cycles: float, peened: bool) -> GoodmanLine:
        """Return the line for a life that lies within `lives`."""
        drawn = self._drawn_lives(peened) or self._drawn_lives(not peened)
        longer = next(life for life in drawn if life >= cycles)
        line = self._line_at(longer, peened)
        if cycles == longer:
            return line
        decades = math.log10(longer / cycles)
        if longer == drawn[0]:
            source = sentences(line.source, Message("lines.shorter-life"))
            return line._replace(at_zero=line.at_zero * (1 + _GAIN_A_DECADE * decades), source=source)
        shorter = drawn[drawn.index(longer) - 1]
        line = line.towards(self._line_at(shorter, peened), decades / math.log10(longer / shorter))
        return line._replace(source=sentences(line.source, Message("lines.between", cycles=shorter)))

    def _drawn_lives(self, peened: bool) -> list[float]:
        return sorted(life for is_peened, life in _tables()[self.name] if is_peened == peened)

    def _line_at(self, life: float, peened: bool) -> GoodmanLine:
        """Return the line at a drawn life. Its cap is no lower than that of any harsher case."""
        line = self._line_for_treatment(life, peened)
        cap = line.cap
        for other_peened, other_life in _tables()[self.name]:
            is_harsher = other_peened <= peened and other_life >= life
            if is_harsher and (other_peened, other_life) != (peened, life):
                cap = np.maximum(cap, self._line_for_wire(other_life, other_peened).cap)
        return line._replace(cap=cap)

    def _line_for_treatment(self, life: float, peened: bool) -> GoodmanLine:
        if (peened, life) in _tables()[self.name]:
            return self._line_for_wire(life, peened)
        other = self._line_for_wire(life, not peened)
        if peened:
            line = self._borrowed(other, Message("lines.peened", gain=_LEAST_PEENING_GAIN))
            return line._replace(at_zero=line.at_zero * _LEAST_PEENING_GAIN)
        line = self._borrowed(other, Message("lines.unpeened", gain=_GREATEST_PEENING_GAIN))
        return line._replace(
            at_zero=line.at_zero / _GREATEST_PEENING_GAIN, cap=np.minimum(line.cap, other.cap)
        )

    def _line_for_wire(self, life: float, peened: bool) -> GoodmanLine:
        line = self._line_for_size(life, peened)
        if self.lender is None:
            return line
        return self._borrowed(line, Message("lines.other-wire", lender=self.lender))

    def _line_for_size(self, life: float, peened: bool) -> GoodmanLine:
        sizes, *columns = _tables()[self.name][peened, life].T
        at_zero, cap, knee = (np.interp(self.diameter, sizes, column) for column in columns)
        source = Message("lines.catalogue") if self.is_fitted else Message("lines.en", cycles=life)
        line = GoodmanLine(at_zero, (cap - at_zero) / knee, cap, source)
        oversize = np.maximum(self.diameter / sizes[-1], 1)
        is_thicker = oversize > ROUNDING
        if not np.any(is_thicker):
            return line
        thick = self._borrowed(line, Message("lines.thick-wire", size=sizes[-1]))
        thick = thick._replace(cap=np.minimum(thick.cap, cap))
        line = line.towards(thick, np.minimum((oversize - 1) / _HANDOVER, 1))
        fall = np.where(oversize <= _FURTHEST_SIZE * ROUNDING, oversize**-_SIZE_EXPONENT, np.nan)
        return line._replace(at_zero=at_zero * fall, source=thick.source, borrowed=is_thicker)

    def _borrowed(self, line: GoodmanLine, reason: Message) -> GoodmanLine:
        slope = np.minimum(line.slope, _BORROWED_SLOPE)
        cap = _BORROWED_CAP * self.strength
        return GoodmanLine(line.at_zero, slope, cap, sentences(line.source, reason), borrowed=True)


@cache
def _tables() -> dict[str, dict[tuple[bool, float], Array]]:
    """Return by name, peening and life the rows of wire size, start, cap, and lower stress at the cap."""
    rows: dict[str, dict[tuple[bool, float], list[list[str]]]] = {}
    with (Path(__file__).parents[1] / "data" / "en13906_goodman.csv").open(
        encoding="utf-8", newline=""
    ) as file:
        for name, peened, cycles, *figures in list(csv.reader(file))[1:]:
            rows.setdefault(name, {}).setdefault((peened == "yes", float(cycles)), []).append(figures)
    tables = {}
    for name, lines in rows.items():
        tables[name] = {key: np.array(figures, dtype=float) for key, figures in lines.items()}
    return tables
