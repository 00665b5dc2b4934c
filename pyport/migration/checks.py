"""Comparing a migration's Python with what the originals did."""

import shutil
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path

from pyport.calls.call import output_ending
from pyport.calls.passing import Wanted
from pyport.checking.engine.subject import reply
from pyport.checking.mirror import place_of_copy
from pyport.checking.python import judging
from pyport.checking.python.comparing import Final
from pyport.checking.python.faults import last_assignments
from pyport.checking.python.folders import copy_folder
from pyport.checking.python.judging import PythonCheck, why_unusable
from pyport.checking.python.running import Terms, run_python
from pyport.checking.recording import Place, Recording
from pyport.checking.verdicts import Report, Verdict, counted
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import counted_text
from pyport.matlab.syntax import nodes
from pyport.migration.emit.calls import outputs_asked_of
from pyport.migration.forms import FUNCTION, MATRIX
from pyport.migration.function_driver import Driver
from pyport.migration.function_runs import FunctionRuns
from pyport.migration.infer.program import File
from pyport.migration.infer.types import Type
from pyport.migration.infer.variables import Growth, How
from pyport.migration.originals import Originals, Run, Settings
from pyport.migration.written import Written
from pyport.worker import Worker, WorkerDiedError

_COUNTS_BYTES = "The original counts text in bytes, and Python in characters: try --dialect matlab."
_EXACT_SLOWNESS = 3
_ABRUPT_END = ": the Python's process ended abruptly"


class Checks:
    def __init__(self, written: Written, originals: Originals, settings: Settings) -> None:
        self._written, self._originals, self._settings = written, originals, settings
        self._numbers = count()

    def of_script(self, run: Run, edited: Path | None = None) -> Report:
        """Of the migration's Python; or else of a user's own, which stands in for it."""
        if (report := why_unusable(run.original, self._settings.seconds)) is not None:
            return report
        self._settings.progress(f"Checking {run.label}")
        program = self._written.program
        file = program.files[run.path]
        with Worker() as worker:
            report = self._judged(worker, run, file, self._finals(file), edited)
        if report.verdict is Verdict.DIFFERENT and not file.tree.dialect.has_strings:
            trees = [each.tree for each in program.files.values()]
            if counted_text(trees, SearchPath(self._written.home)):
                report.lines.append(f"    {_COUNTS_BYTES}")
        if run.guessed:
            shown = ", ".join(map(repr, run.guessed[:8])) + (", ..." if run.guessed[8:] else "")
            report.lines.append(f"    Standard input had no answers, so pyport chose: {shown}.")
        return report

    def of_function(self, worker: Worker, function: FunctionRuns) -> Report:
        run = function.checked
        assert run is not None
        if (report := why_unusable(run.original, self._settings.seconds)) is not None:
            return report
        file = self._written.program.files[function.file]
        names = [
            name + output_ending(number)
            for number, call in enumerate(function.calls, 1)
            for name in call.outputs
        ]
        place = Place(file.path.name, file.routines[0].node.line)
        finals = {name: [Final(name, place)] for name in names}
        driver = partial(self._driver, worker, function, file)
        compared = f"{counted(len(function.calls), 'call')}, {self._written.coverage(file)}"
        report = self._judged(worker, run, file, finals, None, driver, compared)
        if (call := function.call_named_in(report)) and not report.verdict.passes:
            report.lines.append(f"    That call is: {call}")
        return report

    def _driver(self, worker: Worker, function: FunctionRuns, file: File) -> Driver:
        program, modules, routine = self._written.program, self._written.modules, file.routines[0]
        by_name = {name: _wanted(each.type) for name, each in program.globals.items()}
        for name in {name for call in function.calls for name in call.supplied}:
            by_name[name] = Wanted(outputs_asked_of(program, name))
        wanted = [_wanted(routine.argument(i)) for i in range(len(routine.parameters))]
        name, outputs = modules.spellings[routine].function(routine), len(routine.node.outputs)
        _, home, search = self._originals.copied(worker)
        return Driver(
            modules.names[file], name, outputs, function.calls, wanted, by_name, home, search
        )

    def _judged(
        self,
        worker: Worker,
        run: Run,
        file: File,
        finals: dict[str, list[Final]],
        edited: Path | None,
        driver: Callable[[], Driver] | None = None,
        compared: str = "",
    ) -> Report:
        modules = self._written.modules.names
        main = edited.name if edited else f"{modules[file]}.py"
        lay_out = partial(self._laid_out, worker, main, edited)
        check = PythonCheck(
            run.original,
            self._settings.seconds,
            partial(self._python_run, worker, run, lay_out, driver),
            partial(self._originals.again, run),
            finals,
            last_assignments(
                edited.read_bytes() if edited else self._written.texts[modules[file]], main
            ),
            {each.path.stem: module for each, module in modules.items()},
            is_edited=edited is not None,
            compared=compared,
        )
        try:
            return check.judged()
        except WorkerDiedError:
            worker.restart()
            return judging.report(Verdict.DIFFERENT, _ABRUPT_END)

    def _laid_out(self, worker: Worker, main: str, edited: Path | None) -> tuple[Path, Path]:
        """The Python has only what the user has, in the place of the original's folder."""
        copies = worker.folder / f"python{next(self._numbers)}"
        home = place_of_copy(copies, self._written.home)
        if edited:
            copy_folder(edited.parent, home, copies)
            return copies, home / main
        home.mkdir(parents=True)
        for to, source in self._written.data_files.items():
            (home / to).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, home / to)
        for module, text in self._written.texts.items():
            (home / f"{module}.py").write_text(text, "utf-8")
        return copies, home / main

    def _python_run(
        self,
        worker: Worker,
        run: Run,
        lay_out: Callable[[], tuple[Path, Path]],
        driver: Callable[[], Driver] | None,
        terms: Terms,
    ) -> Recording:
        """A function that takes far longer than the original did is taken to be endless."""
        seconds = self._settings.seconds
        if driver:
            seconds = min(seconds, seconds / 12 + 10 * run.seconds)
        seconds *= _EXACT_SLOWNESS if terms.is_exact else 1
        terms = terms._replace(answers=run.answers, driver=driver() if driver else None)
        arguments = *lay_out(), terms
        if (recording := reply(worker, run_python, arguments, seconds)) is None:
            worker.restart()
        return recording or Recording(timed_out=True)

    def _finals(self, file: File) -> dict[str, list[Final]]:
        script = file.routines[0]
        finals: dict[str, list[Final]] = {}
        for name, variables in script.flow.final.items() if script.is_script else ():
            for each in (x for x in variables if not x.type.graphics):
                lines = [d.statement.line for d in each.definitions if d.how is not How.PARAMETER]
                is_loop = any(
                    isinstance(d.statement, nodes.For | nodes.Try) for d in each.definitions
                )
                spelling = self._written.modules.spellings[script].variable(each, script)
                place = Place(file.path.name, max(lines, default=0))
                final = Final(
                    spelling, place, each.from_zero, each.listed is Growth.COLUMN, is_loop
                )
                finals.setdefault(name, []).append(final)
        return finals


def _wanted(given: Type) -> Wanted:
    outputs = max((handle.outputs for handle in given.callees), default=1)
    fields = tuple((name, _wanted(each)) for name, each in given.fields)
    return Wanted(outputs, given.form is MATRIX, bool(given.form & FUNCTION), fields)
