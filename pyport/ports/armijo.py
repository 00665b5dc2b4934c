"""armijo.m: Armijo's step rule, from chapter 2 of Ma Changfeng's textbook."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

from pyport.arithmetic import Arithmetic, Real, arithmetic
from pyport.arithmetic.checks import between, brief, whole_number
from pyport.arithmetic.ordered import dot
from pyport.errors import ArgumentError, warn
from pyport.history import Recorded
from pyport.matlab.callables import FunctionLike, as_callable, with_gradient
from pyport.ports.trouble import as_in_matlab, failure

if TYPE_CHECKING:
    from numpy.typing import NDArray


class _ArmijoFields(NamedTuple):
    mk: int
    alpha: Real
    newxk: NDArray[Any]
    fk: Real
    newfk: Real


class ArmijoResult(_ArmijoFields, Recorded):
    """What `armijo` returns with ``full_output=True``."""


@overload
def armijo(
    xk: Any,
    dk: Any,
    fun: FunctionLike | None = None,
    gfun: FunctionLike | None = None,
    *,
    full_output: Literal[False] = False,
    **options: Any,
) -> int: ...


@overload
def armijo(
    xk: Any,
    dk: Any,
    fun: FunctionLike | None = None,
    gfun: FunctionLike | None = None,
    *,
    full_output: Literal[True],
    **options: Any,
) -> ArmijoResult: ...


def armijo(  # type: ignore[misc]
    xk: Any,
    dk: Any,
    fun: FunctionLike | None = None,
    gfun: FunctionLike | None = None,
    *,
    beta: Any = 0.5,
    sigma: Any = 0.2,
    mmax: int = 20,
    full_output: bool = False,
    digits: int | None = None,
) -> int | ArmijoResult:
    """The least m in 0..mmax for which the step beta**m satisfies Armijo's rule::

        fun(xk + beta**m * dk) <= fun(xk) + sigma * beta**m * gfun(xk) @ dk

    Parameters
    ----------
    xk, dk : vector
        The point and the direction.
    fun, gfun : callable, str or SymPy expression, optional
        The objective and its gradient; by default fun.m and gfun.m in the current folder. An
        expression's gradient is derived from it.
    beta, sigma : real
        Both strictly between 0 and 1.
    mmax : int
        The last m to try.
    full_output : bool
        Return also the four values that the original displays.
    digits : int, optional
        Significant digits. None means doubles, with the same bits as Octave.

    Returns
    -------
    mk : int
        With ``full_output``, the named tuple (mk, alpha, newxk, fk, newfk).

    Raises
    ------
    LineSearchError
        Where no m passes, so that the original stops with an error.

    Warns
    -----
    LineSearchWarning
        If a step passes although dk is not downhill, or without lowering fun to a finite value.

    Examples
    --------
    >>> armijo([1, 1], [-8, -8], lambda x: x @ x, lambda x: 2 * x)
    3
    """
    with arithmetic(digits) as ar, as_in_matlab(ar):
        xk, dk = ar.vector(xk, "xk"), ar.vector(dk, "dk")
        if len(xk) != len(dk):
            raise ArgumentError(f"dk must have the length of xk, {len(xk)}, not {len(dk)}")
        beta, sigma = between(ar, beta, "beta", 0, 1), between(ar, sigma, "sigma", 0, 1)
        mmax = whole_number(mmax, "mmax")
        fun, gfun = with_gradient(fun, "fun", gfun, "gfun")
        objective = ar.objective(as_callable(fun, "fun"), "fun")
        gradient = ar.gradient(as_callable(gfun, "gfun"), "gfun")

        fk, g = objective(xk), gradient(xk)
        slope = dot(g, dk)
        trials = []
        for mk in range(mmax + 1):
            alpha = beta**mk
            newxk = [x + alpha * d for x, d in zip(xk, dk, strict=True)]
            newfk = objective(newxk)
            scale = sigma * alpha  # it multiplies the gradient before the dot product
            bound = fk + dot([scale * entry for entry in g], dk)
            trials.append((alpha, newfk, bound))
            if newfk <= bound:
                break
        else:
            cause = f"armijo found no step for m in 0..{mmax}: {_obstacle(ar, fk, newfk, slope)}"
            raise failure(ar, cause, m=mmax, alpha=alpha, fk=fk, newfk=newfk, slope=slope)

        if not (slope < 0 and newfk < fk and ar.isfinite(fk) and ar.isfinite(newfk)):
            warn(f"armijo: m = {mk} passes, but is suspect: {_obstacle(ar, fk, newfk, slope)}")
        if not full_output:
            return mk
        alphas, values, bounds = ar.results(trials).T
        return ArmijoResult(
            mk, ar.result(alpha), ar.results(newxk), ar.result(fk), ar.result(newfk)
        )._having(xk=ar.results(xk), alpha=alphas, f=values, bound=bounds)


def _obstacle(ar: Arithmetic, fk: Real, newfk: Real, slope: Real) -> str:
    if not (ar.isfinite(fk) and ar.isfinite(slope)):
        return f"fun or gfun is NaN or Inf at xk (fun is {brief(fk)}, the slope {brief(slope)})"
    if slope >= 0:
        kind = "an uphill" if slope > 0 else "a level"
        return f"dk is {kind} direction, not one of descent (gfun(xk)'*dk = {brief(slope)})"
    if not ar.isfinite(newfk):
        return f"fun is {brief(newfk)} at the last step tried"
    return (
        "fun does not fall as its slope promises, so gfun may not be the gradient of fun, or dk "
        "is too long for mmax, or the fall is lost in rounding"
    )
