"""``pyport migrate``"""

import sys
from collections import Counter
from pathlib import Path

import click

from pyport.checking.verdicts import FOR_PYTHON, Report, Verdict
from pyport.cli import options
from pyport.cli.verdicts import exit_code
from pyport.errors import ArgumentError
from pyport.matlab.exact.layout import plain
from pyport.matlab.exact.translation import by_folder, refuse_overwriting, write
from pyport.matlab.reference import reference_folder
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import choose_dialect
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.migration.emit.names import module_for
from pyport.migration.infer.program import File
from pyport.migration.migrating import Migration, folder_for_call, home_of
from pyport.migration.originals import Settings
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
@options.strict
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
    strict: bool,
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
    tally: Counter[Verdict] = Counter()
    gaps: list[str] = []
    for place, migration in migrations.items():
        for file in migration.files():
            _describe(migration, file, folder / place)
            gaps += [f"{place / file.path.name}: {gap}" for gap in _gaps(migration, file)]
        for run in migration.runs:
            report = migration.check(run)
            tally[report.verdict] += 1
            label = run.label if run.is_call else place / run.label
            _say(f"{label}: {report}")
            if not report.verdict.passes:
                gaps.append(f"{label}: {FOR_PYTHON[report.verdict]}")
    if not tally:
        click.echo("Nothing was checked, since there is no script: give a call with --call.")
        gaps.append("nothing was checked")
    elif tally.total() > 1:
        click.echo(", ".join(f"{tally[each]} {FOR_PYTHON[each]}" for each in sorted(tally)))
    is_unread = any(file.problem for each in migrations.values() for file in each.files())
    sys.exit(exit_code(not (tally[Verdict.DIFFERENT] or is_unread), gaps, strict))


def check_python(
    file: Path,
    python: Path,
    search: tuple[Path, ...],
    encoding: str | None,
    timeout: int,
    dialect: str | None,
) -> Report:
    """For ``pyport verify --python``."""
    chosen = choose_dialect([file], SearchPath(file.parent, search), dialect, encoding)
    parse(read_source(file, encoding), str(file), chosen)  # says so if it cannot be read
    migration = Migration([file], [], settings(search, encoding, timeout, dialect))
    if not migration.runs:
        raise ArgumentError(f"{file} is a function with arguments: give a script that calls it")
    report = migration.check(migration.runs[0], python.absolute())
    _say(f"{python} against {file}: {report}")
    for each in migration.files():
        if lines := _unreached(migration, each):
            report.gaps.append(f"{each.path.name}: {lines}")
    return report


def _say(text: str) -> None:
    click.echo("\n".join(map(plain, text.split("\n"))))


def _describe(migration: Migration, file: File, folder: Path) -> None:
    shown = file.path
    if shown.parent == reference_folder():
        shown = Path("matlab_ref", shown.name)
    elif shown.is_relative_to(Path.cwd()):
        shown = shown.relative_to(Path.cwd())
    lines = _gaps(migration, file)
    left_out = migration.modules.found.left_out.values()
    if messages := sorted(each.message for each in left_out if each.file == file.path):
        lines.append(f"left out: {', '.join(messages)}")
    click.echo(plain(f"{shown} -> {folder / migration.modules.names[file]}.py"))
    for line in lines:
        click.echo(plain(f"    {line}"))


def _gaps(migration: Migration, file: File) -> list[str]:
    """The file's marked lines, and those that no run came to."""
    marked = sorted({each for each in migration.modules.found.marked if each.file == file.path})
    gaps = [f"line {each.line} is marked, and fails if reached: {each.message}" for each in marked]
    if lines := _unreached(migration, file):
        gaps.append(lines)
    return gaps


def _unreached(migration: Migration, file: File) -> str:
    stretches = [] if file.problem else migration.unreached(file)
    if not stretches:
        return ""
    lines = ", ".join(f"{a}-{b}" if a < b else str(a) for a, b in stretches)
    return f"unchecked, since no run came to {'line' if lines.isdigit() else 'lines'} {lines}"
