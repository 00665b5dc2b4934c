"""Between MATLAB's values and the arrays that `scipy.io` reads and writes.

SciPy cannot write a handle, a table or a string. Each is saved as a struct whose field
``pyport_class`` names it, and is read back as what it was.
"""

import re
from functools import partial
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.calls.functions import Function, Handle, Inline
from pyport.runtime.calls.names import is_identifier, matlab_name
from pyport.runtime.formats.characters import char_matrix
from pyport.runtime.lazy import NDArray, np
from pyport.runtime.library.data.mat_objects import Objects, is_reference, strings_in
from pyport.runtime.registry import builtins
from pyport.runtime.storage import numeric, stored
from pyport.runtime.tables.cells import word_row, words_of
from pyport.runtime.tables.table import Table
from pyport.runtime.units import raw_of
from pyport.runtime.values import (
    CHAR,
    EMPTY,
    Cell,
    Matrix,
    Object,
    Sparse,
    Struct,
    StructArray,
    Value,
    as_text,
    checked_size,
    class_of,
    described,
    is_numbers,
    is_text,
    text,
)

_MARK = "pyport_class"


class Unreadable(Object):
    """A stored object of a class that pyport lacks. The rest of its file is still of use."""

    def __init__(self, name: str) -> None:
        self.name = name

    @property
    def class_name(self) -> str:
        return self.name

    def get_field(self, name: str) -> Value:
        raise UnsupportedError(f"a stored value of class {self.name} is not supported")


def from_scipy(item: Any, objects: Objects | None, typed: Any = None) -> Value:
    """``typed`` is the same item read with ``mat_dtype``, which alone has each array's class,
    but drops imaginary parts."""
    from scipy.io import matlab
    from scipy.sparse import issparse

    if issparse(item):
        return _sparse(item)
    if isinstance(item, matlab.MatlabFunction):
        return _stored_handle(item["function_handle"].item(), objects)
    if isinstance(item, matlab.MatlabOpaque):
        return _object(item.item()[-1], objects)
    if isinstance(item, matlab.MatlabObject):
        if item.classname != "inline":
            return _unreadable(item.classname)
        fields = from_scipy(np.asarray(item), objects).fields
        names = [text(name.strip()) for name in words_of(fields["args"], "load")]
        return builtins()["inline"].one(fields["expr"], *names)
    if item.dtype.names is not None or item.dtype == object:
        return _container(item, objects, item if typed is None else typed)
    if item.dtype.kind == "U":
        if not item.size:
            return Matrix([], len(item), item.shape[1], CHAR) if item.ndim == 2 else text("")
        return char_matrix([raw_of("".join(row)) for row in _flat(item).tolist()])
    if objects is not None and is_reference(item):
        return _object(item, objects)
    checked_size(*item.shape)
    kind = (float if item.dtype.kind in "iu" else item.dtype) if typed is None else typed.dtype
    if item.dtype.kind == "c":
        kind = np.complex64 if np.dtype(kind).char in "fF" else complex
    return stored(np.asfortranarray(item, np.dtype(kind).newbyteorder("=")))


def _flat(item: NDArray) -> NDArray:
    if item.ndim > 2:
        raise UnsupportedError("text, cells and structs of over two dimensions are not supported")
    return item


def _sparse(matrix: Any) -> Value:
    from pyport.runtime.sparse.storage import compressed

    builtins()["sparse"]  # loads what the other built-ins do with one
    matrix = matrix.tocsc()
    matrix.check_format(full_check=True)
    return compressed(matrix.astype(bool) if matrix.dtype == np.uint8 else matrix)


def _container(item: NDArray, objects: Objects | None, typed: NDArray) -> Value:
    pairs = list(zip(_flat(item).ravel("F"), typed.ravel("F"), strict=True))
    names = item.dtype.names
    if names is None and pairs and pairs[0][0] is None:
        names = ()  # SciPy's form for a struct with no fields
    if names is None:
        return Cell([from_scipy(a, objects, b) for a, b in pairs], *item.shape)
    structs = [
        Struct({name: from_scipy(a[name], objects, b[name]) for name in names}) for a, b in pairs
    ]
    if _MARK in names and len(structs) == 1:
        return _unmarked(structs[0].fields)
    return StructArray(structs, len(item), item.shape[1], names).unboxed()


def _unreadable(name: str) -> Unreadable:
    session.current().notice(f"note: load cannot read values of class {name}; the rest is loaded")
    return Unreadable(name)


def _object(reference: NDArray, objects: Objects | None) -> Value:
    if objects is None or not is_reference(reference):
        return _unreadable("object")
    if not reference.flat[-2]:  # a reference to nothing
        return EMPTY
    kind, properties = objects.read(reference)
    if kind == "string":
        texts, size = strings_in(properties["any"])
        return builtins()["string"].one(Cell(list(map(text, texts)), *size))
    if kind == "function_handle_workspace":
        levels = from_scipy(properties["any"], objects).data if properties else []
        return next((level for level in levels if type(level) is Struct), Struct({}))
    if kind != "table":
        return _unreadable(kind)
    names, columns, rows = (
        from_scipy(properties[key], objects) if key in properties else Cell([], 0, 0)
        for key in ("varnames", "data", "rownames")
    )
    return _table(names, columns, rows)


def _table(names: Value, columns: Value, rows: Value) -> Value:
    builtins()["table"]  # loads what the other built-ins do with one
    if any(type(column) is Unreadable for column in columns.data):
        return _unreadable("table with such a variable")
    return Table(words_of(names, "load"), columns.data, words_of(rows, "load") if rows.data else ())


def _stored_handle(record: NDArray, objects: Objects | None) -> Value:
    fields = from_scipy(record, objects).fields
    source = as_text(fields["function"], "load: a handle's text")
    captured = fields.get("workspace", Struct({}))
    if type(captured) is Cell:
        captured = [*captured.data, Struct({})][0]
    if as_text(fields["type"], "load") == "nested" or type(captured) is not Struct:
        return _unreadable("function_handle with a workspace of its own")
    return _handle(source[max(source.find("@"), 0) :], captured.fields)


def _handle(source: str, captured: dict[str, Value]) -> Value:
    """Our own parser reads the text, and nothing in it runs until the handle is called."""
    read = builtins()["str2func"].one
    try:
        handle = read(text(source))
        if captured and all(map(is_identifier, captured)):
            return read(text(f"@({', '.join(captured)}) {source}")).one(*captured.values())
    except MatlabError:
        return _unreadable(f"function_handle, as {source[:60]!r}")
    return handle


def _unmarked(fields: dict[str, Value]) -> Value:
    kind = as_text(fields[_MARK], "load")
    if kind == "function_handle":
        return _handle(as_text(fields["text"], "load"), fields["workspace"].fields)
    if kind == "inline":
        return builtins()["inline"].one(fields["text"], *fields["names"].data)
    if kind == "string":
        return builtins()["string"].one(fields["texts"])
    if kind == "table":
        return _table(fields["names"], fields["columns"], fields["rows"])
    return _unreadable(kind)


def captured_by(handle: Handle) -> dict[str, Value]:
    """The variables that an anonymous function keeps. Its code takes them first, by the order of
    their names, and has no other variables but its parameters."""
    call, source = handle.call, handle.source()
    if not source.startswith("@") or not isinstance(call, partial) or not call.args:
        return {}
    code = call.func.__code__
    own = {"nargin", "nargout", *re.findall(r"\w+", source.partition(")")[0])}
    keys = sorted(key for key in {*code.co_varnames, *code.co_cellvars} if key[0] != "_")
    names = [name for name in map(matlab_name, keys) if name not in own]
    if len(names) != len(call.args):
        raise UnsupportedError(f"save of {source} is not supported: it needs its workspace")
    pairs = zip(names, call.args, strict=True)
    return {name: each for name, each in pairs if not isinstance(each, Function | None)}


def to_scipy(value: Value) -> Any:
    if is_text(value):
        rows = words_of(value, "save")
        longest = max(map(len, rows), default=0)
        return np.array([row.ljust(longest) for row in rows] or "")
    if type(value) is Sparse:
        return value.matrix
    if is_numbers(value):
        array = numeric(value, "save")
        if array.dtype == object:
            session.current().notice("note: save writes numbers of N digits as doubles")
        return array.astype(float) if array.dtype == object else array
    if type(value) is Struct:
        return {name: to_scipy(item) for name, item in value.fields.items()}
    if type(value) is Cell or type(value) is StructArray:
        is_cell = type(value) is Cell
        kind = [(name, object) for name in value.names] if type(value) is StructArray else object
        array = np.empty(len(value.data), kind)
        for i, item in enumerate(value.data):
            array[i] = to_scipy(item) if is_cell else tuple(to_scipy(item).values())
        return array.reshape(value.shape, order="F")
    fields = _marked_fields(value)
    session.current().notice(
        f"note: pyport reads a saved {class_of(value)} back, but MATLAB will find a struct there"
    )
    return to_scipy(Struct({_MARK: text(class_of(value)), **fields}))


def _marked_fields(value: Value) -> dict[str, Value]:
    if type(value) is Inline:
        return {"text": text(value.source()), "names": word_row(value.arguments)}
    if type(value) is Handle:
        return {"text": text(value.source()), "workspace": Struct(captured_by(value))}
    if type(value) is Table:
        columns = Cell(list(value.columns), 1, len(value.columns))
        return {
            "names": word_row(value.names),
            "columns": columns,
            "rows": word_row(value.row_names),
        }
    if class_of(value) == "string":
        return {"texts": builtins()["cellstr"].one(value)}
    raise UnsupportedError(f"save of {described(value)} is not supported")
