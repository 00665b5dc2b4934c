"""The arguments that a script passed to a function, as MATLAB text."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pyport.calls.problems import written
from pyport.checking.comparable.values import entries, plain
from pyport.errors import PyportError
from pyport.runtime import values
from pyport.runtime.calls.functions import Handle, Inline
from pyport.runtime.values import Value

_MOST_ENTRIES = 400


class Sample(NamedTuple):
    kinds: tuple[str, ...]
    arguments: tuple[str, ...] | None  # None if one of them has no short text
    setup: tuple[str, ...] = ()


class _NoTextError(Exception):
    pass


def kind_of(value: Value) -> str:
    kind, shape = values.class_of(value), values.shape(value)
    if kind not in ("double", "logical"):
        return kind
    if 0 in shape or len(shape) > 2:
        return "other"
    return {(True, True): "number", (True, False): "row", (False, True): "column"}.get(
        (shape[0] == 1, shape[1] == 1), "matrix"
    )


def sample_of(arguments: Sequence[Value]) -> Sample:
    kinds = tuple(map(kind_of, arguments))
    setup: dict[str, str] = {}
    try:
        texts = tuple(_source(each, setup) for each in arguments)
    except (_NoTextError, PyportError):
        return Sample(kinds, None)
    return Sample(kinds, texts, tuple(setup.values()))


def _source(value: Value, setup: dict[str, str]) -> str:
    """``setup`` gets the statements that it needs, by the name that each sets."""
    kind, shape = values.class_of(value), values.shape(value)
    if np.prod(shape) > _MOST_ENTRIES or len(shape) > 2 or type(value) is values.Sparse:
        raise _NoTextError
    if isinstance(value, Handle):
        return _of_handle(value, setup)
    if kind in ("char", "string") and isinstance(text := plain(value), str) and text.isprintable():
        quote = "'" if kind == "char" else '"'
        return quote + text.replace(quote, 2 * quote) + quote
    if kind == "struct" and shape == (1, 1):
        pairs = (f"'{name}', {_source(item, setup)}" for name, item in value.fields.items())
        return f"struct({', '.join(pairs)})"
    if kind in ("sym", "symfun"):
        return _of_formula(value, setup)
    if kind not in ("double", "logical") or np.iscomplexobj(array := entries(value)):
        raise _NoTextError
    if not array.size:
        return "[]"
    return written([list(map(_number, row)) for row in np.reshape(array, shape).tolist()])


def _number(x: float | bool) -> str:
    if isinstance(x, bool):
        return str(x).lower()
    return repr(x).removesuffix(".0").replace("inf", "Inf").replace("nan", "NaN")


def _of_handle(handle: Handle, setup: dict[str, str]) -> str:
    from pyport.runtime.library.data.mat_values import captured_by

    if isinstance(handle, Inline):
        return f"@({', '.join(handle.arguments)}) {handle.source()}"
    for name, item in captured_by(handle).items():
        statement = f"{name} = {_source(item, setup)};"
        if setup.setdefault(name, statement) != statement:
            raise _NoTextError  # two handles keep different values under one name
    return in_matlabs_spelling("@" + handle.source().removeprefix("@"))


def in_matlabs_spelling(text: str) -> str:
    """Octave prints ``f (x) != 1`` for ``f(x) ~= 1``."""
    parts = re.split(r"""((?<![\w)\]}.'])'[^']*'|"[^"]*")""", text)
    parts[::2] = [re.sub(r"(?<=\w) (?=[({])", "", x).replace("!", "~") for x in parts[::2]]
    return "".join(parts)


def _of_formula(formula: Value, setup: dict[str, str]) -> str:
    for symbol in sorted({each.name for each in (*formula.symbols, *formula.arguments)}):
        setup[symbol] = f"syms {symbol};"
    grid = formula.texts()
    text = written([grid.row(i) for i in range(grid.rows)])
    if not formula.arguments:
        return text if formula.symbols else f"sym({text})"
    name = f"formula{len(setup)}"
    setup[name] = f"{name}({', '.join(each.name for each in formula.arguments)}) = {text};"
    return name
