"""MATLAB's operators, but for those that solve a system: `infix` has them."""

import operator
from collections.abc import Callable

from pyport.errors import MatlabError
from pyport.runtime.algebra import scalars
from pyport.runtime.algebra.products import product
from pyport.runtime.algebra.unrolled import MAX_UNROLLED, PRODUCTS, Entrywise
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    LOGICAL,
    SCALARS,
    Array,
    Element,
    Matrix,
    Struct,
    Value,
    as_matrix,
    checked_size,
    described,
    matrix,
    nonconformant,
)

_Binary = Callable[[Value, Value], Value]

_PRODUCTS_OF_PAIRS = Entrywise("x * y", paired=True)
_MULTIPLES = Entrywise("x * b", paired=False)
_QUOTIENTS = Entrywise("x / b", paired=False)
_SQUARES = Entrywise("x * x", paired=False)
_CUBES = Entrywise("x * x * x", paired=False)


def broadcast(apply: _Binary, a: Value, b: Value, name: str, kind: str = DOUBLE) -> Value:
    """``apply`` to each pair of entries, stretching any dimension of length one."""
    a, b = as_matrix(a, name), as_matrix(b, name)
    if a.rows == b.rows and a.cols == b.cols:
        return matrix(list(map(apply, a.data, b.data)), a.rows, a.cols, kind)
    if len(b.data) == 1:
        y = b.data[0]
        return matrix([apply(x, y) for x in a.data], a.rows, a.cols, kind)
    if len(a.data) == 1:
        x = a.data[0]
        return matrix([apply(x, y) for y in b.data], b.rows, b.cols, kind)
    rows, cols = (b.rows if a.rows == 1 else a.rows), (b.cols if a.cols == 1 else a.cols)
    if b.rows not in (1, rows) or b.cols not in (1, cols):
        raise nonconformant(name, a, b)
    checked_size(rows, cols)
    data = list(map(apply, _stretched(a, rows, cols), _stretched(b, rows, cols)))
    return matrix(data, rows, cols, kind)


def _stretched(a: Matrix, rows: int, cols: int) -> list[Element]:
    data = a.data if a.rows == rows else [x for x in a.data for _ in range(rows)]
    return data if a.cols == cols else data * cols


def diagonal_slice(a: Matrix) -> slice:
    return slice(0, min(a.rows, a.cols) * (a.rows + 1), a.rows + 1)


def _diagonal_only(apply: Callable[[Element], Element], a: Matrix) -> Matrix:
    """Off its diagonal, a diagonal matrix stays +0 whatever it is multiplied by."""
    data, diagonal = [0.0] * len(a.data), diagonal_slice(a)
    data[diagonal] = [apply(x) for x in a.data[diagonal]]
    return Matrix(data, a.rows, a.cols, DOUBLE, DIAGONAL)


def _additive(apply: _Binary, sign: str) -> _Binary:
    name = f"operator {sign}"
    pairs = Entrywise(f"x {sign} y", paired=True)
    number_after = Entrywise(f"x {sign} b", paired=False)
    number_before = Entrywise(f"b {sign} x", paired=False)

    def operate(a: Value, b: Value) -> Value:
        if type(a) is Matrix is type(b):
            has_diagonal = a.form is DIAGONAL or b.form is DIAGONAL
            if a.rows == b.rows and a.cols == b.cols:
                result = pairs[len(a.data)](a, b)
                return _sum_with_diagonal(apply, a, b, result.data) if has_diagonal else result
            if has_diagonal:
                raise nonconformant(name, a, b)  # Octave stretches nothing against one
        elif type(a) is Matrix and type(b) is float:
            return number_after[len(a.data)](a, b)
        elif type(b) is Matrix and type(a) is float:
            return number_before[len(b.data)](b, a)
        return broadcast(apply, a, b, name)

    return operate


def _sum_with_diagonal(apply: _Binary, a: Matrix, b: Matrix, data: list[Element]) -> Matrix:
    if a.form is b.form:
        return Matrix(data, a.rows, a.cols, DOUBLE, DIAGONAL)
    # Off the diagonal nothing is added, so the full matrix keeps its negative zeros.
    full = a.data[:] if b.form is DIAGONAL else [apply(-0.0, y) for y in b.data]
    diagonal = diagonal_slice(a)
    full[diagonal] = data[diagonal]
    return Matrix(full, a.rows, a.cols)


plus = _additive(operator.add, "+")
minus = _additive(operator.sub, "-")


def times(a: Value, b: Value) -> Value:
    if type(a) is type(b) is float:
        return a * b
    if type(a) is Matrix is type(b) and a.rows == b.rows and a.cols == b.cols:
        return _PRODUCTS_OF_PAIRS[len(a.data)](a, b)
    if type(a) is float and type(b) is Matrix:
        return _MULTIPLES[len(b.data)](b, a)
    if type(a) is Matrix and type(b) is float:
        return _MULTIPLES[len(a.data)](a, b)
    return broadcast(operator.mul, a, b, "product")


def rdivide(a: Value, b: Value) -> Value:
    if type(a) is type(b) is float:
        return scalars.divide(a, b)
    if type(a) is Matrix and type(b) is float and b:
        return _QUOTIENTS[len(a.data)](a, b)
    return broadcast(scalars.divide, a, b, "quotient")


def ldivide(a: Value, b: Value) -> Value:
    return rdivide(b, a)


def power(a: Value, b: Value) -> Value:
    if type(a) is type(b) is float:
        return scalars.power(a, b)
    if type(a) is Matrix and len(a.data) != 1 and type(b) is float:
        # Octave multiplies these three out, which rounds differently from pow.
        if b == 2:
            return _SQUARES[len(a.data)](a, b)
        if b == 3:
            return _CUBES[len(a.data)](a, b)
        if b == -1:
            return rdivide(1.0, a)
    return broadcast(scalars.power, a, b, "operator .^")


def scaled(a: Value, factor: Value) -> Value:
    if type(a) is not Matrix or type(factor) is not float:
        a, factor = as_matrix(a, "operator *"), as_matrix(factor, "operator *").data[0]
    if a.form is DIAGONAL:
        return _diagonal_only(lambda x: x * factor, a)
    return _MULTIPLES[len(a.data)](a, factor)


def is_scalar(a: Value) -> bool:
    return len(a.data) == 1 if type(a) is Matrix else type(a) in SCALARS


def mtimes(a: Value, b: Value) -> Value:
    if type(a) is Matrix is type(b) and a.form is None is b.form and a.cols == b.rows:
        if 1 < len(a.data) <= MAX_UNROLLED and 1 < len(b.data) <= MAX_UNROLLED:
            return PRODUCTS[a.rows, a.cols, b.cols](a, b)
    elif type(b) is float:
        return scaled(a, b)
    if is_scalar(b):
        return scaled(a, b)
    if is_scalar(a):
        return scaled(b, a)
    return product(as_matrix(a, "operator *"), as_matrix(b, "operator *"))


def transposed_mtimes(a: Value, b: Value) -> Value:
    """``a' * b``, without building the transpose of a column."""
    is_column = type(a) is Matrix is type(b) and a.cols == 1
    if is_column and 1 < a.rows == b.rows <= MAX_UNROLLED and b.form is not DIAGONAL:
        return PRODUCTS[1, a.rows, b.cols](a, b)
    return transpose(a) * b


def quotient(a: Value, divisor: Value) -> Value:
    """``a / divisor``, for a scalar divisor."""
    if type(a) is Matrix and a.form is DIAGONAL:
        divisor = as_matrix(divisor, "operator /").data[0]
        return _diagonal_only(lambda x: scalars.divide(x, divisor), a)
    return rdivide(a, divisor)


def uminus(a: Value) -> Value:
    return scaled(a, -1.0)


def transpose(a: Value) -> Value:
    if type(a) is Matrix and (a.rows == 1 or a.cols == 1) and a.form is None:
        return Matrix(a.data[:], a.cols, a.rows, a.kind)
    if not isinstance(a, Array):
        if type(a) in SCALARS or type(a) is Struct:
            return a
        raise MatlabError(f"cannot transpose {described(a)}")
    result = a.like([x for i in range(a.rows) for x in a.row(i)], a.cols, a.rows)
    if type(a) is Matrix and a.form is DIAGONAL:
        result.form = DIAGONAL
    return result


def _comparison(compare: _Binary) -> _Binary:
    def entry(x: Element, y: Element) -> float:
        return 1.0 if compare(x, y) else 0.0

    return lambda a, b: broadcast(entry, a, b, "comparison", LOGICAL)


lt, le, gt, ge, ne = map(
    _comparison, (operator.lt, operator.le, operator.gt, operator.ge, operator.ne)
)
eq = _comparison(operator.eq)


def _connective(combine: _Binary, name: str) -> _Binary:
    def entry(x: Element, y: Element) -> float:
        return float(combine(scalars.is_true(x), scalars.is_true(y)))

    def operate(a: Value, b: Value) -> Value:
        if type(a) is type(b) is bool:
            return combine(a, b)
        return broadcast(entry, a, b, name, LOGICAL)

    return operate


logical_and = _connective(operator.and_, "operator &")
logical_or = _connective(operator.or_, "operator |")


def logical_not(a: Value) -> Value:
    if type(a) is bool:
        return not a
    a = as_matrix(a, "operator !")
    return matrix([0.0 if scalars.is_true(x) else 1.0 for x in a.data], a.rows, a.cols, LOGICAL)


def truth(a: Value) -> bool:
    """Whether ``if a`` is taken: it has entries, and none is zero."""
    if type(a) is bool:
        return a
    entries = [scalars.is_true(x) for x in as_matrix(a, "a condition").data]
    return bool(entries) and all(entries)
