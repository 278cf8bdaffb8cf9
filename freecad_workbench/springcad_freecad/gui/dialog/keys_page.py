"""The page of dimensions for a spring that keeps its given keys, and works out the others."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

from FreeCAD import DocumentObject
from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.core.units import NUMBER
from springcad.kind import AnyReport, AnySpring, Kind
from springcad.wire.materials import Material, builtin_materials
from springcad_freecad.gui.dialog.defaults import as_default
from springcad_freecad.gui.dialog.shown_row import ShownRow
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.gui.fields.rows import Fold, Row, folds
from springcad_freecad.gui.fields.value_edit import Editor, Problem, ValueEdit
from springcad_freecad.gui.fields.widgets import Choice, column, worded_in
from springcad_freecad.key_labels import choices_of, key_label, value_label
from springcad_freecad.objects import formulas, keys, load_formulas
from springcad_freecad.objects.keyed import keys as keyed
from springcad_freecad.objects.properties import expression, property_name
from springcad_freecad.resources import translate


class KeysLayout(NamedTuple):
    """`rows` have one or two keys each. `unused` returns the keys that mean nothing for a spring."""

    rows: Sequence[Sequence[str]]
    folds: Mapping[str, Sequence[str]]
    unused: Callable[[AnySpring], Collection[str]]


class KeysPage(QtGui.QWidget):
    """A field that is filled in is a given key. An empty one shows in grey what follows from the others.

    A typed value displaces the keys that say the same in another way, as a flag does those of a file.
    """

    edited = QtCore.Signal()

    def __init__(self, obj: DocumentObject, kind: Kind, layout: KeysLayout, notation: Notation) -> None:
        super().__init__()
        self._obj = obj
        self._kind = kind
        self._layout = layout
        self._notation = notation
        self.editors: dict[str, Editor] = {}
        self._unwritten: list[str] = []
        self._last_changed = ""
        self._shown = ShownRow(obj, kind, notation)
        self._shown.edited.connect(self.edited)
        rows = [self._row(names) for names in layout.rows]
        self._folds = [
            Fold(title, *(self._row([name]) for name in names)) for title, names in layout.folds.items()
        ]
        column(self, *rows, self._shown, folds(*self._folds))
        self.read()

    def fields(self) -> list[ValueEdit]:
        return [editor for editor in self.editors.values() if isinstance(editor, ValueEdit)]

    def fields_by_key(self) -> dict[str, Editor]:
        return dict(self.editors)

    def first_field(self) -> Editor:
        return self.editors["wire_diameter"]

    def write(self) -> list[Problem]:
        """Pass the changes to the spring, and return the fields that cannot be read."""
        problems = self._shown.write()
        for name in list(self._unwritten):
            try:
                self._write(name)
                self._unwritten.remove(name)
            except SpringError as error:
                problems.append(Problem(self.editors[name], error))
        formulas.apply_formulas(self._obj)
        load_formulas.store(self._obj)  # a load's expression may name a dimension
        self.read()
        return problems

    def read(self, discard: bool = False) -> None:
        """Show the given keys, but for fields that are still being typed, unless `discard`."""
        if discard:
            self._unwritten.clear()
        given = keyed.parsed_keys(self._obj)
        for name, editor in self.editors.items():
            if name not in self._unwritten:
                self._show(name, editor, given.get(name))
        for fold in self._folds:
            fold.count_set(self.editors.values())

    def show_defaults(self, report: AnyReport) -> None:
        """Say in each empty field what the spring has without it, and hide those that it has no use for."""
        unused = self._layout.unused(report.spring)
        for name, editor in self.editors.items():
            editor.setVisible(name not in unused or editor.is_set())
            value = getattr(report.spring, name)
            if not editor.is_set():
                editor.show_default(self._default_text(name, value))
        for row in {editor.parentWidget() for editor in self.editors.values()}:
            row.follow_editors()
        self._shown.show_report(report)

    def editor_at_fault(self, error: SpringError) -> Editor | None:
        """Return the field at fault, or None. Of two that conflict, it is the one that was changed."""
        if error.key not in self.editors:
            return self._shown.editor_at_fault(error)
        return self.editors[self._last_changed or error.key]

    def forget_changes(self) -> None:
        """Call it when the fields make a spring."""
        self._last_changed = ""

    def _write(self, name: str) -> None:
        editor = self.editors[name]
        bound = property_name(name)
        formula = editor.formula() if isinstance(editor, ValueEdit) else None
        value = editor.value()
        if expression(self._obj, bound):
            self._obj.setExpression(bound, None)
        keys.write_keys(self._obj, keyed.with_key(self._obj, name, value))
        if formula:
            with worded_in(self._notation):
                formulas.set_formula(self._obj, bound, formula, editor.key.dimension or NUMBER)

    def _show(self, name: str, editor: Editor, value: Any) -> None:
        formula = expression(self._obj, property_name(name))
        if isinstance(editor, ValueEdit) and formula:
            editor.show_formula(formula, value)
        elif isinstance(editor, Choice) and isinstance(value, Material):
            is_builtin = builtin_materials().get(value.name) == value
            editor.show_value(value.name if is_builtin else value, value.name)
        else:
            editor.show_value(value)

    def _default_text(self, name: str, value: Any) -> str:
        editor = self.editors[name]
        if isinstance(editor, Choice) and value is None:
            return as_default(translate("springcad", "Automatic"))
        if isinstance(editor, Choice):
            return as_default(value_label(name, value.name if isinstance(value, Material) else value))
        if value is None:
            return "–"
        return self._notation.quantity(value, editor.key.dimension or NUMBER)

    def _row(self, names: Sequence[str]) -> Row:
        parts: list[str | QtGui.QWidget] = []
        for name in names:
            parts += [key_label(name), self._editor(name)]
        return Row(*parts, widths=(15, 15) if len(names) > 1 else (19,))

    def _editor(self, name: str) -> Editor:
        key = self._kind.spring_keys[name]
        choices = choices_of(key)
        if choices:
            editor = Choice(property_name(name), {None: "", **choices}, key.help)
        else:
            editor = ValueEdit(property_name(name), key, self._notation, blank="")
            editor.evaluate = lambda formula, dimension: formulas.formula_value(self._obj, formula, dimension)
        editor.edited.connect(lambda: self._changed(name))
        self.editors[name] = editor
        return editor

    def _changed(self, name: str) -> None:
        if name not in self._unwritten:
            self._unwritten.append(name)
        self._last_changed = name
        self.edited.emit()
