"""The Python that one set of observed runs leads to."""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from pathlib import Path

from pyport.checking.verdicts import counted
from pyport.matlab.exact.translation import data_files
from pyport.matlab.reference import reference_folder
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import Dialects
from pyport.matlab.syntax import nodes
from pyport.migration.emit.modules import emit
from pyport.migration.function_runs import FunctionRuns
from pyport.migration.infer.extra_nodes import Added, Inlined, in_order
from pyport.migration.infer.program import File, Program
from pyport.migration.originals import Run, Settings
from pyport.migration.sightings import Fact, Seen, Sightings, numbered, seen
from pyport.migration.tidying import tidied
from pyport.migration.uses import uses_in
from pyport.runtime.calls.calling import deep_recursion


class Written:
    """
    Attributes
    ----------
    texts
        The Python, by module.
    """

    def __init__(
        self,
        home: Path,
        files: Sequence[Path],
        runs: Sequence[Run],
        functions: Sequence[FunctionRuns],
        settings: Settings,
        dialects: Dialects,
    ) -> None:
        self.home, self.functions, self._runs = home, functions, runs
        hidden = [each.inferred for each in functions if each.inferred]
        sightings = _merged([*runs, *hidden])
        path = SearchPath(home, [each.absolute() for each in settings.search])
        homes = {home_of(each.parent) for each in sightings}
        for folder in homes - {reference_folder(), *path.folders}:
            path.add_folder(folder)  # the run found these by an addpath that it worked out
        self.program = Program(path, settings.encoding, sightings, dialects)
        with deep_recursion():
            for file in [*files, *(each.file for each in functions)]:
                self.program.load(file)
            for run in [*runs, *hidden]:
                self.program.load(run.path, run.code if run.is_call else None)
            plain_answers = all(_is_number(answer) for run in runs for answer in run.answers)
            hidden_paths = [run.path for run in hidden]
            self.modules = emit(self.program, plain_answers=plain_answers, hidden=hidden_paths)
        self.texts = tidied(self.modules.texts)

    def files(self) -> list[File]:
        """Those that get a module."""
        calls = {run.path for run in self._runs if run.is_call}
        return [each for each in self.program.files.values() if each.path not in calls]

    @cached_property
    def data_files(self) -> dict[Path, Path]:
        """Those that the runs read, or that the code names: each by its place beside the Python."""
        trees = [each.tree for each in self.program.files.values()]
        uses = uses_in([[tree.statements, tree.functions] for tree in trees])
        written = {use.wanted for use in uses if use.is_written}
        named = {Path(x.name): x for x in data_files(self.home, trees) if x.name not in written}
        read = {Path(to): self.home / source for use in uses for source, to in use.copies}
        return named | {to: source for to, source in read.items() if source.is_file()}

    def unreached(self, file: File) -> list[tuple[int, int]]:
        """The stretches of lines that no run came to."""
        groups = groupby(self._lines(file), lambda each: each[1])
        stretches = [[line for line, _ in group] for is_reached, group in groups if not is_reached]
        return [(lines[0], lines[-1]) for lines in stretches]

    def coverage(self, file: File) -> str:
        lines = {line for line, _ in self._lines(file)}
        missed = {line for line, is_reached in self._lines(file) if not is_reached}
        return f"{len(lines - missed)} of {counted(len(lines), 'line')}"

    def _lines(self, file: File) -> list[tuple[int, bool]]:
        """Each statement's line, and whether a run came to it. Held-out calls count too."""
        bodies = [each.body for each in list(self.program.routines()) if each.file is file]
        statements = [each for body in bodies for each in in_order(body)]
        inlined = {
            id(x) for each in statements if isinstance(each, Inlined) for x in in_order([each])
        }
        own = [
            each for each in statements if not isinstance(each, Added) and id(each) not in inlined
        ]
        checked = self._reached_in_checks(file)
        own.sort(key=lambda each: each.line)
        return [(x.line, Fact.REACHED in seen(x) or (type(x), x.line) in checked) for x in own]

    def _reached_in_checks(self, file: File) -> set[tuple[type, int]]:
        runs = [each.checked for each in self.functions if each.checked]
        reached = {
            number
            for run in runs
            for number, each in run.sightings.get(file.path, {}).items()
            if Fact.REACHED in each
        }
        return {
            (type(node), node.line)
            for number, node in enumerate(numbered(file.tree))
            if number in reached and isinstance(node, nodes.Statement)
        }


def _merged(runs: Sequence[Run]) -> dict[Path, Sightings]:
    merged: dict[Path, Sightings] = {}
    for run in runs:
        for file, sightings in run.sightings.items():
            known = merged.setdefault(file, {})
            for number, each in sightings.items():
                known.setdefault(number, Seen()).include(each)
    return merged


def home_of(folder: Path) -> Path:
    """The folder that a private folder or a package belongs to."""
    return home_of(folder.parent) if folder.name == "private" or folder.name[:1] == "+" else folder


def _is_number(answer: str) -> bool:
    try:
        float(answer)
    except ValueError:
        return not any(c.isdigit() for c in answer) and answer.strip() not in ("", "pi")
    return True
