"""The sheet's font, how wide its text is, and other installed fonts for letters that it lacks."""

import unicodedata
import warnings
from functools import cache

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from springcad.core.errors import SpringWarning
from springcad.core.messages import Message

BUNDLED = "DejaVu Sans"  # comes with matplotlib
# matplotlib's own fonts for formulas hold the wrong letters, and Last Resort only boxes.
_NOT_FOR_TEXT = ("cm", "STIXNon", "STIXSize", "Last Resort")


class Fonts:
    """`families` grows as text is measured. `missing` collects the letters that no font has."""

    def __init__(self, family: str) -> None:
        if family not in _installed():
            warnings.warn(
                SpringWarning(Message("layout.font-missing", family=family, used=BUNDLED)), stacklevel=2
            )
            family = BUNDLED
        self.families = list(dict.fromkeys([family, BUNDLED]))
        self.missing: set[str] = set()
        self._widths: dict[tuple[str, bool], float] = {}

    def width(self, text: str, bold: bool) -> float:
        """Returns the width in font sizes, without kerning."""
        return sum(self._letter_width(letter, bold) for letter in text)

    @property
    def all_truetype(self) -> bool:
        """Whether every font in use has TrueType outlines. Noto Sans CJK, for one, has PostScript's."""
        return all(_is_truetype(_file(family, bold)) for family in self.families for bold in (False, True))

    def _letter_width(self, letter: str, bold: bool) -> float:
        if (letter, bold) not in self._widths:
            self._widths[letter, bold] = self._look_up(letter, bold)
        return self._widths[letter, bold]

    def _look_up(self, letter: str, bold: bool) -> float:
        for family in self.families:
            face = _face(_file(family, bold))
            if face.get_char_index(ord(letter)):
                return float(face.load_char(ord(letter)).linearHoriAdvance) / 65536 / 100
        if unicodedata.category(letter) in ("Cf", "Cc"):
            return 0.0
        for family, path in _installed().items():
            if family not in self.families and ord(letter) in _letters(path):
                self.families.append(family)
                return self._look_up(letter, bold)
        self.missing.add(letter)
        return 1.2


@cache
def _installed() -> dict[str, str]:
    """Returns a file of each family that a PDF can embed, plain sans-serif ones first."""
    usable = [
        font
        for font in font_manager.fontManager.ttflist
        if font.fname.lower().endswith((".ttf", ".ttc", ".otf")) and not font.name.startswith(_NOT_FOR_TEXT)
    ]
    files: dict[str, str] = {}
    for font in sorted(usable, key=lambda f: ("Sans" not in f.name, len(f.name), f.name, f.weight != 400)):
        files.setdefault(font.name, font.fname)
    return files


def _is_truetype(path: str) -> bool:
    """Returns False for PostScript outlines, whose table of greatest sizes is of version 0.5."""
    sizes = _face(path).get_sfnt_table("maxp")
    return sizes is not None and sizes["version"] == (1, 0)


@cache
def _letters(path: str) -> frozenset[int]:
    try:
        face = FT2Font(path)
        return frozenset(face.get_charmap() if face.scalable else ())
    except (OSError, RuntimeError):  # removed since matplotlib listed it, or damaged
        return frozenset()


@cache
def _file(family: str, bold: bool) -> str:
    wanted = font_manager.FontProperties(family=[family], weight="bold" if bold else "normal", style="normal")
    return font_manager.findfont(wanted)


@cache
def _face(path: str) -> FT2Font:
    face = FT2Font(path)
    face.set_size(100, 72)
    return face
