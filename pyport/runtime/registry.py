"""How a built-in is declared, and the table of them all.

    @builtin("numel")
    def numel(a: Value) -> Value: ...

The MATLAB name defaults to the Python one, less a trailing underscore. The topic that the docs
list it under is the first line of its module's docstring. After adding one, run
``python scripts/list_builtins.py``, which rewrites that page and the library's index.

- A function with several outputs, or that acts otherwise when asked for none, takes the keyword
  ``nargout: int = 1``. Above 1 it returns a tuple of at least that many values.
- ``outputs=0`` marks one that returns None. ``quiet=True`` marks one whose result is dropped when
  it is a statement, as with ``plot`` and ``fprintf``.
- A string arrives as characters, and a string array as a cell, unless ``takes_strings=True``.
- A call that does not fit the Python signature is refused as unsupported.
- Raise MatlabError where Octave would stop too, since ``try`` catches it. Raise UnsupportedError
  for anything that Octave would do and pyport does not.
"""

import importlib
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, NoReturn, TypeVar

from pyport.errors import UnsupportedError, missing_extra
from pyport.runtime.calls.functions import Function, too_many
from pyport.runtime.values import Value

LIBRARY = "pyport.runtime.library"
INDEX = Path(__file__).parent / "library" / "index.txt"

_OPTIONAL = {"scipy": "SciPy", "sympy": "SymPy", "pandas": "pandas"}
_Implementation = TypeVar("_Implementation", bound=Callable[..., Any])


class Builtin(Function):
    __slots__ = ("implementation", "module", "outputs", "quiet", "takes_strings")

    def __init__(
        self, name: str, implementation: Callable[..., Any], module: str, outputs: int, quiet: bool
    ) -> None:
        self.implementation = implementation
        self.module = module
        self.outputs = outputs
        self.quiet = quiet or outputs == 0
        self.takes_strings = False
        counting = "nargout" in (getattr(implementation, "__kwdefaults__", None) or ())
        call = self._call_counting if counting else self._call
        super().__init__(name, call, implementation if outputs else None)

    def _call(self, nargout: int, *args: Value) -> Any:
        if nargout and not self.outputs:
            raise too_many(self.name, "outputs")
        if nargout > 1:
            raise self._refusal(nargout)
        result = self.implementation(*args)
        return None if self.quiet and not nargout else result

    def _call_counting(self, nargout: int, *args: Value) -> Any:
        result = self.implementation(*args, nargout=nargout)
        if nargout <= 1:
            return None if self.quiet and not nargout else result
        if type(result) is not tuple or len(result) < nargout:
            raise self._refusal(nargout)
        return result[:nargout]

    def add_variant(self, kind: type, variant: Callable[..., Any]) -> None:
        call, one = self.call, self.one

        def usual(*args: Value, nargout: int = 1) -> Any:
            return call(nargout, *args)

        special = Builtin(self.name, variant, self.module, self.outputs, self.quiet)
        self.one = lambda *args: variant(usual, *args) if kind in map(type, args) else one(*args)
        self.call = lambda nargout, *args: (
            special.call(nargout, usual, *args) if kind in map(type, args) else call(nargout, *args)
        )
        for adapt in _adapters:
            adapt(self)

    def _refusal(self, nargout: int) -> UnsupportedError:
        return UnsupportedError(f"{self.name} with {nargout} outputs is not supported")


_table: dict[str, Builtin] = {}
_adapters: list[Callable[[Builtin], None]] = []


def adapt_every_builtin(adapt: Callable[[Builtin], None]) -> None:
    """Have ``adapt`` wrap each built-in: now, when it is declared, and over each new variant."""
    _adapters.append(adapt)
    for each in _table.values():
        adapt(each)


def builtin(
    *names: str,
    outputs: int = 1,
    quiet: bool = False,
    module: str | None = None,
    takes_strings: bool = False,
) -> Callable[[_Implementation], _Implementation]:
    """``module`` is for a function written elsewhere: pass the ``__name__`` to list it under."""

    def declare(implementation: _Implementation) -> _Implementation:
        known_as = names or (implementation.__name__.removesuffix("_"),)
        if isinstance(implementation, FunctionType):
            # Python's complaint about a wrong count of arguments quotes this.
            implementation.__qualname__ = "/".join(known_as)
        for name in known_as:
            if name in _table:
                raise ValueError(f"the built-in {name} is declared twice")
            home = module or implementation.__module__
            _table[name] = Builtin(name, implementation, home, outputs, quiet)
            _table[name].takes_strings = takes_strings
            for adapt in _adapters:
                adapt(_table[name])
        return implementation

    return declare


def variant(kind: type, names: str) -> Callable[[_Implementation], _Implementation]:
    """Declare what these built-ins do when an argument is of this type, such as `Sparse`.

    The variant takes the ordinary built-in as its first argument. Variants load with the first
    value of their type, so other programs never pay for the test.
    """

    def declare(special: _Implementation) -> _Implementation:
        special.__qualname__ = f"{kind.__name__.lower()}_{names.split()[0]}"
        for name in names.split():
            builtins()[name].add_variant(kind, special)
        return special

    return declare


def _needing(package: str, name: str) -> Builtin:
    """It stops the program only when it is reached."""

    def refuse(*args: Value, nargout: int = 1) -> NoReturn:
        raise UnsupportedError(str(missing_extra(f"{name} needs {package}", "course")))

    return Builtin(name, refuse, LIBRARY, 1, False)


class _Builtins(Mapping[str, Builtin]):
    """Imports a module only when one of its names is wanted: all of them would slow each start."""

    def __init__(self) -> None:
        rows = (line.split() for line in INDEX.read_text("ascii").splitlines() if line[0] != "#")
        self._homes = {name: module for module, *names in rows for name in names}

    def __getitem__(self, name: str) -> Builtin:
        if name not in _table:
            try:
                importlib.import_module(f"{LIBRARY}.{self._homes[name]}")
            except ModuleNotFoundError as error:
                if (package := _OPTIONAL.get((error.name or "").split(".")[0])) is None:
                    raise
                return _needing(package, name)
        return _table[name]

    def __contains__(self, name: object) -> bool:
        return name in self._homes or name in _table

    def __iter__(self) -> Iterator[str]:
        return iter(self._homes.keys() | _table.keys())

    def __len__(self) -> int:
        return len(self._homes.keys() | _table.keys())


@cache
def builtins() -> Mapping[str, Builtin]:
    return _Builtins()


def declared() -> dict[str, Builtin]:
    """Every built-in that the library declares, found without the index."""
    import pkgutil

    for found in pkgutil.walk_packages([str(INDEX.parent)], f"{LIBRARY}."):
        importlib.import_module(found.name)
    return _table
