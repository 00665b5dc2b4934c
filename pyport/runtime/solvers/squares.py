"""Nonlinear least squares, and so systems of equations, on SciPy's trust-region method."""

from typing import Any

import numpy as np
import scipy.optimize

from pyport.errors import PyportError
from pyport.runtime.lazy import NDArray
from pyport.runtime.solvers import usage
from pyport.runtime.solvers.answers import AT_LIMIT, INFEASIBLE, SOLVED, Answer
from pyport.runtime.solvers.arrays import largest
from pyport.runtime.solvers.constraints import Polyhedron
from pyport.runtime.solvers.functions import UserFunction, jacobian
from pyport.runtime.solvers.options import Options
from pyport.runtime.solvers.progress import Halt, Progress

_TOLERANCES = {"gtol": "OptimalityTolerance", "ftol": "FunctionTolerance", "xtol": "StepTolerance"}
_ENDINGS = {
    0: (AT_LIMIT, ""),
    1: (SOLVED, ""),
    2: (3, "Local minimum possible: the sum of squares changes by less than the tolerance."),
    3: (2, "Local minimum possible: the step is below the tolerance."),
    4: (3, "Local minimum possible: the step and the change are below the tolerances."),
}


class Squares:
    """Minimises the squares of ``f(x) - data``. The answer's value is that residual."""

    def __init__(
        self, f: UserFunction, x0: NDArray, box: Polyhedron, options: Options, data: Any = 0.0
    ) -> None:
        self._f, self._box, self._data = f, box, data
        self._progress = Progress(options, f, x0, self._measures)
        self._most_steps = options.limit("MaxIterations", 400)
        # SciPy's own 1e-8 stands unless more is asked for: its tests are not relative to the start.
        self._settings = {
            key: min(max(options.number(name, 1e-8), 1e-15), 1e-8)
            for key, name in _TOLERANCES.items()
        }
        is_central = options.word("FiniteDifferenceType", "forward", "central") == "central"
        self._differences = "3-point" if is_central else "2-point"
        self._tolerance = options.number("OptimalityTolerance", 1e-6)
        self._is_system = options.solver == "fsolve"
        options.note_algorithm("a trust region", "trust-region-reflective", "trust-region")

    def residual(self, x: NDArray) -> NDArray:
        return self._f.entries(x) - self._data

    def jacobian(self, x: NDArray) -> NDArray:
        if self._f.outputs > 1:
            return self._f.derivative(x, 1, (len(self.residual(x)), len(x)))
        return jacobian(self.residual, x, self._box.lower, self._box.upper)

    def solve(self) -> Answer:
        progress, box = self._progress, self._box
        if box.is_contradictory:
            return Answer(INFEASIBLE, progress.x, output=progress.end(progress.x))
        progress.x = np.clip(progress.x, box.lower, box.upper)
        self._f.check_start(progress.x)
        try:
            progress.begin()
            x, status, gradient, step = self._search(progress.x, self._settings)
            # Small data make a small gradient, however far the solution is.
            if status == 1 and step > 1e-2 * max(largest(abs(x)), 1):
                usage.refined()
                x, status, gradient, _ = self._search(x, self._settings | {"gtol": None})
            flag, message = _ENDINGS[status]
        except (ValueError, np.linalg.LinAlgError) as error:
            if "NaN" not in str(error) or isinstance(error, PyportError):
                raise
            x, flag, message = progress.x, AT_LIMIT, "Stopped at the edge of the function's domain."
            gradient = np.full(len(x), np.nan)
        except Halt as halt:
            x, flag, message = progress.x, halt.flag, ""
            gradient = self._measures(x)["gradient"]
        multipliers = self._multipliers(x, gradient)
        optimality = largest(abs(gradient - multipliers["lower"] + multipliers["upper"]))
        if flag > SOLVED and optimality <= self._tolerance:
            flag, message = SOLVED, ""
        output = {"firstorderopt": optimality, **progress.end(x), "stepsize": progress.step}
        output["algorithm"] = "trust-region-reflective"
        return Answer(flag, x, self.residual(x), message, output, multipliers)

    def _multipliers(self, x: NDArray, gradient: NDArray) -> dict[str, NDArray]:
        reach = 1e-6 * np.maximum(1, abs(x))
        return {
            "lower": np.where((x - self._box.lower <= reach) & (gradient > 0), gradient, 0.0),
            "upper": np.where((self._box.upper - x <= reach) & (gradient < 0), -gradient, 0.0),
        }

    def _measures(self, x: NDArray) -> dict[str, Any]:
        residual = self.residual(x)
        gradient = self.jacobian(x).T @ residual
        fields = {"resnorm": residual @ residual, "residual": residual, "gradient": gradient}
        fields |= {"fval": residual} if self._is_system else {}
        return fields | {"firstorderopt": largest(abs(gradient))}

    def _search(self, x0: NDArray, settings: Any) -> tuple[NDArray, int, NDArray, float]:
        """The point, SciPy's status, the gradient, and the length of a Gauss-Newton step."""
        lower, upper = self._box.lower, self._box.upper
        free = lower < upper  # SciPy refuses a variable that its bounds fix

        def whole(part: NDArray) -> NDArray:
            x = x0.copy()
            x[free] = part
            return x

        def stepped(part: NDArray) -> None:
            self._progress.stepped(whole(part))
            if self._progress.iterations >= self._most_steps:
                raise Halt(AT_LIMIT)

        if not free.any():
            return x0, 1, self._measures(x0)["gradient"], 0.0
        if not self._most_steps:
            raise Halt(AT_LIMIT)
        is_given = self._f.outputs > 1
        found = scipy.optimize.least_squares(
            self._progress.limited(lambda part: self.residual(whole(part))),
            x0[free],
            (lambda part: self.jacobian(whole(part))[:, free]) if is_given else self._differences,
            (lower[free], upper[free]),
            max_nfev=max(100 * len(x0), min(10 * self._most_steps, 2**31 - 1)),
            callback=stepped,
            **settings,
        )
        differences = 0 if is_given else len(found.x) * (1 + (self._differences == "3-point"))
        self._progress.adopt(found.njev - 1, found.nfev + differences * found.njev)
        x = whole(found.x)
        gradient = found.grad if free.all() else self._measures(x)["gradient"]
        step = np.linalg.lstsq(found.jac[:, found.active_mask == 0], found.fun, rcond=1e-6)[0]
        return x, found.status, gradient, largest(abs(step))
