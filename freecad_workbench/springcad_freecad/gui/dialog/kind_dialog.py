"""What a kind of spring hands to the dialog. Each has one subclass, in the `dialog.py` of its folder."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, NamedTuple

from FreeCAD import DocumentObject

from springcad.core.keys import Key
from springcad.core.units import Dimension
from springcad_freecad.gui.dialog.search import AnyInstallation, Candidate, Source
from springcad_freecad.objects import keys


class Place(NamedTuple):
    """One way to say where a load acts: its words in the list, and the name of its field."""

    choice: str
    name: str


class LoadForm(NamedTuple):
    """How a kind's list of loads is typed. `places` are by the key that each has in a load's table."""

    key: str
    word: str
    position_word: str
    force: Key
    tolerance: Key
    distance: Key
    places: Mapping[str, Place]
    about_places: str

    @property
    def dimension(self) -> Dimension:
        assert self.force.dimension
        return self.force.dimension

    @property
    # What is read from the model.

    @abstractmethod
    def from_model(self, installation: AnyInstallation) -> dict[str, float | None]:
        """Return the requirements that the model can give, by key. They are None where it does not."""

    @abstractmethod
    def setting(self, installation: AnyInstallation) -> object:
        """Return what the model says of the spring's place. A change of it calls for another search."""

    def model_positions(self, installation: AnyInstallation) -> tuple[float | None, float | None]:
        """Return where loads without a place act: at rest, and at the end of the stroke."""
        return None, None

    def offered_length(self, installation: AnyInstallation) -> float | None:
        """Return the length to fill in for the first load of a spring that is not fitted."""
        return None

    @abstractmethod
    def rest_offer(self, installation: AnyInstallation) -> str:
        """Return the words for making the present place the rest, or "" if it is the rest."""

    # Taking a design.

    def held_value(self, name: str) -> Any:
        """Return the spring's value for one of the `usual` keys."""
        return keys.read_keys(self.obj).get(name, self.usual[name])

    def sources(self) -> list[Source]:
        """Return where designs can come from, the first being the one to start with."""
        return [Source.MADE, Source.STOCK]

    def turn_to(self, source: Source) -> None:
        """Take back what only another source's designs have put into the model."""
        return

    def take(self, candidate: Candidate) -> None:
        """Make the spring this design."""
        keys.write_spring(self.obj, candidate.report.spring)
        self.obj.StockPart = candidate.part

    def companions(self) -> list[DocumentObject]:
        """Return the other springs that `take` changes."""
        return []
