"""Worked steps: each formula, and the same with its numbers put in."""

import re
from typing import NamedTuple

from springcad.core.arrays import Real
from springcad.core.messages import Message
from springcad.core.units import NUMBER, Dimension, show, show_number

_SYMBOL = re.compile(r"[A-Za-z]\w*")


class Step(NamedTuple):
    """`numbers` is `formula` with values for its symbols, and empty for a figure found numerically."""

    title: str
    symbol: str
    formula: str
    numbers: str
    result: str


class Work:
    """The steps so far, and the value of every symbol. A step shows a result, and does not compute it."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._known: dict[str, tuple[float, Dimension]] = {}

    def let(self, dimension: Dimension, **values: Real) -> None:
        """Give symbols their values, without a step."""
        self._known |= {symbol: (float(value), dimension) for symbol, value in values.items()}

    def step(self, title: Message, equation: str, value: Real, dimension: Dimension = NUMBER) -> None:
        """Add a step such as "C = D / d"."""
        symbol, formula = equation.split(" = ")
        self._add(title, symbol, formula, _SYMBOL.sub(self._number, formula), value, dimension)

    def note(
        self, title: Message, symbol: str, how: Message, value: Real, dimension: Dimension = NUMBER
    ) -> None:
        """Add a step whose result has no formula, with words on `how` it was found."""
        self._add(title, symbol, str(how), "", value, dimension)

    def _add(
        self, title: Message, symbol: str, formula: str, numbers: str, value: Real, dimension: Dimension
    ) -> None:
        self.steps.append(Step(str(title), symbol, formula, numbers, show(float(value), dimension)))
        self.let(dimension, **{symbol: value})

    def _number(self, symbol: re.Match[str]) -> str:
        if symbol[0] not in self._known:
            return symbol[0]
        value, dimension = self._known[symbol[0]]
        digits = 8 if symbol[0].startswith("L") else 6  # lengths are subtracted from each other
        return show_number(dimension.to_unit(value, dimension.unit()), digits)
