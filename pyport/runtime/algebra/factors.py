"""A square matrix in the factors that Octave would choose for it."""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from functools import partial
from typing import Any, TypeAlias

from pyport.arithmetic import linear, linear_inverse
from pyport.arithmetic.linear_condition import estimated_norm
from pyport.arithmetic.linear_unrolled import MAX_UNROLLED_ORDER, SAFE_CONDITION
from pyport.arithmetic.ordered import total
from pyport.runtime.algebra import complexes, lapack, scalars, sums
from pyport.runtime.algebra.diagonals import marked_diagonal
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.precise import alike, computable, has_digits
from pyport.runtime.storage import numeric, stored
from pyport.runtime.values import (
    DIAGONAL,
    Dense,
    Element,
    Matrix,
    Value,
    as_matrix,
    count_of,
    form_of,
    shape,
)

MAX_LIST_ORDER = 40  # above this NumPy gives the same numbers, but for the sign of a zero
_WORTH_NUMPY = 24
_MAX_LIST_SUBSTITUTION = 64
MAX_EXACT_SOLVE = 500  # up to this order, \\, / and det have Octave's bits; then LAPACK is used

Real: TypeAlias = Any  # a Matrix of one precision, or a Dense of real doubles


def factorable(name: str, a: Value, *others: Value) -> list[Real]:
    """A real matrix and what goes with it, all in the storage that suits its factors."""
    if count_of(a) and (max(shape(a)) > MAX_LIST_ORDER or _has_no_zero_to_lose(a, others)):
        arrays = [computable(value, name) for value in (a, *others)]
        is_plain = all(array.dtype.char == "d" and array.ndim == 2 for array in arrays)
        # Only the lists pass over zeros as Octave does, which decides where Inf makes NaN.
        if is_plain and (len(arrays[0]) > MAX_EXACT_SOLVE or np.isfinite(arrays[0]).all()):
            return [
                value if type(value) is Dense and value.array is array else _with_form(array, value)
                for value, array in zip((a, *others), arrays, strict=True)
            ]
    return alike(name, a, *others)


def _has_no_zero_to_lose(a: Value, sides: Sequence[Value]) -> bool:
    """The kernels differ only over a -0 in the matrix, or in solving for several columns."""
    if type(a) is not Dense or not a.is_plain or a.array.size < _WORTH_NUMPY**2:
        return False
    is_one_column = all(shape(b) == (a.shape[1], 1) for b in sides)
    return is_one_column and not np.signbit(a.array[a.array == 0]).any()


def _with_form(array: NDArray, model: Value) -> Dense:
    return marked_diagonal(Dense(array)) if form_of(model) is DIAGONAL else Dense(array)


def kernels_for(a: Real) -> Any:
    """The module that does the arithmetic: `linear`, or its twin on NumPy."""
    if type(a) is Matrix:
        return linear
    from pyport.arithmetic import linear_large

    return linear_large


def columns_of(a: Real) -> Any:
    """A copy for the kernels to work in."""
    return linear.columns(a.data, a.rows) if type(a) is Matrix else a.array.T.copy("C")


def from_columns(columns: Any) -> Real:
    if type(columns) is list:
        return Matrix(linear.entries(columns), len(columns[0]), len(columns))
    return Dense(columns.T)


def as_value(a: Real) -> Value:
    return a.unboxed() if type(a) is Matrix else stored(a.array)


def one_norm(a: Real) -> Element:
    if type(a) is Dense:
        return sums.total(complexes.magnitude(a.array), 0).max(initial=0.0).item()
    totals = [total(map(abs, a.column(j))) for j in range(a.cols)]
    return math.nan if any(x != x for x in totals) else max(totals, default=0.0)


class Factors:
    """The matrix's entries must be all doubles or all of one precision."""

    __slots__ = ("columns", "exchanges", "kernels", "matrix", "order")
    exchanges: list[int]
    multiplicity = 1  # how often the diagonal counts in the determinant

    def __init__(self, a: Real) -> None:
        self.matrix, self.order = a, a.shape[0]
        self.kernels = kernels_for(a)
        self.columns = columns_of(a)

    def substitute(self, b: Any, transposed: bool) -> None:
        """Divide columns in place by the product of the factors, or by its transpose."""
        raise NotImplementedError

    def invert(self) -> None:
        """Replace the factors by the matrix's inverse."""
        raise NotImplementedError

    def solve(self, b: Real, transposed: bool = False) -> Value:
        if type(b) is Dense and b.array.size == self.order <= _MAX_LIST_SUBSTITUTION:
            # For one column, a step is too short for NumPy to be worth its calls.
            listed = copy(self)
            listed.kernels, listed.columns = linear, self.columns.tolist()
            return listed.solve(as_matrix(b, ""), transposed)
        columns = columns_of(b)
        self.permute(columns)
        self.substitute(columns, transposed)
        return as_value(from_columns(columns))

    def permute(self, b: Any) -> None:
        """Exchange the rows as the factorisation did."""

    def _applied(self, transposed: bool, entries: list[Element]) -> list[Element]:
        b: Any = [entries[:]] if self.kernels is linear else np.array([entries])
        self.substitute(b, transposed)
        return b[0] if self.kernels is linear else b[0].tolist()

    @property
    def inverses(self) -> Any:
        return linear_inverse if self.kernels is linear else self.kernels

    def diagonal(self) -> list[Element]:
        if self.kernels is not linear:
            return self.columns.diagonal().tolist()
        return [column[k] for k, column in enumerate(self.columns)]

    def is_well_conditioned(self) -> bool:
        """A quick test that spares most matrices the estimate. False proves nothing."""
        n = self.order
        if type(self.matrix) is Matrix and self._has_large_determinant():
            return True
        if not MAX_UNROLLED_ORDER < n <= MAX_EXACT_SOLVE or has_digits(self.matrix):
            return False
        return lapack.condition(numeric(self.matrix, "a matrix")) < SAFE_CONDITION

    def _has_large_determinant(self) -> bool:
        """By Guggenheimer, Edelman and Johnson, the condition is below 2 (|A|_F / √n)^n / det."""
        n = self.order
        try:
            bound = 2 * n * (math.hypot(*self.matrix.data) / math.sqrt(n)) ** n
            determinant = abs(math.prod(self.diagonal())) ** self.multiplicity
        except (OverflowError, TypeError):  # too large, or not doubles
            return False
        return 1e-280 < determinant < 1e280 and bound < determinant * SAFE_CONDITION

    def reciprocal_condition(self) -> Element:
        norm = one_norm(self.matrix)
        if norm - norm != 0 or not all(self.diagonal()):
            return 0.0
        times, transposed_times = partial(self._applied, False), partial(self._applied, True)
        estimate = estimated_norm(self.order, times, transposed_times)
        return 1 / estimate / norm if estimate > 0 else 0.0

    def determinant(self) -> Element:
        diagonal = self.diagonal()
        if type(diagonal[0]) is not float:
            return math.prod(diagonal) ** self.multiplicity
        fraction, exponent = 1.0, 0  # apart, so that only the result can overflow
        for entry in diagonal:
            fraction, more = math.frexp(fraction * entry)
            exponent += more
        if self.multiplicity == 2:
            fraction, exponent = fraction * fraction, 2 * exponent
        try:
            return math.ldexp(fraction, exponent)
        except OverflowError:
            return fraction * math.inf


class Upper(Factors):
    __slots__ = ()

    def substitute(self, b: Any, transposed: bool) -> None:
        kernels = self.kernels
        (kernels.solve_upper_transposed if transposed else kernels.solve_upper)(self.columns, b)

    def invert(self) -> None:
        self.inverses.invert_upper(self.columns)


class Lower(Factors):
    __slots__ = ()

    def substitute(self, b: Any, transposed: bool) -> None:
        kernels = self.kernels
        (kernels.solve_lower_transposed if transposed else kernels.solve_lower)(self.columns, b)

    def invert(self) -> None:
        self.inverses.invert_lower(self.columns)


class LowerCholesky(Factors):
    """Octave solves with this factor."""

    __slots__ = ()
    multiplicity = 2

    def succeeds(self) -> bool:
        return self.kernels.cholesky_lower(self.columns, scalars.sqrt) == self.order

    def substitute(self, b: Any, transposed: bool) -> None:
        self.kernels.solve_lower(self.columns, b)
        self.kernels.solve_lower_transposed(self.columns, b)


class UpperCholesky(LowerCholesky):
    """Octave inverts with this one."""

    __slots__ = ()

    def succeeds(self) -> bool:
        return self.kernels.cholesky_upper(self.columns, scalars.sqrt) == self.order

    def substitute(self, b: Any, transposed: bool) -> None:
        self.kernels.solve_upper_transposed(self.columns, b)
        self.kernels.solve_upper(self.columns, b)

    def invert(self) -> None:
        self.inverses.invert_cholesky(self.columns)


class LU(Factors):
    __slots__ = ()

    def __init__(self, a: Real) -> None:
        Factors.__init__(self, a)
        self.exchanges = self.kernels.lu(self.columns)

    def substitute(self, b: Any, transposed: bool) -> None:
        if transposed:
            self.kernels.solve_upper_transposed(self.columns, b)
            self.kernels.solve_lower_transposed(self.columns, b, True)
        else:
            self.kernels.solve_lower(self.columns, b, True)
            self.kernels.solve_upper(self.columns, b)

    def permute(self, b: Any) -> None:
        """Never for the transpose, which Octave factors afresh."""
        self.kernels.exchange(b, self.exchanges)

    def invert(self) -> None:
        self.inverses.invert_lu(self.columns, self.exchanges)

    def determinant(self) -> Element:
        if not all(self.diagonal()):
            return 0.0
        odd = sum(k != other for k, other in enumerate(self.exchanges)) % 2
        return -super().determinant() if odd else super().determinant()


def triangle(a: Real) -> type[Factors] | None:
    """Which triangle holds all of a square matrix, if its diagonal has no zero."""
    if type(a) is Dense:
        x = a.array
        if (len(x) > 1 and x[0, 1] and x[1, 0]) or not x.diagonal().all():
            return None
        for kind, turned in ((Upper, x), (Lower, x[::-1, ::-1])):
            # A band of columns at a time, since the matrix may be too large to copy.
            if not any(np.tril(turned[j:, j : j + 256], -1).any() for j in range(0, len(x), 256)):
                return kind
        return None
    data, n = a.data, a.rows
    if (n > 1 and data[1] and data[n]) or not all(data[:: n + 1]):
        return None
    if not any(any(data[j * n + j + 1 : (j + 1) * n]) for j in range(n - 1)):
        return Upper
    return None if any(any(data[j * n : j * n + j]) for j in range(1, n)) else Lower


def _may_be_definite(a: Real) -> bool:
    """Octave's test before it tries Cholesky: symmetric, with its 2 × 2 minors positive."""
    if type(a) is Dense:
        x, corners = a.array, a.array.diagonal()
        if not ((corners > 0).all() and np.array_equal(x, x.T)):
            return False
        return np.count_nonzero(x * x < corners[:, None] * corners) == x.size - len(x)
    data, n = a.data, a.rows
    diagonal = data[:: n + 1]
    for j, corner in enumerate(diagonal):
        if not corner > 0:
            return False
        for i in range(j):
            x = data[j * n + i]
            if x != data[i * n + j] or not x * x < diagonal[i] * corner:
                return False
    return True


def attempts(a: Real, cholesky: type[LowerCholesky] = LowerCholesky) -> Iterator[Factors]:
    """The factorisations that Octave tries, in turn."""
    if triangular := triangle(a):
        yield triangular(a)
        return
    if _may_be_definite(a) and (factors := cholesky(a)).succeeds():
        yield factors
    yield LU(a)
