"""The compression spring. Saved documents name this module and its class: never rename them."""

from collections.abc import Mapping
from contextlib import suppress

from FreeCAD import Document, DocumentObject

from springcad.api.spring_file import SpringFile
from springcad.compression.candidates.designing import design
from springcad.compression.keys.completion import spring_for
from springcad.compression.keys.requirements import Requirements
from springcad.compression.path.posing import pose
from springcad.compression.spring import Spring
from springcad.core.declared import takes_keys_of
from springcad.core.errors import SpringError
from springcad.core.keys import key_name, parse_keys
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.quantities import parse_quantity
from springcad.core.units import FORCE, LENGTH
from springcad.kinds import kind_named
from springcad_freecad.keyed_spring_object import make_keyed_spring
from springcad_freecad.notes import collecting_notes
from springcad_freecad.objects import keys, load_formulas, properties, starting_values
from springcad_freecad.objects.copies import copy_property, copy_source
from springcad_freecad.objects.definition import definition_of
from springcad_freecad.objects.evaluation import Evaluation
from springcad_freecad.objects.properties import END_ANCHORS, property_name
from springcad_freecad.objects.spring_proxy import SpringProxy
from springcad_freecad.objects.tree import COMPRESSION, is_spring
from springcad_freecad.units import as_typed, for_macros, in_freecad, to_quantity

__all__ = ["SpringObject", "is_spring", "make_follower", "make_spring", "spring_from_file"]

_CHOOSERS = {property_name(key): chooser for chooser, rivals in keys.RIVALS.items() for key in rivals}
_REQUIREMENTS = {property_name(key): key for key in properties.SHOWN_REQUIREMENTS}
_HIDING_OTHERS = {"WireShape", "DiameterCount", "PitchZones", "Compression", "GivenCoils"}


@takes_keys_of(Spring)
def make_spring(
    doc: Document,
    *,
    kind: str | None = None,
    name: str | None = None,
    length: object = None,
    load: object = None,
    solid: bool = False,
    requirements: Requirements | Mapping[str, object] | None = None,
    **spring_keys: object,
) -> DocumentObject:
    """Add a spring, given the keys of a spring file's `[spring]`, or none for a default one.

    Numbers are in mm, N and MPa; text and quantities carry their unit. Missing keys are designed from
    `requirements`. `length`, `load` or `solid` compresses it. Bad input raises SpringError, and adds nothing.

    A `kind` of "extension" takes `length` or `load`, and one of "torsion" `angle` or `torque`.
    """
    with for_macros():
        kind = kind_named(kind).name
    _refuse_set(kind)
    if kind != COMPRESSION:
        typed = {**spring_keys, "length": length, "load": load, "solid": solid or None}
        return make_keyed_spring(doc, kind, name, requirements, typed)
    length, load = as_typed(length), as_typed(load)
    with for_macros(), collecting_notes():
        wanted = keys.plain_requirements(requirements)
        typed = {key: as_typed(value) for key, value in spring_keys.items()}
        given = parse_keys(typed, Spring.KEYS, Spring.TABLE)
        checked = keys.split_travel(wanted)[0]
        given = given if given or wanted else starting_values.default_keys()
        spring = spring_for(given, checked, design)
        pose(spring, length=length, load=load, solid=solid)
    obj = doc.addObject("Part::FeaturePython", "Spring")
    SpringObject(obj)
    if name:
        obj.Label = name
    keys.write_spring(obj, spring)
    keys.write_requirements(obj, wanted)
    starting_values.set_targets(obj, spring)
    if length is not None:
        obj.Compression, obj.TargetLength = "length", parse_quantity(length, LENGTH, "length")
    elif load is not None:
        obj.Compression, obj.TargetLoad = "load", to_quantity(parse_quantity(load, FORCE, "load"), FORCE)
    elif solid:
        obj.Compression = "solid"
    if obj.recompute():
        obj.purgeTouched()  # or the next recompute of the document would build it again
    return obj


def spring_from_file(doc: Document, content: SpringFile, fallback_name: str) -> DocumentObject:
    """Add the spring of a file. An incomplete one is designed as on the command line."""
    kind = kind_named(content.kind)
    _refuse_set(kind.name)
    with in_freecad(content.units):
        if kind.needs_design(content.keys, content.requirements):
            spring = kind.design(content.requirements, **content.keys)[0].spring
        else:
            spring = kind.given_spring(content.keys, content.requirements)
    options: Json = {"name": content.name or fallback_name, "requirements": content.requirements}
    return make_spring(doc, kind=kind.name, **options, **spring.given)


def _refuse_set(kind: str) -> None:
    if kind not in END_ANCHORS:
        raise SpringError(Message("mounting.set-is-no-object"), "arrangement")


def make_follower(doc: Document, source: DocumentObject) -> DocumentObject:
    obj = doc.addObject("Part::FeaturePython", "Spring")
    SpringObject(obj)
    with obj.Proxy.adjustment():
        properties.add_source(obj, source)
        copy_source(obj)
        for name in ("TargetLength", "TargetLoad", "Representation"):
            setattr(obj, name, getattr(source, name))
        obj.AutoLabel = True
    return obj


class SpringObject(SpringProxy):
    _settled: object = None
    _copied: object = None
    _was_given = "outside"

    def add_properties(self, obj: DocumentObject) -> None:
        properties.add_properties(obj)
        properties.hide_unused(obj)
        keys.show_requirements(obj)

    def hide_unused(self, obj: DocumentObject, changed: str) -> None:
        if changed in _HIDING_OTHERS:
            properties.hide_unused(obj)

    def settle(self, obj: DocumentObject) -> None:
        load_formulas.store(obj)
        if properties.is_follower(obj):
            source = obj.Source and obj.Source.Proxy
            source_edits = getattr(source, "edits", None)
            if not source or self._copied != (source, source_edits, self.edits):
                copy_source(obj)
                self._copied = (source, source_edits, self.edits)
        if self._settled != self.edits:
            _follow_given(obj)
            self._settled = self.edits

    def show_derived(self, obj: DocumentObject, result: Evaluation) -> None:
        keys.show_coil_sources(obj, result.report.figures)

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        super().onBeforeChange(obj, name)
        if name == "GivenDiameter" and not self.adjusting:
            self._was_given = obj.GivenDiameter
        elif name == "GivenCoils" and self.is_users_edit(obj):
            with self.adjustment(), suppress(SpringError):  # the next one must start from the spring as it is
                keys.show_coil_sources(obj, definition_of(obj).figures)

    def follow_edit(self, obj: DocumentObject, name: str) -> None:
        is_defining = properties.is_defining(obj, name)
        if name == "Requirements":
            keys.show_requirements(obj)
        elif name in _REQUIREMENTS:
            keys.store_requirement(obj, _REQUIREMENTS[name])
        if is_defining and getattr(obj, "Source", None):
            copy_property(name, obj, obj.Source)  # one spring, in many places
        if name in _HIDING_OTHERS:
            properties.add_numbered_properties(obj)
            properties.hide_unused(obj)
        if name == "GivenDiameter":
            keys.convert_further_diameters(obj, self._was_given)
        if name in _CHOOSERS:
            _give(obj, _CHOOSERS[name], key_name(name))
        if is_defining:
            _follow_given(obj)


def _follow_given(obj: DocumentObject) -> None:
    """Make a rival that has an expression the given one, and derive the others."""
    for chooser in keys.RIVALS:
        driven = keys.driven_keys(obj, chooser)
        if driven and keys.given_key(obj, chooser) not in driven:
            _give(obj, chooser, driven[0])
    keys.keep_rivals_in_step(obj)


def _give(obj: DocumentObject, chooser: str, key: str) -> None:
    was_given = obj.GivenDiameter
    if getattr(obj, chooser) != keys.choice_for(key):
        setattr(obj, chooser, keys.choice_for(key))
        keys.convert_further_diameters(obj, was_given)
        properties.hide_unused(obj)
