"""Following a solver as it runs: its limits, its table of iterations, and output functions."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.algebra.operators import truth
from pyport.runtime.lazy import NDArray
from pyport.runtime.solvers import usage
from pyport.runtime.solvers.answers import AT_LIMIT, STOPPED, display
from pyport.runtime.solvers.arrays import as_value
from pyport.runtime.solvers.functions import UserFunction
from pyport.runtime.solvers.options import Options
from pyport.runtime.values import Struct, text

_HEADINGS = {
    "fval": "f(x)",
    "resnorm": "Resnorm",
    "constrviolation": "Feasibility",
    "firstorderopt": "Optimality",
    "stepsize": "Step",
}


class Halt(Exception):
    """Raised through SciPy, to end its run at `Progress.x`."""

    def __init__(self, flag: int) -> None:
        self.flag = flag


class Progress:
    """``measures`` gives the fields of ``optimValues`` at a point, and runs only if one is seen."""

    def __init__(
        self,
        options: Options,
        function: UserFunction,
        x: NDArray,
        measures: Callable[[NDArray], dict[str, Any]],
    ) -> None:
        self.x = x
        self.step = 0.0
        self.iterations = 0
        self._adopted = 0, 0
        self._is_adopted = False
        self._function = function
        self._measures = measures
        self._most_calls = options.limit("MaxFunctionEvaluations", math.inf)
        self._checks_values = options.is_on("FunValCheck")
        self._prints = display(options) == "iter"
        self._watchers = options.functions("OutputFcn")
        self.is_followed = self._prints or bool(self._watchers)

    def limited(self, f: Callable[[Any], Any]) -> Callable[[Any], Any]:
        """The function for SciPy to call."""

        def evaluate(x: Any) -> Any:
            if self._function.calls > self._most_calls:
                raise Halt(AT_LIMIT)
            self._is_adopted = False
            value = f(x)
            if self._checks_values and np.isnan(value).any():
                solver = self._function.solver
                raise MatlabError(f"{solver}: the function returned NaN or a complex number")
            return value

        return evaluate

    def begin(self) -> None:
        if self._tell("init") or self._tell("iter"):
            raise Halt(STOPPED)

    def stepped(self, x: Any, *_: Any) -> None:
        """SciPy's callback."""
        self.step = float(np.linalg.norm(x - self.x))
        self.x = np.array(x)
        self.iterations += 1
        if self._tell("iter"):
            raise Halt(STOPPED)

    def adopt(self, iterations: int, calls: int) -> None:
        """SciPy's own counts for a call that it finished, which migrated code prints too."""
        self._adopted = self._adopted[0] + iterations, self._adopted[1] + calls
        self.iterations, self._is_adopted = self._adopted[0], True

    def end(self, x: NDArray) -> dict[str, Any]:
        """The counts, for ``output``."""
        self.x = x
        self._tell("done")
        calls = self._adopted[1] if self._is_adopted else self._function.calls
        return {"iterations": self.iterations, "funcCount": calls}

    def _tell(self, state: str) -> bool:
        """Whether an output function asks to stop."""
        if not self.is_followed:
            return False
        usage.iterates_shown()
        calls = self._function.calls
        measures = self._measures(self.x) | {"stepsize": self.step}
        self._function.calls = calls
        if self._prints and state != "done":
            shown = [name for name in _HEADINGS if np.isscalar(measures.get(name))]
            row = f"{self.iterations:5}{calls:9}" + "".join(f"{measures[x]:15.6e}" for x in shown)
            heading = " Iter  F-count" + "".join(f"{_HEADINGS[name]:>15}" for name in shown)
            session.current().warn(heading if state == "init" else row)
        fields = {"iteration": self.iterations, "funccount": calls, **measures, "procedure": ""}
        values = Struct({name: as_value(item) for name, item in fields.items()})
        args = self._function.point(self.x), values, text(state), *self._function.extra
        stops = [truth(watcher.call(1, *args)) for watcher in self._watchers]
        return any(stops)
