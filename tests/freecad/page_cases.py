"""A spring's drawing without a window, where a spring that cannot be made is an invalid object."""

from springcad_freecad import make_spring
from springcad_freecad.drawing.page import add_drawing
from support import PLAIN, says


def test_a_spring_that_has_failed_leaves_no_figures_on_its_page(doc, files):
    spring = make_spring(doc, **PLAIN)
    page = add_drawing(spring)
    for coils, words in ((40, "Not drawn"), (8, "Spring 2 × 22 × 50")):
        spring.ActiveCoils = coils
        doc.recompute()
        for picture in page.Views:
            says(picture.Symbol, words)
