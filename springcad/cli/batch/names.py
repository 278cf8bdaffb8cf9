"""Rows' names as file names that every system takes and tells apart."""

import re
import sys
import unicodedata

_LONGEST_BYTES = 120
_FORBIDDEN = '<>:"/\\|?*;'
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³])(?= *(\.|$))", re.IGNORECASE)


class FileNames:
    """Gives out each name once, whatever its letter case."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def claim(self, name: str, row: int) -> str:
        """Return a name that no other row has, without its extension.

        >>> names = FileNames()
        >>> names.claim("Größe 1/2", 2), names.claim("GRÖSSE 1:2", 3), names.claim("nul", 4)
        ('Größe 1_2', 'GRÖSSE 1_2-row-3', 'nul_')
        """
        stem = _safe(name) or f"row-{row}"
        while _folded(stem) in self._taken:
            stem += f"-row-{row}"
        self._taken.add(_folded(stem))
        return stem


def _folded(stem: str) -> str:
    """Return the form that is the same for all names which some file system takes for one."""
    return unicodedata.normalize("NFKC", stem.upper().casefold())


def _safe(name: str) -> str:
    letters = unicodedata.normalize("NFC", " ".join(name[:1000].split()))
    text = "".join("_" if c in _FORBIDDEN or not c.isprintable() else c for c in letters)
    encoding = sys.getfilesystemencoding()  # ASCII, in a bare locale
    text = text.encode(encoding, errors="replace").decode(encoding).replace("?", "_")
    # A leading sign would hide the file, or make its name an option or a formula.
    text = text.lstrip(" ._-+=@").encode()[:_LONGEST_BYTES].decode(errors="ignore").rstrip(" .")
    device = _DEVICE.match(text)
    return f"{device[0]}_{text[device.end() :]}" if device else text
