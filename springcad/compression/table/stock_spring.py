"""A catalogue's row, and the spring that it stands for."""

from collections.abc import Iterator
from dataclasses import dataclass

from springcad.checks.findings import Finding, Level
from springcad.compression.keys import resolve
from springcad.compression.keys.requirements import Requirements
from springcad.compression.keys.spring_keys import CLOSED_KEYS, END_DIAMETER_KEYS
from springcad.compression.mechanics.figures import analyze
from springcad.compression.path.ends import DEFAULT_ENDS
from springcad.compression.rules.checking import report_on
from springcad.compression.rules.report import Report
from springcad.compression.spring import Spring
from springcad.compression.table.makers_word import against_listed_figures, listed_case
from springcad.compression.table.springs import listed_differences
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.files.table.springs import Stock
from springcad.wire.keys import DEFAULT_MATERIAL, FIGURE_KEYS, WIDTHS_OVER_MEAN
from springcad.wire.resolving import as_tuple, diameter_key

ASSUMED = {"material": DEFAULT_MATERIAL, "ends": DEFAULT_ENDS}  # where a catalogue does not say

# Each key that has a default, and the key that it follows if it is not listed itself.
_DEFAULTS_FOLLOW = {
    "hand": "hand",
    **dict.fromkeys(("material", *FIGURE_KEYS), "material"),
    **dict.fromkeys(("ends", "top_ends", *CLOSED_KEYS), "ends"),
}
_SAME_RATE = 0.005
_LIKELY_RATE = 0.15  # by which a maker's rate may differ from ours before the row is taken for wrong


@dataclass(frozen=True)
class StockSpring(Stock):
    """`keys` are those of `[spring]`, parsed, and may lack the coils. The other figures are the maker's."""

    part: str
    keys: Json
    rate: float | None = None
    solid_length: float | None = None
    max_load: float | None = None
    row: int | None = None
    error: Message | str | None = None  # why the row could not be read
    min_length: float | None = None  # the least working length
    hole_diameter: float | None = None
    rod_diameter: float | None = None
    assumptions: tuple[Message | str, ...] = ()  # made in reading the row
    pitch: float | None = None
    doubts: tuple[Message | str, ...] = ()  # about figures of the row that disagree
    sideways: bool = False  # then `row` is the number of a column

    def only_assumes(self, key: str) -> bool:
        """Tell whether the spring has this key by default, and not from anything that the catalogue lists."""
        return key in _DEFAULTS_FOLLOW and not self.keys.keys() & {key, _DEFAULTS_FOLLOW[key]}

    def spring(self) -> Spring:
        """Return the spring, with the catalogue's rate if it gives one."""
        return self._with_listed_rate()[0]

    def resolved(self) -> tuple[Spring, list[Finding]]:
        """Return the spring, and findings on what was assumed or derived, and on figures that disagree."""
        spring, on_rate = self._with_listed_rate()
        unlisted = [key for key in ASSUMED if key not in self.keys]
        assumed = [Message("catalog.assumed", key=key, default=ASSUMED[key]) for key in unlisted]
        notes = [_note("stock-assumed", note) for note in (*assumed, *self.assumptions)]
        doubts = [_note("stock-figures", doubt, Level.WARNING) for doubt in self.doubts]
        return spring, [*doubts, *self._on_listed_lengths(spring), *notes, *on_rate]

    def judged(self, required: Requirements) -> tuple[Report, list[Finding]]:
        spring, notes = self.resolved()
        report = report_on(listed_case(spring, [self], required))
        return report, [*against_listed_figures(self, report), *notes]

    def has(self, key: str, spring: Spring, fixed: Given) -> object:
        means = as_tuple(spring.mean_diameter)
        if key == "side_ratio":
            return None if spring.wire.is_round else spring.wire.width / spring.wire.thickness
        if key == "taper":
            return means[-1] / means[0]
        if key in END_DIAMETER_KEYS:  # of the kind of the diameter that is asked for
            end = (0, -1)[END_DIAMETER_KEYS.index(key)]
            widths = WIDTHS_OVER_MEAN[diameter_key(fixed) or "outside_diameter"]
            return (spring.end_pair[end].diameter or means[end]) + widths * spring.wire.width
        if key == "solid_length":
            return self.solid_length or spring.solid_length
        return getattr(spring, key)

    def _with_listed_rate(self) -> tuple[Spring, list[Finding]]:
        if self.error:
            raise SpringError(self.error)
        if self.rate and resolve.missing_keys(self.keys) == ["active_coils"]:
            spring = Spring(**self.keys, rate=self.rate)
            return spring, [_note("stock-coils", Message("catalog.coils-from-rate"))]
        spring = Spring(**self.keys)
        notes: list[Finding] = []
        if not self.rate:
            return spring, notes
        is_cone = len(as_tuple(spring.mean_diameter)) == 2
        if is_cone and not self.keys.keys() & {"constant_rate", "pitch_zones", "pitch"}:
            spring = spring.replace(constant_rate=True)
            notes.append(_note("assumed-constant-rate", Message("compression-catalog.constant-rate")))
        computed = analyze(spring).rate
        scale = self.rate / computed
        if abs(scale - 1) <= _SAME_RATE:  # the maker's is the computed one, rounded
            return spring, notes
        if abs(scale - 1) > _LIKELY_RATE:
            raise SpringError(
                Message("compression-catalog.rate-contradicts", rate=self.rate, computed=computed), "rate"
            )
        notes.append(
            _note("stock-rate", Message("compression-catalog.rate-used", rate=self.rate, computed=computed))
        )
        moduli = {key: getattr(spring, key) * scale for key in ("shear_modulus", "elastic_modulus")}
        return spring.replace(**moduli), notes

    def _on_listed_lengths(self, spring: Spring) -> Iterator[Finding]:
        listed = {"pitch": self.pitch, "solid_length": self.solid_length}
        for key, figure, actual, is_far in listed_differences(listed, self.keys, spring):
            statement = Message("compression-catalog.listed-differs", key=key, listed=figure, actual=actual)
            yield _note("stock-figures", statement, Level.WARNING if is_far else Level.INFO)


def _note(code: str, statement: Message | str, level: Level = Level.INFO) -> Finding:
    return Finding(code, level, statement)
