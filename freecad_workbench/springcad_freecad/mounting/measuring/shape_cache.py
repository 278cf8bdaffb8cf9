"""Remembering what was worked out for a shape, wherever it is moved to."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Generic, TypeVar

import Part
from FreeCAD import Placement

Value = TypeVar("Value")
_MOST_SHAPES, _MOST_OF_A_KEY = 1000, 4


class ShapeCache(Generic[Value]):
    """An edit makes a new shape, and a move does not. So nothing here is ever out of date."""

    def __init__(self, work_out: Callable[[Part.Shape], Value]) -> None:
        self._work_out = work_out
        self._known: OrderedDict[int, list[tuple[Part.Shape, Value]]] = OrderedDict()

    def get(self, shape: Part.Shape) -> Value:
        """Return the value for this shape without its placement."""
        key = _key_of(shape)
        entries = self._known.setdefault(key, [])
        self._known.move_to_end(key)
        for known, value in entries:
            if known.isPartner(shape) and known.Orientation == shape.Orientation:
                return value
        unplaced = Part.Shape(shape)
        unplaced.Placement = Placement()
        value = self._work_out(unplaced)
        entries[:] = [*entries[-_MOST_OF_A_KEY:], (unplaced, value)]
        if len(self._known) > _MOST_SHAPES:
            self._known.popitem(last=False)
        return value


def _key_of(shape: Part.Shape) -> int:
    """A shape's own hash changes with its placement, but not that of what it is made of."""
    children = shape.childShapes(False, False)
    return children[0].hashCode() if children else 0
