"""MATLAB text and files as Python callables."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from typing import Any, TypeAlias

from pyport.errors import ArgumentError

FunctionLike: TypeAlias = Callable[..., Any] | str | os.PathLike[str]


def inline(text: str, *names: str) -> Callable[..., Any]:
    """A MATLAB formula or anonymous function, as a Python function.

    Parameters
    ----------
    text : str
        A formula such as ``'s^2 - sin(s)'``, or ``'@(x) x(1)^2 + x(2)^2'``. It may call the
        ``.m`` files in the current folder.
    *names : str
        A formula's arguments, in order. The default is its variables in sorted order.

    Returns
    -------
    callable
        It computes in doubles, or at N digits, literals included, when it is given mpf numbers.
        A list or 1-D array arrives as a column, and a vector comes back as a 1-D array.

    Examples
    --------
    >>> inline("y - 2*x")(1, 10)
    8.0
    """
    if not all(isinstance(each, str) for each in (text, *names)):
        raise ArgumentError("inline takes strings, as in inline('s^2 - sin(s)')")
    from pyport.matlab.exact.entry_points import from_text  # the translator is slow to import

    return from_text(text, names)


def load(
    path: str | os.PathLike[str],
    *,
    nargout: int | None = None,
    encoding: str | None = None,
    dialect: str | None = None,
) -> Callable[..., Any]:
    """A MATLAB function file, as a Python function.

    Parameters
    ----------
    path : str or path
        The file; ``.m`` may be left off. What it calls is found in its folder, then in
        matlab_ref.
    nargout : int, optional
        How many outputs to ask for; all of them by default. A call can also take ``nargout=``.
    encoding : str, optional
        Needed only where the files' encoding cannot be told.
    dialect : {'matlab', 'octave'}, optional
        Whose meaning double quotes and printing have. By default they make strings only if the
        code shows that it means them.

    Returns
    -------
    callable
        Like the one from `inline`. Several outputs come as a tuple.
    """
    if not isinstance(path, str | os.PathLike):
        raise ArgumentError(f"path must be a file's name, not {path!r}")
    from pyport.matlab.exact.entry_points import from_file

    return from_file(os.fspath(path), nargout, encoding, dialect)


def as_callable(function: FunctionLike | None, name: str) -> Callable[..., Any]:
    """A callable, a SymPy expression, MATLAB text, a function's name, or None for name.m."""
    if _is_sympy(function):
        from pyport.runtime.symbolic.objectives import Objective

        return Objective(function, name)
    if callable(function):
        return getattr(function, "_first_output", function)
    if function is not None and not isinstance(function, str | os.PathLike):
        raise ArgumentError(
            f"{name} must be a function, MATLAB text or a function's name, not {function!r}"
        )
    from pyport.matlab.exact.entry_points import from_argument

    return from_argument(None if function is None else os.fspath(function), name)._first_output


def with_gradient(
    function: Any, name: str, gradient: Any, gradient_name: str, *, of_one: bool = False
) -> tuple[Any, Any]:
    """Both as they are, unless the function is SymPy's, whose gradient is derived if not given."""
    if not _is_sympy(function):
        return function, gradient
    from pyport.runtime.symbolic.objectives import Objective

    objective = Objective(function, name)
    if gradient is None:
        return objective, objective.gradient(gradient_name, of_one=of_one)
    if _is_sympy(gradient) or isinstance(gradient, list | tuple):
        return objective, Objective(gradient, gradient_name, objective.variables)
    return objective, gradient


def _is_sympy(value: Any) -> bool:
    sympy = sys.modules.get("sympy")  # whoever has an expression has imported it
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)
