"""Watching the engine's solvers and factorisations, whose answers need not be unique.

A second run can be offered the other side's answers. Each is judged in the problem that the
original poses at that call. Beside Octave the run then goes on from the answer, so all that
follows can be compared as usual.

This changes the built-ins for good, so it is for a worker only.
"""

from collections import Counter
from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import Any

import numpy as np

from pyport.checking.answers.factors import FACTORISATIONS, judge_factors
from pyport.checking.answers.solvers import PYTHON_MARGIN, SOLVERS, judge_answer
from pyport.checking.causes import SOLVER_MARGIN, Reason
from pyport.checking.comparable.values import entries, plain, to_engine
from pyport.checking.engine.transcript import Transcript, current_place
from pyport.checking.recording import Offers, Review, SolverCall
from pyport.checking.verdicts import Verdict
from pyport.runtime import session, values
from pyport.runtime.algebra.diagonals import diagonal_matrix
from pyport.runtime.calls.names import matlab_name
from pyport.runtime.calls.scope import Globals
from pyport.runtime.registry import Builtin, adapt_every_builtin
from pyport.runtime.sharing import share
from pyport.runtime.solvers.usage import Report, Solving, Usage, is_report
from pyport.runtime.values import Value


class Altered(Enum):
    """What a rerun changes in each solver's outputs, to find the numbers that come from there."""

    COUNTS = auto()  # the fields of ``output``, and the estimates that follow it
    FLAGS = auto()  # one positive exit flag for another


class WatchedCalls:
    def __init__(
        self,
        transcript: Transcript,
        offers: Offers,
        *,
        is_for_python: bool = False,
        altered: Altered | None = None,
    ) -> None:
        self._transcript, self._recording = transcript, transcript.recording
        self._offers, self._is_for_python, self._altered = offers, is_for_python, altered
        self._counts: Counter[str] = Counter()

    def install(self) -> None:
        """It takes the place of the last one that this worker had."""
        if not _installed:
            adapt_every_builtin(_wrap)
        _installed[:] = [self]

    def called(self, name: str, call: Callable[..., Any], nargout: int, *args: Value) -> Any:
        if name in SOLVERS:
            return self._solve(name, call, nargout, *args)
        if self._is_for_python:
            return call(nargout, *args)
        return self._factorise(name, call, nargout, *args)

    def _next_offer(self, name: str) -> list[Any] | None:
        self._recording.watched.add(name)
        self._counts[name] += 1
        return self._offers.get((name, self._counts[name] - 1))

    def _factorise(self, name: str, call: Callable[..., Any], nargout: int, *args: Value) -> Any:
        result = call(nargout, *args)
        if self._transcript.solver_depth or (offer := self._next_offer(name)) is None:
            return result
        ours = list(result) if nargout > 1 else [result]
        matrices = [each for each in args[: 1 + (name == "eig")] if not values.is_text(each)]
        if not all(map(_is_doubles, [*matrices, *ours])):
            return result
        verdict = judge_factors(
            name, list(map(entries, matrices)), offer, [np.atleast_2d(entries(x)) for x in ours]
        )
        if verdict not in (Verdict.ROUNDING, Verdict.OTHER_ANSWER):
            return result
        self._recording.add_review(Review(verdict, name, current_place()))
        adopted = tuple(map(_in_form_of, ours, offer))
        return adopted if nargout > 1 else adopted[0]

    def _solve(self, name: str, call: Callable[..., Any], nargout: int, *args: Value) -> Any:
        run, transcript = session.current(), self._transcript
        usage, shared = run.state(Usage), run.state(Globals)
        before = {key: share(value) for key, value in shared.items()}
        outer, usage.latest = usage.latest, Solving()
        transcript.solver_depth += 1
        try:
            result = call(nargout, *args)
        finally:
            transcript.solver_depth -= 1
            solving, usage.latest = usage.latest, outer
        outputs = list(result) if nargout > 1 else [result]
        if transcript.solver_depth:
            outer.is_refined |= solving.is_refined
            outer.tolerance = max(outer.tolerance, solving.tolerance)
            return result
        stepped = [matlab_name(key) for key in shared if shared[key] is not before.get(key)]
        transcript.mark(Reason.SOLVER, name, solving.tolerance, stepped)
        if solving.answer is not None:
            if self._is_for_python:
                self._recording.solved.append(_described(name, solving, outputs))
            offer = self._next_offer(name)
            if offer is not None and solving.answer.task and solving.answer.x is not None:
                self._review(name, solving, offer, outputs)
        if self._altered:
            outputs = [_altered(self._altered, name, *each) for each in enumerate(outputs)]
        return tuple(outputs) if nargout > 1 else outputs[0]

    def _review(self, name: str, solving: Solving, offer: list[Any], outputs: list[Value]) -> None:
        """Python offers its point and its function's value there. Octave offers its outputs."""
        printed = len(self._recording.printed)
        self._transcript.solver_depth += 1
        if self._is_for_python:
            verdict, reason = judge_answer(name, solving, offer[0], offer[1], PYTHON_MARGIN)
        else:
            verdict, reason = judge_answer(name, solving, offer[0], None, SOLVER_MARGIN)
            if not verdict.passes:
                verdict = Verdict.SAME  # the difference is left to show in the run
            else:
                _adopt(name, solving, offer[0], outputs)
        self._transcript.solver_depth -= 1
        del self._recording.printed[printed:]  # the function may have printed as it was tried
        if verdict is not Verdict.SAME:
            self._recording.add_review(Review(verdict, name, current_place(), reason))


_installed: list[WatchedCalls] = []
_wrapped: set[str] = set()


def _wrap(builtin: Builtin) -> None:
    name, call = builtin.name, builtin.call
    if name not in _wrapped and (name in SOLVERS or name in FACTORISATIONS):
        _wrapped.add(name)
        builtin.call = lambda nargout, *args: _installed[0].called(name, call, nargout, *args)
        builtin.one = partial(builtin.call, 1)


def _adopt(name: str, solving: Solving, x: Any, outputs: list[Value]) -> None:
    """The point is the other side's. The values there are the original's own."""
    there = solving.answer.task.values(np.ravel(x, order="F"))
    answers = [x, np.sum(there**2), there] if name.startswith("lsq") else [x, there]
    for place, answer in enumerate(answers[: len(outputs)]):
        shaped = np.reshape(answer, values.shape(outputs[place]), order="F")
        outputs[place] = _in_form_of(outputs[place], shaped)


def _is_doubles(value: Value) -> bool:
    return values.class_of(value) == "double" and values.count_of(value) > 0


def _in_form_of(ours: Value, theirs: Any) -> Value:
    """A diagonal matrix prints and multiplies in a way of its own."""
    if values.form_of(ours) is values.DIAGONAL:
        return diagonal_matrix(np.diag(theirs), *theirs.shape)
    return to_engine(theirs.item() if theirs.size == 1 else theirs)


def _described(name: str, solving: Solving, outputs: list[Value]) -> SolverCall:
    answer = solving.answer
    shown = list(map(plain, outputs))
    ending = answer.flag, solving.tolerance, solving.is_refined
    x = None if answer.x is None else np.array(answer.x)
    return SolverCall(name, x, answer.value, *ending, shown, answer.output)


def _altered(what: Altered, solver: str, place: int, value: Value) -> Value:
    answers, flag = SOLVERS[solver]
    if what is Altered.FLAGS:
        if place == flag and value > 0:
            return 2.0 if value == 1 else 1.0
        return value
    return value if place in answers or place == flag else _other(value)


def _other(value: Value) -> Value:
    if is_report(value):
        return values.Struct(Report({key: _other(x) for key, x in dict.items(value.fields)}))
    if values.is_text(value):
        return values.text("other words")
    if not _is_doubles(value) or type(value) is values.Sparse:
        return value
    numbers = entries(value)
    # A count goes down, since it may be used as a subscript.
    others = np.where(
        numbers % 1 != 0, 2 * numbers, np.where(numbers > 1, numbers - 1, numbers + 1)
    )
    return to_engine(others.item() if others.size == 1 else others)
