"""The spring in the 3D view while the dialog is open: a light preview at once, and the solid after a rest."""

from contextlib import suppress

import FreeCAD
import FreeCADGui

from springcad_freecad.gui.preview import hide_preview, show_preview
from springcad_freecad.objects.evaluation import Evaluation
from springcad_freecad.objects.properties import BETWEEN_FACES
from springcad_freecad.objects.results import apply_result
from springcad_freecad.objects.standing_place import free_place
from springcad_freecad.objects.tree import is_spring

_MOST_TURNS_BUILT = 30  # a longer spring stays a preview until OK


class DrawnSpring:
    """A spring that `is_added` by this dialog is kept in view, and clear of other springs."""

    def __init__(self, obj: FreeCAD.DocumentObject, is_added: bool) -> None:
        self._obj = obj
        self._is_added = is_added
        self._place = FreeCAD.Vector()
        self._built: tuple[object, ...] = ()
        self._framed_size = 0.0

    def preview(self, result: Evaluation, is_built: bool) -> bool:
        """Returns whether `build` should follow."""
        self._keep_clear(result)
        if is_built:
            self._built = self._picture(result)
        if self._picture(result) == self._built:
            hide_preview(self._obj)
            return False
        show_preview(self._obj, result)
        self.frame()
        return result.sweep.turns <= _MOST_TURNS_BUILT or self._obj.Representation != "detailed"

    def build(self, result: Evaluation) -> None:
        apply_result(self._obj, result, self._obj.Representation)
        self._built = self._picture(result)
        hide_preview(self._obj)

    def end(self) -> None:
        with suppress(NameError):  # its document's view is closed
            hide_preview(self._obj)

    def frame(self) -> None:
        """Keep a new spring in view while springs are all that there is to see."""
        obj = self._obj
        view = FreeCADGui.getDocument(obj.Document.Name).ActiveView
        if not self._is_added or not hasattr(view, "fitAll"):
            return
        size = max(obj.FreeLength.Value, obj.OutsideDiameter.Value)
        if 0.6 * self._framed_size < size < 1.2 * self._framed_size:
            return
        others = [other for other in obj.Document.Objects if other != obj and _is_drawn(other)]
        if not all(map(is_spring, others)):
            return
        animated = view.isAnimationEnabled()
        view.setAnimationEnabled(False)
        if not self._framed_size and not others:
            view.viewIsometric()
        view.fitAll()
        view.setAnimationEnabled(animated)
        self._framed_size = size

    def _keep_clear(self, result: Evaluation) -> None:
        """Move the spring aside as it grows, unless it has seats or the user has placed it."""
        obj = self._obj
        if not self._is_added or obj.Compression == BETWEEN_FACES or obj.Placement.Base != self._place:
            return
        place = free_place(obj, result.report.spring)
        if place != self._place:
            self._place = place
            obj.Placement = FreeCAD.Placement(place, obj.Placement.Rotation)

    def _picture(self, result: Evaluation) -> tuple[object, ...]:
        """All that the 3D view depends on."""
        return result.report.spring, result.sweep.length, result.placement, self._obj.Representation


def _is_drawn(obj: FreeCAD.DocumentObject) -> bool:
    """A VarSet, a spreadsheet, an empty Body and a container with its origin are not."""
    if not obj.Visibility or obj.isDerivedFrom("App::Part"):
        return False
    if obj.isDerivedFrom("Part::Feature"):
        return not obj.Shape.isNull()
    return obj.isDerivedFrom("Mesh::Feature") or obj.getLinkedObject() != obj
