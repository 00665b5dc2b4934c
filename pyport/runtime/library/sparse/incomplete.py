"""Preconditioners"""

import math
from itertools import pairwise

import scipy.sparse

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import option
from pyport.runtime.registry import builtin
from pyport.runtime.sparse.storage import compressed, with_entries
from pyport.runtime.values import Sparse, Struct, Value, as_scalar, text

_DEFAULTS = {"type": "nofill", "michol": "off", "shape": "lower"}


@builtin()
def ichol(x: Value, options: Value = None) -> Value:
    """Cholesky's steps, with every update dropped that falls where the matrix has no entry."""
    if type(x) is not Sparse or x.shape[0] != x.shape[1]:
        raise MatlabError("ichol: A must be a sparse square matrix")
    if not x.holds_reals() or (options is not None and type(options) is not Struct):
        raise UnsupportedError("ichol is supported for a real matrix, and a struct of options")
    shift = 0.0
    for name, value in options.fields.items() if options is not None else ():
        if (known := option(text(name), "ichol", "diagcomp", *_DEFAULTS)) == "diagcomp":
            shift = as_scalar(value, "ichol: diagcomp")
        else:
            option(value, f"ichol: {known}", _DEFAULTS[known])
    session.current().inexact.add("ichol")
    lower = compressed(scipy.sparse.tril(x.matrix)).matrix
    rows, entries, starts = lower.indices.tolist(), lower.data.tolist(), lower.indptr.tolist()
    columns = [dict(zip(rows[a:b], entries[a:b], strict=True)) for a, b in pairwise(starts)]
    for k, column in enumerate(columns):
        column[k] = column.get(k, 0.0) * (1 + shift)
    for k, column in enumerate(columns):
        if not column[k] > 0:
            raise MatlabError("ichol: negative pivot encountered")
        root = math.sqrt(column[k])
        for i in column:
            column[i] = root if i == k else column[i] / root
        for j in column.keys() - {k}:
            for i in columns[j].keys() & column.keys():
                columns[j][i] -= column[i] * column[j]
    return with_entries(lower, np.array([entry for each in columns for entry in each.values()]))
