"""``@function`` and ``@script``, which make MATLAB code of a Python definition."""

import ast
import linecache
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Final

from pyport.errors import UnsupportedError
from pyport.runtime import session
from pyport.runtime.calls.calling import call_from_python, matlab_code
from pyport.runtime.calls.exchange import to_python
from pyport.runtime.calls.functions import Function, Lazy
from pyport.runtime.calls.names import matlab_name
from pyport.runtime.calls.origin import ORIGIN, Origin
from pyport.runtime.calls.scope import Scope, Variables
from pyport.runtime.calls.siblings import SiblingModules
from pyport.runtime.dialect import support
from pyport.runtime.dialect.compiler import (
    CompiledScript,
    compile_function,
    new_workspace,
    outputs_of,
)
from pyport.runtime.dialects import Dialect
from pyport.runtime.values import Value

LIBRARY: Final = "__library__"  # its name in a translated module
DIALECT: Final = "__dialect__"  # likewise; a module without one is undecided


class Definition(Lazy):
    """A translated function or script. It is compiled when first called, once a precision."""

    __slots__ = ("__dict__", "_module", "_twins", "is_script", "node")

    def __init__(self, written: Any, *, is_script: bool) -> None:
        super().__init__(matlab_name(written.__name__), partial(self._compiled, None))
        self.__doc__, self.__name__ = written.__doc__, written.__name__
        self.is_script = is_script
        self._module = module = written.__globals__
        self.dialect = Dialect(module.get(DIALECT, Dialect.UNDECIDED))
        self._twins: dict[Any, Function] = {}
        path = written.__code__.co_filename
        if LIBRARY not in module:
            module[LIBRARY] = SiblingModules(Path(path).resolve().parent)
        if isinstance(module[LIBRARY], SiblingModules):
            _read_source(module, path)
        self.node: ast.FunctionDef = module[ORIGIN].definition(written.__code__.co_firstlineno)

    def _compiled(self, context: Any) -> Function:
        scope = Scope(self._module, self._module[LIBRARY], context)
        with matlab_code():
            return (CompiledScript if self.is_script else compile_function)(scope, self.node)

    def at(self, context: Any) -> Function:
        if context is None:
            return self
        if context not in self._twins:
            self._twins[context] = Lazy(self.name, partial(self._compiled, context))
        return self._twins[context]

    @property
    def inputs(self) -> int:
        """As ``nargin('name')`` counts them: negative if the last is varargin."""
        args = self.node.args
        return -len(args.args) - 1 if args.vararg else len(args.args)

    @cached_property
    def outputs(self) -> int:
        """As ``nargout('name')`` counts them."""
        nodes = outputs_of(self.node)
        return -len(nodes) if nodes and isinstance(nodes[-1], ast.Starred) else len(nodes)

    def __call__(self, *args: Any, nargout: int | None = None) -> Any:
        """A function gives its outputs, several as a tuple. A script gives its variables."""
        if self.is_script and not args:
            variables = run_program(self, run := session.Session())
            with session.running(run):  # whose dialect says what a character is
                return {name: to_python(value) for name, value in variables.items()}
        if nargout is None:
            nargout = self.outputs if self.outputs >= 0 else max(-self.outputs - 1, 1)
        return call_from_python(self, args, nargout)


def _read_source(module: dict[str, Any], path: str) -> None:
    linecache.checkcache(path)
    source = "".join(linecache.getlines(path, module))
    if not source:
        raise UnsupportedError("@function and @script need their source: import it from a .py file")
    if ORIGIN not in module or module[ORIGIN].python != source:
        module[ORIGIN] = Origin(source, path)


def function(written: Callable[..., Any]) -> Definition:
    """Run this function's body with MATLAB's meaning."""
    return Definition(written, is_script=False)


def script(written: Callable[..., Any]) -> Definition:
    """Run this function's body with MATLAB's meaning, in the workspace of its caller."""
    return Definition(written, is_script=True)


def run_program(main: Definition, run: session.Session) -> dict[str, Value]:
    """Run a script, or a function with no arguments, and give the final variables."""
    variables, run.dialect = Variables(new_workspace()), main.dialect
    with session.running(run), matlab_code():
        code = main.at(run.precision)
        code = code.loaded() if isinstance(code, Lazy) else code
        if isinstance(code, CompiledScript):
            code.run(variables.workspace)
        elif (answer := code.call(0)) is not None:
            variables["ans"] = answer
            support.echo("ans", answer)
        return dict(variables)
