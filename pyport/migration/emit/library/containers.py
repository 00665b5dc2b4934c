"""Cells, structs, and functions that are applied to each entry."""

from dataclasses import replace

from pyport.matlab.syntax import nodes
from pyport.migration.emit.calls import call_value
from pyport.migration.emit.code import Binding, Code, call, listed, packed, quoted, several
from pyport.migration.emit.conversions import as_1d, as_2d, detached, passed
from pyport.migration.emit.library.making import sizes
from pyport.migration.emit.library.string_arrays import as_cell, one_string, string_list
from pyport.migration.emit.names import field_name
from pyport.migration.emit.rules import Call, rule
from pyport.migration.forms import (
    CELL,
    COLUMN,
    EMPTY,
    FLAT,
    LIST,
    MATRIX,
    ROW,
    SCALAR,
    STRUCT,
    TEXT,
    VECTOR,
    Form,
)
from pyport.migration.infer.types import (
    ANY_FIELD,
    BOOL,
    COUNT,
    FLOAT,
    STRING,
    TRUTH,
    Type,
    joined,
)
from pyport.migration.sightings import Fact
from pyport.runtime.calls.names import is_identifier

NEW_STRUCT = Code("SimpleNamespace()", Type(STRUCT))


@rule("cell gobjects")
def cell(c: Call, *shape: Code) -> Code:
    form, counts = sizes(c, shape) if shape else (EMPTY, [])
    new = Type(CELL, item=Type(EMPTY, maybe_none=True), is_upright=form is COLUMN)
    if c.name == "gobjects":
        new = Type(CELL, item=Type(Form.GRAPHIC), graphics=frozenset({"line"}))
    if form is EMPTY or any(each.constant == 0 for each in counts):
        return Code("[]", replace(new, item=None), items=())
    if form in FLAT:
        return Code(
            f"[None] * {counts[0].within(Binding.SIGN)}" if counts else "[None]",
            new,
            Binding.PRODUCT,
        )
    if len(counts) != 2:
        raise c.unclear()
    row = f"[None] * {counts[1].within(Binding.SIGN)}"
    return Code(f"[{row} for _ in range({counts[0]})]", replace(new, form=Form.CELL_GRID))


@rule("struct")
def struct(c: Call, *pairs: Code) -> Code:
    if len(pairs) == 1 and pairs[0].form is EMPTY:
        return Code("[]", Type(Form.STRUCTS), items=())
    names, values = [each.literal for each in pairs[::2]], list(pairs[1::2])
    if len(names) != len(values) or not all(isinstance(x, str) and is_identifier(x) for x in names):
        raise c.unclear()
    if values and all(each.form is CELL and each.items == () for each in values):
        return Code("[]", Type(Form.STRUCTS), items=())
    new, fields = Type(STRUCT), {}
    for name, value in zip(names, values, strict=True):
        if value.form is CELL:
            if value.items is None or len(value.items) != 1:
                raise c.unclear("of cells")
            (value,) = value.items
        fields[field_name(name)] = value = detached(passed(value), c.cx.spot)
        new = new.with_field(name, value.type)
    sources = frozenset().union(*(each.sources for each in fields.values()))
    arguments = listed(f"{name}={value}" for name, value in fields.items())
    return Code(f"SimpleNamespace({arguments})", new, sources=sources, is_inner=True)


def _field_text(name: Code) -> str:
    return quoted(field_name(name.literal)) if isinstance(name.literal, str) else str(name)


@rule("isfield")
def isfield(c: Call, s: Code, name: Code) -> Code:
    if name.form is not TEXT or s.form & Form.STRUCTS:
        raise c.unclear()
    return call(TRUTH, "hasattr", s, _field_text(name))


@rule("fieldnames")
def fieldnames(c: Call, s: Code) -> Code:
    first = s if s.form is STRUCT else s.then("[0]", s.type)
    return call(Type(CELL, item=STRING, is_upright=True), "list", f"vars({first})")


@rule("getfield", raw=True)
def getfield(c: Call) -> Code:
    match c.args:
        case [owner, nodes.String(name)]:
            return c.cx.value(nodes.Field(owner, name))
        case [owner, name]:
            return c.cx.value(nodes.Field(owner, name))
    raise c.unclear()


@rule("rmfield")
def rmfield(c: Call, s: Code, name: Code) -> Code:
    if s.form is not STRUCT or name.form is not TEXT:
        raise c.unclear()
    key, value = c.cx.fresh("key"), c.cx.fresh("value")
    pairs = f"{key}, {value} in vars({s}).items()"
    kept = f"{{{key}: {value} for {pairs} if {key} != {_field_text(name)}}}"
    return Code(f"SimpleNamespace(**{kept})", s.type, sources=s.sources, is_inner=True)


@rule("deal", outputs=99)
def deal(c: Call, *values: Code) -> Code:
    if len(values) == 1 and values[0].is_spread and c.nargout > 1:
        return packed(replace(values[0], is_spread=False), *[values[0].type] * c.nargout)
    if any(each.is_spread for each in values):
        raise c.unclear()
    if len(values) == 1 and c.nargout > 1:
        values = (
            replace(c.cx.named(values[0], "value"), sources=values[0].sources | {None}),
        ) * c.nargout
    return several(*values) if len(values) > 1 else values[0]


@rule("num2cell")
def num2cell(c: Call, x: Code) -> Code:
    if x.form is MATRIX:
        return x.then(".tolist()", Type(Form.CELL_GRID, item=x.type.of(SCALAR)))
    if x.form not in FLAT:
        raise c.unclear()
    return call(Type(CELL, item=x.type.of(SCALAR), is_upright=x.form is COLUMN), "list", as_1d(x))


@rule("cell2mat")
def cell2mat(c: Call, x: Code) -> Code:
    item = x.type.item or Type()
    if x.form is not CELL or not item or item.form not in FLAT | MATRIX:
        raise c.unclear()
    along = COLUMN if x.type.is_upright else ROW
    if item.form in SCALAR | along:
        return call(Type(along, FLOAT), "np.hstack", x, dtype="float")
    return call(Type(MATRIX, FLOAT), "np.vstack" if x.type.is_upright else "np.column_stack", x)


@rule("feval", outputs=99, raw=True)
def feval(c: Call) -> Code:
    if not c.args:
        raise c.unclear()
    return call_value(
        c.cx, id(c.node), c.cx.value(c.args[0]), c.cx.arguments(c.args[1:]), c.nargout
    )


@rule("bsxfun", raw=True)
def bsxfun(c: Call) -> Code:
    match c.args:
        case [nodes.Anonymous(_, nodes.Index(name, _)) as function, a, b] if hasattr(
            function, "text"
        ):
            direct = nodes.Index(name, [a, b])
            vars(direct)["seen"] = c.seen
            return c.cx.value(direct)
    raise c.unclear("of the user's own function")


@rule("arrayfun cellfun", outputs=9)
def each_entry(c: Call, function: Code, *args: Code) -> Code:
    at = next((i for i, each in enumerate(args) if each.form is TEXT and i), len(args))
    arrays, options = args[:at], args[at:]
    arrays = tuple(as_cell(each) if each.form is Form.STRINGS else each for each in arrays)
    if options and (
        len(options) != 2
        or options[0].word not in ("uniformoutput", "uni", "un", "uniform")
        or options[1].literal is None
    ):
        raise c.unclear()
    names = [c.cx.fresh(*wishes) for wishes in (("value", "entry"), ("other",), ("third",))]
    if not 0 < len(arrays) <= len(names) or any(each.form & Form.CELL_GRID for each in arrays):
        raise c.unclear()
    first = arrays[0]
    entries = [
        one_string(Code(name, STRING))
        if given.form is Form.STRINGS
        else Code(name, _entry_type(c, each), sources=each.sources)
        for name, each, given in zip(names, arrays, args, strict=False)
    ]
    lists = [each if each.form in LIST else as_1d(each) for each in arrays]
    written = c.args[0]
    if (
        isinstance(written, nodes.Anonymous)
        and function.binding is Binding.LAMBDA
        and len(written.parameters) == len(arrays)
    ):
        # Its own parameters serve as the loop's variables.
        result = call_value(c.cx, id(c.node), function, entries, max(c.nargout, 1))
        signature, _, body = str(function).removeprefix("lambda ").partition(": ")
        loop = listed(signature.split(", ")[: len(arrays)])
    else:
        result = call_value(c.cx, id(c.node), function, entries, max(c.nargout, 1))
        body, loop = str(result), listed(entries)
    source = lists[0].sequence if len(lists) == 1 else f"zip({listed(lists)}, strict=True)"
    values = f"[{body} for {loop} in {source}]"
    form = first.form & VECTOR if first.form in FLAT else COLUMN if first.type.is_upright else ROW
    if c.nargout > 1:
        if first.form not in FLAT | LIST or any(each.plus for each in result.outputs):
            raise c.unclear(f"with {c.nargout} outputs")
        are_cells = bool(options) and not options[1].literal
        types = [
            Type(CELL, item=x.type, is_upright=form is COLUMN)
            if are_cells
            else x.type.of(form or ROW)
            for x in result.outputs
        ]
        columns = f"zip(*{values}, strict=True)"
        return packed(call(types[0], "map", "list" if are_cells else "np.array", columns), *types)
    if options and not options[1].literal:
        if first.form not in FLAT | LIST:
            raise c.unclear("of a matrix")
        return Code(
            values,
            Type(CELL, item=result.type, is_upright=form is COLUMN),
            sources=result.sources,
            is_inner=True,
        )
    if result.form is TEXT and "string" in c.seen.classes:
        return string_list(values, is_upright=form is COLUMN)
    element = result.element if result.element in (BOOL, FLOAT) or Fact.COMPLEX in c.seen else FLOAT
    code = call(
        Type(form or ROW, element),
        "np.array",
        values,
        **{} if element is result.element else {"dtype": "float"},
    )
    if first.form in FLAT | LIST:
        return code
    return code.then(f'.reshape({as_2d(first).atom}.shape, order="F")', Type(MATRIX, element))


@rule("structfun")
def structfun(c: Call, function: Code, s: Code) -> Code:
    return each_entry(c._replace(name="cellfun"), function, struct2cell(c, s))


def _entry_type(c: Call, array: Code) -> Type:
    if array.form is Form.STRUCTS:
        return replace(array.type, form=STRUCT)
    if (array.form is CELL) != (c.name == "cellfun"):
        raise c.unclear()
    return array.type.item or Type() if array.form is CELL else array.type.of(SCALAR)


@rule("struct2cell numfields")
def struct2cell(c: Call, s: Code) -> Code:
    if s.form is not STRUCT:
        raise c.unclear()
    if c.name == "numfields":
        return call(COUNT, "len", f"vars({s})")
    new = Type(CELL, item=joined(each for _, each in s.type.fields), is_upright=True)
    return Code(f"list(vars({s}).values())", new, sources=s.sources, is_inner=True)


@rule("setfield")
def setfield(c: Call, s: Code, name: Code, value: Code) -> Code:
    if s.form is not STRUCT or name.form is not TEXT:
        raise c.unclear()
    value = detached(passed(value), c.cx.spot)
    new = s.type.with_field(name.literal or ANY_FIELD, value.type)
    source = f"SimpleNamespace(**vars({s}) | {{{_field_text(name)}: {value}}})"
    return Code(source, new, sources=s.sources | value.sources, is_inner=True)
