"""Constants and filled matrices"""

import math
import sys

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra import classes, complexes
from pyport.runtime.algebra.diagonals import diagonal_matrix, marked_diagonal
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import (
    FLOAT_CLASSES,
    INTEGER_CLASSES,
    mapped,
    requested_class,
    requested_size,
)
from pyport.runtime.registry import builtin
from pyport.runtime.storage import stored
from pyport.runtime.values import (
    DIAGONAL,
    DOUBLE,
    LIST_LIMIT,
    LOGICAL,
    SINGLE,
    Dense,
    Element,
    Matrix,
    Shape,
    Value,
    as_matrix,
    checked_length,
    class_of,
    is_text,
)
from pyport.runtime.vpa import Vpa, to_float


def _filled(name: str, entry: Element, size: Shape, kind: str) -> Value:
    count = math.prod(size)
    is_listed = len(size) == 2 and kind in (DOUBLE, LOGICAL)
    if is_listed and (count <= LIST_LIMIT or type(entry) is Vpa):
        kind = DOUBLE if kind == DOUBLE else LOGICAL
        return Matrix([entry] * checked_length(*size), size[0], size[1], kind).unboxed()
    if type(entry) is Vpa:
        raise UnsupportedError(f"{name}: this class or shape is not supported at N digits")
    dtype = classes.dtype_named(kind)
    return stored(np.full(size, entry, dtype, "F") if entry else np.zeros(size, dtype, "F"))


def _constant(names: str, value: float | bool, *kinds: str, single: float | None = None) -> None:
    name = names.split()[0]

    @builtin(*names.split())
    def constant(*args: Value) -> Value:
        if not args:
            return value
        sizes, kind = requested_class(name, args, *kinds or FLOAT_CLASSES)
        entry = single if single and kind == SINGLE else float(value)
        return _filled(name, entry, requested_size(name, sizes), kind)


def _irrational(name: str, value: float) -> None:
    @builtin(name)
    def constant(*args: Value) -> Value:
        context = session.current().precision
        entry = value if context is None else Vpa(+getattr(context, name))
        if not args:
            return entry
        sizes, kind = requested_class(name, args, *FLOAT_CLASSES)
        return _filled(name, entry, requested_size(name, sizes), kind)


_ANY_CLASS = (*FLOAT_CLASSES, *INTEGER_CLASSES, LOGICAL)
_constant("zeros", 0.0, *_ANY_CLASS)
_constant("ones", 1.0, *_ANY_CLASS)
_constant("Inf inf", math.inf)
_constant("NaN nan", math.nan)
_constant("true", True, LOGICAL)
_constant("false", False, LOGICAL)
_constant("realmax", sys.float_info.max, single=2.0**128 - 2.0**104)
_constant("realmin", sys.float_info.min, single=2.0**-126)
_constant("flintmax", 2.0**53, single=2.0**24)
_irrational("pi", math.pi)
_irrational("e", math.e)


@builtin()
def eps(*args: Value) -> Value:
    """At N digits, the spacing of numbers with that many digits."""
    if len(args) != 1 or is_text(args[0]):
        sizes, kind = requested_class("eps", args, *FLOAT_CLASSES)
        entry = 2.0**-23 if kind == SINGLE else _spacing(1.0)
        return _filled("eps", entry, requested_size("eps", sizes), kind) if args else entry
    (x,) = args
    if class_of(x) not in FLOAT_CLASSES:
        raise MatlabError("eps: X must be of a floating point type")
    if type(x) is not Dense:
        return mapped(_spacing, as_matrix(x, "eps"))
    sizes = complexes.magnitude(x.array)
    # The largest number has none after it.
    return stored(np.spacing(np.where(sizes == np.finfo(sizes.dtype).max, sizes * 0.75, sizes)))


def _spacing(x: Element) -> Element:
    context = session.current().precision
    if x - x != 0:
        return math.nan
    if context is None:
        return math.ulp(x if type(x) is float else to_float(x))
    if not x:
        return math.ulp(0.0)
    bits = math.ceil(context.shown_digits * math.log2(10))
    return Vpa(context.ldexp(1, context.frexp(Vpa.of(x, context).value)[1] - 1 - bits))


@builtin()
def eye(*args: Value) -> Value:
    if len(args) == 1 and type(args[0]) is float and args[0] in (2.0, 3.0, 4.0, 5.0):
        n = int(args[0])
        return Matrix(([1.0] + [0.0] * n) * (n - 1) + [1.0], n, n, DOUBLE, DIAGONAL)
    sizes, kind = requested_class("eye", args, *_ANY_CLASS)
    rows, cols, *more = requested_size("eye", sizes)
    if more:
        raise MatlabError("eye: N-D arrays are not supported")
    if kind == DOUBLE:
        return diagonal_matrix([1.0] * min(rows, cols), rows, cols)
    result = stored(np.eye(rows, cols, dtype=classes.dtype_named(kind), order="F"))
    return marked_diagonal(result) if kind == SINGLE else result
