"""What a marked statement can have changed, by following the main file's assignments.

    1  s = "k = " + 3;   % marked: MATLAB and Octave differ
    2  n = length(s);
    3  y = sqrt(2)

Here s, n and what lines 1 and 2 print are in doubt. A difference in y has no excuse.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

from pyport.checking.causes import Doubt, Extent, Mark, Reason
from pyport.matlab.syntax import nodes

_REACHING_EVERY_VARIABLE = {"eval", "evalc", "evalin", "load", "run", "save"}


@dataclass
class Influence:
    variables: dict[str, Doubt | None] = field(default_factory=dict)
    lines: dict[int, Doubt] = field(default_factory=dict)
    steered: dict[int, Doubt] = field(default_factory=dict)  # lines that may run on one side only
    unseen: Doubt | None = None  # for what the main file does not assign by name

    def on_variable(self, name: str) -> Doubt | None:
        return self.variables.get(name, self.unseen)

    def on_line(self, line: int) -> Doubt | None:
        return self.lines.get(line) if line else self.unseen


def influence_of(marks: Collection[Mark], main: nodes.File, scripts: Collection[str]) -> Influence:
    """``scripts`` names the other files that run in the main one's workspace."""
    if not marks:
        return Influence()
    body, shares = main.statements, set(scripts)
    if not body and main.functions:
        body = main.functions[0].body
        shares |= {function.name for function in main.functions[0].nested}
    follower = _Follower(marks, shares | _REACHING_EVERY_VARIABLE, body)
    for statement in body:
        follower.follow(statement)
    if not main.statements:  # a function leaves only its answer
        follower.found.variables["ans"] = follower.found.unseen
    return follower.found


def _greatest(*doubts: Doubt | None) -> Doubt | None:
    found = [doubt for doubt in doubts if doubt]
    return max(found)._replace(tolerance=max(d.tolerance for d in found)) if found else None


def _widened(doubt: Doubt | None) -> Doubt | None:
    return doubt and doubt._replace(extent=Extent.ALL)


def _names(root: Any) -> set[str]:
    return {node.name for node in nodes.walk(root) if isinstance(node, nodes.Name)}


def _doubt_from(mark: Mark, names: Collection[str]) -> Doubt:
    extent = Extent.ALL
    if mark.reason is Reason.SOLVER and mark.cause.startswith("ode"):
        extent = Extent.PATH if mark.cause in names else Extent.ALL
    elif mark.reason is Reason.SOLVER:
        extent = Extent.ANSWER
    return Doubt(extent, mark.reason, mark.cause, mark.tolerance)


class _Follower:
    def __init__(self, marks: Collection[Mark], sharing: set[str], body: list[nodes.Statement]):
        self._marks, self._sharing = [mark for mark in marks if not mark.is_in_echo], sharing
        self.found = Influence(unseen=_greatest(*(_doubt_from(m, ()) for m in self._marks)))
        self.found.lines = {m.line: _doubt_from(m, ()) for m in marks if m.is_in_echo}
        self._so_far: Doubt | None = None  # the greatest of the marks passed
        self._everything: Doubt | None = None  # on whatever runs from here on
        self._jump: Doubt | None = None  # on the rest of this outermost statement
        self._globals = {
            name
            for node in nodes.walk(body)
            if isinstance(node, nodes.Declare)
            for name in node.names
        }

    def follow(self, statement: nodes.Statement) -> None:
        self._jump = None
        for mark in self._marks:
            if mark.reason is Reason.STOP and mark.line <= max(statement.line, statement.end_line):
                self._everything = _greatest(self._everything, _doubt_from(mark, ()))
        if isinstance(statement, nodes.Assign | nodes.Evaluate):
            self._simple(statement, self._everything, is_certain=True)
            return
        before = None  # a loop's end feeds its start
        while before != (now := (dict(self.found.variables), self._everything, self._jump)):
            before = now
            self._statement(statement, None)

    def _statement(self, statement: nodes.Statement, steering: Doubt | None) -> None:
        steering = _greatest(steering, self._everything, self._jump)
        match statement:
            case nodes.Assign() | nodes.Evaluate():
                self._simple(statement, steering, is_certain=False)
            case nodes.Jump(keyword="return"):
                self._everything = steering
            case nodes.Jump():
                self._jump = steering
            case _:
                self._compound(statement, steering)

    def _compound(self, statement: nodes.Statement, steering: Doubt | None) -> None:
        parts = vars(statement)
        clauses = parts.get("clauses") or [p for p in parts.values() if isinstance(p, nodes.Clause)]
        for clause in clauses:
            last = max(clause.line, clause.body[0].line - 1) if clause.body else clause.line
            tests = [clause.test, parts.get("subject")]
            lines = {statement.line, *range(clause.line, last + 1)}
            if any(tests):
                marked = self._marked(lines, _names(tests), set())
                steering = _greatest(steering, self._read(tests), marked)
                self._note(lines, steering)
            if variable := parts.get("variable"):
                self._assign(variable, steering, is_certain=False)
            if steering:
                self.found.steered[clause.line] = steering._replace(extent=Extent.ALL)
            for inner in clause.body:
                self._statement(inner, steering)
            if isinstance(statement, nodes.Try):  # what fails on one side may not on the other
                lines = set(range(clause.line, clause.end_line + 1))
                steering = _greatest(steering, *map(self.found.lines.get, lines))

    def _simple(
        self, statement: nodes.Assign | nodes.Evaluate, steering: Doubt | None, is_certain: bool
    ) -> None:
        targets = statement.targets if isinstance(statement, nodes.Assign) else []
        roots = {name for target in targets if (name := nodes.root_name(target))}
        parts = [target for target in targets if not isinstance(target, nodes.Name)]
        lines = range(statement.line, max(statement.line, statement.end_line) + 1)
        names = _names(statement.value)
        marked = self._marked(lines, names, roots or {"ans"})
        doubt = _greatest(steering, marked, self._read([statement.value, parts]))
        if self._so_far and names & self._sharing:
            doubt = self._everything = _greatest(doubt, self._so_far)
        if doubt and roots & self._globals:  # any function may read it
            self._everything = _greatest(self._everything, doubt)
        self._note(lines, doubt)
        for name in roots:
            self._assign(name, doubt, is_certain)
        if not targets:
            self._assign("ans", doubt, is_certain=False)

    def _marked(self, lines: Collection[int], names: set[str], roots: set[str]) -> Doubt | None:
        marks = [
            mark
            for mark in self._marks
            if mark.line in lines and (mark.assigned & roots or not mark.assigned)
        ]
        doubt = _greatest(*(_doubt_from(mark, names) for mark in marks))
        self._so_far = _greatest(self._so_far, doubt)
        for name in self._globals if doubt else ():
            is_stepped = any(name in mark.stepped for mark in marks)
            self._assign(name, _widened(doubt) if is_stepped else doubt, is_certain=False)
        return doubt

    def _read(self, expressions: list[Any]) -> Doubt | None:
        last_rows = {
            id(node.owner)
            for node in nodes.walk(expressions)
            if isinstance(node, nodes.Index) and node.args[:1] == [nodes.Name("end")]
        }
        doubts = []
        for node in nodes.walk(expressions):
            if isinstance(node, nodes.Name) and (doubt := self.found.variables.get(node.name)):
                if doubt.extent is Extent.PATH:
                    extent = Extent.ANSWER if id(node) in last_rows else Extent.ALL
                    doubt = doubt._replace(extent=extent)
                doubts.append(doubt)
        return _greatest(*doubts)

    def _assign(self, name: str, doubt: Doubt | None, is_certain: bool) -> None:
        kept = None if is_certain else self.found.variables.get(name)
        self.found.variables[name] = _greatest(kept, doubt)

    def _note(self, lines: Iterable[int], doubt: Doubt | None) -> None:
        if doubt:
            self.found.lines |= {n: max(doubt, self.found.lines.get(n, doubt)) for n in lines}
