"""How a check's outcome becomes an exit code."""

from collections.abc import Sequence

import click

from pyport.matlab.exact.layout import plain

_MOST_SHOWN = 5


def exit_code(passes: bool, gaps: Sequence[str], is_strict: bool) -> int:
    """``gaps`` says what is marked or was not checked."""
    if not passes:
        return 1
    if not (is_strict and gaps):
        return 0
    click.echo("--strict fails, since not everything is checked:")
    for gap in gaps[:_MOST_SHOWN]:
        click.echo(plain(f"    {gap}"))
    if len(gaps) > _MOST_SHOWN:
        click.echo(f"    and {len(gaps) - _MOST_SHOWN} more")
    return 1
