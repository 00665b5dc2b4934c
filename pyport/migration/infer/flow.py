"""Which assignments reach which uses, and so which variables a function has."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.infer.extra_nodes import (
    Inlined,
    Missing,
    assigned_names,
    clauses_of,
)
from pyport.migration.infer.variables import (
    Definition,
    How,
    Spot,
    Variable,
    joined_part,
    spot_of,
    variable,
)

_State = dict[str, frozenset[Definition]] | None  # None where nothing can arrive


class Flow:
    """It leaves ``meaning`` on each name that is a variable, and ``spot`` on each statement.

    Attributes
    ----------
    parameters, outputs
        Their variables. An output that is never assigned has None.
    lambdas
        The parameters of each anonymous function, by its id.
    final
        For each name, the variables that it may be when the body ends.
    unset
        For each `How.UNSET` that arrives where it matters: why, and the variable there.
    """

    def __init__(
        self,
        body: list[nodes.Statement],
        parameters: list[str],
        outputs: list[str],
        shared: dict[str, Variable],
    ) -> None:
        self._shared = shared
        self._names = (assigned_names(body) | {*parameters, *outputs}) - shared.keys()
        self._definitions: dict[tuple[int, str], Definition] = {}
        self._reach: dict[int, tuple[Any, Spot, set[Definition]]] = {}
        self._captured: set[int] = set()
        self._jumps: list[dict[str, list[_State]]] = []
        self._attempts: list[list[_State]] = []
        self._exits: list[_State] = []
        self._needs: list[tuple[str, Definition, Definition | None]] = []
        self._lambda_parameters: dict[int, list[Definition]] = {}
        _place(body, (), False, [0])
        start = Spot(0)
        self._state: _State = {
            name: frozenset({self._define(None, name, How.UNSET, start)}) for name in self._names
        }
        given = [self._define(parameters, name, How.PARAMETER, start) for name in parameters]
        self._state |= {each.name: frozenset({each}) for each in given if each.name in self._names}
        self._latest = self._state
        self._block(body)
        self.reaches_end = self._state is not None
        self._finish(_merged([*self._exits, self._state]) or self._latest, given, outputs)

    def _define(self, key: Any, name: str, how: How, spot: Spot, *where: Any) -> Definition:
        return self._definitions.setdefault((id(key), name), Definition(name, how, spot, *where))

    def _finish(self, end: dict[str, Any], given: list[Definition], outputs: list[str]) -> None:
        groups = {each: {each} for each in self._definitions.values() if each.how is not How.UNSET}

        def unite(found: Iterable[Definition]) -> None:
            united = set().union(*(groups[each] for each in found if each in groups))
            groups.update(dict.fromkeys(united, united))

        for _, _, reaching in self._reach.values():
            unite(reaching)
        for name in outputs:
            unite(end.get(name, ()))
        made: dict[int, Variable] = {}
        owner: dict[Definition, Variable] = {}
        for each, group in groups.items():
            is_lambdas = each.how is How.PARAMETER and each not in given
            own = Variable(each.name) if is_lambdas else self._shared.get(each.name)
            owner[each] = made.setdefault(id(group), own or Variable(each.name))
            owner[each].definitions.append(each)
            if each.statement is not None:
                vars(_root(each.target) or each.statement)["meaning"] = owner[each]

        def among(found: Iterable[Definition]) -> list[Variable]:
            return list(dict.fromkeys(owner[each] for each in found if each in owner))

        for key, (node, spot, reaching) in self._reach.items():
            meaning = next(iter(among(reaching)), self._shared.get(node.name))
            vars(node)["meaning"] = meaning
            if meaning is not None and spot is not None:
                meaning.uses.append((node, spot))
                meaning.is_captured |= key in self._captured
        for each in owner:
            is_joined = each.how is How.WHOLE and each.spot.loops and joined_part(each.statement)
            if is_joined and variable(each.statement.value.rows[0][0]) is owner[each]:
                each.how = How.JOINED
        self.variables = list(dict.fromkeys([*made.values(), *self._shared.values()]))
        self.parameters = [owner[each] for each in given]
        self.lambdas = {key: among(found) for key, found in self._lambda_parameters.items()}
        self.final = {name: among(found) for name, found in end.items()}
        self.final |= {name: [each] for name, each in self._shared.items()}
        self.outputs = [next(iter(self.final[name]), None) for name in outputs]
        self.unset = [(why, each, owner.get(at)) for why, each, at in self._needs]  # type: ignore[arg-type]
        for _, spot, reaching in self._reach.values():
            # A later round of a loop reads it above its assignment, which looks like a fault.
            for found in among(reaching) if spot is not None else ():
                if all(
                    d.spot.order >= spot.order and d.how is How.WHOLE for d in found.definitions
                ):
                    self.unset += [("early", x, found) for x in reaching if x.how is How.UNSET]
        for name, output in zip(outputs, self.outputs, strict=True):
            if output is not None:
                output.is_output = True
                unset = [each for each in end.get(name, ()) if each.how is How.UNSET]
                self.unset += [("output", each, output) for each in unset]

    def _block(self, body: list[nodes.Statement]) -> None:
        for statement in body:
            is_dead = self._state is None
            self._latest = self._state = self._state or self._latest
            self._statement(statement, spot_of(statement))
            for states in self._attempts:
                states.append(self._state)
            if is_dead:
                self._state = None

    def _statement(self, node: Any, spot: Spot) -> None:
        match node:
            case nodes.Assign(_, targets, value):
                self._read(value, spot)
                for target in targets:
                    self._assign(node, target, spot)
            case nodes.Evaluate(_, value):
                self._read(value, spot)
                self._command(node, spot)
            case nodes.If() | nodes.Switch():
                self._read(getattr(node, "subject", None), spot)
                ends = []
                for clause in node.clauses:
                    self._read(clause.test, spot)
                    before = self._state
                    self._block(clause.body)
                    ends.append(self._state)
                    self._state = before if clause.test is not None else None
                self._state = _merged([*ends, self._state])
            case nodes.For() | nodes.While() | nodes.DoUntil():
                self._loop(node, spot)
            case nodes.Try(_, attempt, name, recovery):
                self._attempts.append([self._state])
                self._block(attempt.body)
                finished, self._state = self._state, _merged(self._attempts.pop())
                if name:
                    self._set(self._define(node, name, How.WHOLE, spot, node))
                self._block(recovery.body)
                self._state = _merged([finished, self._state])
            case nodes.Jump(_, keyword):
                (self._exits if keyword == "return" else self._jumps[-1][keyword]).append(
                    self._state
                )
                self._state = None
            case Inlined():
                self._block(node.clause.body)

    def _loop(self, node: Any, spot: Spot) -> None:
        test = node.clause.test
        inner = Spot(spot.order, (*spot.loops, node))
        if isinstance(node, nodes.For):
            self._read(test, spot)
        top = self._state
        while True:
            self._state = top
            self._jumps.append({"break": [], "continue": []})
            if isinstance(node, nodes.For):
                self._set(self._define(node, node.variable, How.WHOLE, inner, node))
            elif isinstance(node, nodes.While):
                self._read(test, inner)
            entered = self._state
            self._block(node.clause.body)
            jumps = self._jumps.pop()
            self._state = again = _merged([self._state, *jumps["continue"]])
            if isinstance(node, nodes.DoUntil):
                self._read(test, inner)
            if (wider := _merged([top, again])) == top:
                break
            top = wider
        ends = [] if test in (nodes.Number("1"), nodes.Name("true")) else [top]
        if isinstance(node, nodes.DoUntil):
            ends = [again]
        elif isinstance(node, nodes.For) and top and entered and node.variable in top:
            # Even a loop that makes no round replaces its variable.
            ends = [again, top | {node.variable: entered[node.variable]}]
        self._state = _merged([*ends, *jumps["break"]])

    def _set(self, definition: Definition) -> None:
        if self._state is not None and definition.name in self._names:
            self._state = self._state | {definition.name: frozenset({definition})}

    def _assign(self, node: nodes.Assign, target: nodes.Expression, spot: Spot) -> None:
        root = _root(target)
        if root is None:
            return
        part = target
        while isinstance(part, nodes.Index | nodes.Field):
            self._read(part.args if isinstance(part, nodes.Index) else part.name, spot)
            part = part.owner
        how = How.WHOLE if root is target else How.PART
        definition = self._define(target, root.name, how, spot, node, target)
        if how is not How.WHOLE:
            before = (self._state or {}).get(root.name, frozenset())
            self._reach.setdefault(id(root), (root, None, set()))[2].update(before, [definition])  # type: ignore[arg-type]
            self._needs += [("part", each, definition) for each in before if each.how is How.UNSET]
        self._set(definition)

    def _command(self, node: nodes.Evaluate, spot: Spot) -> None:
        name = nodes.root_name(node.value)
        if name in self._names:
            return
        if name in ("error", "rethrow", "throw"):
            self._state = None
        elif name in ("clear", "clearvars"):
            words = [getattr(arg, "value", "") for arg in getattr(node.value, "args", [])]
            for cleared in _cleared(self._names, words):
                self._set(self._define(node, cleared, How.UNSET, spot, node))

    def _read(self, node: Any, spot: Spot, inner: dict[str, Definition] | None = None) -> None:
        """``inner`` has the parameters of the anonymous functions around it."""
        match node:
            case list():
                for item in node:
                    self._read(item, spot, inner)
            case nodes.Name(name) | Missing(nodes.Name(name)):
                self._use(node, name, spot, inner)
            case nodes.Anonymous(names, body):
                given = [self._define(node, f"{i}", How.PARAMETER, spot) for i in range(len(names))]
                for each, name in zip(given, names, strict=True):
                    each.name = name
                self._lambda_parameters[id(node)] = given
                self._read(body, spot, (inner or {}) | {each.name: each for each in given})
            case nodes.Node():
                self._read(list(vars(node).values()), spot, inner)

    def _use(self, node: Any, name: str, spot: Spot, inner: dict[str, Definition] | None) -> None:
        is_test = isinstance(node, Missing)
        node = node.operand if is_test else node
        state = self._state or self._latest
        is_inner = inner is not None and name in inner
        reaching = {inner[name]} if inner and is_inner else set(state.get(name, ()))
        self._reach.setdefault(id(node), (node, spot, set()))[2].update(reaching)
        unset = {each for each in reaching if each.how is How.UNSET}
        if is_test:
            self._needs += [("test", each, None) for each in unset]
        elif inner is not None:
            self._captured |= set() if is_inner else {id(node)}
        elif unset and reaching - unset and self._state is not None:
            self._state = self._state | {name: frozenset(reaching - unset)}  # or it has stopped


def _place(body: list[Any], loops: tuple[Any, ...], is_guarded: bool, count: list[int]) -> None:
    for statement in body:
        count[0] += 1
        vars(statement)["spot"] = Spot(count[0], loops, is_guarded)
        for clause in clauses_of(statement):
            if isinstance(statement, nodes.For | nodes.While | nodes.DoUntil):
                _place(clause.body, (*loops, statement), False, count)
            else:
                _place(clause.body, loops, is_guarded or not isinstance(statement, Inlined), count)


def _merged(states: list[_State]) -> _State:
    alive = [state for state in states if state is not None]
    if len(alive) < 2:
        return alive[0] if alive else None
    return {name: frozenset().union(*(state[name] for state in alive)) for name in alive[0]}


def _root(target: Any) -> nodes.Name | None:
    while isinstance(target, nodes.Index | nodes.Field):
        target = target.owner
    return target if isinstance(target, nodes.Name) else None


def _cleared(names: set[str], words: list[str]) -> set[str]:
    if not words or words[0] in ("all", "-all", "variables"):
        return names
    kept = words[words.index("-except") + 1 :] if "-except" in words else []
    chosen = words[: len(words) - len(kept) - ("-except" in words)] or ["*"]

    def matches(name: str, patterns: list[str]) -> bool:
        if words[0] == "-regexp":
            return any(re.search(each, name) for each in patterns)
        return any(fnmatchcase(name, each) for each in patterns)

    return {name for name in names if matches(name, chosen) and not matches(name, kept)}
