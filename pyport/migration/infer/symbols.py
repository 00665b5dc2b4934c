"""What the symbolic toolbox leaves unsaid, written out before the variables are found.

syms x y             [x, y] = syms('x y')
f(x, y) = x*y        f = symfun(x*y, [x, y])
eval(g)              eval(g, x, y), with the variables that the runs saw it read
jacobian(g)          jacobian(g, [x, y]), if x and y can be nothing but those symbols
"""

import re
from collections.abc import Callable
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.nodes import Index, Name, String
from pyport.migration.forms import SYMBOL_ARRAY, Form
from pyport.migration.infer.extra_nodes import assigned_names, mentions, rebuilt
from pyport.migration.sightings import seen

SETS = ("real", "positive", "integer", "rational")


class Symbols:
    def __init__(
        self, body: list[nodes.Statement], parameters: list[str], is_users: Callable[[str], bool]
    ) -> None:
        self._assigned = assigned_names(body) | set(parameters)
        self._is_users = is_users
        self._declared: set[str] = set()
        self.body = _without_placeholders(rebuilt(rebuilt(body, self._declaration), self._use))

    def _is_builtin(self, name: str) -> bool:
        return name not in self._assigned and not self._is_users(name)

    def _declaration(self, node: Any) -> Any:
        match node:
            case nodes.Evaluate(_, Index(Name("syms"), args, False)) if self._is_builtin("syms"):
                words = [arg.value for arg in args if isinstance(arg, String)]
                size = [arg for arg in args if not isinstance(arg, String)]
            case _:
                return node
        line = re.sub(r"\s*,\s*", ",", " ".join(words))
        if found := re.search(r" (\[[\d ,]+\]|\d+)(?= |$)", line):
            size = [nodes.Brackets([list(map(nodes.Number, re.findall(r"\d+", found[1])))])]
            line = line.replace(found[0], "", 1)
        words = line.split()
        facts = [word for word in words[1:] if word in (*SETS, "clear")]
        words = [word for word in words if word not in facts]
        sets: list[nodes.Expression] = [String(fact) for fact in facts if fact in SETS]
        if size:
            return tuple(_arrays(node, words, size[0], sets))
        functions = [word.removesuffix(")").split("(") for word in words if "(" in word]
        names = [word for word in words if "(" not in word]
        names = [*dict.fromkeys(names + [x for _, inputs in functions for x in inputs.split(",")])]
        self._declared.update(names)
        made = [_assignment(node, names, _call("syms", String(" ".join(names)), *sets))]
        for name, inputs in functions:
            undefined = _call("syms", String(f"{name}("), *map(Name, inputs.split(",")))
            made.append(_assignment(node, [name], undefined))
        return tuple(made)

    def _use(self, node: Any) -> Any:
        match node:
            case nodes.Assign(_, [Index(Name(name), [_, *_] as args, False)], value):
                if all(map(self._is_variables, args)):
                    new = _assignment(node, [name], _call("symfun", value, nodes.Brackets([args])))
                    new.shown = node.shown
                    return new
            case Index(Name("eval" | "subs" as name), [f], False) if self._is_builtin(name):
                names = {x for each in seen(nodes.ungrouped(f)).symbols for x in each}
                node.args += map(Name, sorted(names & (self._assigned | self._declared)))
                vars(node)["reads_workspace"] = True
        return node

    def _is_variables(self, arg: nodes.Expression) -> bool:
        found = seen(nodes.ungrouped(arg))
        if found.forms:
            return found.always(Form.SYMBOL | SYMBOL_ARRAY) and found.is_formula
        return isinstance(arg, Name) and arg.name in self._declared - self._assigned


def _without_placeholders(body: list[nodes.Statement]) -> list[nodes.Statement]:
    """``syms f(x)`` mostly declares x, since f is given its formula before any use."""

    def is_replaced(statement: nodes.Statement, rest: list[nodes.Statement]) -> bool:
        match statement:
            case nodes.Assign(_, [f], Index(Name("syms"), [String(word), *_])) if "(" in word:
                later = next((each for each in rest if mentions(each, word[:-1])), None)
                is_assigned = isinstance(later, nodes.Assign) and later.targets == [f]
                return is_assigned and not mentions(getattr(later, "value", None), word[:-1])
        return False

    return [each for k, each in enumerate(body) if not is_replaced(each, body[k + 1 :])]


def _call(name: str, *args: nodes.Expression) -> Index:
    return Index(Name(name), list(args))


def _assignment(place: nodes.Statement, names: list[str], value: nodes.Expression) -> nodes.Assign:
    new = nodes.Assign(place.line, list(map(Name, names)), value, False, end_line=place.end_line)
    vars(new)["seen"] = seen(place)
    return new


def _arrays(
    place: nodes.Statement, names: list[str], size: nodes.Expression, sets: list[nodes.Expression]
) -> list[nodes.Assign]:
    """``syms x [1 2]`` makes x, and also x1 and x2."""
    made = []
    counts = [getattr(each, "text", "") for row in getattr(size, "rows", [[]]) for each in row]
    for name in names:
        made.append(_assignment(place, [name], _call("sym", String(name), rebuilt(size), *sets)))
        if len(counts) == 2 and "1" in counts and all(map(str.isdigit, counts)):
            entries = [f"{name}{k + 1}" for k in range(max(map(int, counts)))]
            made.append(
                _assignment(place, entries, _call("syms", String(" ".join(entries)), *sets))
            )
    return made
