"""What the search for remedies must know of a design problem, whatever its kind of spring."""

from typing import Protocol, Self

from springcad.checks.duty import Duty
from springcad.core.keys import Given
from springcad.wire.materials import Material
from springcad.wire.standards import WireSeries


class Posed(Protocol):
    """`asked` are the requirements as they were given, and `fixed` the spring's keys that must stay."""

    @property
    def asked(self) -> Duty: ...
    @property
    def fixed(self) -> Given: ...
    @property
    def materials(self) -> tuple[Material, ...]: ...
    @property
    def fixes_material(self) -> bool: ...
    @property
    def series(self) -> WireSeries: ...

    @property
    def is_exact(self) -> bool:
        """Whether the screen's figures are those of the full check."""

    @property
    def has_cycle(self) -> bool:
        """Whether the requirements tell between which points the spring works."""

    def changed(self, changes: Given) -> Self:
        """Returns the problem with other values for some keys of either table."""
