"""Minimising a function"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from pyport.errors import MatlabError
from pyport.runtime.lazy import NDArray
from pyport.runtime.library.solvers.arguments import positional, results
from pyport.runtime.registry import builtin
from pyport.runtime.solvers import usage
from pyport.runtime.solvers.answers import concluded, multipliers
from pyport.runtime.solvers.arrays import finite, is_given, shaped, vector
from pyport.runtime.solvers.constrained import Constrained
from pyport.runtime.solvers.constraints import polyhedron
from pyport.runtime.solvers.functions import UserFunction, hessian, start
from pyport.runtime.solvers.minimax import minimax
from pyport.runtime.solvers.optimality import NONE, Curved, Problem
from pyport.runtime.solvers.options import Options
from pyport.runtime.solvers.scalar import bounded_minimum
from pyport.runtime.solvers.unconstrained import QuasiNewton, gradient_of, simplex_search
from pyport.runtime.values import Cell, Shape, Value

_CONSTRAINED = "objective x0 Aineq bineq Aeq beq lb ub nonlcon options"
_MULTIPLIERS = "eqlin eqnonlin ineqlin lower upper ineqnonlin"


@builtin()
def fminbnd(*args: Value, nargout: int = 1) -> Any:
    fun, x1, x2, settings, *extra = positional("fminbnd", args, "objective x1 x2 options", 3)
    options = Options("fminbnd", settings)
    ends = [finite(vector(x, "fminbnd: a bound"), "fminbnd: a bound") for x in (x1, x2)]
    if any(len(each) != 1 for each in ends):
        raise MatlabError("fminbnd: each bound must be a scalar")
    f = UserFunction("fminbnd", fun, (1, 1), extra)
    answer = bounded_minimum(f, ends[0].item(), ends[1].item(), options)
    answer.task = usage.Task(f.number, interval=[each.item() for each in ends])
    ending = concluded(answer, options, max(options.number("StepTolerance", 1e-4), 1e-7))
    return results(nargout, answer.x, answer.value, *ending)


@builtin()
def fminsearch(*args: Value, nargout: int = 1) -> Any:
    fun, x0, settings, *extra = positional("fminsearch", args, "objective x0 options", 2)
    options = Options("fminsearch", settings)
    x, size = start("fminsearch", x0)
    f = UserFunction("fminsearch", fun, size, extra)
    answer = simplex_search(f, x, options)
    answer.task = usage.Task(f.number)
    ending = concluded(answer, options, max(10 * options.number("StepTolerance", 1e-4), 1e-7))
    return results(nargout, shaped(answer.x, size), answer.value, *ending)


def with_derivative(
    fun: Value, size: Shape, extra: Sequence[Value], options: Options
) -> UserFunction:
    """Where the options say that it has one: as its second output, or as ``{@f, @gradient}``."""
    has_derivative = options.is_on("SpecifyObjectiveGradient")
    if type(fun) is Cell and fun.data:
        fun = fun.data[:2] if has_derivative and len(fun.data) > 1 else fun.data[0]
    return UserFunction(options.solver, fun, size, extra, 1 + has_derivative)


def _accuracy(tolerance: float) -> float:
    """How far x may be from a minimum at which the gradient is this small."""
    return min(max(100 * tolerance, 1e-6), math.sqrt(max(tolerance, 1e-12)))


@builtin()
def fminunc(*args: Value, nargout: int = 1) -> Any:
    fun, x0, settings, *extra = positional("fminunc", args, "objective x0 options", 2)
    options = Options("fminunc", settings)
    x, size = start("fminunc", x0)
    f = with_derivative(fun, size, extra, options)
    method = QuasiNewton(f, x, options)
    answer = method.solve()
    answer.task = usage.Task(f.number)
    if nargout > 5:
        usage.refined()
    return results(
        nargout,
        shaped(answer.x, size),
        answer.value,
        *concluded(answer, options, _accuracy(method.tolerance)),
        method.last_gradient,
        lambda: hessian(method.gradient, answer.x),
    )


def _curved(nonlcon: Value, f: UserFunction, x: NDArray, options: Options) -> list[Curved]:
    """From ``[c, ceq, dc, dceq] = nonlcon(x)``, whose gradients are columns."""
    has_slopes = options.is_on("SpecifyConstraintGradient")
    if not is_given(nonlcon):
        return [NONE, NONE]
    both = UserFunction(options.solver, nonlcon, f.size, f.extra, 4 if has_slopes else 2)
    both.check_start(x)

    def part(k: int) -> Curved:
        if not (count := len(both.entries(x, k))):
            return NONE
        return Curved(
            lambda at: both.entries(at, k),
            (lambda at: both.derivative(at, k + 2, (len(x), count)).T) if has_slopes else None,
        )

    return [part(0), part(1)]


def _problem(solver: str, args: Sequence[Value]) -> tuple[Problem, UserFunction, NDArray, Options]:
    given = positional(solver, args, _CONSTRAINED, 2)
    fun, x0, *limits, nonlcon, settings = given[:10]
    options = Options(solver, settings)
    x, size = start(solver, x0)
    f = with_derivative(fun, size, given[10:], options)
    region = polyhedron(solver, len(x), *limits)
    objective = Curved(f.number, gradient_of(f) if f.outputs > 1 else None)
    first = x if region.is_contradictory else np.clip(x, region.lower, region.upper)
    return Problem(objective, region, *_curved(nonlcon, f, first, options)), f, x, options


@builtin()
def fmincon(*args: Value, nargout: int = 1) -> Any:
    problem, f, x, options = _problem("fmincon", args)
    method = Constrained(problem, f, x, options)
    answer = method.solve()
    answer.task = usage.Task(f.number, problem.region, (problem.below, problem.equal))
    found = method.measures
    if nargout > 4:
        usage.refined()
    return results(
        nargout,
        shaped(answer.x, f.size),
        answer.value,
        *concluded(answer, options, _accuracy(method.tolerance)),
        multipliers(answer, _MULTIPLIERS),
        found and found.gradient,
        found and (lambda: problem.hessian(answer.x, found.multipliers)),
    )


@builtin()
def fminimax(*args: Value, nargout: int = 1) -> Any:
    problem, f, x, options = _problem("fminimax", args)
    answer = minimax(problem, f, x, options)
    curved = problem.below, problem.equal
    answer.task = usage.Task(lambda at: f.entries(at).max(), problem.region, curved)
    values = f.results(answer.x)[0]
    answer.value = values.max()
    usage.refined()
    ending = concluded(answer, options, 1e-4)
    prices = multipliers(answer, _MULTIPLIERS)
    return results(nargout, shaped(answer.x, f.size), values, answer.value, *ending, prices)
