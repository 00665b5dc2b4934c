"""Between values and SciPy's matrices."""

from copy import copy
from functools import lru_cache
from typing import Any, TypeAlias

import scipy.sparse

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.storage import numeric, stored
from pyport.runtime.values import DIAGONAL, MAX_ELEMENTS, Shape, Sparse, Value, described, form_of

SciPyMatrix: TypeAlias = Any

csc = scipy.sparse.csc_array
_ZERO = csc((1, 1))


def compressed(matrix: SciPyMatrix) -> Sparse:
    """The value of a matrix that no one else has, since this may tidy it in place."""
    matrix = csc(matrix)
    if matrix.dtype.char not in "dD?":
        matrix = matrix.astype("D" if matrix.dtype.kind == "c" else "d")
    if matrix.dtype.kind == "c" and not matrix.data.imag.any():
        matrix = csc((matrix.data.real.copy(), matrix.indices, matrix.indptr), matrix.shape)
    matrix.sum_duplicates()
    if np.count_nonzero(matrix.data) < len(matrix.data):
        matrix = matrix.copy()  # its positions may be another's
        matrix.eliminate_zeros()
    return Sparse(matrix)


def from_entries(rows: Any, cols: Any, entries: NDArray, size: Shape) -> Sparse:
    """Each place is given once at most."""
    checked_shape(size)
    return compressed(csc((entries, (rows, cols)), size))


def checked_shape(size: Shape) -> None:
    if len(size) > 2:
        raise MatlabError("a sparse matrix has two dimensions only")
    if size[1] > MAX_ELEMENTS or size[0] * max(size[1], 1) >= 2**62:
        raise UnsupportedError(f"a sparse {size[0]:.15g}x{size[1]:.15g} matrix is past the limit")


def with_entries(model: SciPyMatrix, entries: NDArray) -> Sparse:
    """Other numbers in the same places."""
    if entries.dtype.char == "d" and np.count_nonzero(entries) == len(entries):
        matrix = copy(model)  # SciPy's constructor would check the places again
        matrix.data = entries
        return Sparse(matrix)
    return compressed(csc((entries, model.indices, model.indptr), model.shape))


def column(matrix: SciPyMatrix, j: int) -> Sparse:
    start, stop = matrix.indptr[j : j + 2].tolist()
    result = copy(_blank_column(matrix.shape[0]))
    result.data, result.indices = matrix.data[start:stop], matrix.indices[start:stop]
    result.indptr = np.array([0, stop - start], matrix.indptr.dtype)
    return Sparse(result)


@lru_cache(maxsize=8)
def _blank_column(rows: int) -> SciPyMatrix:
    return csc((rows, 1))


def scalar(number: Value) -> Value:
    """A 1 × 1 value as sparse. A real one puts off SciPy, which takes long over a single entry."""
    if type(number) is not float:
        return as_sparse(number, "sparse")
    result = Sparse(_ZERO)
    result.pending[0, 0] = number
    return result


def full_scalar(x: Value) -> Value:
    """The inverse of `scalar`. Any other value passes."""
    if type(x) is not Sparse or x.shape != (1, 1):
        return x
    return x.pending[0, 0] + 0.0 if x.pending else stored(x.to_numpy())


def as_sparse(value: Value, name: str) -> Sparse:
    if type(value) is Sparse:
        return value
    array = full_entries(value, name)
    checked_shape(array.shape)
    if form_of(value) is DIAGONAL:
        places = np.arange(min(array.shape))
        return from_entries(places, places, array.diagonal(), array.shape)
    return compressed(array)


def full_entries(value: Value, name: str) -> NDArray:
    """A value that may be combined with a sparse one."""
    array = value.to_numpy() if type(value) is Sparse else numeric(value, name)
    if array.dtype.char not in "dD?" or array.ndim > 2:
        kind = "numbers of N digits" if array.dtype.kind == "O" else described(value)
        raise UnsupportedError(f"{name}: sparse matrices cannot be combined with {kind}")
    return array


def of_numbers(value: Value, name: str) -> SciPyMatrix:
    """SciPy's matrix, with logicals as doubles."""
    matrix = as_sparse(value, name).matrix
    return matrix.astype(float) if matrix.dtype.kind == "b" else matrix


def columns_of_entries(matrix: SciPyMatrix) -> NDArray:
    return np.repeat(np.arange(matrix.shape[1]), np.diff(matrix.indptr))


def places_of_entries(matrix: SciPyMatrix) -> NDArray:
    """As single subscripts from zero, which rise."""
    return columns_of_entries(matrix) * matrix.shape[0] + matrix.indices


def at_places(places: NDArray, entries: NDArray, size: Shape) -> Sparse:
    cols, rows = np.divmod(places, max(size[0], 1))
    return from_entries(rows, cols, entries, size)


def entries_at(matrix: SciPyMatrix, places: NDArray) -> NDArray:
    own = places_of_entries(matrix)
    result, found = np.zeros(len(places), matrix.dtype), np.searchsorted(own, places)
    is_stored = np.append(own, -1)[found] == places
    result[is_stored] = matrix.data[found[is_stored]]
    return result
