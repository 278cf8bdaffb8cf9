"""The dialog's second way in: what the spring must do, and the designs that do it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import FreeCAD
from PySide import QtCore, QtGui

from springcad.checks.loads import parse_loads
from springcad.compression.keys.requirements import REQUIREMENT_KEYS
from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.compression.path.ends import DEFAULT_ENDS
from springcad.compression.rules.report import Report
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.wire.hand import Hand
from springcad.wire.keys import DEFAULT_MATERIAL
from springcad.wire.materials import Material
from springcad_freecad.gui.compression import defaults, labels
from springcad_freecad.gui.compression.design_columns import design_columns
from springcad_freecad.gui.compression.load_rows import CAPTION_WIDTH, LoadRows
from springcad_freecad.gui.compression.model_controls import ExcludedParts
from springcad_freecad.gui.compression.requirement_formulas import RequirementFormulas
from springcad_freecad.gui.designs_table import DesignsTable
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.gui.fields.rows import Fold, Row, folds
from springcad_freecad.gui.fields.value_edit import Editor, Problem, ValueEdit
from springcad_freecad.gui.fields.widgets import Choice, column, worded_in
from springcad_freecad.gui.search import Question
from springcad_freecad.key_labels import key_label
from springcad_freecad.mounting.choices import retype_requirements
from springcad_freecad.mounting.installation import Installation, installation_of
from springcad_freecad.objects import keys
from springcad_freecad.objects.properties import AS_BOTTOM, OWN_MATERIAL, property_name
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
    """`editors` are the fields for requirements. The others hold keys of `[spring]` that a design keeps."""

    edited = QtCore.Signal()

    def __init__(self, obj: FreeCAD.DocumentObject, notation: Notation) -> None:
        super().__init__()
        self._obj = obj
        self._notation = notation
        self._changed_since_written = False
        self.editors: dict[str, Editor] = {}
        self._held: dict[str, Editor] = {}
        self._chosen: set[str] = set()
        self._formulas = RequirementFormulas(obj)
        self.loads = LoadRows(notation, self._formulas.evaluate)
        self.loads.edited.connect(self._changed)
        self.excluded = ExcludedParts(obj)
        self.designs = DesignsTable(design_columns(notation), notation, self._can_apply)
        self.designs.remedy_chosen.connect(self._apply)
        at_hand = [self._shared_row(names) for names in _AT_HAND]
        self._folds = [self._fold(title, names) for title, names in labels.folded_requirements().items()]
        self._folds[0].layout().addWidget(self.excluded)
        column(self, self.loads, *at_hand, folds(*self._folds, beside=self.designs.source), self.designs)
        self._introduce_neighbours()
        self._show_defaults(defaults.of_requirements(notation))
        self.read()
        self._formulas.show(self.editors, self.loads)
        self.follow_spring()
        self.follow_model()

    def take_tolerances(self, editors: Mapping[str, Editor]) -> None:
        """Let fields of another page, by key, pass their ± to the field for it here."""
        for key, editor in editors.items():
            name = f"{key}_tolerance"
            if name in self.editors:
                editor.neighbours = {name: self.editors[name]}

    def fields(self) -> list[ValueEdit]:
        editors = [*self.loads.findChildren(ValueEdit), *self.editors.values(), *self._held.values()]
        return [editor for editor in editors if isinstance(editor, ValueEdit)]

    def first_field(self) -> Editor:
        return self.loads.rows[0].force

    def read(self) -> None:
        """Show the spring's requirements, with their lengths as they have followed the parts."""
        typed = installation_of(self._obj).typed
        self.loads.show_value(parse_loads(typed.get("loads", ()), "loads", "mm"))
        for name, editor in self.editors.items():
            editor.show_value(typed.get(name))

    def write(self) -> list[Problem]:
        """Pass changed requirements to the spring, and return the fields that cannot be read."""
        self._offer_lengths(installation_of(self._obj))
        problems = self._unreadable_fields()
        if self._changed_since_written and not problems:
            try:
                self._write()
            except SpringError as error:
                last_load = (self.loads.filled() or self.loads.rows)[-1]
                problems.append(Problem(self.editor_at_fault(error) or last_load.force, error))
        self.follow_model()
        return problems

    def editor_at_fault(self, error: SpringError) -> Editor | None:
        editor = self.editors.get(error.key or "")
        if editor and editor.is_set():
            return editor
        return None

    def search(self) -> None:
        """Look for springs that meet the requirements as written, in the model."""
        held = {name: editor.value() for name, editor in self._held.items() if editor.value() is not None}
        if held.get("material") == OWN_MATERIAL:
            held["material"] = keys.own_material(self._obj)
        self.designs.ask(Question(installation_of(self._obj), held, list(self._obj.ExcludedParts)))

    def follow_spring(self) -> None:
        """Hold what is special about the spring, such as stainless steel, unless the user has chosen."""
        for name in _USUAL.keys() - self._chosen:
            value = keys.value_of(self._obj, property_name(name))
            editor = self._held[name]
            if value == _USUAL[name]:
                editor.show_value(None)
            elif value == OWN_MATERIAL and isinstance(editor, Choice):
                editor.show_value(value, keys.own_material_name(self._obj))
            else:
                editor.show_value(value)

    def follow_model(self) -> None:
        """Show in grey what is read from the model."""
        installation = installation_of(self._obj)
        self._show_defaults(defaults.of_model(installation, self._notation))
        self._offer_lengths(installation)
        self.loads.show_lengths(installation)
        self.excluded.follow_model()
        quantity = self.editors["quantity"]
        quantity.setEnabled(installation.quantity == 1)
        if installation.quantity > 1:
            quantity.show_value(None)
        for fold in self._folds:
            fold.count_set([*self.editors.values(), *self._held.values(), self.excluded])

    def show_defaults(self, report: Report) -> None:
        self._show_defaults(defaults.of_report(report, self._notation))
        self.loads.show_tolerances(report)

    def _show_defaults(self, texts: Mapping[str, str]) -> None:
        for name, text in texts.items():
            self.editors[name].show_default(text)

    def _offer_lengths(self, installation: Installation) -> None:
        """Fill in the length at which a spring without seats is shown. Between seats, a load needs none."""
        stroke = None
        with suppress(SpringError):
            if self.editors["stroke"].formula() is None:  # or the length would not follow it
                stroke = self.editors["stroke"].value()
        before = [row.distance.text() for row in self.loads.filled()]
        self.loads.offer(None if installation.rooms else installation.length, stroke)
        if before != [row.distance.text() for row in self.loads.filled()]:
            self._changed_since_written = True

    def _unreadable_fields(self) -> list[Problem]:
        problems = []
        for editor in self.fields():
            try:
                editor.value()
            except SpringError as error:
                problems.append(Problem(editor, error))
        return problems

    def _write(self) -> None:
        given = {name: editor.value() for name, editor in self.editors.items()}
        given["loads"] = self.loads.value()
        retype_requirements(self._obj, keys.typed_requirements(self._obj) | given)
        with worded_in(self._notation):
            self._formulas.write(self.editors, self.loads)
        self._changed_since_written = False

    def _can_apply(self, changes: Mapping[str, object]) -> bool:
        """Return False for a change of what is read from the model: no typed value widens a bore."""
        enabled = [name for name, editor in self.editors.items() if editor.isEnabled()]
        if not changes.keys() <= {"loads", *enabled, *self._held}:
            return False
        installation = installation_of(self._obj)
        required = {name: value for name, value in changes.items() if name not in self._held}
        try:
            typed = keys.plain_requirements(installation.typed | required)
            in_model = replace(installation, typed=typed).design_requirements().to_store()
        except SpringError:
            return False
        return all(in_model.get(name) == typed.get(name) for name in required.keys() - {"loads"})

    def _apply(self, changes: Given) -> None:
        fields: dict[str, QtGui.QWidget] = {**self.editors, **self._held, "loads": self.loads}
        for name, value in changes.items():
            fields[name].show_value(value.name if isinstance(value, Material) else value)
            self._chosen.add(name)
        self.designs.follow_best = True
        self._changed()

    def _shared_row(self, names: tuple[str, ...]) -> Row:
        parts: list[str | QtGui.QWidget] = []
        for name in names:
            parts += [key_label(name), self._editor(name)]
        return Row(*parts, widths=(CAPTION_WIDTH, 7, 8))

    def _fold(self, title: str, names: list[str]) -> Fold:
        return Fold(title, *(Row(key_label(name), self._editor(name)) for name in names))

    def _editor(self, name: str) -> Editor:
        if name in REQUIREMENT_KEYS:
            key = REQUIREMENT_KEYS[name]
            field_name = name
            tooltip = key.help
            editors = self.editors
        else:
            key = SPRING_KEYS[name]
            field_name = f"held_{name}"
            tooltip = translate("springcad", "Only designs with this are listed.")
            editors = self._held
        choices = labels.choices(key)
        if choices:
            editor = Choice(field_name, {None: translate("springcad", "Any"), **choices}, tooltip)
        else:
            editor = ValueEdit(field_name, key, self._notation, translate("springcad", "any"), tooltip)
        editor.edited.connect(lambda: self._chosen.add(name))
        editor.edited.connect(self._changed)
        editors[name] = editor
        return editor

    def _introduce_neighbours(self) -> None:
        """Let a tolerance or a limit in any field go to the field for it, as it does in a file."""
        fields = {name: editor for name, editor in self.editors.items() if isinstance(editor, ValueEdit)}
        for editor in (self.editors | self._held).values():
            if isinstance(editor, ValueEdit):
                editor.neighbours = fields

    def _changed(self) -> None:
        self._changed_since_written = True
        self.edited.emit()
