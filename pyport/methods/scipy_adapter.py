"""The descent methods, in the form that ``scipy.optimize.minimize`` takes as its ``method``."""

from collections.abc import Callable
from functools import partial
from inspect import signature
from typing import Any

from pyport.errors import ArgumentError, PyportWarning, warn
from pyport.methods.minimizing import minimize
from pyport.methods.ray import Search

_OPTIONS = {"tol": "tol", "gtol": "tol", "maxiter": "max_iter"} | {
    name: name for name in ("max_iter", "search", "digits", "trace")
}


def scipy_method(method: str = "bfgs", search: Search | None = None) -> Callable[..., Any]:
    """A ``method=`` for ``scipy.optimize.minimize``, which then runs `minimize`.

    SciPy's ``args``, ``jac``, ``tol`` and ``callback`` are passed on, and so are the options
    ``gtol``, ``maxiter``, ``digits`` and ``trace``. Bounds and constraints are refused.
    """
    return partial(_run, {"method": method, "search": search})


def _run(
    settings: dict[str, Any],
    fun: Callable[..., Any],
    x0: Any,
    args: tuple[Any, ...] = (),
    jac: Callable[..., Any] | None = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> Any:
    from scipy.optimize import OptimizeResult  # SciPy is the caller, so it is there

    if bounds is not None or constraints:
        raise ArgumentError("pyport's methods cannot keep to bounds or constraints")
    given = {name: value for name, value in options.items() if value is not None}
    # SciPy asks that a method put up with arguments it does not know.
    if unused := [name for name in given if name not in _OPTIONS and given[name] is not False]:
        warn(f"pyport's methods do not use {', '.join(unused)}", PyportWarning)
    settings = settings | {ours: given[name] for name, ours in _OPTIONS.items() if name in given}

    def value(x: Any) -> Any:
        return fun(x, *args)

    def report(x: Any) -> None:
        assert callback is not None
        if _wants_result(callback):
            callback(intermediate_result=OptimizeResult(x=x, fun=value(x)))
        else:
            callback(x)

    gfun = None if jac is None else lambda x: jac(x, *args)
    result = minimize(value, x0, gfun, callback=callback and report, **settings)
    return OptimizeResult(result._asdict(), status=0 if result.success else 1)


def _wants_result(callback: Callable[..., Any]) -> bool:
    try:
        return set(signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # some built-ins, such as print, have no signature
        return False
