"""The functions of a folder, read but not run."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from pyport.calls.calls_file import Signature
from pyport.calls.uses import Inputs, inputs_of
from pyport.errors import PyportError
from pyport.matlab.search_path import SearchPath
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source
from pyport.matlab.syntax.scopes import is_script


class Folder:
    def __init__(self, home: Path, search: Sequence[Path], encoding: str | None) -> None:
        self.path = SearchPath(home, search)
        self._encoding = encoding
        self._trees: dict[Path, nodes.File | None] = {}
        self._homes: dict[int, nodes.File] = {}  # by the id of each function
        self._inputs: dict[Path, Inputs] = {}

    def tree(self, file: Path) -> nodes.File | None:
        """None if it cannot be read."""
        if file not in self._trees:
            self._trees[file] = None
            with suppress(PyportError, OSError):
                self._trees[file] = tree = parse(read_source(file, self._encoding), str(file))
                self.path.follow_addpath(tree)
                self._homes |= {id(each): tree for each in tree.functions}
        return self._trees[file]

    def main_function(self, file: Path) -> nodes.Function | None:
        tree = self.tree(file)
        return None if tree is None or is_script(tree, file.stem) else tree.functions[0]

    def takes_arguments(self, file: Path) -> bool:
        """Whether it is a function with parameters, which a script in this folder can call."""
        function = self.main_function(file)
        is_named = re.fullmatch(r"[A-Za-z]\w*", file.stem, re.ASCII)
        return (
            bool(function and function.parameters and is_named)
            and self.path.locate(file.stem) == file
        )

    def find(self, name: str, caller: nodes.Function) -> nodes.Function | None:
        """A script has no parameters, and stands here as a function with none."""
        own = self._homes.get(id(caller))
        for function in own.functions if own else ():
            if function.name == name:
                return function
        if (file := self.path.locate(name)) is None:
            return None
        return self.main_function(file) or nodes.Function(name, [], [], [], 0, 0)

    def inputs(self, file: Path) -> Inputs:
        if file not in self._inputs:
            function = self.main_function(file)
            assert function is not None
            self._inputs[file] = inputs_of(function, self.find)
        return self._inputs[file]

    def signature(self, file: Path) -> Signature:
        function = self.main_function(file)
        assert function is not None
        return Signature(function.outputs, list(self.inputs(file).missing))

    def help_text(self, file: Path) -> list[str]:
        """The comments before its first statement."""
        tree, function = self.tree(file), self.main_function(file)
        assert tree is not None and function is not None
        end = function.body[0].line if function.body else function.end_line
        lines = (line.strip() for line in tree.source.lines[:end])
        return [line.lstrip("%").strip() for line in lines if line.startswith("%")]
