"""The functions that one module needs, and the lines that bring them in."""

import textwrap
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from pyport.runtime.calls.names import module_name, python_name
from pyport.runtime.calls.refusals import refusal
from pyport.runtime.calls.siblings import PRELUDE
from pyport.runtime.registry import builtins


@dataclass(frozen=True)
class Problem:
    line: int
    message: str


class Imports:
    def __init__(self, local: Collection[str], has_file: Callable[[str], bool]) -> None:
        self._local = local
        self._has_file = has_file
        self.syntax: set[str] = set()
        self.builtins: set[str] = set()
        self.files: set[str] = set()
        self.unknown: set[str] = set()
        self.problems: dict[str, Problem] = {}

    @contextmanager
    def within(self, nested: Collection[str]) -> Iterator[None]:
        """While emitting a function that has these nested functions."""
        outer, self._local = self._local, {*self._local, *nested}
        yield
        self._local = outer

    def is_builtin(self, name: str) -> bool:
        return name in builtins() and not self.is_users(name)

    def is_users(self, name: str) -> bool:
        return name in self._local or self._has_file(name)

    def could_be_function(self, name: str) -> bool:
        return self.is_users(name) or name in builtins() or refusal(name) is not None

    def need(self, name: str) -> None:
        if name not in self._local:
            if self._has_file(name):
                self.files.add(name)
            else:
                (self.builtins if name in builtins() else self.unknown).add(name)

    def report(self, line: int, message: str) -> None:
        self.problems.setdefault(message, Problem(line, message))

    def lines(self, imported: Collection[str]) -> list[str]:
        """Files among ``imported`` get an import; the rest are looked for when reached."""
        by_name = sorted(self.unknown | self.files.difference(imported))
        names = self.syntax | set(map(python_name, self.builtins))
        groups = [
            _import(PRELUDE, names | ({"by_name"} if by_name else set())),
            [
                f"from {module_name(name)} import {python_name(name)}"
                for name in sorted(self.files.intersection(imported))
            ],
            [f'{python_name(name)} = by_name("{name}")' for name in by_name],
        ]
        return [line for group in groups if group for line in ("", *group)]


def _import(module: str, names: set[str]) -> list[str]:
    listed = ", ".join(sorted(names))
    line = f"from {module} import {listed}"
    if len(line) <= 100:
        return [line]
    wrapped = textwrap.wrap(f"{listed},", 100, initial_indent="    ", subsequent_indent="    ")
    return [f"from {module} import (", *wrapped, ")"]
