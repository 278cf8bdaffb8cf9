"""A spring in words, for its label and for a bill of materials."""

from FreeCAD import DocumentObject

from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring
from springcad.core.messages import Message
from springcad.core.units import LENGTH, current_units, show_number
from springcad.wire.resolving import as_tuple
from springcad_freecad.key_labels import value_label
from springcad_freecad.units import on_paper


def designation(spring: Spring) -> str:
    """Return wire × outside diameter × free length, and the total coils: "Spring 2 × 20 × 42, 8 coils"."""
    entry = "workbench.designation-inches" if current_units() == "in" else "workbench.designation"
    with on_paper():
        return str(Message(entry, **_sizes(spring), coils=spring.total_coils))


def texts(report: Report) -> dict[str, str]:
    """Return the texts by property. A spreadsheet shows a choice only as its number in the list."""
    spring = report.spring
    ends = " / ".join(value_label("ends", kind) for kind in dict.fromkeys((spring.ends, spring.top_ends)))
    material = spring.material.title or spring.material.name
    hand = value_label("hand", spring.hand)
    description = Message(
        "workbench.description",
        **_sizes(spring),
        unit=LENGTH.unit(),
        coils=spring.total_coils,
        material=material,
        ends=ends,
        hand=hand,
        rate=report.figures.rate,
    )
    with on_paper():
        return {"Description": str(description), "MaterialText": material, "EndsText": ends, "HandText": hand}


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


def _sizes(spring: Spring) -> dict[str, str]:
    def numbers(*lengths: float) -> str:
        return "/".join(show_number(LENGTH.to_unit(length, LENGTH.unit())) for length in lengths)

    wire = spring.wire
    return {
        "wire": numbers(wire.width) if spring.wire_diameter else numbers(wire.width, wire.thickness),
        "outside": numbers(*as_tuple(spring.outside_diameter)),
        "free": numbers(spring.free_length),
    }
