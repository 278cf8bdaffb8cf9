"""An extension or a torsion spring. Saved documents name this module and its class: never rename them."""

import json
from collections.abc import Mapping
from contextlib import suppress

from FreeCAD import Document, DocumentObject

from springcad.core.errors import SpringError
from springcad.core.keys import key_name, parse_keys
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.quantities import parse_quantity
from springcad.core.units import INCH
from springcad.kinds import kind_named
from springcad_freecad.notes import collecting_notes
from springcad_freecad.objects import keys, load_formulas
from springcad_freecad.objects.definition import definition_of
from springcad_freecad.objects.evaluation import Evaluation
from springcad_freecad.objects.keyed import keys as keyed
from springcad_freecad.objects.keyed import properties
from springcad_freecad.objects.keyed.evaluation import keyed_installation_of
from springcad_freecad.objects.keyed.properties import LAYOUTS
from springcad_freecad.objects.spring_proxy import SpringProxy
from springcad_freecad.units import as_typed, for_macros, to_quantity, user_units

_DEFAULT_KEYS: dict[tuple[str, str], Json] = {
    ("extension", "mm"): {"wire_diameter": 1, "outside_diameter": 10, "body_coils": 20},
    ("extension", "in"): {"wire_diameter": 0.041 * INCH, "outside_diameter": 0.375 * INCH, "body_coils": 20},
    ("torsion", "mm"): {"wire_diameter": 1, "inside_diameter": 9, "body_coils": 5.25, "leg_length": 25},
    ("torsion", "in"): {
        "wire_diameter": 0.041 * INCH,
        "inside_diameter": 0.375 * INCH,
        "body_coils": 5.25,
        "leg_length": INCH,
    },
}


def make_keyed_spring(
    doc: Document, kind_name: str, name: str | None, requirements: object, typed: Mapping[str, object]
) -> DocumentObject:
    """Add a spring as `make_spring` does. `typed` has its keys, and may have one option of a model."""
    kind, layout = kind_named(kind_name), LAYOUTS[kind_name]
    typed = {key: as_typed(value) for key, value in typed.items() if value is not None}
    with for_macros(), collecting_notes():
        state = {key: typed.pop(key) for key in layout.targets if key in typed}
        state = parse_keys(state, kind.state_keys, "make_spring")
        wanted = keys.plain_requirements(requirements, kind_name)
        required = keys.split_travel(wanted, kind_name)[0]
        given = parse_keys(typed, kind.spring_keys, "[spring]")
        if not given and not wanted:
            given = _DEFAULT_KEYS[kind_name, user_units()] | {"hand": "right"}
        if kind.needs_design(given, required):
            spring = kind.design(required, **given)[0].spring
        else:
            spring = kind.given_spring(given, required)
        targets = _targets(kind_name, spring, state)
    obj = doc.addObject("Part::FeaturePython", "Spring")
    KeyedSpringObject(obj, kind=kind_name)
    if name:
        obj.Label = name
    keyed.write_keys(obj, spring.given)
    keys.write_requirements(obj, wanted)
    for key, value in targets.items():
        obj.Deflection = key
        setattr(obj, layout.targets[key], value)
    if obj.recompute():
        obj.purgeTouched()  # or the next recompute of the document would build it again
    return obj


def _targets(kind_name: str, spring: object, state: Json) -> Json:
    """Return the option of a model as a quantity, if the spring can be posed so."""
    kind, layout = kind_named(kind_name), LAYOUTS[kind_name]
    kind.pose(spring, **state)
    dimensions = dict(zip(layout.targets, layout.dimensions, strict=False))
    return {
        key: to_quantity(parse_quantity(value, dimensions[key], key), dimensions[key])
        for key, value in state.items()
    }


class KeyedSpringObject(SpringProxy):
    def __init__(self, obj: DocumentObject, keep_look: bool = False, kind: str | None = None) -> None:
        self._new_kind = kind
        super().__init__(obj, keep_look)

    def add_properties(self, obj: DocumentObject) -> None:
        kind = getattr(obj, "Kind", None) or self._new_kind
        if kind not in LAYOUTS:
            raise SpringError(Message("workbench.later-format"))
        properties.add_properties(obj, kind)
        properties.hide_unused(obj)

    def hide_unused(self, obj: DocumentObject, changed: str) -> None:
        if changed == "Deflection":
            properties.hide_unused(obj)

    def settle(self, obj: DocumentObject) -> None:
        load_formulas.store(obj)
        keyed.give_driven(obj)

    def follow_edit(self, obj: DocumentObject, name: str) -> None:
        typed = keys.typed_requirements(obj)
        if name == "Requirements":
            with suppress(SpringError):
                obj.Stroke = keys.parsed_requirements(obj).get("stroke", 0.0)
        elif name == "Stroke":
            typed.pop("stroke", None)
            obj.Requirements = json.dumps(typed | {"stroke": obj.Stroke.Value} if obj.Stroke.Value else typed)
        elif name == "Deflection":
            properties.hide_unused(obj)
            self._offer_target(obj)
        elif name == "Reversed":
            self._suit_hand(obj)
        elif key_name(name) in kind_named(obj.Kind).spring_keys:
            keyed.give(obj, key_name(name))

    def show_derived(self, obj: DocumentObject, result: Evaluation) -> None:
        keyed.show_keys(obj, result.report.spring, result.report.figures.rate)

    def _suit_hand(self, obj: DocumentObject) -> None:
        """Legs that press the other way are wound up by the other hand."""
        hand = getattr(keyed_installation_of(obj), "hand", None)
        if hand and str(hand) != obj.Hand:
            obj.Hand = str(hand)
            obj.StockPart = ""
            keyed.give(obj, "hand")

    def _offer_target(self, obj: DocumentObject) -> None:
        """A length of 0 is none that a spring can have."""
        if obj.Deflection == "length" and not obj.TargetLength.Value:
            with suppress(SpringError):
                obj.TargetLength = definition_of(obj).spring.free_length
