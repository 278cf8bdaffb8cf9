"""Printing results: tables, JSON and findings. Users' text is never read as markup."""

import json
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from rich.console import Console

    from springcad.core.findings import Finding

_COLOURS = {"info": "cyan", "warning": "yellow", "error": "red"}
_PIPE_WIDTH = 160


def console(stderr: bool = False) -> "Console":
    from rich.console import Console

    made = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not made.is_terminal:
        made.width = _PIPE_WIDTH
    return made


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def print_table(
    rows: Iterable[Sequence[str]],
    header: Sequence[str] = (),
    title: str | None = None,
    right: Iterable[int] = (),
) -> None:
    """`right` lists the columns to align right. A narrow terminal folds cells; it never cuts them."""
    from rich import box
    from rich.table import Table

    rows, right = list(rows), set(right)
    table = Table(
        box=box.SIMPLE_HEAD if header else None, show_header=bool(header), show_edge=False, pad_edge=False
    )
    for column in range(len(header or rows[0])):
        table.add_column(
            header[column] if header else "", justify="right" if column in right else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*map(printable, row))
    out = console()
    if title:
        out.print(printable(title), style="bold")
    out.print(table)


def print_findings(findings: Iterable["Finding"], stderr: bool = False) -> None:
    for finding in findings:
        level = click.style(f"{finding.level}:", fg=_COLOURS[finding.level], bold=True)
        click.echo(f"{level} {printable(finding.message)} [{finding.code}]", err=stderr)


def print_note(message: object) -> None:
    """On standard error, so that it stays out of the results."""
    click.echo(printable(str(message)), err=True)


def printable(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)
