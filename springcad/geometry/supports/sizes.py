"""The sizes of breakaway supports. All are rules of thumb, and nearly all follow from the nozzle."""

from dataclasses import dataclass

from springcad.core.keys import quantity_key
from springcad.core.units import LENGTH

DEFAULT_NOZZLE = 0.4
NOZZLE_KEY = quantity_key("nozzle", "Diameter of the FDM nozzle. Default: 0.4 mm.", LENGTH, 0.05, 5)

SELF_SUPPORTING = 45.0  # degrees above the bed
LEAST_GAP = 0.1  # mm: half the usual layer; across less, the wire rests on what is below
CUTTER_GAP = 3.0  # mm between coils, into which the tips of flush cutters reach
MOST_MATERIAL = 1.5  # times the bare spring's


@dataclass(frozen=True)
class Sizes:
    """In mm."""

    nozzle: float

    @classmethod
    def of(cls, nozzle: object) -> "Sizes":
        return cls(DEFAULT_NOZZLE if nozzle is None else NOZZLE_KEY.parse(nozzle, "nozzle", "mm"))

    @property
    def wall(self) -> float:
        """A wall's thickness: just over one line, which PrusaSlicer makes 1.125 nozzles wide."""
        return 1.2 * self.nozzle

    @property
    def neck(self) -> float:
        """Its thickness where it meets the wire. It tapers to this over a height of one nozzle."""
        return 0.75 * self.nozzle

    @property
    def reach(self) -> float:
        """How far a layer may stand out from the one below: two lines. Also the notch between two teeth."""
        return 2 * self.nozzle

    @property
    def tooth(self) -> float:
        """The length of a tooth, which one bite of the cutters takes."""
        return 16 * self.nozzle

    @property
    def brim_height(self) -> float:
        """A slicer cuts each layer at half its height, so this is one layer for the usual first layers."""
        return max(0.6 * self.nozzle, 0.25)

    def footprint(self, height: float) -> float:
        """Returns the width of the band that holds a spring of this height on the bed."""
        return max(15 * self.nozzle, height / 10)
