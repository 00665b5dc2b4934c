"""The statements that Python needs and MATLAB does not.

MATLAB makes ``h`` at its first ``h(k) = …``. Python needs ``h = []`` before the loop, and
``h = np.array(h)`` after it if much is then done with it.
"""

from collections.abc import Iterator
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.nodes import Name
from pyport.migration.infer.extra_nodes import (
    Added,
    Unset,
    assigned_names,
    clauses_of,
    in_order,
    mentions,
    rebuilt,
)
from pyport.migration.infer.flow import Flow
from pyport.migration.infer.variables import Definition, How, Variable, spot_of, variable

_Body = list[nodes.Statement]
_REASONS = ("part", "test", "early", "output")  # the one that says most comes first
_NOTHING_YET = nodes.Brackets([])


def add_beginnings(body: _Body, flow: Flow) -> None:
    done = set()
    for why, unset, found in sorted(flow.unset, key=lambda need: _REASONS.index(need[0])):
        if unset not in done:
            done.add(unset)
            block, at = _beginning(body, unset, found)
            line = block[min(at, len(block) - 1)].line
            value: Any = rebuilt(_NOTHING_YET) if why == "part" else Unset()
            vars(value)["why"] = why
            block.insert(at, Added(line, [Name(unset.name)], value, False, end_line=line))
    for each in flow.variables:
        _add_fields(body, each)


def _beginning(body: _Body, unset: Definition, found: Variable | None) -> tuple[_Body, int]:
    """As late as it can be: just before the first statement that needs it."""
    block, at = body, 0
    if unset.statement is not None:
        block, at = _find(body, unset.statement)
        at += 1
    inside = {id(each.statement) for each in found.definitions} if found else set()
    for i, statement in enumerate(block[at:], at):
        if found is None:
            if mentions(statement, unset.name) or unset.name in assigned_names(statement):
                return block, i
        elif any(
            id(each) in inside or getattr(each, "keyword", "") == "return"
            for each in in_order([statement])
        ):
            return block, i
    return block, at


def _find(body: _Body, wanted: nodes.Statement) -> tuple[_Body, int]:
    blocks = [body, *(clause.body for each in in_order(body) for clause in clauses_of(each))]
    return next((block, i) for block in blocks for i, each in enumerate(block) if each is wanted)


def _add_fields(body: _Body, owner: Variable) -> None:
    """``s.a.b = 1`` and ``s.a(k) = 1`` make ``s.a``, in a struct that is known to lack it."""
    starts = owner.starts
    if not all(each.statement and _is_bare(each.statement) for each in starts):
        return
    known: list[nodes.Expression] = []
    for change in sorted(owner.changes, key=lambda each: each.spot.order):
        for part in _leading_fields(change.target):
            if part not in known and part is not change.target:
                outer = change.spot.loops[len(starts[0].spot.loops) if starts else 0 :]
                block, at = _find(body, outer[0] if outer else change.statement)
                line = block[at].line
                block.insert(
                    at, Added(line, [rebuilt(part)], rebuilt(_NOTHING_YET), False, end_line=line)
                )
            known.append(part)


def _is_bare(statement: nodes.Statement) -> bool:
    empties = (_NOTHING_YET, Name("struct"), nodes.Index(Name("struct"), []))
    return getattr(statement, "value", None) in empties


def _leading_fields(target: nodes.Expression) -> Iterator[nodes.Expression]:
    """``s.a`` and ``s.a.b``, of ``s.a.b(1).c``"""
    chain = []
    while isinstance(target, nodes.Index | nodes.Field):
        chain.append(target)
        target = target.owner
    for part in reversed(chain):
        if not isinstance(part, nodes.Field) or not isinstance(part.name, str):
            return
        yield part


def add_conversions(body: _Body, flow: Flow) -> None:
    """``h = h`` makes a second variable of what follows, which can be an array."""
    for each in flow.variables:
        growing = [d for d in each.definitions if d.how in (How.PART, How.JOINED)]
        starts = [d for d in each.definitions if d not in growing]
        if not growing or not starts or each.is_captured:
            continue
        last = max(growing, key=lambda d: d.spot.order)
        first = min(starts, key=lambda d: d.spot.order)
        block = _find(body, first.statement)[0] if first.statement else body
        for i, statement in enumerate(block):
            if any(inner is last.statement for inner in in_order([statement])):
                if _uses_as_array(block[i + 1 :], each) > 1 - bool(
                    _loops_using(block[i + 1 :], each)
                ):
                    line = statement.end_line
                    copy = Added(line, [Name(each.name)], Name(each.name), False, end_line=line)
                    block.insert(i + 1, copy)
                break


def _uses_as_array(body: _Body, wanted: Variable) -> int:
    """A list serves as well for one entry, for a length, and for a plot."""
    count = 0
    for node in nodes.walk(body):
        match node:
            case Name() if variable(node) is wanted:
                count += 1
            case nodes.Index(Name() as owner, args) if variable(owner) is wanted:
                count -= len(args) == 1 and not isinstance(args[0], nodes.Colon | nodes.Range)
            case nodes.Index(Name("length" | "numel" | "plot" | "semilogy"), args):
                count -= sum(variable(arg) is wanted for arg in args)
    return count


def _loops_using(body: _Body, wanted: Variable) -> list[nodes.Statement]:
    loops = [each for each in body if isinstance(each, nodes.For | nodes.While)]
    return [each for each in loops if spot_of(each) and _uses_as_array([each], wanted)]
