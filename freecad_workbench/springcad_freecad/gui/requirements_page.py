"""The dialog's second way in: what the spring must do, and the designs that do it."""

import FreeCAD
from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.model.loads import LOAD_KEYS, MAX_LOADS, Load
from springcad.model.requirements import REQUIREMENT_KEYS, Requirements
from springcad.model.spring_keys import SPRING_KEYS
from springcad_freecad import keys
from springcad_freecad.gui import labels
from springcad_freecad.gui.designs_table import DesignsTable
from springcad_freecad.gui.value_edit import Editor, ValueEdit
from springcad_freecad.gui.widgets import Choice, Fold, Row, column
from springcad_freecad.key_labels import key_label
from springcad_freecad.properties import AS_BOTTOM, BETWEEN_FACES, OWN_MATERIAL, property_name
from springcad_freecad.resources import translate

_CORE_DEFAULTS = {"material": "music-wire", "ends": "closed-ground", "top_ends": AS_BOTTOM, "hand": "right"}


class LoadRow(Row):
    def __init__(self, number: int) -> None:
        name = f"load{number}"
        self.force = ValueEdit(f"{name}_force", LOAD_KEYS["force"], translate("springcad", "load"))
        self.tolerance = ValueEdit(f"{name}_tolerance", LOAD_KEYS["tolerance"], "±")
        places = {
            "length": translate("springcad", "at length"),
            "deflection": translate("springcad", "at travel"),
        }
        self.place = Choice(
            f"{name}_place", places, translate("springcad", "Travel is counted from the free length.")
        )
        self.distance = ValueEdit(
            f"{name}_distance",
            LOAD_KEYS["deflection"],
            translate("springcad", "any"),
            translate("springcad", "Where the spring gives this load."),
        )
        self.editors: list[Editor] = [self.force, self.tolerance, self.place, self.distance]
        super().__init__(*self.editors)
        self.force.setFixedWidth(self.force.maximumWidth() * 11 // 20)
        for editor, share in ((self.tolerance, 3), (self.place, 6), (self.distance, 5)):
            self.layout().itemAt(0).layout().setStretchFactor(editor, share)

    def show_load(self, load: Load) -> None:
        self.force.show_value(load.force)
        self.tolerance.show_value(load.tolerance)
        self.place.show_value("length" if load.deflection is None else "deflection")
        self.distance.show_value(load.length if load.deflection is None else load.deflection)


class RequirementsPage(QtGui.QWidget):
    edited = QtCore.Signal()

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        super().__init__()
        self._obj = obj
        self._changed_since_written = False
        self.editors: dict[str, Editor] = {}
        self._held: dict[str, Editor] = {}
        self._chosen: set[str] = set()
        self._loads: list[LoadRow] = []
        self._load_rows = column()
        self.designs = DesignsTable()
        self._add_button = QtGui.QPushButton(translate("springcad", "Add a load"))
        self._add_button.setAutoDefault(False)
        self._add_button.clicked.connect(self._add_load)
        hole = self._requirement("hole_diameter", translate("springcad", "hole Ø"))
        rod = self._requirement("rod_diameter", translate("springcad", "rod Ø"))
        groups = [self._group(*group) for group in labels.folded_requirements().items()]
        column(
            self,
            self._load_rows,
            Row(translate("springcad", "Hole and rod"), hole, rod),
            Row(translate("springcad", "Material"), self._hold("material")),
            Fold(translate("springcad", "More requirements"), self._add_button, *groups),
            self.designs,
        )
        self._show(keys.read_requirements(obj))
        self.follow_spring()

    def write(self) -> list[tuple[QtGui.QWidget, SpringError]]:
        """Pass changed requirements to the spring, and return the fields that cannot be read."""
        problems = []
        for editor in self.findChildren(ValueEdit):
            try:
                editor.value()
            except SpringError as error:
                problems.append((editor, error))
        if problems or not self._changed_since_written:
            return problems
        given = keys.read_requirements(self._obj).to_dict()
        given |= {name: editor.value() for name, editor in self.editors.items()}
        given["loads"] = [
            {
                "force": row.force.value(),
                "tolerance": row.tolerance.value(),
                row.place.value(): row.distance.value(),
            }
            for row in self._loads
            if row.force.value() is not None
        ]
        try:
            keys.write_requirements(self._obj, Requirements(**given))
        except SpringError as error:
            last_load = self._loads[max(len(given["loads"]) - 1, 0)].force
            return [(self.editors.get(error.key or "", last_load), error)]
        self._changed_since_written = False
        return []

    def held_keys(self) -> dict[str, object]:
        """The keys of `[spring]` that a design must keep."""
        held = {name: editor.value() for name, editor in self._held.items() if editor.value() is not None}
        if held.get("material") == OWN_MATERIAL:
            held["material"] = keys.own_material(self._obj)
        return held

    def follow_spring(self) -> None:
        """Hold what is special about the spring, such as stainless steel, unless the user has chosen."""
        for name, default in _CORE_DEFAULTS.items():
            if name not in self._chosen:
                value = getattr(self._obj, property_name(name))
                label = keys.own_material_name(self._obj) if value == OWN_MATERIAL else None
                self._held[name].show_value(None if value == default else value, label)

    def _show(self, requirements: Requirements) -> None:
        for name, editor in self.editors.items():
            editor.show_value(getattr(requirements, name))
        for _ in range(max(len(requirements.loads), 2)):
            self._add_load()
        for row, load in zip(self._loads, requirements.loads, strict=False):
            row.show_load(load)
        if not requirements.loads and self._obj.Compression == BETWEEN_FACES:
            self._loads[0].distance.show_value(keys.value_of(self._obj, "Length"))

    def _add_load(self) -> None:
        row = LoadRow(len(self._loads) + 1)
        for editor in row.editors:
            editor.edited.connect(self._changed)
        self._loads.append(row)
        self._load_rows.addWidget(row)
        self._add_button.setEnabled(len(self._loads) < MAX_LOADS)

    def _group(self, title: str, names: str) -> Fold:
        editors = {
            name: self._hold(name) if name in SPRING_KEYS else self._requirement(name)
            for name in names.split()
        }
        fold = Fold(title, *(Row(key_label(name), editor) for name, editor in editors.items()))
        fold.layout().setContentsMargins(10, 0, 0, 0)
        return fold

    def _requirement(self, name: str, blank: str = "") -> Editor:
        key = REQUIREMENT_KEYS[name]
        if key.choices:
            editor = Choice(name, {None: translate("springcad", "Default"), **labels.choices(key)}, key.help)
        else:
            editor = ValueEdit(name, key, blank)
        editor.edited.connect(self._changed)
        self.editors[name] = editor
        return editor

    def _hold(self, name: str) -> Editor:
        tooltip = translate("springcad", "Only designs with this are listed.")
        anything = translate("springcad", "Any")
        if choices := labels.choices(SPRING_KEYS[name]):
            editor = Choice(f"held_{name}", {None: anything, **choices}, tooltip)
        else:
            editor = ValueEdit(f"held_{name}", SPRING_KEYS[name], anything, tooltip)
        editor.edited.connect(lambda: self._chosen.add(name))
        editor.edited.connect(self._changed)
        self._held[name] = editor
        return editor

    def _changed(self) -> None:
        self._changed_since_written = True
        self.edited.emit()
