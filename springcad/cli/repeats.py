"""Flags that are given twice. click would keep only the last value."""

import copy
from collections.abc import Sequence
from typing import Any

import click

from springcad.core.errors import SpringError
from springcad.core.messages import Message


def typed_values(command: click.Command, arguments: Sequence[str]) -> dict[str, Any]:
    """Returns all values of each flag that is given, by reading the arguments as if every flag added up."""
    adding = [copy.copy(option) for option in command.params if isinstance(option, click.Option)]
    for option in adding:
        option.multiple = True
    reader = click.Command(command.name, params=[*adding])
    context = click.Context(reader, resilient_parsing=True, ignore_unknown_options=True)
    return reader.make_parser(context).parse_args(list(arguments))[0]


def refuse_repeats(command: click.Command, typed: dict[str, Any]) -> None:
    """Refuses a flag that has two different values among the `typed_values`, unless it may be repeated."""
    for option in command.params:
        values = list(dict.fromkeys(typed.get(option.name or "", ())))
        if option.multiple or len(values) < 2:
            continue
        if option.secondary_opts:
            raise SpringError(Message("cli.opposite-flags", on=option.opts[0], off=option.secondary_opts[0]))
        raise SpringError(
            Message("cli.repeated-flag", flag=option.opts[0], first=values[0], second=values[1])
        )
