"""Finding designs or stock springs beside the window's thread, so that typing goes on meanwhile."""

import sys
import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide import QtCore

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.units import Units
from springcad.model.requirements import Requirements
from springcad.rules import Report
from springcad.stock.match import Matches, match
from springcad.stock.stock_spring import StockSpring
from springcad_freecad.evaluation import find_designs
from springcad_freecad.units import in_freecad

_SWITCH_SECONDS, _USUAL_SWITCH_SECONDS = 2e-4, sys.getswitchinterval()


class Candidate(NamedTuple):
    """`part` is a stock spring's number, and `reasons` are why it misses."""

    report: Report
    part: str = ""
    reasons: Sequence[str] = ()


class Outcome(NamedTuple):
    """`problem` is why there are no candidates. `notes` are about the catalogue."""

    candidates: Sequence[Candidate] = ()
    problem: str = ""
    notes: Sequence[str] = ()


def find(
    wanted: Requirements, held: dict[str, object], catalog: list[StockSpring] | None, units: Units
) -> Outcome:
    """Touches neither FreeCAD nor Qt."""
    with in_freecad(units):
        try:
            if catalog is None:
                return Outcome([Candidate(report) for report in find_designs(wanted, held, units)])
            return _from_stock(match(wanted, catalog, **held))
        except SpringError as error:
            return Outcome(problem=str(error))


def _from_stock(found: Matches) -> Outcome:
    notes = [] if found.matches else [Message("dialog.no-stock-spring")]
    for stock, cause in found.unusable[:1]:
        notes.append(Message("dialog.rows-left-out", count=len(found.unusable), part=stock.part, cause=cause))
    candidates = [Candidate(one.report, one.part, one.reasons) for one in found.matches + found.near_misses]
    return Outcome(candidates, notes=list(map(str, notes)))


class Search(QtCore.QObject):
    """Runs one job at a time, and reports only the answer to the latest question."""

    finished = QtCore.Signal(object)

    def __init__(self, parent: QtCore.QObject) -> None:
        super().__init__(parent)
        self._waiting: Callable[[], Outcome] | None = None
        self._thread: threading.Thread | None = None
        self._answers: list[Outcome | Exception] = []
        self._timer = QtCore.QTimer(self)
        self._timer.setInterval(25)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    def start(self, job: Callable[[], Outcome]) -> None:
        self._waiting = job
        self._timer.start()

    def cancel(self) -> None:
        self._waiting = None
        self._timer.stop()

    def wait(self) -> None:
        """For the answer to the latest question, if one is being sought."""
        while self.busy:
            if self._thread:
                self._thread.join()
            self._poll()

    def _poll(self) -> None:
        if self._thread and self._thread.is_alive():
            return
        if self._waiting:
            self._answers = []
            self._thread = threading.Thread(target=_run, args=(self._waiting, self._answers), daemon=True)
            self._waiting = None
            self._thread.start()
            return
        self._timer.stop()
        if isinstance(answer := self._answers[0], Exception):
            self.finished.emit(Outcome(problem=str(Message("dialog.search-failed", fault=repr(answer)))))
            raise answer
        self.finished.emit(answer)


def _run(job: Callable[[], Outcome], answers: list[Outcome | Exception]) -> None:
    # The window's thread waits this long for Python after every call into Qt or numpy.
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        answers.append(job())
    except Exception as error:  # a fault of ours, which is raised again on the window's thread
        answers.append(error)
    finally:
        sys.setswitchinterval(_USUAL_SWITCH_SECONDS)
