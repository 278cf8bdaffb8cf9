"""The text of a figure in a cell: whether it has a unit of its own, and where its header's unit belongs."""

import re
from functools import lru_cache

from springcad.core.figure_text import MAX_CHARACTERS, normalize_unit
from springcad.core.gauges import GAUGES
from springcad.core.ranges import PLUS_MINUS, split_conversions
from springcad.core.units import DIMENSIONS, Dimension
from springcad.files.table.cells import Cell, is_figure

_USUAL_DENOMINATORS = (2, 3, 4, 8, 10, 16, 32, 64, 128)
_WIDE_BRACES = str.maketrans("｛｝［］", "{}[]")
_DIGIT = r"[\d¼-¾⅐-⅞]"
_WORD = r"""(?:[^\W\d_¼-¾⅐-⅞]|["″”'°℃℉#㎜㎝㎏]|/(?=[^\W\d]))[^\s()\[\]{}:;±~@–-]*"""
_AFTER_DIGITS = re.compile(rf"(?<={_DIGIT})\.?\)?\s*({_WORD})")
_LAST_DIGIT = re.compile(rf"(?s).*{_DIGIT}")
_ON_TWO_LINES = re.compile(r"([^\n]*\d[^\n]*?)\s*\n\s*([\d.][^\n]*)")
_ROUND_A_SLASH = re.compile(r"([^/]*\d[^/]*?)\s*/\s*([\d.][^/]*)")
_INCH_FRACTION = re.compile(r"(\d+[ -])?\d+/(2|4|8|16|32|64)\D*")


def is_unit(text: str) -> bool:
    """Tell whether a text is a unit, as `normalize_unit` spells it."""
    return text in GAUGES or bool(text and dimensions_of(text))


def dimensions_of(unit: str) -> list[Dimension]:
    return [dimension for dimension in DIMENSIONS.values() if unit in dimension.factors]


def same_unit(first: str, second: str) -> bool:
    """Tell whether two spellings, such as "lb" and "lbf", are one unit."""
    return first == second or any(
        dimension.factors[first] == dimension.factors.get(second) for dimension in dimensions_of(first)
    )


@lru_cache(maxsize=10_000)
def unit_of(text: str) -> str:
    """Return the first unit that follows a number in the text, or "".

    >>> unit_of("107-125 N"), unit_of('1/2"'), unit_of("6.5 max"), unit_of("9 Lb. per In.")
    ('n', '"', '', 'lb/in')
    """
    closed_up = re.sub(r"\s*(?:/|\bper\b)\s*(?=[^\W\d])", "/", text[:200])
    for word in _AFTER_DIGITS.findall(closed_up):
        for spelling in (word, re.split(r"[\d,]|\.(?=\d)|/(?=\d)|以", word)[0]):
            if is_unit(normalize_unit(spelling)):
                return normalize_unit(spelling)
    return ""


def is_bare(cell: Cell) -> bool:
    """Tell whether a cell is a figure without a unit."""
    if isinstance(cell, str):
        is_percentage = re.fullmatch(r"\W*[\d.,]+\s*%", cell)
        return is_figure(cell) and not unit_of(cell) and not is_percentage
    return isinstance(cell, float)


def with_unit(text: str, unit: str) -> str:
    """Return the text with this unit after its figure, unless it has a unit or is a percentage.

    >>> [with_unit(text, "N") for text in ("107-125", "6.5 max", "50 ± 10 %", "5 kgf", "10 %")]
    ['107-125 N', '6.5 N max', '50 N ± 10 %', '5 kgf', '10 %']
    """
    if not unit or unit_of(text) or text.startswith("#"):  # that is a spreadsheet's error, such as #DIV/0!
        return text
    figure = PLUS_MINUS.split(text)[0] if "%" in text else text
    digits = _LAST_DIGIT.match(figure)
    if not digits or "%" in figure:
        return text
    rest = text[digits.end() :]
    return f"{digits[0]} {unit}{' ' if rest[:1].isalpha() else ''}{rest}"


def is_unlikely_fraction(text: str) -> bool:
    """Tell whether a text such as "25/50" is rather two figures than a fraction."""
    parts = re.fullmatch(r"(\d{1,9}) ?/ ?(\d{1,9})", text)
    return bool(parts and (int(parts[1]) >= int(parts[2]) or int(parts[2]) not in _USUAL_DENOMINATORS))


def figures_in(text: str, has_two_units: bool) -> list[str]:
    """Return a figure and its conversions, as in "0.250 (6.35)". Under two units, a slash parts them."""
    figures = split_conversions(" ".join(text.translate(_WIDE_BRACES).split()))
    if len(figures) > 1 or len(text) > MAX_CHARACTERS:
        return figures
    both = _ON_TWO_LINES.fullmatch(text)
    if not both and has_two_units and not _INCH_FRACTION.fullmatch(text):
        both = _ROUND_A_SLASH.fullmatch(text)
    return [both[1], both[2]] if both else figures
