"""The card that FreeCAD's own tools take the spring's material from."""

import FreeCAD
from springcad_freecad import make_spring
from support import PLAIN, near, reopened, same, since_1_0


@since_1_0
def test_the_card_has_no_figure_of_another_material(doc, files):
    spring = make_spring(doc, **PLAIN | {"shear_modulus": None})
    # The shear moduli of the Spring Manufacturers Institute's table: 10 and 6.25 million psi.
    for material, shear_modulus in (("stainless-302", 69000), ("phosphor-bronze", 43100)):
        spring.Material = material
        spring.Document.recompute()
        for is_reopened in (False, True):
            if is_reopened:
                spring = reopened(spring.Document, files / "spring.FCStd").Spring
            figures = spring.ShapeMaterial.PhysicalProperties
            same(set(figures) - {"PoissonRatio"}, {"Density", "YoungsModulus", "ShearModulus"})
            near(FreeCAD.Units.Quantity(figures["ShearModulus"]), shear_modulus, "MPa", rel=0.01)
