"""How a translated program finds a function by its name, as ``feval('fun', x)`` must."""

import re
import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

from pyport.runtime.calls.exchange import from_python
from pyport.runtime.calls.functions import Function
from pyport.runtime.calls.names import module_name, python_name

PRELUDE = "pyport.prelude"


class SiblingModules:
    """The translated modules in one folder, and plain functions that have replaced them."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def find(self, name: str) -> Function | None:
        stem, name = module_name(name), name.rpartition(".")[2]
        path = self._folder / f"{stem}.py"
        # A name in a MATLAB string must not get any other Python file run.
        marks = f"from {PRELUDE} import|^def {python_name(name)}\\(".encode()
        if not path.is_file() or not re.search(marks, path.read_bytes(), re.MULTILINE):
            return None
        module = sys.modules.get(stem)
        if module is None or Path(module.__file__ or "").resolve() != path:
            spec = spec_from_file_location(stem, path)
            assert spec is not None and spec.loader is not None
            module = module_from_spec(spec)
            sys.modules.setdefault(stem, module)
            spec.loader.exec_module(module)
        found = getattr(module, python_name(name), None)
        if isinstance(found, Function) or found is None:
            return found
        return Function(name, from_python(found, None).call) if callable(found) else None

    def add_folder(self, folder: Path) -> None:
        """Translation has already brought along what ``addpath`` would find."""
