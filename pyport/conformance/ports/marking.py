"""``pyport conform --python``: people's own ports, compared with Octave's answers."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from pyport.checking.octave.comparison import Comparison
from pyport.checking.octave.values import from_python, to_python
from pyport.conformance.octave.batches import Answer
from pyport.conformance.ports import in_child
from pyport.conformance.ports.calling import Reply
from pyport.conformance.ports.programs import Case
from pyport.conformance.ports.rounding import Leeway, numbers_in
from pyport.conformance.ports.submission import Submission
from pyport.conformance.ports.survey import LOSSES_IN_A_ROW
from pyport.errors import PyportError
from pyport.worker import Worker

_START_SECONDS = 120
_LEAST_LOAD_SECONDS = 20  # importing matplotlib or SciPy takes a while


class Grade(IntEnum):
    IDENTICAL = 0
    ROUNDING = 1
    WRONG = 2

    def __str__(self) -> str:
        return ("bit-identical", "the same but for rounding", "wrong")[self]


class Question(NamedTuple):
    case: Case
    answer: Answer
    leeway: Leeway

    def judged(self, reply: Reply) -> tuple[Grade, list[str]]:
        return judged(self, reply)


class AnyQuestion(Protocol):
    """For one of the four ports, or for any other function."""

    @property
    def case(self) -> Any: ...

    def judged(self, reply: Reply) -> tuple[Grade, list[str]]: ...


@dataclass
class Mark:
    """One port's grade, with the evidence from the first case that earned it."""

    grade: Grade = Grade.IDENTICAL
    counts: Counter[Grade] = field(default_factory=Counter)
    case: Any = None
    differences: list[str] = field(default_factory=list)
    call: str = ""
    notes: list[str] = field(default_factory=list)


def marks(
    submission: Submission, questions: Mapping[str, Sequence[AnyQuestion]], seconds: float
) -> Iterator[tuple[str, Mark]]:
    with closing(_Child(seconds)) as child:
        for name, (file, *rivals) in submission.files.items():
            if name not in questions:
                continue
            if rivals:
                problem = f"both {file} and {rivals[0]} define it: give one of them as the PATH"
                yield name, Mark(Grade.WRONG, differences=[problem])
            else:
                yield name, _mark(child, file, questions[name])


def judged(question: Question, reply: Reply) -> tuple[Grade, list[str]]:
    """One case's grade, and the first difference in each output."""
    _, answer, leeway = question
    theirs = numbers_in(answer)
    if reply.outputs is None or theirs is None:
        if reply.stopped and theirs is None:
            return Grade.IDENTICAL, []
        problem = reply.problem or f"it returns, but Octave stops with: {answer.error}"
        excusable = reply.stopped or reply.outputs is not None
        excused = excusable and leeway.explains(reply.outputs, theirs)
        return Grade.ROUNDING if excused else Grade.WRONG, [problem]
    in_bits, beyond = (
        list(_differences(question, reply.outputs, exact)) for exact in (True, False)
    )
    if not beyond:
        return Grade.ROUNDING if in_bits else Grade.IDENTICAL, in_bits
    return Grade.ROUNDING if leeway.explains(reply.outputs, theirs) else Grade.WRONG, beyond


def _differences(question: Question, outputs: Sequence[Any], exact: bool) -> Iterator[str]:
    names, values = question.case.program.outputs, question.answer.outputs
    for name, ours, theirs in zip(names, outputs, values, strict=True):
        shape = np.shape(to_python(theirs))
        if ours.size in ours.shape and (not shape or 1 in shape):  # a row will do for a column
            ours = ours.ravel()
        elif ours.shape != shape and ours.shape[::-1] == shape:
            yield f"{name} is transposed: it is {shape[0]}x{shape[1]} in Octave"
            continue
        comparison = Comparison(exact)
        comparison.add(name, from_python(ours), theirs)
        yield from filter(None, [comparison.difference])


class _LostError(Exception):
    """The child hung or died."""


class _Child:
    """A process for one submission. It starts on first use, and again after each loss."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._worker: Worker | None = None

    def close(self) -> None:
        worker, self._worker = self._worker, None
        if worker is not None:
            worker.close()

    def load(self, file: Path, name: str) -> tuple[bool, str]:
        if self._worker is None:
            self._worker = Worker()
            self.ask(in_child.ready, seconds=_START_SECONDS)
        return self.ask(in_child.load, file, name, seconds=max(self._seconds, _LEAST_LOAD_SECONDS))

    def ask(self, function: Callable[..., Any], *args: Any, seconds: float = 0) -> Any:
        assert self._worker is not None
        seconds = seconds or self._seconds
        self._worker.submit(function, *args)
        try:
            return self._worker.reply(seconds)
        except TimeoutError:
            self.close()
            raise _LostError(f"it was still running after {seconds:g} s") from None
        except PyportError:
            self.close()
            raise _LostError("it ended or crashed Python") from None


def _mark(child: _Child, shown: Path, questions: Sequence[AnyQuestion]) -> Mark:
    mark, losses, file = Mark(), 0, shown.absolute()
    for done, question in enumerate(questions):
        case = question.case
        if losses == LOSSES_IN_A_ROW:
            mark.notes.append(
                f"It hung or crashed {losses} times in a row, "
                f"so the last {len(questions) - done} cases were not run."
            )
            break
        if losses or not done:
            try:
                loaded, problem = child.load(file, case.name)
            except _LostError as loss:
                loaded, problem = False, str(loss)
            if not loaded:
                return Mark(Grade.WRONG, differences=[f"{shown.name} does not load: {problem}"])
            if problem and not done:
                mark.notes.append(f"Loading {shown.name} ended early, with {problem}.")
        call = ""
        try:
            call = child.ask(in_child.reproduction, file, shown, case)
            reply, losses = child.ask(in_child.run, file, case), 0
        except _LostError as loss:
            reply, losses = Reply(problem=str(loss)), losses + 1
        grade, differences = question.judged(reply)
        mark.counts[grade] += 1
        if grade > mark.grade:
            mark.grade, mark.case, mark.differences, mark.call = grade, case, differences, call
    return mark
