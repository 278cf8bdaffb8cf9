"""Required loads, as a table in a file or as one text: `50±5 lb @ 1.278 in`."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from springcad.core.errors import SpringError
from springcad.core.keys import Key, by_name, parse_keys, quantity_key
from springcad.core.messages import Message
from springcad.core.quantities import PLUS_MINUS, parse_quantity, split_quantity
from springcad.core.units import FORCE, LENGTH, NUMBER, Dimension, Units

MAX_LOADS = 10
_MAX_CHARACTERS = 1000
_DEFLECTION = re.compile(r"(?:of )?(?:deflection|travel|defl\.?)(?: of)?", re.IGNORECASE)
_FORMS = Message("load-text.forms")


class Load(NamedTuple):
    """A force at a length, or at a deflection from free. With neither, it acts wherever it falls."""

    force: float
    length: float | None = None
    deflection: float | None = None
    tolerance: float | None = None

    def length_on(self, free_length: float) -> float | None:
        """The length at which a spring of this free length must give the force."""
        return self.length if self.deflection is None else free_length - self.deflection


def tolerance_key(name: str, help: str, dimension: Dimension) -> Key:
    """A tolerance that may be typed as "10%". It then stays text until `absolute` has its base."""
    amount = quantity_key(name, help, dimension, 1e-9, 1e9)

    def parse(value: object, key: str, units: Units) -> float | str:
        if not (isinstance(value, str) and value.strip().endswith("%")):
            return amount.parse(_without_sign(value), key, units)
        percent = parse_quantity(str(_without_sign(value)).strip()[:-1], NUMBER, key)
        if not 0 < percent <= 100:
            raise SpringError(Message("load-text.percentage", key=key, value=value), name)
        return f"{percent!r}%"

    return Key(name, help, parse, dimension)


def absolute(tolerance: float | str, base: float) -> float:
    return float(tolerance[:-1]) / 100 * base if isinstance(tolerance, str) else tolerance


def _without_sign(value: object) -> object:
    return PLUS_MINUS.sub("", value, count=1) if isinstance(value, str) else value


def sharing_unit(texts: list[str], key: str) -> list[str]:
    """The unit of "50±5 lb" or "1:2 in" belongs to both numbers."""
    units = [None if text.strip().endswith("%") else split_quantity(text, key)[1] for text in texts]
    shared = next(filter(None, units), "")
    return [f"{text} {shared}" if unit == "" else text for text, unit in zip(texts, units, strict=True)]


LOAD_KEYS = by_name(
    quantity_key("force", "The load.", FORCE, 0, 1e9),
    quantity_key("length", "The spring's length under it.", LENGTH, 0.001, 100_000),
    quantity_key("deflection", "Or how far it is compressed from free.", LENGTH, 0, 100_000),
    tolerance_key("tolerance", "Plus or minus, as a force or a percentage.", FORCE),
)


def parse_loads(value: object, key: str, units: Units) -> tuple[Load, ...]:
    if isinstance(value, str):
        if len(value) > _MAX_CHARACTERS:
            raise SpringError(Message("load-text.too-long", key=key, value=value, forms=_FORMS), key)
        entries = [entry for entry in re.split(r"[:;；\n]|,\s+", value) if entry.strip()]
    else:
        entries = list(value) if isinstance(value, Sequence) and not isinstance(value, Load) else [value]
    if len(entries) > MAX_LOADS:
        raise SpringError(Message("keys.too-many", key=key, count=len(entries), most=MAX_LOADS), key)
    try:
        return tuple(_parse_load(entry, units) for entry in entries)
    except SpringError as error:
        raise SpringError(Message("keys.within", key=key, error=error.message), key) from None


def _parse_load(entry: object, units: Units) -> Load:
    table = entry._asdict() if isinstance(entry, Load) else _split(entry) if isinstance(entry, str) else entry
    if not isinstance(table, Mapping):
        raise SpringError(Message("load-text.not-a-load", value=entry, forms=_FORMS))
    given = parse_keys(table, LOAD_KEYS, "loads", units)
    if "force" not in given:
        raise SpringError(Message("load-text.no-force", value=entry, forms=_FORMS))
    force = given["force"]
    if "length" in given and "deflection" in given:
        raise SpringError(Message("load-text.two-places", force=force))
    if "deflection" in given and (given["deflection"] == 0) != (force == 0):
        raise SpringError(Message("load-text.zero", force=force, deflection=given["deflection"]))
    if "tolerance" in given:
        given["tolerance"] = absolute(given["tolerance"], force) or None
    return Load(**given)


def _split(text: str) -> dict[str, str]:
    force, *place = re.split(r"[@＠]|(?<![a-z])at(?![a-z])", text[:_MAX_CHARACTERS], flags=re.IGNORECASE)
    forces = PLUS_MINUS.split(re.sub(r"\(\s*([±+][^()]*)\)", r"\1", force))
    if len(place) > 1 or len(forces) > 2:
        raise SpringError(Message("load-text.several", value=text, forms=_FORMS))
    table = dict(zip(("force", "tolerance"), sharing_unit(forces, "force"), strict=False))
    if place:
        distance, is_deflection = _DEFLECTION.subn("", place[0])
        table["deflection" if is_deflection else "length"] = distance
    return table
