"""What a program's use of double quotes says about its dialect.

    name = "newton";
    if name == "bfgs", end       % only strings compare so: the program means them
    disp(["using " name])        % a row of characters in Octave, and two strings in MATLAB

Quoted text is followed by name, through variables, fields, cells, arguments and outputs.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.scopes import called_name

STRING_FUNCTIONS = frozenset(
    "append compose contains convertCharsToStrings erase extractAfter extractBefore "  # noqa: SIM905
    "extractBetween insertAfter insertBefore join pad replace reverse split splitlines string "
    "strings strip strlength".split()
)
_KEEP_CLASS = {"sprintf", "upper", "lower", "strtrim", "strrep", "strcat", "regexprep", "fullfile"}
_MEASURES = {
    *("length", "numel", "size", "isempty", "ischar", "class", "double", "iscellstr", "isscalar"),
    *("repmat", "fliplr", "flip", "sort", "unique", "horzcat", "vertcat", "ismember"),
}
_READ_ESCAPES = {
    *("fprintf", "sprintf", "printf", "error", "warning", "assert", "input", "num2str"),
    *("strsplit", "strjoin", "sscanf", "fscanf", "textscan", "dlmread", "dlmwrite"),
}
TEXT_READERS = ("fgetl", "fgets", "fileread")
_PASS_TEXT = _KEEP_CLASS | {"cellstr", "char", "deblank", "repmat", "strjoin", "strsplit", "strtok"}
_COUNT_TEXT = {
    *("length", "numel", "size", "columns", "double", "abs", "fliplr", "flip", "sort", "unique"),
    *("regexp", "regexpi"),
    *("strfind", "strncmp", "strncmpi", "isspace", "isletter", "isscalar", "num2cell", "sum"),
}

# In Octave the backslashes of a Windows path would be escapes. "x:\n" and "f:\t%g" are no paths.
_DRIVE = re.compile(r"[C-Z]:\\(?![abfnrtv\\])\w")
_TAKES_PATH = re.compile(
    r"addpath|genpath|cd|dir|run|load|save|fopen|fullfile|importdata|\w*read\w*"
)

_Key = tuple[str, str]  # the function and the variable; fields belong to no function
_Source = tuple[str, nodes.Expression | None]


class _Scope:
    def __init__(self, name: str, body: list[nodes.Statement]) -> None:
        self.name = name  # scripts share their variables, under ""
        self.nodes = list(nodes.walk(body))


class Quotes:
    def __init__(
        self, files: Iterable[tuple[str, nodes.File]], is_users: Callable[[str], bool]
    ) -> None:
        """Each file comes with the name that calls it."""
        self._scopes: list[_Scope] = []
        self._functions: dict[str, nodes.Function] = {}
        self._is_users = is_users
        for called, file in files:
            self._scopes.append(_Scope("", file.statements))
            for i, function in enumerate(file.functions):
                name = function.name if i or file.statements else called
                for each in (function, *function.nested):
                    self._functions[name if each is function else each.name] = each
                    self._scopes.append(_Scope(name if each is function else each.name, each.body))
        self._sources: dict[_Key, list[_Source]] = defaultdict(list)
        for name, function in self._functions.items():
            for parameter in function.parameters:
                self._sources[name, parameter] = []
        for scope in self._scopes:
            for node in scope.nodes:
                self._note(scope.name, node)

    def _note(self, scope: str, node: nodes.Node) -> None:
        match node:
            case nodes.Assign(_, targets, value):
                for target in targets:
                    if key := _key(scope, target):
                        given = value if len(targets) == 1 else None
                        if given and getattr(target, "braces", False):
                            given = nodes.Brackets([[given]], True)
                        self._sources[key].append((scope, given))
            case nodes.For(_, name, _):
                self._sources[scope, name].append((scope, None))
            case nodes.Index(nodes.Name(name), args, False) if name in self._functions:
                for parameter, arg in zip(self._functions[name].parameters, args, strict=False):
                    self._sources[name, parameter].append((scope, arg))
            case nodes.Index(nodes.Name("struct"), args, False):
                for field, value in zip(args[::2], args[1::2], strict=False):
                    if isinstance(field, nodes.String):
                        self._sources[".", field.value].append((scope, value))

    def _spread(self, enough: Callable[[Iterable[bool]], bool]) -> None:
        """Find what holds quoted text: by ``all`` of its assignments, or by ``any``."""
        self._held: set[_Key] = set()
        self._enough = enough
        while found := {
            key
            for key, sources in self._sources.items()
            if sources and key not in self._held and enough(self._holds(*each) for each in sources)
        }:
            self._held |= found

    def _holds(self, scope: str, node: nodes.Expression | None) -> bool:
        """Whether this is quoted text, or a cell with some."""
        match node:
            case nodes.String():
                return node.escaped or node.is_string
            case nodes.Name(name) if (scope, name) not in self._sources and name in self._functions:
                return self._holds(scope, nodes.Index(node, []))
            case nodes.Group(inner):
                return self._holds(scope, inner)
            case nodes.Brackets(rows, True):
                items = [item for row in rows for item in row]
                return bool(items) and self._enough(self._holds(scope, item) for item in items)
            case nodes.Index(nodes.Name(name), args, False) if (scope, name) not in self._sources:
                if name in self._functions:
                    return any((name, o) in self._held for o in self._functions[name].outputs[:1])
                decisive = args if name == "strcat" else args[:1]
                return name in _KEEP_CLASS and any(self._holds(scope, arg) for arg in decisive)
        return node is not None and _key(scope, node) in self._held

    def _is_text(self, scope: str, node: nodes.Expression) -> bool:
        """As `_holds`, less what is plainly a whole cell."""
        given = [node]
        if isinstance(node, nodes.Name):
            given = [value for _, value in self._sources.get((scope, node.name), ()) if value]
        is_cell = any(isinstance(each, nodes.Brackets) and each.braces for each in given)
        return not is_cell and self._holds(scope, node)

    def _is_builtin(self, scope: str, name: str) -> bool:
        is_own = (scope, name) in self._sources or name in self._functions
        return not is_own and not self._is_users(name)

    def mean_strings(self) -> bool:
        self._spread(all)
        return any(self._shows(scope.name, node) for scope in self._scopes for node in scope.nodes)

    def _shows(self, scope: str, node: nodes.Node) -> bool:
        match node:
            case nodes.Binary("+" | "==" | "~=", left, right):
                return self._is_text(scope, left) or self._is_text(scope, right)
            case nodes.Brackets(rows, False):
                items = [item for row in rows for item in row]
                are_quoted = (isinstance(i, nodes.String) and self._holds(scope, i) for i in items)
                return len(items) > 1 and all(are_quoted)
            case nodes.String(value, is_string=True):
                return _DRIVE.match(value) is not None
            case nodes.Index(nodes.Name(name), [nodes.String(value, is_string=True), *_]) if (
                "\\" in value.replace("\\\\", "") and _TAKES_PATH.fullmatch(name)
            ):
                return True
            case nodes.Index(nodes.Name("isstring"), [argument], False):
                return self._holds(scope, argument)
            case nodes.Index(nodes.Name(name), _, False) | nodes.HandleTo(name):
                return name in STRING_FUNCTIONS and self._is_builtin(scope, name)
        return False

    def doubts(self) -> Iterator[tuple[nodes.Expression, str]]:
        """Each use of what may be quoted text that a string would change, and how."""
        self._spread(any)
        for scope in self._scopes:
            for node in scope.nodes:
                for operand, what in self._uses(scope.name, node):
                    if self._is_text(scope.name, operand):
                        yield operand, f"in MATLAB text in double quotes is one string, {what}"

    def _uses(self, scope: str, node: nodes.Node) -> Iterator[tuple[nodes.Expression, str]]:
        operands: Sequence[nodes.Expression] = ()
        what = "and not a row of characters"
        match node:
            case nodes.Brackets(rows, False) if sum(map(len, rows)) > 1:
                operands = [item for row in rows for item in row]
                what = "so these brackets make an array of strings"
            case nodes.Binary(_, left, right):
                operands = left, right
            case nodes.Transpose(_, operand) | nodes.For(_, _, nodes.Clause(_, operand)) if operand:
                operands = (operand,)
            case nodes.Index(nodes.Name(name), args, False) if self._is_builtin(scope, name):
                if name in _MEASURES:
                    operands = args[:1]
                elif name not in _READ_ESCAPES:
                    operands = list(filter(_has_escape, args))
                    what = "whose backslashes are not escapes"
            case nodes.Assign(_, _, value) if (
                _has_escape(value) and "%" not in vars(value)["value"]
            ):
                operands, what = (value,), "whose backslashes are not escapes"
            case nodes.Index(owner, [_, *_], False) if called_name(node) not in self._functions:
                operands = (owner,)
        return ((operand, what) for operand in operands)


class WideText(Quotes):
    """Follows text that may hold characters beyond ASCII, to where they would be counted."""

    def _holds(self, scope: str, node: nodes.Expression | None) -> bool:
        match node:
            case nodes.String(value):
                return not value.isascii()
            case nodes.Brackets(rows, _):
                return any(self._holds(scope, item) for row in rows for item in row)
            case nodes.Index(nodes.Name(name), args, False) if self._is_builtin(scope, name):
                passes = name in _PASS_TEXT and any(self._holds(scope, arg) for arg in args)
                return passes or name in TEXT_READERS
            case nodes.Index(owner, _, False) if self._holds(scope, owner):
                return True
            case nodes.Name(name) if (scope, name) not in self._sources:
                outputs = self._functions[name].outputs if name in self._functions else []
                return any((name, each) in self._held for each in outputs[:1])
        return super()._holds(scope, node)

    def counted(self) -> Iterator[nodes.Expression]:
        self._spread(any)
        for scope in self._scopes:
            for node in scope.nodes:
                operands: Sequence[nodes.Expression] = ()
                match node:
                    case nodes.Index(nodes.Name(name), args) if self._is_builtin(scope.name, name):
                        operands = args[:1] if name in _COUNT_TEXT else ()
                    case nodes.Brackets([_] | []) | nodes.Assign():
                        pass
                    case _:
                        operands = [operand for operand, _ in self._uses(scope.name, node)]
                yield from (each for each in operands if self._holds(scope.name, each))


def _has_escape(node: nodes.Expression) -> bool:
    return isinstance(node, nodes.String) and node.had_backslash


def _key(scope: str, node: nodes.Expression) -> _Key | None:
    match node:
        case nodes.Name(name):
            return scope, name
        case nodes.Field(_, str(name)):
            return ".", name
        case nodes.Index(owner, _, True):
            return _key(scope, owner)
    return None
