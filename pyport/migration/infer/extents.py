"""What a program's text proves about a subscript, whatever numbers it is run with.

In ``h = zeros(1, n); for k = 1:n, h(k) = k; end`` the store stays inside h. With ``zeros(1, 20)``
it need not, though it did in every run that was seen. A bound is a sum of unknowns and a number.
"""

from collections import Counter
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.infer.extra_nodes import mentions, whole_number
from pyport.migration.infer.variables import Definition, How, Spot, Variable, variable

Bound = Counter[Any]  # the factor of each unknown
_ONE, _MEASURED, _ENDLESS = "one", "the size of some array", "a counter"
_MEASURES = ("length", "numel", "size", "rows", "columns")
_ALLOCATING = ("zeros", "ones", "nan", "NaN", "inf", "Inf", "false", "true", "cell")
_HIGHEST, _LOWEST = 1, -1
_DEEPEST = 6


def may_outgrow(array: Variable, target: nodes.Index, spot: Spot) -> bool:
    """Whether, with other inputs, this store could go past the size that the array was given."""
    if variable(target.owner) is not array or len(target.args) > 2:
        return False
    for sizes in (_allocated(each, len(target.args)) for each in array.starts):
        for size, subscript in zip(sizes, target.args, strict=False):
            if not mentions(subscript, "end") and _may_exceed(subscript, size, spot):
                return True
    return False


def has_open_range(array: Variable, target: nodes.Index, spot: Spot) -> bool:
    """Whether a range among the subscripts ends where an input says, in an array of any size.

    NumPy would cut such a slice short without a word.
    """
    if array.starts and all(_allocated(each, len(target.args)) for each in array.starts):
        return False  # `may_outgrow` knows more
    for subscript in map(nodes.ungrouped, target.args):
        if isinstance(subscript, nodes.Range) and not mentions(subscript, "end"):
            highest = _bound(subscript, _HIGHEST, spot) or Counter()
            if any(n > 0 for unknown, n in highest.items() if unknown not in (_ONE, _MEASURED)):
                return True
    return False


def may_be_negative(node: nodes.Expression, spot: Spot) -> bool:
    """An input is taken to be 0 or more, and an array to have an entry."""
    lowest = _bound(node, _LOWEST, spot)
    if lowest is None:
        return any(getattr(each, "operator", "") == "-" for each in nodes.walk(node))
    if any(factor < 0 for unknown, factor in lowest.items() if unknown != _ONE):
        return True
    return lowest[_ONE] + lowest[_MEASURED] < 0


def _allocated(definition: Definition, subscripts: int) -> list[nodes.Expression]:
    """The size along each subscript, if the definition is a call of ``zeros`` or the like."""
    value = getattr(definition.statement, "value", None)
    if isinstance(value, nodes.Binary) and value.operator in ("*", ".*"):
        value = value.right if _called(value.right) in _ALLOCATING else value.left
    if not isinstance(value, nodes.Index) or _called(value) not in _ALLOCATING:
        return []
    if len(value.args) == 1:
        is_like_another = _called(value.args[0]) == "size"
        return value.args * subscripts if is_like_another or subscripts == 2 else []
    if len(value.args) != 2 or subscripts == 2:
        return value.args[:2] if len(value.args) == 2 else []
    longer = [each for each in value.args if whole_number(each) != 1]
    return longer if len(longer) == 1 else []


def _called(node: Any) -> str | None:
    is_call = isinstance(node, nodes.Index) and not variable(node.owner)
    return getattr(node.owner, "name", None) if is_call else None


def _may_exceed(subscript: nodes.Expression, size: nodes.Expression, spot: Spot) -> bool:
    highest, room = _bound(subscript, _HIGHEST, spot), _bound(size, _LOWEST, spot)
    if highest is None:
        return False  # a position that was looked up
    if highest[_ENDLESS] > 0:
        return True
    if room is None or room[_MEASURED]:
        return False  # arrays that are used together have sizes that fit
    highest.subtract(room)
    unknowns = [factor for unknown, factor in highest.items() if unknown != _ONE and factor]
    return any(factor > 0 for factor in unknowns) or (not unknowns and highest[_ONE] > 0)


def _bound(node: Any, side: int, spot: Spot, depth: int = _DEEPEST) -> Bound | None:
    """The highest or the lowest value that the expression may have. None if that is not known."""
    node = nodes.ungrouped(node)
    if (number := whole_number(node)) is not None:
        return Counter({_ONE: number})
    if node == nodes.Name("end") or _called(node) in _MEASURES:
        return Counter({_MEASURED: 1})
    match node:
        case nodes.Range([first, *steps, last]):
            step = whole_number(steps[0]) if steps else 1
            is_last = step is None or step * side > 0
            return (
                _bound(last if is_last else first, side, spot, depth) if step or side > 0 else None
            )
        case nodes.Binary("+" | "-" as sign, left, right):
            factor = 1 if sign == "+" else -1
            return _sum(
                _bound(left, side, spot, depth), _bound(right, side * factor, spot, depth), factor
            )
        case nodes.Binary("*", left, right) if (factor := whole_number(left) or 0) > 0:
            return _sum(Counter(), _bound(right, side, spot, depth), factor)
        case nodes.Name() if depth and (found := variable(node)):
            return _of_variable(found, side, spot, depth - 1)
    return None


def _sum(first: Bound | None, second: Bound | None, factor: int) -> Bound | None:
    if first is None or second is None:
        return None
    first.update({unknown: factor * each for unknown, each in second.items()})
    return first


def _of_variable(found: Variable, side: int, spot: Spot, depth: int) -> Bound | None:
    steps = [each for each in found.definitions if _is_step_up(each, found)]
    starts = [each for each in found.definitions if each not in steps]
    if steps and side == _HIGHEST:
        return _by_loop_test(found, steps, spot, depth) or Counter({_ENDLESS: 1})
    if len(starts) != 1:
        return None if steps else Counter({found: 1}) if _is_input(found) else None
    statement = starts[0].statement
    if isinstance(statement, nodes.For):
        return _bound(statement.clause.test, side, spot, depth)
    value = getattr(statement, "value", None)
    if steps or (value is not None and whole_number(value) is None):
        return _bound(value, side, spot, depth) or (
            None if steps or starts[0].spot.loops else Counter({found: 1})
        )
    return Counter({found: 1})  # a parameter, or a constant that the user may edit


def _is_input(found: Variable) -> bool:
    return any(each.how is How.PARAMETER for each in found.definitions)


def _is_step_up(definition: Definition, counter: Variable) -> bool:
    match getattr(definition.statement, "value", None):
        case nodes.Binary("+", left, right) if variable(left) is counter:
            return (whole_number(right) or 0) > 0
    return False


def _by_loop_test(
    counter: Variable, steps: list[Definition], spot: Spot, depth: int
) -> Bound | None:
    """Inside ``while k < n``, k is at most n - 1 and what has been added to it since."""
    for loop in spot.loops:
        if not all(each.spot.loops and each.spot.loops[-1] is loop for each in steps):
            continue
        added = sum(
            whole_number(x.statement.value.right) or 0 for x in steps if x.spot.order < spot.order
        )
        tests: list[Any] = [loop.clause.test] if isinstance(loop, nodes.While) else []
        for test in tests:
            match nodes.ungrouped(test):
                case nodes.Binary("&&" | "&", left, right):
                    tests += [left, right]
                case nodes.Binary("<" | "<=" as sign, left, right) if variable(left) is counter:
                    limit = _bound(right, _HIGHEST, spot, depth)
                    return _sum(limit, Counter({_ONE: added - (sign == "<")}), 1)
    return None
