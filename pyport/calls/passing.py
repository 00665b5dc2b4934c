"""A call's arguments as Python values. A function handle stays the engine's, behind a callable."""

from collections.abc import Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from pyport.calls.call import FunctionCall
from pyport.calls.samples import kind_of
from pyport.calls.trials import ARGUMENT, with_named_arguments
from pyport.checking.comparable.values import entries, to_engine
from pyport.errors import MatlabError
from pyport.matlab.exact.loading import SourceLibrary
from pyport.matlab.search_path import SearchPath
from pyport.runtime import session, values
from pyport.runtime.calls.calling import matlab_code
from pyport.runtime.calls.exchange import as_ndarray, from_python, to_python
from pyport.runtime.calls.functions import Handle
from pyport.runtime.dialect.definitions import run_program
from pyport.runtime.values import Value


class Wanted(NamedTuple):
    """How a Python function takes one of its inputs."""

    outputs: int = 1  # that it asks of a function
    is_2d: bool = False  # even a vector
    is_function: bool = False  # even where MATLAB gives the function's name
    fields: tuple[tuple[str, "Wanted"], ...] = ()


class Arguments(NamedTuple):
    positional: list[Any]
    supplied: dict[str, Any]
    shared: dict[str, Any]


class Fields(SimpleNamespace):
    """A struct. People's own Python may read it as a dict."""

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]


class Passing:
    """It evaluates arguments in the current session."""

    def __init__(self, home: Path, search: Sequence[Path], encoding: str | None) -> None:
        self._library = SourceLibrary(SearchPath(home, search), encoding, "octave")

    def arguments(
        self, call: FunctionCall, wanted: Sequence[Wanted], by_name: dict[str, Wanted]
    ) -> Arguments:
        """``wanted`` is for the parameters, and ``by_name`` for supplied functions and globals."""
        code = with_named_arguments(call._replace(supplied=()))
        variables = run_program(self._library.load_text(code), session.current())
        given = [variables[f"{ARGUMENT}{i}"] for i in range(len(call.arguments))]
        kinds = set(map(kind_of, given))
        prefers_rows = "row" in kinds and "column" not in kinds

        def convert(value: Value, how: Wanted) -> Any:
            if how.is_function and values.is_text(value):
                name = to_python(value).removeprefix("@")
                value = run_program(self._library.load_text(f"f = @{name};"), session.current())[
                    "f"
                ]
            return _as_argument(value, how, prefers_rows)

        def named(names: Sequence[str]) -> dict[str, Any]:
            return {
                x: convert(variables[x], by_name.get(x, Wanted())) for x in names if x in variables
            }

        positional = list(map(convert, given, [*wanted, *[Wanted()] * len(given)]))
        return Arguments(positional, named(call.supplied), named(call.shared))


def _as_argument(value: Value, wanted: Wanted, prefers_rows: bool) -> Any:
    """A whole number is an int, as people would type it."""
    kind = values.class_of(value)
    if isinstance(value, Handle):
        return _Callback(value, wanted.outputs, prefers_rows)
    if kind == "struct" and values.shape(value) == (1, 1):
        inner = dict(wanted.fields)
        items = value.fields.items()
        return Fields(
            **{x: _as_argument(item, inner.get(x, Wanted()), prefers_rows) for x, item in items}
        )
    if kind in ("cell", "struct"):
        return [_as_argument(x, Wanted(), prefers_rows) for x in as_ndarray(value).ravel(order="F")]
    if wanted.is_2d and kind == "double" and type(value) is not values.Sparse:
        return np.ascontiguousarray(np.reshape(entries(value), values.shape(value)))
    item = _as_result(value)
    return int(item) if type(item) is float and item.is_integer() and abs(item) < 1e15 else item


def _as_result(value: Value) -> Any:
    kind = values.class_of(value)
    if kind == "symfun":
        from sympy import Lambda

        return Lambda(tuple(value.arguments), value.to_sympy())
    if kind == "sym":
        return value.to_sympy()
    if kind == "double" and values.shape(value) == (0, 0):
        return np.array([])
    return to_python(value)


class _Callback:
    """A 1-D array does not say whether it is a row or a column, so the first call finds out."""

    def __init__(self, handle: Handle, outputs: int, prefers_rows: bool) -> None:
        self._handle, self._outputs = handle, outputs
        self._takes_rows: bool | None = None
        self._first_guess = prefers_rows
        self.__name__ = self.__doc__ = handle.text or "function"

    def __call__(self, *args: Any) -> Any:
        if self._takes_rows is None and any(np.ndim(x) == 1 and len(x) > 1 for x in args):
            return self._first_call(args)
        return self._called(args, bool(self._takes_rows))

    def _first_call(self, args: Sequence[Any]) -> Any:
        """The wrong direction fails, or spreads a sum of two vectors into a matrix."""
        results, failure = {}, None
        for as_rows in (self._first_guess, not self._first_guess):
            try:
                results[as_rows] = self._called(args, as_rows)
            except MatlabError as error:
                failure = failure or error
            else:
                if np.ndim(_first(results[as_rows])) < 2:
                    break
        if failure is not None and not results:
            raise failure
        self._takes_rows = min(results, key=lambda each: np.size(_first(results[each])))
        return results[self._takes_rows]

    def _called(self, args: Sequence[Any], as_rows: bool) -> Any:
        with matlab_code():
            result = self._handle.call(self._outputs, *(_for_engine(x, as_rows) for x in args))
        return tuple(map(_as_result, result)) if self._outputs > 1 else _as_result(result)


def _first(result: Any) -> Any:
    return result[0] if isinstance(result, tuple) else result


def _for_engine(item: Any, as_row: bool) -> Value:
    if type(item) is float:
        return item
    if type(item).__module__.startswith("sympy"):
        from pyport.runtime.symbolic.operators import from_matrix
        from pyport.runtime.symbolic.value import Sym, scalar

        return Sym(from_matrix(item)) if item.is_Matrix else scalar(item)
    if isinstance(item, SimpleNamespace):
        return from_python(vars(item), None)
    if isinstance(item, str | dict) or callable(item):
        return from_python(item, None)
    if isinstance(item, list | tuple | np.ndarray) and np.ndim(item) == 1 and as_row:
        return to_engine(np.asarray(item)[None, :])
    return to_engine(item)
