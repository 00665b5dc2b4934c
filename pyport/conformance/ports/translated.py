"""A port that ``pyport translate`` wrote. Like its original, it finds ``fun`` or ``f`` by name."""

from collections.abc import Callable
from typing import Any

from pyport.runtime.calls.exchange import from_python
from pyport.runtime.calls.functions import Function
from pyport.runtime.dialect.definitions import Definition

_KEEPING_DOUBLES = Function("vpa", lambda nargout, x, *digits: x)  # as on Octave's side


def finding(port: Definition, **functions: Callable[..., Any]) -> Definition:
    """A new copy of the port and of what it imports, in which these names mean these functions.

    The port itself will not do: it keeps the functions that it found on its first call.
    """
    given = {name: Function(name, from_python(each, None).call) for name, each in functions.items()}
    modules: dict[str, dict[str, Any]] = {}

    def copied(definition: Definition) -> Definition:
        file = definition._module["__file__"]
        if file not in modules:
            modules[file] = module = {"__name__": "translated", "__file__": file}
            with open(file, "rb") as source:
                exec(compile(source.read(), file, "exec"), module)
            module |= given | {"vpa": _KEEPING_DOUBLES}
            for name, item in module.items():
                if isinstance(item, Definition) and item._module is not module:
                    module[name] = copied(item)
        return modules[file][definition.__name__]

    return copied(port)
