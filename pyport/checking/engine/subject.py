"""Running a program in a worker, each time on fresh copies of its folders."""

import copy
import re
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from pyport.checking.engine import running, stand_ins
from pyport.checking.engine.directions import DIRECTIONS
from pyport.checking.engine.running import Conditions
from pyport.checking.engine.watched_calls import Altered
from pyport.checking.mirror import Mirror, existing_folder
from pyport.checking.recording import Offers, Recording
from pyport.checking.stand_ins import GRACE_SECONDS
from pyport.errors import ArgumentError, PyportError
from pyport.matlab.reference import reference_folder
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.worker import Worker

_DIGITS = 30
_FUNCTION_FILE = re.compile(r"(?:\s|%\{.*?%\}|[%#][^\n]*)*+function\b", re.DOTALL)


class Reruns(NamedTuple):
    """Other runs in pyport. What moves in them need not be alike on the other side."""

    rounded: Sequence[tuple[Recording, bool]] = ()  # each with whether it had more digits
    altered: Sequence[Recording] = ()  # whose solvers gave other counts, or other flags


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
        self._encoding, self.seconds, self._conditions = encoding, seconds, conditions
        self._took = 0.0
        self._sources: dict[str, str] = {}

    def in_pyport(self) -> Recording:
        started = time.monotonic()
        recording = self.run("pyport", running.run, self._conditions)
        self._took = time.monotonic() - started
        if recording.timed_out and not recording.text.strip():
            raise PyportError(self.out_of_time("pyport"))
        return recording

    def out_of_time(self, side: str) -> str:
        return f"{self.main} was still running in {side} after {self.seconds:g} s; see --timeout"

    def again(self, **changes: Any) -> Recording | None:
        """Another run in pyport, under other `Conditions`. None if it fails or is far slower."""
        seconds = min(self.seconds, 20 + 5 * self._took)
        with suppress(PyportError):
            conditions = self._conditions._replace(**changes)
            recording = self.run("pyport", running.run, conditions, seconds=seconds)
            return None if recording.timed_out else recording
        return None

    def offered(self, offers: Offers) -> "Subject":
        """The same program, going on from the other side's answers wherever they are valid."""
        other = copy.copy(self)
        other._conditions = self._conditions._replace(offers=offers)
        return other

    def rounded_otherwise(self, ours: Recording) -> list[tuple[Recording, bool]]:
        """Runs that differ from ours in rounding alone, and whether each has more digits.

        The processor's other directions serve any program, at full speed. But one that needs
        ``1 / 0.1`` to be whole stops in them, and is run at a higher precision too.
        """
        runs = [self.again(direction=direction) for direction in DIRECTIONS]
        sound = [(run, False) for run in runs if run and run.error_line == ours.error_line]
        precise = self.again(digits=_DIGITS) if len(sound) < len(runs) else None
        if precise and precise.error_line == ours.error_line:
            sound.append((precise, True))
        return sound

    def with_solvers_altered(self, ours: Recording) -> list[Recording]:
        """Runs that show which numbers come from a solver's counts, and which from its flag."""
        runs = (self.again(altered=what) for what in Altered)
        return [run for run in runs if run and run.error_line == ours.error_line]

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

    def run(
        self, side: str, function: Callable[..., Recording], *args: Any, seconds: float = 0
    ) -> Recording:
        """``function`` is given the copies, the main file, its search path, and then ``args``."""
        with Worker() as worker:
            root = worker.folder / "copies"
            mirror = Mirror(root, self._encoding)
            home, *others = map(mirror.add, self._folders)
            search = [*others, Mirror(root).add(reference_folder())]
            stand_ins.settle_seeds(root)
            files = [*root.rglob("*.m"), *home.glob("*.m")]  # the nearest of a name is last
            self._sources = {file.stem: file.read_text("utf-8") for file in files if file.is_file()}
            arguments = root, home / self.main.name, search, *args
            try:
                recording = reply(worker, function, arguments, seconds or self.seconds)
            except PyportError as error:
                raise PyportError(mirror.unmasked(str(error))) from None
        if recording is None:
            raise PyportError(self.out_of_time(side))
        mirror.unmask(recording)
        if recording.obstacle is not None:
            raise PyportError(f"{self.main} was stopped in {side}, since {recording.obstacle}")
        return recording


def reply(
    worker: Worker, function: Callable[..., Any], arguments: Sequence[Any], seconds: float
) -> Any:
    """Of a function whose last argument is its time limit. None if it does not keep to that."""
    worker.submit(function, *arguments, seconds)
    try:
        return worker.reply(seconds + GRACE_SECONDS)
    except TimeoutError:
        return None
