"""The sizes in which a wire is made and the surroundings that it stands, from data/service.csv."""

import csv
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache
from pathlib import Path

from springcad.core.keys import Key, by_name, choice_key, length_key, quantity_key
from springcad.core.plain import Json
from springcad.core.units import NUMBER, TEMPERATURE, Units

_ESTIMATE = "~"


class Magnetic(StrEnum):
    """Cold drawing leaves 302 stainless steel `slightly` magnetic, and 316 `hardly`."""

    NO = "no"
    HARDLY = "hardly"
    SLIGHTLY = "slightly"
    YES = "yes"


class SeaWater(StrEnum):
    """A `limited` wire stands salt air and spray, but may pit in standing sea water."""

    NO = "no"
    LIMITED = "limited"
    YES = "yes"


def _answer_key(name: str, help: str, answers: type[StrEnum]) -> Key:
    """Return a key for a choice that also takes true and false."""
    choice = choice_key(name, help, answers, {"true": answers("yes"), "false": answers("no")})

    def parse(value: object, key: str, units: Units) -> StrEnum:
        if isinstance(value, bool):
            value = str(value)
        return choice.parse(value, key, units)

    return replace(choice, parse=parse)


SERVICE_KEYS = by_name(
    length_key("min_wire_diameter", "The thinnest wire that is made."),
    length_key("max_wire_diameter", "The thickest wire that is made."),
    quantity_key("min_temperature", "Lowest service temperature.", TEMPERATURE, -273, 3000),
    _answer_key("magnetic", "Whether a magnet attracts it.", Magnetic),
    quantity_key("conductivity", "Electrical conductivity, in % of copper's.", NUMBER, 0, 110),
    _answer_key("sea_water", "Whether it stands sea water.", SeaWater),
)


@dataclass(frozen=True)
class ServiceLimits:
    """The values of `SERVICE_KEYS`, None where not known. `estimates` names those without a firm source."""

    min_wire_diameter: float | None = None
    max_wire_diameter: float | None = None
    min_temperature: float | None = None
    magnetic: Magnetic | None = None
    conductivity: float | None = None
    sea_water: SeaWater | None = None
    estimates: frozenset[str] = frozenset()

    def stating(self, given: Json) -> "ServiceLimits":
        """Return these limits with a user's own figures in their place."""
        return replace(self, **given, estimates=self.estimates.difference(given))

    def stated_over(self, inherited: "ServiceLimits") -> Json:
        """Return the figures that must be stated to turn the `inherited` limits into these."""
        confirmed = inherited.estimates - self.estimates
        stated = {}
        for name in SERVICE_KEYS:
            value = getattr(self, name)
            if name in confirmed or value != getattr(inherited, name):
                stated[name] = value
        return stated


@cache
def service_limits(family: str, material: str | None) -> ServiceLimits:
    """Return the limits of a built-in material, or else what holds for its whole family."""
    cells = _rows().get(family, {}) | _rows().get(material or "", {})
    figures = {}
    for name, cell in cells.items():
        figures[name] = SERVICE_KEYS[name].parse(cell.removeprefix(_ESTIMATE), name, "mm")
    estimates = frozenset(name for name, cell in cells.items() if cell.startswith(_ESTIMATE))
    return ServiceLimits(**figures, estimates=estimates)


@cache
def _rows() -> dict[str, dict[str, str]]:
    """Return the cells that are not empty, by material or family."""
    lines = (Path(__file__).parent / "data" / "service.csv").read_text(encoding="utf-8").splitlines()
    rows = {}
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        material = row.pop("material")
        rows[material] = {name: cell for name, cell in row.items() if cell}
    return rows
