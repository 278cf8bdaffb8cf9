"""What the commands share: a spring file, and its keys as flags."""

import math
from collections.abc import Callable, Collection, Mapping
from contextlib import ExitStack
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any, TypeVar

import click

from springcad.cli.output import print_note
from springcad.compression.keys.changes import override
from springcad.compression.keys.requirements import REQUIREMENT_KEYS
from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.compression.spring import Spring, describing_requirements
from springcad.core.keys import Given, Key, Use, key_name, keys_apart, parse_keys, quantity_key
from springcad.core.messages import FrontEnd, Message, showing_in
from springcad.core.quantities import parse_quantity, parse_units
from springcad.core.unit_slips import typed_units, warn_of_unit_slips
from springcad.core.units import FORCE, LENGTH, RATE, STRESS, Dimension, Units, is_inch_unit, showing_units
from springcad.files.spring_file import SpringFile, format_keys, read_spring_file

_KEYS = {**SPRING_KEYS, **REQUIREMENT_KEYS}
_COMMON = {
    "The spring": ["wire_diameter", "outside_diameter", "free_length", "active_coils", "material", "ends"],
    "What it must do": [
        "loads",
        "rate",
        "hole_diameter",
        "rod_diameter",
        "max_outside_diameter",
        "max_solid_length",
        "cycles",
        "temperature",
    ],
}
_MORE = {"More about the spring": list(SPRING_KEYS), "More requirements": list(REQUIREMENT_KEYS)}
_Function = TypeVar("_Function", bound=Callable[..., None])
_TELLING = (LENGTH, FORCE, RATE, STRESS)


class _QuantityOption(click.Option):
    def __init__(self, *args: Any, dimension: Dimension, **kwargs: Any) -> None:
        super().__init__(*args, metavar=dimension.name.upper(), **kwargs)
        self.dimension = dimension


def quantity_option(
    flag: str, dimension: Dimension, help: str, multiple: bool = False
) -> Callable[[_Function], _Function]:
    """Returns an option of a `spring_command` that is typed like a key, and arrives in mm, N or MPa."""
    return click.option(flag, cls=_QuantityOption, dimension=dimension, help=help, multiple=multiple)


class _SpringCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = {option.name: option for option in self.get_params(ctx) if isinstance(option, click.Option)}
        own = [name for name in options if name not in _KEYS]
        for title, names in (("Options", own), *_COMMON.items(), *_MORE.items()):
            records = (options.pop(name).get_help_record(ctx) for name in names if name in options)
            with formatter.section(title):
                formatter.write_dl([record for record in records if record], col_max=36)


def table_command(function: Callable[..., None]) -> click.Command:
    """Returns a `spring_command` whose springs come from a table, so that it needs no file or flag."""
    return spring_command(function, from_table=True)


def spring_command(function: Callable[..., None], from_table: bool = False) -> click.Command:
    """Returns a click command with FILE, --name, --units and every key as a flag.

    The function gets them as a `SpringFile`, its first argument. Its messages are in the user's units.
    """
    command = click.command(cls=_SpringCommand)(function)
    quantities = {p.name: p.dimension for p in command.params if isinstance(p, _QuantityOption) and p.name}
    command.params += [
        click.Argument(["file"], required=False, type=click.Path(path_type=Path, readable=False)),
        click.Option(["--name"], help="The part's name."),
        click.Option(["--units"], metavar="mm|in", help="Units of bare numbers in flags, and of the report."),
        *(_key_option(key) for key in _KEYS.values()),
    ]

    def run(file: Path | None, name: str | None, units: str | None, **options: Any) -> None:
        flags = _take_key_flags(options)
        if file is None and not flags and not from_table:
            raise click.UsageError(str(Message("cli.no-spring")))
        source = SpringFile()
        elsewhere: Collection[str] = ()  # the keys that may have come from somewhere other than a flag
        if file:
            source = read_spring_file(file)
            elsewhere = _KEYS
        elif from_table:
            elsewhere = Spring.KEYS
        _name_keys_as_typed(command, set(elsewhere) - flags.keys())

        own = {option: options[option] for option in quantities if options[option] not in (None, ())}
        keys = _KEYS | {
            option: quantity_key(option, "", quantities[option], -math.inf, math.inf) for option in own
        }
        bare_units = parse_units(units) if units else source.units
        if file or units:
            shown_units = bare_units
        else:
            shown_units = _units_of(flags | own, keys)
        if not units and (source.unitless or not file):
            _warn_of_slips(source.unitless, flags, own, keys)

        with ExitStack() as stack:
            stack.enter_context(showing_units(shown_units))
            if options.get("as_json"):  # JSON names keys, never flags
                stack.enter_context(showing_in(FrontEnd()))
            for option, typed in own.items():
                options[option] = _parse_option(typed, quantities[option], option, bare_units)
            merged = _with_flags(source, flags, bare_units)
            function(replace(merged, name=name or source.name, units=shown_units), **options)

    command.callback = run
    return command


def _take_key_flags(options: dict[str, Any]) -> dict[str, object]:
    """Returns the keys that were given as flags, and takes all keys out of the command's options."""
    flags = {key: options.pop(key) for key in _KEYS}
    if flags["loads"]:
        flags["loads"] = "; ".join(dict.fromkeys(flags["loads"]))
    else:
        flags["loads"] = None
    return keys_apart({key: text for key, text in flags.items() if text is not None}, REQUIREMENT_KEYS)


def _name_keys_as_typed(command: click.Command, not_flags: set[str]) -> None:
    """Makes messages name keys as flags, but for those that the user gave another way."""
    as_flags = {parameter.name for parameter in command.params} - not_flags
    # On the outermost context, so that it still holds when an error is shown.
    click.get_current_context().find_root().with_resource(showing_in(_shell(as_flags)))


def _parse_option(typed: object, dimension: Dimension, name: str, units: Units) -> float | list[float]:
    if isinstance(typed, tuple):  # of an option that may be repeated
        return [parse_quantity(text, dimension, name, units) for text in typed]
    return parse_quantity(typed, dimension, name, units)


def _with_flags(source: SpringFile, flags: Mapping[str, object], units: Units) -> SpringFile:
    """Returns the file's keys and requirements, overruled by the flags."""

    def parsed(keys: Mapping[str, Key]) -> Given:
        return parse_keys({key: flags[key] for key in flags if key in keys}, keys, "the flags", units)

    spring = parsed(SPRING_KEYS)
    requirements = source.requirements.replace(**parsed(REQUIREMENT_KEYS))
    return SpringFile(keys=override(source.keys, spring), requirements=requirements)


def designed(source: SpringFile) -> SpringFile:
    """Returns the file with a complete `[spring]`. If that takes a design search, it says what was chosen."""
    if not source.needs_design:
        name_unused(source, Use.SEARCH)
        return source
    from springcad.compression.candidates.designing import design

    spring = design(source.requirements, **source.keys)[0].spring
    chosen = {key: value for key, value in spring.given.items() if key not in source.keys}
    print_note(
        Message("cli.designed", keys=format_keys(chosen, SPRING_KEYS, source.units), units=source.units)
    )
    return replace(source, keys=spring.given)


def name_unused(source: SpringFile, unused: Use) -> None:
    """Says which of the requirements have only a use that this command has none for."""
    names = source.requirements.keys_for(unused)
    if names:
        describing = describing_requirements(source.spring())
        names = [name for name in names if name not in describing]
    if names:
        print_note(Message("cli.unused", command=click.get_current_context().info_name, keys=names))


def spring_of(source: SpringFile) -> Spring:
    return designed(source).spring()


def _warn_of_slips(
    in_file: Mapping[str, object],
    flags: Mapping[str, object],
    own: Mapping[str, object],
    keys: Mapping[str, Key],
) -> None:
    """Warns of unit slips in the flags, among the file's values too.

    `own` are the command's flags, which may be repeated.
    """
    if flags or own:
        around = {key_name(name): value for name, value in in_file.items()} | dict(flags)
        for values in list(zip_longest(*map(_each, own.values()))) or [()]:
            warn_of_unit_slips(around | dict(zip(own, values, strict=True)), keys, None)


def _each(texts: object) -> tuple[object, ...]:
    if isinstance(texts, tuple):
        return texts
    return (texts,)


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def _shell(as_flags: Collection[str | None]) -> FrontEnd:
    """Returns a front end that names these keys as flags, and the rest as a file has them."""

    def name_key(key: str) -> str:
        if key in as_flags:
            return _flag(key)
        return key

    def name_setting(key: str, value: str) -> str:
        if key not in as_flags:
            return FrontEnd().name_setting(key, value)
        switches = {"true": _flag(key), "false": _flag(f"no_{key}")}
        return switches.get(value, f"{_flag(key)} {value}")

    return FrontEnd("shell", name_key, name_setting)


def _key_option(key: Key) -> click.Option:
    flag = _flag(key.name)
    if key.choices == ("true", "false"):
        return click.Option([f"{flag}/--no-{flag[2:]}"], default=None, help=key.help)
    metavar = key.dimension.name.upper() if key.dimension else "TEXT"
    help = key.help
    if key.choices:
        help += f" {Message('cli.one-of', choices=key.choices)}"
    return click.Option([flag], metavar=metavar, help=help, multiple=key.name == "loads")


def _units_of(flags: Mapping[str, object], keys: Mapping[str, Key]) -> Units:
    """Returns the units to report in: inches, if every length and force is typed in them."""
    telling = [
        typed_units(str(text))
        for name, texts in flags.items()
        if name == "loads" or keys[name].dimension in _TELLING
        for text in _each(texts)
    ]
    if telling and all(units and all(map(is_inch_unit, units)) for units in telling):
        return "in"
    return "mm"
