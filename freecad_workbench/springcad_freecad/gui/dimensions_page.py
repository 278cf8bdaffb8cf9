"""The dialog's first way in: a field for each of the spring's properties."""

import FreeCAD
from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.core.keys import Key, key_name, quantity_key
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, NUMBER
from springcad.model.requirements import REQUIREMENT_KEYS
from springcad.model.spring import Spring
from springcad.model.spring_keys import SPRING_KEYS
from springcad_freecad import formulas, keys, properties
from springcad_freecad.gui import defaults, labels
from springcad_freecad.gui.notation import Notation
from springcad_freecad.gui.rows import Fold, Row, chain_tabs, folds
from springcad_freecad.gui.starting_shapes import StartingShapes
from springcad_freecad.gui.value_edit import Editor, Problem, ValueEdit
from springcad_freecad.gui.widgets import Choice, Note, column
from springcad_freecad.key_labels import key_label
from springcad_freecad.properties import OWN_MATERIAL, property_name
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
        self._obj, self._notation = obj, notation
        self.editors: dict[str, Editor] = {}
        self._unwritten: list[str] = []
        self._changed_fields: list[str] = []  # since the fields last made a spring
        self._choices = labels.property_choices()
        self._starts = StartingShapes(obj, notation)
        self._adjusted, self._overrides = Note(), Note()
        self._diameters, self._zones = column(), column()
        row, editor = self._row, self._editor
        self._folds = [
            Fold(translate("springcad", "Pitch"), row("PitchZones"), self._zones, row("ConstantRate")),
            Fold(
                translate("springcad", "End coils"),
                *map(
                    row, ("TopEnds", "ClosedCoils", "TopClosedCoils", "EndDiameter", "TopEndDiameter", "Hand")
                ),
            ),
            Fold(
                translate("springcad", "Wire"),
                *map(row, ("CornerRadius", "Keystone", *map(property_name, keys.OVERRIDES))),
            ),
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

    def first_field(self) -> Editor:
        return self.editors["WireDiameter" if self._obj.WireShape == "round" else "WireWidth"]

    def show_defaults(self, spring: Spring) -> None:
        """Say in each empty field what the spring has without it."""
        for key, text in defaults.of_spring(spring, self._notation).items():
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
        self.read()
        return [
            Problem(self.editors[name], error) for name, error in problems.items() if name in self._unwritten
        ]

    def read(self, discard: bool = False) -> None:
        """Show the spring's properties, but for fields that are still being typed, unless `discard`."""
        obj = self._obj
        self._add_numbered_rows()
        used = dict(properties.relevance(obj))
        for chooser, rivals in keys.RIVALS.items():
            driven = keys.driven_keys(obj, chooser)
            used |= {property_name(key): key in (keys.given_key(obj, chooser), *driven) for key in rivals}
            self.editors[chooser].setEnabled(not driven)
        self._unwritten = [name for name in self._unwritten if used.get(name, True) and not discard]
        for name, editor in self.editors.items():
            editor.setVisible(used.get(name, True))
            if used.get(name, True) and name not in self._unwritten:
                self._show(name, editor)
        for row in self.findChildren(Row):
            row.follow_editors()
        for number, name in enumerate(properties.further_diameters(obj.DiameterCount), 2):
            self.editors[name].setAccessibleName(_diameter_caption(number, obj.DiameterCount))
            self.editors[name].parentWidget().caption.setText(_diameter_caption(number, obj.DiameterCount))
        for fold in self._folds:
            inside = [e for e in self.editors.values() if fold.isAncestorOf(e) and not e.isHidden()]
            fold.show_count(sum(editor.is_set() for editor in inside))
        overridden = any(keys.value_of(obj, property_name(key)) for key in keys.OVERRIDES)
        text = translate("springcad", "Some of the material's figures are overridden: see “Wire”.")
        self._overrides.show_text(text if overridden else "", "warning")
        text = translate("springcad", "To suit this choice, {name} went from {old} to {new}.")
        changes = [
            text.format(
                name=labels.property_label(name),
                old=self._notation.quantity(old, _key_for(name).dimension or NUMBER),
                new=self._notation.quantity(new, _key_for(name).dimension or NUMBER),
            )
            for name, (old, new) in self._starts.adjusted.items()
            if keys.value_of(obj, name) == new and not discard
        ]
        self._adjusted.show_text(" ".join(changes), "quiet")

    def editor_at_fault(self, error: SpringError) -> Editor | None:
        """Of two fields that conflict, the one that the user has changed. None if no field is at fault."""
        name = keys.property_at_fault(self._obj, error.key)
        typed = [
            n
            for n in self._changed_fields
            if isinstance(self.editors[n], ValueEdit) and not self.editors[n].isHidden()
        ]
        if typed and name not in typed and error.key in SPRING_KEYS:
            name = typed[0]
        editor = self.editors.get(name or "")
        return editor if editor and not editor.isHidden() else None

    def forget_changes(self) -> None:
        """The fields make a spring."""
        self._changed_fields.clear()

    def _show(self, name: str, editor: QtGui.QWidget) -> None:
        value = keys.value_of(self._obj, name)
        formula = properties.expression(self._obj, name)
        if isinstance(editor, Choice):
            own = (name, value) == ("Material", OWN_MATERIAL)
            editor.show_value(value, keys.own_material_name(self._obj) if own else None)
            if name not in keys.RIVALS:
                editor.setEnabled(not formula)
        elif formula:
            editor.show_formula(formula, value)
        else:
            editor.show_value(None if editor.optional and not value else value)

    def _write(self, name: str) -> None:
        obj, editor = self._obj, self.editors[name]
        if isinstance(editor, Choice):
            setattr(obj, name, editor.value())
            self._starts.after_choice(name)
        elif (formula := editor.formula()) is not None:
            formulas.set_formula(obj, name, formula, editor.key.dimension or NUMBER)
        else:
            value = editor.value() or 0.0
            if isinstance(value, tuple):
                raise SpringError(Message("dialog.one-diameter"))
            if properties.expression(obj, name):
                obj.setExpression(name, None)
            dimension = editor.key.dimension or NUMBER
            setattr(obj, name, value if dimension is NUMBER else to_quantity(value, dimension))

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
            blank = "" if key_name(name) in _OPTIONAL else blank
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
                coils, pitch = (self._editor(name, translate("springcad", "the rest")) for name in names)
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


def _key_for(name: str) -> Key:
    if key := SPRING_KEYS.get(key_name(name)) or REQUIREMENT_KEYS.get(key_name(name)):
        return key
    if name == "TargetLoad":
        return quantity_key("load", "", FORCE, 0, 1e12)
    if name.endswith("Coils"):
        return quantity_key("coils", "", NUMBER, 0, 1e6)
    word = "pitch" if name.endswith("Pitch") else "diameter" if name.startswith("Diameter") else "length"
    return quantity_key(word, "", LENGTH, 0, 1e6)


def _diameter_caption(number: int, count: int) -> str:
    if number == count:
        return translate("springcad", "Top diameter")
    if count == 3:
        return translate("springcad", "Middle diameter")
    return translate("springcad", "Diameter {number}").format(number=number)
