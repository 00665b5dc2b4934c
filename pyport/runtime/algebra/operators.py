"""MATLAB's operators, but for those that solve a system: `infix` has them.

Each first tries the quick ways, for real doubles of one shape, and then its general `Rule`.
"""

# One test a line shows the ways better than a chain of them would.
# ruff: noqa: SIM102
import math
import operator
from collections.abc import Callable
from typing import Any

from pyport.runtime.algebra import classes, complexes, libm, products, scalars, sums
from pyport.runtime.algebra.diagonals import on_diagonal, sum_with_diagonal
from pyport.runtime.algebra.entrywise import (
    Rule,
    arithmetic_rule,
    comparison_rule,
    logical_rule,
    sparse_arithmetic,
)
from pyport.runtime.algebra.products import with_list
from pyport.runtime.algebra.transposes import conjugate, ctranspose, transpose
from pyport.runtime.algebra.unrolled import DOTS, entrywise, product_kernel
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.storage import boxed, stored
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    LIST_LIMIT,
    LOGICAL,
    SCALARS,
    Dense,
    Matrix,
    Overloading,
    Sparse,
    Value,
    as_matrix,
    count_of,
    form_of,
    overloader,
)

_Binary = Callable[[Value, Value], Value]

_MULTIPLES = entrywise("x * b")
_SQUARES = entrywise("x * x")
_NUMBERS = (float, complex)
_POWER = arithmetic_rule("power", "operator .^", scalars.power, complexes.power)


def _of_complex_numbers(apply: _Binary, a: Value, b: Value) -> Value:
    """Python rounds as C does, but has its own zeros and infinities: for those this gives None."""
    x = (
        a.array.item()
        if type(a) is Dense and a.array.size == 1 and a.array.dtype.char == "D"
        else a
    )
    y = (
        b.array.item()
        if type(b) is Dense and b.array.size == 1 and b.array.dtype.char == "D"
        else b
    )
    if type(x) in _NUMBERS and type(y) in _NUMBERS and y:
        z = apply(x, y)
        if 1e-290 < abs(z.real * z.imag) < 1e290:
            return boxed(np.array(z, ndmin=2))
    return None


def _arithmetic(sign: str, rule: Rule, on_arrays: _Binary) -> _Binary:
    pairs = entrywise(f"x {sign} y")
    number_after = entrywise(f"x {sign} b")
    number_before = entrywise(f"b {sign} x")
    is_additive = sign in "+-"

    def operate(a: Value, b: Value) -> Value:
        try:
            if type(a) is Matrix:
                if type(b) is Matrix:
                    if a.rows == b.rows and a.cols == b.cols:
                        if a.form is not DIAGONAL and b.form is not DIAGONAL:
                            return pairs[len(a.data)](a, b)
                elif type(b) is float:
                    return number_after[len(a.data)](a, b)
            elif type(a) is Dense:
                if a.is_plain:
                    if type(b) is float:
                        return Dense(on_arrays(a.array, b))
                    if type(b) is Dense and b.is_plain and a.array.shape == b.array.shape:
                        return Dense(on_arrays(a.array, b.array))
            elif type(a) is float:
                if type(b) is Matrix:
                    return number_before[len(b.data)](b, a)
                if type(b) is float:
                    return on_arrays(a, b)
                if type(b) is Dense and b.is_plain:
                    return Dense(on_arrays(a, b.array))
        except (ZeroDivisionError, IndexError):  # or a long list, of text or at N digits
            pass
        if is_additive and (form_of(a) is DIAGONAL or form_of(b) is DIAGONAL):
            return sum_with_diagonal(rule, a, b)
        if (z := _of_complex_numbers(on_arrays, a, b)) is not None:
            return z
        return rule(a, b)

    return operate


plus = _arithmetic(
    "+", arithmetic_rule("plus", "operator +", operator.add, complexes.add), operator.add
)
minus = _arithmetic(
    "-", arithmetic_rule("minus", "operator -", operator.sub, complexes.subtract), operator.sub
)
times = _arithmetic(
    "*", arithmetic_rule("times", "product", operator.mul, complexes.multiply), operator.mul
)
rdivide = _arithmetic(
    "/", arithmetic_rule("rdivide", "quotient", scalars.divide, complexes.divide), operator.truediv
)


def ldivide(a: Value, b: Value) -> Value:
    return rdivide(b, a)


def power(a: Value, b: Value) -> Value:
    if type(b) is float:
        # On an array Octave multiplies these three out, which rounds differently from pow.
        if type(a) is Matrix and len(a.data) != 1:
            if b == 2.0:
                return _SQUARES[len(a.data)](a, b) if len(a.data) <= LIST_LIMIT else times(a, a)
            if b == 3.0:
                return times(times(a, a), a)
            if b == -1.0:
                return rdivide(1.0, a)
        elif type(a) is Dense and a.is_plain:
            x = a.array
            if b == 2.0:
                return Dense(x * x)
            if b == 3.0:
                return Dense(x * x * x)
            if b == -1.0:
                return Dense(1.0 / x)
            if (b.is_integer() and abs(b) < 2**31) or x.min() >= 0:
                return Dense(libm.to_power(x, b))
        elif type(a) is float and (a >= 0 or (b.is_integer() and abs(b) < 2**31)):
            return scalars.power(a, b)
    return _POWER(a, b)


def is_scalar(a: Value) -> bool:
    if type(a) is Matrix:
        return len(a.data) == 1
    if type(a) is Dense:
        return a.array.size == 1
    return a.shape == (1, 1) if type(a) is Sparse else type(a) in SCALARS


def scaled(a: Value, factor: Value) -> Value:
    """``a * factor``, for a scalar factor."""
    if type(factor) is float:
        if type(a) is Matrix and a.form is not DIAGONAL and len(a.data) <= LIST_LIMIT:
            return _MULTIPLES[len(a.data)](a, factor)
        if type(a) is Matrix and a.form is DIAGONAL and a.rows == a.cols:
            data = a.data[:]
            data[:: a.rows + 1] = [x * factor for x in data[:: a.rows + 1]]
            return Matrix(data, a.rows, a.cols, DOUBLE, DIAGONAL)
        if type(a) is Dense and a.is_plain:
            return Dense(a.array * factor)
    if type(a) is Sparse or type(factor) is Sparse:
        return sparse_arithmetic().scaled(times, a, factor)
    if _stays_diagonal(a, factor):
        return on_diagonal(lambda entries: times(entries, factor), a)
    return times(a, factor)


def quotient(a: Value, divisor: Value) -> Value:
    """``a / divisor``, for a scalar divisor."""
    if type(a) is Dense and type(divisor) is float and a.is_plain:
        return Dense(a.array / divisor)
    if type(a) is Sparse or type(divisor) is Sparse:
        return sparse_arithmetic().scaled(rdivide, a, divisor)
    if _stays_diagonal(a, divisor):
        return on_diagonal(lambda entries: rdivide(entries, divisor), a)
    return rdivide(a, divisor)


def _stays_diagonal(a: Value, factor: Value) -> bool:
    if form_of(a) is not DIAGONAL:
        return False
    return type(factor) is not Dense or not classes.is_integer(factor.array)


def mtimes(a: Value, b: Value) -> Value:
    result: Value
    if type(b) is Matrix:
        if type(a) is Matrix:
            if a.cols == b.rows and a.form is None is b.form:
                if a.rows == 1 == b.cols and 1 != a.cols <= LIST_LIMIT:
                    return DOTS[a.cols](a, b) if a.cols else 0.0
                if 1 < len(a.data) <= LIST_LIMIT >= len(b.data) > 1:
                    if a.rows * b.cols <= LIST_LIMIT:
                        return product_kernel(a.rows, a.cols, b.cols)(a, b)
                    if a.cols == 1 and (result := products.outer(a.data, b.data)) is not None:
                        return result
        elif type(a) is Dense and b.cols == 1 and a.is_plain:
            quick = a.times_column
            if quick and (result := quick(b.data)) is not None:
                return result
            if (result := with_list(a, b.data, False)) is not None:
                return result
    elif type(b) is float:
        return scaled(a, b)
    elif type(b) is Dense and b.is_plain:
        if type(a) is Dense:
            if a.is_plain and (result := products.of_plain(a.array, b.array)) is not None:
                return result
        elif type(a) is Matrix and a.rows == 1 < a.cols:
            quick = b.row_times
            if quick and (result := quick(a.data)) is not None:
                return result
            if (result := with_list(b, a.data, True)) is not None:
                return result
    if (owner := overloader(a, b)) is not None:
        return owner.operate("mtimes", a, b)
    if is_scalar(b):
        return scaled(a, b)
    if is_scalar(a):
        return scaled(b, a)
    if type(a) is Sparse or type(b) is Sparse:
        return sparse_arithmetic().product(a, b)
    return products.product(a, b)


def transposed_mtimes(a: Value, b: Value) -> Value:
    """``a' * b``, without building the transpose of a column."""
    if type(a) is Matrix:
        if type(b) is Matrix:
            n = a.rows
            if a.cols == 1 and n == b.rows and n > 1:
                if b.cols == 1 and n <= LIST_LIMIT:
                    return DOTS[n](a, b)
                if 0 < len(b.data) <= LIST_LIMIT and b.form is None:
                    return product_kernel(1, n, b.cols)(a, b)
        elif type(b) is Dense and a.cols == 1 and b.is_plain:
            quick = b.row_times
            if quick and (result := quick(a.data)) is not None:
                return result
            if (result := with_list(b, a.data, True)) is not None:
                return result
    elif type(a) is Dense is type(b) and a.is_plain and b.is_plain:
        x, y = a.array, b.array
        if x.shape == y.shape and x.shape[1] == 1:
            return sums.vector_total((x * y).ravel())
        if x.shape[1] != 1 and (result := products.of_plain(transpose(a).array, y)) is not None:
            return result
        if x.shape[1] == 1 and (result := products.of_plain(transpose(b).array, x)) is not None:
            return transpose(result)
    elif type(a) is Sparse and not is_scalar(a) and not is_scalar(b):
        return sparse_arithmetic().product(conjugate(a), b, transposed=True)
    return ctranspose(a) * b


def _step(sign: str, combine: _Binary) -> Callable[[Value, Value, Value], Value]:
    kernels = entrywise(f"x {sign} t * y", "a, b, t")

    def step(x: Value, t: Value, d: Matrix) -> Value:
        """``x ± t * d`` at once, as every descent method says it."""
        if type(t) is float and type(x) is Matrix and x.rows == d.rows and x.cols == d.cols:
            if x.form is None and d.form is None and (count := len(d.data)) <= LIST_LIMIT:
                return kernels[count](x, d, t)
        return combine(x, t * d)

    return step


step_forward, step_back = _step("+", plus), _step("-", minus)


def uminus(a: Value) -> Value:
    return scaled(a, -1.0)


def _comparison(sign: str, compare: _Binary) -> _Binary:
    rule = comparison_rule(compare)
    pairs = entrywise(f"1.0 if x {sign} y else 0.0", kind=LOGICAL)
    number_after = entrywise(f"1.0 if x {sign} b else 0.0", kind=LOGICAL)

    def operate(a: Value, b: Value) -> Value:
        if type(a) is Dense and a.is_plain:
            if type(b) is float:
                return _mask(compare(a.array, b))
            if type(b) is Dense and b.is_plain and a.array.shape == b.array.shape:
                return _mask(compare(a.array, b.array))
        elif type(a) is Matrix and 1 < len(a.data) <= LIST_LIMIT:
            if type(b) is float:
                return number_after[len(a.data)](a, b)
            if type(b) is Matrix and a.rows == b.rows and a.cols == b.cols:
                return pairs[len(a.data)](a, b)
        return rule(a, b)

    return operate


def _mask(array: NDArray) -> Dense:
    mask = Dense(array)
    mask.is_plain = False
    return mask


lt, le = _comparison("<", operator.lt), _comparison("<=", operator.le)
gt, ge = _comparison(">", operator.gt), _comparison(">=", operator.ge)
eq, ne = _comparison("==", operator.eq), _comparison("!=", operator.ne)


def _connective(word: str, combine: _Binary, name: str) -> _Binary:
    rule = logical_rule(word, name, combine)
    pairs = entrywise(f"x {word} y", kind=LOGICAL)

    def operate(a: Value, b: Value) -> Value:
        if type(a) is type(b):
            if type(a) is bool:
                return combine(a, b)
            if type(a) is Dense and a.array.dtype.char == "?" == b.array.dtype.char:
                if a.array.shape == b.array.shape:
                    return _mask(combine(a.array, b.array))
            elif type(a) is Matrix and a.kind is LOGICAL is b.kind and a.shape == b.shape:
                if 1 < len(a.data) <= LIST_LIMIT:
                    return pairs[len(a.data)](a, b)
        return rule(a, b)

    return operate


logical_and = _connective("and", operator.and_, "operator &")
logical_or = _connective("or", operator.or_, "operator |")
_NEGATION = logical_rule("xor", "operator !", operator.xor)


def logical_not(a: Value) -> Value:
    if type(a) is bool:
        return not a
    if type(a) is float:
        return not scalars.is_true(a)
    if type(a) is Dense:
        return stored(~classes.truths(a.array))
    if type(a) is Matrix and a.kind is LOGICAL and len(a.data) > 1:
        return Matrix([1.0 - x for x in a.data], a.rows, a.cols, LOGICAL)
    return a.operate("not", a) if isinstance(a, Overloading) else _NEGATION(a, True)


def truth(a: Value) -> bool:
    """Whether ``if a`` is taken: it has entries, and none is zero."""
    if type(a) is bool:
        return a
    if type(a) is float:
        return scalars.is_true(a)
    if type(a) is Dense or type(a) is Sparse:
        entries = a.matrix.data if isinstance(a, Sparse) else a.array
        return 0 < count_of(a) == int(np.count_nonzero(classes.truths(entries)))
    if isinstance(a, Overloading):
        return truth(a.operate("logical", a))
    flags = [scalars.is_true(x) for x in as_matrix(a, "a condition").data]
    return bool(flags) and all(flags)


def norm_beside(norm: Any, x: Value, bound: Value) -> Value:
    """A number on the same side of the bound as ``norm(x)``: a rough one, if that is safe."""
    size = 0.0
    if type(x) is Matrix:
        if (x.cols == 1 or x.rows == 1) and x.kind is DOUBLE:
            try:
                size = math.hypot(*x.data)
            except TypeError:  # N digits
                return norm.one(x)
    elif type(x) is Dense and x.is_plain and 1 in x.array.shape:
        flat = x.array.ravel()
        size = math.sqrt(flat.dot(flat))
    if type(bound) is float and 1e-140 < size < 1e140 and abs(size - bound) > 1e-6 * size:
        return size
    return norm.one(x)
