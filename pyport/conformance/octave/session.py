"""Octave for users' own tests."""

import inspect
import math
import os
import re
from collections.abc import Callable, Iterable, Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Self

import numpy as np

from pyport.arithmetic.base import describe
from pyport.checking.mirror import existing_folder
from pyport.checking.octave.comparison import Comparison
from pyport.checking.octave.values import Value, from_python, to_python
from pyport.checking.python.values import plain
from pyport.conformance.functions import calling as any_function
from pyport.conformance.functions.cases import FunctionCase, shaken
from pyport.conformance.functions.questions import questions_on
from pyport.conformance.functions.sensitivity import Sensitivity, plain_outputs
from pyport.conformance.octave.batches import Answer, Call, Octave
from pyport.conformance.octave.literals import Handle, literal
from pyport.conformance.octave.outputs import declared_outputs, has_file, snapped
from pyport.conformance.ports import calling, survey
from pyport.conformance.ports.marking import Grade, Question, judged
from pyport.conformance.ports.programs import Case
from pyport.conformance.ports.rounding import Leeway
from pyport.errors import ArgumentError, OctaveError, PyportWarning, warn
from pyport.matlab.callables import as_callable
from pyport.matlab.reference import reference_folder

_Place = str | os.PathLike[str]
_Tolerance = tuple[float, float] | None


class OctaveSession:
    """One Octave, for calling ``.m`` functions and holding Python functions against them.

    Every call runs on fresh copies of the files, with no globals or persistent variables left
    from the last. Use it in a ``with`` block, or call `close`.

    Parameters
    ----------
    *folders : path
        Where to look for functions, in order. matlab_ref comes last.
    timeout : float
        The seconds that one call may take.
    encoding : str, optional
        The files' encoding, where detecting it fails.
    """

    def __init__(self, *folders: _Place, timeout: float = 60, encoding: str | None = None) -> None:
        if not (isinstance(timeout, Real) and timeout > 0):
            raise ArgumentError(f"timeout must be a positive number of seconds, not {timeout!r}")
        self._folders: list[Path] = [existing_folder(folder) for folder in folders]
        self._timeout: float = float(timeout)
        self._encoding: str | None = encoding
        self._octave: Octave | None = Octave(encoding)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """End Octave, and remove the session's files."""
        if self._octave is not None:
            self._octave.close()
            self._octave = None

    @property
    def exact(self) -> bool:
        """Whether this Octave can give equal bits, so that `assert_matches` demands them."""
        return self._open().rule.exact

    def call(self, function: _Place, *args: Any, nargout: int = 1) -> Any:
        """Call a function, given by its name or its ``.m`` file. Several outputs are a tuple.

        With ``nargout=0`` it returns None.

        Raises
        ------
        OctaveError
            If it stops with an error, runs past the timeout or ends Octave.
        """
        outputs = tuple(map(to_python, self._outputs(function, list(map(literal, args)), nargout)))
        return outputs if nargout > 1 else outputs[0] if outputs else None

    def assert_matches(
        self,
        python: Callable[..., Any],
        function: _Place | Case | FunctionCase,
        *args: Any,
        nargout: int | None = None,
        exact: bool | None = None,
        rtol: float | None = None,
        atol: float | None = None,
    ) -> None:
        """Assert that ``python(*args)`` returns what the ``.m`` function returns.

        Parameters
        ----------
        python : callable
            A tuple that it returns is several outputs.
        function : str, path or case
            A function's name or its ``.m`` file; or one of `cases`, which has its own arguments.
        nargout : int, optional
            Compare only this many outputs. With 0, both sides need only run to their end.
        exact : bool, optional
            True demands equal bits, on any Octave. False applies the tolerance, and allows for
            what rounding does to this very call.
        rtol, atol : float, optional
            Your own tolerance, atol + rtol * |Octave's value|. One that is left out is 0.

        Warns
        -----
        PyportWarning
            If ``python`` returns fewer outputs than the file declares, with no ``nargout`` given.
        """
        __tracebackhide__ = True
        _check_function(python)
        tolerance = _tolerance(exact, rtol, atol)
        if isinstance(function, Case | FunctionCase):
            if args or nargout is not None:
                raise ArgumentError("a case has its own arguments and outputs, so give no others")
            call = function.in_octave()
            if isinstance(function, Case):
                difference = self._on_case(python, function, exact, tolerance)
            else:
                difference = self._on_call(python, function, exact, tolerance)
        else:
            arguments = list(map(literal, args))  # before the function can change them
            call = f"{Path(function).stem}({', '.join(arguments)})"
            returned = python(*map(_python_argument, args))
            named = self._paired(returned, function, arguments, nargout)
            difference = self._first_difference(named, exact, tolerance)
            is_lenient = not (tolerance or (self.exact if exact is None else exact))
            if difference and is_lenient and self._is_rounding(named, function, arguments):
                difference = None
        if difference is not None:
            rule = self._open().rule if exact is None else f"exact={exact} was asked for."
            if tolerance:
                rule = "rtol={:g} and atol={:g} were asked for.".format(*tolerance)
            raise AssertionError(f"{difference}\n  call: {call[:2000]}\n{rule}")

    def assert_both_fail(
        self, python: Callable[..., Any], function: _Place, *args: Any, nargout: int | None = None
    ) -> None:
        """Assert that ``python(*args)`` raises, and that the ``.m`` function stops with an error.

        A hang or a crash in Octave does not count, nor does a file that it cannot find or parse.
        """
        __tracebackhide__ = True
        _check_function(python)
        arguments, given = list(map(literal, args)), list(map(_python_argument, args))
        name, _ = self._resolve(function)
        if nargout is None:
            declared = self._declared(function)
            nargout = 1 if declared is None else len(declared)
        answer = self._answer(function, arguments, nargout)
        never_ran = rf"(parse|syntax) error|feval: function '{name}' not found"
        if answer.lost or re.match(never_ran, answer.error or ""):
            raise OctaveError(f"{name} failed in Octave: {answer.error}")
        try:
            outcome = f"Python returns {describe(python(*given))}"
        except Exception as error:
            if answer.error is not None:
                return
            outcome = f"Python raises {error!r}"
        theirs = "returns" if answer.error is None else f"stops with: {answer.error}"
        raise AssertionError(f"both should fail, but {outcome}, and Octave {theirs}")

    def _paired(
        self, returned: Any, function: _Place, arguments: Sequence[str], nargout: int | None
    ) -> list[tuple[str, Any, Value]]:
        """Each output's name, and its value on either side."""
        __tracebackhide__ = True
        declared = self._declared(function)
        ours = returned if isinstance(returned, tuple) else () if returned is None else (returned,)
        if isinstance(returned, list) and len(returned) == len(declared or ()) > 1:
            # A list stands for the outputs, unless it can be the first of them.
            first = self._outputs(function, arguments, 1)[0]
            if len(returned) not in np.shape(to_python(first)):
                ours = tuple(returned)
        if nargout is None and not ours and declared != []:
            raise AssertionError("Python returned nothing; if that is meant, pass nargout=0")
        theirs = self._outputs(function, arguments, len(ours) if nargout is None else nargout)
        if len(theirs) > len(ours):
            raise AssertionError(f"nargout is {nargout}, but Python returned {len(ours)} outputs")
        if nargout is None and declared and len(ours) < len(declared):
            warn(
                f"Python returned {len(ours)} of the {len(declared)} outputs of "
                f"{Path(function).stem}, so {', '.join(declared[len(ours) :])} went unchecked; "
                f"return them too, or pass nargout={len(ours)}",
                PyportWarning,
            )
        names = getattr(returned, "_fields", [f"output {i + 1}" for i in range(len(ours))])
        return list(zip(names, ours, theirs, strict=False))

    def _on_case(
        self, python: Callable[..., Any], case: Case, exact: bool | None, tolerance: _Tolerance
    ) -> str | None:
        (answer,) = survey.answers(self._open(), [case], self._folders, self._timeout)
        if answer.lost:
            raise OctaveError(f"{case.program.name} failed in Octave: {answer.error}")
        reply = calling.attempt(calling.PortCall(python, case), case)
        grade, differences = judged(Question(case, answer, Leeway(case)), reply)
        if tolerance and reply.outputs and answer.outputs:
            named = zip(case.program.outputs, reply.outputs, answer.outputs, strict=True)
            return self._first_difference(named, exact, tolerance)
        strict = self.exact and not tolerance if exact is None else exact
        return (
            "; ".join(differences)
            if grade > (Grade.IDENTICAL if strict else Grade.ROUNDING)
            else None
        )

    def _on_call(
        self,
        python: Callable[..., Any],
        case: FunctionCase,
        exact: bool | None,
        tolerance: _Tolerance,
    ) -> str | None:
        (question,) = questions_on(self._open(), [case], self._timeout)
        if question.answer.error is not None:
            raise OctaveError(f"{case.name} failed in Octave: {question.answer.error}")
        reply = any_function.attempt(
            python, case, [getattr(inspect.unwrap(python), "__globals__", {})]
        )
        if tolerance and reply.outputs is not None:
            return "; ".join(question.differences(reply.outputs, *tolerance)) or None
        grade, differences = question.judged(reply)
        is_strict = self.exact if exact is None else exact
        return (
            "; ".join(differences)
            if grade > (Grade.IDENTICAL if is_strict else Grade.ROUNDING)
            else None
        )

    def _is_rounding(
        self, named: Sequence[tuple[str, Any, Value]], function: _Place, arguments: Sequence[str]
    ) -> bool:
        name, folders = self._resolve(function)

        def rerun(seeds: range) -> list[Answer]:
            texts = (", ".join([literal(name), *shaken(arguments, seed)]) for seed in seeds)
            calls = [Call(f"feval({text})", len(named)) for text in texts]
            return list(self._open().answers(calls, self._timeout, folders))

        ours = [plain(item) for _, item, _ in named]
        theirs = plain_outputs([value for _, _, value in named])
        return all(each is not None for each in theirs) and Sensitivity(rerun).explains(
            ours, theirs
        )

    def _first_difference(
        self, named: Iterable[tuple[str, Any, Value]], exact: bool | None, tolerance: _Tolerance
    ) -> str | None:
        comparison = Comparison(bool(tolerance) or (self.exact if exact is None else exact))
        for name, item, value in named:
            if tolerance:
                item = snapped(item, to_python(value), *tolerance)
            comparison.add(name, from_python(item), value)
        return comparison.difference

    def _declared(self, function: _Place) -> list[str] | None:
        name, folders = self._resolve(function)
        return declared_outputs(name, [*folders, reference_folder()], self._encoding)

    def _outputs(self, function: _Place, arguments: Sequence[str], nargout: int) -> Sequence[Value]:
        answer = self._answer(function, arguments, nargout)
        if answer.error is not None:
            raise OctaveError(f"{Path(function).stem} failed in Octave: {answer.error}")
        return answer.outputs

    def _answer(self, function: _Place, arguments: Sequence[str], nargout: int) -> Answer:
        if not (isinstance(nargout, Integral) and nargout >= 0):
            raise ArgumentError(f"nargout must be a whole number from 0, not {nargout!r}")
        name, folders = self._resolve(function)
        call = Call(f"feval({', '.join([literal(name), *arguments])})", nargout)
        (answer,) = self._open().answers([call], self._timeout, folders)
        return answer

    def _resolve(self, function: _Place) -> tuple[str, list[Path]]:
        if isinstance(function, str) and re.fullmatch(r"[A-Za-z_]\w*", function):
            self._mind_capitals(f"{function}.m")
            return function, self._folders
        if isinstance(function, str | os.PathLike) and Path(function).suffix == ".m":
            for folder in (*self._folders, Path.cwd()):
                file = folder / function
                if has_file(file.parent, file.name):
                    return file.stem, [file.parent, *self._folders]
            raise ArgumentError(f"there is no file {os.fspath(function)}")
        raise ArgumentError(f"function must be a function's name or a .m file, not {function!r}")

    def _mind_capitals(self, name: str) -> None:
        """Or else matlab_ref's armijo.m would pass for the user's Armijo.m."""
        files = [file for folder in self._folders for file in os.listdir(folder)]
        alike = [file for file in files if file.lower() == name.lower()]
        if alike and name not in alike:
            warn(f"{alike[0]} is not run: to MATLAB it is not {name}", PyportWarning)

    def _open(self) -> Octave:
        if self._octave is None:
            raise OctaveError("this session is closed")
        return self._octave


def _check_function(python: Any) -> None:
    if not callable(python):
        raise ArgumentError(f"python must be a function, not {python!r}")


def _tolerance(exact: bool | None, rtol: float | None, atol: float | None) -> _Tolerance:
    if rtol is None and atol is None:
        return None
    if exact is not None:
        raise ArgumentError("give either exact, or rtol and atol")
    for name, bound in (("rtol", rtol), ("atol", atol)):
        if bound is not None and not (isinstance(bound, Real) and 0 <= float(bound) < math.inf):
            raise ArgumentError(f"{name} must be a finite number, 0 or more, not {bound!r}")
    return float(rtol or 0), float(atol or 0)


def _python_argument(item: Any) -> Any:
    if isinstance(item, Handle):
        return as_callable(item.python or item.matlab, "a Handle's python")
    return item
