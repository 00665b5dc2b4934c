"""Symbolic arrays and their linear algebra."""

from dataclasses import replace

from pyport.migration.emit.code import Binding, Code, call, integer, listed, several
from pyport.migration.emit.conversions import as_count, count_of, extent
from pyport.migration.emit.library.symbolic.operators import unary
from pyport.migration.emit.library.symbolic.values import (
    EXPRESSION,
    SYMBOL_COLUMN,
    SYMBOL_MATRIX,
    SYMBOL_ROW,
    SYMBOL_VECTOR,
    as_matrix,
    each_entry,
    entries,
    entry,
    formula_of,
    is_one,
    like,
    of_form,
    with_form,
)
from pyport.migration.emit.rules import Call, rule
from pyport.migration.forms import CELL, COLUMN, EMPTY, MATRIX, ROW, SYMBOLIC
from pyport.migration.infer.types import COUNT, INT, TRUTH, Type
from pyport.migration.sightings import Fact

_METHODS = {"inv": ".inv()", "pinv": ".pinv()", "expm": ".exp()", "rref": ".rref()[0]"}
_METHODS |= {"tril": ".lower_triangular()", "triu": ".upper_triangular()"}
_METHODS |= {"fliplr": "[:, ::-1]", "flipud": "[::-1, :]", "chol": ".cholesky(hermitian=False).T"}


@rule(" ".join(_METHODS), of=SYMBOLIC)
def of_matrix(c: Call, a: Code) -> Code:
    if c.name == "inv" and is_one(formula_of(a)):
        return each_entry(
            a, lambda x: Code(f"1 / {x.within(Binding.SIGN)}", EXPRESSION, Binding.PRODUCT)
        )
    matrix = as_matrix(a)
    form = matrix.form.flipped() if c.name == "pinv" else matrix.form
    return like(matrix.then(_METHODS[c.name], of_form(form)), a)


@rule("det trace rank", of=SYMBOLIC)
def measure(c: Call, a: Code) -> Code:
    found = as_matrix(a).then(f".{c.name}()", COUNT if c.name == "rank" else EXPRESSION)
    return found if c.name == "rank" else like(found, a)


@rule("transpose ctranspose", of=SYMBOLIC)
def transpose(c: Call, a: Code) -> Code:
    return unary(".'" if c.name == "transpose" else "'", a)


@rule("norm", of=SYMBOLIC)
def norm(c: Call, a: Code, kind: Code | None = None) -> Code:
    if is_one(formula := formula_of(a)):
        return like(call(EXPRESSION, "abs", formula), a)
    matrix = as_matrix(formula)
    if kind is None or kind.word == "fro":
        order = "2" if kind is None and matrix.form & SYMBOL_MATRIX else ""
    else:
        order = "sp.oo" if kind.word == "inf" else str(entry(kind))
    found = matrix.then(f".norm({order})", EXPRESSION)
    # For a mere comparison: SymPy looks for factors in an exact number whose root it takes.
    return like(replace(found, floats=matrix.then(f".evalf().norm({order})", EXPRESSION)), a)


@rule("dot cross", of=SYMBOLIC)
def product(c: Call, a: Code, b: Code) -> Code:
    left, right = as_matrix(a), as_matrix(b)
    if (left.form | right.form) not in SYMBOL_VECTOR:
        raise c.unclear("of matrices")
    return like(
        left.then(f".{c.name}({right})", EXPRESSION if c.name == "dot" else left.type), a, b
    )


@rule("eig", of=SYMBOLIC)
def eig(c: Call, a: Code) -> Code:
    values = as_matrix(a).then(".eigenvals(multiple=True)", Type())
    order = "sp.default_sort_key" if a.seen.is_formula else "lambda z: sp.N(z).as_real_imag()"
    if not a.seen.is_formula and Fact.COMPLEX not in c.seen:
        order = "lambda z: sp.re(sp.N(z))" if any(max(s) > 2 for s in a.seen.shapes) else ""
    found = call(Type(), "sorted", values, **{"key": order} if order else {})
    return like(Code(f"sp.Matrix({found})", of_form(COLUMN), as_list=str(found)), a)


@rule("null", of=SYMBOLIC)
def null(c: Call, a: Code) -> Code:
    return Code(f"sp.Matrix.hstack(*{as_matrix(a).atom}.nullspace())", of_form(MATRIX))


@rule("sum prod mean", of=SYMBOLIC)
def total(c: Call, a: Code, dim: Code | None = None) -> Code:
    if is_one(formula := formula_of(a)):
        return a
    name = "sp.prod" if c.name == "prod" else "sum"
    form = formula.form.symbolic()
    along = {SYMBOL_ROW: 2, SYMBOL_COLUMN: 1}.get(form)
    if not form & SYMBOL_MATRIX and (dim is None or dim.constant == along or dim.word == "all"):
        formula = c.cx.named(formula, "values") if c.name == "mean" else formula
        found = call(EXPRESSION, name, entries(formula))
        if c.name == "mean":
            found = Code(f"{found} / len({entries(formula)})", EXPRESSION, Binding.PRODUCT)
        return like(found, a)
    axis = 1 if dim is None else dim.constant
    if axis not in (1, 2) or c.name == "mean":
        raise c.unclear()
    line, lines = c.cx.fresh("line"), f"{as_matrix(formula).atom}{'.T' * (axis == 1)}.tolist()"
    sums = f"[{name}({line}) for {line} in {lines}]"
    return like(
        Code(
            f"sp.Matrix({sums if axis == 2 else f'[{sums}]'})",
            of_form(COLUMN if axis == 2 else ROW),
        ),
        a,
    )


@rule("max min", of=SYMBOLIC, outputs=2)
def extreme(c: Call, a: Code, b: Code | None = None) -> Code:
    name = f"sp.{c.name.title()}"
    if b is not None:
        a, b = (b, a) if is_one(a) and not is_one(b) else (a, b)
        if not is_one(b):
            raise c.unclear("of two arrays")
        return each_entry(a, lambda x: call(EXPRESSION, name, x, entry(b)))
    if formula_of(a).form.symbolic() & SYMBOL_MATRIX:
        raise c.unclear("of a matrix")
    if a.seen.is_formula:
        return Code(f"{name}(*{entries(a)})", EXPRESSION)
    if c.nargout < 2:
        return call(EXPRESSION, c.name, entries(a))
    values = entries(c.cx.named(a, "values"))
    place = Code(f"np.arg{c.name}(list({values}))", COUNT, plus=1)
    return several(call(EXPRESSION, c.name, values), place)


@rule("sort", of=SYMBOLIC)
def sort(c: Call, a: Code, way: Code | None = None) -> Code:
    if is_one(a):
        return a
    if a.form not in (SYMBOL_ROW, SYMBOL_COLUMN) or a.seen.is_formula or (way and way.word is None):
        raise c.unclear()
    found = call(
        Type(), "sorted", entries(a), **{"reverse": True} if way and way.word == "descend" else {}
    )
    return Code(
        f"sp.Matrix({found if a.form is SYMBOL_COLUMN else f'[{found}]'})",
        a.type,
        as_list=str(found),
    )


@rule("diag", of=SYMBOLIC)
def diag(c: Call, a: Code) -> Code:
    if formula_of(a).form is SYMBOL_MATRIX:
        return as_matrix(a).then(".diagonal().T", of_form(COLUMN))
    return Code(f"sp.diag(*{entries(a)})", of_form(MATRIX))


@rule("reshape repmat", of=SYMBOLIC)
def rearranged(c: Call, a: Code, *sizes: Code) -> Code:
    sizes = sizes[0].items or sizes * 2 if len(sizes) == 1 else sizes
    if len(sizes) != 2 or not all(each.is_scalar or each.form is EMPTY for each in sizes):
        raise c.unclear()
    counts = listed(integer(-1) if each.form is EMPTY else as_count(each) for each in sizes)
    source = 'np.reshape({}, ({}), order="F")' if c.name == "reshape" else "np.tile({}, ({}))"
    array = source.format(f"np.array({as_matrix(a)})", counts)
    return with_form(Code(f"sp.Matrix({array})", of_form(MATRIX)), c.seen)


@rule("numel length isempty isscalar", of=SYMBOLIC)
def count(c: Call, a: Code) -> Code:
    if c.name == "length" and a.form.symbolic() & SYMBOL_MATRIX:
        return Code(f"max({as_matrix(a).atom}.shape)", COUNT)
    found = count_of(a)
    if c.name in ("numel", "length"):
        return found
    return Code(f"{found} == {int(c.name == 'isscalar')}", TRUTH, Binding.COMPARISON)


@rule("size", of=SYMBOLIC, outputs=2)
def size(c: Call, a: Code, dim: Code | None = None) -> Code:
    if dim is not None:
        if dim.constant is None:
            raise c.unclear()
        return extent(a, dim.constant - 1)
    sizes = extent(a, 0), extent(a, 1)
    if c.nargout == 2:
        return several(*sizes)
    return Code(
        f"np.array([{listed(sizes)}])", Type(ROW, INT), items=sizes, as_list=f"[{listed(sizes)}]"
    )


@rule("num2cell sym2cell", of=SYMBOLIC)
def num2cell(c: Call, a: Code) -> Code:
    if a.form & SYMBOL_MATRIX:
        raise c.unclear("of a matrix")
    return call(Type(CELL, item=EXPRESSION, is_upright=a.form is SYMBOL_COLUMN), "list", entries(a))
