"""The keys of single loads, and how a row's columns make up its loads."""

from dataclasses import replace

from springcad.checks.loads import LOAD_KEYS, Load, parse_loads
from springcad.core.errors import SpringError
from springcad.core.keys import Given, Key, by_name
from springcad.core.messages import Message
from springcad.core.ranges import Side
from springcad.core.units import FORCE, Units
from springcad.files.table.values import agree

LOAD_NUMBERS = (1, 2, 3)
_PLACES_AND_TOLERANCE = [name for name in LOAD_KEYS if name != "force"]


def _load_key(name: str, help: str) -> Key:
    """Return the key of one load, whose cell may also give its tolerance and its length."""

    def parse(value: object, key: str, units: Units) -> Load:
        loads = parse_loads([{"force": value}] if isinstance(value, float) else value, key, units)
        if len(loads) != 1:
            raise SpringError(Message("table.several-loads", key=key, value=value), key)
        return loads[0]

    return Key(name, help, parse, FORCE)


# The loads of the handbook's form, with a column for each figure.
LOAD_COLUMN_KEYS = by_name(
    *(_load_key(f"load_{number}", "A required load.") for number in LOAD_NUMBERS),
    *(
        replace(LOAD_KEYS[name], name=f"{name}_{number}")
        for number in LOAD_NUMBERS
        for name in _PLACES_AND_TOLERANCE
    ),
    _load_key("installed_load", "The load that is required at installed_length."),
    _load_key("least_load", "In place of load_1, the lower end of its range."),
    _load_key("most_load", "In place of load_1, the upper end of its range."),
)

FORCE_KEYS = ("loads", *(name for name in LOAD_COLUMN_KEYS if "load" in name))


def loads_of(values: Given) -> list[Load]:
    """Return a row's loads, from its cell `loads` and from the columns of single loads."""
    loads = list(values.get("loads", ()))
    values = {**values, **_load_between_limits(values)}
    if "installed_load" in values:
        place = {"length": values["installed_length"]} if "installed_length" in values else {}
        loads.append(_completed(values["installed_load"], place, "installed_load"))
    for number in LOAD_NUMBERS:
        key = f"load_{number}"
        beside = {
            name: values[f"{name}_{number}"] for name in _PLACES_AND_TOLERANCE if f"{name}_{number}" in values
        }
        if key in values:
            loads.append(_completed(values[key], beside, key))
        elif beside:
            given = f"{next(iter(beside))}_{number}"
            raise SpringError(Message("table.without-load", given=given, load=key), "loads")
    return loads


def _load_between_limits(values: Given) -> dict[str, Load]:
    """Return load_1, if the row gives it as a least load, a greatest one, or both."""
    sides = {Side.LEAST: "least_load", Side.MOST: "most_load"}
    limits = {side: values[key] for side, key in sides.items() if key in values}
    if not limits:
        return {}
    places = {(limit.length, limit.deflection) for limit in limits.values()}
    if "load_1" in values or len(places) > 1:
        raise SpringError(Message("table.load-given-twice", key="load_1", what="force"), "loads")
    length, deflection = places.pop()
    force = " ".join(f"{side} {limit.limit or limit.force:.12g} N" for side, limit in limits.items())
    (load,) = parse_loads([{"force": force, "length": length, "deflection": deflection}], "load_1", "mm")
    return {"load_1": load}


def _completed(load: Load, beside: Given, key: str) -> Load:
    """Return a load with what the columns beside it give. What its own cell gave too must agree."""
    force = f"{load.side} {load.limit:.12g}" if load.side else load.force
    own = {
        "length": load.length,
        "deflection": load.deflection,
        "tolerance": None if load.side else load.tolerance,
    }
    (whole,) = parse_loads([{"force": force, **own, **beside}], key, "mm")
    for name in beside:
        if own[name] is not None and not agree(own[name], getattr(whole, name)):
            raise SpringError(Message("table.load-given-twice", key=key, what=name), key)
    return whole
