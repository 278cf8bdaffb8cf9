"""Values with their limits and tolerances, as the sheet's fields word them."""

from springcad.core.messages import Message
from springcad.core.units import LENGTH, Dimension, Rounding, show, show_number
from springcad.report.sheet.numbers import number, quantity
from springcad.wire.resolving import as_tuple

Phrase = Message | str | None


def stated(code: str, value: float | None, dimension: Dimension, rounding: Rounding = "nearest") -> Phrase:
    """A phrase around a value, if there is one."""
    return None if value is None else Message(code, value=quantity(value, dimension, rounding))


def at_most(limit: float | None) -> Phrase:
    return stated("sheet.at-most", limit, LENGTH, "down")


def at_least(limit: float | None) -> Phrase:
    return stated("sheet.at-least", limit, LENGTH, "up")


def joined(*parts: Phrase, by: str = ", ") -> str:
    return by.join(str(part) for part in parts if part)


def toleranced(
    values: float | tuple[float, ...],
    dimension: Dimension,
    asked: float | None = None,
    usual: float | None = None,
) -> Phrase:
    """The makers' usual tolerance stands in brackets, since nobody asked for it."""
    text = " / ".join(number(value, dimension) for value in as_tuple(values))
    if asked:
        text += f" ± {number(asked, dimension, 'down')}"
    elif usual:
        digits = 2 if dimension is LENGTH else 3
        text += f" (± {show_number(dimension.to_unit(usual, dimension.unit()), digits)})"
    text += f" {dimension.unit()}"
    return Message("sheet.from-bottom", values=text) if len(as_tuple(values)) > 1 else text


def typed(value: float | None, dimension: Dimension) -> Phrase:
    return None if value is None else quantity(value, dimension)


def computed(value: float | None, dimension: Dimension, digits: int = 4) -> Phrase:
    return None if value is None else show(value, dimension, digits)
