"""The required loads: a row for each, with its tolerance and its length."""

from collections.abc import Sequence
from contextlib import suppress

from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad.core.units import FORCE
from springcad.model.loads import LOAD_KEYS, MAX_LOADS, Load
from springcad.rules import Report
from springcad_freecad.gui.notation import Notation
from springcad_freecad.gui.rows import Row, chain_tabs
from springcad_freecad.gui.value_edit import Editor, ValueEdit
from springcad_freecad.gui.widgets import Choice, button, column
from springcad_freecad.resources import translate

CAPTION_WIDTH = 7  # in digits
_FIRST_ROWS = 2


class LoadRow(Row):
    """`is_offered` holds until the user or the spring gives the distance."""

    def __init__(self, number: int, notation: Notation, more: QtGui.QToolButton) -> None:
        name, caption = f"load{number}", translate("springcad", "Load {number}").format(number=number)
        self.force = ValueEdit(f"{name}_force", LOAD_KEYS["force"], notation, notation.unit(FORCE))
        tooltip = translate(
            "springcad", "Plus or minus, as a force or a percentage. If empty, what makers hold."
        )
        self.tolerance = ValueEdit(f"{name}_tolerance", LOAD_KEYS["tolerance"], notation, "±", tooltip)
        self.tolerance.setAccessibleName(translate("springcad", "Load ±"))
        places = {
            "length": translate("springcad", "at length"),
            "deflection": translate("springcad", "at travel"),
        }
        tooltip = translate("springcad", "Travel is counted from the free length.")
        self.place = Choice(f"{name}_place", places, tooltip)
        tooltip = translate("springcad", "Where the spring gives this load.")
        anywhere = translate("springcad", "any")
        self.distance = ValueEdit(f"{name}_distance", LOAD_KEYS["deflection"], notation, anywhere, tooltip)
        self.editors: list[Editor] = [self.force, self.tolerance, self.place, self.distance]
        self.force.tolerance_field = self.tolerance
        self.more, self.is_offered = more, True
        policy = more.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        more.setSizePolicy(policy)
        super().__init__(caption, *self.editors, more, widths=(CAPTION_WIDTH,))
        for editor, share in zip(self.editors, (5, 5, 6, 6), strict=True):
            self.layout().itemAt(0).layout().setStretchFactor(editor, share)
        self.distance.edited.connect(self._distance_typed)
        self.place.edited.connect(self._place_chosen)
        self._name_distance()

    def show_load(self, load: Load | None) -> None:
        self.force.show_value(load and load.force)
        self.tolerance.show_value(load and load.tolerance)
        if load:
            self.place.show_value("length" if load.deflection is None else "deflection")
            self.distance.show_value(load.length if load.deflection is None else load.deflection)
            self.is_offered = False
            self._name_distance()

    def offer(self, length: float | None) -> None:
        if self.is_offered and self.place.value() == "length":
            self.distance.show_value(length)

    def _distance_typed(self) -> None:
        self.is_offered = False

    def _place_chosen(self) -> None:
        if self.is_offered:  # a length from the model is no travel
            self.distance.show_value(None)
        self._name_distance()

    def _name_distance(self) -> None:
        names = {
            "length": translate("springcad", "Length under load"),
            "deflection": translate("springcad", "Travel"),
        }
        for editor in (self.place, self.distance):
            editor.setProperty("subject", self.place.value())
            editor.setAccessibleName(names[self.place.value()])


class LoadRows(QtGui.QWidget):
    edited = QtCore.Signal()

    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self._notation = notation
        self.rows: list[LoadRow] = []
        column(self)

    def filled(self) -> list[LoadRow]:
        return [row for row in self.rows if row.force.is_set()]

    def value(self) -> list[dict[str, object]]:
        return [
            {
                "force": row.force.value(),
                "tolerance": row.tolerance.value(),
                row.place.value(): row.distance.value(),
            }
            for row in self.filled()
        ]

    def show_value(self, loads: Sequence[Load] | None) -> None:
        loads = list(loads or ())
        while len(self.rows) < max(len(loads), _FIRST_ROWS):
            self._add_row()
        for number, row in enumerate(self.rows):
            row.show_load(loads[number] if number < len(loads) else None)

    def offer(self, gap: float | None, stroke: float | None) -> None:
        """Where the user has given no length: the gap for the first load, and a stroke on for the second."""
        first, second = self.rows[:_FIRST_ROWS]
        first.offer(gap)
        with suppress(SpringError):
            start = first.distance.value() if first.place.value() == "length" else None
            second.offer(start - stroke if start and stroke and stroke < start else None)

    def show_tolerances(self, report: Report) -> None:
        """The makers', which hold where none is typed."""
        held = {point.required: point.tolerance for point in report.working_points}
        by_row = dict(zip(self.filled(), map(held.get, report.requirements.loads), strict=False))
        for row in self.rows:
            tolerance = by_row.get(row)
            row.tolerance.show_default(
                f"± {self._notation.quantity(tolerance, FORCE, 2)}" if tolerance else "±"
            )

    def _add_row(self) -> None:
        more = button(
            f"load{len(self.rows) + 1}_more", "+", self._add_asked, translate("springcad", "Add a load")
        )
        row = LoadRow(len(self.rows) + 1, self._notation, more)
        for editor in row.editors:
            editor.edited.connect(self.edited)
        self.rows.append(row)
        self.layout().addWidget(row)
        for other in self.rows:
            other.more.setVisible(other is row and len(self.rows) < MAX_LOADS)

    def _add_asked(self) -> None:
        self._add_row()
        chain_tabs(self)
        self.rows[-1].show()
        self.rows[-1].force.setFocus()
