"""Where later releases of Octave differ from 7.3, whose bits and layout pyport has."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from pyport.checking.causes import Doubt, Extent, Reason
from pyport.checking.octave.rules import Rule
from pyport.checking.octave.values import Value
from pyport.matlab.exact.program import Program
from pyport.runtime.calls.exchange import to_python

# Functions that a later release, or its C library, may round otherwise, and a trial for each.
_POINTS = "((1:100) / 101)"
_ONE_BY_ONE = "tan atan asin acos sinh tanh asinh atanh erf erfc log2 log10 log1p expm1 gammaln"
_TRIALS = {
    "norm vecnorm cond": "arrayfun(@(n) norm(sin(1:n)), 1:50)",
    "mean var std cov corrcoef": "arrayfun(@(n) mean(1 ./ (1:n)), 1:50)",
    "gamma factorial": f"gamma(9 * {_POINTS})",
    "filter": f"filter([0.3 0.7 0.1], [1 0.5], {_POINTS})",
    "acosh": f"acosh(1 + {_POINTS})",
} | {name: f"{name}({_POINTS})" for name in _ONE_BY_ONE.split()}
_AROUND_A_MATRIX = re.compile(r"\(+(?=\[)|(?<=\])\)+")


def doubt(cause: str) -> Doubt:
    return Doubt(Extent.ALL, Reason.RELEASE, cause)


LAYOUT = doubt("it lays out values otherwise")
DRAWING = doubt("its randi draws otherwise, so it was given one that draws as 7.3's does")


def is_other(rule: Rule) -> bool:
    return not rule.version.startswith("7.")


def trials_for(named: Collection[str]) -> dict[str, str]:
    """The trial of each of these names that has one."""
    return {name: text for key, text in _TRIALS.items() for name in key.split() if name in named}


def failed(trials: dict[str, str], results: Value) -> Iterator[str]:
    """The names whose trial Octave ends with other bits than pyport does."""
    for (name, text), theirs in zip(trials.items(), results.entries, strict=True):
        ours = to_python(Program(None, code=f"x = {text};").run()["x"])
        if tuple(ours) != theirs.entries:
            yield name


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
