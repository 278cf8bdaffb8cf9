"""The required loads: a row for each, with its tolerance and its length."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from PySide import QtCore, QtGui

from springcad.checks.loads import LOAD_KEYS, MAX_LOADS, Load
from springcad.compression.rules.report import Report
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.ranges import split_limit
from springcad.core.units import FORCE, LENGTH, Dimension, Units
from springcad_freecad.gui.compression.defaults import from_model
from springcad_freecad.gui.fields.notation import Limit, Notation
from springcad_freecad.gui.fields.rows import Row, chain_tabs
from springcad_freecad.gui.fields.value_edit import Editor, ValueEdit
from springcad_freecad.gui.fields.widgets import Choice, Note, button, column
from springcad_freecad.mounting.installation import Installation
from springcad_freecad.objects.load_formulas import Figure
from springcad_freecad.resources import translate

CAPTION_WIDTH = 7  # in digits
_FIRST_ROWS = 2


def _parse_force(value: object, key: str, units: Units) -> float | Limit:
    if isinstance(value, str):
        figure, side = split_limit(value)
        if side:
            return Limit(side, LOAD_KEYS["force"].parse(figure, key, units))
    return LOAD_KEYS["force"].parse(value, key, units)


_FORCE_KEY = replace(LOAD_KEYS["force"], parse=_parse_force)


class LoadRow(Row):
    """`is_offered` holds until the user or the spring gives the distance."""

    def __init__(self, number: int, notation: Notation, more: QtGui.QToolButton) -> None:
        name = f"load{number}"
        tooltip = translate(
            "springcad", "A load, a range such as 107-125, a limit such as min 100, or = and an expression."
        )
        self.force = ValueEdit(f"{name}_force", _FORCE_KEY, notation, notation.unit(FORCE), tooltip)
        tooltip = translate(
            "springcad", "Plus or minus, as a force or a percentage. If empty, what makers hold."
        )
        self.tolerance = ValueEdit(f"{name}_tolerance", LOAD_KEYS["tolerance"], notation, "±", tooltip)
        self.tolerance.setAccessibleName(translate("springcad", "Load ±"))
        self.force.neighbours = {"force_tolerance": self.tolerance}
        places = {
            "length": translate("springcad", "at length"),
            "deflection": translate("springcad", "at travel"),
        }
        tooltip = translate("springcad", "Travel is counted from the free length.")
        self.place = Choice(f"{name}_place", places, tooltip)
        tooltip = translate("springcad", "Where the spring gives this load.")
        anywhere = translate("springcad", "any")
        self.distance = ValueEdit(f"{name}_distance", LOAD_KEYS["deflection"], notation, anywhere, tooltip)
        self.fields = {"force": self.force, "tolerance": self.tolerance, "distance": self.distance}
        self.editors: list[Editor] = [self.force, self.tolerance, self.place, self.distance]
        self.more = more
        self.is_offered = True
        policy = more.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        more.setSizePolicy(policy)
        caption = translate("springcad", "Load {number}").format(number=number)
        super().__init__(caption, *self.editors, more, widths=(CAPTION_WIDTH,))
        for editor, share in zip(self.editors, (5, 5, 6, 6), strict=True):
            self.layout().itemAt(0).layout().setStretchFactor(editor, share)
        self.distance.edited.connect(self._distance_typed)
        self.place.edited.connect(self._place_chosen)
        self._name_distance()

    def value(self) -> dict[str, object]:
        """Return the load as a spring file's table."""
        force = self.force.value()
        if isinstance(force, Limit):
            if self.tolerance.is_set():
                raise SpringError(Message("dialog.limit-with-tolerance"), "loads")
            force = f"{force.side} {force.value:.12g} N"
        return {
            "force": force,
            "tolerance": self.tolerance.value(),
            self.place.value(): self.distance.value(),
        }

    def lacks_force(self) -> bool:
        """Return whether something was typed here that means nothing without a force."""
        has_distance = self.distance.is_set() and not self.is_offered
        return not self.force.is_set() and (has_distance or self.tolerance.is_set())

    def show_load(self, load: Load | None) -> None:
        if load is None:
            self.force.show_value(None)
            self.tolerance.show_value(None)
            return
        if load.side and load.limit:
            self.force.show_value(Limit(load.side, load.limit))
            self.tolerance.show_value(None)
        else:
            self.force.show_value(load.force)
            self.tolerance.show_value(load.tolerance)
        place = "length" if load.deflection is None else "deflection"
        self.place.show_value(place)
        self.distance.show_value(getattr(load, place))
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
    """`evaluate` gives the value of an expression."""

    edited = QtCore.Signal()

    def __init__(self, notation: Notation, evaluate: Callable[[str, Dimension], float]) -> None:
        super().__init__()
        self._notation = notation
        self._evaluate = evaluate
        self.rows: list[LoadRow] = []
        self._holder = column()
        self._unused = Note()
        column(self, self._holder, self._unused)

    def filled(self) -> list[LoadRow]:
        return [row for row in self.rows if row.force.is_set()]

    def value(self) -> list[dict[str, object]]:
        return [row.value() for row in self.filled()]

    def formulas(self) -> dict[Figure, str]:
        """Return the expression of each figure that has one."""
        found = {}
        for index, row in enumerate(self.filled()):
            for part, field in row.fields.items():
                formula = field.formula()
                if formula:
                    found[index, part] = formula
        return found

    def show_value(self, loads: Sequence[Load] | None) -> None:
        loads = list(loads or ())
        while len(self.rows) < max(len(loads), _FIRST_ROWS):
            self._add_row()
        for row, load in zip(self.rows, loads, strict=False):
            row.show_load(load)
        for row in self.rows[len(loads) :]:
            row.show_load(None)

    def show_formulas(self, formulas: Mapping[Figure, str]) -> None:
        for (index, part), formula in formulas.items():
            if index < len(self.filled()):
                field = self.rows[index].fields[part]
                field.show_formula(formula, field.value())

    def offer(self, length: float | None, stroke: float | None) -> None:
        """Where the user has given no length: this one for the first load, and a stroke on for the second."""
        first, second = self.rows[:_FIRST_ROWS]
        first.offer(length)
        start = None
        with suppress(SpringError):
            if first.place.value() == "length" and first.distance.formula() is None:
                start = first.distance.value()
        if start and stroke and stroke < start:
            second.offer(start - stroke)
        else:
            second.offer(None)

    def show_lengths(self, installation: Installation) -> None:
        """Show in grey where a load without a length acts: at rest, and the second at the stroke's end."""
        lengths = self._lengths_in(installation)
        for row in self.rows:
            length = lengths.get(row)
            if length and row.place.value() == "length":
                row.distance.show_default(from_model(self._notation.quantity(length, LENGTH)))
            else:
                row.distance.show_default(translate("springcad", "any"))

    def _lengths_in(self, installation: Installation) -> dict[LoadRow, float | None]:
        if not installation.rooms:
            return {}
        lengths = {self.rows[0]: installation.length}
        if installation.end != installation.length:
            lengths[self.rows[1]] = installation.end
        with suppress(SpringError):
            placed = {load["force"]: load.get("length") for load in installation.duty().get("loads", ())}
            for row, load in zip(self.filled(), installation.typed.get("loads", ()), strict=False):
                lengths[row] = placed.get(load["force"])
        return lengths

    def show_tolerances(self, report: Report) -> None:
        """Show in grey the tolerance that the verdict uses where none is typed."""
        for row in self.rows:
            row.tolerance.show_default("±")
        count = report.requirements.quantity or 1
        for row, load in zip(self.filled(), report.requirements.per_spring.loads, strict=False):
            if not load.side:
                tolerance = count * float(report.case.tolerance_on(load))
                row.tolerance.show_default(f"± {self._notation.quantity(tolerance, FORCE, 2)}")

    def has_unsaid_notes(self) -> bool:
        """Return whether a row is not used, and the user has yet to be told."""
        return self._note_on_unused() not in ("", self._unused.text())

    def say_notes(self) -> None:
        self._unused.show_text(self._note_on_unused(), "warning")

    def _note_on_unused(self) -> str:
        text = translate("springcad", "{load} has no force, so its row is not used.")
        return " ".join(text.format(load=row.caption.text()) for row in self.rows if row.lacks_force())

    def _add_row(self) -> None:
        number = len(self.rows) + 1
        more = button(f"load{number}_more", "+", self._add_asked, translate("springcad", "Add a load"))
        row = LoadRow(number, self._notation, more)
        for field in row.fields.values():
            field.evaluate = self._evaluate
        for editor in row.editors:
            editor.edited.connect(self.edited)
        self.rows.append(row)
        self._holder.addWidget(row)
        for other in self.rows:
            other.more.setVisible(other is row and len(self.rows) < MAX_LOADS)

    def _add_asked(self) -> None:
        self._add_row()
        chain_tabs(self)
        self.rows[-1].show()
        self.rows[-1].force.setFocus()
