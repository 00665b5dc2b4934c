"""What the built-ins of arrays and of linear algebra do with a sym."""

import operator
from collections.abc import Callable
from functools import cmp_to_key, reduce
from itertools import accumulate
from typing import Any

import sympy as sp

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.library.numeric.arguments import is_omitted, option, outputs
from pyport.runtime.registry import builtins, variant
from pyport.runtime.symbolic import operators
from pyport.runtime.symbolic.assumptions import assuming
from pyport.runtime.symbolic.equations import solutions
from pyport.runtime.symbolic.exact import Expr
from pyport.runtime.symbolic.operators import Grid, from_matrix, square, to_matrix, transpose
from pyport.runtime.symbolic.scalars import applied, compared, power, tamed
from pyport.runtime.symbolic.value import (
    Sym,
    column_of,
    grid_of,
    plain,
    row_of,
    scalar,
    shared_arguments,
)
from pyport.runtime.values import (
    Cell,
    Value,
    as_int,
    as_matrix,
    as_scalar,
    as_text,
    is_text,
    matrix,
    text,
)

_Usual = Callable[..., Any]
_BY_SIZE = cmp_to_key(compared)


@variant(Sym, "reshape repmat diag fliplr flipud flip tril triu circshift rot90 squeeze repelem")
def _rearranged(usual: _Usual, a: Value, *args: Value) -> Value:
    """The usual function moves the entries' places about, and the entries follow."""
    if type(a) is not Sym:
        return usual(a, *plain(args))
    entries = [sp.S.Zero, *a.grid.data]
    places = matrix([float(k) for k in range(1, len(entries))], *a.grid.shape)
    moved = as_matrix(usual(places, *plain(args)), "a symbolic array")
    return Sym(Grid([entries[int(k)] for k in moved.data], *moved.shape), a.arguments)


@variant(Sym, "num2cell")
def _num2cell(usual: _Usual, a: Sym) -> Cell:
    return operators.mapped(scalar, a.grid)


@variant(Sym, "arrayfun")
def _arrayfun(usual: _Usual, function: Value, *args: Value, nargout: int = 1) -> Any:
    count = next((k for k, arg in enumerate(args) if is_text(arg)), len(args))
    cells = map(builtins()["num2cell"].one, args[:count])
    options = args[count:] or (text("UniformOutput"), False)
    found = builtins()["cellfun"].call(nargout, function, *cells, *options)
    if args[count:] or found is None:
        return found
    gather = builtins()["cell2mat"].one
    return tuple(map(gather, found)) if nargout > 1 else gather(found)


def _by_lanes(a: Sym, dim: Value, function: Callable[[list[Expr]], list[Expr]]) -> Sym:
    """Along ``dim``, or else along the first dimension that is not 1."""
    grid = a.grid
    if is_text(dim) and option(dim, "the dimension", "all"):
        grid, dim = Grid(grid.data, len(grid.data), 1), 1.0
    along = (2 if grid.rows == 1 else 1) if dim is None else as_int(dim, "the dimension")
    if along not in (1, 2):
        raise UnsupportedError("a symbolic array has at most two dimensions")
    source = transpose(grid) if along == 2 else grid
    lanes = [function(source.column(j)) for j in range(source.cols)]
    data = [tamed(x) for lane in lanes for x in lane]
    result = Grid(data, len(lanes[0]) if lanes else 1, len(lanes))
    return Sym(transpose(result) if along == 2 else result, a.arguments)


def _added(x: Expr, y: Expr) -> Expr:
    return operators.on_sides(operator.add, x, y)


_REDUCTIONS: dict[str, Callable[[list[Expr]], list[Expr]]] = {
    "sum": lambda lane: [reduce(_added, lane, sp.S.Zero)],
    "prod": lambda lane: [sp.Mul(*lane)],
    "mean": lambda lane: [sp.Add(*lane) / len(lane)],
    "cumsum": lambda lane: list(accumulate(lane)),
    "cumprod": lambda lane: list(accumulate(lane, operator.mul)),
}


def _reduction(name: str) -> None:
    @variant(Sym, name)
    def reduced(usual: _Usual, a: Sym, dim: Value = None) -> Sym:
        return _by_lanes(a, dim, _REDUCTIONS[name])


def _extreme(name: str, pick: Callable[..., Any], symbolic: Any) -> None:
    def of(entries: list[Expr]) -> Expr:
        entries = [x for x in entries if x is not sp.nan] or [sp.nan]
        return (
            symbolic(*entries)
            if any(x.free_symbols for x in entries)
            else pick(entries, key=_BY_SIZE)
        )

    @variant(Sym, name)
    def extreme(
        usual: _Usual, a: Value, b: Value = None, dim: Value = None, *, nargout: int = 1
    ) -> Any:
        if b is not None and not is_omitted(b):
            grids = grid_of(a, name), grid_of(b, name)
            return Sym(
                operators.paired(lambda *two: of([*two]), *grids, name), shared_arguments(a, b)
            )
        best = _by_lanes(a, dim, lambda lane: [of(lane)])
        if nargout < 2:
            return best
        places = _by_lanes(a, dim, lambda lane: [sp.Integer(lane.index(of(lane)) + 1)])
        return best, places.as_numbers(name)


for _name in _REDUCTIONS:
    _reduction(_name)
_extreme("max", max, sp.Max)
_extreme("min", min, sp.Min)


@variant(Sym, "sort")
def _sort(usual: _Usual, a: Sym, *args: Value, nargout: int = 1) -> Any:
    dim = next((arg for arg in args if not is_text(arg)), None)
    down = any(
        option(arg, "sort", "ascend", "descend") == "descend" for arg in args if is_text(arg)
    )

    def order(lane: list[Expr]) -> list[int]:
        key = sp.default_sort_key if a.symbols else _BY_SIZE
        return sorted(range(len(lane)), key=lambda k: key(lane[k]), reverse=down)

    places = _by_lanes(a, dim, lambda lane: [sp.Integer(k + 1) for k in order(lane)])
    ordered = _by_lanes(a, dim, lambda lane: [lane[k] for k in order(lane)])
    return outputs(nargout, ordered, places.as_numbers("sort"))


@variant(Sym, "norm")
def _norm(usual: _Usual, a: Value, kind: Value = 2.0) -> Sym:
    grid = grid_of(a, "norm")
    p = (
        as_text(kind, "norm").lower()
        if is_text(kind)
        else grid_of(as_scalar(kind, "norm"), "").data[0]
    )
    p = {"inf": sp.oo, "-inf": -sp.oo}.get(p, p)
    sizes = operators.mapped(lambda x: assuming(lambda y: applied(sp.Abs, y), x), grid)
    if isinstance(p, str) and p != "fro":
        raise MatlabError(f"norm: unrecognized option: {p}")
    if p in (sp.oo, -sp.oo, 1) and 1 not in grid.shape:
        lines = transpose(sizes) if p != 1 else sizes
        found = _largest([sp.Add(*lines.column(j)) for j in range(lines.cols)])
    elif p in (sp.oo, -sp.oo):
        found = sp.sign(p) * _largest([sp.sign(p) * x for x in sizes.data])
    elif 1 in grid.shape or p == "fro":
        p = sp.Integer(2) if p == "fro" else p
        found = power(tamed(sp.Add(*(power(x, p) for x in sizes.data))), 1 / p)
    elif p == 2:
        gram = operators.mtimes(operators.OPERATORS["ctranspose"](grid), grid)
        found = power(_largest(_eigenvalues(to_matrix(gram))), sp.S.Half)
    else:
        raise MatlabError("norm: a matrix has the norms 1, 2, Inf and 'fro'")
    return Sym(Grid([tamed(found)], 1, 1), shared_arguments(a))


def _largest(entries: list[Expr]) -> Expr:
    if any(x.free_symbols for x in entries):
        return sp.Max(*entries)
    return max(entries, key=_BY_SIZE, default=sp.S.Zero)


@variant(Sym, "dot")
def _dot(usual: _Usual, a: Value, b: Value) -> Sym:
    x, y = grid_of(a, "dot"), grid_of(b, "dot")
    if 1 in x.shape and 1 in y.shape:
        x, y = (Grid(side.data, len(side.data), 1) for side in (x, y))
    if x.shape != y.shape:
        raise MatlabError("dot: sizes of X and Y must match")
    products = operators.times(operators.mapped(operators.conjugate, x), y)
    return _by_lanes(Sym(products, shared_arguments(a, b)), 1.0, _REDUCTIONS["sum"])


def _eigenvalues(m: Any) -> list[Expr]:
    x = sp.Dummy("z")
    try:
        return [each[x] for each in solutions([m.charpoly(x).as_expr(x)], [x], 2)]
    except NotImplementedError:
        raise UnsupportedError("eig: SymPy finds no formula for these eigenvalues") from None


@variant(Sym, "eig")
def _eig(usual: _Usual, a: Sym, *, nargout: int = 1) -> Any:
    m = square(a.grid, "eig")
    if nargout < 2:
        return Sym(column_of(_eigenvalues(m)).grid, a.arguments)
    pairs = [(value, vector) for value, _, vectors in m.eigenvects() for vector in vectors]
    values, vectors = zip(*pairs, strict=True)
    return Sym(from_matrix(sp.Matrix.hstack(*vectors))), Sym(from_matrix(sp.diag(*values)))


def _on_matrices(name: str, function: Callable[..., Any], *, is_square: bool = False) -> None:
    @variant(Sym, name)
    def computed(usual: _Usual, *args: Value) -> Sym:
        grids = [grid_of(arg, name) for arg in args]
        try:
            result = function(*(square(x, name) if is_square else to_matrix(x) for x in grids))
        except ValueError as error:  # SymPy's word for a matrix that does not qualify
            raise MatlabError(f"{name}: {error}") from None
        grid = (
            from_matrix(result) if isinstance(result, sp.MatrixBase) else scalar(tamed(result)).grid
        )
        return Sym(grid, shared_arguments(*args))


_on_matrices("det", lambda m: m.det(), is_square=True)
_on_matrices("trace", lambda m: m.trace(), is_square=True)
_on_matrices("expm", lambda m: m.exp(), is_square=True)
_on_matrices(
    "chol",
    lambda m: (
        m.T.cholesky(hermitian=False).T if m.is_positive_definite is not False else _not_definite()
    ),
    is_square=True,
)
_on_matrices("pinv", lambda m: m.pinv())
_on_matrices("rref", lambda m: m.rref()[0])
_on_matrices("null", lambda m: sp.Matrix.hstack(sp.zeros(m.cols, 0), *m.nullspace()))
_on_matrices("kron", lambda a, b: sp.Matrix(sp.kronecker_product(a, b)))
_on_matrices("blkdiag", sp.diag)
_on_matrices("cross", lambda a, b: a.cross(b))


def _not_definite() -> None:
    raise ValueError("input matrix must be positive definite")


@variant(Sym, "inv inverse")
def _inv(usual: _Usual, a: Sym) -> Sym:
    return Sym(operators.inverse(a.grid), a.arguments)


@variant(Sym, "rank")
def _rank(usual: _Usual, a: Sym) -> float:
    return float(to_matrix(a.grid).rank(simplify=True))


@variant(Sym, "polyval")
def _polyval(usual: _Usual, p: Value, x: Value) -> Sym:
    numbers = grid_of(p, "polyval").data[::-1]
    at = Sym(grid_of(x, "polyval"), shared_arguments(x))
    return at.each(lambda t: sp.Add(*(number * t**k for k, number in enumerate(numbers))))


@variant(Sym, "poly")
def _poly(usual: _Usual, a: Sym) -> Sym:
    m = sp.diag(*a.grid.data) if 1 in a.grid.shape else square(a.grid, "poly")
    return row_of(m.charpoly(sp.Dummy()).all_coeffs())
