"""Calls made in Octave many at a time, of which one that hangs or kills it is alone lost."""

import importlib.util
import shutil
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pyport.checking.mirror import Mirror
from pyport.checking.octave.rules import Rule, rule_from
from pyport.checking.octave.values import Value, decode
from pyport.conformance.octave import bridge, installation
from pyport.conformance.octave.literals import literal
from pyport.errors import OctaveError
from pyport.matlab.reference import reference_folder
from pyport.worker import Worker

_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Call:
    expression: str
    nargout: int = 1
    setup: str = ""  # statements to run first


@dataclass(frozen=True)
class Answer:
    outputs: tuple[Value, ...] = ()
    error: str | None = None
    lost: bool = False  # the error is that Octave hung or died


class Octave:
    """An Octave behind oct2py. It starts on first use, and again after each loss."""

    def __init__(self, encoding: str | None = None) -> None:
        self._environment = installation.environment_for(installation.octave_command())
        if importlib.util.find_spec("oct2py") is None:
            raise installation.missing_oct2py()
        self._encoding = encoding
        self._worker: Worker | None = None
        self._batches = 0

    def close(self) -> None:
        worker, self._worker = self._worker, None
        if worker is not None:
            worker.close()

    @cached_property
    def rule(self) -> Rule:
        (answer,) = self.answers([Call("pyport_probe()")], installation.START_SECONDS)
        if answer.error is not None:
            raise OctaveError(f"Octave cannot be used: {answer.error}")
        return rule_from(answer.outputs[0])

    def answers(
        self,
        calls: Sequence[Call],
        seconds: float,
        folders: Sequence[Path] = (),
        functions: Mapping[str, str] | None = None,
    ) -> Iterator[Answer]:
        """An answer to each call, as it comes. Each call has ``seconds``.

        Names resolve to ``functions`` (bodies or whole files, by name), then the folders,
        then matlab_ref.
        """
        done = 0
        while done < len(calls):
            for answer in self._batch(calls[done:], seconds, folders, functions or {}):
                done += 1
                yield answer

    def _batch(
        self,
        calls: Sequence[Call],
        seconds: float,
        folders: Sequence[Path],
        functions: Mapping[str, str],
    ) -> Iterator[Answer]:
        """The answers up to the first that is lost."""
        try:
            worker = self._ready()
            # Octave remembers functions by their path, so no path is used twice.
            self._batches += 1
            scratch = worker.folder / str(self._batches)
            search = list(map(Mirror(scratch / "copies", self._encoding).add, folders))
            search += [
                Mirror(scratch / "ours").add(reference_folder()),
                worker.folder / "stand-ins",
            ]
            for name, body in functions.items():
                installation.write_functions(scratch / "first", [name], body)
                if body.startswith("function"):  # it is a whole file
                    (scratch / "first" / f"{name}.m").write_text(body, encoding="utf-8")
            journal = scratch / "journal"
            journal.touch()
            request = {
                "folders": [scratch / "first", *search] if functions else search,
                "journal": journal,
                "calls": [vars(call) for call in calls],
            }
            worker.submit(bridge.make_calls, literal(request))
            answered = 0
            for answered, line in enumerate(_lines(journal, worker, seconds), 1):  # noqa: B007
                yield _answer(decode(line))
            shutil.rmtree(scratch, ignore_errors=True)
            loss = "Octave quit or crashed"
        except TimeoutError:
            self.close()
            loss = f"Octave was still running after {seconds:g} s"
        except BaseException:  # Ctrl-C, or a caller that has seen enough, leaves Octave busy
            self.close()
            raise
        if answered < len(calls):
            yield Answer(error=loss, lost=True)

    def _ready(self) -> Worker:
        if self._worker is None:
            self._worker = Worker()
            installation.copy_drivers(self._worker.folder)
            installation.write_stand_ins(self._worker.folder / "stand-ins")
        self._worker.submit(bridge.prepare, self._environment)
        try:
            self._worker.reply(installation.START_SECONDS)
        except TimeoutError:
            raise OctaveError(f"Octave did not start in {installation.START_SECONDS} s") from None
        return self._worker


def _lines(journal: Path, worker: Worker, seconds: float) -> Iterator[str]:
    """Whole lines as they are written, until the worker replies; TimeoutError if none comes."""
    with journal.open("rb") as file:
        unfinished, running = b"", True
        last_news = time.monotonic()
        while running:
            try:
                worker.reply(_POLL_SECONDS)
                running = False
            except TimeoutError:
                pass
            now, news = time.monotonic(), file.read()
            if news:
                last_news = now
            elif running and now - last_news > seconds:
                raise TimeoutError
            *lines, unfinished = (unfinished + news).split(b"\n")
            yield from (line.decode(errors="replace") for line in lines)


def _answer(value: Value) -> Answer:
    if value.kind == "char":
        return Answer(error=value.text().strip())
    return Answer(value.entries)
