"""A user's function as SciPy calls it, and its derivatives."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.calls.functions import Handle
from pyport.runtime.calls.names import is_identifier
from pyport.runtime.calls.scope import as_handle
from pyport.runtime.lazy import NDArray
from pyport.runtime.registry import builtins
from pyport.runtime.solvers.arrays import finite, numbers, shaped, vector
from pyport.runtime.storage import is_complex
from pyport.runtime.values import Shape, Value, as_text, is_text, shape

_EPSILON = float(np.finfo(float).eps)


def function_of(given: Value, solver: str) -> Handle:
    """A handle, a function's name, or a formula such as ``'x^2 - 2'``."""
    if is_text(given) and not is_identifier(as_text(given, f"{solver}: the function")):
        return builtins()["inline"].one(given)
    return as_handle(given, solver)


class UserFunction:
    """It takes the variables as a vector, and hands them on in the shape that x0 had.

    A complex result is NaN, as a NumPy function's is outside its domain.
    """

    def __init__(
        self, solver: str, given: Value, size: Shape, extra: Sequence[Value], outputs: int = 1
    ) -> None:
        self.solver = solver
        self.size = size
        self.extra = extra
        self.outputs = outputs
        self.calls = 0
        several = given if type(given) is list else [given]  # or one function for each output
        self._handles = [function_of(each, solver) for each in several]
        self._last: tuple[bytes, list[NDArray]] = (b"", [])

    def results(self, x: Any) -> list[NDArray]:
        """Each output, in MATLAB's shape. Asking twice running at one point costs one call."""
        x = np.asarray(x, float)
        if (key := x.tobytes()) != self._last[0]:
            self.calls += 1
            args = self.point(x), *self.extra
            if len(self._handles) == self.outputs:
                given = [each.one(*args) for each in self._handles]
            else:
                given = self._handles[0].call(self.outputs, *args)
            self._last = key, list(map(self._real, given))
        return self._last[1]

    def point(self, x: NDArray) -> Value:
        """Less any variables that the solver has added after the user's."""
        if self.size == (1, 1):
            return x.item(0)
        return shaped(x.ravel()[: math.prod(self.size)], self.size)

    def _real(self, value: Value) -> NDArray:
        if type(value) is float:
            return np.array([[value]])
        array = numbers(value, f"{self.solver}: what the function returns")
        return np.where(array.imag == 0, array.real, np.nan) if array.dtype.kind == "c" else array

    def number(self, x: Any) -> float:
        value = self.results(x)[0]
        if value.size != 1:
            size = "x".join(map(str, value.shape))
            raise MatlabError(f"{self.solver}: the function must return a scalar, not {size}")
        return float(value.item())

    def entries(self, x: Any, output: int = 0) -> NDArray:
        return self.results(x)[output].flatten("F")

    def derivative(self, x: NDArray, output: int, size: tuple[int, int]) -> NDArray:
        """An output that must be a matrix of this size, or any vector if that is one."""
        given = self.results(x)[output]
        if given.shape != size and not (given.size == size[0] * size[1] and min(size) <= 1):
            raise MatlabError(
                f"{self.solver}: the function's output {output + 1} must be a derivative of size "
                f"{size[0]}x{size[1]}, not {'x'.join(map(str, given.shape))}"
            )
        return given.reshape(size, order="F").copy()

    def check_start(self, x: NDArray) -> None:
        if not all(np.isfinite(each).all() for each in self.results(x)):
            raise MatlabError(
                f"{self.solver}: the function is undefined at the initial point: "
                "it gives Inf, NaN or a complex number"
            )


def start(solver: str, x0: Value) -> tuple[NDArray, Shape]:
    if is_complex(x0):
        raise UnsupportedError(f"{solver} from a complex start is not supported")
    x = finite(vector(x0, f"{solver}: x0"), f"{solver}: x0")
    if not x.size:
        raise MatlabError(f"{solver}: x0 must not be empty")
    return x, shape(x0)


def jacobian(
    f: Callable[[NDArray], Any],
    x: NDArray,
    lower: Any = -np.inf,
    upper: Any = np.inf,
    share: float = _EPSILON ** (1 / 3),
) -> NDArray:
    """By differences of second order, a row for each of f's entries. It keeps within the bounds."""
    here = np.atleast_1d(f(x))
    below, above = x - lower, upper - x
    columns = []
    for i, h in enumerate(share * np.maximum(1, abs(x))):
        step = np.zeros(len(x))
        step[i] = h if above[i] >= below[i] else -h
        if min(below[i], above[i]) >= h:
            columns.append((np.atleast_1d(f(x + step)) - f(x - step)) / (2 * step[i]))
        else:
            columns.append((4 * f(x + step) - 3 * here - f(x + 2 * step)) / (2 * step[i]))
    return np.column_stack(columns)


def hessian(gradient: Callable[[NDArray], NDArray], x: NDArray, *bounds: NDArray) -> NDArray:
    lower, upper = bounds or (-np.inf, np.inf)
    rough = jacobian(gradient, x, lower, upper, _EPSILON**0.25)
    return (rough + rough.T) / 2
