"""The engine's quadprog in the place of the helper's, where both have solved the same problem.

The helper needs only SciPy, so it takes other steps than the engine's PIQP.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from pyport.migration.observe.values import entries, to_engine
from pyport.runtime.registry import builtins
from pyport.runtime.values import EMPTY, Struct, as_text

OTHER_STEPS = (
    "solve_qp takes other steps than quadprog, so its x differs where several are as good, "
    "or where MaxIterations stops it."
)
_STATUSES = {1: 0, 0: 1, -2: 2, -3: 3, -6: 5}
_AT_LIMIT = 1


def replacements(helpers: dict[str, Any]) -> dict[str, Callable[..., Any]]:
    return {name: _with_quadprog(helpers[name]) for name in helpers.keys() & {"solve_qp"}}


def _with_quadprog(solve_qp: Callable[..., Any]) -> Callable[..., Any]:
    def solve(H: Any, f: Any, A: Any = None, b: Any = None, **more: Any) -> Any:
        result = solve_qp(H, f, A, b, **more)
        given = [H, f, A, b, *map(more.get, ("Aeq", "beq", "lb", "ub", "x0"))]
        args = [EMPTY if each is None else to_engine(each) for each in given]
        options = Struct({"MaxIter": float(more["maxiter"])} if "maxiter" in more else {})
        x, value, flag, output = builtins()["quadprog"].call(4, *args, options)
        status = _STATUSES.get(flag, 4)
        is_cut_short = "maxiter" in more and _AT_LIMIT in (status, result.status)
        is_solved = x is not EMPTY and result.x is not None
        is_as_low = not is_solved or np.isclose(value, result.fun, rtol=1e-6, atol=1e-9)
        if is_cut_short or (status == result.status and is_as_low):
            result.update(status=status, nit=int(output.get_field("iterations")))
            result.message = as_text(output.get_field("message"), "")
            if is_solved:
                point = entries(x).ravel()
                result.update(x=point, fun=value, jac=(H + H.T) / 2 @ point + f)
        return result

    return solve
