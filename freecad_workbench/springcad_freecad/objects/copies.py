"""Keeps a Link's own copy of a spring like the original."""

from FreeCAD import DocumentObject

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad_freecad.objects import properties


def copy_source(obj: DocumentObject) -> None:
    if not obj.Source:
        raise SpringError(Message("workbench.source-missing"))
    for name in ("DiameterCount", "PitchZones"):
        copy_property(name, obj.Source, obj)
    properties.add_numbered_properties(obj)
    for name in _shared_definition(obj, obj.Source):
        copy_property(name, obj.Source, obj)
    properties.hide_unused(obj)


def copy_property(name: str, origin: DocumentObject, target: DocumentObject) -> None:
    if getattr(target, name) != getattr(origin, name):
        setattr(target, name, getattr(origin, name))


def mark_if_outdated(obj: DocumentObject) -> None:
    """Touch a spring that has just been opened, if its original is in a file that has changed meanwhile.

    FreeCAD goes by that file's date, to the second, and for a tracking Link does not look at all.
    """
    if properties.is_follower(obj) and _differs(obj, obj.Source):
        obj.touch()
    for link in obj.InList:
        tracks = getattr(link, "LinkCopyOnChange", None) == "Tracking" and link.LinkedObject == obj
        if tracks and _differs(obj, link.LinkCopyOnChangeSource):
            link.LinkCopyOnChangeTouched = True
            link.touch()


def _differs(obj: DocumentObject, original: DocumentObject | None) -> bool:
    names = _shared_definition(obj, original) if original else []
    return any(getattr(obj, name) != getattr(original, name) for name in names)


def _shared_definition(obj: DocumentObject, original: DocumentObject) -> list[str]:
    shared = set(original.PropertiesList)
    return [name for name in obj.PropertiesList if name in shared and properties.is_defining(obj, name)]
