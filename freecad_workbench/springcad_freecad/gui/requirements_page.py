"""The dialog's second way in: what the spring must do, and the designs that do it."""

from collections.abc import Mapping
from contextlib import suppress

import FreeCAD
from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.model.ends import DEFAULT_ENDS, Hand
from springcad.model.loads import parse_loads
from springcad.model.materials import Material
from springcad.model.requirements import REQUIREMENT_KEYS
from springcad.model.spring_keys import DEFAULT_MATERIAL, SPRING_KEYS
from springcad.rules import Report
from springcad_freecad import keys
from springcad_freecad.gui import defaults, labels
from springcad_freecad.gui.designs_table import DesignsTable
from springcad_freecad.gui.load_rows import CAPTION_WIDTH, LoadRows
from springcad_freecad.gui.notation import Notation
from springcad_freecad.gui.requirement_formulas import RequirementFormulas
from springcad_freecad.gui.rows import Fold, Row, folds
from springcad_freecad.gui.value_edit import Editor, ValueEdit
from springcad_freecad.gui.widgets import Choice, column
from springcad_freecad.installation import design_requirements, installation_of
from springcad_freecad.key_labels import key_label
from springcad_freecad.properties import AS_BOTTOM, OWN_MATERIAL, property_name
from springcad_freecad.resources import translate

_USUAL = {
    "material": DEFAULT_MATERIAL,
    "ends": DEFAULT_ENDS,
    "top_ends": AS_BOTTOM,
    "closed_coils": 0,
    "top_closed_coils": 0,
    "hand": Hand.RIGHT,
}
_AT_HAND = (("stroke", "rate", "cycles"), ("hole_diameter", "rod_diameter", "material"))


class RequirementsPage(QtGui.QWidget):
    edited = QtCore.Signal()

    def __init__(self, obj: FreeCAD.DocumentObject, notation: Notation) -> None:
        super().__init__()
        self._obj, self._notation = obj, notation
        self._changed_since_written = False
        self.editors: dict[str, Editor] = {}
        self._held: dict[str, Editor] = {}  # keys of `[spring]`
        self._chosen: set[str] = set()
        self._formulas = RequirementFormulas(obj)
        self.loads = LoadRows(notation, self._formulas.evaluate)
        self.loads.edited.connect(self._changed)
        self.designs = DesignsTable(notation, self._can_apply)
        self.designs.remedy_chosen.connect(self._apply)
        at_hand = [
            Row(
                *(part for key in names for part in (key_label(key), self._editor(key))),
                widths=(CAPTION_WIDTH, 7, 8),
            )
            for names in _AT_HAND
        ]
        self._folds = [
            Fold(title, *(Row(key_label(name), self._editor(name)) for name in names))
            for title, names in labels.folded_requirements().items()
        ]
        column(self, self.loads, *at_hand, folds(*self._folds, beside=self.designs.source), self.designs)
        self._show_defaults(defaults.of_requirements(notation))
        typed = keys.typed_requirements(obj)
        self.loads.show_value(parse_loads(typed.get("loads", ()), "loads", "mm"))
        for name, editor in self.editors.items():
            editor.show_value(typed.get(name))
        self._formulas.show(self.editors, self.loads)
        fields = {name: editor for name, editor in self.editors.items() if isinstance(editor, ValueEdit)}
        for editor in (self.editors | self._held).values():
            if isinstance(editor, ValueEdit):
                editor.neighbours = fields
        self.follow_spring()
        self.follow_model()

    def take_tolerances(self, editors: Mapping[str, Editor]) -> None:
        """Of the fields, by key, that have a tolerance field here."""
        for key, editor in editors.items():
            name = f"{key}_tolerance"
            if name in self.editors:
                editor.neighbours = {name: self.editors[name]}

    def first_field(self) -> Editor:
        return self.loads.rows[0].force

    def write(self) -> list[tuple[Editor, SpringError]]:
        """Pass changed requirements to the spring, and return the fields that cannot be read."""
        self.follow_model()
        problems: list[tuple[Editor, SpringError]] = []
        for editor in self.findChildren(ValueEdit):
            try:
                editor.value()
            except SpringError as error:
                problems.append((editor, error))
        if problems or not self._changed_since_written:
            return problems
        try:
            given = {name: editor.value() for name, editor in self.editors.items()}
            given["loads"] = self.loads.value()
            keys.write_requirements(self._obj, keys.typed_requirements(self._obj) | given)
            self._formulas.write(self.editors, self.loads)
        except SpringError as error:
            last_load = (self.loads.filled() or self.loads.rows)[-1]
            return [(self.editor_at_fault(error) or last_load.force, error)]
        self._changed_since_written = False
        return []

    def editor_at_fault(self, error: SpringError) -> Editor | None:
        editor = self.editors.get(error.key or "")
        return editor if editor and editor.is_set() else None

    def search(self) -> None:
        """For the requirements as written, with what the model adds to them."""
        held = {name: editor.value() for name, editor in self._held.items() if editor.value() is not None}
        if held.get("material") == OWN_MATERIAL:
            held["material"] = keys.own_material(self._obj)
        self.designs.ask(design_requirements(self._obj), held)

    def follow_spring(self) -> None:
        """Hold what is special about the spring, such as stainless steel, unless the user has chosen."""
        for name, usual in _USUAL.items():
            if name not in self._chosen:
                value = keys.value_of(self._obj, property_name(name))
                editor = self._held[name]
                if value == OWN_MATERIAL and isinstance(editor, Choice):
                    editor.show_value(value, keys.own_material_name(self._obj))
                else:
                    editor.show_value(None if value == usual else value)

    def follow_model(self) -> None:
        """Show what is read from the model, and offer the gap and the end of the stroke for the loads."""
        found, stroke = installation_of(self._obj), None
        self._show_defaults(defaults.of_model(found, self._notation))
        with suppress(SpringError):
            stroke = self.editors["stroke"].value()
        before = [row.distance.text() for row in self.loads.filled()]
        self.loads.offer(found.length, stroke)
        self._changed_since_written |= before != [row.distance.text() for row in self.loads.filled()]
        for fold in self._folds:
            inside = filter(fold.isAncestorOf, (*self.editors.values(), *self._held.values()))
            fold.show_count(sum(editor.is_set() for editor in inside))

    def show_defaults(self, report: Report) -> None:
        self._show_defaults(defaults.of_report(report, self._notation))
        self.loads.show_tolerances(report)

    def _show_defaults(self, texts: Mapping[str, str]) -> None:
        for name, text in texts.items():
            self.editors[name].show_default(text)

    def _can_apply(self, changes: Mapping[str, object]) -> bool:
        """Not what is read from the model: no value in a field would widen a bore."""
        measured = design_requirements(self._obj).to_dict().keys() - keys.typed_requirements(self._obj).keys()
        typed = [name for name, editor in self.editors.items() if editor.isEnabled()]
        return changes.keys() <= {"loads", *typed, *self._held} - measured

    def _apply(self, changes: Given) -> None:
        for name, value in changes.items():
            if name == "loads":
                self.loads.show_value(value)
            else:
                (self.editors | self._held)[name].show_value(
                    value.name if isinstance(value, Material) else value
                )
            self._chosen.add(name)
        self.designs.follow_best = True
        self._changed()

    def _editor(self, name: str) -> Editor:
        is_held = name not in REQUIREMENT_KEYS
        key = SPRING_KEYS[name] if is_held else REQUIREMENT_KEYS[name]
        field_name = f"held_{name}" if is_held else name
        tooltip = translate("springcad", "Only designs with this are listed.") if is_held else key.help
        if choices := labels.choices(key):
            editor = Choice(field_name, {None: translate("springcad", "Any"), **choices}, tooltip)
        else:
            editor = ValueEdit(field_name, key, self._notation, translate("springcad", "any"), tooltip)
        editor.edited.connect(lambda: self._chosen.add(name))
        editor.edited.connect(self._changed)
        (self._held if is_held else self.editors)[name] = editor
        return editor

    def _changed(self) -> None:
        self._changed_since_written = True
        self.edited.emit()
