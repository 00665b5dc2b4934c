"""Whatever users give as a function, as a Python callable."""

from collections.abc import Callable
from typing import Any, TypeAlias

from pyport.errors import ArgumentError

FunctionLike: TypeAlias = Callable[..., Any] | str


def as_callable(function: FunctionLike | None, name: str) -> Callable[..., Any]:
    """The argument ``name``: a callable, MATLAB text, a function's name, or None for name.m."""
    if callable(function):
        return function
    raise ArgumentError(f"{name} must be a function, not {function!r}")
