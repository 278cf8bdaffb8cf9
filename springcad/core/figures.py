"""What the figures of any kind of spring are made of."""

import math
from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

import numpy as np

from springcad.core.arrays import Array, Real

_T = TypeVar("_T")
Typed = float | str
Several = Array | list[float] | list[str] | tuple[float | str, ...]


def known(figure: Real) -> float | None:
    """Returns the figure as a float, or None if it is NaN for want of data."""
    return None if math.isnan(figure) else float(figure)


class Figure(Generic[_T]):
    """An attribute that reads the figure of the same name from its owner's `response`, through `known`."""

    def __init__(self, doc: str) -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, figures: Any, owner: type) -> _T:
        if figures is None:
            return cast(_T, self)
        return cast(_T, known(getattr(figures.response, self.name)))


def each(figure: Callable[[object], Real], typed: object) -> Real:
    """Returns the figure for one typed value, or an array of it for several."""
    if isinstance(typed, np.ndarray) and not typed.ndim:
        typed = typed.item()
    if isinstance(typed, str) or not np.iterable(typed):
        return float(figure(typed))
    return np.array([each(figure, one) for one in typed])
