"""A number as its format shows it, with all its digits. The codes are those of ECMA-376, part 1, 18.8.31."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from springcad.core.figure_text import normalize_unit
from springcad.files.table.cells import Cell, LostValue, ShownNumber, clean_text
from springcad.files.table.figures import is_bare, is_unit, with_unit

# The built-in formats that change what a number means. Any date or time stands for the others.
BUILT_IN = {9: "0%", 10: "0.00%"} | dict.fromkeys(
    [*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)], "h:mm"
)

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|[0#?][0#?.,]*(?:e[-+]0+|/[0-9#?]+)?|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[\d.]+)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


class _Part(NamedTuple):
    """One of the parts between semicolons. `digits` is its pattern for the number, such as "0.00"."""

    before: str
    digits: str
    after: str
    is_date: bool
    is_percentage: bool
    condition: tuple[str, float] | None


def as_shown(number: float, code: str) -> Cell:
    """Return the number, or text if its format adds a unit, other words or leading zeros.

    >>> as_shown(12, '0.0" cm"'), as_shown(2500, '0.0,\\\\ "kN"'), as_shown(42, "0000"), as_shown(1.25, "0.0")
    ('12 cm', '2.5 kN', '0042', 1.25)
    """
    part = next(part for part in _parts(code) if _applies(part, number))
    if part.is_date:
        return LostValue("table.date")
    if part.is_percentage:
        return ShownNumber(f"{100 * number:.12g} %")
    thousands = len(part.digits) - len(part.digits.rstrip(","))
    figure = f"{number / 1000**thousands:.15g}"
    if re.fullmatch("00+", part.digits):  # a part number such as 0042
        figure = figure.zfill(len(part.digits))
    elif not part.digits or not (part.before + part.after).strip():
        return float(number)
    return ShownNumber(clean_text(part.before + figure + part.after))


def with_unit_of_format(text: str, code: str) -> Cell:
    """Return a figure that was typed as text, with the unit that its cell's format has for numbers."""
    unit = _parts(code)[0].after.strip()
    if is_bare(text) and is_unit(normalize_unit(unit)):
        return ShownNumber(with_unit(text, unit))
    return text


def _applies(part: _Part, number: float) -> bool:
    if not part.condition:
        return True
    sign, limit = part.condition
    return _COMPARISONS[sign](number, limit)


@lru_cache(maxsize=1000)
def _parts(code: str) -> list[_Part]:
    """Return the parts in order, and last a plain one for a number that meets no condition."""
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return [*map(_part, groups), _part(["General"])]


def _part(tokens: list[str]) -> _Part:
    places = [i for i, token in enumerate(tokens) if token[0] in "0#?" or token.lower() == "general"]
    first = min(places, default=0)
    last = max(places, default=0)
    has_date_letters = any(re.fullmatch(r"[dmyhs]|\[[hms]+\]", token, re.I) for token in tokens)
    conditions = [found for found in map(_CONDITION.fullmatch, tokens) if found]
    return _Part(
        before=_literal(tokens[:first]).removesuffix("."),
        digits="".join(tokens[first : last + 1]) if places else "",
        after=_literal(tokens[last + 1 :]),
        is_date=has_date_letters and (not places or ":" in tokens),
        is_percentage="%" in tokens,
        condition=(conditions[0][1], float(conditions[0][2])) if conditions else None,
    )


def _literal(tokens: list[str]) -> str:
    """Return the text that these tokens show. Colours, locales and padding show none."""
    texts = []
    for token in tokens:
        if token[0] == '"':
            texts.append(token[1:-1])
        elif token[0] == "\\":
            texts.append(token[1:])
        elif token[0] not in "[_*":
            texts.append(token)
    return "".join(texts)
