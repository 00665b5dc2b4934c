"""The cases of ``pyport conform``, for users' own tests."""

import os
from collections.abc import Sequence
from pathlib import Path

from pyport.arithmetic.checks import whole_number
from pyport.conformance.functions.cases import FunctionCase, cases_of
from pyport.conformance.ports.printed import EXAMPLES
from pyport.conformance.ports.programs import PROGRAMS, Case
from pyport.errors import ArgumentError


def cases(
    name: str | os.PathLike[str], count: int = 100, seed: int = 0
) -> Sequence[Case] | Sequence[FunctionCase]:
    """A list of cases to parametrize a test with.

    Hand each to `OctaveSession.assert_matches`, in place of a function and its arguments.

    Parameters
    ----------
    name : str or path
        One of the four ports, or any ``.m`` file.
    count : int
        A port has its printed examples and this many more: first the exact ties, of which it has
        up to ten, and then seeded random problems. A file has up to this many calls.
    """
    count = whole_number(count, "count")
    for program in PROGRAMS:
        if program.name == name:
            return program.cases(count, seed)[: len(EXAMPLES[program.name]) + count]
    if isinstance(name, str | os.PathLike) and Path(name).suffix == ".m":
        if not Path(name).is_file():
            raise ArgumentError(f"there is no file {os.fspath(name)}")
        return cases_of(Path(name), count, seed) if count else []
    names = ", ".join(program.name for program in PROGRAMS)
    raise ArgumentError(f"name must be one of {names}, or a .m file, not {name!r}")
