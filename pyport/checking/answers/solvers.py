"""Judging the other side's answer to one call of a solver, in the original's own problem."""

from typing import Any, NamedTuple

import numpy as np

from pyport.checking.answers.bounds import gaps, sizes
from pyport.checking.verdicts import Verdict
from pyport.errors import PyportError
from pyport.runtime.solvers.names import ODE_METHODS
from pyport.runtime.solvers.usage import Solving

LAST_BITS = 1e-14
PYTHON_MARGIN = 2  # tolerances: each of two answers may be one away from the truth


class Outputs(NamedTuple):
    """What a solver's outputs are, by their places from 0."""

    answers: tuple[int, ...]  # the solution, the values there, and the multipliers
    flag: int | None = None


_USUAL, _WITH_MULTIPLIERS = Outputs((0, 1), 2), Outputs((0, 1, 4), 2)
INTEGRALS = "integral quadgk quad quadl quadv integral2 quad2d integral3 dblquad triplequad".split()  # noqa: SIM905
SOLVERS = {
    **dict.fromkeys(("fzero", "fsolve", "fminbnd", "fminsearch", "fminunc", "intlinprog"), _USUAL),
    **dict.fromkeys(("linprog", "quadprog", "fmincon"), _WITH_MULTIPLIERS),
    **dict.fromkeys(
        ("lsqlin", "lsqnonlin", "lsqcurvefit", "lsqnonneg", "fminimax"), Outputs((0, 1, 2, 5), 3)
    ),
    **dict.fromkeys(INTEGRALS, Outputs((0,))),
    **dict.fromkeys(ODE_METHODS, Outputs((0, 1, 2, 3, 4))),
}


def distance(theirs: Any, ours: Any) -> float:
    """The largest gap between two answers, as a share of max(1, |ours|) in each entry."""
    theirs, ours = np.ravel(theirs), np.ravel(ours)
    if theirs.shape != ours.shape:
        return np.inf
    return float((gaps(theirs, ours) / np.maximum(sizes(ours), 1)).max(initial=0))


def is_rounding(theirs: Any, ours: Any) -> bool:
    theirs, ours = np.ravel(theirs), np.ravel(ours)
    return theirs.shape == ours.shape and bool(
        np.all(gaps(theirs, ours) <= LAST_BITS * sizes(ours))
    )


def judge_answer(
    name: str, solving: Solving, x: Any, value: Any, margin: float
) -> tuple[Verdict, str]:
    """The verdict, and its reason. Two answers are the same within ``margin`` tolerances.

    ``value`` is what the other side says that the function is at x, or None.
    """
    from pyport.checking.answers import solutions  # SciPy is slow to import

    answer, reach = solving.answer, margin * solving.tolerance
    x, ours = np.ravel(x, order="F").astype(float), np.ravel(answer.x)
    if x.shape != ours.shape or not np.isfinite(x).all():
        return Verdict.DIFFERENT, "its answer is not a point of the original's problem"
    try:
        if value is not None and not solutions.has_value(answer.task, x, value):
            return Verdict.DIFFERENT, "its function is not the original's"
        if is_rounding(x, ours):
            return Verdict.ROUNDING, ""
        if distance(x, ours) <= reach:
            return Verdict.SOLVER_TOLERANCE, ""
        if answer.flag <= 0:
            return Verdict.UNCHECKED, "stops before it has a solution, and two solvers differ there"
        if solutions.is_solution(name, answer.task, x, ours, reach):
            return Verdict.OTHER_ANSWER, ""
    except (PyportError, np.linalg.LinAlgError):
        pass  # the original's function fails there
    return Verdict.DIFFERENT, "its answer does not solve the original's problem"
