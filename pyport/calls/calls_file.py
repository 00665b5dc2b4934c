"""calls.m: writing the calls that were found, and reading back a file of them.

    %% armijo.m
    fun = @(x) x'*x; gfun = @(x) 2*x; mk = armijo([1; 2], [-1; -2]);

Any statement may prepare for a later call. A variable that has the name of a function which the
folder lacks stands for that function.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pyport.calls.call import FunctionCall
from pyport.calls.samples import in_matlabs_spelling
from pyport.errors import ArgumentError, MatlabError
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.handle_text import expression_text
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import read_source

NAME = "calls.m"
FIRST_LINE = "% The calls that pyport uses to migrate and check your functions."
_HEADING = f"""{FIRST_LINE}
% Edit them or add your own, and give this file back with --calls.
% A call that ends in "% check only" is checked, but nothing is inferred from it.
% A variable stands for a function of its name, if the folder lacks that function.
"""
_CHECK_ONLY = "% check only"


class Signature(NamedTuple):
    """What a call needs to know of a function."""

    outputs: Sequence[str]
    missing: Sequence[str] = ()


class Section(NamedTuple):
    title: str  # a file's path from the top folder
    calls: Sequence[FunctionCall] = ()
    remarks: Sequence[str] = ()


def text_of(sections: Sequence[Section]) -> str:
    lines = [_HEADING]
    local: dict[str, str] = {}
    for title, calls, remarks in sections:
        lines += [f"%% {_one_line(title)}", *(f"% {_one_line(each)}" for each in remarks)]
        for call in calls:
            lines += [
                *call.setup,
                call.statement() + (f"  {_CHECK_ONLY}" if call.is_held_out else ""),
            ]
            local.update(call.local_functions)
        lines.append("")
    return "\n".join([*lines, *(f"{text}\n" for text in local.values())])


def _one_line(text: str) -> str:
    return " ".join(text.splitlines())


def is_calls_file(path: Path) -> bool:
    """Whether pyport wrote it. It is then no part of the user's program."""
    if path.name != NAME:
        return False
    with path.open("rb") as file:
        return FIRST_LINE.encode() in file.readline(200)


def read(path: Path, encoding: str | None) -> nodes.File:
    tree = parse(read_source(path, encoding), str(path))
    for statement in tree.statements:
        if not isinstance(statement, nodes.Assign | nodes.Evaluate | nodes.Declare):
            raise ArgumentError(
                f"{path}:{statement.line}: a file of calls cannot hold a loop or a branch. "
                "Write each call as a statement of its own."
            )
    return tree


def calls_in(
    tree: nodes.File, functions: Mapping[str, Signature]
) -> Iterator[tuple[str, FunctionCall]]:
    """Each call of one of these functions, with the title of its section."""
    lines = tree.source.lines
    local = {each.name: "\n".join(lines[each.line - 1 : each.end_line]) for each in tree.functions}
    for place, statement in enumerate(tree.statements):
        for node in _outermost_calls(getattr(statement, "value", None), functions):
            name = nodes.root_name(node) or ""
            declared = [each for each in functions[name].outputs if each != "varargout"]
            count = min(len(declared), 1)
            if getattr(statement, "value", None) is node and isinstance(statement, nodes.Assign):
                count = len(statement.targets)
            outputs = [*declared, *(f"output{i + 1}" for i in range(len(declared), count))][:count]
            setup = _needed(tree.statements[:place], _names(node) | set(functions[name].missing))
            assigned = set().union(*map(_assigned, setup))
            used = _names([setup, node]) & local.keys()
            call = FunctionCall(
                name,
                tuple(map(_source, node.args)),
                tuple(outputs),
                tuple(map(_statement_source, setup)),
                tuple(each for each in functions[name].missing if each in assigned),
                tuple(x for each in setup if isinstance(each, nodes.Declare) for x in each.names),
                tuple(local.items() if used else ())
                if len(used) and _call_each_other(tree)
                else tuple((x, local[x]) for x in sorted(used)),
                lines[max(statement.line, statement.end_line) - 1].rstrip().endswith(_CHECK_ONLY),
            )
            titles = [line[2:].strip() for line in lines[: statement.line] if line.startswith("%%")]
            yield "".join(titles[-1:]), call


def _call_each_other(tree: nodes.File) -> bool:
    return bool(_names([each.body for each in tree.functions]) & {x.name for x in tree.functions})


def _outermost_calls(node: Any, functions: Mapping[str, Signature]) -> Iterator[nodes.Index]:
    if isinstance(node, nodes.Index) and getattr(node.owner, "name", "") in functions:
        yield node
    elif isinstance(node, list | nodes.Expression) and not isinstance(node, nodes.Anonymous):
        for part in node if isinstance(node, list) else vars(node).values():
            yield from _outermost_calls(part, functions)


def _names(code: Any) -> set[str]:
    return {x.name for x in nodes.walk(code) if isinstance(x, nodes.Name | nodes.HandleTo)}


def _assigned(statement: nodes.Statement) -> set[str]:
    match statement:
        case nodes.Assign(_, targets):
            return {name for each in targets if (name := nodes.root_name(each))}
        case nodes.Evaluate(_, nodes.Index(nodes.Name("syms"), words)):
            return {getattr(word, "value", "") for word in words}
    return set()


def _needed(earlier: list[nodes.Statement], wanted: set[str]) -> list[nodes.Statement]:
    """The statements that give these names their values, with the seed and the globals."""
    declared = [each for each in earlier if isinstance(each, nodes.Declare)]
    wanted = wanted | {name for each in declared for name in each.names}
    kept: list[nodes.Statement] = []
    for statement in reversed(earlier):
        if isinstance(statement, nodes.Evaluate) and nodes.root_name(statement.value) == "rng":
            kept.append(statement)
        elif _assigned(statement) & wanted:
            kept.append(statement)
            targets = getattr(statement, "targets", [])
            wanted -= (
                {each.name for each in targets if isinstance(each, nodes.Name)}
                if targets
                else _assigned(statement)
            )
            parts = [each for each in targets if not isinstance(each, nodes.Name)]
            wanted |= _names([getattr(statement, "value", None), parts])
            if any(
                each.args and _names(each.args) & _names(getattr(statement, "value", None))
                for each in parts
                if isinstance(each, nodes.Index)
            ):
                wanted -= _assigned(statement)  # f(x) = x^2 makes a new symbolic function
    return [*{tuple(each.names): each for each in declared}.values(), *reversed(kept)]


def _source(node: nodes.Expression) -> str:
    return "~" if isinstance(node, nodes.Ignored) else in_matlabs_spelling(expression_text(node))


def _statement_source(statement: Any) -> str:
    match statement:
        case nodes.Declare(_, keyword, names):
            return f"{keyword} {' '.join(names)};"
        case nodes.Assign(_, [target], value):
            return f"{_source(target)} = {_source(value)};"
        case nodes.Assign(_, targets, value):
            return f"[{', '.join(map(_source, targets))}] = {_source(value)};"
        case nodes.Evaluate(_, nodes.Index(nodes.Name("syms"), words)):
            return f"syms {' '.join(getattr(word, 'value', '') for word in words)};"
    return f"{_source(statement.value)};"


def examples_in(source: str, functions: Mapping[str, Signature]) -> Iterator[FunctionCall]:
    """The calls in a file's comments. Many are only a signature, which a trial then rejects."""
    comments = re.findall(
        r"(?m)^\s*%+\s*(?:>>|[Ee]xample\s*\d*\s*:|e\.g\.,?)?\s*(.*[(=].*|syms .*)$", source
    )
    if not any(f"{name}(" in comment for comment in comments for name in functions):
        return
    statements: list[nodes.Statement] = []
    for comment in comments:
        try:
            found = parse(comment, "a comment").statements
        except MatlabError:
            continue
        statements += [each for each in found if isinstance(each, nodes.Assign | nodes.Evaluate)]
    blank = parse("\n", "a comment")
    for _, call in calls_in(nodes.File(blank.source, statements, [], []), functions):
        yield call
