"""Which of a function's numbers must be whole, and which must not be arrays.

A run cannot tell. It may pass 1 for a step length, and a number where a vector would do.
"""

from collections.abc import Iterator
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.forms import ARRAY, FUNCTION
from pyport.migration.infer.extra_nodes import whole_number
from pyport.migration.infer.program import Routine
from pyport.migration.infer.variables import Variable, variable

_SIZED = {"zeros", "ones", "eye", "rand", "randn", "cell", "nan", "NaN", "hilb", "magic", "speye"}
_SIZED_FROM = {"linspace": 2, "logspace": 2, "repmat": 1, "reshape": 1, "mod": 1, "polyfit": 2}
_OF_SHAPE = {
    *("length", "numel", "size", "sum", "prod", "mean", "norm", "dot", "cumsum", "diff", "sort"),
    *("det", "inv", "eig", "trace", "diag", "isscalar", "isvector"),
}
_OF_ONE_ARRAY = {"max", "min", "any", "all"}


def mark_counts(routine: Routine) -> None:
    """Set ``is_count`` and ``may_be_fraction`` of each variable."""
    counts, in_ranges = set[Variable](), set[Variable]()
    for node in nodes.walk(routine.body):
        counts.update(_terms(_whole_parts(node)))
        if isinstance(node, nodes.Range):
            in_ranges.update(_terms(node.bounds[:-1]))
    counts = _with_sources(counts)
    in_ranges = _with_sources(in_ranges - counts) - counts
    for each in routine.flow.variables:
        each.is_count, each.may_be_fraction = each in counts, each in in_ranges


def _whole_parts(node: nodes.Node) -> list[Any]:
    """Those of its parts that must be whole numbers."""
    match node:
        case nodes.Index(owner, args) if found := variable(owner):
            return [] if found.type.form & FUNCTION or not found.type else args
        case nodes.Index(nodes.Name(name), args):
            return args if name in _SIZED else args[_SIZED_FROM.get(name, len(args)) :]
        case nodes.Range([first, *steps, last]):
            if all(whole_number(each) is not None for each in steps):
                ends = [(first, last), (last, first)]
                return [end for end, other in ends if whole_number(other) is not None]
    return []


def _terms(node: Any) -> Iterator[Variable]:
    """The variables that a sum or a product is made of."""
    match nodes.ungrouped(node):
        case list(parts) | nodes.Range(parts):
            for part in parts:
                yield from _terms(part)
        case nodes.Binary("+" | "-" | "*" | "^", left, right):
            yield from _terms([left, right])
        case nodes.Name() as name if found := variable(name):
            yield found


def _with_sources(variables: set[Variable]) -> set[Variable]:
    pending, found = list(variables), set(variables)
    while pending:
        for definition in pending.pop().definitions:
            statement = definition.statement
            is_loop = isinstance(statement, nodes.For)
            new = set(
                _terms(statement.clause.test if is_loop else getattr(statement, "value", None))
            )
            pending += new - found
            found |= new
    return found


def shape_matters(routine: Routine) -> set[Variable]:
    """The parameters that are not just worked on entry by entry."""
    origins = _origins(routine)

    def behind(code: Any) -> set[Variable]:
        return {x for node in nodes.walk(code) for x in origins.get(variable(node), ())}

    is_formula = not any(each.type.form & (ARRAY | FUNCTION) for each in routine.parameters)
    found: set[Variable] = set()
    for node in nodes.walk(routine.body):
        match node:
            case nodes.Index(owner, _) if (
                held := variable(owner)
            ) and not held.type.form & FUNCTION:
                found |= {held} if held in routine.parameters else set()
            case nodes.Index(nodes.Name(name), args) if name in _OF_SHAPE or (
                name in _OF_ONE_ARRAY and len(args) == 1
            ):
                found |= behind(args[:1])
            case nodes.Assign(_, [target], nodes.Name() as first) if (
                history := variable(target)
            ) and history.type.form & ARRAY:
                found |= {each for each in routine.parameters if each is variable(first)}
            case nodes.Transpose(_, operand):
                found |= behind(operand)
            case nodes.Brackets(rows, False) if not any(
                isinstance(x, nodes.String) for x in nodes.walk(rows)
            ):
                found |= behind(rows)
            case nodes.Binary("*" | "/" | "\\", left, right) if behind(left) and behind(right):
                if is_formula and len(behind(node)) > 1:
                    found |= behind(node)
    return found


def _origins(routine: Routine) -> dict[Variable | None, set[Variable]]:
    """For each number among the variables, the parameters that it is computed from."""
    origins: dict[Variable | None, set[Variable]] = {x: {x} for x in routine.parameters}
    assignments = [x for x in nodes.walk(routine.body) if isinstance(x, nodes.Assign)]
    is_growing = True
    while is_growing:
        is_growing = False
        for statement in assignments:
            given = {
                x for node in nodes.walk(statement.value) for x in origins.get(variable(node), ())
            }
            for target in filter(None, map(variable, statement.targets)):
                # An array is already written as one, whichever number scales it.
                new = {x for x in given if x.type.form & ARRAY or not target.type.form & ARRAY}
                is_growing |= not new <= origins.setdefault(target, set())
                origins[target] |= new
    return origins


def is_tested(parameter: Variable, routine: Routine) -> bool:
    """Whether an ``if`` or a ``while`` compares it. Python raises there for an array."""
    tests = [each.test for each in nodes.walk(routine.body) if isinstance(each, nodes.Clause)]
    return any(
        isinstance(node, nodes.Binary)
        and node.operator in ("<", "<=", ">", ">=")
        and variable(node.right) is parameter
        for node in nodes.walk(tests)
    )
