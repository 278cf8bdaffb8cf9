"""The wire's material as the ShapeMaterial of FreeCAD 1.0, from which its tools take the density."""

from contextlib import suppress
from typing import Any

from FreeCAD import DocumentObject

from springcad.wire.materials import Family, Material

# A file stores only a card's UUID, and does not open if FreeCAD has no such card. So the wire's name and
# figures go on a copy of one of FreeCAD's own cards, again at every opening.
_DEFAULT_CARD = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"
_GENERIC_STEEL = "90bbd8ef-8623-4d78-b3bf-e0bdb9b74dd3"
_GENERIC_COPPER = "6c03899d-496e-4c60-a41b-3d66f2337fb9"
_CARDS = {
    Family.CARBON_STEEL: _GENERIC_STEEL,
    Family.ALLOY_STEEL: _GENERIC_STEEL,
    Family.STAINLESS_STEEL: _GENERIC_STEEL,
    Family.COPPER_ALLOY: _GENERIC_COPPER,
}
# FreeCAD's models of a material, each a set of properties.
_DENSITY_MODEL = "454661e5-265b-4320-8e6f-fcf6223ac3af"
_ELASTIC_MODEL = "f6f9e48c-b116-4e82-ad7f-3659a9219c50"


def set_shape_material(obj: DocumentObject, material: Material) -> None:
    """Give the object a card with the wire's name and figures, and with no figure of any other material."""
    if "ShapeMaterial" not in obj.PropertiesList:
        return
    import Materials  # type: ignore[import-not-found]

    card = obj.ShapeMaterial
    with suppress(LookupError):  # the user has switched FreeCAD's library off
        card = Materials.MaterialManager().getMaterial(_CARDS.get(material.family, _DEFAULT_CARD))
    card.Name = material.title or material.name
    card.Description = ""
    for model in card.PhysicalModels:
        card.removePhysicalModel(model)
    for model in (_DENSITY_MODEL, _ELASTIC_MODEL):
        card.addPhysicalModel(model)
    figures = _figures(material)
    for name, value in figures.items():
        if card.hasPhysicalProperty(name):
            card.setPhysicalValue(name, value)
    if _content(card, figures) != _content(obj.ShapeMaterial, figures):
        look = obj.ViewObject and obj.ViewObject.ShapeAppearance
        obj.ShapeMaterial = card
        if look:
            obj.ViewObject.ShapeAppearance = look


def _figures(material: Material) -> dict[str, str]:
    """Return the figures that the material has, by the names of the card's properties."""
    figures = {}
    if material.density:
        figures["Density"] = f"{material.density} kg/m^3"
    if material.elastic_modulus:
        figures["YoungsModulus"] = f"{material.elastic_modulus} MPa"
    if material.shear_modulus:
        figures["ShearModulus"] = f"{material.shear_modulus} MPa"
    if material.elastic_modulus and material.shear_modulus:
        # A solver takes the shear modulus from this ratio, which an isotropic solid has between 0 and 0.5.
        poisson_ratio = material.elastic_modulus / (2 * material.shear_modulus) - 1
        if 0 < poisson_ratio < 0.5:
            figures["PoissonRatio"] = f"{poisson_ratio:.4f}"
    return figures


def _content(card: Any, figures: dict[str, str]) -> tuple[object, ...]:
    values = [str(card.getPhysicalValue(name)) for name in figures if card.hasPhysicalProperty(name)]
    return card.Name, sorted(card.PhysicalModels), values
