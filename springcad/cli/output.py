"""Printing results: tables, JSON and findings. Users' text is never read as markup."""

import json
import shutil
import sys
from collections.abc import Iterable, Sequence

import click

from springcad.checks.findings import Finding
from springcad.cli.columns import lay_out, wrap

_COLOURS = {"info": "cyan", "warning": "yellow", "error": "red"}
_WIDEST = 120


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def print_table(
    rows: Iterable[Sequence[str]],
    header: Sequence[str] = (),
    title: str | None = None,
    right: Iterable[int] = (),
) -> None:
    """`right` lists the columns to align right."""
    if title:
        click.secho("\n".join(wrap(printable(title), _width())), bold=True)
    cells = [[printable(cell) for cell in row] for row in rows]
    click.echo("\n".join(lay_out(cells, [printable(cell) for cell in header], set(right), _width())))


def print_findings(findings: Iterable[Finding], stderr: bool = False) -> None:
    for finding in findings:
        level = f"{finding.level}:"
        text = f"{level} {printable(finding.message)} [{finding.code}]"
        # In a pipe a finding stays one line, for grep.
        if (sys.stderr if stderr else sys.stdout).isatty():
            text = "\n  ".join(wrap(text, _width() - 2))
        click.echo(
            click.style(level, fg=_COLOURS[finding.level], bold=True) + text.removeprefix(level), err=stderr
        )


def _width() -> int:
    return min(shutil.get_terminal_size((80, 24)).columns, _WIDEST)


def print_note(message: object) -> None:
    """On standard error, so that it stays out of the results."""
    click.echo(printable(str(message)), err=True)


def printable(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)
