"""What each name in one function's body is, and how compiled code reaches it."""

import ast
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.calls.functions import Function, Lazy
from pyport.runtime.calls.names import matlab_name
from pyport.runtime.calls.scope import PERSISTENT_NAMES, SCOPE, Globals, Scope
from pyport.runtime.dialect import build, support
from pyport.runtime.registry import Builtin

_READ_WORKSPACE = frozenset(
    {"exist", "clear", "clearvars", "who", "whos", "narginchk", "isglobal", "subs", "save"}
)
_serial = count()
_WRITE_WORKSPACE = frozenset({"eval", "load", "run", "syms"})


@dataclass(frozen=True)
class Syntax:
    """A name that stands for a piece of MATLAB's syntax, such as ``end``."""

    name: str

    def __call__(self, *args: object) -> None:
        raise MatlabError(f"{self.name} has a meaning only inside a @function or @script")


@dataclass(frozen=True)
class ByName:
    """A function that is looked for only when it is reached."""

    name: str


class Script(Function):
    """Marks what runs in its caller's workspace."""

    __slots__ = ()


def root_of(node: ast.AST) -> ast.AST:
    """The ``x`` of ``x[i].f(2)``."""
    while isinstance(node, ast.Subscript | ast.Attribute | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node


def own_nodes(body: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """Every node but those inside a lambda or a nested function."""
    pending = list(body)
    while pending:
        node = pending.pop()
        yield node
        if not isinstance(node, ast.Lambda | ast.FunctionDef):
            pending += ast.iter_child_nodes(node)


def names_in(body: Iterable[ast.AST]) -> set[str]:
    return {node.id for top in body for node in ast.walk(top) if isinstance(node, ast.Name)}


def _environment(scope: Scope) -> dict[str, Any]:
    helpers = {f"_{name}": helper for name, helper in support.HELPERS.items()}
    return helpers | {SCOPE: scope, "_context": scope.context}


class Symbols:
    """
    Attributes
    ----------
    variables
        Names that may hold a value. One that is also in ``environment`` means that function
        until it is assigned.
    changed
        Variables that are assigned into, whose values may be unshared.
    stored
        Global and persistent variables, with their keys in the session's globals.
    volatile
        Variables that a call could change: those, and the ones shared with nested functions.
    nested
        Nested functions, which are Python locals of their parent.
    environment
        The compiled code's Python built-ins: helpers, constants and functions, and nothing else.
    uses_workspace
        Whether variables live in a dict, for scripts and ``eval``, or in Python's fast locals.
    """

    def __init__(
        self,
        scope: Scope,
        name: str,
        body: list[ast.stmt],
        given: Iterable[str],
        *,
        global_names: Iterable[str] = (),
        is_script: bool = False,
        parent: "Symbols | None" = None,
    ) -> None:
        self.scope = scope
        self.mentioned = names_in(body)
        self.variables = set(given)
        self.changed: set[str] = set()
        self.stored = {name: name for name in global_names}
        self.environment: dict[str, Any] = parent.environment if parent else _environment(scope)
        self.nested: set[str] = set(parent.nested if parent else ())
        self.inherited: set[str] = set()
        self.volatile: set[str] = set()
        nodes = list(own_nodes(body))
        for node in nodes:
            self._note(node, name)
        self.variables |= self.stored.keys() | self.inherited
        self.volatile |= self.stored.keys() | self.inherited
        if is_script or "ans" in self.mentioned:
            self.variables.add("ans")
        if not is_script:
            self.variables |= self.mentioned & {"nargin", "nargout"}
        self._bind_functions()
        called = {node.id for node in nodes if isinstance(node, ast.Name)} & self.environment.keys()
        gains_variables = bool(called & _WRITE_WORKSPACE) or any(map(self._runs_script, nodes))
        self.uses_workspace = is_script or gains_variables or bool(called & _READ_WORKSPACE)
        if gains_variables:
            self.variables |= self.mentioned & self.environment.keys()

    def _note(self, node: ast.AST, function: str) -> None:
        match node:
            case ast.Name(id=name, ctx=ast.Store()) | ast.ExceptHandler(name=str(name)):
                self.variables.add(name)
            case ast.Subscript(ctx=ast.Store() | ast.Del()) | ast.Attribute(ctx=ast.Store()):
                if isinstance(root := root_of(node), ast.Name):
                    self.variables.add(root.id)
                    self.changed.add(root.id)
            case ast.Nonlocal(names=names):
                self.inherited.update(names)
            case ast.FunctionDef(name=name, body=body):
                self.nested.add(name)
                self.volatile.update(
                    *(each.names for each in body if isinstance(each, ast.Nonlocal))
                )
            case ast.Global(names=names):
                self.stored |= {name: name for name in names}
            case ast.Assign([ast.Name(id=name)], ast.Call(ast.Name(id="persistent"))):
                self.stored[name] = self.scope.persistent_key(function, name)
                self.environment.setdefault(PERSISTENT_NAMES, set()).add(matlab_name(name))

    def _bind_functions(self) -> None:
        for name in self.mentioned:
            found = self.scope.module.get(name)
            if isinstance(found, Function):
                self.environment[name] = found.at(self.scope.context)
            elif isinstance(found, ByName):
                self.environment[name] = self._lazy(found.name)

    def _lazy(self, name: str) -> Lazy:
        return Lazy(name, lambda: self.scope.require(name))

    def _runs_script(self, node: ast.AST) -> bool:
        match node:
            case ast.Call(ast.Name(id=name), []) | ast.Expr(ast.Name(id=name)):
                found = self.environment.get(name)
                with suppress(MatlabError):
                    return isinstance(found, Lazy) and isinstance(found.loaded(), Script)
        return False

    def is_function(self, node: ast.AST) -> bool:
        if not isinstance(node, ast.Name) or node.id in self.variables:
            return False
        return node.id in self.environment or node.id in self.nested

    def builtin(self, node: ast.AST) -> Builtin | None:
        if not isinstance(node, ast.Name) or not self.is_function(node) or node.id in self.nested:
            return None
        found = self.scope.module[node.id]
        return found if isinstance(found, Builtin) else None

    def syntax(self, node: ast.AST) -> str | None:
        """The name of the `Syntax` that this node names, if it does."""
        if isinstance(node, ast.Name) and node.id not in self.variables:
            found = self.scope.module.get(node.id)
            if isinstance(found, Syntax):
                return found.name
        return None

    def python_object(self, node: ast.AST) -> ast.expr | None:
        """For ``print`` or ``np.pi`` written into a translation by hand: how to get it."""
        if isinstance(node, ast.Attribute):
            owner = self.python_object(node.value)
            return owner and ast.Attribute(owner, node.attr, ast.Load())
        if not isinstance(node, ast.Name) or node.id in self.variables or node.id in self.nested:
            return None
        module = self.scope.module
        for namespace in (module, module["__builtins__"]):
            namespace = getattr(namespace, "__dict__", namespace)
            if node.id in namespace and node.id not in self.environment and not self.syntax(node):
                return self.constant(namespace[node.id])
        return None

    def may_be_unshared(self, node: ast.AST) -> bool:
        root = root_of(node)
        return isinstance(root, ast.Name) and (root.id in self.changed or root.id in self.volatile)

    def reference(self, name: str, context: ast.expr_context) -> ast.Name | ast.Subscript:
        if name not in self.stored:
            return ast.Name(name, context)
        states = ast.Attribute(build.helper("session"), "states", ast.Load())
        home = ast.Subscript(states, self.constant(Globals), ast.Load())
        return ast.Subscript(home, ast.Constant(self.stored[name]), context)

    def temporary(self) -> str:
        return f"_t{next(_serial)}"

    def constant(self, value: Any) -> ast.Name:
        name = self.temporary()
        self.environment[name] = value
        return build.load(name)


def label(node: ast.AST) -> str:
    """The variable's name for a subscript error, where it is subscripted directly."""
    return matlab_name(node.id) if isinstance(node, ast.Name) else ""
