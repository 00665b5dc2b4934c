"""step.m: one step of steepest descent with backtracking, from the course report."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import tee
from typing import TYPE_CHECKING, Any, NamedTuple

from pyport.arithmetic import Arithmetic, Real, arithmetic
from pyport.arithmetic.checks import between, brief, whole_number
from pyport.arithmetic.ordered import dot
from pyport.errors import warn
from pyport.matlab.callables import FunctionLike, as_callable, with_gradient
from pyport.ports.trouble import as_in_matlab, failure

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Each is a few seconds' work on a small problem. Long vectors get fewer, down to the least.
_CAP_IN_DOUBLES, _CAP_AT_DIGITS, _LEAST_CAP, _SMALL = 200_000, 30_000, 10_000, 10
# mpmath never overflows, and would work for ever on exp() of a point much further out.
_LARGEST_SQUARED_GRADIENT = "1e10000"

OVERFLOW = "the numbers have overflowed, so f is unbounded below, or the start is too far out"


def step(
    x: Any,
    a: Any,
    b: Any,
    f: FunctionLike | None = None,
    gf: FunctionLike | None = None,
    *,
    digits: int | None = 30,
    max_iter: int | None = None,
) -> NDArray[Any]:
    """Go from x along -g, where g = gf(x), by the first t of 1, b, b**2, ... with::

        f(x - t * g) <= f(x) - a * t * g @ g

    The arguments are those of `backSearch`; a ``max_iter`` above 10,000 caps the trials of t.

    Returns
    -------
    xUpdated : ndarray

    Raises
    ------
    LineSearchError
        Where no t passes, so that the original would never stop.

    Warns
    -----
    LineSearchWarning
        If NaN or Inf let the step pass, or it does not lower f.

    Examples
    --------
    >>> step([1, 2], 0.25, 0.3, lambda x: x @ x, lambda x: 2 * x, digits=5)
    array([0.40000, 0.80000], dtype=object)
    """
    with arithmetic(digits) as ar, as_in_matlab(ar):
        x = ar.array(ar.vector(x, "x"))
        search = Backtracking(ar, len(x), a, b, f, gf, max_iter)
        fx, g = search.f(x), search.gf(x)
        taken = search.step(x, fx, g)
        if not taken.finite:
            warn("step: f or gf gave NaN or Inf, which ended the backtracking as if it had passed")
        elif taken.f >= fx and any(g):
            warn(
                "step: it did not lower f, so gf may not be the gradient of f, or x is a minimum "
                "already, as far as rounding can tell"
            )
        return ar.results(taken.x)


class Step(NamedTuple):
    x: NDArray[Any]
    f: Real
    trials: int
    finite: bool  # whether the test that it passed compared two finite numbers


class Backtracking:
    """The checked arguments of step.m, and its loop."""

    def __init__(
        self,
        ar: Arithmetic,
        length: int,
        a: Any,
        b: Any,
        f: FunctionLike | None,
        gf: FunctionLike | None,
        max_iter: int | None,
    ) -> None:
        self.ar = ar
        self.a, b = ar.number(a, "a"), between(ar, b, "b", 0, 1)
        f, gf = with_gradient(f, "f", gf, "gf")
        self.f = ar.objective(as_callable(f, "f"), "f")
        self.gf = ar.gradient(as_callable(gf, "gf"), "gf")
        cap = _CAP_IN_DOUBLES if ar.digits is None else _CAP_AT_DIGITS
        cap = max(cap * _SMALL // max(length, _SMALL), _LEAST_CAP)
        self.max_iter = cap if max_iter is None else whole_number(max_iter, "max_iter")
        # A small max_iter is meant for the steps, and must not cut an ordinary backtracking short.
        self._lengths = _lengths(ar, self.a, b, max(self.max_iter, _LEAST_CAP))
        self.patience = max(self.max_iter // 4, _LEAST_CAP)  # trials in a row with no progress
        self._largest = ar.convert(_LARGEST_SQUARED_GRADIENT)

    def step(self, x: NDArray[Any], fx: Real, g: list[Real]) -> Step:
        ar, f = self.ar, self.f
        d = -ar.array(g)
        gg = dot(g, g)
        if gg > self._largest:
            raise failure(ar, f"no step can be taken: {OVERFLOW}", x=x, f=fx, g=g)
        self._lengths, lengths = tee(self._lengths)  # every step tries the same values of t
        for trials, (t, a_t) in enumerate(lengths, 1):
            trial = x + d * t
            value, bound = f(trial), fx - a_t * gg
            if not value > bound:  # so a NaN passes, as in the original
                return Step(trial, value, trials, ar.isfinite(value) and ar.isfinite(bound))
        t = t.item()
        cause = OVERFLOW if not ar.isfinite(gg) else self.why_no_descent()
        if t > ar.eps:
            cause = "b is so near 1 that t has hardly shrunk; lower b, or raise max_iter"
        raise failure(ar, f"no step passed in {trials} trials: {cause}", x=x, f=fx, g=g, t=t)

    def why_no_descent(self) -> str:
        if not 0 < self.a < 1:
            return f"a = {brief(self.a)} should lie strictly between 0 and 1"
        return "gf may not be the gradient of f, or f has a kink or a jump here"


def _lengths(ar: Arithmetic, a: Real, b: Real, most: int) -> Iterator[tuple[NDArray[Any], Real]]:
    """Each t, with a * t, until it shrinks no more. NumPy is quicker with t as an array."""
    t = ar.convert(1)
    for _ in range(most):
        yield ar.array(t), a * t
        t, last = t * b, t
        if t == last:
            return
