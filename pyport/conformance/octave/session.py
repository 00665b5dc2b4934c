"""Octave for users' own tests."""

import os
import re
from collections.abc import Callable, Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Self

from pyport.conformance.comparison import Comparison
from pyport.conformance.octave.batches import Call, Octave
from pyport.conformance.octave.literals import Handle, literal
from pyport.conformance.values import Value, from_python, to_python
from pyport.errors import ArgumentError, OctaveError
from pyport.matlab.callables import as_callable
from pyport.matlab.mirror import existing_folder

_Place = str | os.PathLike[str]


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
        self._timeout = float(timeout)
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

        Raises
        ------
        OctaveError
            If it stops with an error, runs past the timeout or ends Octave.
        """
        outputs = tuple(map(to_python, self._outputs(function, list(map(literal, args)), nargout)))
        return outputs[0] if nargout == 1 else outputs

    def assert_matches(
        self,
        python: Callable[..., Any],
        function: _Place,
        *args: Any,
        nargout: int | None = None,
        exact: bool | None = None,
    ) -> None:
        """Assert that ``python(*args)`` returns what the ``.m`` function returns.

        Parameters
        ----------
        python : callable
            A tuple that it returns is several outputs.
        function : str or path
            A function's name, or its ``.m`` file.
        nargout : int, optional
            Compare only this many outputs.
        exact : bool, optional
            True demands equal bits, and False applies the tolerance, on any Octave.
        """
        __tracebackhide__ = True
        if not callable(python):
            raise ArgumentError(f"python must be a function, not {python!r}")
        arguments = list(map(literal, args))  # before the function can change them
        returned = python(*map(_python_argument, args))
        ours = returned if isinstance(returned, tuple) else (returned,)
        theirs = self._outputs(function, arguments, len(ours) if nargout is None else nargout)
        if len(theirs) > len(ours):
            raise AssertionError(f"nargout is {nargout}, but Python returned {len(ours)} outputs")
        comparison = Comparison(self.exact if exact is None else exact)
        names = getattr(returned, "_fields", [f"output {i + 1}" for i in range(len(ours))])
        for name, item, value in zip(names, ours, theirs, strict=False):
            comparison.add(name, from_python(item), value)
        if comparison.difference is not None:
            call = f"{Path(function).stem}({', '.join(arguments)})"
            rule = self._open().rule if exact is None else f"exact={exact} was asked for."
            raise AssertionError(f"{comparison.difference}\n  call: {call[:2000]}\n{rule}")

    def _outputs(self, function: _Place, arguments: Sequence[str], nargout: int) -> Sequence[Value]:
        if not (isinstance(nargout, Integral) and nargout >= 1):
            raise ArgumentError(f"nargout must be a whole number from 1, not {nargout!r}")
        name, folders = self._resolve(function)
        call = Call(f"feval({', '.join([literal(name), *arguments])})", nargout)
        (answer,) = self._open().answers([call], self._timeout, folders)
        if answer.error is not None:
            raise OctaveError(f"{name} failed in Octave: {answer.error}")
        return answer.outputs

    def _resolve(self, function: _Place) -> tuple[str, list[Path]]:
        if isinstance(function, str) and re.fullmatch(r"[A-Za-z_]\w*", function):
            return function, self._folders
        if isinstance(function, str | os.PathLike) and Path(function).suffix == ".m":
            for folder in (*self._folders, Path.cwd()):
                if os.path.isfile(file := folder / function):
                    return file.stem, [file.parent, *self._folders]
            raise ArgumentError(f"there is no file {os.fspath(function)}")
        raise ArgumentError(f"function must be a function's name or a .m file, not {function!r}")

    def _open(self) -> Octave:
        if self._octave is None:
            raise OctaveError("this session is closed")
        return self._octave


def _python_argument(item: Any) -> Any:
    if isinstance(item, Handle):
        return as_callable(item.python or item.matlab, "a Handle's python")
    return item
