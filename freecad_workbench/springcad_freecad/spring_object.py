"""The parametric spring. Saved documents name this module and its class: never rename them."""

from collections.abc import Iterator
from contextlib import contextmanager

import FreeCAD
import Part
from FreeCAD import Document, DocumentObject

from springcad.core.errors import SpringError
from springcad.core.keys import key_name, parse_keys
from springcad.core.quantities import parse_quantity
from springcad.core.units import FORCE, LENGTH
from springcad.files.spring_file import SpringFile
from springcad.geometry.posing import pose
from springcad.model.requirements import as_requirements
from springcad.model.resolve import missing_keys
from springcad.model.spring import Spring
from springcad.model.spring_keys import SPRING_KEYS
from springcad_freecad import keys, properties, starting_values
from springcad_freecad.evaluation import Evaluation, collecting_warnings, evaluate, find_designs
from springcad_freecad.properties import FORMAT_VERSION, property_name
from springcad_freecad.proxy import Stateless
from springcad_freecad.results import apply_result
from springcad_freecad.seats import watch_seats
from springcad_freecad.shapes import make_shape
from springcad_freecad.units import as_typed, in_freecad, to_quantity, user_units

_CHOOSERS = {property_name(key): chooser for chooser, rivals in keys.RIVALS.items() for key in rivals}
_MOVING_RIVALS = {*_CHOOSERS, *keys.RIVALS, "WireShape", "WireDiameter", "WireWidth", "Ends", "TopEnds"}
_DEFINING = ("Spring", "Spring material")
_HIDING_OTHERS = {"WireShape", "DiameterCount", "PitchZones", "Compression"}


def make_spring(
    doc: Document,
    *,
    name: str | None = None,
    length: object = None,
    load: object = None,
    solid: bool = False,
    requirements: object = None,
    **spring_keys: object,
) -> DocumentObject:
    """Add a spring, given the keys of a spring file's `[spring]`, or none for a default one.

    Numbers are in mm, N and MPa; text and quantities carry their unit. Missing keys are designed from
    `requirements`. `length`, `load` or `solid` compresses it. Bad input raises SpringError, and adds nothing.
    """
    length, load = as_typed(length), as_typed(load)
    with in_freecad(), collecting_warnings():
        wanted = as_requirements(requirements)
        given = parse_keys(
            {key: as_typed(value) for key, value in spring_keys.items()}, SPRING_KEYS, "[spring]"
        )
        if missing_keys(given) and wanted.to_dict():
            spring = find_designs(wanted, given, user_units())[0].spring
        else:
            spring = Spring(**given or starting_values.default_keys())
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
    if content.complete or not content.requirements.to_dict():
        spring = content.spring()
    else:
        spring = find_designs(content.requirements, content.keys, content.units)[0].spring
    return make_spring(
        doc, name=content.name or fallback_name, requirements=content.requirements, **spring.given
    )


def is_spring(obj: DocumentObject) -> bool:
    return isinstance(getattr(obj, "Proxy", None), SpringObject)


class SpringObject(Stateless):
    _adjusting = False
    _was_given = "outside"
    _built: tuple[object, Part.Shape] = (None, None)

    def __init__(self, obj: DocumentObject) -> None:
        if not obj.hasExtension("Part::AttachExtensionPython"):
            obj.addExtension("Part::AttachExtensionPython")
        with self._adjustment():
            obj.Proxy = self
            properties.add_properties(obj)
            properties.hide_unused(obj)
            obj.FormatVersion = obj.FormatVersion or FORMAT_VERSION
        _add_view_provider(obj)

    def execute(self, obj: DocumentObject) -> None:
        try:
            with self._adjustment():
                self._follow_given(obj)
            apply_result(obj, evaluate(obj), obj.Representation)
        except SpringError as error:
            with in_freecad():
                obj.Status = error.message = str(error)
            # FreeCAD marks the object invalid and keeps its shape. A bare raise adds no traceback to print.
            error.__traceback__ = None
            raise

    def shape_for(self, result: Evaluation, representation: str) -> Part.Shape:
        """The last shape is kept, since a spring that only moves is recomputed too."""
        wanted = (result.report.spring, result.sweep.length, representation)
        if self._built[0] != wanted:
            self._built = (wanted, make_shape(result.sweep, representation))
        return self._built[1]

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        if name == "GivenDiameter" and not self._adjusting:
            self._was_given = obj.GivenDiameter

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        # Opening, pasting and undoing set every property themselves, in any order.
        if self._adjusting or "Restore" in obj.State or not obj.Document:
            return
        if obj.Document.Transacting:
            if name in _HIDING_OTHERS and "FormatVersion" in obj.PropertiesList:
                properties.hide_unused(obj)
            return
        with self._adjustment():
            if obj.StockPart and obj.getGroupOfProperty(name) in _DEFINING and name != "Requirements":
                obj.StockPart = ""  # it is no longer that part
            if name in _HIDING_OTHERS:
                properties.add_numbered_properties(obj)
                properties.hide_unused(obj)
            if name == "GivenDiameter":
                keys.convert_further_diameters(obj, self._was_given)
            if name in _CHOOSERS:
                _give(obj, _CHOOSERS[name], key_name(name))
            if name in _MOVING_RIVALS:
                self._follow_given(obj)

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        touched = "Touched" in obj.State
        with self._adjustment():
            properties.add_properties(obj)
            properties.hide_unused(obj)
        _add_view_provider(obj)
        if obj.Compression == properties.BETWEEN_FACES:
            watch_seats()
        if not touched:
            obj.purgeTouched()

    def _follow_given(self, obj: DocumentObject) -> None:
        for chooser in keys.RIVALS:
            driven = keys.driven_keys(obj, chooser)
            if driven and keys.given_key(obj, chooser) not in driven:
                _give(obj, chooser, driven[0])
        keys.keep_rivals_in_step(obj)

    @contextmanager
    def _adjustment(self) -> Iterator[None]:
        """Changes made in this block are not the user's, and cause no further ones."""
        before, self._adjusting = self._adjusting, True
        try:
            yield
        finally:
            self._adjusting = before


def _give(obj: DocumentObject, chooser: str, key: str) -> None:
    was_given = obj.GivenDiameter
    if getattr(obj, chooser) != keys.choice_for(key):
        setattr(obj, chooser, keys.choice_for(key))
        keys.convert_further_diameters(obj, was_given)


def _add_view_provider(obj: DocumentObject) -> None:
    """Also for a document that was saved without a window."""
    if FreeCAD.GuiUp and obj.ViewObject:
        from springcad_freecad.view_provider import SpringViewProvider

        if not isinstance(obj.ViewObject.Proxy, SpringViewProvider):
            SpringViewProvider(obj.ViewObject)
