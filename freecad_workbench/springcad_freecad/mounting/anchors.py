"""The two parts that hold a spring of any kind, and how they have moved since its rest."""

from collections.abc import Sequence
from typing import NamedTuple

from FreeCAD import Document, DocumentObject, Placement

from springcad_freecad.mounting.hinges import ModelHinge
from springcad_freecad.mounting.joints import Sides
from springcad_freecad.mounting.measuring.scene import scene_of
from springcad_freecad.mounting.rest import Rest, as_numbers
from springcad_freecad.mounting.seats import Pair, Reference, carriers_of, part_placement


class Anchors(NamedTuple):
    """`bottom` and `top` are the objects whose placements move each end. All placements are global.

    `to_rest` is the motion that takes the top's part back to its rest, while the bottom's stands still.
    """

    doc: Document
    bottom: set[DocumentObject]
    top: set[DocumentObject]
    sides: Sides
    rest: Rest | None
    top_part: Placement
    to_rest: Placement

    def hinges(self) -> list[ModelHinge]:
        """Return the revolute joints between the two ends' parts."""
        return list(scene_of(self.doc).listing.joints.hinges(self.sides))


def anchors_of(bottoms: Sequence[Reference], tops: Sequence[Reference], rest: Rest | None) -> Anchors:
    """Return the anchors, given what each end bears on. The rest is that of the first of each."""
    doc = bottoms[0][0].Document
    bottom = {obj for reference in set(bottoms) for obj in carriers_of(*reference)}
    top = {obj for reference in set(tops) for obj in carriers_of(*reference)}
    top_part = part_placement(*tops[0])
    to_rest = Placement()
    if rest:
        to_rest = part_placement(*bottoms[0]) * rest.placement * top_part.inverse()
    return Anchors(doc, bottom, top, scene_of(doc).listing.joints.sides(bottom, top), rest, top_part, to_rest)


def relative_placement(pair: Pair) -> Placement:
    """Return where the top's part is now, in the system of the bottom's."""
    return part_placement(*pair[0]).inverse() * part_placement(*pair[1])


def next_rest(
    rest: Rest | None, pair: Pair, gap: float, lengths: list[float], origins: dict[str, list[float]]
) -> Rest:
    """Return what a spring is to remember from now on, given what has just been measured."""
    if rest is None:
        return Rest(as_numbers(relative_placement(pair)), gap, lengths, gap, origins)
    return Rest(rest.top, gap, lengths, rest.gap_when_typed(lengths), origins or rest.origins)
