"""Operators as functions"""

from collections.abc import Callable
from functools import reduce

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import infix, operators
from pyport.runtime.arrays import concatenation, ranges
from pyport.runtime.calls.functions import Handle
from pyport.runtime.library.numeric.arguments import beyond_two_dimensions, whole
from pyport.runtime.precise import numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import Value, as_matrix, column_vector, shape

_Binary = Callable[[Value, Value], Value]


def _chained(name: str, apply: _Binary) -> None:
    builtin(name)(lambda a, b, *more: reduce(apply, more, apply(a, b)) if more else apply(a, b))


def _xor(a: Value, b: Value) -> Value:
    return operators.ne(operators.logical_not(a), operators.logical_not(b))


for _name in ("mrdivide", "mldivide", "mpower"):
    builtin(_name, module=__name__)(getattr(infix, _name))
for _name in ("minus", "rdivide", "ldivide", "power", "uminus"):
    builtin(_name, module=__name__)(getattr(operators, _name))
for _name in ("eq", "ne", "lt", "le", "gt", "ge"):
    builtin(_name, module=__name__)(getattr(operators, _name))
for _name in ("plus", "times", "mtimes"):
    _chained(_name, getattr(operators, _name))
_chained("and", operators.logical_and)
_chained("or", operators.logical_or)
_chained("xor", _xor)
builtin("not", module=__name__)(operators.logical_not)
builtin("transpose", "ctranspose", module=__name__)(operators.transpose)
builtin("horzcat", module=__name__)(concatenation.horzcat)
builtin("vertcat", module=__name__)(concatenation.vertcat)


@builtin()
def uplus(a: Value) -> Value:
    return numbers(a, "uplus").unboxed()


@builtin()
def colon(start: Value, second: Value, limit: Value = None) -> Value:
    return ranges.colon(start, second) if limit is None else ranges.colon(start, second, limit)


@builtin()
def cat(dim: Value, *parts: Value) -> Value:
    along = whole(dim, "cat: the dimension")
    if along < 1:
        raise MatlabError("cat: DIM must be a valid dimension")
    if along > 2 and len(parts) > 1:
        raise beyond_two_dimensions("cat")
    return concatenation.vertcat(*parts) if along == 1 else concatenation.horzcat(*parts)


@builtin()
def bsxfun(function: Value, a: Value, b: Value) -> Value:
    if not isinstance(function, Handle):
        raise UnsupportedError("bsxfun is supported with a function handle only")
    left, right = as_matrix(a, "bsxfun"), as_matrix(b, "bsxfun")
    rows, cols = shape(operators.broadcast(lambda x, y: 0.0, left, right, "bsxfun"))
    if shape(left) == shape(right) or 1 in (len(left.data), len(right.data)) or not rows * cols:
        return function.one(a, b)
    columns = [
        function.one(*(column_vector(m.column(j % m.cols), m.kind) for m in (left, right)))
        for j in range(cols)
    ]
    return concatenation.horzcat(*columns)
