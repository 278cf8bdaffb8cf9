"""The dialog's part for each kind of spring. Each is loaded only when it is looked up."""

import importlib

from FreeCAD import DocumentObject

from springcad_freecad.gui.dialog.kind_dialog import KindDialog
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.objects.tree import kind_name


def dialog_for(obj: DocumentObject, notation: Notation) -> KindDialog:
    """Return the `KindDialog` of a spring, from the folder that is named for its kind."""
    name = kind_name(obj)
    module = importlib.import_module(f"springcad_freecad.gui.{name}.dialog")
    return getattr(module, f"{name.title()}Dialog")(obj, notation)
