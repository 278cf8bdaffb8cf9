"""Coordinate systems on a spring's seats, for assembly joints."""

from typing import Any

from FreeCAD import Placement

from springcad_freecad.properties import BETWEEN_FACES
from springcad_freecad.resources import translate

_KIND = "PartDesign::CoordinateSystem"
_NAMES = ("BottomSeat", "TopSeat")


def add_seat_datums(spring: Any) -> tuple[Any, Any]:
    """The datums at the bottom and the top seat, with Z along the spring; made if they are missing.

    They refer to no face, so they outlast any change. A spring that stands alone goes into a Part with them,
    which an assembly can then move as one.
    """
    import _PartDesign  # noqa: F401  (registers the type)

    alone = not spring.InList and spring.MapMode == "Deactivated" and spring.Compression != BETWEEN_FACES
    if alone:
        part = spring.Document.addObject("App::Part", "SpringPart")
        part.Label = translate("springcad", "{spring} with seats").format(spring=spring.Label)
        part.addObject(spring)
        if not any("Placement" in path for path, _ in spring.ExpressionEngine):
            part.Placement, spring.Placement = spring.Placement, Placement()
    bottom, top = (_find(spring, name) or _make(spring, name) for name in _NAMES)
    top.setExpression(".AttachmentOffset.Base.z", f"{spring.Name}.Length")
    spring.Document.recompute()
    return bottom, top


def _find(spring: Any, name: str) -> Any:
    return next((obj for obj in spring.InList if obj.TypeId == _KIND and obj.Name.startswith(name)), None)


def _make(spring: Any, name: str) -> Any:
    datum = spring.Document.addObject(_KIND, name)
    if container := spring.getParentGeoFeatureGroup():
        container.addObject(datum)
    setattr(datum, "AttachmentSupport" if hasattr(datum, "AttachmentSupport") else "Support", [(spring, "")])
    datum.MapMode = "ObjectXY"
    return datum
