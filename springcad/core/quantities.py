"""Values as people type them: `0.125in`, `3/8"`, `1 1/2 in`, `1,5 mm`, `11.5e6 psi`."""

import math
import numbers
import re
import unicodedata

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.units import NUMBER, Dimension, Units

_MAX_CHARACTERS = 100
_LARGEST = 1e15
_SIGNS = str.maketrans({"−": "-", "–": "-", "⁄": "/", "″": '"', "“": '"', "”": '"', "’": "'", "º": "°"})
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)(?![\d.,])(.*)", re.ASCII)
_DECIMAL = re.compile(
    r"([+-]?)((?:[\d.,]|(?<=\d)[ '_](?=\d{3}(?!\d)))+)(?:e([+-]?\d+))?(?![\d.,]| ?/ ?\d)(.*)", re.ASCII
)


def parse_units(value: object) -> Units:
    """The unit system that a user means by "mm", "Inch", "metric" and the like."""
    word = value.strip().rstrip(".").lower() if isinstance(value, str) else None
    if word in ("mm", "metric", "si", "millimeter", "millimeters", "millimetre", "millimetres"):
        return "mm"
    if word in ("in", "inch", "inches", "us", "imperial"):
        return "in"
    raise SpringError(Message("values.unit-system", value=value), "units")


def parse_quantity(value: object, dimension: Dimension, key: str, units: Units = "mm") -> float:
    """A number, or text with or without a unit, in the internal unit. Bare numbers are in `units`.

    >>> from springcad.core.units import LENGTH
    >>> round(parse_quantity('1 1/2"', LENGTH, "free_length"), 6), parse_quantity("1,5 mm", LENGTH, "x")
    (38.1, 1.5)
    """
    if isinstance(value, str):
        number, unit = split_quantity(value, key)
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        number, unit = (float(value) if abs(value) < _LARGEST else math.inf), ""  # type: ignore[operator]
    else:
        raise SpringError(Message("values.not-a-number", key=key, value=value), key)
    if not abs(number) < _LARGEST:
        raise SpringError(Message("values.not-finite", key=key, value=value), key)
    unit = unit or dimension.unit(units)
    if unit.lower() not in dimension.factors:
        problem = Message(
            "values.takes-no-unit" if dimension is NUMBER else "values.wrong-unit",
            key=key,
            value=value,
            unit=unit,
            dimension=Message(f"values.{dimension.name}"),
            bare=dimension.unit(units),
            examples=list(dict.fromkeys((dimension.metric, dimension.inch))),
        )
        raise SpringError(problem, key)
    return dimension.from_unit(number, unit)


def split_quantity(text: str, key: str) -> tuple[float, str]:
    """The number in a text, and its unit as `normalize_unit` spells it ("" if it has none)."""
    # NFKC would run "1½" together as "11/2".
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text[: _MAX_CHARACTERS + 1].translate(_SIGNS))
    plain = " ".join(unicodedata.normalize("NFKC", spaced).translate(_SIGNS).lower().split())
    # NFKC would read "10³" as 103.
    if len(text) <= _MAX_CHARACTERS and not re.search(r"\d[²³¹⁰-⁹]", text):
        if (match := _FRACTION.fullmatch(plain)) and int(match[4]):
            sign, whole, numerator, denominator, unit = match.groups()
            number = int(whole or 0) + int(numerator) / int(denominator)
            return (-number if sign == "-" else number), normalize_unit(unit)
        if (match := _DECIMAL.fullmatch(plain)) and (digits := _with_decimal_point(match[2], text, key)):
            return float(f"{match[1]}{digits}e{match[3] or 0}"), normalize_unit(match[4])
    raise SpringError(Message("values.not-a-number", key=key, value=text), key)


def normalize_unit(unit: str) -> str:
    """One spelling of a unit: "Lb. per In." gives "lb/in", "N/mm²" gives "n/mm2"."""
    unit = (
        unicodedata.normalize("NFKC", unit.translate(_SIGNS)).lower().replace(" per ", "/").replace("''", '"')
    )
    return re.sub(r"[\s^]|(?<=[a-z])\.", "", unit)


def _with_decimal_point(digits: str, text: str, key: str) -> str | None:
    """Digits without grouping and with a decimal point; None if they are no number."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        small, large = digits.replace(",", "."), digits.replace(",", "")
        raise SpringError(Message("values.comma", key=key, value=text, small=small, large=large), key)
    if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", digits):
        return digits.replace(",", ".")
    if grouped := re.fullmatch(r"([1-9]\d{0,2}([., '_])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits):
        return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
    return None
