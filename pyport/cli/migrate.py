"""``pyport migrate``"""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import click

from pyport.calls import calls_file
from pyport.calls.given import GivenCalls
from pyport.checking.verdicts import Report
from pyport.cli import options
from pyport.cli.migration_report import Summary, say, unreached
from pyport.cli.verdicts import exit_code
from pyport.errors import ArgumentError
from pyport.matlab.exact.layout import plain
from pyport.matlab.exact.translation import Output, by_folder, refuse_overwriting, write
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import choose_dialect
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.migration.emit.names import module_for
from pyport.migration.migrating import Migration, folder_for_call
from pyport.migration.originals import Settings
from pyport.migration.outputs import REQUIREMENTS, outputs, requirements
from pyport.migration.written import home_of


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

    def progress(step: str) -> None:
        click.echo(plain(f"{step} ..."), err=True)

    return Settings(search, encoding, timeout, ask, progress, dialect, guesses_answers=True)


@click.command("migrate")
@click.argument("source", metavar="PATH", type=click.Path(path_type=Path))
@options.output
@click.option(
    "--call",
    "calls",
    multiple=True,
    metavar="CODE",
    help="MATLAB code to run and check as one more script. Can be given more than once.",
)
@options.calls_file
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
    calls_path: Path | None,
    notebook: bool,
    force: bool,
    search: tuple[Path, ...],
    encoding: str | None,
    dialect: str | None,
    timeout: int,
    strict: bool,
) -> None:
    """Turn a MATLAB script or folder into plain NumPy, and check it against the original.

    It runs the scripts, on copies, to learn their types and shapes. It also finds calls of each
    function, and writes those to OUT/calls.m. Answers to input() come from standard input, or else
    pyport chooses some. The Python needs no pyport. The exit code is 1 if it does something else
    than the original, or if a file could not be read at all.

    \b
    Examples:
      pyport migrate homework -o homework_py
      pyport migrate bfgs.m -o out --calls my_calls.m
    """
    groups = _groups(source, calls_path)
    expected = [
        place / f"{module_for(file.stem)}.py" for place, files in groups.items() for file in files
    ]
    refuse_overwriting([folder / each for each in (*expected, REQUIREMENTS)], force=force)
    homes = [folder_for_call(code, list(groups.values())) for code in calls]
    given = GivenCalls(calls_path, source if source.is_dir() else source.parent, encoding)
    chosen = replace(
        settings(search, encoding, timeout, dialect), finds_calls=True, given_calls=given.of
    )
    migrations = {
        place: Migration(files, [x for x, at in zip(calls, homes, strict=True) if at == i], chosen)
        for i, (place, files) in enumerate(groups.items())
    }
    given.require_used()
    reports = {place: migration.check_all() for place, migration in migrations.items()}
    written = [
        each for place, m in migrations.items() for each in outputs(m, place, notebooks=notebook)
    ]
    written.append(requirements(list(migrations.values())))
    if sections := list(_sections(migrations)):
        text = calls_file.text_of(sections)
        written.append(Output(calls_path or source, Path(calls_file.NAME), text.encode()))
    write(written, folder, force=force)
    summary = Summary(folder)
    for place, migration in migrations.items():
        summary.add(place, migration, reports[place])
    summary.finish()
    is_unread = any(file.problem for each in migrations.values() for file in each.files())
    sys.exit(exit_code(not (summary.is_different or is_unread), summary.gaps, strict))


def _groups(source: Path, calls_path: Path | None) -> dict[Path, Sequence[Path]]:
    """The files of each folder, by its place in the source. A file of calls is no script."""
    groups: dict[Path, Sequence[Path]] = {}
    for place, files in by_folder(source).items():
        own = [
            x
            for x in files
            if not (calls_file.is_calls_file(x) or (calls_path and x.samefile(calls_path)))
        ]
        if own:
            groups[home_of(place)] = [*groups.get(home_of(place), ()), *own]
    if not groups:
        raise ArgumentError(f"there is nothing in {source} but a file of calls")
    return groups


def _sections(migrations: dict[Path, Migration]) -> Iterator[calls_file.Section]:
    for place, migration in migrations.items():
        for function in migration.written.functions:
            yield function.section((place / function.file.name).as_posix())
        for run in (each for each in migration.runs if each.guessed):
            remarks = [
                "Its answers to input. For others, give them on standard input.",
                *run.answers,
            ]
            yield calls_file.Section((place / run.label).as_posix(), (), remarks)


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
    say(f"{python} against {file}: {report}")
    for each in migration.files():
        report.gaps += [f"{each.path.name}: {x}" for x in unreached(migration.written, each)]
    return report
