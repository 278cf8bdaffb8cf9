"""A spring in words, for its label and for a bill of materials."""

from collections.abc import Mapping

from FreeCAD import DocumentObject

from springcad.core.messages import Message
from springcad.core.units import LENGTH, current_units, show_number
from springcad.kind import AnyReport, AnySpring
from springcad.kinds import DEFAULT_KIND, kind_of
from springcad.wire.resolving import as_tuple
from springcad_freecad.key_labels import value_label
from springcad_freecad.units import on_paper


def designation(spring: AnySpring) -> str:
    """Return wire × outside diameter × free length, and the coils: "Spring 2 × 20 × 42, 8 coils"."""
    kind = kind_of(spring).name
    is_inches = current_units() == "in"
    sizes = _sizes(spring)
    with on_paper():
        if kind == DEFAULT_KIND:
            entry = "workbench.designation-inches" if is_inches else "workbench.designation"
            return str(Message(entry, **sizes, coils=spring.total_coils))
        entry = "dialog.extension-name" if kind == "extension" else "dialog.torsion-name"
        hand = value_label("hand", spring.hand).lower()
        unit = " in" if is_inches else ""
        return str(Message(entry, **sizes, unit=unit, coils=spring.body_coils, hand=hand))


def texts(report: AnyReport) -> dict[str, str]:
    """Return the texts by property. A spreadsheet shows a choice only as its number in the list."""
    spring = report.spring
    ends = (spring.legs, spring.top_legs) if hasattr(spring, "legs") else (spring.ends, spring.top_ends)
    words = {
        "material": spring.material.title or spring.material.name,
        "ends": " / ".join(value_label("ends", end) for end in dict.fromkeys(ends)),
        "hand": value_label("hand", spring.hand),
    }
    figures = {**_sizes(spring), **words, "unit": LENGTH.unit(), "rate": report.figures.rate}
    with on_paper():
        description = str(_description(spring, figures))
    return {"Description": description} | {f"{name.title()}Text": text for name, text in words.items()}


def _description(spring: AnySpring, figures: Mapping[str, object]) -> Message:
    kind = kind_of(spring).name
    if kind == DEFAULT_KIND:
        return Message("workbench.description", **figures, coils=spring.total_coils)
    figures = {**figures, "coils": spring.body_coils}
    if kind == "extension":
        return Message("dialog.extension-description", **figures, tension=spring.initial_tension)
    name = Message("dialog.double-torsion" if spring.double else "dialog.single-torsion")
    legs = _numbers(*dict.fromkeys((spring.leg_length, spring.top_leg_length)))
    return Message("dialog.torsion-description", **figures, name=name, legs=legs)


def relabel(obj: DocumentObject) -> None:
    """Name a spring by its designation. A Link's own copy takes the name that the user gave its original."""
    name = obj.Designation
    source = getattr(obj, "Source", None)
    if source and not source.AutoLabel:
        name = source.Label
    if not name:
        return
    label = _free_label(obj, name)
    if obj.Label == label:
        return
    obj.Label = label
    for bill in obj.Document.Objects:
        if bill.TypeId == "Assembly::BomObject":
            bill.touch()  # it holds the label as text, and does not depend on the spring


def _free_label(obj: DocumentObject, name: str) -> str:
    """Equal springs are numbered here: FreeCAD would count up the last digits of a part number."""
    taken = {other.Label for other in obj.Document.Objects if other != obj}
    label = name
    number = 1
    while label in taken:
        number += 1
        label = f"{name} ({number})"
    return label


def _sizes(spring: AnySpring) -> dict[str, str]:
    wire = spring.wire
    sides = [wire.width] if spring.wire_diameter else [wire.width, wire.thickness]
    sizes = {"wire": _numbers(*sides), "outside": _numbers(*as_tuple(spring.outside_diameter))}
    if hasattr(spring, "free_length"):
        sizes["free"] = _numbers(spring.free_length)
    return sizes


def _numbers(*lengths: float) -> str:
    return "/".join(show_number(LENGTH.to_unit(length, LENGTH.unit())) for length in lengths)
