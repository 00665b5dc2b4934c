"""Python values as Octave source, to the last bit. What is sent can then be shown and retyped."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pyport.checking.octave.values import from_python
from pyport.errors import ArgumentError


@dataclass(frozen=True)
class Handle:
    """A function to pass as an argument, in both languages.

    Parameters
    ----------
    matlab : str
        What Octave gets, such as ``"@(s) s^2 - sin(s)"`` or ``"@fun"``.
    python : callable, optional
        What the Python function gets. By default, pyport's translation of ``matlab``.
    """

    matlab: str
    python: Callable[..., Any] | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.matlab, str) and self.matlab.lstrip().startswith("@")):
            raise ArgumentError(f"a Handle's text must start with @, not {self.matlab!r}")


def literal(item: Any) -> str:
    """An expression for the item. A vector becomes a column."""
    if isinstance(item, Handle):
        return item.matlab
    if isinstance(item, os.PathLike):
        item = os.fspath(item)
    if isinstance(item, str):
        return _quoted(item)
    if isinstance(item, dict):
        pairs = (f"{_quoted(str(name))}, {{{literal(value)}}}" for name, value in item.items())
        return f"struct({', '.join(pairs)})"
    if isinstance(item, list | tuple) and not _is_matrix(item):
        return f"{{{', '.join(f'({literal(entry)})' for entry in item)}}}"
    value = from_python(item)
    numbers = [_number(entry) for entry in value.entries]
    shape = (*value.shape, 1) if len(value.shape) == 1 else value.shape
    if shape == (1, 1):
        text = numbers[0]
    elif numbers and len(shape) == 2:
        text = f"[{'; '.join(', '.join(numbers[row :: shape[0]]) for row in range(shape[0]))}]"
    else:
        text = f"reshape([{', '.join(numbers)}], {list(shape)})"
    return f"logical({text})" if value.kind == "logical" else text


def _is_matrix(items: Any) -> bool:
    try:
        return from_python(items).kind != "cell"
    except ArgumentError:
        return False


def _number(x: float | complex) -> str:
    if isinstance(x, complex):
        return f"complex({_number(x.real)}, {_number(x.imag)})"
    return repr(x).removesuffix(".0").replace("inf", "Inf").replace("nan", "NaN")


def _quoted(text: str) -> str:
    if re.fullmatch(r"[ -~]*", text):
        return "'" + text.replace("'", "''") + "'"
    return f"char({list(text.encode(errors='surrogateescape'))})"
