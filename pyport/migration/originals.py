"""Running a folder's MATLAB programs, each time on fresh copies, to see what they do."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from pyport.calls.answers import guesses_for
from pyport.calls.call import FunctionCall, write_stand_ins
from pyport.calls.folder import Folder
from pyport.calls.samples import Sample
from pyport.checking.engine import running
from pyport.checking.engine.running import Conditions
from pyport.checking.engine.subject import reply
from pyport.checking.mirror import Mirror
from pyport.checking.recording import Recording
from pyport.errors import PyportError
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import Dialects, has_doubts, reached
from pyport.migration.observe.run import observe
from pyport.migration.sightings import Sightings
from pyport.worker import Worker, in_workers

_GUESSED_SECONDS = 5  # for a run on answers that pyport chose, which may never end


@dataclass
class Settings:
    search: Sequence[Path] = ()
    encoding: str | None = None
    seconds: float = 120
    ask: Callable[[str], str | None] = lambda question: None  # None if there is no answer
    progress: Callable[[str], None] = lambda message: None
    dialect: str | None = None
    guesses_answers: bool = False  # where ``ask`` gives none
    finds_calls: bool = False
    # Of the user's calls of a function, given its file. They replace those that would be found.
    given_calls: Callable[[Path, Folder], Sequence[FunctionCall]] = lambda file, folder: ()


@dataclass(eq=False)
class Run:
    """A script, a function with no arguments, the code of a ``--call``, or a function's calls."""

    label: str
    path: Path
    code: str | None = None
    is_call: bool = False
    answers: list[str] = field(default_factory=list)
    original: Recording = field(default_factory=Recording)
    seconds: float = 0  # that the original took
    supplied: set[str] = field(default_factory=set)  # functions that its code stands in for
    guessed: list[str] = field(default_factory=list)  # those of its answers that pyport chose
    sightings: dict[Path, Sightings] = field(default_factory=dict)  # in each of the user's files
    samples: dict[Path, list[Sample]] = field(default_factory=dict)


class Originals:
    def __init__(self, home: Path, settings: Settings, dialects: Dialects) -> None:
        self._home, self._settings, self._dialects = home, settings, dialects
        self.search = [each.absolute() for each in settings.search]
        self._numbers = count()

    def observe(self, run: Run) -> None:
        """A run starts again for each new answer, since its worker has no keyboard."""
        while True:
            with Worker() as worker:
                self._observe(worker, run, self._settings.seconds)
            question = run.original.question
            if question is None or (answer := self._settings.ask(question)) is None:
                break
            run.answers.append(answer)
        if run.original.question is not None and self._settings.guesses_answers:
            self._guess_answers(run)
        if run.original.error is not None or self._may_have_more_notes(run):
            self._learn_from_plain_run(run)

    def observe_all(self, runs: Sequence[Run]) -> None:
        """For runs that are known to end well, and so can share workers."""
        in_workers(lambda worker, run: self._observe(worker, run, self._settings.seconds), runs)

    def again(self, run: Run, **changes: Any) -> Recording:
        """Another run, under other `Conditions`."""
        other = Run(run.label, run.path, run.code, answers=run.answers, supplied=run.supplied)
        try:
            with Worker() as worker:
                seconds = min(3 * self._settings.seconds, 20 + 10 * run.seconds)
                self._observe(worker, other, seconds, **changes)
        except PyportError as error:
            return Recording(error=str(error))
        return other.original

    def copied(self, worker: Worker) -> tuple[Mirror, Path, list[Path]]:
        """The mirror, the copy of the folder, and those of the others on the path."""
        mirror = Mirror(worker.folder / f"copies{next(self._numbers)}", self._settings.encoding)
        return mirror, mirror.add(self._home), list(map(mirror.add, self.search))

    def _observe(self, worker: Worker, run: Run, seconds: float, **changes: Any) -> None:
        started = time.monotonic()
        mirror, home, search = self.copied(worker)
        write_stand_ins(home, run.supplied)
        conditions = Conditions(answers=run.answers, **changes)
        arguments = mirror.root, home / run.path.name, run.code, search, self._dialects, conditions
        observation = reply(worker, observe, [*arguments, self._settings.finds_calls], seconds)
        if observation is None:
            run.original = Recording(timed_out=True)
            worker.restart()
            return
        run.original, run.seconds = observation.recording, time.monotonic() - started
        mirror.unmask(run.original)
        run.sightings = _by_original(mirror, observation.sightings)
        run.samples = _by_original(mirror, observation.samples or {})

    def _guess_answers(self, run: Run) -> None:
        """The run is left as it was, unless some answers bring it to its end."""
        folder = Folder(self._home, self.search, self._settings.encoding)
        starts = [] if run.is_call else [run.path]
        files = map(Path, reached(starts, folder.path, self._settings.encoding, run.code or ""))
        tried = []
        with Worker() as worker:
            for guesses in guesses_for(folder, list(files)):
                if guesses in tried:
                    continue
                tried.append(guesses)
                other = Run(run.label, run.path, run.code, answers=run.answers)
                seconds = min(_GUESSED_SECONDS, self._settings.seconds)
                self._observe(worker, other, seconds, guesses=guesses)
                if not other.original.is_cut:
                    run.guessed = other.original.guessed
                    run.answers = run.answers + run.guessed
                    run.original, run.seconds = other.original, other.seconds
                    run.sightings, run.samples = other.sightings, other.samples
                    return

    def _may_have_more_notes(self, run: Run) -> bool:
        """Some notes on dialects come from marks in the tree, which the observed run lacks."""
        if self._settings.dialect is not None or run.original.is_cut:
            return False
        files = [] if run.is_call else [run.path]
        path = SearchPath(self._home, self.search)
        return has_doubts(files, path, self._settings.encoding, run.code or "")

    def _learn_from_plain_run(self, run: Run) -> None:
        """The program runs as ``pyport run`` would run it, with nothing watching."""
        with Worker() as worker:
            mirror, home, search = self.copied(worker)
            main = home / run.path.name
            if run.code is not None:
                main.write_text(run.code, "utf-8")
            conditions = Conditions(self._settings.dialect, is_for_matlab=True, answers=run.answers)
            try:
                arguments = mirror.root, main, search, conditions
                plain = reply(worker, running.run, arguments, self._settings.seconds)
            except PyportError:
                return
        if plain is None:
            return
        mirror.unmask(plain)
        original = run.original
        original.notes += [note for note in plain.notes if note not in original.notes]
        if original.error is not None and not plain.is_cut:
            original.obstacle = (
                f"pyport can run the original, but fails to observe it at {original.error_place}: "
                f"{original.error}"
            )


def _by_original(mirror: Mirror, by_copy: dict[str, Any]) -> dict[Path, Any]:
    return {mirror.original(Path(file)): each for file, each in by_copy.items()}
