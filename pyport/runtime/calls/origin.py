"""Which line of which ``.m`` file a line of Python came from, and errors that say so."""

import ast
import os
import re
import zlib
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from traceback import walk_tb
from typing import Final

from pyport.errors import MatlabError, PyportError, UnsupportedError
from pyport.runtime.calls.exchange import CallerError
from pyport.runtime.calls.names import matlab_name
from pyport.runtime.calls.refusals import undefined
from pyport.runtime.calls.scope import SCOPE

ORIGIN: Final = "__origin__"  # its name in a translated module

# A translated module ends with this comment. "9=2" says that Python's lines from 9 on are the
# .m file's from 2 on. The checksum covers the text above, so an edit turns the table off.
_FOOTER = re.compile(
    r"^# Lines in (.+), for error messages \((\w{8})\):((?:\n#(?: \d+=\d+)+)*)\n\Z", re.M
)


def footer(python: str, file: str, lines: Sequence[int]) -> str:
    """``lines`` has the ``.m`` line of each line of Python, or 0 where there is none."""
    pairs, offset = [], None
    for number, line in enumerate(lines, 1):
        if line and line - number != offset:
            offset = line - number
            pairs.append(f"{number}={line}")
    rows = ["\n# " + " ".join(pairs[i : i + 10]) for i in range(0, len(pairs), 10)]
    return f"# Lines in {file}, for error messages ({_checksum(python)}):{''.join(rows)}\n"


def _checksum(python: str) -> str:
    return f"{zlib.crc32(python.encode('utf-8', 'surrogateescape')):08x}"


class Origin:
    """A module's Python source and, if it is at hand, the MATLAB that it was made from."""

    def __init__(self, python: str, path: str, matlab: str | None = None) -> None:
        self.python = python
        self.path = path
        self.matlab = matlab
        self.file = None if path.startswith("<") else Path(os.path.abspath(path))

    @cached_property
    def tree(self) -> ast.Module:
        return ast.parse(self.python, self.path)

    @cached_property
    def lines(self) -> list[str]:
        return self.python.split("\n")

    @cached_property
    def _footer(self) -> re.Match[str] | None:
        found = _FOOTER.search(self.python)
        return found if found and found[2] == _checksum(self.python[: found.start()]) else None

    @property
    def is_edited(self) -> bool:
        return self._footer is None

    def definition(self, first_line: int) -> ast.FunctionDef:
        for node in self.tree.body:
            if isinstance(node, ast.FunctionDef) and any(
                decorator.lineno == first_line for decorator in node.decorator_list
            ):
                return node
        raise UnsupportedError("@function and @script work at the top level of a .py file only")

    def place(self, line: int) -> tuple[str, int, str]:
        """File, line and source text for a line of the Python."""
        code = self.lines[line - 1]
        if (found := self._footer) is None:
            return self.path, line, code
        pairs = [(int(a), int(b)) for a, b in re.findall(r"(\d+)=(\d+)", found[3])] or [(line, 1)]
        start, original = pairs[max(bisect_right(pairs, line, key=lambda pair: pair[0]) - 1, 0)]
        original = max(original + line - start, 1)
        if self.matlab is None:
            return found[1], original, f"{code}  # {self.path}:{line}"
        return self.path, original, "".join(self.matlab.split("\n")[original - 1 : original])


def as_matlab_error(error: Exception) -> BaseException:
    """What to raise, or to hand to ``catch``, for anything that came out of MATLAB code."""
    if isinstance(error, CallerError):
        return error.__cause__ or error
    if isinstance(error, OSError | PyportError) and not isinstance(error, MatlabError):
        return error
    return placed(_translated(error), error)


def placed(result: MatlabError, error: BaseException) -> MatlabError:
    """At the innermost line of MATLAB that the error came through."""
    for frame, line in reversed(list(walk_tb(error.__traceback__))):
        scope = frame.f_builtins.get(SCOPE)
        if scope is not None and not result.file:
            result.at(*scope.module[ORIGIN].place(line))
    return result


def _translated(error: Exception) -> MatlabError:
    if isinstance(error, MatlabError):
        return error
    if isinstance(error, NameError) and (name := re.search(r"'(\w+)'", str(error))):
        return undefined(matlab_name(name[1]))
    if isinstance(error, RecursionError):
        return MatlabError("max_recursion_depth exceeded", "Octave:recursion-depth")
    if isinstance(error, MemoryError):
        return UnsupportedError("out of memory")
    arity = re.match(r"(?:.*\.)?_?([\w/]+?)_?\(\) (takes|missing) ", str(error))
    if isinstance(error, TypeError) and arity:
        many = "few" if arity[2] == "missing" else "many"
        return UnsupportedError(f"too {many} arguments for {arity[1]}, as far as it is supported")
    # Never catchable: Octave might have gone on, so the program's catch must not run.
    return UnsupportedError(f"this use is not supported ({type(error).__name__}: {error})")
