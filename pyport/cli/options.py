"""Options that several commands share."""

from pathlib import Path

import click

search_path = click.option(
    "--path",
    "search",
    multiple=True,
    metavar="DIR",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Another folder to look for functions in. Can be given more than once.",
)
encoding = click.option(
    "--encoding", metavar="NAME", help="The files' encoding, such as gbk, if it cannot be told."
)
