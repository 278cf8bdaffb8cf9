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

    @property
    def inactive_coils(self) -> float:
        """Coils of this end that do not count as active (SMI handbook, table 1)."""
        return 1.0 if self.closed else 0.5 if self.ground else 0.0

    @property
    def solid_wires(self) -> float:
        """This end's share of the solid length, in wire thicknesses (the same table)."""
        return self.inactive_coils + (0.0 if self.ground else 0.5)


@dataclass(frozen=True)
class End:
    """One end of a spring. `diameter` is the mean one of a reduced or enlarged end coil, in mm."""

    closed_coils: float
    ground: bool
    diameter: float | None = None

    @classmethod
    def of(cls, kind: Ends) -> "End":
        return cls(1.0 if kind.closed else 0.0, kind.ground)

    @property
    def closed(self) -> bool:
        return self.closed_coils > 0

    @property
    def open_coils(self) -> float:
        """The half coil of an open, ground end: not active, yet at its neighbour's pitch (Shigley)."""
        return 0.5 if self.ground and not self.closed else 0.0

    @property
    def inactive_coils(self) -> float:
        """Coils of this end that do not count as active (SMI handbook, table 1)."""
        return self.closed_coils + self.open_coils

    @property
    def solid_wires(self) -> float:
        """This end's share of the solid length, in wire thicknesses (the same table)."""
        return self.inactive_coils + (0.0 if self.ground else 0.5)


class Hand(StrEnum):
    RIGHT = "right"
    LEFT = "left"


END_SYNONYMS = {
    f"{coil} {finish}": ends
    for coils, unground, ground in (
        (("open", "plain"), Ends.OPEN, Ends.OPEN_GROUND),
        (("closed", "squared", "square"), Ends.CLOSED, Ends.CLOSED_GROUND),
    )
    for word in coils
    for coil in (word, f"{word} ends")
    for finish, ends in (
        ("", unground),
        ("not ground", unground),
        ("unground", unground),
        ("ground", ground),
        ("ground ends", ground),
    )
}
HAND_SYNONYMS = {
    word: hand for hand in Hand for word in (hand[0], f"{hand[0]}h", f"{hand} hand", f"{hand} handed")
}
