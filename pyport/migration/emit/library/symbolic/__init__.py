"""The symbolic toolbox as SymPy.

A symbolic scalar is an expression, an array a 2-D ``sp.Matrix``, a symbolic function an
``sp.Lambda``, and an array of equations a list. Where a type has both a numeric and a symbolic
form, Python holds whichever MATLAB does.
"""

from pyport.migration.emit.library.symbolic import (  # noqa: F401
    calculus,
    equations,
    functions,
    kind,
    making,
    matrices,
    substituting,
)
