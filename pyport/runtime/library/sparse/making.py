"""Making and looking at them"""

import math
from collections.abc import Callable
from typing import Any

import scipy.sparse

import pyport.runtime.library.sparse.variants  # noqa: F401 - for what is made here
from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra.operators import times
from pyport.runtime.arrays.subscripts import positions, reach
from pyport.runtime.calls.scope import as_handle
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.numeric.arguments import outputs, wholes
from pyport.runtime.library.numeric.chance import rand, randn, randperm
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.sparse.solving import identity
from pyport.runtime.sparse.storage import (
    as_sparse,
    at_places,
    checked_shape,
    columns_of_entries,
    compressed,
    csc,
    from_entries,
    full_entries,
    of_numbers,
    with_entries,
)
from pyport.runtime.storage import floating, numeric, stored
from pyport.runtime.values import (
    Shape,
    Sparse,
    Value,
    as_int,
    as_scalar,
    checked_size,
    column_vector,
    count_of,
    is_text,
    row_vector,
    text,
)


def _size(name: str, *args: Value) -> Shape:
    lengths = [max(n, 0) for arg in args for n in wholes(arg, f"{name}: a size")]
    if len(lengths) not in (1, 2):
        raise MatlabError(f"{name}: give the rows and the columns")
    size = lengths[0], lengths[-1]
    checked_shape(size)
    return size


@builtin()
def sparse(first: Value, *rest: Value) -> Value:
    if not rest:
        if is_text(first):
            raise MatlabError("sparse: wrong type argument 'string'")
        return as_sparse(first, "sparse")
    if len(rest) == 1:
        return Sparse(csc(_size("sparse", first, *rest)))
    if len(rest) not in (2, 4, 5) or any(map(is_text, rest)):
        raise UnsupportedError(
            "sparse is supported as sparse(A), (m, n) and (i, j, s, m, n, nzmax)"
        )
    rows, cols = (np.asarray(positions(times(x, 1.0), 0), np.intp) for x in (first, rest[0]))
    entries = full_entries(rest[1], "sparse").ravel("F")
    if len({len(each) for each in (rows, cols, entries)} - {1}) > 1:
        raise MatlabError("sparse: dimension mismatch")
    rows, cols, entries = np.broadcast_arrays(rows, cols, entries)
    size = _size("sparse", *rest[2:4]) if len(rest) > 2 else (reach(rows), reach(cols))
    if reach(rows) > size[0] or reach(cols) > size[1]:
        raise MatlabError("sparse: an index is out of bound", "Octave:index-out-of-bounds")
    checked_shape(size)
    # Entries for one place are added in the order given.
    places, slots = np.unique(cols * size[0] + rows, return_inverse=True)
    totals = np.zeros(len(places), entries.dtype)
    np.add.at(totals, slots, entries)
    return at_places(places, totals, size)


@builtin()
def spalloc(rows: Value, cols: Value = None, room: Value = None) -> Value:
    return Sparse(csc(_size("spalloc", rows, rows if cols is None else cols)))


@builtin()
def speye(first: Value, *rest: Value) -> Value:
    return identity(*_size("speye", first, *rest))


@builtin()
def spones(x: Value) -> Value:
    matrix = as_sparse(x, "spones").matrix
    return with_entries(matrix, np.ones(matrix.nnz))


@builtin()
def spfun(function: Value, x: Value) -> Value:
    matrix = as_sparse(x, "spfun").matrix
    entries = as_handle(function, "spfun").one(stored(matrix.data[:, None]))
    if count_of(entries) != matrix.nnz:
        raise MatlabError("spfun: the function must give one value for each entry")
    return with_entries(matrix, full_entries(entries, "spfun").ravel())


def _diagonal_places(offset: int, size: Shape) -> tuple[NDArray, NDArray, NDArray]:
    """Its rows, its columns, and which of them gives its place in spdiags's table."""
    cols = np.arange(max(offset, 0), min(size[1], size[0] + offset))
    return cols - offset, cols, cols if size[0] >= size[1] else cols - offset


@builtin()
def spdiags(
    x: Value, offsets: Value = None, third: Value = None, cols: Value = None, *, nargout: int = 1
) -> Any:
    chosen = None if offsets is None else wholes(offsets, "spdiags: D")
    if third is None or chosen is None:
        matrix = of_numbers(x, "spdiags")
        if chosen is None:
            chosen = np.unique(columns_of_entries(matrix) - matrix.indices).tolist()
        checked_size(min(matrix.shape), len(chosen))
        table = np.zeros((min(matrix.shape), len(chosen)), matrix.dtype, "F")
        for j, k in enumerate(chosen):
            table[_diagonal_places(k, matrix.shape)[2], j] = matrix.diagonal(k)
        return outputs(nargout, stored(table), column_vector(list(map(float, chosen))))
    old = of_numbers(third, "spdiags") if cols is None else csc(_size("spdiags", third, cols))
    table = floating(full_entries(x, "spdiags"))
    if len(table) == 1:  # as in MATLAB, one number serves a whole diagonal
        width = len(chosen) if table.size == 1 else table.shape[1]
        table = np.broadcast_to(table, (min(old.shape), width))
    found = [_diagonal_places(k, old.shape) for k in chosen]
    if table.shape[1] < len(chosen) or any(reach(each[2]) > len(table) for each in found):
        raise MatlabError("spdiags: B must have a column for each diagonal, and enough rows")
    old_cols = columns_of_entries(old)
    kept = ~np.isin(old_cols - old.indices, chosen)
    return from_entries(
        np.concatenate([old.indices[kept], *(each[0] for each in found)]),
        np.concatenate([old_cols[kept], *(each[1] for each in found)]),
        np.concatenate([old.data[kept], *(table[each[2], j] for j, each in enumerate(found))]),
        old.shape,
    )


def tridiag(first: Value, *rest: Value) -> Value:
    """``gallery('tridiag', n)``, ``(n, below, on, above)`` or ``(below, on, above)``."""
    if len(rest) not in (0, 2, 3):
        raise MatlabError("gallery: 1, 3 or 4 arguments are required for a tridiag matrix")
    given = (first, *rest) if len(rest) == 2 else rest or (-1.0, 2.0, -1.0)
    bands = [floating(full_entries(x, "gallery")).ravel() for x in given]
    n = len(bands[1]) if len(rest) == 2 else checked_size(max(as_int(first, "gallery: N"), 0))
    counts = [max(n - 1, 0), n, max(n - 1, 0)]
    if list(map(len, bands)) != (counts if len(rest) == 2 else [1, 1, 1]):
        raise MatlabError("gallery: the diagonals of a tridiag matrix have the wrong lengths")
    found = [_diagonal_places(k, (n, n)) for k in (-1, 0, 1)]
    rows, cols, _ = map(np.concatenate, zip(*found, strict=True))
    return from_entries(rows, cols, np.concatenate(list(map(np.resize, bands, counts))), (n, n))


def poisson(n: Value) -> Value:
    """``gallery('poisson', n)``"""
    line = tridiag(n).matrix
    checked_size(line.shape[0], line.shape[0], 5)
    return compressed(scipy.sparse.kronsum(line, line, "csc"))


def _random(name: str, draw: Callable[..., Value]) -> Callable[..., Value]:
    @builtin(name)
    def generate(first: Value, cols: Value = None, density: Value = None) -> Value:
        if cols is None:
            model = as_sparse(first, name).matrix
            return with_entries(model, numeric(draw(float(model.nnz), 1.0), name).ravel())
        size, share = _size(name, first, cols), -1 if density is None else as_scalar(density, name)
        if not 0 <= share <= 1:
            raise MatlabError(f"{name}: the density D must be between 0 and 1")
        count = float(math.floor(share * size[0] * size[1] + 0.5))
        places = numeric(randperm(float(size[0] * size[1]), count), name).ravel().astype(np.intp)
        return at_places(places - 1, numeric(draw(count, 1.0), name).ravel(), size)

    return generate


_random("sprand", rand)
sprandn = _random("sprandn", randn)


@builtin()
def sprandsym(n: Value, density: Value) -> Value:
    session.current().unlike_octave.add("the numbers that sprandsym draws")
    lower = scipy.sparse.tril(sprandn(n, n, density).matrix)
    return compressed(lower + scipy.sparse.tril(lower, -1).T)


@builtin()
def nzmax(x: Value) -> Value:
    return float(max(x.matrix.nnz, 1) if type(x) is Sparse else count_of(x))


@builtin(outputs=0)
def spy(x: Value, *style: Value) -> None:
    matrix, table = as_sparse(x, "spy").matrix, builtins()
    across, down = (stored(k[:, None] + 1.0) for k in (columns_of_entries(matrix), matrix.indices))
    spec = next((each for each in style if is_text(each)), text("."))
    sizes = [part for each in style if not is_text(each) for part in (text("markersize"), each)]
    table["plot"].call(0, across, down, spec, text("linestyle"), text("none"), *sizes)
    table["axis"].call(0, row_vector([0.0, matrix.shape[1] + 1.0, 0.0, matrix.shape[0] + 1.0]))
    table["axis"].call(0, text("ij"))
    table["xlabel"].call(0, text(f"nnz = {matrix.nnz}"))
