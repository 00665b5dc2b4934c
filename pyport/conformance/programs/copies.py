"""Running a program in a worker, each time on fresh copies of its folders."""

import re
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from pyport.conformance.programs import in_octave, in_pyport, stand_ins
from pyport.conformance.programs.directions import DIRECTIONS
from pyport.conformance.programs.in_pyport import Conditions
from pyport.conformance.programs.outcome import Outcome
from pyport.conformance.rules import Rule
from pyport.errors import ArgumentError, PyportError
from pyport.matlab.mirror import Mirror, existing_folder
from pyport.matlab.reference import reference_folder
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.worker import Worker

_DIGITS = 30


class Subject:
    """The program to verify. Each run of it has ``seconds``."""

    def __init__(
        self,
        main: Path,
        search: Sequence[Path],
        encoding: str | None,
        seconds: float,
        conditions: Conditions,
    ) -> None:
        self.main = main
        self.tree = parse(read_source(main, encoding), str(main))
        if main.suffix != ".m" and main.suffix.lower() != ".mlx":
            raise ArgumentError(f"{main} is not a .m file or a live script")
        self._folders = [existing_folder(folder) for folder in (main.parent, *search)]
        self._encoding, self._seconds, self._conditions = encoding, seconds, conditions
        self._took = 0.0
        self._sources: dict[str, str] = {}

    def in_pyport(self) -> Outcome:
        with Worker() as worker:
            return self._first_run(worker)

    def on_both_sides(self, octave: list[str]) -> tuple[Outcome, Outcome, Rule]:
        """pyport goes first, so Octave never runs what pyport refuses."""
        with Worker() as worker:
            ours = self._first_run(worker)
            theirs, rule = self._run(
                worker, "Octave", self._seconds, in_octave.run, octave, worker.folder, self.named
            )
            return ours, _unmasked(theirs, worker), rule

    def again(self, **changes: Any) -> Outcome | None:
        """Another run in pyport, under other `Conditions`. None if it fails or is far slower."""
        with suppress(PyportError), Worker() as worker:
            seconds = min(self._seconds, 20 + 5 * self._took)
            return self._in_pyport(worker, seconds, self._conditions._replace(**changes))
        return None

    def rounded_otherwise(self, ours: Outcome) -> Iterator[tuple[Outcome, bool]]:
        """Runs that differ from ours in rounding alone, and whether each has more digits.

        The processor's other directions serve any program, at full speed. But one that needs
        ``1 / 0.1`` to be whole stops in them, and is run at a higher precision too.
        """
        runs = [self.again(direction=direction) for direction in DIRECTIONS]
        sound = [run for run in runs if run and run.error_line == ours.error_line]
        yield from ((run, False) for run in sound)
        precise = self.again(digits=_DIGITS) if len(sound) < len(runs) else None
        if precise and precise.error_line == ours.error_line:
            yield precise, True

    @cached_property
    def _words(self) -> dict[str, set[str]]:
        """The words in the main file and in each that it names, directly or not."""
        found: dict[str, set[str]] = {}
        pending = [self.main.stem]
        for stem in pending:
            if stem in self._sources and stem not in found:
                code = re.sub(r"(?m)^\s*%.*", "", self._sources[stem])
                found[stem] = set(re.findall(r"\w+", code))
                pending += found[stem]
        return found

    @property
    def named(self) -> set[str]:
        return set().union(*self._words.values())

    @property
    def scripts(self) -> set[str]:
        return {stem for stem in self._words if not _FUNCTION_FILE.match(self._sources[stem])}

    def _first_run(self, worker: Worker) -> Outcome:
        started = time.monotonic()
        outcome = self._in_pyport(worker, self._seconds, self._conditions)
        self._took = time.monotonic() - started
        return outcome

    def _in_pyport(self, worker: Worker, seconds: float, conditions: Conditions) -> Outcome:
        outcome = self._run(worker, "pyport", seconds, in_pyport.run, conditions, _root(worker))
        return _unmasked(outcome, worker)

    def _run(
        self, worker: Worker, side: str, seconds: float, function: Callable[..., Any], *args: Any
    ) -> Any:
        root = _root(worker)
        shutil.rmtree(root, ignore_errors=True)  # with whatever the other side wrote
        home, *others = map(Mirror(root, self._encoding).add, self._folders)
        reference = Mirror(root).add(reference_folder())
        stand_ins.settle_seeds(root)
        files = [*root.rglob("*.m"), *home.glob("*.m")]  # the nearest of a name is last
        self._sources = {file.stem: file.read_text("utf-8") for file in files if file.is_file()}
        worker.submit(function, *args, home / self.main.name, [*others, reference])
        try:
            return worker.reply(seconds)
        except TimeoutError:
            problem = f"{self.main} was still running in {side} after {seconds:g} s; see --timeout"
        except PyportError as error:
            problem = Mirror(root).unmasked(str(error))
        raise PyportError(problem)


_FUNCTION_FILE = re.compile(r"(?:\s|%\{.*?%\}|[%#][^\n]*)*+function\b", re.DOTALL)


def _root(worker: Worker) -> Path:
    return worker.folder / "copies"


def _unmasked(outcome: Outcome, worker: Worker) -> Outcome:
    unmasked = Mirror(_root(worker)).unmasked
    notes = tuple(map(unmasked, outcome.notes))
    return replace(outcome, error=outcome.error and unmasked(outcome.error), notes=notes)
