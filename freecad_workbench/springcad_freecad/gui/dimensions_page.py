"""The dialog's first way in: a field for each of the spring's properties."""

import FreeCAD
from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.core.keys import Key, key_name, quantity_key
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, NUMBER
from springcad.model.spring_keys import SPRING_KEYS
from springcad_freecad import formulas, keys, properties, starting_values
from springcad_freecad.gui import labels
from springcad_freecad.gui.value_edit import Editor, ValueEdit
from springcad_freecad.gui.widgets import Choice, Fold, Note, Row, column
from springcad_freecad.key_labels import key_label
from springcad_freecad.properties import OWN_MATERIAL, property_name
from springcad_freecad.resources import translate
from springcad_freecad.units import to_quantity


class DimensionsPage(QtGui.QWidget):
    """Only fields that the user has changed are written to the spring."""

    edited = QtCore.Signal()

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        super().__init__()
        self._obj = obj
        self.editors: dict[str, Editor] = {}
        self._unwritten: list[str] = []
        self._changed_fields: list[str] = []  # changed since the fields last made a spring
        self._choices = labels.property_choices()
        self._overrides = Note()
        self._diameters, self._zones = column(), column()
        row, from_material = self._row, translate("springcad", "the material's")
        self._more = Fold(
            translate("springcad", "Shape, pitch and more"),
            row(translate("springcad", "Shape"), "DiameterCount"),
            self._diameters,
            row(translate("springcad", "Pitch"), "PitchZones"),
            self._zones,
            row(key_label("corner_radius"), "CornerRadius", blank=translate("springcad", "sharp")),
            row(key_label("keystone"), "Keystone"),
            row(key_label("top_ends"), "TopEnds"),
            row(key_label("hand"), "Hand"),
            row(translate("springcad", "Model"), "Representation"),
            row(key_label("shear_modulus"), "ShearModulus", blank=from_material),
            row(key_label("elastic_modulus"), "ElasticModulus", blank=from_material),
            row(key_label("tensile_strength"), "TensileStrength", blank=from_material),
        )
        column(
            self,
            row(self._editor("WireShape"), "WireDiameter", "WireWidth", "WireThickness"),
            row(self._editor("GivenDiameter"), "OutsideDiameter", "MeanDiameter", "InsideDiameter"),
            row(key_label("free_length"), "FreeLength"),
            row(self._editor("GivenCoils"), "ActiveCoils", "TotalCoils"),
            row(key_label("ends"), "Ends"),
            row(key_label("material"), "Material"),
            self._overrides,
            row(translate("springcad", "Shown"), "Compression", "TargetLength", "TargetLoad"),
            self._more,
        )
        self.read()
        self._more.set_open(obj.DiameterCount > 1 or obj.PitchZones > 0)

    def write(self) -> list[tuple[QtGui.QWidget, SpringError]]:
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
        return [(self.editors[name], error) for name, error in problems.items() if name in self._unwritten]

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
            row.setVisible(any(not e.isHidden() for e in self.editors.values() if e.parentWidget() is row))
        for number, name in enumerate(properties.further_diameters(obj.DiameterCount), 2):
            self.editors[name].parentWidget().caption.setText(_diameter_caption(number, obj.DiameterCount))
        overridden = any(keys.value_of(obj, property_name(key)) for key in keys.OVERRIDES)
        text = translate(
            "springcad", "Some of the material's figures are overridden: see “Shape, pitch and more”."
        )
        self._overrides.show_text(text if overridden else "", "warning")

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
            editor.show_formula(formula, value, keep_text=editor.formula() is not None)
        else:
            editor.show_value(None if editor.optional and not value else value)

    def _write(self, name: str) -> None:
        obj, editor = self._obj, self.editors[name]
        if isinstance(editor, Choice):
            setattr(obj, name, editor.value())
            starting_values.after_choice(obj, name)
        elif (formula := editor.formula()) is not None:
            formulas.set_formula(obj, name, formula, editor.key.dimension)
        else:
            value = editor.value() or 0.0
            if isinstance(value, tuple):
                raise SpringError(Message("dialog.one-diameter"))
            if properties.expression(obj, name):
                obj.setExpression(name, None)
            dimension = editor.key.dimension
            setattr(obj, name, value if dimension is NUMBER else to_quantity(value, dimension))

    def _row(self, caption: str | QtGui.QWidget, *names: str, blank: str | None = None) -> Row:
        return Row(caption, *(self._editor(name, blank) for name in names))

    def _editor(self, name: str, blank: str | None = None) -> Editor:
        tooltip = translate("App::Property", self._obj.getDocumentationOfProperty(name))
        if name in self._choices:
            editor = Choice(name, self._choices[name], tooltip)
        else:
            hint = translate("springcad", "Any unit will do, and = starts an expression.")
            editor = ValueEdit(name, _key_for(name), blank, f"{tooltip}. {hint}")
        editor.edited.connect(lambda: self._changed(name))
        self.editors[name] = editor
        return editor

    def _add_numbered_rows(self) -> None:
        for name in properties.further_diameters(self._obj.DiameterCount):
            if name not in self.editors:
                self._diameters.addWidget(self._row(name, name))
        for number, names in enumerate(properties.zones(self._obj.PitchZones), 1):
            if names[0] not in self.editors:
                caption = translate("springcad", "Zone {number}: coils, pitch").format(number=number)
                self._zones.addWidget(self._row(caption, *names, blank=translate("springcad", "the rest")))

    def _changed(self, name: str) -> None:
        if name not in self._unwritten:
            self._unwritten.append(name)
        if name not in self._changed_fields:
            self._changed_fields.append(name)
        self.edited.emit()


def _key_for(name: str) -> Key:
    if key_name(name) in SPRING_KEYS:
        return SPRING_KEYS[key_name(name)]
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
