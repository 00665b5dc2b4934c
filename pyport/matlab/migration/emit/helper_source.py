"""Helpers for migrated code. pyport never runs these: it copies the ones that a program uses.

Only their docstrings come along, so say there whatever a reader needs.
"""

import ast
import operator
import re
import time
import warnings
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import scipy.linalg


def not_migrated(reason: str) -> Any:
    """Stand in for a line that has yet to be written by hand."""
    raise NotImplementedError(reason)


class MatlabError(Exception):
    """An error that has an identifier as well as a message."""

    def __init__(self, message: str, identifier: str) -> None:
        super().__init__(message)
        self.identifier = identifier


def colon(first: float, step: float, last: float) -> Any:
    """MATLAB's first:step:last, which includes last if a step lands on it but for rounding."""
    if step == 0 or (last - first) / step < 0:
        return np.array([])
    count = int((last - first) / step) + 1
    if abs(first + count * step - last) <= 3 * np.finfo(float).eps * max(abs(first), abs(last)):
        count += 1
    values = first + step * np.arange(count, dtype=float)
    return np.minimum(values, last) if step > 0 else np.maximum(values, last)


def put(array: Any, index: Any, value: Any) -> Any:
    """The array after array[index] = value, padded with zeros if the index lies past its end."""
    index = index if isinstance(index, tuple) else (index,)
    array, value = np.asarray(array), np.asarray(value)
    old = (array.shape + (1,) * len(index))[: len(index)] if array.size else (0,) * len(index)
    lengths = iter(
        value.shape
        if value.ndim == sum(not np.isscalar(i) for i in index)
        else [value.size] * len(index)
    )
    picks = []
    for size, pick in zip(old, index, strict=False):
        wanted = 1 if np.isscalar(pick) else next(lengths)
        if isinstance(pick, slice):
            end = size if size or pick.start else wanted
            pick = np.arange(end if pick.stop is None or pick.stop < 0 else pick.stop)[pick]
        pick = np.ravel(pick)
        picks.append(np.flatnonzero(pick) if pick.dtype == bool else pick.astype(int))
    new = [max(size, pick.max(initial=-1) + 1) for size, pick in zip(old, picks, strict=False)]
    kind = np.result_type(array, value) if array.size or value.dtype != bool else bool
    if new != list(array.shape) or kind != array.dtype:
        grown = np.zeros(new, kind)
        grown[tuple(map(slice, old))] = array.reshape(old)
        array = grown
    shape = [len(pick) for pick in picks]
    array[np.ix_(*picks)] = value.reshape(shape) if value.size > 1 else value.reshape(())
    return array


def make_room(table: list[list[Any]], rows: int, columns: int) -> None:
    """Pad a list of rows with None, to at least this size."""
    table.extend([] for _ in range(rows - len(table)))
    width = max(columns, *map(len, table))
    for row in table:
        row.extend([None] * (width - len(row)))


def stack(blocks: list[Any], axis: int) -> Any:
    """Join blocks downwards (axis 0) or across (axis 1), leaving out the empty ones."""
    blocks = [block for block in blocks if np.size(block)]
    if not blocks:
        return np.empty((0, 0))
    return np.column_stack(blocks) if axis else np.vstack(blocks)


def holds(condition: Any) -> bool:
    """MATLAB's test of an array: it has entries, and none is zero."""
    return bool(np.size(condition) and np.all(condition))


def round_half_away(x: Any, places: int = 0) -> Any:
    """MATLAB's round. Python and NumPy take a half to the even neighbour."""
    scaled = np.multiply(x, 10.0**places) if places >= 0 else np.divide(x, 10.0**-places)
    whole = np.trunc(scaled)
    whole = whole + np.sign(scaled) * (np.abs(scaled - whole) >= 0.5)
    return whole / 10.0**places if places >= 0 else whole * 10.0**-places


def rem(x: Any, y: Any) -> Any:
    """The remainder with the sign of x. It is 0 where x is a multiple of y but for rounding."""
    return np.where(np.equal(y, 0), np.nan, np.sign(x) * mod(np.abs(x), np.abs(y)))[()]


def mod(x: Any, y: Any) -> Any:
    """x % y, except that it is x where y is 0, and 0 where x is a multiple but for rounding."""
    with np.errstate(all="ignore"):
        quotient = np.divide(x, y)
        nearest = np.round(quotient)
        is_multiple = (np.round(y) != y) & (
            np.abs(quotient - nearest) < np.finfo(float).eps * np.abs(nearest)
        )
        rest = np.where(is_multiple, 0.0, x - y * np.floor(quotient))
    return np.where(np.equal(y, 0), x, rest)[()]


def nthroot(x: Any, n: Any) -> Any:
    """The real n-th root, with one step of Newton's method to make exact roots exact."""
    root = np.sign(x) * np.abs(x) ** (1 / n)
    with np.errstate(all="ignore"):
        better = ((n - 1) * root + x / root ** (n - 1)) / n
    return np.where(np.isfinite(better) & (n == np.round(n)), better, root)[()]


def solve(A: Any, b: Any) -> Any:
    r"""MATLAB's A \ b: least squares where A is not square, or is singular."""
    if np.size(A) == 1:
        return b / np.ravel(A)[0]
    A = np.column_stack([A])
    if A.shape[0] == A.shape[1]:
        try:
            return np.linalg.solve(A, b)
        except np.linalg.LinAlgError:
            warnings.warn("the matrix is singular", stacklevel=2)
    return np.linalg.lstsq(A, b, rcond=None)[0]


def inverse(A: Any) -> Any:
    """MATLAB's inv, which warns of a singular matrix and gives Inf."""
    try:
        return np.linalg.inv(A)
    except np.linalg.LinAlgError:
        warnings.warn("the matrix is singular", stacklevel=2)
        return np.full(A.shape, np.inf)


def rcond(A: Any) -> Any:
    """The reciprocal of the condition number in the 1-norm, which MATLAB only estimates."""
    return 1 / np.linalg.cond(A, 1)


def eigenvalues(A: Any) -> Any:
    """They rise if A is symmetric, as in MATLAB."""
    return np.linalg.eigvalsh(A, "U") if np.array_equal(A, A.conj().T) else np.linalg.eigvals(A)


def eigenpairs(A: Any) -> Any:
    """V and a diagonal D with A V = V D. The eigenvalues rise if A is symmetric, as in MATLAB."""
    values, V = np.linalg.eigh(A, "U") if np.array_equal(A, A.conj().T) else np.linalg.eig(A)
    return V, np.diag(values)


def svd_factors(A: Any, full: bool = True) -> Any:
    """U, S and V with A = U S V', where S is a matrix."""
    U, values, Vh = np.linalg.svd(A, full_matrices=full)
    S = np.zeros((U.shape[1], Vh.shape[0]))
    np.fill_diagonal(S, values)
    return U, S, Vh.conj().T


def try_cholesky(A: Any) -> Any:
    """R with R' R = A, and 0; or else the factor of the leading block, and where it failed."""
    for order in range(len(A), 0, -1):
        try:
            return scipy.linalg.cholesky(A[:order, :order]), (order + 1) % (len(A) + 1)
        except np.linalg.LinAlgError:
            continue
    return np.empty((0, 0)), 1


def rref(A: Any) -> Any:
    """The reduced row echelon form, by elimination with partial pivoting."""
    A = np.array(A, dtype=float)
    negligible = np.finfo(float).eps * max(A.shape) * np.linalg.norm(A, np.inf)
    row = 0
    for column in range(A.shape[1]):
        if row == len(A):
            break
        pivot = row + np.argmax(np.abs(A[row:, column]))
        if abs(A[pivot, column]) <= negligible:
            A[row:, column] = 0
            continue
        A[[row, pivot]] = A[[pivot, row]]
        A[row] /= A[row, column]
        others = np.arange(len(A)) != row
        A[others] -= np.outer(A[others, column], A[row])
        row += 1
    return A


def magic(n: int) -> Any:
    """MATLAB's magic square of order n."""
    i, j = np.indices((n, n))
    if n % 2:
        return n * ((i + j + 2 - (n + 3) // 2) % n) + (i + 2 * j + 1) % n + 1.0
    if n % 4 == 0:
        counted = n * i + j + 1.0
        return np.where((i + 1) % 4 // 2 == (j + 1) % 4 // 2, n * n + 1 - counted, counted)
    half, k = n // 2, (n - 2) // 4
    M = np.tile(magic(half), (2, 2)) + half**2 * np.kron([[0, 2], [3, 1]], np.ones((half, half)))
    swapped = (j < k) | (j > n - k)
    swapped[[k, k + half], 0], swapped[[k, k + half], k] = False, True
    return np.where(swapped, np.roll(M, half, axis=0), M)


def peaks(x: Any, y: Any) -> Any:
    """MATLAB's sample surface."""
    return (
        3 * (1 - x) ** 2 * np.exp(-(x**2) - (y + 1) ** 2)
        - 10 * (x / 5 - x**3 - y**5) * np.exp(-(x**2) - y**2)
        - 1 / 3 * np.exp(-((x + 1) ** 2) - y**2)
    )


def sprintf(template: str, *args: Any) -> str:
    """MATLAB's sprintf. Arrays go by columns, and the template is used again until they run out."""
    escapes = {"n": "\n", "t": "\t", "r": "\r", "\\": "\\"}
    template = re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[0]), template)
    values: list[Any] = []
    for arg in args:
        values += [arg] if isinstance(arg, str) else np.ravel(arg, order="F").tolist() or [""]
    pieces = re.split(r"(%[-+ 0#]*[\d*]*\.?[\d*]*l?[a-zA-Z%])", template)
    if not args or all(piece == "%%" for piece in pieces[1::2]):
        return "".join(
            "%" if piece == "%%" else piece * (not i % 2) for i, piece in enumerate(pieces)
        )
    text = ""
    while values:
        for i, piece in enumerate(pieces):
            if not i % 2 or piece == "%%":
                text += "%" if i % 2 else piece
                continue
            while "*" in piece and values:
                piece = piece.replace("*", str(int(values.pop(0))), 1)
            if not values:
                return text
            value, start, letter = values.pop(0), piece[:-1].rstrip("l"), piece[-1]
            if isinstance(value, str) and letter != "s" and value:
                values[:0] = map(ord, value[1:])
                value = ord(value[0])
            if isinstance(value, str):
                letter = "s"
            elif not np.isfinite(value):
                start, letter, value = (
                    start.split(".")[0],
                    "s",
                    f"{value:g}".replace("inf", "Inf").replace("nan", "NaN"),
                )
            elif letter in "diuxXocs" and value != int(value):
                letter = "g"
            elif letter in "diuxXocs":
                letter, value = "c" if letter == "s" else letter, int(value)
            text += f"{start}{letter}" % value
    return text


def fprintf(template: str, *args: Any, file: Any = None) -> None:
    """Print what sprintf gives."""
    print(sprintf(template, *args), end="", file=file)


def num2str(x: Any, style: Any = None) -> str:
    """MATLAB's num2str: four decimals or five digits, whichever is more. A vector is a row."""
    if isinstance(x, str):
        return x
    rows = np.atleast_2d(x)
    if np.iscomplexobj(rows) and rows.size == 1 and rows.imag.any():
        sign = "+" if rows.imag.item() >= 0 else ""
        return f"{num2str(rows.real, style)}{sign}{num2str(rows.imag, style)}i"
    rows = np.real(rows).astype(float)
    if not rows.size:
        return ""
    finite = rows[np.isfinite(rows)]
    digits = len(str(int(np.abs(finite).max(initial=0))))
    if style is None and np.all(finite == np.round(finite)) and digits < 16:
        style = f"%{digits + 2 + (finite < 0).any()}d"
    elif not isinstance(style, str):
        places = min(digits + 4, 16) if style is None else int(style)
        style = f"%{places + 7 + (finite < 0).any()}.{places}g"
    return "\n".join(sprintf(style, row) for row in rows).strip()


def mat2str(x: Any, digits: int = 15) -> str:
    """A number or a matrix in MATLAB's syntax."""
    rows = np.atleast_2d(x)
    words = [
        [str(v).lower() if rows.dtype == bool else sprintf(f"%.{digits}g", v) for v in row]
        for row in rows
    ]
    inside = ";".join(map(" ".join, words))
    return inside if rows.size == 1 else f"[{inside}]"


def to_number(text: str) -> float:
    """MATLAB's str2double: NaN where the text is no number."""
    try:
        return float(text.replace(",", ""))
    except ValueError:
        return np.nan


def read_numbers(text: str) -> Any:
    """An answer in MATLAB's syntax, such as 10^-3, pi/2 or [1 2; 3 4]. It is never run as code."""
    known: dict[Any, Any] = {
        **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul},
        **{ast.Div: operator.truediv, ast.Pow: operator.pow},
        **{ast.USub: operator.neg, ast.UAdd: operator.pos},
        **{
            "pi": np.pi,
            "Inf": np.inf,
            "inf": np.inf,
            "sqrt": np.sqrt,
            "exp": np.exp,
            "log": np.log,
        },
    }

    def value(node: Any) -> Any:
        if isinstance(node, ast.BinOp):
            return known[type(node.op)](value(node.left), value(node.right))
        if isinstance(node, ast.UnaryOp):
            return known[type(node.op)](value(node.operand))
        if isinstance(node, ast.Call):
            return value(node.func)(*map(value, node.args))
        return known[node.id] if isinstance(node, ast.Name) else float(node.value)

    text = text.strip().rstrip(";").replace("^", "**")
    if not text.startswith("["):
        return value(ast.parse(text, mode="eval").body) if text else np.array([])
    rows = [row.replace(",", " ").split() for row in text.strip("[]'").split(";")]
    table = np.array([[read_numbers(entry) for entry in row] for row in rows if row])
    return np.squeeze(table.T if text.endswith("'") else table)[()]


def described(function: Any, text: str) -> Any:
    """The function, with its MATLAB text as its docstring."""

    def copy(*args: Any) -> Any:
        return function(*args)

    copy.__doc__ = text
    return copy


def clock() -> Any:
    """The year, month, day, hour, minute and seconds."""
    now = time.time()
    *start, seconds = time.localtime(now)[:6]
    return np.array([*start, seconds + now % 1])


def etime(later: Any, earlier: Any) -> Any:
    """The seconds between two readings of clock."""
    minutes = [time.mktime((*map(int, each[:5]), 0, 0, 0, -1)) for each in (later, earlier)]  # type: ignore[arg-type]
    return minutes[0] - minutes[1] + later[5] - earlier[5]


def axes3d() -> Any:
    """The current axes if they have three dimensions, or else new ones that have."""
    figure = plt.gcf()
    if figure.axes and plt.gca().name == "3d":
        return plt.gca()
    if figure.axes and not plt.gca().has_data():
        place = plt.gca().get_subplotspec()
        plt.gca().remove()
        return figure.add_subplot(place, projection="3d")
    return plt.axes(projection="3d")
