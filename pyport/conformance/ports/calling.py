"""Calling someone's own Python port on a case, in whichever of the usual ways it is written."""

import inspect
import math
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np

from pyport.arithmetic.base import describe
from pyport.conformance.ports.problems import Formula
from pyport.conformance.ports.programs import Case
from pyport.conformance.ports.translated import finding
from pyport.runtime.dialect.definitions import Definition

_MOST_EVALUATIONS = 20_000  # the cases need about a thousand at most
_LONGEST_MESSAGE = 300
_PACKAGE = str(Path(__file__).parents[2] / "conformance")


class _EndlessLoop(BaseException):
    """Not an Exception, so that the port's own ``except`` lets it through."""


class _BadOutputsError(Exception):
    """The port returned, but not the outputs of its original."""


class Reply(NamedTuple):
    outputs: list[Any] | None = None
    problem: str = ""
    stopped: bool = False  # with an error of its own, as the original sometimes does too


class PortCall:
    """``armijo`` and ``backSearch`` may take their functions as arguments, or find them as globals.

    The ``namespaces`` are where the globals go: by default, the port's own module.
    """

    def __init__(
        self, port: Callable[..., Any], case: Case, namespaces: Sequence[dict[str, Any]] = ()
    ) -> None:
        self._port, self._case = port, case
        self._namespaces = namespaces or [getattr(inspect.unwrap(port), "__globals__", {})]
        self._evaluations = 0
        self.args: list[Any] = list(case.passed)
        self.keywords: dict[str, Any] = {}
        self.globals: dict[str, Any] = {}
        try:
            parameters = dict(inspect.signature(port).parameters)
        except ValueError:
            parameters = {}
        if "digits" in parameters and case.program.name == "backSearch":
            # As in pyport's own, None asks for doubles.
            self.keywords["digits"] = None
        self.is_translated = isinstance(port, Definition)
        if isinstance(port, Definition) and port.inputs == len(self.args):
            self.globals = case.on_path
        elif case.on_path.keys() <= parameters.keys():
            self._by_name(parameters)
        elif _takes_functions(list(parameters.values()), len(self.args)):
            self.args += case.on_path.values()
        else:
            self.globals = case.on_path

    def _by_name(self, parameters: Mapping[str, inspect.Parameter]) -> None:
        functions = self._case.on_path
        for place, (name, parameter) in enumerate(parameters.items()):
            if name in functions:
                if place <= len(self.args) and parameter.kind != parameter.KEYWORD_ONLY:
                    self.args.insert(place, functions[name])
                else:
                    self.keywords[name] = functions[name]

    def __call__(self) -> Any:
        keywords, names = (
            {name: self._given(item) for name, item in items.items()}
            for items in (self.keywords, self.globals)
        )
        if isinstance(self._port, Definition):
            return finding(self._port, **names)(*map(self._given, self.args))
        with ExitStack() as stack:
            for namespace in self._namespaces if names else ():
                stack.enter_context(patch.dict(namespace, names))
            return self._port(*map(self._given, self.args), **keywords)

    def _given(self, item: Any) -> Any:
        if isinstance(item, Formula):
            return self._function(item)
        if isinstance(item, list):
            return np.array(item, dtype=float)
        return item if item is None else float(item)

    def _function(self, formula: Formula) -> Callable[[Any], Any]:
        function, is_vector = formula.function(), formula.is_vector

        def call(x: Any) -> Any:
            self._evaluations += 1
            if self._evaluations > _MOST_EVALUATIONS:
                raise _EndlessLoop(f"it was still running after {_MOST_EVALUATIONS:,} evaluations")
            array = np.asarray(x, dtype=float)
            try:
                value = function(
                    array.ravel().tolist() if formula.variable == "x" else array.item()
                )
            except OverflowError:
                value = [math.inf] * array.size if is_vector else math.inf
            return np.array(value).reshape(array.shape) if is_vector else value

        return call


def _takes_functions(parameters: list[inspect.Parameter], taken: int) -> bool:
    """Whether the next two parameters are for functions, and not options such as beta=0.5."""
    if any(each.kind == each.VAR_POSITIONAL for each in parameters[: taken + 1]):
        return True
    open_to_one = [
        each.kind == each.POSITIONAL_OR_KEYWORD and (each.default is None or callable(each.default))
        for each in parameters[taken : taken + 2]  # "no default" is a class, and so callable
    ]
    return open_to_one == [True, True]


def attempt(call: PortCall, case: Case) -> Reply:
    try:
        returned = call()
    except _EndlessLoop as error:
        return Reply(problem=str(error))
    except (Exception, SystemExit) as error:
        return Reply(problem=f"it stops with {described(error)}", stopped=True)
    try:
        return Reply(_outputs_of(returned, case))
    except _BadOutputsError as error:
        # Running off the end is Python's way to leave an output unset.
        return Reply(problem=str(error), stopped=returned is None)


def described(error: BaseException) -> str:
    """The error, with the last line that it passed in the file which was called."""
    frames = traceback.extract_tb(error.__traceback__)
    outside = [frame for frame in frames if not frame.filename.startswith(("<", _PACKAGE))]
    own = [frame for frame in outside if frame.filename == outside[0].filename]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {str(error)[:_LONGEST_MESSAGE]}".removesuffix(": ") + place


def source(item: Any) -> str:
    """An argument as Python text, given math's functions and NumPy's array."""
    if isinstance(item, Formula):
        return f"lambda x: array({item.body})" if item.is_vector else item.python
    if isinstance(item, list):
        return f"array({list(map(float, item))})"
    return repr(item if item is None else float(item))


def _outputs_of(returned: Any, case: Case) -> list[Any]:
    """What the port returned, as an array of doubles for each of the original's outputs."""
    names = case.program.outputs
    if returned is None:
        raise _BadOutputsError("it returns nothing: is a return missing?")
    if isinstance(returned, Mapping):
        found = dict(returned)
    elif isinstance(returned, tuple | list):
        found = dict(zip(names, returned, strict=False))
    elif hasattr(returned, names[0]):
        found = {name: getattr(returned, name) for name in names if hasattr(returned, name)}
    else:
        found = {names[0]: returned}
    if missing := [name for name in names if name not in found]:
        raise _BadOutputsError(
            f"it returns {len(names) - len(missing)} of the {len(names)} outputs "
            f"[{', '.join(names)}]"
        )
    return [_doubles(name, found[name]) for name in names]


def _doubles(name: str, output: Any) -> Any:
    try:
        array = np.asarray(output.tolist() if hasattr(output, "tolist") else output)
        if array.dtype.kind in "biuf":
            return array.astype(float)
        if array.dtype.kind == "O":  # mpf numbers, say; astype would make None a NaN
            return np.reshape([float(x + 0) for x in array.flat], array.shape)
    except (TypeError, ValueError, OverflowError):
        pass
    raise _BadOutputsError(f"{name} is {describe(output)}, not a real number or an array of them")
