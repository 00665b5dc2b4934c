"""Octave's answers to the cases of any function, and the grade of a reply to each."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from pyport.checking.answers.bounds import gaps, sizes
from pyport.checking.octave.rules import ABSOLUTE, RELATIVE
from pyport.checking.python.comparing import paired_parts
from pyport.conformance.functions.cases import FunctionCase
from pyport.conformance.functions.sensitivity import Sensitivity, plain_outputs
from pyport.conformance.octave.batches import Answer, Octave
from pyport.conformance.ports.calling import Reply
from pyport.conformance.ports.marking import Grade


class FunctionQuestion:
    def __init__(self, case: FunctionCase, answer: Answer, sensitivity: Sensitivity) -> None:
        self.case, self.answer, self._sensitivity = case, answer, sensitivity
        named = zip(case.call.outputs, plain_outputs(answer.outputs), strict=False)
        self._theirs = [None if name in case.timings else output for name, output in named]

    def judged(self, reply: Reply) -> tuple[Grade, list[str]]:
        """Its grade, and the first difference in each output."""
        if reply.outputs is None:
            return Grade.WRONG, [reply.problem]
        if not (beyond := self.differences(reply.outputs, RELATIVE, ABSOLUTE)):
            in_bits = self.differences(reply.outputs, 0, 0)
            return Grade.ROUNDING if in_bits else Grade.IDENTICAL, in_bits
        is_rounding = self._sensitivity.explains(reply.outputs, self._theirs)
        return Grade.ROUNDING if is_rounding else Grade.WRONG, beyond

    def differences(self, outputs: Sequence[Any], relative: float, absolute: float) -> list[str]:
        found = (
            next(_differences(name, ours, theirs, relative, absolute), None)
            for name, ours, theirs in zip(
                self.case.call.outputs, outputs, self._theirs, strict=True
            )
        )
        return [each for each in found if each]


def _differences(
    name: str, ours: Any, theirs: Any, relative: float, absolute: float
) -> Iterator[str]:
    if ours is None and theirs is not None:
        yield f"{name} is no number, array, text, list or dict"
    for what, a, b in paired_parts(name, theirs, ours):
        if isinstance(a, str):
            yield f"{what} {a}"
        elif (
            wrong := np.argwhere(np.atleast_1d(gaps(a, b) > absolute + relative * sizes(a)))
        ).size:
            place = f"({', '.join(str(i + 1) for i in wrong[0])})" if np.ndim(a) else ""
            mine, other = (
                repr(np.atleast_1d(x)[tuple(wrong[0])].item()).removesuffix(".0") for x in (b, a)
            )
            yield f"{what}{place} is {mine} in Python but {other} in Octave"


def questions_on(
    octave: Octave, cases: Sequence[FunctionCase], seconds: float
) -> list[FunctionQuestion]:
    """One for each case of one function. Octave must stay open while they are in use."""
    folders = [cases[0].file.parent]
    functions = {name: text for case in cases for name, text in case.functions.items()}

    def rerun(case: FunctionCase, seeds: range) -> list[Answer]:
        return list(octave.answers(list(map(case.for_octave, seeds)), seconds, folders, functions))

    answers = list(
        octave.answers([case.for_octave() for case in cases], seconds, folders, functions)
    )
    return [
        FunctionQuestion(case, answer, Sensitivity(partial(rerun, case)))
        for case, answer in zip(cases, answers, strict=True)
    ]
