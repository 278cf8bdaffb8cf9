"""The parts and the other springs that a fitted spring is held against."""

from contextlib import suppress
from functools import lru_cache

import numpy as np
from FreeCAD import Document, DocumentObject

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.geometry.sweep import Sweep
from springcad_freecad.mounting.measuring.forms import Form, boxes_within, moved_boxes
from springcad_freecad.mounting.measuring.parts import Shown, is_other_arrangement
from springcad_freecad.mounting.measuring.scene import Scene, Solid, placed_shape, scene_of, solid_of
from springcad_freecad.mounting.mount import Mount, Span, mount_of
from springcad_freecad.objects.definition import Definition, definition_of, posed
from springcad_freecad.objects.shapes import make_envelope
from springcad_freecad.objects.tree import is_fitted


class Neighbours:
    """The scene as one spring sees it. `spring` is None for one that is yet to be made."""

    def __init__(self, doc: Document, mount: Mount, spring: DocumentObject | None) -> None:
        self._scene = scene_of(doc)
        self._listing = self._scene.listing
        self._spring = spring
        self._excluded = set(spring.ExcludedParts) if spring else set()
        self._own = {place.shown for place in mount.places}
        bottom, top = mount.carriers(0), mount.carriers(1)
        self._carriers = bottom | top
        self._originals = {obj.getLinkedObject() for obj in self._carriers}
        self._roots = {obj for obj in self._carriers if obj in self._listing.originals_in}
        self._counts: dict[Shown, bool] = {}
        self.sides = self._listing.joints.sides(bottom, top)

    def near(self, span: Span, below: float, reach: float) -> list[Solid]:
        """Return the solids that may reach into a cylinder from `below` the span to its top."""
        solids, boxes = self._scene.remember("solids", lambda: _all_solids(self._scene))
        indices = boxes_within(moved_boxes(boxes, span.frame.inverse()), -below, span.gap, reach)
        return [solids[index] for index in indices.tolist() if self.counts(solids[index].shown)]

    def counts(self, shown: Shown) -> bool:
        """Return whether a part stands in the same space as the seats, as a Link's original may not."""
        if shown not in self._counts:
            self._counts[shown] = shown.chain[0] in self._roots or not self._stands_apart(shown)
        return self._counts[shown]

    def broken_links(self) -> list[Shown]:
        """Return the Links whose parts are missing, and so may be anywhere."""
        return [one for one in self._listing.broken_links if self.counts(one) and not self.is_excluded(one)]

    def is_excluded(self, shown: Shown) -> bool:
        """Return whether the user has excluded this part. Of two springs, either may exclude the other."""
        if not self._excluded.isdisjoint(shown.chain):
            return True
        return not self._own.isdisjoint(
            self._scene.remember(("excluded", shown), lambda: _excluded_by(shown))
        )

    def is_with_top(self, shown: Shown) -> bool:
        """Return whether a part keeps its place relative to the top seat."""
        members = self._scene.remember(("members", shown), lambda: self._members(shown))
        return self.sides.is_with_top(members)

    def _members(self, shown: Shown) -> set[DocumentObject]:
        if is_fitted(shown.feature):
            with suppress(SpringError):
                return mount_of(shown.feature).carriers(0)
        return self._listing.members[shown]

    def _stands_apart(self, shown: Shown) -> bool:
        root = shown.chain[0]
        if is_other_arrangement(root, self._listing.originals_in[root], self._originals):
            return True
        for own_root in self._roots:
            is_container = own_root.isDerivedFrom("App::Part")
            if is_container and not self._listing.originals_in[own_root].isdisjoint(shown.chain):
                return True
        return False


def _excluded_by(shown: Shown) -> list[DocumentObject]:
    return getattr(shown.feature, "ExcludedParts", [])


def _all_solids(scene: Scene) -> tuple[list[Solid], Array]:
    solids = scene.solids()
    for shown in scene.listing.springs:
        with suppress(SpringError):  # a spring that cannot be made says so itself
            solids += _as_tubes(shown)
    return solids, np.array([solid.box for solid in solids]).reshape(-1, 2, 3)


def _as_tubes(shown: Shown) -> list[Solid]:
    """Return the tube that a spring takes up. That of a fitted one is at rest, where it is longest."""
    spring = shown.feature
    definition = definition_of(spring)
    if is_fitted(spring) and shown.owner == shown.chain[-1]:
        for place in mount_of(spring).places:
            if place.shown == shown.owner:
                return [solid_of(shown, _tube(definition, place.at_rest.gap), place.at_rest.frame)]
    shape = placed_shape(shown)
    if shape.isNull():
        return []
    return [solid_of(shown, _tube(definition, spring.Length.Value), shape.Placement)]


def _tube(definition: Definition, length: float) -> Form:
    return _envelope(posed(definition.spring, definition.reachable(length))[0])


@lru_cache(maxsize=64)
def _envelope(sweep: Sweep) -> Form:
    return Form(make_envelope(sweep))
