"""Goodman diagrams: the highest stress that a wire endures, against the lowest stress of the cycle."""

import csv
import math
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.mechanics.limits import ROUNDING
from springcad.model.materials import Family, Material
from springcad.model.requirements import Method, Requirements

_LIVES = (5.0, 6.0, 7.0)  # powers of ten
_ENDURANCE = 1e7
_SHEAR_ULTIMATE = 0.67
# Peak stress of a cycle from zero at each of `_LIVES`, in % of tensile: not peened, and peened (ODOP).
_PEAK_PERCENT = {
    name: percents
    for names, percents in {
        "music-wire hard-drawn hard-drawn-2 oil-tempered oil-tempered-2": ((36, 33, 30), (42, 39, 36)),
        # The higher figures of valve-quality A232 are not taken, since plain A231 has none.
        "chrome-silicon chrome-vanadium": ((36, 33, 30), (42, 39, 36)),
        "stainless-302 stainless-316": ((35, 33, 30), (35, 34, 33)),
        "stainless-17-7ph": ((45, 44, 41), (50, 47, 45)),
        "phosphor-bronze monel-400 inconel-x750": ((36, 33, 30), (40, 39, 36)),
    }.items()
    for name in names.split()
}
# Amplitude and mean that steel wire under 10 mm endures without limit, in MPa: not peened, and peened.
_ZIMMERLI = ((241.0, 379.0), (398.0, 534.0))
_THICKEST_ZIMMERLI = 10.0
_STEELS = (Family.CARBON_STEEL, Family.ALLOY_STEEL)


class Goodman(NamedTuple):
    """`limit_line` has corners (lower stress, allowed upper stress). The other stresses are the duty's.

    `safety_factor` is how many times both stresses may grow. `cycles` is None for an unlimited life.
    """

    limit_line: tuple[tuple[float, float], ...]
    lower_stress: float
    upper_stress: float
    allowed_upper_stress: float
    safety_factor: float
    cycles: float | None
    source: str


class FatigueLimit(NamedTuple):
    """The allowed upper stress rises from `at_zero` by `slope` up to `cap`. NaN without data."""

    at_zero: Any
    slope: Any
    cap: Any
    source: str

    def usage(self, lower: Any, upper: Any) -> Any:
        """The inverse of the safety factor."""
        return np.maximum((upper - self.slope * lower) / self.at_zero, upper / self.cap)

    def diagram(self, lower: float, upper: float, cycles: float | None) -> Goodman:
        at_zero, slope, cap = float(self.at_zero), float(self.slope), float(self.cap)
        knee = (cap - at_zero) / slope
        line = ((0.0, at_zero), *([] if math.isclose(knee, cap) else [(knee, cap)]), (cap, cap))
        allowed = min(at_zero + slope * lower, cap)
        return Goodman(line, lower, upper, allowed, 1 / float(self.usage(lower, upper)), cycles, self.source)


def fatigue_limit(
    material: Material, wire: Any, strength: Any, required: Requirements
) -> FatigueLimit | None:
    """By the required method, life and peening, for a wire diameter and its tensile strength."""
    cycles, peened = required.cycles or math.inf, bool(required.shot_peened)
    if required.method is Method.EN:
        return _en_limit(material.traits.fatigue_diagram, wire, cycles, peened)
    if material.base not in _PEAK_PERCENT or strength is None:
        return None
    at_zero = strength * np.interp(math.log10(cycles), _LIVES, _PEAK_PERCENT[material.base][peened]) / 100
    ultimate, source = _SHEAR_ULTIMATE * strength, "ODOP's fatigue table"
    if cycles > _ENDURANCE and material.family in _STEELS:
        amplitude, mean = _ZIMMERLI[peened]
        # Where his point lies on the line through it and the ultimate, a cycle from zero peaks here.
        endless = 2 * amplitude * ultimate / np.maximum(ultimate - mean + amplitude, 1e-9)
        at_zero = np.where(wire < _THICKEST_ZIMMERLI, np.minimum(at_zero, endless), at_zero)
        if np.any(wire < _THICKEST_ZIMMERLI):
            source = "the lower of Zimmerli's endurance limit and ODOP's fatigue table"
    return FatigueLimit(at_zero, 1 - at_zero / ultimate, ultimate, source)


def outlasts_data(material: Material, wire: float, required: Requirements) -> bool:
    """Whether the life is longer than the data reach. Only steel is known to have an endurance limit."""
    endures = material.family in _STEELS and (required.method is Method.EN or wire < _THICKEST_ZIMMERLI)
    return (required.cycles or math.inf) > _ENDURANCE and not endures


def _en_limit(material: str | None, wire: Any, cycles: float, peened: bool) -> FatigueLimit | None:
    # The next longer life, and failing a peened diagram the unpeened one, err on the safe side.
    wanted = [(material, p, life) for p in (peened, False) for life in (1e6, 1e7) if life >= min(cycles, 1e7)]
    found = next((key for key in wanted if key in _en_diagrams()), None)
    if found is None:
        return None
    sizes, *columns = _en_diagrams()[found].T
    at_zero, cap, knee = (np.interp(wire / ROUNDING, sizes, column, right=np.nan) for column in columns)
    source = f"an estimate read from the EN 13906-1 diagram for {found[2]:,.0f} cycles"
    return FatigueLimit(
        at_zero, (cap - at_zero) / knee, cap, source + ("" if found[1] == peened else ", unpeened")
    )


@cache
def _en_diagrams() -> dict[tuple[str | None, bool, float], Array]:
    rows: dict[tuple[str | None, bool, float], list[list[float]]] = {}
    with (Path(__file__).parent / "data" / "en13906_goodman.csv").open(encoding="utf-8", newline="") as file:
        for materials, peened, cycles, *figures in list(csv.reader(file))[1:]:
            for material in materials.split():
                rows.setdefault((material, peened == "yes", float(cycles)), []).append([*map(float, figures)])
    return {key: np.array(table) for key, table in rows.items()}
