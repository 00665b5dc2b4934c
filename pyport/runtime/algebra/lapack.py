"""What is left to LAPACK through NumPy, or to mpmath at N digits.

These agree with Octave to rounding error, not to the last bit, and the run is marked so.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra.operators import transpose
from pyport.runtime.algebra.products import product
from pyport.runtime.precise import epsilon, is_precise
from pyport.runtime.values import Element, Matrix, Value, as_matrix, checked_size
from pyport.runtime.vpa import Vpa


@contextmanager
def numpy_for(name: str) -> Iterator[Any]:
    import numpy as np

    session.current().inexact.add(name)
    try:
        with np.errstate(all="ignore"):
            yield np
    except np.linalg.LinAlgError as error:
        raise UnsupportedError(f"{name}: LAPACK gave up on this matrix ({error})") from None


def to_array(a: Matrix) -> Any:
    import numpy as np

    return np.array(a.data, dtype=float).reshape(a.cols, a.rows).T


def from_array(array: Any) -> Matrix:
    return Matrix(array.T.ravel().tolist(), *array.shape)


def is_finite(a: Matrix) -> bool:
    return all(x - x == 0 for x in a.data)


def _to_mpmath(a: Matrix) -> Any:
    return a.data[0].context.matrix([[x.value for x in a.row(i)] for i in range(a.rows)])


def _from_mpmath(m: Any) -> Matrix:
    data = [Vpa(m.ctx.mpf(m[i, j])) for j in range(m.cols) for i in range(m.rows)]
    return Matrix(data, m.rows, m.cols)


def _require_finite(a: Matrix, name: str) -> None:
    if not is_finite(a):
        raise MatlabError(f"{name}: the matrix contains Inf or NaN values")


def singular_values(a: Matrix, name: str) -> list[Element]:
    """Largest first. Here and below, the entries are all of one precision."""
    _require_finite(a, name)
    if is_precise(a):
        return singular_triple(a, name)[1]
    with numpy_for(name) as np:
        return np.linalg.svd(to_array(a), compute_uv=False).tolist() if a.data else []


def singular_triple(
    a: Matrix, name: str, *, full: bool = False
) -> tuple[Matrix, list[Element], Matrix]:
    """U, the singular values, and V."""
    _require_finite(a, name)
    if full:
        checked_size(max(a.rows, a.cols), max(a.rows, a.cols))
    if is_precise(a):
        u, s, vt = a.data[0].context.svd_r(_to_mpmath(a), full_matrices=full)
        return _from_mpmath(u), _from_mpmath(s).data, _from_mpmath(vt.T)
    with numpy_for(name) as np:
        u, s, vt = np.linalg.svd(to_array(a), full_matrices=full)
    return from_array(u), s.tolist(), from_array(vt.T)


def symmetric_eigen(a: Matrix, name: str) -> tuple[list[Element], Matrix]:
    """The eigenvalues, ascending, and their vectors."""
    _require_finite(a, name)
    if is_precise(a):
        values, vectors = a.data[0].context.eigsy(_to_mpmath(a))
        return _from_mpmath(values).data, _from_mpmath(vectors)
    with numpy_for(name) as np:
        values, vectors = np.linalg.eigh(to_array(a), UPLO="U")
    return values.tolist(), from_array(vectors)


def recombined(left: Matrix, weights: list[Element], right: Matrix) -> Value:
    """``left * diag(weights) * right'``, over as many columns as there are weights."""
    count = len(weights)
    scaled = [x * weight for j, weight in enumerate(weights) for x in left.column(j)]
    kept = Matrix(right.data[: count * right.rows], right.rows, count)
    return product(Matrix(scaled, left.rows, count), transpose(kept))


def rank_tolerance(a: Matrix, values: list[Element]) -> Element:
    """The singular value below which a direction is rounding error."""
    return max(a.rows, a.cols) * values[0] * epsilon(values[0]) if values else 0.0


def pseudoinverse(a: Matrix, name: str, tolerance: Element = None) -> Matrix:
    u, values, v = singular_triple(a, name)
    tolerance = tolerance or rank_tolerance(a, values)
    return as_matrix(recombined(v, [1 / s for s in values if s and s >= tolerance], u), name)


def least_squares(a: Matrix, b: Matrix) -> Value:
    """The shortest X that minimises the norm of A X - B.

    Octave counts a singular value as zero only below half an epsilon, where rounding decides, so
    for some rank-deficient matrices it answers with noise. Here the tolerance is pinv's.
    """
    size = checked_size(a.cols, b.cols)
    if not is_finite(a):
        has_nan = any(x != x for x in a.data)
        return Matrix([float("nan") if has_nan else 0.0] * size, a.cols, b.cols).unboxed()
    if is_precise(a):
        return product(pseudoinverse(a, "least squares"), b)
    with numpy_for("least squares") as np:
        return from_array(np.linalg.lstsq(to_array(a), to_array(b), rcond=None)[0]).unboxed()
