"""Putting a spring's pictures on a TechDraw page. Places are in mm, from the page's bottom left corner."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import FreeCAD
import numpy as np
from FreeCAD import Document, DocumentObject

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad_freecad.drawing_object import (
    DIAGRAM,
    TABLE,
    TYPE,
    VIEW,
    SpringDrawing,
    is_drawing,
    pictures,
    report_of,
    spring_of,
)
from springcad_freecad.units import on_paper, user_units

_PAGE = "TechDraw::DrawPage"
# What TechDraw's templates keep for the frame with its centring marks, and for the title block with
# the projection symbol above it.
_LEFT, _EDGE, _TITLE_BLOCK = 26.0, 16.0, 65.0
_GAP = 3.0
_TABLE_WIDTH, _VIEW_HEIGHT, _DIAGRAM_HEIGHT = 105.0, 72.0, 53.0
_WIDEST_VIEW, _NARROWEST_VIEW = 190.0, 110.0
_TEMPLATES = {  # the first that this FreeCAD has
    "mm": ("A4_Landscape_ISO5457_minimal.svg", "A4_LandscapeTD.svg", "Default_Template_A4_Landscape.svg"),
    "in": ("ANSIA_Landscape.svg", "USLetter_Landscape.svg"),
}
# The stock title blocks hold samples, such as a material, which a maker would take for the spring's.
_TITLE_FIELDS = {
    **dict.fromkeys(("title", "FC-Title", "DrawingTitle1"), "drawing.title"),
    **dict.fromkeys(("part_material", "general_tolerances", "Weight"), "drawing.see-table"),
    **dict.fromkeys(("sheet_scale", "FC-SC", "Scale"), "drawing.scale"),
}


class _Place(NamedTuple):
    """The centre and the size."""

    x: float
    y: float
    width: float
    height: float


def add_drawing(
    spring: DocumentObject, page: DocumentObject | None = None, doc: Document | None = None
) -> DocumentObject:
    """Put the spring's data table and load diagram on a TechDraw `page`, and return the page.

    Without one, a new page in `doc`, or else beside the spring, also gets a dimensioned view. All follow the
    spring. What the page has already is not added again. Bad input raises SpringError.
    """
    if page is not None and not (isinstance(page, DocumentObject) and page.isDerivedFrom(_PAGE)):
        raise SpringError(Message("drawing.not-a-page"))
    if page is not None and not page.Template:
        raise SpringError(Message("drawing.no-template", label=page.Label))
    with on_paper():
        doc = page.Document if page else doc or getattr(spring, "Document", None)
        spring = spring.getLinkedObject() if isinstance(spring, DocumentObject) else None
        table_height = pictures().table_height(report_of(spring), spring.Designation, _TABLE_WIDTH)
        contents = (TABLE, VIEW, DIAGRAM) if page is None else (TABLE, DIAGRAM)
        shown = _within(doc, spring)
        page = page or _new_page(doc)
        width = page.Template.Width.Value - _LEFT - _EDGE
        beside_table = min(width - _TABLE_WIDTH - _GAP, _WIDEST_VIEW)
        view_width = beside_table if beside_table >= _NARROWEST_VIEW else width
        sizes = {
            TABLE: (_TABLE_WIDTH, min(1.1 * table_height, page.Template.Height.Value - _EDGE - _TITLE_BLOCK)),
            VIEW: (view_width, _VIEW_HEIGHT),
            DIAGRAM: (
                view_width if VIEW in contents and view_width < width else _TABLE_WIDTH,
                _DIAGRAM_HEIGHT,
            ),
        }
        for content in contents:
            if content not in [view.Shows for view in _drawings(page) if spring_of(view) == spring]:
                _add_picture(page, shown, content, _free_place(page, *sizes[content]))
    page.Document.recompute()
    return page


def page_for(
    spring: DocumentObject, doc: Document, picked: Iterable[DocumentObject]
) -> DocumentObject | None:
    """The page that is picked, or that of a picked view; else the spring's own; else the document's only one.

    The page of another spring's dimensioned view counts only if it is picked.
    """
    pages, picked = doc.findObjects(_PAGE), list(picked)
    chosen = [page for page in pages if page in picked or any(view in picked for view in page.Views)]
    own = [page for page in pages if any(spring_of(view) == spring for view in _drawings(page))]
    free = [page for page in pages if not any(view.Shows == VIEW for view in _drawings(page))]
    if len(chosen) > 1 or (len(free) > 1 and not chosen and not own):
        raise SpringError(Message("drawing.select-one-page"))
    return next(iter(chosen + own + free), None)


def _within(doc: Document, spring: DocumentObject) -> DocumentObject:
    """The spring, or a Link to it if it lives in another file."""
    for obj in (spring, *doc.Objects):
        if obj.Document == doc and obj.getLinkedObject() == spring:
            return obj
    raise SpringError(Message("drawing.other-file", label=spring.Label))


def _drawings(page: DocumentObject) -> list[DocumentObject]:
    return [view for view in page.Views if is_drawing(view)]


def _new_page(doc: Document) -> DocumentObject:
    """On the user's default template, if one is set."""
    preferred = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/TechDraw/Files").GetString(
        "TemplateFile"
    )
    folder = Path(FreeCAD.getResourceDir(), "Mod/TechDraw/Templates")
    usual = (
        path for name in (*_TEMPLATES[user_units()], "*A4_Landscape*.svg") for path in folder.rglob(name)
    )
    if not (file := next((path for path in (Path(preferred), *usual) if path.is_file()), None)):
        raise SpringError(Message("drawing.no-templates"))
    page, template = doc.addObject(_PAGE, "Page"), doc.addObject("TechDraw::DrawSVGTemplate", "Template")
    template.Template = str(file)
    page.Template = template
    if file.is_relative_to(folder):
        template.EditableTexts = {
            name: str(Message(_TITLE_FIELDS[name])) if name in _TITLE_FIELDS else sample and "–"
            for name, sample in template.EditableTexts.items()
        }
    return page


def _add_picture(page: DocumentObject, spring: DocumentObject, content: str, place: _Place) -> None:
    obj = page.Document.addObject(TYPE, f"Spring{content.title()}")
    SpringDrawing(obj)
    obj.Label = str(Message(f"drawing.label-{content}"))
    obj.Spring, obj.Shows, obj.Width, obj.Height = spring, content, place.width, place.height
    obj.Proxy.execute(obj)
    page.Views = [*page.Views, obj]  # FreeCAD 1.0's addView refuses a view with a proxy
    obj.ScaleType, obj.Scale = "Custom", 1.0  # the view states its own scale, whatever the page's is
    obj.X, obj.Y = place.x, place.y


def _free_place(page: DocumentObject, width: float, height: float) -> _Place:
    """Where it covers least of the page's views, as near to the top right corner as it can be."""
    right, top = page.Template.Width.Value - _EDGE, page.Template.Height.Value - _EDGE
    x, y = np.meshgrid(
        right - width / 2 - np.arange(max(right - _LEFT - width, 0) + 0.5),
        top - height / 2 - np.arange(max(top - _TITLE_BLOCK - height, 0) + 0.5),
    )
    covered = np.zeros_like(x)
    for taken in map(_place_of, page.Views):
        across = (taken.width + width) / 2 + _GAP - abs(x - taken.x)
        covered += across.clip(0) * ((taken.height + height) / 2 + _GAP - abs(y - taken.y)).clip(0)
    best = np.unravel_index(covered.round(6).argmin(), covered.shape)
    return _Place(float(x[best]), float(y[best]), width, height)


def _place_of(view: DocumentObject) -> _Place:
    """Roughly, for the views of TechDraw's own, since Python is not told their size."""
    width = height = 0.0
    if is_drawing(view):
        width, height = view.Width.Value, view.Height.Value
    elif view.isDerivedFrom("TechDraw::DrawViewPart"):
        box = FreeCAD.BoundBox()
        for edge in view.getVisibleEdges():
            box.add(edge.BoundBox)
        width, height = (box.XLength, box.YLength) if box.isValid() else (0.0, 0.0)
    group = next((obj for obj in view.InList if obj.isDerivedFrom("TechDraw::DrawProjGroup")), None)
    x, y = (view.X + group.X, view.Y + group.Y) if group else (view.X, view.Y)
    return _Place(x.Value, y.Value, width, height)
