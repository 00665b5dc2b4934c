"""``pyport tables``: compute the printed figures, and hold them against the print."""

import sys
from pathlib import Path

import click

from pyport.cli import options
from pyport.textbook import catalogue, pictures
from pyport.textbook.formats import FORMATS
from pyport.textbook.table import verdicts

_PRINTED_DIGITS = 30
_MAX_DIGITS = 2_000  # all the tables then take some seconds


@click.command("tables")
@click.argument(
    "name",
    required=False,
    metavar="[NAME]",
    type=click.Choice([*catalogue.ENTRIES, *catalogue.GROUPS], case_sensitive=False),
)
@click.option(
    "--digits",
    type=click.IntRange(1, _MAX_DIGITS),
    metavar="N",
    help=f"Digits of the precise run; {_PRINTED_DIGITS} by default.",
)
@options.style
@click.option(
    "--steps", is_flag=True, help="Add the iteration tables: in doubles, or at --digits if given."
)
@options.plot_folder
def command(
    name: str | None, digits: int | None, style: str, steps: bool, folder: Path | None
) -> None:
    """Reproduce the printed figures, in doubles and at 30 digits.

    NAME is golds, qmin or armijo (together: textbook); starts, alpha or beta (together: report);
    himmelblau or quartic (together: paper); or orders, for the orders of convergence. With no
    NAME it shows them all. It exits 1 if one of the 32 figures, or another check, does not match.
    """
    entries = catalogue.select(name)
    if folder is not None:
        plots = {file: draw for entry in entries for file, draw in entry.plots.items()}
        notices = [f"drew {file}" for file in pictures.save(plots, folder)]
        click.echo("\n".join(notices) or f"{name} has no plot", err=True)
    tables = []
    for entry in entries:
        tables.append(entry.table(digits or _PRINTED_DIGITS))
        if steps:
            tables += entry.steps(digits)
    click.echo(FORMATS[style](tables))
    if not all(verdicts(tables) + verdicts(tables, "agrees")):
        sys.exit(1)
