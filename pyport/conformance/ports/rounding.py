"""Whether rounding alone can explain a difference between two runs of one case.

Where two probes tie on paper, the last bit decides which is kept, and every later row differs.
So the port is run many times with its function's last bits disturbed. What moves in those runs
may differ between any two faithful versions; what stays, may not.
"""

import math
import warnings
from collections.abc import Callable, Sequence
from random import Random
from typing import Any, TypeAlias

import numpy as np

from pyport.checking.octave.rules import ABSOLUTE, RELATIVE
from pyport.checking.octave.values import Value, to_python
from pyport.conformance.octave.batches import Answer
from pyport.conformance.ports.problems import Formula
from pyport.conformance.ports.programs import Case
from pyport.errors import LineSearchError, LineSearchWarning

Outputs: TypeAlias = Sequence[Any] | None  # None for a run that stopped with an error

_RUNS = (40, 240)
_ULPS, _MARGIN = 4, 10
_COUNTS = ("k", "mk", "count")


class Leeway:
    """How far rounding can move one case's outputs. It is measured on first use."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._runs: list[Outputs] = []

    def explains(self, ours: Outputs, theirs: Outputs) -> bool:
        # Most cases are settled by a few runs. One that moves may have rarer outcomes too.
        for count in _RUNS:
            self._runs += map(self._run, range(len(self._runs), count))
            first, *others = runs = self._runs[:count]
            if self._covers(runs, ours, theirs):
                # A difference with the same numbers in it is one of shape, not of rounding.
                return not self._covers([ours], ours, theirs)
            if all(self._covers([first], first, other) for other in others):
                return False
        return False

    def _covers(self, runs: list[Outputs], ours: Outputs, theirs: Outputs) -> bool:
        """Whether two results are no further apart than these runs are."""
        returned = [run for run in runs if run is not None]
        if ours is None or theirs is None or not returned:
            return {ours is None, theirs is None} <= {run is None for run in runs}
        for i, name in enumerate(self._case.program.outputs):
            first, second, *seen = (_flat(name, run[i]) for run in (ours, theirs, *returned))
            sizes = [len(numbers) for numbers in seen]
            if not is_among([len(first), len(second)], sizes):
                return False
            if name in _COUNTS and not is_among([*first, *second], np.concatenate(seen)):
                return False
            shared = min(len(first), len(second), *sizes)
            spread = np.ptp([numbers[:shared] for numbers in seen], axis=0)
            allowed = ABSOLUTE + RELATIVE * abs(second[:shared]) + _MARGIN * spread
            if not all(abs(first[:shared] - second[:shared]) <= allowed):
                return False
        return True

    def _run(self, seed: int) -> Outputs:
        arguments = [
            _disturbed(item.function(), seed) if isinstance(item, Formula) else item
            for item in self._case.arguments
        ]
        try:
            with warnings.catch_warnings(action="ignore", category=LineSearchWarning):
                return list(self._case.program.port(*arguments, digits=None).values())
        except LineSearchError:
            return None


def numbers_in(answer: Answer) -> Outputs:
    """Octave's outputs as arrays. One that is no numbers becomes NaN, which nothing explains."""

    def numbers(value: Value) -> Any:
        try:
            return np.asarray(to_python(value)).astype(float, casting="safe")
        except (TypeError, ValueError):
            return np.array(math.nan)

    return None if answer.error is not None else list(map(numbers, answer.outputs))


def _flat(name: str, output: Any) -> Any:
    """Its numbers in the order in which the run made them."""
    return np.ravel(np.asarray(output, dtype=float), order="F" if name == "xProcess" else "C")


def is_among(counts: Sequence[float], seen: Any) -> bool:
    """Counts that scatter widely can also fall a little outside those that were seen."""
    slack = np.ptp(seen) if len(set(seen)) > 2 else 0
    return all(min(seen) - slack <= count <= max(seen) + slack for count in counts)


def _disturbed(function: Callable[[Any], Any], seed: int) -> Callable[[Any], Any]:
    """The function with a few ulps of error in its value and, for odd seeds, its argument.

    The error is the same at each visit to a point.
    """

    def call(x: Any) -> Any:
        random = Random(hash((seed, *np.ravel(x).tolist())))

        def shaken(numbers: Any) -> Any:
            if not isinstance(numbers, float):
                return [shaken(float(number)) for number in numbers]
            # A number that ends in many zero bits was not rounded: an exact tie must stay one.
            if not math.isfinite(numbers) or numbers / math.ulp(numbers) % 2**20 == 0:
                return numbers
            return numbers + random.randint(-_ULPS, _ULPS) * math.ulp(numbers)

        return shaken(function(shaken(x) if seed % 2 else np.asarray(x).tolist()))

    return call
