"""A minimum or a zero of a function of one variable, on Brent's methods."""

import math
from collections.abc import Callable

import numpy as np
import scipy.optimize

from pyport.errors import MatlabError
from pyport.runtime.solvers.answers import AT_LIMIT, INFEASIBLE, SOLVED, Answer
from pyport.runtime.solvers.functions import UserFunction
from pyport.runtime.solvers.options import Options
from pyport.runtime.solvers.progress import Halt, Progress

_UNDEFINED, _SINGULAR, _NO_SIGN_CHANGE = -3, -5, -6


def _followed(f: UserFunction, x: float, options: Options) -> tuple[Progress, Callable[..., float]]:
    """These methods have no callback, but each of their iterations is one evaluation."""
    progress = Progress(options, f, np.array(x), lambda at: {"fval": f.number(at)})
    limited = progress.limited(f.number)

    def evaluate(at: float) -> float:
        value = limited(at)
        progress.stepped(at)
        return value

    return progress, evaluate


def bounded_minimum(f: UserFunction, low: float, high: float, options: Options) -> Answer:
    algorithm = {"algorithm": "golden section search, parabolic interpolation"}
    if low > high:
        output = {"iterations": 0, "funcCount": 0, **algorithm}
        return Answer(INFEASIBLE, message="The lower bound is above the upper.", output=output)
    first = low + 0.5 * (3.0 - math.sqrt(5.0)) * (high - low)
    progress, evaluate = _followed(f, first, options)
    most = options.limit("MaxFunctionEvaluations", 500), options.limit("MaxIterations", 500) + 1
    settings = {"xatol": options.number("StepTolerance", 1e-4), "maxiter": min(most)}
    f.number(first)
    try:
        progress.begin()
        found = scipy.optimize.minimize_scalar(
            lambda x: f.number(x) if x == first else evaluate(x),
            bounds=(low, high),
            options=settings,
        )
        is_solved = found.status != 1 and not math.isnan(found.fun)
        answer = Answer(
            SOLVED if is_solved else AT_LIMIT, np.array(found.x), found.fun, found.message
        )
        progress.adopt(found.nit, found.nfev)
        if math.isnan(found.fun):
            answer.message = "The function is NaN or complex at the points that were tried."
    except Halt as halt:
        answer = Answer(halt.flag, progress.x, f.number(progress.x))
    answer.output = progress.end(answer.x) | algorithm
    return answer


def _bracket(f: Callable[[float], float], x: float) -> tuple[float, float, int]:
    """Widens an interval about x until f changes sign, as MATLAB does, to find the same zero."""
    sign, reach, count = f(x) > 0, x / 50 or 1 / 50, 0
    low = high = x
    while True:
        reach, count = reach * math.sqrt(2), count + 1
        for is_low in (True, False):
            low, high = (x - reach, high) if is_low else (low, x + reach)
            if math.isinf(reach):
                raise Halt(_NO_SIGN_CHANGE)
            if not math.isfinite(value := f(low if is_low else high)):
                raise Halt(_UNDEFINED)
            if (value > 0) != sign:
                return low, high, count


def zero(f: UserFunction, start: list[float], options: Options) -> Answer:
    """``start`` is a point or an interval."""
    progress, evaluate = _followed(f, start[0], options)
    accuracy = max(options.number("StepTolerance", 1e-16), 1e-300)
    most = options.limit("MaxIterations", 5000)
    ends = [f.number(x) for x in start]
    if not all(map(math.isfinite, ends)):
        raise MatlabError("fzero: the function must be finite and real at the starting points")
    if len(ends) == 2 and (min(ends) > 0 or max(ends) < 0):
        raise MatlabError("fzero: the function values at the interval's ends must differ in sign")
    widenings = 0

    def defined(x: float) -> float:
        if math.isnan(value := evaluate(x)):
            raise Halt(_UNDEFINED)
        return value

    try:
        progress.begin()
        if 0 in ends:
            answer = Answer(SOLVED, np.array(start[ends.index(0)]), 0.0)
        else:
            if len(start) == 1:
                *start, widenings = _bracket(progress.limited(f.number), start[0])
                ends = [f.number(x) for x in start]
            x, found = scipy.optimize.brentq(
                defined, *start, xtol=accuracy, maxiter=most, full_output=True, disp=False
            )
            progress.adopt(found.iterations, found.function_calls + 2 * widenings)
            answer = Answer(SOLVED if found.converged else AT_LIMIT, np.array(x), f.number(x))
            if found.converged and not abs(answer.value) <= max(map(abs, ends)):
                answer.flag, answer.message = _SINGULAR, "The sign changes at a singular point."
    except Halt as halt:
        answer = Answer(halt.flag, progress.x, f.number(progress.x))
        if halt.flag in (_UNDEFINED, _NO_SIGN_CHANGE):
            met = ", before it met Inf, NaN or a complex value" * (halt.flag == _UNDEFINED)
            answer = Answer(halt.flag, np.array(math.nan), math.nan, f"No zero was found{met}.")
    answer.output = {"intervaliterations": widenings, **progress.end(answer.x)}
    answer.output["algorithm"] = "bisection, interpolation"
    return answer
