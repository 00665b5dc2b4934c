"""``nargin`` as Python says it: a default in the signature, or a test for None."""

import operator
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.nodes import Binary, Name, Unary
from pyport.migration.infer.extra_nodes import (
    Missing,
    Truth,
    assigned_names,
    clauses_of,
    in_order,
    mentions,
    rebuilt,
    whole_number,
)

_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "~=": operator.ne,
    ">": operator.gt,
    ">=": operator.ge,
}
_NARGIN = (Name("nargin"), nodes.Index(Name("nargin"), []))


class Optionals:
    """
    Attributes
    ----------
    body
        The function's statements, rewritten.
    defaults
        For each parameter that has one, its constant and the statement that this replaces.
    optional
        The parameters that the function asks about.
    """

    def __init__(self, body: list[nodes.Statement], parameters: list[str]) -> None:
        self._parameters = parameters
        self.defaults: dict[str, tuple[nodes.Expression, nodes.Statement]] = {}
        self.body = body
        if parameters[-1:] != ["varargin"] and "nargin" not in assigned_names(body):
            tested = rebuilt(body, self._test)
            if not mentions(tested, "nargin") and not _tests_too_late(tested):
                self.body = tested
        self.optional = {name for name in _tested(self.body) if name in parameters}
        if not mentions(self.body, "nargin"):
            self.body = [each for each in list(self.body) if not self._take_default(each)]

    def _test(self, node: Any) -> Any:
        match node:
            case Binary(symbol, left, right) if symbol in _COMPARISONS:
                compare = _COMPARISONS[symbol]
                counts = range(len(self._parameters) + 1)
                if left in _NARGIN and (bound := whole_number(right)) is not None:
                    return self._among([n for n in counts if compare(n, bound)]) or node
                if right in _NARGIN and (bound := whole_number(left)) is not None:
                    return self._among([n for n in counts if compare(bound, n)]) or node
            case Unary("~", Unary("~", Missing() as test)):
                return test
        return node

    def _among(self, counts: list[int]) -> nodes.Expression | None:
        """A test that the number of arguments is one of these."""
        if not counts:
            return Truth(False)
        if counts[-1] - counts[0] >= len(counts):
            others = [n for n in range(len(self._parameters) + 1) if n not in counts]
            return (test := self._among(others)) and Unary("~", test)
        if "~" in self._parameters:
            return None
        tests: list[nodes.Expression] = []
        if counts[0]:
            tests.append(Unary("~", Missing(Name(self._parameters[counts[0] - 1]))))
        if counts[-1] < len(self._parameters):
            tests.append(Missing(Name(self._parameters[counts[-1]])))
        return Binary("&&", *tests) if len(tests) == 2 else tests[0] if tests else Truth(True)

    def _take_default(self, statement: nodes.Statement) -> bool:
        match statement:
            case nodes.If(
                _, [nodes.Clause(_, test, [nodes.Assign(_, [Name(name)], value, False)])]
            ):
                tests = (
                    [test.right] if isinstance(test, Binary) and test.operator == "&&" else [test]
                )
                if isinstance(test, Binary) and not _is_given_test(test.left):
                    return False
                before = self.body[: next(i for i, s in enumerate(self.body) if s is statement)]
                is_alone = _tested(self.body).count(name) == 1 and not mentions(before, name)
                is_own = tests == [Missing(Name(name))] and name in self._parameters
                if is_own and is_alone and _is_constant(value):
                    self.defaults[name] = value, statement
                    return True
        return False


def _is_given_test(node: nodes.Expression) -> bool:
    return isinstance(node, Unary) and isinstance(node.operand, Missing)


def _is_constant(node: nodes.Expression) -> bool:
    if isinstance(node, Unary):
        return node.operator == "-" and isinstance(node.operand, nodes.Number)
    if isinstance(node, Binary):
        return node.operator in "^/" and _is_constant(node.left) and _is_constant(node.right)
    return isinstance(node, nodes.Number | nodes.String) or node in (Name("true"), Name("false"))


def _tested(code: Any) -> list[str]:
    return [node.operand.name for node in nodes.walk(code) if isinstance(node, Missing)]


def _tests_too_late(body: list[nodes.Statement]) -> bool:
    """Whether an argument may have been assigned by the time that it is tested."""
    assigned: set[str] = set()
    for statement in in_order(body):
        clauses = clauses_of(statement)
        if not clauses or isinstance(statement, nodes.For | nodes.While | nodes.DoUntil):
            tested = _tested(statement)
            assigned |= assigned_names(statement)
        else:
            tested = _tested([clause.test for clause in clauses])
        if assigned.intersection(tested):
            return True
    return False
