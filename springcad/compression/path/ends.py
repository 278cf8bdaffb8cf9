"""End types and hand. The report and the solid both take their ends from here."""

from dataclasses import dataclass
from enum import StrEnum


class Ends(StrEnum):
    """How one end of a spring is made."""

    OPEN = "open"
    OPEN_GROUND = "open-ground"
    CLOSED = "closed"
    CLOSED_GROUND = "closed-ground"

    @property
    def closed(self) -> bool:
        return self in (Ends.CLOSED, Ends.CLOSED_GROUND)

    @property
    def ground(self) -> bool:
        return self in (Ends.OPEN_GROUND, Ends.CLOSED_GROUND)


DEFAULT_ENDS = Ends.CLOSED_GROUND


@dataclass(frozen=True)
class End:
    """One end of a spring. `diameter` is the mean one of a reduced or enlarged end coil, in mm."""

    closed_coils: float
    ground: bool
    diameter: float | None = None
    hot_coiled: bool = False

    @classmethod
    def of(cls, kind: Ends, hot_coiled: bool = False) -> "End":
        """Returns the usual end of this kind.

        Hot-coiled springs have 1.5 inactive coils in all (EN 13906-1).
        """
        if not kind.closed:
            closed_coils = 0.0
        elif hot_coiled:
            closed_coils = 0.75
        else:
            closed_coils = 1.0
        return cls(closed_coils, kind.ground, hot_coiled=hot_coiled)

    @property
    def closed(self) -> bool:
        return self.closed_coils > 0

    @property
    def open_coils(self) -> float:
        """The half coil of an open, ground end: not active, yet at its neighbour's pitch (Shigley)."""
        if self.ground and not self.closed:
            return 0.5
        return 0.0

    @property
    def inactive_coils(self) -> float:
        """Coils of this end that do not count as active (SMI handbook, table 1)."""
        return self.closed_coils + self.open_coils

    @property
    def solid_wires(self) -> float:
        """This end's share of the solid length, in wire thicknesses (the same table).

        Closed and ground, a hot-coiled spring is solid at (total coils - 0.3) wires (EN 13906-1).
        """
        if self.hot_coiled and self.closed and self.ground:
            return self.inactive_coils - 0.15
        if self.ground:
            return self.inactive_coils
        return self.inactive_coils + 0.5


EndPair = tuple[End, End]  # bottom, top
