"""Compile a whole function, script or lambda: its arguments, its workspace and its body."""

import ast
from collections.abc import Callable, Collection, Sequence
from types import CodeType, FunctionType
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.calls.functions import Function
from pyport.runtime.calls.names import matlab_name
from pyport.runtime.calls.origin import ORIGIN
from pyport.runtime.calls.scope import GLOBAL_NAMES, Scope, caller_variables
from pyport.runtime.dialect.build import (
    assign,
    helper,
    literal,
    load,
    placed,
    sequence,
    store,
    template,
)
from pyport.runtime.dialect.edits import refuse_misleading
from pyport.runtime.dialect.expressions import Expressions
from pyport.runtime.dialect.statements import Statements, returned
from pyport.runtime.dialect.symbols import Script, Symbols, names_in, own_nodes
from pyport.runtime.sharing import share

Workspace = dict[str, Any]


def new_workspace() -> Workspace:
    return {GLOBAL_NAMES: frozenset()}


def outputs_of(node: ast.FunctionDef) -> list[ast.expr]:
    returns = [
        returned(each.value) for each in own_nodes(node.body) if isinstance(each, ast.Return)
    ]
    return max(returns, key=len, default=[])


def compile_function(scope: Scope, node: ast.FunctionDef) -> Function:
    name = matlab_name(node.name)
    symbols = Symbols(scope, name, node.body, _parameters(node.args))
    refuse_misleading(symbols, node.body)
    compiler = _Compiler(symbols, name, node.lineno)
    return Function(name, compiler.finished(compiler.function(node), 0, len(node.args.args)))


class CompiledScript(Script):
    """Compiled once for each set of its names that its caller has as variables."""

    __slots__ = ("_mentioned", "_node", "_scope", "_variants")

    def __init__(self, scope: Scope, node: ast.FunctionDef) -> None:
        super().__init__(matlab_name(node.name), self._call)
        self._scope = scope
        self._node = node
        self._mentioned = frozenset(names_in(node.body))
        self._variants: dict[Any, Callable[[Workspace], Callable[..., Any]]] = {}

    def _call(self, nargout: int, *args: Any) -> None:
        if nargout or args:
            raise MatlabError(f"{self.name} is a script, so it has no inputs and no outputs")
        self.run(caller_variables().workspace)

    def run(self, workspace: Workspace) -> None:
        given, global_names = key = self._mentioned.intersection(workspace), workspace[GLOBAL_NAMES]
        if key not in self._variants:
            body = self._node.body
            symbols = Symbols(
                self._scope, self.name, body, given, global_names=global_names, is_script=True
            )
            refuse_misleading(symbols, body)
            compiler = _Compiler(symbols, self.name, self._node.lineno)
            self._variants[key] = compiler.bound(compiler.statements.block(body), 0, 0)
        # Each side knows only the variables that it changes itself.
        _share_all(workspace)
        try:
            self._variants[key](workspace)(0)
        finally:
            _share_all(workspace)


def _share_all(workspace: Workspace) -> None:
    for name, value in workspace.items():
        workspace[name] = share(value)


def _definition(body: list[ast.stmt], captured: int, inputs: int) -> list[ast.stmt]:
    slots = [f"_a{i}" for i in range(captured + inputs)]
    slots.insert(captured, "_nargout")
    return template(f"def _compiled({', '.join(slots)}, *_more):\n  body", body=body)


def _parameters(args: ast.arguments) -> list[str]:
    return [arg.arg for arg in (*args.args, args.vararg) if arg is not None]


class _Compiler:
    """Compiled code takes (captured values..., nargout, arguments...), with None for unset."""

    def __init__(self, symbols: Symbols, name: str, line: int) -> None:
        self.symbols = symbols
        self.name = name
        self.line = line
        self.expressions = Expressions(symbols, self._anonymous)
        self.statements = Statements(self.expressions, self._nested)

    def function(self, node: ast.FunctionDef) -> list[ast.stmt]:
        outputs = outputs_of(node)
        body = self.entry(node.args)
        if not any(isinstance(output, ast.Starred) for output in outputs):
            body += self.output_check(len(outputs))
        return body + self.statements.block(node.body)

    def _nested(self, node: ast.FunctionDef) -> list[ast.stmt]:
        """It stays a Python closure, so each call of its parent has variables of its own."""
        outer, name = self.symbols, matlab_name(node.name)
        symbols = Symbols(outer.scope, name, node.body, _parameters(node.args), parent=outer)
        if symbols.uses_workspace or symbols.stored.keys() - outer.stored.keys():
            place = outer.scope.module[ORIGIN].place(node.lineno)
            what = "scripts, eval, exist, clear, persistent and globals of its own"
            raise UnsupportedError(f"a nested function cannot use {what}").at(*place)
        shared_globals = outer.stored.keys() & symbols.mentioned - set(_parameters(node.args))
        symbols.stored |= {name: outer.stored[name] for name in shared_globals}
        symbols.variables |= shared_globals
        symbols.volatile |= shared_globals
        body = _Compiler(symbols, name, node.lineno).function(node)
        if inherited := sorted(symbols.inherited):
            body.insert(
                0, ast.Global(inherited) if outer.uses_workspace else ast.Nonlocal(inherited)
            )
        inputs = len(node.args.args)
        return _definition(body, 0, inputs) + template(
            "_compiled.__defaults__ = unset\nvariable = _Function(name, _compiled)",
            unset=sequence(*[None] * inputs),
            variable=store(node.name),
            name=name,
        )

    def entry(self, args: ast.arguments, captured: Sequence[str] = ()) -> list[ast.stmt]:
        symbols = self.symbols
        if args.defaults or args.kwonlyargs or args.kwarg or args.posonlyargs:
            self.expressions.refuse(args.args[0] if args.args else args, "this kind of parameter")
        names = [arg.arg for arg in args.args]
        if args.vararg:
            source = "rest = _Cell([*_more], 1 if _more else 0, _len(_more))"
            body = template(source, rest=store(args.vararg.arg))
        else:
            body = template("if _more:\n  raise _too_many(name, 'inputs')", name=self.name)
        if not symbols.uses_workspace:  # a workspace falls back on the environment by itself
            own = symbols.variables - symbols.inherited
            for name in sorted(own & symbols.environment.keys()):
                body.append(assign(store(name), symbols.constant(symbols.environment[name])))
        if "nargin" in symbols.variables or symbols.uses_workspace:
            given = sequence(*(load(f"_a{len(captured) + i}") for i in range(len(names))))
            count = self.expressions.counted(helper("inputs", given, load("_more")))
            symbols.variables.add("nargin")
            body.append(assign(store("nargin"), count))
        if "nargout" in symbols.variables:
            count = self.expressions.counted(helper("float", load("_nargout")))
            body.append(assign(store("nargout"), count))
        for i, name in enumerate([*captured, *names]):
            source = "if given is not None:\n  name = given"
            body += template(source, given=load(f"_a{i}"), name=store(name))
        return body

    def output_check(self, count: int) -> list[ast.stmt]:
        source = "if _nargout > count:\n  raise _too_many(name, 'outputs')"
        return template(source, count=count, name=self.name)

    def bound(
        self, body: list[ast.stmt], captured: int, inputs: int
    ) -> Callable[[Workspace], Callable[..., Any]]:
        """A way to get the compiled function, given the dict for its variables."""
        symbols = self.symbols
        if symbols.uses_workspace and (names := sorted(_shown(symbols.variables))):
            body = [ast.Global(names), *body]
        elif symbols.nested:
            # Python wants a binding for each name that a nested function shares.
            unbound = [
                assign(store(name), literal(None))
                for name in symbols.volatile - symbols.stored.keys()
            ]
            body = [*template("if False:\n  names", names=unbound or [ast.Pass()]), *body]
        module = ast.Module(placed(_definition(body, captured, inputs), self.line), [])
        origin = symbols.scope.module[ORIGIN]
        try:
            constants = compile(module, f"<{self.name}>", "exec").co_consts
        except SyntaxError as error:
            raise UnsupportedError(error.msg).at(*origin.place(error.lineno or 1)) from None
        code = next(each for each in constants if isinstance(each, CodeType))

        def bind(workspace: Workspace) -> Callable[..., Any]:
            # A function takes its built-ins from its globals once, when it is made.
            workspace["__builtins__"] = symbols.environment
            function = FunctionType(code, workspace, self.name, (None,) * inputs)
            del workspace["__builtins__"]
            return function

        return bind

    def finished(self, body: list[ast.stmt], captured: int, inputs: int) -> Callable[..., Any]:
        bind = self.bound(body, captured, inputs)
        if self.symbols.uses_workspace:
            return lambda *args: bind(new_workspace())(*args)
        return bind({})

    def _anonymous(self, node: ast.Lambda, source: str | None) -> ast.expr:
        """A lambda keeps the values that its variables have when it is made."""
        outer = self.symbols
        parameters = _parameters(node.args)
        visible = (outer.variables | outer.nested) - {*parameters, "nargin"}
        captured = sorted(names_in([node.body]) & visible)
        inner = _Compiler(
            Symbols(outer.scope, self.name, [ast.Return(node.body)], [*captured, *parameters]),
            "@<anonymous>",
            node.lineno,
        )
        inner.symbols.nested = outer.nested.intersection(captured) - outer.variables
        inner.symbols.variables -= inner.symbols.nested
        body = inner.entry(node.args, captured)
        if isinstance(node.body, ast.Call | ast.Subscript | ast.Attribute | ast.Name):
            body.append(ast.Return(inner.expressions.outputs(node.body, load("_nargout"))))
        else:
            body += [*inner.output_check(1), ast.Return(inner.expressions.value(node.body))]
        code = inner.finished(body, len(captured), len(node.args.args))
        inputs = -len(parameters) if node.args.vararg else len(parameters)
        return helper("closure", outer.constant(code), inputs, source, self._values(captured))

    def _values(self, names: Sequence[str]) -> ast.expr:
        """The present values of variables, with None for those that are unset."""
        symbols = self.symbols
        values = []
        for name in names:
            reference = symbols.reference(name, ast.Load())
            is_certain = name in symbols.stored or name not in symbols.variables
            nothing = ast.arguments([], [], None, [], [], None, [])
            values.append(
                reference if is_certain else helper("if_set", ast.Lambda(nothing, reference))
            )
        return sequence(*values)


def _shown(names: Collection[str]) -> list[str]:
    """Names that start with an underscore are the translation's own, and stay local."""
    return [name for name in names if not name.startswith("_")]
