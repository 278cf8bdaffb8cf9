"""In the window, a spring follows its moving seats as a preview, and is rebuilt when they rest.

It opens no undo step of its own: its changes join the one that moves the seat, or none.
"""

from contextlib import suppress

from FreeCAD import DocumentObject
from PySide import QtCore, QtGui

from springcad.core.errors import SpringError
from springcad_freecad.following import exists
from springcad_freecad.keys import spring_and_figures
from springcad_freecad.preview import Travel, hide_preview
from springcad_freecad.seats import measure_seats

REST_MS = 250


class LiveSprings:
    def __init__(self) -> None:
        self._moving: dict[DocumentObject, Travel | None] = {}
        self._unsettled: set[DocumentObject] = set()  # what uses these has still to be recomputed
        self._frame, self._rest = QtCore.QTimer(), QtCore.QTimer()
        for timer, milliseconds, action in (
            (self._frame, 0, self.draw),
            (self._rest, REST_MS, self._catch_up),
        ):
            timer.setSingleShot(True)
            timer.setInterval(milliseconds)
            timer.timeout.connect(action)

    @property
    def busy(self) -> bool:
        return self._rest.isActive()

    def moved(self, spring: DocumentObject) -> None:
        """The solver moves one part after another, so the frame waits until it has done."""
        if not spring.Document.RecomputesFrozen:
            self._moving.setdefault(spring, None)
            self._frame.start()
            self._rest.start()

    def rebuilt(self, spring: DocumentObject) -> None:
        self._moving.pop(spring, None)
        hide_preview(spring)

    def draw(self) -> None:
        self._frame.stop()
        for spring in filter(exists, list(self._moving)):
            with suppress(SpringError):  # the rebuild says what is wrong
                travel = self._moving[spring] = self._moving[spring] or Travel(*spring_and_figures(spring))
                travel.show(spring, *measure_seats(spring))

    def _catch_up(self) -> None:
        moving = list(filter(exists, self._moving))
        self._moving.clear()
        self._unsettled = set(filter(exists, self._unsettled)).union(moving)
        for spring in moving:
            hide_preview(spring)
            spring.touch()
        if QtGui.QApplication.mouseButtons() & QtCore.Qt.LeftButton:
            # Recomputing the Assembly would solve it afresh, in the middle of the drag.
            for spring in moving:
                spring.recompute()
            self._rest.start()
            return
        springs, self._unsettled = self._unsettled, set()
        for doc in {spring.Document for spring in springs}:
            users = {user for spring in springs for user in (spring, *spring.InListRecursive)}
            doc.recompute([user for user in users if user.Document == doc])


live_springs = LiveSprings()
