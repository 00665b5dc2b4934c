"""``pyport verify``."""

import sys
from pathlib import Path

import click

from pyport.cli import options
from pyport.conformance.programs import reports, saved
from pyport.conformance.programs.against import against
from pyport.conformance.programs.copies import Subject
from pyport.conformance.programs.in_pyport import Conditions
from pyport.conformance.programs.verification import verify
from pyport.runtime.dialects import Dialect

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command("verify")
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--against",
    "record",
    metavar="FILE",
    type=_FILE,
    help="Compare with MATLAB's own output: a published .html page, a diary or pasted text.",
)
@click.option(
    "--path",
    "search",
    metavar="DIR",
    multiple=True,
    type=click.Path(path_type=Path),
    help="Another folder of functions. It may be repeated.",
)
@options.encoding
@options.dialect
@options.timeout
@click.option(
    "--python",
    metavar="FILE.py",
    type=_FILE,
    help="Check this Python, from pyport migrate and perhaps edited since, and not Octave.",
)
def command(
    file: Path,
    record: Path | None,
    search: tuple[Path, ...],
    encoding: str | None,
    dialect: str | None,
    timeout: int,
    python: Path | None,
) -> None:
    """Hold a program against Octave, or against what MATLAB printed.

    A .m file is run here and in Octave, and its printed text and final variables are compared. A
    live script's numbers are compared with those saved in it. That needs no Octave, nor do
    --against and --python. All runs are on copies of the files, with no plots and no pauses.

    Exits 0 if all agrees, or all but for rounding, a solver's tolerance or Octave's release.

    \b
    Examples:
      pyport verify main.m
      pyport verify homework.mlx
      pyport verify main.m --against html/main.html
    """
    if python is not None:
        if record is not None:
            raise click.UsageError("give --against or --python, not both")
        from pyport.cli.migrate import check_python  # NumPy is slow to import

        sys.exit(check_python(file, python, search, encoding, timeout, dialect))
    if record is None and file.suffix.lower() != ".mlx":
        # Octave can witness MATLAB's meaning only in its own layout.
        conditions = Conditions(Dialect.STRINGS if dialect == "matlab" else dialect)
        verdict = verify(Subject(file, search, encoding, timeout, conditions))
        lines, standing = reports.on_octave(verdict, file), verdict.standing
    else:
        conditions = Conditions(dialect or "matlab", is_for_matlab=True)
        subject = Subject(file, search, encoding, timeout, conditions)
        finding = against(subject, saved.read(record or file))
        lines, standing = reports.on_matlab(finding, file), finding.standing
    print(*lines, sep="\n")
    sys.exit(0 if standing in reports.PASSING else 1)
