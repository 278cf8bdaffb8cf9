"""FreeCAD expressions for the dialog, which shows their effect without recomputing the document."""

import FreeCAD
from FreeCAD import DocumentObject

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.units import LENGTH, NUMBER, Dimension
from springcad_freecad.units import dimension_of, from_quantity

# What FreeCAD raises for a bad expression differs with the fault and the version.
_FAULTS = (RuntimeError, ValueError, TypeError, AttributeError, NameError, ArithmeticError, LookupError)


def set_formula(obj: DocumentObject, name: str, formula: str, dimension: Dimension) -> None:
    try:
        value = obj.evalExpression(formula) if formula else None
        if _suits(value, dimension):
            obj.setExpression(name, formula)
            return
    except _FAULTS as error:
        raise _error(formula, error) from None
    raise SpringError(Message("workbench.formula-wrong-kind", formula=formula, unit=dimension.unit()))


def apply_formulas(obj: DocumentObject) -> None:
    """Give the properties the values that a recompute would."""
    own = [(path.lstrip("."), text) for path, text in obj.ExpressionEngine]
    own = [(name, text) for name, text in own if name in obj.PropertiesList]
    for _ in own:  # they may depend on each other, in any order
        before = [getattr(obj, name) for name, _ in own]
        for name, text in own:
            try:
                value, now = obj.evalExpression(text), getattr(obj, name)
                if from_quantity(value) != from_quantity(now):
                    setattr(
                        obj, name, type(now)(from_quantity(value)) if type(now) in (int, float) else value
                    )
            except _FAULTS as error:
                raise _error(text, error) from None
        if before == [getattr(obj, name) for name, _ in own]:
            return


def _suits(value: object, dimension: Dimension) -> bool:
    """A bare number would be a force in mN or a stress in kPa, so only lengths may do without a unit."""
    if isinstance(value, FreeCAD.Units.Quantity) and value.Unit != FreeCAD.Units.Unit():
        return dimension_of(value) is dimension
    return isinstance(value, int | float | FreeCAD.Units.Quantity) and dimension in (NUMBER, LENGTH)


def _error(formula: str, error: Exception) -> SpringError:
    detail = error.args[0] if error.args else ""
    cause = str(detail.get("sErrMsg", "") if isinstance(detail, dict) else detail).strip().split("\n")[0]
    return SpringError(Message("workbench.formula-unusable", formula=formula, cause=cause.rstrip(".")))
