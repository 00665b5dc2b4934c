"""What the built-ins for full arrays do when they are given a sparse one.

Each function here takes the ordinary built-in first, and its arguments after that. A built-in with
no variant refuses a sparse matrix: none makes it full unasked.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import scipy.sparse
import scipy.sparse.csgraph

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import complexes
from pyport.runtime.algebra.entrywise import Rule
from pyport.runtime.algebra.infix import mldivide
from pyport.runtime.algebra.operators import eq, gt, ne, rdivide, times, transposed_mtimes, truth
from pyport.runtime.algebra.transposes import conjugate, ctranspose, transpose
from pyport.runtime.arrays.concatenation import horzcat, vertcat
from pyport.runtime.arrays.indexing import paren
from pyport.runtime.arrays.subscripts import COLON
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import (
    along,
    is_omitted,
    is_vector,
    option,
    outputs,
    requested_size,
)
from pyport.runtime.library.numeric.norms import norm_order
from pyport.runtime.library.numeric.rearranging import reshaped_size
from pyport.runtime.library.numeric.reductions import sum_
from pyport.runtime.library.numeric.searching import found_outputs
from pyport.runtime.registry import builtins, variant
from pyport.runtime.sparse.solving import Singular, factored, identity, is_self_adjoint, solver
from pyport.runtime.sparse.spectra import (
    banded_eigenvalues,
    largest_singular_value,
    leading_cholesky,
)
from pyport.runtime.sparse.storage import (
    SciPyMatrix,
    as_sparse,
    at_places,
    checked_shape,
    compressed,
    csc,
    from_entries,
    full_scalar,
    of_numbers,
    places_of_entries,
    scalar,
    with_entries,
)
from pyport.runtime.storage import floating, numeric, stored
from pyport.runtime.values import (
    LOGICAL,
    MAX_LISTED,
    Sparse,
    Value,
    as_int,
    checked_size,
    count_of,
    is_text,
    shape,
)

_Usual = Callable[..., Any]


@variant(
    Sparse,
    "abs sign floor ceil fix round real imag conj angle double logical uplus isnan isinf isfinite "
    "sqrt exp expm1 log log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh",
)
def _of_entries(usual: _Usual, x: Sparse) -> Value:
    if truth(usual(0.0)):  # the zeros become something, so the result is full by nature
        return as_sparse(usual(stored(x.to_numpy())), "")
    return with_entries(x.matrix, numeric(usual(stored(x.matrix.data[:, None])), "").ravel())


def _axis(x: Sparse, dim: Value, name: str) -> int:
    axis = along(np.empty([min(n, 2) for n in x.shape]), dim, name)[1]
    if axis > 1:
        raise UnsupportedError(f"{name} of a sparse matrix needs a dimension of 1 or 2")
    return axis


def _spanned(x: Sparse, dim: Value, name: str) -> tuple[Sparse, Value]:
    """With 'all', one long column."""
    if not is_text(dim):
        return x, dim
    option(dim, name, "all")
    session.current().unlike_octave.add(f"MATLAB's options of {name}")
    return paren("", x, COLON), 1.0


@variant(Sparse, "sum")
def _sum(usual: _Usual, x: Sparse, dim: Value = None) -> Value:
    x, dim = _spanned(x, dim, "sum")
    if x.shape[1] == 1 and _axis(x, dim, "sum") == 0:  # it may be too long for a vector of ones
        return as_sparse(sum_(stored(x.matrix.data[:, None]), 1.0), "sum")
    if x.shape == (0, 0) and dim is None:
        return scalar(0.0)
    matrix, axis = of_numbers(x, "sum"), _axis(x, dim, "sum")
    totals = (matrix if axis else matrix.T) @ np.ones(matrix.shape[axis])
    return compressed(totals[:, None] if axis else totals[None])


@variant(Sparse, "sumsq")
def _sumsq(usual: _Usual, x: Sparse, dim: Value = None) -> Value:
    x, dim = _spanned(x, dim, "sumsq")
    return _sum(usual, times(x, conjugate(x)), dim)


@variant(Sparse, "mean")
def _mean(usual: _Usual, x: Sparse, dim: Value = None) -> Value:
    x, dim = _spanned(x, dim, "mean")
    return rdivide(_sum(usual, x, dim), float(x.shape[_axis(x, dim, "mean")]))


@variant(Sparse, "any")
def _any(usual: _Usual, x: Sparse, dim: Value = None) -> Value:
    x, dim = _spanned(x, dim, "any")
    return gt(_sum(usual, ne(x, 0.0), dim), 0.0)


@variant(Sparse, "all")
def _all(usual: _Usual, x: Sparse, dim: Value = None) -> Value:
    x, dim = _spanned(x, dim, "all")
    return eq(_sum(usual, ne(x, 0.0), dim), float(x.shape[_axis(x, dim, "all")]))


@variant(Sparse, "max min")
def _extreme(
    usual: _Usual, x: Value, y: Value = None, dim: Value = None, *, nargout: int = 1
) -> Any:
    if y is not None and dim is None:
        rule = Rule("max", usual, lambda a, b: numeric(usual(stored(a), stored(b)), "max"))
        return rule(x, y)
    if not is_omitted(y):
        raise UnsupportedError("max and min of two sparse arrays are supported with no option")
    if is_vector(x) and not is_text(dim):
        return _of_vector(usual, x, *(() if dim is None else (y, dim)), nargout=nargout)
    x, dim = _spanned(x, dim, "max")
    axis = _axis(x, dim, "max")
    lanes = transpose(x).matrix if axis else x.matrix
    # Of a lane's zeros only the first can matter, so that one stands for them all.
    results = []
    for start, stop in pairwise(lanes.indptr.tolist()):
        places, entries = lanes.indices[start:stop], lanes.data[start:stop]
        if len(places) < lanes.shape[0]:
            gap = np.count_nonzero(places == np.arange(len(places)))
            places, entries = np.insert(places, gap, gap), np.insert(entries, gap, 0)
        best, at = usual(stored(entries[:, None]), nargout=2)
        results.append((best, float(places[int(at) - 1] + 1)))
    bests, ats = ((vertcat if axis else horzcat)(*side) for side in zip(*results, strict=True))
    return outputs(nargout, as_sparse(bests, "max"), ats)


def _with_full_vectors(args: Sequence[Value]) -> list[Value]:
    """A vector is no larger when full than the vectors that go with its matrix."""
    return [stored(x.to_numpy()) if type(x) is Sparse and is_vector(x) else x for x in args]


@variant(Sparse, "cumsum cumprod prod sort unique median")
def _of_vector(usual: _Usual, *args: Value, nargout: int = 1) -> Any:
    result = usual(*_with_full_vectors(args), nargout=nargout)
    if nargout > 1:
        return as_sparse(result[0], ""), *result[1:]
    return as_sparse(result, "")


@variant(Sparse, "std var")
def _spread(usual: _Usual, *args: Value) -> Value:
    return usual(*_with_full_vectors(args))


@variant(Sparse, "dot")
def _dot(usual: _Usual, x: Value, y: Value) -> Value:
    if is_vector(x) and is_vector(y):
        return transposed_mtimes(paren("", x, COLON), paren("", y, COLON))
    if shape(x) != shape(y):
        raise MatlabError("dot: sizes of X and Y must match")
    return _sum(usual, times(conjugate(x), y))


@variant(Sparse, "diff")
def _diff(usual: _Usual, x: Sparse, order: Value = None, dim: Value = None) -> Value:
    axis, count = _axis(x, dim, "diff"), 1 if is_omitted(order) else as_int(order, "diff: K")
    if not 0 <= count < x.shape[axis]:
        raise UnsupportedError("diff of a sparse matrix must leave some values")
    matrix = of_numbers(x, "diff")
    for _ in range(count):
        matrix = matrix[:, 1:] - matrix[:, :-1] if axis else matrix[1:, :] - matrix[:-1, :]
    return compressed(matrix)


@variant(Sparse, "nnz")
def _nnz(usual: _Usual, x: Sparse) -> Value:
    return float(x.matrix.nnz)


@variant(Sparse, "nonzeros")
def _nonzeros(usual: _Usual, x: Sparse) -> Value:
    return stored(x.matrix.data[:, None])


@variant(Sparse, "find")
def _find(
    usual: _Usual, x: Sparse, limit: Value = None, direction: Value = None, *, nargout: int = 1
) -> Any:
    places = places_of_entries(x.matrix)
    return found_outputs(x.shape, places, x.matrix.data, limit, direction, nargout)


@variant(Sparse, "reshape")
def _reshape(usual: _Usual, x: Sparse, *sizes: Value) -> Value:
    return at_places(places_of_entries(x.matrix), x.matrix.data, reshaped_size(x, *sizes))


@variant(Sparse, "diag")
def _diag(usual: _Usual, x: Sparse, offset: Value = 0.0) -> Value:
    k = as_int(offset, "diag: K")
    if not is_vector(x):
        return compressed(x.matrix.diagonal(k)[:, None])
    places, n = places_of_entries(x.matrix), count_of(x) + abs(k)
    return from_entries(places + max(-k, 0), places + max(k, 0), x.matrix.data, (n, n))


@variant(Sparse, "trace")
def _trace(usual: _Usual, x: Sparse) -> Value:
    if x.shape[0] != x.shape[1]:
        raise MatlabError("trace: only valid on square matrix")
    return _sum(usual, _diag(usual, x))


@variant(Sparse, "tril")
def _tril(usual: _Usual, x: Sparse, offset: Value = 0.0) -> Value:
    return compressed(scipy.sparse.tril(x.matrix, as_int(offset, "tril: K")))


@variant(Sparse, "triu")
def _triu(usual: _Usual, x: Sparse, offset: Value = 0.0) -> Value:
    return compressed(scipy.sparse.triu(x.matrix, as_int(offset, "triu: K")))


@variant(Sparse, "flipud")
def _flipud(usual: _Usual, x: Sparse) -> Value:
    return compressed(x.matrix[::-1, :])


@variant(Sparse, "fliplr")
def _fliplr(usual: _Usual, x: Sparse) -> Value:
    return compressed(x.matrix[:, ::-1])


@variant(Sparse, "kron")
def _kron(usual: _Usual, *factors: Value) -> Value:
    result, *others = (of_numbers(x, "kron") for x in factors)
    for other in others:
        checked_size(result.nnz, other.nnz)
        checked_shape((result.shape[0] * other.shape[0], result.shape[1] * other.shape[1]))
        result = scipy.sparse.kron(result, other, "csc")
    return compressed(result)


@variant(Sparse, "repmat")
def _repmat(usual: _Usual, x: Sparse, *counts: Value) -> Value:
    result = _kron(usual, stored(np.ones(requested_size("repmat", counts))), x)
    return ne(result, 0.0) if x.class_name == LOGICAL else result


@variant(Sparse, "blkdiag")
def _blkdiag(usual: _Usual, *blocks: Value) -> Value:
    return compressed(scipy.sparse.block_diag([of_numbers(x, "blkdiag") for x in blocks], "csc"))


@variant(Sparse, "norm")
def _norm(usual: _Usual, x: Value, p: Value = None) -> Value:
    order, word = norm_order(full_scalar(p))
    if type(x) is not Sparse or (is_vector(x) and x.shape[0] * x.shape[1] <= MAX_LISTED):
        return usual(*_with_full_vectors([x]), order if p is None else full_scalar(p))
    if word == "fro" or is_vector(x):
        return usual(stored(x.matrix.data[:, None]), order)
    if word in ("rows", "columns") or order not in (1, 2, math.inf):
        raise UnsupportedError("norm of a sparse matrix is supported for p = 1, 2, Inf and 'fro'")
    if order == 2:
        session.current().unlike_octave.add("a sparse matrix's 2-norm, which Octave estimates")
        return largest_singular_value(of_numbers(x, "norm"))
    sizes = with_entries(x.matrix, complexes.magnitude(floating(x.matrix.data)))
    return usual(stored(_sum(usual, sizes, 1.0 if order == 1 else 2.0).to_numpy()), math.inf)


def _square(x: Value, name: str) -> SciPyMatrix:
    if shape(x)[0] != shape(x)[1] or not count_of(x):
        raise MatlabError(f"{name}: A must be a square matrix")
    session.current().inexact.add(f"{name} of a sparse matrix")
    return of_numbers(x, name)


@variant(Sparse, "inv inverse")
def _inv(usual: _Usual, x: Sparse) -> Value:
    matrix = _square(x, "inverse")
    try:
        solver(matrix)(np.ones((x.shape[0], 1)))
    except Singular:
        raise UnsupportedError("the inverse of a singular sparse matrix is not supported") from None
    return mldivide(x, identity(*x.shape))


@variant(Sparse, "det")
def _det(usual: _Usual, x: Sparse) -> Value:
    try:
        factors = factored(_square(x, "det"))
    except Singular:
        return 0.0
    pivots, order = factors.U.diagonal(), factors.perm_r[np.argsort(factors.perm_c)]
    cycles = scipy.sparse.csgraph.connected_components(_permutation(order).matrix)[0]
    fractions, exponents = np.frexp(np.abs(pivots))  # apart, so that only the result can overflow
    size = np.exp2(np.log2(fractions).sum() + exponents.sum())
    turn = np.prod(pivots / np.abs(pivots)) * (-1) ** (len(order) - cycles)
    return stored(np.array([[size * turn]]))


def _permutation(rows: NDArray) -> Sparse:
    return from_entries(rows, np.arange(len(rows)), np.ones(len(rows)), (len(rows), len(rows)))


@variant(Sparse, "lu")
def _lu(usual: _Usual, x: Sparse, *, nargout: int = 1) -> Any:
    if nargout < 2:
        raise UnsupportedError("lu of a sparse matrix is supported with two to four outputs")
    session.current().unlike_octave.add("the pivots of a sparse lu")
    ordering = "COLAMD" if nargout > 3 else "NATURAL"
    try:
        factors = factored(_square(x, "lu"), permc_spec=ordering, options={"SymmetricMode": True})
    except Singular:
        raise UnsupportedError("lu of a singular sparse matrix is not supported") from None
    lower, upper, rows = compressed(factors.L), compressed(factors.U), _permutation(factors.perm_r)
    if nargout == 2:
        return transposed_mtimes(rows, lower), upper
    return lower, upper, rows, transpose(_permutation(factors.perm_c))


@variant(Sparse, "chol")
def _chol(usual: _Usual, x: Sparse, side: Value = None, *, nargout: int = 1) -> Any:
    is_lower = side is not None and option(side, "chol", "lower", "upper") == "lower"
    matrix = _square(ctranspose(x) if is_lower else x, "chol")
    whole = csc(scipy.sparse.triu(matrix) + scipy.sparse.triu(matrix, 1).T.conj())
    factor, n = leading_cholesky(whole), x.shape[0]
    if (done := factor.shape[0]) < n and nargout <= 1:
        raise MatlabError("chol: input matrix must be positive definite")
    result = compressed(factor)
    if done < n:  # the rows that were finished, at their full length
        session.current().unlike_octave.add("where a sparse chol fails")
        result = mldivide(ctranspose(result), compressed(whole[:done, :]))
        result = _triu(usual, result)
    return outputs(nargout, ctranspose(result) if is_lower else result, (done + 1.0) * (done < n))


@variant(Sparse, "eig")
def _eig(usual: _Usual, x: Sparse) -> Value:
    matrix = _square(x, "eig")
    if not is_self_adjoint(matrix):
        raise UnsupportedError("eig of an unsymmetric sparse matrix: use eigs, or eig(full(A))")
    return stored(banded_eigenvalues(matrix)[:, None])


@variant(Sparse, "cond")
def _cond(usual: _Usual, x: Sparse) -> Value:
    """As in MATLAB, which has no other condition number for a sparse matrix."""
    session.current().warning("cond: using condest, since the matrix is sparse")
    session.current().unlike_octave.add("cond of a sparse matrix")
    return builtins()["condest"].one(x)
