"""``pyport translate``"""

import sys
from pathlib import Path

import click

from pyport.cli import options
from pyport.matlab.exact.layout import plain
from pyport.matlab.exact.translation import translate, write
from pyport.matlab.reference import reference_folder


@click.command("translate")
@click.argument("source", metavar="PATH", type=click.Path(path_type=Path))
@options.output
@options.force
@options.search_path
@options.encoding
@options.dialect
def command(
    source: Path,
    folder: Path,
    force: bool,
    search: tuple[Path, ...],
    encoding: str | None,
    dialect: str | None,
) -> None:
    """Turn a MATLAB file or folder into modules that keep Octave's bits, at any precision.

    They are MATLAB in Python's syntax: they need pyport, and count from 1. For ordinary Python,
    use migrate.

    The functions that it calls come along, from its folder, each --path and matlab_ref. What
    cannot be translated is listed under its file, and raises an error if it is reached. The
    exit code is 1 if some file could not be translated at all.

    \b
    Example:
      pyport translate homework -o homework_py
      python homework_py/main.py
    """
    outputs = translate(source, search, encoding, dialect)
    write(outputs, folder, force=force)
    for output in outputs:
        shown = output.source
        if shown.parent == reference_folder():
            shown = Path("matlab_ref", shown.name)
        click.echo(plain(f"{shown} -> {folder / output.target}"))
        for problem in output.problems:
            click.echo(plain(f"    {output.source.name}:{problem.line}: {problem.message}"))
    failed = sum(output.failed for output in outputs)
    partial = sum(bool(output.problems) for output in outputs) - failed
    click.echo(
        f"{len(outputs) - failed - partial} complete, {partial} with parts that fail if reached, "
        f"{failed} not translated"
    )
    sys.exit(1 if failed else 0)
