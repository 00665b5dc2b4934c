"""Watching the calls that read or write a file, and those that make a table.

A probe round a call's last argument tells which call of ``load`` is about to run. The built-in
itself is wrapped, which does no harm in a worker.
"""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pyport.checking.comparable.values import plain
from pyport.errors import MatlabError
from pyport.migration.forms import CELL, NUMERIC, STRUCT, TEXT, Form
from pyport.migration.infer.types import BOOL, COMPLEX, FLOAT, REAL, STRING, Type, joined
from pyport.migration.observe.values import outline
from pyport.migration.sightings import Seen
from pyport.migration.uses import ROW_NAMES, Stored, Use, place_key
from pyport.runtime import files, session
from pyport.runtime.calls.functions import Handle
from pyport.runtime.calls.scope import caller_variables
from pyport.runtime.registry import builtins
from pyport.runtime.storage import is_complex
from pyport.runtime.values import Cell, Struct, StructArray, Value, as_text

_OF_BLOCKS = {"load", "importdata", "csvread", "dlmread", "xlsread"}
_OF_BLOCKS |= {"readmatrix", "readtable", "readcell"}
_NAME_SECOND = {"writematrix", "writecell", "writetable"}
OF_FILES = {
    *_OF_BLOCKS,
    *_NAME_SECOND,
    *("textread", "fileread", "fopen", "type", "dir", "sheetnames", "diary"),
    *("save", "csvwrite", "dlmwrite", "xlswrite"),
}
# Their arguments' names may become the names of columns, so no probe can go round those.
OF_TABLES = {"table", "array2table", "cell2table", "struct2table", "addvars"}
_CLOSE_LOOKS = 30


class DataCalls:
    def __init__(self, home: Path, copies: Path) -> None:
        self._home, self._copies = home.resolve(), copies.resolve()
        self._site: Seen | None = None
        self._wrapped: set[str] = set()
        self._written: set[Path] = set()

    def announcer(self, seen: Seen, name: str) -> Callable[[Value], Value]:
        if name not in self._wrapped:
            self._wrapped.add(name)
            builtin = builtins()[name]
            builtin.call = partial(self._call, name, builtin.call)
            builtin.one = partial(builtin.call, 1)

        def announce(value: Value) -> Value:
            self._site = seen
            return value

        return announce

    def _call(self, name: str, call: Callable[..., Any], nargout: int, *args: Value) -> Any:
        site, self._site = self._site, None
        touched = session.current().state(files.Touched)
        touched.clear()
        at = int(name in _NAME_SECOND)
        if site is None or len(args) <= at:
            return call(nargout, *args)
        if name == "diary":  # each side prints in its own layout, which is compared anyway
            if (word := as_text(args[0], name)) not in ("on", "off"):
                files.appendable_path(word).touch()
            result = None
        elif name == "load" and not nargout:
            result = call(1, *args)
            call(0, *args)
        else:
            result = call(nargout, *args)
        if name == "dir" and nargout:
            entries: list[Any] = result.data if type(result) is StructArray else [result]
            listed = (Path(*(plain(x.fields[key]) for key in ("folder", "name"))) for x in entries)
            copies = [self._copy(path) for path in listed if path.is_file() and path.suffix != ".m"]
            site.uses.add(Use(as_text(args[0], name), copies=tuple(filter(None, copies))))
        elif touched:
            path, ways = next(reversed(touched.items()))
            use = self._located(as_text(args[at], name), path.resolve(), set(ways))
            with suppress(MatlabError):
                use = _described(use, name, path, args, result)
            site.uses.add(use)
        return result if nargout or name != "load" else None

    def _copy(self, path: Path) -> tuple[str, str] | None:
        """A file outside the script's folder is put beside the script."""
        if path in self._written or not path.is_relative_to(self._copies):
            return None
        source = Path(os.path.relpath(path, self._home)).as_posix()
        return source, source if path.is_relative_to(self._home) else path.name

    def _located(self, given: str, path: Path, ways: set[str]) -> Use:
        here = files.named_path("").resolve()
        named = Path(os.path.realpath(files.named_path(given)))
        if not named.is_relative_to(self._copies.parent) and path.is_relative_to(self._copies):
            # The run was sent to a copy, and the Python names the user's own file.
            path = named.with_name(path.name)
        is_written, copy = "w" in ways, self._copy(path) if "r" in ways else None
        if copy and copy[0] != copy[1]:
            wanted = path.name
        elif os.path.realpath(here / given) == str(path):
            wanted = given
        else:
            is_copy = path.is_relative_to(self._copies)
            wanted = Path(os.path.relpath(path, here)).as_posix() if is_copy else str(path)
        use = Use(given, wanted, (copy,) if copy else (), is_written, len(ways) > 1)
        self._written.update([path] * is_written)
        return use


def _described(use: Use, name: str, path: Path, args: Sequence[Value], result: Value) -> Use:
    result = result[0] if type(result) is tuple else result
    if name == "save":
        from pyport.runtime.library.data.mat_files import chosen_by

        chosen = chosen_by(args, dict(caller_variables()))
        return replace(use, stored=tuple(Stored(key, type_of(x)) for key, x in chosen.items()))
    if use.is_written:
        data = repr(plain(args[name not in _NAME_SECOND])) if len(args) > 1 else ""
        return replace(use, has_formula=bool(re.search(r"""['"](?:[=@]|[-+][^-+\d.])""", data)))
    if name == "importdata" and path.suffix.lower() == ".mat":
        result = builtins()["load"].one(args[0])
        name = "load"
    if name == "load" and type(result) is Struct:
        stored = (Stored(key, type_of(x), _handle_text(x)) for key, x in result.fields.items())
        return replace(use, stored=tuple(stored))
    if name in _OF_BLOCKS:
        from pyport.migration.observe.layouts import layout_of

        use = replace(use, layout=layout_of(name, str(path), args[1:], result))
    return use if result is None else _with_result(use, result)


def _with_result(use: Use, result: Value) -> Use:
    return replace(use, result=type_of(result), names=getattr(result, "names", ()))


def _handle_text(value: Value) -> str:
    from pyport.runtime.library.data.mat_values import captured_by

    if type(value) is not Handle:
        return ""
    source = "@" + value.source().removeprefix("@")
    for name, number in captured_by(value).items():
        if type(number) is not float:
            return ""
        source = re.sub(rf"(?<![\w.]){name}\b", f"({number!r})", source)
    return source


def table_noter(seen: Seen) -> Callable[..., Value]:
    """A probe for a new table. It follows the probes of the arguments that it was made from."""
    looks = iter(range(_CLOSE_LOOKS))

    def note(*values: Value) -> Value:
        if next(looks, None) is not None and outline(values[-1])[0] is Form.TABLE:
            seen.uses.add(_with_result(Use(), values[-1]))
        return values[-1]

    return note


def type_of(value: Value) -> Type:
    form, shape, kind = outline(value)
    if form is Form.TABLE:
        columns = list(map(_column_type, value.columns))
        fields = dict(zip(value.names, columns, strict=True))
        fields |= {place_key(j): column for j, column in enumerate(columns)}
        fields |= {ROW_NAMES: STRING} if value.row_names else {}
        return Type(form, fields=tuple(sorted(fields.items())))
    if type(value) is Struct:
        fields = {name: type_of(item) for name, item in value.fields.items()}
        return Type(STRUCT, fields=tuple(sorted(fields.items())))
    is_upright = shape[1] == 1 < shape[0]
    if type(value) is StructArray:
        return replace(joined(map(type_of, value.data)), form=form, is_upright=is_upright)
    if type(value) is Cell:
        return Type(form, item=joined(map(type_of, value.data)) or None, is_upright=is_upright)
    if form is TEXT:
        return STRING
    narrow = kind if kind == "single" or re.fullmatch(r"u?int\d+", kind) else ""
    if form in NUMERIC | Form.SPARSE and (narrow or kind in ("double", "logical")):
        element = COMPLEX if is_complex(value) else BOOL if kind == "logical" else FLOAT
        return Type(form, element, maybe_empty=0 in shape, narrow=narrow)
    return Type() if form in NUMERIC else Type(form)


def _column_type(column: Value) -> Type:
    """REAL, since pandas may hold whole numbers as ints."""
    found = type_of(column)
    if found.form and found.form in NUMERIC:
        form = Form.COLUMN if outline(column)[1][1] == 1 else Form.MATRIX
        return Type(form, REAL if found.element is FLOAT else found.element)
    if found.form is CELL:
        return replace(found, is_upright=True)
    is_text = found.form in TEXT | Form.STRINGS | Form.LINES
    return Type(Form.STRINGS, item=STRING, is_upright=True) if is_text else found
