"""Spring files: TOML with a name, units, a `[spring]` and its `[requirements]`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from springcad.core.errors import SpringError, suggest
from springcad.core.keys import Key, key_name, parse_keys
from springcad.core.messages import quote
from springcad.core.plain import plain_value
from springcad.core.quantities import parse_units
from springcad.core.units import FORCE, LENGTH, Dimension, Units, showing_units
from springcad.files.atomic import write_bytes
from springcad.files.text import AnyPath, decode, read_bytes
from springcad.files.toml_text import format_value, parse_toml
from springcad.model.materials import MATERIAL_KEYS
from springcad.model.requirements import REQUIREMENT_KEYS, Requirements
from springcad.model.resolve import missing_keys
from springcad.model.spring import Spring
from springcad.model.spring_keys import SPRING_KEYS

FORMAT_VERSION = 1
MAX_BYTES = 100_000
_TABLES = {"spring": SPRING_KEYS, "requirements": REQUIREMENT_KEYS}
_TOP_LEVEL = ("format", "name", "units", *_TABLES)
# Of the entries of pitch zones, loads and materials.
_NESTED_DIMENSIONS = {
    "pitch": LENGTH,
    "length": LENGTH,
    "deflection": LENGTH,
    "force": FORCE,
    "tolerance": FORCE,
} | {name: key.dimension for name, key in MATERIAL_KEYS.items()}


@dataclass(frozen=True)
class SpringFile:
    """A spring file's content, in mm, N and MPa. `keys` is its `[spring]`, which may be incomplete."""

    name: str | None = None
    units: Units = "mm"
    keys: Mapping[str, Any] = field(default_factory=dict)
    requirements: Requirements = field(default_factory=Requirements)

    @property
    def complete(self) -> bool:
        """Whether `keys` make a spring without a design search."""
        return not missing_keys(parse_keys(self.keys, SPRING_KEYS, "[spring]"))

    def spring(self) -> Spring:
        with showing_units(self.units):
            return Spring(**self.keys)


def read_spring_file(path: AnyPath) -> SpringFile:
    text = decode(read_bytes(path, MAX_BYTES), path)
    try:
        return _from_tables(parse_toml(text))
    except SpringError as error:
        raise SpringError(f"{path}: {error}", error.key) from None


def write_spring_file(path: AnyPath, spring_file: SpringFile) -> None:
    """Numbers are written in the file's `units`. An existing file is replaced only by a complete one."""
    top = {"format": FORMAT_VERSION, "name": spring_file.name, "units": spring_file.units}
    lines = [f"{key} = {format_value(value)}" for key, value in top.items() if value]
    spring = parse_keys(spring_file.keys, SPRING_KEYS, "[spring]")
    for table, values in (("spring", spring), ("requirements", spring_file.requirements.to_dict())):
        if values:
            lines += ["", f"[{table}]", *format_keys(values, _TABLES[table], spring_file.units)]
    write_bytes(path, "\n".join([*lines, ""]).encode("utf-8"))


def format_keys(values: Mapping[str, Any], keys: Mapping[str, Key], units: Units) -> list[str]:
    """`key = value` lines, in the vocabulary's order."""
    plain = plain_value(values)
    return [
        f"{n} = {format_value(_in_units(plain[n], keys[n].dimension, units))}" for n in keys if n in plain
    ]


def _in_units(value: Any, dimension: Dimension | None, units: Units) -> Any:
    if isinstance(value, Mapping):
        return {name: _in_units(entry, _NESTED_DIMENSIONS.get(name), units) for name, entry in value.items()}
    if isinstance(value, list):
        return [_in_units(entry, dimension, units) for entry in value]
    if dimension is None or isinstance(value, str | bool):
        return value
    return dimension.to_unit(value, dimension.unit(units))


def _from_tables(typed: Mapping[str, Any]) -> SpringFile:
    top: dict[str, Any] = {}
    for key, value in typed.items():
        if key_name(key) in top:
            raise SpringError(f"{key_name(key)} is given twice. Keep one.")
        top[key_name(key)] = value
    _check_version(top.get("format", FORMAT_VERSION))
    if not top:
        raise SpringError("The file is empty. `springcad new` writes one to fill in.")
    for name in top:
        if name not in _TOP_LEVEL:
            raise SpringError(
                f"{quote(name)} does not belong at the top of the file. {_home_of(name, _TOP_LEVEL)}"
            )
    for table, keys in _TABLES.items():
        if not isinstance(top.setdefault(table, {}), Mapping):
            raise SpringError(f"{table} is not a table. Start it with the line [{table}].")
        for name in map(key_name, top[table]):
            if name not in keys:
                raise SpringError(f"{quote(name)} is not a key of [{table}]. {_home_of(name, keys)}", name)
    title = top.get("name")
    if not isinstance(title, str | None):
        raise SpringError(f"name = {quote(title)} is not text. Put it in quotes.", "name")
    units = parse_units(top.get("units", "mm"))
    with showing_units(units):
        spring, requirements = (
            parse_keys(top[table], keys, f"[{table}]", units) for table, keys in _TABLES.items()
        )
        return SpringFile(title, units, spring, Requirements(**requirements))


def _check_version(version: Any) -> None:
    if isinstance(version, str) and re.fullmatch(r"[0-9]{1,6}", version):
        version = int(version)
    if not isinstance(version, int) or isinstance(version, bool) or version < 1:
        raise SpringError(
            f"format = {quote(version)} is not a format version. Use {FORMAT_VERSION}, or leave it out."
        )
    if version > FORMAT_VERSION:
        raise SpringError(
            f"format = {quote(version)} is from a later springcad; this one reads up to {FORMAT_VERSION}. "
            "Upgrade springcad."
        )


def _home_of(name: str, here: Any) -> str:
    for table, keys in _TABLES.items():
        if name in keys:
            return f"Move it under [{table}]."
    return "Move it to the top, above the first [table]." if name in _TOP_LEVEL else str(suggest(name, here))
