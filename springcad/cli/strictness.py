"""`--strict`, and the exit status that a verdict gives."""

import click

from springcad.checks.findings import Verdict

strict_option = click.option(
    "--strict", is_flag=True, help="Exit with 1 for an unproven spring too, not only for one that fails."
)


def is_refused(verdict: Verdict, strict: bool) -> bool:
    """Whether a spring with this verdict makes the command exit with 1."""
    if strict:
        return verdict is not Verdict.PASSED
    return verdict is Verdict.FAILED


def exit_by_verdict(verdict: Verdict, strict: bool) -> None:
    if is_refused(verdict, strict):
        raise click.exceptions.Exit(1)
