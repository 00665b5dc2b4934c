"""backSearch.m: steepest descent with backtracking, from the course report."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from pyport.arithmetic import Real, arithmetic
from pyport.arithmetic.checks import brief
from pyport.arithmetic.ordered import total
from pyport.errors import warn
from pyport.history import Recorded
from pyport.matlab.callables import FunctionLike
from pyport.ports.step import OVERFLOW, Backtracking, Step
from pyport.ports.trouble import as_in_matlab, failure

if TYPE_CHECKING:
    from numpy.typing import NDArray

_CLEAR_FALL = 1.01  # by less than this factor, the gradient may only be drifting with rounding


class _BackSearchFields(NamedTuple):
    xProcess: NDArray[Any]
    xSolved: NDArray[Any]
    count: int  # type: ignore[assignment]  # the original's name hides tuple.count


class BackSearchResult(_BackSearchFields, Recorded):
    """What `backSearch` returns."""


def backSearch(
    x: Any,
    a: Any,
    b: Any,
    e: Any,
    f: FunctionLike | None = None,
    gf: FunctionLike | None = None,
    *,
    digits: int | None = 30,
    max_iter: int | None = None,
) -> BackSearchResult:
    """Minimise f by steepest descent: repeat `step` until the gradient's 1-norm is at most e.

    Parameters
    ----------
    x : vector
        The start.
    a : real
        The share of the fall that the slope promises which a step must achieve.
    b : real
        The factor that shortens a step, strictly between 0 and 1.
    e : real
        The tolerance.
    f, gf : callable, str or SymPy expression, optional
        The objective and its gradient; by default f.m and gf.m in the current folder. An
        expression's gradient is derived from it.
    digits : int or None
        Significant digits: 30, as in the original. None means doubles, with the same bits as
        Octave.
    max_iter : int, optional
        The most steps: by default 200,000 in doubles and 30,000 otherwise, and fewer for more
        than 10 variables. Raising it also allows more evaluations of f without progress.

    Returns
    -------
    xProcess : ndarray, n x (count + 1)
        The points visited, as columns, the start first.
    xSolved : ndarray
        The last of them.
    count : int
        The number of steps.

    Raises
    ------
    LineSearchError
        Where the original would never stop: a tolerance that cannot be met, a wrong gradient or
        an unbounded function.

    Warns
    -----
    LineSearchWarning
        If NaN or Inf ended either loop.

    Examples
    --------
    >>> backSearch([1, 2], 0.25, 0.3, 1e-3, lambda x: x @ x, lambda x: 2 * x).count
    10
    """
    with arithmetic(digits) as ar, as_in_matlab(ar):
        x = ar.array(ar.vector(x, "x"))
        e = ar.number(e, "e", finite=False)
        search = Backtracking(ar, len(x), a, b, f, gf, max_iter)

        path = [x]
        fx, g = search.f(x), search.gf(x)
        size = total(map(abs, g))
        values, sizes = [fx], [size]
        watch = _Watch(search, e, fx, size)
        finite = ar.isfinite(fx)
        while size > e:
            if cause := watch.obstacle(len(path) - 1, fx, size):
                raise failure(ar, f"backSearch {cause}", count=len(path) - 1, x=x, f=fx, g=g)
            taken = search.step(x, fx, g)
            x, fx = taken.x, taken.f
            path.append(x)
            g = search.gf(x)
            size = total(map(abs, g))
            values.append(fx)
            sizes.append(size)
            watch.note(taken, size)
            finite = finite and taken.finite

        if size != size:
            warn(f"backSearch: gf gave NaN at x = {brief(x)}, which ended it as if at a minimum")
        elif not finite:
            warn("backSearch: f or gf gave NaN or Inf on the way, so xSolved may be no minimum")
        found = BackSearchResult(ar.results(path).T, ar.results(x), len(path) - 1)
        return found._having(f=ar.results(values), gradient=ar.results(sizes))


class _Watch:
    """Tells when the original would go on for ever, and why."""

    def __init__(self, search: Backtracking, e: Real, fx: Real, size: Real) -> None:
        self.search, self.e = search, e
        self.first_size = self.lowest_size = size
        self.lowest_f = fx
        self.idle_steps = self.idle_trials = 0
        self.landmark: list[Real] = []
        self.stuck = False

    def note(self, taken: Step, size: Real) -> None:
        # Near a minimum f is flat to rounding while the gradient still falls, so either counts.
        if taken.f < self.lowest_f:
            self.lowest_f = taken.f
        elif size * _CLEAR_FALL < self.lowest_size:
            self.lowest_size = size
        else:
            self._note_idle(taken)
            return
        self.idle_steps = self.idle_trials = 0

    def _note_idle(self, taken: Step) -> None:
        self.idle_steps += 1
        self.idle_trials += taken.trials
        point = taken.x.tolist()
        self.stuck = point == self.landmark or self.idle_trials > self.search.patience
        if self.idle_steps.bit_count() == 1:  # Brent's way to meet a cycle of any length
            self.landmark = point

    def obstacle(self, count: int, fx: Real, size: Real) -> str | None:
        search, ar = self.search, self.search.ar
        if not self.stuck and count < search.max_iter:
            return None
        unmet = f"e = {brief(self.e)} (the gradient's 1-norm is {brief(size)})"
        if not self.stuck:
            cause = "raise max_iter, or loosen that tolerance"
            if size > self.first_size / 100:
                cause = "f may be unbounded below; if it is not, raise max_iter"
            return f"has not met {unmet} in max_iter = {search.max_iter} steps: {cause}"
        if not ar.isfinite(size * size) or abs(fx) == ar.inf:
            cause = OVERFLOW
        elif fx != fx:
            cause = "f is NaN"
        elif size * size <= ar.sqrt(ar.eps) * max(1, abs(fx)):
            cause = "that tolerance is lost in rounding; loosen it, or ask for more digits"
        else:
            cause = search.why_no_descent()
        return f"has stopped making progress, and cannot meet {unmet}: {cause}"
