"""One typed figure and its unit: `0.125in`, `3/8"`, `1 1/2 in`, `1,5 mm`, `11.5e6 psi`."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.core.languages import meaning_of
from springcad.core.messages import Message
from springcad.core.units import DIMENSIONS, TORQUE, TORQUE_RATE

MAX_CHARACTERS = 100
KNOWN_UNITS = frozenset(unit for dimension in DIMENSIONS.values() for unit in dimension.factors)

_CAPITALS = {unit.lower(): unit for unit in ("N", "daN", "kN", "mN", "MPa", "GPa", "Hz", "°C", "°F")}
_SIGNS = str.maketrans({"−": "-", "–": "-", "⁄": "/", "″": '"', "“": '"', "”": '"', "’": "'", "º": "°"})
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)(?![\d.,])(.*)", re.ASCII)
_DEGREES_AND_MINUTES = re.compile(r"(\d+) ?° ?([0-5]?\d) ?['′]", re.ASCII)
_DECIMAL = re.compile(
    r"([+-]?)((?:[\d.,]|(?<=\d)[ '_](?=\d{3}(?!\d)))+)(?:e([+-]?\d+))?(?![\d.,]| ?/ ?\d)(.*)", re.ASCII
)
# What drawings put round a figure without changing it: Ø2, ~30, (12.5), 2 mm dia.
_ORNAMENTS = re.compile(
    r"^(?:[ø⌀∅φϕ~≈約约]|dia\b\.?|ca\.|approx\b\.?) ?| ?(?:[ø⌀∅]|\b(?:dia|ref|nom|approx)\.?)$"
)
_TIMES = re.compile(r"(?<=[a-z])[-·⋅∙•・*×](?=[a-z])")  # as in "N·mm" and "in-lb"
_REFERENCE = re.compile(r"^\(([^()]*)\)")
_RAISED_DIGIT = re.compile(r"\d[²³¹⁰-⁹]")
_UNGROUPED = re.compile(r"\d+[.,]?\d*|[.,]\d+")
_AMBIGUOUS_COMMA = re.compile(r"[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"([1-9]\d{0,2}([., '_])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")


class Figure(NamedTuple):
    """`unit` is spelt as `normalize_unit` does, or "". `step` is that of its last digit; 0 if it is exact."""

    number: float
    unit: str
    step: float = 0.0

    def __str__(self) -> str:
        """Returns text that reads as this figure again, with as many decimals as were typed."""
        digits = f"{self.number:.12g}"
        if 1e-9 < self.step < 1:
            digits = f"{self.number:.{round(-math.log10(self.step))}f}"
        return f"{digits} {_as_written(self.unit)}".strip()


def read_figure(text: str, key: str) -> Figure:
    """Returns the number in a text, with whatever follows it as its unit.

    >>> read_figure("Ø 1,5 Zoll", "free_length")
    Figure(number=1.5, unit='in', step=0.1)
    """
    # Normalising would read "10³" as 103.
    if len(text) <= MAX_CHARACTERS and not _RAISED_DIGIT.search(text):
        plain = _plain(text)
        figure = _degrees_and_minutes(plain) or _fraction(plain) or _decimal(plain, text, key)
        if figure:
            return figure
    raise SpringError(Message("values.not-a-number", key=key, value=text), key)


@lru_cache(maxsize=1000)
def normalize_unit(unit: str) -> str:
    """Returns one spelling of a unit: "lb/in" for "Lb. per In.", "n/mm2" for "N/mm²", "in" for "Zoll"."""
    unit = unicodedata.normalize("NFKC", unit.translate(_SIGNS)).lower().replace(" per ", "/")
    unit = re.sub(r"[\s^]|(?<=[a-z])\.", "", unit.replace("''", '"'))
    if unit in KNOWN_UNITS:
        return unit
    product = _TIMES.sub("", unit)
    if product in TORQUE.factors or product in TORQUE_RATE.factors:
        return product
    return "/".join(meaning_of(part, "units") or part for part in unit.split("/"))


def _as_written(unit: str) -> str:
    """Returns a normalised unit with its capitals, for a message."""
    return "/".join(_CAPITALS.get(part, part) for part in unit.split("/"))


def _plain(text: str) -> str:
    # Normalising would run "1½" together as "11/2".
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text.translate(_SIGNS))
    normalised = unicodedata.normalize("NFKC", spaced).translate(_SIGNS)
    plain = " ".join(normalised.lower().split())
    return _ORNAMENTS.sub("", _REFERENCE.sub(r"\1", plain))


def _degrees_and_minutes(plain: str) -> Figure | None:
    match = _DEGREES_AND_MINUTES.fullmatch(plain)
    if not match:
        return None
    return Figure(int(match[1]) + int(match[2]) / 60, "°")


def _fraction(plain: str) -> Figure | None:
    match = _FRACTION.fullmatch(plain)
    if not match:
        return None
    sign, whole, numerator, denominator, unit = match.groups()
    if int(denominator) == 0:
        return None
    number = int(whole or 0) + int(numerator) / int(denominator)
    if sign == "-":
        number = -number
    return Figure(number, normalize_unit(unit))


def _decimal(plain: str, typed: str, key: str) -> Figure | None:
    match = _DECIMAL.fullmatch(plain)
    if not match:
        return None
    sign, typed_digits, exponent, unit = match.groups()
    digits = _with_decimal_point(typed_digits, typed, key)
    if digits is None:
        return None
    number = float(f"{sign}{digits}e{exponent or 0}")
    decimals = len(digits.partition(".")[2])
    return Figure(number, normalize_unit(unit), float(f"1e{int(exponent or 0) - decimals}"))


def _with_decimal_point(digits: str, text: str, key: str) -> str | None:
    """Returns the digits without grouping and with a decimal point, or None if they are no number."""
    if _AMBIGUOUS_COMMA.fullmatch(digits):
        small = digits.replace(",", ".")
        large = digits.replace(",", "")
        raise SpringError(Message("values.comma", key=key, value=text, small=small, large=large), key)
    if _UNGROUPED.fullmatch(digits):
        return digits.replace(",", ".")
    grouped = _GROUPED.fullmatch(digits)
    if not grouped:
        return None
    whole, group_mark, decimals = grouped.groups()
    return f"{whole.replace(group_mark, '')}.{decimals or ''}"
