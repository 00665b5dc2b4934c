"""From the Python that a value is, to the Python that a place needs."""

import re
from dataclasses import replace

from pyport.migration.emit.code import (
    Binding,
    Code,
    DirectionError,
    UnclearError,
    call,
    infix,
    integer,
    listed,
)
from pyport.migration.emit.kinds import kind_of
from pyport.migration.forms import (
    ARRAY,
    COLUMN,
    CONTAINER,
    EMPTY,
    FLAT,
    FLAT_COPIED,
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
    REAL,
    TRUTH,
    Type,
)
from pyport.migration.infer.variables import Spot
from pyport.migration.sightings import Fact


def numeric(code: Code) -> Code:
    """Text is its characters' codes."""
    if code.form is TEXT:
        if (isinstance(code.literal, str) and len(code.literal) == 1) or code.seen.shapes == {
            (1, 1)
        }:
            return call(COUNT, "ord", code)
        return Code(f"np.array([ord(c) for c in {code}], dtype=float)", Type(ROW, FLOAT))
    if kind := kind_of(code):
        return kind.as_numbers(code)
    if code.form not in NUMERIC or code.is_spread:
        raise UnclearError(f"numbers are needed here, and this may be {code.form.described()}")
    return code


def as_scalar(code: Code) -> Code:
    """Where MATLAB needs one number. With more, Python stops too."""
    code = numeric(code)
    if code.is_scalar:
        return code
    new = code.type.of(SCALAR)
    if code.form & SCALAR:
        is_array_at_times = bool(code.seen.forms) and not code.type.is_vague
        return (
            call(new, "np.squeeze", code).then("[()]", new)
            if is_array_at_times
            else replace(code, type=new)
        )
    return replace(code.then(".item()", new), seen=code.seen)


def as_float(code: Code) -> Code:
    if code.element in (FLOAT, COMPLEX) or code.form is EMPTY:
        return code
    new = replace(code.type, element=FLOAT)
    if code.floats is not None:
        return replace(code.floats, type=new, seen=code.seen)
    if code.form in ARRAY:
        return replace(code.then(".astype(float)", new), seen=code.seen)
    return (
        call(new, "float", code) if code.is_scalar else infix(as_float(integer(1)), "*", code, new)
    )


def as_number(code: Code) -> Code:
    """Logicals as ints, since NumPy's sum of two is their ``or``."""
    if code.element is not BOOL:
        return code
    new = replace(code.type, element=INT)
    if code.literal is not None:
        return integer(int(code.literal))
    if code.is_scalar:
        return call(new, "int", code)
    return (
        code.then(".astype(int)", new) if code.form in ARRAY else infix(integer(1), "*", code, new)
    )


def as_int(code: Code) -> Code:
    """A subscript or a size, which MATLAB needs to be whole."""
    code = as_number(numeric(code))
    if code.element is INT:
        return code
    if (whole := code.ints or code.floor) is not None:
        return whole
    new = replace(code.type, element=INT)
    if code.is_scalar or code.type.is_vague:
        return call(new, "int", code)
    return code.then(".astype(int)", new) if code.form in ARRAY else call(new, "np.int_", code)


def as_position(code: Code) -> Code:
    """One subscript. In ``x(n + 1)`` the 1 stays outside, where it cancels."""
    found = re.fullmatch(r"(.+) ([+-]) (\d+)", str(code))
    if not found or code.binding is not Binding.SUM or code.element is INT or code.ints:
        return as_int(code)
    # The sum may be whole where its first part is just short of that.
    return Code(f"round({found[1]})", COUNT, plus=int(found[2] + found[3]))


def as_count(code: Code) -> Code:
    return as_int(as_scalar(code))


def as_1d(code: Code) -> Code:
    """Its entries by columns. A scalar becomes an array; a matrix, a column."""
    code = numeric(code.squeezed or code)
    if code.form in ONE_D:
        return code
    if code.is_scalar:
        entry = as_float(code) if code.element in (INT, REAL) else code
        array = call(entry.type.of(ROW), "np.array", f"[{entry}]")
        return replace(array, items=(code,), as_list=f"[{code}]")
    if code.form in FLAT:
        return code.view(f"np.atleast_1d({code})", code.type.of(code.form & VECTOR or ROW))
    if code.form in ARRAY:
        return code.view(f'{code.atom}.ravel(order="F")', code.type.of(COLUMN))
    return code.view(f'np.ravel({code}, order="F")', code.type.of(COLUMN))


def as_2d(code: Code) -> Code:
    code = numeric(code)
    new, form = code.type.of(MATRIX), code.form
    if form is MATRIX:
        return code
    if form is EMPTY:
        return Code("np.empty((0, 0))", replace(new, maybe_empty=True))
    if form is SCALAR:
        return call(
            new,
            "np.array",
            f"[[{code}]]",
            **{"dtype": "float"} if code.element in (INT, REAL) else {},
        )
    if form in (ROW, COLUMN) and (
        made := re.fullmatch(r"(np\.(?:zeros|ones))\((\w+)\)", str(code))
    ):
        return call(new, made[1], f"(1, {made[2]})" if form is ROW else f"({made[2]}, 1)")
    if form in (ROW, COLUMN):
        return code.view(f"{code.atom}[{'None, :' if form is ROW else ':, None'}]", new)
    if form in SCALAR | ROW | MATRIX:
        return code.view(f"np.atleast_2d({code})", new)
    if form in SCALAR | COLUMN | MATRIX:
        return call(new, "two_d", code)
    raise DirectionError


def truth(code: Code) -> Code:
    """Something that Python's ``if`` takes as MATLAB's does: every entry, and at least one."""
    code = numeric(code.truth or code)
    if code.form is EMPTY:
        return Code("False", TRUTH, literal=False)
    if code.type.maybe_empty or Fact.NO_ENTRIES in code.seen:
        return call(TRUTH, "holds", code)
    if code.is_scalar or code.type.is_vague:  # Python refuses a longer array
        return code
    return call(TRUTH, "np.all", code)


def negation(code: Code) -> Code:
    opposites = {" is not ": " is ", " is ": " is not "}
    for symbol, opposite in opposites.items():
        if code.binding is Binding.COMPARISON and str(code).endswith(f"{symbol}None"):
            return Code(
                str(code).removesuffix(f"{symbol}None") + f"{opposite}None", TRUTH, code.binding
            )
    return Code(f"not {code.within(Binding.SIGN)}", TRUTH, Binding.NOT)


def copied(code: Code, *, deeply: bool = True) -> Code:
    if code.form & CONTAINER:
        function = "deep_copy" if deeply else "copy.copy"
        new = (
            call(code.type, function, code)
            if deeply or code.form & Form.STRUCT
            else code.then(".copy()", code.type)
        )
        return new if deeply else replace(new, sources=code.sources, is_inner=True)
    if code.form in FLAT_COPIED:
        return code.then(".copy()", code.type)
    return call(code.type, "copy.copy", code)


def is_mutable(code: Code) -> bool:
    return bool(code.sources) and bool(code.form & (FLAT_COPIED | CONTAINER))


def detached(code: Code, spot: Spot) -> Code:
    """A value that is about to be kept: copied, if what it shares with is later changed."""
    owners = [each for each in code.sources if each is not None] if is_mutable(code) else []
    if any(each.changes_after(spot, deeply=True) for each in owners):
        return copied(code)
    if not code.is_inner and any(each.changes_after(spot) for each in owners):
        return copied(code, deeply=False)
    return code


def passed(code: Code) -> Code:
    """Ranges are of ints only where pyport can see every use."""
    return as_float(code) if code.floats is not None and not code.is_scalar else code


def length(code: Code) -> Code:
    """Of a vector, a list or text."""
    if code.items is not None:
        return integer(len(code.items))
    return call(COUNT, "len", code.shifted(-code.plus) if code.plus else code.sequence)


def count_of(code: Code) -> Code:
    """``numel``"""
    if kind := kind_of(code):
        return kind.extent(code, None)
    is_computed = code.form is SCALAR and "(" in code.core  # other inputs may make it longer
    if is_computed or (code.type.maybe_empty and code.form & SCALAR):
        return call(COUNT, "np.size", code)
    if code.form in SCALAR | Form.STRUCT | Form.FUNCTION:
        return integer(1)
    if code.form in ONE_D | TEXT | Form.CELL | Form.STRUCTS:
        return length(code)
    return code.then(".size", COUNT) if code.form in ARRAY else call(COUNT, "np.size", code)


def extent(code: Code, axis: int) -> Code:
    """``size(x, axis + 1)``"""
    if kind := kind_of(code):
        return kind.extent(code, axis)
    form = code.form
    one = replace(integer(1), type=replace(COUNT, is_one=True), width_of=code.sequence)
    if form & (TEXT | Form.CELL | Form.STRUCTS):
        is_column = bool(code.seen.shapes) and all(w == 1 for _, w in code.seen.shapes)
        is_column = is_column and any(h > 1 for h, _ in code.seen.shapes)
        form = COLUMN if is_column or (code.type.is_upright and form is not TEXT) else ROW
    if form is EMPTY:
        return integer(0)
    if form in SCALAR | Form.STRUCT or (axis > 1 and not form & Form.BLOCK):
        return one
    if form in SCALAR | (ROW if axis == 0 else COLUMN):
        if code.type.maybe_empty:
            return call(COUNT, "min", 1, count_of(code))
        return one
    if form in SCALAR | (COLUMN if axis == 0 else ROW):
        return count_of(code)
    if form in Form.CELL_GRID | Form.LINES:
        return call(COUNT, "len", code if axis == 0 else f"{code.atom}[0]")
    if code.as_list and axis == (str(code).startswith("np.array(") and str(code).endswith(".T")):
        return call(COUNT, "len", code.as_list)
    if form is Form.BLOCK:
        return (
            one
            if axis >= dimensions(code) > 2 and code.seen.shapes
            else code.then(f".shape[{axis}]", COUNT)
        )
    return as_2d(code).then(f".shape[{axis}]", COUNT)


def dimensions(code: Code) -> int:
    """Of an N-D array: three, unless a run showed more."""
    return max([3, *map(len, code.seen.shapes)])


def with_dimensions(code: Code, count: int) -> Code:
    """MATLAB lines dimensions up from the first, and NumPy from the last."""
    code = code if code.form is Form.BLOCK else as_2d(code)
    missing = count - (dimensions(code) if code.form is Form.BLOCK else 2)
    if missing <= 0:
        return code
    return code.view(f"{code.atom}[...{', None' * missing}]", code.type.of(Form.BLOCK))


def as_tuple(items: list[Code]) -> str:
    return f"({listed(items)}{',' * (len(items) == 1)})"
