"""The work behind `callables`."""

from functools import lru_cache
from pathlib import Path
from typing import Any

from pyport.errors import ArgumentError
from pyport.matlab.exact.loading import SourceLibrary
from pyport.matlab.search_path import SearchPath
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.formulas import as_function, free_names, inline_parameters, parse_formula
from pyport.runtime.calls.calling import first_output
from pyport.runtime.calls.names import is_identifier
from pyport.runtime.dialect.definitions import Definition
from pyport.runtime.registry import builtins


class MatlabFunction:
    def __init__(self, definition: Definition, label: str, nargout: int | None = None) -> None:
        self._definition = definition
        self._label = label
        self._nargout = nargout
        self._plain_output = first_output(definition)
        self._first_output = first_output(definition, real=True)  # what a search calls

    def __call__(self, *args: Any, nargout: int | None = None) -> Any:
        if nargout is None:
            nargout = self._nargout
        if nargout == 1:
            return self._plain_output(*args)
        return self._definition(*args, nargout=nargout)

    def __repr__(self) -> str:
        return f"<MATLAB function {self._label}>"


def from_file(
    name: str, nargout: int | None, encoding: str | None, dialect: str | None = None
) -> MatlabFunction:
    path = Path(name)
    if not path.is_file() and not path.suffix and path.name:
        path = path.with_suffix(".m")
    if not path.is_file():
        raise ArgumentError(f"there is no file {path.absolute()}")
    path = path.absolute()  # its neighbours are found later, whatever the current folder is then
    definition = SourceLibrary(SearchPath(path.parent), encoding, dialect).load(path)
    if definition.is_script:
        raise ArgumentError(f"{name} is a script, not a function: run it with  pyport run")
    return MatlabFunction(definition, name, nargout)


def from_text(text: str, names: tuple[str, ...]) -> MatlabFunction:
    path = SearchPath(Path.cwd())
    file, formula, used = _parsed(text)
    if any(map(path.has_file, used)) or {"feval", "eval"} & used:
        return _defined(file, formula, names, path)
    return _self_contained(text, names, path.home)


@lru_cache(maxsize=256)
def _parsed(text: str) -> tuple[nodes.File, nodes.Expression, set[str]]:
    file, formula = parse_formula(text, "<inline>")
    formula = nodes.ungrouped(formula)
    if isinstance(formula, nodes.HandleTo):
        call = nodes.Index(
            nodes.Name(formula.name), [nodes.Index(nodes.Name("varargin"), [nodes.Colon()], True)]
        )
        formula = nodes.Anonymous(["varargin"], call)
    used = {n.name for n in nodes.walk(formula) if isinstance(n, nodes.Name | nodes.HandleTo)}
    return file, formula, used


@lru_cache(maxsize=256)
def _self_contained(text: str, names: tuple[str, ...], home: Path) -> MatlabFunction:
    """Kept, as it reads no file that could change."""
    file, formula, _ = _parsed(text)
    return _defined(file, formula, names, SearchPath(home))


def _defined(
    file: nodes.File, formula: nodes.Expression, names: tuple[str, ...], path: SearchPath
) -> MatlabFunction:
    if isinstance(formula, nodes.Anonymous):
        if names:
            raise ArgumentError("an anonymous function names its own arguments")
        parameters, formula = formula.parameters, formula.body
    else:
        # Octave takes x where no name stands alone; the one subscripted name is a better guess.
        alone, applied = free_names(formula)
        vectors = [name for name in applied if name not in builtins() and not path.has_file(name)]
        guess = vectors if not alone and len(vectors) == 1 else inline_parameters(formula)
        parameters = list(names) or guess
    definition = SourceLibrary(path).define(as_function(file, parameters, formula))
    return MatlabFunction(definition, file.source.text, 1)


def from_argument(given: str | None, role: str) -> MatlabFunction:
    if given is not None and given.endswith(".m") and not given.startswith("@"):
        return from_file(given, 1, None)
    name = role if given is None else given.strip()
    if not is_identifier(name):
        return from_text(name, ())
    if (path := SearchPath(Path.cwd()).locate(name)) is not None:
        return from_file(str(path), 1, None)
    if given is not None and name in builtins():
        return from_text(f"@{name}", ())
    cause = f"{role} was not given" if given is None else f"{role} names the function {name}"
    raise ArgumentError(
        f"{cause}, and there is no {name}.m in the current folder, {Path.cwd()}: "
        f"add that file, or pass {role} as a Python function or as text like '@(x) x(1)^2'"
    )
