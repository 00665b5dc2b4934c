"""Minimising the largest of several functions: the least t with every f(x) <= t."""

import numpy as np

from pyport.runtime.lazy import NDArray
from pyport.runtime.solvers.answers import Answer
from pyport.runtime.solvers.arrays import full
from pyport.runtime.solvers.constrained import Constrained
from pyport.runtime.solvers.constraints import Polyhedron
from pyport.runtime.solvers.functions import UserFunction
from pyport.runtime.solvers.optimality import NONE, Curved, Problem
from pyport.runtime.solvers.options import Options


def minimax(problem: Problem, f: UserFunction, x0: NDArray, options: Options) -> Answer:
    """``problem`` gives the constraints. The variables are x and then t, which ``f`` never sees."""
    _, (A, b, Aeq, beq, lower, upper), below, equal = problem
    wider = [np.pad(full(matrix), ((0, 0), (0, 1))) for matrix in (A, Aeq)]
    lifted = Problem(
        Curved(lambda z: float(z[-1])),
        Polyhedron(wider[0], b, wider[1], beq, np.append(lower, -np.inf), np.append(upper, np.inf)),
        Curved(lambda z: np.append(f.entries(z) - z[-1], below.values(z[:-1]))),
        NONE if equal is NONE else Curved(lambda z: equal.values(z[:-1])),
    )
    count = len(first := f.entries(x0))
    answer = Constrained(lifted, f, np.append(x0, first.max()), options).solve()
    answer.x = answer.x[:-1]
    if prices := answer.multipliers:
        prices["ineqnonlin"] = prices["ineqnonlin"][count:]
        prices["lower"], prices["upper"] = prices["lower"][:-1], prices["upper"][:-1]
    return answer
