"""Optimisation-course MATLAB in Python, with the same bits as GNU Octave."""

import typing as _typing

from pyport.arithmetic.base import Arithmetic as _Arithmetic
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
from pyport.matlab.callables import inline, load
from pyport.ports.armijo import armijo
from pyport.ports.backSearch import backSearch
from pyport.ports.golds import golds
from pyport.ports.qmin import qmin
from pyport.ports.step import step

_Arithmetic.inline = inline

if _typing.TYPE_CHECKING:
    from pyport.methods import (
        Armijo,
        Exact,
        Goldstein,
        StrongWolfe,
        Wolfe,
        bracket,
        convergence_order,
        golden,
        minimize,
        newton,
        parabolic,
        plot_convergence,
        plot_path,
        plot_rule,
        scipy_method,
        secant,
    )
    from pyport.textbook.runs import table
else:

    def __getattr__(name):
        """The methods load on first use: they need NumPy, and a MATLAB run may not."""
        if name not in __all__:
            raise AttributeError(f"module 'pyport' has no attribute {name!r}")
        from importlib import import_module

        home = import_module("pyport.textbook.runs" if name == "table" else "pyport.methods")
        return globals().setdefault(name, getattr(home, name))

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = [
    "ArgumentError",
    "Armijo",
    "Exact",
    "Goldstein",
    "LineSearchError",
    "LineSearchWarning",
    "MatlabError",
    "MatlabSyntaxError",
    "MissingDependencyError",
    "OctaveError",
    "PrecisionError",
    "PyportError",
    "PyportWarning",
    "StrongWolfe",
    "UnsupportedError",
    "Wolfe",
    "armijo",
    "backSearch",
    "bracket",
    "convergence_order",
    "golden",
    "golds",
    "inline",
    "load",
    "minimize",
    "newton",
    "parabolic",
    "plot_convergence",
    "plot_path",
    "plot_rule",
    "qmin",
    "scipy_method",
    "secant",
    "step",
    "table",
]
