"""``pyport verify``."""

import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

import click

from pyport.cli import options
from pyport.conformance.programs.transcripts import line_count
from pyport.conformance.programs.verification import Verdict, verify

_MOST_SHOWN = 10


@click.command("verify")
@click.argument("file", metavar="FILE.m", type=click.Path(path_type=Path))
@click.option(
    "--path",
    "search",
    metavar="DIR",
    multiple=True,
    type=click.Path(path_type=Path),
    help="Another folder of functions. It may be repeated.",
)
@options.encoding
@options.timeout
@click.option(
    "--python",
    metavar="FILE.py",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Check this Python, from pyport migrate and perhaps edited since, and not Octave.",
)
def command(
    file: Path, search: tuple[Path, ...], encoding: str | None, timeout: int, python: Path | None
) -> None:
    """Run a program here and in Octave, and compare its printed text and final variables.

    Both sides run on copies of the files, with no plots and no pauses. Exits 1 unless both run to
    the end and agree. With --python it needs no Octave, and compares plotted data too.
    """
    if python is not None:
        from pyport.cli.migrate import check_python  # NumPy is slow to import

        sys.exit(check_python(file, python, search, encoding, timeout))
    verdict = verify(file, search, encoding, timeout)
    print(verdict.rule, *_findings(verdict), _conclusion(verdict, file), sep="\n")
    sys.exit(0 if verdict.agrees else 1)


def _findings(verdict: Verdict) -> Iterator[str]:
    for side, outcome in (("pyport", verdict.ours), ("Octave", verdict.theirs)):
        if outcome.error is not None:
            yield f"{side} stops with an error:\n{textwrap.indent(outcome.error, '  ')}"
    lines = _counted(line_count(verdict.theirs.printed), "line")
    same = "identical" if verdict.ours.printed == verdict.theirs.printed else "within the tolerance"
    yield f"Printed text: {verdict.printed or f'{lines}, {same}.'}"
    if verdict.finished:
        yield from _variables(verdict)


def _variables(verdict: Verdict) -> Iterator[str]:
    differences = list(verdict.differences.values())
    matching = [c for c in verdict.variables.values() if c.difference is None]
    close = sum(c.worst_ulps > 0 for c in matching)
    counts = [f"{len(matching) - close} bit-identical"]
    counts += [f"{close} within the tolerance"] * bool(close)
    counts += [f"{len(differences)} different"] * bool(differences)
    yield f"Variables: {', '.join(counts)}."
    yield from (f"  {difference}" for difference in differences[:_MOST_SHOWN])
    if rest := list(verdict.differences)[_MOST_SHOWN:]:
        yield f"  and also {', '.join(rest)}"
    if skipped := [f"{name} ({reason})" for name, reason in verdict.skipped.items()]:
        yield f"Not compared: {', '.join(skipped)}."


def _conclusion(verdict: Verdict, file: Path) -> str:
    names = ", ".join(verdict.ours.unrepeatable)
    chance = f"It reads the clock or draws random numbers ({names})"
    if verdict.agrees:
        return f"{file} agrees with Octave." + f"\n{chance}, but nothing shows it." * bool(names)
    if verdict.ours.error is not None and verdict.theirs.error is not None:
        return f"NOT VERIFIED: {file} stops with an error on both sides."
    if not verdict.finished:
        side = "Octave" if verdict.ours.error is None else "pyport"
        return f"MISMATCH: {file} stops with an error in {side} only."
    if names:
        return f"NOT VERIFIED: {file} differs from Octave.\n{chance}, so no two runs need agree."
    return f"MISMATCH: {file} differs from Octave."


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
