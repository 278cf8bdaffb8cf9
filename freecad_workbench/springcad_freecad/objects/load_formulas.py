"""FreeCAD expressions for the required loads.

The requirements are stored as JSON, which takes no expression. So a figure of a load that has one gets a
property of its own, such as `Load1Force`, and each recompute copies its value into the JSON.
Saved documents hold these names: never change them.
"""

from collections.abc import Mapping

from FreeCAD import DocumentObject

from springcad.checks.loads import MAX_LOADS
from springcad.core.units import FORCE, LENGTH
from springcad_freecad.objects import formulas, keys
from springcad_freecad.objects.properties import expression
from springcad_freecad.resources import QT_TRANSLATE_NOOP

_GROUP = QT_TRANSLATE_NOOP("App::Property", "Spring loads")
_TOOLTIP = QT_TRANSLATE_NOOP("App::Property", "A figure of a required load that follows an expression")
_DIMENSIONS = {"force": FORCE, "tolerance": FORCE, "distance": LENGTH}
_PROPERTY_TYPES = {FORCE: "App::PropertyForce", LENGTH: "App::PropertyLength"}

Figure = tuple[int, str]  # a load's index in the list, and "force", "tolerance" or "distance"

_FIGURES: dict[str, Figure] = {
    f"Load{index + 1}{part.title()}": (index, part) for index in range(MAX_LOADS) for part in _DIMENSIONS
}


def _owner_of(obj: DocumentObject) -> DocumentObject:
    """Return the spring that holds the expressions. A Link's own copy follows its original."""
    return getattr(obj, "Source", None) or obj


def formulas_of(obj: DocumentObject) -> dict[Figure, str]:
    """Return the expression of each figure that has one."""
    owner = _owner_of(obj)
    texts = {figure: expression(owner, name) for name, figure in _properties(owner).items()}
    return {figure: text for figure, text in texts.items() if text}


def set_formulas(obj: DocumentObject, wanted: Mapping[Figure, str]) -> None:
    """Give these figures these expressions, and take them from all others."""
    owner = _owner_of(obj)
    for name, figure in _properties(owner).items():
        if figure not in wanted:
            owner.setExpression(name, None)
            owner.removeProperty(name)
    for name, figure in _FIGURES.items():
        if figure not in wanted:
            continue
        dimension = _DIMENSIONS[figure[1]]
        if name not in owner.PropertiesList:
            owner.addProperty(_PROPERTY_TYPES[dimension], name, _GROUP, _TOOLTIP)
        formulas.set_formula(owner, name, wanted[figure], dimension)
    formulas.apply_formulas(owner)


def store(obj: DocumentObject) -> None:
    """Copy the values of the loads' properties into the requirements. Bad ones raise SpringError."""
    driven = _properties(obj)
    if not driven:
        return
    typed = keys.typed_requirements(obj)
    loads = [dict(load) for load in typed.get("loads", ())]
    for name, (index, part) in driven.items():
        if index < len(loads):
            loads[index][_key_of(part, loads[index])] = keys.value_of(obj, name)
    if loads != typed.get("loads", []):
        keys.write_requirements(obj, typed | {"loads": loads})


def _properties(obj: DocumentObject) -> dict[str, Figure]:
    return {name: _FIGURES[name] for name in obj.PropertiesList if name in _FIGURES}


def _key_of(part: str, load: Mapping[str, float]) -> str:
    if part != "distance":
        return part
    if "deflection" in load:
        return "deflection"
    return "length"
