"""The dialog's first way in: a field for each of the spring's properties."""

import FreeCAD
from PySide import QtCore, QtGui

from springcad.compression.keys.requirements import REQUIREMENT_KEYS
from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring
from springcad.core.errors import SpringError
from springcad.core.keys import Key, key_name, quantity_key
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, NUMBER, STRESS
from springcad_freecad.gui.compression import labels
from springcad_freecad.gui.compression.starting_shapes import StartingShapes
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.gui.fields.rows import Fold, Row, chain_tabs, folds
from springcad_freecad.gui.fields.value_edit import Editor, Problem, ValueEdit
from springcad_freecad.gui.fields.widgets import Choice, Note, column, worded_in
from springcad_freecad.key_labels import key_label
from springcad_freecad.objects import formulas, keys, load_formulas, properties
from springcad_freecad.objects.properties import OWN_MATERIAL, property_name
from springcad_freecad.resources import translate
from springcad_freecad.units import to_quantity

_OPTIONAL = (
    "corner_radius",
    "closed_coils",
    "top_closed_coils",
    "end_diameter",
    "top_end_diameter",
    *keys.OVERRIDES,
)


class DimensionsPage(QtGui.QWidget):
    """Only fields that the user has changed are written to the spring."""

    edited = QtCore.Signal()

    def __init__(self, obj: FreeCAD.DocumentObject, notation: Notation) -> None:
        super().__init__()
        self._obj = obj
        self._notation = notation
        self.editors: dict[str, Editor] = {}
        self._unwritten: list[str] = []
        self._changed_fields: list[str] = []  # since the fields last made a spring
        self._choices = labels.property_choices()
        self._starts = StartingShapes(obj, notation)
        self._adjusted = Note()
        self._overrides = Note()
        self._diameters = column()
        self._zones = column()
        row = self._row
        editor = self._editor
        end_fields = ("TopEnds", "ClosedCoils", "TopClosedCoils", "EndDiameter", "TopEndDiameter", "Hand")
        wire_fields = ("CornerRadius", "Keystone", *map(property_name, keys.OVERRIDES))
        self._folds = [
            Fold(translate("springcad", "Pitch"), row("PitchZones"), self._zones, row("ConstantRate")),
            Fold(translate("springcad", "End coils"), *map(row, end_fields)),
            Fold(translate("springcad", "Wire"), *map(row, wire_fields)),
            Fold(translate("springcad", "3D model"), row("Representation")),
        ]
        column(
            self,
            Row(
                editor("WireShape"),
                editor("WireDiameter"),
                translate("springcad", "width"),
                editor("WireWidth"),
                translate("springcad", "thickness"),
                editor("WireThickness"),
            ),
            Row(
                *self._rivals("GivenDiameter"),
                labels.property_label("DiameterCount"),
                editor("DiameterCount"),
            ),
            self._diameters,
            self._adjusted,
            row("FreeLength"),
            Row(*self._rivals("GivenCoils")),
            row("Ends"),
            row("Material"),
            self._overrides,
            row("Compression", "TargetLength", "TargetLoad"),
            folds(*self._folds),
        )
        self.read()
        self._folds[0].set_open(obj.PitchZones > 0)

    def fields(self) -> list[ValueEdit]:
        return [editor for editor in self.editors.values() if isinstance(editor, ValueEdit)]

    def first_field(self) -> Editor:
        return self.editors["WireDiameter" if self._obj.WireShape == "round" else "WireWidth"]

    def fields_by_key(self) -> dict[str, Editor]:
        return {key_name(name): editor for name, editor in self.editors.items()}

    def show_defaults(self, report: Report) -> None:
        """Say in each empty field what the spring has without it."""
        for key, text in _default_texts(report.spring, self._notation).items():
            self.editors[property_name(key)].show_default(text)

    def write(self) -> list[Problem]:
        """Pass the changes to the spring, and return the fields that cannot be read."""
        problems = {}
        for name in list(self._unwritten):
            try:
                self._write(name)
                self._unwritten.remove(name)
            except SpringError as error:
                problems[name] = error
        formulas.apply_formulas(self._obj)
        load_formulas.store(self._obj)  # a load's expression may name a dimension
        self.read()
        return [
            Problem(self.editors[name], error) for name, error in problems.items() if name in self._unwritten
        ]

    def read(self, discard: bool = False) -> None:
        """Show the spring's properties, but for fields that are still being typed, unless `discard`."""
        self._add_numbered_rows()
        unused = self._unused_fields()
        self._unwritten = [name for name in self._unwritten if name not in unused and not discard]
        for name, editor in self.editors.items():
            editor.setVisible(name not in unused)
            if name not in unused and name not in self._unwritten:
                self._show(name, editor)
        for chooser in keys.RIVALS:
            self.editors[chooser].setEnabled(not keys.driven_keys(self._obj, chooser))
        for row in {editor.parentWidget() for editor in self.editors.values()}:
            row.follow_editors()
        self._name_diameters()
        for fold in self._folds:
            fold.count_set(editor for editor in self.editors.values() if not editor.isHidden())
        self._say_overrides()
        self._adjusted.show_text("" if discard else self._adjustments(), "quiet")

    def editor_at_fault(self, error: SpringError) -> Editor | None:
        """Return the field at fault, or None. Of two that conflict, it is the one that was changed."""
        name = keys.property_at_fault(self._obj, error.key)
        in_sight = {name: editor for name, editor in self.editors.items() if not editor.isHidden()}
        typed = [changed for changed in self._changed_fields if isinstance(in_sight.get(changed), ValueEdit)]
        if typed and name not in typed and error.key in SPRING_KEYS:
            name = typed[0]
        return in_sight.get(name or "")

    def forget_changes(self) -> None:
        """Call it when the fields make a spring."""
        self._changed_fields.clear()

    def _unused_fields(self) -> set[str]:
        obj = self._obj
        unused = {name for name, is_used in properties.relevance(obj) if not is_used}
        for chooser, rivals in keys.RIVALS.items():
            used = (keys.given_key(obj, chooser), *keys.driven_keys(obj, chooser))
            unused |= {property_name(key) for key in rivals if key not in used}
        return unused

    def _name_diameters(self) -> None:
        count = self._obj.DiameterCount
        for number, name in enumerate(properties.further_diameters(count), 2):
            caption = _diameter_caption(number, count)
            self.editors[name].setAccessibleName(caption)
            self.editors[name].parentWidget().caption.setText(caption)

    def _say_overrides(self) -> None:
        text = ""
        if any(keys.value_of(self._obj, property_name(key)) for key in keys.OVERRIDES):
            text = translate("springcad", "Some of the material's figures are overridden: see “Wire”.")
        self._overrides.show_text(text, "warning")

    def _adjustments(self) -> str:
        """Return a sentence for each value that the last choice changed, and that still stands."""
        text = translate("springcad", "To suit this choice, {name} went from {old} to {new}.")
        sentences = []
        for name, adjustment in self._starts.adjusted.items():
            if keys.value_of(self._obj, name) == adjustment.new:
                dimension = _key_for(name).dimension or NUMBER
                old = self._notation.quantity(adjustment.old, dimension)
                new = self._notation.quantity(adjustment.new, dimension)
                sentences.append(text.format(name=labels.property_label(name), old=old, new=new))
        return " ".join(sentences)

    def _show(self, name: str, editor: QtGui.QWidget) -> None:
        value = keys.value_of(self._obj, name)
        formula = properties.expression(self._obj, name)
        if isinstance(editor, Choice):
            editor.setEnabled(not formula)
        if name == "Material" and value == OWN_MATERIAL:
            editor.show_value(value, keys.own_material_name(self._obj))
        elif isinstance(editor, Choice):
            editor.show_value(value)
        elif formula:
            editor.show_formula(formula, value)
        elif editor.optional:
            editor.show_value(value or None)
        else:
            editor.show_value(value)

    def _write(self, name: str) -> None:
        obj = self._obj
        editor = self.editors[name]
        if isinstance(editor, Choice):
            setattr(obj, name, editor.value())
            self._starts.after_choice(name)
            return
        dimension = editor.key.dimension or NUMBER
        formula = editor.formula()
        if formula is not None:
            with worded_in(self._notation):
                formulas.set_formula(obj, name, formula, dimension)
            return
        value = editor.value() or 0.0
        if isinstance(value, tuple):
            raise SpringError(Message("dialog.one-diameter"))
        if properties.expression(obj, name):
            obj.setExpression(name, None)
        if dimension is not NUMBER:
            value = to_quantity(value, dimension)
        setattr(obj, name, value)

    def _row(self, *names: str) -> Row:
        return Row(labels.property_label(names[0]), *map(self._editor, names))

    def _rivals(self, chooser: str) -> list[Editor]:
        return [self._editor(name) for name in (chooser, *map(property_name, keys.RIVALS[chooser]))]

    def _editor(self, name: str, blank: str | None = None) -> Editor:
        tooltip = translate("App::Property", self._obj.getDocumentationOfProperty(name))
        if name in self._choices:
            editor = Choice(name, self._choices[name], tooltip)
        else:
            hint = translate("springcad", "Any unit or sum will do, and = starts an expression.")
            if key_name(name) in _OPTIONAL:
                blank = ""
            editor = ValueEdit(name, _key_for(name), self._notation, blank, f"{tooltip}. {hint}")
        editor.setAccessibleName(labels.property_label(name))
        editor.edited.connect(lambda: self._changed(name))
        self.editors[name] = editor
        return editor

    def _add_numbered_rows(self) -> None:
        for name in properties.further_diameters(self._obj.DiameterCount):
            if name not in self.editors:
                self._diameters.addWidget(self._row(name))
                chain_tabs(self)
        for number, names in enumerate(properties.zones(self._obj.PitchZones), 1):
            if names[0] not in self.editors:
                the_rest = translate("springcad", "the rest")
                coils = self._editor(names[0], the_rest)
                pitch = self._editor(names[1], the_rest)
                caption = translate("springcad", "Coils in zone {number}").format(number=number)
                coils.setAccessibleName(caption)
                pitch.setAccessibleName(key_label("pitch"))
                self._zones.addWidget(Row(caption, coils, translate("springcad", "at pitch"), pitch))
                chain_tabs(self)

    def _changed(self, name: str) -> None:
        if name not in self._unwritten:
            self._unwritten.append(name)
        if name not in self._changed_fields:
            self._changed_fields.append(name)
        self.edited.emit()


def _default_texts(spring: Spring, notation: Notation) -> dict[str, str]:
    from_material = translate("springcad", "the material's {value}")
    texts = {
        "corner_radius": translate("springcad", "sharp"),
        "end_diameter": translate("springcad", "as the next coil"),
        "top_end_diameter": translate("springcad", "as at the bottom"),
        "closed_coils": notation.number(spring.end_pair[0].closed_coils),
        "top_closed_coils": notation.number(spring.end_pair[1].closed_coils),
    }
    for key in keys.OVERRIDES:
        figure = ""
        if key not in spring.given and getattr(spring, key):
            figure = notation.quantity(getattr(spring, key), STRESS)
        texts[key] = from_material.format(value=figure).strip()
    return texts


def _key_for(name: str) -> Key:
    """Return the key that reads a property's field."""
    key = SPRING_KEYS.get(key_name(name)) or REQUIREMENT_KEYS.get(key_name(name))
    if key:
        return key
    if name == "TargetLoad":
        return quantity_key("load", "", FORCE, 0, 1e12)
    if name.endswith("Coils"):
        return quantity_key("coils", "", NUMBER, 0, 1e6)
    if name.endswith("Pitch"):
        return quantity_key("pitch", "", LENGTH, 0, 1e6)
    if name.startswith("Diameter"):
        return quantity_key("diameter", "", LENGTH, 0, 1e6)
    return quantity_key("length", "", LENGTH, 0, 1e6)


def _diameter_caption(number: int, count: int) -> str:
    if number == count:
        return translate("springcad", "Top diameter")
    if count == 3:
        return translate("springcad", "Middle diameter")
    return translate("springcad", "Diameter {number}").format(number=number)
