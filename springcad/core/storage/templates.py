"""Where the shipped templates are: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]


def template_path(name: str) -> Path:
    installed = _PACKAGE / "templates" / name
    if installed.exists():
        return installed
    return _PACKAGE.parent / "templates" / name
