"""Arithmetic in a field, as FreeCAD's own fields take it: `40+5`, `(3 - 0.2) / 2`, `1 in + 2 mm`."""

import ast
import operator
import re

from springcad.core.errors import SpringError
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


def worked_out(text: str, dimension: Dimension) -> str:
    """The result of a sum, in the first unit that it names. Any other text comes back as it is.

    `20+-1`, `20+0.2/-0.1` and `20 +0.2 -0.1` are no sums, but values with their tolerances.
    """
    terms = list(_TERM.finditer(text))
    if len(terms) < 2 or len(text) > _LONGEST or _DEVIATIONS.search(text):
        return text
    try:
        quantities = [split_quantity(term[0], "") for term in terms]
        unit = next((unit for _, unit in quantities if unit), "")
        numbers = iter(
            dimension.to_unit(dimension.from_unit(number, own), unit) if own else number
            for number, own in quantities
        )
        tree = ast.parse(_TERM.sub(lambda _: repr(next(numbers)), text).strip(), mode="eval")
        return f"{_value(tree.body):.12g} {unit}".strip()
    except (SpringError, SyntaxError, ValueError, KeyError, ArithmeticError):
        return text


def _value(node: ast.expr) -> float:
    if isinstance(node, ast.Constant) and isinstance(node.value, float):
        return node.value
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
        return _OPERATORS[type(node.op)](_value(node.left), _value(node.right))
    raise ValueError(node)
