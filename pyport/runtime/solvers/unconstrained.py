"""Minimising without constraints: with derivatives on BFGS, and without on Nelder and Mead."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.optimize

from pyport.runtime.lazy import NDArray
from pyport.runtime.solvers import usage
from pyport.runtime.solvers.answers import AT_LIMIT, SOLVED, STALLED, UNBOUNDED, Answer
from pyport.runtime.solvers.arrays import largest
from pyport.runtime.solvers.functions import UserFunction, jacobian
from pyport.runtime.solvers.options import Options
from pyport.runtime.solvers.progress import Halt, Progress

_NO_DECREASE = 5
_RESTARTS = 8


def differences(options: Options) -> str:
    """Central unless asked otherwise: forward ones cannot show a gradient to be below 1e-6."""
    is_forward = options.word("FiniteDifferenceType", "forward", "central") == "forward"
    return "2-point" if is_forward else "3-point"


def gradient_of(f: UserFunction, *bounds: NDArray) -> Callable[[NDArray], NDArray]:
    if f.outputs > 1:
        return lambda x: f.derivative(x, 1, (len(x), 1)).ravel()
    return lambda x: jacobian(f.number, x, *bounds)[0]


def simplex_search(f: UserFunction, x0: NDArray, options: Options) -> Answer:
    progress = Progress(options, f, x0, lambda x: {"fval": f.number(x)})
    settings = {
        "xatol": options.number("StepTolerance", 1e-4),
        "fatol": options.number("FunctionTolerance", 1e-4),
        "maxiter": options.limit("MaxIterations", 200 * len(x0)),
        "maxfev": options.limit("MaxFunctionEvaluations", 200 * len(x0)),
    }
    try:
        progress.begin()
        found = scipy.optimize.minimize(
            progress.limited(f.number),
            x0,
            method="Nelder-Mead",
            callback=progress.stepped if progress.is_followed else None,
            options=settings,
        )
        answer = Answer(SOLVED if found.success else AT_LIMIT, found.x, found.fun, found.message)
        progress.adopt(found.nit, found.nfev)
    except Halt as halt:
        answer = Answer(halt.flag, progress.x, f.number(progress.x))
    answer.output = progress.end(answer.x) | {"algorithm": "Nelder-Mead simplex direct search"}
    return answer


class QuasiNewton:
    def __init__(self, f: UserFunction, x0: NDArray, options: Options) -> None:
        self._f = f
        self.gradient = gradient_of(f)
        self.tolerance = options.number("OptimalityTolerance", 1e-6)
        self._floor = options.number("ObjectiveLimit", -1e20, least=-math.inf)
        self._most_steps = options.limit("MaxIterations", max(400, 200 * len(x0)))
        self._least_step = options.number("StepTolerance", 0)
        self._jac = self.gradient if f.outputs > 1 else differences(options)
        self._progress = Progress(options, f, x0, self._measures)
        self._x0 = x0
        self.last_gradient: NDArray = None
        options.note_algorithm("BFGS", "quasi-newton")

    def solve(self) -> Answer:
        progress = self._progress
        self._f.check_start(self._x0)
        try:
            progress.begin()
            answer = self._descend()
        except Halt as halt:
            answer = Answer(halt.flag, progress.x, self._f.number(progress.x))
            self.last_gradient = self.gradient(progress.x)
        answer.output = progress.end(answer.x) | {
            "stepsize": progress.step,
            "lssteplength": None,
            "firstorderopt": largest(abs(self.last_gradient)),
            "algorithm": "BFGS",
        }
        return answer

    def _measures(self, x: NDArray) -> dict[str, Any]:
        value, slope = self._f.number(x), self.gradient(x)
        return {"fval": value, "gradient": slope, "firstorderopt": largest(abs(slope))}

    def _value(self, x: NDArray) -> float:
        """Outside its domain a function is infinite, so that a line search steps back."""
        value = self._f.number(x)
        if value < self._floor:
            self._progress.x = x
            raise Halt(UNBOUNDED)
        return math.inf if math.isnan(value) else value

    def _descend(self) -> Answer:
        progress, x = self._progress, self._x0
        objective = progress.limited(self._value)
        for _ in range(_RESTARTS):
            steps = self._most_steps - progress.iterations
            found = scipy.optimize.minimize(
                objective,
                x,
                method="BFGS",
                jac=self._jac,
                tol=self.tolerance,
                callback=progress.stepped,
                options={"maxiter": steps, "xrtol": self._least_step},
            )
            progress.adopt(found.nit, found.nfev)
            self.last_gradient = found.jac
            slope = largest(abs(found.jac))
            if math.isfinite(found.fun):
                x = found.x
                if slope <= self.tolerance:
                    return Answer(SOLVED, x, found.fun, found.message * found.success)
                if found.status == 1:
                    return Answer(AT_LIMIT, x, found.fun)
                if found.success:
                    return Answer(2, x, found.fun, "Stopped at a step below StepTolerance.")
            # The line search failed: by rounding, at a kink, or at the edge of the domain.
            usage.rescued("fminunc")
            here, (better, value) = objective(x), self._searched(objective, x)
            if here - value <= 1e-10 * max(1, abs(here)):
                return self._at_rest(x, here)
            x = progress.x = better
        raise Halt(AT_LIMIT)

    def _searched(self, objective: Callable[[NDArray], float], x: NDArray) -> tuple[NDArray, float]:
        """The best that can be had without derivatives."""
        downhill = -np.nan_to_num(self.gradient(x), posinf=1, neginf=-1)
        trials = [x + downhill * 0.25**k for k in range(-4, 30)]
        best = min([x, *trials], key=objective)
        settings = {"xatol": 1e-9, "fatol": 1e-12, "maxfev": min(200 * len(x), 4000)}
        found = scipy.optimize.minimize(objective, best, method="Nelder-Mead", options=settings)
        return found.x, found.fun

    def _at_rest(self, x: NDArray, value: float) -> Answer:
        """MATLAB measures the gradient against the first one."""
        scale = 1 + largest(abs(self.gradient(self._x0)))
        self.last_gradient = self.gradient(x)
        if largest(abs(self.last_gradient)) <= self.tolerance * scale:
            return Answer(SOLVED, x, value)
        return Answer(_NO_DECREASE, x, value, STALLED)
