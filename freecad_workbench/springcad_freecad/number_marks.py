"""The decimal mark and the mark between thousands."""

from typing import NamedTuple


class Marks(NamedTuple):
    """The defaults are the core's, in which the sheet and the drawing are written."""

    decimal: str = "."
    group: str = ","

    def write(self, number: str) -> str:
        """Return a number that the core has written, with these marks."""
        return number.translate({ord("."): self.decimal, ord(","): self.group})
