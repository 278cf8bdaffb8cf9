"""What the cases share. A case takes a new document and an empty folder."""

import math
from contextlib import contextmanager
from pathlib import Path

import FreeCAD

CHECKOUT = Path(__file__).resolve().parents[2]
EXAMPLES = CHECKOUT / "examples"
# G d^4 / (8 D^3 n) = 80000 * 16 / (8 * 8000 * 8) = 2.5 N/mm. Solid at 10 coils of 2 mm.
PLAIN = {
    "wire_diameter": 2,
    "mean_diameter": 20,
    "active_coils": 8,
    "free_length": 50,
    "shear_modulus": 80000,
}
METRIC, METRES, INCHES, CENTIMETRES = 0, 1, 3, 4  # FreeCAD's unit schemas


class Skipped(Exception):
    pass


def since_1_0(case):
    """Marks a case that needs FreeCAD 1.0. test_freecad.py does not list it for 0.20."""
    return case


@contextmanager
def fresh_document(folder):
    files = folder / "mes pièces – 春"
    files.mkdir(parents=True)
    FreeCAD.Units.setSchema(METRIC)
    doc = FreeCAD.newDocument()
    doc.UndoMode = 1
    try:
        if FreeCAD.GuiUp:
            from driving import watching

            with watching():
                yield doc, files
        else:
            yield doc, files
    finally:
        for name in FreeCAD.listDocuments():
            FreeCAD.closeDocument(name)


def near(actual, expected, unit=None, rel=1e-9, within=1e-9):
    actual = float(actual.getValueAs(unit) if unit else actual)
    assert math.isclose(actual, expected, rel_tol=rel, abs_tol=within), f"{actual} is not {expected}"


def same(actual, expected):
    assert actual == expected, f"{actual!r} is not {expected!r}"


def says(text, *words):
    assert all(word in text for word in words), f"{text!r} lacks one of {words}"


@contextmanager
def refused(*words):
    from springcad import SpringError

    try:
        yield
    except SpringError as error:
        says(str(error), *words)
    else:
        raise AssertionError("It was not refused.")


def box(shape):
    """Of the surface itself: BoundBox is that of its control points."""
    return FreeCAD.BoundBox(*corners([p for edge in shape.Edges for p in edge.discretize(60)]))


def corners(points):
    return [FreeCAD.Vector(*map(extreme, zip(*map(tuple, points), strict=True))) for extreme in (min, max)]


def height(obj):
    return box(obj.Shape).ZLength


def reopened(doc, path):
    doc.saveAs(str(path))
    FreeCAD.closeDocument(doc.Name)
    return FreeCAD.openDocument(str(path))


def verdict(doc, spring):
    doc.recompute()
    same([obj.Name for obj in doc.Objects if "Touched" in obj.State], [])
    same(spring.Status == "OK", spring.Verdict == "passed" and not spring.Status.startswith("Warning"))
    return spring.Verdict


def emptied(doc):
    for name in [obj.Name for obj in reversed(doc.Objects)]:
        if doc.getObject(name):
            doc.removeObject(name)


def plates(doc, gap):
    """40 mm squares, 5 mm thick. The lower one's top, at z = 5, is Face6; the upper one's bottom is Face5."""
    lower, upper = doc.addObject("Part::Box", "Lower"), doc.addObject("Part::Box", "Upper")
    for plate in (lower, upper):
        plate.Length, plate.Width, plate.Height = 40, 40, 5
    upper.Placement.Base.z = 5 + gap
    doc.recompute()
    return lower, upper


def face_at(obj, z):
    """A cylinder's faces are numbered differently in each FreeCAD."""
    levels = [(face.BoundBox.ZMin, face.BoundBox.ZMax) for face in obj.Shape.Faces]
    return f"Face{[abs(low - z) + abs(high - z) < 1e-6 for low, high in levels].index(True) + 1}"


def spring_examples(kinds=("compression",)):
    from springcad import read_spring_file

    contents = {path.stem: read_spring_file(path) for path in sorted(EXAMPLES.glob("*.toml"))}
    return {name: content for name, content in contents.items() if content.complete and content.kind in kinds}
