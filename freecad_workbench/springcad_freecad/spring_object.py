"""The parametric spring. Saved documents name this module and its class: never rename them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import FreeCAD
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
from springcad.core.plain import Json
from springcad.core.quantities import parse_quantity
from springcad.core.units import FORCE, LENGTH
from springcad_freecad.notes import collecting_notes
from springcad_freecad.objects import keys, load_formulas, properties, starting_values
from springcad_freecad.objects.copies import copy_property, copy_source
from springcad_freecad.objects.definition import Definition, definition_of
from springcad_freecad.objects.description import relabel
from springcad_freecad.objects.evaluation import evaluate
from springcad_freecad.objects.following import watcher
from springcad_freecad.objects.properties import FORMAT_VERSION, property_name
from springcad_freecad.objects.results import apply_refusal, apply_result
from springcad_freecad.objects.shape_material import set_shape_material
from springcad_freecad.objects.tree import body_of, is_spring
from springcad_freecad.proxy import Stateless
from springcad_freecad.units import as_typed, for_macros, in_freecad, to_quantity

if TYPE_CHECKING:
    from springcad_freecad.gui.live import LiveSprings

__all__ = ["SpringObject", "is_spring", "make_follower", "make_spring", "spring_from_file"]

_SEATS = ("BottomSeat", "TopSeat")
_CHOOSERS = {property_name(key): chooser for chooser, rivals in keys.RIVALS.items() for key in rivals}
_REQUIREMENTS = {property_name(key): key for key in properties.SHOWN_REQUIREMENTS}
_HIDING_OTHERS = {"WireShape", "DiameterCount", "PitchZones", "Compression", "GivenCoils"}


@takes_keys_of(Spring)
def make_spring(
    doc: Document,
    *,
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
    """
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
    """An incomplete `[spring]` is designed as the command line would design it, in the file's units."""
    with in_freecad(content.units):
        spring = spring_for(content.keys, content.requirements, design)
    options: Json = {"name": content.name or fallback_name, "requirements": content.requirements}
    return make_spring(doc, **options, **spring.given)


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


class SpringObject(Stateless):
    adjusting = False
    was_refused = False
    described: object = None  # what `results` last wrote its texts for
    edits = 0  # counts the changes of all that defines it
    defined: tuple[int, Definition] | None = None  # the last definition, after so many edits
    _settled: object = None
    _copied: object = None
    _was_given = "outside"
    _old_label = ""
    _old_seat_part: object = None

    def __init__(self, obj: DocumentObject, keep_look: bool = False) -> None:
        if not obj.hasExtension("Part::AttachExtensionPython"):
            obj.addExtension("Part::AttachExtensionPython")
        with self.adjustment():
            obj.Proxy = self
            self._equip(obj, keep_look)
            obj.FormatVersion = obj.FormatVersion or FORMAT_VERSION

    def execute(self, obj: DocumentObject) -> None:
        if FreeCAD.GuiUp:
            _live().rebuilt(obj)
        try:
            with self.adjustment():
                load_formulas.store(obj)
                self._settle(obj)
            apply_result(obj, evaluate(obj), obj.Representation)
            self.was_refused = False
        except SpringError as error:
            apply_refusal(obj, error)
            self.was_refused = True
            # Only an exception marks an object invalid, which is how a script learns of it. In the window
            # FreeCAD would report that as a fault of the code, and there the icon and Status tell.
            if not FreeCAD.GuiUp:
                error.message = obj.Status
                error.__traceback__ = None  # and a bare raise adds none
                raise
        finally:
            watcher.judged(obj)

    def _settle(self, obj: DocumentObject) -> None:
        """Bring the properties that follow from others up to date, unless none has changed since."""
        if properties.is_follower(obj):
            source = obj.Source and obj.Source.Proxy
            if not source or self._copied != (source, getattr(source, "edits", None), self.edits):
                copy_source(obj)
                self._copied = (source, getattr(source, "edits", None), self.edits)
        if self._settled != self.edits:
            self._follow_given(obj)
            self._settled = self.edits

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        if name == "GivenDiameter" and not self.adjusting:
            self._was_given = obj.GivenDiameter
        elif name in _SEATS:
            self._old_seat_part = _seat_part(obj, name)
        elif name == "Label":
            self._old_label = "" if self._is_passive(obj) or obj.Document.Transacting else obj.Label
        elif name == "GivenCoils" and not self._is_passive(obj) and not obj.Document.Transacting:
            with self.adjustment(), suppress(SpringError):  # the next one must start from the spring as it is
                keys.show_coil_sources(obj, definition_of(obj).figures)

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if name == "ExpressionEngine" or properties.is_defining(obj, name):
            self.edits += 1
        if self._is_passive(obj):
            return
        if obj.Document.Transacting:
            if name in _HIDING_OTHERS and "FormatVersion" in obj.PropertiesList:
                properties.hide_unused(obj)
            return
        with self.adjustment():
            self._follow_name(obj, name)
            if name == "Requirements":
                keys.show_requirements(obj)
            elif name in _REQUIREMENTS:
                keys.store_requirement(obj, _REQUIREMENTS[name])
            elif name in _SEATS and _seat_part(obj, name) != self._old_seat_part:
                obj.Rest = ""  # it was that of another part
            elif name == "StockPart":
                obj.touch()  # for the designation
            elif obj.StockPart and properties.is_defining(obj, name):
                obj.StockPart = ""  # it is no longer that part
            if getattr(obj, "Source", None) and properties.is_defining(obj, name):
                copy_property(name, obj, obj.Source)  # one spring, in many places
            if name in _HIDING_OTHERS:
                properties.add_numbered_properties(obj)
                properties.hide_unused(obj)
            if name == "GivenDiameter":
                keys.convert_further_diameters(obj, self._was_given)
            if name in _CHOOSERS:
                _give(obj, _CHOOSERS[name], key_name(name))
            if properties.is_defining(obj, name):
                self._follow_given(obj)

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        touched = "Touched" in obj.State
        with self.adjustment():
            self._equip(obj, keep_look=False)
            with suppress(SpringError):
                set_shape_material(obj, keys.read_spring(obj).material)
        if not touched:
            obj.purgeTouched()

    def _is_passive(self, obj: DocumentObject) -> bool:
        """Opening and pasting set every property themselves, in any order."""
        return self.adjusting or "Restore" in obj.State or not obj.Document

    def _equip(self, obj: DocumentObject, keep_look: bool) -> None:
        properties.add_properties(obj)
        properties.hide_unused(obj)
        keys.show_requirements(obj)
        watcher.watch(obj)
        if FreeCAD.GuiUp and obj.ViewObject:
            from springcad_freecad.view_provider import SpringViewProvider

            watcher.on_move = _live().moved
            watcher.on_move_nearby = _live().disturbed
            if not isinstance(obj.ViewObject.Proxy, SpringViewProvider):  # new, or saved without a window
                SpringViewProvider(obj.ViewObject, keep_look)

    def _follow_name(self, obj: DocumentObject, changed: str) -> None:
        """FreeCAD also announces a Label that has not changed, to redraw the tree."""
        if changed == "Label" and obj.AutoLabel and self._old_label not in ("", obj.Label):
            obj.AutoLabel = False
        elif changed == "AutoLabel" and obj.AutoLabel:
            relabel(obj)

    def _follow_given(self, obj: DocumentObject) -> None:
        for chooser in keys.RIVALS:
            driven = keys.driven_keys(obj, chooser)
            if driven and keys.given_key(obj, chooser) not in driven:
                _give(obj, chooser, driven[0])
        keys.keep_rivals_in_step(obj)

    @contextmanager
    def adjustment(self) -> Iterator[None]:
        """Changes made in this block are not the user's, and cause no further ones."""
        before, self.adjusting = self.adjusting, True
        try:
            yield
        finally:
            self.adjusting = before


def _give(obj: DocumentObject, chooser: str, key: str) -> None:
    was_given = obj.GivenDiameter
    if getattr(obj, chooser) != keys.choice_for(key):
        setattr(obj, chooser, keys.choice_for(key))
        keys.convert_further_diameters(obj, was_given)
        properties.hide_unused(obj)


def _seat_part(obj: DocumentObject, name: str) -> DocumentObject | None:
    seat = getattr(obj, name, None)
    if not seat:
        return None
    return body_of(seat[0]) or seat[0]


def _live() -> "LiveSprings":
    """Qt and Coin are there only with a window."""
    from springcad_freecad.gui.live import live_springs

    return live_springs
