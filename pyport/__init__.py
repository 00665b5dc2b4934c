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
from pyport.ports.armijo import armijo
from pyport.ports.backSearch import backSearch
from pyport.ports.golds import golds
from pyport.ports.qmin import qmin
from pyport.ports.step import step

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
    "armijo",
    "backSearch",
    "golds",
    "qmin",
    "step",
]
