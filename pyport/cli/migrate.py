"""``pyport migrate``"""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

from pyport.cli import options
from pyport.errors import ArgumentError
from pyport.matlab.exact.layout import plain
from pyport.matlab.exact.translation import by_folder, refuse_overwriting, write
from pyport.matlab.reference import reference_folder
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import choose_dialect
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.migration.check.verdicts import Outcome
from pyport.migration.emit.names import module_for
from pyport.migration.migrating import Migration, Settings, folder_for_call, home_of
from pyport.migration.outputs import REQUIREMENTS, outputs, requirements


def settings(
    search: tuple[Path, ...], encoding: str | None, timeout: int, dialect: str | None
) -> Settings:
    def ask(question: str) -> str | None:
        if sys.stdin is None:
            return None
        if sys.stdin.isatty():
            click.echo(plain(question) + " ", nl=False, err=True)
        line = sys.stdin.readline()
        return line.rstrip("\r\n") if line else None

    return Settings(
        search,
        encoding,
        timeout,
        ask,
        lambda step: click.echo(plain(f"{step} ..."), err=True),
        dialect,
    )


@click.command("migrate")
@click.argument("source", metavar="PATH", type=click.Path(path_type=Path))
@options.output
@click.option(
    "--call",
    "calls",
    multiple=True,
    metavar="CODE",
    help="MATLAB that calls functions which no script calls. Can be given more than once.",
)
@click.option("--notebook", is_flag=True, help="Also write each script as a Jupyter notebook.")
@options.force
@options.search_path
@options.encoding
@options.dialect
@options.timeout
def command(
    source: Path,
    folder: Path,
    calls: tuple[str, ...],
    notebook: bool,
    force: bool,
    search: tuple[Path, ...],
    encoding: str | None,
    dialect: str | None,
    timeout: int,
) -> None:
    """Turn a MATLAB script or folder into plain NumPy, and check it against the original.

    It runs the scripts, on copies, to learn their types and shapes. Answers to input() come from
    standard input. The Python needs no pyport. The exit code is 1 if it does something else than
    the original, or if a file could not be read at all.

    \b
    Examples:
      pyport migrate homework -o homework_py
      pyport migrate bfgs.m -o out --call "[x, k] = bfgs(@f, @g, [0; 0])"
    """
    groups: dict[Path, list[Path]] = {}
    for place, files in by_folder(source).items():
        groups.setdefault(home_of(place), []).extend(files)
    expected = [
        place / f"{module_for(file.stem)}.py" for place, files in groups.items() for file in files
    ]
    refuse_overwriting([folder / each for each in (*expected, REQUIREMENTS)], force=force)
    homes = [folder_for_call(code, list(groups.values())) for code in calls]
    migrations = {
        place: Migration(
            files,
            [c for c, at in zip(calls, homes, strict=True) if at == i],
            settings(search, encoding, timeout, dialect),
        )
        for i, (place, files) in enumerate(groups.items())
    }
    written = [
        each for place, m in migrations.items() for each in outputs(m, place, notebooks=notebook)
    ]
    write([*written, requirements(list(migrations.values()))], folder, force=force)
    tally: Counter[Outcome] = Counter()
    for place, migration in migrations.items():
        for line in _described(migration, folder / place):
            click.echo(plain(line))
        for run in migration.runs:
            verdict = migration.check(run)
            tally[verdict.outcome] += 1
            label = run.label if run.is_call else place / run.label
            _say(f"{label}: {verdict}")
    if not tally:
        click.echo("Nothing was checked, since there is no script: give a call with --call.")
    elif tally.total() > 1:
        click.echo(", ".join(f"{tally[each]} {each.value}" for each in Outcome if tally[each]))
    is_unread = any(file.problem for each in migrations.values() for file in each.files())
    sys.exit(1 if tally[Outcome.DIFFERENT] or is_unread else 0)


def check_python(
    file: Path,
    python: Path,
    search: tuple[Path, ...],
    encoding: str | None,
    timeout: int,
    dialect: str | None,
) -> int:
    """For ``pyport verify --python``. Gives the exit code."""
    chosen = choose_dialect([file], SearchPath(file.parent, search), dialect, encoding)
    parse(read_source(file, encoding), str(file), chosen)  # says so if it cannot be read
    migration = Migration([file], [], settings(search, encoding, timeout, dialect))
    if not migration.runs:
        raise ArgumentError(f"{file} is a function with arguments: give a script that calls it")
    verdict = migration.check(migration.runs[0], python.absolute())
    _say(f"{python} against {file}: {verdict}")
    return int(verdict.outcome in (Outcome.DIFFERENT, Outcome.UNCHECKED))


def _say(text: str) -> None:
    click.echo("\n".join(map(plain, text.split("\n"))))


def _described(migration: Migration, folder: Path) -> Iterator[str]:
    found = migration.modules.found
    for file in migration.files():
        shown = file.path
        if shown.parent == reference_folder():
            shown = Path("matlab_ref", shown.name)
        elif shown.is_relative_to(Path.cwd()):
            shown = shown.relative_to(Path.cwd())
        yield f"{shown} -> {folder / migration.modules.names[file]}.py"
        for remark in sorted({each for each in found.marked if each.file == file.path}):
            yield f"    line {remark.line} is marked, and fails if reached: {remark.message}"
        if (stretches := migration.unreached(file)) and not file.problem:
            lines = ", ".join(f"{a}-{b}" if a < b else str(a) for a, b in stretches)
            yield f"    unchecked, since no run came to line{'s' * (not lines.isdigit())} {lines}"
        if left_out := sorted(
            each.message for each in found.left_out.values() if each.file == file.path
        ):
            yield f"    left out: {', '.join(left_out)}"
