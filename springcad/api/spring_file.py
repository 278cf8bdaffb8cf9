"""Spring files: TOML with a name, units, a kind, a `[spring]` and its `[requirements]`."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from springcad.core.errors import SpringError, suggest
from springcad.core.keys import Given, Key, key_name, keys_apart, parse_keys
from springcad.core.messages import Message, sentences
from springcad.core.plain import Json
from springcad.core.quantities import parse_units
from springcad.core.ranges import Side
from springcad.core.storage.atomic import write_bytes
from springcad.core.storage.text import AnyPath, decode, read_bytes
from springcad.core.storage.toml_text import format_value, parse_toml
from springcad.core.unit_slips import warn_of_unit_slips
from springcad.core.units import Units, showing_units
from springcad.files.spring_file import (
    FIRST_FORMAT,
    LATEST_FORMAT,
    MAX_BYTES,
    TOP_LEVEL,
    format_keys,
    home_of,
    top_level,
)
from springcad.kind import AnyRequirements, AnySpring, Kind
from springcad.kinds import DEFAULT_KIND, SET, all_kinds, kind_for, kind_name_of, kind_named
from springcad.wire.keys import DIAMETER_KEYS


@dataclass(frozen=True)
class SpringFile:
    """A spring file's content, in mm, N and MPa. `keys` is its `[spring]`, which may be incomplete.

    `requirements` may be given as a dict. `kind` defaults to theirs, or else to "compression".
    """

    name: str | None = None
    units: Units = "mm"
    keys: Given = field(default_factory=dict)
    requirements: AnyRequirements = None
    kind: str = field(default="", kw_only=True)
    # The values as they were typed, if the file states no units: bare flags may be meant in theirs.
    unitless: Mapping[str, object] = field(default_factory=dict, repr=False, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        kind = kind_for(self.kind or kind_name_of(self.requirements), self.keys)
        refuse_keys_of_other_kinds(kind, self.keys, self.requirements)
        object.__setattr__(self, "kind", kind.name)
        object.__setattr__(self, "requirements", kind.requirements_class.of(self.requirements))

    @property
    def complete(self) -> bool:
        """Whether `keys` make a spring without a design search."""
        return kind_named(self.kind).is_complete(self.keys, self.requirements)

    @property
    def needs_design(self) -> bool:
        return kind_named(self.kind).needs_design(self.keys, self.requirements)

    def spring(self) -> AnySpring:
        """Returns the spring that the keys give without a design search."""
        with showing_units(self.units):
            try:
                return kind_named(self.kind).given_spring(self.keys, self.requirements)
            except SpringError as error:
                limits = self._limits_in_place_of(error.key)
                if not limits or self.complete:
                    raise
                only_a_limit = Message("spring-file.only-a-limit", key=limits[0])
                raise SpringError(sentences(error.message, only_a_limit), error.key) from None

    def _limits_in_place_of(self, key: str | None) -> list[str]:
        """Returns the given limits that a user may have meant as this missing dimension."""
        meant = DIAMETER_KEYS if key in DIAMETER_KEYS else (key,)
        limits = [f"{side}_{name}" for side in Side for name in meant]
        return [name for name in limits if name in self.requirements.given]


def read_spring_file(path: AnyPath) -> SpringFile:
    return read_as_kind(path, None)


def read_as_kind(path: AnyPath, asked_kind: str | None) -> SpringFile:
    """Returns a file's content. If a kind is asked for, the file must state that one or none."""
    text = decode(read_bytes(path, MAX_BYTES), path)
    try:
        return _from_tables(parse_toml(text), asked_kind)
    except SpringError as error:
        in_file = Message("spring-file.in-file", path=str(path), error=error.message)
        raise SpringError(in_file, error.key) from None


def write_spring_file(path: AnyPath, spring_file: SpringFile) -> None:
    """Writes a spring file, with its numbers in the file's `units`.

    An existing file is replaced only by a complete one.
    """
    kind = kind_named(spring_file.kind)
    top: Json = {"format": FIRST_FORMAT}  # which every release can read
    spring = parse_keys(spring_file.keys, kind.spring_keys, "[spring]")
    members = spring.pop("springs", [])
    if kind.name == SET:
        top = {"format": LATEST_FORMAT, "arrangement": str(spring.pop("arrangement"))}
    elif kind.name != DEFAULT_KIND:
        top = {"format": LATEST_FORMAT, "kind": kind.name}
    top |= {"name": spring_file.name, "units": spring_file.units}
    lines = [f"{key} = {format_value(value)}" for key, value in top.items() if value]
    contents = {
        "spring": spring,
        "requirements": spring_file.requirements.to_store(),
    }
    for table, keys in _tables_of(kind).items():
        if contents[table]:
            lines += [
                "",
                f"[{table}]",
                *format_keys(contents[table], keys, spring_file.units, kind.nested_keys),
            ]
    for member in members:
        lines += [
            "",
            "[[springs]]",
            *format_keys(member, kind.member_keys, spring_file.units, kind.nested_keys),
        ]
    write_bytes(path, "\n".join([*lines, ""]).encode("utf-8"))


def other_kinds_with(name: str) -> Message | None:
    """Returns a sentence on the kinds that have a key which the present one lacks, if there are any."""
    kinds = [kind.name for kind in all_kinds() if name in kind.spring_keys or name in kind.requirement_keys]
    if not kinds:
        return None
    return Message("spring-file.of-other-kind", kinds=kinds)


def refuse_keys_of_other_kinds(kind: Kind, *tables: object) -> None:
    """Raises an error that names the right kind, where the nearest key of this kind would mislead."""
    names = [name for table in tables if isinstance(table, Mapping) for name in table]
    for name in names:
        if name in kind.spring_keys or name in kind.requirement_keys or name in TOP_LEVEL:
            continue
        hint = other_kinds_with(name)
        if hint:
            refusal = Message("spring-file.not-of-kind", name=name, kind=kind.name)
            raise SpringError(sentences(refusal, hint), name)


def _tables_of(kind: Kind) -> dict[str, Mapping[str, Key]]:
    return {"spring": kind.spring_keys, "requirements": kind.requirement_keys}


def _from_tables(typed: Json, asked_kind: str | None) -> SpringFile:
    top = top_level(typed)
    kind = kind_named(top.get("kind", asked_kind))
    if asked_kind and kind is not kind_named(asked_kind):
        raise SpringError(Message("spring-file.other-kind", stated=kind.name, asked=asked_kind), "kind")
    kind = kind_for(kind.name, top)
    tables = _tables_of(kind)
    _check_places(top, tables)
    title = top.get("name")
    if not isinstance(title, str | None):
        raise SpringError(Message("keys.not-text", key="name", value=title), "name")
    units = parse_units(top.get("units", "mm"))
    with showing_units(units):
        # A ± beside a dimension of the spring, or a limit in its place, is a requirement.
        entries = keys_apart({**top.get("spring", {}), **top.get("requirements", {})}, kind.requirement_keys)
        of_set: Json = {name: top[name] for name in ("arrangement", "springs") if name in top}
        spring = _parse_table("spring", kind.spring_keys, {**entries, **of_set}, units)
        requirements = _parse_table("requirements", kind.requirement_keys, entries, units)
        if "units" in top:
            return SpringFile(title, units, spring, requirements, kind=kind.name)
        for typed_keys in (entries, *(top.get("springs") or ())):
            warn_of_unit_slips(
                typed_keys, {**kind.spring_keys, **kind.member_keys, **kind.requirement_keys}, None
            )
        return SpringFile(title, units, spring, requirements, kind=kind.name, unitless=entries)


def _check_places(top: Json, tables: Mapping[str, Mapping[str, Key]]) -> None:
    """Refuses an entry that is misspelt, under the wrong heading, or of another kind of spring."""
    for name in top:
        if name not in TOP_LEVEL:
            hint = home_of(name, tables) or suggest(name, TOP_LEVEL)
            raise SpringError(Message("spring-file.not-at-top", typed=name, hint=hint))
    for table, keys in tables.items():
        entries = top.get(table, {})
        if not isinstance(entries, Mapping):
            raise SpringError(Message("spring-file.not-a-table", table=table))
        for name in map(key_name, entries):
            if name not in keys:
                hint = home_of(name, tables) or other_kinds_with(name) or suggest(name, keys)
                raise SpringError(Message("keys.unknown", typed=name, table=f"[{table}]", hint=hint), name)


def _parse_table(table: str, keys: Mapping[str, Key], entries: Given, units: Units) -> Json:
    own = {name: value for name, value in entries.items() if key_name(name) in keys}
    return parse_keys(own, keys, f"[{table}]", units)
