"""A square matrix in the factors that Octave would choose for it."""

import math
from collections.abc import Iterator
from typing import Any

from pyport.arithmetic import linear, linear_inverse
from pyport.arithmetic.linear_condition import estimated_norm
from pyport.arithmetic.linear_unrolled import SAFE_CONDITION
from pyport.arithmetic.ordered import total
from pyport.runtime.algebra import scalars
from pyport.runtime.values import Element, Matrix

MAX_LIST_ORDER = 40  # above this NumPy is quicker, and gives the same numbers


def kernels_for(a: Matrix) -> Any:
    """The module that does the arithmetic: `linear`, or its twin on NumPy."""
    if max(a.rows, a.cols) <= MAX_LIST_ORDER or type(a.data[0]) is not float:
        return linear
    if not math.isfinite(sum(a.data)):
        return linear
    from pyport.arithmetic import linear_large

    return linear_large


def one_norm(a: Matrix) -> Element:
    sums = [total(map(abs, a.column(j))) for j in range(a.cols)]
    return math.nan if any(x != x for x in sums) else max(sums, default=0.0)


class Factors:
    """The matrix's entries must be all doubles or all of one precision."""

    __slots__ = ("columns", "exchanges", "kernels", "matrix")
    exchanges: list[int]
    multiplicity = 1  # how often the diagonal counts in the determinant

    def __init__(self, a: Matrix, kernels: Any) -> None:
        self.matrix = a
        self.kernels = kernels
        self.columns = kernels.columns(a.data, a.rows)

    def substitute(self, b: Any, transposed: bool) -> None:
        """Divide columns in place by the product of the factors, or by its transpose."""
        raise NotImplementedError

    def invert(self) -> None:
        """Replace the factors, which must be lists, by the matrix's inverse."""
        raise NotImplementedError

    def solve(self, data: list[Element], transposed: bool = False) -> list[Element]:
        b = self.kernels.columns(data, self.matrix.rows)
        self.substitute(b, transposed)
        return self.kernels.entries(b)

    def diagonal(self) -> list[Element]:
        if self.kernels is not linear:
            return self.columns.diagonal().tolist()
        return [column[k] for k, column in enumerate(self.columns)]

    def is_well_conditioned(self) -> bool:
        """A quick test that spares most small matrices the estimate. False proves nothing.

        By Guggenheimer, Edelman and Johnson, the 2-norm condition is below 2 (|A|_F / √n)^n / det.
        """
        n = self.matrix.rows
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
        estimate = estimated_norm(
            self.matrix.rows,
            lambda x: Factors.solve(self, x),
            lambda x: Factors.solve(self, x, transposed=True),
        )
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
        linear_inverse.invert_upper(self.columns)


class Lower(Factors):
    __slots__ = ()

    def substitute(self, b: Any, transposed: bool) -> None:
        kernels = self.kernels
        (kernels.solve_lower_transposed if transposed else kernels.solve_lower)(self.columns, b)

    def invert(self) -> None:
        linear_inverse.invert_lower(self.columns)


class LowerCholesky(Factors):
    """Octave solves with this factor."""

    __slots__ = ()
    multiplicity = 2

    def succeeds(self) -> bool:
        return self.kernels.cholesky_lower(self.columns, scalars.sqrt) == self.matrix.rows

    def substitute(self, b: Any, transposed: bool) -> None:
        self.kernels.solve_lower(self.columns, b)
        self.kernels.solve_lower_transposed(self.columns, b)


class UpperCholesky(LowerCholesky):
    """Octave inverts with this one."""

    __slots__ = ()

    def succeeds(self) -> bool:
        return linear.cholesky_upper(self.columns, scalars.sqrt) == self.matrix.rows

    def substitute(self, b: Any, transposed: bool) -> None:
        linear.solve_upper_transposed(self.columns, b)
        linear.solve_upper(self.columns, b)

    def invert(self) -> None:
        linear_inverse.invert_cholesky(self.columns)


class LU(Factors):
    __slots__ = ()

    def __init__(self, a: Matrix, kernels: Any) -> None:
        Factors.__init__(self, a, kernels)
        self.exchanges = kernels.lu(self.columns)

    def substitute(self, b: Any, transposed: bool) -> None:
        if transposed:
            self.kernels.solve_upper_transposed(self.columns, b)
            self.kernels.solve_lower_transposed(self.columns, b, True)
        else:
            self.kernels.solve_lower(self.columns, b, True)
            self.kernels.solve_upper(self.columns, b)

    def solve(self, data: list[Element], transposed: bool = False) -> list[Element]:
        """Never for the transpose, which Octave factors afresh."""
        b = self.kernels.columns(data, self.matrix.rows)
        self.kernels.exchange(b, self.exchanges)
        self.substitute(b, False)
        return self.kernels.entries(b)

    def invert(self) -> None:
        linear_inverse.invert_lu(self.columns, self.exchanges)

    def determinant(self) -> Element:
        if not all(self.diagonal()):
            return 0.0
        odd = sum(k != other for k, other in enumerate(self.exchanges)) % 2
        return -super().determinant() if odd else super().determinant()


def triangle(a: Matrix) -> type[Factors] | None:
    """Which triangle holds all of a square matrix, if its diagonal has no zero."""
    data, n = a.data, a.rows
    if (n > 1 and data[1] and data[n]) or not all(data[:: n + 1]):
        return None
    if not any(any(data[j * n + j + 1 : (j + 1) * n]) for j in range(n - 1)):
        return Upper
    return None if any(any(data[j * n : j * n + j]) for j in range(1, n)) else Lower


def _may_be_definite(a: Matrix) -> bool:
    """Octave's test before it tries Cholesky: symmetric, with its 2 × 2 minors positive."""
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


def attempts(
    a: Matrix, kernels: Any, cholesky: type[LowerCholesky] = LowerCholesky
) -> Iterator[Factors]:
    """The factorisations that Octave tries, in turn."""
    if triangular := triangle(a):
        yield triangular(a, kernels)
        return
    if _may_be_definite(a) and (factors := cholesky(a, kernels)).succeeds():
        yield factors
    yield LU(a, kernels)
