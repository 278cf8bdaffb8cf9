"""Finding the stock springs of a catalogue that meet requirements."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.core.findings import Finding, Level
from springcad.core.keys import Given, parse_keys
from springcad.core.messages import Message, Quantity
from springcad.core.plain import Json
from springcad.design.ranking import ranked_figure
from springcad.mechanics.figures import analyze
from springcad.model.changes import essential
from springcad.model.materials import Family, Material
from springcad.model.requirements import Ranking, Requirements, as_requirements
from springcad.model.resolve import as_tuple, missing_keys
from springcad.model.spring import Spring
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS, SPRING_KEYS, WIDTHS_OVER_MEAN, Diameter
from springcad.rules import Report, report_on
from springcad.rules.case import Case
from springcad.rules.rule import info
from springcad.stock.screen import Screened, curve_of, deviation, screen
from springcad.stock.stock_spring import StockSpring

SIZE_TOLERANCE = 0.05  # on a dimension that `[spring]` fixes
NEAR_MISSES = 5

_NEAR = 0.25
_LISTED_ROUNDING = 0.005  # of a length that a catalogue prints to three digits
_SIZES = ("wire_diameter", "wire_width", "wire_thickness", *DIAMETER_KEYS, "free_length", *COIL_KEYS)
_KINDS = ("material", "ends", "top_ends", "hand")


@dataclass(frozen=True)
class Match:
    """`deviation` is the greatest share by which a load, the rate or the stroke is off the one required."""

    stock: StockSpring
    report: Report
    deviation: float

    def __repr__(self) -> str:
        return f"<Match {self.part!r}, {100 * self.deviation:.1f} % off; {self.report!r}>"

    @property
    def part(self) -> str:
        return self.stock.part

    @property
    def reasons(self) -> list[str]:
        """Why it misses, without the advice on redesign, which is no use for a stock spring."""
        return [str(finding.statement) for finding in self.report.findings if finding.level is Level.ERROR]

    def to_dict(self) -> Json:
        return {"part": self.part, "row": self.stock.row, "reasons": self.reasons, **self.report.to_dict()}


class Matches(NamedTuple):
    """Both lists run from the best. `unusable` rows come with their cause."""

    matches: list[Match]
    near_misses: list[Match]
    unusable: list[tuple[StockSpring, str]]

    def to_dict(self) -> Json:
        """What `springcad match --json` prints."""
        return {
            "matches": [found.to_dict() for found in self.matches],
            "near_misses": [found.to_dict() for found in self.near_misses],
            "unusable": [{"part": s.part, "row": s.row, "message": cause} for s, cause in self.unusable],
        }


def match(
    requirements: Requirements, catalog: Iterable[StockSpring], *, count: int = 10, **spring_keys: object
) -> Matches:
    """The `count` stock springs that come closest to the required loads and rate, and meet all else.

    `spring_keys` narrow the choice: the material to its family, and dimensions to within 5 %. A complete
    spring is one to be replaced, by the requirements if there are any, or else by its size and rate.
    """
    wanted, fixed = _wanted(requirements, spring_keys)
    if not fixed and not wanted.to_dict():
        raise SpringError(Message("stock.nothing"))
    screened, unusable = screen(list(catalog), wanted)
    ordered = [
        (one.miss + _screened_off_fixed(one, wanted, fixed), *one[1:3], row)
        for row, one in enumerate(screened)
    ]
    closest_first = wanted.rank_by in (None, Ranking.ECONOMY)
    matches: list[Match] = []
    misses: list[Match] = []
    for miss, _, _, row in sorted(ordered):
        may_match = miss == 0 and not (closest_first and len(matches) >= count)
        may_be_near = len(misses) < NEAR_MISSES and (miss <= _NEAR or not matches)
        if not may_match and not may_be_near:
            break
        if may_match or miss > 0:
            try:
                found = _examine(screened[row].stock, wanted, fixed)
            except SpringError as error:
                unusable.append((screened[row].stock, error.message))
                continue
            (matches if found.report.ok else misses).append(found)
    matches.sort(key=lambda found: found.deviation if closest_first else _rank(found))
    unusable.sort(key=lambda one: one[0].row or 0)
    return Matches(matches[:count], misses[:NEAR_MISSES], [(stock, str(cause)) for stock, cause in unusable])


def examine(requirements: Requirements, stock: StockSpring, **spring_keys: object) -> Match:
    """One stock spring against the requirements, as `match` judges it."""
    return _examine(stock, *_wanted(requirements, spring_keys))


def find_part(catalog: Iterable[StockSpring], part: str) -> StockSpring:
    stocks = list(catalog)
    for fold in (str, str.casefold):
        found = [stock for stock in stocks if fold(stock.part) == fold(part.strip())]
        if any(replace(stock, row=found[0].row) != found[0] for stock in found):
            raise SpringError(Message("stock.ambiguous", part=part, rows=[stock.row for stock in found[:6]]))
        if found:
            return found[0]
    raise SpringError(Message("stock.no-part", part=part))


def _wanted(requirements: Requirements, spring_keys: Given) -> tuple[Requirements, Given]:
    """The requirements, and the keys of `[spring]` to hold. Each row has its own rated load."""
    wanted = as_requirements(requirements).replace(rated_load=None)
    keys = essential(parse_keys(spring_keys, SPRING_KEYS, Spring.TABLE))
    fixed = {name: keys[name] for name in (_KINDS + _SIZES if missing_keys(keys) else _KINDS) if name in keys}
    if not (missing_keys(keys) or wanted.loads or wanted.rate):
        spring = Spring(**keys)
        fixed |= {"outside_diameter": spring.outside_diameter, "free_length": spring.free_length}
        wanted = wanted.replace(rate=analyze(spring).rate)
    return wanted, fixed


def _screened_off_fixed(screened: Screened, wanted: Requirements, fixed: Given) -> float:
    if not fixed:
        return 0.0
    known = keys = screened.stock.keys
    if "wire_diameter" in keys and not any(isinstance(keys.get(name), tuple) for name in DIAMETER_KEYS):
        mean, wire = screened.mean_diameter, keys["wire_diameter"]
        known = {name: mean + widths * wire for name, widths in WIDTHS_OVER_MEAN.items()} | keys
    return sum(_off_fixed(name, known[name], fixed[name], wanted) for name in fixed.keys() & known.keys())


def _off_fixed(
    name: str, value: Material | Diameter, fixed: Material | Diameter, wanted: Requirements
) -> float:
    """0 if a stock spring's value will do for a key that `[spring]` fixes."""
    if isinstance(value, Material) or isinstance(fixed, Material):
        assert isinstance(value, Material) and isinstance(fixed, Material)
        return 0.0 if fixed.family in (value.family, Family.METAL) else _NEAR / 2
    if name in _KINDS:
        return 0.0 if value == fixed else _NEAR / 2
    if len(as_tuple(value)) != len(as_tuple(fixed)):
        return _NEAR
    tolerance = getattr(wanted, f"{name}_tolerance", None)
    pairs = zip(as_tuple(value), as_tuple(fixed), strict=True)
    return max(max(abs(a - b) - (tolerance or SIZE_TOLERANCE * b) - 1e-9, 0.0) / b for a, b in pairs)


def _examine(stock: StockSpring, wanted: Requirements, fixed: Given) -> Match:
    spring, notes = stock.resolved()
    rated, curve = stock.max_load, curve_of(stock, spring)
    if stock.min_length:  # the maker allows that length, whatever the load there comes to unrounded
        rated = max(
            rated or 0.0, float(f"{float(curve(spring, spring.shear_modulus).load_at(stock.min_length)):.4g}")
        )
    report = report_on(Case(spring, wanted.replace(rated_load=rated) if rated else wanted, curve))
    errors = [*_against_fixed(spring, wanted, fixed), *_against_listed_lengths(stock, report)]
    findings = [*errors, *(_by_listed_guide(stock, wanted, finding) for finding in report.findings), *notes]
    findings.sort(key=lambda finding: -list(Level).index(finding.level))
    return Match(stock, replace(report, findings=tuple(findings)), float(deviation(report.case)))


def _against_fixed(spring: Spring, wanted: Requirements, fixed: Given) -> Iterator[Finding]:
    def shown(name: str, value: Material | Diameter) -> object:
        if isinstance(value, Material):
            return value.name
        return (
            [Quantity(one, unit) for one in as_tuple(value)]
            if (unit := SPRING_KEYS[name].dimension)
            else value
        )

    for name, value in fixed.items():
        if (has := getattr(spring, name)) is None:
            yield Finding.of("stock-differs", Level.ERROR, Message("stock.other-wire", key=name))
        elif _off_fixed(name, has, value, wanted):
            statement = Message("stock.differs", key=name, has=shown(name, has), wanted=shown(name, value))
            yield Finding.of("stock-differs", Level.ERROR, statement)


def _against_listed_lengths(stock: StockSpring, report: Report) -> Iterator[Finding]:
    shortest = min((point.length for point in report.working_points), default=math.inf)
    room = min(shortest, report.requirements.max_solid_length or math.inf)
    if stock.solid_length and stock.solid_length > room:
        statement = Message("stock.solid-length", solid=stock.solid_length, room=room)
        figures = {"solid_length": stock.solid_length, "limit": room}
        yield Finding.of("stock-solid-length", Level.ERROR, statement, figures=figures)
    if stock.min_length and shortest < stock.min_length * (1 - _LISTED_ROUNDING):
        statement = Message("stock.min-length", shortest=shortest, least=stock.min_length)
        yield Finding.of(
            "stock-min-length",
            Level.ERROR,
            statement,
            figures={"actual": shortest, "limit": stock.min_length},
        )


def _by_listed_guide(stock: StockSpring, wanted: Requirements, finding: Finding) -> Finding:
    """A spring fits the hole and the rod that its maker lists, whatever our tolerances say."""
    if finding.level is Level.ERROR and not wanted.plating:
        hole, rod = stock.hole_diameter or math.inf, stock.rod_diameter or 0.0
        if finding.code == "hole" and (wanted.hole_diameter or 0) >= hole * (1 - 1e-9):
            return info("hole", Message("stock.listed-hole", hole=hole), **finding.figures)
        if finding.code == "rod" and (wanted.rod_diameter or 0) <= rod * (1 + 1e-9):
            return info("rod", Message("stock.listed-rod", rod=rod), **finding.figures)
    return finding


def _rank(found: Match) -> float:
    figure = float(ranked_figure(found.report.case))
    return math.inf if math.isnan(figure) else figure
