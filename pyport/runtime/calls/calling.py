"""Calling MATLAB code from Python."""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from pyport.errors import ArgumentError, MatlabError
from pyport.runtime import session
from pyport.runtime.calls.exchange import from_python, precision_of, to_python
from pyport.runtime.calls.functions import Function
from pyport.runtime.calls.origin import as_matlab_error, placed
from pyport.runtime.dialects import Dialect
from pyport.runtime.lazy import ieee_arithmetic, np
from pyport.runtime.vpa import ComplexResult, Vpa

_PYTHON_FRAMES = 6000  # enough for Octave's 256 nested calls, and for the longest formula


@contextmanager
def deep_recursion() -> Iterator[None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _PYTHON_FRAMES))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


@contextmanager
def matlab_code() -> Iterator[None]:
    """Room to recurse, and errors that name a line of the ``.m`` file."""
    try:
        with deep_recursion(), ieee_arithmetic():
            yield
    except KeyboardInterrupt as interrupt:
        if not interrupt.args and (place := placed(MatlabError("interrupted"), interrupt)).file:
            interrupt.args = (str(place),)
        raise
    except Exception as error:
        problem = as_matlab_error(error)
        if problem is error:
            raise
        raise problem from problem.__cause__


def call_from_python(function: Function, args: Sequence[Any], nargout: int) -> Any:
    """Runs at the precision of the arguments: in doubles, unless an mpf is among them."""
    if isinstance(nargout, bool) or not isinstance(nargout, int) or nargout < 0:
        raise ArgumentError(f"nargout must be a whole number from 0 up, not {nargout!r}")
    context = precision_of(args)
    current = session.current()
    outer = current.precision, current.dialect
    current.precision, current.dialect = context, getattr(function, "dialect", current.dialect)
    try:
        values = [from_python(arg, context) for arg in args]
        with matlab_code():
            result = function.at(context).call(nargout, *values)
        return tuple(map(to_python, result)) if nargout > 1 else to_python(result)
    finally:
        current.precision, current.dialect = outer


def first_output(function: Function, *, real: bool = False) -> Callable[..., Any]:
    """A plain callable for the first output, quick enough to be a search's objective.

    With ``real`` a complex result is NaN, as a NumPy objective is outside its domain.
    """

    is_undecided = getattr(function, "dialect", Dialect.UNDECIDED) is Dialect.UNDECIDED

    def call(*args: Any) -> Any:
        if len(args) == 1 and type(x := args[0]) is float and is_undecided:
            try:
                result = function.one(x)
            except Exception:
                with matlab_code():
                    raise
            if type(result) is float:
                return result
            result = to_python(result)
        else:
            try:
                result = call_from_python(function, args, 1)
            except ComplexResult:  # N digits have no complex numbers
                if not real or (context := precision_of(args)) is None:
                    raise
                return to_python(Vpa(context.nan))
        return _real_or_nan(result) if real else result

    return call


def _real_or_nan(result: Any) -> Any:
    if type(result) is complex:
        return math.nan if result.imag else result.real
    if getattr(getattr(result, "dtype", None), "kind", "") == "c":
        return np.where(result.imag == 0, result.real, math.nan)
    return result
