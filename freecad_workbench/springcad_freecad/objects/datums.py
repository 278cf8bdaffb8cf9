"""Coordinate systems on a spring's seats, for assembly joints."""

from FreeCAD import DocumentObject, Placement

from springcad_freecad.objects.properties import BETWEEN_FACES
from springcad_freecad.objects.tree import stand_in_tree
from springcad_freecad.resources import translate

_KIND = "PartDesign::CoordinateSystem"
_NAMES = ("BottomSeat", "TopSeat")


def add_seat_datums(spring: DocumentObject) -> tuple[DocumentObject, DocumentObject]:
    """The datums at the bottom and the top seat, with Z along the spring; made if they are missing.

    They refer to no face, so they outlast any change. A spring that nothing places or uses goes into a Part
    with them, which an assembly can then move as one.
    """
    holders = [obj for obj in spring.InList if obj.isDerivedFrom("App::Part") or _is_folder(obj)]
    placed = spring.MapMode != "Deactivated" or spring.Compression == BETWEEN_FACES
    if set(holders) == set(spring.InList) and not placed:
        part = spring.Document.addObject("App::Part", "SpringPart")
        part.Label = translate("springcad", "{spring} with seats").format(spring=spring.Label)
        for holder in sorted(set(holders), key=_is_folder):
            holder.addObject(part)
        for holder in set(holders):
            holder.removeObject(spring)
        part.addObject(spring)
        if not any("Placement" in path for path, _ in spring.ExpressionEngine):
            part.Placement, spring.Placement = spring.Placement, Placement()
    bottom, top = (_find(spring, name) or _make(spring, name) for name in _NAMES)
    # Expressions and not an attachment, which FreeCAD 0.20 cannot read from a file of 1.0.
    bottom.setExpression("Placement", f"{spring.Name}.Placement")
    rise = f"create(<<placement>>; create(<<vector>>; 0; 0; {spring.Name}.Length); create(<<rotation>>))"
    top.setExpression("Placement", f"{spring.Name}.Placement * {rise}")
    spring.Document.recompute()
    return bottom, top


def _is_folder(obj: DocumentObject) -> bool:
    return obj.isDerivedFrom("App::DocumentObjectGroup")


def _find(spring: DocumentObject, name: str) -> DocumentObject:
    return next((obj for obj in spring.InList if obj.TypeId == _KIND and obj.Name.startswith(name)), None)


def _make(spring: DocumentObject, name: str) -> DocumentObject:
    datum = spring.Document.addObject(_KIND, name)
    if container := stand_in_tree(spring).getParentGeoFeatureGroup():
        container.addObject(datum)
    return datum
