"""The row that says how far an extension or a torsion spring is deflected in the 3D view."""

from FreeCAD import DocumentObject
from PySide import QtCore

from springcad.core.errors import SpringError
from springcad.core.units import NUMBER
from springcad.kind import AnyReport, Kind
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.gui.fields.rows import Row
from springcad_freecad.gui.fields.value_edit import Editor, Problem, ValueEdit
from springcad_freecad.gui.fields.widgets import Choice
from springcad_freecad.objects import keys
from springcad_freecad.objects.properties import expression
from springcad_freecad.resources import translate
from springcad_freecad.units import to_quantity


class ShownRow(Row):
    """Each choice of `Deflection` that takes a figure has a property for it, such as `TargetLength`."""

    edited = QtCore.Signal()

    def __init__(self, obj: DocumentObject, kind: Kind, notation: Notation) -> None:
        words = {
            "free": translate("springcad", "Free"),
            "length": translate("springcad", "At a length"),
            "load": translate("springcad", "Under a load"),
            "angle": translate("springcad", "At an angle"),
            "torque": translate("springcad", "Under a torque"),
            "fitted": translate("springcad", "Fitted"),
        }
        states = obj.getEnumerationsOfProperty("Deflection")
        choice = Choice("Deflection", {state: words.get(state, state) for state in states})
        targets = {
            state: ValueEdit(_target(state), kind.state_keys[state], notation)
            for state in states
            if _target(state) in obj.PropertiesList
        }
        super().__init__(translate("springcad", "Shown"), choice, *targets.values(), widths=(15,))
        self._obj = obj
        self._choice = choice
        self._targets = targets
        self._is_changed = False
        choice.show_value(obj.Deflection)
        for state, field in targets.items():
            field.setAccessibleName(words[state])
            field.show_value(keys.value_of(obj, _target(state)))
            field.setEnabled(not expression(obj, _target(state)))
            field.edited.connect(self._changed)
        choice.edited.connect(self._changed)
        self._follow_choice()

    def write(self) -> list[Problem]:
        """Pass a change to the spring, and return the field if it cannot be read."""
        if not self._is_changed:
            return []
        state = self._choice.value()
        field = self._targets.get(state)
        if field:
            try:
                setattr(self._obj, _target(state), to_quantity(field.value(), field.key.dimension or NUMBER))
            except SpringError as error:
                return [Problem(field, error)]
        self._obj.Deflection = state
        self._is_changed = False
        return []

    def show_report(self, report: AnyReport) -> None:
        """Offer the spring's greatest working point for each figure that is not in use."""
        if not report.working_points:
            return
        for state, field in self._targets.items():
            if state != self._choice.value() and field.isEnabled():
                field.show_value(float(f"{getattr(report.working_points[-1], state):.4g}"))

    def editor_at_fault(self, error: SpringError) -> Editor | None:
        if error.key == "seats":
            return self._choice
        if error.key in self._targets:
            return self._targets.get(self._choice.value())
        return None

    def _follow_choice(self) -> None:
        for state, field in self._targets.items():
            field.setVisible(state == self._choice.value())

    def _changed(self) -> None:
        self._is_changed = True
        self._follow_choice()
        self.edited.emit()


def _target(state: str) -> str:
    return f"Target{state.title()}"
