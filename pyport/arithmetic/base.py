"""What an algorithm may ask of its arithmetic, and the checks on users' values."""

from __future__ import annotations

import reprlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Set
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias

from pyport.errors import ArgumentError, MatlabError

if TYPE_CHECKING:
    from numpy.typing import NDArray

Real: TypeAlias = Any  # a float or an mpf
_NO_VECTORS = (str, bytes, bytearray, Mapping, Set)


class Arithmetic(ABC):
    """Numbers of one precision: reading them, handing them to users, and returning them."""

    digits: int | None
    eps: Real  # the spacing of the working numbers at 1
    inf: Real
    dtype: type
    kind: type  # a value of exactly this type is a working number already
    # The MATLAB engine stands above this package, so pyport's __init__ hands it down.
    inline: ClassVar[Callable[..., Callable[..., Any]]]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        return None

    @abstractmethod
    def convert(self, value: Any) -> Real:
        """A real scalar or a numeral as a working number; TypeError or ValueError otherwise."""

    @abstractmethod
    def sqrt(self, x: Real, /) -> Real: ...

    @abstractmethod
    def log(self, x: Real, /) -> Real: ...

    @abstractmethod
    def isfinite(self, x: Real, /) -> bool: ...

    @abstractmethod
    def result(self, x: Real, /) -> Real:
        """A working number as users get it back."""

    @abstractmethod
    def results(self, items: Any) -> NDArray[Any]:
        """A list, a list of rows or an array of working numbers, as users get it back."""

    def watch(self, function: Callable[..., Any], name: str) -> Callable[..., Any]:
        """A user's function, with whatever guard this precision needs."""
        return function

    def call(self, function: Callable[..., Any], *args: Any) -> Any:
        """Call a user's callback or rule, whose numbers need no guard."""
        return function(*args)

    @cached_property
    def numpy(self) -> Any:
        """NumPy, imported on first use: scalar MATLAB programs start sooner without it."""
        import numpy

        return numpy

    def array(self, items: Any) -> NDArray[Any]:
        """A fresh array of working numbers."""
        return self.numpy.array(items, self.dtype)

    def result_rows(self, items: list[Real], width: int) -> NDArray[Any]:
        """Working numbers, row after row, as the matrix that users get back."""
        return self.results(items).reshape(-1, width)

    def number(self, value: Any, name: str, *, finite: bool = True) -> Real:
        """The argument ``name`` as a working number. NaN is always refused."""
        try:
            x = self.convert(_unboxed(self._evaluated(_unboxed(value), name)))
        except ArgumentError:
            raise
        except (TypeError, ValueError, ArithmeticError):
            raise ArgumentError(f"{name} must be a real number, not {describe(value)}") from None
        if x != x or (finite and not self.isfinite(x)):
            raise ArgumentError(f"{name} must be {'finite' if finite else 'a number'}, not {x}")
        return x

    def vector(self, value: Any, name: str) -> list[Real]:
        """The argument ``name``, a row, column, list or tuple, as finite working numbers."""
        items = _entries(self._evaluated(value, name))
        if not items:
            raise ArgumentError(f"{name} must be a vector of real numbers, not {describe(value)}")
        return [self.number(item, f"{name}[{i}]") for i, item in enumerate(items)]

    def _evaluated(self, value: Any, name: str) -> Any:
        """MATLAB text, such as "2*pi" or "[-1; 1]", at this precision; anything else unchanged."""
        if not isinstance(value, str):
            return value
        try:
            return self.convert(value)
        except ZeroDivisionError:
            return None
        except ValueError:
            pass
        try:
            # The argument goes unused, but its type sets the formula's precision.
            found = Arithmetic.inline(value, "pyport_precision")(self.convert(0))
        except (MatlabError, ArgumentError) as error:
            cause = getattr(error, "message", "it is a function")
            raise ArgumentError(
                f"{name} must be a real number, or MATLAB text for real numbers, "
                f"not {describe(value)}: {cause}"
            ) from None
        return None if isinstance(found, str) else found

    def returned(self, value: Any, name: str) -> Real:
        """What the function ``name`` returned, as one working number, Inf and NaN included."""
        try:
            if isinstance(item := _unboxed(value), str):
                raise TypeError
            return self.convert(item)
        except (TypeError, ValueError):
            raise ArgumentError(
                f"{name} must return one real number, but it returned {describe(value)}"
            ) from None

    def returned_vector(self, value: Any, name: str, length: int) -> list[Real]:
        """What the function ``name`` returned, as ``length`` working numbers."""
        items = _entries(value)
        try:
            if items is None or len(items) != length or any(isinstance(i, str) for i in items):
                raise TypeError
            return [self.convert(item) for item in items]
        except (TypeError, ValueError):
            raise ArgumentError(
                f"{name} must return a real vector of length {length}, like its argument, "
                f"but it returned {describe(value)}"
            ) from None

    def scalar_function(self, function: Callable[..., Any], name: str) -> Callable[[Real], Real]:
        """A checked function from a number to a number. An overflow counts as Inf."""
        watched, kind = self.watch(function, name), self.kind

        def evaluate(x: Any) -> Real:
            try:
                value = watched(x)
            except OverflowError:
                return self.inf
            return value if type(value) is kind else self.returned(value, name)

        return evaluate

    def objective(self, function: Callable[..., Any], name: str) -> Callable[[Any], Real]:
        """A checked function from a vector to a number. It is handed a fresh 1-D array."""
        evaluate, array = self.scalar_function(function, name), self.array
        return lambda x: evaluate(array(x))

    def gradient(self, function: Callable[..., Any], name: str) -> Callable[[Any], list[Real]]:
        """A checked function from a vector to a list of the same length."""
        watched = self.watch(function, name)

        def evaluate(x: Any) -> list[Real]:
            try:
                value = watched(self.array(x))
            except OverflowError:
                return [self.inf] * len(x)
            return self.returned_vector(value, name, len(x))

        return evaluate


def describe(value: Any) -> str:
    """A short account of a value, for an error message."""
    if getattr(value, "ndim", 0):
        return f"an array of {value.dtype} with shape {value.shape}"
    if isinstance(value, complex) or hasattr(value, "_mpc_"):
        return f"the complex number {value}"
    return reprlib.repr(value)


def _entries(value: Any) -> list[Any] | None:
    """The entries of a scalar, row or column in any container; None for another shape."""
    if not isinstance(value, list | tuple):
        if hasattr(value, "tolist") and not hasattr(value, "dtype"):  # an mpmath matrix
            value = value.tolist()
        elif hasattr(value, "__array__") and not isinstance(value, type):
            import numpy as np

            array = np.asarray(value)
            return list(array.flat) if array.size in (1, *array.shape) else None
        elif isinstance(value, _NO_VECTORS) or not isinstance(value, Iterable):
            return [value]
    items = list(value)
    if len(items) == 1:
        return _entries(items[0])
    return [_unboxed(item) for item in items]


def _unboxed(value: Any) -> Any:
    """The one entry of a 1 × 1 container; anything else unchanged."""
    if isinstance(value, (float, int)) or hasattr(value, "_mpf_"):
        return value
    items = _entries(value)
    return items[0] if items is not None and len(items) == 1 else value
