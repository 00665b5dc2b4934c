"""MATLAB's operators on grids: a grid is a `Cell` whose entries are SymPy expressions."""

import operator
from collections.abc import Callable
from typing import Any

import sympy as sp

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.arrays.concatenation import joined
from pyport.runtime.storage import stretched_shape
from pyport.runtime.symbolic.assumptions import assuming
from pyport.runtime.symbolic.enclosures import sign_of
from pyport.runtime.symbolic.exact import Expr
from pyport.runtime.symbolic.scalars import divide, holds, is_condition, power, tamed
from pyport.runtime.values import Cell, dimensions, nonconformant

Grid = Cell
_Pair = Callable[[Expr, Expr], Expr]


def to_matrix(a: Grid) -> Any:
    return sp.Matrix(a.cols, a.rows, a.data).T


def from_matrix(m: Any) -> Grid:
    return Grid(list(map(tamed, m.T)), m.rows, m.cols)


def mapped(function: Callable[[Expr], Expr], a: Grid) -> Grid:
    return Grid(list(map(function, a.data)), a.rows, a.cols)


def paired(function: _Pair, a: Grid, b: Grid, name: str) -> Grid:
    if a.shape == b.shape:
        return Grid(list(map(function, a.data, b.data)), a.rows, a.cols)
    rows, cols = stretched_shape(a, b, name)
    left, right = (
        [x.data[j % x.cols * x.rows + i % x.rows] for j in range(cols) for i in range(rows)]
        for x in (a, b)
    )
    return Grid(list(map(function, left, right)), rows, cols)


def on_sides(function: Callable[..., Expr], *args: Expr) -> Expr:
    """Arithmetic on an equation is done to both of its sides."""
    relation = next((x for x in args if x.is_Relational), None)
    if relation is None:
        return tamed(function(*(sp.Integer(holds(x)) if is_condition(x) else x for x in args)))
    if not relation.free_symbols:  # as in sum(v > 0) or (a > b) * c
        return on_sides(function, *(sp.Integer(holds(x)) if x is relation else x for x in args))
    is_shift = function in (operator.add, operator.sub) and relation is args[0]
    if not isinstance(relation, sp.Eq) and not (is_shift and not is_condition(args[1])):
        raise UnsupportedError("this arithmetic on a symbolic inequality is not supported")
    sides = (function(*(x.args[k] if x.is_Relational else x for x in args)) for k in (0, 1))
    return relation.func(*sides, evaluate=False)


def _arithmetic(name: str, function: _Pair) -> Callable[[Grid, Grid], Grid]:
    return lambda a, b: paired(lambda x, y: on_sides(function, x, y), a, b, name)


def _relation(kind: Any, *, swap: bool = False) -> Callable[[Grid, Grid], Grid]:
    def relate(x: Expr, y: Expr) -> Expr:
        x, y = (sp.Integer(holds(side)) if is_condition(side) else side for side in (x, y))
        return kind(y, x, evaluate=False) if swap else kind(x, y, evaluate=False)

    return lambda a, b: paired(relate, a, b, "comparison")


def _connected(kind: Any, *args: Expr) -> Expr:
    conditions = (x if is_condition(x) else sp.Ne(x, 0, evaluate=False) for x in args)
    return kind(*(x if x.free_symbols else holds(x) for x in conditions))


def conjugate(x: Expr) -> Expr:
    if x.is_Rational or (x.is_number and sign_of(x) is not None):
        return x
    return assuming(lambda y: on_sides(sp.conjugate, y), x) if x.free_symbols or x.is_number else x


def transpose(a: Grid) -> Grid:
    return Grid([x for i in range(a.rows) for x in a.row(i)], a.cols, a.rows)


times = _arithmetic("product", operator.mul)
rdivide = _arithmetic("quotient", divide)
entry_power = _arithmetic(
    "operator .^", lambda x, y: power(x, y) if y.is_Integer else assuming(power, x, y)
)


def mtimes(a: Grid, b: Grid) -> Grid:
    if len(a.data) == 1 or len(b.data) == 1:
        return times(a, b)
    if a.cols != b.rows:
        raise nonconformant("operator *", a, b)
    rows = [a.row(i) for i in range(a.rows)]
    sums = [sp.Add(*map(operator.mul, row, b.column(j))) for j in range(b.cols) for row in rows]
    return Grid(list(map(tamed, sums)), a.rows, b.cols)


def square(a: Grid, name: str) -> Any:
    if a.rows != a.cols:
        raise MatlabError(f"{name}: the matrix must be square, not {dimensions(a)}")
    return to_matrix(a)


def tidied(x: Expr) -> Expr:
    """Elimination leaves fractions within fractions."""
    return sp.cancel(x) if x.free_symbols and x.is_rational_function() else x


def inverse(a: Grid) -> Grid:
    try:
        return from_matrix(square(a, "inverse").inv())
    except sp.matrices.exceptions.NonInvertibleMatrixError:
        session.current().warning("matrix singular to machine precision")
        return mapped(lambda _: sp.oo, a)


def mldivide(a: Grid, b: Grid) -> Grid:
    if len(a.data) == 1:
        return rdivide(b, a)
    if a.rows != b.rows:
        raise nonconformant("operator \\", a, b)
    try:
        solution, free = to_matrix(a).gauss_jordan_solve(to_matrix(b))
    except ValueError:
        session.current().warning("the system is inconsistent, so it has no solution")
        return Grid([sp.oo] * (a.cols * b.cols), a.cols, b.cols)
    if free:
        session.current().warning("the system is rank-deficient, so its solution is not unique")
    return from_matrix(solution.xreplace(dict.fromkeys(free, sp.S.Zero)).applyfunc(tidied))


def mrdivide(a: Grid, b: Grid) -> Grid:
    return rdivide(a, b) if len(b.data) == 1 else transpose(mldivide(transpose(b), transpose(a)))


def mpower(a: Grid, b: Grid) -> Grid:
    if len(a.data) == len(b.data) == 1:
        return entry_power(a, b)
    if len(b.data) != 1:
        raise UnsupportedError("a symbolic power with a matrix as its exponent is not supported")
    square(a, "operator ^ (for entries use .^)")
    n = b.data[0]
    return from_matrix(to_matrix(inverse(a)) ** -n if n.is_negative else to_matrix(a) ** n)


OPERATORS: dict[str, Callable[..., Grid]] = {
    "plus": _arithmetic("operator +", operator.add),
    "minus": _arithmetic("operator -", operator.sub),
    "times": times,
    "rdivide": rdivide,
    "power": entry_power,
    "mtimes": mtimes,
    "mldivide": mldivide,
    "mrdivide": mrdivide,
    "mpower": mpower,
    "transpose": transpose,
    "ctranspose": lambda a: mapped(conjugate, transpose(a)),
    "horzcat": lambda *parts: joined(parts, 1),
    "vertcat": lambda *parts: joined(parts, 0),
    "eq": _relation(sp.Eq),
    "ne": _relation(sp.Ne),
    "lt": _relation(sp.Lt),
    "le": _relation(sp.Le),
    "gt": _relation(sp.Lt, swap=True),
    "ge": _relation(sp.Le, swap=True),
    "and": lambda a, b: paired(lambda x, y: _connected(sp.And, x, y), a, b, "operator &"),
    "or": lambda a, b: paired(lambda x, y: _connected(sp.Or, x, y), a, b, "operator |"),
    "not": lambda a: mapped(lambda x: _connected(sp.Not, x), a),
}
