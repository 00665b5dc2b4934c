"""Cells and structs"""

from collections.abc import Sequence
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.operators import truth
from pyport.runtime.arrays.concatenation import horzcat, vertcat
from pyport.runtime.arrays.indexing import field, paren
from pyport.runtime.arrays.subscripts import COLON
from pyport.runtime.calls.functions import Handle
from pyport.runtime.calls.scope import as_handle
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.storage import numeric, rebuilt, stored
from pyport.runtime.values import (
    EMPTY,
    Cell,
    Dense,
    Matrix,
    Struct,
    StructArray,
    Value,
    as_array,
    as_int,
    as_matrix,
    as_text,
    checked_length,
    class_of,
    count_of,
    described,
    is_text,
    shape,
    text,
)


@builtin()
def cell(*sizes: Value) -> Cell:
    given = [x for size in sizes for x in as_matrix(size, "cell").data]
    extents = [max(as_int(x, "cell: a dimension"), 0) for x in given] or [0]
    if any(extent != 1 for extent in extents[2:]):
        raise UnsupportedError("more than two dimensions are not supported for class cell")
    rows, cols = (extents * 2)[:2]
    return Cell([EMPTY] * checked_length(rows, cols), rows, cols)


@builtin()
def iscell(value: Value) -> bool:
    return type(value) is Cell


@builtin()
def isstruct(value: Value) -> bool:
    return type(value) in (Struct, StructArray)


@builtin()
def struct(*pairs: Value) -> Value:
    if len(pairs) == 1 and pairs[0] is not None and shape(pairs[0]) == (0, 0):
        return StructArray([], 0, 0, ())
    if len(pairs) % 2 or not all(map(is_text, pairs[::2])):
        raise MatlabError('struct: additional arguments must occur as "field", VALUE pairs')
    given = {
        as_text(name, "struct: a field"): v for name, v in zip(pairs[::2], pairs[1::2], strict=True)
    }
    # A cell gives one value to each entry of a struct array.
    cells = {name: v if type(v) is Cell else Cell([v], 1, 1) for name, v in given.items()}
    shapes = {shape(each) for each in cells.values()} - {(1, 1)}
    if len(shapes) > 1:
        raise MatlabError("struct: dimensions of the cell arrays do not match")
    rows, cols = shapes.pop() if shapes else (1, 1)
    entries = [
        Struct({name: each.data[i % len(each.data)] for name, each in cells.items()})
        for i in range(rows * cols)
    ]
    return StructArray(entries, rows, cols, tuple(cells)).unboxed()


def _structs(value: Value, name: str) -> StructArray:
    array = as_array(value, name) if isstruct(value) else None
    if not isinstance(array, StructArray):
        raise MatlabError(f"{name}: expected a struct, not {described(value)}")
    return array


@builtin()
def fieldnames(value: Value) -> Cell:
    names = _structs(value, "fieldnames").names
    return Cell(list(map(text, names)), len(names), 1)


@builtin()
def numfields(value: Value) -> float:
    return float(len(_structs(value, "numfields").names)) if isstruct(value) else 0.0


@builtin()
def isfield(value: Value, name: Value) -> Value:
    if type(name) is Cell and isstruct(value):
        return _collected([isfield(value, each) for each in name.data], name, "isfield")
    return (
        isstruct(value) and is_text(name) and as_text(name, "a field") in _structs(value, "").names
    )


@builtin()
def rmfield(value: Value, names: Value) -> Value:
    array = _structs(value, "rmfield")
    doomed = [as_text(n, "rmfield: a field") for n in (names.data if iscell(names) else [names])]
    if missing := [name for name in doomed if name not in array.names]:
        raise MatlabError(f"rmfield: structure does not contain remove field {missing[0]}")
    kept = tuple(name for name in array.names if name not in doomed)
    entries = [Struct({name: entry.fields[name] for name in kept}) for entry in array.data]
    return StructArray(entries, array.rows, array.cols, kept).unboxed()


@builtin()
def getfield(value: Value, name: Value) -> Value:
    return field(value, as_text(name, "getfield: a field"))


@builtin()
def setfield(value: Value, name: Value, entry: Value) -> Struct:
    if type(value) is not Struct and shape(value) != (0, 0):
        raise MatlabError(f"setfield: expected one struct, not {described(value)}")
    return Struct({**getattr(value, "fields", {}), as_text(name, "setfield: a field"): entry})


@builtin()
def struct2cell(value: Value) -> Cell:
    if type(value) is not Struct:
        raise UnsupportedError("struct2cell supports only one struct, not an array of them")
    return Cell(list(value.fields.values()), len(value.fields), 1)


@builtin()
def deal(*values: Value, nargout: int = 1) -> Any:
    count = max(nargout, 1)
    if len(values) not in (1, count):
        raise MatlabError("deal: nargin > 1 and nargin != nargout")
    return (values * count)[:count] if count > 1 else values[0]


def _entries(value: Value, name: str) -> list[Value]:
    if class_of(value) == "string":
        return [paren("", value, k + 1.0) for k in range(count_of(value))]
    if type(value) is Dense and value.array.dtype.char not in "d?":
        return [stored(entry) for entry in value.array.ravel("F")[:, None, None]]
    array = as_array(paren("", value, COLON) if type(value) is Dense else value, name)
    return [array.like([entry], 1, 1).unboxed() for entry in array.data]


def _cell_like(entries: list[Value], model: Value) -> Cell:
    rows, cols, *more = shape(model)
    if more:
        raise UnsupportedError("more than two dimensions are not supported for class cell")
    return Cell(entries, rows, cols)


@builtin()
def num2cell(value: Value) -> Cell:
    return _cell_like(_entries(value, "num2cell"), value)


@builtin()
def cell2mat(value: Value) -> Value:
    if type(value) is not Cell:
        raise MatlabError("cell2mat: C must be a cell array")
    if len(set(map(class_of, value.data))) > 1:
        raise MatlabError("cell2mat: wrong type elements or mixed cells")
    return vertcat(*(horzcat(*value.row(i)) for i in range(value.rows))) if value.data else EMPTY


def _collected(results: Sequence[Value], model: Value, name: str) -> Value:
    """Scalars as one array with the model's shape."""
    if any(shape(each) != (1, 1) or isinstance(each, Cell | Struct | Handle) for each in results):
        raise MatlabError(
            f"{name}: all values must be scalars when UniformOutput = 1; "
            "use the 'UniformOutput', false option"
        )
    if len(set(map(class_of, results))) > 1:
        raise MatlabError(f"{name}: return values must be of the same type (class)")
    joined, size = horzcat(*results), shape(model)
    if class_of(joined) == "string":
        return builtins()["reshape"].one(joined, *map(float, size))
    if type(joined) is Matrix and len(size) == 2:
        return joined.like(joined.data, size[0], size[1]).unboxed()
    return rebuilt(joined, numeric(joined, name).reshape(size, order="F"))


def _mapped(name: str, function: Value, args: Sequence[Value], nargout: int) -> Any:
    uniform = True
    while len(args) > 2 and is_text(args[-2]) and (args[-2].cols > 1 or name == "cellfun"):
        option = as_text(args[-2], f"{name}: an option")
        if not "uniformoutput".startswith(option.lower()):
            raise UnsupportedError(f"{name}'s option {option} is not supported")
        uniform, args = truth(args[-1]), args[:-2]
    if name == "cellfun" and not all(map(iscell, args)):
        raise MatlabError("cellfun: C must be a cell array")
    if len(set(map(shape, args))) != 1:
        raise MatlabError(f"{name}: all the input arguments must have the same size and shape")
    call = as_handle(function, name).call
    lists = [arg.data if name == "cellfun" else _entries(arg, name) for arg in args]
    results = [call(nargout, *each) for each in zip(*lists, strict=True)]
    if any(result is None for result in results):
        return None
    outputs = [[r[i] for r in results] for i in range(nargout)] if nargout > 1 else [results]
    arrays = [_collected(o, args[0], name) if uniform else _cell_like(o, args[0]) for o in outputs]
    return tuple(arrays) if nargout > 1 else arrays[0]


@builtin()
def cellfun(function: Value, *args: Value, nargout: int = 1) -> Any:
    return _mapped("cellfun", function, args, nargout)


@builtin()
def structfun(function: Value, value: Value, *options: Value) -> Value:
    results = cellfun(function, struct2cell(value), *options)
    if type(results) is not Cell:
        return results
    return Struct(dict(zip(value.fields, results.data, strict=True)))


@builtin()
def arrayfun(function: Value, *args: Value, nargout: int = 1) -> Any:
    return _mapped("arrayfun", function, args, nargout)
