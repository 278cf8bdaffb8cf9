"""Arithmetic in a field, as FreeCAD's own fields take it: `40+5`, `(3 - 0.2) / 2`, `1 in + 2 mm`."""

import ast
import operator
import re
from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.quantities import split_quantity
from springcad.core.units import Dimension

_LONGEST = 100
# A fraction is one number, as in 1-1/2, unless it is itself a divisor.
_TERM = re.compile(
    r"(?P<number>(?<!/)(?<!/ )(?:\d+[ -])?\d+/\d+(?![\d.,])|[\d.,]+(?:[eE][-+]?\d+)?)"
    r" ?(?P<unit>(?:[^\W\d]|[°\"])(?:[^\W\d]|/(?=[^\W\d])|(?<=[mn])\^?2)*)?"
)
_DEVIATIONS = re.compile(r" \+[\d.,]+ -[\d.,]")
_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


class _Amount(NamedTuple):
    number: float
    power: int  # of the sum's unit; 0 for a number without one


class _BareSummand(Exception):
    """A number without a unit is added to one in another unit than the field's."""


def worked_out(text: str, dimension: Dimension, field_unit: str) -> str:
    """Return the result of a sum, in the first unit that it names. Any other text comes back as it is.

    `20+-1`, `20+0.2/-0.1` and `20 +0.2 -0.1` are no sums, but values with their tolerances.
    """
    terms = list(_TERM.finditer(text))
    if len(terms) < 2 or len(text) > _LONGEST or _DEVIATIONS.search(text):
        return text
    try:
        quantities = [split_quantity(term[0], "") for term in terms]
        unit = next((unit for _, unit in quantities if unit), "")
        amounts = {}
        for index, (number, own_unit) in enumerate(quantities):
            amounts[f"_{index}"] = _in_unit(number, own_unit, unit, dimension)
        names = iter(amounts)
        tree = ast.parse(_TERM.sub(lambda term: next(names), text).strip(), mode="eval")
        in_field_unit = not unit or dimension.from_unit(1, unit) == dimension.from_unit(1, field_unit)
        result = _amount(tree.body, amounts, in_field_unit)
    except _BareSummand:
        raise SpringError(Message("dialog.bare-summand", value=text, usual=field_unit, named=unit)) from None
    except (SpringError, SyntaxError, ValueError, KeyError, ArithmeticError):
        return text
    if result.power != bool(unit):  # an area, say
        return text
    return f"{result.number:.12g} {unit}".strip()


def _in_unit(number: float, own_unit: str, unit: str, dimension: Dimension) -> _Amount:
    if not own_unit:
        return _Amount(number, power=0)
    return _Amount(dimension.to_unit(dimension.from_unit(number, own_unit), unit), power=1)


def _amount(node: ast.expr, amounts: dict[str, _Amount], in_field_unit: bool) -> _Amount:
    if isinstance(node, ast.Name):
        return amounts[node.id]
    if not isinstance(node, ast.BinOp):
        raise ValueError(node)
    left = _amount(node.left, amounts, in_field_unit)
    right = _amount(node.right, amounts, in_field_unit)
    number = _OPERATORS[type(node.op)](left.number, right.number)
    if isinstance(node.op, ast.Mult):
        return _Amount(number, left.power + right.power)
    if isinstance(node.op, ast.Div):
        return _Amount(number, left.power - right.power)
    if left.power != right.power and {left.power, right.power} != {0, 1}:
        raise ValueError(node)
    if left.power != right.power and not in_field_unit:
        raise _BareSummand
    return _Amount(number, max(left.power, right.power))
