"""One undo step that stays open for as long as a dialog does."""

from collections.abc import Callable
from contextlib import suppress
from types import TracebackType

import FreeCAD
import FreeCADGui


class UndoStep:
    """As a context manager, it is taken back if the block fails, and otherwise stays open.

    `on_loss` is called when the user undoes the step or closes its document. Then `forget` it.
    """

    def __init__(self, doc: FreeCAD.Document, title: str) -> None:
        self.on_loss: Callable[[], None] = lambda: None
        self._doc = doc
        self._title = title
        self._undo_mode = doc.UndoMode
        doc.UndoMode = 1  # Cancel needs it, even if the user does without
        self._clean = [obj.Name for obj in doc.Objects if "Touched" not in obj.State]
        self._modified = FreeCADGui.getDocument(doc.Name).Modified
        self._committed_pieces = 0
        doc.openTransaction(title)
        FreeCAD.addDocumentObserver(self)

    def __enter__(self) -> "UndoStep":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        if error:
            self.abort()

    def resume(self) -> None:
        """Call before each change: another command may have ended the step."""
        if not self._doc.HasPendingTransaction:
            self._doc.openTransaction(self._title)

    def commit(self) -> None:
        FreeCAD.removeDocumentObserver(self)
        self._doc.commitTransaction()
        self._end()

    def abort(self) -> None:
        FreeCAD.removeDocumentObserver(self)
        self._doc.abortTransaction()
        self._close_empty()
        for _ in range(self._committed_pieces):
            if self._doc.UndoNames[:1] == [self._title]:
                self._doc.undo()
        for obj in filter(None, map(self._doc.getObject, self._clean)):
            obj.purgeTouched()
        with suppress(AttributeError):  # read-only in FreeCAD 0.20
            FreeCADGui.getDocument(self._doc.Name).Modified = self._modified
        self._end()

    def forget(self) -> None:
        FreeCAD.removeDocumentObserver(self)

    def _end(self) -> None:
        self._close_empty()
        self._doc.UndoMode = self._undo_mode

    def _close_empty(self) -> None:
        """A step in which nothing changed is still open. One that another document has opened is not ours."""
        active = FreeCAD.getActiveTransaction()
        if active and active[0] == self._title:
            FreeCAD.closeActiveTransaction()

    # FreeCAD calls these on an observer.

    def slotCommitTransaction(self, doc: FreeCAD.Document) -> None:
        if doc == self._doc:
            self._committed_pieces += 1

    def slotFinishSaveDocument(self, doc: FreeCAD.Document, path: str) -> None:
        self._modified |= doc == self._doc  # the file now holds what Cancel would take back

    def slotUndoDocument(self, doc: FreeCAD.Document) -> None:
        if doc == self._doc:
            self.on_loss()

    slotRedoDocument = slotDeletedDocument = slotUndoDocument
