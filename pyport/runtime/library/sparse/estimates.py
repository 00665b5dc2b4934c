"""Some eigenvalues, and estimates of norms"""

import math
import sys
from typing import Any

import scipy.sparse

from pyport.arithmetic import ordered
from pyport.arithmetic.linear_condition import estimated_norm
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import lapack
from pyport.runtime.algebra.diagonals import diagonal_matrix
from pyport.runtime.algebra.operators import mtimes, rdivide, transposed_mtimes
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric import generators
from pyport.runtime.library.numeric.arguments import option, outputs
from pyport.runtime.library.numeric.norms import norm
from pyport.runtime.registry import builtin
from pyport.runtime.sparse.solving import Singular, factored
from pyport.runtime.sparse.spectra import some_eigen
from pyport.runtime.sparse.storage import as_sparse, csc, full_entries, of_numbers
from pyport.runtime.storage import floating, is_complex, numeric, stored
from pyport.runtime.values import (
    DOUBLE,
    MAX_LISTED,
    Sparse,
    Struct,
    Value,
    as_int,
    as_scalar,
    class_of,
    count_of,
    is_numbers,
    is_text,
    shape,
    text,
)

_CODES = {
    **{code: code for code in ("lm", "sm", "la", "sa", "be")},
    **{"lr": "la", "sr": "sa", "largestabs": "lm", "smallestabs": "sm"},
    **{"largestreal": "la", "smallestreal": "sa", "bothendsreal": "be"},
}
# They steer the search for a result that is here always found to full precision.
_TUNING = ("tol", "maxit", "p", "v0", "disp", "issym", "isreal", "tolerance", "maxiterations")


@builtin()
def eigs(x: Value, *args: Value, nargout: int = 1) -> Any:
    if not is_numbers(x):
        raise UnsupportedError("eigs is supported for a matrix, not for a function")
    if shape(x)[0] != shape(x)[1] or not count_of(x):
        raise MatlabError("eigs: argument must be square")
    matrix, mass, rest = of_numbers(x, "eigs"), None, list(args)
    if rest and shape(rest[0]) != (1, 1) and count_of(given := rest.pop(0)):
        if shape(given) != shape(x):
            raise MatlabError("eigs: B must be square, and the same size as A")
        mass = of_numbers(given, "eigs")
    count = min(as_int(rest.pop(0), "eigs: K") if rest else 6, matrix.shape[0])
    if count < 1:
        raise MatlabError("eigs: K must be a positive integer")
    which = _wanted(rest.pop(0)) if rest else "lm"
    is_struct = len(rest) == 1 and type(rest[0]) is Struct
    for name in map(text, rest[0].fields) if is_struct else rest[::2]:
        option(name, "eigs", *_TUNING)
    if count > 1 and which not in ("lm", "la", "sa", "be"):
        session.current().unlike_octave.add("the order of the values from eigs")
    values, vectors = some_eigen(matrix, mass, count, which)
    if nargout <= 1:
        return stored(values[:, None])
    session.current().notice("note: eigs may give other signs, or another basis, than Octave's")
    return stored(vectors), diagonal_matrix(numeric(stored(values[None]), "")[0], count, count), 0.0


def _wanted(sigma: Value) -> str | complex:
    if is_text(sigma):
        return _CODES[option(sigma, "eigs", *_CODES)]
    if count_of(sigma) != 1:
        raise MatlabError("eigs: SIGMA must be a scalar or a string")
    return floating(full_entries(sigma, "eigs")).item()


@builtin()
def svds(x: Value, count: Value = 6.0, *, nargout: int = 1) -> Any:
    """The largest singular values are the largest eigenvalues of [0 A; A' 0]."""
    matrix = of_numbers(x, "svds")
    k = min(as_int(count, "svds: K"), *matrix.shape)
    if k < 1:
        raise MatlabError("svds: K must be a positive integer")
    if type(x) is not Sparse or max(matrix.shape) <= 500 or k == min(matrix.shape):
        u, values, v = lapack.singular_triple(floating(full_entries(x, "svds")), "svds")
    else:
        whole = csc(scipy.sparse.bmat([[None, matrix], [matrix.T.conj(), None]]))
        values, vectors = some_eigen(whole, None, k, "la")
        if nargout > 1 and not values[-1].real > 1e-8 * values[0].real:
            raise UnsupportedError("svds: the vectors of a singular value of 0 are not supported")
        u, v = np.split(vectors * math.sqrt(2), [matrix.shape[0]])
    values = np.abs(values[:k])
    if nargout <= 1:
        return stored(values[:, None])
    session.current().notice("note: svds may give other signs, or another basis, than Octave's")
    return stored(u[:, :k]), diagonal_matrix(values, k, k), stored(v[:, :k])


@builtin()
def normest(x: Value, tolerance: Value = 1e-6, *, nargout: int = 1) -> Any:
    """The power method, from the start that Octave draws."""
    if class_of(x) != DOUBLE or len(shape(x)) > 2:
        raise MatlabError("normest: A must be a numeric 2-D matrix")
    least = max(as_scalar(tolerance, "normest: TOL"), sys.float_info.epsilon)
    corners = as_sparse(x, "normest").matrix.diagonal().real
    source = generators.twister(ordered.total(np.nan_to_num(corners).tolist()))
    y, estimate = stored(generators.uniforms(source, shape(x)[1])[:, None]), 0.0
    for rounds in range(1, MAX_LISTED):
        image = mtimes(x, y)
        size = norm(image)
        y = transposed_mtimes(x, rdivide(image, size)) if size else y * 0.0
        previous, estimate = estimate, norm(y)
        if not abs(estimate - previous) > least * estimate:
            return outputs(nargout, estimate, float(rounds))
    raise UnsupportedError("normest: the estimate does not settle")


@builtin()
def condest(x: Value) -> Value:
    if shape(x)[0] != shape(x)[1] or not count_of(x):
        raise MatlabError("condest: A must be square")
    if is_complex(x):
        raise UnsupportedError("condest of a complex matrix is not supported")
    session.current().inexact.add("condest")
    matrix = of_numbers(x, "condest")
    try:
        solve = factored(matrix).solve
    except Singular:
        return math.inf
    inverse_norm = estimated_norm(
        matrix.shape[0],
        lambda b: solve(np.array(b)).tolist(),
        lambda b: solve(np.array(b), "T").tolist(),
    )
    return float(inverse_norm * abs(matrix).sum(0).max())
