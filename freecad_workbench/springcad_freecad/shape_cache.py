"""Remembering what was worked out for a shape, wherever it is moved to."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Generic, TypeVar

import Part
from FreeCAD import Placement

Value = TypeVar("Value")
_MOST_SHAPES = 1000


class ShapeCache(Generic[Value]):
    """An edit makes a new shape, and a move does not. So nothing here is ever out of date."""

    def __init__(self, work_out: Callable[[Part.Shape], Value]) -> None:
        self._work_out = work_out
        self._known: OrderedDict[int, tuple[Part.Shape, Value]] = OrderedDict()

    def get(self, shape: Part.Shape) -> Value:
        """Return the value for this shape without its placement."""
        unplaced = Part.Shape(shape)
        unplaced.Placement = Placement()
        key = _identity(unplaced)
        known = self._known.pop(key, None)
        if known is None or not known[0].isPartner(unplaced):
            known = (unplaced, self._work_out(unplaced))
        self._known[key] = known
        if len(self._known) > _MOST_SHAPES:
            self._known.popitem(last=False)
        return known[1]


def _identity(shape: Part.Shape) -> int:
    return shape.hashCode()
