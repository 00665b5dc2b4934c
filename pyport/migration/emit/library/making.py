"""Constants, new arrays, and sizes."""

from dataclasses import replace

from pyport.matlab.syntax import nodes
from pyport.migration.emit import classes
from pyport.migration.emit.code import (
    Binding,
    Code,
    call,
    infix,
    integer,
    listed,
    packed,
    several,
)
from pyport.migration.emit.conversions import (
    as_1d,
    as_2d,
    as_count,
    as_float,
    as_int,
    as_scalar,
    as_tuple,
    count_of,
    extent,
    length,
)
from pyport.migration.emit.library.conversions import class_named
from pyport.migration.emit.operators import binary
from pyport.migration.emit.ranges import range_value
from pyport.migration.emit.rules import Call, rule
from pyport.migration.forms import (
    ARRAY,
    COLUMN,
    EMPTY,
    FLAT,
    LIST,
    MATRIX,
    NUMERIC,
    ONE_D,
    ROW,
    SCALAR,
    TEXT,
    VECTOR,
    Form,
)
from pyport.migration.infer.types import (
    BOOL,
    COMPLEX,
    COUNT,
    FLOAT,
    INT,
    NO_ENTRIES,
    NUMBER,
    TRUTH,
    Type,
)

_CONSTANTS = {
    "pi": "np.pi",
    "e": "np.e",
    "realmax": "np.finfo(float).max",
    "realmin": "np.finfo(float).tiny",
    "flintmax": "float(2**53)",
}
_FILLS = {"Inf": "np.inf", "inf": "np.inf", "NaN": "np.nan", "nan": "np.nan"}


@rule(" ".join(_CONSTANTS))
def constant(c: Call) -> Code:
    return Code(_CONSTANTS[c.name], NUMBER)


@rule("i j I J")
def imaginary_unit(c: Call) -> Code:
    return Code("1j", Type(SCALAR, COMPLEX), Binding.NUMBER)


@rule("eps")
def eps(c: Call, x: Code | None = None) -> Code:
    if x is None:
        return Code("np.finfo(float).eps", NUMBER)
    if x.form is TEXT:
        return Code(f"np.finfo({'np.float32' if class_named(c, x) else 'float'}).eps", NUMBER)
    return call(x.type.of(x.form, FLOAT), "np.spacing", f"abs({as_float(x)})")


def sizes(c: Call, args: tuple[Code, ...]) -> tuple[Form, list[Code]]:
    """The form that ``zeros(args)`` has, and NumPy's shape for it."""
    if any(each.form & TEXT or each.is_spread for each in args):
        raise c.unclear()
    if len(args) == 1 and not args[0].is_scalar and not args[0].type.is_vague:
        if args[0].items is None:
            if args[0].seen.shapes - {(1, 2)} or args[0].form is not ROW:
                raise c.unclear()
            return MATRIX, [replace(as_int(args[0]), is_spread=True)]
        args = args[0].items
    counts = [as_count(each) for each in (args * 2 if len(args) == 1 else args)]
    counts = [
        call(COUNT, "max", n, 0) if arg.seen.low < 0 else n
        for arg, n in zip(args * 2, counts, strict=False)
    ]
    while len(counts) > 2 and counts[-1].is_one:
        counts.pop()
    if len(counts) > 2:
        return Form.BLOCK, counts
    if all(each.is_one for each in counts):
        return SCALAR, []
    rows, cols = counts
    return (ROW, [cols]) if rows.is_one else (COLUMN, [rows]) if cols.is_one else (MATRIX, counts)


def shape_text(counts: list[Code]) -> str:
    return str(replace(counts[0], is_spread=False)) if len(counts) == 1 else as_tuple(counts)


def measured(c: Call) -> Code | None:
    """The ``x`` of ``zeros(size(x))``."""
    match c.args:
        case [argument] if getattr(getattr(argument, "owner", None), "name", "") == "size":
            inner = argument.args  # type: ignore[attr-defined]
            if len(inner) == 1 and getattr(argument.owner, "meaning", None) is None:  # type: ignore[attr-defined]
                code = c.cx.value(inner[0])
                return code if code.form in NUMERIC else None
    return None


@rule("zeros ones true false Inf inf NaN nan", raw=True)
def filled(c: Call) -> Code:
    if c.args and isinstance(c.args[-1], nodes.String) and c.name in ("zeros", "ones"):
        name = class_named(c, c.cx.value(c.args[-1]))
        return classes.converted(filled(c._replace(args=c.args[:-1])), name)
    element = BOOL if c.name in ("true", "false") else FLOAT
    entry = _FILLS.get(c.name) or {"zeros": "0.0", "ones": "1.0"}.get(c.name, c.name.title())
    if (model := measured(c)) is not None:
        form = model.form
        shape = (
            f"{model.atom}.shape"
            if form in ARRAY and not model.as_list
            else f"np.shape({model.sequence})"
        )
    else:
        form, counts = sizes(c, tuple(c.cx.arguments(c.args)))
        shape = shape_text(counts) if counts else ""
        if counts and all(each.constant == 0 for each in counts) and form is MATRIX:
            return Code("np.array([])", NO_ENTRIES)
    if form is SCALAR:
        literal = c.name == "true" if element is BOOL else float(entry.removeprefix("np."))
        return Code(
            entry,
            Type(SCALAR, element),
            Binding.NUMBER if entry[0] in "01" else Binding.ATOM,
            literal=literal,
        )
    new = Type(form, element)
    if c.name in ("zeros", "ones"):
        return call(new, f"np.{c.name}", shape)
    if element is BOOL:
        return call(new, "np.ones" if c.name == "true" else "np.zeros", shape, dtype="bool")
    return call(new, "np.full", shape, entry)


@rule("eye", raw=True)
def eye(c: Call) -> Code:
    if (model := measured(c)) is not None:
        return call(Type(MATRIX, FLOAT), "np.eye", f"*{as_2d(model).atom}.shape")
    args = c.cx.arguments(c.args)
    args = list(args[0].items or args) if len(args) == 1 else args
    if all(each.is_one for each in args):
        return as_float(integer(1))
    counts = list(dict.fromkeys(map(str, map(as_count, args))))
    return call(Type(MATRIX, FLOAT), "np.eye", *counts)


@rule("linspace logspace")
def linspace(c: Call, a: Code, b: Code, n: Code | None = None) -> Code:
    count = integer(100 if c.name == "linspace" else 50) if n is None else as_count(n)
    first, last = as_scalar(a), as_scalar(b)
    if n is not None and n.seen.low < 2:  # MATLAB's one point is the last
        first = Code(f"({first} if {count} > 1 else {last})")
    return call(Type(ROW, FLOAT), f"np.{c.name}", first, last, count)


@rule("colon")
def colon(c: Call, first: Code, *rest: Code) -> Code:
    return range_value([first, *rest])


@rule("meshgrid ndgrid", outputs=3)
def meshgrid(c: Call, *axes: Code) -> Code:
    lines = [as_float(as_1d(each)) for each in axes]
    if len(lines) == 1:
        lines = [c.cx.named(lines[0], "grid_line")] * max(c.nargout, 2)
    new = Type(MATRIX if len(lines) == 2 else Form.BLOCK, FLOAT)
    order = {"indexing": '"ij"'} if c.name == "ndgrid" else {}
    return packed(call(new, "np.meshgrid", *lines, **order), *[new] * len(lines))


@rule("size", outputs=3)
def size(c: Call, a: Code, axis: Code | None = None) -> Code:
    if axis is not None:
        if axis.constant is None:
            return as_2d(a).then(f".shape[{as_count(axis).shifted(-1)}]", COUNT)
        return extent(a, axis.constant - 1)
    if a.form is Form.BLOCK:
        if c.nargout == 2:
            raise c.unclear("of an N-D array into two outputs")
        shape = a.then(".shape", COUNT)
        return (
            packed(shape, *[COUNT] * 3)
            if c.nargout > 1
            else call(Type(ROW, INT), "np.array", shape)
        )
    if c.nargout == 2 and a.form in MATRIX | Form.SPARSE:
        return packed(a.then(".shape", COUNT), COUNT, COUNT)
    counts = (
        [extent(c.cx.named(a, "array"), i) for i in range(max(c.nargout, 2))]
        if a.form is not MATRIX
        else [extent(a, i) for i in range(max(c.nargout, 2))]
    )
    if c.nargout > 1:
        return several(*counts)
    whole = f"{a.atom}.shape" if a.form is MATRIX else f"[{listed(counts)}]"
    return replace(call(Type(ROW, INT), "np.array", whole), items=tuple(counts), as_list=whole)


@rule("rows columns")
def rows(c: Call, a: Code) -> Code:
    return extent(a, int(c.name == "columns"))


@rule("numel")
def numel(c: Call, a: Code) -> Code:
    if a.form is Form.CELL_GRID:
        return binary("*", extent(a, 0), extent(a, 1))
    return count_of(a)


@rule("length")
def length_(c: Call, a: Code) -> Code:
    if a.form in FLAT | TEXT | LIST | Form.STRUCT:
        return count_of(a)
    if a.form in Form.CELL_GRID | Form.LINES:
        return call(COUNT, "max", extent(a, 0), extent(a, 1))
    if a.form in ARRAY | Form.SPARSE:
        return call(COUNT, "max", f"{a.atom}.shape")
    return call(COUNT, "max", f"np.shape({a})", default=1)


@rule("ndims")
def ndims(c: Call, a: Code) -> Code:
    return a.then(".ndim", COUNT) if a.form is Form.BLOCK else integer(2)


@rule("isempty")
def isempty(c: Call, a: Code) -> Code:
    tests = [Code(f"{a.atom} is None", TRUTH, Binding.COMPARISON)] * a.type.maybe_none
    is_only_none = a.form is EMPTY and a.type.maybe_none and not a.type.maybe_empty
    if a.form in TEXT | LIST | ONE_D | Form.CELL_GRID and not is_only_none:
        tests.append(infix(length(a), "==", integer(0), TRUTH))
    elif (
        a.form & ARRAY & ~EMPTY
        or a.form & (TEXT | LIST | Form.SPARSE)
        or (a.type.maybe_empty and a.form is not EMPTY)
    ):
        tests.append(infix(count_of(a), "==", integer(0), TRUTH))
    if not tests and a.literal is not None:
        return Code("False", TRUTH, literal=False)
    if not tests:  # no run showed it empty, but the program asks
        tests.append(infix(call(COUNT, "np.size", a), "==", integer(0), TRUTH))
    return tests[0] if len(tests) == 1 else infix(tests[0], "or", tests[1], TRUTH)


@rule("isscalar")
def isscalar(c: Call, a: Code) -> Code:
    if a.form & NUMERIC:
        return infix(call(COUNT, "np.size", a.sequence), "==", integer(1), TRUTH)
    return binary("==", count_of(a), integer(1))


@rule("isrow iscolumn isvector issquare ismatrix")
def has_shape(c: Call, a: Code) -> Code:
    if c.name == "ismatrix":
        return Code(str(a.form is not Form.BLOCK), TRUTH)
    if c.name == "isvector" and a.form in SCALAR | VECTOR:
        return infix(call(COUNT, "np.ndim", a), "<=", integer(1), TRUTH)
    height, width = extent(a, 0), extent(a, 1)
    if c.name == "issquare":
        return infix(height, "==", width, TRUTH)
    counts = {"isrow": [height], "iscolumn": [width], "isvector": [height, width]}[c.name]
    if any(each.is_one for each in counts):
        return Code("True", TRUTH, literal=True)
    return (
        infix(integer(1), "in", Code(as_tuple(counts)), TRUTH)
        if len(counts) > 1
        else infix(counts[0], "==", integer(1), TRUTH)
    )


@rule("hilb")
def hilb(c: Call, n: Code) -> Code:
    return call(Type(MATRIX, FLOAT), "scipy.linalg.hilbert", as_count(n))


@rule("pascal")
def pascal(c: Call, n: Code) -> Code:
    new = Type(MATRIX, FLOAT)
    return call(new, "scipy.linalg.pascal", as_count(n)).then(".astype(float)", new)


@rule("magic")
def magic(c: Call, n: Code) -> Code:
    return call(Type(MATRIX, FLOAT), "magic", as_count(n))


@rule("toeplitz hankel")
def toeplitz(c: Call, first: Code, second: Code | None = None) -> Code:
    sides = [as_float(as_1d(each)) for each in (first, second) if each is not None]
    return call(Type(MATRIX, FLOAT), f"scipy.linalg.{c.name}", *sides)


@rule("vander")
def vander(c: Call, x: Code) -> Code:
    return call(Type(MATRIX, FLOAT), "np.vander", as_float(as_1d(x)))


@rule("peaks", outputs=3)
def peaks(c: Call, x: Code | None = None, y: Code | None = None) -> Code:
    new = Type(MATRIX, FLOAT)
    if x is not None and y is not None:
        x, y = c.cx.named(x, "x_grid"), c.cx.named(y, "y_grid")
        heights = call(binary("+", x, y).type.of(x.form, FLOAT), "peaks", x, y)
    else:
        line = x if x and not x.is_scalar else f"np.linspace(-3, 3, {as_count(x) if x else 49})"
        x, y = (Code(c.cx.fresh(name), new) for name in ("x_grid", "y_grid"))
        c._replace(nargout=0).statement(f"{x}, {y} = np.meshgrid({line}, {line})", "")
        heights = call(new, "peaks", x, y)
    if not c.nargout:
        raise c.unclear("as a plot")
    return several(x, y, heights) if c.nargout > 1 else heights
