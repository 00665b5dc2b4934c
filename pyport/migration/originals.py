"""Running a folder's MATLAB programs, each time on fresh copies, to see what they do."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pyport.checking.engine import running
from pyport.checking.engine.running import Conditions
from pyport.checking.engine.subject import reply
from pyport.checking.mirror import Mirror
from pyport.checking.recording import Recording
from pyport.errors import PyportError
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import Dialects, has_doubts
from pyport.migration.observe.run import Observation, observe
from pyport.migration.sightings import Seen, Sightings
from pyport.worker import Worker


@dataclass
class Settings:
    search: Sequence[Path] = ()
    encoding: str | None = None
    seconds: float = 120
    ask: Callable[[str], str | None] = lambda question: None  # None if there is no answer
    progress: Callable[[str], None] = lambda message: None
    dialect: str | None = None


@dataclass
class Run:
    """A script, a function with no arguments, or the code of a ``--call``."""

    label: str
    path: Path
    code: str | None = None
    is_call: bool = False
    answers: list[str] = field(default_factory=list)
    original: Recording = field(default_factory=Recording)
    seconds: float = 0  # that the original took


class Originals:
    """
    Attributes
    ----------
    sightings
        What the observed runs saw in each of the user's files.
    """

    def __init__(self, home: Path, settings: Settings, dialects: Dialects) -> None:
        self._home, self._settings, self._dialects = home, settings, dialects
        self.sightings: dict[Path, Sightings] = {}

    def observe(self, run: Run) -> None:
        """A run starts again for each new answer, since its worker has no keyboard."""
        while True:
            started = time.monotonic()
            observation, mirror = self._observed(run, self._settings.seconds)
            run.original, run.seconds = observation.recording, time.monotonic() - started
            question = run.original.question
            if question is None or (answer := self._settings.ask(question)) is None:
                break
            run.answers.append(answer)
        for file, sightings in observation.sightings.items():
            known = self.sightings.setdefault(mirror.original(Path(file)), {})
            for number, each in sightings.items():
                known.setdefault(number, Seen()).include(each)
        if run.original.error is not None or self._may_have_more_notes(run):
            self._learn_from_plain_run(run)

    def again(self, run: Run, **changes: Any) -> Recording:
        """Another run, under other `Conditions`."""
        try:
            seconds = min(3 * self._settings.seconds, 20 + 10 * run.seconds)
            return self._observed(run, seconds, **changes)[0].recording
        except PyportError as error:
            return Recording(error=str(error))

    def _copied(self, worker: Worker) -> tuple[Mirror, Path, list[Path]]:
        mirror = Mirror(worker.folder / "copies", self._settings.encoding)
        return mirror, mirror.add(self._home), [mirror.add(x) for x in self._settings.search]

    def _observed(self, run: Run, seconds: float, **changes: Any) -> tuple[Observation, Mirror]:
        with Worker() as worker:
            mirror, home, search = self._copied(worker)
            conditions = Conditions(answers=run.answers, **changes)
            place = mirror.root, home / run.path.name
            arguments = *place, run.code, search, self._dialects, conditions
            observation = reply(worker, observe, arguments, seconds)
        observation = observation or Observation(Recording(timed_out=True))
        mirror.unmask(observation.recording)
        return observation, mirror

    def _may_have_more_notes(self, run: Run) -> bool:
        """Some notes on dialects come from marks in the tree, which the observed run lacks."""
        if self._settings.dialect is not None or run.original.is_cut:
            return False
        path = SearchPath(self._home, [each.absolute() for each in self._settings.search])
        files = [] if run.is_call else [run.path]
        return has_doubts(files, path, self._settings.encoding, run.code or "")

    def _learn_from_plain_run(self, run: Run) -> None:
        """The program runs as ``pyport run`` would run it, with nothing watching."""
        with Worker() as worker:
            mirror, home, search = self._copied(worker)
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
