"""Icons and translations."""

from pathlib import Path

import FreeCAD

FOLDER = Path(__file__).resolve().parent.parent


def icon_path(name: str) -> str:
    return str(FOLDER / "icons" / f"{name}.svg")


def translate(context: str, text: str) -> str:
    return FreeCAD.Qt.translate(context, text)


def QT_TRANSLATE_NOOP(context: str, text: str) -> str:
    """Marks a text for Qt's lupdate. Whoever shows the text translates it."""
    return text
