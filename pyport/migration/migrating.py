"""One folder, from its ``.m`` files to checked Python."""

import os
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from pyport.checking.comparable.files import forget_saved
from pyport.checking.verdicts import Report, Verdict
from pyport.errors import ArgumentError, MatlabError
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import Dialects
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.matlab.syntax.scopes import is_script
from pyport.migration.checks import Checks
from pyport.migration.emit.modules import Modules
from pyport.migration.forms import Form
from pyport.migration.function_runs import FunctionRuns, find_function_runs, observe_calls
from pyport.migration.infer.program import File, Program
from pyport.migration.originals import Originals, Run, Settings
from pyport.migration.written import Written
from pyport.worker import in_workers

_MOST_REVISIONS = 2


class Reports(NamedTuple):
    of_runs: dict[Run, Report]
    of_functions: dict[Path, Report]  # for those that have calls


class Migration:
    """
    Attributes
    ----------
    written
        The Python. `check_all` may put better in its place.
    """

    def __init__(self, files: Sequence[Path], calls: Sequence[str], settings: Settings) -> None:
        """The files are one folder's, with those of its private folder and its packages."""
        self._settings = settings
        self._files = files = [Path(os.path.abspath(each)) for each in files]
        self.home = min((each.parent for each in files), key=lambda each: len(each.parts))
        path = SearchPath(self.home, [Path(os.path.abspath(each)) for each in settings.search])
        names = (self.home / f"call_{n}.m" for n in count(1))
        self._free_paths = (each for each in names if not each.exists())
        texts = {next(self._free_paths): code for code in calls}
        self._dialects = Dialects(files, path, settings.dialect, settings.encoding, texts)
        self._originals = Originals(self.home, settings, self._dialects)
        self.runs = list(self._runs([x for x in files if x.parent == self.home], path))
        self.runs += [Run(f"--call {code}", at, code, is_call=True) for at, code in texts.items()]
        for run in self.runs:
            settings.progress(f"Running {run.label}")
            self._originals.observe(run)
        functions = (
            find_function_runs(self.home, files, self.runs, settings)
            if settings.finds_calls
            else []
        )
        self.written = self._write(functions)
        self._known: dict[tuple[Run | None, int], Report] = {}

    @property
    def program(self) -> Program:
        return self.written.program

    @property
    def modules(self) -> Modules:
        return self.written.modules

    @property
    def texts(self) -> dict[str, str]:
        return self.written.texts

    def files(self) -> list[File]:
        return self.written.files()

    def _write(self, functions: Sequence[FunctionRuns]) -> Written:
        observe_calls(functions, self._originals, self._free_paths)
        self._settings.progress("Writing the Python")
        written = Written(
            self.home, self._files, self.runs, functions, self._settings, self._dialects
        )
        handles = {
            each.name
            for each in written.program.variables()
            if each.type.form & (Form.GRAPHIC | Form.FILE) or each.type.graphics
        }
        for run in self.runs:
            forget_saved(run.original, handles)
        return written

    def _runs(self, files: Sequence[Path], path: SearchPath) -> Iterator[Run]:
        trees = {}
        for file in files:
            try:
                text = read_source(file, self._settings.encoding)
                trees[file] = self._dialects.parse(text, file, path)
            except MatlabError:
                continue  # the program says why
        named = {
            (file, node.name)
            for file, tree in trees.items()
            for node in nodes.walk([tree.statements, tree.functions])
            if isinstance(node, nodes.Name | nodes.HandleTo)
        }
        for file, tree in trees.items():
            if is_script(tree, file.stem) or (
                not tree.functions[0].parameters
                and all(name != file.stem or user == file for user, name in named)
            ):
                yield Run(file.name, file)

    def check(self, run: Run, edited: Path | None = None) -> Report:
        """Of this migration's Python; or else of a user's own, which stands in for it."""
        return Checks(self.written, self._originals, self._settings).of_script(run, edited)

    def check_all(self) -> Reports:
        """If something fails, write the Python again from other calls, and keep the best."""
        best = latest = self.written, self._reports(self.written)
        for _ in range(_MOST_REVISIONS):
            functions = self._revised(*latest)
            if functions == list(latest[0].functions):
                break
            written = self._write(functions)
            latest = written, self._reports(written)
            best = min(best, latest, key=lambda each: _faults(*each))
        self.written = best[0]
        return best[1]

    def _revised(self, written: Written, reports: Reports) -> list[FunctionRuns]:
        """An extra call may also spoil the functions that it reaches, and their other callers."""
        failing = {run.path: run for run, each in reports.of_runs.items() if _fails(each)}
        failing |= {
            each.file: each.checked
            for each in written.functions
            if each.checked and _fails(reports.of_functions[each.file])
        }
        suspects = {file for run in failing.values() for file in run.sightings}
        suspects |= {remark.file for remark in written.modules.found.marked}
        return [
            each.revised(reports.of_functions.get(each.file) if each.file in failing else None)
            if each.checked and suspects & each.checked.sightings.keys()
            else each
            for each in written.functions
        ]

    def _reports(self, written: Written) -> Reports:
        """A run is not checked again while the modules that it uses are as they were."""
        checks = Checks(written, self._originals, self._settings)

        def key(run: Run | None) -> tuple[Run | None, int]:
            used = run.sightings.keys() | {run.path} if run else ()
            modules = (name for file, name in written.modules.names.items() if file.path in used)
            return run, hash(tuple(written.texts[name] for name in modules))

        for run in self.runs:
            if key(run) not in self._known:
                self._known[key(run)] = checks.of_script(run)
        called = [each for each in written.functions if each.checked]
        new = [each for each in called if key(each.checked) not in self._known]
        if new:
            self._settings.progress(f"Checking the calls of {len(new)} of the files")
        for each, report in zip(new, in_workers(checks.of_function, new), strict=True):
            assert report is not None  # a check outlives its worker
            self._known[key(each.checked)] = report
        return Reports(
            {run: self._known[key(run)] for run in self.runs},
            {each.file: self._known[key(each.checked)] for each in called},
        )


def _fails(report: Report) -> bool:
    return report.verdict is Verdict.DIFFERENT


def _faults(written: Written, reports: Reports) -> tuple[int, int, int]:
    """The scripts come first, since they are the user's own calls."""
    failures = [sum(map(_fails, each.values())) for each in reports]
    return failures[0], failures[1], len(set(written.modules.found.marked))


def folder_for_call(code: str, folders: Sequence[Sequence[Path]]) -> int:
    """The folder that has the most of the functions that the code names."""
    try:
        tree = parse(code, "--call")
    except MatlabError as error:
        raise ArgumentError(str(error)) from None
    if tree.functions or not tree.statements:
        raise ArgumentError(f'--call takes statements, such as "y = f([1; 2])", not {code!r}')
    names = {
        getattr(node, "name", getattr(node, "value", ""))
        for node in nodes.walk(tree.statements)
        if isinstance(node, nodes.Name | nodes.HandleTo | nodes.String)
    }
    return max(range(len(folders)), key=lambda i: sum(each.stem in names for each in folders[i]))
