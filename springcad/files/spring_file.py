"""Spring files: TOML with a name, units, a `[spring]` and its `[requirements]`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from springcad.checks.loads import LOAD_KEYS
from springcad.compression.keys.completion import given_spring, is_complete, needs_design
from springcad.compression.keys.requirements import REQUIREMENT_KEYS, Requirements, as_requirements
from springcad.compression.keys.spring_keys import SPRING_KEYS, ZONE_KEYS
from springcad.compression.spring import Spring
from springcad.core.errors import SpringError, suggest
from springcad.core.keys import Given, Key, key_name, keys_apart, parse_keys
from springcad.core.messages import Message, sentences
from springcad.core.plain import Json, plain_value
from springcad.core.quantities import parse_units
from springcad.core.ranges import Side
from springcad.core.storage.atomic import write_bytes
from springcad.core.storage.text import AnyPath, decode, read_bytes
from springcad.core.storage.toml_text import format_value, parse_toml
from springcad.core.unit_slips import warn_of_unit_slips
from springcad.core.units import Dimension, Units, showing_units
from springcad.wire.keys import DIAMETER_KEYS
from springcad.wire.materials import MATERIAL_KEYS

FORMAT_VERSION = 1
MAX_BYTES = 100_000
_TABLES = {"spring": SPRING_KEYS, "requirements": REQUIREMENT_KEYS}
_TOP_LEVEL = ("format", "name", "units", *_TABLES)
_NESTED_DIMENSIONS = {name: key.dimension for name, key in (ZONE_KEYS | LOAD_KEYS | MATERIAL_KEYS).items()}


@dataclass(frozen=True)
class SpringFile:
    """A spring file's content, in mm, N and MPa. `keys` is its `[spring]`, which may be incomplete."""

    name: str | None = None
    units: Units = "mm"
    keys: Given = field(default_factory=dict)
    requirements: Requirements = field(default_factory=Requirements)
    # The values as they were typed, if the file states no units: bare flags may be meant in theirs.
    unitless: Mapping[str, object] = field(default_factory=dict, repr=False, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        # A dict will do for the requirements, as everywhere.
        object.__setattr__(self, "requirements", as_requirements(self.requirements))

    @property
    def complete(self) -> bool:
        """Whether `keys` make a spring without a design search."""
        return is_complete(self.keys, self.requirements)

    @property
    def needs_design(self) -> bool:
        return needs_design(self.keys, self.requirements)

    def spring(self) -> Spring:
        with showing_units(self.units):
            try:
                return given_spring(self.keys, self.requirements)
            except SpringError as error:
                limits = _limits_in_place_of(error.key, self.requirements)
                if self.complete or not limits:
                    raise
                only_a_limit = Message("spring-file.only-a-limit", key=limits[0])
                raise SpringError(sentences(error.message, only_a_limit), error.key) from None


def _limits_in_place_of(key: str | None, requirements: Requirements) -> list[str]:
    """Returns the given limits that a user may have meant as this missing dimension."""
    meant = DIAMETER_KEYS if key in DIAMETER_KEYS else (key,)
    limits = [f"{side}_{name}" for side in Side for name in meant]
    return [name for name in limits if name in requirements.given]


def read_spring_file(path: AnyPath) -> SpringFile:
    text = decode(read_bytes(path, MAX_BYTES), path)
    try:
        return _from_tables(parse_toml(text))
    except SpringError as error:
        raise SpringError(
            Message("spring-file.in-file", path=str(path), error=error.message), error.key
        ) from None


def write_spring_file(path: AnyPath, spring_file: SpringFile) -> None:
    """Writes a spring file, with its numbers in the file's `units`.

    An existing file is replaced only by a complete one.
    """
    top = {"format": FORMAT_VERSION, "name": spring_file.name, "units": spring_file.units}
    lines = [f"{key} = {format_value(value)}" for key, value in top.items() if value]
    spring = parse_keys(spring_file.keys, SPRING_KEYS, "[spring]")
    for table, values in (("spring", spring), ("requirements", spring_file.requirements.to_store())):
        if values:
            lines += ["", f"[{table}]", *format_keys(values, _TABLES[table], spring_file.units)]
    write_bytes(path, "\n".join([*lines, ""]).encode("utf-8"))


def format_keys(values: Given, keys: Mapping[str, Key], units: Units) -> list[str]:
    """Returns `key = value` lines, in the vocabulary's order."""
    plain = plain_value(values)
    written = {
        name: _in_units(plain[name], key.dimension, units) for name, key in keys.items() if name in plain
    }
    return [f"{name} = {format_value(value)}" for name, value in written.items()]


def _in_units(value: object, dimension: Dimension | None, units: Units) -> object:
    if isinstance(value, Mapping):
        return {name: _in_units(entry, _NESTED_DIMENSIONS.get(name), units) for name, entry in value.items()}
    if isinstance(value, list):
        return [_in_units(entry, dimension, units) for entry in value]
    if dimension is None or not isinstance(value, int | float):
        return value
    return dimension.to_unit(value, dimension.unit(units))


def _from_tables(typed: Json) -> SpringFile:
    top = _top_level(typed)
    tables = {table: _checked_table(table, top.get(table, {})) for table in _TABLES}
    title = top.get("name")
    if not isinstance(title, str | None):
        raise SpringError(Message("keys.not-text", key="name", value=title), "name")
    units = parse_units(top.get("units", "mm"))
    with showing_units(units):
        # A ± beside a dimension of the spring, or a limit in its place, is a requirement.
        entries = keys_apart({**tables["spring"], **tables["requirements"]}, REQUIREMENT_KEYS)
        spring = _parse_table("spring", entries, units)
        requirements = _parse_table("requirements", entries, units)
        if "units" in top:
            return SpringFile(title, units, spring, Requirements(**requirements))
        warn_of_unit_slips(entries, SPRING_KEYS | REQUIREMENT_KEYS, None)
        return SpringFile(title, units, spring, Requirements(**requirements), unitless=entries)


def _top_level(typed: Json) -> Json:
    """Returns the entries at the top of a file by their proper names, if all belong there."""
    top: Json = {}
    for key, value in typed.items():
        if key_name(key) in top:
            raise SpringError(Message("spring-file.twice", key=key_name(key)))
        top[key_name(key)] = value
    _check_version(top.get("format", FORMAT_VERSION))
    if not top:
        raise SpringError(Message("spring-file.empty"))
    for name in top:
        if name not in _TOP_LEVEL:
            raise SpringError(Message("spring-file.not-at-top", typed=name, hint=_home_of(name, _TOP_LEVEL)))
    return top


def _checked_table(table: str, entries: object) -> Given:
    """Returns the entries, if they are a table of keys that belong under this heading."""
    if not isinstance(entries, Mapping):
        raise SpringError(Message("spring-file.not-a-table", table=table))
    for name in map(key_name, entries):
        if name not in _TABLES[table]:
            hint = _home_of(name, _TABLES[table])
            raise SpringError(Message("keys.unknown", typed=name, table=f"[{table}]", hint=hint), name)
    return entries


def _parse_table(table: str, entries: Given, units: Units) -> Json:
    keys = _TABLES[table]
    own = {name: value for name, value in entries.items() if key_name(name) in keys}
    return parse_keys(own, keys, f"[{table}]", units)


def _check_version(version: object) -> None:
    if isinstance(version, str) and re.fullmatch(r"[0-9]{1,6}", version):
        version = int(version)
    if not isinstance(version, int) or isinstance(version, bool) or version < 1:
        raise SpringError(Message("spring-file.not-a-format", value=version, latest=FORMAT_VERSION))
    if version > FORMAT_VERSION:
        raise SpringError(Message("spring-file.later-format", value=version, latest=FORMAT_VERSION))


def _home_of(name: str, here: Iterable[str]) -> Message:
    for table, keys in _TABLES.items():
        if name in keys:
            return Message("spring-file.move-under", table=table)
    if name in _TOP_LEVEL:
        return Message("spring-file.move-to-top")
    return suggest(name, here)
