"""The wire's material as the ShapeMaterial of FreeCAD 1.0, from which its tools take the density."""

from contextlib import suppress

from FreeCAD import DocumentObject

from springcad.model.materials import Family, Material

# A file stores only a card's UUID, and does not open if FreeCAD has no such card. So the wire's name and
# figures go on a copy of one of FreeCAD's own cards, again at every opening.
_DEFAULT_CARD = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"
_GENERIC_STEEL = "90bbd8ef-8623-4d78-b3bf-e0bdb9b74dd3"
_CARDS = {
    Family.CARBON_STEEL: _GENERIC_STEEL,
    Family.ALLOY_STEEL: _GENERIC_STEEL,
    Family.STAINLESS_STEEL: "e5329208-0c38-47ec-8c59-e7bf6a35801d",  # X5CrNi18-10
    Family.COPPER_ALLOY: "6c03899d-496e-4c60-a41b-3d66f2337fb9",  # generic copper
}


def set_shape_material(obj: DocumentObject, material: Material) -> None:
    if "ShapeMaterial" not in obj.PropertiesList:
        return
    import Materials  # type: ignore[import-not-found]

    card = obj.ShapeMaterial
    with suppress(LookupError):  # the user has switched FreeCAD's library off
        card = Materials.MaterialManager().getMaterial(_CARDS.get(material.family, _DEFAULT_CARD))
    card.Name = material.title or material.name
    figures = {"Density": (material.density, "kg/m^3"), "YoungsModulus": (material.elastic_modulus, "MPa")}
    for name, (value, unit) in figures.items():
        if value and card.hasPhysicalProperty(name):
            card.setPhysicalValue(name, f"{value} {unit}")
    if (card.Name, card.PhysicalProperties) != (obj.ShapeMaterial.Name, obj.ShapeMaterial.PhysicalProperties):
        look = obj.ViewObject and obj.ViewObject.ShapeAppearance
        obj.ShapeMaterial = card
        if look:
            obj.ViewObject.ShapeAppearance = look
