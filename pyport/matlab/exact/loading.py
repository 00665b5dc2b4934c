"""Translate MATLAB in memory and import the result: the one way that MATLAB code runs."""

import builtins
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from pyport.errors import UnsupportedError
from pyport.matlab.exact.emitter import Module
from pyport.matlab.search_path import SearchPath
from pyport.matlab.survey import UNSAVED, mark_counted, surveyed
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.matlab.syntax.scopes import is_script
from pyport.runtime import session
from pyport.runtime.calls.calling import deep_recursion
from pyport.runtime.calls.functions import Function
from pyport.runtime.calls.origin import ORIGIN, Origin
from pyport.runtime.calls.scope import Library
from pyport.runtime.dialect.definitions import LIBRARY, Definition
from pyport.runtime.dialects import Dialect, asked_for


class SourceLibrary:
    """The functions on a search path, each translated when it is first reached."""

    def __init__(
        self, path: SearchPath, encoding: str | None = None, dialect: str | None = None
    ) -> None:
        """Without a ``dialect``, the first code that is loaded chooses one."""
        self.dialect = asked_for(dialect)
        self._surveyed: dict[str, nodes.File | None] = {}
        self.path = path
        self._encoding = encoding
        self._meant: dict[tuple[str, Path], Path] = {}
        self._loaded: dict[Path, Definition] = {}

    def find(self, name: str) -> Function | None:
        return self.find_from(self.path.home, name)

    def find_from(self, caller: Path, name: str) -> Function | None:
        file = self.path.locate(name, caller)
        if file is None:
            return None
        self._meant[name, caller] = file
        return self.load(file, is_main=False)

    def add_folder(self, folder: Path) -> None:
        self.path.add_folder(folder)
        for (name, caller), file in self._meant.items():
            if (other := self.path.locate(name, caller)) and not other.samefile(file):
                raise UnsupportedError(
                    f"addpath would make {name} mean {other}, but {file} is in use already: "
                    "rename one of them"
                )

    def load(self, file: Path, *, is_main: bool = True) -> Definition:
        if file not in self._loaded:
            tree = self._parsed(read_source(file, self._encoding), file)
            if tree.statements and not is_script(tree, file.stem):
                place = f"{file}:{tree.statements[0].line}"
                session.current().notice(f"note: {place}: code after a function's end never runs")
            self._loaded[file] = self.define(tree, file.stem, is_main=is_main)
        return self._loaded[file]

    def load_text(self, code: str) -> Definition:
        return self.define(self._parsed(code, None))

    def _parsed(self, text: str, file: Path | None) -> nodes.File:
        name = UNSAVED if file is None else str(file)
        # A file comes unsurveyed if the program has worked out its name or its folder.
        if self.dialect is Dialect.UNDECIDED and name not in self._surveyed:
            files, code = ([], text) if file is None else ([file], "")
            self.dialect, self._surveyed = surveyed(files, self.path, self._encoding, code)
        tree = self._surveyed.get(name) or parse(text, name, self.dialect)
        if self.dialect.has_strings and not text.isascii():  # so that verify can name the cause
            mark_counted([tree], self.path)
        return tree

    def define(self, tree: nodes.File, stem: str = "", *, is_main: bool = True) -> Definition:
        self.path.follow_addpath(tree)
        folder = Path(tree.source.file).parent if stem else self.path.home
        seen, has_file = _SeenFrom(self, folder), partial(self.path.has_file, caller=folder)
        return define(tree, seen, has_file, stem, shares_workspace=not is_main)


class _SeenFrom:
    """The library as the files in one folder see it: with their private functions."""

    def __init__(self, library: SourceLibrary, folder: Path) -> None:
        self._library = library
        self._folder = folder

    def find(self, name: str) -> Function | None:
        return self._library.find_from(self._folder, name)

    def add_folder(self, folder: Path) -> None:
        self._library.add_folder(folder)


def define(
    tree: nodes.File,
    library: Library,
    has_file: Callable[[str], bool],
    stem: str = "",
    *,
    shares_workspace: bool = False,
) -> Definition:
    module = Module(tree, has_file, stem=stem, shares_workspace=shares_workspace)
    origin = Origin(module.python(), tree.source.file, tree.source.text)
    # The module's top level only imports and defines. Its bodies never see these built-ins.
    namespace: dict[str, Any] = {"__builtins__": {"__import__": builtins.__import__}}
    namespace |= {"__name__": "matlab", ORIGIN: origin, LIBRARY: library}
    exec(compiled(origin), namespace)
    return namespace[module.entry]


def compiled(origin: Origin) -> Any:
    """Python's own limits are far off, but MATLAB past them is refused in MATLAB's terms."""
    try:
        with deep_recursion(), warnings.catch_warnings(action="ignore"):
            return compile(origin.tree, "<translated>", "exec")
    except SyntaxError as error:
        problem = UnsupportedError(f"this cannot be translated: {error.msg}")
        raise problem.at(*origin.place(error.lineno or 1)) from None
    except (RecursionError, MemoryError):
        raise UnsupportedError(f"{origin.path} nests too deeply to be translated") from None
