"""A kind's keys as flags: how they are offered, and how messages name them."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import click

from springcad.cli.repeats import refuse_repeats, typed_values
from springcad.core.keys import Key
from springcad.core.messages import FrontEnd, Message
from springcad.kind import Kind
from springcad.kinds import all_kinds, kind_named

_SWITCH = ("true", "false")
_TYPED_KIND = "springcad.kind"  # its entry in the context's `meta`


class KindCommand(click.Command):
    """A command with a flag for each key of a kind, and for each of the options that the kind gives it.

    Other kinds' flags are added only when the arguments call for them, since loading a kind takes time.
    """

    def __init__(self, *args: Any, options_of: Callable[[Kind], Mapping[str, Key]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._options_of = options_of
        self.of_kinds: set[str] = set()  # the parameters that kinds have added

    def options_of(self, kind: Kind) -> dict[str, Key]:
        """Returns the kind's own options of this command. One that is also a key has the key's flag."""
        return {name: key for name, key in self._options_of(kind).items() if name not in keys_of(kind)}

    def add_flags_of(self, kind: Kind) -> None:
        for option in self._flags_of(kind):
            if option.name and option.name not in self.of_kinds:
                self.of_kinds.add(option.name)
                self.params.append(option)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        known = {flag for option in self.get_params(ctx) for flag in (*option.opts, *option.secondary_opts)}
        flags = {str(argument).partition("=")[0] for argument in args if str(argument).startswith("--")}
        if flags - known:
            for kind in all_kinds():
                self.add_flags_of(kind)
        typed = typed_values(self, args)
        ctx.meta[_TYPED_KIND] = next(iter(typed.get("kind", ())), None)
        if not ctx.resilient_parsing:
            refuse_repeats(self, typed)
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Lists the flags of one kind, the common ones first."""
        kind = typed_kind(ctx)
        flags = {option.name: option for option in self._flags_of(kind)}
        own = [option for option in self.get_params(ctx) if option.name not in self.of_kinds]
        sections: dict[str, list[click.Parameter]] = {
            "cli.options": [*(flags[name] for name in self.options_of(kind)), *own],
            "cli.common-spring": [flags[name] for name in kind.common_keys if name in kind.spring_keys],
            "cli.common-requirements": [
                flags[name] for name in kind.common_keys if name in kind.requirement_keys
            ],
            "cli.more-spring": [flags[name] for name in kind.spring_keys if name not in kind.common_keys],
            "cli.more-requirements": [
                flags[name] for name in kind.requirement_keys if name not in kind.common_keys
            ],
        }
        for title, parameters in sections.items():
            options = [parameter for parameter in parameters if isinstance(parameter, click.Option)]
            records = [option.get_help_record(ctx) for option in options]
            with formatter.section(str(Message(title))):
                formatter.write_dl([record for record in records if record], col_max=36)

    def _flags_of(self, kind: Kind) -> list[click.Option]:
        options = [_flag_for(key, can_undo=False) for key in self.options_of(kind).values()]
        return options + [_flag_for(key, can_undo=True) for key in keys_of(kind).values()]


def typed_kind(ctx: click.Context) -> Kind:
    """Returns the kind that --kind names, also for a flag that acts first, as --help does."""
    return kind_named(ctx.meta.get(_TYPED_KIND))


def keys_of(kind: Kind) -> dict[str, Key]:
    return {**kind.spring_keys, **kind.requirement_keys}


def flag_name(key: str) -> str:
    return "--" + key.replace("_", "-")


def _flag_for(key: Key, can_undo: bool) -> click.Option:
    """Returns a key's flag. `can_undo` gives a switch its --no- form, with which it can overrule a file."""
    flag = flag_name(key.name)
    if key.choices == _SWITCH and can_undo:
        return click.Option([f"{flag}/--no-{flag[2:]}"], default=None, help=key.help)
    if key.choices == _SWITCH:
        return click.Option([flag], is_flag=True, default=None, help=key.help)
    metavar = key.dimension.name.upper() if key.dimension else "TEXT"
    help = key.help
    if key.choices:
        help += f" {Message('cli.one-of', choices=key.choices)}"
    if key.repeats:
        help += f" {Message('cli.may-repeat')}"
    return click.Option([flag], metavar=metavar, help=help, multiple=key.repeats)


def shell_front_end(as_flags: Collection[str | None]) -> FrontEnd:
    """Returns a front end that names these keys as flags, and the rest as a file has them."""

    def name_key(key: str) -> str:
        if key in as_flags:
            return flag_name(key)
        return key

    def name_setting(key: str, value: str) -> str:
        if key not in as_flags:
            return FrontEnd().name_setting(key, value)
        switches = {"true": flag_name(key), "false": flag_name(f"no_{key}")}
        return switches.get(value, f"{flag_name(key)} {value}")

    return FrontEnd("shell", name_key, name_setting)
