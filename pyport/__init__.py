"""Optimisation-course MATLAB in Python, with the same bits as GNU Octave."""

from pyport.errors import (
    ArgumentError,
    LineSearchError,
    LineSearchWarning,
    MatlabError,
    MatlabSyntaxError,
    MissingDependencyError,
    OctaveError,
    PrecisionError,
    PyportError,
    PyportWarning,
    UnsupportedError,
)

__all__ = [
    "ArgumentError",
    "LineSearchError",
    "LineSearchWarning",
    "MatlabError",
    "MatlabSyntaxError",
    "MissingDependencyError",
    "OctaveError",
    "PrecisionError",
    "PyportError",
    "PyportWarning",
    "UnsupportedError",
]
