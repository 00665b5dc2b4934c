"""Minimising under constraints, on SLSQP, with an interior-point method where that fails."""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import Bounds, NonlinearConstraint, OptimizeResult, minimize

from pyport.runtime.lazy import NDArray
from pyport.runtime.solvers import usage
from pyport.runtime.solvers.answers import AT_LIMIT, INFEASIBLE, SOLVED, STALLED, UNBOUNDED, Answer
from pyport.runtime.solvers.arrays import largest
from pyport.runtime.solvers.functions import UserFunction
from pyport.runtime.solvers.linear import is_empty
from pyport.runtime.solvers.optimality import NONE, Measures, Problem
from pyport.runtime.solvers.options import Options
from pyport.runtime.solvers.progress import Halt, Progress
from pyport.runtime.solvers.unconstrained import differences

_ROUNDS = 3
_LONGEST_RUN = 1000


def inside(x: NDArray, lower: NDArray, upper: NDArray, share: float = 0.01) -> NDArray:
    margin = share * np.minimum(upper - lower, np.maximum(1, abs(x)))
    return np.clip(x, lower + margin, upper - margin)


class Constrained:
    """``counted`` is the user's function within the problem's objective."""

    def __init__(
        self, problem: Problem, counted: UserFunction, x0: NDArray, options: Options
    ) -> None:
        self._problem = problem
        self._counted = counted
        self.tolerance = options.number("OptimalityTolerance", 1e-6)
        self._feasible = options.number("ConstraintTolerance", 1e-6)
        self._floor = options.number("ObjectiveLimit", -1e20, least=-math.inf)
        self._most_steps = options.limit("MaxIterations", 3 * _LONGEST_RUN)
        self._differences = differences(options)
        self._progress = Progress(options, counted, x0, self._fields)
        self._objective = self._progress.limited(self._value)
        self.measures: Measures | None = None
        options.note_algorithm("SLSQP", "sqp", "sqp-legacy", "active-set")

    def solve(self) -> Answer:
        progress, region = self._progress, self._problem.region
        if region.is_contradictory:
            output = dict.fromkeys(("constrviolation", "stepsize", "firstorderopt"))
            return Answer(INFEASIBLE, progress.x, output=progress.end(progress.x) | output)
        progress.x = np.clip(progress.x, region.lower, region.upper)
        if not np.isfinite(self._counted.results(progress.x)[0]).all():
            progress.x = inside(progress.x, region.lower, region.upper)
        self._counted.check_start(progress.x)
        try:
            progress.begin()
            with warnings.catch_warnings(action="ignore"):
                first = self._slsqp(x0 := progress.x)
                flag, x, found = self._search(x0, first.x)
            if flag > 0 and not (first.success and np.allclose(first.x, x, 1e-4, 1e-4)):
                usage.rescued(self._counted.solver)
        except Halt as halt:
            flag, x, found = halt.flag, progress.x, self._problem.measured(progress.x)
        self.measures = found
        output = progress.end(x) | {
            "constrviolation": found.violation,
            "stepsize": progress.step,
            "algorithm": "SLSQP",
            "cgiterations": None,
            "firstorderopt": found.optimality,
        }
        message = {SOLVED: "Optimization terminated successfully", 2: STALLED}.get(flag, "")
        return Answer(flag, x, found.value, message, output, found.multipliers)

    def _fields(self, x: NDArray) -> dict[str, Any]:
        found = self._problem.measured(x)
        return {
            "fval": found.value,
            "gradient": found.gradient,
            "constrviolation": found.violation,
            "firstorderopt": found.optimality,
        }

    def _value(self, x: NDArray) -> float:
        value = self._problem.objective.values(x)
        if value < self._floor and self._problem.violation(x) <= self._allowance(x):
            self._progress.x = np.array(x)
            raise Halt(UNBOUNDED)
        return value

    def _allowance(self, x: NDArray) -> float:
        """The violation that counts as none, with room for rounding where x is large."""
        return max(self._feasible, 1e-14 * largest(abs(x)))

    def _search(self, x0: NDArray, x: NDArray) -> tuple[int, NDArray, Measures]:
        """From ``x``, where the first try from ``x0`` ended."""
        best = self._problem.measured(x)
        if self._is_optimal(x, best):
            return SOLVED, x, best
        if self._progress.iterations >= self._most_steps:
            return AT_LIMIT, x, best
        if not best.violation <= self._allowance(x) and is_empty(self._problem.region):
            return INFEASIBLE, x, best
        usage.refined()
        # The constraints may be flat at the start, as a circle's is at its centre.
        slope = self._problem.slopes(self._problem.objective, x0)[0]
        downhill = x0 - 0.01 * np.sign(np.nan_to_num(slope))
        retries: list[Callable[[], Any]] = [
            lambda: self._slsqp(x, is_scaled=True),
            lambda: self._slsqp(downhill, is_scaled=True),
            lambda: self._slsqp(self._interior(downhill), is_scaled=True),
            *[lambda: self._slsqp(x, is_scaled=True)] * _ROUNDS,
        ]
        for retry in retries:
            before = self._rank(x, best)
            found = self._problem.measured(trial := retry().x)
            if self._is_optimal(trial, found):
                return SOLVED, trial, found
            if self._rank(trial, found) < before:
                x, best = trial, found
            if self._progress.iterations >= self._most_steps:
                return AT_LIMIT, x, best
        if not best.violation <= self._allowance(x):
            return INFEASIBLE, x, best
        return (2 if self._is_at_rest(x, best) else AT_LIMIT), x, best

    def _is_optimal(self, x: NDArray, found: Measures) -> bool:
        bound = self.tolerance * max(1, largest(abs(found.gradient)))
        return found.violation <= self._allowance(x) and found.optimality <= bound < math.inf

    def _rank(self, x: NDArray, found: Measures) -> tuple[float, float]:
        if not math.isfinite(found.value + found.violation):
            return math.inf, math.inf
        return found.violation * (found.violation > self._allowance(x)), found.value

    def _is_at_rest(self, x: NDArray, best: Measures) -> bool:
        """Whether a method that takes no derivatives finds nothing better either."""
        found = self._minimize(x, "COBYQA", options={"maxfev": 100 + 20 * len(x)})
        is_better = found.fun < best.value - 1e-6 * max(1, abs(best.value))
        return not (is_better and self._problem.violation(found.x) <= max(best.violation, 1e-9))

    def _slsqp(self, x: NDArray, *, is_scaled: bool = False) -> Any:
        """It stops on a change in the objective, which is far below the gradient."""
        problem = self._problem
        if not np.isfinite(x).all():
            return OptimizeResult(x=x)
        scale, accuracy = 1.0, min(self.tolerance, self._feasible) / 1000
        if is_scaled:
            steepness = largest(abs(problem.slopes(problem.objective, x)))
            scale, accuracy = 1 / steepness if 1 < steepness < math.inf else 1.0, accuracy / 1e6
        steps = self._most_steps - self._progress.iterations
        settings = {"maxiter": min(steps, 200 if is_scaled else _LONGEST_RUN), "ftol": accuracy}
        return self._minimize(x, "SLSQP", scale, options=settings)

    def _interior(self, x: NDArray) -> NDArray:
        region = self._problem.region
        steps = min(self._most_steps - self._progress.iterations, 300)
        x = inside(x, region.lower, region.upper)
        try:
            return self._minimize(x, "trust-constr", options={"maxiter": steps}).x
        except (ValueError, np.linalg.LinAlgError):  # it met NaN, or has too many equalities
            return x

    def _minimize(self, x: NDArray, method: str, scale: float = 1.0, **more: Any) -> Any:
        objective, region, below, equal = self._problem
        rules, lower, upper = region.rules(), region.lower, region.upper
        for part, least in ((below, -np.inf), (equal, 0)):
            if part is not NONE:
                rules.append(NonlinearConstraint(part.values, least, 0, part.slopes or "3-point"))
        if method != "COBYQA":
            slopes = objective.slopes
            more["jac"] = (lambda at: scale * slopes(at)) if slopes else self._differences
            more["callback"] = lambda at, *_: self._progress.stepped(at)
        found = minimize(
            lambda at: scale * self._objective(at),
            x,
            method=method,
            bounds=Bounds(lower, upper, (method == "trust-constr") & (lower < upper)),
            constraints=rules,
            **more,
        )
        if method != "COBYQA":
            self._progress.adopt(found.get("nit", 0), found.nfev)
        return found
