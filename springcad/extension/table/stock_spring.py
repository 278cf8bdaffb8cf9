"""A catalogue's row, and the extension spring that it stands for."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Self

from springcad.checks.findings import Finding, Level
from springcad.core.errors import SpringError
from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.core.units import show_number
from springcad.extension.keys.requirements import ExtensionRequirements
from springcad.extension.keys.resolve import COIL_SOURCES, tells_coils
from springcad.extension.keys.spring_keys import BEND_KEYS, HEIGHT_KEYS, OPENING_KEYS
from springcad.extension.mechanics.response import Response
from springcad.extension.path.ends import DEFAULT_ENDS
from springcad.extension.rules.case import Case
from springcad.extension.rules.checking import report_on
from springcad.extension.rules.report import ExtensionReport
from springcad.extension.spring import ExtensionSpring
from springcad.extension.table.listing import Listing
from springcad.files.table.listed import ListedStock
from springcad.wire.keys import DEFAULT_MATERIAL, FIGURE_KEYS

# Each key that has a default, and the keys that it follows if it is not listed itself.
_DEFAULTS_FOLLOW = {
    "hand": ("hand",),
    "plug_coils": ("plug_coils",),
    **dict.fromkeys(("initial_tension", "coil_gap"), ("initial_tension", "coil_gap")),
    **dict.fromkeys(("material", *FIGURE_KEYS), ("material",)),
    **dict.fromkeys(("ends", "top_ends"), ("ends",)),
    **dict.fromkeys(OPENING_KEYS, OPENING_KEYS[:1]),
    **dict.fromkeys(BEND_KEYS, BEND_KEYS[:1]),
}
_SAME_LIMIT = (
    0.1  # a greatest load this near the one at the greatest length is that load, as the maker has it
)
_LINE = ("free_length", "rate", "initial_tension")
_ANGLES = ("pin_angle", "loop_angle")
_NO_DUTY = ExtensionRequirements()


@dataclass(frozen=True)
class StockExtensionSpring(ListedStock):
    """`keys` hold the maker's rate. `max_load` and `max_length` are the limits that the maker sets."""

    ASSUMED = MappingProxyType({"material": DEFAULT_MATERIAL, "ends": DEFAULT_ENDS})
    RESTS_ON = MappingProxyType(
        {
            **dict.fromkeys(("loads", "installed_length", "working_lengths", "fitting_length"), _LINE),
            **dict.fromkeys(("rate", "stroke"), ("rate",)),
            **dict.fromkeys(("min_free_length", "max_free_length"), ("free_length",)),
            **dict.fromkeys(_ANGLES, ("loop_angle",)),
        }
    )

    max_load: float | None = None
    max_length: float | None = None

    def with_values(self, values: Given) -> Self:
        listing = Listing(values)
        return replace(
            self,
            keys=listing.keys,
            assumptions=(*self.assumptions, *listing.notes),
            doubts=(*self.doubts, *listing.doubts),
            max_load=listing.max_load,
            max_length=listing.max_length,
        )

    def only_assumes(self, key: str) -> bool:
        if key in self.keys:
            return False
        if key in _DEFAULTS_FOLLOW:
            return not self.lists(*_DEFAULTS_FOLLOW[key])
        if key == "loop_angle":
            return not self.lists("body_coils", "active_coils")
        if key in COIL_SOURCES:
            return not tells_coils(self.keys)
        if key == "free_length":
            return not self.lists("loop_height")
        if key in HEIGHT_KEYS:
            is_derived = self.lists("body_coils") and self.lists("free_length")
            return not (is_derived or self.lists("loop_height"))
        return False

    def spring(self) -> ExtensionSpring:
        if self.error:
            raise SpringError(self.error)
        return ExtensionSpring(**self.keys)

    def has(self, key: str, spring: ExtensionSpring, fixed: Given) -> object:
        if key == "rate":
            return float(_unloaded(spring).rate)
        return getattr(spring, key)

    def case(self, required: ExtensionRequirements) -> Case:
        spring = self.spring()
        changes: dict[str, object] = {}
        rated = self._rated_load(spring)
        if rated:  # as a requirement, it stays with a spring that is saved
            changes["rated_load"] = rated if rated == self.max_load else show_number(rated)
        if "loop_angle" in self.unlisted_for(required):  # that of the model is then a matter of chance
            changes |= dict.fromkeys(_ANGLES)
        return Case(spring, required.replace(**changes))

    def judged(self, required: ExtensionRequirements) -> tuple[ExtensionReport, list[Finding]]:
        report = report_on(self.case(required))
        return report, [*self._on_two_limits(report.spring), *self.notes(required)]

    def _rated_load(self, spring: ExtensionSpring) -> float | None:
        """Return the greatest load that the maker allows: the stricter limit, unless the two are one."""
        if not self.max_length:
            return self.max_load
        at_length = float(_unloaded(spring).load_at(self.max_length))
        if not self.max_load:
            return at_length
        if math.isclose(at_length, self.max_load, rel_tol=_SAME_LIMIT):
            return max(at_length, self.max_load)
        return min(at_length, self.max_load)

    def _on_two_limits(self, spring: ExtensionSpring) -> Iterator[Finding]:
        if self.max_length and self.max_load:
            load = float(_unloaded(spring).load_at(self.max_length))
            if not math.isclose(load, self.max_load, rel_tol=_SAME_LIMIT):
                statement = Message("stock.two-limits", rated=self.max_load, least=self.max_length, load=load)
                yield Finding("stock-figures", Level.WARNING, statement)


def _unloaded(spring: ExtensionSpring) -> Response:
    """Return the spring at room temperature, as its maker measures it."""
    return Response(spring, _NO_DUTY)
