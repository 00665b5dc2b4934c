"""What ``pyport migrate`` says of each file, script and function."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

from pyport.calls import calls_file
from pyport.checking.verdicts import FOR_PYTHON, Report, Verdict, counted
from pyport.matlab.exact.layout import plain
from pyport.matlab.reference import reference_folder
from pyport.migration.function_runs import FunctionRuns
from pyport.migration.infer.program import File
from pyport.migration.migrating import Migration, Reports
from pyport.migration.written import Written


def say(text: str) -> None:
    click.echo("\n".join(map(plain, text.split("\n"))))


class Summary:
    """
    Attributes
    ----------
    gaps
        What is marked or was not checked.
    """

    def __init__(self, out: Path) -> None:
        self._out = out
        self._scripts: Counter[Verdict] = Counter()
        self._functions: Counter[Verdict] = Counter()
        self.gaps: list[str] = []

    @property
    def is_different(self) -> bool:
        return Verdict.DIFFERENT in self._scripts + self._functions

    def add(self, place: Path, migration: Migration, reports: Reports) -> None:
        """Print what there is to say of one folder."""
        written = migration.written
        for file in written.files():
            self._describe(written, file, place)
        for run, of_run in reports.of_runs.items():
            self._count(self._scripts, str(run.label if run.is_call else place / run.label), of_run)
        for function in written.functions:
            label = str(place / function.file.name)
            report = reports.of_functions.get(function.file) or self._without_calls(
                written, function
            )
            if report is not None:
                self._count(self._functions, label, report)
            for remark in _remarks(function):
                say(f"    {remark}")
                self.gaps.append(f"{label}: {remark}")

    def finish(self) -> None:
        if self._functions.total() > 1:
            click.echo(f"Functions: {_tally(self._functions)}")
        if self._scripts.total() > 1:
            click.echo(_tally(self._scripts))
        if not (self._scripts or self._functions):
            click.echo("Nothing was checked, since there is no script: give a call with --call.")
            self.gaps.append("nothing was checked")

    def _count(self, tally: Counter[Verdict], label: str, report: Report) -> None:
        tally[report.verdict] += 1
        say(f"{label}: {report}")
        if not report.verdict.passes:
            self.gaps.append(f"{label}: {FOR_PYTHON[report.verdict]}")

    def _without_calls(self, written: Written, function: FunctionRuns) -> Report | None:
        if function.is_reached_by_script:
            lines = written.coverage(written.program.files[function.file])
            say(f"{function.file.name}: checked only through the scripts that call it ({lines})")
            return None
        advice = f"Fill in its line in {self._out / calls_file.NAME}, and give that to --calls."
        return Report(
            Verdict.UNCHECKED, ["not checked, since no call of it was found", f"    {advice}"]
        )

    def _describe(self, written: Written, file: File, place: Path) -> None:
        shown, found = file.path, written.modules.found
        if shown.parent == reference_folder():
            shown = Path("matlab_ref", shown.name)
        elif shown.is_relative_to(Path.cwd()):
            shown = shown.relative_to(Path.cwd())
        marked = sorted({each for each in found.marked if each.file == file.path})
        lines = [f"line {x.line} is marked, and fails if reached: {x.message}" for x in marked]
        lines += unreached(written, file)
        self.gaps += [f"{place / file.path.name}: {line}" for line in lines]
        for name in sorted(found.supplied.get(file, ())):
            lines.append(f"imports {name}, which the folder lacks: supply it in a file {name}.py")
        if messages := sorted(x.message for x in found.left_out.values() if x.file == file.path):
            lines.append(f"left out: {', '.join(messages)}")
        click.echo(plain(f"{shown} -> {self._out / place / written.modules.names[file]}.py"))
        for line in lines:
            click.echo(plain(f"    {line}"))


def unreached(written: Written, file: File) -> Iterator[str]:
    """A line that says which of the file's lines no run came to, if there are any."""
    if stretches := [] if file.problem else written.unreached(file):
        lines = ", ".join(f"{a}-{b}" if a < b else str(a) for a, b in stretches)
        yield f"unchecked, since no run came to {'line' if lines.isdigit() else 'lines'} {lines}"


def _remarks(function: FunctionRuns) -> Iterator[str]:
    for call, problem in function.found.failed:
        yield f"The original gives no answer to {call.expression}: {problem}"
    if function.dropped:
        yield (
            f"{counted(len(function.dropped), 'further call')} could not be migrated along with "
            f"the rest. The first is in {calls_file.NAME}."
        )


def _tally(verdicts: Counter[Verdict]) -> str:
    return ", ".join(f"{verdicts[each]} {FOR_PYTHON[each]}" for each in sorted(verdicts))
