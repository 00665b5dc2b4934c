"""Text as code

These built-ins need the translator, so they stand here and not in the runtime's library.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.matlab.exact.loading import define
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.formulas import as_function, inline_parameters, parse_formula
from pyport.matlab.syntax.handle_text import handle_text
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import with_plain_newlines
from pyport.runtime.calls.functions import Function, Handle, Inline, Lazy, handle_to
from pyport.runtime.calls.names import is_function_name
from pyport.runtime.calls.scope import Scope, Variables, caller_scope, caller_variables
from pyport.runtime.dialect.compiler import new_workspace
from pyport.runtime.dialect.definitions import DIALECT
from pyport.runtime.dialect.support import caught
from pyport.runtime.dialects import Dialect
from pyport.runtime.registry import builtin
from pyport.runtime.values import EMPTY, Cell, Value, as_int, as_text, is_text, text

_UNPLACED = ""  # as a file's name, this leaves errors to the line that holds the text


class _CallersFunctions:
    """Text sees the same functions as the code that evaluates it."""

    def __init__(self, scope: Scope) -> None:
        self.find = scope.find_own
        self._scope = scope

    def add_folder(self, folder: Path) -> None:
        self._scope.library.add_folder(folder)

    def has_file(self, name: str) -> bool:
        try:
            return self.find(name) is not None
        except MatlabError:
            return True  # and broken, which matters only if it is reached


def _dialect(scope: Scope) -> Dialect:
    return Dialect(scope.module.get(DIALECT, Dialect.UNDECIDED))


def _compiled(scope: Scope, tree: nodes.File) -> Any:
    functions = _CallersFunctions(scope)
    code = define(tree, functions, functions.has_file, shares_workspace=True).at(scope.context)
    return code.loaded() if isinstance(code, Lazy) else code


@lru_cache(maxsize=256)
def _script(scope: Scope, code: str) -> Any:
    tree = parse(with_plain_newlines(code), _UNPLACED, _dialect(scope))
    if tree.functions or any(
        getattr(n, "keyword", "") == "return" for n in nodes.walk(tree.statements)
    ):
        raise UnsupportedError("function and return are not supported in evaluated text")
    return _compiled(scope, tree)


def _value_of(code: str, variables: Variables) -> Value:
    """Evaluated in a copy of the variables, so that its result does not stay among them."""
    workspace = dict(variables.workspace)
    variables.update(variables)  # marks them shared, now that two workspaces hold them
    _script(caller_scope(), f"evaluated_value = {code};").run(workspace)
    return workspace["evaluated_value"]


@builtin("eval")
def eval_(code: Value, fallback: Value = None, *, nargout: int = 1) -> Value:
    try:
        if nargout:
            return _value_of(as_text(code, "eval: CODE"), caller_variables())
        return _script(caller_scope(), as_text(code, "eval: CODE")).run(
            caller_variables().workspace
        )
    except Exception as error:
        if fallback is None:
            raise
        caught(error)
    return eval_(fallback, nargout=nargout)


@builtin()
def str2num(source: Value, *, nargout: int = 1) -> Value:
    if not is_text(source):
        raise MatlabError("str2num: S must be a string or string array")
    rows = (as_text(source.like(source.row(i), 1, source.cols), "S") for i in range(source.rows))
    try:
        value, worked = _value_of(f"[{';'.join(rows)}]", Variables(new_workspace())), True
    except Exception as error:
        caught(error)
        value, worked = EMPTY, False
    return (value, worked) if nargout > 1 else value


@lru_cache(maxsize=256)
def _formula(scope: Scope, source: str, names: tuple[str, ...]) -> tuple[Function, Sequence[str]]:
    file, formula = parse_formula(source, _UNPLACED, _dialect(scope))
    parameters = names or inline_parameters(formula)
    return _compiled(scope, as_function(file, parameters, formula)), parameters


@builtin()
def inline(source: Value, *names: Value) -> Inline:
    if len(names) == 1 and not is_text(names[0]):
        count = min(as_int(names[0], "inline: N"), 255)
        parameters = ("x", *(f"P{i + 1}" for i in range(count)))
    else:
        parameters = tuple(as_text(name, "inline: an argument's name") for name in names)
    formula = as_text(source, "inline: the formula")
    function, found = _formula(caller_scope(), formula, parameters)
    made = Inline(function.call, formula, function.one, len(found))
    made.arguments = tuple(found)
    return made


def _as_inline(value: Value, name: str) -> Inline:
    if type(value) is not Inline:
        raise MatlabError(f"{name}: FUN must be an inline function")
    return value


@builtin()
def formula(function: Value) -> Value:
    return text(_as_inline(function, "formula").source())


@builtin()
def argnames(function: Value) -> Value:
    names = _as_inline(function, "argnames").arguments
    return Cell(list(map(text, names)), len(names), 1)


@builtin()
def vectorize(function: Value) -> Value:
    source = function.source() if isinstance(function, Handle) else as_text(function, "vectorize")
    dotted = text(re.sub(r"\.?([*/^])", r".\1", source))
    if type(function) is Inline:
        return inline(dotted, *map(text, function.arguments))
    return str2func(dotted) if isinstance(function, Handle) else dotted


@builtin()
def str2func(source: Value) -> Handle:
    code, scope = as_text(source, "str2func: FCN_NAME").strip(), caller_scope()
    if is_function_name(name := code.removeprefix("@")):
        return handle_to(Lazy(name, lambda: scope.require(name)))
    _, tree = parse_formula(code, _UNPLACED, _dialect(scope))
    if not isinstance(tree, nodes.Anonymous):
        raise MatlabError(f"str2func: {code!r} is not a function's name or an anonymous function")
    made = _value_of(code, Variables(new_workspace()))
    made.text = handle_text(tree, _dialect(scope))
    return made
