"""Which variables count from 0 in Python: those for which that leaves fewer ``+ 1`` and ``- 1``."""

from collections import Counter
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.forms import FUNCTION
from pyport.migration.infer.extra_nodes import whole_number
from pyport.migration.infer.program import Routine
from pyport.migration.infer.variables import Home, How, Variable, variable

_COMPARISONS = ("<", "<=", "==", "~=", ">=", ">")
_COUNTING = {"zeros", "ones", "eye", "linspace", "repmat", "reshape", "rand", "randn", "cell"}


class _Tally:
    def __init__(self) -> None:
        self.gain: Counter[Variable] = Counter()  # of counting from 0
        self.subscripts: set[Variable] = set()
        self.sizes: set[Variable] = set()
        self.joined: set[Variable] = set()
        self.picked: list[tuple[Variable | None, Variable | None]] = []  # n and N, of n = N(i)
        self.tested: set[Variable] = set()

    def visit(self, node: Any, offset: int = 0, is_subscript: bool = False) -> None:
        """``offset`` is what Python adds to the expression's value before using it."""
        match node:
            case list():
                for item in node:
                    self.visit(item, offset, is_subscript)
            case nodes.Name() if found := variable(node):
                self.gain[found] += (offset != 0) - (offset + 1 != 0)
                self.subscripts |= {found} if is_subscript else set()
            case nodes.Binary("+" | "-" as sign, left, right):
                step = whole_number(right)
                shift = 0 if step is None else step if sign == "+" else -step
                self.visit(left, offset + shift, is_subscript)
                self.visit(right, offset if sign == "+" else -offset - 1, is_subscript)
            case nodes.Binary(sign, nodes.Name(), right) if sign in _COMPARISONS and (
                whole_number(right) is not None
            ):
                pass
            case nodes.Range([start, *rest]):
                self.visit(start, -1 if is_subscript else 0)
                self.visit(rest, 0 if is_subscript else 1)
                self._note(self.sizes, node.bounds)
            case nodes.Index(owner, args):
                found = variable(owner)
                is_array = not isinstance(owner, nodes.Name) or bool(
                    found and not found.type.form & FUNCTION
                )
                self.visit([] if found else owner)
                self.visit(args, -is_array, is_array)
                if is_array or nodes.root_name(owner) in _COUNTING:
                    self._note(self.sizes, args)
                    inner = [x for x in nodes.walk(args) if isinstance(x, nodes.Index)]
                    self.picked += [(None, variable(each.owner)) for each in inner]
                if owner == nodes.Name("isempty"):
                    self._note(self.tested, args)
            case nodes.Brackets(rows):
                self._note(self.joined, rows)
                self.visit(rows, offset, is_subscript)
            case nodes.Assign(_, targets, value):
                self.visit([each for each in targets if not isinstance(each, nodes.Name)])
                self.visit(value)
                if isinstance(value, nodes.Index) and variable(targets[0]):
                    self.picked.append((variable(targets[0]), variable(value.owner)))
            case nodes.Node():
                self.visit(list(vars(node).values()))

    @staticmethod
    def _note(kind: set[Variable], code: Any) -> None:
        kind.update(found for node in nodes.walk(code) if (found := variable(node)))


def choose_counting(routine: Routine) -> None:
    tally = _Tally()
    tally.visit(routine.body)
    lists_of_sizes = {array for one, array in tally.picked if one is None or one in tally.sizes}
    for each in routine.flow.variables:
        each.is_subscript |= each in tally.subscripts or (
            each in lists_of_sizes and not each.changes
        )
        each.is_size |= each in tally.sizes
        each.may_be_none = each in tally.tested and each not in tally.joined and not each.is_output
        is_position = all(
            d.how is How.WHOLE and each.positions.get(id(d.statement)) for d in each.definitions
        )
        if is_position and each.home is Home.LOCAL and not each.is_output and each.definitions:
            gain = tally.gain[each] + sum(map(_gain_at_definition, each.definitions))
            each.from_zero = gain >= 0 if each in tally.subscripts else gain > 0 and not each.uses


def _gain_at_definition(definition: Any) -> int:
    statement = definition.statement
    if not isinstance(statement, nodes.For) or not isinstance(statement.clause.test, nodes.Range):
        return 1 - bool(getattr(statement, "shown", False))
    start, *step, _ = statement.clause.test.bounds
    if step and (whole_number(step[0]) or 0) < 0:
        return -1
    first, found = whole_number(start), variable(statement)
    return int(first == 1 or bool(first and found and found.uses))
