"""A function of one variable as a search sees it: counted, recorded, and never NaN."""

from collections.abc import Callable
from typing import Any, NamedTuple

from pyport.arithmetic import Arithmetic, Real
from pyport.arithmetic.checks import brief
from pyport.errors import LineSearchError
from pyport.matlab.callables import FunctionLike, as_callable

MAX_EVALS = 100_000
FAR = 1e100  # a search that gets this far has found nothing to stop it
UNBOUNDED = "the function is still falling, so it seems unbounded below"
OUT_OF_EVALS = "the search used up its max_evals"


class Sample(NamedTuple):
    x: Real
    value: Real
    slope: Real = None


class Probe:
    """A value that is not finite counts as +Inf, so that every search backs away from it."""

    def __init__(self, ar: Arithmetic, phi: Callable[[Real], Real], max_evals: int) -> None:
        self.ar = ar
        self.samples: list[Sample] = []
        self._phi = phi
        self._max_evals = max_evals

    def __call__(self, x: Real) -> Sample:
        if self.used_up:
            raise self.failure(OUT_OF_EVALS)
        value = self._phi(x)
        sample = Sample(x, value if self.ar.isfinite(value) else self.ar.inf)
        self.samples.append(sample)
        return sample

    @property
    def used_up(self) -> bool:
        return len(self.samples) >= self._max_evals

    def rounding(self, sample: Sample) -> Real:
        """The least change from this value that is surely more than rounding."""
        return 4 * self.ar.eps * abs(sample.value) if sample.value < self.ar.inf else 0

    def ties(self, sample: Sample, best: Sample) -> bool:
        return bool(abs(sample.value - best.value) <= self.rounding(best))

    def trace(self) -> Any:
        return self.ar.results([sample.x for sample in self.samples])

    def values(self) -> Any:
        return self.ar.results([sample.value for sample in self.samples])

    def failure_at_edge(self, x: Real) -> LineSearchError:
        return self.failure(
            f"the function falls until it stops being finite, at {brief(x)}: "
            "it is unbounded below, or least at the edge of its domain"
        )

    def failure(self, reason: str) -> LineSearchError:
        best = lowest(self.samples)
        return LineSearchError(
            f"{reason} (best point: x = {brief(best.x)}, value {brief(best.value)})",
            reason=reason,
            x=self.ar.result(best.x),
            fun=self.ar.result(best.value),
            nfev=len(self.samples),
        )


def checked(ar: Arithmetic, function: FunctionLike, name: str) -> Callable[[Real], Real]:
    """A user's function of one variable, in whatever form it was given."""
    return ar.scalar_function(as_callable(function, name), name)


def lowest(samples: list[Sample]) -> Sample:
    return min(samples, key=lambda sample: sample.value)
