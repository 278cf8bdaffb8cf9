"""Finding the stock springs of a catalogue that meet requirements."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from springcad.core.errors import SpringError
from springcad.core.findings import Finding, Level
from springcad.core.keys import parse_keys
from springcad.core.messages import quote
from springcad.core.units import FORCE, LENGTH, show
from springcad.mechanics import limits
from springcad.mechanics.figures import analyze
from springcad.model.materials import Family
from springcad.model.requirements import Ranking, Requirements, as_requirements
from springcad.model.resolve import as_tuple, missing_keys
from springcad.model.spring import Spring
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS, SPRING_KEYS
from springcad.rules import Report, check
from springcad.stock.stock_spring import Outline, StockSpring

SIZE_TOLERANCE = 0.05  # on a dimension that `[spring]` fixes
NEAR_MISSES = 5

_NEAR = 0.25
_SCREEN_ERROR = 1 + 1e-5
_LISTED_ROUNDING = 1.005
_SIZES = ("wire_diameter", "wire_width", "wire_thickness", *DIAMETER_KEYS, "free_length", *COIL_KEYS)
_KINDS = ("material", "ends", "top_ends", "hand")


@dataclass(frozen=True)
class Match:
    """`deviation` is the greatest share by which a load, the rate or the stroke is off the one required."""

    stock: StockSpring
    report: Report
    deviation: float

    @property
    def part(self) -> str:
        return self.stock.part

    @property
    def reasons(self) -> list[str]:
        """Why it misses, without the advice on redesign, which is no use for a stock spring."""
        errors = [finding.message for finding in self.report.findings if finding.level is Level.ERROR]
        return [re.split(r"(?<=\.) (?=[A-Z`])", message)[0] for message in errors]

    def to_dict(self) -> dict[str, Any]:
        return {"part": self.part, "row": self.stock.row, "reasons": self.reasons, **self.report.to_dict()}


class Matches(NamedTuple):
    """Both lists run from the best. `unusable` rows come with their cause."""

    matches: list[Match]
    near_misses: list[Match]
    unusable: list[tuple[StockSpring, str]]

    def to_dict(self) -> dict[str, Any]:
        """What `springcad match --json` prints."""
        return {
            "matches": [found.to_dict() for found in self.matches],
            "near_misses": [found.to_dict() for found in self.near_misses],
            "unusable": [{"part": s.part, "row": s.row, "message": cause} for s, cause in self.unusable],
        }


class _Candidate(NamedTuple):
    miss: float
    deviation: float
    wire_volume: float
    stock: StockSpring


def match(
    requirements: Requirements, catalog: Iterable[StockSpring], *, count: int = 10, **spring_keys: Any
) -> Matches:
    """The `count` stock springs that come closest to the required loads and rate, and meet all else.

    `spring_keys` narrow the choice: the material to its family, and dimensions to within 5 %. A complete
    spring is one to be replaced, by the requirements if there are any, or else by its size and rate.
    """
    wanted, fixed = _wanted(requirements, spring_keys)
    candidates, unusable = [], []
    for stock in catalog:
        try:
            candidates.append(_screen(stock, wanted, fixed))
        except SpringError as error:
            unusable.append((stock, str(error)))
    candidates.sort(key=lambda candidate: candidate[:3])

    closest_first = wanted.rank_by in (None, Ranking.ECONOMY)
    matches: list[Match] = []
    misses: list[Match] = []
    for candidate in candidates:
        may_match = candidate.miss == 0 and not (closest_first and len(matches) >= count)
        may_be_near = len(misses) < NEAR_MISSES and (candidate.miss <= _NEAR or not matches)
        if not may_match and not may_be_near:
            break
        if may_match or candidate.miss > 0:
            try:
                found = _examine(candidate.stock, wanted, fixed)
            except SpringError as error:
                unusable.append((candidate.stock, str(error)))
                continue
            (matches if found.report.ok else misses).append(found)
    matches.sort(key=lambda found: _rank(found, wanted.rank_by))
    return Matches(matches[:count], misses[:NEAR_MISSES], unusable)


def examine(requirements: Requirements, stock: StockSpring, **spring_keys: Any) -> Match:
    """One stock spring against the requirements, as `match` judges it."""
    return _examine(stock, *_wanted(requirements, spring_keys, required=False))


def find_part(catalog: Iterable[StockSpring], part: str) -> StockSpring:
    stocks = list(catalog)
    for fold in (str, str.casefold):
        found = [stock for stock in stocks if fold(stock.part) == fold(part.strip())]
        if any(replace(stock, row=found[0].row) != found[0] for stock in found):
            rows = ", ".join(str(stock.row) for stock in found[:6])
            raise SpringError(f"The part {quote(part)} names different springs, in rows {rows}. Rename them.")
        if found:
            return found[0]
    raise SpringError(f"The catalogue has no part {quote(part)}. Give a part number as the matches show it.")


def _wanted(
    requirements: Requirements, spring_keys: Mapping[str, Any], required: bool = True
) -> tuple[Requirements, dict[str, Any]]:
    """The requirements, and the keys of `[spring]` to hold."""
    wanted, keys = as_requirements(requirements), parse_keys(spring_keys, SPRING_KEYS, "[spring]")
    fixed = {name: keys[name] for name in (*_KINDS, *_SIZES) if name in keys}
    if not missing_keys(keys):
        fixed = {name: keys[name] for name in _KINDS if name in keys}
        if not (wanted.loads or wanted.rate):
            spring = Spring(**keys)
            fixed |= {"outside_diameter": spring.outside_diameter, "free_length": spring.free_length}
            wanted = wanted.replace(rate=analyze(spring).rate)
    if required and not fixed and not wanted.to_dict():
        raise SpringError("There is nothing to match. Give requirements, such as loads and hole_diameter.")
    return wanted, fixed


def _screen(stock: StockSpring, wanted: Requirements, fixed: Mapping[str, Any]) -> _Candidate:
    """`miss` adds up the shares by which limits are passed. A spring that has any cannot pass the check."""
    outline = stock.outline()
    outside, inside, free, solid, _, area, _, _ = outline
    ordered = [
        (outside, wanted.max_outside_diameter),
        (outside, wanted.hole_diameter),
        (wanted.min_inside_diameter, inside),
        (wanted.rod_diameter, inside),
        (wanted.min_free_length, free),
        (free, wanted.max_free_length),
        (max(solid, stock.solid_length or 0), wanted.max_solid_length),
    ]
    for length in (*(load.length_on(free) for load in wanted.loads), *(wanted.working_lengths or ())):
        if length is not None:
            ordered += [(solid, max(length, 1e-9)), (length, free)]
    deviation = 0.0
    for given, required, tolerance in _performance(outline, wanted):
        deviation = max(deviation, abs(given / required - 1))
        ordered.append((required + abs(given - required), required + tolerance))
    miss = sum(
        min(low / high - 1, 10) for low, high in ordered if low and high and low > high * _SCREEN_ERROR
    )
    known = {"outside_diameter": outside, "inside_diameter": inside, "mean_diameter": (outside + inside) / 2}
    for name in fixed:
        value = stock.keys.get(name, None if outline.spring else known.get(name))
        miss += 0 if value is None else _off_fixed(name, value, fixed[name], wanted)
    return _Candidate(miss, deviation, area * solid * (outside + inside) / (outside - inside), stock)


def _performance(outline: Outline, wanted: Requirements) -> list[tuple[float, float, float]]:
    """For each load, the rate and the stroke: what the spring gives, what is required, and the tolerance."""
    curve = analyze(outline.spring) if outline.spring else None
    softening = limits.modulus_factor(outline.material, wanted.temperature)

    def load_at(length: float) -> float:
        if curve:
            return softening * curve.load_at(min(max(length, outline.solid_length), outline.free_length))
        return softening * outline.rate * (outline.free_length - length)

    found = []
    for load in wanted.loads:
        length = load.length_on(outline.free_length)
        tolerance = limits.allowed_load_error(load, wanted.loads)
        if load.force and length is not None:
            found.append((load_at(length), load.force, tolerance))
        elif load.force > (solid_load := load_at(outline.solid_length)):
            found.append((solid_load, load.force, 0.0))
    rate = softening * outline.rate
    if wanted.stroke and not curve:
        stroke = abs(wanted.loads[1].force - wanted.loads[0].force) / rate
        found.append((stroke, wanted.stroke, limits.DEFAULT_TOLERANCE * wanted.stroke))
    if wanted.rate:
        if wanted.rate_lengths:
            longer, shorter = wanted.rate_lengths
            rate = (load_at(shorter) - load_at(longer)) / (longer - shorter)
        found.append((rate, wanted.rate, limits.allowed_rate_error(wanted)))
    return found


def _off_fixed(name: str, value: Any, fixed: Any, wanted: Requirements) -> float:
    """0 if a stock spring's value will do for a key that `[spring]` fixes."""
    if name == "material":
        return 0.0 if fixed.family in (value.family, Family.METAL) else _NEAR / 2
    if name in _KINDS:
        return 0.0 if value == fixed else _NEAR / 2
    if len(as_tuple(value)) != len(as_tuple(fixed)):
        return _NEAR
    tolerance = getattr(wanted, f"{name}_tolerance", None)
    pairs = zip(as_tuple(value), as_tuple(fixed), strict=True)
    return max(max(abs(a - b) - (tolerance or SIZE_TOLERANCE * b) - 1e-9, 0.0) / b for a, b in pairs)


def _examine(stock: StockSpring, wanted: Requirements, fixed: Mapping[str, Any]) -> Match:
    spring, notes = stock.resolved()
    report = check(spring, wanted)
    errors = [*_against_fixed(spring, wanted, fixed), *_against_makers_limits(stock, report)]
    report = replace(report, findings=(*errors, *report.findings, *notes))
    compared = [f.figures for f in report.findings if "tolerance" in f.figures and f.figures.get("required")]
    return Match(stock, report, max((abs(f["actual"] / f["required"] - 1) for f in compared), default=0.0))


def _against_fixed(spring: Spring, wanted: Requirements, fixed: Mapping[str, Any]) -> list[Finding]:
    def shown(name: str, value: Any) -> str:
        dimension = SPRING_KEYS[name].dimension
        if dimension and value is not None:
            return " : ".join(show(entry, dimension) for entry in as_tuple(value))
        return str(getattr(value, "name", value) if name == "material" else value or "none")

    return [
        Finding("stock-differs", Level.ERROR, f"{name} is {shown(name, has)}, not {shown(name, value)}.")
        for name, value in fixed.items()
        if (has := getattr(spring, name)) is None or _off_fixed(name, has, value, wanted)
    ]


def _against_makers_limits(stock: StockSpring, report: Report) -> list[Finding]:
    errors = []
    load = max((point.load for point in report.working_points), default=0.0)
    if stock.max_load and load > stock.max_load * _LISTED_ROUNDING:
        message = f"It works at {show(load, FORCE)}, and the catalogue allows {show(stock.max_load, FORCE)}."
        figures = {"load": load, "max_load": stock.max_load}
        errors.append(Finding("stock-max-load", Level.ERROR, message, figures))
    lengths = [point.length for point in report.working_points] + [report.requirements.max_solid_length]
    room = min(filter(None, lengths), default=None)
    if stock.solid_length and room and stock.solid_length > room:
        message = (
            f"Its solid length is listed as {show(stock.solid_length, LENGTH)}, over {show(room, LENGTH)}."
        )
        figures = {"solid_length": stock.solid_length, "limit": room}
        errors.append(Finding("stock-solid-length", Level.ERROR, message, figures))
    return errors


def _rank(found: Match, ranking: Ranking | None) -> float:
    figures = found.report.figures
    if ranking is Ranking.STRESS:
        stress = max((point.stress for point in found.report.working_points), default=figures.solid_stress)
        return stress / figures.allowable_stress if figures.allowable_stress else float("inf")
    if ranking is Ranking.MASS:
        return figures.mass or float("inf")
    return figures.solid_length if ranking is Ranking.SOLID_LENGTH else found.deviation
