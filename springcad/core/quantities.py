"""Values as people type them: `0.125in`, `3/8"`, `1 1/2 in`, `1,5 mm`, `11.5e6 psi`."""

import math
import numbers
import re
import unicodedata
import warnings
from collections.abc import Container, Mapping
from functools import lru_cache

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.gauges import FINEST_GAUGE, GAUGES, gauge_diameter
from springcad.core.languages import meaning_of, translations
from springcad.core.messages import Message
from springcad.core.units import DIMENSIONS, LENGTH, NUMBER, Dimension, Units

_MAX_CHARACTERS = 100
_LARGEST = 1e15
_SIGNS = str.maketrans({"−": "-", "–": "-", "⁄": "/", "″": '"', "“": '"', "”": '"', "’": "'", "º": "°"})
_SIMPLE = re.compile(r"([0-9]{1,9}(?:\.[0-9]{1,15})?) ?([a-z/]*)")  # nearly every cell of a catalogue
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)(?![\d.,])(.*)", re.ASCII)
_DECIMAL = re.compile(
    r"([+-]?)((?:[\d.,]|(?<=\d)[ '_](?=\d{3}(?!\d)))+)(?:e([+-]?\d+))?(?![\d.,]| ?/ ?\d)(.*)", re.ASCII
)
# What drawings put round a figure without changing it: Ø2, ~30, (12.5), 2 mm dia.
_ORNAMENTS = re.compile(
    r"^(?:[ø⌀∅φϕ~≈約约]|dia\b\.?|ca\.|approx\b\.?) ?| ?(?:[ø⌀∅]|\b(?:dia|ref|nom|approx)\.?)$"
)
_REFERENCE = re.compile(r"^\(([^()]*)\)")
_SECOND_FIGURE = re.compile(r"(.*\d[^(\[{]*)[(\[{]\s*([\d.][^(\[{]*)[)\]}]\s*")
_SECOND_AGREES = 0.05  # a conversion may be rounded to two digits
PLUS_MINUS = re.compile(r"±|\+ ?/? ?[-−]")
_DEVIATIONS = re.compile(
    r"(?<=[^eE])\s*\(?(?:\+\s*[\d.,]+(?:\s*/\s*[-−+]?|\s*[-−+]|\s+)|\s[-−]?[\d.,]+\s*/\s*[-−+])\s*[\d.,]+\)?"
)
_SUPERSCRIPTS = re.compile(r"(?<=\d)([²³¹⁰⁴-⁹]+)")
_POWER = re.compile(r"(?:(.+?) ?[x×*·⋅] ?)?10 ?(?:\^|\*\*) ?(\d{1,2})(?!\d)(.*)")
_GROUPED = re.compile(r"[1-9]\d{0,2}([., '’_])(?:\d{2,3}\1)*\d{3}(?![\d.,]|e\d)")
_KNOWN_UNITS = {unit for dimension in DIMENSIONS.values() for unit in dimension.factors}


class Written(float):
    """A float that remembers its digits, as `tomllib`'s `parse_float`: 500.000 cycles are not 500."""

    def __init__(self, text: str) -> None:
        self.text = str(text)


def parse_units(value: object) -> Units:
    """The unit system that a user means by "mm", "Inch", "metric" and the like."""
    word = normalize_unit(value[:_MAX_CHARACTERS]) if isinstance(value, str) else None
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
    if isinstance(value, str) and (simple := _SIMPLE.fullmatch(value)) and simple[2] in dimension.factors:
        number, unit = float(simple[1]), simple[2]
    elif isinstance(value, str):
        if len(value) <= _MAX_CHARACTERS and (both := _SECOND_FIGURE.fullmatch(value)):
            return _parse_twice_given(both, dimension, key, units)
        number, unit = split_quantity(value, key)
        if dimension is LENGTH and key.startswith("wire") and (gauge := _gauge(number, unit, value, key)):
            return gauge
        if key == "wire_diameter" and re.search(r"[x×*][\d.]", unit):
            raise SpringError(Message("values.two-sides", key=key, value=value), key)
        if split_tolerance(value)[0] != value:
            warnings.warn(
                SpringWarning(Message("values.tolerance-unused", key=key, value=value)), stacklevel=2
            )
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
    figure = split_tolerance(text[: _MAX_CHARACTERS + 1])[0]
    # NFKC would run "1½" together as "11/2".
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", figure.translate(_SIGNS))
    plain = " ".join(unicodedata.normalize("NFKC", spaced).translate(_SIGNS).lower().split())
    plain = _ORNAMENTS.sub("", _REFERENCE.sub(r"\1", plain))
    # NFKC would read "10³" as 103.
    if len(text) <= _MAX_CHARACTERS and not re.search(r"\d[²³¹⁰-⁹]", text):
        if (match := _FRACTION.fullmatch(plain)) and int(match[4]):
            sign, whole, numerator, denominator, unit = match.groups()
            number = int(whole or 0) + int(numerator) / int(denominator)
            return (-number if sign == "-" else number), normalize_unit(unit)
        if (match := _DECIMAL.fullmatch(plain)) and (digits := _with_decimal_point(match[2], text, key)):
            return float(f"{match[1]}{digits}e{match[3] or 0}"), normalize_unit(match[4])
    raise SpringError(Message("values.not-a-number", key=key, value=text), key)


def split_tolerance(text: str) -> tuple[str, str | None]:
    """A figure and the ± beside it, each with the unit that they share. Unequal deviations give None.

    >>> split_tolerance("0.688 ± 0.07 N/mm"), split_tolerance("50 N (+/-10%)")
    (('0.688 N/mm', '0.07 N/mm'), ('50 N', '10%'))
    >>> split_tolerance("22 +0.2/-0 mm")
    ('22 mm', None)
    """
    if len(text) > _MAX_CHARACTERS or _SIMPLE.fullmatch(text):
        return text, None
    figure, *rest = (part.strip() for part in PLUS_MINUS.split(re.sub("[()]", "", text)))
    if len(rest) != 1 or not figure:
        return _DEVIATIONS.sub("", text), None
    own, other = (re.sub(r"^\D*[\d\s.,/¼-¾⅐-⅞]*(?:[eE][-+]?\d+)?\s*", "", part) for part in (figure, rest[0]))
    if not re.match(r"[\d.,]", rest[0]):
        return text, None
    if other == "%" or bool(own) == bool(other):
        return figure, rest[0]
    return (figure, f"{rest[0]} {own}") if own else (f"{figure} {other}", rest[0])


def tolerances_apart(typed: Mapping[str, object], keys: Container[str]) -> dict[str, object]:
    """The values as typed, with each ± moved to the key for it, if `keys` has one and it is not given.

    >>> tolerances_apart({"free_length": "2 ± 0.1 in"}, ["free_length_tolerance"])
    {'free_length': '2 in', 'free_length_tolerance': '0.1 in'}
    """
    apart = dict(typed)
    for name, value in typed.items():
        if isinstance(value, str) and (own := f"{name}_tolerance") in keys and typed.get(own) is None:
            figure, tolerance = split_tolerance(value)
            apart |= {name: figure, own: tolerance} if tolerance else {}
    return apart


def parse_count(value: object, key: str) -> float:
    """A large whole number, in which any mark before three digits groups thousands.

    >>> [parse_count(text, "cycles") for text in ("500.000", "500,000", "100k", "1,5 Mio.", "2x10^6")]
    [500000.0, 500000.0, 100000.0, 1500000.0, 2000000.0]
    """
    typed = value.text if isinstance(value, Written) else value
    if not isinstance(typed, str) or len(typed) > _MAX_CHARACTERS:
        return parse_quantity(typed, NUMBER, key)
    text = " ".join(unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub(r"^\1", typed)).lower().split())
    if power := _POWER.fullmatch(text):
        text = f"{power[1] or 1}e{power[2]}{power[3]}"
    digits, words = re.split(r"(?<=[\d ])(?=(?!e[-+]?\d)[^\W\d_])|$", text, maxsplit=1)
    multiplier = _multiplier(words)
    if multiplier is None or not digits:
        raise SpringError(Message("values.not-a-count", key=key, value=typed), key)
    if multiplier == 1 and _GROUPED.fullmatch(digits.strip()):
        digits = re.sub(r"\D", "", digits)
    return multiplier * parse_quantity(digits, NUMBER, key)


@lru_cache(maxsize=1000)
def normalize_unit(unit: str) -> str:
    """One spelling of a unit: "Lb. per In." gives "lb/in", "N/mm²" gives "n/mm2", "Zoll" gives "in"."""
    unit = unicodedata.normalize("NFKC", unit.translate(_SIGNS)).lower().replace(" per ", "/")
    unit = re.sub(r"[\s^]|(?<=[a-z])\.", "", unit.replace("''", '"'))
    if unit in _KNOWN_UNITS:
        return unit
    return "/".join(meaning_of(part, "units") or part for part in unit.split("/"))


def _multiplier(words: str) -> float | None:
    """Of "", "k", "million cycles" or "万回"; None for other words."""
    for meanings in translations(words, "counts") if words else [[]]:
        if len(meanings) <= 1:
            return float(meanings[0]) if meanings else 1.0
    return None


def _gauge(number: float, unit: str, text: str, key: str) -> float | None:
    """The diameter in mm, or None if the unit is no gauge."""
    system = re.sub("ga(?:u?ge)?", "", unit)
    if system in GAUGES and number.is_integer() and 0 <= number <= FINEST_GAUGE:
        return gauge_diameter(int(number), system)
    if system in GAUGES or (unit and not system):
        systems = [name.upper() for name in GAUGES]
        raise SpringError(
            Message("values.gauge", key=key, value=text, systems=systems, finest=FINEST_GAUGE), key
        )
    return None


def _parse_twice_given(both: re.Match[str], dimension: Dimension, key: str, units: Units) -> float:
    """A figure with its conversion, as in "0.5 in (12.7 mm)"."""
    first, second = (parse_quantity(text, dimension, key, units) for text in both.groups())
    if not math.isclose(first, second, rel_tol=_SECOND_AGREES):
        raise SpringError(Message("values.two-figures", key=key, value=both[0]), key)
    return first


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
