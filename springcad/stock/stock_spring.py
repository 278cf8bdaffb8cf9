"""A catalogue's row, and the spring that it stands for."""

from dataclasses import dataclass

from springcad.core.errors import SpringError
from springcad.core.findings import Finding, Level
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.mechanics.figures import analyze
from springcad.model import resolve
from springcad.model.ends import DEFAULT_ENDS
from springcad.model.spring import Spring
from springcad.model.spring_keys import DEFAULT_MATERIAL

ASSUMED = {"material": DEFAULT_MATERIAL, "ends": DEFAULT_ENDS}  # where a catalogue does not say

_SAME_RATE = 0.005
_LIKELY_RATE = 0.15  # by which a maker's rate may differ from ours before the row is taken for wrong


@dataclass(frozen=True)
class StockSpring:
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
    assumptions: tuple[Message, ...] = ()  # made in reading the row

    def spring(self) -> Spring:
        """The spring, with the catalogue's rate if it gives one."""
        return self.resolved()[0]

    def resolved(self) -> tuple[Spring, list[Finding]]:
        """The spring, and notes on what was assumed or derived."""
        if self.error:
            raise SpringError(self.error)
        assumed = [
            Message("catalog.assumed", key=k, default=v) for k, v in ASSUMED.items() if k not in self.keys
        ]
        notes = [Finding.of("stock-assumed", Level.INFO, note) for note in (*assumed, *self.assumptions)]
        if self.rate and resolve.missing_keys(self.keys) == ["active_coils"]:
            spring = Spring(**self.keys, rate=self.rate)
            message = Message("catalog.coils-from-rate")
            return spring, [*notes, Finding.of("stock-coils", Level.INFO, message)]
        spring = Spring(**self.keys)
        is_cone = len(resolve.as_tuple(spring.mean_diameter)) == 2
        if self.rate and is_cone and not self.keys.keys() & {"constant_rate", "pitch_zones", "pitch"}:
            spring = spring.replace(constant_rate=True)
            notes.append(Finding.of("assumed-constant-rate", Level.INFO, Message("catalog.constant-rate")))
        computed = analyze(spring).rate
        if (rate := self._rate_to_use(computed)) == computed:
            return spring, notes
        message = Message("catalog.rate-used", rate=rate, computed=computed)
        moduli = {k: getattr(spring, k) * rate / computed for k in ("shear_modulus", "elastic_modulus")}
        return spring.replace(**moduli), [*notes, Finding.of("stock-rate", Level.INFO, message)]

    def _rate_to_use(self, computed: float) -> float:
        """The maker's, unless that is only the computed one rounded."""
        if not self.rate or abs(self.rate / computed - 1) <= _SAME_RATE:
            return computed
        if abs(self.rate / computed - 1) > _LIKELY_RATE:
            raise SpringError(Message("catalog.rate-contradicts", rate=self.rate, computed=computed), "rate")
        return self.rate
