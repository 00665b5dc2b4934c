"""Operators as functions"""

from collections.abc import Callable
from functools import reduce

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra import infix, operators
from pyport.runtime.algebra.entrywise import aligned
from pyport.runtime.algebra.transposes import ctranspose, transpose
from pyport.runtime.arrays import concatenation, ranges
from pyport.runtime.calls.functions import Handle
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import whole
from pyport.runtime.precise import computable
from pyport.runtime.registry import builtin
from pyport.runtime.storage import numeric, rebuilt, stored, stretched_shape
from pyport.runtime.values import Value, checked_size, count_of, shape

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
builtin("transpose", module=__name__)(transpose)
builtin("ctranspose", module=__name__)(ctranspose)
builtin("horzcat", module=__name__)(concatenation.horzcat)
builtin("vertcat", module=__name__)(concatenation.vertcat)


@builtin()
def uplus(a: Value) -> Value:
    return stored(computable(a, "uplus"))


@builtin()
def colon(start: Value, second: Value, limit: Value = None) -> Value:
    return ranges.colon(start, second) if limit is None else ranges.colon(start, second, limit)


@builtin()
def cat(dim: Value, *parts: Value) -> Value:
    along = whole(dim, "cat: the dimension")
    if along < 1:
        raise MatlabError("cat: DIM must be a valid dimension")
    checked_size(*[1] * min(along, 100))
    return concatenation.joined(parts, along - 1)


@builtin()
def bsxfun(function: Value, a: Value, b: Value) -> Value:
    if not isinstance(function, Handle):
        raise UnsupportedError("bsxfun is supported with a function handle only")
    size = stretched_shape(a, b, "bsxfun")
    if shape(a) == shape(b) or 1 in (count_of(a), count_of(b)) or not checked_size(*size):
        return function.one(a, b)
    x, y = (np.broadcast_to(m, (len(m), *size[1:])) for m in aligned(a, b, "bsxfun"))
    x, y = (m.reshape(len(m), -1, order="F") for m in (x, y))
    columns = [
        function.one(rebuilt(a, x[:, j : j + 1]), rebuilt(b, y[:, j : j + 1]))
        for j in range(x.shape[1])
    ]
    result = concatenation.horzcat(*columns)
    return rebuilt(result, numeric(result, "bsxfun").reshape(size, order="F"))
