"""``a.'`` and ``a'``"""

from pyport.errors import MatlabError
from pyport.runtime.algebra.diagonals import marked_diagonal
from pyport.runtime.storage import is_complex, stored
from pyport.runtime.values import (
    DIAGONAL,
    SCALARS,
    Array,
    Dense,
    Matrix,
    Overloading,
    Sparse,
    Struct,
    Value,
    described,
)

_MAX_KEPT = 25_000_000  # entries; a larger matrix is not worth its memory twice


def transpose(a: Value) -> Value:
    if type(a) is Matrix and (a.rows == 1 or a.cols == 1) and a.form is None:
        return Matrix(a.data[:], a.cols, a.rows, a.kind)
    if type(a) is Dense:
        return a.transposed if a.transposed is not None else _of_dense(a)
    if type(a) is Sparse:
        return Sparse(a.matrix.T.tocsc())
    if not isinstance(a, Array):
        if type(a) in SCALARS or type(a) is Struct:
            return a
        if isinstance(a, Overloading):
            return a.operate("transpose", a)
        raise MatlabError(f"cannot transpose {described(a)}")
    data: list[Value] = []
    for i in range(a.rows):
        data += a.data[i :: a.rows]
    result = a.like(data, a.cols, a.rows)
    if type(a) is Matrix and a.form is DIAGONAL:
        result.form = DIAGONAL
    return result


def _of_dense(a: Dense) -> Dense:
    array = a.array
    if array.ndim > 2:
        raise MatlabError("transpose not defined for N-D objects")
    if 1 in array.shape or array.size > _MAX_KEPT:
        result = Dense(array.T if a.shared else array.T.copy("K"))
    else:
        # A loop that says A' * r each round then lays A' out by columns once.
        result = a.transposed = Dense(array.T.copy("F"))
        a.shared = True
    if not a.is_plain:
        result.is_plain, result.form = False, a.form if a.form is DIAGONAL else None
    return result


def conjugate(a: Value) -> Value:
    if not is_complex(a):
        return a
    if type(a) is Sparse:
        return Sparse(a.matrix.conj())
    result = stored(a.array.conj())
    return marked_diagonal(result) if a.form is DIAGONAL else result


def ctranspose(a: Value) -> Value:
    if type(a) is Matrix and (a.rows == 1 or a.cols == 1) and a.form is None:
        return Matrix(a.data[:], a.cols, a.rows, a.kind)
    return a.operate("ctranspose", a) if isinstance(a, Overloading) else conjugate(transpose(a))
