"""Someone's own Python, loaded and called. This runs in a worker, never in the user's process."""

import importlib.machinery
import importlib.util
import os
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from pyport.conformance.functions import calling as any_function
from pyport.conformance.functions.cases import FunctionCase
from pyport.conformance.ports import calling
from pyport.conformance.ports.programs import Case
from pyport.conformance.ports.submission import cells_of, spellings

_loaded: dict[Path, ModuleType] = {}


def ready() -> None:
    """Asking for this imports all that a case needs, so that no timeout has to cover it."""
    sys.dont_write_bytecode = True
    os.environ["MPLBACKEND"] = "Agg"


def load(file: Path, name: str) -> tuple[bool, str]:
    """Whether the file gives the port, and the error at its top level, if any."""
    problem = ""
    if file not in _loaded:
        root, dotted = _place(file)
        sys.path[:0] = [str(file.parent), str(root)]
        loader = importlib.machinery.SourceFileLoader(dotted, str(file))
        spec = importlib.util.spec_from_file_location(dotted, file, loader=loader)
        assert spec is not None
        module = _loaded[file] = importlib.util.module_from_spec(spec)
        sys.modules.setdefault(dotted, module)
        for cell in cells_of(file) if file.suffix == ".ipynb" else [file.read_bytes()]:
            try:
                exec(compile(cell, str(file), "exec", dont_inherit=True), vars(module))
            except BaseException as error:  # a demonstration may need a keyboard
                problem = vars(module).setdefault("__pyport_problem__", calling.described(error))
    module = _loaded[file]
    if callable(getattr(module, _spelling(file, name), None)):
        return True, problem
    return False, vars(module).get("__pyport_problem__", f"{name} is no function once it is loaded")


def _spelling(file: Path, name: str) -> str:
    return next((each for each in spellings(name) if hasattr(_loaded[file], each)), name)


def run(file: Path, case: Case | FunctionCase) -> calling.Reply:
    if isinstance(case, FunctionCase):
        function = getattr(_loaded[file], _spelling(file, case.name))
        return any_function.attempt(function, case, list(map(vars, _own_modules(file))))
    return calling.attempt(_call(file, case), case)


def reproduction(file: Path, shown: Path, case: Case | FunctionCase) -> str:
    """One line of Python that repeats the call, from the user's current folder."""
    root, dotted = _place(file)
    folder = shown.parent if root == file.parent else root
    lines = [
        f"import sys; sys.path.insert(0, {str(folder)!r})",
        "from math import *; from numpy import array; from importlib import import_module",
        f"port = import_module({dotted!r})",
    ]
    function = f"port.{_spelling(file, case.name)}"
    if file.suffix == ".ipynb":  # the line is for a new cell
        lines = ["from math import *; from numpy import array; import __main__ as port"]
    if isinstance(case, FunctionCase):
        return "; ".join([*lines, any_function.source_of(case, function)])
    call = _call(file, case)
    if call.is_translated:
        lines.append("from pyport.conformance.ports.translated import finding")
        function = f"finding({', '.join([function, *_assigned(call.globals)])})"
    elif call.globals:
        for module in _own_modules(file):
            owner = "port" if module is _loaded[file] else f"import_module({module.__name__!r})"
            lines.append(f"vars({owner}).update({', '.join(_assigned(call.globals))})")
    arguments = [*map(calling.source, call.args), *_assigned(call.keywords)]
    return "; ".join([*lines, f"print({function}({', '.join(arguments)}))"])


def _assigned(items: dict[str, Any]) -> list[str]:
    return [f"{name}={calling.source(item)}" for name, item in items.items()]


def _call(file: Path, case: Case) -> calling.PortCall:
    port = getattr(_loaded[file], _spelling(file, case.name))
    modules = _own_modules(file) if case.on_path else []
    return calling.PortCall(port, case, list(map(vars, modules)))


def _own_modules(file: Path) -> list[ModuleType]:
    """The file's module, and those beside it from which it has a function or the whole."""
    own = [_loaded[file]]
    for module in own:
        for item in list(vars(module).values()):
            home = sys.modules.get(getattr(item, "__module__", ""), item)
            if isinstance(home, ModuleType) and home not in own:
                source = vars(home).get("__file__")
                own += [home] if source and Path(source).parent == file.parent else []
    return own


def _place(file: Path) -> tuple[Path, str]:
    """The folder to import from, and the module's name there."""
    root, parts = file.parent, [file.stem]
    while (root / "__init__.py").is_file() and root.name and "." not in root.name:
        root, parts = root.parent, [root.name, *parts]
    return root, ".".join(parts).removesuffix(".__init__")
