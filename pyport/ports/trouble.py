"""How the ports meet trouble: the wording of their errors, and NumPy's silence."""

from typing import Any

from pyport.arithmetic import Arithmetic
from pyport.arithmetic.checks import brief
from pyport.errors import LineSearchError


def failure(ar: Arithmetic, cause: str, **state: Any) -> LineSearchError:
    """The error for a search that cannot finish: its cause, then its last variables."""
    summary = ", ".join(f"{name} = {brief(value)}" for name, value in state.items())
    for name, value in state.items():
        if not isinstance(value, int):
            state[name] = ar.results(value) if hasattr(value, "__len__") else ar.result(value)
    return LineSearchError(f"{cause}. Last state: {summary}", **state)


def as_in_matlab(ar: Arithmetic) -> Any:
    """A context where NumPy's arithmetic goes on to Inf and NaN without a word."""
    return ar.numpy.errstate(all="ignore")
