"""Values for a choice in the dialog to start from, so that it shows a spring that works."""

import math
from contextlib import suppress

import FreeCAD

from springcad.core.errors import SpringError
from springcad.core.findings import Level
from springcad.core.units import LENGTH, show_number
from springcad.mechanics.figures import analyze
from springcad_freecad import keys, properties, starting_values
from springcad_freecad.evaluation import evaluate
from springcad_freecad.gui.notation import Notation
from springcad_freecad.properties import property_name

# For each count of diameters, what is tried in turn: the diameters and the coils over the cylinder's.
# Narrow coils are stiff and highly stressed, so a shape that stays within the cylinder needs more of them.
_TRIALS: dict[int, list[tuple[tuple[float, ...], float]]] = {
    2: [((1, 0.7), 1), ((1, 0.7), 1.7), ((1, 0.75), 1.8), ((1.3, 1), 1), ((1, 0.9), 1.3)],
    3: [((1, 1.3, 1), 1), ((1, 0.75, 1), 1), ((1, 0.75, 1), 1.7), ((1, 0.9, 1), 1.3)],
}


class StartingShapes:
    """`adjusted` has the old and the new value of each property that the last shape changed."""

    def __init__(self, obj: FreeCAD.DocumentObject, notation: Notation) -> None:
        self._obj, self._notation = obj, notation
        self.adjusted: dict[str, tuple[float, float]] = {}

    def after_choice(self, name: str) -> None:
        obj = self._obj
        with suppress(SpringError):  # the dialog says what is wrong with the spring
            if name == "DiameterCount":
                self._shape()
            elif name == "PitchZones" and obj.PitchZones:
                self._zones()
            elif name == "Compression":
                starting_values.set_targets(obj, keys.read_spring(obj))

    def _shape(self) -> None:
        """The first trial with no new finding and hardly more stress than the cylinder, or else the best."""
        obj, count = self._obj, self._obj.DiameterCount
        self._set(
            {name: old for name, (old, new) in self.adjusted.items() if keys.value_of(obj, name) == new}
        )
        self.adjusted = {}
        if count not in _TRIALS:
            return
        obj.DiameterCount = 1
        known, known_stress = self._faults()
        obj.DiameterCount = count
        first = property_name(keys.given_key(obj, "GivenDiameter"))
        coils = property_name(keys.given_key(obj, "GivenCoils"))
        start = {name: keys.value_of(obj, name) for name in (first, coils)}
        free = {name for name in (first, "ActiveCoils", "TotalCoils") if not properties.expression(obj, name)}
        active = obj.ActiveCoils
        best: tuple[float, dict[str, float]] = (math.inf, {})
        for shares, factor in _TRIALS[count]:
            diameters = [
                start[first] if share == 1 else self._round(start[first] * share) for share in shares
            ]
            values = dict(zip([first, *properties.further_diameters(count)], diameters, strict=True))
            values[coils] = start[coils] + round(2 * active * (factor - 1)) / 2
            if all(name in free or values[name] == start[name] for name in start):
                self._set(values)
                faults, stress = self._faults()
                score = max(stress / known_stress - 1.1, 0) + len(faults - known)
                if not best[1] or score < best[0]:
                    best = score, values
                if score == 0:
                    break
        self._set(best[1])
        self.adjusted = {name: (old, best[1][name]) for name, old in start.items() if best[1][name] != old}

    def _zones(self) -> None:
        obj, count = self._obj, self._obj.PitchZones
        obj.PitchZones = 0
        try:
            even = keys.read_spring(obj)
        finally:
            obj.PitchZones = count
        pitch = self._round((analyze(even).pitch + even.wire.thickness) / 2)
        *fixed, rest = properties.zones(obj.PitchZones)
        for coils_name, pitch_name in fixed:
            setattr(obj, coils_name, math.floor(4 * even.active_coils / obj.PitchZones) / 4)
            if not keys.value_of(obj, pitch_name):
                setattr(obj, pitch_name, pitch)
        for name in rest:
            setattr(obj, name, 0.0)

    def _faults(self) -> tuple[set[str], float]:
        """The codes of the errors and warnings, and the stress at solid or else the allowed one."""
        try:
            result = evaluate(self._obj)
        except SpringError:
            return set(), math.inf
        figures = result.report.figures
        codes = {finding.code for finding in result.findings if finding.level is not Level.INFO}
        return codes, max(figures.solid_stress, figures.allowable_stress or 0.0)

    def _set(self, values: dict[str, float]) -> None:
        for name, value in values.items():
            if keys.value_of(self._obj, name) != value:
                setattr(self._obj, name, value)

    def _round(self, length: float) -> float:
        return self._notation.from_shown(
            float(show_number(self._notation.to_shown(length, LENGTH), 2)), LENGTH
        )
