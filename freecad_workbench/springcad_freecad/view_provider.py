"""How a spring looks and is edited. Saved documents name this module and its class: never rename them."""

import FreeCADGui
from FreeCAD import DocumentObject
from PySide import QtGui

from springcad_freecad.proxy import Stateless
from springcad_freecad.resources import icon_path, translate

_STEEL = (0.62, 0.67, 0.73)
_DEFAULT_EDIT = 0


class SpringViewProvider(Stateless):
    preview: object = None  # its Coin nodes, once it has had one
    _was_wire = False
    _icon = "springcad"

    def __init__(self, view: "FreeCADGui.ViewProviderDocumentObject", keep_look: bool = False) -> None:
        view.Proxy = self
        if not keep_look:
            view.ShapeColor = _STEEL
            # Finer than this trebles the time to redraw, and looks the same.
            view.Deviation = max(view.Deviation, 0.5)
            view.DisplayMode = "Shaded"
            view.Visibility = True
        self.updateData(view.Object, "Shape")
        if not view.hasExtension("PartGui::ViewProviderAttachExtensionPython"):
            view.addExtension("PartGui::ViewProviderAttachExtensionPython")

    def attach(self, view: "FreeCADGui.ViewProviderDocumentObject") -> None:
        pass

    def updateData(self, obj: DocumentObject, name: str) -> None:
        """A centreline has no faces to shade. The tree shows a spring that has errors or warnings."""
        view = obj.ViewObject
        if name == "Status" and self._icon != (icon := "springcad" if obj.Status in ("", "OK") else "upset"):
            self._icon = icon
            view.signalChangeIcon()
        if name == "Shape" and not obj.Shape.isNull():
            old, new = ("Shaded", "Wireframe") if obj.Shape.ShapeType == "Wire" else ("Wireframe", "Shaded")
            if view.DisplayMode == old and (new == "Wireframe" or self._was_wire):
                view.DisplayMode = new
            self._was_wire = new == "Wireframe"

    def getIcon(self) -> str:
        return icon_path(self._icon)

    def getDefaultDisplayMode(self) -> str:
        """The seams between the faces of a wire mean nothing, and clutter it."""
        return "Shaded"

    def doubleClicked(self, view: "FreeCADGui.ViewProviderDocumentObject") -> bool:
        from springcad_freecad.gui.panel import open_panel

        open_panel(view.Object)
        return True

    def setEdit(
        self, view: "FreeCADGui.ViewProviderDocumentObject", mode: int = _DEFAULT_EDIT
    ) -> bool | None:
        """The dialog does without FreeCAD's edit mode, which commits whatever is open when it ends."""
        if mode != _DEFAULT_EDIT:
            return None  # FreeCAD's own transform and colour tools
        self.doubleClicked(view)
        return False

    def setupContextMenu(self, view: "FreeCADGui.ViewProviderDocumentObject", menu: QtGui.QMenu) -> None:
        action = menu.addAction(translate("springcad", "Edit spring"))
        action.triggered.connect(lambda *_: self.doubleClicked(view))
