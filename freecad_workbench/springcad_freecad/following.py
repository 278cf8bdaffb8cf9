"""Keeps fitted springs up with seats that move or change without FreeCAD recomputing them.

The assembly solver leaves the parts that it moves marked as up to date, and so are those in a moved Part.
"""

from collections.abc import Callable, Iterator

import FreeCAD
from FreeCAD import Document, DocumentObject, Placement

from springcad.core.errors import SpringError
from springcad_freecad import seats
from springcad_freecad.properties import BETWEEN_FACES


class _SeatWatcher:
    def __init__(self) -> None:
        self.on_move: Callable[[DocumentObject], None] = lambda spring: None  # the window's
        self._springs: set[DocumentObject] = set()
        self._before: dict[DocumentObject, Placement] = {}
        self._copied: list[DocumentObject] = []
        self._started = False

    def watch(self, spring: DocumentObject) -> None:
        self._springs.add(spring)
        if spring.Document.Recomputing:
            self._copied.append(spring)
        if not self._started:
            self._started = True
            FreeCAD.addDocumentObserver(self)

    def _fitted(self) -> Iterator[DocumentObject]:
        self._springs = set(filter(exists, self._springs))
        for spring in list(self._springs):
            if spring.Compression == BETWEEN_FACES and not spring.Proxy.adjusting:
                yield spring

    # FreeCAD calls these on an observer.

    def slotBeforeChangeObject(self, obj: DocumentObject, name: str) -> None:
        if name == "Placement":
            self._before[obj] = obj.Placement

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        if name not in ("Placement", "Shape"):
            return
        # The solver writes every placement at every recompute, moved or not.
        before = self._before.pop(obj, None) if name == "Placement" else None
        if before is not None and seats.same_place(before, obj.Placement):
            return
        if not obj.Document or obj.Document.Restoring or obj.Document.Transacting:
            return
        for spring in self._fitted():
            if name == "Placement" and obj in _carriers(spring):
                spring.touch()
                self.on_move(spring)
            elif name == "Shape" and obj in seats.parts_of(seats.references(spring), spring):
                spring.touch()  # a later feature of a seat's Body may have changed the bore

    def slotRecomputedDocument(self, doc: Document) -> None:
        """A Link that tracks a spring copies it in mid-recompute, too late for the copy to be compressed."""
        copied, self._copied = self._copied, []
        for spring in filter(exists, copied):
            if spring.recompute():
                spring.purgeTouched()

    def slotUndoDocument(self, doc: Document) -> None:
        """A spring that caught up after a step had ended is not part of that step."""
        for spring in self._fitted():
            if spring.Document == doc and _is_misplaced(spring):
                spring.touch()
                self.on_move(spring)

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotCreatedObject(self, obj: DocumentObject) -> None:
        if hasattr(getattr(obj, "Proxy", None), "adjusting") and obj.TypeId == "Part::FeaturePython":
            self._springs.add(obj)  # Undo has brought it back


def exists(obj: DocumentObject) -> bool:
    """False once it is deleted, though Undo may bring it back."""
    try:
        return bool(obj.Name and obj.Document.getObject(obj.Name) == obj and obj.Proxy)
    except (ReferenceError, RuntimeError):
        return False


def _is_misplaced(spring: DocumentObject) -> bool:
    try:
        placement, gap = seats.measure_seats(spring)
    except SpringError:
        return spring.isValid()
    moved = abs(gap - spring.Gap.Value) > 1e-7 or not seats.same_place(placement, spring.Placement)
    return moved or not spring.isValid()


def _carriers(spring: DocumentObject) -> set[DocumentObject]:
    """Every object whose placement moves the spring, one of its seats or one of their parts."""
    pair = seats.references(spring)
    found = {obj for holder, path in pair for obj in holder.getSubObjectList(path)}
    for obj in (seats.stand_in_tree(spring), *(holder for holder, _ in pair), *seats.parts_of(pair, spring)):
        while obj:
            found.add(obj)
            obj = obj.getParentGeoFeatureGroup()
    return found


watcher = _SeatWatcher()
