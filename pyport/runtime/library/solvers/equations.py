"""Equations and curve fitting"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.library.solvers.arguments import positional, results
from pyport.runtime.library.solvers.minimizers import with_derivative
from pyport.runtime.registry import builtin
from pyport.runtime.solvers import usage
from pyport.runtime.solvers.answers import INFEASIBLE, SOLVED, concluded, multipliers
from pyport.runtime.solvers.arrays import finite, is_given, reals, shaped
from pyport.runtime.solvers.constraints import polyhedron
from pyport.runtime.solvers.functions import UserFunction, start
from pyport.runtime.solvers.options import Options
from pyport.runtime.solvers.scalar import zero
from pyport.runtime.solvers.squares import Squares
from pyport.runtime.sparse.storage import as_sparse
from pyport.runtime.storage import stored
from pyport.runtime.values import Struct, Value


@builtin()
def fzero(*args: Value, nargout: int = 1) -> Any:
    fun, x0, settings, *extra = positional("fzero", args, "objective x0 options", 2)
    options = Options("fzero", settings)
    points = start("fzero", x0)[0].tolist()
    if len(points) > 2:
        raise MatlabError("fzero: x0 must be a point or an interval")
    f = UserFunction("fzero", fun, (1, 1), extra)
    answer = zero(f, points, options)
    answer.task = usage.Task(f.number, interval=sorted(points) if len(points) == 2 else ())
    ending = concluded(answer, options, max(4 * options.number("StepTolerance", 0), 1e-12))
    return results(nargout, answer.x, answer.value, *ending)


@builtin()
def fsolve(*args: Value, nargout: int = 1) -> Any:
    fun, x0, settings, *extra = positional("fsolve", args, "objective x0 options", 2)
    options = Options("fsolve", settings)
    x, size = start("fsolve", x0)
    f = with_derivative(fun, size, extra, options)
    method = Squares(f, x, polyhedron("fsolve", len(x)), options)
    answer = method.solve()
    answer.task = usage.Task(method.residual)
    values = f.results(answer.x)[0]
    if nargout > 4:
        usage.refined()
    # Least squares also ends at a minimum that is no root.
    allowed = max(options.number("FunctionTolerance", 1e-6), 1e-20) ** 0.5
    if answer.flag > 0 and np.linalg.norm(answer.value) <= allowed:
        answer.flag, answer.message = SOLVED, "Equation solved."
    elif answer.flag > 0:
        answer.flag, answer.message = INFEASIBLE, "No solution found: this point is not a root."
    ending = concluded(answer, options, 1e-5)
    return results(
        nargout, shaped(answer.x, size), values, *ending, lambda: method.jacobian(answer.x)
    )


def _fit(solver: str, nargout: int, given: Sequence[Value], xdata: Value, ydata: Value) -> Any:
    fun, x0, lb, ub, settings, *extra = given
    if extra and type(settings) is not Struct and any(map(is_given, (settings, *extra[2:]))):
        raise UnsupportedError(f"{solver} with constraints other than bounds is not supported")
    options = Options(solver, settings)
    x, size = start(solver, x0)
    f = with_derivative(fun, size, extra if xdata is None else [xdata, *extra], options)
    box = polyhedron(solver, len(x), None, None, None, None, lb, ub)
    data: Any = 0.0
    if ydata is not None and not box.is_contradictory:
        data = finite(reals(ydata, f"{solver}: ydata"), f"{solver}: ydata")
        if f.results(np.clip(x, box.lower, box.upper))[0].shape != data.shape:
            raise MatlabError(f"{solver}: the function's value and ydata differ in size")
    method = Squares(f, x, box, options, np.ravel(data, "F"))
    answer = method.solve()
    answer.task = usage.Task(method.residual, box)
    if nargout > 5:
        usage.refined()
    is_run = answer.value is not None
    return results(
        nargout,
        shaped(answer.x, size),
        answer.value @ answer.value if is_run else None,
        f.results(answer.x)[0] - data if is_run else None,
        *concluded(answer, options, 1e-4),
        multipliers(answer, "lower upper"),
        lambda: as_sparse(stored(method.jacobian(answer.x)), solver) if is_run else None,
    )


@builtin()
def lsqnonlin(*args: Value, nargout: int = 1) -> Any:
    given = positional("lsqnonlin", args, "objective x0 lb ub options", 2)
    return _fit("lsqnonlin", nargout, given, None, None)


@builtin()
def lsqcurvefit(*args: Value, nargout: int = 1) -> Any:
    names = "objective x0 xdata ydata lb ub options"
    fun, x0, xdata, ydata, *rest = positional("lsqcurvefit", args, names, 4)
    return _fit("lsqcurvefit", nargout, [fun, x0, *rest], xdata, ydata)
