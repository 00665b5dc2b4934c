"""Running one call on the engine, to see whether it ends well. This belongs in a worker."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pyport.calls.call import FunctionCall
from pyport.calls.samples import kind_of
from pyport.checking.comparable.values import plain
from pyport.checking.engine.running import Conditions, recorded
from pyport.checking.engine.transcript import Transcript
from pyport.checking.recording import Recording
from pyport.checking.stand_ins import Chance
from pyport.errors import PyportError
from pyport.matlab.exact.loading import SourceLibrary
from pyport.matlab.search_path import SearchPath
from pyport.runtime import session
from pyport.runtime.dialect.definitions import run_program
from pyport.runtime.registry import builtins
from pyport.runtime.values import Value

_DIVERGED = 1e10
ARGUMENT = "pyport_argument_"


class Trial(NamedTuple):
    problem: str | None  # why it gave no answer
    is_sound: bool = False  # its answers are real and of ordinary size, and it gave no warning
    kinds: tuple[str, ...] = ()  # of its arguments
    size: int = 0  # of all its outputs
    is_random: bool = False
    timings: frozenset[str] = frozenset()  # the outputs that depend on the clock


class _Ended(NamedTuple):
    outputs: list[Any]
    kinds: tuple[str, ...]
    has_warned: bool  # of a singular matrix
    is_random: bool
    has_read_clock: bool


def with_named_arguments(call: FunctionCall, statement: str = "") -> str:
    """A script that leaves each argument in a variable, and then runs the statement."""
    named = [f"{ARGUMENT}{i} = {text};" for i, text in enumerate(call.arguments)]
    local = [text for _, text in call.local_functions]
    return call.preparation + "\n".join([*named, statement, *local, ""])


class Trials:
    def __init__(
        self, copies: Path, home: Path, search: Sequence[Path], dialect: str | None
    ) -> None:
        os.chdir(home)
        self._copies, self._home = copies, home
        self._library = SourceLibrary(SearchPath(home, search), "utf-8", dialect or "octave")

    def fitted(self, call: FunctionCall, seconds: float) -> tuple[FunctionCall, Trial]:
        """A function may leave its later outputs unset. The call then asks for fewer."""
        trial = self.tried(call, seconds)
        while trial.problem and (unset := _unset_output(trial.problem, call.outputs)):
            call = call._replace(outputs=call.outputs[:unset])
            trial = self.tried(call, seconds)
        return call, trial

    def tried(self, call: FunctionCall, seconds: float) -> Trial:
        try:
            ended = self._run(call, seconds, Conditions())
            timed = ended
            if ended.has_read_clock and call.outputs:
                with suppress(PyportError):
                    timed = self._run(call, seconds, Conditions(has_other_clock=True))
        except (PyportError, OSError) as error:
            return Trial(getattr(error, "message", str(error)))
        arrays = list(_arrays_in(ended.outputs))
        is_sound = _is_sound(ended.outputs, arrays) and not ended.has_warned
        both = zip(call.outputs, ended.outputs, timed.outputs, strict=True)
        timings = frozenset(name for name, a, b in both if a is not b and repr(a) != repr(b))
        return Trial(
            None, is_sound, ended.kinds, sum(map(np.size, arrays)), ended.is_random, timings
        )

    def _run(self, call: FunctionCall, seconds: float, conditions: Conditions) -> _Ended:
        names = tuple(f"{ARGUMENT}{i}" for i in range(len(call.arguments)))
        code = with_named_arguments(call, call._replace(arguments=names).statement("_given"))
        recording, run = Recording(), session.Session(folder=self._home, vpa=False)
        run.search = self._library.path.folders
        with session.running(run):
            chance = Chance(recording)
            undrawn = _next_draws()
            chance.seed(None)
        with recorded(
            run, self._copies, Transcript(recording), conditions, seconds, is_for_python=True
        ):
            variables = run_program(self._library.load_text(code), run)
        if recording.timed_out:
            raise PyportError("it does not end in time")
        if recording.is_cut:
            raise PyportError(recording.obstacle or "it asks for input")
        with session.running(run):
            outputs = [plain(variables[f"{name}_given"]) for name in call.outputs]
            kinds = tuple(kind_of(variables[name]) for name in names)
            has_warned = "singular" in run.last_warning[0]
            return _Ended(
                outputs, kinds, has_warned, undrawn != _next_draws(), recording.has_read_clock
            )


def _next_draws() -> tuple[Value, Value]:
    return builtins()["rand"].one(), builtins()["randn"].one()


def _unset_output(problem: str, outputs: Sequence[str]) -> int | None:
    named = re.search(r"'(\w+)' undefined|Output argument \"(\w+)\"", problem)
    name = named and (named[1] or named[2])
    return outputs.index(name) if name in outputs else None


def _arrays_in(value: Any) -> Iterator[Any]:
    if isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _arrays_in(item)
    elif isinstance(value, np.ndarray):
        yield value


def _is_sound(outputs: list[Value], arrays: list[Any]) -> bool:
    """Only the first output must be finite: a history may be padded with NaN."""
    if any(map(np.iscomplexobj, arrays)):
        return False
    return all(bool((abs(each * 1.0) < _DIVERGED).all()) for each in _arrays_in(outputs[:1]))
