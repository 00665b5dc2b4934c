"""The Python for each of MATLAB's built-ins."""

from collections.abc import Callable

from pyport.matlab.migration.emit.code import Code
from pyport.matlab.migration.emit.library import (  # noqa: F401 - each declares its rules
    algebra,
    arranging,
    axes,
    calculus,
    chance,
    containers,
    elementary,
    files,
    language,
    making,
    marks,
    printing,
    reductions,
    searching,
    strings,
)
from pyport.matlab.migration.emit.rules import RULES, Call


def rule_for(name: str) -> Callable[[Call], Code] | None:
    return RULES.get(name)
