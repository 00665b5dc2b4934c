"""Where later releases of Octave differ from 7.3, whose bits and layout pyport has."""

import re
from collections.abc import Collection
from dataclasses import replace

from pyport.conformance.programs.outcome import Doubt, Extent, Reason
from pyport.conformance.rules import Rule
from pyport.conformance.values import Value

_BUILT_ON = {"norm": ("norm", "vecnorm", "cond"), "mean": ("mean", "var", "std", "cov", "corrcoef")}
_AROUND_A_MATRIX = re.compile(r"\(+(?=\[)|(?<=\])\)+")


def doubt(cause: str) -> Doubt:
    return Doubt(Extent.ALL, Reason.RELEASE, cause)


LAYOUT = doubt("it lays out values otherwise")
DRAWING = doubt("its randi draws otherwise, so it was given one that draws as 7.3's does")


def is_other(rule: Rule) -> bool:
    return not rule.version.startswith("7.")


def summing_otherwise(rule: Rule, named: Collection[str]) -> str:
    """Why the last bits of a program that names these may differ, if they may."""
    found = [name for base in rule.unlike for name in _BUILT_ON.get(base, ()) if name in named]
    return f"it sums in another order in {', '.join(found)}" if found else ""


def without_parentheses(handle: str) -> str:
    """Octave 11 writes ``@(x) ([1, 2])``."""
    return _AROUND_A_MATRIX.sub("", handle)


def alike_in(rule: Rule, value: Value) -> Value:
    """The value, with the text of each function in it as all releases have it."""
    if is_other(rule) and value.kind == "function_handle":
        return replace(value, entries=tuple(without_parentheses(value.text()).encode()))
    if is_other(rule) and value.kind in ("cell", "struct"):
        return replace(value, entries=tuple(alike_in(rule, each) for each in value.entries))
    return value
