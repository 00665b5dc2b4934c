"""``pyport conform``."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

import click
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress

from pyport.checking.mirror import existing_folder
from pyport.cli import conform_python, options
from pyport.conformance.exam import Exam
from pyport.conformance.octave.batches import Octave
from pyport.conformance.ports import survey
from pyport.conformance.ports.programs import Case
from pyport.conformance.ports.trial import DIGITS, Trial

_BEFORE = "paths before --python"
_ROW = "{:<11}{:>6}{:>16}{:>12}{:>12}{:>17}{:>14}{:>11}"


class _Conform(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Note how many paths stand before --python: click's own result does not tell."""
        before = args[: args.index("--python")] if "--python" in args else args
        found, _, _ = self.make_parser(ctx).parse_args(list(before))
        paths = found.get("paths")
        ctx.meta[_BEFORE] = len(paths) if isinstance(paths, tuple | list) else 0
        return super().parse_args(ctx, args)


@click.command("conform", cls=_Conform)
@click.argument(
    "paths", metavar="[DIR] [--python PATH...]", nargs=-1, type=click.Path(path_type=Path)
)
@click.option("--python", is_flag=True, help="Check the Python ports in each PATH, not pyport's.")
@click.option(
    "--function",
    "functions",
    metavar="NAME",
    multiple=True,
    help="With --python, check this function of DIR. It may be repeated.",
)
@options.calls_file
@options.style
@click.option(
    "--cases",
    "count",
    metavar="N",
    type=click.IntRange(0, 100_000),
    default=100,
    show_default=True,
    help="Random problems for each function, after the printed examples and the ties.",
)
@click.option("--seed", metavar="S", default=0, show_default=True, help="Chooses the problems.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    type=click.IntRange(min=1),
    default=5,
    show_default=True,
    help="How long one case may take.",
)
@options.encoding
def command(
    paths: tuple[Path, ...],
    python: bool,
    functions: tuple[str, ...],
    calls_path: Path | None,
    style: str,
    count: int,
    seed: int,
    timeout: int,
    encoding: str | None,
) -> None:
    """Compare the four ports with their .m files in Octave, and with a 30-digit run.

    With DIR, check whichever of golds.m, qmin.m, armijo.m and backSearch.m are there. Nothing in
    DIR is changed. Exits 1 on a mismatch.

    With --python, check people's own ports: each PATH is a Python file, a notebook or a folder.
    They are compared with the four programs; or with the functions that --function names; or with
    all those of a DIR that has none of the four. They run in a process of their own, which is no
    sandbox. Exits 1 if any is wrong.
    """
    before = click.get_current_context().meta[_BEFORE]
    if python and before == len(paths):  # the flag came last
        before = 0
    if before > 1 or (python and not paths):
        raise click.UsageError("give at most one DIR, and at least one PATH after --python")
    folder = existing_folder(paths[0]) if before else None
    if python:
        exam = Exam(folder, functions, calls_path, count, seed, timeout, encoding)
        right = conform_python.check(paths[before:], exam, style)
        sys.exit(0 if right else 1)
    for flag, is_given in (
        ("--format", style != "text"),
        ("--function", functions),
        ("--calls", calls_path),
    ):
        if is_given:
            raise click.UsageError(f"{flag} goes with --python")
    cases = {program.name: program.cases(count, seed) for program in survey.programs_in(folder)}
    notes = list(survey.notes_on(folder, encoding)) if folder else []
    with closing(Octave(encoding)) as octave:
        results = _run(octave, cases, folder, timeout)
        rule = octave.rule
    problems = f"the printed examples, exact ties and {count} random problems"
    print(f"{folder or 'matlab_ref'}: {problems}, seed {seed}.")
    print(rule, *notes, "", *_table(results), "", sep="\n")
    failed = [trial for trials in results.values() for trial in trials if trial.failures]
    for name, trials in results.items():
        print(*_first_failure(trials, len(cases[name])), sep="", end="")
    total = sum(map(len, results.values()))
    if parted := sum(trial.parted for trials in results.values() for trial in trials):
        print(f"In {parted} of the branched cases, Octave's own rounding decided a comparison.")
    print(f"MISMATCH in {len(failed)} of {total} cases." if failed else f"All {total} cases match.")
    sys.exit(1 if failed else 0)


def _run(
    octave: Octave, cases: dict[str, list[Case]], folder: Path | None, seconds: int
) -> dict[str, list[Trial]]:
    """Run everything, with a bar on a terminal and a line for each function in a log."""
    console = Console(stderr=True)
    columns = ("{task.description:<16}", BarColumn(), MofNCompleteColumn())
    live = console.is_interactive
    results: dict[str, list[Trial]] = {name: [] for name in cases}
    with Progress(*columns, console=console, transient=True, disable=not live) as progress:
        task = progress.add_task("starting Octave", total=sum(map(len, cases.values())))
        exact = octave.rule.exact
        for name, own in cases.items():
            if not live:
                print(f"checking {name}: {len(own)} cases", file=sys.stderr)
            for trial in survey.trials(octave, own, folder, seconds, exact):
                results[name].append(trial)
                progress.update(task, description=name, advance=1)
    return results


def _table(results: dict[str, list[Trial]]) -> Iterator[str]:
    yield f"{'':20}{' doubles against Octave ':-^37}    {f' doubles against {DIGITS} digits ':-^38}"
    yield _ROW.format(
        *("function", "cases", "bit-identical", "worst ulps", "mismatches"),
        *("same branches", "least digits", "branched"),
    )
    for name, trials in results.items():
        worst = max(trial.worst_ulps for trial in trials)
        agreements = [trial.agreement for trial in trials if trial.agreement is not None]
        yield _ROW.format(
            name,
            len(trials),
            sum(trial.identical for trial in trials),
            f"{worst:.0f}" if worst < 1e6 else f"{worst:.1e}",
            sum(bool(trial.failures) for trial in trials),
            len(agreements),
            min(agreements, default="-"),
            len(trials) - len(agreements),
        )


def _first_failure(trials: Sequence[Trial], planned: int) -> Iterator[str]:
    trial = next((trial for trial in trials if trial.failures), None)
    if trial is None:
        return
    case = trial.case
    first, *others = trial.failures
    yield f"{case.program.name}, {case.label}: {first}\n"
    yield from (f"  also: {other}\n" for other in others)
    yield f"  Python: {case.in_python(None)}\n"
    if not trial.differences:
        yield f"  Python: {case.in_python(DIGITS)}\n"
    else:
        yield f"  Octave: {case.in_octave()}\n"
    if len(trials) < planned:
        yield (
            f"  Octave hung or died {survey.LOSSES_IN_A_ROW} times in a row, "
            f"so the last {planned - len(trials)} cases were not run.\n"
        )
    yield "\n"
