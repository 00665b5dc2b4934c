"""One folder, from its ``.m`` files to checked Python."""

import os
import shutil
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, groupby
from pathlib import Path

from pyport.checking.comparable.files import forget_saved
from pyport.checking.engine.subject import reply
from pyport.checking.mirror import place_of_copy
from pyport.checking.python import judging
from pyport.checking.python.comparing import Final
from pyport.checking.python.folders import copy_folder
from pyport.checking.python.judging import PythonCheck, why_unusable
from pyport.checking.python.running import Terms, run_python
from pyport.checking.recording import Place, Recording
from pyport.checking.verdicts import Report, Verdict
from pyport.errors import ArgumentError, MatlabError
from pyport.matlab.exact.translation import data_files
from pyport.matlab.reference import reference_folder
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import Dialects, counted_text
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.matlab.syntax.scopes import is_script
from pyport.migration.emit.modules import Modules, emit
from pyport.migration.forms import Form
from pyport.migration.infer.extra_nodes import Added, Inlined, in_order
from pyport.migration.infer.program import File, Program
from pyport.migration.infer.variables import Growth, How
from pyport.migration.originals import Originals, Run, Settings
from pyport.migration.sightings import Fact, seen
from pyport.migration.tidying import tidied
from pyport.migration.uses import uses_in
from pyport.runtime.calls.calling import deep_recursion
from pyport.worker import Worker, WorkerDiedError

_COUNTS_BYTES = "The original counts text in bytes, and Python in characters: try --dialect matlab."
_EXACT_SLOWNESS = 3


class Migration:
    """
    Attributes
    ----------
    texts
        The Python, by module.
    """

    def __init__(self, files: Sequence[Path], calls: Sequence[str], settings: Settings) -> None:
        """The files are one folder's, with those of its private folder and its packages."""
        self._settings = settings
        files = [Path(os.path.abspath(each)) for each in files]
        self.home = min((each.parent for each in files), key=lambda each: len(each.parts))
        path = SearchPath(self.home, [Path(os.path.abspath(each)) for each in settings.search])
        names = (self.home / f"call_{n}.m" for n in count(1))
        texts = dict(zip((each for each in names if not each.exists()), calls, strict=False))
        self._dialects = Dialects(files, path, settings.dialect, settings.encoding, texts)
        self._originals = Originals(self.home, settings, self._dialects)
        self.runs = list(self._runs([x for x in files if x.parent == self.home], path))
        self.runs += [Run(f"--call {code}", at, code, is_call=True) for at, code in texts.items()]
        for run in self.runs:
            settings.progress(f"Running {run.label}")
            self._originals.observe(run)
        settings.progress("Writing the Python")
        sightings = self._originals.sightings
        homes = {home_of(each.parent) for each in sightings}
        for folder in homes - {reference_folder(), *path.folders}:
            path.add_folder(folder)  # the run found these by an addpath that it worked out
        self.program = Program(path, settings.encoding, sightings, self._dialects)
        with deep_recursion():
            for file in files:
                self.program.load(file)
            for run in self.runs:
                self.program.load(run.path, run.code if run.is_call else None)
            plain_answers = all(_is_number(answer) for run in self.runs for answer in run.answers)
            self.modules: Modules = emit(self.program, plain_answers=plain_answers)
        self.texts = tidied(self.modules.texts)
        handles = {
            x.name
            for x in self.program.variables()
            if x.type.form & (Form.GRAPHIC | Form.FILE) or x.type.graphics
        }
        for run in self.runs:
            forget_saved(run.original, handles)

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

    def files(self) -> list[File]:
        """Those that get a module."""
        calls = {run.path for run in self.runs if run.is_call}
        return [each for each in self.program.files.values() if each.path not in calls]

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
        routines = [each for each in self.program.routines() if each.file is file]
        inlined = {
            id(x)
            for r in routines
            for s in in_order(r.body)
            if isinstance(s, Inlined)
            for x in in_order([s])
        }
        statements = [
            x
            for r in routines
            for x in in_order(r.body)
            if not isinstance(x, Added) and id(x) not in inlined
        ]
        statements.sort(key=lambda each: each.line)
        groups = [
            list(group)
            for is_reached, group in groupby(statements, lambda x: Fact.REACHED in seen(x))
            if not is_reached
        ]
        return [(group[0].line, max(each.line for each in group)) for group in groups]

    def check(self, run: Run, edited: Path | None = None) -> Report:
        """Of this migration's Python; or else of a user's own, which stands in for it."""
        if (report := why_unusable(run.original, self._settings.seconds)) is not None:
            return report
        self._settings.progress(f"Checking {run.label}")
        file = self.program.files[run.path]
        name = edited.name if edited else f"{self.modules.names[file]}.py"
        numbers = count()
        # Python that takes far longer than the original did is taken to be endless.
        seconds = min(self._settings.seconds, self._settings.seconds / 12 + 10 * run.seconds)
        with Worker() as worker:

            def laid_out() -> tuple[Path, Path]:
                """The Python has only what the user has, in the place of the original's folder."""
                copies = worker.folder / f"copy{next(numbers)}"
                home = place_of_copy(copies, self.home)
                if edited:
                    copy_folder(edited.parent, home, copies)
                else:
                    self._write_to(home)
                return copies, home / name

            def start(terms: Terms) -> Recording:
                limit = seconds * (_EXACT_SLOWNESS if terms.is_exact else 1)
                arguments = *laid_out(), terms._replace(answers=run.answers)
                return reply(worker, run_python, arguments, limit) or Recording(timed_out=True)

            check = PythonCheck(
                run.original,
                self._settings.seconds,
                start,
                partial(self._originals.again, run),
                self._finals(file),
                edited or laid_out()[1],
                {each.path.stem: module for each, module in self.modules.names.items()},
                is_edited=edited is not None,
            )
            try:
                report = check.judged()
            except WorkerDiedError:
                return judging.report(Verdict.DIFFERENT, ": the Python's process ended abruptly")
        if report.verdict is Verdict.DIFFERENT and not file.tree.dialect.has_strings:
            trees = [each.tree for each in self.program.files.values()]
            if counted_text(trees, SearchPath(self.home)):
                report.lines.append(f"    {_COUNTS_BYTES}")
        return report

    def _write_to(self, home: Path) -> None:
        home.mkdir(parents=True)
        for to, source in self.data_files().items():
            (home / to).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, home / to)
        for module, text in self.texts.items():
            (home / f"{module}.py").write_text(text, "utf-8")

    def _finals(self, file: File) -> dict[str, list[Final]]:
        script = file.routines[0]
        finals: dict[str, list[Final]] = {}
        for name, variables in script.flow.final.items() if script.is_script else ():
            for each in (x for x in variables if not x.type.graphics):
                lines = [d.statement.line for d in each.definitions if d.how is not How.PARAMETER]
                is_loop = any(
                    isinstance(d.statement, nodes.For | nodes.Try) for d in each.definitions
                )
                spelling = self.modules.spellings[script].variable(each, script)
                place = Place(file.path.name, max(lines, default=0))
                final = Final(
                    spelling, place, each.from_zero, each.listed is Growth.COLUMN, is_loop
                )
                finals.setdefault(name, []).append(final)
        return finals


def home_of(folder: Path) -> Path:
    """The folder that a private folder or a package belongs to."""
    return home_of(folder.parent) if folder.name == "private" or folder.name[:1] == "+" else folder


def _is_number(answer: str) -> bool:
    try:
        float(answer)
    except ValueError:
        return not any(c.isdigit() for c in answer) and answer.strip() not in ("", "pi")
    return True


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
