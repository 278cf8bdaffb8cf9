"""A spring on a TechDraw page. Saved documents name this module and its class: never rename them."""

from types import ModuleType

from FreeCAD import DocumentObject

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.report.sheet import needing_matplotlib
from springcad.rules import Report
from springcad_freecad.evaluation import evaluate
from springcad_freecad.proxy import Stateless
from springcad_freecad.resources import QT_TRANSLATE_NOOP
from springcad_freecad.spring_object import is_spring
from springcad_freecad.units import on_paper, user_units

TYPE = "TechDraw::DrawViewSymbolPython"
VIEW, DIAGRAM, TABLE = CONTENTS = ("view", "diagram", "table")
_LEAST_WIDTH, _LEAST_HEIGHT = 80.0, 45.0  # mm; below this the labels leave no room to draw in
_PROPERTIES = {
    # Not an XLink, with which FreeCAD 1.0 crashes on Undo.
    "Spring": ("LinkGlobal", QT_TRANSLATE_NOOP("App::Property", "The spring that is shown, or a Link to it")),
    "Shows": (
        "Enumeration",
        QT_TRANSLATE_NOOP("App::Property", "The dimensioned view, the load diagram or the data table"),
    ),
    "Width": ("Length", QT_TRANSLATE_NOOP("App::Property", "On the paper; at least 80 mm")),
    "Height": ("Length", QT_TRANSLATE_NOOP("App::Property", "On the paper; at least 45 mm")),
}


class SpringDrawing(Stateless):
    _drawn: object = None

    def __init__(self, obj: DocumentObject) -> None:
        """Also revives an object from a document that was saved without the workbench."""
        for name, (kind, tooltip) in _PROPERTIES.items():
            if name not in obj.PropertiesList:
                obj.addProperty(f"App::Property{kind}", name, "Spring", tooltip)
                if name == "Shows":
                    obj.Shows = list(CONTENTS)
        obj.Proxy = self

    def execute(self, obj: DocumentObject) -> None:
        size = max(obj.Width.Value, _LEAST_WIDTH), max(obj.Height.Value, _LEAST_HEIGHT)
        spring: DocumentObject = spring_of(obj)
        with on_paper():
            try:
                report = report_of(spring)
            except SpringError as error:
                obj.Symbol = pictures().notice(Message("drawing.stale", cause=error.message), *size)
                self._drawn = None
                return
            # A spring that only moves is recomputed too.
            state = (report.spring, report.requirements, [found.level for found in report.findings])
            wanted = (state, spring.Designation, obj.Shows, size, user_units())
            if wanted != self._drawn:
                obj.Symbol = getattr(pictures(), obj.Shows)(report, spring.Designation, *size)
                self._drawn = wanted


def spring_of(drawing: DocumentObject) -> DocumentObject | None:
    return drawing.Spring and drawing.Spring.getLinkedObject()


def report_of(spring: DocumentObject | None) -> Report:
    if spring is None or not is_spring(spring):
        raise SpringError(Message("drawing.no-spring"))
    return evaluate(spring).report_in_model


def pictures() -> ModuleType:
    with needing_matplotlib():
        from springcad_freecad import drawing_pictures
    return drawing_pictures


def is_drawing(obj: DocumentObject) -> bool:
    return isinstance(getattr(obj, "Proxy", None), SpringDrawing)
