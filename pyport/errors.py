"""Every error and warning that pyport raises."""

import os
import sys
import warnings
from types import FrameType
from typing import Any


class PyportError(Exception):
    """The base of all pyport's errors."""


class ArgumentError(PyportError, ValueError):
    """An argument, or what a function argument returned, cannot be used."""


class PrecisionError(ArgumentError):
    """A function dropped to doubles in a run at N digits."""


class LineSearchError(PyportError, RuntimeError):
    """A search cannot finish.

    Attributes
    ----------
    state : dict
        The search's last variables, by name. Each is also an attribute.
    """

    def __init__(self, message: str, **state: Any) -> None:
        super().__init__(message)
        self.state = state

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["state"][name]
        except KeyError:
            raise AttributeError(name) from None


class MissingDependencyError(PyportError, ImportError):
    """Octave or an optional package is not installed; the message says what to install."""


class OctaveError(PyportError):
    """Octave stopped with an error, timed out or died."""


class MatlabError(PyportError):
    """MATLAB code cannot be read, or stopped with an error.

    Attributes
    ----------
    message, identifier : str
        What MATLAB's ``catch`` would see.
    file, line, column, source
        Where it happened and the text of that line, as far as they are known.
    """

    def __init__(self, message: str, identifier: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.identifier = identifier
        self.file: str | None = None
        self.line: int | None = None
        self.column: int | None = None
        self.source = ""

    def at(self, file: str, line: int, source: str, column: int | None = None) -> "MatlabError":
        """Record the place, unless a more exact one is known already."""
        if not self.file:
            self.file, self.line, self.source, self.column = file, line, source, column
        return self

    def __str__(self) -> str:
        if not self.file:
            return self.message
        text = f"{self.file}:{self.line}: {self.message}"
        if self.source.strip():
            text += "\n" + _excerpt(self.source, self.column)
        return text


class MatlabSyntaxError(MatlabError):
    """The text is not MATLAB."""


class UnsupportedError(MatlabError):
    """Valid MATLAB that pyport refuses to run. MATLAB's ``try`` cannot catch it."""


class PyportWarning(UserWarning):
    """The base of all pyport's warnings."""


class LineSearchWarning(PyportWarning):
    """A search returned an answer that is suspect."""


def warn(message: str, category: type[PyportWarning] = LineSearchWarning) -> None:
    """Warn at the first caller outside pyport, however deep the call."""
    package = os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def missing_extra(need: str, extra: str) -> MissingDependencyError:
    """The error for a feature whose optional packages are absent."""
    return MissingDependencyError(
        f'{need}: install the "{extra}" extra, with  pip install ".[{extra}]"  in a clone of pyport'
    )


def _excerpt(source: str, column: int | None, reach: int = 120) -> str:
    """The source line, cut to a readable length, with a caret under the column."""
    from unicodedata import east_asian_width

    line = "".join(c if c.isprintable() else " " for c in source)
    start = max(len(line) - len(line.lstrip()), (column or 0) - reach)
    shown = "    " + line[start : start + 2 * reach].rstrip()
    if column is None:
        return shown
    width = sum(2 if east_asian_width(c) in "WF" else 1 for c in line[start : column - 1])
    return f"{shown}\n    {' ' * width}^"
