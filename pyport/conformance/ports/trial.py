"""One case, judged: the .m file's answer, the port in doubles, and the port at 30 digits."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import mpmath
import numpy as np

from pyport.checking.octave.comparison import Comparison
from pyport.checking.octave.values import from_python
from pyport.conformance.octave.batches import Answer
from pyport.conformance.ports.problems import Formula
from pyport.conformance.ports.programs import Case
from pyport.conformance.ports.rounding import Leeway, numbers_in
from pyport.errors import LineSearchError, LineSearchWarning

DIGITS = 30
LEAST_AGREEMENT = 4  # digits; rounding alone leaves more, on the same branches
_MOST_AGREEMENT = 16


@dataclass(frozen=True)
class Trial:
    case: Case
    worst_ulps: float
    differences: list[str]  # from Octave: the first in each output
    agreement: int | None  # digits shared with the 30-digit run; None on other branches
    parted: bool = False  # from Octave, at a comparison that rounding decides

    @property
    def identical(self) -> bool:
        return not self.differences and self.worst_ulps == 0 and not self.parted

    @property
    def failures(self) -> list[str]:
        if self.differences or self.agreement is None or self.agreement >= LEAST_AGREEMENT:
            return self.differences
        return [
            f"{self.case.program.answer} has only {self.agreement} digits in common with the "
            f"{DIGITS}-digit run, which took the same branches"
        ]


class _Run:
    """The port's outputs or error, and a trace that shows which branches it took."""

    def __init__(self, case: Case, digits: int | None) -> None:
        self.outputs: dict[str, Any] = {}
        self.error: str | None = None
        self.trace: list[tuple[int, int]] = []
        self._points: list[Any] = []
        arguments = [
            self._traced(item.function(mpmath if digits else math), place)
            if isinstance(item, Formula)
            else item
            for place, item in enumerate(case.arguments)
        ]
        try:
            with warnings.catch_warnings(action="ignore", category=LineSearchWarning):
                self.outputs = case.program.port(*arguments, digits=digits)
        except LineSearchError as error:
            self.error = str(error)
        # Picking the answer from among the points is a branch too.
        if self._points and (answer := self.outputs.get(case.program.answer)) in self._points:
            self.trace.append((-1, self._points.index(answer)))

    def _traced(self, function: Callable[[Any], Any], place: int) -> Callable[[Any], Any]:
        """Note which function is called and, along a line, to which side of the last point."""

        def call(x: Any) -> Any:
            side = 0
            if not isinstance(x, np.ndarray):
                last = self._points[-1] if self._points else x
                side = int(x > last) - int(x < last)
                self._points.append(x)
            self.trace.append((place, side))
            return function(x)

        return call


def judge(case: Case, answer: Answer, exact: bool) -> Trial:
    doubles = _Run(case, None)
    differences = [] if (ending := _unlike_ending(doubles, answer)) is None else [ending]
    worst: float = 0
    for (name, ours), theirs in zip(doubles.outputs.items(), answer.outputs, strict=False):
        comparison = Comparison(exact)
        comparison.add(name, from_python(ours), theirs)
        worst = max(worst, comparison.worst_ulps)
        differences += filter(None, [comparison.difference])
    if differences and not (exact or answer.lost):
        # Another C library or BLAS rounds otherwise, and that may decide a comparison.
        own = None if doubles.error else list(doubles.outputs.values())
        if Leeway(case).explains(own, numbers_in(answer)):
            return Trial(case, 0, [], None, parted=True)
    return Trial(case, worst, differences, _agreement(doubles, _Run(case, DIGITS), case))


def _unlike_ending(doubles: _Run, answer: Answer) -> str | None:
    """It is a match for both to stop with an error: armijo does where no step passes."""
    if answer.lost:
        return answer.error
    if answer.error is not None and doubles.error is None:
        return f"the port returns, but Octave stops with: {answer.error}"
    if answer.error is None and doubles.error is not None:
        return f"Octave returns, but the port stops with: {doubles.error}"
    return None


def _agreement(doubles: _Run, precise: _Run, case: Case) -> int | None:
    """Digits in common; for an answer below 1, decimal places."""
    if doubles.trace != precise.trace or (doubles.error is None) != (precise.error is None):
        return None
    if doubles.error is not None:
        return _MOST_AGREEMENT
    ours, truth = (
        np.ravel(run.outputs[case.program.answer]).tolist() for run in (doubles, precise)
    )
    error = max(abs(x - y) for x, y in zip(truth, ours, strict=True)) / max(1, *map(abs, truth))
    if not error < 1:
        return 0
    return min(_MOST_AGREEMENT, int(-math.log10(error))) if error else _MOST_AGREEMENT
