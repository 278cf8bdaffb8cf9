"""What a spring must do and where it must fit: the SMI handbook's specification form."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import StrEnum
from itertools import pairwise
from typing import Any

from springcad.core.errors import SpringError
from springcad.core.keys import Key, by_name, choice_key, parse_keys, quantity_key, switch_key, text_key
from springcad.core.messages import quote
from springcad.core.plain import plain_value
from springcad.core.units import ANGLE, FORCE, FREQUENCY, LENGTH, NUMBER, RATE, TEMPERATURE, Units, show
from springcad.model.loads import Load, absolute, parse_loads, sharing_unit, tolerance_key

__all__ = [
    "METHOD_KEY",
    "REQUIREMENT_KEYS",
    "Load",
    "Method",
    "Ranking",
    "Requirements",
    "Seating",
    "ToleranceGrade",
    "WireSeries",
]


class Method(StrEnum):
    """Whose stress factor and limits apply."""

    SMI = "smi"
    EN = "en13906"


class Seating(StrEnum):
    """How the two ends are held. A fixed end cannot tilt; a sliding one cannot tilt but can move sideways."""

    FIXED_FIXED = "fixed-fixed"
    FIXED_PIVOTED = "fixed-pivoted"
    PIVOTED_PIVOTED = "pivoted-pivoted"
    FIXED_SLIDING = "fixed-sliding"
    FIXED_FREE = "fixed-free"

    @property
    def coefficient(self) -> float:
        """The buckling length over the free length (EN 13906-1)."""
        return dict(zip(Seating, (0.5, 0.7, 1.0, 1.0, 2.0), strict=True))[self]


class ToleranceGrade(StrEnum):
    COMMERCIAL = "commercial"
    FINE = "1"
    MEDIUM = "2"
    COARSE = "3"


class WireSeries(StrEnum):
    US = "us"
    METRIC = "metric"


class Ranking(StrEnum):
    ECONOMY = "economy"
    STRESS = "stress"
    MASS = "mass"
    SOLID_LENGTH = "solid-length"


def _length(name: str, help: str, least: float = 0.001) -> Key:
    return quantity_key(name, help, LENGTH, least, 100_000)


def _range_key(name: str, help: str) -> Key:
    single = _length(name, help)

    def parse(value: Any, key: str, units: Units) -> tuple[float, float]:
        entries = re.split(r"[:;]|\.\.| to ", value) if isinstance(value, str) else value
        if not isinstance(entries, Sequence) or len(entries) != 2:
            raise SpringError(f"{key} = {quote(value)} is not two lengths. Write [40, 30] or 40:30.", name)
        if isinstance(value, str):
            entries = sharing_unit(list(entries), key)
        shorter, longer = sorted(single.parse(entry, key, units) for entry in entries)
        if shorter == longer:
            raise SpringError(f"{key} has {show(longer, LENGTH)} twice. Give two different lengths.", name)
        return longer, shorter

    return Key(name, help, parse, LENGTH)


def _grade_key() -> Key:
    synonyms = {f"{word} {grade}": grade for grade in ToleranceGrade for word in ("grade", "en", "en 15800")}
    choice = choice_key(
        "tolerance_grade",
        "Makers' tolerances: US commercial, or a grade of EN 15800. Default: commercial, but 2 with en13906.",
        ToleranceGrade,
        synonyms | {"us": ToleranceGrade.COMMERCIAL},
    )

    def parse(value: Any, key: str, units: Units) -> Any:
        whole = type(value) in (int, float) and value in (1, 2, 3)
        return choice.parse(str(int(value)) if whole else value, key, units)

    return Key(choice.name, choice.help, parse, choices=choice.choices)


METHOD_KEY = choice_key(
    "method",
    "Whose stress factor and limits apply. Default: smi.",
    Method,
    dict.fromkeys(("en", "din", "en 13906-1", "din en 13906-1"), Method.EN),
)
_SEATING_SYNONYMS = {
    "fixed": Seating.FIXED_FIXED,
    "parallel plates": Seating.FIXED_FIXED,
    "fixed pinned": Seating.FIXED_PIVOTED,
    "pivoted": Seating.PIVOTED_PIVOTED,
    "pinned pinned": Seating.PIVOTED_PIVOTED,
}

REQUIREMENT_KEYS = by_name(
    Key(
        "loads",
        "Loads as force@length, with ; between them: '50+-5lb@1.278in' or '20N@8mm deflection'.",
        parse_loads,
    ),
    _length("stroke", "Deflection between two loads that are given without lengths."),
    quantity_key("rate", "Load per unit of deflection.", RATE, 1e-9, 1e9),
    tolerance_key("rate_tolerance", "Plus or minus, as a rate or a percentage.", RATE),
    _range_key("rate_lengths", "The two lengths between which the rate is measured: 40:30."),
    _length("installed_length", "The length of the spring where it is installed."),
    quantity_key(
        "rated_load", "The greatest working load that a stock spring's maker allows.", FORCE, 1e-9, 1e9
    ),
    _length("max_solid_length", "Greatest solid length, with wire tolerance and plating."),
    _length("max_outside_diameter", "Greatest outside diameter when free."),
    _length("outside_diameter_tolerance", "Plus or minus."),
    _length("min_inside_diameter", "Least inside diameter when free."),
    _length("inside_diameter_tolerance", "Plus or minus."),
    _length("min_free_length", "Least free length."),
    _length("max_free_length", "Greatest free length."),
    _length("free_length_tolerance", "Plus or minus."),
    _length("hole_diameter", "The hole that the spring works in."),
    _length("rod_diameter", "The rod that the spring works over."),
    choice_key("seating", "How the ends are held. Default: fixed-fixed.", Seating, _SEATING_SYNONYMS),
    quantity_key("squareness", "Greatest tilt of the ends when free, in degrees.", ANGLE, 0.01, 45),
    _range_key("working_lengths", "The two lengths between which it cycles. Default: those of the loads."),
    quantity_key("frequency", "Compressions a second.", FREQUENCY, 1e-9, 1e6),
    quantity_key("cycles", "Life in cycles.", NUMBER, 1, 1e14),
    quantity_key("fatigue_safety", "Least fatigue safety factor. Default: 1.2.", NUMBER, 1, 100),
    switch_key("corrosive", "Whether the spring works wet or in corrosive surroundings."),
    quantity_key("temperature", "Operating temperature.", TEMPERATURE, -273, 1500),
    switch_key("preset", "Whether the maker removes set by pressing the spring solid."),
    switch_key("shot_peened", "Whether the spring is shot peened."),
    switch_key("either_hand", "Whether the maker may coil the spring right or left hand."),
    text_key("finish", "Surface finish, in words."),
    quantity_key("plating", "Thickness of the plating or coating.", LENGTH, 0, 10),
    text_key("end_use", "What the spring is for."),
    text_key("notes", "Anything else that the maker should know."),
    METHOD_KEY,
    _grade_key(),
    choice_key("wire_series", "Standard wire sizes to design with.", WireSeries, {"inch": WireSeries.US}),
    quantity_key("side_ratio", "Design with rectangular wire of this width over thickness.", NUMBER, 0.1, 10),
    quantity_key("taper", "Design a cone with this top over bottom mean diameter.", NUMBER, 0.2, 5),
    choice_key(
        "rank_by", "The order of designs. Default: economy.", Ranking, {"stress margin": Ranking.STRESS}
    ),
)


@dataclass(frozen=True, init=False, repr=False)
class Requirements:
    """The keys of a spring file's `[requirements]`. Numbers are in mm, N and MPa; text may carry any unit.

    A key that is not given is None, and `loads` is then empty. A range has its longer length first.

    >>> Requirements(loads="200 N +- 10% @ 3 cm", max_solid_length=25).loads
    (Load(force=200.0, length=30.0, deflection=None, tolerance=20.0),)
    """

    loads: tuple[Load, ...] = ()
    stroke: float | None = None
    rate: float | None = None
    rate_tolerance: float | None = None
    rate_lengths: tuple[float, float] | None = None
    installed_length: float | None = None
    rated_load: float | None = None
    max_solid_length: float | None = None
    max_outside_diameter: float | None = None
    outside_diameter_tolerance: float | None = None
    min_inside_diameter: float | None = None
    inside_diameter_tolerance: float | None = None
    min_free_length: float | None = None
    max_free_length: float | None = None
    free_length_tolerance: float | None = None
    hole_diameter: float | None = None
    rod_diameter: float | None = None
    seating: Seating | None = None
    squareness: float | None = None
    working_lengths: tuple[float, float] | None = None
    frequency: float | None = None
    cycles: float | None = None
    fatigue_safety: float | None = None
    corrosive: bool | None = None
    temperature: float | None = None
    preset: bool | None = None
    shot_peened: bool | None = None
    either_hand: bool | None = None
    finish: str | None = None
    plating: float | None = None
    end_use: str | None = None
    notes: str | None = None
    method: Method | None = None
    tolerance_grade: ToleranceGrade | None = None
    wire_series: WireSeries | None = None
    side_ratio: float | None = None
    taper: float | None = None
    rank_by: Ranking | None = None

    def __init__(self, **keys: Any) -> None:
        given = parse_keys(keys, REQUIREMENT_KEYS, "[requirements]")
        for name in ("rate_tolerance", "rate_lengths"):
            if name in given and "rate" not in given:
                raise SpringError(f"{name} is given without a rate. Give rate too, or remove it.", name)
        if "rate_tolerance" in given:
            given["rate_tolerance"] = absolute(given["rate_tolerance"], given["rate"])
        vars(self).update(given)
        self._check_consistency()

    def replace(self, **keys: Any) -> "Requirements":
        """A copy with some keys changed. None removes a key."""
        return Requirements(**self.to_dict() | keys)

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, in JSON's types."""
        given = {f.name: getattr(self, f.name) for f in fields(self)}
        return plain_value({name: value for name, value in given.items() if value not in (None, (), "")})

    def __repr__(self) -> str:
        return f"Requirements({', '.join(f'{name}={value!r}' for name, value in self.to_dict().items())})"

    def _check_consistency(self) -> None:
        if self.min_free_length and self.max_free_length and self.min_free_length > self.max_free_length:
            raise SpringError(
                f"min_free_length = {show(self.min_free_length, LENGTH)} is above max_free_length = "
                f"{show(self.max_free_length, LENGTH)}. Swap them.",
                "min_free_length",
            )
        if self.stroke and not len(self.loads) == len({load.force for load in self.loads}) == 2:
            raise SpringError(
                "stroke is the deflection between two different loads. Give exactly two in loads, or use "
                "working_lengths.",
                "stroke",
            )
        for place, sign in (("length", -1), ("deflection", 1)):
            placed = [(getattr(load, place), load.force) for load in self.loads]
            ordered = sorted((sign * at, force) for at, force in placed if at is not None)
            for (at, force), (next_at, next_force) in pairwise(ordered):
                if next_force <= force or next_at == at:
                    raise SpringError(
                        f"loads: no spring gives {show(force, FORCE)} at a {place} of "
                        f"{show(abs(at), LENGTH)} and {show(next_force, FORCE)} at "
                        f"{show(abs(next_at), LENGTH)}. The load must rise as the spring shortens: check "
                        "that lengths and deflections are not mixed up.",
                        "loads",
                    )


def as_requirements(value: Any) -> Requirements:
    """Requirements from None, a mapping of their keys, or themselves."""
    if isinstance(value, Requirements):
        return value
    return Requirements(**parse_keys({} if value is None else value, REQUIREMENT_KEYS, "[requirements]"))
