"""The springs and the seats that the user has picked."""

from typing import Any

import FreeCAD
import FreeCADGui

from springcad.core.errors import SpringError
from springcad_freecad.resources import translate
from springcad_freecad.seats import Reference, is_plane
from springcad_freecad.spring_object import is_spring

_UNRESOLVED = 0


def selected_springs() -> list[Any]:
    """Also those behind a selected link."""
    linked = (obj.getLinkedObject() for obj in FreeCADGui.Selection.getSelection())
    return list(dict.fromkeys(obj for obj in linked if is_spring(obj)))


def chosen_spring() -> Any:
    """The selected spring, or the document's only one."""
    springs = selected_springs() or list(filter(is_spring, FreeCAD.ActiveDocument.Objects))
    if len(springs) != 1:
        raise SpringError(translate("springcad", "Select one spring, in the tree or in the 3D view."))
    return springs[0]


def picked_seats() -> list[Reference]:
    """Datum planes, and faces and edges of anything but a spring, in the order of picking."""
    found = []
    for picked in FreeCADGui.Selection.getSelectionEx("", _UNRESOLVED):
        for path in picked.SubElementNames:
            owner = picked.Object.getSubObjectList(path)[-1].getLinkedObject()
            if is_plane(owner):
                found.append(_without_containers(picked.Object, path[: path.rfind(".") + 1]))
            elif not is_spring(owner) and not path.endswith("."):
                found.append(_without_containers(picked.Object, path))
    return found


def _without_containers(holder: Any, path: str) -> Reference:
    """A spring that referred to a whole Part or assembly could never be put into it."""
    while holder.isDerivedFrom("App::Part") or holder.isDerivedFrom("App::DocumentObjectGroup"):
        name, _, path = path.partition(".")
        holder = holder.getSubObject(f"{name}.", retType=1)
    return holder, path
