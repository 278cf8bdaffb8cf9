"""Documents with a fitted Link and a drawing, as the release before patterns saved them."""

import shutil

import FreeCAD
from springcad_freecad.objects.evaluation import evaluate
from support import CHECKOUT, near, reopened, same, says


def test_a_fitted_link_and_its_drawing_open_whole(doc, files):
    """Both springs are PLAIN, for 25 N at 40 mm and a stroke of 8. The original was left at 36 mm."""
    saved = sorted((CHECKOUT / "tests/freecad/documents").glob("fitted-link-and-drawing-*.FCStd"))
    same(len(saved), 2)
    for path in saved:
        doc = FreeCAD.openDocument(str(shutil.copy(path, files)))
        doc.OtherUpper.Placement.Base.z = 38  # before any recompute
        doc.recompute()
        same([obj.Name for obj in doc.Objects if obj.State != ["Up-to-date"]], [])
        for spring, gap in ((doc.Spring, 36), (doc.Link, 33)):
            same((spring.Status, spring.RestGap.Value, spring.Gap.Value), ("OK", 40, gap))
            same(evaluate(spring.getLinkedObject()).report.requirements.working_lengths, (40, 32))
        doc = reopened(doc, files / "migrated.FCStd")
        doc.OtherLower.Height = 9
        doc.recompute()
        same((doc.Spring.Verdict, doc.Link.Verdict), ("passed", "failed"))
        says(doc.SpringTable.Symbol, "36 mm", "28 mm")
        doc.Link.ActiveCoils = 4
        doc.recompute()
        near(doc.Spring.Load, 70, "N")
        FreeCAD.closeDocument(doc.Name)
