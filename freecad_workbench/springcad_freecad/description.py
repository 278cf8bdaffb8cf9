"""A spring in words, for its label and for a bill of materials."""

from itertools import count

from FreeCAD import DocumentObject

from springcad.core.messages import Message
from springcad.core.units import LENGTH, current_units, show_number
from springcad.model.resolve import as_tuple
from springcad.model.spring import Spring
from springcad.rules import Report
from springcad_freecad.key_labels import value_label
from springcad_freecad.units import on_paper


def designation(spring: Spring) -> str:
    """Wire × outside diameter × free length, and the total coils: "Spring 2 × 20 × 42, 8 coils"."""
    entry = "workbench.designation-inches" if current_units() == "in" else "workbench.designation"
    with on_paper():
        return str(Message(entry, **_sizes(spring), coils=spring.total_coils))


def texts(report: Report) -> dict[str, str]:
    """By property. A spreadsheet shows a choice, such as Material, only as its number in the list."""
    spring = report.spring
    ends = " / ".join(value_label("ends", kind) for kind in dict.fromkeys((spring.ends, spring.top_ends)))
    material, hand = spring.material.title or spring.material.name, value_label("hand", spring.hand)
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
    """Equal springs are numbered here: FreeCAD would count up the last digits of a part number."""
    taken = {other.Label for other in obj.Document.Objects if other != obj}
    source = getattr(obj, "Source", None)
    name = source.Label if source and not source.AutoLabel else obj.Designation
    numbered = (name if number == 1 else f"{name} ({number})" for number in count(1))
    if name and obj.Label != (label := next(free for free in numbered if free not in taken)):
        obj.Label = label
        for bill in obj.Document.Objects:
            if bill.TypeId == "Assembly::BomObject":
                bill.touch()  # it holds the label as text, and does not depend on the spring


def _sizes(spring: Spring) -> dict[str, str]:
    def numbers(*lengths: float) -> str:
        return "/".join(show_number(LENGTH.to_unit(length, LENGTH.unit())) for length in lengths)

    wire = spring.wire
    return {
        "wire": numbers(wire.width) if spring.wire_diameter else numbers(wire.width, wire.thickness),
        "outside": numbers(*as_tuple(spring.outside_diameter)),
        "free": numbers(spring.free_length),
    }
