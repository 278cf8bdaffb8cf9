"""Loading a command's modules while the user is busy with something else, so that its first use is quick."""

import importlib
from contextlib import suppress

from PySide import QtCore

# Each brings in a part of the rest, and the window answers between two of them.
_MODULES = (
    "numpy",
    "pivy.coin",
    "springcad.wire.materials",
    "springcad.compression.spring",
    "springcad.compression.rules.checking",
    "springcad_freecad.gui.actions",
    "springcad_freecad.gui.compression.dialog",
    "springcad_freecad.view_provider",
    "springcad_freecad.gui.live",
)
SHEET_MODULES = ("matplotlib", "springcad.report.sheet.pdf", "fontTools.subset")
_PAUSE_MS = 50


def preload(modules: tuple[str, ...] = _MODULES) -> None:
    """Import the modules one at a time, from the event loop."""
    if modules:
        QtCore.QTimer.singleShot(_PAUSE_MS, lambda: _load_first(modules))


def _load_first(modules: tuple[str, ...]) -> None:
    first, *rest = modules
    with suppress(ImportError):  # the command that needs it says what to install
        importlib.import_module(first)
    preload(tuple(rest))
